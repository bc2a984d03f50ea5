//! The forms in which a list or a packed array can hold its elements.
//!
//! A list starts in the narrowest kind that holds its first element, and is *widened* when it is
//! given one that does not fit. It moves only upwards here, so it is copied at most twice:
//!
//! ```text
//!       Values
//!     ┌───┴────┐
//!  Doubles  Booleans
//!     │
//!    Ints
//! ```
//!
//! These are the *storage strategies* of Bolz, Diekmann and Tratt, "Storage Strategies for
//! Collections in Dynamically Typed Languages" (2013).

use super::{LayoutId, Value};

/// Each has the number of its layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ElementKind {
    /// Any values, boxed.
    Values = LayoutId::ARRAY.0 as isize,
    Doubles = LayoutId::DOUBLES.0 as isize,
    /// Small integers.
    Ints = LayoutId::INTS.0 as isize,
    /// Whole numbers from 0 to 255. Only a packed array has these, never a list.
    Bytes = LayoutId::BYTES.0 as isize,
    /// A byte for each, which is 0 or 1.
    Booleans = LayoutId::BOOLEANS.0 as isize,
}

impl ElementKind {
    /// Those that a list can have, the narrow ones first.
    pub const OF_LISTS: [Self; 4] = [Self::Ints, Self::Doubles, Self::Booleans, Self::Values];

    #[inline(always)]
    pub const fn layout(self) -> LayoutId {
        LayoutId(self as u32)
    }

    #[inline(always)]
    pub fn of_layout(layout: LayoutId) -> Option<Self> {
        match layout {
            LayoutId::ARRAY => Some(Self::Values),
            LayoutId::DOUBLES => Some(Self::Doubles),
            LayoutId::INTS => Some(Self::Ints),
            LayoutId::BYTES => Some(Self::Bytes),
            LayoutId::BOOLEANS => Some(Self::Booleans),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn element_bytes(self) -> usize {
        match self {
            Self::Values => size_of::<Value>(),
            Self::Doubles => size_of::<f64>(),
            Self::Ints => size_of::<i32>(),
            Self::Bytes | Self::Booleans => size_of::<u8>(),
        }
    }

    /// The narrowest kind of list that holds the value. It goes by the number, not by the form in
    /// which that is held, so that a stray whole double does not spread to every element.
    #[inline]
    pub fn narrowest_for(value: Value) -> Self {
        match value {
            _ if value.is_object() => Self::Values,
            _ if value.as_exact_int().is_some() => Self::Ints,
            _ if value.as_float().is_some() => Self::Doubles,
            _ if value.as_boolean().is_some() => Self::Booleans,
            _ => Self::Values,
        }
    }

    /// The narrowest kind of list that holds whatever either does.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Ints, Self::Doubles) | (Self::Doubles, Self::Ints) => Self::Doubles,
            _ => Self::Values,
        }
    }
}
