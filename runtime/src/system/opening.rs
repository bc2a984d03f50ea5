//! Makes the kind of stream that suits a path: one on a regular file, or one on a pipe or device.
//!
//! Invariant: opening changes no file. A file is made or emptied when its stream is first written
//! out.

use super::contents::{Contents, SMALL_BYTES};
use super::descriptors::{Direction, Identity, check_may_create_in, open_interruptibly};
use super::destination::{Destination, Device, Opened, RegularFile};
use super::pipe::{Pipe, Source};
use super::text::Text;
use super::{Cause, Channel, Child, Files, Format, Stream};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::os::fd::AsFd;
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
    let is_regular = path.metadata()?.is_file();
    if !is_regular {
        // Opening a FIFO waits for its writer.
        files.console.flush()?;
    }
    let file = files
        .console
        .wait_for(|| open_interruptibly(path, Direction::Read))?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR).into());
    }
    if is_regular && metadata.len() > SMALL_BYTES {
        let mut stream = stream_of(Text::of(
            Contents::in_file(Rc::new(file), metadata.len()),
            format,
        )?);
        stream.source = Some(Identity::of(&metadata));
        return Ok(stream);
    }

    let mut bytes = Vec::new();
    if is_regular {
        // A small file is read at once, and holds no descriptor. Those in /proc only claim to be
        // small.
        bytes.reserve(metadata.len() as usize + 1);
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
        spare = Some(File::open("/dev/null")?);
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
    path.file_name().is_some() && !path.as_os_str().as_encoded_bytes().ends_with(b"/")
}

/// Opens `path` for writing if it exists and is not a regular file.
fn open_device(files: &Files, path: &Path) -> Result<Option<File>, Cause> {
    // These may lead to a regular file. Opened anew, it would be written over what the program
    // prints.
    match path.to_str() {
        Some("/dev/stdout" | "/dev/fd/1") => {
            return Ok(Some(io::stdout().as_fd().try_clone_to_owned()?.into()));
        }
        Some("/dev/stderr" | "/dev/fd/2") => {
            return Ok(Some(io::stderr().as_fd().try_clone_to_owned()?.into()));
        }
        _ => {}
    }
    if path.is_file() || !path.exists() {
        return Ok(None);
    }
    // Opening a FIFO waits for its reader.
    files.console.flush()?;
    files
        .console
        .wait_for(|| open_interruptibly(path, Direction::Write))
        .map(Some)
}
