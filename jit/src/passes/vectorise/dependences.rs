//! The test, before the loop, that doing several turns at once gives what doing them in order
//! would.
//!
//! A vector turn makes all its loads before any of its stores. That is harmless for two accesses to
//! different arrays. For two to the same array it depends on their offsets, whose difference is the
//! same on every turn:
//!
//! | in a turn comes | and then | so this must hold |
//! |---|---|---|
//! | a load | a store | The load is not behind the store, where it would read an earlier turn's. |
//! | a store | a load | The load is ahead of the store, so that it reads what no turn has written yet. |
//! | a store | a store | They are to the same element, so that the later one wins as before. |
//!
//! The usual term is *loop versioning*: if the test fails, the original loop does all the work.

use super::plan::{Access, Plan, add_terms};
use crate::graph::{BlockId, Graph, Loop, NodeId, Op};
use crate::passes::counter::Counter;
use crate::passes::front_loop::append;
use gracejit_runtime::compiler::Comparison;

/// The bit that says whether the vector loop may run.
pub fn test_before_loop(graph: &mut Graph, found: &Loop, counter: &Counter, plan: &Plan) -> NodeId {
    let block = found.preheader;
    let mut is_safe = graph.bit(true);
    for (index, access) in plan.accesses.iter().enumerate() {
        let mut conditions = Vec::new();
        if access.needs_test {
            conditions.push(append(
                graph,
                block,
                Op::HasLayout(access.kind.layout()),
                &[access.array],
            ));
        }
        for earlier in &plan.accesses[..index] {
            conditions.extend(are_independent(
                graph,
                block,
                counter.first,
                earlier,
                access,
            ));
        }
        for condition in conditions {
            is_safe = append(graph, block, Op::And, &[is_safe, condition]);
        }
    }
    is_safe
}

/// It gives `None` if they always are.
fn are_independent(
    graph: &mut Graph,
    block: BlockId,
    first: NodeId,
    earlier: &Access,
    later: &Access,
) -> Option<NodeId> {
    // How the earlier one's offset must compare with the later one's.
    let comparison = match (earlier.is_store, later.is_store) {
        _ if earlier.kind != later.kind => return None,
        (false, false) => return None,
        (false, true) => Comparison::GreaterOrEqual,
        (true, false) => Comparison::Less,
        (true, true) => Comparison::Equal,
    };
    let offsets = [earlier, later].map(|access| add_terms(graph, block, first, &access.terms));
    let are_in_order = append(graph, block, Op::CompareInts(comparison), &offsets);
    let share_array = append(graph, block, Op::Same, &[earlier.array, later.array]);
    let are_apart = append(graph, block, Op::Not, &[share_array]);
    Some(append(graph, block, Op::Or, &[are_apart, are_in_order]))
}
