//! The number by which an object's header names its layout, and the layouts that are built in.

use cranelift_entity::entity_impl;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayoutId(pub u32);
entity_impl!(LayoutId, "layout");

impl LayoutId {
    /// An object of these eight says in its first slot how large it is.
    pub const ARRAY: Self = Self(0);
    pub const DOUBLES: Self = Self(1);
    pub const INTS: Self = Self(2);
    pub const BYTES: Self = Self(3);
    pub const BOOLEANS: Self = Self(4);
    pub const SEQUENCE: Self = Self(5);
    pub const NARROW_BUFFER: Self = Self(6);
    pub const WIDE_BUFFER: Self = Self(7);
    pub const LAST_VARIABLE_SIZE: Self = Self::WIDE_BUFFER;
    /// No object has these three; they stand for values that are not addresses.
    pub const NUMBER: Self = Self(8);
    pub const BOOLEAN: Self = Self(9);
    pub const DONE: Self = Self(10);
    pub const STRING: Self = Self(11);
    pub const LIST: Self = Self(12);
    /// From here on the layouts are *records*: any value may stand in any of their slots.
    pub const TYPE: Self = Self(13);
    pub const CELL: Self = Self(14);
    pub const UNWINDING: Self = Self(15);
    pub const RESOURCE: Self = Self(16);
    pub const ROPE: Self = Self(17);

    pub fn is_immediate(self) -> bool {
        matches!(self, Self::NUMBER | Self::BOOLEAN | Self::DONE)
    }

    pub fn is_built_in(self) -> bool {
        self <= Self::ROPE
    }

    pub(super) fn is_record(self) -> bool {
        self >= Self::TYPE
    }
}
