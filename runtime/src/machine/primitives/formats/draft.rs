//! A text that is being written, as UTF-8 outside the heap. The library holds it while it goes
//! through a value, and then takes it as a string or saves it, which leaves it empty.
//!
//! Invariant: an addition that fails leaves the draft as it was.

use crate::machine::primitives::files::{path, patiently};
use crate::machine::primitives::streams::{long_string, most_bytes};
use crate::machine::primitives::{Answer, expect, string};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use crate::system::{Format, Mode};
use std::cell::RefCell;
use std::rc::Rc;

/// What a draft counts for among the heap's resources. One that is finished holds nothing, but one
/// whose value was refused stays until it is collected.
const WEIGHT_BYTES: usize = 1 << 10;
/// Whole numbers below this are all exact.
const LARGEST_EXACT: f64 = 9_007_199_254_740_992.0;

struct Draft {
    bytes: RefCell<Vec<u8>>,
    most_bytes: usize,
}

pub fn new(vm: &mut Vm, _: &[Value]) -> Answer {
    let draft = Draft {
        bytes: RefCell::default(),
        most_bytes: most_bytes(vm),
    };
    Ok(vm.heap.hold_resource(Rc::new(draft), WEIGHT_BYTES))
}

#[inline]
fn draft(vm: &Vm, holder: Value) -> Result<Rc<Draft>, Fault> {
    expect(vm.heap.resource(holder), "an argument is not a draft")
}

/// Lets `write` add UTF-8 to a draft, of about `expected` bytes.
#[inline]
pub fn extend(
    vm: &Vm,
    holder: Value,
    expected: usize,
    write: impl FnOnce(&mut Vec<u8>),
) -> Result<(), Fault> {
    let draft = draft(vm, holder)?;
    let mut bytes = draft.bytes.borrow_mut();
    // The spare bytes are for punctuation, or a number.
    if bytes.len() + expected > draft.most_bytes || bytes.try_reserve(expected + 32).is_err() {
        return Err(Fault::new("OutOfMemory", "the text is too long to write"));
    }
    write(&mut bytes);
    Ok(())
}

/// The shortest numeral that reads back as the same number, which must be finite.
#[inline]
pub fn write_number(bytes: &mut Vec<u8>, number: f64) {
    let whole = number as i64;
    let is_negative_zero = number == 0.0 && number.is_sign_negative();
    if whole as f64 == number && number.abs() <= LARGEST_EXACT && !is_negative_zero {
        bytes.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
    } else {
        serde_json::to_writer(bytes, &number).expect("a vector takes every write");
    }
}

pub fn add(vm: &mut Vm, operands: &[Value]) -> Answer {
    let added = string(vm, operands[1])?;
    extend(vm, operands[0], added.length(), |bytes| {
        bytes.extend_from_slice(added.text().as_bytes())
    })?;
    Ok(Value::DONE)
}

fn take(vm: &Vm, holder: Value) -> Result<String, Fault> {
    let bytes = draft(vm, holder)?.bytes.take();
    Ok(String::from_utf8(bytes).expect("only UTF-8 was added"))
}

pub fn text(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = take(vm, operands[0])?;
    long_string(vm, &text)
}

/// Writes the text to a file, without making a string of it.
pub fn save(vm: &mut Vm, operands: &[Value]) -> Answer {
    /// The stream holds a copy of each write until that is written out.
    const PIECE_BYTES: usize = 256 << 10;
    let text = take(vm, operands[0])?;
    let path = path(operands[1])?;
    let handle = patiently(vm, |files| files.open(&path, Mode::Write, Format::UTF8))?;
    let mut rest = &text[..];
    while !rest.is_empty() {
        let (piece, later) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
        vm.files
            .write(&handle, piece)
            .map_err(|error| vm.fault_for(error))?;
        rest = later;
    }
    vm.files
        .close(&handle)
        .map_err(|error| vm.fault_for(error))?;
    Ok(Value::DONE)
}
