//! What is known of a node's result: its representation, and for a Grace value its layout.
//!
//! The types of *boxed* values, which are in the runtime's 64-bit encoding, form a lattice. Each is
//! narrower than those above it:
//!
//! ```text
//!                       Any
//!        ┌───────────────┼────────────────┐
//! Layout(NUMBER)       Object      Layout(BOOLEAN), Layout(DONE)
//!    ┌───┴───┐           │                │
//!   Int    Double   Layout(other)         │
//!    └───────┴───────────┼────────────────┘
//!                     Nothing
//! ```
//!
//! The others are *unboxed*: they are what the processor computes with.

use gracejit_runtime::compiler::LayoutId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Any value, or a marker such as that of an uninitialised variable.
    Any,
    /// A small integer. Its boxed and unboxed forms are the same bits, so it is a word as well.
    Int,
    /// A boxed number that is held as a double, though it may be whole.
    Double,
    /// An address, so it has a header.
    Object,
    /// A value of this layout, which may be that of numbers, of Booleans or of `done`.
    Layout(LayoutId),
    /// A 64-bit integer, unboxed.
    Word,
    /// A double, unboxed.
    Float,
    /// A truth, unboxed.
    Bit,
    /// Four integers of 32 bits, side by side.
    Ints,
    /// Two doubles, side by side.
    Floats,
    /// There is no result, or none has been seen yet.
    Nothing,
}

impl Type {
    pub const NUMBER: Self = Self::Layout(LayoutId::NUMBER);
    pub const BOOLEAN: Self = Self::Layout(LayoutId::BOOLEAN);

    pub fn layout(self) -> Option<LayoutId> {
        match self {
            Self::Int | Self::Double => Some(LayoutId::NUMBER),
            Self::Layout(layout) => Some(layout),
            _ => None,
        }
    }

    pub fn is_number(self) -> bool {
        self.layout() == Some(LayoutId::NUMBER)
    }

    pub fn is_object(self) -> bool {
        self == Self::Object || self.layout().is_some_and(|layout| !layout.is_immediate())
    }

    /// Whether the collector must know of a value of this type.
    pub fn may_be_address(self) -> bool {
        self == Self::Any || self.is_object()
    }

    /// The narrowest type that covers both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Nothing, known) | (known, Self::Nothing) => known,
            _ if self.is_number() && other.is_number() => Self::NUMBER,
            _ if self.is_object() && other.is_object() => Self::Object,
            (Self::Word, _) | (_, Self::Word) => Self::Word,
            _ => Self::Any,
        }
    }

    /// Whether every value of this type has the type `wider` as well.
    pub fn is_subtype_of(self, wider: Self) -> bool {
        self.join(wider) == wider
    }
}
