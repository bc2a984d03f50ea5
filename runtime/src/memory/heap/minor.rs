//! A minor collection, which moves the nursery's survivors to the old space.
//!
//! It keeps its work on an explicit stack, so a list of a million nodes needs no recursion.

use super::{Heap, Roots};
use crate::memory::{Object, Value, WORD};

/// Set in the header of a young object that has been copied. The rest is then the copy's address.
const FORWARDED: u64 = 1 << 63;

impl Heap {
    /// Answers how many bytes of roots and survivors it looked at.
    pub(super) fn collect_nursery(&mut self, roots: &mut impl Roots) -> usize {
        let bytes_before = self.old.bytes();

        // A young object lives if a root or an old object holds it...
        let mut root_count = 0;
        let frame_count = roots.visit(|root| {
            root_count += 1;
            self.evacuate(root);
        });
        self.drain_barrier_log();
        while let Some(slot) = self.remembered.slots.pop() {
            // SAFETY: old objects are freed only when marking ends, which finds this set empty.
            self.evacuate(unsafe { &mut *slot });
        }
        self.survivors.append(&mut self.remembered.objects);

        // ...or if one that lives does.
        while let Some(object) = self.survivors.pop() {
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
    /// time. If it holds an old one, marking must hear of that.
    #[inline(always)]
    fn evacuate(&mut self, slot: &mut Value) {
        if !self.is_young(*slot) {
            if self.old.is_marking() {
                self.shade(*slot);
            }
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
                self.survivors.push(copy);
            }
        }
        // SAFETY: a forwarded header holds the address of the copy.
        *slot = unsafe { Value::from_bits(object.header() & !FORWARDED) };
    }
}
