//! Runs `gracejit` as a child process, within bounds on its time and memory.

use crate::bounds;
use crate::options::Options;
use crate::outcome::Outcome;
use crate::program;
use crate::setting::Setting;
use std::fs::{self, File};
use std::io;
use std::process::{Command, Stdio};

/// Each thread has its own, with its own folder.
pub struct Runner<'a> {
    options: &'a Options,
    folder: tempfile::TempDir,
}

impl<'a> Runner<'a> {
    pub fn new(options: &'a Options) -> Self {
        let folder = tempfile::tempdir().unwrap();
        program::write_modules(folder.path());
        Self { options, folder }
    }

    pub fn run(&self, source: &str, setting: Setting) -> Outcome {
        let path = |name| self.folder.path().join(name);
        // Some file systems write a file to disk at once if it replaces the contents of another.
        let create = |name| {
            _ = fs::remove_file(path(name));
            File::create(path(name)).unwrap()
        };
        let read = |name| String::from_utf8_lossy(&fs::read(path(name)).unwrap()).into_owned();
        io::Write::write_all(&mut create("program.grace"), source.as_bytes()).unwrap();

        let mut command = Command::new(&self.options.binary);
        command
            .args(["run", "--stats"])
            .args(setting.flags())
            .arg(path("program.grace"));
        for variable in setting.environment() {
            command.env(variable.name, variable.value.to_string());
        }
        command
            .stdin(Stdio::null())
            .stdout(create("output"))
            .stderr(create("errors"));
        let usage = bounds::run(command, self.options).unwrap();

        let stderr = read("errors");
        let (errors, statistics) =
            stderr.split_at(stderr.find("compilations: ").unwrap_or(stderr.len()));
        let count = |name| {
            statistics
                .lines()
                .find_map(|line| line.strip_prefix(name)?.parse().ok())
        };
        Outcome {
            status: usage.status,
            output: read("output"),
            errors: errors.into(),
            compilations: count("compilations: ").unwrap_or(0),
            deoptimisations: count("deoptimisations: ").unwrap_or(0),
            processor_time: usage.processor_time,
            peak_megabytes: usage.peak_bytes >> 20,
        }
    }
}
