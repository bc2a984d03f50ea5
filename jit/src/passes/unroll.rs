//! Loop unrolling: gives a short counted loop a front loop that does several turns in one.
//!
//! The copies need no test of the counter between them, and only the first has a poll or resets a
//! list's stamp. The original loop does the turns that are left over.
//!
//! ```text
//! before                         │ after unroll, dead code
//! block0():                      │ block0():
//!     v0 = input 0               │     jump block5(1, 0)
//!     jump block1(1, 0)          │ block5(v24: int, v25: int):
//! block1(v1: int, v2: int):      │     v32 = int_and v25, v24
//!     v3 = int_and v2, v1        │     v34 = int_add v24, 1
//!     v4 = int_less v1, 100      │     v35 = int_and v32, v34
//!     branch v4, block2, block3  │     v37 = int_add v24, 2
//! block2():                      │     v38 = int_and v35, v37
//!     v5 = int_add v1, 1         │     v40 = int_add v24, 3
//!     jump block1(v5, v3)        │     v41 = int_and v38, v40
//! block3():                      │     v43 = int_add v24, 4
//!     return v3                  │     v44 = int_less_or_equal v43, 95
//!                                │     branch v44, block16, block17
//!                                │ block16():
//!                                │     jump block5(v43, v41)
//!                                │ block17():
//!                                │     jump block1(v43, v41)
//!                                │ block1(v1: int, v2: int):
//!                                │     v3 = int_and v2, v1
//!                                │     v4 = int_less v1, 100
//!                                │     branch v4, block2, block3
//!                                │ block2():
//!                                │     v5 = int_add v1, 1
//!                                │     jump block1(v5, v3)
//!                                │ block3():
//!                                │     return v3
//! ```
//!
//! It is sound because the front loop starts a turn only while the test is sure to pass in every
//! copy. Each copy has exits of its own, which resume in the very turn that it stands for.
//!
//! Dongarra and Hinds, "Unrolling Loops in FORTRAN" (1979), measured what it gains.

use super::counter::Counter;
use super::front_loop::{FrontLoop, is_hot_and_innermost};
use super::invariants::Invariants;
use super::turn_copy::TurnCopy;
use super::{simplify, stamps};
use crate::graph::{End, Flow, Graph, Loop, NodeId, Op};

const COPIES: i64 = 4;
/// In a longer turn, the test of the counter is too small a part to be worth the code.
const LONGEST_TURN: usize = 14;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut changed = false;
    // Innermost loops have no blocks in common, so one analysis of the flow serves for them all.
    for found in &flow.loops {
        if is_hot_and_innermost(graph, &flow.loops, found) && is_short(graph, found) {
            changed |= unroll(graph, &flow, found).is_some();
        }
    }
    if changed {
        simplify::run(graph);
    }
}

fn is_short(graph: &Graph, found: &Loop) -> bool {
    let mut length = 0;
    for node in graph.nodes_in(&found.blocks) {
        match graph[node].op {
            op if op.is_call() || op.may_allocate() => return false,
            Op::Function(_) => return false,
            Op::Checkpoint | Op::Poll | Op::Refine | Op::AsInt => {}
            _ => length += 1,
        }
    }
    length <= LONGEST_TURN
}

fn unroll(graph: &mut Graph, flow: &Flow, found: &Loop) -> Option<()> {
    let invariants = Invariants::of(graph, found);
    let counter = Counter::of(graph, flow, found, &invariants)?;
    let once_is_enough = repeated_needlessly(graph, flow, found, &invariants);
    let always = graph.bit(true);
    let front = FrontLoop::open(graph, found, &counter, COPIES, always);

    let mut last = front.header;
    let mut values = front.phis.clone();
    for turn in 0..COPIES {
        let copy = TurnCopy::make(graph, found, &values);
        graph[last].end = End::Jump(copy.block(found.header), Vec::new());
        graph[copy.block(counter.tester)].end = End::Jump(copy.block(counter.passed), Vec::new());
        if turn > 0 {
            let needless: Vec<NodeId> =
                once_is_enough.iter().map(|&node| copy.node(node)).collect();
            for &block in &found.blocks {
                graph[copy.block(block)]
                    .nodes
                    .retain(|node| !needless.contains(node));
            }
        }
        last = copy.block(found.latch);
        values = graph.jump_arguments(last).clone();
    }
    front.close(graph, last, values);
    Some(())
}

/// The nodes that only the first of several turns needs.
fn repeated_needlessly(
    graph: &Graph,
    flow: &Flow,
    found: &Loop,
    invariants: &Invariants,
) -> Vec<NodeId> {
    let mut on_every_turn = found.blocks.clone();
    on_every_turn.retain(|&block| flow.dominates(block, found.latch));
    // A loop that neither calls nor allocates gives no list a stamp again.
    let resets_same_list =
        |node| stamps::is_reset(graph, node) && invariants.contains(graph[node].arguments[0]);
    graph
        .nodes_in(&on_every_turn)
        .filter(|&node| graph[node].op == Op::Poll || resets_same_list(node))
        .collect()
}
