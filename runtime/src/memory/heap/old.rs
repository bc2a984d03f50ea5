//! The old space: blocks of equal-sized cells, and large objects each in an allocation of its own.
//!
//! Objects here never move, so compiled code may embed their addresses. There is no sweeping pass
//! over cells: a cell is live if its header has the current *epoch*, and the allocator steps over
//! the live ones as it goes. Only whole blocks and large objects are freed after marking.

use super::{STEP_BYTES, reserve};
use crate::memory::{Object, Value, WORD};
use crate::system::pages::{self, HUGE_PAGE, Reservation};
use crate::system::prefault::{Use, prefault};

const BLOCK_BYTES: usize = 64 << 10;
const CHUNK_BYTES: usize = 4 << 20;
const LARGEST_CELL_WORDS: usize = 1024;
const EPOCH_SHIFT: u32 = 32;
const EPOCH_MASK: u64 = 7 << EPOCH_SHIFT;
const LARGE: u64 = 1 << 35;

/// The first word of a block counts the cells that marking found live.
#[derive(Clone, Copy)]
struct Block(*mut u64);

#[derive(Default)]
struct SizeClass {
    cell_words: usize,
    cursor: usize,
    end: usize,
    /// The current block was empty, so its contents are not headers and need no looking at.
    is_fresh: bool,
    blocks: Vec<Block>,
    /// Blocks with free cells that the allocator has not visited since the last marking.
    reusable: Vec<Block>,
}

struct LargeObject {
    address: *mut u64,
    _memory: LargeMemory,
}

/// It is freed when this is dropped.
enum LargeMemory {
    Allocated { _words: Vec<u64> },
    Mapped { _pages: Reservation },
}

impl LargeObject {
    fn new(words: usize) -> Self {
        let words = words + STEP_BYTES / WORD;
        let mut memory = Vec::new();
        let has_memory = memory.try_reserve_exact(words).is_ok();
        let address: *mut u64 = memory.as_mut_ptr();
        if has_memory && address as u64 >= Value::LOWEST_ADDRESS {
            return Self {
                address,
                _memory: LargeMemory::Allocated { _words: memory },
            };
        }
        // In a program that is not position-independent, `malloc` gives addresses so low that a
        // value would take them for integers. The system maps pages high up in any program.
        let pages = reserve(words * WORD, WORD).unwrap_or_else(|_| pages::out_of_memory());
        Self {
            address: pages.start().cast(),
            _memory: LargeMemory::Mapped { _pages: pages },
        }
    }
}

pub(super) struct OldSpace {
    classes: Vec<SizeClass>,
    class_of_words: Vec<u8>,
    chunks: Vec<Reservation>,
    free_blocks: Vec<Block>,
    large: Vec<LargeObject>,
    /// Between 1 and 7, shifted into place, so that zeroed memory is never live.
    epoch: u64,
    bytes: usize,
}

impl OldSpace {
    pub fn new() -> Self {
        let mut classes: Vec<SizeClass> = Vec::new();
        let mut class_of_words = Vec::new();
        for words in 0..=LARGEST_CELL_WORDS {
            if classes.last().is_none_or(|class| class.cell_words < words) {
                let cell_words = if words <= 16 {
                    words.max(1)
                } else {
                    words + words / 6
                };
                classes.push(SizeClass {
                    cell_words,
                    ..SizeClass::default()
                });
            }
            class_of_words.push(classes.len() as u8 - 1);
        }
        Self {
            classes,
            class_of_words,
            chunks: Vec::new(),
            free_blocks: Vec::new(),
            large: Vec::new(),
            epoch: 1 << EPOCH_SHIFT,
            bytes: 0,
        }
    }

    /// What survived the last marking, and what has been allocated since.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline(always)]
    pub fn allocate(&mut self, words: usize, header: u64) -> Object {
        let mut header = header | self.epoch;
        let address = match self.class_of_words.get(words) {
            Some(&class) => self.free_cell(class.into()),
            None => {
                header |= LARGE;
                self.allocate_large(words)
            }
        };
        self.bytes += words * WORD;
        // SAFETY: the cell is free and large enough.
        unsafe { Object::with_header(address, header) }
    }

    #[inline(always)]
    fn free_cell(&mut self, index: usize) -> *mut u64 {
        loop {
            let class = &mut self.classes[index];
            while class.cursor < class.end {
                let cell = class.cursor as *mut u64;
                class.cursor += class.cell_words * WORD;
                // SAFETY: the cell lies in a block of this class, where each cell starts with a
                // header.
                if class.is_fresh || unsafe { cell.read() } & EPOCH_MASK != self.epoch {
                    return cell;
                }
            }
            self.next_block(index);
        }
    }

    #[cold]
    fn next_block(&mut self, index: usize) {
        let reused = self.classes[index].reusable.pop();
        let block = reused.unwrap_or_else(|| self.empty_block());
        let class = &mut self.classes[index];
        class.is_fresh = reused.is_none();
        if class.is_fresh {
            class.blocks.push(block);
        }
        class.cursor = block.0 as usize + WORD;
        class.end = class.cursor + class.cells_per_block() * class.cell_words * WORD;
    }

