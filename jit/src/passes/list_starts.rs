//! Guesses, before a loop, that each list which it indexes starts where its storage does.
//!
//! A list has room at both ends, so an element is at the list's *start* plus its offset. The start
//! is zero unless the list has been used as a queue. Knowing so spares an addition for each element
//! and a register for each list, which a loop over several is short of.
//!
//! ```text
//! before                                       │ after list starts, simplify, dead code
//! block0():                                    │ block0():
//!     v0 = input 0                             │     v0 = input 0
//!     exit0: [v0]                              │     exit0: [v0]
//!     v1 = guard_layout layout12 v0 else exit0 │     v1 = guard_layout layout12 v0 else exit0
//!     v2 = load layout12.1 v1                  │     v2 = load layout12.1 v1
//!     v3 = guard_int v2 else exit0             │     v3 = guard_int v2 else exit0
//!     jump block1(0)                           │     guard_list_start v3 else exit0
//! block1(v4: int):                             │     jump block1(0)
//!     v5 = int_add v3, v4                      │ block1(v4: int):
//!     v6 = perform v5                          │     v6 = perform v4
//!     v7 = guard_int v6 else exit0             │     v7 = guard_int v6 else exit0
//!     jump block1(v7)                          │     jump block1(v7)
//! ```
//!
//! It is sound because the start was read before the loop, where the new guard checks it. If that
//! fails, the site remembers, and is compiled again without the guess.
//!
//! It is a case of *value speculation*. Calder, Feller and Eustace, "Value Profiling" (1997), show
//! how often a value that could vary does not.

use super::invariants::Invariants;
use crate::graph::{Graph, IntOp, Loop, NodeId, Op};
use gracejit_runtime::compiler::list::START;
use gracejit_runtime::compiler::{LayoutId, Seen};
use indexmap::IndexMap;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    // Outer loops go first, so that a guard runs as seldom as it can.
    for found in flow.loops.iter().rev() {
        for (start, additions) in additions_by_start(graph, found) {
            if additions
                .iter()
                .all(|&addition| graph.may_rule_out(graph[addition].origin, Seen::SHIFTED_LIST))
            {
                guess_zero(graph, found, start, &additions);
            }
        }
    }
}

/// The additions in the loop, for each start that was read before it.
fn additions_by_start(graph: &Graph, found: &Loop) -> IndexMap<NodeId, Vec<NodeId>> {
    let invariants = Invariants::of(graph, found);
    let mut additions = IndexMap::<NodeId, Vec<NodeId>>::new();
    for node in graph.nodes_in(&found.blocks) {
        if graph[node].op == Op::Int(IntOp::Add)
            && let Some(start) = invariants.integer(graph, graph[node].arguments[0])
            && let Op::Load(location) = graph[graph.root(start)].op
            && location.layout == LayoutId::LIST
            && location.slot as usize == START
        {
            additions.entry(start).or_default().push(node);
        }
    }
    additions
}

fn guess_zero(graph: &mut Graph, found: &Loop, start: NodeId, additions: &[NodeId]) {
    let origin = graph[additions[0]].origin;
    let entry_exit = graph[found.header].entry_exit;
    let guard = graph.append_node(found.preheader, Op::GuardListStart, &[start], origin);
    graph[guard].mark_hoisted(entry_exit);
    // Folding then removes the additions.
    let zero = graph.word(0);
    for &addition in additions {
        graph[addition].arguments[0] = zero;
    }
}
