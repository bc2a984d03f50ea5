//! A collection: when the old space is marked, how much of it at a time, and how large the nursery
//! is.
//!
//! Every collection empties the nursery. A *major* one marks the old space too. If that is large,
//! the marking is spread over many collections, so that no pause grows with the heap.

use super::{FIRST_MAJOR_AT, Heap, LARGEST_NURSERY, SMALLEST_NURSERY};
use crate::memory::Value;
use crate::system::Stopwatch;
use crate::system::prefault::{Pages, Use, prefault};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// An old space of this size is marked in some tens of milliseconds.
const LARGEST_MARKED_AT_ONCE: usize = 48 << 20;
/// A slice marks this many bytes for each that the old space has gained, so that it grows by only
/// a fraction before marking ends.
const MARKING_PACE: usize = 4;
const SMALLEST_SLICE: usize = 1 << 20;
const LARGEST_SLICE: usize = 32 << 20;
/// Under a large heap, the nursery has this size if most of it survives, or while each collection
/// marks a slice as well. The survivors are then copied from the cache, and the pauses are short.
const COSTLY_NURSERY: usize = 1 << 20;
/// A large old space that does not grow is marked all the same, once the program has allocated this
/// many times its size. It may have become garbage, which the system should have back.
const FIRST_PATIENCE: usize = 8;

/// Under stress, one collection in this many starts marking, and a slice is a few objects.
const STRESSED_MAJOR_PERIOD: u64 = 32;
const STRESSED_SLICES: usize = 24;

/// Whatever holds values outside the heap.
pub trait Roots {
    /// Answers how many compiled frames it walked, which is work even where they hold no value.
    fn visit(&mut self, visit: impl FnMut(&mut Value)) -> usize;
}

/// What a collection has learnt of the live objects and the heap's limit.
#[derive(Clone, Copy)]
pub enum Fullness {
    /// No marking has ended.
    Unknown,
    Fits,
    Full,
    /// It is full, and the large allocation just before is to blame.
    FilledAtOnce,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct HeapStatistics {
    pub minor_collections: u64,
    pub major_collections: u64,
    pub collection_time: Duration,
    pub longest_pause: Duration,
    /// In the nursery, up to the last collection.
    pub bytes_allocated: u64,
}

/// When the old space is next marked.
pub(super) struct Schedule {
    /// Marking begins when the old space has grown to this size.
    pub begin_at: usize,
    /// It begins at the latest when the program has allocated this much in all.
    begin_after: usize,
    patience: usize,
    /// The next collection must find out exactly what is live.
    pub is_demanded: bool,
    respite: Respite,
    /// The size of the old space when marking began, and after the last collection.
    bytes_at_start: usize,
    bytes_at_last_slice: usize,
}

/// Whether the growth of the old space is, for now, no reason to mark it.
#[derive(Clone, Copy, PartialEq)]
enum Respite {
    None,
    /// It starts once the marking that was due already has begun. Otherwise one respite after
    /// another could put that off for ever.
    Promised,
    Granted,
}

impl Schedule {
    pub fn new(begin_at: usize) -> Self {
        Self {
            begin_at,
            begin_after: usize::MAX,
            patience: FIRST_PATIENCE,
            is_demanded: false,
            respite: Respite::None,
            bytes_at_start: 0,
            bytes_at_last_slice: 0,
        }
    }
}

impl Heap {
    pub fn statistics(&self) -> HeapStatistics {
        self.statistics
    }

    /// Says that the program will only add to one structure until [`Heap::end_respite`], as when it
    /// reads a document. Marking meanwhile would go through that again and again, and free nothing.
    pub fn begin_respite(&mut self) {
        self.schedule.respite = match self.has_grown_enough() {
            true => Respite::Promised,
            false => Respite::Granted,
        };
    }

    pub fn end_respite(&mut self) {
        self.schedule.respite = Respite::None;
    }

    /// Empties the nursery, and does whatever marking is due.
    ///
    /// # Safety
    /// No value may be used afterwards unless it is among the `roots`, or pinned, or is read anew
    /// from one that is.
    pub unsafe fn collect(&mut self, roots: &mut impl Roots) -> Fullness {
        let start = Stopwatch::start();
        let allocated = self.signals.top.load(Relaxed) - self.base;
        self.earlier_bytes += allocated;
        self.statistics.bytes_allocated += allocated as u64;

        let minor_work = self.collect_nursery(roots);
        self.signals.top.store(self.base, Relaxed);
        self.statistics.minor_collections += 1;

        let fullness = self.attend_to_old_space(roots);
        self.resize_nursery(allocated, minor_work);
        if self.is_stressed {
            self.stress(roots, allocated, minor_work, fullness);
        } else {
            self.collect_after(self.nursery_size);
        }

        let pause = start.elapsed();
        self.statistics.collection_time += pause;
        self.statistics.longest_pause = self.statistics.longest_pause.max(pause);
        fullness
    }

