//! Terminals, pipes and other devices, by calls that a signal cuts short.

use super::errors::checked;
use super::paths::c_path;
use crate::system::os::Direction;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd};
use std::path::Path;

pub const NULL_DEVICE: &str = "/dev/null";
/// A pipe keeps only writes up to this size in one piece.
pub const ATOMIC_PIPE_BYTES: u64 = libc::PIPE_BUF as u64;

/// Whether `path` exists and is not a regular file.
pub fn is_device(path: &Path) -> io::Result<bool> {
    Ok(!path.metadata()?.is_file())
}

/// Opening a FIFO waits for its other end. Unlike [`File::open`], this gives up when a signal
/// arrives.
pub fn open_interruptibly(path: &Path, direction: Direction) -> io::Result<File> {
    let path = c_path(path)?;
    let access = match direction {
        Direction::Read => libc::O_RDONLY,
        Direction::Write => libc::O_WRONLY,
    };
    // SAFETY: `path` ends with a NUL, and outlives the call.
    let descriptor =
        checked(unsafe { libc::open(path.as_ptr(), access | libc::O_CLOEXEC | libc::O_NOCTTY) })?;
    // SAFETY: the descriptor is open, and nothing else owns it.
    Ok(unsafe { File::from_raw_fd(descriptor) })
}

/// Another handle on standard output (1) or error (2), which shares its position.
pub fn open_standard_stream(number: i32) -> io::Result<File> {
    let copy = match number {
        1 => io::stdout().as_fd().try_clone_to_owned(),
        _ => io::stderr().as_fd().try_clone_to_owned(),
    };
    Ok(copy?.into())
}

/// Whether a read is sure to return at once.
pub fn has_input(file: &File) -> bool {
    is_ready(file.as_fd())
}

pub fn has_standard_input() -> bool {
    is_ready(io::stdin().as_fd())
}

fn is_ready(descriptor: BorrowedFd<'_>) -> bool {
    let mut request = libc::pollfd {
        fd: descriptor.as_raw_fd(),
        events: libc::POLLIN,
        revents: 0,
    };
    // SAFETY: `request` is the one element that the call is told of.
    let has_answer = unsafe { libc::poll(&mut request, 1, 0) > 0 };
    // macOS cannot poll some devices, and calls their descriptors invalid.
    has_answer && request.revents & libc::POLLNVAL == 0
}

pub fn read_device(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    file.read(buffer)
}

pub fn write_device(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    file.write(bytes)
}

/// One write, with no buffer.
pub fn write_standard_output(bytes: &[u8]) -> io::Result<usize> {
    // macOS refuses a longer one.
    let length = bytes.len().min(libc::c_int::MAX as usize - 1);
    // SAFETY: the call reads only `bytes`, which outlives it.
    let count = unsafe { libc::write(libc::STDOUT_FILENO, bytes.as_ptr().cast(), length) };
    usize::try_from(count).map_err(|_| io::Error::last_os_error())
}

/// Has the terminal on standard error obey the escape sequences of colour. Answers whether it does.
pub fn enable_colour() -> bool {
    true
}
