//! Strings: a length, and a buffer of characters that several strings may share.
//!
//! ```text
//! string   │ header │ length │ buffer ─┐
//! buffer   │ header │ capacity, used │ characters ... │
//! ```
//!
//! A buffer holds one byte per character if all are Latin-1, and four otherwise, so indexing takes
//! constant time. A string that ends where its buffer's used part ends is extended in place, which
//! makes `s := s ++ x` in a loop linear while every string stays immutable.
//!
//! Invariants: a string is wide only if it has a wide character, and there is just one string for
//! each single Latin-1 character. So both compare cheaply.

use crate::layout::LayoutId;
use crate::object::Object;
use crate::{Fault, Value, Vm};
use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::Hasher;

pub const LENGTH: usize = 0;
pub const BUFFER: usize = 1;
/// The slot of a buffer at which its characters start.
pub const CHARACTERS: usize = 1;
pub const LONGEST_STRING: usize = 1 << 29;

/// A string in the heap. Like any [`Object`], it is valid until the next safepoint.
#[derive(Clone, Copy)]
pub struct Str(Object);

#[derive(Clone, Copy, PartialEq)]
pub enum Characters<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [char]),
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

    pub fn slice(self, range: std::ops::Range<usize>) -> Option<Self> {
        match self {
            Self::Narrow(bytes) => bytes.get(range).map(Self::Narrow),
            Self::Wide(chars) => chars.get(range).map(Self::Wide),
        }
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator {
        (0..self.len()).map(move |index| self.get(index).unwrap_or_default())
    }

    pub fn compare(self, other: Characters<'_>) -> Ordering {
        match (self, other) {
            (Self::Narrow(left), Characters::Narrow(right)) => left.cmp(right),
            _ => self.iter().cmp(other.iter()),
        }
    }

    fn needs_wide_buffer(self) -> bool {
        matches!(self, Self::Wide(chars) if chars.iter().any(|&c| u32::from(c) > 0xff))
    }
}

impl Str {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        value.with_layout(LayoutId::STRING).map(Self)
    }

    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline(always)]
    fn buffer(self) -> Buffer {
        // SAFETY: a string has this slot, and it holds a buffer.
        Buffer(unsafe { Object::at(self.0.slot(BUFFER).bits() as *mut u64) })
    }

    #[inline(always)]
    pub fn characters(&self) -> Characters<'_> {
        let buffer = self.buffer();
        // SAFETY: a string has this slot. Its buffer holds at least that many characters, and those
        // are never written again.
        unsafe {
            let length = self.0.slot(LENGTH).bits() as usize;
            match buffer.is_wide() {
                false => Characters::Narrow(std::slice::from_raw_parts(buffer.start().cast(), length)),
                true => Characters::Wide(std::slice::from_raw_parts(buffer.start().cast(), length)),
            }
        }
    }

    pub fn hash(self) -> i32 {
        self.0.hash_or(|| {
            let mut hasher = rustc_hash::FxHasher::default();
            match self.characters() {
                Characters::Narrow(bytes) => hasher.write(bytes),
                Characters::Wide(chars) => chars.iter().for_each(|&c| hasher.write_u32(c.into())),
            }
            hasher.finish()
        })
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.characters() {
            Characters::Narrow(bytes) if bytes.is_ascii() => f.write_str(&String::from_utf8_lossy(bytes)),
            characters => characters.iter().try_for_each(|c| f.write_char(c)),
        }
    }
}

#[derive(Clone, Copy)]
struct Buffer(Object);

impl Buffer {
    fn is_wide(self) -> bool {
        self.0.layout() == LayoutId::WIDE_BUFFER
    }

    fn start(self) -> *mut Value {
        self.0.slot_address(CHARACTERS)
    }

    /// The capacity is in the low half, where the collector finds the length of an array.
    fn sizes(self) -> *mut u64 {
        self.0.slot_address(0).cast()
    }

    fn capacity_and_used(self) -> (usize, usize) {
        // SAFETY: every buffer has this word.
        let sizes = unsafe { self.sizes().read() };
        (sizes as u32 as usize, (sizes >> 32) as usize)
    }

    /// Counts `length` more characters as used, and gives the index of the first.
    #[inline(always)]
    fn claim(self, length: usize) -> usize {
        let (capacity, used) = self.capacity_and_used();
        assert!(used + length <= capacity);
        // SAFETY: every buffer has this word.
        unsafe { *self.sizes() += (length as u64) << 32 };
        used
    }

    /// The buffer must be narrow. Most pieces are a few characters, too few for `memcpy` to pay.
    #[inline(always)]
    fn append_bytes(self, bytes: &[u8]) {
        // SAFETY: the bytes fit, as `claim` checks, and go after all that are in use, so they overlap no string's.
        let room = unsafe {
            std::slice::from_raw_parts_mut(
                self.start().cast::<u8>().add(self.claim(bytes.len())),
                bytes.len(),
            )
        };
        // Two pieces of one size, which may overlap, cover any length up to twice that size.
        let mut copy_ends = |size: usize| {
            [0, bytes.len() - size].map(|at| room[at..at + size].copy_from_slice(&bytes[at..at + size]))
        };
        match bytes.len() {
            1 => _ = copy_ends(1),
            2..4 => _ = copy_ends(2),
            4..8 => _ = copy_ends(4),
            8..=16 => _ = copy_ends(8),
            _ => room.copy_from_slice(bytes),
        }
    }

    /// A narrow buffer must be given only Latin-1 characters.
    #[inline(always)]
    fn append(self, characters: Characters<'_>) {
        match characters {
            Characters::Narrow(bytes) if !self.is_wide() => self.append_bytes(bytes),
            _ => self.append_converting(characters),
        }
    }

