//! Arithmetic in line: on 64-bit words while the site has seen only small integers, else on
//! doubles.
//!
//! Every operation means what it does on doubles. On words it is done in 64 bits, where two small
//! integers cannot overflow, and a guard then checks that the result is small again.

mod words;

use super::Builder;
use crate::graph::{FloatOp, IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::numbers::{FUNCTIONS, HASH_MULTIPLIER, HASH_SHIFT, POWER};
use gracejit_runtime::compiler::{
    Comparison, Intrinsic, LayoutId, Primitive, Rounding, Seen, Value,
};

impl Builder<'_> {
    pub(super) fn number_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        use Intrinsic::*;
        let takes_ints = (0..operands.len().min(2)).all(|index| self.expects_int(operands, index));
        let gives_int = self.trusts_site() && !self.has_seen(Seen::FLOAT_RESULT);
        let all_ints = takes_ints && gives_int;
        Some(match intrinsic {
            Add if all_ints => self.on_ints(IntOp::Add, operands[0], operands[1]),
            Subtract if all_ints => self.on_ints(IntOp::Subtract, operands[0], operands[1]),
            Multiply if all_ints => self.on_ints(IntOp::Multiply, operands[0], operands[1]),
            Negate if all_ints => {
                // Multiplying has the checks that this needs: of overflow, and of negative zero.
                let minus_one = self.graph.word(-1);
                self.on_ints(IntOp::Multiply, operands[0], minus_one)
            }
            Divide
                if all_ints
                    && self
                        .graph
                        .as_word(operands[1])
                        .is_some_and(|divisor| divisor > 0) =>
            {
                self.divide_exactly(operands[0], operands[1])
            }
            Divide if all_ints => {
                let quotient = self.raw_arithmetic(FloatOp::Divide, operands);
                self.emit(Op::FloatToInt, &[quotient])
            }
            Abs if all_ints => self.int_abs(operands[0]),
            Round(_) if takes_ints => self.guard_int(operands[0]),
            IsInteger if takes_ints => {
                self.guard_int(operands[0]);
                self.constant(Value::TRUE)
            }
            NumberHash if takes_ints => self.int_hash(operands[0]),

            Add => self.on_floats(FloatOp::Add, operands),
            Subtract => self.on_floats(FloatOp::Subtract, operands),
            Multiply => self.on_floats(FloatOp::Multiply, operands),
            Negate => self.on_floats(FloatOp::Negate, operands),
            Divide => self.on_floats(FloatOp::Divide, operands),
            Sqrt => self.on_floats(FloatOp::Sqrt, operands),
            Abs => self.on_floats(FloatOp::Abs, operands),
            Round(rounding) => self.round(rounding, operands, gives_int),
            IsInteger => self.has_no_fraction(operands),
            Function(POWER) if self.graph.as_word(operands[1]) == Some(2) => {
                let base = self.float(operands, 0);
                let square = self.emit(Op::Arithmetic(FloatOp::Multiply), &[base, base]);
                self.emit(Op::BoxFloat, &[square])
            }
            Function(index) => self.function(FUNCTIONS[index], operands),

            Compare(comparison) => self.compare(comparison, operands, takes_ints)?,
            Modulo => self.divide_whole(IntOp::Modulo, operands, gives_int),
            Quotient => self.divide_whole(IntOp::Quotient, operands, gives_int),
            BitAnd | BitOr | BitXor | BitNot | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                self.bitwise(intrinsic, operands, gives_int)
            }
            _ => return None,
        })
    }

    /// Whether to expect an operand to be a small integer. This is only a guess, which may choose
    /// between ways of compiling. Whatever relies on it must have a guard, or look at the type of a
    /// node.
    pub(super) fn expects_int(&self, operands: &[NodeId], index: usize) -> bool {
        let node = &self.graph[operands[index]];
        let was_float = self.has_seen(if index == 0 {
            Seen::FLOAT_LEFT
        } else {
            Seen::FLOAT_RIGHT
        });
        node.ty == Type::Int || (self.trusts_site() && !was_float && !node.op.is_constant())
    }

    /// An operand as a double.
    fn float(&mut self, operands: &[NodeId], index: usize) -> NodeId {
        let operand = operands[index];
        // Converting what is known to be an integer needs no branch. What is known to be a double
        // needs no converting.
        let is_int = self.expects_int(operands, index) && self.graph[operand].ty != Type::Double;
        let number = if is_int {
            self.guard_int(operand)
        } else {
            operand
        };
        self.emit(Op::ToFloat, &[number])
    }

    fn floats(&mut self, operands: &[NodeId]) -> Vec<NodeId> {
        (0..operands.len())
            .map(|index| self.float(operands, index))
            .collect()
    }

    /// A whole number may well be held as a double, as the coordinates of a point are once any
    /// point has had a fraction. The primitive hashes the others.
    pub(super) fn hash_of_any_number(
        &mut self,
        number: NodeId,
        primitive: &'static Primitive,
    ) -> NodeId {
        let float = self.emit(Op::ToFloat, &[number]);
        let int = self.emit(Op::FloatLowBits, &[float]);
        let as_float = self.emit(Op::IntToFloat, &[int]);
        let is_small = self.emit(Op::CompareFloats(Comparison::Equal), &[as_float, float]);
        let call = |this: &mut Self| {
            Some(this.emit_as(Op::primitive(primitive, false), &[number], Type::Int))
        };
        self.choose(is_small, |this| Some(this.int_hash(int)), call)
            .expect("both sides answer")
    }

    /// A value that must be a small integer, though it may be held as a double.
    pub(super) fn whole(&mut self, value: NodeId, may_be_double: bool) -> NodeId {
        if !may_be_double && self.graph[value].ty != Type::Double {
            return self.emit(Op::GuardInt, &[value]);
        }
        let float = self.emit(Op::ToFloat, &[value]);
        self.emit(Op::FloatToInt, &[float])
    }

    pub(super) fn with_constant(&mut self, op: IntOp, word: NodeId, constant: i64) -> NodeId {
        let constant = self.graph.word(constant);
        self.emit(Op::Int(op), &[word, constant])
    }

    fn on_ints(&mut self, op: IntOp, left: NodeId, right: NodeId) -> NodeId {
        let left = self.guard_int(left);
        let right = self.guard_int(right);
        let result = self.emit(Op::Int(op), &[left, right]);
        // Zero times a negative number is negative zero, which no integer is. A square cannot be
        // that.
        if op == IntOp::Multiply && left != right {
            self.emit(Op::GuardSign, &[result, left, right]);
        }
        self.emit(Op::NARROW, &[result])
    }

    /// For a positive constant divisor, where there has never been a remainder.
    fn divide_exactly(&mut self, dividend: NodeId, divisor: NodeId) -> NodeId {
        let dividend = self.guard_int(dividend);
        let remainder = self.emit(Op::Int(IntOp::Modulo), &[dividend, divisor]);
        let is_exact = self.is(remainder, Value::int(0));
        self.emit(Op::Guard(true), &[is_exact]);
        let quotient = self.emit(Op::Int(IntOp::Quotient), &[dividend, divisor]);
        self.emit(Op::AsInt, &[quotient])
    }

    /// `sign` is all ones for a negative number, which this then complements and adds 1 to.
    fn int_abs(&mut self, operand: NodeId) -> NodeId {
        let int = self.guard_int(operand);
        let sign = self.with_constant(IntOp::ShiftRight, int, 63);
        let flipped = self.emit(Op::Int(IntOp::Xor), &[int, sign]);
        let size = self.emit(Op::Int(IntOp::Subtract), &[flipped, sign]);
        self.emit(Op::NARROW, &[size])
    }

    /// The same steps as the runtime's hash of a number.
    fn int_hash(&mut self, operand: NodeId) -> NodeId {
        let int = self.guard_int(operand);
        let high = self.with_constant(IntOp::ShiftRightUnsigned, int, 32);
        let folded = self.emit(Op::Int(IntOp::Xor), &[int, high]);
        let mixed = self.with_constant(IntOp::Multiply, folded, HASH_MULTIPLIER as i64);
        let hash = self.with_constant(IntOp::ShiftRightUnsigned, mixed, HASH_SHIFT.into());
        self.emit(Op::AsInt, &[hash])
    }

    fn raw_arithmetic(&mut self, op: FloatOp, operands: &[NodeId]) -> NodeId {
        let floats = self.floats(operands);
        self.emit(Op::Arithmetic(op), &floats)
    }

    fn on_floats(&mut self, op: FloatOp, operands: &[NodeId]) -> NodeId {
        let result = self.raw_arithmetic(op, operands);
        self.emit(Op::BoxFloat, &[result])
    }

    /// Calls a function of the runtime's. One of a single operand is given it twice.
    fn function(
        &mut self,
        function: extern "C" fn(f64, f64) -> f64,
        operands: &[NodeId],
    ) -> NodeId {
        let floats = self.floats(operands);
        let result = self.emit(
            Op::Function(function as usize),
            &[floats[0], floats[floats.len() - 1]],
        );
        self.emit(Op::BoxFloat, &[result])
    }

    /// The fraction of an infinity is NaN, so that is no integer either.
    fn has_no_fraction(&mut self, operands: &[NodeId]) -> NodeId {
        let number = self.float(operands, 0);
        let whole = self.emit(
            Op::Arithmetic(FloatOp::Round(Rounding::Truncate)),
            &[number],
        );
        let fraction = self.emit(Op::Arithmetic(FloatOp::Subtract), &[number, whole]);
        let zero = self.graph.float(0.0);
        let bit = self.emit(Op::CompareFloats(Comparison::Equal), &[fraction, zero]);
        self.boolean(bit)
    }

    fn round(&mut self, rounding: Rounding, operands: &[NodeId], gives_int: bool) -> NodeId {
        let float = self.float(operands, 0);
        if rounding == Rounding::Floor
            && gives_int
            && let Some(quotient) = self.floor_of_quotient(float)
        {
            return quotient;
        }
        let rounded = self.emit(Op::Arithmetic(FloatOp::Round(rounding)), &[float]);
        self.emit(
            if gives_int {
                Op::FloatToInt
            } else {
                Op::BoxFloat
            },
            &[rounded],
        )
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        operands: &[NodeId],
        takes_ints: bool,
    ) -> Option<NodeId> {
        let on_numbers =
            |this: &mut Self| Some(this.compare_numbers(comparison, operands, takes_ints));
        // `==` and `≠` take any argument, and answer at once if it is no number.
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if is_equality
            && operands
                .iter()
                .any(|&operand| self.graph.as_word(operand).is_some())
        {
            // With one checkpoint before them all, a chain of such tests can become a jump table.
            self.checkpoint();
        }
        let may_be_other = self.has_seen(Seen::OTHER_OPERAND)
            || !self.trusts_site()
            || self.layout_of(operands[1]).is_some();
        if !(is_equality && may_be_other) {
            return on_numbers(self);
        }
        self.guard_layout(operands[0], LayoutId::NUMBER);
        let is_number = self.emit(Op::HasLayout(LayoutId::NUMBER), &operands[1..]);
        let unequal = Value::boolean(comparison == Comparison::NotEqual);
        self.choose(is_number, on_numbers, |this| Some(this.constant(unequal)))
    }

    fn compare_numbers(
        &mut self,
        comparison: Comparison,
        operands: &[NodeId],
        takes_ints: bool,
    ) -> NodeId {
        let bit = if takes_ints {
            let ints = [self.guard_int(operands[0]), self.guard_int(operands[1])];
            self.emit(Op::CompareInts(comparison), &ints)
        } else {
            let floats = self.floats(operands);
            self.emit(Op::CompareFloats(comparison), &floats)
        };
        self.boolean(bit)
    }
}
