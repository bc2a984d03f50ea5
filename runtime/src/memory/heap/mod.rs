//! A precise generational heap: a bump-allocated nursery, and an old space that does not move.
//!
//! `collect` says what each collection does, and `minor` and `marking` do it. `barrier` tells them
//! what the program has changed meanwhile.
//!
//! Allocation never collects. It runs past the nursery's *limit* into reserved slack, and the next
//! safepoint sees that and collects. So compiled code allocates without a branch, and primitives
//! need no handles.
//!
//! ```text
//! base          top   limit            RUNTIME_END        NURSERY_BYTES
//!  │ objects ... │ ... │ slack for all  │ slack for compiled code │
//! ```

mod barrier;
mod bitmap;
mod block;
mod collect;
mod filling;
mod instances;
mod large;
mod limits;
mod marking;
mod minor;
mod old;
mod resources;
mod supply;
mod verify;

pub use barrier::LogEntry;
pub use collect::{Fullness, HeapStatistics, Roots};
pub use limits::{NoRoom, Signals, Urgency};

use super::{LayoutId, Object, Value, WORD};
use crate::system::pages::Reservation;
use crate::system::prefault::Pages;
use barrier::RememberedSet;
use collect::Schedule;
use cranelift_entity::PrimaryMap;
use filling::STEP_BYTES;
use marking::Grey;
use old::OldSpace;
use resources::Resources;
use std::cell::{Cell, OnceCell};
use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The nursery is aligned to its size, so one shift tells whether a value is young.
pub const NURSERY_SHIFT: u32 = 26;
const NURSERY_BYTES: usize = 1 << NURSERY_SHIFT;
/// Past this offset the runtime allocates in the old space. The rest is for compiled code.
const RUNTIME_END: usize = 48 << 20;
/// The most that one compiled function may allocate between two of its polls.
pub const MOST_UNPOLLED_BYTES: usize = (NURSERY_BYTES - RUNTIME_END) / 4;
/// The nursery starts small enough to stay in the cache, and grows when too much survives.
const SMALLEST_NURSERY: usize = 512 << 10;
const LARGEST_NURSERY: usize = 32 << 20;
const LARGEST_YOUNG_WORDS: usize = 16 << 10;
/// Huge pages spare a large heap many misses of the TLB. A smaller one gains a few percent at most.
const HUGE_PAGES_FROM: usize = 256 << 20;
const FIRST_MAJOR_AT: usize = 16 << 20;

pub struct Heap {
    signals: Arc<Signals>,
    _nursery: Reservation,
    base: usize,
    nursery_size: usize,
    old: OldSpace,
    /// The number of slots of each layout of fixed size.
    slot_counts: PrimaryMap<LayoutId, u32>,
    remembered: RememberedSet,
    /// Old objects that live as long as the machine: modules, literals, and constants of compiled
    /// code.
    pinned: Vec<Value>,
    resources: Resources,
    grey: Grey,

    /// A collection is due when the nursery's top has passed this.
    collect_at: usize,
    schedule: Schedule,
    /// See [`Heap::max_bytes`].
    max_bytes: OnceCell<usize>,
    urgency: Urgency,
    /// See [`Heap::set_strict`].
    is_strict: bool,
    /// One large allocation since the last collection may have filled the heap.
    has_overshot: Cell<bool>,
    is_stressed: bool,
    /// All that has been allocated, apart from what is in the nursery now.
    earlier_bytes: usize,
    statistics: HeapStatistics,

    /// See [`Heap::character_table`].
    pub(super) characters: Box<[Value]>,
    /// The storage that all empty lists share.
    pub(super) empty_array: Value,
    /// The last stamp that a list was given.
    pub(super) last_stamp: usize,
}

/// The size of an object.
pub(super) struct Extent {
    /// Its header included.
    pub words: usize,
    /// How many of its slots, from the first, the collector must look at.
    pub value_slots: usize,
}

/// The pages that suit a heap of this size.
fn pages_for(heap_bytes: usize) -> Pages {
    match heap_bytes {
        ..HUGE_PAGES_FROM => Pages::Ordinary,
        _ => Pages::Huge,
    }
}

/// Reserves memory at addresses that a value can hold. A step's worth after it can be read too.
fn reserve(bytes: usize, alignment: usize) -> io::Result<Reservation> {
    let reservation = Reservation::new(bytes + STEP_BYTES, alignment)?;
    let start = reservation.start() as usize;
    if (start as u64) < Value::LOWEST_ADDRESS || (start + bytes) >> Value::ADDRESS_BITS != 0 {
        return Err(io::Error::other(
            "the system gave the heap an address that a value cannot hold",
        ));
    }
    Ok(reservation)
}

