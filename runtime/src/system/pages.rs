//! Memory that comes straight from the operating system.

use memmap2::{MmapMut, MmapOptions};
use std::io;
use std::ops::Range;

pub const HUGE_PAGE: usize = 2 << 20;

/// Zeroed addresses, which take memory only where they are touched. Dropping it gives them back.
pub struct Reservation {
    _mapping: MmapMut,
    start: *mut u8,
}

impl Reservation {
    pub fn new(bytes: usize, alignment: usize) -> io::Result<Self> {
        let mut mapping = MmapOptions::new()
            .len(bytes + alignment)
            .no_reserve_swap()
            .map_anon()?;
        let start = mapping
            .as_mut_ptr()
            .map_addr(|address| address.next_multiple_of(alignment));
        Ok(Self {
            _mapping: mapping,
            start,
        })
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.start
    }
}

/// Bytes that start as zeros, take memory only where they are touched, and never move.
pub type SparseBytes = MmapMut;

pub fn sparse_bytes(length: usize) -> SparseBytes {
    let mapping = MmapOptions::new().len(length).no_reserve_swap().map_anon();
    mapping.unwrap_or_else(|_| out_of_memory())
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
/// They must be whole pages of a [`Reservation`], and nothing may rely on what they hold.
pub unsafe fn release(addresses: Range<usize>) {
    let start = addresses.start as *mut libc::c_void;
    // SAFETY: the caller promises it. If it fails, the process only keeps the memory.
    unsafe { libc::madvise(start, addresses.len(), libc::MADV_DONTNEED) };
}

/// Ends the process, having written out what the program wrote. The heap's own limit comes first
/// unless the system has less to give, and a collection that is under way cannot be abandoned.
pub fn out_of_memory() -> ! {
    for failure in super::files::write_out_before_exit() {
        eprintln!("error: {failure}");
    }
    eprintln!(
        "error: the system has no more memory for the heap; set a lower --max-heap to catch OutOfMemory"
    );
    std::process::exit(1)
}
