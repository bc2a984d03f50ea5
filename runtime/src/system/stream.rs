//! One open stream: a text, a position in it, and where its changes go.
//!
//! Reading concerns only the stream, and is done here. Changing it may concern other streams on the
//! same file, so that starts in [`Files`].
//!
//! Invariant: a stream that is not `is_waiting` can be dropped at any moment, with no effect on its
//! file.

use super::contents::{Contents, SMALL_BYTES};
use super::cursor::{Batch, Cursor};
use super::destination::Destination;
use super::os::{self, Identity};
use super::text::{PIECE_BYTES, Text};
use super::{Cause, Error, Files};
use std::fs::File;

/// Edits may always take this much before they are written out.
const EDIT_ALLOWANCE_BYTES: u64 = 16 << 20;

pub struct Stream {
    /// As a message shows it.
    name: String,
    text: Text,
    pub cursor: Cursor,
    destination: Destination,
    /// The file that a stream which only reads depends on.
    pub(super) source: Option<Identity>,
    /// Another stream has rewritten the file that this one appends to.
    is_stale: bool,
    /// It has changes, and [`Files`] has promised to write them out.
    pub(super) is_waiting: bool,
    /// It is to empty an old file, but has been given nothing to put there yet.
    pub(super) is_untouched: bool,
    /// Names its entry among the failures that [`Files`] has yet to report.
    pub(super) failure: Option<u64>,
    pub is_terminal: bool,
}

impl Stream {
    pub(super) fn new(name: String, text: Text, destination: Destination) -> Self {
        let only_reads = matches!(destination, Destination::Nowhere);
        Self {
            name,
            text,
            cursor: if only_reads {
                Cursor::default()
            } else {
                Cursor::at_end()
            },
            destination,
            source: None,
            is_stale: false,
            is_waiting: false,
            is_untouched: false,
            failure: None,
            is_terminal: false,
        }
    }

    /// About how much memory it holds. A descriptor is scarce, so it counts as a buffer does.
    pub fn weight(&self) -> usize {
        let only_reads = matches!(self.destination, Destination::Nowhere);
        let memory = self.text.contents.memory.len();
        let is_all_in_memory = only_reads && memory > 0;
        size_of::<Self>()
            + if is_all_in_memory {
                2 * memory
            } else {
                SMALL_BYTES as usize
            }
    }

    pub fn has_next(&mut self) -> Result<bool, Error> {
        self.reading(|cursor, text| cursor.has_next(text))
    }

    pub fn next_line(&mut self, most_bytes: usize) -> Result<Option<String>, Error> {
        self.reading(|cursor, text| cursor.next_line(text, most_bytes))
    }

    pub fn take(&mut self, count: u64, most_bytes: usize) -> Result<String, Error> {
        self.reading(|cursor, text| cursor.take(text, count, most_bytes))
    }

    /// The text after its first `start` characters. The position stays.
    pub fn text_from(&mut self, start: u64, most_bytes: usize) -> Result<String, Error> {
        self.reading(|_, text| text.slice(start, u64::MAX, most_bytes))
    }

    /// A few lines after the first `start` characters. The position stays.
    pub fn lines_from(&mut self, start: u64, most_bytes: usize) -> Result<Batch, Error> {
        self.reading(|_, text| Batch::read(text, start, most_bytes))
    }

    pub fn size(&mut self) -> Result<u64, Error> {
        self.reading(|_, text| text.size())
    }

    pub fn position(&mut self) -> Result<u64, Error> {
        self.reading(|cursor, text| cursor.position(text))
    }

    pub fn seek(&mut self, position: u64) -> Result<(), Error> {
        self.reading(|cursor, text| cursor.seek(text, position))
    }

