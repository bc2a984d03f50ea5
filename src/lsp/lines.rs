//! Converts between offsets in bytes and the protocol's positions.
//!
//! The protocol counts lines from 0, ends them only at line feeds and carriage returns, and counts
//! columns in UTF-16 code units. Our own positions do none of these.

use gracejit_frontend::Span;
use lsp_types::{Position, Range};

/// The table for one text, which has no carriage return.
pub struct Lines {
    starts: Vec<u32>,
    /// The editor's text begins with a byte-order mark, which takes a column and is not in ours.
    has_mark: bool,
}

impl Lines {
    pub fn of(text: &str, has_mark: bool) -> Self {
        let ends = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let starts = [0].into_iter().chain(ends).collect();
        Self { starts, has_mark }
    }

    fn margin(&self, line: usize) -> u32 {
        u32::from(self.has_mark && line == 0)
    }

    pub fn position(&self, text: &str, offset: u32) -> Position {
        let offset = text.floor_char_boundary(offset as usize);
        let line = self.starts.partition_point(|&it| it as usize <= offset) - 1;
        let before = &text[self.starts[line] as usize..offset];
        let column = before.encode_utf16().count() as u32;
        Position::new(line as u32, column + self.margin(line))
    }

    pub fn range(&self, text: &str, span: Span) -> Range {
        Range::new(
            self.position(text, span.start),
            self.position(text, span.end),
        )
    }

    /// A position beyond the end of its line, or of the text, means that end.
    pub fn offset(&self, text: &str, position: Position) -> u32 {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return text.len() as u32;
        };
        let mut units = position
            .character
            .saturating_sub(self.margin(position.line as usize));
        let mut offset = start;
        for character in text[start as usize..].chars() {
            let width = character.len_utf16() as u32;
            if character == '\n' || units < width {
                break;
            }
            units -= width;
            offset += character.len_utf8() as u32;
        }
        offset
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_code_units_and_only_a_line_feed_ends_a_line() {
        let text = "é𝒳\u{2028}a\nb";
        let lines = Lines::of(text, true);
        for (character, line, column) in [('é', 0, 1), ('a', 0, 5), ('b', 1, 0)] {
            let offset = text.find(character).unwrap() as u32;
            assert_eq!(lines.position(text, offset), Position::new(line, column));
            assert_eq!(lines.offset(text, Position::new(line, column)), offset);
        }
        assert_eq!(lines.offset(text, Position::new(0, 3)), 2);
        assert_eq!(lines.offset(text, Position::new(0, 99)), 10);
        assert_eq!(lines.offset(text, Position::new(7, 0)), 12);
    }
}
