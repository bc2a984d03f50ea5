//! Ctrl-C, which is SIGINT, and the requests to end, which are SIGTERM and SIGHUP.

use crate::system::os::SignalHandlers;
use std::io;
use std::sync::OnceLock;

static HANDLERS: OnceLock<SignalHandlers> = OnceLock::new();

/// A process has one set of handlers: the first that it is given.
///
/// # Safety
/// They must keep to the rule of [`SignalHandlers`].
pub unsafe fn catch_signals(handlers: SignalHandlers) {
    HANDLERS.get_or_init(|| handlers);
    catch(libc::SIGINT);
    for signal in [libc::SIGTERM, libc::SIGHUP] {
        // `nohup`, for example, has asked that the process survive.
        if !is_ignored(signal) {
            catch(signal);
        }
    }
}

extern "C" fn on_signal(signal: libc::c_int) {
    let Some(handlers) = HANDLERS.get() else {
        return;
    };
    match signal {
        libc::SIGINT => (handlers.on_interrupt)(),
        libc::SIGALRM => (handlers.on_alarm)(),
        _ => (handlers.on_termination)(signal),
    }
}

fn catch(signal: libc::c_int) {
    // SAFETY: all zeroes is a valid `sigaction`; it lacks SA_RESTART, so a blocked read returns.
    // The handlers are safe wherever a signal arrives, as the caller of `catch_signals` promised.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_signal as *const () as libc::sighandler_t;
        libc::sigaction(signal, &action, std::ptr::null_mut());
    }
}

fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Makes a call that a signal ends with [`io::ErrorKind::Interrupted`]. Here that takes no help.
pub fn interruptibly<T>(call: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    call()
}

/// For the handlers of termination and of the alarm, which then comes once, a second later.
pub fn set_alarm() {
    catch(libc::SIGALRM);
    // SAFETY: `alarm` may be called from a signal handler.
    unsafe { libc::alarm(1) };
}

/// Ends the process as the signal would have, had it not been caught. A handler may call this.
pub fn die_of(signal: i32) {
    // SAFETY: both may be called from a signal handler, where they take effect when it returns.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// A handler may call this.
pub fn exit_at_once(status: u8) {
    // SAFETY: `_exit` may be called from a signal handler.
    unsafe { libc::_exit(status.into()) }
}
