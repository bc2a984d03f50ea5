//! Reads and writes the fields of constructed objects, relying on what each has held.
//!
//! The runtime keeps a *fact* for each field. A store checks its value against that, and leaves if
//! it is of a new kind; the interpreter then widens the fact, which invalidates this code. In
//! return a load checks nothing: not the tag, not the layout, and not that the field is
//! initialised.
//!
//! Invariant: each store either checks the fact or gives it up.

use super::{Builder, Speculation};
use crate::graph::{Location, NodeId, Op, Type};
use gracejit_ir::{FieldId, FieldKind};
use gracejit_runtime::compiler::{Held, LayoutId, Value};

/// A field of the receiver, as an instruction names it.
struct OwnField {
    layout: LayoutId,
    slot: usize,
    /// It has the result of a `once` method. That is read before it is written, so the optimiser
    /// must not take it for a constant.
    is_memo: bool,
}

impl Builder<'_> {
    fn own_field(&self, field: FieldId) -> OwnField {
        let code = self.here().code;
        OwnField {
            layout: code.receiver(),
            slot: self.runtime.field_slot(&code, field),
            is_memo: self.runtime.field_kind(&code, field) == FieldKind::Memo,
        }
    }

    pub(super) fn load_own_field(&mut self, object: NodeId, field: FieldId) -> NodeId {
        let OwnField {
            layout,
            slot,
            is_memo,
        } = self.own_field(field);
        if !is_memo {
            return self.load_field(object, layout, slot);
        }
        // Once it has a value, that does not change.
        let memo = Location::new(layout, slot as u32);
        self.settled_value(object, memo)
            .unwrap_or_else(|| self.emit(Op::Load(memo), &[object]))
    }

    pub(super) fn store_own_field(&mut self, object: NodeId, field: FieldId, value: NodeId) {
        let OwnField {
            layout,
            slot,
            is_memo,
        } = self.own_field(field);
        if !is_memo {
            return self.store_field(object, layout, slot, value);
        }
        self.runtime.give_up_fact(layout, slot);
        self.emit(
            Op::Store(Location::new(layout, slot as u32)),
            &[object, value],
        );
    }

    /// The result may be the marker of an uninitialised field.
    pub(super) fn load_field(&mut self, object: NodeId, layout: LayoutId, slot: usize) -> NodeId {
        let value = self.load(object, layout, slot, Type::Any);
        if self.graph[value].ty != Type::Any || !self.is_set(object, layout, slot) {
            return value;
        }
        self.set_fields.insert(value);
        let ty = self.type_held(layout, slot);
        self.trust(value, ty)
    }

    /// Reads a slot that each of these layouts has. It leaves unless the object has one of them,
    /// and the field is initialised.
    pub(super) fn load_shared_field(
        &mut self,
        object: NodeId,
        layouts: &[LayoutId],
        slot: usize,
    ) -> NodeId {
        let mut is_among = self.graph.bit(false);
        for &layout in layouts {
            let has_layout = self.emit(Op::HasLayout(layout), &[object]);
            is_among = self.emit(Op::Or, &[is_among, has_layout]);
        }
        let object = self.emit(Op::GuardAmong, &[object, is_among]);
        let location = Location {
            is_shared: true,
            is_constant: layouts
                .iter()
                .all(|&layout| self.location(layout, slot).is_constant),
            ..Location::new(layouts[0], slot as u32)
        };
        let value = self.emit(Op::Load(location), &[object]);
        if !layouts
            .iter()
            .all(|&layout| self.runtime.is_always_set(layout, slot))
        {
            self.emit(Op::GuardInitialised, &[value]);
            return value;
        }
        let types = layouts.iter().map(|&layout| self.type_held(layout, slot));
        let ty = types.fold(Type::Nothing, Type::join);
        self.trust(value, ty)
    }

    /// From now on the code relies on the answer.
    fn type_held(&mut self, layout: LayoutId, slot: usize) -> Type {
        if !self.uses_facts() {
            return Type::Any;
        }
        match self.runtime.rely_on_fact(layout, slot, &self.validity) {
            Held::Int => Type::Int,
            Held::Double => Type::Double,
            Held::Layout(layout) => Type::Layout(layout),
            Held::Object => Type::Object,
            Held::Nothing | Held::Anything => Type::Any,
        }
    }

    fn trust(&mut self, value: NodeId, ty: Type) -> NodeId {
        match ty {
            Type::Any => value,
            _ => self.emit(Op::Trust(ty), &[value]),
        }
    }

    pub(super) fn store_field(
        &mut self,
        object: NodeId,
        layout: LayoutId,
        slot: usize,
        value: NodeId,
    ) {
        // No load could gain by the fact of a field that may be uninitialised.
        let is_of_use = self.runtime.is_always_set(layout, slot) || self.runtime.is_module(layout);
        let held = match is_of_use && self.uses_facts() {
            true => self.runtime.rely_on_fact(layout, slot, &self.validity),
            false => Held::Anything,
        };
        let admitted = match held {
            Held::Int => self.int_to_store(value),
            Held::Double => {
                let float = self.emit(Op::ToFloat, &[value]);
                self.emit(Op::BoxFloat, &[float])
            }
            Held::Layout(layout) => self.guard_layout(value, layout),
            Held::Object => self.emit(Op::GuardObject, &[value]),
            Held::Nothing | Held::Anything => {
                self.runtime.give_up_fact(layout, slot);
                value
            }
        };
        self.store(object, layout, slot, admitted);
    }

    pub(super) fn guard_initialised(&mut self, value: NodeId) {
        if !self.set_fields.contains(&value) {
            self.emit(Op::GuardInitialised, &[value]);
        }
    }

    /// Code that has been discarded many times must not depend on anything more.
    fn uses_facts(&self) -> bool {
        self.speculation == Speculation::Full
    }

    /// A module runs inside its own initialiser, so its variables are never always set. But it is
    /// a constant, and so can be looked at.
    fn is_set(&self, object: NodeId, layout: LayoutId, slot: usize) -> bool {
        let known = self
            .graph
            .as_value(object)
            .filter(|known| known.layout() == layout);
        let held_now = known.and_then(|known| self.runtime.field(known, slot));
        let is_set_now = held_now.is_some_and(|held| held != Value::UNINITIALISED);
        self.runtime.is_always_set(layout, slot) || (is_set_now && self.runtime.is_module(layout))
    }
}
