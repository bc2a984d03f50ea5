//! Prepares source text for the grammar, in one pass that keeps every byte at its offset.
//!
//! Comments, directives and line breaks that separate nothing become spaces. Brackets are matched
//! and their depth is limited here, because the grammar recurses on the native stack.

use super::characters::{self, KEYWORDS, LATER_PARTS};
use super::indentation::{CodeBlock, LineStart, Misplaced};
use crate::source::LINE_SEPARATOR;
use crate::{Diagnostic, SourceFile, Span};

/// How deeply brackets of all kinds may nest.
pub const MAX_NESTING: usize = 256;

/// What the grammar sees for a `[[` and a `]]` that enclose types.
const OPEN_TYPES: &[u8] = b"\x0e ";
const CLOSE_TYPES: &[u8] = b"\x0f ";

pub struct Prepared {
    pub text: String,
    /// The offsets, in order, at which the text can be cut into runs of whole statements that mean
    /// the same when they are parsed apart.
    pub cuts: Vec<usize>,
}

pub fn prepare(source: &SourceFile) -> Result<Prepared, Diagnostic> {
    let mut layout = Layout::new(source.text());
    layout.scan()?;
    layout.finish()
}

/// Whether `text` stops inside brackets or an uninterpreted string, so that more lines could finish
/// it.
pub fn is_unfinished(text: &str) -> bool {
    let mut layout = Layout::new(text);
    layout.scan().is_ok() && !layout.open.is_empty()
}

/// The place of each comment in a text that parses, from its `//` to the end of its line.
pub fn comments(text: &str) -> Vec<Span> {
    let mut layout = Layout::new(text);
    // What has been found before a fault is still right.
    _ = layout.scan();
    layout.comments
}

struct Bracket {
    opener: char,
    offset: usize,
    role: Role,
}

enum Role {
    /// Line breaks mean nothing in parentheses and square brackets.
    Grouping,
    /// The second bracket of a `[[`, which encloses types if it ends with `]]`.
    MaybeTypes,
    Code,
    /// It lies in the string that begins at this offset.
    Interpolation(usize),
}

struct Layout<'a> {
    text: &'a str,
    prepared: Vec<u8>,
    offset: usize,
    open: Vec<Bracket>,
    /// The module, and then one block for each open `Role::Code`.
    blocks: Vec<CodeBlock>,
    open_interpolations: usize,
    previous_token: &'a str,
    /// The line break before the current line, until that line's first token decides what it means.
    pending_break: Option<usize>,
    indent: usize,
    column: usize,
    /// Reported only if the brackets balance, since a missing brace also upsets the indentation.
    misplaced: Option<Diagnostic>,
    /// The first brace whose block seems by its indentation to end without a `}`.
    abandoned_brace: Option<usize>,
    /// The line breaks that separate statements outside all brackets, unless they are joined later.
    outermost_breaks: Vec<usize>,
    /// The module declares `true` or `false`, which changes the meaning of earlier statements too.
    declares_truth: bool,
    comments: Vec<Span>,
}

