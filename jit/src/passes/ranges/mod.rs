//! Range analysis: bounds each integer, and drops the checks that the bounds make needless.
//!
//! A comparison narrows its operands in the code that it dominates, so `i + 1` under `i < n` cannot
//! overflow. A loop variable that only grows is bounded below by its first value, so here `i` is
//! not negative either, and its remainder needs no care for the sign.
//!
//! ```text
//! before                         │ after ranges
//! block0():                      │ block0():
//!     exit0: []                  │     exit0: []
//!     jump block1(0)             │     jump block1(0)
//! block1(v0: int):               │ block1(v0: int):
//!     v1 = int_less v0, 100      │     v1 = int_less v0, 100
//!     branch v1, block2, block3  │     branch v1, block2, block3
//! block2():                      │ block2():
//!     v2 = int_modulo v0, 7      │     v2 = int_unsigned_modulo v0, 7
//!     v3 = int_add v0, 1         │     v3 = int_add v0, 1
//!     v4 = narrow v3 else exit0  │     v4 = refine v3
//!     jump block1(v4)            │     jump block1(v4)
//! block3():                      │ block3():
//!     return v0                  │     return v0
//! ```
//!
//! It is sound because a range covers every value that can occur, and what a test proves is used
//! only where the test dominates. The pass runs after the last one that moves code upwards, because
//! what it proves holds only where it stands.
//!
//! The method, of propagating ranges and of treating loop variables apart, goes back to Harrison,
//! "Compiler Analysis of the Value Ranges for Variables" (1977). This version walks the dominator
//! tree once, and does not iterate.

mod facts;
mod phis;
mod range;

use super::fold::holds_when;
use crate::graph::{Condition, Elements, Graph, IntOp, Location, NodeId, Op, Type};
use facts::Facts;
use gracejit_runtime::compiler::list::STAMP;
use gracejit_runtime::compiler::{Comparison, ElementKind, LayoutId};
use range::Range;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    let mut facts = Facts::new(graph);
    for visit in flow.dominator_preorder(graph) {
        facts.enter(visit.depth);
        if let Some(condition) = graph.entry_condition(&flow, visit.block) {
            facts.assume(graph, condition);
        }
        for place in graph.phis_of(visit.block) {
            if let Some(range) = phis::range_of(graph, &flow, &facts, place) {
                facts.define(graph.phi_at(place), range);
            }
        }
        graph.retain_nodes(visit.block, |graph, node| survives(graph, &mut facts, node));
    }
    graph.apply_replacements();
}

/// Learns what a node says of ranges, and simplifies it by what is known.
fn survives(graph: &mut Graph, facts: &mut Facts, node: NodeId) -> bool {
    match graph[node].op {
        Op::Guard(truth) => {
            // The code after a guard runs only if it has passed.
            let bit = graph[node].arguments[0];
            facts.assume(graph, Condition { bit, truth });
        }
        Op::CompareInts(comparison) => {
            let left = facts.argument(graph, node, 0);
            let right = facts.argument(graph, node, 1);
            if let Some(truth) = decide(comparison, left, right) {
                let bit = graph.bit(truth);
                graph.replace(node, bit);
                return false;
            }
        }
        Op::GuardSign => {
            let left = facts.argument(graph, node, 1);
            let right = facts.argument(graph, node, 2);
            return may_make_negative_zero(left, right);
        }
        _ => {
            if let Some(range) = bound_result(graph, facts, node) {
                facts.define(node, range);
                // The result of a guard is its argument, so the argument has this range from here.
                if graph[node].op.narrows() {
                    facts.learn(graph, node, range);
                }
            }
        }
    }
    true
}

/// The answer of a comparison, if it is the same for every order that its operands can be in.
fn decide(comparison: Comparison, left: Range, right: Range) -> Option<bool> {
    let mut answers = left
        .orders_with(right)
        .map(|order| holds_when(comparison, order));
    let first = answers.next()?;
    answers.all(|answer| answer == first).then_some(first)
}

