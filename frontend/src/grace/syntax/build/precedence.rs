//! Reports operators that need parentheses, and works out where the writer would have put them.
//!
//! Grace ranks only `*` and `/` above `+` and `-`. Most languages rank all their operators, and in
//! much the same order, so that order is taken for what was meant.

use super::Builder;
use super::expressions::Operation;
use crate::grace::syntax::ast::Name;
use crate::{Diagnostic, Span};

/// From the loosest to the tightest.
const CUSTOMARY_RANKS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    COMPARISONS,
    &["::"],
    &[".."],
    &["++"],
    &["+", "-"],
    &["*", "/", "%", "÷"],
    &["^"],
];

const COMPARISONS: &[&str] = &["==", "≠", "<", "≤", ">", "≥"];

/// A longer expression is not written out again in a message.
const LONGEST_REWRITTEN: usize = 120;

impl Builder<'_> {
    /// `first` is the extent of the operand before the operations.
    pub(super) fn check_precedence(&mut self, first: Span, operations: &[Operation]) {
        let clashes = |pair: &&[Operation]| clash(&pair[0].operator, &pair[1].operator);
        let Some([left, right]) = operations.windows(2).find(clashes) else {
            return;
        };
        let (one, other) = (&left.operator.text, &right.operator.text);
        let message =
            format!("the operators `{one}` and `{other}` have no precedence over each other");
        let whole = first.to(operations[operations.len() - 1].operand.extent);
        let unranked = operations.iter().find(|it| rank(&it.operator).is_none());
        // An operator of another language, such as `+=`, is where the advice for it will look.
        let span = unranked.unwrap_or(right).operator.span;
        let fault = Diagnostic::error(span, message);
        let is_rewritable = unranked.is_none() && whole.range().len() <= LONGEST_REWRITTEN;
        let fault = match is_rewritable.then(|| self.parenthesised(first, operations)) {
            Some(Some(text)) => {
                let shown = text.split_whitespace().collect::<Vec<_>>().join(" ");
                fault
                    .with_help(format!("add parentheses: `{shown}`"))
                    .with_fix(whole, text)
            }
            Some(None) => {
                fault.with_help("make one comparison at a time, as in `(a ≤ b) && (b < c)`")
            }
            None => fault.with_help(format!(
                "add parentheses: `(a {one} b) {other} c` or `a {one} (b {other} c)`"
            )),
        };
        self.faults.push(fault);
    }

    /// The source of a chain with the parentheses that custom implies, unless it chains
    /// comparisons.
    fn parenthesised(&self, first: Span, operations: &[Operation]) -> Option<String> {
        let end = operations.last().map_or(first, |last| last.operand.extent);
        let mut adjacent = operations.windows(2);
        if !adjacent.any(|pair| clash(&pair[0].operator, &pair[1].operator)) {
            return Some(self.source[first.to(end).range()].into());
        }
        // Operators group to the left, so the last of the loosest is applied last.
        let ranked = operations.iter().enumerate().rev();
        let (index, loosest) = ranked.min_by_key(|(_, it)| rank(&it.operator))?;
        let (before, after) = (&operations[..index], &operations[index + 1..]);
        let is_comparison = |it: &Operation| COMPARISONS.contains(&&*it.operator.text);
        if is_comparison(loosest) && before.iter().any(is_comparison) {
            return None;
        }
        let side = |first: Span, operations: &[Operation]| {
            let text = self.parenthesised(first, operations)?;
            let is_apart = |it: &Operation| clash(&it.operator, &loosest.operator);
            let outermost = operations.iter().rev().min_by_key(|it| rank(&it.operator));
            Some(match outermost.is_some_and(is_apart) {
                true => format!("({text})"),
                false => text,
            })
        };
        let left_end = before.last().map_or(first, |last| last.operand.extent).end;
        let middle = &self.source[left_end as usize..loosest.operand.extent.start as usize];
        let (left, right) = (side(first, before)?, side(loosest.operand.extent, after)?);
        Some(format!("{left}{middle}{right}"))
    }
}

fn clash(left: &Name, right: &Name) -> bool {
    let is_arithmetic = |operator: &Name| matches!(&*operator.text, "+" | "-" | "*" | "/");
    left.text != right.text && !(is_arithmetic(left) && is_arithmetic(right))
}

fn rank(operator: &Name) -> Option<usize> {
    let mut ranks = CUSTOMARY_RANKS.iter();
    ranks.position(|operators| operators.contains(&&*operator.text))
}
