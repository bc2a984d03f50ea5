//! Keeps the faults of the layout pass, and decides which only follow from an earlier one. It also
//! repairs tabs, and the comments of other languages.

use super::{Layout, is_line_break};
use crate::grace::syntax::{MOST_FAULTS, characters};
use crate::{Diagnostic, Span};
use std::ops::Range;

/// How many columns a tab is taken for.
const TAB_WIDTH: usize = 4;

/// A fix indents a comment no further than this, so that it stays in proportion to the text.
const DEEPEST_COMMENT: usize = 80;

#[derive(Default)]
pub struct Repairs {
    faults: Vec<Diagnostic>,
    /// There is a fault that no further lines could cure.
    pub is_broken: bool,
    damage: Vec<Span>,
    pub entangled: Vec<Span>,
    /// The end of the last line that is damaged as a whole.
    damaged_line_end: Option<usize>,
    /// The closers to insert, in the order of their offsets.
    supplied: Vec<Closer>,
    /// The indentation is not to be trusted until a statement is well placed in at most this many
    /// blocks.
    shaken_depth: Option<usize>,
    /// The last line that ended inside a string.
    open_string_line: Option<Range<usize>>,
    /// That line is in the current statement.
    follows_open_string: bool,
    has_reported_tab: bool,
    /// `#` and `/*` are operators, so they are taken for comments only in a text that is known to
    /// be faulty, and that declares no such method.
    hash_is_comment: bool,
    slash_star_is_comment: bool,
}

struct Closer {
    offset: usize,
    byte: u8,
}

impl Repairs {
    pub fn new(faulty_text: Option<&str>) -> Self {
        let Some(text) = faulty_text else {
            return Self::default();
        };
        let declares = |operator: &str| {
            let mut before = text.match_indices(operator).map(|(at, _)| &text[..at]);
            before.any(|before| {
                let before = before.trim_end_matches(' ');
                before.ends_with("method") || before.ends_with("prefix")
            })
        };
        Self {
            hash_is_comment: !declares("#"),
            slash_star_is_comment: !declares("/*"),
            ..Self::default()
        }
    }

    /// Reports a fault, unless it lies on a line that is damaged already.
    pub fn report(&mut self, fault: Diagnostic) {
        self.is_broken = true;
        let is_on_damaged_line = self.damage.last().is_some_and(|damage| {
            self.damaged_line_end == Some(damage.end as usize)
                && (damage.start..=damage.end).contains(&fault.span.start)
        });
        if !is_on_damaged_line {
            self.keep(fault);
        }
    }

    pub fn report_always(&mut self, fault: Diagnostic) {
        self.is_broken = true;
        self.keep(fault);
    }

    pub fn report_misplaced(&mut self, fault: Diagnostic) {
        self.damage(fault.span.range());
        self.keep(fault);
    }

    /// One more than is shown, so that the report can say that there are more.
    fn keep(&mut self, fault: Diagnostic) {
        if self.faults.len() <= MOST_FAULTS {
            self.faults.push(fault);
        }
    }

    pub fn damage(&mut self, range: Range<usize>) {
        self.damage.push(Span::new(range.start, range.end));
    }

    pub fn entangle(&mut self, range: Range<usize>) {
        if self.entangled.len() <= MOST_FAULTS {
            self.entangled.push(Span::new(range.start, range.end));
        }
    }

    pub fn shake(&mut self, depth: usize) {
        self.shaken_depth = Some(
            self.shaken_depth
                .map_or(depth, |earlier| earlier.min(depth)),
        );
    }

    pub fn settle(&mut self, depth: usize) {
        if self.shaken_depth.is_some_and(|shaken| depth <= shaken) {
            self.shaken_depth = None;
            self.follows_open_string = false;
        }
    }

    pub fn is_shaken(&self) -> bool {
        self.shaken_depth.is_some()
    }

    pub fn follows_open_string(&self) -> bool {
        self.follows_open_string
    }

    pub fn supply(&mut self, offset: usize, closer: char) {
        // The grammar has a spelling of one byte for `⟧`.
        let byte = u8::try_from(closer).unwrap_or(0x0f);
        self.supplied.push(Closer { offset, byte });
    }

    /// Inserts the supplied closers, moves `cuts` to suit, and answers where the closers now are.
    pub fn insert_closers(&mut self, text: &mut Vec<u8>, cuts: &mut [usize]) -> Vec<usize> {
        if self.supplied.is_empty() {
            return Vec::new();
        }
        self.supplied.sort_by_key(|closer| closer.offset);
        let mut longer = Vec::with_capacity(text.len() + self.supplied.len());
        let mut places = Vec::new();
        let mut copied = 0;
        for &Closer { offset, byte } in &self.supplied {
            longer.extend_from_slice(&text[copied..offset]);
            places.push(longer.len());
            longer.push(byte);
            copied = offset;
        }
        longer.extend_from_slice(&text[copied..]);
        *text = longer;
        for cut in cuts {
            *cut += self.supplied.partition_point(|closer| closer.offset < *cut);
        }
        places
    }

