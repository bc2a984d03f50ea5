//! Finds the rows and fields of a CSV text.
//!
//! `csv_core` splits and unquotes. It accepts any text and skips empty lines, so this looks at the
//! text of each field too, to report a quote that is wrong and to keep the empty rows.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// Excel takes a first line that has this, and one more character, to name the separator.
pub const DECLARATION: &str = "sep=";

pub struct Malformed {
    pub offset: usize,
    pub complaint: String,
}

pub struct Field<'a> {
    pub text: &'a str,
    /// Where it starts.
    pub offset: usize,
    pub is_quoted: bool,
    pub is_last: bool,
}

impl Field<'_> {
    pub fn is_blank(&self) -> bool {
        !self.is_quoted && self.text.trim_ascii().is_empty()
    }
}

pub struct Fields<'t> {
    text: &'t str,
    offset: usize,
    separator: u8,
    reader: Reader,
    /// Where the reader puts a field without its quotes.
    unquoted: Vec<u8>,
}

impl<'t> Fields<'t> {
    /// The separator must be ASCII.
    pub fn separated_by(separator: u8, text: &'t str) -> Self {
        let mut reader = ReaderBuilder::new().delimiter(separator).build();
        // The reader would drop a byte-order mark from the first input that it is given.
        reader.read_field(b"\n", &mut [0]);
        let mut fields = Self {
            text,
            offset: 0,
            separator,
            reader,
            unquoted: vec![0; 256],
        };
        if declared_separator(text).is_some() {
            fields.offset = DECLARATION.len() + 1;
            fields.take_line_end();
        }
        fields
    }

    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    pub fn has_row(&self) -> bool {
        self.offset < self.text.len()
    }

    /// Passes the end of a line, if one is next. At the start of a row, that makes the row empty.
    pub fn take_line_end(&mut self) -> bool {
        let length = match self.rest() {
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            _ => 0,
        };
        self.offset += length;
        length > 0
    }

    /// Passes the rows that have only separators and spaces. Answers whether another row follows.
    pub fn skip_blank_rows(&mut self) -> bool {
        loop {
            let start = self.offset;
            let is_filler = |&&byte: &&u8| [self.separator, b' ', b'\t'].contains(&byte);
            self.offset += self.rest().iter().take_while(is_filler).count();
            if !self.has_row() {
                return false;
            }
            if !self.take_line_end() {
                self.offset = start;
                return true;
            }
        }
    }

    /// The next field of a row that is not empty.
    #[inline]
    pub fn next(&mut self) -> Result<Field<'_>, Malformed> {
        self.skip_spaces_before_quote();
        let start = self.offset;
        let split = self.split();
        let written = &self.text[start..split.end];
        let mut field = Field {
            text: written,
            offset: start,
            is_quoted: written.starts_with('"'),
            is_last: split.is_last,
        };
        if field.is_quoted {
            // The reader takes whatever follows the closing quote for more of the field.
            let length = split.unquoted_bytes - spaces_after_closing_quote(written, start)?;
            field.text =
                str::from_utf8(&self.unquoted[..length]).expect("only quotes were removed");
        }
        Ok(field)
    }

    /// People type `a, "b"`, where the reader would not see that the second field is quoted.
    #[inline]
    fn skip_spaces_before_quote(&mut self) {
        let spaces = self.rest().iter().take_while(|&&byte| byte == b' ').count();
        if self.separator != b' ' && self.rest().get(spaces) == Some(&b'"') {
            self.offset += spaces;
        }
    }

    /// Passes a field, and the separator or line end after it.
    #[inline]
    fn split(&mut self) -> Split {
        let mut unquoted_bytes = 0;
        loop {
            // Giving the reader no input tells it that the text has ended.
            let input = self.rest();
            let output = &mut self.unquoted[unquoted_bytes..];
            let (outcome, taken, given) = self.reader.read_field(input, output);
            self.offset += taken;
            unquoted_bytes += given;
            let is_last = match outcome {
                ReadFieldResult::InputEmpty => continue,
                ReadFieldResult::OutputFull => {
                    self.unquoted.resize(2 * self.unquoted.len(), 0);
                    continue;
                }
                ReadFieldResult::Field { record_end } => record_end,
                ReadFieldResult::End => true,
            };
            let end = self.offset - usize::from(taken > 0);
            if is_last {
                // The reader stops in the middle of "\r\n".
                self.offset = end;
                self.take_line_end();
            }
            return Split {
                end,
                unquoted_bytes,
                is_last,
            };
        }
    }
}

struct Split {
    /// Where the text of the field ends.
    end: usize,
    unquoted_bytes: usize,
    is_last: bool,
}

/// Checks a field that starts with a quote, at the offset `start`.
fn spaces_after_closing_quote(written: &str, start: usize) -> Result<usize, Malformed> {
    let mut quotes = memchr::memchr_iter(b'"', written.as_bytes()).skip(1);
    while let Some(quote) = quotes.next() {
        let after = &written[quote + 1..];
        if after.starts_with('"') {
            quotes.next();
        } else if after.bytes().all(|byte| byte == b' ') {
            return Ok(after.len());
        } else {
            let complaint = match written[..quote].contains(['\n', '\r']) {
                true => return Err(never_closed(start)),
                false => "a quote inside a quoted field must be written twice",
            };
            return Err(Malformed {
                offset: start + quote,
                complaint: complaint.into(),
            });
        }
    }
    Err(never_closed(start))
}

/// Such a field runs on to the end of the text, or to the opening quote of one on a later line.
fn never_closed(offset: usize) -> Malformed {
    Malformed {
        offset,
        complaint: "this quote is not closed where a field ends".into(),
    }
}

pub fn declared_separator(text: &str) -> Option<u8> {
    match text.strip_prefix(DECLARATION)?.as_bytes() {
        &[separator, b'\r' | b'\n', ..] if !b"\"\r\n".contains(&separator) => Some(separator),
        _ => None,
    }
}
