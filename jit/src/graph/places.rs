//! What a load or a store touches: a slot of an object, or an element of an array.

use super::types::Type;
use gracejit_runtime::compiler::{ElementKind, LayoutId};

/// One slot of the objects of one layout.
///
/// Layouts are exact and never change, so accesses to different slots or layouts never alias.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub layout: LayoutId,
    pub slot: u32,
    /// It never changes once it is initialised.
    pub is_constant: bool,
    /// The object may also have some other constructed layout, which has the same field here.
    pub is_shared: bool,
    /// In a cell: the variable that it is for. All cells have one layout, and without this a loop
    /// that assigns one captured variable would have to read the others again.
    pub variable: Option<u32>,
    /// For a list's storage: the kind that a guard demands of it before any use. Widening a list
    /// leaves storage alone that is wide enough.
    pub demanded: Option<ElementKind>,
}

impl Location {
    /// A slot that may change.
    pub fn new(layout: LayoutId, slot: u32) -> Self {
        Self {
            layout,
            slot,
            is_constant: false,
            is_shared: false,
            variable: None,
            demanded: None,
        }
    }

    /// Whether the two may be the same word of one object.
    pub fn overlaps(self, other: Self) -> bool {
        let may_be_one_object = self.covers(other.layout) || other.covers(self.layout);
        may_be_one_object && self.slot == other.slot && self.variable == other.variable
    }

    fn covers(self, layout: LayoutId) -> bool {
        layout == self.layout || (self.is_shared && !layout.is_built_in())
    }
}

/// What is known of an array whose element is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Elements {
    /// It is a sequence, which never changes.
    OfSequence,
    Of(ElementKind),
    /// It holds small integers or doubles. Either is read as a double.
    Numbers,
    /// It is the storage of some list. The element is boxed, whichever kind it is of.
    Any,
}

impl Elements {
    pub const VALUES: Self = Self::Of(ElementKind::Values);

    pub fn may_be(self, kind: ElementKind) -> bool {
        match self {
            Self::OfSequence => false,
            Self::Of(own) => own == kind,
            Self::Numbers => matches!(kind, ElementKind::Ints | ElementKind::Doubles),
            Self::Any => true,
        }
    }

    /// The type of an element as it is read, or must be written.
    pub fn ty(self) -> Type {
        match self {
            Self::Of(ElementKind::Ints | ElementKind::Bytes) => Type::Int,
            Self::Of(ElementKind::Doubles) | Self::Numbers => Type::Float,
            Self::Of(ElementKind::Booleans) => Type::Bit,
            Self::OfSequence | Self::VALUES | Self::Any => Type::Any,
        }
    }
}
