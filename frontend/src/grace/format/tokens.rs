//! Divides a text into the pieces between which white space may change.
//!
//! Invariant: every character that is not white space is in one token. A string is one token, with
//! all that it interpolates, and so is a comment.

use super::roles::{Role, Roles};
use crate::grace::syntax::{self, KEYWORDS, MAX_NESTING};
use crate::source::LINE_SEPARATOR;

/// How many columns a tab is taken for, where that changes only the look of the result.
const TAB_WIDTH: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Keyword,
    /// A numeral or a string.
    Literal,
    /// A run of operator characters, including the reserved ones such as `.` and `:=`.
    Symbol,
    Opener,
    Closer,
    /// A comma or a semicolon.
    Separator,
    /// Also a line that begins with `#` before the first statement.
    Comment,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub role: Role,
    pub offset: usize,
    /// Its line in the source, where the lines inside a string do not count.
    pub line: usize,
    pub column: usize,
    /// How many columns of white space come before it on its line in the source.
    pub gap: usize,
    pub starts_line: bool,
    pub starts_statement: bool,
    /// Whether to print a space before it.
    pub is_spaced: bool,
    /// The index of the bracket that matches this one.
    pub partner: usize,
}

impl Token<'_> {
    pub fn is_code(&self) -> bool {
        self.kind != Kind::Comment
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.text, "->" | "→")
    }

    /// A symbol that needs something on one side of it.
    pub fn is_operator(&self) -> bool {
        self.kind == Kind::Symbol && self.text != "..."
    }

    pub fn starts_method(&self) -> bool {
        matches!(self.text, "method" | "class" | "trait" | "once")
    }
}

/// The next token after `index` that is not a comment.
pub fn code_after<'t, 'a>(tokens: &'t [Token<'a>], index: usize) -> Option<&'t Token<'a>> {
    tokens[index + 1..].iter().find(|token| token.is_code())
}

/// The last token before `index` that is not a comment.
pub fn code_before<'t, 'a>(tokens: &'t [Token<'a>], index: usize) -> Option<&'t Token<'a>> {
    tokens[..index].iter().rfind(|token| token.is_code())
}

/// The column that is reached by writing `text` from `column`.
pub fn column_after(text: &str, column: usize, tab_width: usize) -> usize {
    text.chars()
        .fold(column, |column, character| match character {
            '\t' => column + tab_width - column % tab_width,
            _ if is_line_break(character) => 0,
            _ => column + 1,
        })
}

pub fn is_line_break(character: char) -> bool {
    character == '\n' || character == LINE_SEPARATOR
}

/// Any other white space, such as a form feed, is a fault for the parser to report.
fn is_blank(character: char) -> bool {
    character == '\t'
        || character.is_whitespace()
            && !character.is_control()
            && !matches!(character, LINE_SEPARATOR | '\u{2029}')
}

/// It fails if a string is not closed, or the brackets do not match or nest too deeply.
pub fn read<'a>(text: &'a str, roles: &Roles) -> Option<Vec<Token<'a>>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut open = Vec::new();
    let mut has_code = false;
    let mut offset = 0;
    let mut line = 0;
    let mut column = 0;
    let mut gap = 0;
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        if is_line_break(first) {
            offset += first.len_utf8();
            line += 1;
            column = 0;
            gap = 0;
            continue;
        }
        if is_blank(first) {
            let blanks = &rest[..rest.find(|next| !is_blank(next)).unwrap_or(rest.len())];
            gap = column_after(blanks, column, TAB_WIDTH) - column;
            column += gap;
            offset += blanks.len();
            continue;
        }
        let is_directive = first == '#' && column == 0 && !has_code;
        let innermost = open.last().map(|&opener: &usize| tokens[opener].text);
        let (kind, piece) = if is_directive || rest.starts_with("//") {
            let length = rest.find(is_line_break).unwrap_or(rest.len());
            (Kind::Comment, &rest[..length])
        } else if innermost == Some("⟦") && rest.starts_with("]]") {
            (Kind::Closer, &rest[..2])
        } else {
            next_piece(rest, first, |at| roles.at(offset + at))?
        };
        tokens.push(Token {
            kind,
            text: piece.trim_end(),
            role: roles.at(offset),
            offset,
            line,
            column,
            gap,
            starts_line: tokens.last().is_none_or(|last| last.line < line),
            starts_statement: roles.starts_statement(offset),
            is_spaced: gap > 0,
            partner: 0,
        });
        match kind {
            Kind::Opener if open.len() == MAX_NESTING => return None,
            Kind::Opener => open.push(tokens.len() - 1),
            Kind::Closer => close(&mut tokens, &mut open)?,
            _ => {}
        }
        has_code |= kind != Kind::Comment;
        column = column_after(piece, column, TAB_WIDTH);
        offset += piece.len();
        gap = 0;
    }
    open.is_empty().then_some(tokens)
}

