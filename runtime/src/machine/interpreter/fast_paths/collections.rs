//! Reading and writing the elements of lists, arrays and sequences.

use super::{FastPaths, Next, Stopped, require};
use crate::machine::interpreter::feedback::is_whole_double;
use crate::machine::primitives::LIST_ADD_LAST;
use crate::memory::{Array, List, Value};
use crate::model::{Seen, Source};

impl FastPaths<'_> {
    /// Lists and sequences count from 1. Any index below that wraps round to an offset that is out
    /// of bounds.
    #[inline(always)]
    fn offset_from_one(&self, index: Source) -> Result<usize, Stopped> {
        Ok((self.int(index)? as usize).wrapping_sub(1))
    }

    /// A list of a sort that is new to the site is left to the slow path, which records it.
    #[inline(always)]
    fn familiar_list(&self, list: Source) -> Result<List, Stopped> {
        let list = List::of(self.at.get(list)).ok_or(Stopped)?;
        let kind = list.kind().ok_or(Stopped)?;
        require(self.at.tally().has_seen(Seen::list_of(kind)))?;
        require(!list.is_shifted() || self.at.tally().has_seen(Seen::SHIFTED_LIST))?;
        Ok(list)
    }

    /// Likewise a change of a list, if it would teach the site anything.
    #[inline(always)]
    fn check_familiar_change(&self, list: List, value: Value) -> Next {
        let tally = self.at.tally();
        require(tally.has_seen(Seen::WATCHED_LIST) || !list.is_watched())?;
        require(tally.has_seen(Seen::WHOLE_DOUBLE) || !is_whole_double(value))
    }

    #[inline(always)]
    pub(super) fn list_at(&mut self, to: u32, list: Source, index: Source) -> Next {
        let element = self.familiar_list(list)?.get(self.offset_from_one(index)?);
        self.answer(to, element.ok_or(Stopped)?)
    }

    #[inline(always)]
    pub(super) fn list_at_put(
        &mut self,
        to: u32,
        receiver: Source,
        index: Source,
        value: Source,
    ) -> Next {
        let list = self.familiar_list(receiver)?;
        let offset = self.offset_from_one(index)?;
        let value = self.at.get(value);
        require(offset < list.size())?;
        self.check_familiar_change(list, value)?;
        require(list.set_if_it_fits(&mut self.vm.heap, offset, value))?;
        self.answer(to, self.at.get(receiver))
    }

    /// A list often needs more room, which is too common to be left to the slow path.
    #[inline(always)]
    pub(super) fn list_add_last(&mut self, to: u32, receiver: Source, value: Source) -> Next {
        let operands = [self.at.get(receiver), self.at.get(value)];
        if let Ok(list) = self.familiar_list(receiver)
            && self.check_familiar_change(list, operands[1]).is_ok()
            && list.push_if_it_fits(&mut self.vm.heap, operands[1])
        {
            return self.answer(to, operands[0]);
        }
        self.run_primitive(to, &LIST_ADD_LAST, &operands)
    }

    #[inline(always)]
    pub(super) fn array_at(&mut self, to: u32, array: Source, index: Source) -> Next {
        let array = Array::of(self.at.get(array)).ok_or(Stopped)?;
        let element = array.elements().get(self.int(index)? as usize);
        let &element = element.ok_or(Stopped)?;
        require(element != Value::UNINITIALISED)?;
        self.answer(to, element)
    }

    #[inline(always)]
    pub(super) fn array_at_put(
        &mut self,
        to: u32,
        array: Source,
        index: Source,
        value: Source,
    ) -> Next {
        let array = Array::of(self.at.get(array)).ok_or(Stopped)?;
        let offset = self.int(index)? as usize;
        require(offset < array.elements().len())?;
        array.set(&mut self.vm.heap, offset, self.at.get(value));
        self.answer(to, Value::DONE)
    }

    #[inline(always)]
    pub(super) fn sequence_at(&mut self, to: u32, sequence: Source, index: Source) -> Next {
        let sequence = Array::of_sequence(self.at.get(sequence)).ok_or(Stopped)?;
        let element = sequence.elements().get(self.offset_from_one(index)?);
        self.answer(to, *element.ok_or(Stopped)?)
    }
}
