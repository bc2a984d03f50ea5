//! Dead-code elimination: removes nodes and phis that nothing needs, and exits that no guard takes.
//!
//! ```text
//! before                            │ after dead code
//! block0():                         │ block0():
//!     v0 = input 0                  │     v0 = input 0
//!     exit0: [v0]                   │     exit0: [v0]
//!     v1 = guard_int v0 else exit0  │     v1 = guard_int v0 else exit0
//!     v2 = int_add v1, 1            │     return v0
//!     exit1: [v2]                   │
//!     return v0                     │
//! ```
//!
//! It marks and sweeps, like a garbage collector. Starting from what is needed, rather than from
//! what is unused, also removes a loop variable that only feeds itself.
//!
//! It is sound because marking starts from all that a program could observe: effects, branches,
//! results and guards. A guard stays even if its result is unused, because code after it may have
//! been specialised on its passing.
//!
//! This is the algorithm of Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently Computing
//! Static Single Assignment Form and the Control Dependence Graph" (1991), with every branch taken
//! to be live.

use crate::graph::{End, ExitId, Flow, Graph, Node, NodeId, Op};
use cranelift_entity::{EntitySet, PrimaryMap};

pub fn run(graph: &mut Graph) {
    unbox_exit_values(graph);
    let flow = graph.flow();
    let mut marks = Marks {
        nodes: graph.node_set(),
        exits: EntitySet::with_capacity(graph.exits.len()),
        worklist: Vec::new(),
    };
    marks.start_from_essentials(graph, &flow);
    marks.propagate(graph, &flow);
    marks.sweep(graph, &flow);
}

/// What is known to be needed.
struct Marks {
    nodes: EntitySet<NodeId>,
    exits: EntitySet<ExitId>,
    /// Nodes that are needed, but may not have been marked yet.
    worklist: Vec<NodeId>,
}

impl Marks {
    fn start_from_essentials(&mut self, graph: &Graph, flow: &Flow) {
        for &block in &flow.order {
            let block = &graph[block];
            for &node in &block.nodes {
                if is_essential(&graph[node]) {
                    self.worklist.push(node);
                }
            }
            // The argument of a jump is needed only if its phi is.
            if !matches!(block.end, End::Jump(..)) {
                self.worklist.extend(block.end.arguments());
            }
            self.mark_exit(graph, block.end.exit());
            // A later pass may hoist a guard that needs this exit.
            self.mark_exit(graph, block.entry_exit);
        }
    }

    /// Marks whatever the needed nodes need.
    fn propagate(&mut self, graph: &Graph, flow: &Flow) {
        let phi_places = graph.phi_places(flow);
        while let Some(node) = self.worklist.pop() {
            if !self.nodes.insert(node) {
                continue;
            }
            self.worklist.extend(&graph[node].arguments);
            self.mark_exit(graph, graph[node].exit);
            if let Some(place) = phi_places[node] {
                self.worklist.extend(graph.phi_inputs(flow, place));
            }
        }
    }

    fn mark_exit(&mut self, graph: &Graph, exit: Option<ExitId>) {
        if let Some(exit) = exit
            && self.exits.insert(exit)
        {
            self.worklist.extend(&graph[exit].values);
        }
    }

    fn sweep(&self, graph: &mut Graph, flow: &Flow) {
        for &block in &flow.order {
            graph.retain_nodes(block, |graph, node| match graph[node].exit {
                Some(exit) if graph[node].op == Op::Checkpoint => self.exits.contains(exit),
                _ => self.nodes.contains(node),
            });
            for place in graph.phis_of(block).rev() {
                if !self.nodes.contains(graph.phi_at(place)) {
                    graph.remove_phi(flow, place);
                }
            }
        }
        for (id, exit) in &mut graph.exits {
            if !self.exits.contains(id) {
                exit.values.clear();
            }
        }
    }
}

/// Whether the node must stay even if nothing uses its result.
fn is_essential(node: &Node) -> bool {
    match node.op {
        Op::Checkpoint => false,
        Op::Poll | Op::CheckStack => true,
        // A `Trust` is among the guards. Though it has no users, a test may have been folded by its
        // type.
        op => op.has_effect() || node.exit.is_some(),
    }
}

/// An exit takes a number or a truth in whichever form is at hand. Giving it the unboxed form lets
/// boxing that only exits use go too.
fn unbox_exit_values(graph: &mut Graph) {
    let mut unboxed = PrimaryMap::<NodeId, NodeId>::with_capacity(graph.nodes.len());
    for (id, node) in &graph.nodes {
        let is_boxing = node.op.is_boxing();
        unboxed.push(if is_boxing { node.arguments[0] } else { id });
    }
    for node in graph.nodes.values_mut() {
        if matches!(node.op, Op::Virtual(_)) {
            for slot in &mut node.arguments {
                *slot = unboxed[*slot];
            }
        }
    }
    for exit in graph.exits.values_mut() {
        for value in &mut exit.values {
            *value = unboxed[*value];
        }
    }
}
