//! What macOS does otherwise than Linux.

mod timer;

pub use timer::{SignalTimer, registers_in};

use crate::system::os::Pages;
use std::ops::Range;

pub const HAS_PERF: bool = false;
/// The unit of `ru_maxrss`.
pub const RESIDENT_UNIT_BYTES: u64 = 1;
/// After `MADV_DONTNEED`, macOS would still keep what the pages hold.
pub const RELEASE_ADVICE: libc::c_int = libc::MADV_FREE;
pub const CAN_POPULATE: bool = false;

unsafe extern "C" {
    fn sys_icache_invalidate(start: *mut libc::c_void, length: usize);
}

pub fn populate(_addresses: Range<usize>, _pages: Pages) {}

/// macOS has no containers.
pub fn memory_limit() -> Option<usize> {
    None
}

/// Lets this thread run new code, which another may have written.
///
/// A core may have fetched instructions ahead, and on macOS Cranelift makes only the writer's core
/// discard them. Apple's routine clears the caches, and then does that for the core that calls it.
///
/// # Safety
/// The addresses must be mapped.
pub unsafe fn publish_code(addresses: Range<usize>) {
    // SAFETY: the caller promises the addresses, and nothing that they hold changes.
    unsafe { sys_icache_invalidate(addresses.start as *mut _, addresses.len()) }
}
