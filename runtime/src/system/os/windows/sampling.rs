//! Samples a thread from a second one, which stops it for the purpose.

use super::thread::Thread;
use crate::system::os::ticker::Ticker;
use crate::system::os::{SAMPLING_PERIOD, Sampler};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEMORY_BASIC_INFORMATION, PAGE_GUARD, VirtualQuery,
};

pub struct Timer {
    _ticker: Option<Ticker>,
}

struct Target {
    thread: Thread,
    sampler: *const dyn Sampler,
}

// SAFETY: the sampler is used only while its own thread is stopped.
unsafe impl Send for Target {}

impl Timer {
    /// # Safety
    /// `sampler` must outlive the timer, and the timer must be dropped before the thread ends.
    pub unsafe fn start(sampler: *const dyn Sampler) -> Self {
        let target = Thread::current().map(|thread| Target { thread, sampler });
        let start = |target: Target| Ticker::start(SAMPLING_PERIOD, move || target.sample());
        Self {
            _ticker: target.ok().map(start),
        }
    }
}

impl Target {
    fn sample(&self) {
        // SAFETY: this is the ticker's thread, which ends before the sampler does. A sampler
        // neither allocates nor locks.
        unsafe {
            self.thread.while_stopped(|registers| {
                if is_readable(registers.stack_pointer) {
                    (*self.sampler).take_sample(registers);
                }
            });
        }
    }
}

/// A new frame may reach into the guard page, which only the stack's own thread may touch.
fn is_readable(address: usize) -> bool {
    let mut page = MEMORY_BASIC_INFORMATION::default();
    // SAFETY: it only writes to `page`, which stays zero if it fails.
    unsafe { VirtualQuery(address as *const _, &mut page, size_of_val(&page)) };
    page.State == MEM_COMMIT && page.Protect & PAGE_GUARD == 0
}
