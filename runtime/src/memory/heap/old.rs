//! The old space, whose objects never move, so that compiled code may embed their addresses.
//!
//! It is bump-allocated too, through one hole of a block after another. Objects that survive
//! together so lie together, and tend to die together, which leaves large holes. This is the
//! *mark-region* scheme of Blackburn and McKinley, "Immix: A Mark-Region Garbage Collector with
//! Space Efficiency, Fast Collection, and Mutator Performance" (2008), with lines of one word.
//!
//! An object is marked if its header has the current epoch. What is allocated while marking is
//! under way counts as marked.

use super::bitmap::Bitmap;
use super::block::{BLOCK_BYTES, BODY, Block, Epoch, Table};
use super::large::LargeObject;
use super::pages_for;
use super::supply::BlockSupply;
use crate::memory::{Object, WORD};
use crate::system::prefault::{Use, prefault};
use std::ops::Range;

/// A larger object gives up no hole that it does not fit, since smaller ones can still fill that.
const LARGEST_SMALL_WORDS: usize = 32;
const LARGEST_MEDIUM_WORDS: usize = 1024;
/// The holes of a fuller block are not worth looking for.
const MOST_WORDS_OF_REUSABLE_BLOCK: usize = (BODY.end - BODY.start) * 7 / 8;

const EPOCH_SHIFT: u32 = 32;
const LARGE: u64 = 1 << 35;

/// Free words that are being filled. Those from `start` to `cursor` are in no bitmap yet.
#[derive(Clone, Copy, Default)]
struct Hole {
    start: *mut u64,
    cursor: *mut u64,
    end: *mut u64,
}

impl Hole {
    fn new(block: Block, words: Range<usize>) -> Self {
        let start = block.address_of(words.start);
        Self {
            start,
            cursor: start,
            end: block.address_of(words.end),
        }
    }

    #[inline(always)]
    fn take(&mut self, words: usize) -> Option<*mut u64> {
        let address = self.cursor;
        let next = address.wrapping_add(words);
        if next > self.end {
            return None;
        }
        self.cursor = next;
        Some(address)
    }
}

pub(super) struct OldSpace {
    hole: Hole,
    /// The rest of a block that was empty, for the medium objects that do not fit `hole`.
    overflow: Hole,
    /// All that hold objects.
    blocks: Vec<Block>,
    /// Blocks with holes that the allocator has not visited since the last marking.
    reusable: Vec<Block>,
    pub supply: BlockSupply,
    large: Vec<LargeObject>,
    epoch: Epoch,
    /// That of the last marking to have ended. It differs from `epoch` while one is under way.
    settled_epoch: Epoch,
    bytes: usize,
    /// Of the objects that the current marking has found, or that were allocated during it.
    marked_bytes: usize,
}

impl OldSpace {
    pub fn new() -> Self {
        Self {
            hole: Hole::default(),
            overflow: Hole::default(),
            blocks: Vec::new(),
            reusable: Vec::new(),
            supply: BlockSupply::default(),
            large: Vec::new(),
            epoch: Epoch(false),
            settled_epoch: Epoch(false),
            bytes: 0,
            marked_bytes: 0,
        }
    }

    /// What survived the last marking, and what has been allocated since.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline(always)]
    pub fn is_marking(&self) -> bool {
        self.epoch != self.settled_epoch
    }

    #[inline(always)]
    fn table(&mut self, block: Block) -> &mut Table {
        // SAFETY: every block is this space's, and borrowing the space keeps the reference unique.
        unsafe { block.table() }
    }

    #[inline(always)]
    fn epoch_bit(&self) -> u64 {
        u64::from(self.epoch.0) << EPOCH_SHIFT
    }

    #[inline(always)]
    pub fn allocate(&mut self, words: usize, header: u64) -> Object {
        let mut header = header | self.epoch_bit();
        let address = if words > LARGEST_MEDIUM_WORDS {
            header |= LARGE;
            self.allocate_large(words)
        } else if let Some(address) = self.hole.take(words) {
            address
        } else {
            self.allocate_elsewhere(words)
        };
        self.bytes += words * WORD;
        // SAFETY: the words are free, and there are enough of them.
        unsafe { Object::with_header(address, header) }
    }

    #[inline(never)]
    fn allocate_elsewhere(&mut self, words: usize) -> *mut u64 {
        if words <= LARGEST_SMALL_WORDS {
            self.record(self.hole);
            self.hole = self.next_hole(words);
            return self.hole.take(words).expect("the hole was chosen to fit");
        }
        self.overflow.take(words).unwrap_or_else(|| {
            self.record(self.overflow);
            self.overflow = self.empty_block();
            self.overflow.take(words).expect("it fits an empty block")
        })
    }

