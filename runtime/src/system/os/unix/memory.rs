//! Pages of memory. The system finds memory for a page when it is first touched, and until then
//! counts nothing against the process.

use super::kernel;
use memmap2::{MmapMut, MmapOptions};
use std::io;
use std::ops::Range;

pub use kernel::{CAN_POPULATE, memory_limit, populate, publish_code};

/// Zeroed addresses. Dropping it gives them back.
pub struct Mapping(MmapMut);

impl Mapping {
    pub fn reserve(bytes: usize) -> io::Result<Self> {
        let mapping = MmapOptions::new().len(bytes).no_reserve_swap().map_anon();
        mapping.map(Self)
    }

    pub fn start(&mut self) -> *mut u8 {
        self.0.as_mut_ptr()
    }

    /// Allows these addresses of the mapping to be touched. Here they all may be already.
    #[inline(always)]
    pub fn commit(&mut self, _addresses: Range<usize>) -> io::Result<()> {
        Ok(())
    }
}

/// Whether the system would now give this much more memory.
pub fn can_provide(bytes: usize) -> bool {
    MmapMut::map_anon(bytes).is_ok()
}

/// How many bytes of addresses the process may use in all, as `ulimit -v` sets it.
pub fn address_limit() -> usize {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: it only writes to `limit`, which stays infinite if it fails.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    limit.rlim_cur as usize
}

/// Gives the memory back to the system. The addresses stay reserved, and may be used again.
///
/// # Safety
/// They must be whole pages of a [`Mapping`], and nothing may rely on what they hold.
pub unsafe fn release(addresses: Range<usize>) {
    let start = addresses.start as *mut libc::c_void;
    // SAFETY: the caller promises it. If it fails, the process only keeps the memory.
    unsafe { libc::madvise(start, addresses.len(), kernel::RELEASE_ADVICE) };
}
