//! Matches brackets, and balances those of a faulty text.
//!
//! A count of brackets shows that one is missing, but blames the outermost. The indentation shows
//! where the writer thought that each ended, so a second scan closes the suspects there.

use super::{Layout, span_of};
use crate::Diagnostic;
use crate::grace::syntax::characters::{self, KEYWORDS};
use rustc_hash::FxHashSet;

/// How deeply brackets of all kinds may nest.
pub const MAX_NESTING: usize = 256;

/// What the grammar sees for a `[[` and a `]]` that enclose types.
const OPEN_TYPES: &[u8] = b"\x0e ";
const CLOSE_TYPES: &[u8] = b"\x0f ";

pub struct Bracket {
    opener: char,
    pub offset: usize,
    pub role: Role,
    /// The start and the indentation of its line.
    line_start: usize,
    indent: usize,
    /// Another fault on its line explains it, if it is never closed.
    is_excused: bool,
}

#[derive(Clone, Copy)]
pub enum Role {
    /// Line breaks mean nothing in parentheses and square brackets.
    Grouping,
    /// The second bracket of a `[[`, which encloses types if it ends with `]]`.
    MaybeTypes,
    Code,
    /// It lies in the string that begins at this offset.
    Interpolation(usize),
}

#[derive(Default)]
pub struct Imbalance {
    /// The offsets of the brackets that found no closer, or one that is not lined up with them.
    pub suspects: FxHashSet<usize>,
    /// The offsets of the braces that ended a block within a line, though the next line is still
    /// indented as a part of that block.
    early_closers: FxHashSet<usize>,
    /// The last brace on the current line that ended a block of several lines.
    last_closer: Option<LastCloser>,
    missing_braces: usize,
    surplus_braces: usize,
}

impl Imbalance {
    fn take_early_closer(&mut self, offset: usize) -> bool {
        let is_surplus = self.surplus_braces > 0 && self.early_closers.contains(&offset);
        self.surplus_braces -= usize::from(is_surplus);
        is_surplus
    }

    /// Judges the last closer of the line before by the line that begins with `token`.
    pub fn start_line(&mut self, column: usize, token: &str) {
        if let Some(LastCloser { offset, indent }) = self.last_closer.take()
            && (column > indent || column == indent && token == "}")
        {
            self.early_closers.insert(offset);
        }
    }
}

struct LastCloser {
    offset: usize,
    /// Of the line that opened the block.
    indent: usize,
}

