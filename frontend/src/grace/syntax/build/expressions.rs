//! Builds expressions, and applies the precedence of operators to their flat chains.

use super::statements::Context;
use super::{Builder, Children, Pair, Rule, fitted, is_missing};
use crate::Span;
use crate::grace::Overrides;
use crate::grace::syntax::ast::*;

/// An expression with its extent, which unlike its span includes any parentheses around it.
pub(super) struct Operand {
    expression: Expression,
    pub extent: Span,
}

/// An operator and what stands to its right.
pub(super) struct Operation {
    pub operator: Name,
    type_arguments: Vec<Expression>,
    pub operand: Operand,
}

impl Builder<'_> {
    /// Builds an expression or a type: their rules have children of the same form.
    pub(super) fn expression(&mut self, pair: Pair) -> Expression {
        if is_missing(pair.as_rule()) {
            return self.gap(pair);
        }
        let mut children = Children::of(pair);
        let first = self.operand(&mut children);
        let mut operations = Vec::new();
        while let Some(operator) = children.next() {
            let type_arguments = self.type_arguments(&mut children);
            operations.push(Operation {
                operator: self.name_of(&operator),
                type_arguments,
                operand: self.operand(&mut children),
            });
        }
        self.check_precedence(first.extent, &operations);
        if !operations
            .iter()
            .any(|operation| is_additive(&operation.operator))
        {
            return self.chain(first, operations).expression;
        }

        let mut operations = operations.into_iter().peekable();
        let mut product = |builder: &mut Self, first: Operand| {
            let factors =
                std::iter::from_fn(|| operations.next_if(|next| !is_additive(&next.operator)))
                    .collect();
            (builder.chain(first, factors), operations.next())
        };
        let (first, mut next) = product(self, first);
        let mut terms = Vec::new();
        while let Some(Operation {
            operator,
            type_arguments,
            operand,
        }) = next
        {
            let term;
            (term, next) = product(self, operand);
            terms.push(Operation {
                operator,
                type_arguments,
                operand: term,
            });
        }
        self.chain(first, terms).expression
    }

    fn chain(&mut self, first: Operand, operations: Vec<Operation>) -> Operand {
        let Some(last) = operations.last() else {
            return first;
        };
        let extent = first.extent.to(last.operand.extent);
        let request = |Operation {
                           operator,
                           type_arguments,
                           operand,
                       }| Request {
            id: self.id(),
            span: operator.span.to(operand.extent),
            parts: vec![RequestPart {
                name: operator,
                arguments: vec![operand.expression],
            }],
            type_arguments,
        };
        let requests = fitted(operations.into_iter().map(request).collect());
        let kind = ExpressionKind::Binary {
            first: Box::new(first.expression),
            requests,
        };
        Operand {
            expression: self.node(extent, kind),
            extent,
        }
    }

    fn operand(&mut self, children: &mut Children) -> Operand {
        let prefixes = std::iter::from_fn(|| children.optional(Rule::prefix));
        let mut requests: Vec<_> = prefixes.map(|prefix| self.prefix(prefix)).collect();
        let term = self.term(children);
        let Some(outermost) = requests.first() else {
            return term;
        };
        let extent = outermost.span.to(term.extent);
        let operand = Box::new(term.expression);
        requests.reverse();
        let kind = match requests.len() {
            1 => ExpressionKind::Prefix {
                operand,
                request: Box::new(requests.remove(0)),
            },
            _ => ExpressionKind::Dotted {
                receiver: operand,
                requests,
            },
        };
        Operand {
            expression: self.node(extent, kind),
            extent,
        }
    }

    fn prefix(&mut self, pair: Pair) -> Request {
        let span = self.span_of(&pair);
        let mut children = Children::of(pair);
        let parts = vec![RequestPart {
            name: self.prefix_name(&children.required()),
            arguments: Vec::new(),
        }];
        Request {
            id: self.id(),
            span,
            parts,
            type_arguments: self.type_arguments(&mut children),
        }
    }

    fn term(&mut self, children: &mut Children) -> Operand {
        let primary = children.required();
        let extent = self.span_of(&primary);
        let expression = self.primary(primary);
        let next = || children.0.next_if(|next| next.as_rule() != Rule::operator);
        let requests: Vec<_> = std::iter::from_fn(next)
            .map(|request| self.request(request))
            .collect();
        let Some(last) = requests.last() else {
            return Operand { expression, extent };
        };
        let extent = extent.to(last.span);
        let kind = ExpressionKind::Dotted {
            receiver: Box::new(expression),
            requests: fitted(requests),
        };
        Operand {
            expression: self.node(extent, kind),
            extent,
        }
    }

    fn primary(&mut self, pair: Pair) -> Expression {
        let span = self.span_of(&pair);
        let kind = match pair.as_rule() {
            Rule::request | Rule::type_request => {
                ExpressionKind::Request(Box::new(self.request(pair)))
            }
            Rule::number => ExpressionKind::Number(self.number(&pair)),
            Rule::string => self.string(pair),
            Rule::raw_string => {
                ExpressionKind::String(pair.as_str()['‹'.len_utf8()..].trim_end_matches('›').into())
            }
            Rule::block => ExpressionKind::Block(Box::new(self.block(pair, Context::Code))),
            Rule::sequence => ExpressionKind::Sequence(self.expressions(pair)),
            Rule::outer => ExpressionKind::Outer(pair.into_inner().len() as u32),
            Rule::ellipsis => ExpressionKind::Ellipsis,
            Rule::constant => match pair.as_str() {
                "self" => ExpressionKind::SelfObject,
                "Self" => ExpressionKind::SelfType,
                "Unknown" => ExpressionKind::Unknown,
                word if self.redeclared_truths.iter().any(|truth| **truth == *word) => {
                    ExpressionKind::Request(Box::new(self.request(pair)))
                }
                word => ExpressionKind::Boolean(word == "true"),
            },
            Rule::interface => {
                match Children::of(pair).find(|child| child.as_rule() == Rule::signatures) {
                    Some(signatures) => self.interface(signatures),
                    None => ExpressionKind::Ellipsis,
                }
            }
            Rule::signatures => self.interface(pair),
            Rule::object => {
                let mut children = Children::after_keyword(pair);
                let annotations = self.annotations(&mut children);
                match children.find(|child| child.as_rule() == Rule::body) {
                    Some(body) => return self.object(span, annotations, body),
                    None => ExpressionKind::Ellipsis,
                }
            }
            Rule::parenthesised => return self.expression(Children::of(pair).required()),
            _ => return self.expression(pair),
        };
        self.node(span, kind)
    }

    fn interface(&mut self, signatures: Pair) -> ExpressionKind {
        ExpressionKind::Interface(
            Children::of(signatures)
                .filter(|header| !is_missing(header.as_rule()))
                .map(|header| self.header(header))
                .collect(),
        )
    }

    pub(super) fn request(&mut self, pair: Pair) -> Request {
        if is_missing(pair.as_rule()) {
            return self.nameless_request(&pair);
        }
        let span = self.span_of(&pair);
        let mut children = Children::of(pair);
        let mut parts = Vec::with_capacity(children.0.len().div_ceil(2));
        let mut type_arguments = Vec::new();
        while let Some(name) = children.next() {
            let name = self.name_of(&name);
            let mut arguments = Vec::new();
            type_arguments.extend(self.type_arguments(&mut children));
            if let Some(list) = children.next() {
                let span = self.span_of(&list);
                arguments = self.expressions(list);
                if arguments.is_empty() && parts.is_empty() {
                    let help = format!("write `{}` alone", name.text);
                    let message = "a request without arguments has no parentheses";
                    self.reject_with_fix(span, message, help, "");
                }
            }
            parts.push(RequestPart { name, arguments });
        }
        Request {
            id: self.id(),
            span,
            parts,
            type_arguments,
        }
    }

    fn expressions(&mut self, list: Pair) -> Vec<Expression> {
        let children = list.into_inner();
        let mut expressions = Vec::with_capacity(children.len());
        for child in children {
            match child.as_rule() {
                Rule::missing_argument_comma
                | Rule::missing_element_comma
                | Rule::missing_type_comma => expressions.extend(self.salvage(child)),
                _ => expressions.push(self.primary(child)),
            }
        }
        expressions
    }

    fn type_arguments(&mut self, children: &mut Children) -> Vec<Expression> {
        children
            .optional(Rule::type_arguments)
            .map(|list| self.expressions(list))
            .unwrap_or_default()
    }

    pub(super) fn block(&mut self, pair: Pair, context: Context) -> Block {
        let mut children = Children::of(pair);
        let mut parameters = Vec::new();
        let mut ahead = children.clone();
        let mut next = ahead.next();
        if let Some(mut rest) = ahead.optional(Rule::block_parameters).map(Children::of) {
            let earlier_faults = self.faults.len();
            while let Some(head) = next {
                if is_missing(head.as_rule()) {
                    // These were probably never meant as parameters.
                    self.faults.truncate(earlier_faults);
                    break;
                }
                parameters.push(self.block_parameter(head, rest.optional(Rule::pattern)));
                next = rest.next();
            }
            children = ahead;
        }
        Block {
            parameters: fitted(parameters),
            body: self.statements(children, context),
        }
    }

    /// `head` is the parameter's name if it is an identifier, and otherwise a pattern.
    fn block_parameter(&mut self, head: Pair, pattern: Option<Pair>) -> Parameter {
        let span = self.span_of(&head);
        let only_child = |pair: Pair<'_>, rule| {
            let mut children = pair.into_inner();
            children.len() == 1 && children.next().is_some_and(|child| child.as_rule() == rule)
        };
        let request = Children::of(head.clone()).required();
        let (name, pattern) =
            if only_child(head.clone(), Rule::request) && only_child(request.clone(), Rule::name) {
                (
                    self.name_of(&Children::of(request).required()),
                    pattern.map(|pattern| Children::of(pattern).required()),
                )
            } else {
                if pattern.is_some() {
                    self.reject(
                        span,
                        "expected the name of a parameter before `:`",
                        "write `name: Pattern`, or the pattern alone",
                    );
                }
                (
                    Name {
                        text: "_".into(),
                        span,
                    },
                    Some(head),
                )
            };
        self.summary.overrides |= Overrides::declared_by_variable(&name);
        let declared_type = pattern.map(|pattern| self.expression(pattern));
        Parameter {
            id: self.id(),
            name,
            declared_type,
            is_variadic: false,
        }
    }
}

fn is_additive(operator: &Name) -> bool {
    matches!(&*operator.text, "+" | "-")
}
