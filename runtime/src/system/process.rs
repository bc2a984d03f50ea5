//! The environment of this process, sleeping, and running another to its end.
//!
//! Invariant: a child starts only after everything that the program wrote has been written out.

use super::console::LONGEST_PAUSE;
use super::os::{self, status_number};
use super::{Cause, Error, Files, Stopwatch};
use std::hash::{BuildHasher, RandomState};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

static IS_WAITING_FOR_CHILD: AtomicBool = AtomicBool::new(false);

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub value: String,
}

/// What a new process is to run.
pub struct Invocation {
    pub executable: String,
    pub arguments: Vec<String>,
    pub environment: Vec<Variable>,
}

impl Invocation {
    /// Writes out all that the program has written, and answers the command to start.
    pub(super) fn prepare(&self, files: &Files) -> Result<Command, Error> {
        files.settle_all();
        files.console.flush().map_err(|cause| self.error(cause))?;
        let mut command = Command::new(&self.executable);
        command.args(&self.arguments).env_clear();
        for variable in &self.environment {
            command.env(&variable.name, &variable.value);
        }
        Ok(command)
    }

    pub(super) fn error(&self, cause: impl Into<Cause>) -> Error {
        Error::new(format!("run {:?}", self.executable), cause)
    }
}

pub fn environment() -> Vec<Variable> {
    let mut variables = Vec::new();
    for (name, value) in std::env::vars_os() {
        variables.push(Variable {
            name: os::variable_name(&name),
            value: value.to_string_lossy().into(),
        });
    }
    variables
}

/// A number that differs from one run to the next.
pub fn random_seed() -> u32 {
    RandomState::new().hash_one(()) as u32
}

/// Whether a machine is waiting for a child, and so has nothing to write out. A signal handler may
/// ask.
pub fn is_waiting_for_child() -> bool {
    IS_WAITING_FOR_CHILD.load(Relaxed)
}

/// Runs a process to its end, and answers its [`status_number`].
pub fn run(files: &Files, invocation: &Invocation) -> Result<i32, Error> {
    run_command(invocation.prepare(files)?, invocation)
}

/// Has the system's shell run a script to its end, and answers its [`status_number`].
pub fn run_script(files: &Files, script: &str, environment: Vec<Variable>) -> Result<i32, Error> {
    let invocation = Invocation {
        executable: os::SHELL.into(),
        arguments: Vec::new(),
        environment,
    };
    let mut command = invocation.prepare(files)?;
    os::pass_script(&mut command, script);
    run_command(command, &invocation)
}

fn run_command(mut command: Command, invocation: &Invocation) -> Result<i32, Error> {
    IS_WAITING_FOR_CHILD.store(true, Relaxed);
    let outcome = command.status();
    IS_WAITING_FOR_CHILD.store(false, Relaxed);
    let status = outcome.map_err(|error| invocation.error(error))?;
    Ok(status_number(status))
}

/// Waits for at least so many seconds, which may be infinite, unless the user interrupts.
pub fn sleep(files: &Files, seconds: f64) -> Result<(), Error> {
    let failure = |cause| Error::new("sleep", cause);
    files.publish().map_err(failure)?;
    let wanted = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let stopwatch = Stopwatch::start();
    while let Some(rest) = wanted.checked_sub(stopwatch.elapsed()) {
        files.console.check_interrupt().map_err(failure)?;
        std::thread::sleep(rest.min(LONGEST_PAUSE));
    }
    Ok(())
}

pub fn has_variable(name: &str) -> bool {
    std::env::var_os(name).is_some()
}
