//! What lowering records about each way out of compiled code, for the deoptimiser to read. Plain
//! data.

use crate::graph::{ExitFrame, Op, Origin};
use gracejit_runtime::compiler::{LayoutId, Value};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// These four are no fault of the code's.
    EndOfLoop,
    Poll,
    Forced,
    Invalidated,

    UnreachedCode,
    Uninitialised,
    NotAnInteger,
    NotANumber,
    OtherLayout,
    OtherElements,
    Overflow,
    NegativeZero,
    OutOfBounds,
    ShiftedList,
    BadDivisor,
    PrimitiveFailed,
}

/// Where a value is: most are at an index among those that the exit saved.
#[derive(Clone, Copy)]
pub enum Source {
    Constant(Value),
    Value(usize),
    Float(usize),
    Bit(usize),
    Object(usize),
}

pub struct VirtualObject {
    pub layout: LayoutId,
    pub slots: Vec<Source>,
}

pub struct ExitPlan {
    pub frames: Vec<ExitFrame>,
    pub values: Vec<Source>,
    pub objects: Vec<VirtualObject>,
}

pub struct GuardRecord {
    /// Its index among the unit's guards.
    pub number: usize,
    pub plan: usize,
    pub origin: Origin,
    pub reason: Reason,
    pub is_hoisted: bool,
    /// How often it has failed.
    pub count: Cell<u32>,
}

#[derive(Default)]
pub struct ExitTable {
    pub plans: Vec<ExitPlan>,
    pub guards: Vec<GuardRecord>,
}

impl Reason {
    /// Whether the compiler had guessed wrong.
    pub fn is_wrong_guess(self) -> bool {
        !matches!(
            self,
            Self::EndOfLoop | Self::Poll | Self::Forced | Self::Invalidated
        )
    }

    /// What happened, in the terms of the program.
    pub fn text(self) -> &'static str {
        match self {
            Self::EndOfLoop => "the loop ended",
            Self::Poll => "an interrupt or a full heap needed the interpreter",
            Self::Forced => "a test forced it",
            Self::Invalidated => "a field or a variable had come to hold a new kind of value",
            Self::UnreachedCode => "it reached code that had never run",
            Self::Uninitialised => "a variable had no value yet",
            Self::NotAnInteger => "a value was not a small integer",
            Self::NotANumber => "a value was not a number",
            Self::OtherLayout => "a value was of another class",
            Self::OtherElements => "a list held another kind of element",
            Self::Overflow => "a number grew beyond 32 bits",
            Self::NegativeZero => "a product was negative zero",
            Self::OutOfBounds => "an index was out of bounds",
            Self::ShiftedList => "a list had lost or gained elements at its front",
            Self::BadDivisor => "a divisor was not positive",
            Self::PrimitiveFailed => "a primitive failed",
        }
    }

    pub fn for_guard(op: Op) -> Self {
        match op {
            Op::Poll | Op::PollInterrupt => Self::Poll,
            Op::Checkpoint => Self::Forced,
            Op::GuardInitialised => Self::Uninitialised,
            Op::GuardInt | Op::FloatToInt | Op::FloatToWord | Op::FloatToExactWord => {
                Self::NotAnInteger
            }
            Op::ToFloat => Self::NotANumber,
            Op::GuardLayout(_) | Op::GuardObject | Op::GuardAmong => Self::OtherLayout,
            Op::GuardElements(_) => Self::OtherElements,
            Op::GuardValid => Self::Invalidated,
            Op::Narrow { .. } => Self::Overflow,
            Op::GuardSign => Self::NegativeZero,
            Op::GuardIndex => Self::OutOfBounds,
            Op::GuardListStart => Self::ShiftedList,
            Op::GuardPositive => Self::BadDivisor,
            Op::Primitive { .. } | Op::Widen(_) | Op::FlatBuffer => Self::PrimitiveFailed,
            _ => Self::UnreachedCode,
        }
    }
}
