//! Finds the ends of strings, and repairs those that are unclosed or written in other quotes.

use super::{Layout, Role, is_line_break, span_of};
use crate::grace::syntax::characters;
use crate::{Diagnostic, Span};

const TRIPLE_QUOTE: &str = "\"\"\"";

impl Layout<'_> {
    /// Moves on from the quote at `start`.
    pub(super) fn string(&mut self, start: usize) {
        // No string can follow an empty one directly, so this is never Grace.
        if self.text[start..].starts_with(TRIPLE_QUOTE) {
            self.triple_quoted(start, TRIPLE_QUOTE)
        } else {
            self.rest_of_string(start)
        }
    }

    /// Moves to the end of the string that began at `quote`, or into its next interpolation.
    pub(super) fn rest_of_string(&mut self, quote: usize) {
        let resumed = self.offset;
        let mut is_escaped = false;
        let line = self.rest().chars();
        for character in line.take_while(|&character| !is_line_break(character)) {
            let start = self.offset;
            self.offset += character.len_utf8();
            match character {
                _ if character.is_control() => {
                    self.report_on_line(characters::illegal(character, start, true));
                    self.prepared[start..self.offset].fill(b' ');
                    is_escaped = false;
                }
                '"' if !is_escaped => return,
                '{' if !is_escaped => return self.push('{', start, Role::Interpolation(quote)),
                _ => is_escaped = character == '\\' && !is_escaped,
            }
        }
        if is_escaped {
            self.prepared[self.offset - 1] = b' ';
        }
        self.repairs.supply(self.offset, '"');
        // Within an interpolation, the quote was more likely meant to end the string around it.
        if self.open_interpolations == 0 {
            let help = match self.text[resumed..self.offset].contains(['“', '”']) {
                true => "a curly quote does not end a string: use the straight quote `\"`",
                false => "end it with `\"`; write `\\n` for a line break within it",
            };
            let message = "this string is not closed before the end of its line";
            let fault = Diagnostic::error(Span::new(quote, self.offset), message);
            self.report_open_string(fault.with_help(help));
        }
    }

    /// At the end of a line, which no interpolation may pass.
    pub(super) fn close_interpolations(&mut self) {
        if self.open_interpolations == 0 {
            return;
        }
        let mut open = self.open.iter();
        let outermost = open.find(|bracket| matches!(bracket.role, Role::Interpolation(_)));
        let brace = outermost.map_or(self.offset, |bracket| bracket.offset);
        let fault = Diagnostic::error(
            span_of('{', brace),
            "this `{` in a string is not closed before the end of its line",
        );
        self.report_open_string(fault.with_help(
            "end the interpolation with `}`, or write `\\{` for a brace; and see that the string ends with `\"`",
        ));
        while self.open_interpolations > 0 {
            self.abandon(self.offset);
        }
    }

    pub(super) fn raw_string(&mut self, start: usize) {
        match self.rest().find('›') {
            Some(length) => self.offset += length + '›'.len_utf8(),
            None => {
                self.open_raw_string = Some(start);
                self.replace_by_string(start, self.text.len());
                self.excuse_brackets_from(0);
            }
        }
    }

    /// `character` has just been passed. If it begins a string in another language, so is the
    /// string.
    pub(super) fn illegal_character(&mut self, character: char, start: usize) {
        if self.text[start..].starts_with("'''") {
            return self.triple_quoted(start, "'''");
        }
        let fault = characters::illegal(character, start, false);
        let closers: &[char] = match character {
            '\'' | '‘' | '’' => &['\'', '‘', '’'],
            '“' | '”' | '„' => &['“', '”', '"'],
            '«' => &['»'],
            '`' => &['`'],
            _ => {
                self.prepared[start..self.offset].fill(b' ');
                return self.report_on_line(fault);
            }
        };
        let mut is_escaped = false;
        let ends = |next: char| {
            let ends = is_line_break(next) || closers.contains(&next) && !is_escaped;
            is_escaped = next == '\\' && !is_escaped;
            ends
        };
        let length = self.rest().find(ends).unwrap_or(self.rest().len());
        let (contents, after) = self.rest().split_at(length);
        match after.chars().next().filter(|next| closers.contains(next)) {
            Some(closer) => {
                let end = self.offset + length + closer.len_utf8();
                let fixed = double_quoted(contents, character);
                self.repairs
                    .report(fault.with_fix(Span::new(start, end), fixed));
                self.replace_by_string(start, end);
            }
            None => {
                self.offset += length;
                self.prepared[start..self.offset].fill(b' ');
                self.report_open_string(fault);
            }
        }
    }

    fn triple_quoted(&mut self, start: usize, quotes: &str) {
        let inside = start + quotes.len();
        let fault = Diagnostic::error(
            Span::new(start, inside),
            "a string cannot begin with three quotes",
        );
        let fault = fault.with_help(
            "a string of several lines is written `‹...›`, and each line of a comment begins with `//`",
        );
        let end = match self.text[inside..].find(quotes) {
            Some(length) => inside + length + quotes.len(),
            None => inside,
        };
        self.report_on_line(fault);
        self.replace_by_string(start, end);
    }

    /// Makes the grammar see a string of spaces, and moves past it.
    fn replace_by_string(&mut self, start: usize, end: usize) {
        self.prepared[start..end].fill(b' ');
        self.prepared[start] = b'"';
        self.prepared[end - 1] = b'"';
        self.offset = end;
    }
}

/// The Grace string that means what `contents` means between two of `quote`.
fn double_quoted(contents: &str, quote: char) -> String {
    let contents = contents.replace("\\'", "'").replace("\\\"", "\"");
    let contents = contents.replace('"', "\\\"");
    let contents = match quote {
        '`' => contents.replace("${", "{"),
        '\'' => contents.replace('{', "\\{"),
        _ => contents,
    };
    format!("\"{contents}\"")
}
