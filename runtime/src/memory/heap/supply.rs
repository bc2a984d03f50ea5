//! The old space's supply of empty blocks: where they come from, and when they go back to the
//! system.

use super::block::{BLOCK_BYTES, Block};
use super::{pages_for, reserve};
use crate::system::pages::{self, HUGE_PAGE, Reservation};
use crate::system::prefault::{Use, prefault};
use std::collections::VecDeque;

const CHUNK_BYTES: usize = 4 << 20;
/// A growing heap keeps about this share of its size ready, but no more than one nursery can fill.
const READY_SHARE: usize = 16;
const MOST_READY_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(super) struct BlockSupply {
    chunks: Vec<Reservation>,
    /// The system has given these memory, or is about to. They are used from the front.
    ready: VecDeque<Block>,
    /// These are only addresses, until they are touched again.
    released: Vec<Block>,
}

impl BlockSupply {
    pub fn take(&mut self) -> Block {
        if self.ready.len() * BLOCK_BYTES <= self.bytes_to_keep_ready() {
            self.replenish();
        }
        self.ready.pop_front().expect("it has been replenished")
    }

    pub fn give_back(&mut self, block: Block) {
        self.ready.push_front(block);
    }

    /// Blocks are made ready some time before they are needed, so that a spare core can take their
    /// page faults. A small program should not pay for that.
    fn bytes_to_keep_ready(&self) -> usize {
        let resident_bytes = self.chunks.len() * CHUNK_BYTES - self.released.len() * BLOCK_BYTES;
        match resident_bytes {
            ..=CHUNK_BYTES => 0,
            _ => (resident_bytes / READY_SHARE).clamp(CHUNK_BYTES, MOST_READY_BYTES),
        }
    }

    #[cold]
    fn replenish(&mut self) {
        if let Some(block) = self.released.pop() {
            return self.ready.push_back(block);
        }
        let chunk = reserve(CHUNK_BYTES, HUGE_PAGE).unwrap_or_else(|_| pages::out_of_memory());
        let addresses = chunk.start() as usize..chunk.start() as usize + CHUNK_BYTES;
        // A small program touches a few pages of the first chunk, and should pay for no more.
        if !self.chunks.is_empty() {
            let pages = pages_for(self.chunks.len() * CHUNK_BYTES);
            prefault(addresses.clone(), Use::Later, pages);
        }
        self.chunks.push(chunk);
        let blocks = addresses.step_by(BLOCK_BYTES);
        self.ready
            .extend(blocks.map(|address| Block(address as *mut u64)));
    }

    /// Gives the system the memory of the empty blocks, apart from `wanted_bytes` of them.
    pub fn release_beyond(&mut self, wanted_bytes: usize) {
        let kept = wanted_bytes.max(MOST_READY_BYTES) / BLOCK_BYTES;
        if self.ready.len() <= kept {
            return;
        }
        // In order of address, neighbours can be released together, and huge pages stay whole.
        self.ready.make_contiguous().sort_unstable();
        let surplus: Vec<Block> = self.ready.drain(kept..).collect();
        let are_neighbours =
            |low: &Block, high: &Block| low.0.addr() + BLOCK_BYTES == high.0.addr();
        for run in surplus.chunk_by(are_neighbours) {
            let start = run[0].0 as usize;
            // SAFETY: these blocks are empty, and each is whole pages of a chunk.
            unsafe { pages::release(start..start + run.len() * BLOCK_BYTES) };
        }
        self.released.extend(surplus.iter().rev());
    }
}
