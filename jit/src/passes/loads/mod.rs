//! Redundant-load elimination: replaces a load with the value that an earlier load or store left in
//! that place. Where paths merge, their values become a phi.
//!
//! ```text
//! before                                        │ after loads
//! block0():                                     │ block0():
//!     v0 = input 0                              │     v0 = input 0
//!     exit0: [v0]                               │     exit0: [v0]
//!     v1 = guard_layout layout20 v0 else exit0  │     v1 = guard_layout layout20 v0 else exit0
//!     store layout20.0 v1, 7                    │     store layout20.0 v1, 7
//!     store layout20.1 v1, 8                    │     store layout20.1 v1, 8
//!     v2 = load layout20.0 v1                   │     return 7
//!     return v2                                 │
//! ```
//!
//! It is sound because a value is forgotten at anything that may change its location, in any object
//! that is not provably another.
//!
//! Telling places apart by type and field, in order to remove loads, is from Diwan, McKinley and
//! Moss, "Type-Based Alias Analysis" (1998). Here layouts are the types.

mod available;
mod promotion;

use crate::graph::{BlockId, Flow, Graph, NodeId};
use available::{Access, Available, are_distinct};
use cranelift_entity::SecondaryMap;

type AvailableAtEnd = SecondaryMap<BlockId, Available>;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut at_end: AvailableAtEnd = graph.block_table(Available::default());
    let mut promotions = Vec::new();
    for &block in &flow.order {
        let mut available = match flow.loop_headed_by(block) {
            Some(found) => {
                promotion::enter_loop(graph, found, &at_end[found.preheader], &mut promotions)
            }
            None => merge(graph, &flow, block, &at_end),
        };
        graph.retain_nodes(block, |graph, node| survives(graph, node, &mut available));
        at_end[block] = available;
    }
    for promotion in promotions {
        promotion.close(graph, &at_end[promotion.latch]);
    }
    graph.apply_replacements();
}

/// A place's value is available after a merge if it is on every path.
fn merge(graph: &mut Graph, flow: &Flow, block: BlockId, at_end: &AvailableAtEnd) -> Available {
    let predecessors = flow.predecessors(block);
    let mut merged = Available::default();
    let Some(&first) = predecessors.first() else {
        return merged;
    };
    for place in at_end[first].places() {
        let values = predecessors.iter().map(|&from| at_end[from].get(place));
        if let Some(values) = values.collect::<Option<Vec<NodeId>>>() {
            merged.add(place, merge_values(graph, flow, block, &values));
        }
    }
    merged
}

/// The phi is made in case a load wants it. If none does, it is dead code.
fn merge_values(graph: &mut Graph, flow: &Flow, block: BlockId, values: &[NodeId]) -> NodeId {
    let first = values[0];
    if values.iter().all(|&value| value == first) {
        return first;
    }
    let mut ty = graph[first].ty;
    for &value in values {
        ty = ty.join(graph[value].ty);
    }
    graph.add_phi(flow, block, ty, values)
}

fn survives(graph: &mut Graph, node: NodeId, available: &mut Available) -> bool {
    graph.resolve_arguments(node);
    let op = graph[node].op;
    match Access::of(graph, node) {
        Some(Access::Load(place)) => {
            if let Some(known) = available.get(place) {
                graph.replace(node, known);
                return false;
            }
            available.remember(place, node);
        }
        Some(Access::Store(place, value)) => {
            // Storing what is already there does nothing.
            if available.get(place) == Some(value) {
                return false;
            }
            // Offsets are not compared: any element of the same array may be this one.
            available.forget_if(|other| {
                op.clobbers(other.load) && !are_distinct(graph, other.object, place.object)
            });
            available.remember(place, value);
        }
        // Even a constant slot is forgotten: reloading after a call is as cheap as restoring a
        // spilled value, and needs no root.
        None if op.is_call() => available.forget_if(|_| true),
        None if op.has_effect() => available.forget_if(|place| op.clobbers(place.load)),
        None => {}
    }
    true
}
