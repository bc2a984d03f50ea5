//! The nodes of expressions.

use super::{Attribute, Builder, Node, NodeId};
use crate::grace::syntax::ast::{self, Expression, ExpressionKind, Request, RequestPart};
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn optional(&mut self, expression: &Option<Expression>) -> Option<NodeId> {
        Some(self.expression(expression.as_ref()?))
    }

    fn expressions(&mut self, all: &[Expression]) -> Vec<NodeId> {
        all.iter().map(|each| self.expression(each)).collect()
    }

    pub(super) fn expression(&mut self, expression: &Expression) -> NodeId {
        use ExpressionKind::*;
        let span = expression.span;
        let new = |kind| Node::new(kind, span);
        let written = self.source.slice(span);
        let node = match &expression.kind {
            Number(number) => new("num")
                .with("value", written)
                .with("asNumber", Attribute::Number(*number)),
            String(text) => new("string").with("value", &**text),
            Interpolation(pieces) => new("string")
                .with(
                    "value",
                    written
                        .strip_prefix('"')
                        .and_then(|rest| rest.strip_suffix('"'))
                        .unwrap_or(written),
                )
                .with("interpolations", self.interpolations(pieces)),
            Boolean(truth) => new("identifier").with("value", &*truth.to_string()),
            SelfObject => new("yourself").with("numberOfLevels", Attribute::Number(0.0)),
            Outer(levels) => {
                new("yourself").with("numberOfLevels", Attribute::Number((*levels).into()))
            }
            SelfType => new("selftype"),
            Unknown => new("unknown"),
            Ellipsis => new("ellipsis"),
            Sequence(elements) => new("sequence").with("value", self.expressions(elements)),
            Interface(headers) => {
                let methods: Vec<_> = headers
                    .iter()
                    .map(|header| self.signature(header))
                    .collect();
                new("typeliteral").with("methods", methods)
            }
            Block(block) => {
                let node = new("block").with("params", self.parameters(&block.parameters));
                self.with_body(node, &block.body)
            }
            Object(body) => {
                let node = new("object").with("annotations", self.annotations(&body.annotations));
                self.with_body(node, &body.statements)
            }
            Request(request) => return self.implicit_request(request),
            Prefix { operand, request } => {
                return self.chain(operand, std::slice::from_ref(request));
            }
            Dotted { receiver, requests } => return self.chain(receiver, requests),
            Binary { first, requests } => return self.operators(first, requests),
        };
        self.add(node)
    }

    fn interpolations(&mut self, pieces: &[Expression]) -> Vec<NodeId> {
        let is_code = |piece: &&Expression| !matches!(piece.kind, ExpressionKind::String(_));
        pieces
            .iter()
            .filter(is_code)
            .map(|piece| self.expression(piece))
            .collect()
    }

    pub(super) fn implicit_request(&mut self, request: &Request) -> NodeId {
        if let Some(structure) = self.control_structure(request) {
            return self.add(structure);
        }
        if request.arguments().next().is_none() {
            let name = self.identifier(&request.name().text, request.name().span);
            return self.applied_to_types(name, request);
        }
        let nothing = Span {
            end: request.span.start,
            ..request.span
        };
        let receiver = self.add(Node::new("implicit", nothing));
        self.request("call", receiver, request)
    }

    fn identifier(&mut self, name: &str, span: Span) -> NodeId {
        self.add(Node::new("identifier", span).with("value", name))
    }

    fn applied_to_types(&mut self, value: NodeId, request: &Request) -> NodeId {
        if request.type_arguments.is_empty() {
            return value;
        }
        let node =
            Node::new("generic", self.nodes[value].span.to(request.span)).with("value", value);
        let node = node.with("args", self.expressions(&request.type_arguments));
        self.add(node)
    }

    fn chain(&mut self, first: &Expression, requests: &[Request]) -> NodeId {
        let mut receiver = self.expression(first);
        for request in requests {
            let has_arguments = request.arguments().next().is_some();
            receiver = self.request(
                if has_arguments { "call" } else { "member" },
                receiver,
                request,
            );
        }
        receiver
    }

    fn operators(&mut self, first: &Expression, requests: &[Request]) -> NodeId {
        let mut left = self.expression(first);
        for request in requests {
            left = self.request("op", left, request);
        }
        left
    }

    fn request(&mut self, kind: &'static str, receiver: NodeId, request: &Request) -> NodeId {
        let type_arguments = self.expressions(&request.type_arguments);
        let parts: Vec<_> = request
            .parts
            .iter()
            .map(|part| self.request_part(part))
            .collect();
        let whole = |span: Span, &node: &NodeId| span.to(self.nodes[node].span);
        let span = parts.iter().chain([&receiver]).fold(request.span, whole);
        let node = Node::new(kind, span)
            .with("canonicalName", &*request.selector().to_string())
            .with("receiver", receiver)
            .with("typeArgs", type_arguments)
            .with("parts", parts);
        self.add(node)
    }

    fn request_part(&mut self, part: &RequestPart) -> NodeId {
        let last = part
            .arguments
            .last()
            .map_or(part.name.span, |last| last.span);
        let node = Node::new("requestpart", part.name.span.to(last))
            .with("name", &*part.name.text)
            .with("args", self.expressions(&part.arguments));
        self.add(node)
    }

    /// The tree has `x := v` as the request `x:=(v)`. Here its left side is the request `x`.
    pub(super) fn assignment(&mut self, assignment: &Expression) -> NodeId {
        let (receiver, writer) = match &assignment.kind {
            ExpressionKind::Request(writer) => (None, &**writer),
            ExpressionKind::Dotted { receiver, requests } => {
                let (writer, earlier) = requests.split_last().expect("there is at least one");
                (Some(self.chain(receiver, earlier)), writer)
            }
            _ => unreachable!("an assignment is a request"),
        };
        let name = ast::Name {
            text: writer.name().text.trim_end_matches(":=").into(),
            span: writer.name().span,
        };
        let reader = Request {
            span: name.span,
            parts: vec![RequestPart {
                name,
                arguments: Vec::new(),
            }],
            type_arguments: Vec::new(),
            id: writer.id,
        };
        let left = match receiver {
            Some(receiver) => self.request("member", receiver, &reader),
            None => self.implicit_request(&reader),
        };
        let right = self.expression(&writer.parts[0].arguments[0]);
        self.add(
            Node::new("bind", assignment.span)
                .with("lhs", left)
                .with("rhs", right),
        )
    }

    fn control_structure(&mut self, request: &Request) -> Option<Node> {
        if request.parts.iter().any(|part| part.arguments.len() != 1) {
            return None;
        }
        let words: Vec<&str> = request.parts.iter().map(|part| &*part.name.text).collect();
        let arguments: Vec<&Expression> = request.arguments().collect();
        let without = |last_word| words.strip_suffix(&[last_word]).unwrap_or(&words);
        let are_all = |rest: &[&str], word| rest.iter().all(|each| *each == word);
        let span = request.span;
        match (without("else"), without("finally")) {
            (["if", "then", rest @ ..], _)
                if rest.chunks(2).all(|pair| pair == ["elseif", "then"]) =>
            {
                Some(self.conditional(&arguments, span))
            }
            (["match", rest @ ..], _) if !rest.is_empty() && are_all(rest, "case") => {
                Some(self.with_cases(Node::new("matchcase", span), &arguments, rest.len()))
            }
            (_, ["try", rest @ ..]) if words.len() > 1 && are_all(rest, "catch") => {
                Some(self.with_cases(Node::new("trycatch", span), &arguments, rest.len()))
            }
            _ => None,
        }
    }

    /// Each `elseif` is an `if` in the `else` block of the one before.
    fn conditional(&mut self, arguments: &[&Expression], span: Span) -> Node {
        let mut nodes: Vec<_> = arguments.iter().map(|each| self.expression(each)).collect();
        let mut otherwise = if nodes.len() % 2 == 1 {
            nodes.pop()
        } else {
            None
        };
        let branch = |span, pair: &[NodeId], otherwise: Option<NodeId>| {
            Node::new("if", span)
                .with("value", pair[0])
                .with("thenblock", pair[1])
                .with("elseblock", otherwise)
        };
        for pair in nodes[2..].rchunks(2) {
            let rest = Span {
                start: self.nodes[pair[0]].span.start,
                ..span
            };
            let inner = self.add(branch(rest, pair, otherwise));
            otherwise = Some(self.add(Node::new("block", rest).with("body", vec![inner])));
        }
        branch(span, &nodes, otherwise)
    }

    /// The arguments are a first one, the cases, and perhaps a last one.
    fn with_cases(&mut self, node: Node, arguments: &[&Expression], case_count: usize) -> Node {
        let nodes: Vec<_> = arguments.iter().map(|each| self.expression(each)).collect();
        node.with("value", nodes[0])
            .with("cases", nodes[1..=case_count].to_vec())
            .with("last", nodes.get(case_count + 1).copied())
    }
}
