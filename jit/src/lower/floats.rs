//! Operations on doubles, and conversions between doubles and words.

use super::Lowering;
use crate::graph::{FloatOp, NodeId, Op};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, types};
use gracejit_runtime::compiler::numbers::low_bits;
use gracejit_runtime::compiler::{Comparison, Rounding};

/// The whole part of a double.
struct Truncated {
    word: ir::Value,
    /// Whether `word` is right, rather than clamped to an end of its range.
    fits: ir::Value,
}

impl Lowering<'_> {
    pub(super) fn lower_float(&mut self, id: NodeId, arguments: &[ir::Value]) -> ir::Value {
        let first = arguments[0];
        match self.graph[id].op {
            Op::Arithmetic(op) => self.on_floats(op, arguments),
            Op::Function(address) => self.call_on_floats(address, arguments, types::F64),
            Op::CompareFloats(comparison) => {
                self.ins()
                    .fcmp(condition_code(comparison), first, arguments[1])
            }
            Op::IntToFloat => self.word_to_float(first),
            Op::FloatToInt => self.float_to_int(id, first),
            Op::FloatToWord => self.float_to_word(id, first),
            Op::FloatToExactWord => self.float_to_exact_word(id, first),
            Op::FloatLowBits => self.float_low_bits(first),
            _ => unreachable!("not an operation on doubles"),
        }
    }

    pub(super) fn bits_of(&mut self, float: ir::Value) -> ir::Value {
        self.ins().bitcast(types::I64, MemFlagsData::new(), float)
    }

    pub(super) fn float_with_bits(&mut self, bits: ir::Value) -> ir::Value {
        self.ins().bitcast(types::F64, MemFlagsData::new(), bits)
    }

    pub(super) fn word_to_float(&mut self, word: ir::Value) -> ir::Value {
        self.ins().fcvt_from_sint(types::F64, word)
    }

    /// The conversion is exact if converting back gives the same bits. Comparing the doubles
    /// instead would let negative zero through.
    fn float_to_int(&mut self, id: NodeId, float: ir::Value) -> ir::Value {
        let int = self.ins().fcvt_to_sint_sat(types::I32, float);
        let back = self.word_to_float(int);
        let bits_before = self.bits_of(float);
        let bits_after = self.bits_of(back);
        let is_exact = self.ins().icmp(IntCC::Equal, bits_before, bits_after);
        self.exit_unless(id, is_exact);
        self.ins().sextend(types::I64, int)
    }

    fn float_to_word(&mut self, id: NodeId, float: ir::Value) -> ir::Value {
        let Truncated { word, fits } = self.truncate(float);
        self.exit_unless(id, fits);
        let back = self.word_to_float(word);
        let is_exact = self.ins().fcmp(FloatCC::Equal, back, float);
        self.exit_unless(id, is_exact);
        word
    }

    fn float_to_exact_word(&mut self, id: NodeId, float: ir::Value) -> ir::Value {
        let bits = self.bits_of(float);
        let is_negative_zero = self.compare(bits, IntCC::Equal, (-0.0_f64).to_bits() as i64);
        self.exit_if(id, is_negative_zero);
        self.float_to_word(id, float)
    }

    /// A double that is too large for a word is left to the runtime.
    fn float_low_bits(&mut self, float: ir::Value) -> ir::Value {
        let Truncated { word, fits } = self.truncate(float);
        let word = self.usually(fits, word, |this| {
            this.call_on_floats(low_bits as *const () as usize, &[float], types::I64)
        });
        self.wrap(word)
    }

    fn truncate(&mut self, float: ir::Value) -> Truncated {
        let word = self.ins().fcvt_to_sint_sat(types::I64, float);
        // This takes the two clamped values, and only them, to the top of the unsigned range.
        let shifted = self.ins().iadd_imm_s(word, i64::MAX);
        let fits = self.compare(shifted, IntCC::UnsignedLessThan, -2);
        Truncated { word, fits }
    }

    /// Cranelift has the same instructions for doubles and for vectors of them. Only doubles are
    /// rounded, since the pass leaves that to scalar code.
    pub(super) fn on_floats(&mut self, op: FloatOp, arguments: &[ir::Value]) -> ir::Value {
        let first = arguments[0];
        match op {
            FloatOp::Add => self.ins().fadd(first, arguments[1]),
            FloatOp::Subtract => self.ins().fsub(first, arguments[1]),
            FloatOp::Multiply => self.ins().fmul(first, arguments[1]),
            FloatOp::Divide => self.ins().fdiv(first, arguments[1]),
            FloatOp::Negate => self.ins().fneg(first),
            FloatOp::Abs => self.ins().fabs(first),
            FloatOp::Sqrt => self.ins().sqrt(first),
            FloatOp::Round(rounding) => self.round(rounding, first),
        }
    }

    /// The processor's rounding to the nearest takes halves to the even side, where Grace takes
    /// them up. So that is done by rounding down and perhaps adding one.
    fn round(&mut self, rounding: Rounding, float: ir::Value) -> ir::Value {
        let rounded = match rounding {
            Rounding::Floor | Rounding::Nearest => self.ins().floor(float),
            Rounding::Ceiling => self.ins().ceil(float),
            Rounding::Truncate => self.ins().trunc(float),
        };
        let zero = self.ins().f64const(0.0);
        let half = self.ins().f64const(0.5);
        let one = self.ins().f64const(1.0);
        let addend = if rounding == Rounding::Nearest {
            let fraction = self.ins().fsub(float, rounded);
            let goes_up = self.ins().fcmp(FloatCC::GreaterThanOrEqual, fraction, half);
            self.ins().select(goes_up, one, zero)
        } else {
            zero
        };
        // Even adding zero has a purpose: it turns negative zero into zero.
        self.ins().fadd(rounded, addend)
    }

    fn call_on_floats(
        &mut self,
        address: usize,
        arguments: &[ir::Value],
        result: ir::Type,
    ) -> ir::Value {
        let mut signature = ir::Signature::new(self.isa.default_call_conv());
        signature.params = vec![AbiParam::new(types::F64); arguments.len()];
        signature.returns = vec![AbiParam::new(result)];
        let call = self.as_leaf_call(|this| this.call_address(address, signature, arguments));
        self.builder.inst_results(call)[0]
    }
}

pub(super) fn condition_code(comparison: Comparison) -> FloatCC {
    match comparison {
        Comparison::Less => FloatCC::LessThan,
        Comparison::LessOrEqual => FloatCC::LessThanOrEqual,
        Comparison::Greater => FloatCC::GreaterThan,
        Comparison::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
        Comparison::Equal => FloatCC::Equal,
        Comparison::NotEqual => FloatCC::NotEqual,
    }
}
