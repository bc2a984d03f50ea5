//! What Linux does otherwise than macOS.

mod container;
mod timer;

pub use container::memory_limit;
pub use timer::{SignalTimer, registers_in};

use crate::system::os::Pages;
use std::ops::Range;

/// Whether there is a `perf` tool, which reads the names of compiled code from a file.
pub const HAS_PERF: bool = true;
/// The unit of `ru_maxrss`.
pub const RESIDENT_UNIT_BYTES: u64 = 1024;
pub const RELEASE_ADVICE: libc::c_int = libc::MADV_DONTNEED;
/// Whether [`populate`] does anything.
pub const CAN_POPULATE: bool = true;

/// Takes the page faults of these addresses now, without touching them.
pub fn populate(addresses: Range<usize>, pages: Pages) {
    let start = addresses.start as *mut libc::c_void;
    // SAFETY: neither advice changes what the memory holds, and both fail where there is none.
    let advise = |advice| unsafe { libc::madvise(start, addresses.len(), advice) };
    if pages == Pages::Huge {
        advise(libc::MADV_HUGEPAGE);
    }
    advise(libc::MADV_POPULATE_WRITE);
}

/// Lets this thread run new code, which another may have written. Here Cranelift has already made
/// every core discard the instructions that it had fetched.
///
/// # Safety
/// The addresses must be mapped.
pub unsafe fn publish_code(_addresses: Range<usize>) {}
