//! What every command needs of the outside: reading a source file, and writing results and
//! messages.

use super::{Outcome, Status, command_like};
use crate::loader;
use gracejit_frontend::{Rejection, SourceFile};
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

/// Whether messages, which go to standard error, may have colour.
pub fn has_colour() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    io::stderr().is_terminal()
        && !is_set("NO_COLOR")
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
        && gracejit_runtime::os::enable_colour()
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn tell(message: &str) {
    let _ = io::stderr().write_all(message.as_bytes());
}

pub fn fail(status: Status, message: impl Display) -> Status {
    tell(&format!("error: {message}\n"));
    status
}

pub fn reject(rejection: Rejection) -> Status {
    tell(&rejection.render(has_colour()));
    Status::REJECTED
}

/// Writes to standard output.
pub fn print(text: impl Display) -> Outcome {
    let mut output = io::stdout().lock();
    output
        .write_all(text.to_string().as_bytes())
        .and_then(|()| output.flush())
        .map_err(|error| output_failed(&error))
}

/// A reader such as `head` closes its pipe when it has seen enough, which is no fault.
pub fn output_failed(error: &io::Error) -> Status {
    match error.kind() {
        ErrorKind::BrokenPipe => Status::SUCCESS,
        _ => fail(
            Status::FAILED,
            format!("cannot write to standard output: {error}"),
        ),
    }
}

/// Reads the file that the command line names, or standard input for `-`.
pub fn read(path: &Path) -> Result<SourceFile, Status> {
    loader::read_source(path)
        .map_err(|error| unreadable(path, &error))?
        .map_err(reject)
}

pub fn unreadable(path: &Path, error: &io::Error) -> Status {
    let with_extension = path.with_added_extension("grace");
    let meant = match with_extension.is_file() {
        true => Some(with_extension.display().to_string()),
        false => command_like(&path.to_string_lossy()).map(|command| format!("gracejit {command}")),
    };
    let help = meant
        .map(|meant| format!("\nhelp: did you mean `{meant}`?"))
        .unwrap_or_default();
    fail(
        Status::USAGE,
        format!("cannot read {}: {error}{help}", path.display()),
    )
}
