//! Starting other processes, and learning how they ended.

use super::clock::duration;
use super::errors::checked;
use crate::system::os::Usage;
use std::ffi::OsStr;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use windows_sys::Win32::Foundation::FILETIME;
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::GetProcessTimes;

pub const HAS_PERF: bool = false;
pub const SHELL: &str = "cmd.exe";

/// This shell does not know the usual quoting of arguments. With `/s` it drops the outer quotes and
/// takes the rest as it stands. With `/d` it runs no start-up commands.
pub fn pass_script(shell: &mut Command, script: &str) {
    shell.raw_arg(format!("/d /s /c \"{script}\""));
}

/// Windows ignores the case of names, and writes `Path`. A program looks for `PATH`.
pub fn variable_name(name: &OsStr) -> String {
    name.to_string_lossy().to_ascii_uppercase()
}

/// There are no signals, but the status of a process that has crashed is negative too.
pub fn status_number(status: ExitStatus) -> i32 {
    status.code().expect("every process of Windows has one")
}

pub fn wait_for_usage(mut child: Child) -> io::Result<Usage> {
    let status = child.wait()?;
    let process = child.as_raw_handle();
    let [mut start, mut end, mut kernel, mut user] = [FILETIME::default(); 4];
    let mut memory = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&memory) as u32;
    // SAFETY: `child` keeps the handle open, and every pointer is to a local.
    unsafe {
        checked(GetProcessTimes(
            process,
            &mut start,
            &mut end,
            &mut kernel,
            &mut user,
        ))?;
        checked(K32GetProcessMemoryInfo(process, &mut memory, size))?;
    }
    Ok(Usage {
        status,
        processor_time: duration(kernel) + duration(user),
        peak_bytes: memory.PeakWorkingSetSize as u64,
    })
}
