//! Ctrl-C and Ctrl-Break, and the request to end that comes when the console is closed.
//!
//! Windows starts a new thread for each of these. That thread stops the one which catches signals
//! while a handler runs, and then cancels its read, so a handler finds what it would on Unix.
//!
//! Invariant: no write is cancelled, since Windows would not say how much of it had been taken.

use super::thread::Thread;
use crate::system::os::SignalHandlers;
use std::io::{self, ErrorKind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;
use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, STATUS_CONTROL_C_EXIT, TRUE};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};
use windows_sys::core::BOOL;

/// A thread may be about to read, or be starting again a read that Ctrl-C has ended.
const CANCEL_ATTEMPTS: usize = 20;
const CANCEL_PAUSE: Duration = Duration::from_millis(5);

struct Catcher {
    handlers: SignalHandlers,
    thread: Thread,
    id: ThreadId,
}

static CATCHER: OnceLock<Catcher> = OnceLock::new();
/// Whether the catcher's thread is within [`interruptibly`]. It cannot leave while this is locked.
static IS_WAITING: Mutex<bool> = Mutex::new(false);
static IS_ALARM_SET: AtomicBool = AtomicBool::new(false);

/// # Safety
/// The handlers must keep to the rule of [`SignalHandlers`].
pub unsafe fn catch_signals(handlers: SignalHandlers) {
    let Ok(thread) = Thread::current() else {
        return;
    };
    let catcher = Catcher {
        handlers,
        thread,
        id: thread::current().id(),
    };
    if CATCHER.set(catcher).is_ok() {
        // SAFETY: `on_event` may run at any time.
        unsafe { SetConsoleCtrlHandler(Some(on_event), TRUE) };
    }
}

extern "system" fn on_event(event: u32) -> BOOL {
    let catcher = CATCHER.wait();
    if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        catcher.deliver(catcher.handlers.on_interrupt);
        return TRUE;
    }
    // Windows ends the process when this returns, or after a few seconds.
    catcher.deliver(|| (catcher.handlers.on_termination)(event as i32));
    while IS_ALARM_SET.swap(false, Relaxed) {
        thread::sleep(Duration::from_secs(1));
        catcher.deliver(catcher.handlers.on_alarm);
    }
    TRUE
}

impl Catcher {
    fn deliver(&self, handler: impl FnOnce()) {
        // SAFETY: this is the event's own thread, and a handler neither allocates nor locks.
        unsafe { self.thread.while_stopped(|_| handler()) };
        for _ in 0..CANCEL_ATTEMPTS {
            let is_waiting = waiting();
            if !*is_waiting {
                return;
            }
            self.thread.cancel_wait();
            drop(is_waiting);
            thread::sleep(CANCEL_PAUSE);
        }
    }
}

fn waiting() -> MutexGuard<'static, bool> {
    IS_WAITING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn interruptibly<T>(call: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let is_this_thread = |catcher: &Catcher| catcher.id == thread::current().id();
    if !CATCHER.get().is_some_and(is_this_thread) {
        return call();
    }
    *waiting() = true;
    let outcome = call();
    *waiting() = false;
    outcome.map_err(|error| match error.raw_os_error() {
        Some(code) if code == ERROR_OPERATION_ABORTED as i32 => ErrorKind::Interrupted.into(),
        _ => error,
    })
}

pub fn set_alarm() {
    IS_ALARM_SET.store(true, Relaxed);
}

/// Every event that is not caught ends the process with the same status.
pub fn die_of(_signal: i32) {
    terminate(STATUS_CONTROL_C_EXIT as u32);
}

pub fn exit_at_once(status: u8) {
    terminate(status.into());
}

/// Unlike an ordinary exit, this takes no lock that a stopped thread may hold.
fn terminate(status: u32) {
    // SAFETY: it takes no pointer.
    unsafe { TerminateProcess(GetCurrentProcess(), status) };
}
