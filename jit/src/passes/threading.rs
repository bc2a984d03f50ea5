//! Jump threading: sends a path straight to where a merged truth would have sent it.
//!
//! An inlined predicate such as `isEmpty || { ... }` merges its answers only for its caller to
//! branch on them. Each path can branch by itself instead, and one that answers a constant need not
//! branch.
//!
//! ```text
//! before                         │ after threading
//! block0():                      │ block0():
//!     v0 = input 0               │     v0 = input 0
//!     v1 = same v0, 1            │     v1 = same v0, 1
//!     branch v1, block1, block2  │     branch v1, block1, block2
//! block1():                      │ block1():
//!     jump block3(1b)            │     jump block4()
//! block2():                      │ block2():
//!     v2 = same v0, 2            │     v2 = same v0, 2
//!     jump block3(v2)            │     branch v2, block8, block9
//! block3(v3: bit):               │ block8():
//!     branch v3, block4, block5  │     jump block4()
//! block4():                      │ block4():
//!     return 10                  │     return 10
//! block5():                      │ block9():
//!     return 20                  │     return 20
//! ```
//!
//! It is sound because the block that is passed by does nothing but branch, and its phi has no
//! other use.
//!
//! It is the simplest case of Mueller and Whalley, "Avoiding Conditional Branches by Code
//! Replication" (1995): the only code that is copied is the branch.

use super::simplify;
use crate::graph::{BlockId, End, Graph, NodeId, UseCounts};

pub fn run(graph: &mut Graph) {
    // Threading a block leaves its predecessors looking like it, so nested predicates take more
    // rounds.
    while thread_once(graph) {
        simplify::run(graph);
    }
}

/// Answers whether it threaded any block.
fn thread_once(graph: &mut Graph) -> bool {
    let flow = graph.flow();
    let uses = graph.count_uses(&flow);
    let mut changed = false;
    for &block in &flow.order {
        // Passing by a loop's header would give the loop a second way in.
        if let End::Branch(bit, [yes, no]) = graph[block].end
            && only_merges(graph, &uses, block, bit)
            && !flow.is_loop_header(block)
        {
            for &from in flow.predecessors(block) {
                let input = graph[from].end.arguments()[0];
                let targets = [graph.edge_to(yes), graph.edge_to(no)];
                graph[from].end = End::Branch(input, targets);
            }
            changed = true;
        }
    }
    changed
}

/// Whether `block` is there only to merge the `bit` on which it branches.
fn only_merges(graph: &Graph, uses: &UseCounts, block: BlockId, bit: NodeId) -> bool {
    graph[block].parameters == [bit] && graph[block].nodes.is_empty() && uses[bit] == 1
}
