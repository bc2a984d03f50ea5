//! All that the interpreter reads and writes to run one function, in one stretch of memory.
//!
//! ```text
//!                      ┌── slot 0 ──┐┌── slot 1 ──┐
//! │ ... │ -2 │ -1 │    │ op │ tally ││ op │ tally │ ...
//!    constants
//! ```
//!
//! A large program runs each of its methods only now and then, so nearly every line of the cache
//! that an op needs is a miss. Two ops fit in a line, and the processor fetches the next lines of a
//! strip unasked. What is rarely needed is in the instruction's [`Site`](super::Site) instead.

use super::{Seen, Source};
use crate::memory::Value;
use crate::model::refs::Ref;
use bumpalo::Bump;
use std::alloc::Layout;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

/// Room for whatever form the interpreter gives one instruction. It starts as zeroes.
pub type OpRoom = Cell<MaybeUninit<[u64; 3]>>;

#[repr(C, align(32))]
pub struct OpSlot {
    pub op: OpRoom,
    pub tally: Tally,
}

/// The part of an instruction's feedback that its op keeps up to date.
pub struct Tally {
    /// How often a request or a construction has run. Where a loop closes: how many turns are left
    /// until the compiler is told of it.
    pub(super) count: Cell<i32>,
    seen: Cell<Seen>,
}

impl Tally {
    #[inline(always)]
    pub fn seen(&self) -> Seen {
        self.seen.get()
    }

    /// Whether any of these has happened.
    #[inline(always)]
    pub fn has_seen(&self, events: Seen) -> bool {
        self.seen.get().intersects(events)
    }

    #[inline(always)]
    pub fn note(&self, events: Seen) {
        self.seen.set(self.seen.get() | events);
    }

    #[inline(always)]
    pub fn count_run(&self) {
        self.count.set(self.count.get().wrapping_add(1));
    }

    /// Counts a turn of the loop, unless none is left.
    #[inline(always)]
    pub fn take_turn(&self) -> bool {
        let left = self.count.get();
        if left > 0 {
            self.count.set(left - 1);
        }
        left > 0
    }
}

/// Owns the memory of every strip. It must live as long as the code that has them.
#[derive(Default)]
pub(in crate::model) struct Strips(Bump);

#[repr(C)]
pub(in crate::model) struct Strip {
    first_slot: NonNull<OpSlot>,
    slot_count: usize,
    constant_count: usize,
    constants_used: Cell<usize>,
}

impl Strips {
    pub fn add(&self, slot_count: usize, constant_count: usize) -> Strip {
        let of_constants = Layout::array::<Value>(constant_count);
        let of_slots = Layout::array::<OpSlot>(slot_count);
        let (layout, offset) = of_constants
            .and_then(|constants| constants.extend(of_slots?))
            .expect("a function has far fewer instructions");
        let start = self.0.alloc_layout(layout);
        // SAFETY: the memory has this layout. Zeroes are an empty slot, and the value 0.
        let first_slot = unsafe {
            start.write_bytes(0, layout.size());
            start.add(offset).cast()
        };
        Strip {
            first_slot,
            slot_count,
            constant_count,
            constants_used: Cell::new(0),
        }
    }
}

impl Strip {
    /// The constants can be reached from this too.
    #[inline(always)]
    pub fn first_slot(&self) -> *const OpSlot {
        self.first_slot.as_ptr()
    }

    #[inline(always)]
    pub fn slots(&self) -> &[OpSlot] {
        // SAFETY: the strip has these slots, and they are changed only through their cells.
        unsafe { std::slice::from_raw_parts(self.first_slot(), self.slot_count) }
    }

    pub fn tally(&self, pc: usize) -> Ref<Tally> {
        // SAFETY: the machine owns the strips, which never move.
        unsafe { Ref::to_owned_by_machine(&self.slots()[pc].tally) }
    }

    pub fn add_constant(&self, value: Value) -> Source {
        let used = self.constants_used.get() + 1;
        self.constants_used.set(used);
        self.constant(used).set(value);
        -(used as Source)
    }

    /// The one that is this far before the first slot.
    pub fn constant(&self, distance: usize) -> &Cell<Value> {
        assert!((1..=self.constant_count).contains(&distance));
        // SAFETY: the strip has this many values before its slots.
        unsafe { self.first_slot.cast::<Cell<Value>>().sub(distance).as_ref() }
    }
}
