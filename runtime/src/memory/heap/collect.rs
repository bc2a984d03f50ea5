//! The two collections. A minor one moves the nursery's survivors to the old space. A major one
//! follows a minor one, and marks the old space.
//!
//! Both keep their work on an explicit stack, so a list of ten million nodes needs no recursion.

use super::{FIRST_MAJOR_AT, Heap, LARGEST_NURSERY, SMALLEST_NURSERY};
use crate::memory::{Object, Value, WORD};
use crate::system::Stopwatch;
use crate::system::prefault::{Use, prefault};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// Set in the header of a young object that has been copied. The rest is then the copy's address.
const FORWARDED: u64 = 1 << 63;
/// Under stress, one collection in this many is a major one, and verifies the heap.
const STRESSED_MAJOR_PERIOD: u64 = 32;

/// Whatever holds values outside the heap.
pub trait Roots {
    /// Answers how many compiled frames it walked, which is work even where they hold no value.
    fn visit(&mut self, visit: impl FnMut(&mut Value)) -> usize;
}

/// What a collection has learnt of the live objects and the heap's limit.
#[derive(Clone, Copy)]
pub enum Fullness {
    /// It was only a minor one.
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
    /// In the nursery, up to the last collection.
    pub bytes_allocated: u64,
}

impl Heap {
    pub fn statistics(&self) -> HeapStatistics {
        self.statistics
    }

    /// Empties the nursery, and reclaims the old space if it has grown enough.
    ///
    /// # Safety
    /// No value may be used afterwards unless it is among the `roots`, or pinned, or is read anew
    /// from one that is.
    pub unsafe fn collect(&mut self, roots: &mut impl Roots) -> Fullness {
        let start = Stopwatch::start();
        let allocated = self.signals.top.load(Relaxed) - self.base;
        self.earlier_bytes += allocated;
        self.statistics.bytes_allocated += allocated as u64;

        let mut work = self.collect_nursery(roots);
        self.statistics.minor_collections += 1;
        self.resize_nursery(allocated, work);

        let has_overshot = self.has_overshot.take();
        let is_checkup =
            self.is_stressed && self.statistics.minor_collections % STRESSED_MAJOR_PERIOD == 1;
        let mut fullness = Fullness::Unknown;
        if is_checkup || self.old.bytes() + self.resources.promoted_bytes() > self.next_major_at {
            self.collect_old_space(roots);
            self.statistics.major_collections += 1;
            fullness = self.plan_next_major(has_overshot);
            work += self.old.bytes();
        }

        self.signals.top.store(self.base, Relaxed);
        if self.is_stressed {
            self.stress(roots, allocated, work, is_checkup);
        } else {
            self.collect_after(self.nursery_size);
        }
        self.statistics.collection_time += start.elapsed();
        fullness
    }

    /// The old space may double before it is marked again, so marking costs a constant for each
    /// byte.
    fn plan_next_major(&mut self, has_overshot: bool) -> Fullness {
        let live = self.old.bytes();
        // Near the limit there must still be progress between collections, and room for a handler.
        let ceiling = self.max_bytes.max(live + self.max_bytes / 16);
        self.next_major_at = (live * 2).max(FIRST_MAJOR_AT).min(ceiling);
        match live <= self.max_bytes {
            true => Fullness::Fits,
            false if has_overshot => Fullness::FilledAtOnce,
            false => Fullness::Full,
        }
    }

    fn stress(&mut self, roots: &mut impl Roots, allocated: usize, work: usize, is_checkup: bool) {
        // SAFETY: the nursery is empty. The pattern makes any stale address fail loudly.
        unsafe { (self.base as *mut u8).write_bytes(0xdb, allocated) };
        if is_checkup {
            self.verify(roots);
        }
        // Every safepoint collects, until the stack or the heap is so large that the run would
        // never end.
        let free_work = if is_checkup { 256 << 10 } else { 8 << 10 };
        self.collect_after(work.saturating_sub(free_work).min(LARGEST_NURSERY));
    }

