//! Conversions of constants, and conversions that undo each other.

use super::Folded;
use crate::graph::{Graph, IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::Value;

/// A little below 2^63, so that a whole double of less magnitude is surely a word.
const WORD_LIMIT: f64 = 9e18;

pub fn to_float(graph: &mut Graph, value: NodeId) -> Option<Folded> {
    unbox_float(graph, value).or_else(|| match graph[value].ty {
        Type::Int => Some(Folded::cheaper(Op::IntToFloat, &[value])),
        Type::Double => Some(Folded::cheaper(Op::UnboxFloat, &[value])),
        _ => None,
    })
}

pub fn unbox_float(graph: &mut Graph, value: NodeId) -> Option<Folded> {
    match graph[value].op {
        Op::BoxFloat => Some(Folded::To(graph[value].arguments[0])),
        Op::Constant(constant) => Some(Folded::To(graph.float(constant.as_number()?))),
        _ => None,
    }
}

pub fn int_to_float(graph: &mut Graph, word: NodeId) -> Option<Folded> {
    let constant = graph.as_word(word)?;
    Some(Folded::To(graph.float(constant as f64)))
}

pub fn float_to_int(graph: &mut Graph, float: NodeId) -> Option<Folded> {
    if let Some(word) = word_behind(graph, float) {
        return Some(int_from_word(graph, word, Op::NARROW));
    }
    let int = Value::number(graph.as_float(float)?).as_int()?;
    Some(Folded::To(graph.word(int.into())))
}

pub fn float_to_word(graph: &mut Graph, float: NodeId) -> Option<Folded> {
    if let Some(word) = word_behind(graph, float) {
        return Some(Folded::To(word));
    }
    let constant = graph.as_float(float)?;
    let is_word = constant.fract() == 0.0 && constant.abs() < WORD_LIMIT;
    is_word.then(|| Folded::To(graph.word(constant as i64)))
}

pub fn float_to_exact_word(graph: &mut Graph, float: NodeId) -> Option<Folded> {
    let constant = graph.as_float(float);
    if constant.is_some_and(|constant| constant == 0.0 && constant.is_sign_negative()) {
        return None;
    }
    float_to_word(graph, float)
}

pub fn float_low_bits(graph: &Graph, float: NodeId) -> Option<Folded> {
    let word = word_behind(graph, float)?;
    Some(int_from_word(graph, word, Op::Wrap))
}

pub fn wrap(graph: &mut Graph, word: NodeId) -> Option<Folded> {
    if graph[word].ty == Type::Int {
        return Some(Folded::To(word));
    }
    // Making a word unsigned leaves its low bits as they were.
    if let (Op::Int(IntOp::And), &[unmasked, mask]) = (graph[word].op, &graph[word].arguments[..])
        && graph.as_word(mask) == Some(u32::MAX.into())
    {
        return Some(int_from_word(graph, unmasked, Op::Wrap));
    }
    let low_bits = graph.as_word(word)? as i32;
    Some(Folded::To(graph.word(low_bits.into())))
}

pub fn box_float(graph: &mut Graph, float: NodeId) -> Option<Folded> {
    if graph[float].op == Op::UnboxFloat {
        return Some(Folded::To(graph[float].arguments[0]));
    }
    let boxed = Value::float(graph.as_float(float)?);
    Some(Folded::To(graph.value(boxed)))
}

pub fn box_bit(graph: &mut Graph, bit: NodeId) -> Option<Folded> {
    let boxed = Value::boolean(graph.as_bit(bit)?);
    Some(Folded::To(graph.value(boxed)))
}

/// The word that a double was converted from.
fn word_behind(graph: &Graph, float: NodeId) -> Option<NodeId> {
    (graph[float].op == Op::IntToFloat).then(|| graph[float].arguments[0])
}

/// Makes a small integer of `word` by `conversion`, unless it is one already.
fn int_from_word(graph: &Graph, word: NodeId, conversion: Op) -> Folded {
    match graph[word].ty {
        Type::Int => Folded::To(word),
        _ => Folded::cheaper(conversion, &[word]),
    }
}
