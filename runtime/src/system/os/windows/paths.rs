//! The names of files.
//!
//! NTFS can remove or replace a file that is open, as Unix does. FAT and many file servers keep its
//! name until it is closed, and that may be whenever the collector drops a stream. All of them can
//! rename it, so it is moved out of the way first.

use std::hash::{BuildHasher, RandomState};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// `\\?\C:\a\b` becomes `C:/a/b`. Windows takes either slash, and Rust puts the prefix back on a
/// path that is long enough to need it.
pub fn portable(path: PathBuf) -> PathBuf {
    let text = path.to_string_lossy();
    let plain = match text.strip_prefix(r"\\?\") {
        Some(rest) if rest.starts_with(r"UNC\") => rest.replacen("UNC", r"\", 1),
        Some(rest) if rest.get(1..2) == Some(":") => rest.into(),
        // A volume without a letter has no other name.
        Some(_) => return path,
        None => text.into_owned(),
    };
    plain.replace('\\', "/").into()
}

pub fn remove_open_file(path: &Path) -> io::Result<()> {
    remove_after(path, || Ok(()))
}

/// It is atomic wherever the file system allows.
pub fn replace_open_file(old: &Path, new: &Path) -> io::Result<()> {
    match fs::rename(old, new) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied && old.is_file() => {
            remove_after(new, || fs::rename(old, new))
        }
        outcome => outcome,
    }
}

/// Moves the file aside, does `work`, and removes the file. If that fails the file is put back,
/// unless `work` has given its name to another.
fn remove_after(path: &Path, work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let aside = path.with_file_name(format!(".removed-{:x}", RandomState::new().hash_one(())));
    fs::rename(path, &aside)?;
    let outcome = work().and_then(|()| fs::remove_file(&aside));
    if outcome.is_err() && !path.exists() {
        fs::rename(&aside, path)?;
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_loses_its_prefix_unless_it_needs_it() {
        let shown = |text: &str| portable(text.into()).display().to_string();
        assert_eq!(shown(r"\\?\C:\a\b"), "C:/a/b");
        assert_eq!(shown(r"C:\"), "C:/");
        assert_eq!(shown(r"\\?\UNC\server\share\a"), "//server/share/a");
        assert_eq!(shown(r"\\?\Volume{1}\a"), r"\\?\Volume{1}\a");
    }
}

/// The path of `file:///C:/a` is `/C:/a`, and `file://host/a` is on a file server.
pub fn path_in_uri(host: Option<&str>, path: &str) -> Option<PathBuf> {
    let text = match host {
        None => path.trim_start_matches('/').into(),
        Some(host) => format!("//{host}{path}"),
    };
    Some(text.replace('/', "\\").into())
}

/// What follows `file://` in the URI of an absolute path, before it is encoded.
pub fn uri_text_of(path: PathBuf) -> Option<String> {
    let text = portable(path).into_os_string().into_string().ok()?;
    Some(match text.strip_prefix("//") {
        Some(host_and_path) => host_and_path.into(),
        None => format!("/{text}"),
    })
}
