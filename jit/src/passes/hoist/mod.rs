//! Loop-invariant code motion: moves what is the same on every turn of a loop to before the loop.
//!
//! ```text
//! before                                        │ after hoist
//! block0():                                     │ block0():
//!     v0 = input 0                              │     v0 = input 0
//!     exit0: [v0]                               │     exit0: [v0]
//!     jump block1()                             │     v1 = guard_layout layout20 v0 else exit0
//! block1():                                     │     v2 = load layout20.0 v1
//!     exit1: [v0]                               │     jump block1()
//!     v1 = guard_layout layout20 v0 else exit1  │ block1():
//!     v2 = load layout20.0 v1                   │     exit1: [v0]
//!     store layout20.1 v1, v2                   │     store layout20.1 v1, v2
//!     jump block1()                             │     jump block1()
//! ```
//!
//! It is sound because what moves has no effect that a program could see, and reads nothing that
//! the loop changes. A load takes the result of its guard, so it can move only once the guard has.
//!
//! A loop that changes one list can still have loads from another moved, if a guard shows that they
//! are two: see `separation`.
//!
//! A moved guard leaves through the loop's entry, so it can fail for code that would never have
//! run. That costs only time: the method is compiled again, with that site's guards left in place.
//!
//! Muchnick, "Advanced Compiler Design and Implementation" (1997), describes the technique for code
//! without guards.

mod separation;

use crate::graph::{Flow, Graph, Loop, NodeId, Op};
use cranelift_entity::EntitySet;
use separation::{Separation, Separator};

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    // Inner loops come first, so a node can move out of several, one at a time.
    for found in &flow.loops {
        // Widening a list replaces its storage, so the loads of that can follow only once it has
        // left.
        if hoist_from(graph, &flow, found).has_moved_widening {
            hoist_from(graph, &flow, found);
        }
    }
}

struct Outcome {
    has_moved_widening: bool,
}

fn hoist_from(graph: &mut Graph, flow: &Flow, found: &Loop) -> Outcome {
    let mut separator = Separator::for_loop(graph, found);
    // Whether two lists can be compared before the loop depends on what moves there. So a plan is
    // made on trust, and made again if that was misplaced.
    let plan = loop {
        let plan = Plan::make(graph, flow, found, &separator);
        if !separator.give_up_on_varying(&plan.separations, &plan.staying) {
            break plan;
        }
    };
    let is_moved_widening =
        |node: NodeId| matches!(graph[node].op, Op::Widen(_)) && !plan.staying.contains(node);
    let has_moved_widening = graph.nodes_in(&found.blocks).any(is_moved_widening);
    plan.carry_out(graph, found);
    Outcome { has_moved_widening }
}

struct Plan {
    /// The nodes and phis that are still in the loop.
    staying: EntitySet<NodeId>,
    /// The loop's operations that have an effect, each once.
    effects: Vec<Op>,
    /// What the moved loads rely on.
    separations: Vec<Separation>,
}

impl Plan {
    fn make(graph: &Graph, flow: &Flow, found: &Loop, separator: &Separator) -> Self {
        let mut plan = Self::moving_nothing(graph, found);
        // In this order a node comes after its arguments, so a whole chain moves in one sweep.
        for &block in &found.blocks {
            // What seldom runs is cheaper where it is.
            if graph[block].is_cold {
                continue;
            }
            let runs_every_turn = flow.dominates(block, found.latch);
            for &node in &graph[block].nodes {
                if is_worth_moving(graph, node, runs_every_turn) {
                    plan.move_if_invariant(graph, node, separator);
                }
            }
        }
        plan
    }

    fn moving_nothing(graph: &Graph, found: &Loop) -> Self {
        let mut staying = graph.node_set();
        let mut effects = Vec::new();
        for &block in &found.blocks {
            for &node in graph[block].parameters.iter().chain(&graph[block].nodes) {
                staying.insert(node);
                let op = graph[node].op;
                if op.has_effect() && !effects.contains(&op) {
                    effects.push(op);
                }
            }
        }
        let separations = Vec::new();
        Self {
            staying,
            effects,
            separations,
        }
    }

    /// Moves the node if it does the same on every turn.
    fn move_if_invariant(&mut self, graph: &Graph, node: NodeId, separator: &Separator) {
        let is_inside = |&argument: &NodeId| self.staying.contains(argument);
        if graph[node].arguments.iter().any(is_inside) {
            return;
        }
        let op = graph[node].op;
        let is_load = matches!(op, Op::Load(_) | Op::LoadElement(_));
        // A list stays wide, unless something that the loop calls empties it.
        let is_lasting_widening =
            matches!(op, Op::Widen(_)) && !self.effects.iter().any(|effect| effect.is_call());
        if !is_load && !op.is_pure() && !is_lasting_widening {
            return;
        }
        if is_load && self.effects.iter().any(|effect| effect.clobbers(op)) {
            let Some(separations) = separator.separate(graph, node) else {
                return;
            };
            self.separations.extend(separations);
        }
        self.staying.remove(node);
    }

    fn carry_out(self, graph: &mut Graph, found: &Loop) {
        let entry_exit = graph[found.header].entry_exit;
        for &block in &found.blocks {
            graph.retain_nodes(block, |graph, node| {
                if self.staying.contains(node) {
                    return true;
                }
                if graph[node].exit.is_some() {
                    graph[node].mark_hoisted(entry_exit);
                }
                graph[found.preheader].nodes.push(node);
                false
            });
        }
        for separation in self.separations {
            separation.guard_before(graph, found);
        }
    }
}

/// Moving a node off a path that the loop may never take is *speculation*. It pays if the node is
/// cheap and unlikely to fail.
fn is_worth_moving(graph: &Graph, node: NodeId, runs_every_turn: bool) -> bool {
    let node = &graph[node];
    let is_guard = node.exit.is_some();
    if is_guard && !graph.may_hoist_guard(node.origin) {
        return false;
    }
    match node.op {
        // A value's type seldom depends on the path, but its range and its truth usually do.
        Op::GuardInt | Op::GuardLayout(_) | Op::GuardInitialised | Op::ToFloat => true,
        Op::GuardObject | Op::GuardElements(_) | Op::Trust(_) | Op::Widen(_) => true,
        Op::Function(_) => runs_every_turn,
        _ => runs_every_turn || !is_guard,
    }
}
