//! Finding one string in another, and splitting and replacing at what is found.

use super::{Answer, Primitive as P, number, string};
use crate::machine::{Fault, Vm};
use crate::memory::{Characters, Value};
use memchr::memmem;
use smallvec::SmallVec;
use std::ops::Range;

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("stringStartsWith", 2, |vm, a| has_affix(vm, a, |_| 0)),
    P::pure("stringEndsWith", 2, |vm, a| has_affix(vm, a, |spare| spare)),
    P::pure("stringIndexOf", 3, index_of),
    P::pure("stringLastIndexOf", 3, last_index_of),
    P::pure("stringSplit", 2, split),
    P::pure("stringReplace", 3, replace),
];

/// How many bytes a string in a list takes in the heap, beyond its characters.
const BYTES_PER_PIECE: usize = 64;

/// The pieces of a shorter text take too little room to be worth counting first.
const SHORTEST_CHECKED_TEXT: usize = 4096;

fn occurs_at(text: Characters<'_>, sought: Characters<'_>, start: usize) -> bool {
    // Most that differ do so at once, which spares a call of the C library.
    text.slice(start..start + sought.len())
        .is_some_and(|part| part.get(0) == sought.get(0) && part == sought)
}

/// The first offset, at or after `from`, at which `sought` occurs.
fn find(text: Characters<'_>, sought: Characters<'_>, from: usize) -> Option<usize> {
    let found = match (text.slice(from..text.len())?, sought) {
        (Characters::Narrow(rest), Characters::Narrow(&[byte])) if rest.len() <= 16 => {
            rest.iter().position(|&each| each == byte)
        }
        // Preparing a search costs more than it saves in a short text.
        (Characters::Narrow(rest), Characters::Narrow(bytes @ &[first, ..]))
            if rest.len() <= 32 =>
        {
            rest.windows(bytes.len())
                .position(|window| window[0] == first && window[1..].iter().eq(&bytes[1..]))
        }
        (Characters::Narrow(rest), Characters::Narrow(&[byte])) => memchr::memchr(byte, rest),
        (Characters::Narrow(rest), Characters::Narrow(bytes)) => memmem::find(rest, bytes),
        (Characters::Wide(rest), _) if let Some(first) = sought.get(0) => {
            let mut starts = rest.iter().enumerate().filter(|&(_, &each)| each == first);
            starts.find_map(|(start, _)| occurs_at(text, sought, from + start).then_some(start))
        }
        (rest, _) => (0..=rest.len().checked_sub(sought.len())?)
            .find(|&start| occurs_at(rest, sought, start)),
    };
    found.map(|offset| from + offset)
}

/// The last offset, at or before `from`, at which `sought` occurs.
fn find_last(text: Characters<'_>, sought: Characters<'_>, from: usize) -> Option<usize> {
    let last = from.min(text.len().checked_sub(sought.len())?);
    match (text, sought) {
        (Characters::Narrow(all), Characters::Narrow(bytes)) => {
            memmem::rfind(&all[..last + bytes.len()], bytes)
        }
        _ => (0..=last).rfind(|&start| occurs_at(text, sought, start)),
    }
}

/// `start` places the affix, given by how much the text is the longer.
fn has_affix(vm: &mut Vm, operands: &[Value], start: fn(usize) -> usize) -> Answer {
    let text = string(vm, operands[0])?;
    let affix = string(vm, operands[1])?;
    let spare = text
        .characters()
        .len()
        .checked_sub(affix.characters().len());
    Ok(Value::boolean(spare.is_some_and(|spare| {
        occurs_at(text.characters(), affix.characters(), start(spare))
    })))
}

/// Grace counts from 1, and uses 0 for "absent".
fn as_index(offset: Option<usize>) -> Value {
    Value::count(offset.map_or(0, |offset| offset + 1))
}

fn index_of(vm: &mut Vm, operands: &[Value]) -> Answer {
    let first_index = match operands[2].as_int() {
        Some(index) => index.max(0) as usize,
        None => number(operands[2])?.ceil() as usize,
    };
    let from = first_index.saturating_sub(1);
    Ok(as_index(find(
        string(vm, operands[0])?.characters(),
        string(vm, operands[1])?.characters(),
        from,
    )))
}

fn last_index_of(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = string(vm, operands[0])?;
    let sought = string(vm, operands[1])?;
    let from = (number(operands[2])? as usize).checked_sub(1);
    Ok(as_index(from.and_then(|from| {
        find_last(text.characters(), sought.characters(), from)
    })))
}

/// The stretches between separators. An empty text has none, and an empty separator stands between
/// every two characters.
fn pieces(text: Characters<'_>, separator: Characters<'_>) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let end = match separator.is_empty() || text.is_empty() {
            true => start + 1,
            false => find(text, separator, start).unwrap_or(text.len()),
        };
        let piece = (start <= end && end <= text.len()).then_some(start..end)?;
        start = end + separator.len();
        Some(piece)
    })
}

fn piece_of(text: Characters<'_>, piece: Range<usize>) -> Characters<'_> {
    text.slice(piece).expect("a piece lies within its text")
}

fn split(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = string(vm, operands[0])?;
    let separator = string(vm, operands[1])?;
    let all_pieces = || pieces(text.characters(), separator.characters());
    // Nothing is collected before this returns, so there must be room for all of them.
    if text.length() >= SHORTEST_CHECKED_TEXT {
        let size = |piece: Characters| match piece.len() {
            1 if !piece.needs_wide_buffer() => size_of::<Value>(),
            length if piece.needs_wide_buffer() => BYTES_PER_PIECE + length * size_of::<char>(),
            length => BYTES_PER_PIECE + length,
        };
        let bytes: usize = all_pieces()
            .map(|piece| size(piece_of(text.characters(), piece)))
            .sum();
        if !vm.heap.has_room_for(bytes, 3 * bytes) {
            return Err(Fault::new(
                "OutOfMemory",
                "there is no room for the pieces of this string",
            ));
        }
    }
    let mut strings = SmallVec::<[Value; 32]>::new();
    for piece in all_pieces() {
        strings.push(vm.heap.copy_of_part(text, piece));
    }
    Ok(vm.heap.new_list(&strings)?)
}

/// It goes through the text twice, so that it needs no memory beside the result.
fn replace(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = string(vm, operands[0])?;
    let sought = string(vm, operands[1])?;
    let replacement = string(vm, operands[2])?;
    let all_pieces = || pieces(text.characters(), sought.characters());
    let count = all_pieces().count().saturating_sub(1);
    if count == 0 {
        return Ok(text.value());
    }
    let length = text.length() - count * sought.length() + count * replacement.length();
    let wide = text.characters().is_wide() || replacement.characters().is_wide();
    Ok(vm.heap.build_string(length, wide, |append| {
        for (index, piece) in all_pieces().enumerate() {
            if index > 0 {
                append(replacement.characters());
            }
            append(piece_of(text.characters(), piece));
        }
    })?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrow_and_wide_texts_are_searched_alike() {
        let wide: Vec<char> = "abcabc".chars().collect();
        for text in [Characters::Narrow(b"abcabc"), Characters::Wide(&wide)] {
            let sought = Characters::Narrow(b"bc");
            assert_eq!(
                [0, 2, 5, 9].map(|from| find(text, sought, from)),
                [Some(1), Some(4), None, None]
            );
            assert_eq!(
                [0, 3, 4, 9].map(|from| find_last(text, sought, from)),
                [None, Some(1), Some(4), Some(4)]
            );
            assert_eq!(find(text, Characters::Narrow(b""), 6), Some(6));
        }
    }
}
