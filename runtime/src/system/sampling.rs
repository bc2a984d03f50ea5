//! A timer that interrupts one thread a thousand times a second, for a profiler.
//!
//! Linux advances its timers of processor time only a few hundred times a second, which is too
//! coarse for a short program. So this goes by the clock on the wall, and waiting is sampled too.

use std::sync::OnceLock;

const NANOSECONDS_PER_SAMPLE: libc::c_long = 1_000_000;

/// What the processor held when it was interrupted.
#[derive(Clone, Copy)]
pub struct Registers {
    pub instruction: usize,
    pub frame_pointer: usize,
    pub stack_pointer: usize,
}

pub type Sampler = fn(Registers);

static SAMPLER: OnceLock<Sampler> = OnceLock::new();

/// It stops when this is dropped. If the system has no timer to give, it never starts.
pub struct Timer(Option<libc::timer_t>);

impl Timer {
    /// Interrupts the calling thread. A process has one sampler: the first that it is given.
    ///
    /// # Safety
    /// `sampler` runs in a signal handler, so it must neither allocate nor lock.
    pub unsafe fn start(sampler: Sampler) -> Self {
        if SAMPLER.set(sampler).is_ok() {
            // SAFETY: all zeroes is a valid `sigaction`, and the caller vouches for the handler's work.
            unsafe {
                let mut action: libc::sigaction = std::mem::zeroed();
                action.sa_sigaction = on_timer as *const () as usize;
                action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
                libc::sigaction(libc::SIGPROF, &action, std::ptr::null_mut());
            }
        }
        Self(create_timer())
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        if let Some(timer) = self.0 {
            // SAFETY: the timer is this one's own.
            unsafe { libc::timer_delete(timer) };
        }
    }
}

fn create_timer() -> Option<libc::timer_t> {
    let period = libc::timespec {
        tv_sec: 0,
        tv_nsec: NANOSECONDS_PER_SAMPLE,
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
        event.sigev_signo = libc::SIGPROF;
        if libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut timer) != 0 {
            return None;
        }
        libc::timer_settime(timer, 0, &schedule, std::ptr::null_mut());
    }
    Some(timer)
}

extern "C" fn on_timer(_: libc::c_int, _: *mut libc::siginfo_t, context: *mut libc::c_void) {
    // SAFETY: the system gives this context to a handler that was installed with `SA_SIGINFO`.
    let context = unsafe { &*context.cast::<libc::ucontext_t>() };
    if let Some(sampler) = SAMPLER.get() {
        sampler(registers_in(&context.uc_mcontext));
    }
}

#[cfg(target_arch = "x86_64")]
fn registers_in(context: &libc::mcontext_t) -> Registers {
    let read = |register: libc::c_int| context.gregs[register as usize] as usize;
    Registers {
        instruction: read(libc::REG_RIP),
        frame_pointer: read(libc::REG_RBP),
        stack_pointer: read(libc::REG_RSP),
    }
}

#[cfg(target_arch = "aarch64")]
fn registers_in(context: &libc::mcontext_t) -> Registers {
    Registers {
        instruction: context.pc as usize,
        frame_pointer: context.regs[29] as usize,
        stack_pointer: context.sp as usize,
    }
}
