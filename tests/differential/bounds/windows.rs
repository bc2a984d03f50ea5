//! Runs a process within a bound on its time, by the clock on the wall.

use crate::options::Options;
use gracejit_runtime::os::{Usage, wait_for_usage};
use std::io;
use std::process::Command;
use std::time::{Duration, Instant};

const PAUSE: Duration = Duration::from_millis(2);

pub fn run(mut command: Command, options: &Options) -> io::Result<Usage> {
    let start = Instant::now();
    let mut child = command.spawn()?;
    while child.try_wait()?.is_none() {
        if start.elapsed().as_secs() >= options.most_seconds {
            child.kill()?;
        }
        std::thread::sleep(PAUSE);
    }
    // Here a process that has ended can be waited for again.
    wait_for_usage(child)
}
