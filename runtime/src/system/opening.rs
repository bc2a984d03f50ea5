//! Makes the kind of stream that suits a path: one on a regular file, or one on a pipe or device.
//!
//! Invariant: opening changes no file. A file is made or emptied when its stream is first written
//! out.

use super::contents::{Contents, SMALL_BYTES};
use super::destination::{Destination, Device, Opened, RegularFile};
use super::os::{self, Direction, Identity, check_may_create_in, open_interruptibly};
use super::pipe::{Pipe, Source};
use super::text::Text;
use super::{Cause, Channel, Child, Files, Format, Stream};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Read,
    /// Starts with an empty text.
    Write,
    /// Starts at the end of the old text.
    Append,
}

pub fn standard_input(files: &Rc<Files>) -> Stream {
    let text = Text::from_pipe(
        Pipe::new(Source::StandardInput, files.clone()),
        Vec::new(),
        Format::UTF8,
    );
    let mut stream = Stream::new(
        "standard input (\"/dev/stdin\")".into(),
        text,
        Destination::Nowhere,
    );
    stream.is_terminal = io::stdin().is_terminal();
    stream
}

pub fn reader_from(files: &Rc<Files>, child: &Child, channel: Channel) -> Stream {
    let pipe = Pipe::new(Source::Child(child.receiver(channel)), files.clone());
    let text = Text::from_pipe(pipe, Vec::new(), Format::UTF8);
    let name = format!("from {}", child.name());
    Stream::new(name, text, Destination::Nowhere)
}

pub fn reader(files: &Rc<Files>, path: &Path, format: Format) -> Result<Stream, Cause> {
    let stream_of = |text| Stream::new(format!("{path:?}"), text, Destination::Nowhere);
    let is_regular = !os::is_device(path)?;
    if !is_regular {
        // Opening a FIFO waits for its writer.
        files.console.flush()?;
    }
    let file = files
        .console
        .wait_for(|| open_interruptibly(path, Direction::Read))?;
    if !is_regular && file.metadata().is_ok_and(|metadata| metadata.is_dir()) {
        return Err(io::Error::from(ErrorKind::IsADirectory).into());
    }

    let mut bytes = Vec::new();
    if is_regular {
        let length = file.metadata()?.len();
        if length > SMALL_BYTES {
            let identity = Identity::of_file(&file)?;
            let mut stream = stream_of(Text::of(Contents::in_file(Rc::new(file), length), format)?);
            stream.source = Some(identity);
            return Ok(stream);
        }
        // A small file is read at once, and holds no descriptor. Those in /proc only claim to be
        // small.
        bytes.reserve(length as usize + 1);
        (&file).take(SMALL_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= SMALL_BYTES {
            return Ok(stream_of(Text::of(Contents::in_memory(bytes), format)?));
        }
    }
    let is_terminal = file.is_terminal();
    let mut stream = stream_of(Text::from_pipe(
        Pipe::new(Source::File(file), files.clone()),
        bytes,
        format,
    ));
    stream.is_terminal = is_terminal;
    Ok(stream)
}

pub fn writer(files: &Files, path: &Path, appends: bool, format: Format) -> Result<Stream, Cause> {
    let name = format!("{path:?}");
    if let Some(file) = open_device(files, path)? {
        let is_terminal = file.is_terminal();
        let mut stream = Stream::new(
            name,
            Text::new(format),
            Destination::Device(Device::new(file, appends)),
        );
        stream.is_terminal = is_terminal;
        return Ok(stream);
    }

    let opened = match Opened::new(path, false) {
        Ok(opened) => Some(opened),
        Err(error) if error.kind() == ErrorKind::NotFound && names_a_file(path) => None,
        Err(error) => return Err(error.into()),
    };
    let path = std::path::absolute(path)?;
    let mut spare = None;
    if opened.is_none() {
        check_may_create_in(path.parent().unwrap_or(&path))?;
        spare = Some(File::open(os::NULL_DEVICE)?);
    }
    let text = match &opened {
        Some(opened) if appends => opened.text(format)?,
        _ => Text::new(format),
    };
    let is_untouched = opened.is_some() && !appends;
    let destination = RegularFile {
        path,
        appends,
        opened,
        spare,
        holds_text: appends,
    };
    let mut stream = Stream::new(name, text, Destination::File(destination));
    stream.is_untouched = is_untouched;
    Ok(stream)
}

fn names_a_file(path: &Path) -> bool {
    path.file_name().is_some() && !path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Opens `path` for writing if it exists and is not a regular file.
fn open_device(files: &Files, path: &Path) -> Result<Option<File>, Cause> {
    // These may lead to a regular file. Opened anew, it would be written over what the program
    // prints.
    match path.to_str() {
        Some("/dev/stdout" | "/dev/fd/1") => return Ok(Some(os::open_standard_stream(1)?)),
        Some("/dev/stderr" | "/dev/fd/2") => return Ok(Some(os::open_standard_stream(2)?)),
        _ => {}
    }
    if !os::is_device(path).unwrap_or(false) {
        return Ok(None);
    }
    // Opening a FIFO waits for its reader.
    files.console.flush()?;
    files
        .console
        .wait_for(|| open_interruptibly(path, Direction::Write))
        .map(Some)
}
