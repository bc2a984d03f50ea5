//! The primitives that are done in line rather than called.

use super::CharacterTable;
use crate::memory::LayoutId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// Halves go up.
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Quotient,
    Compare(Comparison),
    Negate,
    Abs,
    Round(Rounding),
    Sqrt,
    /// A function from doubles to a double: an index into `numbers::FUNCTIONS`.
    Function(usize),
    IsInteger,
    NumberHash,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,

    Not,
    And,
    Or,
    Identical {
        negated: bool,
    },
    IdentityHash,
    HasLayout(LayoutId),
    BlockArity,

    Size(LayoutId),
    StringAt,
    StringOrd,
    StringFromCode,
    StringEqual {
        negated: bool,
    },
    StringHash,
    StringOrder(Comparison),
    StartsWith(CharacterTable),
    ChangeCase(CharacterTable),
    /// It is always called, but known to fail unless its argument is a string.
    StringAppend,

    /// Its second operand, if it has one, fills the array.
    NewArray,
    ArrayAt,
    ArrayIsSet,
    ArrayAtPut,
    SequenceAt,
    NewList,
    ListAt,
    ListAtPut,
    ListAddLast,
    ListRemoveFirst,
    ListRemoveLast,
    ListWatch,
    ListIsUnchanged,
    PackedSize,
    PackedAt,
    PackedAtPut,

    /// Reads a slot that never changes.
    Slot(LayoutId, usize),
    TypeMatches,

    Attempt,
    IsException,
    Resume,
    Raise,
}

impl Comparison {
    /// One bit each for whether less, equal, greater and unordered operands satisfy it.
    pub fn outcomes(self) -> u8 {
        match self {
            Self::Less => 0b0001,
            Self::LessOrEqual => 0b0011,
            Self::Greater => 0b0100,
            Self::GreaterOrEqual => 0b0110,
            Self::Equal => 0b0010,
            Self::NotEqual => 0b1101,
        }
    }

    pub fn holds(self, left: f64, right: f64) -> bool {
        self.outcomes() >> left.partial_cmp(&right).map_or(3, |order| order as i8 + 1) & 1 == 1
    }
}

impl Rounding {
    pub fn apply(self, number: f64) -> f64 {
        // Adding zero turns a negative zero into the small integer 0.
        0.0 + match self {
            Self::Floor => number.floor(),
            Self::Ceiling => number.ceil(),
            Self::Truncate => number.trunc(),
            Self::Nearest => number.floor() + f64::from(number - number.floor() >= 0.5),
        }
    }
}

impl Intrinsic {
    /// Whether its code reads the buffer of the string that is its first operand.
    #[inline(always)]
    pub(crate) fn reads_characters(self) -> bool {
        matches!(self, Self::StringAt | Self::StringOrd | Self::StartsWith(_))
    }

    /// Whether its code depends on the kind of the elements of the list that is its first operand.
    #[inline(always)]
    pub(crate) fn uses_list_elements(self) -> bool {
        use Intrinsic::*;
        matches!(
            self,
            ListAt | ListAtPut | ListAddLast | ListRemoveFirst | ListRemoveLast
        )
    }

    /// The layout that the interpreter's special op for this intrinsic demands of its first
    /// operand.
    pub(crate) fn receiver(self) -> Option<LayoutId> {
        use Intrinsic::*;
        match self {
            Add | Subtract | Multiply | Divide | Modulo | Quotient => Some(LayoutId::NUMBER),
            BitAnd | BitXor | Compare(_) => Some(LayoutId::NUMBER),
            Not => Some(LayoutId::BOOLEAN),
            StringEqual { .. } => Some(LayoutId::STRING),
            TypeMatches => Some(LayoutId::TYPE),
            ListAt | ListAtPut | ListAddLast => Some(LayoutId::LIST),
            ArrayAt | ArrayAtPut => Some(LayoutId::ARRAY),
            SequenceAt => Some(LayoutId::SEQUENCE),
            Size(layout) => Some(layout),
            _ => None,
        }
    }
}
