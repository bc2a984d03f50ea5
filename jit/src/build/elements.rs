//! Reads and writes the elements of arrays, boxing and unboxing them by their kind.
//!
//! The boxing is only nominal: whatever uses an element unboxes it again, and folding cancels the
//! pair.

use super::Builder;
use crate::graph::{Elements, NodeId, Op, Type};
use gracejit_runtime::compiler::{ElementKind, LayoutId, Seen};

/// Where an element is.
#[derive(Clone, Copy)]
pub struct Element {
    pub array: NodeId,
    pub offset: NodeId,
}

impl Builder<'_> {
    pub(super) fn load_element(&mut self, elements: Elements, at: Element) -> NodeId {
        let element = self.emit(Op::LoadElement(elements), &[at.array, at.offset]);
        match elements.ty() {
            Type::Float => self.emit(Op::BoxFloat, &[element]),
            Type::Bit => self.boolean(element),
            _ => element,
        }
    }

    /// `element` must come from `unbox_as`.
    pub(super) fn store_element(&mut self, kind: ElementKind, at: Element, element: NodeId) {
        self.emit(Op::StoreElement(kind), &[at.array, at.offset, element]);
    }

    /// The value as an element of this kind. It leaves unless the value fits.
    pub(super) fn unbox_as(&mut self, kind: ElementKind, value: NodeId) -> NodeId {
        match kind {
            ElementKind::Values => value,
            ElementKind::Doubles => self.emit(Op::ToFloat, &[value]),
            ElementKind::Ints => self.int_to_store(value),
            ElementKind::Booleans => self.truth(value),
            ElementKind::Bytes => {
                let int = self.int_to_store(value);
                let count = self.graph.word(i64::from(u8::MAX) + 1);
                self.emit(Op::GuardIndex, &[int, count])
            }
        }
    }

    /// A value that is stored among small integers. It leaves unless the value is one.
    pub(super) fn int_to_store(&mut self, value: NodeId) -> NodeId {
        let may_be_double = self.has_seen(Seen::WHOLE_DOUBLE) || !self.trusts_site();
        self.whole(value, may_be_double)
    }

    /// A bit that is set only if a list of this kind can hold the value.
    pub(super) fn fits(&mut self, kind: ElementKind, value: NodeId) -> NodeId {
        match kind {
            ElementKind::Values => self.graph.bit(true),
            ElementKind::Doubles => self.emit(Op::HasLayout(LayoutId::NUMBER), &[value]),
            ElementKind::Ints => self.emit(Op::IsInt, &[value]),
            ElementKind::Booleans => self.emit(Op::HasLayout(LayoutId::BOOLEAN), &[value]),
            ElementKind::Bytes => unreachable!("no list holds bytes"),
        }
    }
}
