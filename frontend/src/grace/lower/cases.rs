//! Lowers `match` with literal blocks to jumps.
//!
//! It tests the patterns that the library's definition would, in the same order: when one matches,
//! the later ones must not. Two literals that differ cannot both match, so that test is left out,
//! and a `match` on literals is a plain chain of comparisons.

use super::annotations::restrictive;
use super::structures::Literal;
use super::{Destination, Lowerer};
use crate::grace::Analysis;
use crate::grace::syntax::ast::{Block, Expression, ExpressionKind, Request};
use crate::source::Span;
use gracejit_ir::{Constant, Operand};

/// Each pair of cases that could both match costs a test, so there must not be too many.
const MOST_OVERLAPS: usize = 66;
const MOST_CASES: usize = 256;

fn block_of(Literal { expression }: Literal<'_>) -> &Block {
    let ExpressionKind::Block(block) = &expression.kind else {
        unreachable!("a literal is a block")
    };
    block
}

fn pattern_of(case: Literal<'_>) -> Option<&Expression> {
    restrictive(&block_of(case).parameters[0].declared_type)
}

/// The value of a numeral, which may have a minus sign.
fn number_of(pattern: &Expression) -> Option<f64> {
    match &pattern.kind {
        &ExpressionKind::Number(number) => Some(number),
        ExpressionKind::Prefix { operand, request } if &*request.name().text == "prefix-" => {
            number_of(operand).map(|number| -number)
        }
        _ => None,
    }
}

fn is_constant(pattern: &Expression) -> bool {
    number_of(pattern).is_some()
        || matches!(
            pattern.kind,
            ExpressionKind::String(_) | ExpressionKind::Boolean(_)
        )
}

fn may_overlap(one: Literal<'_>, other: Literal<'_>) -> bool {
    use ExpressionKind::*;
    let Some((one, other)) = pattern_of(one).zip(pattern_of(other)) else {
        return true;
    };
    if let Some((one, other)) = number_of(one).zip(number_of(other)) {
        return one == other;
    }
    match (&one.kind, &other.kind) {
        (String(one), String(other)) => one == other,
        (Boolean(one), Boolean(other)) => one == other,
        _ => !is_constant(one) || !is_constant(other),
    }
}

/// Whether a pattern can be lowered several times, outside its block: it makes nothing, and uses
/// nothing that the block declares.
fn is_simple(analysis: &Analysis, pattern: &Expression, block: Span) -> bool {
    let has_simple_arguments = |request: &Request| {
        request
            .arguments()
            .all(|argument| is_simple(analysis, argument, block))
    };
    match &pattern.kind {
        ExpressionKind::Request(request) => {
            let declared = analysis.declaration_of(&analysis.resolution_of(request).target);
            let is_own = declared.is_some_and(|id| {
                (block.start..block.end).contains(&analysis.graph[id].span.start)
            });
            request.as_identifier().is_some() && !is_own
        }
        ExpressionKind::Dotted {
            receiver: first,
            requests,
        }
        | ExpressionKind::Binary { first, requests } => {
            let is_plain = |request: &Request| {
                request.type_arguments.is_empty() && has_simple_arguments(request)
            };
            is_simple(analysis, first, block) && requests.iter().all(is_plain)
        }
        ExpressionKind::Prefix { operand, .. } => is_simple(analysis, operand, block),
        _ => is_constant(pattern),
    }
}

/// The blocks of the `case` parts, if all of them can become jumps.
pub fn literal_cases<'a>(
    analysis: &Analysis,
    parts: &[(&str, &'a Expression)],
) -> Option<Vec<Literal<'a>>> {
    let case = |&(word, expression): &(&str, &'a Expression)| {
        let ExpressionKind::Block(block) = &expression.kind else {
            return None;
        };
        let case = Some(Literal { expression })
            .filter(|_| word == "case" && block.parameters.len() == 1)?;
        pattern_of(case)
            .is_none_or(|pattern| is_simple(analysis, pattern, expression.span))
            .then_some(case)
    };
    let cases: Vec<Literal> = parts
        .iter()
        .map(case)
        .collect::<Option<_>>()
        .filter(|_| (1..=MOST_CASES).contains(&parts.len()))?;
    let overlaps = |index: usize| {
        cases[index + 1..]
            .iter()
            .filter(|&&later| may_overlap(cases[index], later))
            .count()
    };
    ((0..cases.len()).map(overlaps).sum::<usize>() <= MOST_OVERLAPS).then_some(cases)
}

impl<'a> Lowerer<'a> {
    pub(super) fn choose_case(
        &mut self,
        subject: &'a Expression,
        cases: &[Literal<'a>],
        otherwise: Option<Literal<'a>>,
        destination: Destination,
        span: Span,
    ) {
        let subject = self.operand_until(subject, span.end);
        let subject = self.in_register(subject, span);
        let end = self.frame.code.target();
        for (index, &case) in cases.iter().enumerate() {
            let next = self.frame.code.target();
            let mark = self.frame.code.mark();
            let pattern = pattern_of(case);
            pattern
                .into_iter()
                .for_each(|pattern| self.jump_if_matches(subject.into(), pattern, false, next));
            for later in (index + 1..cases.len()).filter(|&later| may_overlap(case, cases[later])) {
                self.refuse_second_match(
                    subject.into(),
                    pattern_of(cases[later]),
                    [index, later],
                    span,
                );
            }
            let block = block_of(case);
            self.bind_parameter(&block.parameters[0], subject);
            if pattern.is_some_and(is_constant) {
                let scope = self.analysis.graph.scope_of[&case.expression.id];
                self.enter_scope(scope);
                self.statements(&block.body, scope, destination, case.expression.span);
            } else {
                self.block_body(case.expression, block, destination);
            }
            self.frame.code.release(mark);
            self.frame.code.jump(end, span);
            self.frame.code.place(next);
        }
        match otherwise {
            Some(action) => self.inline(action, None, destination),
            None => {
                _ = self.ask_core(
                    self.frame.code.mark(),
                    "noCaseMatches(_)",
                    &[subject.into()],
                    destination,
                    span,
                )
            }
        }
        self.frame.code.place(end);
    }

    fn refuse_second_match(
        &mut self,
        subject: Operand,
        pattern: Option<&'a Expression>,
        cases: [usize; 2],
        span: Span,
    ) {
        let passed = self.frame.code.target();
        let mark = self.frame.code.mark();
        pattern
            .into_iter()
            .for_each(|pattern| self.jump_if_matches(subject, pattern, false, passed));
        let [earlier, later] =
            cases.map(|index| self.constant(Constant::Number(index as f64 + 1.0)).into());
        self.ask_core(
            mark,
            "cases(_,_)bothMatch(_)",
            &[earlier, later, subject],
            Destination::Discard,
            span,
        );
        self.frame.code.place(passed);
    }
}
