//! Prepares source text for the grammar, in one pass that keeps every byte at its offset.
//!
//! Comments, directives and line breaks that separate nothing become spaces. Brackets are matched
//! and their depth is limited here, because the grammar recurses on the native stack.
//!
//! Invariant: whatever the source, the prepared text has only legal characters, closed strings and
//! balanced brackets. What is wrong is reported, and then blanked or supplied. Only a supplied
//! closer moves the bytes after it, and [`Prepared::source_offset`] undoes that.

mod brackets;
mod repairs;
mod strings;

use super::characters::{self, LATER_PARTS};
use super::indentation::{CodeBlock, LineStart, Misplaced};
use crate::source::LINE_SEPARATOR;
use crate::{Diagnostic, Span};
use brackets::{Bracket, Imbalance, Role};
use repairs::Repairs;

pub use brackets::MAX_NESTING;

pub struct Prepared {
    pub text: String,
    /// The offsets, in order, at which the text can be cut into runs of whole statements that mean
    /// the same when they are parsed apart.
    pub cuts: Vec<usize>,
    /// Some scope declares `true` or `false`.
    pub declares_truth: bool,
    pub faults: Vec<Diagnostic>,
    /// The statements that end with a `}` too many. If one has an earlier fault, that is most
    /// likely where the `{` is missing, and the rest follow from it.
    pub entangled: Vec<Span>,
    /// The offsets in `text`, in order, of the closers that the source lacks.
    supplied: Vec<usize>,
    /// The stretches of the source, in order, whose repair was a guess.
    damage: Vec<Span>,
}

impl Prepared {
    pub fn source_offset(&self, offset: usize) -> usize {
        offset - self.supplied.partition_point(|&closer| closer < offset)
    }

    /// Whether another fault at this offset of the source probably follows from one of `faults`.
    pub fn is_damaged(&self, offset: u32) -> bool {
        let next = self.damage.partition_point(|damage| damage.end < offset);
        let damage = self.damage.get(next);
        damage.is_some_and(|damage| damage.start <= offset)
    }
}

/// For a text that is presumed to be right.
pub fn prepare(text: &str) -> Prepared {
    Layout::scanned(text, None).finish()
}

/// For a text that is known to be faulty. A first scan finds which brackets do not balance, so that
/// the second can trust the indentation there, and nowhere else.
pub fn repair(text: &str) -> Prepared {
    let mut survey = Layout::scanned(text, Some(Imbalance::default()));
    survey.close_all();
    Layout::scanned(text, Some(survey.imbalance)).finish()
}

/// Whether `text` stops inside brackets or an uninterpreted string, so that more lines could finish
/// it.
pub fn is_unfinished(text: &str) -> bool {
    let layout = Layout::scanned(text, None);
    !layout.repairs.is_broken && (!layout.open.is_empty() || layout.open_raw_string.is_some())
}

/// The place of each comment in a text that parses, from its `//` to the end of its line.
pub fn comments(text: &str) -> Vec<Span> {
    Layout::scanned(text, None).comments
}

struct Layout<'a> {
    text: &'a str,
    prepared: Vec<u8>,
    offset: usize,
    open: Vec<Bracket>,
    /// The module, and then one block for each open `Role::Code`.
    blocks: Vec<CodeBlock>,
    open_interpolations: usize,
    /// Where a string begins that runs to the end of the text.
    open_raw_string: Option<usize>,
    previous_token: &'a str,
    /// The line break before the current line, until that line's first token decides what it means.
    pending_break: Option<usize>,
    line_start: usize,
    indent: usize,
    column: usize,
    /// The line breaks that separate statements outside all brackets, unless they are joined later.
    outermost_breaks: Vec<usize>,
    /// Some scope declares `true` or `false`, which changes the meaning of earlier statements too.
    declares_truth: bool,
    comments: Vec<Span>,
    /// What this scan has found wrong with the brackets.
    imbalance: Imbalance,
    /// What an earlier scan found, if the text is known to be faulty.
    foreseen: Option<Imbalance>,
    repairs: Repairs,
}

impl<'a> Layout<'a> {
    fn scanned(text: &'a str, foreseen: Option<Imbalance>) -> Self {
        let mut layout = Self {
            text,
            prepared: text.as_bytes().to_vec(),
            offset: 0,
            open: Vec::new(),
            blocks: vec![CodeBlock::module()],
            open_interpolations: 0,
            open_raw_string: None,
            previous_token: "",
            pending_break: None,
            line_start: 0,
            indent: 0,
            column: 0,
            outermost_breaks: Vec::new(),
            declares_truth: false,
            comments: Vec::new(),
            imbalance: Imbalance::default(),
            repairs: Repairs::new(foreseen.is_some().then_some(text)),
            foreseen,
        };
        layout.scan();
        layout
    }

