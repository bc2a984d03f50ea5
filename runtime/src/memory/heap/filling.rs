//! Fills a small new object in steps of one size, the last of which may go too far.
//!
//! Most strings and lists are short, and of lengths that the processor cannot predict. An exact
//! copy branches on the length, and the wrong predictions cost more than the copying. One step
//! covers most lengths without a branch.
//!
//! To go too far is harmless because of two invariants. Nothing is in use after the nursery's
//! newest object, and a step's worth of memory can be read after any object.

use super::Heap;
use crate::memory::Object;
use std::mem::MaybeUninit;

pub(super) const STEP_BYTES: usize = 32;
/// For more than this, the C library is quicker.
const MOST_STEPPED_BYTES: usize = 8 * STEP_BYTES;

type Step = MaybeUninit<[u8; STEP_BYTES]>;

impl Heap {
    #[inline(always)]
    fn fills_in_steps(&self, newest: Object, bytes: usize) -> bool {
        bytes <= MOST_STEPPED_BYTES && self.is_young(newest.value())
    }

    /// Copies bytes from another object. It may overwrite the rest of `newest`.
    ///
    /// # Safety
    /// `newest` must be the object that was allocated last, with room for the bytes at `to`. Those
    /// at `from` must lie in another object of this heap.
    #[inline(always)]
    pub(in crate::memory) unsafe fn copy_to_newest(
        &self,
        newest: Object,
        to: *mut u8,
        from: *const u8,
        bytes: usize,
    ) {
        if !self.fills_in_steps(newest, bytes) {
            // SAFETY: the caller promises both places, which are in different objects.
            return unsafe { to.copy_from_nonoverlapping(from, bytes) };
        }
        // SAFETY: the caller promises both places, and the invariants cover what lies beyond them.
        in_steps(bytes, |offset| unsafe {
            let step = from.add(offset).cast::<Step>().read();
            to.add(offset).cast::<Step>().write(step);
        });
    }

    /// Writes zeros. It may overwrite the rest of `newest`.
    ///
    /// # Safety
    /// `newest` must be the object that was allocated last, with room for the bytes at `to`.
    #[inline(always)]
    pub(in crate::memory) unsafe fn clear_in_newest(
        &self,
        newest: Object,
        to: *mut u8,
        bytes: usize,
    ) {
        if !self.fills_in_steps(newest, bytes) {
            // SAFETY: the caller promises the room.
            return unsafe { to.write_bytes(0, bytes) };
        }
        // SAFETY: the caller promises the room, and nothing beyond it is in use.
        in_steps(bytes, |offset| unsafe {
            to.add(offset).cast::<Step>().write(Step::zeroed());
        });
    }
}

/// It takes a step even for no bytes, which saves a branch.
#[inline(always)]
fn in_steps(bytes: usize, mut step: impl FnMut(usize)) {
    step(0);
    let mut offset = STEP_BYTES;
    while offset < bytes {
        // Hiding the offset stops the compiler from turning the loop into the call that it avoids.
        step(std::hint::black_box(offset));
        offset += STEP_BYTES;
    }
}
