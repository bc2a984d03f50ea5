//! Removes the phis that merge nothing, and infers the types of the rest.
//!
//! The builder gives a loop a phi for each variable that the loop may assign, before it knows what
//! is assigned. Here `v1` is never anything but `v0`, and `v2` is only ever an integer:
//!
//! ```text
//! before                     │ after simplify
//! block0():                  │ block0():
//!     v0 = input 0           │     v0 = input 0
//!     jump block1(v0, 0)     │     jump block1(0)
//! block1(v1: any, v2: any):  │ block1(v2: int):
//!     v3 = perform v1, v2    │     v3 = perform v0, v2
//!     jump block1(v1, 7)     │     jump block1(7)
//! ```
//!
//! Both steps are sound by induction on the turns of a loop: what is true of a phi on entry, and is
//! kept true by each turn, is always true.
//!
//! Trivial phis are as in Braun, Buchwald, Hack, Leißa, Mallon and Zwinkau, "Simple and Efficient
//! Construction of Static Single Assignment Form" (2013).

use crate::fault::spend;
use crate::graph::{Flow, Graph, NodeId, PhiPlace, Type};

/// Replaces each phi that is only ever one other value.
pub fn remove_trivial(graph: &mut Graph, flow: &Flow) {
    // Removing one phi may make another trivial, which had it as an input.
    let mut changed = true;
    while changed {
        changed = false;
        spend(graph.nodes.len());
        for &block in &flow.order {
            // Backwards, so that a removal does not move the phis still to be visited.
            for place in graph.phis_of(block).rev() {
                if let Some(value) = only_input(graph, flow, place) {
                    graph.replace(graph.phi_at(place), value);
                    graph.remove_phi(flow, place);
                    changed = true;
                }
            }
        }
    }
    graph.apply_replacements();
}

/// The one value that a phi is given, apart from itself.
fn only_input(graph: &Graph, flow: &Flow, place: PhiPlace) -> Option<NodeId> {
    let phi = graph.phi_at(place);
    let inputs = graph.phi_inputs(flow, place);
    let mut others = inputs.filter(|&input| graph.root(input) != phi);
    let first = others.next()?;
    others.all(|other| other == first).then_some(first)
}

/// Gives each boxed phi the narrowest type that covers its inputs.
///
/// The analysis is *optimistic*: each phi starts at `Nothing`, and is widened only as its inputs
/// demand. Starting from `Any`, a phi that feeds itself through a loop could never be narrowed.
pub fn infer_types(graph: &mut Graph, flow: &Flow) {
    let mut places = Vec::new();
    for &block in &flow.order {
        for place in graph.phis_of(block) {
            let phi = graph.phi_at(place);
            if matches!(
                graph[phi].ty,
                Type::Any | Type::Object | Type::NUMBER | Type::Double
            ) {
                graph[phi].ty = Type::Nothing;
                places.push(place);
            }
        }
    }
    // Types only widen, and the lattice is shallow, so this soon reaches a fixed point.
    let mut changed = true;
    while changed {
        changed = false;
        spend(places.len());
        for &place in &places {
            changed |= widen(graph, flow, place);
        }
    }
}

/// Widens a phi's type to cover its inputs, and answers whether that changed it.
fn widen(graph: &mut Graph, flow: &Flow, place: PhiPlace) -> bool {
    let phi = graph.phi_at(place);
    let before = graph[phi].ty;
    let mut after = before;
    for input in graph.phi_inputs(flow, place) {
        after = after.join(graph[input].ty);
    }
    graph[phi].ty = after;
    after != before
}