    fn scan(&mut self) {
        while let Some(character) = self.rest().chars().next() {
            let is_directive =
                character == '#' && self.column == 0 && self.previous_token.is_empty();
            if is_line_break(character) {
                self.close_interpolations();
                self.pending_break = Some(self.offset);
                self.blank(character.len_utf8());
                self.line_start = self.offset;
                self.column = 0;
            } else if character == ' ' {
                // Most of a program's spaces come in runs, and are blank already.
                let start = self.offset;
                while self.offset < self.prepared.len() && self.prepared[self.offset] == b' ' {
                    self.offset += 1;
                }
                self.column += self.offset - start;
            } else if characters::is_space(character) {
                self.blank(character.len_utf8());
                self.column += 1;
            } else if character == '\t' {
                self.tab();
            } else if is_directive || self.rest().starts_with("//") {
                let length = self.rest_of_line().len();
                if !is_directive {
                    self.comments
                        .push(Span::new(self.offset, self.offset + length));
                }
                self.blank(length);
            } else if !self.skip_foreign_comment(character) && !self.skip_surplus_brace(character) {
                self.next_token(character);
            }
        }
        self.close_interpolations();
    }

    fn next_token(&mut self, first: char) {
        let start = self.offset;
        let token = characters::first_token(self.rest());
        self.place(token);
        self.offset += token.len();
        match first {
            '"' => self.string(start),
            '‹' => self.raw_string(start),
            '{' | '(' | '[' | '⟦' => self.open_bracket(first, start),
            '}' | ')' | ']' | '⟧' => self.close_bracket(first, start),
            ',' | ';' => {}
            _ if characters::starts_word(first) || characters::is_operator(first) => {}
            _ => self.illegal_character(first, start),
        }
        self.column += self.text[start..self.offset].chars().count();
        if matches!(token, "true" | "false")
            && matches!(
                self.previous_token,
                "def" | "var" | "method" | "class" | "trait"
            )
        {
            self.declares_truth = true;
        }
        self.previous_token = token;
    }

    fn finish(mut self) -> Prepared {
        self.close_all();
        let breaks = self.outermost_breaks.into_iter();
        let mut cuts: Vec<_> = breaks
            .filter(|&offset| !self.declares_truth && self.prepared[offset] == b'\n')
            .map(|offset| offset + 1)
            .collect();
        let supplied = self.repairs.insert_closers(&mut self.prepared, &mut cuts);
        let entangled = std::mem::take(&mut self.repairs.entangled);
        let (faults, damage) = self.repairs.into_faults_and_damage();
        Prepared {
            text: String::from_utf8(self.prepared).expect("only whole characters were replaced"),
            cuts,
            declares_truth: self.declares_truth,
            faults,
            entangled,
            supplied,
            damage,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn rest_of_line(&self) -> &'a str {
        let rest = self.rest();
        // Comments are a large share of a file, so their ASCII is passed without decoding it.
        let bytes = rest.as_bytes();
        let mut plain = 0;
        while plain < bytes.len() && bytes[plain] != b'\n' && bytes[plain] < 0x80 {
            plain += 1;
        }
        let end = rest[plain..].find(is_line_break);
        &rest[..end.map_or(rest.len(), |length| plain + length)]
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
        if let Some(offset) = line_break {
            self.imbalance.start_line(self.column, token);
            self.close_abandoned(offset, token);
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
        let joins = |token: &str| token != "..." && token.starts_with(characters::is_operator);
        let is_joined = || joins(previous) || joins(token) || previous == ",";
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
            _ => block.start_line(column, is_joined()),
        };
        let starts_statement = match outcome {
            Ok(LineStart::Statement) => {
                self.repairs.settle(self.blocks.len());
                true
            }
            Ok(LineStart::Continuation) => false,
            Err(fault) => {
                self.note_misplaced(fault, token);
                token != "}" && !is_joined() && !LATER_PARTS.contains(&token)
            }
        };
        if let Some(offset) = line_break.filter(|_| starts_statement) {
            self.separate(offset, token);
        }
    }

    fn separate(&mut self, line_break: usize, token: &str) {
        self.prepared[line_break] = b'\n';
        if self.open.is_empty() {
            self.outermost_breaks.push(line_break);
        }
        self.block().statement_start = self.offset;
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
        if let Misplaced::ClosingBrace { .. } = fault {
            self.imbalance.suspects.extend(brace);
        }
        if !self.repairs.is_shaken() {
            let span = Span::new(self.offset, self.offset + token.len());
            let mut diagnostic = fault.describe(self.indent, span);
            if let (Misplaced::OutsideBlock | Misplaced::ClosingBrace { .. }, Some(brace)) =
                (fault, brace)
            {
                diagnostic =
                    diagnostic.with_related(Span::new(brace, brace + 1), "the braces open here");
            }
            self.repairs.report_misplaced(diagnostic);
        }
        self.repairs.shake(self.blocks.len());
    }
}

fn is_line_break(character: char) -> bool {
    character == '\n' || character == LINE_SEPARATOR
}

fn span_of(character: char, offset: usize) -> Span {
    Span::new(offset, offset + character.len_utf8())
}
