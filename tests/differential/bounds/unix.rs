//! Runs a process within bounds on its processor time, its memory and its output.

use gracejit_runtime::os::{Usage, wait_for_usage};
use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// The runtime reserves about a third of this.
const MOST_ADDRESS_BYTES: u64 = 3 << 30;
/// Output goes to files, which a run that never ends must not be able to grow without limit.
const MOST_OUTPUT_BYTES: u64 = 256 << 20;

pub fn run(mut command: Command, seconds: u64) -> io::Result<Usage> {
    // SAFETY: `set_limits` makes only plain system calls, which a child may make before it
    // executes.
    unsafe { command.pre_exec(move || set_limits(seconds)) };
    wait_for_usage(command.spawn()?)
}

fn set_limits(seconds: u64) -> io::Result<()> {
    let set = |resource, most| {
        let limit = libc::rlimit {
            rlim_cur: most,
            rlim_max: most,
        };
        // SAFETY: it only reads `limit`. If it fails, a tighter limit is in force already.
        unsafe { libc::setrlimit(resource, &limit) };
    };
    set(libc::RLIMIT_CPU, seconds);
    set(libc::RLIMIT_AS, MOST_ADDRESS_BYTES);
    set(libc::RLIMIT_FSIZE, MOST_OUTPUT_BYTES);
    set(libc::RLIMIT_CORE, 0);
    Ok(())
}