    /// A larger nursery gives objects longer to die; a smaller one stays in the cache.
    fn resize_nursery(&mut self, allocated: usize, work: usize) {
        let largest = LARGEST_NURSERY
            .min(self.max_bytes / 8)
            .max(SMALLEST_NURSERY);
        if allocated >= self.nursery_size && work * 32 > allocated {
            let added = self.base + self.nursery_size;
            self.nursery_size = (self.nursery_size * 2).min(largest);
            prefault(added..self.base + self.nursery_size, Use::Later);
        } else if work * 2048 < allocated {
            self.nursery_size = (self.nursery_size - self.nursery_size / 8).max(SMALLEST_NURSERY);
        }
    }

    /// Answers how many bytes of roots and survivors it looked at.
    fn collect_nursery(&mut self, roots: &mut impl Roots) -> usize {
        let bytes_before = self.old.bytes();

        // A young object lives if a root or an old object holds it...
        let mut root_count = 0;
        let frame_count = roots.visit(|root| {
            root_count += 1;
            self.evacuate(root);
        });
        self.drain_barrier_log();
        while let Some(slot) = self.remembered.slots.pop() {
            // SAFETY: old objects are freed only by a major collection, which finds this set empty.
            self.evacuate(unsafe { &mut *slot });
        }
        self.grey.append(&mut self.remembered.objects);

        // ...or if one that lives does.
        while let Some(object) = self.grey.pop() {
            for slot in 0..self.extent(object).value_slots {
                // SAFETY: the extent counts the slots that hold values.
                self.evacuate(unsafe { &mut *object.slot_address(slot) });
            }
        }

        let mut resources = std::mem::take(&mut self.resources);
        resources.sweep_young(|holder| self.survivor(holder));
        self.resources = resources;
        (root_count + 2 * frame_count) * WORD + self.old.bytes() - bytes_before
    }

    /// Where an object is once the nursery has been evacuated, unless nothing led to it.
    fn survivor(&self, value: Value) -> Option<Value> {
        let Some(object) = value.as_object().filter(|_| self.is_young(value)) else {
            return Some(value);
        };
        let header = object.header();
        // SAFETY: a forwarded header holds the address of the copy.
        (header & FORWARDED != 0).then(|| unsafe { Value::from_bits(header & !FORWARDED) })
    }

    /// If the slot holds a young object, points it at the object's copy, which is made the first
    /// time.
    #[inline(always)]
    fn evacuate(&mut self, slot: &mut Value) {
        if !self.is_young(*slot) {
            return;
        }
        // SAFETY: a value in the nursery's range is the address of a young object.
        let object = unsafe { Object::at(slot.bits() as *mut u64) };
        if object.header() & FORWARDED == 0 {
            let extent = self.extent(object);
            let copy = self.old.allocate(extent.words, object.header());
            for word in 1..extent.words {
                // SAFETY: both objects have this many words. Most have a few, too few for `memcpy`
                // to pay.
                unsafe {
                    copy.address()
                        .add(word)
                        .write_volatile(object.address().add(word).read())
                };
            }
            object.set_header(FORWARDED | copy.address() as u64);
            if extent.value_slots > 0 {
                self.grey.push(copy);
            }
        }
        // SAFETY: a forwarded header holds the address of the copy.
        *slot = unsafe { Value::from_bits(object.header() & !FORWARDED) };
    }

    fn collect_old_space(&mut self, roots: &mut impl Roots) {
        self.old.begin_marking();
        roots.visit(|root| self.grey.extend(root.as_object()));
        self.grey
            .extend(self.pinned.iter().filter_map(|value| value.as_object()));
        while let Some(object) = self.grey.pop() {
            if self.old.is_marked(object) {
                continue;
            }
            let extent = self.extent(object);
            self.old.mark(object, extent.words);
            for slot in 0..extent.value_slots {
                // SAFETY: the extent counts the slots that hold values.
                self.grey.extend(unsafe { object.slot(slot) }.as_object());
            }
        }
        let old = &self.old;
        self.resources.sweep_old(|holder| {
            holder
                .as_object()
                .is_some_and(|holder| old.is_marked(holder))
        });
        self.old.end_marking();
    }
}
