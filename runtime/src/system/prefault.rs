//! Has a spare core take the page faults of memory that is about to be used.
//!
//! The system clears each page when it is first touched. For a program whose heap grows, that can
//! be a quarter of all its time.
//!
//! Invariant: this changes nothing that any memory holds, so it does not matter if it comes late,
//! or after the memory has been given back.

use super::pages::HUGE_PAGE;
use super::{Stopwatch, os};
use std::ops::Range;
use std::sync::LazyLock;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

pub use os::Pages;

/// To clear a huge page takes a tenth of this. A virtual machine whose host has taken its free huge
/// pages back needs several times as long, and is better off with ordinary ones.
const SLOW_PAGE: Duration = Duration::from_millis(2);
/// Huge pages are given up when the slow ones outnumber the quick ones since by this many.
const MOST_SLOW_PAGES: u32 = 4;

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
    pages: Pages,
}

/// Only the whole huge pages among the addresses are touched.
pub fn prefault(addresses: Range<usize>, when: Use, pages: Pages) {
    // A program whose heap stays small never starts the thread.
    static JOBS: LazyLock<Option<Sender<Job>>> = LazyLock::new(start_thread);
    let addresses =
        addresses.start.next_multiple_of(HUGE_PAGE)..addresses.end / HUGE_PAGE * HUGE_PAGE;
    if !addresses.is_empty()
        && let Some(jobs) = &*JOBS
    {
        // If the thread has gone, the program takes its own faults.
        _ = jobs.send(Job {
            addresses,
            when,
            pages,
        });
    }
}

fn start_thread() -> Option<Sender<Job>> {
    const STACK_BYTES: usize = 64 << 10;
    if !os::CAN_POPULATE || !super::has_spare_core() {
        return None;
    }
    let (sender, jobs) = channel();
    let thread = std::thread::Builder::new()
        .name("prefault".into())
        .stack_size(STACK_BYTES);
    let mut toucher = Toucher::default();
    let serve = move || jobs.into_iter().for_each(|job| toucher.run(job));
    thread.spawn(serve).ok()?;
    Some(sender)
}

#[derive(Default)]
struct Toucher {
    slow_pages: u32,
}

impl Toucher {
    /// It goes a page at a time, because the system lets no thread map memory meanwhile.
    fn run(&mut self, job: Job) {
        let starts = job.addresses.step_by(HUGE_PAGE);
        let touch = |start| self.touch(start, job.pages);
        match job.when {
            Use::Later => starts.for_each(touch),
            Use::Now => starts.rev().for_each(touch),
        }
    }

    fn touch(&mut self, start: usize, pages: Pages) {
        let addresses = start..start + HUGE_PAGE;
        if pages == Pages::Ordinary || self.slow_pages == MOST_SLOW_PAGES {
            return os::populate(addresses, Pages::Ordinary);
        }
        let stopwatch = Stopwatch::start();
        os::populate(addresses, Pages::Huge);
        self.slow_pages = match stopwatch.elapsed() > SLOW_PAGE {
            true => self.slow_pages + 1,
            false => self.slow_pages.saturating_sub(1),
        };
    }
}
