//! Guesses, before a loop, that no iteration is watching a list that the loop changes.
//!
//! Each change of a list resets its stamp to zero, so that an iterator can notice. If the stamp is
//! zero already, those stores do nothing. Dropping them also frees the list's register, since all
//! else that the loop needs is in the storage.
//!
//! ```text
//! before                                        │ after stamps
//! block0():                                     │ block0():
//!     v0 = input 0                              │     v0 = input 0
//!     exit0: [v0]                               │     exit0: [v0]
//!     v1 = guard_layout layout12 v0 else exit0  │     v1 = guard_layout layout12 v0 else exit0
//!     jump block1()                             │     v23 = load layout12.3 v1
//! block1():                                     │     v24 = same v23, 0
//!     store layout12.3 v1, 0                    │     guard_true v24 else exit0
//!     jump block1()                             │     jump block1()
//!                                               │ block1():
//!                                               │     jump block1()
//! ```
//!
//! It is sound because only the start of an iteration gives a list a stamp, and the loop starts
//! none. A site that has changed a watched list is not guessed about.
//!
//! Such a store is *silent*: see Lepak and Lipasti, "On the Value Locality of Store Instructions"
//! (2000).

use super::invariants::Invariants;
use crate::graph::{Graph, Loop, NodeId, Op, Type};
use gracejit_runtime::compiler::list::STAMP;
use gracejit_runtime::compiler::{LayoutId, Seen};
use indexmap::IndexMap;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    // Outer loops go first, so that a guard runs as seldom as it can.
    for found in flow.loops.iter().rev() {
        if graph
            .nodes_in(&found.blocks)
            .any(|node| graph[node].op.may_watch_list())
        {
            continue;
        }
        for resets in resets_by_list(graph, found).values() {
            let is_unwatched =
                |&reset: &NodeId| graph.may_rule_out(graph[reset].origin, Seen::WATCHED_LIST);
            if resets.iter().all(is_unwatched) {
                guess_unwatched(graph, found, resets);
            }
        }
    }
}

pub fn is_reset(graph: &Graph, node: NodeId) -> bool {
    matches!(graph[node].op, Op::Store(at) if at.layout == LayoutId::LIST && at.slot as usize == STAMP)
}

/// The stores to the stamp of each list that is known before the loop.
fn resets_by_list(graph: &Graph, found: &Loop) -> IndexMap<NodeId, Vec<NodeId>> {
    let invariants = Invariants::of(graph, found);
    let mut resets = IndexMap::<NodeId, Vec<NodeId>>::new();
    for node in graph.nodes_in(&found.blocks) {
        if is_reset(graph, node) && invariants.contains(graph[node].arguments[0]) {
            let list = graph.root(graph[node].arguments[0]);
            resets.entry(list).or_default().push(node);
        }
    }
    resets
}

fn guess_unwatched(graph: &mut Graph, found: &Loop, resets: &[NodeId]) {
    let reset = graph[resets[0]].clone();
    let (Op::Store(location), &[list, zero]) = (reset.op, &reset.arguments[..]) else {
        unreachable!("a reset is a store")
    };
    let stamp = graph.append_node(found.preheader, Op::Load(location), &[list], reset.origin);
    graph[stamp].ty = Type::Int;
    let is_zero = graph.append_node(found.preheader, Op::Same, &[stamp, zero], reset.origin);
    let guard = graph.append_node(found.preheader, Op::Guard(true), &[is_zero], reset.origin);
    let entry_exit = graph[found.header].entry_exit;
    graph[guard].mark_hoisted(entry_exit);

    for &block in &found.blocks {
        graph[block].nodes.retain(|node| !resets.contains(node));
    }
}
