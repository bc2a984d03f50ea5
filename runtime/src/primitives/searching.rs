//! Finding one string in another, and splitting and replacing at what is found.

use super::{Answer, Primitive as P, number, string};
use crate::string::{Characters, Str};
use crate::{Fault, Value, Vm};
use memchr::memmem;

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("stringStartsWith", 2, |_, a| has_affix(a, |_| 0)),
    P::pure("stringEndsWith", 2, |_, a| has_affix(a, |spare| spare)),
    P::pure("stringIndexOf", 3, index_of),
    P::pure("stringLastIndexOf", 3, last_index_of),
    P::pure("stringSplit", 2, |vm, a| {
        let pieces = split(vm, string(a[0])?, string(a[1])?)?;
        vm.new_list(&pieces)
    }),
    P::pure("stringReplace", 3, replace),
];

/// About how many bytes a short string takes in the heap.
const STRING_OVERHEAD: usize = 48;

fn occurs_at(text: Characters<'_>, sought: Characters<'_>, start: usize) -> bool {
    text.slice(start..start + sought.len()).is_some_and(|part| part.compare(sought).is_eq())
}

/// The first offset, at or after `from`, at which `sought` occurs.
fn find(text: Characters<'_>, sought: Characters<'_>, from: usize) -> Option<usize> {
    let found = match (text.slice(from..text.len())?, sought) {
        // Preparing a search costs more than it saves in a short text.
        (Characters::Narrow(rest), Characters::Narrow(bytes @ &[first, ..])) if rest.len() <= 32 => rest
            .windows(bytes.len())
            .position(|window| window[0] == first && window[1..].iter().eq(&bytes[1..])),
        (Characters::Narrow(rest), Characters::Narrow(&[byte])) => memchr::memchr(byte, rest),
        (Characters::Narrow(rest), Characters::Narrow(bytes)) => memmem::find(rest, bytes),
        (rest, _) => {
            (0..=rest.len().checked_sub(sought.len())?).find(|&start| occurs_at(rest, sought, start))
        }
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
fn has_affix(operands: &[Value], start: fn(usize) -> usize) -> Answer {
    let (text, affix) = (string(operands[0])?, string(operands[1])?);
    let spare = text.characters().len().checked_sub(affix.characters().len());
    Ok(Value::boolean(
        spare.is_some_and(|spare| occurs_at(text.characters(), affix.characters(), start(spare))),
    ))
}

/// Grace counts from 1, and uses 0 for "absent".
fn as_index(offset: Option<usize>) -> Value {
    Value::count(offset.map_or(0, |offset| offset + 1))
}

fn index_of(_: &mut Vm, operands: &[Value]) -> Answer {
    let from = (number(operands[2])?.ceil() as usize).saturating_sub(1);
    Ok(as_index(find(string(operands[0])?.characters(), string(operands[1])?.characters(), from)))
}

fn last_index_of(_: &mut Vm, operands: &[Value]) -> Answer {
    let (text, sought) = (string(operands[0])?, string(operands[1])?);
    let from = (number(operands[2])? as usize).checked_sub(1);
    Ok(as_index(from.and_then(|from| find_last(text.characters(), sought.characters(), from))))
}

/// An empty text has no pieces, and an empty separator stands between every two characters.
fn split(vm: &mut Vm, text: Str, separator: Str) -> Result<Vec<Value>, Fault> {
    let (text, separator) = (text.characters(), separator.characters());
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < text.len() || (start == text.len() && start > 0 && !separator.is_empty()) {
        let end =
            if separator.is_empty() { start + 1 } else { find(text, separator, start).unwrap_or(text.len()) };
        if pieces.len() % 1024 == 1023 {
            vm.check_string_length(1024 * STRING_OVERHEAD)?;
        }
        pieces.extend(text.slice(start..end).map(|piece| vm.string_from(piece)));
        start = end + separator.len();
    }
    Ok(pieces)
}

fn replace(vm: &mut Vm, operands: &[Value]) -> Answer {
    let (text, replacement) = (string(operands[0])?, string(operands[2])?);
    let pieces = split(vm, text, string(operands[1])?)?;
    let parts: Vec<Str> =
        pieces.into_iter().filter_map(Str::of).flat_map(|piece| [replacement, piece]).collect();
    match parts.as_slice() {
        [_, rest @ ..] => vm.concatenate(rest),
        _ => Ok(text.value()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrow_and_wide_texts_are_searched_alike() {
        let wide: Vec<char> = "abcabc".chars().collect();
        for text in [Characters::Narrow(b"abcabc"), Characters::Wide(&wide)] {
            let sought = Characters::Narrow(b"bc");
            assert_eq!([0, 2, 5, 9].map(|from| find(text, sought, from)), [Some(1), Some(4), None, None]);
            assert_eq!(
                [0, 3, 4, 9].map(|from| find_last(text, sought, from)),
                [None, Some(1), Some(4), Some(4)]
            );
            assert_eq!(find(text, Characters::Narrow(b""), 6), Some(6));
        }
    }
}