    /// The first after the current hole that has this many words.
    fn next_hole(&mut self, words: usize) -> Hole {
        if !self.hole.end.is_null() {
            let block = Block::containing(self.hole.end.wrapping_sub(1));
            if let Some(hole) = self.hole_in(block, block.word_at(self.hole.end), words) {
                return hole;
            }
        }
        while let Some(block) = self.reusable.pop() {
            if let Some(hole) = self.hole_in(block, BODY.start, words) {
                return hole;
            }
        }
        self.empty_block()
    }

    fn hole_in(&mut self, block: Block, mut from: usize, words: usize) -> Option<Hole> {
        let epoch = self.settled_epoch;
        let in_use = self.table(block).bitmap(epoch);
        loop {
            let free = in_use.next_run(false, from)?;
            if free.len() >= words {
                return Some(Hole::new(block, free));
            }
            from = free.end;
        }
    }

    #[cold]
    fn empty_block(&mut self) -> Hole {
        let block = self.supply.take();
        self.blocks.push(block);
        let epoch = self.settled_epoch;
        let table = self.table(block);
        table.marked_words = 0;
        *table.bitmap(epoch) = Bitmap::EMPTY;
        Hole::new(block, BODY)
    }

    /// Enters what has been allocated from a hole in its block's table, all at once.
    fn record(&mut self, hole: Hole) {
        if hole.cursor == hole.start {
            return;
        }
        let block = Block::containing(hole.start);
        let words = block.word_at(hole.start)..block.word_at(hole.cursor);
        let epoch = self.settled_epoch;
        self.table(block).bitmap(epoch).set(words.clone());
        if self.is_marking() {
            self.mark_words(block, words);
        }
    }

    /// Brings the tables up to date with all that has been allocated.
    fn record_all(&mut self) {
        self.record(self.hole);
        self.hole.start = self.hole.cursor;
        self.record(self.overflow);
        self.overflow.start = self.overflow.cursor;
    }

    #[cold]
    fn allocate_large(&mut self, words: usize) -> *mut u64 {
        let object = LargeObject::new(words);
        let address = object.address;
        let addresses = address as usize..address as usize + words * WORD;
        prefault(addresses, Use::Now, pages_for(self.bytes + words * WORD));
        self.large.push(object);
        if self.is_marking() {
            self.marked_bytes += words * WORD;
        }
        address
    }

    pub fn bytes_of_blocks(&self) -> usize {
        self.blocks.len() * BLOCK_BYTES
    }

    /// The stretches of blocks that hold one object after another, of which some may be dead.
    pub fn runs_of_objects(&mut self) -> Vec<Range<*mut u64>> {
        self.record_all();
        let epoch = self.settled_epoch;
        let mut runs = Vec::new();
        for block in self.blocks.clone() {
            let in_use = self.table(block).bitmap(epoch);
            let mut from = BODY.start;
            while let Some(run) = in_use.next_run(true, from) {
                runs.push(block.address_of(run.start)..block.address_of(run.end));
                from = run.end;
            }
        }
        runs
    }

    pub fn large_objects(&self) -> impl Iterator<Item = Object> {
        // SAFETY: each allocation starts with its object.
        self.large
            .iter()
            .map(|large| unsafe { Object::at(large.address) })
    }

    /// Makes every object count as dead until it is marked.
    pub fn begin_marking(&mut self) {
        self.record_all();
        self.epoch = Epoch(!self.epoch.0);
        self.marked_bytes = 0;
    }

    #[inline(always)]
    pub fn is_marked(&self, object: Object) -> bool {
        object.header() & 1 << EPOCH_SHIFT == self.epoch_bit()
    }

    /// It must not be marked yet.
    #[inline(always)]
    pub fn mark(&mut self, object: Object, words: usize) {
        object.set_header(object.header() ^ 1 << EPOCH_SHIFT);
        if object.header() & LARGE != 0 {
            self.marked_bytes += words * WORD;
            return;
        }
        let block = Block::containing(object.address());
        let first = block.word_at(object.address());
        self.mark_words(block, first..first + words);
    }

    #[inline(always)]
    fn mark_words(&mut self, block: Block, words: Range<usize>) {
        self.marked_bytes += words.len() * WORD;
        let epoch = self.epoch;
        self.table(block).mark(epoch, words);
    }

    /// Frees the blocks and the large objects in which marking found nothing.
    pub fn end_marking(&mut self) {
        self.record_all();
        self.hole = Hole::default();
        self.overflow = Hole::default();
        self.settled_epoch = self.epoch;
        self.bytes = self.marked_bytes;

        let mut large = std::mem::take(&mut self.large);
        // SAFETY: each allocation starts with its object.
        large.retain(|large| self.is_marked(unsafe { Object::at(large.address) }));
        self.large = large;

        self.reusable.clear();
        for block in std::mem::take(&mut self.blocks) {
            let live_words = std::mem::take(&mut self.table(block).marked_words);
            if live_words == 0 {
                self.supply.give_back(block);
                continue;
            }
            self.blocks.push(block);
            if live_words <= MOST_WORDS_OF_REUSABLE_BLOCK {
                self.reusable.push(block);
            }
        }
    }
}