impl Layout<'_> {
    pub(super) fn open_bracket(&mut self, opener: char, start: usize) {
        match opener {
            '{' => self.push(opener, start, Role::Code),
            '[' if self.open.len() + 1 < MAX_NESTING && self.may_open_types(start) => {
                self.push(opener, start, Role::Grouping);
                self.offset += 1;
                self.push(opener, start + 1, Role::MaybeTypes)
            }
            _ => self.push(opener, start, Role::Grouping),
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

    pub(super) fn push(&mut self, opener: char, offset: usize, role: Role) {
        if self.open.len() == MAX_NESTING {
            return self.give_up(opener, offset, role);
        }
        match role {
            Role::Code => {
                let indent = self.indent;
                let block = self.block().nested(indent, offset);
                self.blocks.push(block);
            }
            Role::Interpolation(_) => self.open_interpolations += 1,
            Role::Grouping | Role::MaybeTypes => {}
        }
        self.open.push(Bracket {
            opener,
            offset,
            role,
            line_start: self.line_start,
            indent: self.indent,
            is_excused: false,
        });
    }

    /// Nothing after a bracket that is nested too deeply is read.
    fn give_up(&mut self, opener: char, offset: usize, role: Role) {
        let message = format!("brackets are nested more than {MAX_NESTING} deep here");
        let fault = Diagnostic::error(span_of(opener, offset), message)
            .with_help("move an inner part into a method or a `def`");
        self.repairs.report_always(fault);
        self.repairs.damage(self.line_start..self.text.len());
        self.offset = offset;
        self.blank(self.text.len() - offset);
        self.damage_line();
        if let Role::Interpolation(_) = role {
            self.prepared[offset] = b'"';
        }
        for bracket in &mut self.open {
            bracket.is_excused = true;
        }
    }

    fn pop(&mut self) -> Bracket {
        let bracket = self.open.pop().expect("a bracket is open");
        match bracket.role {
            Role::Code => drop(self.blocks.pop()),
            Role::Interpolation(_) => self.open_interpolations -= 1,
            Role::Grouping | Role::MaybeTypes => {}
        }
        bracket
    }

    pub(super) fn close_bracket(&mut self, closer: char, start: usize) {
        let Some(innermost) = self.open.last() else {
            return self.drop_closer(closer, start);
        };
        // Type arguments may begin with one spelling of their bracket and end with the other.
        if innermost.opener == '⟦' && closer == ']' && self.rest().starts_with(']') {
            self.pop();
            self.offset += 1;
            self.prepared[start..][..2].copy_from_slice(CLOSE_TYPES);
        } else if closer == '⟧' && matches!(innermost.role, Role::MaybeTypes) {
            self.close_types();
        } else if closer == closer_of(innermost.opener) {
            if closer == '}' && innermost.line_start < self.line_start && self.column > self.indent
            {
                if self
                    .foreseen
                    .as_mut()
                    .is_some_and(|it| it.take_early_closer(start))
                {
                    return self.drop_closer(closer, start);
                }
                let indent = innermost.indent;
                self.imbalance.last_closer = Some(LastCloser {
                    offset: start,
                    indent,
                });
            }
            self.close_innermost(start);
        } else {
            self.close_mismatched(closer, start);
        }
    }

    fn close_innermost(&mut self, start: usize) {
        let role = self.open.last().map(|bracket| bracket.role);
        if matches!(role, Some(Role::MaybeTypes)) && self.rest().starts_with(']') {
            self.close_types();
            self.offset += 1;
            self.prepared[start..][..2].copy_from_slice(CLOSE_TYPES);
        } else if let Role::Interpolation(quote) = self.pop().role {
            self.rest_of_string(quote);
        }
    }

    fn close_types(&mut self) {
        self.pop();
        let first = self.pop().offset;
        self.prepared[first..][..2].copy_from_slice(OPEN_TYPES);
    }

    /// The closer belongs to a bracket further out, or is a slip for another, or is one too many.
    fn close_mismatched(&mut self, closer: char, start: usize) {
        if let Some(depth) = self.owner_of(closer) {
            while self.open.len() > depth + 1 {
                self.abandon(start);
            }
            let owner = &self.open[depth];
            if owner.indent != self.indent {
                self.imbalance.suspects.insert(owner.offset);
            }
            return self.close_innermost(start);
        }
        let innermost = self.open.last().expect("a bracket is open");
        if matches!(innermost.role, Role::Code | Role::Interpolation(_)) {
            return self.drop_closer(closer, start);
        }
        let Bracket { opener, offset, .. } = self.pop();
        let expected = closer_of(opener);
        let span = span_of(closer, start);
        let fault = Diagnostic::error(span, format!("expected `{expected}`, but found `{closer}`"));
        self.report_on_line(fault.with_related(span_of(opener, offset), "this is still open"));
        self.prepared[span.range()].fill(b' ');
        self.repairs.supply(start, expected);
    }

    /// The depth of the open bracket that `closer` plainly belongs to.
    fn owner_of(&self, closer: char) -> Option<usize> {
        let starts_line = self.column == self.indent;
        let mut passes_brace = closer == '}';
        for (depth, bracket) in self.open.iter().enumerate().rev() {
            if closer_of(bracket.opener) == closer {
                let is_near = starts_line || bracket.line_start == self.line_start;
                return (is_near || !passes_brace).then_some(depth);
            }
            match bracket.role {
                Role::Interpolation(_) => return None,
                Role::Code => passes_brace = true,
                Role::Grouping | Role::MaybeTypes => {}
            }
        }
        None
    }

    fn drop_closer(&mut self, closer: char, start: usize) {
        let span = span_of(closer, start);
        self.prepared[span.range()].fill(b' ');
        if closer == '}' {
            self.imbalance.surplus_braces += 1;
            let statement = self.block().statement_start;
            self.repairs.entangle(statement..span.end as usize);
        }
        // An unclosed string may have swallowed its opener.
        if self.repairs.follows_open_string() {
            return self.damage_line();
        }
        let fault = Diagnostic::error(span, format!("this `{closer}` has nothing to close"));
        self.report_on_line(
            fault.with_help("remove it, or add the opening bracket that it should match"),
        );
    }

    /// Drops a `}` that begins a line and closes nothing, before it can upset the indentation. If
    /// there are too many, so does one that is lined up with the statements of its block.
    pub(super) fn skip_surplus_brace(&mut self, next: char) -> bool {
        let Some(line_break) = self.pending_break.filter(|_| next == '}') else {
            return false;
        };
        self.imbalance.start_line(self.column, "}");
        self.close_abandoned(line_break, "}");
        if let Some(innermost) = self.open.last() {
            let is_too_deep = matches!(innermost.role, Role::Code)
                && self.blocks[self.blocks.len() - 1].holds_line(self.column)
                && self.column > innermost.indent;
            match &mut self.foreseen {
                Some(foreseen) if is_too_deep && foreseen.surplus_braces > 0 => {
                    foreseen.surplus_braces -= 1
                }
                _ => return false,
            }
        }
        self.drop_closer('}', self.offset);
        self.offset += 1;
        // What follows it on the line, such as `else`, goes on with the statement before.
        if !self.rest().trim_start_matches(' ').starts_with('\n') {
            self.pending_break = None;
            self.indent = self.column;
        }
        true
    }

    /// At the first token of a line: closes the suspect brackets that its indentation has left.
    pub(super) fn close_abandoned(&mut self, line_break: usize, token: &str) {
        while let (Some(foreseen), Some(bracket)) = (&mut self.foreseen, self.open.last()) {
            let is_its_closer = token.starts_with(closer_of(bracket.opener));
            let has_left = match bracket.role {
                Role::Code => {
                    let block = &self.blocks[self.blocks.len() - 1];
                    foreseen.missing_braces > 0 && block.is_left_by(self.column, is_its_closer)
                }
                _ => self.column <= bracket.indent && !is_its_closer,
            };
            if !has_left || !(bracket.is_excused || foreseen.suspects.contains(&bracket.offset)) {
                return;
            }
            foreseen.missing_braces -= usize::from(matches!(bracket.role, Role::Code));
            self.abandon(line_break);
        }
    }

    pub(super) fn close_all(&mut self) {
        if let Some(start) = self.open_raw_string.take() {
            self.repairs.report(never_closed('‹', start));
            self.repairs.damage(start..self.text.len());
        }
        while !self.open.is_empty() {
            self.abandon(self.text.len());
        }
    }

    /// Supplies, at `end`, the closer that the innermost bracket lacks.
    pub(super) fn abandon(&mut self, end: usize) {
        let has_lines = self.block().has_lines();
        let bracket = self.pop();
        self.imbalance.suspects.insert(bracket.offset);
        if !bracket.is_excused {
            self.repairs
                .report(never_closed(bracket.opener, bracket.offset));
            self.excuse_brackets_from(bracket.line_start);
        }
        self.repairs.supply(end, closer_of(bracket.opener));
        self.imbalance.missing_braces += usize::from(matches!(bracket.role, Role::Code));
        match bracket.role {
            // The indentation of a block is a good guide, so faults in its lines are their own.
            Role::Code if has_lines => {}
            Role::Interpolation(_) => self.repairs.supply(end, '"'),
            Role::Code | Role::Grouping | Role::MaybeTypes => {
                self.repairs.damage(bracket.line_start..end)
            }
        }
    }

    pub(super) fn excuse_brackets_from(&mut self, line_start: usize) {
        let open = self.open.iter_mut().rev();
        for bracket in open.take_while(|bracket| bracket.line_start >= line_start) {
            bracket.is_excused = true;
        }
    }
}

fn never_closed(opener: char, offset: usize) -> Diagnostic {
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

fn closer_of(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        '⟦' => '⟧',
        '‹' => '›',
        _ => '}',
    }
}
