//! The test that each guard makes. `exits` has what happens when it fails.

use super::{Lowering, TRUSTED};
use crate::graph::{NodeId, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::{LayoutId, Value};

impl Lowering<'_> {
    pub(super) fn lower_guard(&mut self, id: NodeId, arguments: &[ir::Value]) {
        let value = arguments[0];
        let passes = match self.graph[id].op {
            Op::Refine | Op::AsInt => return,
            Op::Guard(true) => value,
            Op::Guard(false) | Op::GuardListStart => return self.exit_if(id, value),
            Op::GuardElements(elements) => return self.guard_elements(id, elements, value),
            Op::GuardAmong => arguments[1],
            Op::GuardObject => self.is_object(value),
            Op::GuardSign => return self.guard_sign(id, value, arguments[1], arguments[2]),
            Op::GuardInitialised => {
                self.compare(value, IntCC::NotEqual, Value::UNINITIALISED.bits() as i64)
            }
            Op::Narrow { low: false, .. } => {
                self.compare(value, IntCC::SignedLessThanOrEqual, i32::MAX.into())
            }
            Op::Narrow { high: false, .. } => {
                self.compare(value, IntCC::SignedGreaterThanOrEqual, i32::MIN.into())
            }
            Op::GuardInt | Op::Narrow { .. } => self.is_int(value),
            // Taken as unsigned, a negative index is too large, so one test covers both ends.
            Op::GuardIndex => self
                .ins()
                .icmp(IntCC::UnsignedLessThan, value, arguments[1]),
            Op::GuardPositive => self.compare(value, IntCC::SignedGreaterThan, 0),
            Op::GuardLayout(layout) => self.passes_layout_guard(id, value, layout),
            _ => unreachable!("not a guard"),
        };
        self.exit_unless(id, passes);
    }

    pub(super) fn guard_valid(&mut self, id: NodeId) {
        let validity = self.address(self.unit.validity);
        let holds = self.ins().load(types::I8, TRUSTED, validity, 0);
        self.exit_unless(id, holds);
    }

    /// A product that is zero should be negative zero if either factor is negative.
    fn guard_sign(&mut self, id: NodeId, product: ir::Value, left: ir::Value, right: ir::Value) {
        // As a condition, a word is false when it is zero.
        self.rarely(product, false, |this| {
            let signs = this.ins().bor(left, right);
            let are_natural = this.compare(signs, IntCC::SignedGreaterThanOrEqual, 0);
            this.exit_unless(id, are_natural);
        });
    }

    /// A value that has no header to read leaves at once.
    fn passes_layout_guard(&mut self, id: NodeId, value: ir::Value, layout: LayoutId) -> ir::Value {
        if layout.is_immediate() {
            return self.is_immediate(value, layout);
        }
        let node = self.graph[id].arguments[0];
        if self.needs_object_test(node) {
            let is_object = self.is_object(value);
            self.exit_unless(id, is_object);
        }
        self.header_has_layout(node, value, layout)
    }
}
