//! The checks of heap, stack and interrupt. The `polls` pass has decided where they stand.
//!
//! Each tests a limit in the runtime's signals. An interrupt sets the limits so that every test
//! fails, and so needs no test of its own. Another thread may do that at any time; Cranelift is not
//! optimising, so each load stays where it is.

use super::Lowering;
use crate::graph::{NodeId, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::{entry_points, signals};

impl Lowering<'_> {
    pub(super) fn lower_poll(&mut self, id: NodeId) {
        // A collection empties the nursery.
        self.nursery_top = None;
        match self.graph[id].op {
            Op::Poll => self.poll(id),
            Op::PollInterrupt => {
                // The limit is zero when something must be raised.
                let limit = self.signal(signals::LIMIT);
                self.exit_unless(id, limit);
            }
            Op::CheckStack => self.check_stack(),
            _ => unreachable!("not a poll"),
        }
    }

    fn poll(&mut self, id: NodeId) {
        let is_due = self.is_collection_due();
        self.rarely(is_due, true, |this| {
            this.safepoint(Some(id), |this| this.call_stub(this.addresses.poll, &[]));
            if this.graph[id].exit.is_some() {
                // If the runtime wants more than a collection, the loop goes on in the interpreter.
                let is_still_due = this.is_collection_due();
                this.exit_if(id, is_still_due);
            } else {
                let limit = this.signal(signals::LIMIT);
                let must_raise = this.compare(limit, IntCC::Equal, 0);
                this.raise_limit_if(must_raise);
            }
        });
    }

    /// Suspending compiled code lowers the limit. If that is not enough, the user has interrupted.
    fn check_stack(&mut self) {
        self.forget_across_call();
        let is_full = self.is_stack_full();
        self.rarely(is_full, true, |this| {
            this.call_stub(this.addresses.suspend, &[]);
            let is_still_full = this.is_stack_full();
            this.raise_limit_if(is_still_full);
        });
    }

    fn is_collection_due(&mut self) -> ir::Value {
        let signals = self.address(self.addresses.machine.signals);
        let top = self.load_word(signals, signals::TOP);
        let limit = self.load_word(signals, signals::LIMIT);
        self.ins().icmp(IntCC::UnsignedGreaterThan, top, limit)
    }

    /// The stack grows downwards.
    fn is_stack_full(&mut self) -> ir::Value {
        let limit = self.signal(signals::STACK_LIMIT);
        let pointer = self.ins().get_stack_pointer(types::I64);
        self.ins().icmp(IntCC::UnsignedLessThan, pointer, limit)
    }

    pub(super) fn signal(&mut self, offset: usize) -> ir::Value {
        let signals = self.address(self.addresses.machine.signals);
        self.load_word(signals, offset)
    }

    /// If `bit` is set, has the runtime raise what is waiting, and returns the marker for that.
    fn raise_limit_if(&mut self, bit: ir::Value) {
        let raise = self.new_cold_block();
        let rest = self.branch_to(raise, bit, true);
        let unused = self.constant(0);
        let marker = self.call_runtime(None, entry_points::limit_reached, [unused; 3]);
        self.ins().return_(marker.as_slice());
        self.enter(rest);
    }
}
