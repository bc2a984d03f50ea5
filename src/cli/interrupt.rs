//! Turns signals into a request that the machine stop, so that what the program wrote is written
//! out.
//!
//! A second Ctrl-C exits at once. After a request to end, such as SIGTERM, the process still dies
//! of that signal, but only when the machine has stopped.
//!
//! Invariant: a handler only reads the clock, uses atomics, and makes calls that are safe in a
//! handler.

use super::Status;
use gracejit_runtime::Interrupter;
use gracejit_runtime::os::{self, SignalHandlers, die_of};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// Signals this close together are one: `timeout`, for example, sends each of its signals twice.
const PATIENCE_MILLISECONDS: u64 = 500;
const NEVER: u64 = u64::MAX;

/// The process's one machine, and the time from which signals are measured.
static TARGET: OnceLock<(Interrupter, Instant)> = OnceLock::new();
static FIRST_SIGNAL: AtomicU64 = AtomicU64::new(NEVER);
/// While the machine is idle it has nothing to write out.
static IS_RUNNING: AtomicBool = AtomicBool::new(false);
/// The signal that the process is to die of, or 0.
static TERMINATION: AtomicI32 = AtomicI32::new(0);

fn on_interrupt() {
    let Some((interrupter, start)) = TARGET.get() else {
        return;
    };
    let now = start.elapsed().as_millis() as u64;
    match FIRST_SIGNAL.fetch_min(now, Relaxed) {
        NEVER => interrupter.interrupt(),
        first if now > first + PATIENCE_MILLISECONDS => os::exit_at_once(Status::INTERRUPTED.0),
        _ => {}
    }
}

fn on_termination(signal: i32) {
    if !IS_RUNNING.load(Relaxed) || gracejit_runtime::is_waiting_for_child() {
        return die_of(signal);
    }
    if TERMINATION.swap(signal, Relaxed) == 0 {
        keep_interrupting();
    }
}

/// Nobody may be there to send another signal, so a write to a stalled pipe is given up after a
/// second.
fn keep_interrupting() {
    if gracejit_runtime::is_waiting_for_child() {
        return die_of(TERMINATION.load(Relaxed));
    }
    if let Some((interrupter, _)) = TARGET.get() {
        interrupter.interrupt();
    }
    os::set_alarm();
}

/// For when the machine is about to run. It makes the next Ctrl-C count as the first.
pub fn catch_next(interrupter: Interrupter) {
    TARGET.get_or_init(|| (interrupter, Instant::now()));
    FIRST_SIGNAL.store(NEVER, Relaxed);
    IS_RUNNING.store(true, Relaxed);
    let handlers = SignalHandlers {
        on_interrupt,
        on_termination,
        on_alarm: keep_interrupting,
    };
    // SAFETY: they keep to this file's invariant.
    unsafe { os::catch_signals(handlers) };
}

pub fn is_terminating() -> bool {
    TERMINATION.load(Relaxed) != 0
}

/// For when the machine has stopped. It ends the process if a signal asked for that.
pub fn obey_termination() {
    IS_RUNNING.store(false, Relaxed);
    if is_terminating() {
        die_of(TERMINATION.load(Relaxed));
    }
}
