//! Primitive arrays, packed arrays and sequences in line.

use super::Builder;
use super::elements::Element;
use crate::graph::{Elements, IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::list::{ELEMENTS, LENGTH};
use gracejit_runtime::compiler::{ElementKind, Intrinsic, LayoutId, Seen, Value};

const ARRAY: LayoutId = LayoutId::ARRAY;

/// A longer array is left to the primitive, whose loop is less code.
const LONGEST_INLINE_ARRAY: usize = 16;

impl Builder<'_> {
    pub(super) fn collection_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        use Intrinsic::*;
        Some(match intrinsic {
            NewArray => self.new_array(operands)?,
            Size(layout) => {
                let object = self.guard_layout(operands[0], layout);
                // A string's length is in the same slot as an array's.
                self.load(object, layout, LENGTH, Type::Int)
            }
            ArrayAt => {
                let at = self.element_of(ARRAY, 0, operands);
                let element = self.load_element(Elements::VALUES, at);
                self.emit(Op::GuardInitialised, &[element]);
                element
            }
            ArrayIsSet => {
                let at = self.element_of(ARRAY, 0, operands);
                let element = self.load_element(Elements::VALUES, at);
                let is_unset = self.is(element, Value::UNINITIALISED);
                let is_set = self.emit(Op::Not, &[is_unset]);
                self.boolean(is_set)
            }
            ArrayAtPut => {
                let at = self.element_of(ARRAY, 0, operands);
                self.store_element(ElementKind::Values, at, operands[2]);
                self.constant(Value::DONE)
            }
            SequenceAt => {
                let at = self.element_of(LayoutId::SEQUENCE, 1, operands);
                self.constant_element(at)
                    .unwrap_or_else(|| self.load_element(Elements::OfSequence, at))
            }
            PackedSize => {
                let kind = self.packed_kind(operands[0])?;
                self.load(operands[0], kind.layout(), LENGTH, Type::Int)
            }
            PackedAt => {
                let kind = self.packed_kind(operands[0])?;
                let at = self.element_of(kind.layout(), 1, operands);
                self.load_element(Elements::Of(kind), at)
            }
            PackedAtPut => {
                let kind = self.packed_kind(operands[0])?;
                let at = self.element_of(kind.layout(), 1, operands);
                let element = self.unbox_as(kind, operands[2]);
                self.store_element(kind, at, element);
                operands[0]
            }
            _ => return None,
        })
    }

    /// These primitives are used only on `self`, whose layout is always known.
    fn packed_kind(&self, array: NodeId) -> Option<ElementKind> {
        ElementKind::of_layout(self.layout_of(array)?).filter(|&kind| kind != ElementKind::Values)
    }

    /// The operands are an array of this layout and an index, which counts from `first`.
    fn element_of(&mut self, layout: LayoutId, first: i64, operands: &[NodeId]) -> Element {
        let array = self.guard_layout(operands[0], layout);
        let length = self.load(array, layout, LENGTH, Type::Int);
        let offset = self.offset(operands[1], first, length);
        Element { array, offset }
    }

    /// The offset from 0 of the site's second operand, among `count` positions numbered from
    /// `first`.
    pub(super) fn offset(&mut self, index: NodeId, first: i64, count: NodeId) -> NodeId {
        let index = self.whole(index, self.has_seen(Seen::FLOAT_RIGHT));
        let offset = self.with_constant(IntOp::Subtract, index, first);
        self.emit(Op::GuardIndex, &[offset, count])
    }

    fn constant_element(&mut self, at: Element) -> Option<NodeId> {
        let sequence = self.graph.as_value(at.array)?;
        let offset = self.graph.as_word(at.offset)?;
        let element = self.runtime.sequence_element(sequence, offset as usize)?;
        Some(self.constant(element))
    }

    /// An array whose length is a small constant.
    fn new_array(&mut self, operands: &[NodeId]) -> Option<NodeId> {
        let length = usize::try_from(self.graph.as_word(operands[0])?).ok()?;
        if length > LONGEST_INLINE_ARRAY {
            return None;
        }
        let fill = match operands.get(1) {
            Some(&fill) => fill,
            None => self.constant(Value::UNINITIALISED),
        };
        let mut slots = vec![fill; ELEMENTS + length];
        slots[LENGTH] = operands[0];
        Some(self.emit(Op::Allocate(ARRAY), &slots))
    }
}
