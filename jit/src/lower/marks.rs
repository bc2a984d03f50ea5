//! What lowering adds for a profiler or a dump, and for nobody else.

use super::Lowering;
use crate::machine_code::Mark;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::{CodeTag, leaf_call};

impl Lowering<'_> {
    /// Marks the instructions from here on.
    pub(super) fn mark(&mut self, mark: Mark) {
        if self.unit.marked_as.is_some() {
            self.mark = Some(mark);
            self.restore_mark();
        }
    }

    pub(super) fn unmark(&mut self) {
        self.mark = None;
        self.restore_mark();
    }

    /// For after a safepoint, whose call has a mark of its own.
    pub(super) fn restore_mark(&mut self) {
        let location = self.mark.map(Mark::location);
        self.builder.set_srcloc(location.unwrap_or_default());
    }

    /// Makes a call of a Rust function that walks no stack. Such a function keeps no frame pointer,
    /// so a profiler that interrupted it could not find its caller, unless that is left for it.
    pub(super) fn as_leaf_call(&mut self, call: impl FnOnce(&mut Self) -> ir::Inst) -> ir::Inst {
        let (Some(record), Some(unit), Some(Mark::Node(node))) = (
            self.addresses.machine.leaf_call,
            self.unit.marked_as,
            self.mark,
        ) else {
            return call(self);
        };
        let address = self.address(record);
        let tag = self.constant(CodeTag { unit, node: node.0 }.bits());
        self.store_word(address, leaf_call::TAG, tag);
        let frame_pointer = self.ins().get_frame_pointer(types::I64);
        self.store_word(address, leaf_call::FRAME_POINTER, frame_pointer);

        let instruction = call(self);

        let address = self.address(record);
        let none = self.constant(0);
        self.store_word(address, leaf_call::FRAME_POINTER, none);
        instruction
    }
}
