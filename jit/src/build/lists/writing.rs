//! Puts elements in lists, which may have to be widened for them.
//!
//! | the site has | its code |
//! |---|---|
//! | met one kind of list | guards that the list is of that kind, and that the value fits |
//! | widened one list after another | first widens every list, which a loop need do only once |
//! | met several kinds | tests for each in turn |

use super::{LIST, storage_location};
use crate::build::Builder;
use crate::build::elements::Element;
use crate::graph::{Elements, NodeId, Op, Type};
use gracejit_runtime::compiler::list::{ELEMENTS, FIRST_CAPACITY, LENGTH, SIZE};
use gracejit_runtime::compiler::{Comparison, ElementKind, LayoutId, Primitive, Seen, Value, WORD};

impl Builder<'_> {
    /// The one kind that the site is compiled for, unless it needs several. If that means widening
    /// the list, this does so.
    fn settle_kind(&mut self, list: NodeId) -> Option<ElementKind> {
        let kinds = self.kinds_seen();
        // One of the library's methods would widen the lists of all its callers for the sake of
        // one.
        if self.has_seen(Seen::WIDENED_AGAIN) && !self.here().code.is_shared_by_all() {
            let widest = kinds.into_iter().reduce(ElementKind::join)?;
            self.emit(Op::Widen(widest), &[list]);
            return Some(widest);
        }
        match kinds[..] {
            [only] if !self.has_seen(Seen::WIDENED_AGAIN) => Some(only),
            _ => None,
        }
    }

    /// `offset` has been checked. It gives `None` if the site has never stored anything.
    pub(super) fn put(
        &mut self,
        list: NodeId,
        offset: NodeId,
        operands: &[NodeId],
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let value = operands[2];
        if let Some(kind) = self.settle_kind(list) {
            let at = self.list_element(list, Elements::Of(kind), offset);
            self.put_as(kind, at, value);
        } else if self.has_seen(Seen::WIDENED_AGAIN) {
            let at = self.list_element(list, Elements::Any, offset);
            let otherwise = |this: &mut Self| _ = this.call_primitive(primitive, operands);
            self.put_where_it_fits(&ElementKind::OF_LISTS, at, value, &|_| {}, &otherwise);
        } else {
            let at = self.list_element(list, Elements::Any, offset);
            // Each branch has guards that hold only there.
            self.pin_guards();
            self.put_in_one_of(&self.kinds_seen(), at, value)?;
        }
        self.note_change(list);
        Some(list)
    }

    fn put_as(&mut self, kind: ElementKind, at: Element, value: NodeId) {
        let element = self.unbox_as(kind, value);
        self.store_element(kind, at, element);
    }

    /// It leaves unless the storage is of one of these kinds, and the value fits that.
    fn put_in_one_of(
        &mut self,
        kinds: &[ElementKind],
        at: Element,
        value: NodeId,
    ) -> Option<NodeId> {
        let (&kind, others) = kinds.split_first()?;
        let put = |this: &mut Self| {
            this.put_as(kind, at, value);
            Some(at.offset)
        };
        if others.is_empty() {
            self.guard_layout(at.array, kind.layout());
            return put(self);
        }
        let has_kind = self.emit(Op::HasLayout(kind.layout()), &[at.array]);
        self.choose(has_kind, put, |this| this.put_in_one_of(others, at, value))
    }

    /// It never leaves. It builds `then` after a store, and `otherwise` if there could be none.
    fn put_where_it_fits(
        &mut self,
        kinds: &[ElementKind],
        at: Element,
        value: NodeId,
        then: &dyn Fn(&mut Self),
        otherwise: &dyn Fn(&mut Self),
    ) {
        let Some((&kind, others)) = kinds.split_first() else {
            self.mark_cold();
            return otherwise(self);
        };
        let has_kind = self.emit(Op::HasLayout(kind.layout()), &[at.array]);
        let fits = self.fits(kind, value);
        let can_store = self.emit(Op::And, &[has_kind, fits]);
        let store = |this: &mut Self| {
            let value = this.refine_to(value, fitting_type(kind, this.graph[value].ty));
            this.put_as(kind, at, value);
            then(this);
            Some(at.offset)
        };
        self.choose(can_store, store, |this| {
            this.put_where_it_fits(others, at, value, then, otherwise);
            Some(at.offset)
        });
    }

    pub(super) fn add_last(
        &mut self,
        list: NodeId,
        size: NodeId,
        value: NodeId,
        primitive: &'static Primitive,
    ) -> NodeId {
        let kind = self.settle_kind(list);
        let end = self.list_element(list, kind.map_or(Elements::Any, Elements::Of), size);
        // An empty list takes the site's kind, or else the one that the value is known to need.
        let first_kind = kind.or(narrowest_for(self.graph[value].ty));
        let first_element = first_kind.map(|kind| self.unbox_as(kind, value));

        // Every kind of storage has its length where an array does.
        let capacity = self.load(end.array, LayoutId::ARRAY, LENGTH, Type::Int);
        let has_room = self.emit(Op::CompareInts(Comparison::Less), &[end.offset, capacity]);
        self.mark_likely(has_room);

        let lengthen = |this: &mut Self| {
            this.adjust(list, SIZE, 1);
            this.note_change(list);
        };
        let call = |this: &mut Self| {
            this.mark_cold();
            this.call_primitive(primitive, &[list, value]);
        };
        let append = |this: &mut Self| {
            if let Some((kind, element)) = kind.zip(first_element) {
                this.store_element(kind, end, element);
                lengthen(this);
            } else {
                this.put_where_it_fits(&ElementKind::OF_LISTS, end, value, &lengthen, &call);
            }
            Some(list)
        };
        let enlarge = |this: &mut Self| {
            call(this);
            Some(list)
        };
        // Most lists are short, so giving an empty one its first storage is not rare.
        let grow = |this: &mut Self| {
            let Some((kind, element)) = first_kind.zip(first_element) else {
                return enlarge(this);
            };
            let has_none = this.is(capacity, Value::int(0));
            this.choose(
                has_none,
                |this| Some(this.add_first_element(list, kind, element)),
                enlarge,
            )
        };
        self.choose(has_room, append, grow)
            .expect("both sides answer")
    }

    fn add_first_element(&mut self, list: NodeId, kind: ElementKind, element: NodeId) -> NodeId {
        let zero = self.graph.word(0);
        let one = self.graph.word(1);
        let words = (FIRST_CAPACITY * kind.element_bytes()).div_ceil(WORD);
        let mut slots = vec![zero; ELEMENTS + words];
        slots[LENGTH] = self.graph.word(FIRST_CAPACITY as i64);
        let array = self.emit(Op::Allocate(kind.layout()), &slots);
        self.store_element(
            kind,
            Element {
                array,
                offset: zero,
            },
            element,
        );

        self.emit(
            Op::Store(storage_location(Elements::Of(kind))),
            &[list, array],
        );
        self.store(list, LIST, SIZE, one);
        self.note_change(list);
        list
    }
}

/// What is known of a value of type `ty`, once it has been found to fit a list of this kind.
fn fitting_type(kind: ElementKind, ty: Type) -> Type {
    match kind {
        ElementKind::Ints => Type::Int,
        ElementKind::Doubles if !ty.is_number() => Type::NUMBER,
        ElementKind::Booleans => Type::BOOLEAN,
        _ => ty,
    }
}

/// The kind that a list takes for any value of this type. That of a double depends on its value.
fn narrowest_for(ty: Type) -> Option<ElementKind> {
    match ty {
        Type::Int => Some(ElementKind::Ints),
        Type::BOOLEAN => Some(ElementKind::Booleans),
        _ => ty.is_object().then_some(ElementKind::Values),
    }
}
