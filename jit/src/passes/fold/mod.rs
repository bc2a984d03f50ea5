//! Constant folding and algebraic simplification: what an operation comes to, judging by its
//! arguments alone.
//!
//! ```text
//! before                              │ after simplify, dead code
//! block0():                           │ block0():
//!     v0 = input 0                    │     v0 = input 0
//!     exit0: [v0]                     │     exit0: [v0]
//!     v1 = to_float v0 else exit0     │     v1 = to_float v0 else exit0
//!     v2 = box_float v1               │     v5 = float_add v1, 6.0f
//!     v3 = to_float v2 else exit0     │     v6 = box_float v5
//!     v4 = float_multiply 2.0f, 3.0f  │     return v6
//!     v5 = float_add v3, v4           │
//!     v6 = box_float v5               │
//!     return v6                       │
//! ```
//!
//! The builder applies these rules as it goes, which is how it learns which block a request
//! reaches. The `simplify` pass applies them again whenever another pass has learnt something.
//!
//! Each rule is sound wherever the operation stands, because it relies only on the arguments' types
//! and definitions, which never change in SSA form. A guard that is sure to fail is left to fail.
//!
//! Muchnick, "Advanced Compiler Design and Implementation" (1997), describes both techniques.

mod arithmetic;
mod conversions;
mod guards;
mod memory;
mod predicates;

pub(super) use arithmetic::{holds_when, mirrored, negated};

use crate::graph::{Arguments, Elements, Graph, NodeId, Op, Type};

pub enum Folded {
    /// The operation has this value and no effect.
    To(NodeId),
    /// It is a guard without a result, and always passes.
    Away,
    /// It is the same as this cheaper operation.
    Into(Op, Arguments),
}

impl Folded {
    fn cheaper(op: Op, arguments: &[NodeId]) -> Self {
        Self::Into(op, arguments.into())
    }
}

/// Answers `None` if no rule applies. It adds nothing to the graph but constants.
pub fn fold(graph: &mut Graph, op: Op, arguments: &[NodeId]) -> Option<Folded> {
    let &first = arguments.first()?;
    // An operation with one argument is given it as both.
    let second = arguments.get(1).copied().unwrap_or(first);
    match op {
        Op::Guard(wanted) => guards::truth(graph, wanted, first),
        Op::GuardInitialised => guards::initialised(graph, first),
        Op::GuardSign => guards::sign(graph, arguments),
        Op::GuardInt => guards::int(graph, first),
        Op::GuardLayout(layout) => guards::layout(graph, layout, first),
        Op::GuardObject => guards::has_type(graph, Type::Object, first),
        Op::GuardAmong => guards::among(graph, first, second),
        Op::Trust(ty) => guards::has_type(graph, ty, first),
        Op::GuardElements(elements) => guards::elements(graph, elements, first),
        Op::GuardIndex => guards::index(graph, first, second),
        Op::GuardPositive => guards::positive(graph, first),
        Op::Narrow { .. } | Op::AsInt => guards::already_int(graph, first),

        Op::ToFloat => conversions::to_float(graph, first),
        Op::UnboxFloat => conversions::unbox_float(graph, first),
        Op::IntToFloat => conversions::int_to_float(graph, first),
        Op::FloatToInt => conversions::float_to_int(graph, first),
        Op::FloatToWord => conversions::float_to_word(graph, first),
        Op::FloatToExactWord => conversions::float_to_exact_word(graph, first),
        Op::FloatLowBits => conversions::float_low_bits(graph, first),
        Op::Wrap => conversions::wrap(graph, first),
        Op::BoxFloat => conversions::box_float(graph, first),
        Op::BoxBit => conversions::box_bit(graph, first),

        Op::Int(op) => arithmetic::on_words(graph, op, first, second),
        Op::Arithmetic(op) => arithmetic::on_floats(graph, op, first, second),
        Op::CompareInts(test) => arithmetic::compare_words(graph, test, first, second),
        Op::CompareFloats(test) => arithmetic::compare_floats(graph, test, first, second),

        Op::Identical => predicates::identical(graph, first, second),
        Op::Same => predicates::same(graph, first, second),
        Op::HasLayout(layout) => predicates::has_layout(graph, layout, first),
        Op::LayoutOf => predicates::layout_of(graph, first),
        Op::IsInt => predicates::is_int(graph, first),
        Op::Not => predicates::not(graph, first),
        Op::And => predicates::connective(graph, true, first, second),
        Op::Or => predicates::connective(graph, false, first, second),

        Op::Load(location) => memory::load(graph, location, first),
        Op::LoadElement(Elements::OfSequence) => memory::sequence_element(graph, first, second),
        _ => None,
    }
}
