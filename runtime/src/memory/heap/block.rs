//! A block of the old space: objects of any size, after a table of the words that they take.
//!
//! ```text
//! │ count │ bitmap 0 │ bitmap 1 │ object │ object │   hole   │ object │ hole │
//! ```
//!
//! One bitmap has the words that are in use. Marking fills the other, and when it ends the two
//! change places. Nothing is swept, then: whatever marking did not find has become a hole.

use super::bitmap::{BITS, Bitmap};
use crate::memory::WORD;
use std::ops::Range;

pub(super) const BLOCK_BYTES: usize = BITS * WORD;
/// The words that objects may take.
pub(super) const BODY: Range<usize> = size_of::<Table>() / WORD..BITS;

/// Each marking has the opposite epoch to the one before. It names a bitmap of every block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Epoch(pub bool);

#[repr(C)]
pub(super) struct Table {
    /// How many words the current marking has found. While it is 0, that marking's bitmap is stale.
    pub marked_words: usize,
    bitmaps: [Bitmap; 2],
}

impl Table {
    #[inline(always)]
    pub fn bitmap(&mut self, epoch: Epoch) -> &mut Bitmap {
        &mut self.bitmaps[usize::from(epoch.0)]
    }

    #[inline(always)]
    pub fn mark(&mut self, epoch: Epoch, words: Range<usize>) {
        // To clear every bitmap when marking begins would make that pause grow with the heap.
        if self.marked_words == 0 {
            *self.bitmap(epoch) = Bitmap::EMPTY;
        }
        self.marked_words += words.len();
        self.bitmap(epoch).set(words);
    }
}

/// It is aligned to its size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block(pub *mut u64);

impl Block {
    #[inline(always)]
    pub fn containing(address: *mut u64) -> Self {
        Self(address.map_addr(|address| address & !(BLOCK_BYTES - 1)))
    }

    #[inline(always)]
    pub fn address_of(self, word: usize) -> *mut u64 {
        self.0.wrapping_add(word)
    }

    #[inline(always)]
    pub fn word_at(self, address: *mut u64) -> usize {
        (address.addr() - self.0.addr()) / WORD
    }

    /// # Safety
    /// The block must belong to a heap that exists, and no other reference to its table may be in
    /// use meanwhile.
    #[inline(always)]
    pub unsafe fn table<'a>(self) -> &'a mut Table {
        // SAFETY: the caller promises the memory, and any bits make a `Table`.
        unsafe { &mut *self.0.cast() }
    }
}
