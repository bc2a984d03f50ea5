//! Open streams. The first operand of most of these primitives is the holder of one.
//!
//! Reading and writing come in two forms. The one named `AtHand` uses only the stream's buffer, so
//! it is cheap to call from compiled code; it answers `false`, and changes nothing, when that is
//! not enough. The library then uses the other, which may wait, fail or stop the program.

use super::files::{path, patiently};
use super::{Answer, Effect, Primitive as P, any_string, expect, number, sequence, string};
use crate::machine::{Fault, Vm};
use crate::memory::{Characters, Value};
use crate::system::{Error, Files, Format, Handle, Mode, Stream};

pub(super) const PRIMITIVES: &[P] = &[
    P::new("openText", 3, Effect::Control, open_text),
    P::new("openBytes", 2, Effect::Control, |vm, a| {
        open(vm, a, Format::BYTES)
    }),
    P::new("openStandardInput", 0, Effect::Collections, |vm, _| {
        let handle = vm.files.standard_input();
        Ok(hold(vm, handle))
    }),
    P::new("streamHasNextAtHand", 1, Effect::Collections, |vm, a| {
        Ok(Value::boolean(
            handle(vm, a[0])?.borrow().cursor.has_next_at_hand(),
        ))
    }),
    P::new("streamHasNext", 1, Effect::Control, |vm, a| {
        read(vm, a[0], Stream::has_next).map(Value::boolean)
    }),
    P::new("streamNextAtHand", 1, Effect::Collections, |vm, a| {
        let next = handle(vm, a[0])?.borrow_mut().cursor.next_at_hand();
        Ok(next.map_or(Value::boolean(false), |character| {
            vm.heap.character(character)
        }))
    }),
    P::new("streamLineAtHand", 1, Effect::Collections, |vm, a| {
        let handle = handle(vm, a[0])?;
        let mut stream = handle.borrow_mut();
        Ok(stream
            .cursor
            .line_at_hand()
            .map_or(Value::boolean(false), |line| vm.heap.new_string(line)))
    }),
    // It answers `false` at the end of the text.
    P::new("streamLine", 1, Effect::Control, |vm, a| {
        let limit = most_bytes(vm);
        let line = read(vm, a[0], |stream| stream.next_line(limit))?;
        line.map_or(Ok(Value::boolean(false)), |line| long_string(vm, &line))
    }),
    P::new("streamLinesFrom", 2, Effect::Control, lines_from),
    P::new("streamTake", 2, Effect::Control, |vm, a| {
        let count = number(a[1])? as u64;
        let limit = most_bytes(vm);
        let text = read(vm, a[0], |stream| stream.take(count, limit))?;
        long_string(vm, &text)
    }),
    P::new("streamTextFrom", 2, Effect::Control, |vm, a| {
        let start = number(a[1])? as u64;
        let limit = most_bytes(vm);
        let text = read(vm, a[0], |stream| stream.text_from(start, limit))?;
        long_string(vm, &text)
    }),
    P::new("streamSize", 1, Effect::Control, |vm, a| {
        Ok(Value::number(read(vm, a[0], Stream::size)? as f64))
    }),
    P::new("streamPosition", 1, Effect::Control, |vm, a| {
        Ok(Value::number(read(vm, a[0], Stream::position)? as f64))
    }),
    P::new("streamSeek", 2, Effect::Control, |vm, a| {
        // The conversion makes a negative position 0.
        let position = number(a[1])? as u64;
        read(vm, a[0], |stream| stream.seek(position)).map(|()| Value::DONE)
    }),
    P::new("streamWriteAtHand", 2, Effect::Collections, |vm, a| {
        Ok(Value::boolean(
            handle(vm, a[0])?
                .borrow_mut()
                .write_at_hand(&string(vm, a[1])?.text()),
        ))
    }),
    P::new("streamWrite", 2, Effect::Control, |vm, a| {
        let written = string(vm, a[1])?;
        change(vm, a[0], |files, handle| {
            files.write(handle, &written.text())
        })
    }),
    P::new("streamClear", 1, Effect::Control, |vm, a| {
        vm.files.clear(&handle(vm, a[0])?);
        Ok(Value::DONE)
    }),
    P::new("streamFlush", 1, Effect::Control, |vm, a| {
        change(vm, a[0], Files::flush)
    }),
    P::new("streamClose", 1, Effect::Control, |vm, a| {
        change(vm, a[0], Files::close)
    }),
    P::new("streamIsTerminal", 1, Effect::Collections, |vm, a| {
        Ok(Value::boolean(handle(vm, a[0])?.borrow().is_terminal))
    }),
    P::pure("bytesOfString", 1, bytes_of_string),
    P::pure("stringOfBytes", 1, string_of_bytes),
];

