//! When a collection is due, and whether there is room for a large object.

use super::{FIRST_MAJOR_AT, Heap};
use crate::system::pages;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

const DEFAULT_MAX_HEAP: usize = 4 << 30;
/// The addresses that the stacks, the nursery and the compiler take.
const ADDRESSES_BESIDE_HEAP: usize = 1 << 30;
/// The memory that the nursery, the stacks, the code and the compiler usually take.
const MEMORY_BESIDE_HEAP: usize = 64 << 20;
/// Before an allocation of this size, the system is asked whether it has that much.
const HUGE_BYTES: usize = 64 << 20;
/// An allocation of this size is checked against the heap's limit at once. Smaller ones wait for a
/// collection.
const CHECKED_BYTES: usize = 256 << 10;
/// Every address is above this, and yet it is not 0.
const ALWAYS_PASSED: usize = 1;

/// The words that compiled code reads and writes in place, and that Ctrl-C sets from outside.
#[repr(C)]
#[derive(Default)]
pub struct Signals {
    /// Where the nursery's next object goes.
    pub top: AtomicUsize,
    /// A safepoint calls the runtime when `top` has passed this. It is 0 when something must be
    /// raised.
    pub limit: AtomicUsize,
    /// The lowest address that the native stack may reach. It is the highest address after an
    /// interrupt.
    pub stack_limit: AtomicUsize,
    pub interrupted: AtomicBool,
    /// The write barrier is interested in a value if its [distance](Heap::distance_from_nursery) is
    /// below this.
    pub barrier_reach: AtomicUsize,
    /// The write barrier of compiled code appends its entries here, until it meets `log_end`.
    pub log_top: AtomicUsize,
    pub log_end: AtomicUsize,
}

/// What the machine wants of safepoints, whether or not a collection is due.
#[derive(Clone, Copy)]
pub enum Urgency {
    None,
    EverySafepoint,
    Raise,
}

/// What could not be allocated, and how long it would have been.
#[derive(Debug)]
pub enum NoRoom {
    String(usize),
    Collection(usize),
}

/// The heap's own limit must come before those of `ulimit -v` and of a container, because only it
/// can be caught. The old space may take twice the addresses that its live objects need, and half
/// as much memory again.
fn default_max_bytes() -> usize {
    let addresses = pages::address_limit().saturating_sub(ADDRESSES_BESIDE_HEAP);
    let memory = pages::memory_limit().unwrap_or(usize::MAX);
    let by_memory = memory.saturating_sub(MEMORY_BESIDE_HEAP) / 3 * 2;
    (addresses / 2)
        .min(by_memory)
        .clamp(FIRST_MAJOR_AT, DEFAULT_MAX_HEAP)
}

impl Heap {
    #[inline(always)]
    pub fn signals(&self) -> &Arc<Signals> {
        &self.signals
    }

    /// The most that the live objects may take. To find the default takes time, which a program
    /// that needs little memory does not spend.
    pub(super) fn max_bytes(&self) -> usize {
        *self.max_bytes.get_or_init(default_max_bytes)
    }

    /// Whether a safepoint has anything to do.
    #[inline(always)]
    pub fn wants_safepoint(&self) -> bool {
        self.signals.top.load(Relaxed) > self.signals.limit.load(Relaxed)
    }

    pub fn is_collection_due(&self) -> bool {
        self.signals.top.load(Relaxed) > self.collect_at
    }

    /// Makes a collection due once the nursery holds more than this.
    pub(super) fn collect_after(&mut self, bytes: usize) {
        self.collect_at = self.base + bytes;
        self.publish_limit();
    }

    pub(super) fn collect_soon(&mut self) {
        self.collect_at = ALWAYS_PASSED;
        self.publish_limit();
    }

    /// Makes the next collection a major one.
    pub fn demand_major_collection(&mut self) {
        self.schedule.is_demanded = true;
    }

    pub fn set_urgency(&mut self, urgency: Urgency) {
        self.urgency = urgency;
        self.publish_limit();
    }

    /// Running code compares with one word, which stands for every reason to stop at a safepoint.
    pub fn publish_limit(&self) {
        let limit = match self.urgency {
            Urgency::None => self.collect_at,
            Urgency::EverySafepoint => ALWAYS_PASSED,
            Urgency::Raise => 0,
        };
        self.signals.limit.store(limit, Relaxed);
        // An interrupt may have come just before that store, and must not be lost.
        if self.signals.interrupted.load(Relaxed) {
            self.signals.limit.store(0, Relaxed);
        }
    }

    /// While it is strict, the heap refuses a large object that might not fit. Otherwise it lets
    /// the next collection decide, since only that can tell how much of the old space is garbage.
    #[inline(always)]
    pub fn set_strict(&mut self, is_strict: bool) {
        self.is_strict = is_strict;
    }

    /// Whether objects of this size may be allocated. Primitives ask before they allocate as much
    /// as a program tells them to. Making the objects may take `working_bytes` for a while.
    #[inline]
    pub fn has_room_for(&self, bytes: usize, working_bytes: usize) -> bool {
        bytes < CHECKED_BYTES || self.has_room_for_much(bytes, working_bytes)
    }

    #[cold]
    fn has_room_for_much(&self, bytes: usize, working_bytes: usize) -> bool {
        if bytes > self.max_bytes() {
            return false;
        }
        let may_overshoot = self.old.bytes() + bytes > self.max_bytes();
        if may_overshoot && self.is_strict {
            return false;
        }
        if working_bytes >= HUGE_BYTES && !pages::can_provide(working_bytes + HUGE_BYTES) {
            return false;
        }
        if may_overshoot {
            self.has_overshot.set(true);
        }
        true
    }
}

impl fmt::Display for NoRoom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::String(length) => write!(f, "a string of {length} characters is too long"),
            Self::Collection(length) => {
                write!(f, "there is no room for a collection of {length} elements")
            }
        }
    }
}
