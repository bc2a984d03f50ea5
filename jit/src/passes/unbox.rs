//! Unboxing: keeps integers, doubles and truths in their raw forms through merges and loops.
//!
//! The builder boxes the result of every operation and unboxes every operand. Folding cancels such
//! a pair, but not with a phi in between. So this pass unboxes the phi's inputs and boxes its
//! result, which gives each conversion a neighbour to cancel with.
//!
//! A loop variable often starts with a value of unknown type and is a number ever after. A guard
//! before the loop then settles its type for every turn.
//!
//! ```text
//! before                           │ after unbox, simplify, dead code
//! block0():                        │ block0():
//!     v0 = input 0                 │     v0 = input 0
//!     exit0: [v0]                  │     exit0: [v0]
//!     jump block1(v0)              │     v23 = guard_layout number v0 else exit0
//! block1(v1: any):                 │     v25 = to_float v23
//!     exit1: [v1]                  │     jump block1(v25)
//!     v2 = to_float v1 else exit1  │ block1(v27: float):
//!     v3 = float_add v2, 0.5f      │     v3 = float_add v27, 0.5f
//!     v4 = box_float v3            │     v4 = box_float v3
//!     v5 = perform v4              │     v5 = perform v4
//!     jump block1(v4)              │     jump block1(v3)
//! ```
//!
//! It is sound because a phi is unboxed only when all its inputs have its type, and no program can
//! tell in which form a number is held. The new guard is a guess like any other: if it fails, the
//! interpreter runs the loop.
//!
//! The usual term is *representation selection*. Putting conversions where two representations
//! meet is described by Leroy, "Unboxed Objects and Polymorphic Typing" (1992).

use super::phis;
use crate::graph::{BlockId, Flow, Graph, Loop, NodeId, Op, OriginId, PhiPlace, PhiPlaces, Type};
use gracejit_runtime::compiler::{LayoutId, Value};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut pass = Unboxing {
        places: graph.phi_places(&flow),
        graph,
        flow: &flow,
    };
    pass.guard_loop_entries();
    // A small integer is the same boxed and unboxed, so for its phi the type is all it takes.
    phis::infer_types(pass.graph, &flow);
    let booleans = pass.boolean_phis();
    for place in pass.float_phis() {
        pass.unbox(place, Raw::Float);
    }
    for place in booleans {
        pass.unbox(place, Raw::Bit);
    }
    graph.apply_replacements();
}

/// The form that a phi is given.
#[derive(Clone, Copy)]
enum Raw {
    Float,
    Bit,
}

impl Raw {
    fn ty(self) -> Type {
        match self {
            Self::Float => Type::Float,
            Self::Bit => Type::Bit,
        }
    }

    fn boxing(self) -> Op {
        match self {
            Self::Float => Op::BoxFloat,
            Self::Bit => Op::BoxBit,
        }
    }
}

struct Unboxing<'a> {
    graph: &'a mut Graph,
    flow: &'a Flow,
    places: PhiPlaces,
}

