//! What the system knows about paths and directories.
//!
//! Invariant: nothing here opens a stream, or changes what a file holds.

use super::{Error, os};
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

fn naming<T>(verb: &str, path: &Path, outcome: io::Result<T>) -> Result<T, Error> {
    outcome.map_err(|error| Error::new(format!("{verb} {path:?}"), error))
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_directory(path: &Path) -> bool {
    path.is_dir()
}

pub fn is_link(path: &Path) -> bool {
    path.is_symlink()
}

/// In bytes.
pub fn size(path: &Path) -> Result<u64, Error> {
    Ok(naming("examine", path, path.metadata())?.len())
}

/// In seconds since 1970.
pub fn modification_time(path: &Path) -> Result<f64, Error> {
    let modified = naming(
        "examine",
        path,
        path.metadata().and_then(|metadata| metadata.modified()),
    )?;
    Ok(modified
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_secs_f64())
}

pub fn real_path(path: &Path) -> Result<PathBuf, Error> {
    naming("resolve", path, path.canonicalize().map(os::portable))
}

/// In sorted order.
pub fn names_in(directory: &Path) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    for entry in naming("list", directory, directory.read_dir())? {
        names.push(
            naming("list", directory, entry)?
                .file_name()
                .to_string_lossy()
                .into_owned(),
        );
    }
    names.sort();
    Ok(names)
}

/// It makes the parents too. It is no fault if the directory is there already.
pub fn make_directory(path: &Path) -> Result<(), Error> {
    naming("make the directory", path, std::fs::create_dir_all(path))
}

/// It must be empty.
pub fn remove_directory(path: &Path) -> Result<(), Error> {
    naming("remove the directory", path, std::fs::remove_dir(path))
}

pub fn change_directory(path: &Path) -> Result<(), Error> {
    naming("enter", path, std::env::set_current_dir(path))
}

pub fn executable_directory() -> Result<PathBuf, Error> {
    let mut path =
        std::env::current_exe().map_err(|error| Error::new("find the executable", error))?;
    path.pop();
    Ok(os::portable(path))
}
