//! Why an operation failed, and how that is put into words.
//!
//! The lower layers know only the [`Cause`]. The layer that knows the file's name makes it an
//! [`Error`].

use super::os;
use std::{fmt, io};

#[derive(Debug)]
pub enum Cause {
    System(io::Error),
    /// The bytes at the start of what is left to read are no character.
    Undecodable {
        line: u64,
        byte: u8,
        encoding: &'static str,
    },
    Unencodable {
        character: char,
        encoding: &'static str,
    },
    /// The request makes no sense for this stream, for the reason given.
    Impossible(&'static str),
    /// The answer would not fit in memory.
    TooLong,
    /// The user interrupted a wait. Nothing has been lost.
    Interrupted,
    /// The program's standard output can no longer be written.
    OutputClosed,
}

#[derive(Debug)]
pub struct Error {
    /// Completes "cannot ...", as `read "notes.txt"` does.
    attempt: String,
    pub cause: Cause,
}

impl Error {
    pub fn new(attempt: impl Into<String>, cause: impl Into<Cause>) -> Self {
        Self {
            attempt: attempt.into(),
            cause: cause.into(),
        }
    }

    /// Whether closing some other file might help.
    pub fn is_lack_of_descriptors(&self) -> bool {
        matches!(&self.cause, Cause::System(error) if os::is_lack_of_descriptors(error))
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::System(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot {}: {}", self.attempt, self.cause)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System(error) => {
                let reason = os::describe(error);
                f.write_str(reason.split(" (os error").next().unwrap_or_default())
            }
            Self::Undecodable {
                line,
                byte,
                encoding,
            } => write!(
                f,
                "line {line} is not valid {encoding}, at the byte 0x{byte:02X}; convert the text to UTF-8, \
                 or name its encoding, as in io.open(path, \"r\") encoding \"windows-1252\", \
                 or use io.openBytes"
            ),
            Self::Unencodable {
                character,
                encoding,
            } => write!(
                f,
                "{encoding} has no character {character:?} (U+{:04X}); use another encoding, such as UTF-8",
                u32::from(*character)
            ),
            Self::Impossible(reason) => f.write_str(reason),
            Self::TooLong => f.write_str("the input is too long to hold in a string"),
            Self::Interrupted => f.write_str("interrupted"),
            Self::OutputClosed => f.write_str("standard output is closed"),
        }
    }
}
