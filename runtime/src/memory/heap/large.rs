//! An object that is too large for a block, and has an allocation of its own.

use super::{STEP_BYTES, reserve};
use crate::memory::{Value, WORD};
use crate::system::pages::{self, Reservation};

pub(super) struct LargeObject {
    pub address: *mut u64,
    _memory: LargeMemory,
}

/// It is freed when this is dropped.
enum LargeMemory {
    Allocated { _words: Vec<u64> },
    Mapped { _pages: Reservation },
}

impl LargeObject {
    pub fn new(words: usize) -> Self {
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
