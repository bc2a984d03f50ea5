//! A timer of the kernel's that signals one thread, and the registers that its handler is given.

use crate::system::os::Registers;
use std::time::Duration;

pub struct SignalTimer(Option<libc::timer_t>);

impl SignalTimer {
    /// # Safety
    /// It must be dropped before the calling thread ends.
    pub unsafe fn start(signal: libc::c_int, period: Duration) -> Self {
        let period = libc::timespec {
            tv_sec: period.as_secs() as libc::time_t,
            tv_nsec: period.subsec_nanos().into(),
        };
        let schedule = libc::itimerspec {
            it_interval: period,
            it_value: period,
        };
        let mut timer = std::ptr::null_mut();
        // SAFETY: all zeroes is a valid `sigevent`, and every pointer is to a local.
        unsafe {
            let mut event: libc::sigevent = std::mem::zeroed();
            event.sigev_notify = libc::SIGEV_THREAD_ID;
            event.sigev_notify_thread_id = libc::gettid();
            event.sigev_signo = signal;
            if libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut timer) != 0 {
                return Self(None);
            }
            libc::timer_settime(timer, 0, &schedule, std::ptr::null_mut());
        }
        Self(Some(timer))
    }
}

impl Drop for SignalTimer {
    fn drop(&mut self) {
        if let Some(timer) = self.0 {
            // SAFETY: the timer is this one's own.
            unsafe { libc::timer_delete(timer) };
        }
    }
}

/// # Safety
/// `context` must be that of a signal handler which is running.
pub unsafe fn registers_in(context: *const libc::ucontext_t) -> Registers {
    // SAFETY: the caller promises it.
    let state = unsafe { &(*context).uc_mcontext };
    #[cfg(target_arch = "x86_64")]
    return Registers {
        instruction: state.gregs[libc::REG_RIP as usize] as usize,
        frame_pointer: state.gregs[libc::REG_RBP as usize] as usize,
        stack_pointer: state.gregs[libc::REG_RSP as usize] as usize,
    };
    #[cfg(target_arch = "aarch64")]
    return Registers {
        instruction: state.pc as usize,
        frame_pointer: state.regs[29] as usize,
        stack_pointer: state.sp as usize,
    };
}
