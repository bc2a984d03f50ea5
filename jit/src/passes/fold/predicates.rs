//! Tests of identity and of type, and the logic of bits.

use super::Folded;
use crate::graph::{Graph, NodeId, Op, Type};
use gracejit_runtime::compiler::{LayoutId, Value};

/// Comparing bits is enough unless a double may be compared with a number.
pub fn identical(graph: &Graph, left: NodeId, right: NodeId) -> Option<Folded> {
    let are_ints = graph[left].ty == Type::Int && graph[right].ty == Type::Int;
    let bits_decide = are_ints || is_no_number(graph, left) || is_no_number(graph, right);
    bits_decide.then(|| Folded::cheaper(Op::Same, &[left, right]))
}

pub fn same(graph: &mut Graph, left: NodeId, right: NodeId) -> Option<Folded> {
    // Comparing with `true` is how a Boolean is unboxed.
    if graph[left].op == Op::BoxBit && graph.as_value(right) == Some(Value::TRUE) {
        return Some(Folded::To(graph[left].arguments[0]));
    }
    if graph.root(left) == graph.root(right) {
        return Some(Folded::To(graph.bit(true)));
    }
    must_differ(graph, left, right).then(|| Folded::To(graph.bit(false)))
}

/// For two nodes with different roots.
fn must_differ(graph: &Graph, left: NodeId, right: NodeId) -> bool {
    let has_own_identity = |node| graph[graph.root(node)].op.has_own_identity();
    if has_own_identity(left) && has_own_identity(right) {
        return true;
    }
    match (graph[left].ty.layout(), graph[right].ty.layout()) {
        (Some(one), Some(other)) => one != other,
        // A constant of no type is a marker, which no value of a known type can be.
        (Some(_), None) => graph[right].op.is_constant() && graph[right].ty == Type::Any,
        (None, _) => false,
    }
}

pub fn has_layout(graph: &mut Graph, layout: LayoutId, value: NodeId) -> Option<Folded> {
    if graph[value].ty == Type::Object && layout.is_immediate() {
        return Some(Folded::To(graph.bit(false)));
    }
    let known = graph[value].ty.layout()?;
    Some(Folded::To(graph.bit(known == layout)))
}

pub fn layout_of(graph: &mut Graph, value: NodeId) -> Option<Folded> {
    let known = graph[value].ty.layout()?;
    Some(Folded::To(graph.word(known.0.into())))
}

pub fn is_int(graph: &mut Graph, value: NodeId) -> Option<Folded> {
    if graph[value].ty == Type::Int {
        return Some(Folded::To(graph.bit(true)));
    }
    let is_other = graph[value].ty == Type::Double || is_no_number(graph, value);
    is_other.then(|| Folded::To(graph.bit(false)))
}

pub fn not(graph: &mut Graph, bit: NodeId) -> Option<Folded> {
    match graph[bit].op {
        Op::Not => Some(Folded::To(graph[bit].arguments[0])),
        Op::Bit(truth) => Some(Folded::To(graph.bit(!truth))),
        _ => None,
    }
}

/// `And` or `Or` with a constant side. The `neutral` constant, true for `And` and false for `Or`,
/// leaves the answer to the other side. The opposite constant is itself the answer.
pub fn connective(graph: &Graph, neutral: bool, left: NodeId, right: NodeId) -> Option<Folded> {
    let answer = match (graph.as_bit(left), graph.as_bit(right)) {
        (Some(truth), _) if truth == neutral => right,
        (Some(_), _) => left,
        (None, Some(truth)) if truth == neutral => left,
        (None, Some(_)) => right,
        (None, None) => return None,
    };
    Some(Folded::To(answer))
}

fn is_no_number(graph: &Graph, value: NodeId) -> bool {
    let ty = graph[value].ty;
    ty == Type::Object || ty.layout().is_some_and(|layout| layout != LayoutId::NUMBER)
}
