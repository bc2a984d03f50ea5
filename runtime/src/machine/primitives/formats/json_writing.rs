//! Adds the parts of a JSON value to a draft, which is the first operand of each primitive.
//!
//! A *margin* is the number of spaces before an item. Where it is 0, the text has no layout at all.
//! Nothing records whether an item is the first of its collection: just then the draft ends in an
//! opening bracket, as no value does.

use super::draft::{Draft, extend};
use crate::machine::primitives::{Answer, list, number, offset, string};
use crate::machine::{Fault, Vm};
use crate::memory::{AnyStr, Characters, Str, Value};

/// Adds a *simple* value: a string, a finite number or a Boolean. It answers false for any other.
pub fn add_simple(vm: &mut Vm, operands: &[Value]) -> Answer {
    extend(vm, operands[0], |vm, draft| {
        write_if_simple(vm, draft, operands[1]).map(Value::boolean)
    })
}

/// Takes a key, its value and the margin. It adds the key, and answers whether it could add the
/// value too.
pub fn add_member(vm: &mut Vm, operands: &[Value]) -> Answer {
    let key = string(vm, operands[1])?;
    let margin = margin(operands[3])?;
    extend(vm, operands[0], |vm, draft| {
        write_item_start(draft, margin)?;
        write_string(draft, key)?;
        draft.add(":");
        if margin > 0 {
            draft.add(" ");
        }
        write_if_simple(vm, draft, operands[2]).map(Value::boolean)
    })
}

/// Takes a list, how many of its elements have been added, and the margin. It adds the next ones
/// while they are simple. Then it begins an item for the one that is not and answers its index, or
/// answers 0 at the end.
pub fn add_items(vm: &mut Vm, operands: &[Value]) -> Answer {
    let items = list(operands[1])?;
    let mut added = offset(operands[2], 0, items.size() + 1)?;
    let margin = margin(operands[3])?;
    extend(vm, operands[0], |vm, draft| {
        while let Some(item) = items.get(added) {
            write_item_start(draft, margin)?;
            added += 1;
            if !write_if_simple(vm, draft, item)? {
                return Ok(Value::count(added));
            }
        }
        Ok(Value::int(0))
    })
}

/// Takes the closing bracket, the margin of the items, and by how much the bracket's is less.
pub fn close(vm: &mut Vm, operands: &[Value]) -> Answer {
    let bracket = string(vm, operands[1])?;
    let inner = margin(operands[2])?;
    let outer = inner.saturating_sub(margin(operands[3])?);
    extend(vm, operands[0], |_, draft| {
        draft.reserve(outer)?;
        if inner > 0 && !has_just_opened(draft) {
            write_line_break(draft, outer);
        }
        draft.add(&bracket.text());
        Ok(Value::DONE)
    })
}

#[inline]
fn margin(operand: Value) -> Result<usize, Fault> {
    Ok(number(operand)? as u16 as usize)
}

#[inline]
fn has_just_opened(draft: &Draft) -> bool {
    matches!(draft.bytes.last(), Some(b'[' | b'{'))
}

#[inline(always)]
fn write_item_start(draft: &mut Draft, margin: usize) -> Result<(), Fault> {
    draft.reserve(margin)?;
    if !has_just_opened(draft) {
        draft.add(",");
    }
    if margin > 0 {
        write_line_break(draft, margin);
    }
    Ok(())
}

fn write_line_break(draft: &mut Draft, margin: usize) {
    draft.add("\n");
    draft.bytes.resize(draft.bytes.len() + margin, b' ');
}

#[inline(always)]
fn write_if_simple(vm: &mut Vm, draft: &mut Draft, value: Value) -> Result<bool, Fault> {
    if let Some(text) = AnyStr::of(value) {
        write_string(draft, vm.heap.flatten(text)?)?;
    } else if let Some(whole) = value.as_int() {
        draft.add(itoa::Buffer::new().format(whole));
    } else if let Some(number) = value.as_number().filter(|number| number.is_finite()) {
        draft.add_number(number);
    } else if let Some(truth) = value.as_boolean() {
        draft.add(if truth { "true" } else { "false" });
    } else {
        return Ok(false);
    }
    Ok(true)
}

#[inline(always)]
fn write_string(draft: &mut Draft, string: Str) -> Result<(), Fault> {
    draft.reserve(string.length())?;
    let is_plain = |&byte: &u8| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\';
    match string.characters() {
        // Most strings need neither decoding nor an escape.
        Characters::Narrow(bytes) if bytes.iter().all(is_plain) => {
            draft.add("\"");
            draft.bytes.extend_from_slice(bytes);
            draft.add("\"");
        }
        _ => draft.add_as_json(&*string.text()),
    }
    Ok(())
}
