//! Memory that comes straight from the operating system.

use super::os::Mapping;
use std::io;

pub use super::os::{address_limit, can_provide, memory_limit, release};

pub const HUGE_PAGE: usize = 2 << 20;

/// Zeroed addresses, which take memory only where they are touched. Dropping it gives them back.
pub struct Reservation {
    mapping: Mapping,
    start: *mut u8,
}

impl Reservation {
    pub fn new(bytes: usize, alignment: usize) -> io::Result<Self> {
        let mut reservation = Self::uncommitted(bytes, alignment)?;
        reservation.commit(bytes)?;
        Ok(reservation)
    }

    /// For a large one of which little is usually needed. Only what has been
    /// [committed](Self::commit) may be touched.
    pub fn uncommitted(bytes: usize, alignment: usize) -> io::Result<Self> {
        let mut mapping = Mapping::reserve(bytes + alignment)?;
        let start = mapping
            .start()
            .map_addr(|address| address.next_multiple_of(alignment));
        Ok(Self { mapping, start })
    }

    /// Has the system promise memory for the first `bytes`, if it is one that makes such promises.
    #[inline(always)]
    pub fn commit(&mut self, bytes: usize) -> io::Result<()> {
        let start = self.start.addr();
        self.mapping.commit(start..start + bytes)
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.start
    }
}

/// Bytes that start as zeros, take memory only where they are touched, and never move.
pub struct SparseBytes {
    pages: Reservation,
    length: usize,
}

impl SparseBytes {
    pub fn new(length: usize) -> Self {
        let pages = Reservation::new(length, 1).unwrap_or_else(|_| out_of_memory());
        Self { pages, length }
    }

    pub fn as_mut_slice(&mut self) -> &mut [u8] {
        // SAFETY: the reservation has this many bytes, all committed, and is borrowed with them.
        unsafe { std::slice::from_raw_parts_mut(self.pages.start(), self.length) }
    }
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
