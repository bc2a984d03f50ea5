//! The write barrier, which tells the collector of two kinds of store into an old object.
//!
//! | the value stored is | the barrier | so that |
//! |---|---|---|
//! | young | remembers the slot | a minor collection need not scan the old space |
//! | old, while marking is under way | makes the value grey | marking does not miss it |
//!
//! One comparison covers both, since marking only extends the range of values that it looks for.
//!
//! Invariant: every slot of an old object that holds a young address is in the log or among the
//! remembered slots, or its whole object is remembered.

use super::{Heap, NURSERY_SHIFT, Signals};
use crate::memory::{Object, Value};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;

const LOG_LENGTH: usize = 1024;
/// From this many remembered slots on, repeats are weeded out.
const CROWDED: usize = 1 << 20;
/// Marking slows each store down. After this many it gets a slice, even if little is allocated.
const STORES_PER_SLICE: usize = 64 << 10;

/// What compiled code writes in the log for one store.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct LogEntry {
    pub slot: *mut Value,
    pub value: Value,
}

pub(super) struct RememberedSet {
    pub slots: Vec<*mut Value>,
    pub objects: Vec<Object>,
    /// Compiled code cannot grow a `Vec`, so it appends its stores here, and calls the heap when
    /// this is full.
    log: Box<[Cell<LogEntry>]>,
    stores_of_old_values: usize,
}

impl RememberedSet {
    pub fn new(signals: &Signals) -> Self {
        let unused = LogEntry {
            slot: std::ptr::null_mut(),
            value: Value::DONE,
        };
        let log: Box<[_]> = vec![Cell::new(unused); LOG_LENGTH].into();
        signals.log_top.store(log.as_ptr() as usize, Relaxed);
        signals
            .log_end
            .store(log.as_ptr_range().end as usize, Relaxed);
        Self {
            slots: Vec::new(),
            objects: Vec::new(),
            log,
            stores_of_old_values: 0,
        }
    }
}

impl Heap {
    /// Writes a slot, with the write barrier.
    ///
    /// # Safety
    /// The object must have this slot, and its layout must allow this value there.
    #[inline(always)]
    pub unsafe fn store(&mut self, object: Object, slot: usize, value: Value) {
        let address = object.slot_address(slot);
        // SAFETY: the caller promises that the slot is within the object.
        let previous = unsafe { address.replace(value) };
        let is_of_interest = self.distance_from_nursery(value) < self.barrier_reach();
        // A slot that held a young address is remembered already, whatever it holds by then.
        if is_of_interest && !self.is_young(object.value()) && !self.is_young(previous) {
            self.note_store(address, value);
        }
    }

    /// It is zero for a young value, and small for any other address.
    #[inline(always)]
    pub(super) fn distance_from_nursery(&self, value: Value) -> usize {
        (value.bits() as usize ^ self.base) >> NURSERY_SHIFT
    }

    #[inline(always)]
    fn barrier_reach(&self) -> usize {
        self.signals.barrier_reach.load(Relaxed)
    }

    /// It is called whenever marking begins or ends.
    pub(super) fn publish_barrier(&self) {
        let reach = match self.old.is_marking() {
            // This takes in some small integers too, which the slow half ignores.
            true => 1 << (Value::ADDRESS_BITS + 1 - NURSERY_SHIFT),
            false => 1,
        };
        self.signals.barrier_reach.store(reach, Relaxed);
    }

    /// Writes consecutive slots, with the write barrier.
    ///
    /// # Safety
    /// As for [`Heap::store`], for each slot. `source` must have `count` values, and may overlap
    /// them.
    pub unsafe fn store_all(
        &mut self,
        object: Object,
        first: usize,
        source: *const Value,
        count: usize,
    ) {
        let target = object.slot_address(first);
        // SAFETY: the caller promises both ranges. The slices are done with before anything is
        // written.
        unsafe {
            let new = std::slice::from_raw_parts(source, count);
            if !self.is_young(object.value()) && (self.old.is_marking() || self.has_young(new)) {
                let old = std::slice::from_raw_parts(target, count);
                for index in 0..count {
                    let is_of_interest =
                        self.distance_from_nursery(new[index]) < self.barrier_reach();
                    if is_of_interest && !self.is_young(old[index]) {
                        self.note_store(target.add(index), new[index]);
                    }
                }
            }
            target.copy_from(source, count);
        }
    }

    /// It has neither a comparison nor an early exit, so that it is vectorised.
    fn has_young(&self, values: &[Value]) -> bool {
        // Only a young value gives zero here, and so only that wraps round and sets the top bit.
        let distance = |&value: &Value| self.distance_from_nursery(value);
        let all_bits = values
            .iter()
            .fold(0, |bits, value| bits | distance(value).wrapping_sub(1));
        all_bits >> 63 == 1
    }

    pub fn drain_barrier_log(&mut self) {
        let start = self.remembered.log.as_ptr() as usize;
        let end = self.signals.log_top.swap(start, Relaxed);
        for index in 0..(end - start) / size_of::<LogEntry>() {
            let entry = self.remembered.log[index].get();
            self.note_store(entry.slot, entry.value);
        }
    }

    /// The slow half of the write barrier: `slot` belongs to an old object.
    #[inline(never)]
    fn note_store(&mut self, slot: *mut Value, value: Value) {
        if self.is_young(value) {
            return self.remember(slot);
        }
        self.shade(value);
        self.remembered.stores_of_old_values += 1;
        if self
            .remembered
            .stores_of_old_values
            .is_multiple_of(STORES_PER_SLICE)
        {
            self.collect_soon();
        }
    }

    fn remember(&mut self, slot: *mut Value) {
        let slots = &mut self.remembered.slots;
        slots.push(slot);
        // A loop that stores without allocating reaches no safepoint, so the repeats must go.
        if slots.len() >= CROWDED && slots.len() == slots.capacity() {
            slots.sort_unstable();
            slots.dedup();
            slots.reserve(slots.len());
            self.collect_soon();
        }
    }
}
