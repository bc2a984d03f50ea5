//! The position of a stream in its text, and the reading and writing that move it.
//!
//! The cursor keeps the piece that it is in, so that most requests need nothing else. Those that
//! are named `at_hand` use only that: they cannot wait or fail, and answer `None` where they would
//! need more.
//!
//! Invariant: a request that fails leaves the position where it was.

use super::Cause;
use super::text::Text;
use std::rc::Rc;

/// For a longer seek, finding the piece afresh is quicker than stepping through the window.
const MOST_STEPS: u64 = 256;

#[derive(Clone, Default)]
pub struct Cursor {
    /// The number of characters before the position, unless `is_at_end`.
    passed: u64,
    /// The position follows the last character. How many there are is found out only if it matters.
    is_at_end: bool,
    /// Some of the text around the position, though perhaps none. The position is at `offset` in
    /// it.
    window: Rc<str>,
    offset: usize,
}

/// The line that starts at some position, and the others that can be had without waiting.
pub struct Batch {
    first: Option<String>,
    /// Each still has its ending.
    others: String,
    /// The position after them all.
    pub end: u64,
}

impl Batch {
    pub fn read(text: &mut Text, start: u64, most_bytes: usize) -> Result<Self, Cause> {
        let mut cursor = Cursor::default();
        cursor.move_to(start);
        let first = cursor.next_line(text, most_bytes)?;
        let ahead = cursor.ahead();
        let others = &ahead[..ahead.rfind('\n').map_or(0, |newline| newline + 1)];
        Ok(Self {
            first,
            others: others.into(),
            end: cursor.passed + others.chars().count() as u64,
        })
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.first.as_deref().into_iter().chain(self.others.lines())
    }
}

/// A line without its "\n" may still have the "\r" of "\r\n".
fn without_return(line: &str) -> &str {
    line.strip_suffix('\r').unwrap_or(line)
}

impl Cursor {
    pub fn at_end() -> Self {
        Self {
            is_at_end: true,
            ..Self::default()
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    #[inline]
    fn ahead(&self) -> &str {
        &self.window[self.offset..]
    }

    /// For when the text may have changed.
    pub fn drop_window(&mut self) {
        self.window = Rc::default();
        self.offset = 0;
    }

    #[inline]
    pub fn has_next_at_hand(&self) -> bool {
        self.offset < self.window.len()
    }

    #[inline]
    pub fn next_at_hand(&mut self) -> Option<char> {
        let character = self.ahead().chars().next()?;
        self.offset += character.len_utf8();
        self.passed += 1;
        Some(character)
    }

    #[inline]
    pub fn line_at_hand(&mut self) -> Option<&str> {
        let ahead = &self.window[self.offset..];
        let line = &ahead[..memchr::memchr(b'\n', ahead.as_bytes())?];
        self.offset += line.len() + 1;
        self.passed += line.chars().count() as u64 + 1;
        Some(without_return(line))
    }

    /// Puts the next character at hand. Answers whether there is one.
    fn refill(&mut self, text: &mut Text) -> Result<bool, Cause> {
        if !self.has_next_at_hand()
            && !self.is_at_end
            && let Some(piece) = text.piece_at(self.passed)?
        {
            self.offset = piece.offset_of(self.passed);
            self.window = piece.text;
        }
        Ok(self.has_next_at_hand())
    }

    pub fn has_next(&mut self, text: &mut Text) -> Result<bool, Cause> {
        text.forget_what_is_passed(self.passed)?;
        self.refill(text)
    }

    /// The next line without its ending, unless the text has ended.
    pub fn next_line(
        &mut self,
        text: &mut Text,
        most_bytes: usize,
    ) -> Result<Option<String>, Cause> {
        if !self.has_next(text)? {
            return Ok(None);
        }
        // A copy goes ahead, in case the line cannot be read to its end.
        let mut scout = self.clone();
        let mut line = String::new();
        while !line.ends_with('\n') && scout.refill(text)? {
            let ahead = scout.ahead();
            let length =
                memchr::memchr(b'\n', ahead.as_bytes()).map_or(ahead.len(), |newline| newline + 1);
            line.push_str(&ahead[..length]);
            scout.passed += ahead[..length].chars().count() as u64;
            scout.offset += length;
            if line.len() > most_bytes {
                return Err(Cause::TooLong);
            }
        }
        *self = scout;
        line.truncate(without_return(line.strip_suffix('\n').unwrap_or(&line)).len());
        Ok(Some(line))
    }

    /// The next `count` characters, or as many as are left.
    pub fn take(
        &mut self,
        text: &mut Text,
        count: u64,
        most_bytes: usize,
    ) -> Result<String, Cause> {
        let start = self.position(text)?;
        text.forget_what_is_passed(start)?;
        let taken = text.slice(start, count, most_bytes)?;
        self.move_to(start + taken.chars().count() as u64);
        Ok(taken)
    }

    pub fn position(&self, text: &mut Text) -> Result<u64, Cause> {
        if self.is_at_end {
            text.size()
        } else {
            Ok(self.passed)
        }
    }

    pub fn seek(&mut self, text: &mut Text, position: u64) -> Result<(), Cause> {
        match self.offset_near(position) {
            Some(offset) => {
                self.offset = offset;
                self.passed = position;
            }
            None => self.move_to(text.reach(position)?),
        }
        Ok(())
    }

    /// Where a position is in the window, if a few steps lead there, as they do for a parser that
    /// backs up.
    fn offset_near(&self, position: u64) -> Option<usize> {
        let distance = position.abs_diff(self.passed);
        if distance > MOST_STEPS {
            return None;
        }
        let (behind, ahead) = self.window.split_at(self.offset);
        if position < self.passed {
            behind
                .char_indices()
                .nth_back(distance as usize - 1)
                .map(|(offset, _)| offset)
        } else {
            ahead
                .char_indices()
                .nth(distance as usize)
                .map(|(offset, _)| self.offset + offset)
        }
    }

    fn move_to(&mut self, position: u64) {
        self.passed = position;
        self.is_at_end = false;
        self.drop_window();
    }

    pub fn write(&mut self, text: &mut Text, written: &str) -> Result<(), Cause> {
        if self.is_at_end {
            return text.append(written);
        }
        text.overwrite(self.passed, written)?;
        self.move_to(self.passed + written.chars().count() as u64);
        self.is_at_end = text.ends_at(self.passed);
        Ok(())
    }
}
