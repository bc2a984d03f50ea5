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
use serde::Serialize;
use std::cell::RefCell;
use std::rc::Rc;

/// What a draft counts for among the heap's resources. One that is finished holds nothing, but one
/// whose value was refused stays until it is collected.
const WEIGHT_BYTES: usize = 1 << 10;
/// Whole numbers below this are all exact.
const LARGEST_EXACT: f64 = 9_007_199_254_740_992.0;

pub struct Draft {
    /// Whoever adds more than a few asks for room first.
    pub bytes: Vec<u8>,
    most_bytes: usize,
}

impl Draft {
    /// Makes room for so many more bytes, and for a number or some punctuation beside them.
    #[inline]
    pub fn reserve(&mut self, count: usize) -> Result<(), Fault> {
        const SPARE_BYTES: usize = 64;
        if self.bytes.len() + count > self.most_bytes
            || self.bytes.try_reserve(count + SPARE_BYTES).is_err()
        {
            return Err(Fault::new("OutOfMemory", "the text is too long to write"));
        }
        Ok(())
    }

    #[inline]
    pub fn add(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Adds the shortest numeral that reads back as the same number, which must be finite.
    #[inline]
    pub fn add_number(&mut self, number: f64) {
        let whole = number as i64;
        let is_negative_zero = number == 0.0 && number.is_sign_negative();
        if whole as f64 == number && number.abs() <= LARGEST_EXACT && !is_negative_zero {
            self.add(itoa::Buffer::new().format(whole));
        } else {
            self.add_as_json(&number);
        }
    }

    pub fn add_as_json(&mut self, value: &(impl Serialize + ?Sized)) {
        serde_json::to_writer(&mut self.bytes, value).expect("a vector takes every write");
    }
}

pub fn new(vm: &mut Vm, _: &[Value]) -> Answer {
    let draft = Draft {
        bytes: Vec::new(),
        most_bytes: most_bytes(vm),
    };
    Ok(vm
        .heap
        .hold_resource(Rc::new(RefCell::new(draft)), WEIGHT_BYTES))
}

#[inline]
fn held(vm: &Vm, holder: Value) -> Result<Rc<RefCell<Draft>>, Fault> {
    expect(vm.heap.resource(holder), "an argument is not a draft")
}

/// Lets `write` add to a draft, and takes that back if it fails.
#[inline]
pub fn extend(
    vm: &mut Vm,
    holder: Value,
    write: impl FnOnce(&mut Vm, &mut Draft) -> Answer,
) -> Answer {
    let held = held(vm, holder)?;
    let mut draft = held.borrow_mut();
    let old_length = draft.bytes.len();
    write(vm, &mut draft).inspect_err(|_| draft.bytes.truncate(old_length))
}

pub fn add(vm: &mut Vm, operands: &[Value]) -> Answer {
    let added = string(vm, operands[1])?;
    extend(vm, operands[0], |_, draft| {
        draft.reserve(added.length())?;
        draft.add(&added.text());
        Ok(Value::DONE)
    })
}

fn take(vm: &Vm, holder: Value) -> Result<String, Fault> {
    let bytes = std::mem::take(&mut held(vm, holder)?.borrow_mut().bytes);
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
