//! Making strings: by copying and by slicing.

use super::buffer::Buffer;
use super::{
    AnyStr, BUFFER, CHARACTERS, Characters, LENGTH, LONGEST_STRING, SHARED_CHARACTERS,
    SHORTEST_SLICE, START, Str,
};
use crate::memory::{Heap, LayoutId, NoRoom, Object, Value};
use encoding_rs::Encoding;
use smallvec::SmallVec;
use std::ops::Range;

/// How many characters are decoded at a time.
const CHUNK_LENGTH: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Young,
    Old,
}

pub(super) fn buffer_bytes(wide: bool, length: usize) -> usize {
    length.saturating_mul(if wide { size_of::<char>() } else { 1 })
}

impl Heap {
    /// The Latin-1 characters are made at once, so that compiled code need not check for them.
    pub(in crate::memory) fn make_character_table(&mut self) {
        // SAFETY: zero is a value. Asking for zeroed memory leaves unused pages untouched.
        self.characters = unsafe { Box::new_zeroed_slice(SHARED_CHARACTERS).assume_init() };
        for code in 0..=u8::MAX {
            self.make_shared_character(code.into());
        }
    }

    /// The one string of each character, or 0 if it has not been needed yet.
    pub fn character_table(&self) -> &[Value] {
        &self.characters
    }

    #[cold]
    fn make_shared_character(&mut self, character: char) -> Value {
        let string = self.copy_unshared(Space::Old, Characters::Wide(&[character]));
        self.characters[character as usize] = self.pin(string);
        string
    }

    #[inline(always)]
    fn shared_character(&mut self, character: char) -> Option<Value> {
        let &entry = self.characters.get(character as usize)?;
        if entry == Value::int(0) {
            return Some(self.make_shared_character(character));
        }
        Some(entry)
    }

    /// # Safety
    /// As for [`Heap::allocate_raw`].
    #[inline(always)]
    unsafe fn allocate_in(&mut self, space: Space, layout: LayoutId, slot_count: usize) -> Object {
        // SAFETY: the caller's promise is passed on.
        unsafe {
            match space {
                Space::Young => self.allocate_raw(layout, slot_count),
                Space::Old => self.allocate_raw_old(layout, slot_count),
            }
        }
    }

    /// An empty buffer, whose first character will go at `start`.
    #[inline(always)]
    pub(super) fn new_buffer(
        &mut self,
        space: Space,
        wide: bool,
        start: usize,
        capacity: usize,
    ) -> Buffer {
        let layout = if wide {
            LayoutId::WIDE_BUFFER
        } else {
            LayoutId::NARROW_BUFFER
        };
        let words = if wide {
            capacity.div_ceil(2)
        } else {
            capacity.div_ceil(8)
        };
        let characters_per_word = if wide { 2 } else { 8 };
        // SAFETY: a buffer needs only its sizes, which say that no character is in use.
        let buffer = unsafe {
            let buffer = Buffer(self.allocate_in(space, layout, CHARACTERS + words));
            buffer.set_sizes(words * characters_per_word, start);
            buffer
        };
        if start > 0 {
            buffer.set_low(start);
        }
        buffer
    }

    /// The range must lie among the characters in use.
    #[inline(always)]
    pub(super) fn string_of(&mut self, space: Space, buffer: Buffer, range: Range<usize>) -> Value {
        // SAFETY: the string is new and has these slots.
        unsafe {
            let string = self.allocate_in(space, LayoutId::STRING, 3);
            string.initialise(LENGTH, Value::int(range.len() as i32));
            string.initialise(BUFFER, buffer.0.value());
            string.initialise(START, Value::int(range.start as i32));
            string.value()
        }
    }

    #[inline(always)]
    fn copy_string(&mut self, space: Space, characters: Characters<'_>) -> Value {
        if characters.len() == 1
            && let Some(shared) = characters.get(0).and_then(|c| self.shared_character(c))
        {
            return shared;
        }
        self.copy_unshared(space, characters)
    }

    #[inline(always)]
    fn copy_unshared(&mut self, space: Space, characters: Characters<'_>) -> Value {
        let buffer = self.new_buffer(space, characters.needs_wide_buffer(), 0, characters.len());
        buffer.append(characters);
        self.string_of(space, buffer, 0..characters.len())
    }

    #[inline(always)]
    fn copy_text(&mut self, space: Space, text: &str) -> Value {
        match text.is_ascii() {
            true => self.copy_string(space, Characters::Narrow(text.as_bytes())),
            false if text.len() <= CHUNK_LENGTH => {
                let chars: SmallVec<[char; CHUNK_LENGTH]> = text.chars().collect();
                self.copy_string(space, Characters::Wide(&chars))
            }
            false => self.copy_long_text(space, text),
        }
    }

