//! Lists in line. The runtime's module `list` has their slots.
//!
//! A list's storage holds small integers, doubles or Booleans unboxed when it can. Each site has
//! recorded the kinds that it has met, and most have met one. The guard on the kind then takes the
//! place of a check of each element, and a loop needs it only once.

mod writing;

use super::Builder;
use super::elements::Element;
use crate::graph::{Elements, IntOp, Location, NodeId, Op, Type};
use gracejit_runtime::compiler::list::{SIZE, STAMP, START, STORAGE};
use gracejit_runtime::compiler::{
    Comparison, ElementKind, Intrinsic, LayoutId, Primitive, Seen, Value,
};

const LIST: LayoutId = LayoutId::LIST;

impl Builder<'_> {
    pub(super) fn list_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        use Intrinsic::*;
        if intrinsic == NewList {
            return Some(self.new_list());
        }
        let list = self.guard_layout(operands[0], LIST);
        let size = self.load(list, LIST, SIZE, Type::Int);
        Some(match intrinsic {
            ListAt => {
                let offset = self.offset(operands[1], 1, size);
                let elements = self.elements_to_read();
                let at = self.list_element(list, elements, offset);
                self.load_element(elements, at)
            }
            ListAtPut => {
                let offset = self.offset(operands[1], 1, size);
                self.put(list, offset, operands, primitive)?
            }
            ListAddLast => self.add_last(list, size, operands[1], primitive),
            ListRemoveFirst | ListRemoveLast => {
                self.remove_end(list, size, intrinsic == ListRemoveFirst)
            }
            ListWatch => self.watch(list, primitive),
            ListIsUnchanged => {
                let stamp = self.load(list, LIST, STAMP, Type::Int);
                let expected = self.guard_int(operands[1]);
                let bit = self.emit(Op::Same, &[stamp, expected]);
                self.boolean(bit)
            }
            _ => size,
        })
    }

    /// The bit that says whether the list has an element at `index`.
    pub(super) fn is_index_of(&mut self, index: NodeId, list: NodeId) -> NodeId {
        let list = self.guard_layout(list, LIST);
        let zero = self.graph.word(0);
        let index = self.whole(index, self.has_seen(Seen::FLOAT_RIGHT));
        let size = self.load(list, LIST, SIZE, Type::Int);
        let is_positive = self.emit(Op::CompareInts(Comparison::Greater), &[index, zero]);
        let is_within_size = self.emit(Op::CompareInts(Comparison::LessOrEqual), &[index, size]);
        self.emit(Op::And, &[is_positive, is_within_size])
    }

    fn new_list(&mut self) -> NodeId {
        let storage = self.constant(self.runtime.empty_array());
        let zero = self.graph.word(0);
        self.emit(Op::Allocate(LIST), &[storage, zero, zero, zero])
    }

    /// The narrow ones come first.
    fn kinds_seen(&self) -> Vec<ElementKind> {
        let mut kinds = ElementKind::OF_LISTS.to_vec();
        kinds.retain(|&kind| self.has_seen(Seen::list_of(kind)));
        kinds
    }

    fn elements_to_read(&self) -> Elements {
        match self.kinds_seen()[..] {
            [only] => Elements::Of(only),
            // Most likely these are lists that started as zeros. But the library's methods serve
            // lists of integers too, whose elements should not come out as doubles.
            [ElementKind::Ints, ElementKind::Doubles] if !self.here().code.is_shared_by_all() => {
                Elements::Numbers
            }
            _ => Elements::Any,
        }
    }

    /// It leaves unless the list has such elements, or none.
    fn list_element(&mut self, list: NodeId, elements: Elements, offset: NodeId) -> Element {
        let mut storage = self.emit_as(Op::Load(storage_location(elements)), &[list], Type::Object);
        if elements != Elements::Any {
            storage = self.emit(Op::GuardElements(elements), &[storage]);
        }
        let start = self.load(list, LIST, START, Type::Int);
        Element {
            array: storage,
            offset: self.emit(Op::Int(IntOp::Add), &[start, offset]),
        }
    }

    /// The list's stamp, by which an iteration notices changes. The primitive draws one if it has
    /// none.
    fn watch(&mut self, list: NodeId, primitive: &'static Primitive) -> NodeId {
        let stamp = self.load(list, LIST, STAMP, Type::Int);
        let is_missing = self.is(stamp, Value::int(0));
        let draw = |this: &mut Self| {
            Some(this.emit_as(Op::primitive(primitive, false), &[list], Type::Int))
        };
        self.choose(is_missing, draw, |_| Some(stamp))
            .expect("both sides answer")
    }

    fn note_change(&mut self, list: NodeId) {
        let zero = self.graph.word(0);
        self.store(list, LIST, STAMP, zero);
    }

    /// Adds to the list's start or size. Neither can leave the storage, so neither overflows.
    fn adjust(&mut self, list: NodeId, slot: usize, amount: i64) {
        let old = self.load(list, LIST, slot, Type::Int);
        let new = self.with_constant(IntOp::Add, old, amount);
        let new = self.emit(Op::AsInt, &[new]);
        self.store(list, LIST, slot, new);
    }

    fn remove_end(&mut self, list: NodeId, size: NodeId, is_first: bool) -> NodeId {
        let offset = match is_first {
            true => self.graph.word(0),
            false => self.with_constant(IntOp::Subtract, size, 1),
        };
        let offset = self.emit(Op::GuardIndex, &[offset, size]);
        let elements = self.elements_to_read();
        let at = self.list_element(list, elements, offset);
        let removed = self.load_element(elements, at);
        self.release(elements, at);
        if is_first {
            self.adjust(list, START, 1);
        }
        self.adjust(list, SIZE, -1);
        self.note_change(list);
        removed
    }

    /// The storage must not keep an object alive that the list has lost.
    fn release(&mut self, elements: Elements, at: Element) {
        let holds_values = match elements {
            Elements::Any => self.emit(Op::HasLayout(LayoutId::ARRAY), &[at.array]),
            _ => self.graph.bit(elements == Elements::VALUES),
        };
        let zero = self.graph.word(0);
        let clear = |this: &mut Self| {
            this.store_element(ElementKind::Values, at, zero);
            Some(zero)
        };
        self.choose(holds_values, clear, |_| Some(zero));
    }
}

fn storage_location(elements: Elements) -> Location {
    let demanded = match elements {
        Elements::Of(kind) => Some(kind),
        _ => None,
    };
    Location {
        demanded,
        ..Location::new(LIST, STORAGE as u32)
    }
}
