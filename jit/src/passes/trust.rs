//! Checks that the code is still valid only where a call may have invalidated it.
//!
//! A load that relies on a fact about its field is followed by a `trust`, which gives the value its
//! type. Only a store of a new kind of value can make the fact false. Compiled code makes no such
//! store itself, and is not entered once it is invalid. So nothing need be checked before the first
//! call, and after each call one check does for all the loads up to the next.
//!
//! ```text
//! before                            │ after trust, simplify, dead code
//! block0():                         │ block0():
//!     v0 = input 0                  │     v0 = input 0
//!     exit0: [v0]                   │     v1 = load layout20.0 v0
//!     v1 = load layout20.0 v0       │     v2 = refine v1
//!     v2 = trust int v1 else exit0  │     v3 = perform v2
//!     v3 = perform v2               │     exit1: [v0]
//!     exit1: [v0]                   │     v4 = load layout20.0 v0
//!     v4 = load layout20.0 v0       │     guard_valid else exit1
//!     v5 = trust int v4 else exit1  │     v5 = refine v4
//!     v6 = load layout20.1 v0       │     v6 = load layout20.1 v0
//!     v7 = trust int v6 else exit1  │     v7 = refine v6
//!     v8 = int_add v5, v7           │     v8 = int_add v5, v7
//!     v9 = narrow v8 else exit1     │     v9 = narrow v8 else exit1
//!     return v9                     │     return v9
//! ```
//!
//! It is sound because validity is never regained. If the code is valid now, it was so when any
//! earlier load was made.
//!
//! This is how a running frame is invalidated. Other compilers patch its return address instead,
//! which is *lazy deoptimisation*, from Hölzle, Chambers and Ungar, "Debugging Optimized Code with
//! Dynamic Deoptimization" (1992). That needs an exit at every call, where this needs one only
//! before a load.

use crate::graph::{BlockId, Graph, Op};

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    // The blocks at whose end there may have been a call since the last check.
    let mut in_doubt_after = graph.block_set();
    for &block in &flow.order {
        let mut predecessors = flow.predecessors(block).iter();
        let mut is_in_doubt = predecessors.any(|&from| in_doubt_after.contains(from));
        // The latch has not been visited yet, so a header answers for its whole loop.
        if let Some(found) = flow.loop_headed_by(block) {
            let mut nodes = graph.nodes_in(&found.blocks);
            is_in_doubt |= nodes.any(|node| graph[node].op.is_call());
        }
        if rewrite_block(graph, block, is_in_doubt) {
            in_doubt_after.insert(block);
        }
    }
}

/// Answers whether the code's validity is in doubt at the end of the block.
fn rewrite_block(graph: &mut Graph, block: BlockId, mut is_in_doubt: bool) -> bool {
    for node in std::mem::take(&mut graph[block].nodes) {
        if let Op::Trust(_) = graph[node].op {
            if is_in_doubt {
                let guard = graph.append_node(block, Op::GuardValid, &[], graph[node].origin);
                graph[guard].exit = graph[node].exit;
                is_in_doubt = false;
            }
            graph[node].drop_check();
        }
        is_in_doubt |= graph[node].op.is_call();
        graph[block].nodes.push(node);
    }
    is_in_doubt
}
