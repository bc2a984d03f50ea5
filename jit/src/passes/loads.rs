//! Replaces a load with the value that an earlier load, store or allocation left in that place.
//!
//! Invariant: a fact is forgotten at anything that may change its location, in any object that is not
//! provably another; at a merge, unless all paths agree; and at a loop that may change it.

use crate::graph::{Graph, NodeId, Op};
use gracejit_runtime::layout::LayoutId;

/// More would make the pass quadratic, and old facts mostly lengthen the lives of registers.
const MOST_FACTS: usize = 48;

#[derive(Clone, Copy, PartialEq)]
struct Fact {
    load: Op,
    object: NodeId,
    /// The offset of an element; for a slot, the object again.
    offset: NodeId,
    value: NodeId,
}

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut facts_at_end: Vec<Vec<Fact>> = vec![Vec::new(); graph.blocks.len()];
    for &block in &flow.order {
        let mut forward = flow.predecessors(block).iter().filter(|&&from| !flow.is_back_edge(from, block));
        let mut facts = forward.next().map_or(Vec::new(), |from| facts_at_end[from.index()].clone());
        forward.for_each(|from| facts.retain(|fact| facts_at_end[from.index()].contains(fact)));
        for inside in flow.loop_headed_by(block).map_or(&[][..], |found| &found.blocks) {
            for &node in graph[*inside].nodes.iter().filter(|&&node| graph[node].op.has_effect()) {
                facts.retain(|fact| !graph[node].op.clobbers(fact.load));
            }
        }
        let mut nodes = std::mem::take(&mut graph[block].nodes);
        nodes.retain(|&node| survives(graph, node, &mut facts));
        graph[block].nodes = nodes;
        facts_at_end[block.index()] = facts;
    }
    graph.apply_replacements();
}

fn survives(graph: &mut Graph, node: NodeId, facts: &mut Vec<Fact>) -> bool {
    graph.resolve_arguments(node);
    let op = graph[node].op;
    let argument = |index: usize| graph[node].arguments[index];
    let (load, offset, value) = match op {
        Op::Load(_) => (op, 0, node),
        Op::LoadElement(_) => (op, 1, node),
        Op::Store(location) => (Op::Load(location), 0, argument(1)),
        Op::StoreElement => (Op::LoadElement(LayoutId::ARRAY), 1, argument(2)),
        _ => {
            // Reloading after a call is as cheap as restoring a spilled value, and needs no root.
            if op.has_effect() {
                facts.retain(|fact| !op.is_call() && !op.clobbers(fact.load));
            }
            return true;
        }
    };
    let fact = Fact { load, object: graph.root(argument(0)), offset: graph.root(argument(offset)), value };
    let known = facts.iter().find(|known| Fact { value, ..**known } == fact).map(|known| known.value);
    match known {
        Some(known) if value == node => {
            graph.replace(node, known);
            return false;
        }
        // Storing what is already there does nothing.
        Some(known) if known == value => return false,
        _ if value != node => {
            facts.retain(|old| old.load != load || are_distinct(graph, old.object, fact.object))
        }
        _ => {}
    }
    if facts.len() == MOST_FACTS {
        facts.remove(0);
    }
    facts.push(fact);
    true
}

fn are_distinct(graph: &Graph, one: NodeId, other: NodeId) -> bool {
    one != other
        && [one, other].iter().all(|&node| matches!(graph[node].op, Op::Constant(_) | Op::Allocate(_)))
}
