//! Strings: each is a stretch of a buffer of characters, which several may share.
//!
//! ```text
//! string   │ header │ length │ buffer │ start │
//! buffer   │ header │ capacity, high │ characters ... │
//! ```
//!
//! A buffer holds one byte per character if all are Latin-1, and four otherwise, so indexing takes
//! constant time. A string at either end of its buffer's used part is extended in place, which
//! makes `s := s ++ x` and `s := x ++ s` in a loop linear, while every string stays immutable.
//! Any other long string is joined by a rope, and gets its buffer when that is first needed.
//!
//! Invariants, which make comparing cheap: a short string starts at the start of its buffer, and is
//! wide only if it has a wide character; and there is just one string for each character below
//! [`SHARED_CHARACTERS`]. A long slice of a wide buffer may happen to be all Latin-1, since finding
//! that out would take as long as copying it.

mod brief;
mod buffer;
mod joining;
mod making;
mod rope;

pub use rope::AnyStr;

use super::{Object, Value};
use buffer::Buffer;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::Hasher;

pub const LENGTH: usize = 0;
pub const BUFFER: usize = 1;
pub const START: usize = 2;
/// Any string with fewer characters is *short*.
pub const SHORTEST_SLICE: usize = 32;
/// The slot of a buffer at which its characters start.
pub const CHARACTERS: usize = 1;
/// The first two planes of Unicode, which have every living script's letters and the emoji.
pub const SHARED_CHARACTERS: usize = 0x2_0000;
pub const LONGEST_STRING: usize = 1 << 29;

/// A string that has its buffer. Like any [`Object`], it is valid until the next safepoint.
#[derive(Clone, Copy)]
pub struct Str(Object);

#[derive(Clone, Copy)]
pub enum Characters<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [char]),
}

impl PartialEq for Characters<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Narrow(left), Self::Narrow(right)) => left == right,
            (Self::Wide(left), Self::Wide(right)) => left == right,
            (left, right) => left.len() == right.len() && left.iter().eq(right.iter()),
        }
    }
}

impl Characters<'_> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Self::Narrow(bytes) => bytes.len(),
            Self::Wide(chars) => chars.len(),
        }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<char> {
        match self {
            Self::Narrow(bytes) => bytes.get(index).map(|&byte| byte.into()),
            Self::Wide(chars) => chars.get(index).copied(),
        }
    }

    #[inline(always)]
    pub fn slice(self, range: std::ops::Range<usize>) -> Option<Self> {
        match self {
            Self::Narrow(bytes) => bytes.get(range).map(Self::Narrow),
            Self::Wide(chars) => chars.get(range).map(Self::Wide),
        }
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator {
        (0..self.len()).map(move |index| self.get(index).unwrap_or_default())
    }

    pub fn is_wide(self) -> bool {
        matches!(self, Self::Wide(_))
    }

    pub fn compare(self, other: Characters<'_>) -> Ordering {
        match (self, other) {
            (Self::Narrow(left), Characters::Narrow(right)) => left.cmp(right),
            _ => self.iter().cmp(other.iter()),
        }
    }

    #[inline(always)]
    pub(crate) fn needs_wide_buffer(self) -> bool {
        matches!(self, Self::Wide(chars) if chars.iter().any(|&c| u32::from(c) > 0xff))
    }
}

impl Str {
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline(always)]
    fn buffer(self) -> Buffer {
        // SAFETY: a string has this slot, and it holds a buffer.
        Buffer(unsafe { Object::at(self.0.slot(BUFFER).bits() as *mut u64) })
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        // SAFETY: a string has this slot.
        unsafe { self.0.slot(LENGTH) }.bits() as usize
    }

    #[inline(always)]
    fn start(self) -> usize {
        // SAFETY: a string has this slot.
        unsafe { self.0.slot(START) }.bits() as usize
    }

    #[inline(always)]
    pub fn characters(&self) -> Characters<'_> {
        let buffer = self.buffer();
        let start = self.start();
        let length = self.length();
        // SAFETY: the buffer has these characters in use, and so they are never written again.
        unsafe {
            match buffer.is_wide() {
                false => Characters::Narrow(std::slice::from_raw_parts(
                    buffer.start().cast::<u8>().add(start),
                    length,
                )),
                true => Characters::Wide(std::slice::from_raw_parts(
                    buffer.start().cast::<char>().add(start),
                    length,
                )),
            }
        }
    }

    /// The string as UTF-8, which for ASCII needs no copy.
    pub fn text(&self) -> Cow<'_, str> {
        match self.characters() {
            Characters::Narrow(bytes) if bytes.is_ascii() => {
                // SAFETY: ASCII is valid UTF-8.
                unsafe { std::str::from_utf8_unchecked(bytes) }.into()
            }
            Characters::Narrow(bytes) => encoding_rs::mem::decode_latin1(bytes),
            Characters::Wide(chars) => utf8_of(chars).into(),
        }
    }

    pub fn hash(self) -> i32 {
        self.0.hash_or(|| {
            let mut hasher = rustc_hash::FxHasher::default();
            match self.characters() {
                Characters::Narrow(bytes) => hasher.write(bytes),
                // Equal strings must hash alike, however they are held.
                wide if !wide.needs_wide_buffer() => hasher.write(
                    &wide
                        .iter()
                        .map(|character| character as u8)
                        .collect::<Vec<_>>(),
                ),
                Characters::Wide(chars) => chars.iter().for_each(|&c| hasher.write_u32(c.into())),
            }
            hasher.finish()
        })
    }
}

/// Even a wide text is usually ASCII in the main, and a run of that is narrowed many characters at
/// a time.
fn utf8_of(chars: &[char]) -> String {
    const RUN: usize = 16;
    let mut text = String::with_capacity(chars.len() + chars.len() / 8);
    let (runs, rest) = chars.as_chunks::<RUN>();
    for run in runs {
        // Without a branch, this loop becomes a few vector instructions.
        let mut bytes = [0; RUN];
        let mut all_bits = 0;
        for index in 0..RUN {
            bytes[index] = run[index] as u8;
            all_bits |= u32::from(run[index]);
        }
        if all_bits < 0x80 {
            // SAFETY: every character is ASCII, which is valid UTF-8.
            text.push_str(unsafe { std::str::from_utf8_unchecked(&bytes) });
        } else {
            text.extend(run);
        }
    }
    text.extend(rest);
    text
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}