/// Reading for one string gives up after this many bytes, since input may never end.
const LONGEST_INPUT: usize = 1 << 30;

pub(super) fn most_bytes(vm: &Vm) -> usize {
    vm.options
        .max_heap
        .map_or(LONGEST_INPUT, |bytes| bytes.min(LONGEST_INPUT))
}

pub(super) fn long_string(vm: &mut Vm, text: &str) -> Answer {
    vm.heap.check_string_length(text.chars().count())?;
    Ok(vm.heap.new_string(text))
}

#[inline]
fn handle(vm: &Vm, holder: Value) -> Result<Handle, Fault> {
    expect(vm.heap.resource(holder), "an argument is not a stream")
}

pub(super) fn hold(vm: &mut Vm, handle: Handle) -> Value {
    let bytes = handle.borrow().weight();
    vm.heap.hold_resource(handle, bytes)
}

fn read<T>(
    vm: &mut Vm,
    holder: Value,
    action: impl FnOnce(&mut Stream) -> Result<T, Error>,
) -> Result<T, Fault> {
    let outcome = action(&mut handle(vm, holder)?.borrow_mut());
    outcome.map_err(|error| vm.fault_for(error))
}

fn change(
    vm: &mut Vm,
    holder: Value,
    action: impl FnOnce(&Files, &Handle) -> Result<(), Error>,
) -> Answer {
    action(&vm.files, &handle(vm, holder)?).map_err(|error| vm.fault_for(error))?;
    Ok(Value::DONE)
}

/// Answers a list of a few lines from a position, and the position after them. The list is empty
/// only at the end of the text.
fn lines_from(vm: &mut Vm, operands: &[Value]) -> Answer {
    let start = number(operands[1])? as u64;
    let limit = most_bytes(vm);
    let batch = read(vm, operands[0], |stream| stream.lines_from(start, limit))?;
    let mut lines = Vec::new();
    for line in batch.lines() {
        lines.push(long_string(vm, line)?);
    }
    let lines = vm.heap.new_list(&lines)?;
    let end = Value::number(batch.end as f64);
    Ok(vm.heap.new_sequence(&[lines, end])?)
}

/// Takes a path, a mode and the name of an encoding.
fn open_text(vm: &mut Vm, operands: &[Value]) -> Answer {
    let name = any_string(operands[2])?.to_string();
    let Some(format) = Format::named(&name) else {
        let examples = r#""utf-8", "utf-16", "latin1", "windows-1252" or "shift_jis""#;
        return Err(Fault::new(
            "RequestError",
            format!("{name:?} is not a supported encoding, such as {examples}"),
        ));
    };
    open(vm, operands, format)
}

/// The operands start with a path and a mode, which the library has checked.
fn open(vm: &mut Vm, operands: &[Value], format: Format) -> Answer {
    let path = path(operands[0])?;
    let mode = match &*string(vm, operands[1])?.text() {
        "r" => Mode::Read,
        "a" => Mode::Append,
        _ => Mode::Write,
    };
    let handle = patiently(vm, |files| files.open(&path, mode, format))?;
    Ok(hold(vm, handle))
}

/// A stream of bytes is one of characters with the same numbers.
fn bytes_of_string(vm: &mut Vm, operands: &[Value]) -> Answer {
    let string = string(vm, operands[0])?;
    let size = string.length() * size_of::<Value>();
    if !vm.heap.has_room_for(size, 2 * size) {
        return Err(Fault::new(
            "OutOfMemory",
            format!("{} bytes are too many for a sequence", string.length()),
        ));
    }
    let bytes: Vec<Value> = string
        .characters()
        .iter()
        .map(|character| Value::int(character as i32))
        .collect();
    Ok(vm.heap.new_sequence(&bytes)?)
}

fn string_of_bytes(vm: &mut Vm, operands: &[Value]) -> Answer {
    let mut bytes = Vec::new();
    for &element in sequence(operands[0])?.elements() {
        let Some(byte) = element
            .as_whole()
            .and_then(|whole| u8::try_from(whole).ok())
        else {
            let message = format!(
                "a byte must be a whole number from 0 to 255, not {}",
                vm.describe(element)
            );
            return Err(Fault::new("RequestError", message));
        };
        bytes.push(byte);
    }
    vm.heap.check_string_length(bytes.len())?;
    Ok(vm.heap.string_from(Characters::Narrow(&bytes)))
}
