//! Constructing objects, and reading and writing their slots.
//!
//! A `def` is written once, so the builder looks through it where it can: in an object that is a
//! constant, and in one that the graph has itself initialised. That is how it learns which block a
//! field holds.

use super::Builder;
use crate::graph::{BlockId, Location, NodeId, Op, Type};
use cranelift_entity::EntityRef;
use gracejit_ir::ConstructorId;
use gracejit_runtime::compiler::object::CELL_VALUE;
use gracejit_runtime::compiler::{LayoutId, Seen, Value};
use rustc_hash::FxHashMap;

/// Allocation in compiled code is unchecked, so no object has more slots than this.
pub const LARGEST_ALLOCATION: usize = 512;

/// The constant slots, of objects that the graph allocates, that have been given their values.
pub type InitialisedSlots = FxHashMap<SlotOf, Initialisation>;

#[derive(PartialEq, Eq, Hash)]
pub struct SlotOf {
    object: NodeId,
    slot: u32,
}

/// A store to a constant slot. A `return` or an exception may cut an initialiser short, so the slot
/// is known to hold the value only in the blocks that the store dominates.
pub struct Initialisation {
    value: NodeId,
    block: BlockId,
}

fn cell_location(variable: u32) -> Location {
    Location {
        variable: Some(variable),
        ..Location::new(LayoutId::CELL, CELL_VALUE as u32)
    }
}

/// Slots.
impl Builder<'_> {
    pub(super) fn location(&self, layout: LayoutId, slot: usize) -> Location {
        Location {
            is_constant: self.runtime.is_constant_slot(layout, slot),
            ..Location::new(layout, slot as u32)
        }
    }

    /// Reads a slot of an object that is known to have `layout`. The slot is known to hold a `ty`.
    pub(super) fn load(
        &mut self,
        object: NodeId,
        layout: LayoutId,
        slot: usize,
        ty: Type,
    ) -> NodeId {
        let location = self.location(layout, slot);
        let settled = self
            .settled_value(object, location)
            .filter(|_| location.is_constant);
        settled.unwrap_or_else(|| self.emit_as(Op::Load(location), &[object], ty))
    }

    pub(super) fn store(&mut self, object: NodeId, layout: LayoutId, slot: usize, value: NodeId) {
        let location = self.location(layout, slot);
        if location.is_constant && matches!(self.graph[object].op, Op::Allocate(_)) {
            let block = self.block();
            self.initialised.insert(
                SlotOf {
                    object,
                    slot: location.slot,
                },
                Initialisation { value, block },
            );
        }
        self.emit(Op::Store(location), &[object, value]);
    }

    /// What a slot that is written only once holds, if that is known already.
    pub(super) fn settled_value(&mut self, object: NodeId, location: Location) -> Option<NodeId> {
        if let Some(known) = self
            .graph
            .as_value(object)
            .filter(|known| known.layout() == location.layout)
        {
            let value = self.runtime.field(known, location.slot as usize)?;
            return (value != Value::UNINITIALISED).then(|| self.constant(value));
        }
        let store = self.initialised.get(&SlotOf {
            object,
            slot: location.slot,
        })?;
        self.dominators
            .dominates(store.block, self.block())
            .then_some(store.value)
    }

    pub(super) fn load_cell(&mut self, cell: NodeId, variable: u32) -> NodeId {
        self.emit(Op::Load(cell_location(variable)), &[cell])
    }

    pub(super) fn store_cell(&mut self, cell: NodeId, variable: u32, value: NodeId) {
        self.emit(Op::Store(cell_location(variable)), &[cell, value]);
    }
}

/// Construction.
impl Builder<'_> {
    /// `operands` are the blueprints of the parents, and then the captured values.
    pub(super) fn construct(
        &mut self,
        constructor: ConstructorId,
        operands: &[NodeId],
        as_blueprint: bool,
    ) -> Option<NodeId> {
        let Some(parents) = self.expected_parents(constructor, operands) else {
            return self.perform(operands);
        };
        let Some(layout) = self.layout_to_inline(constructor, &parents) else {
            return self.perform(operands);
        };
        let mut operands = operands.to_vec();
        for (operand, parent) in operands.iter_mut().zip(parents) {
            *operand = self.guard_layout(*operand, parent);
        }
        if as_blueprint {
            return Some(self.emit(
                Op::Allocate(self.runtime.blueprint_layout(layout)),
                &operands,
            ));
        }

        // With a checkpoint before the object, its initialiser's stores are not effects.
        self.checkpoint();
        let blank = vec![self.constant(Value::UNINITIALISED); self.runtime.slot_count(layout)];
        let object = self.emit(Op::Allocate(layout), &blank);
        let initialiser = self.runtime.own_initialiser(layout);
        self.call_code(initialiser, &[&[object], &operands[..]].concat(), 1.0)?;
        Some(object)
    }

    /// The layout of each parent's blueprint: the one that it is known to have, or else always has
    /// had.
    fn expected_parents(
        &self,
        constructor: ConstructorId,
        operands: &[NodeId],
    ) -> Option<Vec<LayoutId>> {
        let count = self.here().code.module().constructors[constructor.index()]
            .parents
            .len();
        let is_predictable = self.trusts_site() && !self.has_seen(Seen::MANY_LAYOUTS);
        let seen = if is_predictable {
            self.site().layouts()
        } else {
            Vec::new()
        };
        (0..count)
            .map(|index| self.layout_of(operands[index]).or(seen.get(index).copied()))
            .collect()
    }

    fn layout_to_inline(
        &mut self,
        constructor: ConstructorId,
        parents: &[LayoutId],
    ) -> Option<LayoutId> {
        let code = self.here().code;
        let layout = self
            .runtime
            .constructed_layout(&code, constructor, parents)?;
        // A module's object must not be young.
        let is_module = constructor == code.module().body;
        (!is_module && self.runtime.slot_count(layout) <= LARGEST_ALLOCATION).then_some(layout)
    }

    pub(super) fn initialise_parent(
        &mut self,
        parent: u32,
        object: NodeId,
        blueprint: NodeId,
    ) -> Option<NodeId> {
        let initialiser = self.runtime.parent_initialiser(&self.here().code, parent);
        // The object's layout implies its parents' blueprints', so this needs no guard.
        let layout = self.runtime.blueprint_layout_for(&initialiser);
        let mut inputs = vec![object];
        for slot in 0..initialiser.input_count() - 1 {
            inputs.push(self.emit(
                Op::Load(Location {
                    is_constant: true,
                    ..Location::new(layout, slot)
                }),
                &[blueprint],
            ));
        }
        self.call_code(initialiser, &inputs, 1.0)
    }
}
