//! Reads CSV: as rows, which keep everything, or as records, which a header names.

use super::building::{Builder, Kept};
use super::csv_separator::likeliest_separator;
use super::csv_syntax::{Field, Fields, Malformed};
use super::source::{self, Failure};
use crate::machine::Vm;
use crate::machine::primitives::{Answer, boolean, list, string};
use crate::memory::Value;
use rustc_hash::FxHashSet;

/// After those of a source, the operands are the separator, which is empty if the text is to say,
/// and whether records are wanted.
pub fn read(vm: &mut Vm, operands: &[Value]) -> Answer {
    let separator = string(vm, operands[3])?.text().bytes().next();
    let separator = separator.filter(u8::is_ascii);
    let wants_records = boolean(operands[4])?;
    source::read(vm, operands, Value::DONE, |builder, text| {
        if let Some(offset) = text.bytes().take(2).position(|byte| byte == 0)
            && !text.starts_with('"')
        {
            return Err(malformed(offset, "there is a NUL character".into()));
        }
        let separator = separator.unwrap_or_else(|| likeliest_separator(text));
        let mut fields = Fields::separated_by(separator, text);
        match wants_records {
            true => records(builder, &mut fields),
            false => rows(builder, &mut fields),
        }
    })
}

fn malformed(offset: usize, complaint: String) -> Failure {
    Failure::Malformed { offset, complaint }
}

#[inline]
fn next<'a>(fields: &'a mut Fields) -> Result<Field<'a>, Failure> {
    let outcome = fields.next();
    outcome.map_err(|Malformed { offset, complaint }| malformed(offset, complaint))
}

fn rows(builder: &mut Builder, fields: &mut Fields) -> Result<Value, Failure> {
    let table = builder.begin();
    while fields.has_row() {
        let row = builder.begin();
        let mut is_finished = fields.take_line_end();
        while !is_finished {
            let field = next(fields)?;
            let text = builder.string(field.text)?;
            builder.add(row, text)?;
            is_finished = field.is_last;
        }
        let row = builder.finish_list(row)?;
        builder.add(table, row)?;
    }
    Ok(builder.finish_list(table)?)
}

fn records(builder: &mut Builder, fields: &mut Fields) -> Result<Value, Failure> {
    let header = header(builder, fields)?;
    let table = builder.begin();
    while fields.skip_blank_rows() {
        let record = record(builder, fields, &header)?;
        builder.add(table, record)?;
    }
    Ok(builder.finish_list(table)?)
}

/// The spaces that people type around a field are no part of it, unless they are within its quotes.
fn trimmed<'a>(field: &Field<'a>) -> &'a str {
    match field.is_quoted {
        true => field.text,
        false => field.text.trim_ascii(),
    }
}

/// A spreadsheet may save empty columns at the right, so the header ends at its last name.
fn header(builder: &mut Builder, fields: &mut Fields) -> Result<Header, Failure> {
    let names = builder.begin();
    let mut seen = FxHashSet::default();
    // The blank fields since the last name.
    let mut blanks = Vec::new();
    let mut is_finished = !fields.skip_blank_rows();
    while !is_finished {
        let field = next(fields)?;
        is_finished = field.is_last;
        if field.is_blank() {
            // Two are enough to make a fault of any name after them.
            blanks.extend((blanks.len() < 2).then_some(field.offset));
            continue;
        }
        let unnamed = blanks.drain(..).map(|offset| ("", offset));
        for (name, offset) in unnamed.chain([(trimmed(&field), field.offset)]) {
            if !seen.insert(name.to_owned()) {
                let complaint = format!("the header has the name {name:?} twice");
                return Err(malformed(offset, complaint));
            }
            let name = builder.string(name)?;
            builder.add(names, name)?;
        }
    }
    let names = builder.finish_list(names)?;
    Ok(Header {
        names: builder.keep(names),
        width: seen.len(),
    })
}

struct Header {
    /// A list.
    names: Kept,
    width: usize,
}

fn record(builder: &mut Builder, fields: &mut Fields, header: &Header) -> Result<Value, Failure> {
    let width = header.width;
    let items = builder.begin();
    for column in 0.. {
        let field = next(fields)?;
        if let Some(name) = list(builder.kept(header.names))?.get(column) {
            builder.add(items, name)?;
            let text = builder.string(trimmed(&field))?;
            builder.add(items, text)?;
        } else if !field.is_blank() {
            let mut complaint = format!(
                "this is field {}, but the header has only {width}",
                column + 1
            );
            if width == 1 {
                complaint +=
                    "; to pass a title, open the file and request nextLine before reading it";
            }
            return Err(malformed(field.offset, complaint));
        }
        if field.is_last && column + 1 < width {
            let complaint = format!(
                "the row ends with field {}, but the header has {width}",
                column + 1
            );
            return Err(malformed(field.offset, complaint));
        }
        if field.is_last {
            break;
        }
    }
    Ok(builder.finish_dictionary(items)?)
}
