//! Builds the syntax tree from a parse. Where that has a `missing_` rule, `gaps` supplies a
//! stand-in.
//!
//! It also reports what is simpler to see in a tree than to forbid in the grammar, such as a method
//! inside a method. Such a fault does not stop the building, so several can be reported together.

mod expressions;
mod gaps;
mod headers;
mod literals;
mod precedence;
mod statements;

use super::Rule;
use super::ast::{Expression, ExpressionKind, Module, Name, NodeId, Statement, Summary};
use super::faults::is_missing;
use super::layout::Prepared;
use crate::{Diagnostic, Span};
use cranelift_entity::EntityRef;
use statements::Context;
use std::iter::Peekable;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub struct Builder<'t> {
    source: &'t str,
    prepared: &'t Prepared,
    /// Where the current piece begins in the prepared text. The offsets of its pairs count from
    /// there.
    start: usize,
    dialect: Option<Name>,
    /// The module's own statements so far.
    outermost: Vec<Statement>,
    node_count: usize,
    summary: Summary,
    /// Which of `true` and `false` the enclosing scopes declare, and so make ordinary names.
    redeclared_truths: Vec<Box<str>>,
    faults: Vec<Diagnostic>,
}

impl<'t> Builder<'t> {
    pub fn new(source: &'t str, prepared: &'t Prepared) -> Self {
        Self {
            source,
            prepared,
            start: 0,
            dialect: None,
            outermost: Vec::new(),
            node_count: 0,
            summary: Summary::default(),
            redeclared_truths: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// Adds the next run of the module's statements, which was parsed from `start` on.
    pub fn piece(&mut self, start: usize, pair: Pair) {
        self.start = start;
        let mut children = Children::of(pair);
        let is_first_statement = self.dialect.is_none() && self.outermost.is_empty();
        if is_first_statement && let Some(dialect) = children.optional(Rule::dialect) {
            self.dialect = self.module_name(Children::after_keyword(dialect).required());
        }
        let statements = self.statements(children, Context::Object);
        self.outermost.extend(statements);
    }

    /// The tree and the faults seen in it, once each piece has been added.
    pub fn module(mut self) -> (Module, Vec<Diagnostic>) {
        self.start = 0;
        let span = self.span(0, self.prepared.text.trim_end_matches(' ').len());
        let statements = std::mem::take(&mut self.outermost);
        let body = self.object_body(span, Vec::new(), statements);
        let module = Module {
            dialect: self.dialect,
            body,
            node_count: self.node_count,
            summary: self.summary,
        };
        (module, self.faults)
    }

    fn id(&mut self) -> NodeId {
        self.node_count += 1;
        NodeId::new(self.node_count - 1)
    }

    fn node(&mut self, span: Span, kind: ExpressionKind) -> Expression {
        Expression {
            id: self.id(),
            span,
            kind,
        }
    }

    /// The place in the source of a stretch of the current piece.
    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(
            self.prepared.source_offset(self.start + start),
            self.prepared.source_offset(self.start + end),
        )
    }

    /// A pair can end with the spaces that were skipped before an absent optional part.
    fn span_of(&self, pair: &Pair) -> Span {
        let start = pair.as_span().start();
        self.span(start, start + pair.as_str().trim_end_matches(' ').len())
    }

    /// A name or an operator, in its canonical spelling.
    fn name_of(&self, pair: &Pair) -> Name {
        let text = match pair.as_str() {
            "!=" => "≠",
            "<=" => "≤",
            ">=" => "≥",
            _ if is_missing(pair.as_rule()) => "_",
            text => text,
        };
        Name {
            text: text.into(),
            span: self.span_of(pair),
        }
    }

    fn prefix_name(&self, operator: &Pair) -> Name {
        let Name { text, span } = self.name_of(operator);
        Name {
            text: format!("prefix{text}").into(),
            span,
        }
    }

    fn reject(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.faults
            .push(Diagnostic::error(span, message).with_help(help));
    }

    /// For a fault that goes away if `replacement` stands at its `span`.
    fn reject_with_fix(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
        replacement: &str,
    ) {
        let fault = Diagnostic::error(span, message).with_help(help);
        self.faults.push(fault.with_fix(span, replacement));
    }
}

/// The children of a pair, taken in the order that its rule gives them.
#[derive(Clone)]
struct Children<'a>(Peekable<pest::iterators::Pairs<'a, Rule>>);

impl<'a> Children<'a> {
    fn of(pair: Pair<'a>) -> Self {
        Self(pair.into_inner().peekable())
    }

    fn after_keyword(pair: Pair<'a>) -> Self {
        let mut children = Self::of(pair);
        children.required();
        children
    }

    fn required(&mut self) -> Pair<'a> {
        self.0.next().expect("the grammar supplies this child")
    }

    fn optional(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.0.next_if(|pair| pair.as_rule() == rule)
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Pair<'a>;

    fn next(&mut self) -> Option<Pair<'a>> {
        self.0.next()
    }
}

/// Most lists in a tree have one element, and a growing `Vec` makes room for four. Without that
/// room the tree is much smaller, and every pass over it is faster.
fn fitted<T>(mut list: Vec<T>) -> Vec<T> {
    list.shrink_to_fit();
    list
}

fn writer_name(name: &Name) -> Name {
    Name {
        text: format!("{}:=", name.text).into(),
        span: name.span,
    }
}
