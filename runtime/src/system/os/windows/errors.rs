//! What the system's errors mean.

use std::io::{self, ErrorKind};
use windows_sys::Win32::Foundation::ERROR_TOO_MANY_OPEN_FILES;
use windows_sys::core::BOOL;

/// Turns the result of a function of Windows into an error if it is false.
pub(super) fn checked(succeeded: BOOL) -> io::Result<()> {
    if succeeded == 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}

/// A program can read the message of an exception, so the common errors have the words that they
/// have elsewhere. Those of Windows vary with its language.
pub fn describe(error: &io::Error) -> String {
    let words = match error.kind() {
        ErrorKind::NotFound => "No such file or directory",
        ErrorKind::PermissionDenied => "Permission denied",
        ErrorKind::AlreadyExists => "File exists",
        ErrorKind::IsADirectory => "Is a directory",
        ErrorKind::NotADirectory => "Not a directory",
        ErrorKind::DirectoryNotEmpty => "Directory not empty",
        ErrorKind::StorageFull => "No space left on device",
        ErrorKind::BrokenPipe => "Broken pipe",
        _ => return error.to_string(),
    };
    words.into()
}

pub fn is_lack_of_descriptors(error: &io::Error) -> bool {
    error.raw_os_error() == Some(ERROR_TOO_MANY_OPEN_FILES as i32)
}
