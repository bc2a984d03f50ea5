//! What the system's errors mean.

use std::io;

/// Turns the result of a C function into an error if it is negative.
pub(super) fn checked(result: libc::c_int) -> io::Result<libc::c_int> {
    if result < 0 {
        Err(io::Error::last_os_error())
    } else {
        Ok(result)
    }
}

/// The words of an error, perhaps followed by its number.
pub fn describe(error: &io::Error) -> String {
    match error.kind() {
        // The runtime finds this one itself, and Rust's words for it are not the system's.
        io::ErrorKind::IsADirectory => io::Error::from_raw_os_error(libc::EISDIR).to_string(),
        _ => error.to_string(),
    }
}

pub fn is_lack_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}