/// Negative zero takes one factor that is zero, and one that is negative.
fn may_make_negative_zero(left: Range, right: Range) -> bool {
    let either_is_positive = left.is_positive() || right.is_positive();
    let both_are_natural = left.is_natural() && right.is_natural();
    !either_is_positive && !both_are_natural
}

/// The range of a node's result, if anything is known of it. On the way, the node loses whatever
/// work the ranges of its arguments make needless.
fn bound_result(graph: &mut Graph, facts: &Facts, node: NodeId) -> Option<Range> {
    match graph[node].op {
        Op::Narrow { .. } => Some(overflow_check(graph, facts, node)),
        Op::GuardPositive => Some(divisor_check(graph, facts, node)),
        Op::GuardIndex => Some(bounds_check(graph, facts, node)),
        Op::Wrap => wrap(graph, facts, node),
        Op::Int(op) => Some(arithmetic(graph, facts, node, op)),
        Op::GuardInt | Op::Refine | Op::AsInt => Some(facts.argument(graph, node, 0)),
        Op::LoadCharacter | Op::LookUp(_) => Some(Range::BYTE),
        Op::LoadElement(Elements::Of(ElementKind::Bytes)) => Some(Range::BYTE),
        Op::LoadAnyCharacter => Some(Range::CODE_POINT),
        // A hash has no more bits than a size.
        Op::HeaderHash => Some(Range::SIZE),
        Op::Load(location) if graph[node].ty == Type::Int && is_size(location) => Some(Range::SIZE),
        _ => None,
    }
}

/// Checks only the ends that the word can pass.
fn overflow_check(graph: &mut Graph, facts: &Facts, node: NodeId) -> Range {
    let word = facts.argument(graph, node, 0);
    let low = word.min < Range::INT.min;
    let high = word.max > Range::INT.max;
    if low || high {
        graph[node].op = Op::Narrow { low, high };
    } else {
        graph[node].drop_check();
    }
    // The node's type confines this to the small integers.
    word
}

fn divisor_check(graph: &mut Graph, facts: &Facts, node: NodeId) -> Range {
    let divisor = facts.argument(graph, node, 0);
    if divisor.is_positive() {
        graph[node].drop_check();
    }
    divisor.intersection(Range::at_least(1))
}

fn bounds_check(graph: &mut Graph, facts: &Facts, node: NodeId) -> Range {
    let index = facts.argument(graph, node, 0);
    let count = facts.argument(graph, node, 1);
    // To pass for sure, the index must be below the least count. Having passed, it is below the
    // greatest.
    if index.is_natural() && index.max < count.min {
        graph[node].drop_check();
    }
    index.intersection(Range::new(0, count.max - 1))
}

/// Wrapping does nothing to a word that is a small integer already.
fn wrap(graph: &mut Graph, facts: &Facts, node: NodeId) -> Option<Range> {
    let word = facts.argument(graph, node, 0);
    if !word.lies_in(Range::INT) {
        return None;
    }
    graph[node].drop_check();
    Some(word)
}

fn arithmetic(graph: &mut Graph, facts: &Facts, node: NodeId, op: IntOp) -> Range {
    let left = facts.argument(graph, node, 0);
    let right = facts.argument(graph, node, 1);
    // Rounding down takes extra code only for a negative dividend.
    graph[node].op = Op::Int(match op {
        IntOp::Modulo if left.is_natural() => IntOp::UnsignedModulo,
        IntOp::Quotient if left.is_natural() => IntOp::UnsignedQuotient,
        other => other,
    });
    Range::of_operation(op, left, right)
}

/// Whether an integer in this slot is a length, or a position in some storage.
fn is_size(location: Location) -> bool {
    match location.layout {
        LayoutId::STRING | LayoutId::SEQUENCE => true,
        LayoutId::LIST => location.slot as usize != STAMP,
        layout => ElementKind::of_layout(layout).is_some(),
    }
}
