//! The tests on things other than numbers. Each gives a truth, on which its op may then branch.

use super::{FastPaths, Stopped};
use crate::machine::Vm;
use crate::memory::records::TypeObject;
use crate::memory::{AnyStr, LayoutId, List, Value};
use crate::model::Source;

type Truth = Result<bool, Stopped>;

impl FastPaths<'_> {
    #[inline(always)]
    pub(super) fn truth(&self, source: Source) -> Truth {
        self.at.get(source).as_boolean().ok_or(Stopped)
    }

    #[inline(always)]
    pub(super) fn are_identical(&self, left: Source, right: Source, layout: LayoutId) -> Truth {
        Ok(self.with_layout(left, layout)?.value() == self.at.get(right))
    }

    #[inline(always)]
    pub(super) fn are_equal_strings(&self, left: Source, right: Source) -> Truth {
        let left = AnyStr::of(self.at.get(left)).ok_or(Stopped)?;
        let right = match AnyStr::of(self.at.get(right)) {
            Some(right) if right.value() == left.value() => return Ok(true),
            Some(right) if right.length() == left.length() => right,
            _ => return Ok(false),
        };
        have_same_characters(left, right).ok_or(Stopped)
    }

    #[inline(always)]
    pub(super) fn matches_type(&mut self, ty: Source, value: Source) -> Truth {
        self.at.save(self.vm.stack.top());
        matches_type(self.vm, self.at.get(ty), self.at.get(value)).ok_or(Stopped)
    }

    #[inline(always)]
    pub(super) fn is_list_unchanged(&self, list: Source, stamp: Source) -> Truth {
        let list = List::of(self.at.get(list)).ok_or(Stopped)?;
        Ok(list.stamp().as_int() == Some(self.int(stamp)?))
    }
}

// These two are called rather than inlined, which leaves the registers to the ops that matter more.

#[inline(never)]
fn have_same_characters(left: AnyStr, right: AnyStr) -> Option<bool> {
    let left = left.as_flat()?;
    let right = right.as_flat()?;
    // Most strings that differ do so at once.
    let start_alike = left.characters().get(0) == right.characters().get(0);
    Some(start_alike && left.characters() == right.characters())
}

#[inline(never)]
fn matches_type(vm: &mut Vm, ty: Value, value: Value) -> Option<bool> {
    let shape = vm.model.shapes.numbered(TypeObject::of(ty)?.shape())?;
    vm.stack.top().site().note_subject(value.layout());
    Some(vm.model.conforms(value.layout(), shape))
}
