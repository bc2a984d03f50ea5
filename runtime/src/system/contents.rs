//! The bytes of a stream: a first part that lies in a file, and the rest in memory.
//!
//! ```text
//! 0                    stored              end
//! │ in `file` ...      │ in `memory` ...   │
//! ```
//!
//! For a writer, `memory` is what has not been written out. For a reader of a small file it is
//! everything.
//!
//! Invariant: bytes that someone else adds to the file after `stored` are not seen.

use super::splice::{Replacement, splice};
use super::{Cause, os};
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Seek, Write};
use std::ops::Range;
use std::rc::Rc;

/// Contents of this size are simply held in memory.
pub const SMALL_BYTES: u64 = 64 << 10;
const COPY_BYTES: u64 = 256 << 10;
pub const CHANGED: Cause = Cause::Impossible("another program changed the file while it was open");

#[derive(Default)]
pub struct Contents {
    /// Without one, the bytes before `stored` have been forgotten.
    file: Option<Rc<File>>,
    stored: u64,
    pub memory: Vec<u8>,
}

impl Contents {
    pub fn in_file(file: Rc<File>, length: u64) -> Self {
        Self {
            file: Some(file),
            stored: length,
            memory: Vec::new(),
        }
    }

    pub fn in_memory(memory: Vec<u8>) -> Self {
        Self {
            file: None,
            stored: 0,
            memory,
        }
    }

    pub fn stored(&self) -> u64 {
        self.stored
    }

    pub fn end(&self) -> u64 {
        self.stored + self.memory.len() as u64
    }

    /// The bytes of `range`, or of as much of it as lies before the end.
    pub fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Cause> {
        let end = range.end.min(self.end());
        let start = range.start.min(end);
        let mut bytes = Vec::new();
        bytes
            .try_reserve_exact((end - start) as usize)
            .map_err(|_| io::Error::from(ErrorKind::OutOfMemory))?;
        if start < self.stored {
            bytes.resize((end.min(self.stored) - start) as usize, 0);
            let file = self.file.as_ref().ok_or(CHANGED)?;
            match os::read_exact_at(file, &mut bytes, start) {
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Err(CHANGED),
                outcome => outcome?,
            }
        }
        bytes.extend_from_slice(&self.memory[self.in_memory_at(start)..self.in_memory_at(end)]);
        Ok(bytes)
    }

    /// Where `offset` is in `memory`, or 0 if it is before that.
    fn in_memory_at(&self, offset: u64) -> usize {
        offset.saturating_sub(self.stored) as usize
    }

    /// Adds `memory` to the end of `file`, which holds the first part and is open for appending.
    ///
    /// The system takes it all in one call unless it fails, so no other writer can come in between.
    /// Whatever others added before it becomes part of these contents.
    pub fn append_to(&mut self, file: &Rc<File>) -> io::Result<()> {
        self.file = Some(file.clone());
        let mut file: &File = file;
        while !self.memory.is_empty() {
            match os::append(file, &self.memory) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => {
                    self.memory.drain(..count);
                    self.stored = file.stream_position()?;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        // One huge write should not keep its memory for good.
        self.memory.shrink_to(2 * SMALL_BYTES as usize);
        Ok(())
    }

    /// Copies the first part to the empty `file`, and uses that from now on.
    pub fn move_to(&mut self, file: &Rc<File>) -> Result<(), Cause> {
        for start in (0..self.stored).step_by(COPY_BYTES as usize) {
            let bytes = self.read(start..self.stored.min(start + COPY_BYTES))?;
            Appender(file).write_all(&bytes)?;
        }
        self.file = Some(file.clone());
        Ok(())
    }

    /// Stops depending on the file, which is about to change. `copies` are those already made of
    /// it.
    pub fn make_private(&mut self, copies: &mut Vec<Contents>) -> Result<(), Cause> {
        if let Some(copy) = copies.iter().find(|copy| copy.stored >= self.stored) {
            self.file = copy.file.clone();
            return Ok(());
        }
        if self.stored > SMALL_BYTES
            && let Ok(scratch) = scratch_file().map(Rc::new)
            && self.move_to(&scratch).is_ok()
        {
            copies.push(Self::in_file(scratch, self.stored));
            return Ok(());
        }
        match self.read(0..self.end()) {
            Ok(bytes) => *self = Self::in_memory(bytes),
            // What is lost already is reported if the stream ever asks for it.
            Err(Cause::Impossible(_)) => self.file = None,
            Err(cause) => return Err(cause),
        }
        Ok(())
    }

    /// Moves `memory` to a scratch file. If there is no room for one, the bytes just stay where
    /// they are.
    pub fn spill(&mut self) {
        if self.file.is_none() {
            self.file = scratch_file().ok().map(Rc::new);
        }
        if self
            .file
            .as_ref()
            .is_some_and(|file| os::write_all_at(file, &self.memory, self.stored).is_ok())
        {
            self.stored = self.end();
            self.memory.clear();
        }
    }

    pub fn forget_before(&mut self, offset: u64) -> Result<(), Cause> {
        *self = Self {
            file: None,
            stored: offset,
            memory: self.read(offset..self.end())?,
        };
        Ok(())
    }

    /// Makes the replacements, which are in order, in the file and in memory.
    pub fn replace(&mut self, mut replacements: Vec<Replacement>) -> Result<(), Cause> {
        let later = replacements
            .split_off(replacements.partition_point(|each| each.old.start < self.stored));

        // A replacement that starts in the file may end in memory. All that it brings goes to the
        // file.
        let mut kept_from = replacements
            .last()
            .map_or(0, |last| self.in_memory_at(last.old.end));
        let mut memory = Vec::new();
        for replacement in &later {
            memory.extend_from_slice(
                &self.memory[kept_from..self.in_memory_at(replacement.old.start)],
            );
            memory.extend_from_slice(&replacement.new);
            kept_from = self.in_memory_at(replacement.old.end);
        }
        memory.extend_from_slice(&self.memory[kept_from..]);

        if let Some(last) = replacements.last_mut() {
            last.old.end = last.old.end.min(self.stored);
            let file = self.file.as_ref().ok_or(CHANGED)?;
            let length = file.metadata()?.len();
            if length < self.stored {
                return Err(CHANGED);
            }
            splice(file, length, &replacements)?;
            self.stored = self
                .stored
                .saturating_add_signed(replacements.iter().map(Replacement::growth).sum());
        }
        self.memory = memory;
        Ok(())
    }
}

/// An empty file that vanishes when it is closed.
fn scratch_file() -> io::Result<File> {
    let name = format!("gracejit-{:x}", RandomState::new().hash_one(()));
    os::scratch_file(&std::env::temp_dir().join(name))
}

struct Appender<'a>(&'a File);

impl Write for Appender<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        os::append(self.0, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
