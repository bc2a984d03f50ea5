//! What the runtime needs of the operating system: memory, files, pipes, processes, clocks and
//! encodings.
//!
//! A stream is built in layers, each of which uses only those below it:
//!
//! | file | job |
//! |---|---|
//! | `files` | all the streams of one machine, and when each is written out |
//! | `opening` | makes the right kind of stream for a path |
//! | `stream` | one open stream |
//! | `cursor`, `destination` | its position; the file or device that its changes go to |
//! | `text` | characters by number, and the changes to them |
//! | `contents`, `splice`, `encoding` | bytes by offset; replacing some within a file; what they mean |
//!
//! A text's bytes may also come from a `pipe`, and those from a running `child`.
//!
//! Whatever differs between operating systems is in [`os`], and between processors in
//! [`processor`].
//!
//! Invariant: nothing here knows of Grace values or of the machine, or imports from the rest of the
//! crate.

mod child;
pub mod clock;
mod console;
mod contents;
mod cursor;
mod destination;
mod encoding;
mod error;
mod files;
mod opening;
pub mod os;
pub mod pages;
pub mod paths;
mod pipe;
pub mod prefault;
pub mod process;
pub mod processor;
mod splice;
mod stopwatch;
mod stream;
mod text;

pub use child::{Channel, Child};
pub use console::{Console, is_terminal};
pub use encoding::Format;
pub use error::{Cause, Error};
pub use files::{Files, Handle};
pub use opening::Mode;
pub use os::raise_descriptor_limit;
pub use stopwatch::Stopwatch;
pub use stream::Stream;

/// Whether a second thread can run without taking time from the program's.
pub fn has_spare_core() -> bool {
    std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1)
}
