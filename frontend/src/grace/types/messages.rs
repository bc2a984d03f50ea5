//! Words the faults that the checker finds, and spells the types in them.

use super::Checker;
use super::conformance::Flaw;
use super::methods::{Method, Source};
use super::model::{Operator, Type, TypeId};
use super::statements::{Makeup, Value};
use crate::diagnostic::Diagnostic;
use crate::grace::names::graph::DeclarationKind;
use crate::grace::names::{MOST_SUGGESTIONS, mismatch_fault, nearest};
use crate::grace::syntax::ast::{Request, WhereCondition};
use crate::source::Span;
use gracejit_ir::pattern::closest_mismatch;
use gracejit_ir::table::{Entry, Lookup};
use gracejit_ir::{MethodName, Part};

/// How many of anything a message lists, and how far it looks inside a type.
const MOST_LISTED: usize = 5;
const DEEPEST_SPELT: u32 = 4;
/// A type that lacks more methods than this is simply another type, and listing them would not
/// help.
const MOST_MISSING: usize = 12;

fn listed(mut words: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<_> = words.by_ref().take(MOST_LISTED).collect();
    shown.extend(words.next().map(|_| "...".into()));
    shown.join(separator)
}

impl Checker<'_> {
    /// Reports `value` unless it conforms. `role` says what the value is for.
    pub(super) fn expect(
        &mut self,
        value: &Value,
        wanted: TypeId,
        role: impl Fn() -> String + Copy,
    ) {
        if self.conforms(value.of_type, wanted) {
            return;
        }
        if let Makeup::Branches(branches) = &value.makeup {
            return branches
                .iter()
                .for_each(|branch| self.expect(branch, wanted, role));
        }
        let is_done = self.is_built_in(value.of_type, "Done");
        let found = match self.types[value.of_type] {
            Type::Object { .. } => format!("this is {}", self.spell(value.of_type)),
            _ if is_done => "this answers only done".into(),
            _ => format!("this has type {}", self.spell(value.of_type)),
        };
        let needed = match self.types[wanted] {
            Type::Object { .. } => "Self".into(),
            _ => self.spell(wanted),
        };
        let fault = Diagnostic::error(
            value.span,
            format!("{} must have type {needed}, but {found}", role()),
        );
        let fault = match self.remedy(value.of_type, wanted) {
            Some(help) => fault.with_help(help),
            None => Diagnostic {
                notes: self.reasons(value.of_type, wanted),
                ..fault
            },
        };
        self.faults.push(fault);
    }

    /// For the slips with blocks and conditions, where a list of missing methods would only puzzle.
    fn remedy(&mut self, offered: TypeId, wanted: TypeId) -> Option<String> {
        if self.is_built_in(wanted, "Condition") || self.is_built_in(wanted, "PredicateOrBoolean") {
            return Some("give it a Boolean, or a block that answers one".into());
        }
        let [(MethodName::Linear(missing), Flaw::Missing)] = &self.flaws(offered, wanted)[..]
        else {
            return None;
        };
        let [Part { name, arity }] = missing.parts() else {
            return None;
        };
        match (&**name, &self.types[offered], arity) {
            ("apply", Type::Block(_), 1) => Some("the block needs 1 parameter".into()),
            ("apply", Type::Block(_), _) => Some(format!("the block needs {arity} parameters")),
            ("apply", _, 0) => Some("write it in braces, to make it a block".into()),
            _ => None,
        }
    }

    pub(super) fn report_bound(
        &mut self,
        span: Span,
        condition: &WhereCondition,
        bound: TypeId,
        narrow: TypeId,
        wide: TypeId,
    ) {
        let WhereCondition {
            parameter,
            relation,
            ..
        } = condition;
        let message = format!(
            "this type argument breaks the condition '{} {} {}': {} does not conform to {}",
            parameter.text,
            relation.text,
            self.spell(bound),
            self.spell(narrow),
            self.spell(wide)
        );
        let notes = self.reasons(narrow, wide);
        self.faults.push(Diagnostic {
            notes,
            ..Diagnostic::error(span, message)
        });
    }

    /// `overridden` is a method of `parent`, and what replaces it is at `span`.
    pub(super) fn report_override(
        &mut self,
        span: Span,
        overridden: &Entry<Method>,
        parent: TypeId,
        flaw: Flaw,
    ) {
        let name = &overridden.name;
        let original = match self.types[parent] {
            Type::Object { .. } => {
                format!("the method of {} that it overrides", self.spell(parent))
            }
            _ => "the default method that it overrides".into(),
        };
        let message = match flaw {
            Flaw::Missing | Flaw::Confidential => {
                format!("'{name}' is confidential, but {original} is public")
            }
            Flaw::Refuses { offered, request } => {
                format!("'{offered}' does not take the request '{request}', but {original} does")
            }
            Flaw::Parameter { offered, wanted } => format!(
                "'{name}' takes only {}, but {original} takes {}",
                self.spell(offered),
                self.spell(wanted)
            ),
            Flaw::Result { offered, wanted } => format!(
                "'{name}' answers {}, but {original} answers {}",
                self.spell(offered),
                self.spell(wanted)
            ),
        };
        let mut fault = Diagnostic::error(span, message);
        if let Source::Declared((module, id)) = overridden.payload.source
            && module == self.here
        {
            fault = fault.with_related(self.checked().graph[id].span, "this is overridden");
        }
        self.faults.push(fault);
    }

    fn reasons(&mut self, offered: TypeId, wanted: TypeId) -> Vec<String> {
        if let Type::Parameter(_) = self.types[wanted] {
            return vec![format!(
                "{} is a type parameter, so it could be any type",
                self.spell(wanted)
            )];
        }
        // Between two instances of one generic type, the arguments tell the story.
        if matches!((&self.types[offered], &self.types[wanted]), (Type::Named(..), Type::Named(_, given)) if !given.is_empty())
            && self
                .flaws(offered, wanted)
                .iter()
                .all(|(_, flaw)| !matches!(flaw, Flaw::Missing))
        {
            return Vec::new();
        }
        let (missing, others): (Vec<_>, Vec<_>) = self
            .flaws(offered, wanted)
            .into_iter()
            .partition(|(_, flaw)| matches!(flaw, Flaw::Missing));
        let names = listed(missing.iter().map(|(name, _)| format!("'{name}'")), ", ");
        let lack = match missing.len() {
            0 => None,
            1 => Some(format!("it has no method {names}")),
            2..=MOST_MISSING => Some(format!("it lacks the methods {names}")),
            _ => return Vec::new(),
        };
        let others = others.into_iter().take(MOST_LISTED).map(|(name, flaw)| match flaw {
            Flaw::Missing | Flaw::Confidential => format!("its method '{name}' is confidential"),
            Flaw::Refuses { offered, request } => {
                format!("'{name}' allows the request '{request}', which its method '{offered}' does not take")
            }
            Flaw::Parameter { offered, wanted } => {
                format!(
                    "its method '{name}' takes only {}, but may be given {}",
                    self.spell(offered),
                    self.spell(wanted)
                )
            }
            Flaw::Result { offered, wanted } => {
                format!(
                    "its method '{name}' answers {}, but must answer {}",
                    self.spell(offered),
                    self.spell(wanted)
                )
            }
        });
        lack.into_iter().chain(others).collect()
    }

    /// `pieces` are the alternative of `receiver` that does not take the request.
    pub(super) fn report_unanswered(
        &mut self,
        receiver: TypeId,
        pieces: &[TypeId],
        request: &Request,
    ) {
        let selector = request.selector();
        let span = request.name().span;
        let tables: Vec<_> = self
            .answering(pieces)
            .into_iter()
            .map(|piece| self.table(piece))
            .collect();
        let mismatch = tables
            .iter()
            .find_map(|table| match table.lookup(&selector) {
                Lookup::Mismatch(entry, mismatch) => {
                    Some(mismatch_fault(request, &entry.name, &mismatch))
                }
                _ => None,
            })
            .or_else(|| {
                let entries = tables.iter().flat_map(|table| table.entries());
                let names = entries
                    .filter(|entry| entry.is_public)
                    .map(|entry| &entry.name);
                let (name, mismatch) = closest_mismatch(&selector, names)?;
                Some(mismatch_fault(request, name, &mismatch))
            });
        let spelt = self.spell(receiver);
        let is_variant = self.alternatives(receiver).len() > 1;
        let fault = match (mismatch, &self.types[receiver]) {
            (Some(fault), _) => fault,
            _ if is_variant => Diagnostic::error(
                span,
                format!("not every kind of {spelt} has a method '{selector}'"),
            )
            .with_help("use 'match' to find out which kind this is"),
            (_, Type::Parameter(_)) => Diagnostic::error(
                span,
                format!("type {spelt} may have no method '{selector}'"),
            )
            .with_help(format!("say what it needs with 'where {spelt} <: ...'")),
            (_, kind) => {
                let subject = if matches!(kind, Type::Object { .. }) {
                    spelt
                } else {
                    format!("type {spelt}")
                };
                let names = tables
                    .iter()
                    .flat_map(|table| table.entries())
                    .filter(|entry| entry.is_public);
                let near = (self.faults.len() < MOST_SUGGESTIONS)
                    .then(|| nearest(&selector, names.map(|entry| &entry.name)));
                let help = near.flatten().map(|near| format!("did you mean '{near}'?"));
                Diagnostic {
                    help,
                    ..Diagnostic::error(span, format!("{subject} has no method '{selector}'"))
                }
            }
        };
        self.faults.push(fault);
    }

    pub(super) fn spell(&self, id: TypeId) -> String {
        self.spell_within(id, DEEPEST_SPELT)
    }

    fn spell_within(&self, id: TypeId, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return "...".into();
        };
        let applied = |name: String, arguments: &[TypeId]| match arguments
            .iter()
            .all(|&each| each == TypeId::UNKNOWN)
        {
            true => name,
            false => format!(
                "{name}⟦{}⟧",
                listed(
                    arguments.iter().map(|&each| self.spell_within(each, depth)),
                    ", "
                )
            ),
        };
        match &self.types[id] {
            _ if id == TypeId::NONE => "None".into(),
            Type::Unknown => "Unknown".into(),
            Type::Receiver => "Self".into(),
            &Type::Parameter((module, name)) => self.module(module).graph[name].name.to_string(),
            &Type::Named((module, name), ref arguments) => {
                let graph = &self.module(module).graph;
                let DeclarationKind::Type(declared) = graph[name].kind else {
                    return "Unknown".into();
                };
                let own = declared.type_parameters.parameters.iter().map(|parameter| {
                    let found = arguments
                        .iter()
                        .find(|(key, _)| *key == (module, graph.declaration_of[&parameter.id]));
                    found.map_or(TypeId::UNKNOWN, |&(_, value)| value)
                });
                applied(declared.name.text.to_string(), &own.collect::<Vec<_>>())
            }
            Type::Interface(node, _) => {
                let names = self.interfaces[node]
                    .iter()
                    .map(|header| header.method_name().to_string());
                format!("interface {{ {} }}", listed(names, "; "))
            }
            Type::Remainder(_) => {
                let names = self.tables[&id]
                    .entries()
                    .map(|entry| entry.name.to_string());
                format!("interface {{ {} }}", listed(names, "; "))
            }
            &Type::Object {
                constructor: (module, object),
                ..
            }
            | &Type::Extras((module, object), _) => self.module(module).description_of(object),
            Type::Block(types) => applied(format!("Function{}", types.len() - 1), types),
            Type::Combined(operator, operands) => {
                let operand = |&each: &TypeId| match self.types[each] {
                    Type::Combined(inner, _) if inner != *operator && each != TypeId::NONE => {
                        format!("({})", self.spell_within(each, depth))
                    }
                    _ => self.spell_within(each, depth),
                };
                let separator = match operator {
                    Operator::Variant => " | ",
                    Operator::Intersection => " & ",
                    Operator::Union => " + ",
                    Operator::Difference => " - ",
                };
                listed(operands.iter().map(operand), separator)
            }
        }
    }
}
