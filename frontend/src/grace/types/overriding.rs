//! Compares each method of an object with those of its parents that it replaces.
//!
//! A parent's own code requests its methods as it declared them, on what is really an heir. So the
//! heir's must take every such request and argument, and answer what the parent's annotation says.

use super::conformance::{Flaw, Promise};
use super::methods::{Method, Source};
use super::model::TypeId;
use super::{Checker, Global};
use crate::grace::names::Route;
use crate::grace::names::graph::{DeclarationId, DeclarationKind, ObjectId, Receiver};
use crate::source::Span;
use gracejit_ir::table::Entry;
use gracejit_ir::{MethodName, Parent};
use rustc_hash::FxHashSet;

impl<'a> Checker<'a> {
    pub(super) fn check_overriding(&mut self, object: ObjectId) {
        let analysis = self.checked();
        let Some(shape) = analysis.object_shape(object) else {
            return;
        };
        let heir = self.receiver_type(self.here, Receiver::Object(object));
        let mut blamed = FxHashSet::default();
        let reuses = &analysis.graph[object].reuses;
        for (reuse, (clause, key)) in reuses.iter().zip(&shape.parents) {
            if let Some(parent) = key.and_then(|_| self.manifest_type(self.here, &reuse.parent)) {
                self.compare_with(parent, Some(clause), object, heir, &mut blamed);
            }
        }
        if let Some(defaults) = self.behaviour("objectBehaviour") {
            self.compare_with(defaults, None, object, heir, &mut blamed);
        }
    }

    /// The default methods have no `clause`. Each place is `blamed` at most once.
    fn compare_with(
        &mut self,
        parent: TypeId,
        clause: Option<&Parent>,
        object: ObjectId,
        heir: TypeId,
        blamed: &mut FxHashSet<Span>,
    ) {
        let table = self.table(parent);
        let exclusions = clause.iter().flat_map(|clause| &clause.exclusions);
        let excluded: Vec<_> = exclusions.filter_map(|name| table.get(name)).collect();
        for entry in table.entries() {
            // An heir's method has nothing to do with a yielding one of the same name.
            if entry.is_yielding || excluded.iter().any(|other| other.name == entry.name) {
                continue;
            }
            let Some(span) = self.replacement_of(entry, object, clause.is_some()) else {
                continue;
            };
            let promise = self.promise_of(entry, heir);
            let flaw = self.flaw_in(heir, heir, &promise);
            if let Some(flaw) = flaw.filter(|flaw| !matches!(flaw, Flaw::Missing))
                && blamed.insert(span)
            {
                self.report_override(span, entry, parent, flaw);
            }
        }
    }

    /// Where the object gets a method that takes requests away from `entry`: its own declaration,
    /// or the clause of another parent.
    fn replacement_of(
        &self,
        entry: &Entry<Method<'a>>,
        object: ObjectId,
        blames_parents: bool,
    ) -> Option<Span> {
        let analysis = self.checked();
        let methods = &analysis.object_shape(object)?.methods;
        let first_word = |name: &MethodName| name.prefix().first().map(|part| part.name.clone());
        let namesake = methods.get(&entry.name);
        // A generalised method also loses some of its requests to methods with other names.
        let rival = match (namesake, &entry.name) {
            (Some(own), _) if own.origin != entry.origin => own,
            (Some(_), MethodName::Linear(_)) => return None,
            _ => methods.entries().find(|own| {
                own.payload.route == Route::Own && first_word(&own.name) == first_word(&entry.name)
            })?,
        };
        match rival.payload.route {
            Route::Own => Some(analysis.graph[analysis.declaration_at(rival.origin)?].span),
            Route::Alias(clause) | Route::Parent(clause) => {
                blames_parents.then(|| analysis.graph[object].reuses[clause as usize].parent.span)
            }
        }
    }

    /// What was only inferred of the parent's method binds no heir.
    fn promise_of<'e>(&mut self, entry: &'e Entry<Method<'a>>, heir: TypeId) -> Promise<'a, 'e> {
        let mut signature = self.signature(&entry.payload, heir);
        let mut is_public = false;
        if let Source::Declared(declaration @ (module, _)) = entry.payload.source {
            let has_result = self.has_annotated_result(declaration);
            if !has_result {
                signature.result = TypeId::UNKNOWN;
            }
            // A `def` is confidential unless it says otherwise, and that is how a program usually
            // supplies a requirement, or replaces a default of the library.
            let is_for_heirs = entry.is_required || self.module(module).options.is_library;
            is_public = entry.is_public && has_result && !is_for_heirs;
        }
        Promise {
            name: &entry.name,
            signature,
            is_public,
        }
    }

    fn has_annotated_result(&self, (module, id): Global<DeclarationId>) -> bool {
        match self.module(module).graph[id].kind {
            DeclarationKind::Method(method) => method.header.result_type.is_some(),
            DeclarationKind::Variable(variable) => variable.declared_type.is_some(),
            DeclarationKind::Import(import) => import.declared_type.is_some(),
            _ => false,
        }
    }
}
