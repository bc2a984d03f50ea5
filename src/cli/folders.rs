//! Finds the files that the paths of a command line stand for.

use super::{Status, terminal};
use crate::loader::files_under;
use std::path::PathBuf;

/// A file stands for itself, and a folder for the files under it whose names have one of the
/// `endings`. It fails if that makes none.
pub fn expand(paths: &[PathBuf], endings: &[&str]) -> Result<Vec<PathBuf>, Status> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(
                files_under(path, endings).map_err(|error| terminal::unreadable(path, &error))?,
            );
        } else {
            files.push(path.clone());
        }
    }
    if files.is_empty() {
        let names = endings.join(" or *");
        return Err(terminal::fail(
            Status::USAGE,
            format!("found no files named *{names}"),
        ));
    }
    Ok(files)
}