    fn attend_to_old_space(&mut self, roots: &mut impl Roots) -> Fullness {
        let has_overshot = self.has_overshot.take();
        if !self.is_marking_due() && !self.old.is_marking() {
            return Fullness::Unknown;
        }

        let may_be_full = self.old.bytes() > self.max_bytes();
        if std::mem::take(&mut self.schedule.is_demanded) || may_be_full {
            // Marking in slices keeps whatever died meanwhile, so it cannot say that the heap is
            // full.
            if self.old.is_marking() {
                self.mark_slice(usize::MAX);
            }
            self.begin_major(roots);
            self.mark_slice(usize::MAX);
            return self.plan_next_major(has_overshot);
        }

        if !self.old.is_marking() {
            self.begin_major(roots);
        }
        self.mark_slice(self.slice_budget());
        if self.old.is_marking() {
            return Fullness::Unknown;
        }
        self.plan_next_major(has_overshot)
    }

    fn is_marking_due(&self) -> bool {
        let is_checkup =
            self.is_stressed && self.statistics.minor_collections % STRESSED_MAJOR_PERIOD == 1;
        // Only marking can find that the heap is full, so there is no respite near its limit.
        let has_respite =
            || self.schedule.respite == Respite::Granted && self.old.bytes() < self.max_bytes() / 2;
        is_checkup || self.schedule.is_demanded || (self.has_grown_enough() && !has_respite())
    }

    fn has_grown_enough(&self) -> bool {
        self.old.bytes() + self.resources.promoted_bytes() > self.schedule.begin_at
            || self.earlier_bytes > self.schedule.begin_after
    }

    fn begin_major(&mut self, roots: &mut impl Roots) {
        self.statistics.major_collections += 1;
        if self.schedule.respite == Respite::Promised {
            self.schedule.respite = Respite::Granted;
        }
        self.schedule.bytes_at_start = self.old.bytes();
        self.schedule.bytes_at_last_slice = self.old.bytes();
        self.begin_marking();
        roots.visit(|root| self.grey.add(*root));
    }

    fn slice_budget(&self) -> usize {
        let growth = self.old.bytes() - self.schedule.bytes_at_last_slice;
        let paced = MARKING_PACE * growth;
        match self.schedule.bytes_at_start {
            bytes if self.is_stressed => paced + bytes / STRESSED_SLICES,
            ..=LARGEST_MARKED_AT_ONCE => usize::MAX,
            _ => (SMALLEST_SLICE + paced).min(LARGEST_SLICE),
        }
    }

    fn mark_slice(&mut self, budget: usize) {
        self.mark(budget);
        self.schedule.bytes_at_last_slice = self.old.bytes();
        if self.grey.is_empty() {
            self.end_marking();
        }
    }

    /// The old space may double before it is marked again, so marking costs a constant for each
    /// byte.
    fn plan_next_major(&mut self, has_overshot: bool) -> Fullness {
        let live = self.old.bytes();
        let max_bytes = self.max_bytes();
        let schedule = &mut self.schedule;
        // What was allocated during marking has not been shown to be live.
        let unproved = schedule.bytes_at_last_slice - schedule.bytes_at_start;
        let wanted = (2 * live - unproved).max(FIRST_MAJOR_AT);
        // Marking in slices should end before the limit is reached. But near the limit there must
        // still be progress between collections, and room for a handler.
        let latest = (max_bytes - max_bytes / 5).max(live + max_bytes / 16);
        schedule.begin_at = wanted.min(latest);

        let has_freed_much = 2 * live < schedule.bytes_at_start;
        let was_for_patience = self.earlier_bytes > schedule.begin_after;
        if has_freed_much {
            schedule.patience = FIRST_PATIENCE;
        } else if was_for_patience {
            schedule.patience *= 2;
        }
        schedule.begin_after = match live {
            ..=LARGEST_MARKED_AT_ONCE => usize::MAX,
            _ => self.earlier_bytes + schedule.patience * live,
        };
        self.old.supply.release_beyond(schedule.begin_at - live);

        match live <= max_bytes {
            true => Fullness::Fits,
            false if has_overshot => Fullness::FilledAtOnce,
            false => Fullness::Full,
        }
    }

    fn stress(
        &mut self,
        roots: &mut impl Roots,
        allocated: usize,
        work: usize,
        fullness: Fullness,
    ) {
        // SAFETY: the nursery is empty. The pattern makes any stale address fail loudly.
        unsafe { (self.base as *mut u8).write_bytes(0xdb, allocated) };
        // Every safepoint collects, until the stack or the heap is so large that the run would
        // never end.
        let mut excess_work = work.saturating_sub(8 << 10);
        if !matches!(fullness, Fullness::Unknown) {
            self.verify(roots);
            excess_work = (work + self.old.bytes()).saturating_sub(256 << 10);
        }
        self.collect_after(excess_work.min(LARGEST_NURSERY));
    }

    /// A larger nursery gives objects longer to die; a smaller one stays in the cache.
    fn resize_nursery(&mut self, allocated: usize, work: usize) {
        let size = self.nursery_size;
        let is_costly = self.old.is_marking() || 2 * work > allocated;
        if is_costly && size >= COSTLY_NURSERY && self.old.bytes() > LARGEST_MARKED_AT_ONCE {
            self.nursery_size = COSTLY_NURSERY;
        } else if allocated >= size && work * 32 > allocated {
            let largest = (self.max_bytes() / 8).clamp(SMALLEST_NURSERY, LARGEST_NURSERY);
            self.nursery_size = (size * 2).min(largest);
            let addresses = self.base + size..self.base + self.nursery_size;
            prefault(addresses, Use::Later, Pages::Ordinary);
        } else if work * 2048 < allocated {
            self.nursery_size = (size - size / 8).max(SMALLEST_NURSERY);
        }
    }
}
