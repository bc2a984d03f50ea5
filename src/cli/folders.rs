//! Finds the files that the paths of a command line stand for.

use super::{Status, terminal};
use std::path::{Path, PathBuf};
use std::{fs, io};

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

/// Leaves out what is hidden, and follows no link to a folder, since links can form a cycle.
fn files_under(folder: &Path, endings: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        } else if entry.file_type()?.is_dir() {
            files.extend(files_under(&entry.path(), endings)?);
        } else if endings.iter().any(|ending| name.ends_with(ending)) {
            files.push(entry.path());
        }
    }
    Ok(files)
}
