//! The old space: blocks of equal-sized cells, and large objects each in an allocation of its own.
//!
//! Objects here never move, so compiled code may embed their addresses. There is no sweeping pass
//! over cells: a cell is live if its header has the current *epoch*, and the allocator steps over
//! the live ones as it goes. Only whole blocks and large objects are freed after marking.
//!
//! While marking is under way, a cell of the previous epoch may yet be found live, so the allocator
//! steps over those too. What it allocates meanwhile counts as marked.

use super::blocks::{BLOCK_BYTES, Block, BlockSupply};
use super::{HUGE_PAGES_FROM, STEP_BYTES, reserve};
use crate::memory::{Object, Value, WORD};
use crate::system::pages::{self, Reservation};
use crate::system::prefault::{Use, prefault};

const LARGEST_CELL_WORDS: usize = 1024;
const EPOCH_SHIFT: u32 = 32;
const EPOCH_MASK: u64 = 7 << EPOCH_SHIFT;
const LARGE: u64 = 1 << 35;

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
    pub supply: BlockSupply,
    large: Vec<LargeObject>,
    /// Between 1 and 7, shifted into place, so that zeroed memory is never live.
    epoch: u64,
    /// That of the last marking to have ended. It differs from `epoch` while one is under way.
    settled_epoch: u64,
    bytes: usize,
    /// Of the objects that the current marking has found, or that were allocated during it.
    marked_bytes: usize,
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
            supply: BlockSupply::default(),
            large: Vec::new(),
            epoch: 1 << EPOCH_SHIFT,
            settled_epoch: 1 << EPOCH_SHIFT,
            bytes: 0,
            marked_bytes: 0,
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
        let object = unsafe { Object::with_header(address, header) };
        if self.is_marking() {
            self.count_as_live(object, words);
        }
        object
    }

    #[inline(always)]
    pub fn is_marking(&self) -> bool {
        self.epoch != self.settled_epoch
    }

    #[inline(always)]
    fn free_cell(&mut self, index: usize) -> *mut u64 {
        loop {
            let class = &mut self.classes[index];
            while class.cursor < class.end {
                let cell = class.cursor as *mut u64;
                class.cursor += class.cell_words * WORD;
                if class.is_fresh {
                    return cell;
                }
                // SAFETY: the cell lies in a block of this class, where each cell starts with a
                // header.
                let epoch = unsafe { cell.read() } & EPOCH_MASK;
                if epoch != self.epoch && epoch != self.settled_epoch {
                    return cell;
                }
            }
            self.next_block(index);
        }
    }

    #[cold]
    fn next_block(&mut self, index: usize) {
        let reused = self.classes[index].reusable.pop();
        let block = reused.unwrap_or_else(|| self.supply.take());
        let class = &mut self.classes[index];
        class.is_fresh = reused.is_none();
        if class.is_fresh {
            // SAFETY: the block is unused, and its first word is for its count.
            unsafe { block.0.write(0) };
            class.blocks.push(block);
        }
        class.cursor = block.0 as usize + WORD;
        class.end = class.cursor + class.cells_per_block() * class.cell_words * WORD;
    }

    #[cold]
    fn allocate_large(&mut self, words: usize) -> *mut u64 {
        let object = LargeObject::new(words);
        let address = object.address;
        let addresses = address as usize..address as usize + words * WORD;
        if self.bytes + words * WORD >= HUGE_PAGES_FROM {
            pages::prefer_huge_pages(addresses.clone());
        }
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
        self.marked_bytes = 0;
        for block in self.classes.iter().flat_map(|class| &class.blocks) {
            // SAFETY: each block starts with its count.
            unsafe { block.0.write(0) };
        }
    }

    #[inline(always)]
    pub fn is_marked(&self, object: Object) -> bool {
        object.header() & EPOCH_MASK == self.epoch
    }

    #[inline(always)]
    pub fn mark(&mut self, object: Object, words: usize) {
        object.set_header(object.header() & !EPOCH_MASK | self.epoch);
        self.count_as_live(object, words);
    }

    #[inline(always)]
    fn count_as_live(&mut self, object: Object, words: usize) {
        self.marked_bytes += words * WORD;
        if object.header() & LARGE == 0 {
            let block = (object.address() as usize & !(BLOCK_BYTES - 1)) as *mut u64;
            // SAFETY: a small object lies in an aligned block, which starts with its count.
            unsafe { *block += 1 };
        }
    }

    /// Frees the blocks and the large objects in which marking found nothing.
    pub fn end_marking(&mut self) {
        let epoch = self.epoch;
        self.settled_epoch = epoch;
        self.bytes = self.marked_bytes;
        // SAFETY: every object has a header.
        self.large
            .retain(|object| unsafe { object.address.read() } & EPOCH_MASK == epoch);
        for class in &mut self.classes {
            class.leave_current_block();
            // SAFETY: each block starts with its count.
            let live = |block: &Block| unsafe { block.0.read() } as usize;
            for empty in class.blocks.extract_if(.., |block| live(block) == 0) {
                self.supply.give_back(empty);
            }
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
    fn leave_current_block(&mut self) {
        if self.is_fresh {
            // SAFETY: `cursor..end` is the unused rest of the current block. Zeroed, it is free
            // cells.
            unsafe { (self.cursor as *mut u8).write_bytes(0, self.end - self.cursor) };
        }
        self.cursor = 0;
        self.end = 0;
        self.is_fresh = false;
    }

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
