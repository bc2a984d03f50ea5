//! Tests of a value's kind, and the guards. The runtime's `value` module has the encoding.

use super::{Lowering, TRUSTED};
use crate::graph::{NodeId, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::Value;
use gracejit_runtime::layout::LayoutId;

/// Stands in for the header of a value that is not an object, so that a test of a layout needs no branch.
static NO_HEADER: u64 = u64::MAX;

impl Lowering<'_> {
    pub(super) fn wrap(&mut self, word: ir::Value) -> ir::Value {
        let low = self.b.ins().ireduce(types::I32, word);
        self.b.ins().sextend(types::I64, low)
    }

    pub(super) fn is_int(&mut self, value: ir::Value) -> ir::Value {
        let wrapped = self.wrap(value);
        self.b.ins().icmp(IntCC::Equal, wrapped, value)
    }

    /// Whether the value is a double, and its bits if it is.
    pub(super) fn float_bits(&mut self, value: ir::Value) -> (ir::Value, ir::Value) {
        let bits = self.b.ins().iadd_imm_s(value, -(Value::FLOAT_OFFSET as i64));
        let end = Value::FALSE.bits() - Value::FLOAT_OFFSET;
        (self.b.ins().icmp_imm_s(IntCC::UnsignedLessThan, bits, end as i64), bits)
    }

    pub(super) fn is_object(&mut self, value: ir::Value) -> ir::Value {
        let lowered = self.b.ins().iadd_imm_s(value, -(Value::LOWEST_ADDRESS as i64));
        let high = self.b.ins().ushr_imm_u(lowered, i64::from(Value::ADDRESS_BITS));
        self.b.ins().icmp_imm_s(IntCC::Equal, high, 0)
    }

    fn is(&mut self, value: ir::Value, constant: Value) -> ir::Value {
        self.b.ins().icmp_imm_s(IntCC::Equal, value, constant.bits() as i64)
    }

    fn header_is(&mut self, object: ir::Value, layout: LayoutId) -> ir::Value {
        let found = self.b.ins().load(types::I32, TRUSTED, object, 0);
        self.b.ins().icmp_imm_u(IntCC::Equal, found, i64::from(layout.0))
    }

    pub(super) fn has_layout(&mut self, value: ir::Value, layout: LayoutId) -> ir::Value {
        match layout {
            LayoutId::NUMBER => {
                let (is_int, (is_float, _)) = (self.is_int(value), self.float_bits(value));
                self.b.ins().bor(is_int, is_float)
            }
            LayoutId::BOOLEAN => {
                let truth = self.b.ins().bor_imm_u(value, 1);
                self.is(truth, Value::TRUE)
            }
            LayoutId::DONE => self.is(value, Value::DONE),
            _ => {
                let (is_object, stand_in) =
                    (self.is_object(value), self.constant(&raw const NO_HEADER as u64));
                let object = self.b.ins().select(is_object, value, stand_in);
                self.header_is(object, layout)
            }
        }
    }

    pub(super) fn lower_guard(&mut self, id: NodeId, arguments: &[ir::Value]) {
        let value = arguments[0];
        let passes = match self.graph[id].op {
            Op::Refine | Op::AsInt => return,
            Op::Guard(truth) => return self.guard(id, value, truth),
            Op::GuardInitialised => {
                self.b.ins().icmp_imm_s(IntCC::NotEqual, value, Value::UNINITIALISED.bits() as i64)
            }
            Op::GuardSign => {
                return self.rarely(value, false, |this| {
                    let signs = this.b.ins().bor(arguments[1], arguments[2]);
                    let are_natural = this.b.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, signs, 0);
                    this.guard(id, are_natural, true);
                });
            }
            Op::Narrow { low: false, .. } => {
                self.b.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, value, i64::from(i32::MAX))
            }
            Op::Narrow { high: false, .. } => {
                self.b.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, value, i64::from(i32::MIN))
            }
            Op::GuardInt | Op::Narrow { .. } => self.is_int(value),
            Op::GuardIndex => self.b.ins().icmp(IntCC::UnsignedLessThan, value, arguments[1]),
            Op::GuardPositive => self.b.ins().icmp_imm_s(IntCC::SignedGreaterThan, value, 0),
            Op::GuardLayout(layout) if layout.is_immediate() => self.has_layout(value, layout),
            Op::GuardLayout(layout) => {
                // What a string calls its buffer is always an object.
                if layout != LayoutId::NARROW_BUFFER {
                    let is_object = self.is_object(value);
                    self.guard(id, is_object, true);
                }
                self.header_is(value, layout)
            }
            _ => unreachable!("not a guard"),
        };
        self.guard(id, passes, true);
    }
}
