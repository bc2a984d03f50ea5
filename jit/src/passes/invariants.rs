//! Tells what a loop computes from what it is given.

use crate::graph::{Graph, Loop, NodeId, Type};
use cranelift_entity::EntitySet;

pub struct Invariants {
    /// The nodes and phis of the loop.
    inside: EntitySet<NodeId>,
}

impl Invariants {
    pub fn of(graph: &Graph, found: &Loop) -> Self {
        let mut inside = graph.node_set();
        for &block in &found.blocks {
            inside.extend(graph[block].parameters.iter().copied());
            inside.extend(graph[block].nodes.iter().copied());
        }
        Self { inside }
    }

    /// Whether the node is computed before the loop, or is a constant.
    pub fn contains(&self, node: NodeId) -> bool {
        !self.inside.contains(node)
    }

    /// A name for `node` that is known, before the loop, to be a small integer.
    pub fn integer(&self, graph: &Graph, mut node: NodeId) -> Option<NodeId> {
        while self.inside.contains(node) && graph[node].op.narrows() {
            node = graph[node].arguments[0];
        }
        (!self.inside.contains(node) && graph[node].ty == Type::Int).then_some(node)
    }
}