    #[inline(never)]
    fn append_converting(self, characters: Characters<'_>) {
        for (index, character) in (self.claim(characters.len())..).zip(characters.iter()) {
            // SAFETY: the characters fit, as `claim` checks, and go after all that are in use.
            unsafe {
                match self.is_wide() {
                    true => self.start().cast::<char>().add(index).write(character),
                    false => self.start().cast::<u8>().add(index).write(character as u8),
                }
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Space {
    Young,
    Old,
}

impl Vm {
    #[inline(always)]
    fn allocate_in(&mut self, space: Space, layout: LayoutId, slot_count: usize) -> Object {
        match space {
            Space::Young => self.heap.allocate_raw(layout, slot_count),
            Space::Old => self.heap.allocate_raw_old(layout, slot_count),
        }
    }

    #[inline(always)]
    fn new_buffer(&mut self, space: Space, wide: bool, capacity: usize) -> Buffer {
        let (layout, per_word) = if wide { (LayoutId::WIDE_BUFFER, 2) } else { (LayoutId::NARROW_BUFFER, 8) };
        let words = capacity.div_ceil(per_word);
        let buffer = Buffer(self.allocate_in(space, layout, CHARACTERS + words));
        // SAFETY: every buffer has this word.
        unsafe { buffer.sizes().write((words * per_word) as u64) };
        buffer
    }

    /// The string of everything in `buffer`.
    #[inline(always)]
    fn seal(&mut self, space: Space, buffer: Buffer) -> Value {
        let string = self.allocate_in(space, LayoutId::STRING, 2);
        // SAFETY: the string is new and has these two slots.
        unsafe {
            string.initialise(LENGTH, Value::count(buffer.capacity_and_used().1));
            string.initialise(BUFFER, buffer.0.value());
        }
        string.value()
    }

    #[inline(always)]
    fn copy_string(&mut self, space: Space, characters: Characters<'_>) -> Value {
        if characters.len() == 1
            && let Some(&shared) = characters.get(0).and_then(|c| self.characters.get(c as usize))
        {
            return shared;
        }
        let buffer = self.new_buffer(space, characters.needs_wide_buffer(), characters.len());
        buffer.append(characters);
        self.seal(space, buffer)
    }

    fn copy_text(&mut self, space: Space, text: &str) -> Value {
        match text.is_ascii() {
            true => self.copy_string(space, Characters::Narrow(text.as_bytes())),
            false => self.copy_string(space, Characters::Wide(&text.chars().collect::<Vec<_>>())),
        }
    }

    /// A primitive that could make a string of any length calls [`Vm::check_string_length`] first.
    pub fn new_string(&mut self, text: &str) -> Value {
        self.copy_text(Space::Young, text)
    }

    pub fn string_from(&mut self, characters: Characters<'_>) -> Value {
        self.copy_string(Space::Young, characters)
    }

    #[inline]
    pub fn character(&mut self, character: char) -> Value {
        match self.characters.get(character as usize) {
            Some(&shared) => shared,
            None => self.string_from(Characters::Wide(&[character])),
        }
    }

    /// A string that never moves or dies, for a literal.
    pub(crate) fn pinned_string(&mut self, text: &str) -> Value {
        let string = self.copy_text(Space::Old, text);
        self.heap.pin(string)
    }

    pub fn check_string_length(&self, length: usize) -> Result<(), Fault> {
        if length > LONGEST_STRING || !self.heap.has_room_for(length) {
            return Err(Fault::new("OutOfMemory", format!("a string of {length} characters is too long")));
        }
        Ok(())
    }

    /// The common case of `concatenate`: two narrow strings, neither empty, and the result not long.
    #[inline(always)]
    pub fn append(&mut self, first: Str, second: Str) -> Result<Value, Fault> {
        const SHORT: usize = 16;
        let (Characters::Narrow(kept @ [_, ..]), Characters::Narrow(added @ [_, ..])) =
            (first.characters(), second.characters())
        else {
            return self.concatenate(first, &[second]);
        };
        let (mut buffer, length) = (first.buffer(), kept.len() + added.len());
        let (capacity, used) = buffer.capacity_and_used();
        if used != kept.len() || length > capacity {
            if length > SHORT {
                return self.concatenate(first, &[second]);
            }
            buffer = self.new_buffer(Space::Young, false, length);
            buffer.append_bytes(kept);
        }
        buffer.append_bytes(added);
        Ok(self.seal(Space::Young, buffer))
    }

    /// Joins strings, in the first one's own buffer if there is room after it.
    pub fn concatenate(&mut self, first: Str, rest: &[Str]) -> Result<Value, Fault> {
        let kept = first.characters().len();
        let added: usize = rest.iter().map(|string| string.characters().len()).sum();
        if added == 0 {
            return Ok(first.value());
        }
        if kept == 0 {
            let start = rest.iter().position(|string| !string.characters().is_empty()).unwrap_or_default();
            return self.concatenate(rest[start], &rest[start + 1..]);
        }
        let length = kept + added;
        self.check_string_length(length)?;
        let mut buffer = first.buffer();
        let wide = buffer.is_wide() || rest.iter().any(|string| string.buffer().is_wide());
        let (capacity, used) = buffer.capacity_and_used();
        if used != kept || length > capacity || wide != buffer.is_wide() {
            // A long string that gains a little is likely to gain more.
            let is_growing = used == kept && kept >= 16 && kept > added;
            buffer = self.new_buffer(Space::Young, wide, if is_growing { length * 2 } else { length });
            buffer.append(first.characters());
        }
        rest.iter().for_each(|string| buffer.append(string.characters()));
        Ok(self.seal(Space::Young, buffer))
    }
}
