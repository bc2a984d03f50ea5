//! A minor collection, which moves the nursery's survivors to the old space.
//!
//! It copies depth first, so that what an object holds lies just after it, and a program that
//! follows the references later misses the cache only once. It keeps its work on an explicit stack,
//! so a list of a million nodes needs no recursion.

use super::{Heap, Roots};
use crate::memory::{Object, Value, WORD};
use std::ops::Range;

/// Set in the header of a young object that has been copied. The rest is then the copy's address.
const FORWARDED: u64 = 1 << 63;

/// Slots that hold values, and that the collection has still to look at.
type Slots = Range<*mut Value>;

impl Heap {
    /// Answers how many bytes of roots and survivors it looked at.
    pub(super) fn collect_nursery(&mut self, roots: &mut impl Roots) -> usize {
        let bytes_before = self.old.bytes();

        // A young object lives if a root or an old object leads to it.
        let mut pending = Vec::new();
        let mut root_count = 0;
        let frame_count = roots.visit(|root| {
            root_count += 1;
            if let Some(slots) = self.evacuate(root) {
                self.evacuate_all(slots, &mut pending);
            }
        });
        self.drain_barrier_log();
        // Old objects are freed only when marking ends, which finds these sets empty.
        while let Some(slot) = self.remembered.slots.pop() {
            self.evacuate_all(slot..slot.wrapping_add(1), &mut pending);
        }
        while let Some(object) = self.remembered.objects.pop() {
            self.evacuate_from(object, &mut pending);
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

    /// For an object that was allocated in the old space, and filled without the write barrier.
    fn evacuate_from(&mut self, object: Object, pending: &mut Vec<Slots>) {
        let slot_count = self.extent(object).value_slots;
        for slot in (0..slot_count).map(|slot| object.slot_address(slot)) {
            // SAFETY: the extent counts the slots that hold values.
            if self.is_young(unsafe { slot.read() }) {
                self.evacuate_all(slot..slot.wrapping_add(1), pending);
            }
        }
        // It may hold millions of old objects, which one pause could not shade.
        if self.old.is_marking() {
            self.grey
                .add_slots(object.slot_address(0)..object.slot_address(slot_count));
        }
    }

    /// Evacuates all that these slots lead to. `pending` is empty before and after, and is passed in
    /// only to reuse its memory.
    fn evacuate_all(&mut self, mut slots: Slots, pending: &mut Vec<Slots>) {
        loop {
            while !slots.is_empty() {
                // SAFETY: these are slots of an old object, which hold values.
                let slot = unsafe { &mut *slots.start };
                slots.start = slots.start.wrapping_add(1);
                let Some(slots_of_copy) = self.evacuate(slot) else {
                    continue;
                };
                if !slots.is_empty() {
                    pending.push(slots);
                }
                slots = slots_of_copy;
            }
            match pending.pop() {
                Some(rest) => slots = rest,
                None => return,
            }
        }
    }

    /// If the slot holds a young object, points it at the object's copy. The first time, it makes
    /// the copy, and answers its slots. If the slot holds an old object, marking must hear of that.
    #[inline(always)]
    fn evacuate(&mut self, slot: &mut Value) -> Option<Slots> {
        if !self.is_young(*slot) {
            if self.old.is_marking() {
                self.shade(*slot);
            }
            return None;
        }
        // SAFETY: a value in the nursery's range is the address of a young object.
        let object = unsafe { Object::at(slot.bits() as *mut u64) };
        if object.header() & FORWARDED != 0 {
            // SAFETY: a forwarded header holds the address of the copy.
            *slot = unsafe { Value::from_bits(object.header() & !FORWARDED) };
            return None;
        }

        let extent = self.extent(object);
        let copy = self.old.allocate(extent.words, object.header());
        for word in 1..extent.words {
            // SAFETY: both objects have this many words. Most have a few, too few for `memcpy` to
            // pay.
            unsafe {
                copy.address()
                    .add(word)
                    .write_volatile(object.address().add(word).read())
            };
        }
        object.set_header(FORWARDED | copy.address() as u64);
        *slot = copy.value();
        (extent.value_slots > 0)
            .then(|| copy.slot_address(0)..copy.slot_address(extent.value_slots))
    }
}
