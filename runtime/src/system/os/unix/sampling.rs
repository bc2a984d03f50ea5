//! Samples a thread by sending it SIGPROF, whose handler is given the thread's registers.

use super::kernel::{SignalTimer, registers_in};
use crate::system::os::{SAMPLING_PERIOD, Sampler};
use std::cell::Cell;
use std::sync::Once;

thread_local! {
    /// Setting it also makes it exist, which on macOS allocates, and so is no work for a handler.
    /// It is one word, so that no signal can come while it is half written.
    static SAMPLER: Cell<*const *const dyn Sampler> = const { Cell::new(std::ptr::null()) };
}

/// It stops when this is dropped. If the system has no timer to give, it never starts.
pub struct Timer {
    sampler: Box<*const dyn Sampler>,
    _signals: SignalTimer,
}

impl Timer {
    /// Samples the calling thread, in place of any earlier timer of that thread.
    ///
    /// # Safety
    /// `sampler` must outlive the timer, and the timer must be dropped before the thread ends.
    pub unsafe fn start(sampler: *const dyn Sampler) -> Self {
        static CAUGHT: Once = Once::new();
        // SAFETY: all zeroes is a valid `sigaction`, and a sampler is safe in a handler.
        CAUGHT.call_once(|| unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = on_timer as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
            libc::sigaction(libc::SIGPROF, &action, std::ptr::null_mut());
        });
        let sampler = Box::new(sampler);
        SAMPLER.set(&*sampler);
        Self {
            sampler,
            // SAFETY: the caller promises that the thread outlives it.
            _signals: unsafe { SignalTimer::start(libc::SIGPROF, SAMPLING_PERIOD) },
        }
    }
}

impl Drop for Timer {
    /// A signal may still be on its way, and must find no sampler.
    fn drop(&mut self) {
        if std::ptr::eq(SAMPLER.get(), &*self.sampler) {
            SAMPLER.set(std::ptr::null());
        }
    }
}

extern "C" fn on_timer(_: libc::c_int, _: *mut libc::siginfo_t, context: *mut libc::c_void) {
    // SAFETY: the sampler is set only while its timer exists, and this is that timer's thread. The
    // system gives this context to a handler that was installed with `SA_SIGINFO`.
    unsafe {
        if let Some(&sampler) = SAMPLER.get().as_ref() {
            (*sampler).take_sample(registers_in(context.cast()));
        }
    }
}
