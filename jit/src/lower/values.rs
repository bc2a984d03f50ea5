//! Boxed values: boxing, unboxing, and tests of what kind a value is.
//!
//! Each function here is the machine code for one of `Value`'s methods. The runtime's `value`
//! module has the encoding.

use super::{Lowering, TRUSTED};
use crate::graph::{NodeId, Op};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::{LayoutId, Value};

/// Stands in for the header of a value that is not an object, so that a test of a layout needs no
/// branch.
static NO_HEADER: u64 = u64::MAX;

/// A value that has been decoded as if it were a double.
#[derive(Clone, Copy)]
struct MaybeFloat {
    is_float: ir::Value,
    /// These mean nothing unless `is_float`.
    bits: ir::Value,
}

impl Lowering<'_> {
    pub(super) fn lower_boxed(&mut self, id: NodeId, arguments: &[ir::Value]) -> ir::Value {
        let value = arguments[0];
        match self.graph[id].op {
            Op::ToFloat => self.unbox_number(id, value),
            Op::UnboxFloat => self.unbox_float(value),
            Op::BoxFloat => self.box_float(value),
            Op::BoxBit => self.box_bit(value),
            Op::Same => self.ins().icmp(IntCC::Equal, value, arguments[1]),
            Op::Identical => self.are_identical(value, arguments[1]),
            Op::IsInt => self.is_int(value),
            Op::HasLayout(layout) => self.has_layout(self.graph[id].arguments[0], value, layout),
            _ => unreachable!("not an operation on boxed values"),
        }
    }

    pub(super) fn box_float(&mut self, float: ir::Value) -> ir::Value {
        let bits = self.bits_of(float);
        self.subtract(bits, Value::FLOAT_OFFSET.wrapping_neg())
    }

    fn unbox_float(&mut self, value: ir::Value) -> ir::Value {
        let bits = self.subtract(value, Value::FLOAT_OFFSET);
        self.float_with_bits(bits)
    }

    /// `true` is one more than `false`.
    pub(super) fn box_bit(&mut self, bit: ir::Value) -> ir::Value {
        let word = self.ins().uextend(types::I64, bit);
        self.ins().iadd_imm_s(word, Value::FALSE.bits() as i64)
    }

    /// A small integer is its own low half, sign-extended.
    pub(super) fn is_int(&mut self, value: ir::Value) -> ir::Value {
        let wrapped = self.wrap(value);
        self.ins().icmp(IntCC::Equal, wrapped, value)
    }

    /// Whatever is below the lowest address wraps around, so one test covers both ends.
    pub(super) fn is_object(&mut self, value: ir::Value) -> ir::Value {
        let distance = self
            .ins()
            .iadd_imm_s(value, -(Value::LOWEST_ADDRESS as i64));
        self.compare(distance, IntCC::UnsignedLessThan, 1 << Value::ADDRESS_BITS)
    }

    /// `layout` is that of numbers, of Booleans or of `done`.
    pub(super) fn is_immediate(&mut self, value: ir::Value, layout: LayoutId) -> ir::Value {
        match layout {
            LayoutId::NUMBER => {
                let is_int = self.is_int(value);
                let is_float = self.decode_float(value).is_float;
                self.ins().bor(is_int, is_float)
            }
            // The two Booleans differ only in the lowest bit.
            LayoutId::BOOLEAN => {
                let as_true = self.ins().bor_imm_u(value, 1);
                self.is(as_true, Value::TRUE)
            }
            _ => self.is(value, Value::DONE),
        }
    }

    fn is(&mut self, value: ir::Value, constant: Value) -> ir::Value {
        self.compare(value, IntCC::Equal, constant.bits() as i64)
    }

    /// Tests `node`, whose value this is.
    fn has_layout(&mut self, node: NodeId, value: ir::Value, layout: LayoutId) -> ir::Value {
        if layout.is_immediate() {
            return self.is_immediate(value, layout);
        }
        let mut object = value;
        if self.needs_object_test(node) {
            let is_object = self.is_object(value);
            let stand_in = self.address(&raw const NO_HEADER as usize);
            object = self.ins().select(is_object, value, stand_in);
        }
        self.header_has_layout(node, object, layout)
    }

    /// Whether reading the header of `node` must first make sure that there is one.
    pub(super) fn needs_object_test(&self, node: NodeId) -> bool {
        !self.graph[node].ty.is_object() && !self.layouts.contains_key(&self.graph.root(node))
    }

    /// Reads the layout of `node` from the header at `object`, unless it has been read already.
    pub(super) fn header_has_layout(
        &mut self,
        node: NodeId,
        object: ir::Value,
        layout: LayoutId,
    ) -> ir::Value {
        let known = self.layouts.entry(self.graph.root(node));
        let found =
            *known.or_insert_with(|| self.builder.ins().load(types::I32, TRUSTED, object, 0));
        self.ins()
            .icmp_imm_u(IntCC::Equal, found, i64::from(layout.0))
    }

    /// On x86-64 a subtraction takes a wide constant from memory, where an addition would need a
    /// register.
    fn subtract(&mut self, value: ir::Value, constant: u64) -> ir::Value {
        let constant = self.constant(constant);
        self.ins().isub(value, constant)
    }

    fn decode_float(&mut self, value: ir::Value) -> MaybeFloat {
        let bits = self.subtract(value, Value::FLOAT_OFFSET);
        let end_of_floats = Value::FALSE.bits() - Value::FLOAT_OFFSET;
        let is_float = self.compare(bits, IntCC::UnsignedLessThan, end_of_floats as i64);
        MaybeFloat { is_float, bits }
    }

    /// A number that is used as a double is usually held as one, so the other case is cold.
    fn unbox_number(&mut self, id: NodeId, value: ir::Value) -> ir::Value {
        let decoded = self.decode_float(value);
        let float = self.float_with_bits(decoded.bits);
        self.usually(decoded.is_float, float, |this| {
            if this.graph[id].exit.is_some() {
                let is_int = this.is_int(value);
                this.exit_unless(id, is_int);
            }
            this.word_to_float(value)
        })
    }

    /// Only a double can be identical to a value with other bits, or not to itself.
    fn are_identical(&mut self, left: ir::Value, right: ir::Value) -> ir::Value {
        let left_decoded = self.decode_float(left);
        let right_decoded = self.decode_float(right);
        let has_float = self
            .ins()
            .bor(left_decoded.is_float, right_decoded.is_float);
        let are_same = self.ins().icmp(IntCC::Equal, left, right);
        let has_no_float = self.not(has_float);
        self.usually(has_no_float, are_same, |this| {
            let left = this.number_or_nan(left, left_decoded);
            let right = this.number_or_nan(right, right_decoded);
            this.ins().fcmp(FloatCC::Equal, left, right)
        })
    }

    /// The value as a double. What is no number becomes a NaN, which equals nothing.
    fn number_or_nan(&mut self, value: ir::Value, decoded: MaybeFloat) -> ir::Value {
        let if_float = self.float_with_bits(decoded.bits);
        let if_int = self.word_to_float(value);
        let is_int = self.is_int(value);
        let nan = self.ins().f64const(f64::NAN);
        let otherwise = self.ins().select(is_int, if_int, nan);
        self.ins().select(decoded.is_float, if_float, otherwise)
    }
}
