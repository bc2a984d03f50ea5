//! Hands out a module's comments, in order, to the declarations that they describe.

use super::{Builder, Node, NodeId};
use crate::grace::syntax;
use crate::source::{SourceFile, Span};
use std::collections::VecDeque;

/// Those that no node has taken yet. Each is the place of one line.
pub(super) struct Comments<'a> {
    source: &'a SourceFile,
    rest: VecDeque<Span>,
}

impl<'a> Comments<'a> {
    pub fn of(source: &'a SourceFile) -> Self {
        let rest = syntax::comments(source.text()).into();
        Self { source, rest }
    }

    fn line_at(&self, offset: u32) -> u32 {
        self.source.position_at(offset).line
    }

    pub fn take_before(&mut self, offset: u32) -> Vec<Span> {
        let count = self.rest.partition_point(|comment| comment.start < offset);
        self.rest.drain(..count).collect()
    }

    /// `lines` are the last that were taken.
    pub fn put_back(&mut self, lines: Vec<Span>) {
        lines
            .into_iter()
            .rev()
            .for_each(|line| self.rest.push_front(line));
    }

    /// The one that follows a statement directly, on its last line.
    pub fn take_after(&mut self, statement: Span) -> Option<Span> {
        let text = self.source.text();
        self.rest.pop_front_if(|comment| {
            let between = text.get(statement.end as usize..comment.start as usize);
            between.is_some_and(|between| between.trim_matches([' ', ';', '\t']).is_empty())
        })
    }

    /// Removes from `earlier`, and answers, the lines that stand just above `statement`.
    pub fn split_off_heading(&self, earlier: &mut Vec<Span>, statement: Span) -> Vec<Span> {
        let lines_above = (1..self.line_at(statement.start)).rev();
        let pairs = earlier.iter().rev().zip(lines_above);
        let count = pairs
            .take_while(|(comment, line)| self.line_at(comment.start) == *line)
            .count();
        earlier.split_off(earlier.len() - count)
    }
}

impl Builder<'_> {
    /// One node for all these lines, if there are any.
    pub(super) fn comment(&mut self, lines: &[Span]) -> Option<NodeId> {
        let span = lines.first()?.to(*lines.last()?);
        let text_of = |&line: &Span| self.source.slice(line)["//".len()..].trim();
        let text = lines.iter().map(text_of).collect::<Vec<_>>().join("\n");
        Some(self.add(Node::new("comment", span).with("value", &*text)))
    }

    /// A node for each run of adjacent lines.
    pub(super) fn loose_comments(&mut self, lines: &[Span]) -> Vec<NodeId> {
        let source = self.source;
        let are_adjacent = |&upper: &Span, &lower: &Span| {
            source.position(upper).line + 1 == source.position(lower).line
        };
        lines
            .chunk_by(are_adjacent)
            .filter_map(|run| self.comment(run))
            .collect()
    }
}