    fn empty_block(&mut self) -> Block {
        // A heap that has outgrown one chunk keeps another ready, whose faults are taken ahead.
        let wanted_in_reserve = match self.chunks.len() {
            0 | 1 => 0,
            _ => CHUNK_BYTES / BLOCK_BYTES,
        };
        if self.free_blocks.len() <= wanted_in_reserve {
            self.add_chunk();
        }
        self.free_blocks.pop().expect("a chunk has blocks")
    }

    #[cold]
    fn add_chunk(&mut self) {
        let chunk = reserve(CHUNK_BYTES, HUGE_PAGE).unwrap_or_else(|_| pages::out_of_memory());
        let addresses = chunk.start() as usize..chunk.start() as usize + CHUNK_BYTES;
        // A small program touches a few pages of the first chunk, and should pay for no more.
        if !self.chunks.is_empty() {
            pages::prefer_huge_pages(addresses.clone());
            prefault(addresses.clone(), Use::Later);
        }
        self.chunks.push(chunk);
        // Blocks are taken from the end, so these come after those that are left.
        let blocks = addresses.step_by(BLOCK_BYTES).rev();
        self.free_blocks
            .splice(0..0, blocks.map(|address| Block(address as *mut u64)));
    }

    #[cold]
    fn allocate_large(&mut self, words: usize) -> *mut u64 {
        let object = LargeObject::new(words);
        let address = object.address;
        let addresses = address as usize..address as usize + words * WORD;
        pages::prefer_huge_pages(addresses.clone());
        prefault(addresses, Use::Now);
        self.large.push(object);
        address
    }

    /// The size class of objects with this many words, unless they are large.
    fn class_for(&self, words: usize) -> Option<&SizeClass> {
        let &index = self.class_of_words.get(words)?;
        Some(&self.classes[usize::from(index)])
    }

    pub fn bytes_of_cells(&self, words: usize) -> usize {
        self.class_for(words)
            .map_or(0, |class| class.blocks.len() * BLOCK_BYTES)
    }

    /// Every place that may hold an object of this many words. A free cell may hold anything.
    pub fn cells(&self, words: usize) -> impl Iterator<Item = Object> {
        let small = self.class_for(words).into_iter().flat_map(SizeClass::cells);
        let large = self.large.iter().map(|object| object.address);
        // SAFETY: each of these has a first word, and its header is all that is relied on.
        small
            .chain(large)
            .map(|address| unsafe { Object::at(address) })
    }

    /// Makes every object count as dead until it is marked.
    pub fn begin_marking(&mut self) {
        self.epoch = ((self.epoch >> EPOCH_SHIFT) % 7 + 1) << EPOCH_SHIFT;
        self.bytes = 0;
        for class in &mut self.classes {
            if class.is_fresh {
                // SAFETY: `cursor..end` is the unused rest of the current block.
                unsafe { (class.cursor as *mut u8).write_bytes(0, class.end - class.cursor) };
            }
            class.cursor = 0;
            class.end = 0;
            class.is_fresh = false;
            // SAFETY: each block starts with its count.
            class
                .blocks
                .iter()
                .for_each(|block| unsafe { block.0.write(0) });
        }
    }

    #[inline(always)]
    pub fn is_marked(&self, object: Object) -> bool {
        object.header() & EPOCH_MASK == self.epoch
    }

    #[inline(always)]
    pub fn mark(&mut self, object: Object, words: usize) {
        object.set_header(object.header() & !EPOCH_MASK | self.epoch);
        self.bytes += words * WORD;
        if object.header() & LARGE == 0 {
            let block = (object.address() as usize & !(BLOCK_BYTES - 1)) as *mut u64;
            // SAFETY: a small object lies in an aligned block, which starts with its count.
            unsafe { *block += 1 };
        }
    }

    /// Frees the blocks and the large objects in which marking found nothing.
    pub fn end_marking(&mut self) {
        let epoch = self.epoch;
        // SAFETY: every object has a header.
        self.large
            .retain(|object| unsafe { object.address.read() } & EPOCH_MASK == epoch);
        for class in &mut self.classes {
            // SAFETY: each block starts with its count.
            let live = |block: &Block| unsafe { block.0.read() } as usize;
            self.free_blocks
                .extend(class.blocks.extract_if(.., |block| live(block) == 0));
            let worth_visiting = class.cells_per_block() * 7 / 8;
            class.reusable = class
                .blocks
                .iter()
                .copied()
                .filter(|block| live(block) <= worth_visiting)
                .collect();
        }
    }
}

impl SizeClass {
    fn cells(&self) -> impl Iterator<Item = *mut u64> {
        self.blocks.iter().flat_map(move |block| {
            (0..self.cells_per_block())
                .map(move |index| block.0.wrapping_add(1 + index * self.cell_words))
        })
    }

    fn cells_per_block(&self) -> usize {
        (BLOCK_BYTES / WORD - 1) / self.cell_words
    }
}
