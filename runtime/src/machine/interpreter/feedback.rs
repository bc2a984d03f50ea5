//! Records in a site what its primitive or its store was given. The JIT chooses its code by that.

use crate::machine::Vm;
use crate::machine::primitives::{Answer, Effect, Intrinsic, Primitive};
use crate::memory::{AnyStr, ElementKind, List, Value};
use crate::model::{Seen, Site, Tally};

/// For the slow path, which has the whole site at hand.
pub fn run_primitive_at(
    vm: &mut Vm,
    site: &Site,
    primitive: &Primitive,
    operands: &[Value],
) -> Answer {
    if let Some(Intrinsic::TypeMatches) = primitive.intrinsic {
        site.note_subject(operands[1].layout());
    }
    run_primitive(vm, site.tally(), primitive, operands)
}

/// Runs a primitive, and notes the kinds of its operands and of its result if it succeeds.
#[inline(always)]
pub fn run_primitive(
    vm: &mut Vm,
    tally: &Tally,
    primitive: &Primitive,
    operands: &[Value],
) -> Answer {
    // Compiled code only calls one that has no intrinsic. And after one that may do anything, the
    // operands may have moved.
    let Some(intrinsic) = primitive
        .intrinsic
        .filter(|_| primitive.effect != Effect::Control)
    else {
        return primitive.run(vm, operands);
    };
    let list = match intrinsic.uses_list_elements() {
        true => List::of(operands[0]),
        false => None,
    };
    let kind_before = list.and_then(List::kind);
    // The primitive may put an end to any of these.
    if list.is_some_and(List::is_watched) {
        tally.note(Seen::WATCHED_LIST);
    }
    if list.is_some_and(List::is_shifted) {
        tally.note(Seen::SHIFTED_LIST);
    }
    if intrinsic.reads_characters() && is_rope(operands[0]) {
        tally.note(Seen::ROPE);
    }

    let result = primitive.run(vm, operands)?;

    note_numbers(tally, operands, result);
    if let Some(kind) = list.and_then(List::kind) {
        note_list(tally, kind_before, kind);
    }
    if let (Intrinsic::ListAtPut | Intrinsic::ListAddLast | Intrinsic::PackedAtPut, &[.., stored]) =
        (intrinsic, operands)
    {
        note_stored(tally, stored);
    }
    Ok(result)
}

#[inline(always)]
fn note_numbers(tally: &Tally, operands: &[Value], result: Value) {
    let mut seen = Seen::empty();
    seen.set(Seen::FLOAT_RESULT, result.as_float().is_some());
    // Only the first two operands of any intrinsic are used as numbers.
    if let [first, rest @ ..] = operands {
        let second = rest.first().unwrap_or(first);
        seen.set(Seen::FLOAT_LEFT, first.as_float().is_some());
        seen.set(Seen::FLOAT_RIGHT, second.as_float().is_some());
        seen.set(Seen::OTHER_OPERAND, second.as_number().is_none());
    }
    tally.note(seen);
}

#[inline(always)]
fn note_list(tally: &Tally, before: Option<ElementKind>, after: ElementKind) {
    tally.note(Seen::list_of(after));
    if before.is_some_and(|before| before != after) {
        let is_first = !tally.has_seen(Seen::WIDENED);
        tally.note(if is_first {
            Seen::WIDENED
        } else {
            Seen::WIDENED_AGAIN
        });
    }
}

/// For a value that is stored in a field or as an element.
#[inline(always)]
pub fn note_stored(tally: &Tally, value: Value) {
    if is_whole_double(value) {
        tally.note(Seen::WHOLE_DOUBLE);
    }
}

#[inline(always)]
pub fn is_whole_double(value: Value) -> bool {
    value.in_smallest_form() != value
}

#[inline(always)]
fn is_rope(value: Value) -> bool {
    AnyStr::of(value).is_some_and(|string| string.as_flat().is_none())
}
