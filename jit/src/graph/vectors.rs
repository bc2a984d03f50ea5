//! Operations on *vectors* of 128 bits: four integers or two doubles, each in a *lane* of its own.
//!
//! Only the `vectorise` pass makes them. Those that answer a *mask* set the sign of each lane of
//! which something is true.

use super::op::{FloatOp, IntOp};
use super::types::Type;
use gracejit_runtime::compiler::{Comparison, ElementKind};

pub const INT_LANES: i64 = 4;
pub const FLOAT_LANES: i64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorOp {
    /// The low 32 bits of a word, in every lane.
    SpreadInt,
    /// A double in both lanes.
    SpreadFloat,
    /// The integers 0, 1, 2 and 3.
    Steps,
    /// `(array, offset)`: as many elements as there are lanes. Bytes are widened to integers.
    Load(ElementKind),
    /// `(array, offset, vector)`
    Store(ElementKind),
    /// It keeps the low 32 bits of each result. The distance of a shift is a word, not a vector.
    Int(IntOp),
    Arithmetic(FloatOp),
    /// `(left, right, if true, if false)`: compares in each lane, and chooses by the outcome. All
    /// four are integers, or all are doubles.
    SelectInts(Comparison),
    SelectFloats(Comparison),
    /// The first two integers, or the last two, as doubles.
    LowToFloats,
    HighToFloats,
    /// A mask of the integers that are zero.
    IsZero,
    /// `(left, right)`: a mask that has every product which is no small integer, and some that are.
    IsLargeProduct,
    /// The bit that says whether a mask has any lane.
    Any,
    /// The sum of the four integers, which must not overflow.
    Sum,
}

impl VectorOp {
    pub(super) fn result_type(self) -> Type {
        use VectorOp::*;
        match self {
            SpreadFloat | Arithmetic(_) | LowToFloats | HighToFloats => Type::Floats,
            Load(ElementKind::Doubles) => Type::Floats,
            SpreadInt | Steps | Load(_) | Int(_) | IsZero | IsLargeProduct => Type::Ints,
            SelectInts(_) => Type::Ints,
            SelectFloats(_) => Type::Floats,
            Store(_) => Type::Nothing,
            Any => Type::Bit,
            Sum => Type::Int,
        }
    }
}
