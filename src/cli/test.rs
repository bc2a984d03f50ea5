//! `gracejit test`: finds test modules, runs each in a process of its own, and sums up.

use super::flags::PolicyFlags;
use super::{Outcome, Status, folders, terminal};
use crate::machine::Engine;
use clap::ValueEnum;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{fmt, fs, io};

const TEST_SUFFIX: &str = "_test.grace";
const NO_TEST: &str = "    it ran no test: put each `test` in a `testSuite`, or request `runAndPrintResults` of a gUnit suite\n";

/// Find and run test modules
#[derive(clap::Args)]
#[command(
    after_help = "A module fails if it exits with an error, reports a test that failed, or runs no test.

Examples:
  gracejit test
  gracejit test tests/stack_test.grace --verbose"
)]
pub struct Arguments {
    /// Test modules, and folders to search for *_test.grace
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to execute the tests
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    #[command(flatten)]
    policies: PolicyFlags,
    /// Show the output of modules that pass, too
    #[arg(short, long)]
    verbose: bool,
}

/// The sum of summary lines such as `stack: 3 run, 1 failed, 0 errors`.
#[derive(Default, Debug, PartialEq)]
struct Tally {
    run: u64,
    failed: u64,
    errors: u64,
}

pub fn main(arguments: Arguments) -> Outcome {
    for path in &arguments.paths {
        fs::metadata(path).map_err(|error| terminal::unreadable(path, &error))?;
    }
    let files = folders::expand(&arguments.paths, &[TEST_SUFFIX])?;

    let mut total = Tally::default();
    let mut failures = 0;
    for file in &files {
        let output = run(file, &arguments).map_err(|error| {
            terminal::fail(
                Status::FAILED,
                format!("cannot start {}: {error}", file.display()),
            )
        })?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let tally = Tally::of(&text);
        let has_passed = output.status.success() && tally.is_success();
        let verdict = if has_passed { "ok" } else { "FAILED" };
        let mut report = format!(
            "{verdict:6} {}: {tally}\n",
            file.strip_prefix(".").unwrap_or(file).display()
        );
        if arguments.verbose || !has_passed {
            report.extend(text.lines().map(|line| format!("    {line}\n")));
        }
        if output.status.success() && tally.run == 0 {
            report += NO_TEST;
        }
        // A verdict that nobody could read must not pass for success.
        terminal::print(report).map_err(|_| Status::FAILED)?;
        failures += usize::from(!has_passed);
        total.add(tally);
    }
    let summary = format!(
        "\n{} of {} modules passed; {total}\n",
        files.len() - failures,
        files.len()
    );
    if terminal::print(summary).is_ok() && failures == 0 {
        Ok(())
    } else {
        Err(Status::FAILED)
    }
}

fn run(file: &Path, arguments: &Arguments) -> io::Result<Output> {
    let engine = arguments
        .engine
        .to_possible_value()
        .expect("no engine is hidden");
    let mut command = Command::new(std::env::current_exe()?);
    command
        .args(["run", "--engine", engine.get_name()])
        .args(arguments.policies.as_flags())
        .arg("--")
        .arg(file)
        .stdin(Stdio::null())
        .output()
}

impl Tally {
    fn of(output: &str) -> Self {
        let mut sum = Self::default();
        output
            .lines()
            .filter_map(Self::of_line)
            .for_each(|line| sum.add(line));
        sum
    }

    fn of_line(line: &str) -> Option<Self> {
        let (before, rest) = line.rsplit_once(" run, ")?;
        let (failed, rest) = rest.split_once(" failed, ")?;
        let (errors, _) = rest.split_once(" error")?;
        let count = |text: &str| text.parse::<u32>().ok().map(u64::from);
        Some(Self {
            run: count(before.rsplit(' ').next()?)?,
            failed: count(failed)?,
            errors: count(errors)?,
        })
    }

    fn is_success(&self) -> bool {
        self.run > 0 && self.failed == 0 && self.errors == 0
    }

    fn add(&mut self, other: Self) {
        self.run += other.run;
        self.failed += other.failed;
        self.errors += other.errors;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            run,
            failed,
            errors,
        } = self;
        write!(
            f,
            "{run} run, {failed} failed, {errors} error{}",
            if *errors == 1 { "" } else { "s" }
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Tally;

    #[test]
    fn summaries_are_added_and_other_lines_ignored() {
        let output = "a: 3 run, 1 failed, 0 errors\nsome run, none failed, no errors\n2 run, 0 failed, 1 error\n";
        assert_eq!(
            Tally::of(output),
            Tally {
                run: 5,
                failed: 1,
                errors: 1
            }
        );
    }
}
