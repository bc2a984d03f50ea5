//! What the environment asks of a test run. `docs/testing.md` lists the variables.

use crate::setting::SETTING_COUNT;
use std::path::PathBuf;
use std::str::FromStr;

pub struct Options {
    pub binary: PathBuf,
    pub first_seed: u64,
    pub count: u64,
    /// Under how many of the settings each program runs.
    pub settings: usize,
    pub threads: usize,
    /// The processor time after which a run is taken never to end.
    pub most_seconds: u64,
    /// The addresses that a run may use. The runtime reserves about 1 GiB.
    #[cfg_attr(windows, expect(dead_code, reason = "Windows has no such limit"))]
    pub most_gigabytes: u64,
    /// Whether to run every program and shrink none, so that the failures can be counted.
    pub keeps_going: bool,
    /// The folder in which to save the programs that fail.
    pub findings: Option<PathBuf>,
}

impl Options {
    pub fn from_environment() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            binary: variable("DIFFERENTIAL_BINARY")
                .unwrap_or(env!("CARGO_BIN_EXE_gracejit").into()),
            first_seed: variable("DIFFERENTIAL_SEED").unwrap_or(1),
            count: variable("DIFFERENTIAL_COUNT").unwrap_or(200),
            settings: variable("DIFFERENTIAL_SETTINGS").unwrap_or(SETTING_COUNT),
            threads: variable("DIFFERENTIAL_THREADS").unwrap_or(cores),
            most_seconds: variable("DIFFERENTIAL_SECONDS").unwrap_or(20),
            most_gigabytes: variable("DIFFERENTIAL_GIGABYTES").unwrap_or(3),
            keeps_going: variable("DIFFERENTIAL_KEEP_GOING").is_some_and(|flag: u8| flag != 0),
            findings: variable("DIFFERENTIAL_FINDINGS"),
        }
    }
}

fn variable<T: FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok()?;
    Some(
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is malformed")),
    )
}
