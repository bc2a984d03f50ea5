//! The tests on things other than numbers. Each gives a truth, on which its op may then branch.

use super::{FastPaths, Pause};
use crate::memory::records::TypeObject;
use crate::memory::{AnyStr, LayoutId, List};
use crate::model::Source;

type Truth = Result<bool, Pause>;

impl FastPaths<'_> {
    #[inline(always)]
    pub(super) fn truth(&self, source: Source) -> Truth {
        self.at.get(source).as_boolean().ok_or(Pause::Slow)
    }

    #[inline(always)]
    pub(super) fn are_identical(&self, left: Source, right: Source, layout: LayoutId) -> Truth {
        Ok(self.with_layout(left, layout)?.value() == self.at.get(right))
    }

    #[inline(always)]
    pub(super) fn are_equal_strings(&self, left: Source, right: Source) -> Truth {
        let left = AnyStr::of(self.at.get(left)).ok_or(Pause::Slow)?;
        let right = match AnyStr::of(self.at.get(right)) {
            Some(right) if right.value() == left.value() => return Ok(true),
            Some(right) if right.length() == left.length() => right,
            _ => return Ok(false),
        };
        let (left, right) = left.as_flat().zip(right.as_flat()).ok_or(Pause::Slow)?;
        let (left, right) = (left.characters(), right.characters());
        // Most strings that differ do so at once.
        Ok(left.get(0) == right.get(0) && left == right)
    }

    #[inline(always)]
    pub(super) fn matches_type(&mut self, ty: Source, value: Source) -> Truth {
        let ty = TypeObject::of(self.at.get(ty)).ok_or(Pause::Slow)?;
        let shape = self
            .vm
            .model
            .shapes
            .numbered(ty.shape())
            .ok_or(Pause::Slow)?;
        let layout = self.at.get(value).layout();
        self.site().note_subject(layout);
        Ok(self.vm.model.conforms(layout, shape))
    }

    #[inline(always)]
    pub(super) fn is_list_unchanged(&self, list: Source, stamp: Source) -> Truth {
        let list = List::of(self.at.get(list)).ok_or(Pause::Slow)?;
        Ok(list.stamp().as_int() == Some(self.int(stamp)?))
    }
}
