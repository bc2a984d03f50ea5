//! Writes the files that a command makes of a run.

use super::{Outcome, Status, terminal};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A file that will be written after the run.
pub struct Report {
    /// As the user gave it.
    name: PathBuf,
    /// The program may change the current folder meanwhile.
    absolute: PathBuf,
}

impl Report {
    pub fn at(path: &Path) -> Result<Self, Status> {
        let is_source = |extension| {
            path.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case(extension))
        };
        // Someone who leaves out the report's name gives the program's in its place.
        if ["grace", "libretto"].into_iter().any(is_source) {
            let message = format!(
                "a report would replace the program {}; give it another name",
                path.display()
            );
            return Err(terminal::fail(Status::USAGE, message));
        }
        Ok(Self {
            name: path.into(),
            absolute: std::path::absolute(path).map_err(|error| unwritable(path, &error))?,
        })
    }

    pub fn write(&self, contents: io::Result<Vec<u8>>) -> Outcome {
        let written = contents.and_then(|bytes| fs::write(&self.absolute, bytes));
        written.map_err(|error| unwritable(&self.name, &error))?;
        terminal::tell(&format!("wrote {}\n", self.name.display()));
        Ok(())
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Status {
    let message = format!("cannot write {}: {error}", path.display());
    terminal::fail(Status::FAILED, message)
}
