//! Input that comes only once, and may have to be waited for: standard input, a FIFO, a device or
//! the output of a child.
//!
//! Invariant: before the program waits, whoever it waits for can see all that it has written.

use super::child::Receiver;
use super::{Cause, Files, os};
use std::fs::File;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

const RECEIVED_BYTES: usize = 64 << 10;
/// A stream on a path can seek back and be read whole. This is as long as the longest string.
const HISTORY_BYTES: u64 = 1 << 29;

pub enum Source {
    StandardInput,
    File(File),
    Child(Receiver),
    Ended,
}

pub struct Pipe {
    source: Source,
    files: Rc<Files>,
    buffer: Vec<u8>,
}

impl Pipe {
    pub fn new(source: Source, files: Rc<Files>) -> Self {
        Self {
            source,
            files,
            buffer: Vec::new(),
        }
    }

    /// How much of what the program has passed it may still ask for.
    pub fn history_bytes(&self) -> u64 {
        if matches!(self.source, Source::StandardInput | Source::Child(_)) {
            0
        } else {
            HISTORY_BYTES
        }
    }

    /// Adds to `bytes` whatever has arrived, after waiting for something. Answers whether anything
    /// did.
    pub fn receive(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Cause> {
        let is_ready = match &self.source {
            Source::StandardInput => os::has_standard_input(),
            Source::File(file) => os::has_input(file),
            Source::Child(receiver) => return receiver.receive(&self.files, bytes),
            Source::Ended => return Ok(false),
        };
        self.files.console.flush()?;
        if !is_ready {
            self.files.settle();
        }
        self.buffer.resize(RECEIVED_BYTES, 0);
        let count = self.files.console.wait_for(|| match &mut self.source {
            Source::StandardInput if self.files.shares_input.get() => {
                read_one_line(&mut self.buffer)
            }
            Source::StandardInput => io::stdin().read(&mut self.buffer),
            Source::File(file) => os::read_device(file, &mut self.buffer),
            Source::Child(_) | Source::Ended => Ok(0),
        })?;
        bytes.extend_from_slice(&self.buffer[..count]);
        // Standard input may be a terminal, which can go on after Ctrl-D.
        if count == 0 && matches!(self.source, Source::File(_)) {
            self.source = Source::Ended;
        }
        Ok(count > 0)
    }
}

/// Leaves the later lines in the buffer that the whole process shares.
fn read_one_line(buffer: &mut [u8]) -> io::Result<usize> {
    let mut input = io::stdin().lock();
    let available = input.fill_buf()?;
    let line_length =
        memchr::memchr(b'\n', available).map_or(available.len(), |newline| newline + 1);
    let count = line_length.min(buffer.len());
    buffer[..count].copy_from_slice(&available[..count]);
    input.consume(count);
    Ok(count)
}
