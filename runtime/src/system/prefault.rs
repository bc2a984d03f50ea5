//! Has a spare core take the page faults of memory that is about to be used.
//!
//! The system clears each page when it is first touched. For a program whose heap grows, that can
//! be a quarter of all its time.
//!
//! Invariant: this changes nothing that any memory holds, so it does not matter if it comes late,
//! or after the memory has been given back.

use super::pages::HUGE_PAGE;
use std::ops::Range;
use std::sync::LazyLock;
use std::sync::mpsc::{Sender, channel};

/// Where the program will start to use the memory. The two threads should not meet in one page.
#[derive(Clone, Copy)]
pub enum Use {
    /// It comes to the start of the memory only later.
    Later,
    /// It is filling the memory from the start already.
    Now,
}

struct Job {
    addresses: Range<usize>,
    when: Use,
}

/// Only the whole huge pages among the addresses are touched.
pub fn prefault(addresses: Range<usize>, when: Use) {
    // A program whose heap stays small never starts the thread.
    static JOBS: LazyLock<Option<Sender<Job>>> = LazyLock::new(start_thread);
    let addresses =
        addresses.start.next_multiple_of(HUGE_PAGE)..addresses.end / HUGE_PAGE * HUGE_PAGE;
    if !addresses.is_empty()
        && let Some(jobs) = &*JOBS
    {
        // If the thread has gone, the program takes its own faults.
        _ = jobs.send(Job { addresses, when });
    }
}

fn start_thread() -> Option<Sender<Job>> {
    const STACK_BYTES: usize = 64 << 10;
    if !cfg!(target_os = "linux") || !super::has_spare_core() {
        return None;
    }
    let (sender, jobs) = channel();
    let thread = std::thread::Builder::new()
        .name("prefault".into())
        .stack_size(STACK_BYTES);
    thread.spawn(|| jobs.into_iter().for_each(run)).ok()?;
    Some(sender)
}

/// It goes a page at a time, because the system lets no thread map memory meanwhile.
fn run(job: Job) {
    let pages = job.addresses.step_by(HUGE_PAGE);
    match job.when {
        Use::Later => pages.for_each(populate),
        Use::Now => pages.rev().for_each(populate),
    }
}

#[cfg(target_os = "linux")]
fn populate(page: usize) {
    // SAFETY: this advice changes nothing that the memory holds, and fails where there is none.
    unsafe { libc::madvise(page as *mut _, HUGE_PAGE, libc::MADV_POPULATE_WRITE) };
}

#[cfg(not(target_os = "linux"))]
fn populate(_page: usize) {}
