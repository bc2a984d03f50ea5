//! Allocating objects, and reading and writing their slots and elements.

use super::cursor::operands;
use super::{FastPaths, Next, Pause, require};
use crate::machine::interpreter::feedback::is_whole_double;
use crate::memory::records::CELL_VALUE;
use crate::memory::{Array, LayoutId, List, Object, Value};
use crate::model::{Fact, Seen, Site, Source};

impl FastPaths<'_> {
    /// The check of a monomorphic inline cache.
    #[inline(always)]
    pub(super) fn with_layout(&self, source: Source, layout: LayoutId) -> Result<Object, Pause> {
        self.at.get(source).with_layout(layout).ok_or(Pause::Slow)
    }

    #[inline(always)]
    pub(super) fn check_initialised(&mut self, register: u32) -> Next {
        require(self.at.register(register) != Value::UNINITIALISED)?;
        self.jump(1)
    }

    #[inline(always)]
    pub(super) fn load(&mut self, to: u32, object: Object, slot: u32) -> Next {
        // SAFETY: the op was linked for this object's layout, which has the slot.
        self.answer(to, unsafe { object.slot(slot as usize) })
    }

    #[inline(always)]
    pub(super) fn store_cell(&mut self, cell: u32, value: Source) -> Next {
        let cell = self.at.object(cell);
        // SAFETY: a cell has this slot.
        unsafe { self.vm.heap.store(cell, CELL_VALUE, self.at.get(value)) };
        self.jump(1)
    }

    #[inline(always)]
    pub(super) fn store(&mut self, object: Object, slot: u32, value: Source, fact: &Fact) -> Next {
        let value = fact.held().admit(self.at.get(value)).ok_or(Pause::Slow)?;
        // SAFETY: the op was linked for this object's layout, which has the slot.
        unsafe { self.vm.heap.store(object, slot as usize, value) };
        self.jump(1)
    }

    /// A request of a reader.
    #[inline(always)]
    pub(super) fn read(&mut self, to: u32, object: Object, slot: u32) -> Next {
        // SAFETY: the op was linked for this object's layout, which has the slot.
        let value = unsafe { object.slot(slot as usize) };
        require(value != Value::UNINITIALISED)?;
        self.answer(to, value)
    }

    /// A request of a writer.
    #[inline(always)]
    pub(super) fn write(
        &mut self,
        to: u32,
        object: Object,
        slot: u32,
        value: Source,
        fact: &Fact,
    ) -> Next {
        self.store(object, slot, value, fact)?;
        self.at.set(to, Value::DONE);
        Ok(())
    }

    /// The site's operands are the new object's slots.
    #[inline(always)]
    pub(super) fn allocate(&mut self, to: u32, layout: LayoutId, site: &Site) -> Next {
        // SAFETY: the op was linked with an operand for each slot of this layout, and each is
        // copied at once.
        let object = unsafe {
            let object = self.vm.heap.allocate_raw(layout, operands(site).len());
            self.at.copy_operands(site, object.slot_address(0));
            object
        };
        self.answer_and_poll(to, object.value())
    }

    #[inline(always)]
    pub(super) fn close_home(&mut self, home: u32) {
        // SAFETY: a home is a cell, and `false` is no address.
        unsafe { self.at.object(home).initialise(CELL_VALUE, Value::FALSE) };
    }

    /// A list counts from 1. Any index below that wraps round to an offset that is out of bounds.
    #[inline(always)]
    fn list_offset(&self, index: Source) -> Result<usize, Pause> {
        Ok((self.int(index)? as usize).wrapping_sub(1))
    }

    /// A list of a kind that is new to the site is left to the slow path, which records it.
    #[inline(always)]
    fn familiar_list(&self, list: Source, seen: Seen) -> Result<List, Pause> {
        let list = List::of(self.at.get(list)).ok_or(Pause::Slow)?;
        require(
            list.kind()
                .is_some_and(|kind| seen.intersects(Seen::list_of(kind))),
        )?;
        Ok(list)
    }

    #[inline(always)]
    pub(super) fn list_at(&mut self, to: u32, list: Source, index: Source, seen: Seen) -> Next {
        let list = self.familiar_list(list, seen)?;
        let element = list.get(self.list_offset(index)?).ok_or(Pause::Slow)?;
        self.answer(to, element)
    }

    #[inline(always)]
    pub(super) fn list_at_put(
        &mut self,
        to: u32,
        receiver: Source,
        index: Source,
        value: Source,
        seen: Seen,
    ) -> Next {
        let list = self.familiar_list(receiver, seen)?;
        let offset = self.list_offset(index)?;
        let value = self.at.get(value);
        require(offset < list.size())?;
        require(seen.intersects(Seen::WATCHED_LIST) || !list.is_watched())?;
        require(seen.intersects(Seen::WHOLE_DOUBLE) || !is_whole_double(value))?;
        require(list.set_if_it_fits(&mut self.vm.heap, offset, value))?;
        self.answer(to, self.at.get(receiver))
    }

    #[inline(always)]
    pub(super) fn array_at(&mut self, to: u32, array: Source, index: Source) -> Next {
        let array = Array::of(self.at.get(array)).ok_or(Pause::Slow)?;
        let element = *array
            .elements()
            .get(self.int(index)? as usize)
            .ok_or(Pause::Slow)?;
        require(element != Value::UNINITIALISED)?;
        self.answer(to, element)
    }
}
