//! Turns Ctrl-C into a request that the machine stop.

use gracejit_runtime::Interrupter;
use std::sync::OnceLock;

static INTERRUPTER: OnceLock<Interrupter> = OnceLock::new();

extern "C" fn on_interrupt(_: libc::c_int) {
    if let Some(interrupter) = INTERRUPTER.get() {
        interrupter.interrupt();
    }
}

/// Catches the next Ctrl-C for the process's one machine. A second one ends the process at once.
pub fn catch_next(interrupter: Interrupter) {
    INTERRUPTER.get_or_init(|| interrupter);
    // SAFETY: all zeroes is a valid `sigaction`, with an empty mask. The handler only loads and stores
    // atomics, which is safe wherever a signal arrives.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_interrupt as extern "C" fn(libc::c_int) as libc::sighandler_t;
        action.sa_flags = libc::SA_RESETHAND;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}
