//! Lists a module's members, and theirs within them.

use super::Kind;
use super::description::on_one_line;
use crate::grace::Analysis;
use crate::grace::syntax::ast::{Expression, ExpressionKind, Header, Statement, StatementKind};
use crate::grace::walk;
use crate::source::Span;

pub struct Heading {
    /// The canonical name, such as `at(_)put(_)`.
    pub name: String,
    /// The header of a method, as it is written.
    pub detail: Option<String>,
    pub kind: Kind,
    /// The whole declaration.
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Heading>,
}

pub fn outline(module: &Analysis) -> Vec<Heading> {
    headings_of(module, &module.ast.body.statements)
}

fn headings_of(module: &Analysis, statements: &[Statement]) -> Vec<Heading> {
    let headings = statements.iter().filter_map(|it| heading_of(module, it));
    headings.collect()
}

fn heading_of(module: &Analysis, statement: &Statement) -> Option<Heading> {
    let declaration = &module.graph[*module.graph.declaration_of.get(&statement.id)?];
    let mut detail = None;
    let value = match &statement.kind {
        StatementKind::Variable(variable) => variable.value.as_ref(),
        StatementKind::Type(declared) => declared.value.as_ref(),
        StatementKind::Method(method) => {
            detail = Some(on_one_line(module.source, method.header.span));
            method.last_value()
        }
        _ => None,
    };
    Some(Heading {
        name: declaration.name.to_string(),
        detail,
        kind: Kind::of(declaration.kind),
        span: statement.span.to(declaration.span),
        name_span: declaration.span,
        children: value.map_or(Vec::new(), |value| members_of(module, value)),
    })
}

fn members_of(module: &Analysis, value: &Expression) -> Vec<Heading> {
    let signature = |header: &Header| Heading {
        name: header.method_name().to_string(),
        detail: Some(on_one_line(module.source, header.span)),
        kind: Kind::Method,
        span: header.span,
        name_span: header.parts()[0].name.span,
        children: Vec::new(),
    };
    match &value.kind {
        ExpressionKind::Object(body) => headings_of(module, &body.statements),
        ExpressionKind::Interface(headers) => headers.iter().map(signature).collect(),
        // Such as `Shape & interface { ... }`.
        ExpressionKind::Binary { .. } => walk::operands(value)
            .flat_map(|operand| members_of(module, operand))
            .collect(),
        _ => Vec::new(),
    }
}
