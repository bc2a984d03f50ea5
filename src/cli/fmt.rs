//! `gracejit fmt`: lays out Grace files in the one style.
//!
//! Invariant: whenever the process ends, a file has all its old contents or all its new ones.

use super::{Outcome, Status, folders, terminal};
use crate::loader;
use gracejit_frontend::Rejection;
use gracejit_frontend::decode::{MAX_SOURCE_SIZE, decode};
use gracejit_frontend::grace::format::format;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// Lay out Grace files in the one standard style
#[derive(clap::Args)]
#[command(
    after_help = "It changes only white space, and keeps your line breaks. It mends tabs and uneven indentation where
the meaning is plain. A file that it cannot parse is left as it is, and the exit status is then 3.

Examples:
  gracejit fmt shapes.grace tests/
  gracejit fmt --check .
  gracejit fmt - < shapes.grace"
)]
pub struct Arguments {
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Modules, folders to search for them, or - to copy standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
}

pub fn main(arguments: Arguments) -> Outcome {
    let files = folders::expand(&arguments.files, &[".grace"])?;
    let outcomes = files.iter().map(|path| format_file(path, arguments.check));
    let failures: Vec<Status> = outcomes.filter_map(Result::err).collect();
    let gravest_first = [Status::USAGE, Status::REJECTED, Status::FAILED];
    let mut statuses = gravest_first.into_iter();
    statuses
        .find(|status| failures.contains(status))
        .map_or(Ok(()), Err)
}

fn format_file(path: &Path, only_check: bool) -> Outcome {
    let is_standard_input = path == Path::new("-");
    let name = match is_standard_input {
        true => "<stdin>".into(),
        false => path.to_string_lossy(),
    };
    if loader::is_libretto(&name) {
        let message = format!("{name} is a Libretto file, and `fmt` formats only Grace");
        return Err(terminal::fail(Status::USAGE, message));
    }
    let old = match is_standard_input {
        true => read(io::stdin()),
        false => File::open(path).and_then(read),
    };
    let old = old.map_err(|error| terminal::unreadable(path, &error))?;
    let source = decode(&name, &old).map_err(terminal::reject)?;
    let text =
        format(&source).map_err(|faults| terminal::reject(Rejection::new(&source, faults)))?;
    let new = Form::of(&old).encode(&text);

    if is_standard_input && !only_check {
        let mut output = io::stdout().lock();
        let written = output.write_all(&new).and_then(|()| output.flush());
        written.map_err(|error| terminal::output_failed(&error))
    } else if new == old {
        Ok(())
    } else if only_check {
        // The status is the same whether or not anyone still reads the list.
        _ = terminal::print(format!("{name}\n"));
        Err(Status::FAILED)
    } else {
        replace(path, &new).map_err(|error| {
            terminal::fail(Status::FAILED, format!("cannot write {name}: {error}"))
        })
    }
}

/// One byte beyond the limit is enough for `decode` to refuse the file.
fn read(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input
        .take(MAX_SOURCE_SIZE as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Writes a new file beside the old one, and renames it. A link is followed, and so stays a link.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let old = fs::metadata(&target)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // Renaming asks only the folder's leave, so a read-only file must be asked for its own.
    File::options().write(true).open(&target)?;

    let folder = target.parent().expect("a file is in a folder");
    let mut new = tempfile::Builder::new()
        .prefix(".gracejit-fmt")
        .tempfile_in(folder)?;
    new.write_all(contents)?;
    gracejit_runtime::os::keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&target)?;
    Ok(())
}

/// How a file was saved. That is the choice of an editor or of version control, and is kept.
struct Form {
    encoding: Encoding,
    has_crlf: bool,
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    MarkedUtf8,
    Utf16LittleEndian,
    Utf16BigEndian,
}

impl Form {
    /// The first line decides how all lines end.
    fn of(bytes: &[u8]) -> Self {
        let encoding = match bytes {
            [0xef, 0xbb, 0xbf, ..] => Encoding::MarkedUtf8,
            [0xff, 0xfe, ..] => Encoding::Utf16LittleEndian,
            [0xfe, 0xff, ..] => Encoding::Utf16BigEndian,
            _ => Encoding::Utf8,
        };
        let carriage_return = encoding.encode("\r");
        let line_feed = encoding.encode("\n");
        let mut units = bytes.chunks(line_feed.len());
        let first_end = units.find(|&unit| unit == carriage_return || unit == line_feed);
        let has_crlf = first_end == Some(&carriage_return) && units.next() == Some(&line_feed);
        Self { encoding, has_crlf }
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        let mark = match self.encoding {
            Encoding::Utf8 => "",
            _ => "\u{feff}",
        };
        let line_end = if self.has_crlf { "\r\n" } else { "\n" };
        self.encoding
            .encode(&format!("{mark}{}", text.replace('\n', line_end)))
    }
}

impl Encoding {
    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 | Self::MarkedUtf8 => text.into(),
            Self::Utf16LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}
