//! Value numbering: removes a pure node or a guard when one that dominates it has the same result.
//!
//! Inlining leaves many repeats, since each callee checks its own arguments. A branch or a guard on
//! a bit also decides later tests of that bit.
//!
//! ```text
//! before                            │ after redundancy
//! block0():                         │ block0():
//!     v0 = input 0                  │     v0 = input 0
//!     exit0: [v0]                   │     exit0: [v0]
//!     v1 = guard_int v0 else exit0  │     v1 = guard_int v0 else exit0
//!     v2 = int_add v1, 1            │     v2 = int_add v1, 1
//!     v3 = guard_int v0 else exit0  │     v5 = int_multiply v2, v2
//!     v4 = int_add v3, 1            │     v6 = narrow v5 else exit0
//!     v5 = int_multiply v2, v4      │     return v6
//!     v6 = narrow v5 else exit0     │
//!     return v6                     │
//! ```
//!
//! It is sound because only facts that hold for a value's whole life are reused. "v0 is a Number"
//! survives any request; "v0's field holds a Number" does not, and is the business of the `loads`
//! pass.
//!
//! This is the dominator-based technique of Briggs, Cooper and Simpson, "Value Numbering" (1997). A
//! value's number is its root: its node, without the guards that have narrowed its type.

use super::scoped_map::ScopedMap;
use crate::graph::{Arguments, BlockId, Condition, End, Graph, NodeId, Op, Type};

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut facts = Facts::new();
    for visit in flow.dominator_preorder(graph) {
        facts.enter(visit.depth);
        if let Some(Condition { bit, truth }) = graph.entry_condition(&flow, visit.block) {
            facts.assume(graph, graph.resolve(bit), truth);
        }
        graph.retain_nodes(visit.block, |graph, node| facts.survives(graph, node));
        facts.decide_branch(graph, visit.block);
    }
    graph.apply_replacements();
}

/// Two pure nodes with equal expressions have equal results.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Expression {
    op: Op,
    /// The roots of its arguments.
    operands: Arguments,
}

/// What is known on every path to the node being visited. Values go by their roots.
struct Facts {
    computed: ScopedMap<Expression, NodeId>,
    /// For a value, the guard that has said most about its type.
    narrowest: ScopedMap<NodeId, NodeId>,
    /// The bits that have been branched on or guarded.
    truths: ScopedMap<NodeId, bool>,
    /// The types that those bits prove.
    types: ScopedMap<NodeId, Type>,
}

impl Facts {
    fn new() -> Self {
        Self {
            computed: ScopedMap::new(),
            narrowest: ScopedMap::new(),
            truths: ScopedMap::new(),
            types: ScopedMap::new(),
        }
    }

    fn enter(&mut self, depth: usize) {
        self.computed.enter(depth);
        self.narrowest.enter(depth);
        self.truths.enter(depth);
        self.types.enter(depth);
    }

    /// Notes the value of a bit, and what follows from it.
    fn assume(&mut self, graph: &Graph, bit: NodeId, truth: bool) {
        self.truths.insert(bit, truth);
        let arguments = &graph[bit].arguments;
        match (graph[bit].op, truth) {
            (Op::HasLayout(layout), true) => {
                self.types
                    .insert(graph.root(arguments[0]), Type::Layout(layout));
            }
            (Op::IsInt, true) => self.types.insert(graph.root(arguments[0]), Type::Int),
            (Op::And, true) | (Op::Or, false) => {
                for &side in arguments {
                    self.assume(graph, side, truth);
                }
            }
            _ => {}
        }
    }

    fn survives(&mut self, graph: &mut Graph, node: NodeId) -> bool {
        graph.resolve_arguments(node);
        let op = graph[node].op;
        let arguments = graph[node].arguments.iter();
        let operands: Arguments = arguments.map(|&argument| graph.root(argument)).collect();
        if tests_type(graph, node) {
            self.use_narrowest(graph, node, operands[0]);
        }

        match op {
            Op::HasLayout(layout) if let Some(proved) = self.types.get(&operands[0]) => {
                let answer = graph.bit(proved.layout() == Some(layout));
                graph.replace(node, answer);
                return false;
            }
            Op::GuardInt | Op::GuardLayout(_) if self.has_type(operands[0], graph[node].ty) => {
                graph[node].drop_check();
            }
            Op::And | Op::Or => self.use_known_truths(graph, node, &operands),
            Op::Guard(truth) if self.truths.get(&operands[0]) == Some(truth) => return false,
            Op::Guard(truth) => self.assume(graph, operands[0], truth),
            Op::Refine => self.narrowest.insert(operands[0], node),
            _ if op.is_pure() => {
                let expression = Expression { op, operands };
                if let Some(earlier) = self.computed.get(&expression) {
                    graph.replace(node, earlier);
                    return false;
                }
                self.note_computed(graph, expression, node);
            }
            _ => {}
        }
        true
    }

    fn has_type(&self, value: NodeId, ty: Type) -> bool {
        let proved = self.types.get(&value);
        proved.is_some_and(|proved| proved.is_subtype_of(ty))
    }

    /// Has a test of `value` look at it through an earlier guard, so that folding can decide the
    /// test. Only tests get this: anything else would be tied to the guard for nothing.
    fn use_narrowest(&self, graph: &mut Graph, test: NodeId, value: NodeId) {
        let argument = graph[test].arguments[0];
        // No type is narrower than `Int`.
        if graph[argument].ty != Type::Int
            && let Some(guard) = self.narrowest.get(&value)
        {
            graph[test].arguments[0] = guard;
        }
    }

    fn use_known_truths(&self, graph: &mut Graph, node: NodeId, bits: &[NodeId]) {
        for (index, bit) in bits.iter().enumerate() {
            if let Some(truth) = self.truths.get(bit) {
                graph[node].arguments[index] = graph.bit(truth);
            }
        }
    }

    fn note_computed(&mut self, graph: &Graph, expression: Expression, node: NodeId) {
        if matches!(expression.op, Op::GuardInt | Op::GuardLayout(_)) {
            let value = expression.operands[0];
            let earlier = self.narrowest.get(&value);
            if earlier.is_none_or(|guard| graph[guard].ty != Type::Int) {
                self.narrowest.insert(value, node);
            }
        }
        self.computed.insert(expression, node);
    }

    /// Makes the branch one on a constant, if its bit is known. `simplify` then removes it.
    fn decide_branch(&self, graph: &mut Graph, block: BlockId) {
        if let End::Branch(bit, targets) = graph[block].end
            && let Some(truth) = self.truths.get(&graph.resolve(bit))
        {
            graph[block].end = End::Branch(graph.bit(truth), targets);
        }
    }
}

/// Whether the node tests the type of its first argument.
fn tests_type(graph: &Graph, node: NodeId) -> bool {
    match graph[node].op {
        Op::GuardInt | Op::GuardLayout(_) | Op::GuardInitialised => true,
        Op::IsInt | Op::HasLayout(_) | Op::GuardObject | Op::Trust(_) => true,
        // A conversion that has no exit tests nothing: it relies on its argument being a number.
        Op::ToFloat => graph[node].exit.is_some(),
        _ => false,
    }
}
