//! Divides the line of a fault into tokens, loosely enough for the text of any language.

use crate::grace::syntax::first_token;
use crate::{SourceFile, Span};
use std::ops::Range;

/// Matching a shape may go back and try again, so it is not tried on a line with more of either.
const MOST_BYTES: usize = 400;
const MOST_TOKENS: usize = 80;

pub struct Line<'a> {
    pub source: &'a SourceFile,
    /// A string is one token. A comment is none.
    pub tokens: Vec<Span>,
    /// The index of the token at the fault, which is the number of tokens at the end of the line.
    pub fault: usize,
}

impl<'a> Line<'a> {
    /// If `offset` is in a hole of a string, the line is just what that hole holds.
    pub fn around(source: &'a SourceFile, offset: u32) -> Option<Self> {
        let text = source.text();
        text.get(offset as usize..)?;
        let mut range = source.line(source.position_at(offset).line)?.range();
        if range.len() > MOST_BYTES {
            return None;
        }
        loop {
            let tokens = tokens_in(text, range);
            let fault = tokens.partition_point(|token| token.end <= offset);
            match tokens.get(fault) {
                Some(token) if token.start < offset && text[token.range()].starts_with('"') => {
                    range = hole_around(text, token.range(), offset as usize)?
                }
                _ => {
                    return (tokens.len() <= MOST_TOKENS).then_some(Self {
                        source,
                        tokens,
                        fault,
                    });
                }
            }
        }
    }

    /// It is empty beyond the last token.
    pub fn text(&self, index: usize) -> &'a str {
        let token = self.tokens.get(index);
        token.map_or("", |&token| self.source.slice(token))
    }

    /// From the first of some tokens to the last.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        self.tokens[tokens.start].to(self.tokens[tokens.end - 1])
    }
}

fn tokens_in(text: &str, range: Range<usize>) -> Vec<Span> {
    let mut tokens = Vec::new();
    let mut rest = text[range.clone()].trim_start();
    while !rest.is_empty() && !rest.starts_with("//") {
        let start = range.end - rest.len();
        let length = match first_token(rest) {
            "\"" => string_length(rest),
            "'" => rest[1..].find('\'').map_or(1, |inside| inside + 2),
            token => token.len(),
        };
        tokens.push(Span::new(start, start + length));
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Calls `visit` with each character of `text` that no backslash escapes, until it answers one.
fn find_unescaped(text: &str, mut visit: impl FnMut(usize, char) -> bool) -> Option<usize> {
    let mut characters = text.char_indices();
    while let Some((index, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if visit(index, character) {
            return Some(index);
        }
    }
    None
}

/// `text` begins with a quote. A quote within braces belongs to another string.
fn string_length(text: &str) -> usize {
    let mut depth = 0;
    let closing = find_unescaped(text, |index, character| {
        depth += i32::from(character == '{') - i32::from(character == '}' && depth > 0);
        character == '"' && index > 0 && depth == 0
    });
    closing.map_or(text.len(), |index| index + 1)
}

/// The inside of the outermost braces that hold `offset`, within the string at `string`.
fn hole_around(text: &str, string: Range<usize>, offset: usize) -> Option<Range<usize>> {
    let mut depth = 0;
    let mut start = string.end;
    let end = find_unescaped(&text[string.clone()], |index, character| {
        if character == '{' && depth == 0 {
            start = string.start + index + 1;
        }
        depth += i32::from(character == '{') - i32::from(character == '}' && depth > 0);
        character == '}' && depth == 0 && string.start + index >= offset
    })?;
    (start <= offset).then_some(start..string.start + end)
}
