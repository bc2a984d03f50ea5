//! The characters that strings share. Those from `low` to `high` are in use, and never change.
//!
//! `low` is kept where other objects keep their hash.

use super::{CHARACTERS, Characters};
use crate::memory::object::{HASH_MASK, HASH_SHIFT};
use crate::memory::{LayoutId, Object, Value};

pub const MOST_FRONT_ROOM: usize = HASH_MASK as usize;

/// It is beyond the end of any string.
const SEALED: usize = u32::MAX as usize;

#[derive(Clone, Copy)]
pub struct Buffer(pub Object);

impl Buffer {
    #[inline(always)]
    pub fn is_wide(self) -> bool {
        self.0.layout() == LayoutId::WIDE_BUFFER
    }

    #[inline(always)]
    pub fn start(self) -> *mut Value {
        self.0.slot_address(CHARACTERS)
    }

    /// The capacity is in the low half, where the collector finds the length of an array, and
    /// `high` in the other.
    #[inline(always)]
    fn sizes(self) -> u64 {
        // SAFETY: every buffer has this word.
        unsafe { self.0.slot_address(0).cast::<u64>().read() }
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.sizes() as u32 as usize
    }

    #[inline(always)]
    pub fn high(self) -> usize {
        (self.sizes() >> 32) as usize
    }

    #[inline(always)]
    pub fn low(self) -> usize {
        (self.0.header() >> HASH_SHIFT) as usize
    }

    /// # Safety
    /// The buffer must have been allocated with room for `capacity` characters.
    #[inline(always)]
    pub unsafe fn set_sizes(self, capacity: usize, high: usize) {
        // SAFETY: every buffer has this word.
        unsafe {
            self.0
                .slot_address(0)
                .cast::<u64>()
                .write((high as u64) << 32 | capacity as u64)
        }
    }

    #[inline(always)]
    pub fn set_low(self, low: usize) {
        assert!(low <= MOST_FRONT_ROOM);
        self.0
            .set_header(self.0.header() & !(HASH_MASK << HASH_SHIFT) | (low as u64) << HASH_SHIFT);
    }

    /// From now on no string grows in this buffer.
    pub fn seal(self) {
        // SAFETY: the capacity is unchanged.
        unsafe { self.set_sizes(self.capacity(), SEALED) };
    }

    pub fn is_sealed(self) -> bool {
        self.high() == SEALED
    }

    /// A narrow buffer must be given only Latin-1 characters.
    #[inline(always)]
    pub fn append(self, characters: Characters<'_>) {
        let high = self.high();
        let end = high + characters.len();
        assert!(end <= self.capacity());
        // SAFETY: the capacity is unchanged, and the characters fit after those in use.
        unsafe {
            self.set_sizes(self.capacity(), end);
            self.write(high, characters);
        }
    }

    pub fn prepend(self, characters: Characters<'_>) {
        self.set_low(
            self.low()
                .checked_sub(characters.len())
                .expect("the caller has seen that there is room"),
        );
        // SAFETY: the characters fit before those in use.
        unsafe { self.write(self.low(), characters) }
    }

    /// # Safety
    /// The characters must fit at `index`, where no string has any.
    #[inline(always)]
    unsafe fn write(self, index: usize, characters: Characters<'_>) {
        // SAFETY: the caller promises the room, which therefore does not overlap `characters`.
        unsafe {
            match characters {
                Characters::Narrow(bytes) if !self.is_wide() => {
                    copy_bytes(bytes, self.start().cast::<u8>().add(index))
                }
                Characters::Wide(chars) if self.is_wide() => {
                    let bytes =
                        std::slice::from_raw_parts(chars.as_ptr().cast(), size_of_val(chars));
                    copy_bytes(bytes, self.start().cast::<char>().add(index).cast())
                }
                _ => self.write_converting(index, characters),
            }
        }
    }

    /// # Safety
    /// As for `write`.
    #[inline(never)]
    unsafe fn write_converting(self, first: usize, characters: Characters<'_>) {
        for (index, character) in (first..).zip(characters.iter()) {
            // SAFETY: the caller promises the room.
            unsafe {
                match self.is_wide() {
                    true => self.start().cast::<char>().add(index).write(character),
                    false => self.start().cast::<u8>().add(index).write(character as u8),
                }
            }
        }
    }
}

/// Most pieces are a few characters, too few for `memcpy` to pay. Two copies of one size, which may
/// overlap, cover any length up to twice that size.
///
/// # Safety
/// There must be room for the bytes at `to`, apart from them.
#[inline(always)]
unsafe fn copy_bytes(bytes: &[u8], to: *mut u8) {
    let from = bytes.as_ptr();
    let length = bytes.len();
    macro_rules! copy_ends {
        ($size:literal) => {{
            to.copy_from_nonoverlapping(from, $size);
            to.add(length - $size)
                .copy_from_nonoverlapping(from.add(length - $size), $size)
        }};
    }
    // SAFETY: each copy lies within the first `length` bytes of both sides.
    unsafe {
        match length {
            0 => {}
            1 => to.write(bytes[0]),
            2..4 => copy_ends!(2),
            4..8 => copy_ends!(4),
            8..16 => copy_ends!(8),
            16..=32 => copy_ends!(16),
            _ => to.copy_from_nonoverlapping(from, length),
        }
    }
}
