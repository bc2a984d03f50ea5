//! Builds the stand-ins for what a faulty text lacks, so that later passes need know nothing of
//! faults. [`ast`](crate::grace::syntax::ast) lists them.

use super::statements::Context;
use super::{Builder, Children, Pair, Rule};
use crate::grace::syntax::ast::*;

impl Builder<'_> {
    /// For an expression or a type that is missing.
    pub(super) fn gap(&mut self, missing: Pair) -> Expression {
        let span = self.span_of(&missing);
        self.salvage(missing)
            .unwrap_or_else(|| self.node(span, ExpressionKind::Ellipsis))
    }

    /// The blocks in text that was skipped, if it has any.
    pub(super) fn salvage(&mut self, missing: Pair) -> Option<Expression> {
        let span = self.span_of(&missing);
        let salvaged = Children::of(missing).filter(|child| child.as_rule() == Rule::salvaged);
        let block = |salvaged: Pair| {
            let span = self.span_of(&salvaged);
            let block = self.block(Children::of(salvaged).required(), Context::Skipped);
            self.node(span, ExpressionKind::Block(Box::new(block)))
        };
        let blocks: Vec<_> = salvaged.map(block).collect();
        (!blocks.is_empty()).then(|| self.node(span, ExpressionKind::Sequence(blocks)))
    }

    /// For a method or a reuse clause that stands outside any object.
    pub(super) fn object_around(&mut self, member: Statement) -> Statement {
        let span = member.span;
        let body = self.object_body(span, Vec::new(), vec![member]);
        let object = self.node(span, ExpressionKind::Object(Box::new(body)));
        Statement {
            id: self.id(),
            span,
            kind: StatementKind::Expression(object),
        }
    }

    /// It lies just after the dot, where the cursor of someone who is typing it would be.
    pub(super) fn nameless_request(&mut self, missing: &Pair) -> Request {
        let before = &missing.get_input()[..missing.as_span().start()];
        let end = before.trim_end_matches(' ').len();
        let span = self.span(end, end);
        let name = Name {
            text: "".into(),
            span,
        };
        Request {
            id: self.id(),
            span,
            parts: vec![RequestPart {
                name,
                arguments: Vec::new(),
            }],
            type_arguments: Vec::new(),
        }
    }

    pub(super) fn nameless_header(&mut self, missing: &Pair) -> Header {
        let part = HeaderPart {
            name: self.name_of(missing),
            parameters: Vec::new(),
        };
        Header {
            id: self.id(),
            span: self.span_of(missing),
            elements: vec![HeaderElement::Part(part)],
            type_parameters: TypeParameters::default(),
            result_type: None,
        }
    }
}
