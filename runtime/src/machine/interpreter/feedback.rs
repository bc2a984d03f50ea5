//! Records in a site what its primitive or its store was given. The JIT chooses its code by that.

use crate::machine::Vm;
use crate::machine::primitives::{Answer, Effect, Intrinsic, Primitive};
use crate::memory::{AnyStr, ElementKind, List, Value};
use crate::model::{Seen, Site};

/// Runs a primitive, and notes the kinds of its operands and of its result if it succeeds.
#[inline(always)]
pub fn run_primitive(
    vm: &mut Vm,
    site: &Site,
    primitive: &Primitive,
    operands: &[Value],
) -> Answer {
    // After such a one, the operands may have moved.
    if primitive.effect == Effect::Control {
        return primitive.run(vm, operands);
    }
    let uses_elements = primitive
        .intrinsic
        .is_some_and(Intrinsic::uses_list_elements);
    let list = if uses_elements {
        List::of(operands[0])
    } else {
        None
    };
    let kind_before = list.and_then(List::kind);
    // The primitive will have put an end to either of these.
    if list.is_some_and(List::is_watched) {
        site.note(Seen::WATCHED_LIST);
    }
    if primitive.intrinsic.is_some_and(Intrinsic::reads_characters) && is_rope(operands[0]) {
        site.note(Seen::ROPE);
    }

    let result = primitive.run(vm, operands)?;

    note_numbers(site, primitive, operands, result);
    if let Some(kind) = list.and_then(List::kind) {
        note_list(site, kind_before, kind);
    }
    if let (
        Some(Intrinsic::ListAtPut | Intrinsic::ListAddLast | Intrinsic::PackedAtPut),
        &[.., stored],
    ) = (primitive.intrinsic, operands)
    {
        note_stored(site, stored);
    }
    Ok(result)
}

#[inline(always)]
fn note_numbers(site: &Site, primitive: &Primitive, operands: &[Value], result: Value) {
    let mut seen = Seen::empty();
    seen.set(Seen::FLOAT_RESULT, result.as_float().is_some());
    // Only the first two operands of any intrinsic are used as numbers.
    if let [first, rest @ ..] = operands {
        let second = rest.first().unwrap_or(first);
        seen.set(Seen::FLOAT_LEFT, first.as_float().is_some());
        seen.set(Seen::FLOAT_RIGHT, second.as_float().is_some());
        seen.set(Seen::OTHER_OPERAND, second.as_number().is_none());
        if primitive.intrinsic == Some(Intrinsic::TypeMatches) {
            site.note_subject(second.layout());
        }
    }
    site.note(seen);
}

#[inline(always)]
fn note_list(site: &Site, before: Option<ElementKind>, after: ElementKind) {
    site.note(Seen::list_of(after));
    if before.is_some_and(|before| before != after) {
        let is_first = !site.has_seen(Seen::WIDENED);
        site.note(if is_first {
            Seen::WIDENED
        } else {
            Seen::WIDENED_AGAIN
        });
    }
}

/// For a value that is stored in a field or as an element.
#[inline(always)]
pub fn note_stored(site: &Site, value: Value) {
    if is_whole_double(value) {
        site.note(Seen::WHOLE_DOUBLE);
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
