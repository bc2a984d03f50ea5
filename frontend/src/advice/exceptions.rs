//! Finds the remedy for an exception that nothing caught.
//!
//! It works from what the user sees: the message, and the source. So the runtime holds no advice, a
//! caught exception pays for none, and its `message` stays as programs know it.

use super::{Absence, Advice, EXCEPTIONS, GUESS, for_confidential_field, without_guess};
use crate::grace::syntax::ast::{self, ExpressionKind, StatementKind};
use crate::grace::syntax::parse_if_right;
use crate::grace::walk::{self, Node};
use crate::{Diagnostic, SourceFile, Span};
use gracejit_ir::{MethodName, Selector};

/// Adds the remedy, if there is one, to the fault of a running Grace program, whose message is
/// `Kind: message`. `program` has its files. `is_own` tells whether it makes objects so described.
pub fn for_exception(
    mut fault: Diagnostic,
    source: &SourceFile,
    program: &[&SourceFile],
    is_own: &dyn Fn(&str) -> bool,
) -> Diagnostic {
    let offset = fault.span.start;
    let advice = match Refusal::read(&fault.message) {
        Some(Refusal::Absent {
            selector,
            receiver,
            near,
        }) => {
            let absence = Absence {
                selector: &selector,
                receiver,
                is_programs_own: is_own(receiver),
                near,
            };
            let declared = || for_hidden_declaration(&absence, program);
            absence.advice(source, offset).or_else(declared)
        }
        Some(Refusal::Confidential { selector }) => for_confidential(selector, program),
        Some(Refusal::Mismatched { selector, method }) => {
            let part = method.parting_from(&selector);
            fault.span = place_of_part(source, offset, &selector, part).unwrap_or(fault.span);
            None
        }
        None => None,
    };
    match advice.or_else(|| EXCEPTIONS.by_message("message", &fault.message)) {
        Some(advice) => without_guess(advice.replacing(fault)),
        None => fault,
    }
}

/// What a `NoSuchMethod` says, as the runtime's `refusal.rs` words it.
enum Refusal<'a> {
    Absent {
        selector: Selector,
        receiver: &'a str,
        near: Option<&'a str>,
    },
    Confidential {
        selector: &'a str,
    },
    Mismatched {
        selector: Selector,
        method: MethodName,
    },
}

impl<'a> Refusal<'a> {
    fn read(headline: &'a str) -> Option<Self> {
        let message = headline.strip_prefix("NoSuchMethod: ")?;
        if let Some(rest) = message.strip_prefix("the method ") {
            let (selector, _) = rest.split_once(' ')?;
            return rest
                .contains(" is confidential, ")
                .then_some(Self::Confidential { selector });
        }
        let mismatched = |selector, method| Self::Mismatched {
            selector: Selector::parse(selector),
            method: MethodName::parse(method),
        };
        if let Some(rest) = message.strip_prefix("the request ") {
            let (selector, rest) = rest.split_once(" does not match the method ")?;
            return Some(mismatched(selector, rest.split_once(" of ")?.0));
        }
        let (selector, rest) = message.strip_prefix("no method ")?.split_once(" on ")?;
        if let Some((_, rest)) = rest.rsplit_once("; it does not match the method ") {
            return Some(mismatched(selector, rest.split_once(": expected ")?.0));
        }
        let guessed = rest
            .strip_suffix('?')
            .and_then(|rest| rest.rsplit_once(GUESS));
        Some(Self::Absent {
            selector: Selector::parse(selector),
            receiver: guessed.map_or(rest, |(receiver, _)| receiver),
            near: guessed.map(|(_, near)| near),
        })
    }
}

/// The bytecode knows only where a request begins, so its parts are found in the tree.
fn place_of_part(
    source: &SourceFile,
    start: u32,
    selector: &Selector,
    part: usize,
) -> Option<Span> {
    let module = parse_if_right(source.text())?;
    let mut place = None;
    walk::walk(&module.body.statements, &mut |node| {
        let Node::Expression(expression) = node else {
            return;
        };
        let requests = match &expression.kind {
            ExpressionKind::Request(request) => std::slice::from_ref(&**request),
            _ => walk::chain(expression).map_or(&[][..], |(_, requests)| requests),
        };
        for request in requests {
            if request.name().span.start == start && request.selector() == *selector {
                place = Some(request.part_or_last(part).name.span);
            }
        }
    });
    place
}

/// The first answer that `judge` gives for a statement of the program.
fn search(
    program: &[&SourceFile],
    judge: impl Fn(&ast::StatementKind) -> Option<String>,
) -> Option<Advice> {
    let mut help = None;
    for module in program
        .iter()
        .filter_map(|file| parse_if_right(file.text()))
    {
        walk::walk(&module.body.statements, &mut |node| {
            if let (Node::Statement(statement), None) = (node, &help) {
                help = judge(&statement.kind);
            }
        });
    }
    help.map(Advice::from)
}

fn for_confidential(selector: &str, program: &[&SourceFile]) -> Option<Advice> {
    let name = selector.trim_end_matches(":=(_)");
    let is_marked = |method: &ast::Method| {
        let mut labels = method.annotations.iter();
        labels.any(|label| &*label.name().text == "confidential")
    };
    let as_method = |statement: &StatementKind| match statement {
        StatementKind::Method(method)
            if is_marked(method) && method.header.method_name().to_string() == selector =>
        {
            Some("to request it from outside, declare it without `is confidential`".into())
        }
        _ => None,
    };
    let as_field = |statement: &StatementKind| match statement {
        StatementKind::Variable(field) if *field.name.text == *name => {
            Some(for_confidential_field(name, field.is_var))
        }
        _ => None,
    };
    search(program, as_method).or_else(|| search(program, as_field))
}

/// For a request of what the receiver's class does declare, but not as such a method.
fn for_hidden_declaration(absence: &Absence, program: &[&SourceFile]) -> Option<Advice> {
    let [part] = absence.selector.parts() else {
        return None;
    };
    let class = absence.receiver.rsplit([' ', '.']).next()?;
    let written = part.name.strip_suffix(":=");
    let name = written.unwrap_or(&part.name);
    let judge = |statement: &StatementKind| {
        let (body, header) = match statement {
            StatementKind::Method(method) if *method.header.parts()[0].name.text == *class => {
                let StatementKind::Expression(last) = &method.body.as_ref()?.last()?.kind else {
                    return None;
                };
                (last, Some(&method.header))
            }
            StatementKind::Variable(named) if *named.name.text == *class => {
                (named.value.as_ref()?, None)
            }
            _ => return None,
        };
        let ExpressionKind::Object(body) = &body.kind else {
            return None;
        };
        let is_field = body.statements.iter().any(|member| {
            matches!(&member.kind, StatementKind::Variable(field) if *field.name.text == *name)
        });
        if is_field && written.is_some() {
            return Some(format!(
                "a `def` cannot be changed: declare it `var {name} is public := ...`"
            ));
        }
        let is_parameter = header?.parameters().any(|it| *it.name.text == *name);
        is_parameter.then(|| {
            let field = if written.is_some() { "var" } else { "def" };
            let binder = if written.is_some() { ":=" } else { "=" };
            format!(
                "a parameter of a class is not a field: call it `{name}'`, and declare `{field} {name} is public {binder} {name}'`"
            )
        })
    };
    absence.is_programs_own.then(|| search(program, judge))?
}
