//! Runs a process within bounds on its processor time, its memory and its output.

use crate::options::Options;
use gracejit_runtime::os::{Usage, wait_for_usage};
use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// Output goes to files, which a run that never ends must not be able to grow without limit.
const MOST_OUTPUT_BYTES: u64 = 256 << 20;

pub fn run(mut command: Command, options: &Options) -> io::Result<Usage> {
    let seconds = options.most_seconds;
    let address_bytes = options.most_gigabytes << 30;
    // SAFETY: `set_limits` makes only plain system calls, which a child may make before it
    // executes.
    unsafe { command.pre_exec(move || set_limits(seconds, address_bytes)) };
    wait_for_usage(command.spawn()?)
}

fn set_limits(seconds: u64, address_bytes: u64) -> io::Result<()> {
    let set = |resource, most| {
        let limit = libc::rlimit {
            rlim_cur: most,
            rlim_max: most,
        };
        // SAFETY: it only reads `limit`. If it fails, a tighter limit is in force already.
        unsafe { libc::setrlimit(resource, &limit) };
    };
    set(libc::RLIMIT_CPU, seconds);
    set(libc::RLIMIT_AS, address_bytes);
    set(libc::RLIMIT_FSIZE, MOST_OUTPUT_BYTES);
    set(libc::RLIMIT_CORE, 0);
    Ok(())
}
