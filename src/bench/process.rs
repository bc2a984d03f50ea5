//! Runs one child process, and learns its wall-clock time and peak memory.

use gracejit_runtime::os;
use std::io::{self, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

#[derive(Clone, Debug)]
pub struct Run {
    pub status: ExitStatus,
    pub elapsed: Duration,
    pub peak_bytes: u64,
    /// What it wrote to standard error.
    pub errors: String,
}

/// Runs `command` to its end. Also answers what it wrote to standard output.
pub fn run(command: &mut Command) -> io::Result<(Run, String)> {
    let start = Instant::now();
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let output = child.stdout.take();
    let errors = child.stderr.take();
    // Both pipes are drained at once, since the child stops when either is full.
    let errors = std::thread::spawn(|| read_text(errors));
    let output = read_text(output);
    let usage = os::wait_for_usage(child)?;
    let elapsed = start.elapsed();
    let errors = errors.join().expect("reading a pipe does not panic")?;
    Ok((
        Run {
            status: usage.status,
            elapsed,
            peak_bytes: usage.peak_bytes,
            errors,
        },
        output?,
    ))
}

fn read_text(pipe: Option<impl Read>) -> io::Result<String> {
    let mut bytes = Vec::new();
    pipe.expect("the stream is piped").read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_child_that_fills_both_pipes_runs_to_its_end() {
        let script = "head -c 200000 /dev/zero >&2; head -c 300000 /dev/zero; exit 7";
        let (run, output) = run(Command::new("sh").args(["-c", script])).unwrap();
        assert_eq!(
            (run.errors.len(), output.len(), run.status.code()),
            (200_000, 300_000, Some(7))
        );
        assert!(run.peak_bytes > 100_000);
    }
}