    /// The stretches of damage are in order, and do not overlap.
    pub fn into_faults_and_damage(mut self) -> (Vec<Diagnostic>, Vec<Span>) {
        self.damage.sort();
        self.damage.dedup_by(|next, kept| {
            let overlaps = next.start <= kept.end;
            if overlaps {
                kept.end = kept.end.max(next.end);
            }
            overlaps
        });
        (self.faults, self.damage)
    }
}

impl Layout<'_> {
    /// Reports a fault after which the rest of the line is a guess.
    pub(super) fn report_on_line(&mut self, fault: Diagnostic) {
        if self.is_line_damaged() {
            return;
        }
        self.repairs.report_always(fault);
        self.damage_line();
    }

    fn is_line_damaged(&self) -> bool {
        let end = self.repairs.damaged_line_end;
        end.is_some_and(|end| self.offset <= end)
    }

    pub(super) fn damage_line(&mut self) {
        // Looking for the end of a line only once keeps the pass linear.
        if !self.is_line_damaged() {
            let end = self.offset + self.rest_of_line().len();
            self.repairs.damage(self.line_start..end);
            self.repairs.damaged_line_end = Some(end);
        }
    }

    /// The current line ends inside a string, which has swallowed the line's closers, and perhaps
    /// the opener of a block.
    pub(super) fn report_open_string(&mut self, fault: Diagnostic) {
        let earlier = self.repairs.open_string_line.take();
        // A string that was meant to span two lines leaves each of them open.
        let is_second_half = earlier.is_some_and(|line| line.end + 1 == self.line_start)
            && !self.text[fault.span.start as usize..self.offset].contains(char::is_alphanumeric);
        if is_second_half {
            self.damage_line();
        } else {
            self.report_on_line(fault);
            self.repairs.open_string_line = Some(self.line_start..self.offset);
        }
        self.excuse_brackets_from(self.line_start);
        self.repairs.shake(self.blocks.len());
        self.repairs.follows_open_string = true;
    }

    /// An editor that makes one tab makes many, so only the first is reported.
    pub(super) fn tab(&mut self) {
        if !std::mem::replace(&mut self.repairs.has_reported_tab, true) {
            self.repairs
                .report_always(characters::illegal('\t', self.offset, false));
        }
        self.repairs.shake(self.blocks.len());
        self.blank(1);
        self.column += TAB_WIDTH - self.column % TAB_WIDTH;
    }

    /// Reports and blanks a comment in `#` or `/* */`, if one begins here.
    pub(super) fn skip_foreign_comment(&mut self, next: char) -> bool {
        let is_outside_string = self.open_interpolations == 0;
        match next {
            '#' if self.repairs.hash_is_comment && is_outside_string => self.skip_hash_comment(),
            '/' if self.repairs.slash_star_is_comment && is_outside_string => {
                self.rest().starts_with("/*") && self.skip_block_comment()
            }
            _ => false,
        }
    }

    fn skip_hash_comment(&mut self) -> bool {
        let before = &self.text[self.line_start..self.offset];
        if !before.is_empty() && !before.ends_with([' ', '\t', ';']) {
            return false;
        }
        let span = Span::new(self.offset, self.offset + 1);
        let fault = Diagnostic::error(span, "`#` does not begin a comment");
        let fault = fault.with_help("a comment begins with `//`");
        self.repairs.report(fault.with_fix(span, "//"));
        self.blank(self.rest_of_line().len());
        true
    }

    fn skip_block_comment(&mut self) -> bool {
        let start = self.offset;
        let fault = Diagnostic::error(Span::new(start, start + 2), "`/*` does not begin a comment");
        let mut fault = fault.with_help("each line of a comment begins with `//`");
        let Some((contents, after)) = self.rest()[2..].split_once("*/") else {
            // No later one can be closed either, and to look again would not be linear.
            self.repairs.slash_star_is_comment = false;
            self.repairs.report(fault);
            self.blank(self.rest_of_line().len());
            return true;
        };
        let end = self.text.len() - after.len();
        let next = after.trim_start_matches(' ');
        if next.is_empty() || next.starts_with(is_line_break) {
            fault = fault.with_fix(
                Span::new(start, end),
                as_line_comments(contents, self.column),
            );
        }
        self.repairs.report(fault);
        // The spaces after it are no indentation.
        self.blank(self.text.len() - next.len() - start);
        true
    }
}

/// `contents` is what stood between `/*` and `*/`, in a comment that began at `column`.
fn as_line_comments(contents: &str, column: usize) -> String {
    let inside = contents.trim_matches(|edge: char| edge == '*' || edge.is_whitespace());
    let lines = inside.split(is_line_break).map(|line| {
        let words = line.trim_start().trim_start_matches('*').trim();
        format!("// {words}").trim_end().to_owned()
    });
    let line_break = format!("\n{}", " ".repeat(column.min(DEEPEST_COMMENT)));
    lines.collect::<Vec<_>>().join(&line_break)
}
