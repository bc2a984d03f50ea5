//! Takes out of the hot path whatever is computed only for exits. Each exit computes it for itself.
//!
//! The usual cases are the string of a character that is only compared, and a product of doubles
//! whose remainder was taken on integers instead. This runs last: other passes expect nodes in blocks.

use crate::graph::{Graph, Op};

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut is_used = vec![false; graph.nodes.len()];
    for &block in &flow.order {
        graph[block].end.arguments().iter().for_each(|argument| is_used[argument.index()] = true);
    }
    for &block in flow.order.iter().rev() {
        let mut nodes = std::mem::take(&mut graph[block].nodes);
        for &id in nodes.iter().rev() {
            let node = &mut graph[id];
            let is_movable = (node.op.is_pure() || node.op == Op::Refine) && node.exit.is_none();
            node.is_deferred = is_movable && !is_used[id.index()] && !matches!(node.op, Op::Function(_));
            if !node.is_deferred {
                node.arguments.iter().for_each(|argument| is_used[argument.index()] = true);
            }
        }
        nodes.retain(|&node| !graph[node].is_deferred);
        graph[block].nodes = nodes;
    }
}
