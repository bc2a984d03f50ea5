//! Words the faults of references: unknown, ambiguous and mismatched names, and wrong assignments.

mod remedies;

use super::Analysis;
use super::graph::{
    DeclarationId, DeclarationKind, Receiver, Reference, ReferenceId, ScopeId, ScopeKind,
};
use super::resolve::{Target, variable_named};
use crate::advice;
use crate::diagnostic::Diagnostic;
use crate::grace::syntax::ast::Request;
use gracejit_ir::pattern::{Mismatch, closest_mismatch};
use gracejit_ir::table::Lookup;
use gracejit_ir::{MethodName, Selector, slips};

/// Looking for a near name reads every name in scope, so only this many faults get one.
pub const MOST_SUGGESTIONS: usize = 25;

const CORE_ANNOTATIONS: [&str; 10] = [
    "confidential",
    "abstract",
    "required",
    "override",
    "public",
    "readable",
    "writable",
    "writeable",
    "annotation",
    "manifest",
];

impl Analysis<'_> {
    pub(super) fn is_faulty(&self, id: ReferenceId) -> bool {
        let resolution = self.resolution(id);
        match resolution.target {
            Target::Unknown => resolution.run_time.is_empty(),
            Target::Mismatch(..) => true,
            Target::Local(local) => {
                self.graph[id].selector.arity() == 1 && !self.graph[local].is_var()
            }
            _ => resolution.target.is_inherited() && resolution.rival.is_some(),
        }
    }

    /// `reported` is the number of faults that came before this one.
    pub(super) fn reference_fault(&self, id: ReferenceId, reported: usize) -> Diagnostic {
        let reference = &self.graph[id];
        let resolution = self.resolution(id);
        let span = reference.request.name().span;
        let selector = &reference.selector;
        let suggest = reported < MOST_SUGGESTIONS;
        match (&resolution.target, &resolution.rival) {
            (target @ Target::Local(_), _) => self.assignment_to_constant(reference, target),
            (target @ Target::Mismatch(_, found, mismatch), _) => {
                let fault = self.mismatched(reference, &found.name, mismatch, suggest);
                self.relate(fault, target, "the method is declared here")
            }
            (target @ Target::Member(..), Some(rival)) => {
                let message = format!(
                    "'{selector}' is ambiguous: it is inherited, and also declared in an enclosing scope"
                );
                let fault = self.relate(
                    Diagnostic::error(span, message),
                    target,
                    "this one is inherited",
                );
                let help = match **rival {
                    Target::Local(_) => {
                        "write 'self.' before it for the inherited one, or rename the other"
                    }
                    _ => "write 'self.' before it for the inherited one, or 'outer.' for the other",
                };
                self.relate(fault, rival, "this one is in an enclosing scope")
                    .with_help(help)
            }
            _ => self.unknown_name(reference, suggest),
        }
    }

    /// Points at the declaration of `target`, if it is in this file.
    pub(super) fn relate(&self, fault: Diagnostic, target: &Target, message: &str) -> Diagnostic {
        match self.declaration_of(target) {
            Some(declaration) => fault.with_related(self.graph[declaration].span, message),
            None => fault,
        }
    }

    fn assignment_to_constant(&self, reference: &Reference, target: &Target) -> Diagnostic {
        let name = variable_named(&reference.selector).unwrap_or_default();
        let declaration = self
            .declaration_of(target)
            .map(|declaration| &self.graph[declaration]);
        let what = declaration.map_or("not a variable".into(), |declaration| {
            match declaration.noun() {
                "import" => "an import".into(),
                noun => format!("a {noun}"),
            }
        });
        let message = format!("cannot assign to '{name}', because it is {what}");
        let fault = self.relate(
            Diagnostic::error(reference.request.name().span, message),
            target,
            "it is declared here",
        );
        match declaration.map(|declaration| declaration.kind) {
            Some(DeclarationKind::Variable(_)) => {
                fault.with_help(format!("declare it with 'var {name} := ...'"))
            }
            Some(DeclarationKind::Parameter(_)) => {
                fault.with_help("copy it into a 'var', and assign to that")
            }
            _ => fault,
        }
    }

    fn unknown_name(&self, reference: &Reference, suggest: bool) -> Diagnostic {
        let Reference {
            request,
            selector,
            scope,
            ..
        } = reference;
        let span = request.name().span;
        let variable = variable_named(selector);
        if variable == Some("_") {
            return Diagnostic::error(
                span,
                "'_' stands for a name that is never used, so it has no value",
            );
        }
        if let Some(fault) = self.needs_unmade_object(reference) {
            return fault;
        }
        if let (Some(name), 1) = (variable, selector.arity()) {
            let reader = Selector::simple(name, 0);
            if let Some(target) = self.search(*scope, &reader, span.start).next() {
                return self.assignment_to_constant(reference, &target);
            }
            let fault =
                Diagnostic::error(span, format!("there is no variable '{name}' to assign to"));
            return self.with_remedy_for_assignment(fault, reference, name, suggest);
        }
        let noun = if selector.arity() == 0 {
            "variable or method"
        } else {
            "method"
        };
        let fault = Diagnostic::error(span, format!("there is no {noun} '{selector}'"));
        if !suggest {
            return fault;
        }
        match closest_mismatch(selector, self.visible_names(*scope)) {
            Some((name, mismatch)) => self.mismatched(reference, name, &mismatch, suggest),
            None => self.with_remedy(fault, reference),
        }
    }

    fn mismatched(
        &self,
        reference: &Reference,
        name: &MethodName,
        mismatch: &Mismatch,
        suggest: bool,
    ) -> Diagnostic {
        let fault = mismatch_fault(reference.request, name, mismatch);
        match suggest {
            true => self.with_remedy_for_mismatch(fault, reference, mismatch),
            false => fault,
        }
    }

    fn needs_unmade_object(&self, reference: &Reference) -> Option<Diagnostic> {
        let own = self
            .graph
            .outwards(reference.scope)
            .find_map(|(scope, is_visible)| {
                let (ScopeKind::Object(object), false) = (self.graph[scope].kind, is_visible)
                else {
                    return None;
                };
                match self.graph[object].members.lookup(&reference.selector) {
                    Lookup::Exact(own) | Lookup::Generalised(own, _) => Some(own.payload),
                    _ => None,
                }
            })?;
        let message = format!(
            "a parent cannot depend on '{}', which belongs to the object being made",
            reference.selector
        );
        let fault = Diagnostic::error(reference.request.name().span, message);
        Some(fault.with_related(
            self.graph[own].span,
            "move this out of the object, or into another module",
        ))
    }

    fn visible_names(&self, scope: ScopeId) -> impl Iterator<Item = &MethodName> {
        let scopes = || {
            self.graph
                .outwards(scope)
                .filter(|(_, is_visible)| *is_visible)
                .map(|(scope, _)| &self.graph[scope])
        };
        let declared = scopes()
            .flat_map(|scope| &scope.declarations)
            .map(|&declaration| &self.graph[declaration].name);
        let objects = scopes().filter_map(|scope| match scope.kind {
            ScopeKind::Object(object) => Some(Receiver::Object(object)),
            _ => None,
        });
        let first_input = self.imports.len() - self.options.earlier_inputs.len();
        let dialects = (0..usize::from(self.has_dialect)).chain(first_input..self.imports.len());
        let receivers = objects.chain(dialects.map(|index| Receiver::Dialect(index as u32)));
        declared.chain(receivers.flat_map(move |receiver| {
            let entries = self
                .shape_of(receiver)
                .into_iter()
                .flat_map(|shape| shape.methods.entries());
            entries
                .filter(move |entry| entry.is_public || self.is_inside(receiver))
                .map(|entry| &entry.name)
        }))
    }

    /// An annotation that nothing declares has no effect, which is seldom what was meant.
    pub(super) fn annotation_faults(&self, id: DeclarationId) -> Vec<Diagnostic> {
        let declaration = &self.graph[id];
        if matches!(declaration.kind, DeclarationKind::Writer(_)) || self.options.is_library {
            return Vec::new();
        }
        let scope = match self.graph[declaration.scope].kind {
            ScopeKind::Object(object) => self.graph[object].initialiser,
            _ => declaration.scope,
        };
        let unknown = declaration.annotations().iter().filter(|annotation| {
            !CORE_ANNOTATIONS.contains(&&*annotation.name().text)
                && self
                    .search(scope, &annotation.selector(), u32::MAX)
                    .next()
                    .is_none()
        });
        let faults = unknown.map(|annotation| {
            let name = annotation.name();
            let fault =
                Diagnostic::error(name.span, format!("there is no annotation '{}'", name.text));
            if let Some(help) = advice::for_annotation(&name.text) {
                return fault.with_help(help);
            }
            let is_near =
                |known: &&&str| slips::between(&name.text, known, strsim::osa_distance).is_some();
            match CORE_ANNOTATIONS.iter().find(is_near) {
                Some(near) => fault.with_help(format!("did you mean '{near}'?")),
                None => {
                    fault.with_help(format!("declare it with 'def {} is annotation'", name.text))
                }
            }
        });
        faults.collect()
    }
}

/// The fault of a request that does not match `name`, at the part where it goes wrong.
pub fn mismatch_fault(request: &Request, name: &MethodName, mismatch: &Mismatch) -> Diagnostic {
    let selector = request.selector();
    let span = request.part_or_last(name.parting_from(&selector)).name.span;
    Diagnostic::error(
        span,
        format!("'{selector}' does not match '{name}': {mismatch}"),
    )
}

/// The name for which `wanted` is most likely a slip, if there is one.
pub fn nearest<'n>(
    wanted: &Selector,
    names: impl Iterator<Item = &'n MethodName>,
) -> Option<&'n MethodName> {
    slips::nearest(wanted, names, strsim::osa_distance)
}
