//! Vectorisation: gives a simple counted loop a front loop that works on eight elements at a time.
//!
//! The loop must have no branches, and may only read and write elements at the counter plus
//! something that does not change. It may add up integers. It may not add up doubles, since in
//! another order they would round differently.
//!
//! ```text
//! before                             │ after vectorise, dead code
//! block0():                          │ block0():
//!     v0 = input 0                   │     v0 = input 0
//!     jump block1(0)                 │     v39 = vector_spread_int 15
//! block1(v1: int):                   │     jump block5(0)
//!     v2 = load_element ints v0, v1  │ block5(v31: int):
//!     v3 = int_and v2, 15            │     v38 = vector_load ints v0, v31
//!     store_element ints v0, v1, v3  │     v40 = vector_int_and v38, v39
//!     v4 = int_add v1, 1             │     v44 = int_add v31, 4
//!     v5 = int_less v4, 100          │     v45 = vector_load ints v0, v44
//!     branch v5, block2, block3      │     v47 = vector_int_and v45, v39
//! block2():                          │     v54 = int_add v31, 8
//!     jump block1(v4)                │     v55 = as_int v54
//! block3():                          │     vector_store ints v0, v31, v40
//!     return v0                      │     vector_store ints v0, v44, v47
//!                                    │     v56 = int_less_or_equal v55, 91
//!                                    │     branch v56, block8, block9
//!                                    │ block8():
//!                                    │     jump block5(v55)
//!                                    │ block9():
//!                                    │     jump block1(v55)
//!                                    │ block1(v1: int):
//!                                    │     v2 = load_element ints v0, v1
//!                                    │     v3 = int_and v2, 15
//!                                    │     store_element ints v0, v1, v3
//!                                    │     v4 = int_add v1, 1
//!                                    │     v5 = int_less v4, 100
//!                                    │     branch v5, block2, block3
//!                                    │ block2():
//!                                    │     jump block1(v4)
//!                                    │ block3():
//!                                    │     return v0
//! ```
//!
//! A turn first computes everything, then checks everything, and only then stores. If an integer
//! might overflow, or a byte is none, the turn has had no effect, and the original loop takes over
//! from its start. So vector code needs no exits, and raises nothing.
//!
//! It is sound because each lane does just what one turn did, with the same rounding. The `bounds`
//! pass has checked every index before the loop. And a test before the loop shows that no turn
//! reads what an earlier one wrote: see `dependences`.
//!
//! The conditions are those of Allen and Kennedy, "Automatic Translation of FORTRAN Programs to
//! Vector Form" (1987).

mod dependences;
mod lanes;
mod plan;

use super::counter::Counter;
use super::front_loop::{FrontLoop, append, is_hot_and_innermost};
use super::invariants::Invariants;
use super::{redundancy, simplify};
use crate::graph::{BlockId, End, Graph, INT_LANES, IntOp, Loop, NodeId, Op, VectorOp};
use lanes::Group;
use plan::{Plan, Total};

/// A turn works on this many groups of four elements.
const GROUPS: i64 = 2;
const ELEMENTS_PER_TURN: i64 = GROUPS * INT_LANES;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut changed = false;
    // Innermost loops have no blocks in common, so one analysis of the flow serves for them all.
    for found in &flow.loops {
        if !is_hot_and_innermost(graph, &flow.loops, found) {
            continue;
        }
        let invariants = Invariants::of(graph, found);
        if let Some(counter) = Counter::of(graph, &flow, found, &invariants)
            && let Some(plan) = Plan::make(graph, found, &counter, &invariants)
        {
            vectorise(graph, found, &counter, &plan);
            changed = true;
        }
    }
    if changed {
        // Each group has made its own copy of what they all need.
        simplify::run(graph);
        redundancy::run(graph);
    }
}

fn vectorise(graph: &mut Graph, found: &Loop, counter: &Counter, plan: &Plan) {
    let is_safe = dependences::test_before_loop(graph, found, counter, plan);
    let front = FrontLoop::open(graph, found, counter, ELEMENTS_PER_TURN, is_safe);
    let groups: Vec<Group> = (0..GROUPS)
        .map(|index| Group::compute(graph, plan, &front, index * INT_LANES))
        .collect();

    let mut block = front.header;
    let masks = groups
        .iter()
        .flat_map(|group| group.failures.iter().copied());
    if let Some(failures) = combine(graph, block, IntOp::Or, masks) {
        let has_failure = append(graph, block, Op::Vector(VectorOp::Any), &[failures]);
        block = give_up_if(graph, &front, block, has_failure);
    }

    // The values of the phis for the next turn.
    let mut next = front.phis.clone();
    for (index, total) in plan.totals.iter().enumerate() {
        let addends = groups.iter().map(|group| group.addends[index]);
        let addends = combine(graph, block, IntOp::Add, addends).expect("there are groups");
        let sum = add_to_total(graph, block, total, &front, addends);
        let is_small = append(graph, block, Op::IsInt, &[sum]);
        let overflows = append(graph, block, Op::Not, &[is_small]);
        block = give_up_if(graph, &front, block, overflows);
        next[total.phi_index] = append(graph, block, Op::AsInt, &[sum]);
    }
    let last_counted = offset_by(graph, block, front.counter, ELEMENTS_PER_TURN - 1);
    next[plan.counter_index] = offset_by(graph, block, front.counter, ELEMENTS_PER_TURN);

    // In the order of the original turn, since two stores may be to the same element.
    for index in 0..groups[0].stores.len() {
        for group in &groups {
            graph[block].nodes.extend(&group.stores[index]);
        }
    }
    for store in &plan.slot_stores {
        store.repeat_in(graph, block, last_counted, &next);
    }
    front.close(graph, block, next);
}

fn combine(
    graph: &mut Graph,
    block: BlockId,
    op: IntOp,
    vectors: impl Iterator<Item = NodeId>,
) -> Option<NodeId> {
    vectors.reduce(|one, other| append(graph, block, Op::Vector(VectorOp::Int(op)), &[one, other]))
}

fn add_to_total(
    graph: &mut Graph,
    block: BlockId,
    total: &Total,
    front: &FrontLoop,
    addends: NodeId,
) -> NodeId {
    let amount = append(graph, block, Op::Vector(VectorOp::Sum), &[addends]);
    append(
        graph,
        block,
        Op::Int(total.op),
        &[front.phis[total.phi_index], amount],
    )
}

/// The result is a value that the counter takes, and so a small integer.
fn offset_by(graph: &mut Graph, block: BlockId, counter: NodeId, amount: i64) -> NodeId {
    let amount = graph.word(amount);
    let sum = append(graph, block, Op::Int(IntOp::Add), &[counter, amount]);
    append(graph, block, Op::AsInt, &[sum])
}

/// Leaves this turn and the rest to the original loop if the bit is set. Gives the block in which
/// the turn goes on otherwise.
fn give_up_if(graph: &mut Graph, front: &FrontLoop, block: BlockId, bit: NodeId) -> BlockId {
    let way_out = front.way_out(graph, front.phis.clone());
    graph[way_out].is_cold = true;
    let rest = graph.add_block();
    graph[block].end = End::Branch(bit, [way_out, rest]);
    rest
}
