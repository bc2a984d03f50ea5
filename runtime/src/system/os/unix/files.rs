//! Regular files: the calls that Rust's standard library lacks, or has for one system only.

use super::errors::checked;
use super::paths::c_path;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

/// Whether another process may be refused a file only because this one has it open.
pub const OPEN_FILES_HINDER_OTHERS: bool = false;

/// Tells files apart, whatever paths lead to them.
#[derive(Clone, Copy, PartialEq)]
pub struct Identity {
    device: u64,
    inode: u64,
}

impl Identity {
    pub fn of_file(file: &File) -> io::Result<Self> {
        file.metadata().map(Self::of)
    }

    pub fn of_path(path: &Path) -> io::Result<Self> {
        path.metadata().map(Self::of)
    }

    /// It does not follow a link.
    pub fn of_entry(path: &Path) -> io::Result<Self> {
        path.symlink_metadata().map(Self::of)
    }

    fn of(metadata: Metadata) -> Self {
        Self {
            device: metadata.dev(),
            inode: metadata.ino(),
        }
    }
}

pub fn check_may_create_in(directory: &Path) -> io::Result<()> {
    let directory = c_path(directory)?;
    // SAFETY: `directory` ends with a NUL, and outlives the call.
    checked(unsafe { libc::access(directory.as_ptr(), libc::W_OK | libc::X_OK) }).map(drop)
}

pub fn open_for_appending(path: &Path, reads: bool, may_create: bool) -> io::Result<File> {
    OpenOptions::new()
        .read(reads)
        .append(true)
        .create(may_create)
        .open(path)
}

/// One write at the end of a file that is open for appending, or that has only been appended to.
/// The file's position is then the end of what was written.
pub fn append(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    file.write(bytes)
}

/// While a file appends, Linux sends every write to its end, even one that names an offset.
pub fn set_appending(file: &File, appends: bool) -> io::Result<()> {
    let flags = if appends { libc::O_APPEND } else { 0 };
    // SAFETY: this changes only the flags of a descriptor that `file` keeps open.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFL, flags) }).map(drop)
}

pub fn read_exact_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    file.read_exact_at(buffer, offset)
}

pub fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    file.write_all_at(bytes, offset)
}

/// Allows the process twice as many open files, if it may have them. Answers whether it has more
/// now.
pub fn raise_descriptor_limit() -> bool {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: it only writes to `limit`, which stays zero if it fails.
    unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
    if limit.rlim_cur >= limit.rlim_max {
        return false;
    }
    limit.rlim_cur = limit.rlim_cur.saturating_mul(2).max(1).min(limit.rlim_max);
    // SAFETY: it only reads `limit`.
    unsafe { libc::setrlimit(libc::RLIMIT_NOFILE, &limit) == 0 }
}

/// A new, empty file that vanishes when it is closed.
pub fn scratch_file(path: &Path) -> io::Result<File> {
    let file = OpenOptions::new()
        .read(true)
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(path)?;
    fs::remove_file(path)?;
    Ok(file)
}

/// Gives `file` the owner of `old`. Only root may give a file away. Others keep the group if they
/// are in it.
pub fn keep_owner(file: &File, old: &Metadata) {
    _ = fchown(file, None, Some(old.gid()));
    _ = fchown(file, Some(old.uid()), None);
}
