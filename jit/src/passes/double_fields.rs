//! Makes one operation of a load and its unboxing, and one of a boxing and its store.
//!
//! A double in a field then goes straight between memory and a floating-point register.
//!
//! ```text
//! before                       │ after double fields, dead code
//! block0():                    │ block0():
//!     v0 = input 0             │     v0 = input 0
//!     v1 = load layout20.0 v0  │     v22 = load_double layout20.0 v0
//!     v2 = unbox_float v1      │     v3 = float_add v22, 0.5f
//!     v3 = float_add v2, 0.5f  │     store_double layout20.0 v0, v3
//!     v4 = box_float v3        │     return v0
//!     store layout20.0 v0, v4  │
//!     return v0                │
//! ```
//!
//! It is sound because the new load stands where the old one did. That may be above the check which
//! shows that the field holds a double, but then nothing uses the result. The other passes know
//! only the separate operations, so this one comes after them.
//!
//! It is a *peephole* optimisation, from McKeeman, "Peephole Optimization" (1965).

use crate::graph::{Graph, NodeId, Op};
use rustc_hash::FxHashMap;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut unboxings = Vec::new();
    let mut new_loads = FxHashMap::default();
    for node in graph.nodes_in(&flow.order).collect::<Vec<_>>() {
        match (graph[node].op, &graph[node].arguments[..]) {
            (Op::UnboxFloat, &[value]) => unboxings.push(Unboxing {
                node,
                load: graph.root(value),
            }),
            (Op::Store(location), &[_, value]) if graph[value].op == Op::BoxFloat => {
                graph[node].op = Op::StoreDouble(location);
                graph[node].arguments[1] = graph[value].arguments[0];
            }
            _ => {}
        }
    }
    for Unboxing { node, load } in unboxings {
        if let Op::Load(location) = graph[load].op {
            let old = graph[load].clone();
            let new_load = || graph.add_node(Op::LoadDouble(location), &old.arguments, old.origin);
            let new = *new_loads.entry(load).or_insert_with(new_load);
            graph.replace(node, new);
        }
    }
    // The old load stays for whatever needs the boxed value, or else is dead.
    for &block in &flow.order {
        for node in std::mem::take(&mut graph[block].nodes) {
            graph[block].nodes.push(node);
            graph[block].nodes.extend(new_loads.get(&node));
        }
    }
    graph.apply_replacements();
}

struct Unboxing {
    node: NodeId,
    /// What it unboxes, which may be a load.
    load: NodeId,
}
