//! Gathers the faults of the three passes, and leaves out those that follow from another.
//!
//! A fault of the grammar is left out if it comes straight after the text that another skipped, on
//! the line of another, or where the layout pass had to guess. So is a fault of the tree.

use super::layout::Prepared;
use super::wording::{self, Gap};
use super::{MOST_FAULTS, Rule};
use crate::advice;
use crate::{Diagnostic, SourceFile};
use pest::Token;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

pub fn is_missing(rule: Rule) -> bool {
    wording::expectation(rule).is_some()
}

pub fn any_in(piece: Pair<'_, Rule>) -> bool {
    let mut tokens = piece.tokens();
    tokens.any(|token| matches!(token, Token::Start { rule, .. } if is_missing(rule)))
}

pub struct Faults<'a> {
    source: &'a SourceFile,
    prepared: &'a Prepared,
    found: Vec<Diagnostic>,
    /// The lines on which the grammar had to skip something.
    garbled_lines: FxHashSet<u32>,
    /// Where, in the prepared text, the parse went on after the last skip.
    resumed_at: Option<usize>,
}

impl<'a> Faults<'a> {
    pub fn new(source: &'a SourceFile, prepared: &'a Prepared) -> Self {
        Self {
            source,
            prepared,
            found: Vec::new(),
            garbled_lines: FxHashSet::default(),
            resumed_at: None,
        }
    }

    pub fn add(&mut self, fault: Diagnostic) {
        self.found.push(fault);
    }

    /// Adds the faults within `parent`, which is in the piece that begins at `start`.
    pub fn find_in(&mut self, start: usize, parent: Pair<'_, Rule>) {
        for pair in parent.clone().into_inner() {
            // One more than is shown tells that there are more.
            if self.found.len() > MOST_FAULTS {
                return;
            }
            let (rule, span) = (pair.as_rule(), pair.as_span());
            if is_missing(rule) {
                self.judge(Gap {
                    rule,
                    offset: start + span.start(),
                    parent: parent.as_rule(),
                    parent_offset: start + parent.as_span().start(),
                });
            }
            self.find_in(start, pair);
            if is_missing(rule) {
                self.resumed_at = Some(start + span.end());
            }
        }
    }

    fn judge(&mut self, gap: Gap) {
        let text = &self.prepared.text;
        let skipped_to = self.resumed_at.and_then(|end| text.get(end..gap.offset));
        // A `missing_` rule stops short of a closer, which its parent then takes.
        let is_next = |between: &str| between.bytes().all(|byte| b" )]".contains(&byte));
        let offset = wording::place_of(self.prepared, gap.offset) as u32;
        let is_first_on_line = self
            .garbled_lines
            .insert(self.source.position_at(offset).line);
        if is_first_on_line && !skipped_to.is_some_and(is_next) && !self.prepared.is_damaged(offset)
        {
            self.add(wording::describe(self.source, self.prepared, gap));
        }
    }

    /// All the faults that are to be shown, in the order of the source.
    pub fn finish(mut self, mut of_tree: Vec<Diagnostic>) -> Vec<Diagnostic> {
        of_tree.retain(|fault| {
            let line = self.source.position(fault.span).line;
            !self.garbled_lines.contains(&line) && !self.prepared.is_damaged(fault.span.start)
        });
        of_tree.sort_by_key(|fault| fault.span);
        let of_tree =
            of_tree.into_iter().take(MOST_FAULTS + 1).map(|fault| {
                match advice::for_syntax(self.source, fault.span.start) {
                    Some(advice) => advice.replacing(fault),
                    None => fault,
                }
            });
        let mut all = self.prepared.faults.clone();
        all.append(&mut self.found);
        all.extend(of_tree);
        all.sort_by_key(|fault| fault.span);
        let has_more = all.len() > MOST_FAULTS;
        for statement in &self.prepared.entangled {
            let mut is_first = true;
            all.retain(|fault| {
                !statement.contains(fault.span.start) || std::mem::take(&mut is_first)
            });
        }
        if has_more {
            all.truncate(MOST_FAULTS);
            let note = format!(
                "this file has more faults; only the first {} are shown",
                all.len()
            );
            all.last_mut()
                .expect("the first of each is kept")
                .notes
                .push(note);
        }
        all
    }
}
