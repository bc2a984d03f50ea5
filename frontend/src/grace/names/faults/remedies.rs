//! Chooses the remedy for a request that nothing in scope answers.
//!
//! The likelier explanations come first. What the scope shows, such as a variable of that very
//! name, goes before a table of other languages' names, and that before a guess at a library name.

use super::nearest;
use crate::advice::{self, Advice, Unknown};
use crate::diagnostic::Diagnostic;
use crate::grace::names::Analysis;
use crate::grace::names::graph::{DeclarationKind, Reference, ScopeId};
use crate::grace::names::resolve::Target;
use crate::grace::syntax::ast::{Name, RequestPart};
use crate::grace::syntax::first_token;
use gracejit_ir::pattern::Mismatch;
use gracejit_ir::{MethodName, Part, Selector};

/// Words that continue a request of the standard dialect, and never begin one.
const LATER_PARTS: [&str; 7] = [
    "then", "else", "elseif", "case", "catch", "finally", "times",
];

const CUT_SHORT: &str =
    "wrong indentation? To continue this request, the next line must be indented further";

impl Analysis<'_> {
    pub(super) fn with_remedy(&self, fault: Diagnostic, reference: &Reference) -> Diagnostic {
        let request = reference.request;
        let first = request.name();
        let listed = |kind| advice::for_unknown(kind, self.source, first.span.start);
        let advice = listed(Unknown::Keyword)
            .or_else(|| self.for_later_parts(&request.parts))
            .or_else(|| self.for_layout(reference))
            .or_else(|| self.for_variable_with_arguments(reference));
        if let Some(advice) = advice {
            return advice.replacing(fault);
        }
        if reference.selector.arity() == 0
            && let Some(fault) = self.out_of_sight(&fault, &first.text)
        {
            return fault;
        }
        // A word that is in scope as it stands is no slip for another.
        let has_word = |name: &&MethodName| name.prefix()[0].name == first.text;
        let is_spelt_right = self
            .visible_names(reference.scope)
            .any(|name| has_word(&name));
        let declared = self.declared_names(reference.scope);
        let own = nearest(
            &reference.selector,
            declared.filter(|name| !is_spelt_right || has_word(name)),
        );
        if own.is_none()
            && let Some(advice) = listed(Unknown::Function)
        {
            return advice.replacing(fault);
        }
        // The dialect has many short names, and a short word is near one of them by chance.
        let is_likely = |name: &&MethodName| {
            let word = &name.prefix()[0].name;
            first.text.len() > 4 || letters_of(word) == letters_of(&first.text)
        };
        let visible = self.visible_names(reference.scope).filter(is_likely);
        match own.or_else(|| nearest(&reference.selector, visible)) {
            Some(near) => {
                let is_argument = matches!(self.word_after(reference), ")" | ",");
                did_you_mean(fault, reference, near, is_argument)
            }
            None => fault,
        }
    }

    pub(super) fn with_remedy_for_assignment(
        &self,
        fault: Diagnostic,
        reference: &Reference,
        name: &str,
        suggest: bool,
    ) -> Diagnostic {
        if suggest {
            if let Some(fault) = self.out_of_sight(&fault, name) {
                return fault;
            }
            let scopes = self.graph.outwards(reference.scope);
            let variables = scopes
                .flat_map(|(scope, _)| &self.graph[scope].declarations)
                .map(|&id| &self.graph[id])
                .filter(|declaration| declaration.is_var())
                .map(|declaration| &declaration.name);
            if let Some(near) = nearest(&Selector::simple(name, 0), variables) {
                return fault.with_help(format!(
                    "did you mean '{near}'? A new variable is declared with 'var {name} := ...'"
                ));
            }
        }
        fault.with_help(format!("declare it with 'var {name} := ...'"))
    }

    pub(super) fn with_remedy_for_mismatch(
        &self,
        fault: Diagnostic,
        reference: &Reference,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        let next_word = self.word_after(reference);
        let is_next = mismatch
            .expected
            .iter()
            .any(|part| *part.name == *next_word);
        if mismatch.seen.is_none() && is_next {
            return fault.with_help(CUT_SHORT);
        }
        let advice = advice::for_unknown(Unknown::Part, self.source, fault.span.start);
        let of_dialect = || match (&*reference.request.name().text, &mismatch.expected[..]) {
            ("if" | "match", [only]) => advice::for_missing_part(&only.name),
            _ => None,
        };
        match advice
            .or_else(|| self.for_layout(reference))
            .or_else(of_dialect)
        {
            Some(advice) => advice.replacing(fault),
            None => fault,
        }
    }

    /// A word such as `and` after an argument is read as a further part of the request.
    fn for_later_parts(&self, parts: &[RequestPart]) -> Option<Advice> {
        let second = &parts.get(1)?.name;
        advice::for_unknown(Unknown::Part, self.source, second.span.start)
    }

    /// For a request that its indentation has divided, or has joined to the next statement.
    fn for_layout(&self, reference: &Reference) -> Option<Advice> {
        let parts = &reference.request.parts;
        let first = &parts[0].name;
        let is_later_part =
            LATER_PARTS.contains(&&*first.text) || parts.len() == 1 && &*first.text == "do";
        let before = self.source.text()[..first.span.start as usize].trim_end();
        if is_later_part && self.starts_line(first) && !before.ends_with('{') && !before.is_empty()
        {
            return Some(Advice::from(format!(
                "wrong indentation: `{}` starts a new statement here; to continue the line before, indent it further",
                first.text
            )));
        }
        let written = reference.selector.parts();
        let next_word = self.word_after(reference);
        let goes_on = |name: &MethodName| {
            let prefix = name.prefix();
            name.parting_from(&reference.selector) == written.len()
                && prefix
                    .get(written.len())
                    .is_some_and(|next| *next.name == *next_word)
        };
        if self.visible_names(reference.scope).any(goes_on) {
            return Some(Advice::from(CUT_SHORT.to_owned()));
        }
        // Two statements were joined only if each means something alone.
        let second = (1..parts.len()).find(|&index| self.starts_line(&parts[index].name))?;
        let name = &parts[second].name;
        let end = (second + 1..parts.len()).find(|&index| self.starts_line(&parts[index].name));
        let means_something = |parts: &[Part]| self.is_answered(reference.scope, parts);
        let rest = [
            &written[second..],
            &written[second..end.unwrap_or(parts.len())],
        ];
        (means_something(&written[..second]) && rest.into_iter().any(means_something)).then(|| {
            Advice::from(format!(
                "the indentation of line {} makes `{}` continue the line before; to start a new statement, line the two up",
                self.source.position(name.span).line,
                name.text
            ))
        })
    }

    /// For `xs[0]` or `f(3)`, where `xs` and `f` take no arguments.
    fn for_variable_with_arguments(&self, reference: &Reference) -> Option<Advice> {
        let name = reference.request.name();
        let bare = Selector::simple(&name.text, 0);
        let target = self
            .search(reference.scope, &bare, name.span.start)
            .next()?;
        let kind = match self.graph[self.declaration_of(&target)?].kind {
            DeclarationKind::Variable(_) | DeclarationKind::Parameter(_) => Unknown::Variable,
            _ => Unknown::Nullary,
        };
        advice::for_unknown(kind, self.source, name.span.start)
    }

    /// Python and JavaScript let a variable outlive the block that declares it.
    fn out_of_sight(&self, fault: &Diagnostic, name: &str) -> Option<Diagnostic> {
        let wanted = MethodName::Linear(Selector::simple(name, 0));
        let mut earlier = self.graph.declarations.iter().rev();
        let (_, declaration) = earlier.find(|&(id, declaration)| {
            declaration.name == wanted
                && declaration.span.start < fault.span.start
                && self.graph.is_local(id)
                && matches!(declaration.kind, DeclarationKind::Variable(_))
        })?;
        let fault = fault.clone().with_related(
            declaration.span,
            "this one is known only within its own braces",
        );
        Some(fault.with_help(format!(
            "to use that '{name}' here, declare it outside those braces"
        )))
    }

    fn is_answered(&self, scope: ScopeId, parts: &[Part]) -> bool {
        let selector = Selector::new(parts.to_vec());
        let target = self.search(scope, &selector, u32::MAX).next();
        target.is_some_and(|target| !matches!(target, Target::Mismatch(..)))
    }

    /// The names that this module declares in the scopes around.
    fn declared_names(&self, scope: ScopeId) -> impl Iterator<Item = &MethodName> {
        let scopes = self.graph.outwards(scope);
        scopes
            .filter(|&(_, is_visible)| is_visible)
            .flat_map(|(scope, _)| &self.graph[scope].declarations)
            .map(|&declaration| &self.graph[declaration].name)
    }

    fn word_after(&self, reference: &Reference) -> &str {
        let end = reference.request.span.end as usize;
        first_token(self.source.text()[end..].trim_start())
    }

    fn starts_line(&self, name: &Name) -> bool {
        let before = &self.source.text()[..name.span.start as usize];
        before.trim_end_matches(' ').ends_with('\n')
    }
}

