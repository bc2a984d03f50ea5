//! The quick way to make the commonest strings: narrow ones of less than a line.
//!
//! They are simply copied, which costs less than to plan how they might share or grow.

use super::making::Space;
use super::{AnyStr, Characters, Str};
use crate::memory::{Heap, Value};
use std::ops::Range;

/// A string of one character is not made but looked up.
const BRIEF: Range<usize> = 2..96;

impl Heap {
    /// It gives `None` unless the parts are all narrow strings, and the result is brief.
    #[inline(always)]
    pub fn join_if_brief(&mut self, parts: &[Value]) -> Option<Value> {
        let mut length = 0;
        for &part in parts {
            length += AnyStr::of(part)?.as_narrow()?.length();
        }
        if !BRIEF.contains(&length) {
            return None;
        }
        // SAFETY: each part has just been found to be a narrow string.
        let whole = |&part: &Value| unsafe {
            let string = AnyStr::of(part).and_then(AnyStr::as_narrow);
            Stretch::all_of(string.unwrap_unchecked())
        };
        Some(self.brief_string(length, parts.iter().map(whole)))
    }

    /// The same for a part of one string.
    #[inline(always)]
    pub(super) fn copy_if_brief(&mut self, string: Str, range: Range<usize>) -> Option<Value> {
        let Characters::Narrow(bytes) = string.characters().slice(range)? else {
            return None;
        };
        let stretch = Stretch {
            start: bytes.as_ptr(),
            length: bytes.len(),
        };
        let is_brief = BRIEF.contains(&stretch.length);
        is_brief.then(|| self.brief_string(stretch.length, std::iter::once(stretch)))
    }

    /// The stretches must have `length` characters in all.
    #[inline(always)]
    fn brief_string(&mut self, length: usize, stretches: impl Iterator<Item = Stretch>) -> Value {
        let buffer = self.new_buffer(Space::Young, false, 0, length);
        let mut end = buffer.start().cast::<u8>();
        // SAFETY: the buffer is the newest object, and has room for all the stretches, each of
        // which lies in another buffer.
        unsafe {
            for stretch in stretches {
                self.copy_to_newest(buffer.0, end, stretch.start, stretch.length);
                end = end.add(stretch.length);
            }
            buffer.set_sizes(buffer.capacity(), length);
        }
        self.string_of(Space::Young, buffer, 0..length)
    }
}

/// Characters in a narrow buffer.
#[derive(Clone, Copy)]
struct Stretch {
    start: *const u8,
    length: usize,
}

impl Stretch {
    /// The string must be narrow.
    #[inline(always)]
    fn all_of(string: Str) -> Self {
        let characters = string.buffer().start().cast::<u8>();
        Self {
            start: characters.wrapping_add(string.start()),
            length: string.length(),
        }
    }
}
