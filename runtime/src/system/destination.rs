//! Where a stream's changes go: to a regular file, or to a pipe or device.
//!
//! Invariant: a file is always open for appending, so the system puts new bytes after whatever
//! anyone else has added. Old bytes change only if the program overwrote or cleared them.

use super::contents::{Contents, SMALL_BYTES};
use super::os::{self, Identity};
use super::text::Text;
use super::{Cause, Console, Files, Format};
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How much of what a device has been sent can still be read back.
const DEVICE_HISTORY_BYTES: u64 = 1 << 20;

pub enum Destination {
    /// The stream only reads.
    Nowhere,
    File(RegularFile),
    Device(Device),
}

pub struct RegularFile {
    /// Absolute, since the program may change directory before the file is made.
    pub path: PathBuf,
    pub appends: bool,
    /// None until the file exists.
    pub opened: Option<Opened>,
    /// A descriptor that is given up to make the file, which may be when no other can be had.
    pub spare: Option<File>,
    /// The file is the first part of the stream's text. If not, the text has yet to replace it.
    pub holds_text: bool,
}

#[derive(Clone)]
pub struct Opened {
    pub file: Rc<File>,
    pub identity: Identity,
    is_readable: bool,
}

pub struct Device {
    file: File,
    /// How much may gather before it is sent.
    pub buffer_bytes: u64,
    pub sent_bytes: u64,
    pub sent_characters: u64,
}

impl Opened {
    /// Opens for reading too, where that is allowed, so that the stream can read back.
    pub fn new(path: &Path, may_create: bool) -> io::Result<Self> {
        let open = |reads| os::open_for_appending(path, reads, may_create);
        let attempt = open(true);
        let is_readable = !attempt
            .as_ref()
            .is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
        let file = if is_readable { attempt? } else { open(false)? };
        Ok(Self {
            identity: Identity::of_file(&file)?,
            file: Rc::new(file),
            is_readable,
        })
    }

    /// The text that the file has now. Only its mark is read.
    pub fn text(&self, format: Format) -> Result<Text, Cause> {
        let length = self.file.metadata()?.len();
        if length == 0 {
            return Ok(Text::new(format));
        }
        let contents = Contents::in_file(self.file.clone(), length);
        if self.is_readable {
            return Text::of(contents, format);
        }
        // Its mark cannot be seen, so the program's word has to do.
        let mut text = Text::new(format);
        text.contents = contents;
        Ok(text)
    }
}

impl RegularFile {
    pub fn write_out(&mut self, text: &mut Text, files: &Files) -> Result<(), Cause> {
        let Opened { file, identity, .. } = self.open()?;
        if !self.holds_text || text.edit_count() > 0 {
            files.warn_of_rewriting(identity)?;
        }
        if !self.holds_text {
            if file.metadata()?.len() > 0 {
                file.set_len(0)?;
            }
            text.contents.move_to(&file)?;
            self.holds_text = true;
        }
        text.apply_edits()?;
        text.append_to(&file)
    }

    fn open(&mut self) -> io::Result<Opened> {
        if let Some(opened) = &self.opened {
            return Ok(opened.clone());
        }
        self.spare = None;
        Ok(self.opened.insert(Opened::new(&self.path, true)?).clone())
    }
}

impl Device {
    /// `is_shared` says that other processes may be writing too.
    pub fn new(file: File, is_shared: bool) -> Self {
        let buffer_bytes = if is_shared {
            os::ATOMIC_PIPE_BYTES
        } else {
            SMALL_BYTES
        };
        Self {
            file,
            buffer_bytes,
            sent_bytes: 0,
            sent_characters: 0,
        }
    }

    pub fn write_out(&mut self, text: &mut Text, console: &Console) -> Result<(), Cause> {
        // The device may be where standard output goes.
        console.flush_in_passing()?;
        text.apply_edits()?;
        self.sent_characters = text.size()?;

        let bytes = text.contents.read(self.sent_bytes..text.contents.end())?;
        let mut unsent = &bytes[..];
        let outcome = console.send(self, &mut unsent);
        self.sent_bytes += (bytes.len() - unsent.len()) as u64;
        outcome?;
        text.forget_before(self.sent_characters, DEVICE_HISTORY_BYTES)
    }
}

impl Write for Device {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        os::write_device(&self.file, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