/// If only the first word is misspelt, its correction is a mechanical fix.
fn did_you_mean(
    fault: Diagnostic,
    reference: &Reference,
    near: &MethodName,
    is_argument: bool,
) -> Diagnostic {
    let written = reference.selector.parts();
    if let (MethodName::Linear(meant), [given]) = (near, written)
        && let [declared] = meant.parts()
        && declared.name == given.name
    {
        return fault.with_help(about_arity(declared, given.arity, is_argument));
    }
    let fault = fault.with_help(format!("did you mean '{near}'?"));
    match near {
        MethodName::Linear(meant)
            if meant.parts()[0].arity == written[0].arity && meant.parts()[1..] == written[1..] =>
        {
            let span = fault.span;
            fault.with_fix(span, &*meant.parts()[0].name)
        }
        _ => fault,
    }
}

fn about_arity(declared: &Part, given: u32, is_argument: bool) -> String {
    let Part { name, arity } = declared;
    let takes = match arity {
        0 => format!("'{name}' takes no arguments"),
        1 => format!("'{declared}' takes 1 argument"),
        _ => format!("'{declared}' takes {arity} arguments"),
    };
    match (arity, given) {
        (1, 0) if is_argument => {
            format!("{takes}; to pass the method itself, write a block: `{{ x -> {name}(x) }}`")
        }
        _ => format!("{takes}, but is given {given}"),
    }
}

/// In alphabetical order, so that words which differ only in case or in order have the same.
fn letters_of(word: &str) -> Vec<char> {
    let mut letters: Vec<_> = word.to_lowercase().chars().collect();
    letters.sort_unstable();
    letters
}
