//! The program's link to its user: standard output, which is buffered, standard error, and
//! interrupts.
//!
//! Invariant: every call that may wait for another process gives up when the user interrupts.

use super::{Cause, os};
use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::Duration;

const BUFFER_BYTES: usize = 32 << 10;
/// A signal does not cut short a sleep, or a wait for a thread. So these look for an interrupt at
/// least this often.
pub(super) const LONGEST_PAUSE: Duration = Duration::from_millis(20);

pub struct Console {
    sink: RefCell<Box<dyn Write>>,
    buffer: RefCell<Vec<u8>>,
    /// Writing has failed, and the next flush is to say so.
    has_failed: Cell<bool>,
    /// Someone is watching, so each write shows at once.
    is_interactive: bool,
    is_interrupted: Box<dyn Fn() -> bool>,
}

/// Whether standard input (0), output (1) or error (2) is a terminal.
pub fn is_terminal(descriptor: i32) -> bool {
    match descriptor {
        0 => io::stdin().is_terminal(),
        1 => io::stdout().is_terminal(),
        _ => io::stderr().is_terminal(),
    }
}

impl Console {
    pub fn new(sink: Box<dyn Write>, is_interrupted: Box<dyn Fn() -> bool>) -> Self {
        let is_interactive = io::stdout().is_terminal();
        Self {
            sink: RefCell::new(sink),
            buffer: RefCell::default(),
            has_failed: Cell::new(false),
            is_interactive,
            is_interrupted,
        }
    }

    #[inline]
    pub fn write(&self, text: &str, ending: &str) -> Result<(), Cause> {
        let mut buffer = self.buffer.borrow_mut();
        buffer.extend_from_slice(text.as_bytes());
        buffer.extend_from_slice(ending.as_bytes());
        let is_full = buffer.len() >= BUFFER_BYTES;
        drop(buffer);
        if is_full || self.is_interactive {
            self.flush()
        } else {
            Ok(())
        }
    }

    /// Writes out what the program has printed.
    pub fn flush(&self) -> Result<(), Cause> {
        self.flush_in_passing()?;
        if self.has_failed.take() {
            Err(Cause::OutputClosed)
        } else {
            Ok(())
        }
    }

    /// For a caller that has something of its own to write, whatever becomes of standard output.
    pub(super) fn flush_in_passing(&self) -> Result<(), Cause> {
        let mut buffer = self.buffer.borrow_mut();
        if buffer.is_empty() {
            return Ok(());
        }
        let mut sink = self.sink.borrow_mut();
        let mut unsent = &buffer[..];
        let outcome = self
            .send(&mut *sink, &mut unsent)
            .and_then(|()| Ok(sink.flush()?));
        if let Err(Cause::Interrupted) = outcome {
            *buffer = unsent.to_vec();
            return outcome;
        }
        buffer.clear();
        if outcome.is_err() {
            self.has_failed.set(true);
        }
        Ok(())
    }

    /// The two streams often go to one place, so standard output is written first.
    pub fn write_error(&self, text: &str) -> Result<(), Cause> {
        self.flush()?;
        self.send(&mut io::stderr(), &mut text.as_bytes())
    }

    /// Writes all of `unsent`. After a failure, that is left as the part which was not written.
    pub(super) fn send(&self, sink: &mut dyn Write, unsent: &mut &[u8]) -> Result<(), Cause> {
        while !unsent.is_empty() {
            match sink.write(unsent) {
                Ok(0) => return Err(Cause::System(ErrorKind::WriteZero.into())),
                Ok(count) => *unsent = &unsent[count..],
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
            // A signal that arrives part of the way through a write just cuts it short.
            if !unsent.is_empty() && (self.is_interrupted)() {
                return Err(Cause::Interrupted);
            }
        }
        Ok(())
    }

    pub(super) fn check_interrupt(&self) -> Result<(), Cause> {
        if (self.is_interrupted)() {
            return Err(Cause::Interrupted);
        }
        Ok(())
    }

    /// Makes a call that may wait, and makes it again after any signal that is not an interrupt.
    pub(super) fn wait_for<T>(&self, mut call: impl FnMut() -> io::Result<T>) -> Result<T, Cause> {
        while !(self.is_interrupted)() {
            match os::interruptibly(&mut call) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return Ok(outcome?),
            }
        }
        Err(Cause::Interrupted)
    }
}
