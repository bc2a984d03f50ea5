//! Adds a row of CSV to a draft.
//!
//! Invariant: a field is quoted wherever `csv_syntax` or `csv_reading` could take it for anything
//! else, even if they have to guess the separator.

use super::csv_separator::SEPARATORS;
use super::csv_syntax::DECLARATION;
use super::draft::{Draft, extend};
use super::source::BYTE_ORDER_MARK;
use crate::machine::primitives::{Answer, expect, string};
use crate::machine::{Fault, Vm};
use crate::memory::{AnyStr, Array, List, Str, Value};
use smallvec::SmallVec;

#[derive(Clone, Copy)]
enum Field {
    Text(Str),
    Number(f64),
}

type Row = SmallVec<[Field; 16]>;

/// Takes the draft, the row and the separator. It answers false, and adds nothing, unless the row
/// is a list or a sequence of strings and finite numbers.
pub fn add_row(vm: &mut Vm, operands: &[Value]) -> Answer {
    let separator = string(vm, operands[2])?.text().bytes().next();
    let separator = expect(separator.filter(u8::is_ascii), "the separator is not ASCII")?;
    let Some(row) = row_of(vm, operands[1])? else {
        return Ok(Value::FALSE);
    };
    let length_of = |field: &Field| match field {
        Field::Text(text) => text.length(),
        Field::Number(_) => 1,
    };
    let length: usize = row.iter().map(length_of).sum();
    extend(vm, operands[0], |_, draft| {
        draft.reserve(length + row.len())?;
        let may_be_header = draft.bytes.is_empty();
        // A row of empty fields would pass for a blank line, so its first one is quoted.
        if length == 0 && !row.is_empty() {
            draft.add("\"\"");
        }
        for (column, &field) in row.iter().enumerate() {
            if column > 0 {
                draft.bytes.push(separator);
            }
            match field {
                Field::Text(text) => write_text(&mut draft.bytes, &text.text(), separator),
                Field::Number(number) => write_number(draft, number, separator),
            }
        }
        // An empty name at the end of a header would pass for a spare column.
        if may_be_header && draft.bytes.last() == Some(&separator) {
            draft.add("\"\"");
        }
        draft.add("\n");
        Ok(Value::TRUE)
    })
}

fn row_of(vm: &mut Vm, value: Value) -> Result<Option<Row>, Fault> {
    let values: SmallVec<[Value; 16]> = if let Some(list) = List::of(value) {
        (0..list.size())
            .filter_map(|index| list.get(index))
            .collect()
    } else if let Some(sequence) = Array::of_sequence(value) {
        sequence.elements().into()
    } else {
        return Ok(None);
    };
    let mut row = Row::new();
    for value in values {
        row.push(match value.as_number() {
            Some(number) if number.is_finite() => Field::Number(number),
            _ if AnyStr::of(value).is_some() => Field::Text(string(vm, value)?),
            _ => return Ok(None),
        });
    }
    Ok(Some(row))
}

#[inline]
fn write_number(draft: &mut Draft, number: f64, separator: u8) {
    let start = draft.bytes.len();
    draft.add_number(number);
    // The program may have chosen a separator such as ".".
    if draft.bytes[start..].contains(&separator) {
        draft.bytes.insert(start, b'"');
        draft.add("\"");
    }
}

#[inline]
fn write_text(bytes: &mut Vec<u8>, text: &str, separator: u8) {
    if !needs_quotes(text, separator) {
        return bytes.extend_from_slice(text.as_bytes());
    }
    bytes.push(b'"');
    let start = bytes.len();
    // Each quote is written twice.
    bytes.resize(start + text.len() + text.matches('"').count(), 0);
    csv_core::quote(text.as_bytes(), &mut bytes[start..], b'"', b'"', true);
    bytes.push(b'"');
}

#[inline]
fn needs_quotes(text: &str, separator: u8) -> bool {
    let is_special = |byte: u8| {
        byte.is_ascii_control() || byte == b'"' || byte == separator || SEPARATORS.contains(&byte)
    };
    text.bytes().any(is_special)
        || text.starts_with([' ', BYTE_ORDER_MARK])
        || text.ends_with(' ')
        || text.starts_with(DECLARATION)
}
