//! The operations that want whole numbers: remainders, quotients and bits.
//!
//! Their operands often pass 32 bits, as in `(a * b + c) % m`. That product is a double, but while
//! it stays below 2^53 it is exact, and so it can be computed again on words. The double is then
//! needed only by exits.

use crate::build::Builder;
use crate::graph::{FloatOp, IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::Intrinsic;
use gracejit_runtime::compiler::numbers::{modulo, quotient};

/// Doubles hold every whole number up to this size, so words and doubles agree below it.
const EXACT: i64 = 1 << 53;
/// How many operations deep a double is searched for whole operands.
const DEEPEST_EXACT: usize = 6;
/// The size that a number is guessed not to pass, when the bits of its sum or product are taken.
const LARGEST_GUESSED: i64 = 1 << 32;
/// Up to these, the rounding of a quotient cannot carry it across a whole number.
const LARGEST_FLOORED_DIVIDEND: f64 = 1e12;
const LARGEST_FLOORED_DIVISOR: f64 = 1e9;

/// What to make of an operand of a sum or a product that is not known to be a small integer.
#[derive(Clone, Copy, PartialEq)]
enum Unknowns {
    Refuse,
    /// Guard that it is whole, and no larger than [`LARGEST_GUESSED`].
    Guess,
}

impl Builder<'_> {
    /// A bound on the size of a double that is whole, and was computed without rounding.
    fn whole_bound(&self, float: NodeId, unknowns: Unknowns, depth: usize) -> Option<f64> {
        let node = &self.graph[float];
        let operand = |index: usize| self.whole_bound(node.arguments[index], unknowns, depth + 1);
        let bound = match node.op {
            Op::Float(bits) => Some(f64::from_bits(bits))
                .filter(|constant| constant.fract() == 0.0)?
                .abs(),
            _ if self.was_small_integer(float) => -f64::from(i32::MIN),
            // A lone operand gains nothing by a guess, since it needs one conversion either way.
            Op::IntToFloat | Op::ToFloat | Op::UnboxFloat | Op::LoadElement(_)
                if unknowns == Unknowns::Guess && depth > 0 =>
            {
                LARGEST_GUESSED as f64
            }
            _ if depth >= DEEPEST_EXACT => return None,
            Op::Arithmetic(FloatOp::Add | FloatOp::Subtract) => operand(0)? + operand(1)?,
            Op::Arithmetic(FloatOp::Multiply) => operand(0)? * operand(1)?,
            _ => return None,
        };
        (bound < EXACT as f64).then_some(bound)
    }

    fn was_small_integer(&self, float: NodeId) -> bool {
        let node = &self.graph[float];
        node.op == Op::IntToFloat && self.graph[node.arguments[0]].ty == Type::Int
    }

    /// Computes again, on words, a double that has a `whole_bound`.
    fn exact_word(&mut self, float: NodeId) -> NodeId {
        let op = match self.graph[float].op {
            Op::Arithmetic(FloatOp::Add) => IntOp::Add,
            Op::Arithmetic(FloatOp::Subtract) => IntOp::Subtract,
            Op::Arithmetic(FloatOp::Multiply) => IntOp::Multiply,
            _ => return self.operand_word(float),
        };
        let left = self.exact_word(self.graph[float].arguments[0]);
        let right = self.exact_word(self.graph[float].arguments[1]);
        self.emit(Op::Int(op), &[left, right])
    }

    /// One of the operands that `whole_bound` has accepted. What it guessed of it is checked here.
    fn operand_word(&mut self, float: NodeId) -> NodeId {
        // This folds away if the double is a constant or was a word.
        let word = self.emit(Op::FloatToWord, &[float]);
        if !self.graph[float].op.is_constant() && !self.was_small_integer(float) {
            let shifted = self.with_constant(IntOp::Add, word, LARGEST_GUESSED);
            self.guard_below(shifted, 2 * LARGEST_GUESSED + 1);
        }
        word
    }

    /// An operand as a word. `conversion` is for a double that is not known to be whole.
    fn word(
        &mut self,
        operands: &[NodeId],
        index: usize,
        unknowns: Unknowns,
        conversion: Op,
    ) -> NodeId {
        let float = self.float(operands, index);
        match self.whole_bound(float, unknowns, 0) {
            Some(_) => self.exact_word(float),
            None => self.emit(conversion, &[float]),
        }
    }

    /// `word` must be below [`EXACT`] in size.
    fn number_from_word(&mut self, word: NodeId, gives_int: bool) -> NodeId {
        if gives_int {
            return self.emit(Op::NARROW, &[word]);
        }
        let float = self.emit(Op::IntToFloat, &[word]);
        self.emit(Op::BoxFloat, &[float])
    }

    /// `(a / b).floor`, with whole `a` and a positive constant `b`, is an integer division.
    pub(super) fn floor_of_quotient(&mut self, float: NodeId) -> Option<NodeId> {
        let node = &self.graph[float];
        let (Op::Arithmetic(FloatOp::Divide), &[dividend, divisor]) =
            (node.op, &node.arguments[..])
        else {
            return None;
        };
        let divisor = self.graph.as_float(divisor)?;
        let is_exact = divisor.fract() == 0.0
            && (1.0..LARGEST_FLOORED_DIVISOR).contains(&divisor)
            && self.whole_bound(dividend, Unknowns::Refuse, 0)? <= LARGEST_FLOORED_DIVIDEND;
        if !is_exact {
            return None;
        }
        let dividend = self.exact_word(dividend);
        let quotient = self.with_constant(IntOp::Quotient, dividend, divisor as i64);
        Some(self.emit(Op::NARROW, &[quotient]))
    }

    /// `%` or `÷`. It guesses that both operands are whole, and the divisor positive.
    pub(super) fn divide_whole(
        &mut self,
        op: IntOp,
        operands: &[NodeId],
        gives_int: bool,
    ) -> NodeId {
        let is_modulo = op == IntOp::Modulo;
        let has_fraction = |&operand: &NodeId| {
            let constant = self
                .graph
                .as_value(operand)
                .and_then(|value| value.as_float());
            constant.is_some_and(|constant| constant.fract() != 0.0)
        };
        if !self.trusts_site() || operands.iter().any(has_fraction) || !(is_modulo || gives_int) {
            return self.function(if is_modulo { modulo } else { quotient }, operands);
        }
        let dividend = self.word(operands, 0, Unknowns::Refuse, Op::FloatToWord);
        let any_divisor = self.word(operands, 1, Unknowns::Refuse, Op::FloatToWord);
        let divisor = self.emit(Op::GuardPositive, &[any_divisor]);

        // With larger operands a remainder would be rounded, and so would the subtraction in the
        // quotient's primitive. Then only the primitive gives the very same result.
        if self.graph[any_divisor].ty != Type::Int {
            self.guard_below(divisor, if is_modulo { EXACT } else { EXACT / 2 });
        }
        if !is_modulo && self.graph[dividend].ty != Type::Int {
            let shifted = self.with_constant(IntOp::Add, dividend, EXACT / 2);
            self.guard_below(shifted, EXACT);
        }
        let result = self.emit(Op::Int(op), &[dividend, divisor]);
        self.number_from_word(result, gives_int)
    }

    /// Leaves unless `0 <= word < bound`.
    fn guard_below(&mut self, word: NodeId, bound: i64) {
        let bound = self.graph.word(bound);
        self.emit_as(Op::GuardIndex, &[word, bound], Type::Word);
    }

    /// The low 32 bits of an operand's whole part, as a small integer.
    fn low_bits(&mut self, operands: &[NodeId], index: usize) -> NodeId {
        // Whoever takes the bits of a sum is most likely doing arithmetic on 32 bits.
        let unknowns = if self.trusts_site() {
            Unknowns::Guess
        } else {
            Unknowns::Refuse
        };
        let word = self.word(operands, index, unknowns, Op::FloatLowBits);
        self.emit(Op::Wrap, &[word])
    }

    pub(super) fn bitwise(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[NodeId],
        gives_int: bool,
    ) -> NodeId {
        let left = self.low_bits(operands, 0);
        let right = self.low_bits(operands, operands.len() - 1);
        // A shift uses only the low five bits of its distance.
        let distance = self.with_constant(IntOp::And, right, 31);
        // Both are sign extensions of 32 bits, and so are most results.
        let result = match intrinsic {
            Intrinsic::BitAnd => self.emit(Op::Int(IntOp::And), &[left, right]),
            Intrinsic::BitOr => self.emit(Op::Int(IntOp::Or), &[left, right]),
            Intrinsic::BitXor => self.emit(Op::Int(IntOp::Xor), &[left, right]),
            Intrinsic::BitNot => self.with_constant(IntOp::Xor, left, -1),
            Intrinsic::ShiftRight => self.emit(Op::Int(IntOp::ShiftRight), &[left, distance]),
            Intrinsic::ShiftLeft => {
                let shifted = self.emit(Op::Int(IntOp::ShiftLeft), &[left, distance]);
                return self.emit(Op::Wrap, &[shifted]);
            }
            _ => {
                let unsigned = self.with_constant(IntOp::And, left, u32::MAX.into());
                let shifted = self.emit(Op::Int(IntOp::ShiftRightUnsigned), &[unsigned, distance]);
                return self.number_from_word(shifted, gives_int);
            }
        };
        self.emit(Op::AsInt, &[result])
    }
}