    /// It copies each run of ASCII as it is, and decodes the rest a chunk at a time, so that it
    /// needs no second copy of the text.
    fn copy_long_text(&mut self, space: Space, text: &str) -> Value {
        let length = text.chars().count();
        let wide = !encoding_rs::mem::is_str_latin1(text);
        let buffer = self.new_buffer(space, wide, 0, length);
        let mut chunk = SmallVec::<[char; CHUNK_LENGTH]>::new();
        let mut rest = text;
        while !rest.is_empty() {
            let (ascii, others) = rest.split_at(Encoding::ascii_valid_up_to(rest.as_bytes()));
            buffer.append(Characters::Narrow(ascii.as_bytes()));
            chunk.clear();
            chunk.extend(
                others
                    .chars()
                    .take(CHUNK_LENGTH)
                    .take_while(|c| !c.is_ascii()),
            );
            buffer.append(Characters::Wide(&chunk));
            rest = &others[chunk.iter().map(|c| c.len_utf8()).sum()..];
        }
        self.string_of(space, buffer, 0..length)
    }

    /// A primitive that could make a string of any length calls [`Heap::check_string_length`]
    /// first.
    pub fn new_string(&mut self, text: &str) -> Value {
        self.copy_text(Space::Young, text)
    }

    pub fn string_from(&mut self, characters: Characters<'_>) -> Value {
        self.copy_string(Space::Young, characters)
    }

    #[inline]
    pub fn character(&mut self, character: char) -> Value {
        match self.shared_character(character) {
            Some(shared) => shared,
            None => self.string_from(Characters::Wide(&[character])),
        }
    }

    /// A string that never moves or dies, for a literal.
    pub fn pinned_string(&mut self, text: &str) -> Value {
        let string = self.copy_text(Space::Old, text);
        self.pin(string)
    }

    /// For a string whose width is not known yet, and which is made by way of a copy outside the
    /// heap.
    #[inline]
    pub fn check_string_length(&self, length: usize) -> Result<(), NoRoom> {
        self.check_string_room(length, length, length.saturating_mul(2 * size_of::<char>()))
    }

    #[inline]
    pub(super) fn check_string_room(
        &self,
        length: usize,
        bytes: usize,
        working_bytes: usize,
    ) -> Result<(), NoRoom> {
        if length > LONGEST_STRING || !self.has_room_for(bytes, working_bytes) {
            return Err(NoRoom::String(length));
        }
        Ok(())
    }

    /// Makes a string of `length` characters in place, from the pieces that `write` passes on.
    /// Unless it is `wide`, they must all be Latin-1.
    pub fn build_string(
        &mut self,
        length: usize,
        wide: bool,
        write: impl FnOnce(&mut dyn FnMut(Characters<'_>)),
    ) -> Result<Value, NoRoom> {
        let bytes = buffer_bytes(wide, length);
        self.check_string_room(length, bytes, bytes)?;
        let buffer = self.new_buffer(Space::Young, wide, 0, length);
        write(&mut |piece| buffer.append(piece));
        let string = self.string_of(Space::Young, buffer, 0..buffer.high());
        // Copying a short string makes it narrow, or the one string of its character, wherever it
        // must be.
        Ok(match AnyStr::of(string).and_then(AnyStr::as_flat) {
            Some(short) if short.length() < SHORTEST_SLICE => self.string_from(short.characters()),
            _ => string,
        })
    }

    /// A copy of the characters in `range`, which must lie within the string.
    #[inline(always)]
    pub fn copy_of_part(&mut self, string: Str, range: Range<usize>) -> Value {
        if let Some(copy) = self.copy_if_brief(string, range.clone()) {
            return copy;
        }
        let characters = string.characters().slice(range);
        self.string_from(characters.expect("the range is within the string"))
    }

    /// A large part of a buffer shares it, so that taking "the rest" again and again is linear. A
    /// small part is copied, so that it does not keep the whole alive.
    #[inline(always)]
    pub fn substring(&mut self, string: Str, range: Range<usize>) -> Option<Value> {
        string.characters().slice(range.clone())?;
        let buffer = string.buffer();
        if range.len() < SHORTEST_SLICE.max(buffer.capacity() / 4) {
            return Some(self.copy_of_part(string, range));
        }
        Some(self.string_of(
            Space::Young,
            buffer,
            string.start() + range.start..string.start() + range.end,
        ))
    }
}
