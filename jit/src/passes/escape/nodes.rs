//! Goes through one block, doing at compile time whatever its nodes do to virtual objects.

use super::state::{Attempt, Object};
use crate::graph::{BlockId, Elements, NodeId, Op, Type};
use gracejit_runtime::compiler::list::ELEMENTS;
use gracejit_runtime::compiler::{ElementKind, LayoutId};
use std::rc::Rc;

/// What a node comes to.
enum Outcome {
    /// It must still run, so any object that it is given escapes.
    Stays,
    /// Its work is done, and nothing needs a result in its place.
    Removed,
    Replaced(NodeId),
}

impl Attempt<'_> {
    pub fn rewrite_block(&mut self, block: BlockId) {
        // The block is filled anew, so that an object is materialised just before it escapes.
        for node in std::mem::take(&mut self.graph[block].nodes) {
            self.graph.resolve_arguments(node);
            match self.virtualise(block, node) {
                Outcome::Stays => self.keep(block, node),
                Outcome::Removed => {}
                Outcome::Replaced(value) => self.graph.replace(node, value),
            }
        }
        for index in 0..self.graph[block].end.arguments().len() {
            let argument = self.graph[block].end.arguments()[index];
            self.graph[block].end.arguments_mut()[index] = self.materialise(block, argument);
        }
    }

    fn keep(&mut self, block: BlockId, node: NodeId) {
        for index in 0..self.graph[node].arguments.len() {
            let argument = self.graph[node].arguments[index];
            self.graph[node].arguments[index] = self.materialise(block, argument);
        }
        self.graph[block].nodes.push(node);
    }

    fn virtualise(&mut self, block: BlockId, node: NodeId) -> Outcome {
        let arguments = self.graph[node].arguments.clone();
        match (self.graph[node].op, &arguments[..]) {
            (Op::Checkpoint, _) => {
                let exit = self.graph[node].exit.expect("a checkpoint has an exit");
                self.rewrite_exit(block, exit);
                Outcome::Stays
            }
            (Op::Allocate(_), _) => {
                self.states[block].insert(node, Object::Virtual(Rc::new(arguments)));
                Outcome::Removed
            }
            // Nothing else can be an object that has not escaped.
            (Op::Same, &[left, right])
                if self.is_virtual(block, left) || self.is_virtual(block, right) =>
            {
                Outcome::Replaced(self.graph.bit(left == right))
            }
            (_, &[object, ..]) if self.is_virtual(block, object) => {
                self.virtualise_use(block, node, object)
            }
            _ => Outcome::Stays,
        }
    }

    /// For a node whose first argument is the virtual `object`.
    fn virtualise_use(&mut self, block: BlockId, node: NodeId, object: NodeId) -> Outcome {
        let layout = self.layout_of(object);
        match self.graph[node].op {
            Op::GuardInitialised => Outcome::Removed,
            Op::GuardLayout(_) | Op::Refine if self.graph[node].ty.layout() == Some(layout) => {
                Outcome::Replaced(object)
            }
            Op::GuardObject => Outcome::Replaced(object),
            Op::Trust(ty) if Type::Layout(layout).is_subtype_of(ty) => Outcome::Replaced(object),
            Op::GuardElements(elements) if has_elements(layout, elements) => {
                Outcome::Replaced(object)
            }
            Op::HasLayout(wanted) => Outcome::Replaced(self.graph.bit(wanted == layout)),
            // An access for another layout is on a path that never runs.
            Op::Load(location) | Op::Store(location) if location.layout == layout => {
                self.access(block, node, object, location.slot as usize)
            }
            // Only boxed elements have a slot each.
            Op::LoadElement(Elements::OfSequence | Elements::VALUES)
            | Op::StoreElement(ElementKind::Values) => {
                let offset = self.graph[node].arguments[1];
                match self.element_slot(block, object, offset) {
                    Some(slot) => self.access(block, node, object, slot),
                    None => Outcome::Stays,
                }
            }
            _ => Outcome::Stays,
        }
    }

    /// Does a load or a store on one slot of a virtual object.
    fn access(&mut self, block: BlockId, node: NodeId, object: NodeId, slot: usize) -> Outcome {
        let Some(Object::Virtual(slots)) = self.states[block].get_mut(&object) else {
            unreachable!("the object is virtual")
        };
        match (self.graph[node].op, &self.graph[node].arguments[..]) {
            (Op::Store(_) | Op::StoreElement(_), &[.., value]) => {
                Rc::make_mut(slots)[slot] = value;
                Outcome::Removed
            }
            _ => Outcome::Replaced(slots[slot]),
        }
    }

    /// The slot that holds an element, if its offset is a constant and within the array.
    fn element_slot(&self, block: BlockId, array: NodeId, offset: NodeId) -> Option<usize> {
        let offset = usize::try_from(self.graph.as_word(offset)?).ok()?;
        let slot = ELEMENTS + offset;
        (slot < self.slots(block, array)?.len()).then_some(slot)
    }
}

fn has_elements(layout: LayoutId, elements: Elements) -> bool {
    ElementKind::of_layout(layout).is_some_and(|kind| elements.may_be(kind))
}
