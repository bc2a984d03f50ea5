//! An object in the heap: a header word, and then slots.
//!
//! ```text
//!  63          62..36         35        34..33   32      31..0
//! ┌───────────┬──────────────┬─────────┬────────┬───────┬────────┐
//! │ forwarded │ hash, or 0   │ large   │ unused │ epoch │ layout │
//! └───────────┴──────────────┴─────────┴────────┴───────┴────────┘
//! ```
//!
//! The layout gives the number of slots, except in storage, sequences and character buffers, whose
//! first slot does. A new object's header is just its layout, so compiled code writes it in one
//! store.
//!
//! Invariant: an `Object` points at a live object until the next safepoint. It is a plain pointer
//! because the collector never runs in between.

use super::{LayoutId, Value};

pub const WORD: usize = 8;
pub const HASH_SHIFT: u32 = 36;
pub const HASH_MASK: u64 = (1 << 27) - 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Object(*mut u64);

impl Object {
    /// # Safety
    /// `address` must be that of an object's header.
    #[inline(always)]
    pub(super) unsafe fn at(address: *mut u64) -> Self {
        Self(address)
    }

    /// Starts an object in unused memory.
    ///
    /// # Safety
    /// There must be room at `address` for an object of the layout that `header` names.
    #[inline(always)]
    pub(super) unsafe fn with_header(address: *mut u64, header: u64) -> Self {
        let object = Self(address);
        object.set_header(header);
        object
    }

    #[inline(always)]
    pub(super) fn address(self) -> *mut u64 {
        self.0
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        // SAFETY: the address is a live object's, by this module's invariant.
        unsafe { Value::from_bits(self.0 as u64) }
    }

    #[inline(always)]
    pub(super) fn header(self) -> u64 {
        // SAFETY: every live object has a header.
        unsafe { self.0.read() }
    }

    #[inline(always)]
    pub(super) fn set_header(self, header: u64) {
        // SAFETY: every live object has a header.
        unsafe { self.0.write(header) }
    }

    #[inline(always)]
    pub fn layout(self) -> LayoutId {
        LayoutId(self.header() as u32)
    }

    #[inline(always)]
    pub(crate) fn slot_address(self, slot: usize) -> *mut Value {
        self.0.wrapping_add(1 + slot).cast()
    }

    /// # Safety
    /// The object must have this slot.
    #[inline(always)]
    pub unsafe fn slot(self, slot: usize) -> Value {
        // SAFETY: the caller promises that the slot is within the object.
        unsafe { self.slot_address(slot).read() }
    }

    /// Writes a slot without the write barrier.
    ///
    /// # Safety
    /// The object must have this slot, and either be newly allocated or be given no address.
    #[inline(always)]
    pub(crate) unsafe fn initialise(self, slot: usize, value: Value) {
        // SAFETY: the caller promises that the slot is within the object.
        unsafe { self.slot_address(slot).write(value) }
    }

    /// The hash in the header, which `compute` supplies the first time.
    #[inline]
    pub(crate) fn hash_or(self, compute: impl FnOnce() -> u64) -> i32 {
        if self.header() >> HASH_SHIFT == 0 {
            self.set_header(self.header() | (compute() & HASH_MASK).max(1) << HASH_SHIFT);
        }
        (self.header() >> HASH_SHIFT) as i32
    }
}
