//! Marks the old space, a slice at a time, while the program runs on between the slices.
//!
//! In the usual terms an object is *white* until it is found, *grey* while its slots have still to
//! be looked at, and then *black*. The danger is that the program stores a white object in a black
//! one, and drops every other way to it. So while marking is under way:
//!
//! - the write barrier reports every old object that is stored in an old one;
//! - each minor collection reports the old objects that the roots and the survivors hold.
//!
//! Invariant: just after a minor collection, no root and no black object holds a white one. Every
//! slice runs then, so marking is complete as soon as a slice leaves nothing grey.
//!
//! This is the *incremental update* of Dijkstra, Lamport, Martin, Scholten and Steffens,
//! "On-the-Fly Garbage Collection: An Exercise in Cooperation" (1978).

use super::Heap;
use crate::memory::{Object, Value, WORD};
use crate::system::processor::prefetch;
use std::ops::Range;

/// Nearly every object is a miss of the cache, and the processor can wait for this many at once.
/// See Cher, Hosking and Vijaykumar, "Software Prefetching for Mark-Sweep Garbage Collection"
/// (2004).
const FETCHED_AHEAD: usize = 16;
/// A long array is scanned in pieces, so that neither a slice nor the stack grows with it.
const MOST_SLOTS_AT_ONCE: usize = 256;

/// What marking has still to do.
#[derive(Default)]
pub(super) struct Grey {
    /// Some may have been marked already. To look would be to wait for the memory.
    found: Vec<Object>,
    /// Slots of objects that have been marked.
    unscanned: Vec<Range<*mut Value>>,
}

impl Grey {
    #[inline(always)]
    pub fn add(&mut self, old: Value) {
        if let Some(object) = old.as_object() {
            self.found.push(object);
        }
    }

    /// They must belong to an object that is marked.
    pub fn add_slots(&mut self, slots: Range<*mut Value>) {
        if !slots.is_empty() {
            self.unscanned.push(slots);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty() && self.unscanned.is_empty()
    }
}

/// The objects that are being fetched. Each waits here while those before it are scanned.
#[derive(Default)]
struct Fetching {
    objects: [Option<Object>; FETCHED_AHEAD],
    next: usize,
}

impl Fetching {
    /// Answers whichever object has waited longest.
    #[inline(always)]
    fn exchange(&mut self, object: Option<Object>) -> Option<Object> {
        if let Some(object) = object {
            prefetch(object.address());
            prefetch(object.address().wrapping_add(3));
        }
        self.next = (self.next + 1) % FETCHED_AHEAD;
        std::mem::replace(&mut self.objects[self.next], object)
    }

    /// The same, when there is nothing to give in exchange.
    #[inline(always)]
    fn take_oldest(&mut self) -> Option<Object> {
        (0..FETCHED_AHEAD).find_map(|_| self.exchange(None))
    }
}

impl Heap {
    /// The caller must add the roots.
    pub(super) fn begin_marking(&mut self) {
        self.old.begin_marking();
        self.publish_barrier();
        for &value in &self.pinned {
            self.grey.add(value);
        }
    }

    /// Marks about `budget` bytes of objects, or fewer if no more are grey. The nursery must be
    /// empty.
    pub(super) fn mark(&mut self, budget: usize) {
        let mut fetching = Fetching::default();
        let mut work = 0;
        while work < budget {
            let fetched = match self.grey.found.pop() {
                Some(object) => fetching.exchange(Some(object)),
                None if let Some(slots) = self.grey.unscanned.pop() => {
                    work += self.scan(slots);
                    continue;
                }
                None => match fetching.take_oldest() {
                    Some(object) => Some(object),
                    None => break,
                },
            };
            if let Some(object) = fetched {
                work += self.visit(object);
            }
        }
        self.grey.found.extend(fetching.objects.iter().flatten());
    }

    /// Answers how many bytes it looked at.
    #[inline(always)]
    fn visit(&mut self, object: Object) -> usize {
        if self.old.is_marked(object) {
            return WORD;
        }
        let extent = self.extent(object);
        self.old.mark(object, extent.words);
        WORD + self.scan(object.slot_address(0)..object.slot_address(extent.value_slots))
    }

    #[inline(always)]
    fn scan(&mut self, slots: Range<*mut Value>) -> usize {
        let mut count = (slots.end.addr() - slots.start.addr()) / WORD;
        if count > MOST_SLOTS_AT_ONCE {
            count = MOST_SLOTS_AT_ONCE;
            let rest = slots.start.wrapping_add(count)..slots.end;
            self.grey.unscanned.push(rest);
        }
        for index in 0..count {
            // SAFETY: these are slots of a marked object, which is not freed before marking ends.
            self.grey.add(unsafe { slots.start.add(index).read() });
        }
        count * WORD
    }

    /// Makes an old object grey at once. However often it is reported, it then costs a slice only
    /// once, so the program cannot make work faster than the slices do it.
    pub(super) fn shade(&mut self, old: Value) {
        if let Some(object) = old
            .as_object()
            .filter(|&object| !self.old.is_marked(object))
        {
            let extent = self.extent(object);
            self.old.mark(object, extent.words);
            let slots = object.slot_address(0)..object.slot_address(extent.value_slots);
            self.grey.add_slots(slots);
        }
    }

    /// Nothing may be grey. It frees what is still white.
    pub(super) fn end_marking(&mut self) {
        assert!(self.grey.is_empty());
        let old = &self.old;
        let is_live = |holder: Value| holder.as_object().is_some_and(|it| old.is_marked(it));
        self.resources.sweep_old(is_live);
        self.old.end_marking();
        self.publish_barrier();
        // The stacks may have grown long.
        self.grey = Grey::default();
    }
}