impl Unboxing<'_> {
    fn guard_loop_entries(&mut self) {
        let checked_at = self.checked_phis();
        // Outer loops go first, since a guard before one may settle the type of an inner phi.
        for found in self.flow.loops.iter().rev() {
            for place in self.graph.phis_of(found.header) {
                // A phi that is never checked may not even be initialised at first.
                if let Some(&origin) = checked_at.get(&self.graph.phi_at(place))
                    && self.graph.may_hoist_guard(origin)
                {
                    self.guard_entry(found, place, origin);
                }
            }
        }
    }

    /// The phis whose type is checked, directly or through other phis, each with the instruction of
    /// its first check. That instruction is blamed if the guard before the loop fails.
    fn checked_phis(&self) -> FxHashMap<NodeId, OriginId> {
        let graph = &*self.graph;
        let mut checked_at = FxHashMap::default();
        let mut worklist = Vec::new();
        for node in graph.nodes_in(&self.flow.order) {
            let check = &graph[node];
            if matches!(
                check.op,
                Op::GuardInt | Op::ToFloat | Op::GuardLayout(_) | Op::Trust(_)
            ) {
                worklist.push(graph.root(check.arguments[0]));
            }
            while let Some(value) = worklist.pop() {
                if let Some(place) = self.places[value]
                    && !checked_at.contains_key(&value)
                {
                    checked_at.insert(value, check.origin);
                    worklist.extend(graph.phi_inputs(self.flow, place));
                }
            }
        }
        checked_at
    }

    /// Guards that a loop variable starts with the type that it has on every later turn.
    fn guard_entry(&mut self, found: &Loop, place: PhiPlace, origin: OriginId) {
        let first = self.graph.phi_input(place, found.preheader);
        if self.graph[first].ty != Type::Any || self.graph[first].op.is_constant() {
            return;
        }
        let op = match self.type_on_later_turns(found, place) {
            Type::Int => Op::GuardInt,
            Type::Double => Op::GuardLayout(LayoutId::NUMBER),
            Type::Layout(layout) => Op::GuardLayout(layout),
            _ => return,
        };
        let entry_exit = self.graph[found.header].entry_exit;
        let guard = self
            .graph
            .append_node(found.preheader, op, &[first], origin);
        self.graph[guard].mark_hoisted(entry_exit);
        self.graph.jump_arguments(found.preheader)[place.index] = guard;
    }

    /// The type of what the loop assigns to a variable. A path that leaves the variable alone leads
    /// back to its phi, and adds nothing.
    fn type_on_later_turns(&self, found: &Loop, place: PhiPlace) -> Type {
        let graph = &*self.graph;
        let mut ty = Type::Nothing;
        let mut seen = FxHashSet::from_iter([graph.phi_at(place)]);
        let mut worklist = vec![graph.phi_input(place, found.latch)];
        while let Some(value) = worklist.pop() {
            let Some(place) = self.places[value] else {
                ty = ty.join(graph[value].ty);
                continue;
            };
            if seen.insert(value) {
                worklist.extend(graph.phi_inputs(self.flow, place));
            }
        }
        ty
    }

    fn boolean_phis(&self) -> Vec<PhiPlace> {
        let mut chosen: Vec<PhiPlace> = Vec::new();
        for &block in &self.flow.order {
            chosen.extend(self.graph.phis_of(block));
        }
        chosen.retain(|&place| self.graph[self.graph.phi_at(place)].ty == Type::BOOLEAN);
        chosen.sort_by_key(|&place| self.graph.phi_at(place));
        chosen
    }

    /// The phis of numbers that are used as doubles, directly or through other phis. Any other is
    /// better left boxed, since it may hold a small integer.
    fn float_phis(&self) -> Vec<PhiPlace> {
        let graph = &*self.graph;
        let mut worklist = Vec::new();
        for node in graph.nodes_in(&self.flow.order) {
            if matches!(graph[node].op, Op::ToFloat | Op::UnboxFloat) {
                worklist.push(graph[node].arguments[0]);
            }
        }
        let mut chosen = Vec::new();
        let mut seen = graph.node_set();
        while let Some(value) = worklist.pop() {
            let value = graph.root(value);
            if let Some(place) = self.places[value]
                && matches!(graph[value].ty, Type::NUMBER | Type::Double)
                && seen.insert(value)
            {
                chosen.push(place);
                worklist.extend(graph.phi_inputs(self.flow, place));
            }
        }
        chosen
    }

    /// Unboxes each input and boxes the result. Folding then cancels the pairs.
    fn unbox(&mut self, place: PhiPlace, raw: Raw) {
        let graph = &mut *self.graph;
        let old_phi = graph.phi_at(place);
        let origin = graph[old_phi].origin;
        for &from in self.flow.predecessors(place.block) {
            let input = graph.jump_arguments(from)[place.index];
            let unboxed = append_unboxing(graph, from, input, raw, origin);
            graph.jump_arguments(from)[place.index] = unboxed;
        }

        let new_phi = graph.add_node(Op::Phi, &[], origin);
        graph[new_phi].ty = raw.ty();
        graph[place.block].parameters[place.index] = new_phi;

        let boxed = graph.add_node(raw.boxing(), &[new_phi], origin);
        graph[place.block].nodes.insert(0, boxed);
        graph.replace(old_phi, boxed);
    }
}

/// The type of `value` is known, so this needs no exit.
fn append_unboxing(
    graph: &mut Graph,
    block: BlockId,
    value: NodeId,
    raw: Raw,
    origin: OriginId,
) -> NodeId {
    let true_value = graph.value(Value::TRUE);
    match (raw, graph[value].ty) {
        (Raw::Float, Type::Int) => graph.append_node(block, Op::IntToFloat, &[value], origin),
        (Raw::Float, _) => graph.append_node(block, Op::ToFloat, &[value], origin),
        (Raw::Bit, _) => graph.append_node(block, Op::Same, &[value, true_value], origin),
    }
}
