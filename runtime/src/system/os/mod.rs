//! All that differs between operating systems, behind one interface.
//!
//! `unix/` and `windows/` have the same files, and each file has the same functions. The list below
//! is the interface, so a system that lacks a part of it does not compile. `unix/linux/` and
//! `unix/macos/` hold the little on which those two differ.
//!
//! Invariant: no code outside this folder asks which system it is on.

use std::process::ExitStatus;
use std::time::Duration;

#[cfg(unix)]
mod unix;
#[cfg(unix)]
use unix as native;

#[cfg(windows)]
mod windows;
#[cfg(windows)]
use windows as native;

#[cfg(not(target_os = "linux"))]
mod ticker;

pub use native::clock::local_offset;
pub use native::devices::{
    ATOMIC_PIPE_BYTES, NULL_DEVICE, enable_colour, has_input, has_standard_input, is_device,
    open_interruptibly, open_standard_stream, read_device, write_device, write_standard_output,
};
pub use native::errors::{describe, is_lack_of_descriptors};
pub use native::files::{
    Identity, OPEN_FILES_HINDER_OTHERS, append, check_may_create_in, keep_owner,
    open_for_appending, raise_descriptor_limit, read_exact_at, scratch_file, set_appending,
    write_all_at,
};
pub use native::memory::{
    CAN_POPULATE, Mapping, address_limit, can_provide, memory_limit, populate, publish_code,
    release,
};
pub use native::paths::{path_in_uri, portable, remove_open_file, replace_open_file, uri_text_of};
pub use native::processes::{
    HAS_PERF, SHELL, pass_script, status_number, variable_name, wait_for_usage,
};
pub use native::sampling::Timer;
pub use native::signals::{catch_signals, die_of, exit_at_once, interruptibly, set_alarm};
pub use native::stack::on_main_stack;

#[derive(Clone, Copy)]
pub enum Direction {
    Read,
    Write,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pages {
    Ordinary,
    /// For as long as the system provides them quickly.
    Huge,
}

/// How a process ended, and what it used.
pub struct Usage {
    pub status: ExitStatus,
    pub processor_time: Duration,
    /// The most memory that was resident at once.
    pub peak_bytes: u64,
}

/// Each may run between any two instructions of the thread that catches signals, so it must neither
/// allocate nor lock.
#[derive(Clone, Copy)]
pub struct SignalHandlers {
    /// The user has pressed Ctrl-C.
    pub on_interrupt: fn(),
    /// The process is asked to end. The number is never 0, and is what [`die_of`] takes.
    pub on_termination: fn(i32),
    /// A second has passed since [`set_alarm`].
    pub on_alarm: fn(),
}

/// What the processor held when it was interrupted.
#[derive(Clone, Copy)]
pub struct Registers {
    pub instruction: usize,
    pub frame_pointer: usize,
    pub stack_pointer: usize,
}

/// A [`Timer`] goes by the clock on the wall, so waiting is sampled too. Timers of processor time
/// advance only a few hundred times a second at best, which is too coarse for a short program.
const SAMPLING_PERIOD: Duration = Duration::from_millis(1);

/// What a [`Timer`] calls.
pub trait Sampler {
    /// The thread may have been stopped between any two instructions, so this must neither allocate
    /// nor lock. It may run on another thread, so it must use no thread-local variable.
    ///
    /// # Safety
    /// The thread that started the timer must be stopped, with these registers, until this returns.
    unsafe fn take_sample(&self, registers: Registers);
}