/// Pairs the last token with the innermost open bracket.
fn close(tokens: &mut Vec<Token>, open: &mut Vec<usize>) -> Option<()> {
    let opener = open.pop()?;
    let closer = tokens.len() - 1;
    tokens[opener].partner = closer;
    tokens[closer].partner = opener;
    match (tokens[opener].text, tokens[closer].text) {
        ("(", ")") | ("{", "}") | ("[", "]" | "") | ("⟦", "⟧" | "]]") => Some(()),
        // `⟧` closes both brackets of a `[[`, so the outer one gets an empty closer.
        ("[", "⟧") => {
            tokens.push(Token {
                text: "",
                starts_line: false,
                is_spaced: false,
                ..tokens[closer].clone()
            });
            close(tokens, open)
        }
        _ => None,
    }
}

/// The token with which `rest` begins. `role_at` takes an offset in `rest`.
fn next_piece(rest: &str, first: char, role_at: impl Fn(usize) -> Role) -> Option<(Kind, &str)> {
    let run = syntax::first_token(rest);
    let (kind, length) = match first {
        '"' => (Kind::Literal, string_length(rest)?),
        '‹' => (Kind::Literal, raw_string_length(rest)?),
        '0'..='9' => (Kind::Literal, numeral_length(rest)),
        '(' | '[' | '{' | '⟦' => (Kind::Opener, run.len()),
        ')' | ']' | '}' | '⟧' => (Kind::Closer, run.len()),
        ',' | ';' => (Kind::Separator, run.len()),
        _ if KEYWORDS.contains(&run) => (Kind::Keyword, run.len()),
        _ if syntax::continues_word(first) => (Kind::Name, run.len()),
        _ if first.is_whitespace() => return None,
        _ => {
            // In `x:=-1`, only the tree knows that the run is two tokens.
            let mut later = run.char_indices().skip(1).map(|(at, _)| at);
            let split = later.find(|&at| role_at(at) != Role::Plain);
            (Kind::Symbol, split.unwrap_or(run.len()))
        }
    };
    Some((kind, &rest[..length]))
}

/// A numeral may hold a point and a sign, as `6.02e-23` does.
fn numeral_length(text: &str) -> usize {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut rest = text.trim_start_matches(is_digit);
    for marks in [&["."][..], &["e-", "e+", "E-", "E+"]] {
        let after = marks.iter().find_map(|mark| rest.strip_prefix(mark));
        if let Some(digits) = after.filter(|after| after.starts_with(is_digit)) {
            rest = digits.trim_start_matches(is_digit);
        }
    }
    text.len() - rest.trim_start_matches(syntax::continues_word).len()
}

fn raw_string_length(text: &str) -> Option<usize> {
    Some(text.find('›')? + '›'.len_utf8())
}

fn string_length(text: &str) -> Option<usize> {
    // The quotes and braces that are open. Strings and code nest in each other.
    let mut open = vec!['"'];
    let mut length = 1;
    while let Some(&innermost) = open.last() {
        let rest = &text[length..];
        let next = rest.chars().next().filter(|&next| !is_line_break(next))?;
        length += next.len_utf8();
        match (innermost, next) {
            ('"', '\\') => length += rest[1..].chars().next()?.len_utf8(),
            ('"', '"') | ('{', '}') => drop(open.pop()),
            (_, '{') | ('{', '"') => open.push(next),
            ('{', '‹') => length += raw_string_length(&text[length..])?,
            _ => {}
        }
    }
    Some(length)
}
