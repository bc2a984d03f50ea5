//! Adds the parts of a JSON value to a draft, which is the first operand of each primitive.
//!
//! A *margin* is the number of spaces before an item. Where it is 0, the text has no layout at all.
//! Nothing records whether an item is the first of its collection: just then the draft ends in an
//! opening bracket, as no value does.

use super::draft::{extend, write_number};
use crate::machine::Vm;
use crate::machine::primitives::{Answer, number, string};
use crate::memory::{AnyStr, Str, Value};

/// Adds a string, a finite number or a Boolean. It answers false for anything else.
pub fn add_simple(vm: &mut Vm, operands: &[Value]) -> Answer {
    let (draft, value) = (operands[0], operands[1]);
    if AnyStr::of(value).is_some() {
        let text = string(vm, value)?;
        extend(vm, draft, text.length(), |bytes| write_string(bytes, text))?;
    } else if let Some(number) = value.as_number().filter(|number| number.is_finite()) {
        extend(vm, draft, 0, |bytes| write_number(bytes, number))?;
    } else if let Some(truth) = value.as_boolean() {
        let word: &[u8] = if truth { b"true" } else { b"false" };
        extend(vm, draft, 0, |bytes| bytes.extend_from_slice(word))?;
    } else {
        return Ok(Value::FALSE);
    }
    Ok(Value::TRUE)
}

/// Begins a member of an object, given its key and the margin. It answers false unless the key is a
/// string.
pub fn add_key(vm: &mut Vm, operands: &[Value]) -> Answer {
    if AnyStr::of(operands[1]).is_none() {
        return Ok(Value::FALSE);
    }
    let key = string(vm, operands[1])?;
    let margin = number(operands[2])? as usize;
    extend(vm, operands[0], margin + key.length(), |bytes| {
        write_item_start(bytes, margin);
        write_string(bytes, key);
        bytes.push(b':');
        if margin > 0 {
            bytes.push(b' ');
        }
    })?;
    Ok(Value::TRUE)
}

/// Begins an element of an array, given the margin.
pub fn begin_item(vm: &mut Vm, operands: &[Value]) -> Answer {
    let margin = number(operands[1])? as usize;
    extend(vm, operands[0], margin, |bytes| {
        write_item_start(bytes, margin)
    })?;
    Ok(Value::DONE)
}

/// Takes the closing bracket, the margin of the items, and by how much the bracket's is less.
pub fn close(vm: &mut Vm, operands: &[Value]) -> Answer {
    let bracket = string(vm, operands[1])?;
    let margin = number(operands[2])? as usize;
    let step = number(operands[3])? as usize;
    extend(vm, operands[0], margin, |bytes| {
        if margin > 0 && !has_just_opened(bytes) {
            write_line_break(bytes, margin.saturating_sub(step));
        }
        bytes.extend_from_slice(bracket.text().as_bytes());
    })?;
    Ok(Value::DONE)
}

fn has_just_opened(bytes: &[u8]) -> bool {
    matches!(bytes.last(), Some(b'[' | b'{'))
}

#[inline]
fn write_item_start(bytes: &mut Vec<u8>, margin: usize) {
    if !has_just_opened(bytes) {
        bytes.push(b',');
    }
    if margin > 0 {
        write_line_break(bytes, margin);
    }
}

fn write_line_break(bytes: &mut Vec<u8>, margin: usize) {
    bytes.push(b'\n');
    bytes.resize(bytes.len() + margin, b' ');
}

#[inline]
fn write_string(bytes: &mut Vec<u8>, string: Str) {
    serde_json::to_writer(bytes, &*string.text()).expect("a vector takes every write");
}
