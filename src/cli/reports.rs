//! Writes the files that a command makes of a run.

use super::{Outcome, Status, terminal};
use std::path::Path;
use std::{fs, io};

/// Someone who leaves out the report's name gives the program's in its place.
pub fn refuse_source(path: &Path) -> Outcome {
    let is_source = |extension| {
        path.extension()
            .is_some_and(|it| it.eq_ignore_ascii_case(extension))
    };
    if ["grace", "libretto"].into_iter().any(is_source) {
        let message = format!(
            "a report would replace the program {}; give it another name",
            path.display()
        );
        return Err(terminal::fail(Status::USAGE, message));
    }
    Ok(())
}

pub fn write(path: &Path, contents: io::Result<Vec<u8>>) -> Outcome {
    let written = contents.and_then(|bytes| fs::write(path, bytes));
    written.map_err(|error| {
        terminal::fail(
            Status::FAILED,
            format!("cannot write {}: {error}", path.display()),
        )
    })?;
    terminal::tell(&format!("wrote {}\n", path.display()));
    Ok(())
}
