//! Allocates a virtual object after all, and with it every virtual object that it leads to.

use super::state::{Attempt, Object};
use crate::graph::{Arguments, BlockId, Location, NodeId, Op};
use gracejit_runtime::compiler::Value;

/// A depth-first search through the slots of virtual objects.
#[derive(Default)]
struct Search {
    /// The objects that are waiting for their slots to be allocated.
    path: Vec<NodeId>,
    back_references: Vec<BackReference>,
}

/// A slot that closes a cycle. Its target cannot be allocated before its holder, so it is filled by
/// a store once both exist.
struct BackReference {
    holder: NodeId,
    slot: usize,
    target: NodeId,
}

impl Attempt<'_> {
    /// The node for `value` at the end of `block`, where it is allocated if it was still virtual.
    /// A value that is no object of this pass's is its own answer.
    pub fn materialise(&mut self, block: BlockId, value: NodeId) -> NodeId {
        let value = self.graph.resolve(value);
        let mut search = Search::default();
        let address = self.allocate(block, value, &mut search);
        for reference in search.back_references {
            self.close_cycle(block, reference);
        }
        address
    }

    fn allocate(&mut self, block: BlockId, value: NodeId, search: &mut Search) -> NodeId {
        let mut slots = match self.states[block].get(&value) {
            None => return value,
            Some(&Object::Materialised(address)) => return address,
            Some(Object::Virtual(slots)) => Arguments::clone(slots),
        };
        search.path.push(value);
        for (slot, content) in slots.iter_mut().enumerate() {
            if search.path.contains(content) {
                search.back_references.push(BackReference {
                    holder: value,
                    slot,
                    target: *content,
                });
                *content = self.graph.value(Value::UNINITIALISED);
            } else {
                *content = self.allocate(block, *content, search);
            }
        }
        search.path.pop();

        let op = self.graph[value].op;
        let origin = self.graph[value].origin;
        let address = self.graph.append_node(block, op, &slots, origin);
        self.states[block].insert(value, Object::Materialised(address));
        address
    }

    fn close_cycle(&mut self, block: BlockId, reference: BackReference) {
        // Every load of this slot follows the store, so it is moot whether the slot is constant.
        let layout = self.layout_of(reference.holder);
        let store = Op::Store(Location::new(layout, reference.slot as u32));
        let origin = self.graph[reference.holder].origin;
        let holder = self.materialise(block, reference.holder);
        let target = self.materialise(block, reference.target);
        self.graph
            .append_node(block, store, &[holder, target], origin);
    }
}
