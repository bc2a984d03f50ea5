//! Starting other processes, and learning how they ended.

use super::errors::checked;
use super::kernel;
use crate::system::os::Usage;
use std::ffi::OsStr;
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

pub use kernel::HAS_PERF;

pub const SHELL: &str = "/bin/sh";

/// Gives the [`SHELL`] the arguments that make it run `script`.
pub fn pass_script(shell: &mut Command, script: &str) {
    shell.args(["-c", script]);
}

/// The name of an environment variable, as a program should see it.
pub fn variable_name(name: &OsStr) -> String {
    name.to_string_lossy().into()
}

/// The exit status, or the negated number of the signal that ended the process.
pub fn status_number(status: ExitStatus) -> i32 {
    status
        .code()
        .unwrap_or_else(|| -status.signal().unwrap_or(1))
}

/// Like [`Child::wait`], which must not have been called.
pub fn wait_for_usage(child: Child) -> io::Result<Usage> {
    let id = child.id() as libc::pid_t;
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which all zeros is a valid value.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals.
    while let Err(error) = checked(unsafe { libc::wait4(id, &mut status, 0, &mut usage) }) {
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(Usage {
        status: ExitStatus::from_raw(status),
        processor_time: duration(usage.ru_utime) + duration(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as u64 * kernel::RESIDENT_UNIT_BYTES,
    })
}

fn duration(time: libc::timeval) -> Duration {
    Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
}
