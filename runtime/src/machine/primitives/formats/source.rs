//! The text that is to be read, and the faults in it.
//!
//! The first three operands of a primitive that reads are the library's `source` object, a string,
//! and whether that is a path rather than the text itself.

use super::building::Builder;
use crate::machine::primitives::files::{path, patiently};
use crate::machine::primitives::streams::most_bytes;
use crate::machine::primitives::{Answer, boolean, string};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use crate::system::{Format, Mode};

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// Why reading stopped.
pub enum Failure {
    /// The text is wrong at this offset, which counts bytes.
    Malformed { offset: usize, complaint: String },
    /// The heap is full, or the user has interrupted.
    Machine(Fault),
}

impl<T: Into<Fault>> From<T> for Failure {
    fn from(fault: T) -> Self {
        Self::Machine(fault.into())
    }
}

/// Gets the text, and answers the value that `build` makes of it. This is a safepoint.
pub fn read(
    vm: &mut Vm,
    operands: &[Value],
    null: Value,
    build: impl FnOnce(&mut Builder, &str) -> Result<Value, Failure>,
) -> Answer {
    // Opening a file may collect, so the builder takes its roots first.
    let mut builder = Builder::new(vm, operands[0], null);
    let whole = match boolean(operands[2])? {
        true => text_of_file(builder.vm, operands[1])?,
        false => string(builder.vm, operands[1])?.text().into_owned(),
    };
    let text = whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&whole);
    match build(&mut builder, text) {
        Ok(value) => Ok(value),
        Err(Failure::Machine(fault)) => Err(fault),
        Err(Failure::Malformed { offset, complaint }) => {
            let place = Place::of(offset, text);
            builder.raise(&(complaint + advice_on(text)), place.line, place.column)
        }
    }
}

fn text_of_file(vm: &mut Vm, operand: Value) -> Result<String, Fault> {
    let path = path(operand)?;
    let limit = most_bytes(vm);
    patiently(vm, |files| {
        let handle = files.open(&path, Mode::Read, Format::UTF8)?;
        handle.borrow_mut().text_from(0, limit)
    })
}

/// UTF-16 that lacks its mark passes for UTF-8, with a NUL beside each ASCII character.
fn advice_on(text: &str) -> &'static str {
    if text.bytes().take(2).any(|byte| byte == 0) {
        r#"; if this is UTF-16, read the stream io.open(path, "r") encoding "utf-16le", or "utf-16be""#
    } else {
        ""
    }
}

/// As an editor counts: from 1, and in characters.
struct Place {
    line: usize,
    column: usize,
}

impl Place {
    fn of(offset: usize, text: &str) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        Self {
            line: line_ends + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}