impl Heap {
    /// A heap that `is_stressed` collects as often as it can, and verifies itself.
    pub fn new(max_bytes: Option<usize>, is_stressed: bool) -> io::Result<Self> {
        let nursery = reserve(NURSERY_BYTES, NURSERY_BYTES)?;
        let base = nursery.start() as usize;
        let signals = Arc::new(Signals::default());
        signals.top.store(base, Relaxed);
        let mut heap = Self {
            remembered: RememberedSet::new(&signals),
            signals,
            _nursery: nursery,
            base,
            nursery_size: SMALLEST_NURSERY,
            old: OldSpace::new(),
            slot_counts: PrimaryMap::new(),
            pinned: Vec::new(),
            resources: Resources::default(),
            grey: Grey::default(),
            collect_at: base,
            schedule: Schedule::new(FIRST_MAJOR_AT.min(max_bytes.unwrap_or(usize::MAX))),
            max_bytes: max_bytes.map_or_else(OnceCell::new, OnceCell::from),
            urgency: Urgency::None,
            is_strict: false,
            has_overshot: Cell::new(false),
            is_stressed,
            earlier_bytes: 0,
            statistics: HeapStatistics::default(),
            characters: Box::default(),
            empty_array: Value::DONE,
            last_stamp: 0,
        };
        heap.collect_after(if is_stressed { 0 } else { SMALLEST_NURSERY });
        heap.publish_barrier();
        heap.make_character_table();
        heap.make_empty_array();
        Ok(heap)
    }

    /// What shifting a young address right by [`NURSERY_SHIFT`] gives.
    pub fn nursery_tag(&self) -> u64 {
        self.base as u64 >> NURSERY_SHIFT
    }

    /// Layouts are numbered in the order in which they are declared, the built-in ones first.
    pub fn declare_layout(&mut self, slot_count: usize) -> LayoutId {
        self.slot_counts.push(slot_count as u32)
    }

    #[inline(always)]
    pub(super) fn slot_count(&self, layout: LayoutId) -> usize {
        self.slot_counts[layout] as usize
    }

    #[inline(always)]
    fn is_young(&self, value: Value) -> bool {
        (value.bits() as usize).wrapping_sub(self.base) < NURSERY_BYTES
    }

    pub fn bytes_allocated(&self) -> usize {
        self.earlier_bytes + self.signals.top.load(Relaxed) - self.base
    }

    /// Allocates an object, and leaves its slots to the caller.
    ///
    /// # Safety
    /// The caller must fill them as the layout demands before anything reads one, or collects.
    #[inline(always)]
    pub unsafe fn allocate_raw(&mut self, layout: LayoutId, slot_count: usize) -> Object {
        let top = self.signals.top.load(Relaxed);
        let end = top + (1 + slot_count) * WORD;
        if slot_count >= LARGEST_YOUNG_WORDS || end > self.base + RUNTIME_END {
            // SAFETY: the caller's promise is passed on.
            return unsafe { self.allocate_raw_old(layout, slot_count) };
        }
        self.signals.top.store(end, Relaxed);
        // SAFETY: `top..end` lies in the nursery and is unused.
        unsafe { Object::with_header(top as *mut u64, layout.0.into()) }
    }

    /// Like [`Heap::allocate_raw`], for an object that must never move.
    ///
    /// # Safety
    /// The same.
    #[cold]
    pub(super) unsafe fn allocate_raw_old(
        &mut self,
        layout: LayoutId,
        slot_count: usize,
    ) -> Object {
        let object = self.old.allocate(1 + slot_count, layout.0.into());
        // Its slots will be filled without the write barrier.
        self.remembered.objects.push(object);
        self.earlier_bytes += (1 + slot_count) * WORD;
        if self.old.bytes() > self.schedule.begin_at {
            self.collect_soon();
        }
        object
    }

    /// Allocates an object of a fixed-size layout. The slots must be what that layout demands.
    #[inline(always)]
    pub(super) fn allocate_filled(&mut self, layout: LayoutId, slots: &[Value]) -> Object {
        assert_eq!(slots.len(), self.slot_count(layout));
        // SAFETY: the object is new, and each of its slots is given a value.
        unsafe {
            let object = self.allocate_raw(layout, slots.len());
            for (slot, &value) in slots.iter().enumerate() {
                object.initialise(slot, value);
            }
            object
        }
    }

    /// Keeps an old object alive, and so at its address, for good.
    pub fn pin(&mut self, value: Value) -> Value {
        assert!(!self.is_young(value), "only old objects stay in place");
        if value.is_object() {
            self.pinned.push(value);
            if self.old.is_marking() {
                self.shade(value);
            }
        }
        value
    }

    #[inline(always)]
    pub(super) fn extent(&self, object: Object) -> Extent {
        let layout = object.layout();
        if layout > LayoutId::LAST_VARIABLE_SIZE {
            let slots = self.slot_count(layout);
            return Extent {
                words: 1 + slots,
                value_slots: slots,
            };
        }
        // SAFETY: an object of variable size has a first slot, whose low half is its length.
        let length = unsafe { object.slot_address(0).cast::<u64>().read() } as u32 as usize;
        let unboxed = |element_bytes: usize| Extent {
            words: 2 + (length * element_bytes).div_ceil(WORD),
            value_slots: 0,
        };
        match layout {
            LayoutId::NARROW_BUFFER | LayoutId::BYTES | LayoutId::BOOLEANS => unboxed(1),
            LayoutId::WIDE_BUFFER | LayoutId::INTS => unboxed(4),
            LayoutId::DOUBLES => unboxed(8),
            _ => Extent {
                words: 2 + length,
                value_slots: 1 + length,
            },
        }
    }
}