    fn reading<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor, &mut Text) -> Result<T, Cause>,
    ) -> Result<T, Error> {
        let outcome = self
            .refresh()
            .and_then(|()| read(&mut self.cursor, &mut self.text));
        outcome.map_err(|cause| Error::new(format!("read {}", self.name), cause))
    }

    pub(super) fn write_error(&self, cause: Cause) -> Error {
        Error::new(format!("write {}", self.name), cause)
    }

    fn refresh(&mut self) -> Result<(), Cause> {
        if self.is_stale
            && let Destination::File(destination) = &self.destination
            && let Some(opened) = &destination.opened
        {
            self.text = opened.text(self.text.format())?;
        }
        self.is_stale = false;
        Ok(())
    }

    /// Writes if that is just a matter of adding to the buffer. Answers whether it was.
    #[inline]
    pub fn write_at_hand(&mut self, written: &str) -> bool {
        let is_appending = self.is_waiting && !self.is_untouched && self.cursor.is_at_end();
        is_appending && self.has_room_for(written.len()) && self.text.append(written).is_ok()
    }

    /// Whether this much more may be held back.
    #[inline]
    pub(super) fn has_room_for(&self, byte_count: usize) -> bool {
        let end = self.text.contents.end() + byte_count as u64;
        let fits = match &self.destination {
            Destination::Device(device) => end - device.sent_bytes <= device.buffer_bytes,
            _ => end - self.text.contents.stored() <= SMALL_BYTES,
        };
        // Writing edits out may move the whole file. Letting them grow with it keeps the total cost
        // linear.
        let edit_bytes = self.text.edit_count() as u64 * PIECE_BYTES;
        fits && edit_bytes <= EDIT_ALLOWANCE_BYTES.max(end / 4)
    }

    pub(super) fn write(&mut self, written: &str) -> Result<(), Cause> {
        self.refresh()?;
        if let Destination::Device(device) = &self.destination
            && !self.cursor.is_at_end()
            && self.cursor.position(&mut self.text)? < device.sent_characters
        {
            return Err(Cause::Impossible(
                "it is a pipe or a device, and that part has been sent already",
            ));
        }
        self.is_untouched = false;
        self.cursor.write(&mut self.text, written)
    }

    pub(super) fn clear(&mut self) {
        match &mut self.destination {
            Destination::Nowhere => {}
            Destination::File(destination) => destination.holds_text = false,
            Destination::Device(device) => {
                device.sent_bytes = 0;
                device.sent_characters = 0;
            }
        }
        self.text = Text::new(self.text.format());
        self.cursor = Cursor::at_end();
        self.is_stale = false;
        self.is_untouched = false;
    }

    pub(super) fn write_out(&mut self, files: &Files) -> Result<(), Cause> {
        self.is_untouched = false;
        self.cursor.drop_window();
        match &mut self.destination {
            Destination::Nowhere => Ok(()),
            Destination::File(destination) => destination.write_out(&mut self.text, files),
            Destination::Device(device) => device.write_out(&mut self.text, &files.console),
        }
    }

    /// Gives up its descriptor and its memory, and with them anything that has not been written
    /// out.
    pub(super) fn close(&mut self) {
        let name = std::mem::take(&mut self.name);
        *self = Self::new(name, Text::new(self.text.format()), Destination::Nowhere);
    }

    /// The regular file that it reads or writes.
    pub(super) fn identity(&self) -> Option<Identity> {
        match &self.destination {
            Destination::File(destination) => {
                destination.opened.as_ref().map(|opened| opened.identity)
            }
            _ => self.source,
        }
    }

    pub(super) fn appends(&self) -> bool {
        matches!(&self.destination, Destination::File(destination) if destination.appends)
    }

    pub(super) fn writes_device(&self) -> bool {
        matches!(self.destination, Destination::Device(_))
    }

    /// Whether its file holds something other than its text, even if it has no changes of its own.
    pub(super) fn is_displaced(&self) -> bool {
        matches!(&self.destination, Destination::File(file) if file.opened.is_some() && !file.holds_text)
    }

    /// Another stream is about to rewrite the file. One that appends follows the file, and any
    /// other keeps the text that it has. `copies` are those that have been made of the file for
    /// this purpose.
    pub(super) fn prepare_for_rewriting(
        &mut self,
        copies: &mut Vec<Contents>,
    ) -> Result<(), Cause> {
        match &mut self.destination {
            Destination::File(destination) if !destination.holds_text => {}
            Destination::File(destination) if destination.appends => {
                self.is_stale = true;
                self.cursor = Cursor::at_end();
            }
            Destination::File(destination) => {
                self.text.contents.make_private(copies)?;
                destination.holds_text = false;
            }
            _ => {
                self.text.contents.make_private(copies)?;
                self.source = None;
            }
        }
        Ok(())
    }

    /// If the file has been removed or replaced, the next change opens its path again, rather than
    /// going where nobody can see.
    pub(super) fn notice_removal(&mut self) {
        let own = self.identity();
        let Destination::File(destination) = &mut self.destination else {
            return;
        };
        if Identity::of_path(&destination.path).is_ok_and(|found| Some(found) == own) {
            return;
        }
        destination.opened = None;
        destination.spare = File::open(os::NULL_DEVICE).ok();
        destination.holds_text = destination.appends;
        if destination.appends {
            self.text = Text::new(self.text.format());
            self.cursor = Cursor::at_end();
        }
    }
}
