//! A thread that signals another, and the registers that the handler is given. The timers of macOS
//! signal a whole process, and so whichever thread it chooses.

use crate::system::os::Registers;
use crate::system::os::ticker::Ticker;
use std::time::Duration;

pub struct SignalTimer {
    _ticker: Ticker,
}

impl SignalTimer {
    /// # Safety
    /// It must be dropped before the calling thread ends.
    pub unsafe fn start(signal: libc::c_int, period: Duration) -> Self {
        // SAFETY: it has no conditions.
        let thread = unsafe { libc::pthread_self() };
        // SAFETY: the caller promises that the thread outlives the ticker.
        let send = move || _ = unsafe { libc::pthread_kill(thread, signal) };
        Self {
            _ticker: Ticker::start(period, send),
        }
    }
}

/// # Safety
/// `context` must be that of a signal handler which is running.
pub unsafe fn registers_in(context: *const libc::ucontext_t) -> Registers {
    // SAFETY: the caller promises the context, and it points to the state.
    let state = unsafe { &(*(*context).uc_mcontext).__ss };
    #[cfg(target_arch = "x86_64")]
    return Registers {
        instruction: state.__rip as usize,
        frame_pointer: state.__rbp as usize,
        stack_pointer: state.__rsp as usize,
    };
    #[cfg(target_arch = "aarch64")]
    return Registers {
        instruction: state.__pc as usize,
        frame_pointer: state.__fp as usize,
        stack_pointer: state.__sp as usize,
    };
}
