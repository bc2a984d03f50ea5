//! Guards that always pass, or that can check something cheaper.

use super::Folded;
use crate::graph::{Elements, Graph, NodeId, Op, Type};
use gracejit_runtime::compiler::{ElementKind, LayoutId};

pub fn truth(graph: &Graph, wanted: bool, bit: NodeId) -> Option<Folded> {
    match graph[bit].op {
        Op::Bit(truth) if truth == wanted => Some(Folded::Away),
        Op::Not => Some(Folded::cheaper(Op::Guard(!wanted), &graph[bit].arguments)),
        _ => None,
    }
}

/// The marker of an uninitialised variable has no type, and no call answers it.
pub fn initialised(graph: &Graph, value: NodeId) -> Option<Folded> {
    let is_initialised = graph[value].ty != Type::Any || graph[value].op.is_call();
    is_initialised.then_some(Folded::Away)
}

/// Negative zero needs one factor that is zero and one that is negative. So it is ruled out if the
/// product or either factor is positive.
pub fn sign(graph: &Graph, arguments: &[NodeId]) -> Option<Folded> {
    let is_positive = |&node: &NodeId| graph.as_word(node).is_some_and(|word| word > 0);
    arguments.iter().any(is_positive).then_some(Folded::Away)
}

pub fn int(graph: &Graph, value: NodeId) -> Option<Folded> {
    match graph[value].op {
        // A boxed double would always fail, though it may well be a whole number.
        Op::BoxFloat => Some(Folded::cheaper(Op::FloatToInt, &graph[value].arguments)),
        _ => already_int(graph, value),
    }
}

pub fn already_int(graph: &Graph, value: NodeId) -> Option<Folded> {
    (graph[value].ty == Type::Int).then_some(Folded::To(value))
}

pub fn layout(graph: &Graph, layout: LayoutId, value: NodeId) -> Option<Folded> {
    (graph[value].ty.layout() == Some(layout)).then_some(Folded::To(value))
}

/// A bit may be known from a branch. Then the guard must stay, to keep its users below that.
pub fn among(graph: &Graph, value: NodeId, bit: NodeId) -> Option<Folded> {
    let is_known = graph[value].ty.layout().is_some() && graph.as_bit(bit)?;
    is_known.then_some(Folded::To(value))
}

pub fn has_type(graph: &Graph, ty: Type, value: NodeId) -> Option<Folded> {
    // A phi that has no type yet is in code that cannot be reached.
    let known = Some(graph[value].ty).filter(|&known| known != Type::Nothing)?;
    known.is_subtype_of(ty).then_some(Folded::To(value))
}

pub fn elements(graph: &Graph, elements: Elements, storage: NodeId) -> Option<Folded> {
    let kind = ElementKind::of_layout(graph[storage].ty.layout()?)?;
    elements.may_be(kind).then_some(Folded::To(storage))
}

pub fn index(graph: &Graph, index: NodeId, count: NodeId) -> Option<Folded> {
    let bounds = 0..graph.as_word(count)?;
    let is_in_bounds = bounds.contains(&graph.as_word(index)?);
    is_in_bounds.then_some(Folded::To(index))
}

pub fn positive(graph: &Graph, word: NodeId) -> Option<Folded> {
    (graph.as_word(word)? > 0).then_some(Folded::To(word))
}
