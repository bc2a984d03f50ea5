//! Pages of memory.
//!
//! Windows never promises more memory than it has. Addresses are first *reserved*, which is free,
//! and must be *committed* before they are touched. What is committed counts against one limit for
//! the whole computer, although a page still takes no real memory until it is touched.

use super::errors::checked;
use crate::system::os::Pages;
use std::ffi::c_void;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::ops::Range;
use std::ptr::{null, null_mut};
use windows_sys::Win32::System::JobObjects::{
    JOB_OBJECT_LIMIT_JOB_MEMORY, JOB_OBJECT_LIMIT_PROCESS_MEMORY,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    QueryInformationJobObject,
};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, MEM_RESET, PAGE_READWRITE, VirtualAlloc, VirtualFree,
    VirtualUnlock,
};

pub const CAN_POPULATE: bool = false;
/// Unix maps pages high up in any program, and the heap relies on that. Windows does so only for a
/// program that is marked for it, and Wine not even then.
const HIGH_ADDRESSES: Range<usize> = 1 << 32..1 << 46;
/// Those addresses are nearly all free, so the first guess seldom fails.
const MOST_GUESSES: usize = 16;
const GRANULE_BYTES: usize = 64 << 10;
/// A mapping that is committed a little at a time runs this far ahead, to save calls.
const COMMIT_STEP_BYTES: usize = 256 << 10;

pub struct Mapping {
    start: *mut u8,
    length: usize,
    /// The latest stretch that is known to be committed.
    committed: Range<usize>,
}

impl Mapping {
    pub fn reserve(bytes: usize) -> io::Result<Self> {
        let offered = Self::reserve_at(null(), bytes)?;
        if offered.start.addr() >= HIGH_ADDRESSES.start {
            return Ok(offered);
        }
        let guess = |_| {
            let offset = RandomState::new().hash_one(()) as usize % HIGH_ADDRESSES.len();
            let address = (HIGH_ADDRESSES.start + offset).next_multiple_of(GRANULE_BYTES);
            Self::reserve_at(address as *const c_void, bytes).ok()
        };
        Ok((0..MOST_GUESSES).find_map(guess).unwrap_or(offered))
    }

    /// If `address` is null, the system chooses one.
    fn reserve_at(address: *const c_void, bytes: usize) -> io::Result<Self> {
        // SAFETY: reserving fails where the addresses are in use.
        let start = unsafe { VirtualAlloc(address, bytes, MEM_RESERVE, PAGE_READWRITE) };
        checked((!start.is_null()).into())?;
        Ok(Self {
            start: start.cast(),
            length: bytes,
            committed: 0..0,
        })
    }

    pub fn start(&mut self) -> *mut u8 {
        self.start
    }

    pub fn commit(&mut self, addresses: Range<usize>) -> io::Result<()> {
        if self.committed.start <= addresses.start && addresses.end <= self.committed.end {
            return Ok(());
        }
        let limit = self.start.addr() + self.length;
        assert!(self.start.addr() <= addresses.start && addresses.end <= limit);
        let wanted = addresses.start..(addresses.end + COMMIT_STEP_BYTES).min(limit);
        let start = wanted.start as *const c_void;
        // SAFETY: the addresses are this mapping's. Pages that were committed keep what they hold.
        let result = unsafe { VirtualAlloc(start, wanted.len(), MEM_COMMIT, PAGE_READWRITE) };
        checked((!result.is_null()).into())?;
        self.committed = wanted;
        Ok(())
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the addresses are this mapping's, which is not used again.
        unsafe { VirtualFree(self.start.cast(), 0, MEM_RELEASE) };
    }
}

pub fn can_provide(bytes: usize) -> bool {
    Mapping::reserve(bytes).is_ok_and(|mut mapping| {
        let start = mapping.start().addr();
        mapping.commit(start..start + bytes).is_ok()
    })
}

pub fn address_limit() -> usize {
    usize::MAX
}

/// The pages stay committed, because a copy may read a little past the end of their neighbour.
///
/// # Safety
/// They must be whole pages of a [`Mapping`], and nothing may rely on what they hold.
pub unsafe fn release(addresses: Range<usize>) {
    let start = addresses.start as *const c_void;
    // SAFETY: the caller promises it. If either fails, the process only keeps the memory.
    unsafe {
        VirtualAlloc(start, addresses.len(), MEM_RESET, PAGE_READWRITE);
        // For pages that were never locked, this takes them from the process at once.
        VirtualUnlock(start, addresses.len());
    }
}

/// On Windows a container is a *job*.
pub fn memory_limit() -> Option<usize> {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    // SAFETY: it only writes to `limits`, which has the type and the size that it is told.
    let found = checked(unsafe {
        QueryInformationJobObject(
            null_mut(),
            JobObjectExtendedLimitInformation,
            (&raw mut limits).cast(),
            size_of_val(&limits) as u32,
            null_mut(),
        )
    });
    found.ok()?;
    let is_set = |flag| limits.BasicLimitInformation.LimitFlags & flag != 0;
    let of_job = is_set(JOB_OBJECT_LIMIT_JOB_MEMORY).then_some(limits.JobMemoryLimit);
    let of_process = is_set(JOB_OBJECT_LIMIT_PROCESS_MEMORY).then_some(limits.ProcessMemoryLimit);
    of_job.into_iter().chain(of_process).min()
}

pub fn populate(_addresses: Range<usize>, _pages: Pages) {}

/// Cranelift has already had Windows flush the instruction caches.
///
/// # Safety
/// The addresses must be mapped.
pub unsafe fn publish_code(_addresses: Range<usize>) {}