impl<'a> Layout<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            prepared: text.as_bytes().to_vec(),
            offset: 0,
            open: Vec::new(),
            blocks: vec![CodeBlock::module()],
            open_interpolations: 0,
            previous_token: "",
            pending_break: None,
            indent: 0,
            column: 0,
            misplaced: None,
            abandoned_brace: None,
            outermost_breaks: Vec::new(),
            declares_truth: false,
            comments: Vec::new(),
        }
    }

    fn scan(&mut self) -> Result<(), Diagnostic> {
        while let Some(character) = self.rest().chars().next() {
            let is_directive =
                character == '#' && self.column == 0 && self.previous_token.is_empty();
            if is_line_break(character) {
                self.check_no_open_interpolation()?;
                self.pending_break = Some(self.offset);
                self.blank(character.len_utf8());
                self.column = 0;
            } else if characters::is_space(character) {
                self.blank(character.len_utf8());
                self.column += 1;
            } else if is_directive || self.rest().starts_with("//") {
                let length = self.rest().find(is_line_break).unwrap_or(self.rest().len());
                if !is_directive {
                    self.comments
                        .push(Span::new(self.offset, self.offset + length));
                }
                self.blank(length);
            } else {
                let start = self.offset;
                let token = characters::first_token(self.rest());
                self.place(token);
                self.offset += token.len();
                self.token(character, start)?;
                self.column += self.text[start..self.offset].chars().count();
                self.declares_truth |= self.open.is_empty()
                    && matches!(token, "true" | "false")
                    && matches!(
                        self.previous_token,
                        "def" | "var" | "method" | "class" | "trait"
                    );
                self.previous_token = token;
            }
        }
        self.check_no_open_interpolation()
    }

    fn finish(self) -> Result<Prepared, Diagnostic> {
        if let Some(bracket) = self.open.last() {
            return Err(self.never_closed(bracket));
        }
        if let Some(fault) = self.misplaced {
            return Err(fault);
        }
        let breaks = self.outermost_breaks.into_iter();
        let cuts = breaks
            .filter(|&offset| !self.declares_truth && self.prepared[offset] == b'\n')
            .map(|offset| offset + 1)
            .collect();
        let text = String::from_utf8(self.prepared).expect("only whole characters were replaced");
        Ok(Prepared { text, cuts })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn blank(&mut self, length: usize) {
        self.prepared[self.offset..][..length].fill(b' ');
        self.offset += length;
    }

    fn block(&mut self) -> &mut CodeBlock {
        self.blocks
            .last_mut()
            .expect("the module's block is never closed")
    }

    /// Applies the layout rules to the token at the current offset.
    fn place(&mut self, token: &str) {
        let line_break = self.pending_break.take();
        let starts_line = line_break.is_some() || self.previous_token.is_empty();
        if starts_line {
            self.indent = self.column;
        }
        if self
            .open
            .last()
            .is_some_and(|bracket| !matches!(bracket.role, Role::Code))
        {
            return;
        }
        if token == ";" {
            self.join_loose_lines();
        }
        let previous = self.previous_token;
        let column = self.column;
        let block = self.block();
        let outcome = match token {
            _ if !starts_line => {
                if matches!(token, "->" | "→") {
                    block.hanging_column = None;
                } else {
                    block.hanging_column.get_or_insert(column);
                }
                return;
            }
            "}" => block.close(column).map(|()| LineStart::Continuation),
            _ => {
                let joins =
                    |token: &str| token != "..." && token.starts_with(characters::is_operator);
                block.start_line(column, joins(previous) || joins(token) || previous == ",")
            }
        };
        match (outcome, line_break) {
            (Ok(LineStart::Statement), Some(offset)) => self.separate(offset, token),
            (Ok(_), _) => {}
            (Err(fault), _) => self.note_misplaced(fault, token),
        }
    }

    fn separate(&mut self, line_break: usize, token: &str) {
        self.prepared[line_break] = b'\n';
        if self.open.is_empty() {
            self.outermost_breaks.push(line_break);
        }
        let is_loose = LATER_PARTS.contains(&token) && self.previous_token != ";";
        let loose_breaks = &mut self.block().loose_breaks;
        if is_loose {
            loose_breaks.push(line_break)
        } else {
            loose_breaks.clear()
        }
    }

    /// Those who end statements with `;` have said where each ends, and need not indent `then` or
    /// `else`.
    fn join_loose_lines(&mut self) {
        for line_break in std::mem::take(&mut self.block().loose_breaks) {
            self.prepared[line_break] = b' ';
        }
    }

    fn note_misplaced(&mut self, fault: Misplaced, token: &str) {
        let brace = self.open.last().map(|bracket| bracket.offset);
        let has_left_block = match fault {
            Misplaced::OutsideBlock => true,
            Misplaced::ClosingBrace { expected } => self.indent < expected,
            _ => false,
        };
        if has_left_block {
            self.abandoned_brace = self.abandoned_brace.or(brace);
        }
        if self.misplaced.is_none() {
            let span = Span::new(self.offset, self.offset + token.len());
            let mut diagnostic = fault.describe(self.indent, span);
            if let (Misplaced::OutsideBlock | Misplaced::ClosingBrace { .. }, Some(brace)) =
                (fault, brace)
            {
                diagnostic =
                    diagnostic.with_related(Span::new(brace, brace + 1), "the braces open here");
            }
            self.misplaced = Some(diagnostic);
        }
    }

    /// Acts on the token that began at `start` with `first`, and moves past the rest of a string.
    fn token(&mut self, first: char, start: usize) -> Result<(), Diagnostic> {
        match first {
            '"' => self.string(start),
            '‹' => {
                match self.rest().find('›') {
                    Some(length) => self.offset += length + '›'.len_utf8(),
                    None => {
                        self.offset = self.text.len();
                        self.open.push(Bracket {
                            opener: first,
                            offset: start,
                            role: Role::Grouping,
                        });
                    }
                }
                Ok(())
            }
            '{' => {
                let indent = self.indent;
                let block = self.block().nested(indent);
                self.blocks.push(block);
                self.push(first, start, Role::Code)
            }
            '[' if self.may_open_types(start) => {
                self.push(first, start, Role::Grouping)?;
                self.offset += 1;
                self.push(first, start + 1, Role::MaybeTypes)
            }
            '(' | '[' | '⟦' => self.push(first, start, Role::Grouping),
            ')' | ']' | '⟧' | '}' => self.close(first, start),
            ',' | ';' => Ok(()),
            _ if characters::starts_word(first) || characters::is_operator(first) => Ok(()),
            _ => Err(characters::illegal(first, start, false)),
        }
    }

    /// `[[` is `⟦` after a method's name, unless what follows is plainly a sequence of sequences.
    fn may_open_types(&self, start: usize) -> bool {
        let Some(inside) = self.rest().strip_prefix('[') else {
            return false;
        };
        let previous = self.previous_token;
        let next = characters::first_token(inside.trim_start());
        let touches = self.text[..start].ends_with(previous);
        let is_name =
            |word: &str| word.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&word);
        let looks_like_type = next.starts_with(char::is_uppercase) || next == "interface";
        if is_name(previous) {
            looks_like_type || touches && is_name(next)
        } else {
            let is_operator = previous.starts_with(characters::is_operator);
            touches
                && looks_like_type
                && is_operator
                && !matches!(previous, ":=" | "=" | "->" | "→")
        }
    }

    fn push(&mut self, opener: char, offset: usize, role: Role) -> Result<(), Diagnostic> {
        if self.open.len() == MAX_NESTING {
            let message = format!("brackets are nested more than {MAX_NESTING} deep here");
            return Err(Diagnostic::error(span_of(opener, offset), message)
                .with_help("move an inner part into a method or a `def`"));
        }
        self.open.push(Bracket {
            opener,
            offset,
            role,
        });
        Ok(())
    }

    fn close(&mut self, closer: char, start: usize) -> Result<(), Diagnostic> {
        let span = span_of(closer, start);
        let Some(bracket) = self.open.pop() else {
            let extra = Diagnostic::error(span, format!("this `{closer}` has nothing to close"));
            return Err(
                extra.with_help("remove it, or add the opening bracket that it should match")
            );
        };
        // Type arguments may begin with one spelling of their bracket and end with the other.
        if bracket.opener == '⟦' && closer == ']' && self.rest().starts_with(']') {
            self.offset += 1;
            self.prepared[start..][..2].copy_from_slice(CLOSE_TYPES);
            return Ok(());
        }
        if closer == '⟧' && matches!(bracket.role, Role::MaybeTypes) {
            self.open.pop();
            self.prepared[bracket.offset - 1..][..2].copy_from_slice(OPEN_TYPES);
            return Ok(());
        }
        let expected = closer_of(bracket.opener);
        if closer != expected {
            return Err(Diagnostic::error(
                span,
                format!("expected `{expected}`, but found `{closer}`"),
            )
            .with_related(
                span_of(bracket.opener, bracket.offset),
                "this is still open",
            ));
        }
        match bracket.role {
            Role::Code => drop(self.blocks.pop()),
            Role::Interpolation(quote) => {
                self.open_interpolations -= 1;
                return self.string(quote);
            }
            Role::MaybeTypes if self.rest().starts_with(']') => {
                self.open.pop();
                self.offset += 1;
                self.prepared[bracket.offset - 1..][..2].copy_from_slice(OPEN_TYPES);
                self.prepared[start..][..2].copy_from_slice(CLOSE_TYPES);
            }
            Role::MaybeTypes | Role::Grouping => {}
        }
        Ok(())
    }

    /// Moves to the end of the string that began at `quote`, or into its next interpolation.
    fn string(&mut self, quote: usize) -> Result<(), Diagnostic> {
        let resumed = self.offset;
        let mut is_escaped = false;
        for character in self
            .rest()
            .chars()
            .take_while(|&character| !is_line_break(character))
        {
            let start = self.offset;
            self.offset += character.len_utf8();
            match character {
                _ if character.is_control() => {
                    return Err(characters::illegal(character, start, true));
                }
                '"' if !is_escaped => return Ok(()),
                '{' if !is_escaped => {
                    self.open_interpolations += 1;
                    return self.push('{', start, Role::Interpolation(quote));
                }
                _ => is_escaped = character == '\\' && !is_escaped,
            }
        }
        self.check_no_open_interpolation()?;
        let help = match self.text[resumed..self.offset].contains(['“', '”']) {
            true => "a curly quote does not end a string: use the straight quote `\"`",
            false => "end it with `\"`; write `\\n` for a line break within it",
        };
        let span = Span::new(quote, self.offset);
        Err(
            Diagnostic::error(span, "this string is not closed before the end of its line")
                .with_help(help),
        )
    }

    fn check_no_open_interpolation(&self) -> Result<(), Diagnostic> {
        if self.open_interpolations == 0 {
            return Ok(());
        }
        let brace = self
            .open
            .iter()
            .find(|bracket| matches!(bracket.role, Role::Interpolation(_)));
        let span = span_of('{', brace.map_or(self.offset, |bracket| bracket.offset));
        Err(Diagnostic::error(
            span,
            "this `{` in a string is not closed before the end of its line",
        )
        .with_help("end the interpolation with `}`, or write `\\{` for a brace"))
    }

    fn never_closed(&self, bracket: &Bracket) -> Diagnostic {
        let Bracket { opener, offset, .. } = *bracket;
        let offset = self
            .abandoned_brace
            .filter(|_| opener == '{')
            .unwrap_or(offset);
        let what = if opener == '‹' {
            "string".into()
        } else {
            format!("`{opener}`")
        };
        Diagnostic::error(
            span_of(opener, offset),
            format!("this {what} is never closed"),
        )
        .with_help(format!("add the matching `{}`", closer_of(opener)))
    }
}

fn is_line_break(character: char) -> bool {
    character == '\n' || character == LINE_SEPARATOR
}

fn span_of(character: char, offset: usize) -> Span {
    Span::new(offset, offset + character.len_utf8())
}

fn closer_of(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        '⟦' => '⟧',
        '‹' => '›',
        _ => '}',
    }
}
