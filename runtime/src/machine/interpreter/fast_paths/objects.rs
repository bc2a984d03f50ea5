//! Allocating objects, and reading and writing their slots.

use super::operands::InOp;
use super::{FastPaths, Next, Stopped, require};
use crate::memory::records::CELL_VALUE;
use crate::memory::{LayoutId, Object, Value};
use crate::model::{Fact, Source};

impl FastPaths<'_> {
    /// The check of a monomorphic inline cache.
    #[inline(always)]
    pub(super) fn with_layout(&self, source: Source, layout: LayoutId) -> Result<Object, Stopped> {
        self.at.get(source).with_layout(layout).ok_or(Stopped)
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
        let value = fact.held().admit(self.at.get(value)).ok_or(Stopped)?;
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

    #[inline(always)]
    pub(super) fn allocate(&mut self, to: u32, layout: LayoutId, slots: InOp) -> Next {
        let count = self.count_of(slots);
        // SAFETY: the op was linked with an operand for each slot of this layout, and each is
        // copied at once.
        let object = unsafe {
            let object = self.vm.heap.allocate_raw(layout, count);
            self.copy_exactly(slots, 0, object.slot_address(0));
            object
        };
        self.answer_and_poll(to, object.value())
    }

    #[inline(always)]
    pub(super) fn close_home(&mut self, home: u32) {
        // SAFETY: a home is a cell, and `false` is no address.
        unsafe { self.at.object(home).initialise(CELL_VALUE, Value::FALSE) };
    }
}
