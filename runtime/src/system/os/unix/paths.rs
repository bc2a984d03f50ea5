//! The names of files. A name and its file are separate things, so being open makes no difference.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub(super) fn c_path(path: &Path) -> io::Result<CString> {
    CString::new(path.as_os_str().as_bytes())
        .map_err(|_| io::Error::other("the path has a NUL character"))
}

/// An absolute path as a program should see it, with `/` between its names.
pub fn portable(path: PathBuf) -> PathBuf {
    path
}

/// Frees the name at once. Whoever has the file open can go on using it.
pub fn remove_open_file(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// Renames `old`, although the file at `new` is open.
pub fn replace_open_file(old: &Path, new: &Path) -> io::Result<()> {
    fs::rename(old, new)
}

/// The file of a URI such as `file:///a/b`, whose parts have been decoded. A local one has no host.
pub fn path_in_uri(host: Option<&str>, path: &str) -> Option<PathBuf> {
    host.is_none().then(|| path.into())
}

/// What follows `file://` in the URI of an absolute path, before it is encoded.
pub fn uri_text_of(path: PathBuf) -> Option<String> {
    path.into_os_string().into_string().ok()
}
