//! Operations on words and on bits.
//!
//! Most are one instruction. Division is not: Grace rounds down where the processor rounds towards
//! zero, and dividing is slow enough to avoid when the divisor is a constant. The multiplication
//! that replaces it is from Granlund and Montgomery, "Division by Invariant Integers using
//! Multiplication" (1994).

use super::Lowering;
use crate::graph::{FloatOp, IntOp, NodeId, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::Comparison;

/// Which result of a division is wanted.
#[derive(Clone, Copy)]
enum Part {
    Quotient,
    Remainder,
}

/// A positive word, and its value if that is known.
#[derive(Clone, Copy)]
struct Divisor {
    value: ir::Value,
    constant: Option<i64>,
}

impl Divisor {
    fn power_of_two(self) -> Option<i64> {
        self.constant
            .filter(|&divisor| divisor > 0 && divisor.count_ones() == 1)
    }
}

impl Lowering<'_> {
    pub(super) fn lower_integer(&mut self, id: NodeId, arguments: &[ir::Value]) -> ir::Value {
        match (self.graph[id].op, arguments) {
            (Op::Int(op), &[left, right]) => self.on_words(id, op, left, right),
            (Op::CompareInts(comparison), &[left, right]) => {
                self.ins().icmp(condition_code(comparison), left, right)
            }
            (Op::Wrap, &[word]) => self.wrap(word),
            (Op::Not, &[bit]) => self.not(bit),
            (Op::And, &[left, right]) => self.ins().band(left, right),
            (Op::Or, &[left, right]) => self.ins().bor(left, right),
            _ => unreachable!("not an operation on words or bits"),
        }
    }

    /// The low 32 bits, sign-extended.
    pub(super) fn wrap(&mut self, word: ir::Value) -> ir::Value {
        let low = self.ins().ireduce(types::I32, word);
        self.ins().sextend(types::I64, low)
    }

    pub(super) fn not(&mut self, bit: ir::Value) -> ir::Value {
        self.ins().bxor_imm_u(bit, 1)
    }

    fn on_words(&mut self, id: NodeId, op: IntOp, left: ir::Value, right: ir::Value) -> ir::Value {
        let nodes = &self.graph[id].arguments;
        let divisor = Divisor {
            value: right,
            constant: self.graph.as_word(nodes[1]),
        };
        match op {
            IntOp::Add => self.ins().iadd(left, right),
            IntOp::Subtract => self.ins().isub(left, right),
            IntOp::Multiply => self.ins().imul(left, right),
            IntOp::Modulo => self.divide(Part::Remainder, nodes[0], left, divisor),
            IntOp::Quotient => self.divide(Part::Quotient, nodes[0], left, divisor),
            IntOp::UnsignedModulo => self.divide_natural(Part::Remainder, left, divisor),
            IntOp::UnsignedQuotient => self.divide_natural(Part::Quotient, left, divisor),
            IntOp::And => self.ins().band(left, right),
            IntOp::Or => self.ins().bor(left, right),
            IntOp::Xor => self.ins().bxor(left, right),
            IntOp::ShiftLeft => self.ins().ishl(left, right),
            IntOp::ShiftRight => self.ins().sshr(left, right),
            IntOp::ShiftRightUnsigned => self.ins().ushr(left, right),
        }
    }

    /// Divides any word, the value of `node`, rounding down.
    fn divide(
        &mut self,
        part: Part,
        node: NodeId,
        dividend: ir::Value,
        divisor: Divisor,
    ) -> ir::Value {
        if let Some(power) = divisor.power_of_two() {
            return self.divide_by_power_of_two(part, dividend, power);
        }
        // A difference is as often negative as not, which no processor can predict.
        if self.is_difference(node) {
            return self.divide_signed(part, dividend, divisor);
        }
        // Other dividends seldom are, so that case is cold.
        let is_natural = self.compare(dividend, IntCC::SignedGreaterThanOrEqual, 0);
        let usual = self.divide_natural(part, dividend, divisor);
        self.usually(is_natural, usual, |this| {
            this.divide_signed(part, dividend, divisor)
        })
    }

    fn is_difference(&self, word: NodeId) -> bool {
        let node = &self.graph[self.graph.root(word)];
        match node.op {
            Op::Int(IntOp::Subtract) => !self.graph[node.arguments[1]].op.is_constant(),
            Op::FloatToWord => {
                self.graph[node.arguments[0]].op == Op::Arithmetic(FloatOp::Subtract)
            }
            _ => false,
        }
    }

    /// A shift and a mask round down whatever the sign.
    fn divide_by_power_of_two(&mut self, part: Part, dividend: ir::Value, power: i64) -> ir::Value {
        match part {
            Part::Quotient => self.ins().sshr_imm_u(dividend, i64::from(power.ilog2())),
            Part::Remainder => self.ins().band_imm_s(dividend, power - 1),
        }
    }

    /// Divides without a branch. The complement `!x` of a negative `x` is `-1 - x`, which is not
    /// negative. If `!x = q * d + r`, then `x = !q * d + (!r + d)`.
    fn divide_signed(&mut self, part: Part, dividend: ir::Value, divisor: Divisor) -> ir::Value {
        // This is all ones for a negative dividend. For any other it is zero, and changes nothing.
        let sign = self.ins().sshr_imm_u(dividend, 63);
        let natural = self.ins().bxor(dividend, sign);
        let of_natural = self.divide_natural(part, natural, divisor);
        let result = self.ins().bxor(of_natural, sign);
        match part {
            Part::Quotient => result,
            Part::Remainder => {
                let correction = self.ins().band(divisor.value, sign);
                self.ins().iadd(result, correction)
            }
        }
    }

    /// Divides a word that is not negative.
    fn divide_natural(&mut self, part: Part, dividend: ir::Value, divisor: Divisor) -> ir::Value {
        if let Some(power) = divisor.power_of_two() {
            return self.divide_by_power_of_two(part, dividend, power);
        }
        let Some(constant) = divisor.constant.filter(|&constant| constant > 2) else {
            return self.divide_unsigned(part, dividend, divisor.value);
        };
        let quotient = self.multiply_by_reciprocal(dividend, constant);
        match part {
            Part::Quotient => quotient,
            Part::Remainder => {
                let multiple = self.ins().imul(quotient, divisor.value);
                self.ins().isub(dividend, multiple)
            }
        }
    }

    /// The processor's own division.
    fn divide_unsigned(
        &mut self,
        part: Part,
        dividend: ir::Value,
        divisor: ir::Value,
    ) -> ir::Value {
        match part {
            Part::Quotient => self.ins().udiv(dividend, divisor),
            Part::Remainder => self.ins().urem(dividend, divisor),
        }
    }

    /// The reciprocal is `2^(64 + shift) / divisor` rounded up, with the largest shift for which
    /// that fits in a word. For a dividend below 2^63, the error is too small to reach the
    /// quotient.
    fn multiply_by_reciprocal(&mut self, dividend: ir::Value, divisor: i64) -> ir::Value {
        let shift = (divisor - 1).ilog2();
        let reciprocal = (1u128 << (64 + shift)).div_ceil(divisor as u128);
        let reciprocal = self.constant(reciprocal as u64);
        let high_word = self.ins().umulhi(dividend, reciprocal);
        self.ins().ushr_imm_u(high_word, i64::from(shift))
    }
}

pub(super) fn condition_code(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
    }
}
