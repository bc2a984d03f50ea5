//! Consoles, pipes and other devices. The paths `/dev/null` and `/dev/stdin` mean what they do on
//! Unix, so that a program need not know where it runs.

use super::console::Console;
use crate::system::os::Direction;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::mem::ManuallyDrop;
use std::os::windows::io::{AsHandle, AsRawHandle, BorrowedHandle, FromRawHandle};
use std::path::{Component, Path, Prefix};
use std::ptr::null_mut;
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, GetFileType};
use windows_sys::Win32::System::Pipes::PeekNamedPipe;

pub const NULL_DEVICE: &str = r"\\.\NUL";
/// Windows promises nothing. This is the usual size of a pipe's buffer.
pub const ATOMIC_PIPE_BYTES: u64 = 4096;

/// A device has no metadata, and to ask for that of a named pipe would use up a connection.
pub fn is_device(path: &Path) -> io::Result<bool> {
    Ok(names_a_device(path) || !path.metadata()?.is_file())
}

pub(super) fn names_a_device(path: &Path) -> bool {
    if matches!(path.to_str(), Some("/dev/null" | "/dev/stdin")) {
        return true;
    }
    // This turns a reserved name, such as `CON`, into a path in the namespace of devices.
    let Ok(path) = std::path::absolute(path) else {
        return false;
    };
    let Some(Component::Prefix(prefix)) = path.components().next() else {
        return false;
    };
    // A drive is in that namespace too, and holds regular files.
    let is_drive = prefix.as_os_str().as_encoded_bytes().ends_with(b":");
    matches!(prefix.kind(), Prefix::DeviceNS(_)) && !is_drive
}

/// Opening never waits here.
pub fn open_interruptibly(path: &Path, direction: Direction) -> io::Result<File> {
    let path = match path.to_str() {
        Some("/dev/stdin") => return Ok(io::stdin().as_handle().try_clone_to_owned()?.into()),
        Some("/dev/null") => Path::new(NULL_DEVICE),
        _ => path,
    };
    let opened = match direction {
        Direction::Read => File::open(path),
        Direction::Write => OpenOptions::new().write(true).open(path),
    };
    opened.map_err(|error| match error.kind() {
        ErrorKind::PermissionDenied if path.is_dir() => ErrorKind::IsADirectory.into(),
        _ => error,
    })
}

pub fn open_standard_stream(number: i32) -> io::Result<File> {
    let copy = match number {
        1 => io::stdout().as_handle().try_clone_to_owned(),
        _ => io::stderr().as_handle().try_clone_to_owned(),
    };
    Ok(copy?.into())
}

pub fn has_input(file: &File) -> bool {
    is_ready(file.as_handle())
}

pub fn has_standard_input() -> bool {
    is_ready(io::stdin().as_handle())
}

fn is_ready(handle: BorrowedHandle<'_>) -> bool {
    let handle = handle.as_raw_handle();
    let mut waiting = 0;
    // SAFETY: they only write to `waiting`, which stays 0 for anything but a pipe.
    unsafe {
        if GetFileType(handle) == FILE_TYPE_DISK {
            return true;
        }
        PeekNamedPipe(handle, null_mut(), 0, null_mut(), &mut waiting, null_mut());
    }
    waiting > 0
}

pub fn read_device(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    match Console::of(file.as_handle()) {
        Some(console) => console.read(buffer),
        None => file.read(buffer),
    }
}

pub fn write_device(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    match Console::of(file.as_handle()) {
        Some(console) => console.write(bytes),
        None => file.write(bytes),
    }
}

pub fn write_standard_output(bytes: &[u8]) -> io::Result<usize> {
    let handle = io::stdout().as_raw_handle();
    // A process that was started without a console may have no output, which is no fault.
    if handle.is_null() {
        return Ok(bytes.len());
    }
    // SAFETY: the handle stays open for the life of the process, and this file never closes it.
    let file = ManuallyDrop::new(unsafe { File::from_raw_handle(handle) });
    write_device(&file, bytes)
}

/// A terminal that is no console, such as that of Git Bash, needs no telling.
pub fn enable_colour() -> bool {
    Console::of(io::stderr().as_handle())
        .is_none_or(|console| console.enable_escape_sequences().is_ok())
}
