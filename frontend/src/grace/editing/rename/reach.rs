//! Finds every name that must change with a declaration, or a reason for doubt.
//!
//! Most mentions resolve. The rest are requests of objects that are known only at run time, and
//! signatures in interfaces, which any object may be asked to have. Those must change too if they
//! can concern nothing else. If they can concern a *rival*, a method of the same name outside the
//! family, then nobody can say, and the renaming is refused.

use super::Refusal;
use crate::grace::editing::families::Family;
use crate::grace::editing::navigation::is_from_outside;
use crate::grace::editing::symbols::Symbol;
use crate::grace::editing::{ModuleId, Place, Program};
use crate::grace::names::mentions::{Definition, Meaning, Mention, Role};
use crate::source::Span;
use gracejit_ir::MethodName;

/// The methods that the runtime requests by name, apart from the default ones.
const REQUESTED_BY_RUNTIME: [&str; 15] = [
    "apply",
    "astChecker",
    "atAbort",
    "atEnd",
    "atStart",
    "do",
    "hash",
    "matches",
    "not",
    "parseChecker",
    "reverseDivideNumber",
    "reverseMinusNumber",
    "reversePlusNumber",
    "reverseTimesNumber",
    "thisDialect",
];

pub struct Reach {
    pub family: Family,
    pub neighbours: Vec<ModuleId>,
    pub names: Vec<WrittenName>,
}

pub struct WrittenName {
    pub module: ModuleId,
    pub words: Vec<Span>,
}

impl Program<'_> {
    pub(super) fn reach_of(&self, symbol: Symbol) -> Result<Reach, Refusal> {
        // To rename a signature is to rename whatever supplies it.
        let family = match symbol.is_signature() {
            true => self.family_of(self.suppliers_of(symbol)),
            false => self.family_of([symbol]),
        };
        let is_local = self.is_local(symbol);
        let neighbours = match is_local {
            true => vec![symbol.module],
            false => self.neighbours_of(family.members.iter().map(|member| member.module)),
        };
        if let Some(&member) = family.members.iter().find(|it| self.is_library(it.module)) {
            let reason = "it overrides a method of the library";
            return Err(Refusal::at(self.place_of(member), reason));
        }
        self.check_not_requested_by_runtime(&family)?;
        if let Some(other) = self.possible_overrider(&family, &neighbours) {
            let reason = "an object whose parent is known only at run time may override it";
            return Err(Refusal::at(self.place_of(other), reason));
        }

        let mut names = Vec::new();
        for &member in &family.members {
            names.push(self.written_name_of(member));
            names.extend(self.mentions_of_flags(member));
        }
        let is_exposed = self.is_exposed(&family, &neighbours)?;
        let namesakes = self.namesakes_of(&family, &neighbours);
        let (signatures, rivals): (Vec<_>, Vec<_>) =
            namesakes.into_iter().partition(|it| it.is_signature());
        let public_rival = rivals.iter().copied().find(|&rival| self.is_public(rival));

        for &module in &neighbours {
            let mentions = self.modules[module].mentions().iter();
            for mention in mentions.filter(|mention| family.answers_to(&mention.name)) {
                let span = mention.words[0];
                let place = Place { module, span };
                let is_ours = family.has_any(&self.resolved(module, mention));
                if is_ours && matches!(mention.meaning, Meaning::Ambiguous { .. }) {
                    return Err(Refusal::at(place, "a request of it is ambiguous"));
                }
                let (can_reach, rival) = match is_from_outside(mention) {
                    true => (is_exposed, public_rival),
                    false => (
                        self.may_share_object(&family, module),
                        rivals.first().copied(),
                    ),
                };
                let is_doubtful = !is_local && is_doubtful(mention);
                if is_doubtful && (is_ours || can_reach) {
                    self.check_unrivalled(place, rival, "a request")?;
                } else if !is_ours {
                    continue;
                }
                let words = mention.words.clone();
                names.push(WrittenName { module, words });
            }
        }
        for signature in signatures.into_iter().filter(|_| is_exposed) {
            if self.is_library(signature.module) && !self.may_conform(&family, signature) {
                continue;
            }
            self.check_unrivalled(self.place_of(signature), public_rival, "an interface")?;
            names.push(self.written_name_of(signature));
        }
        Ok(Reach {
            family,
            neighbours,
            names,
        })
    }

    fn written_name_of(&self, symbol: Symbol) -> WrittenName {
        WrittenName {
            module: symbol.module,
            words: self.words_of(symbol),
        }
    }

    /// `place` has `what`, which may concern the family.
    fn check_unrivalled(
        &self,
        place: Place,
        rival: Option<Symbol>,
        what: &str,
    ) -> Result<(), Refusal> {
        if self.is_library(place.module) {
            let reason = format!("{what} in the library may concern it");
            return Err(Refusal::at(place, reason));
        }
        let Some(rival) = rival else {
            return Ok(());
        };
        let owner = self.describe(rival).owner.unwrap_or_default();
        let reason = format!("{what} may concern either it or the method of that name in {owner}");
        Err(Refusal::at(place, reason))
    }

    pub(super) fn check_not_requested_by_runtime(&self, family: &Family) -> Result<(), Refusal> {
        let member = family.members[0];
        let is_special = |name: &&MethodName| {
            let MethodName::Linear(selector) = name else {
                return false;
            };
            let is_listed =
                matches!(selector.parts(), [only] if REQUESTED_BY_RUNTIME.contains(&&*only.name));
            self.modules[member.module].is_default_method(selector)
                || (is_listed && self.is_public(member))
        };
        match family.names.iter().find(is_special) {
            Some(name) if !self.is_local(member) => Err(Refusal::new(format!(
                "the language itself requests '{name}'"
            ))),
            _ => Ok(()),
        }
    }

    /// The members and signatures outside the family that have one of its names.
    fn namesakes_of(&self, family: &Family, modules: &[ModuleId]) -> Vec<Symbol> {
        let mut found = Vec::new();
        for &module in modules {
            for name in &family.names {
                found.extend(self.members_named(module, name));
            }
        }
        found.retain(|symbol| !family.members.contains(symbol));
        found
    }

    /// A namesake that could meet the family in some object, through a parent that is not manifest.
    pub(super) fn possible_overrider(
        &self,
        family: &Family,
        modules: &[ModuleId],
    ) -> Option<Symbol> {
        let is_in_open_object = |symbol: &Symbol| {
            let analysis = self.modules[symbol.module];
            let shape = self
                .owner_of(*symbol)
                .and_then(|it| analysis.object_shape(it));
            shape.is_some_and(|shape| shape.is_open) && !self.is_library(symbol.module)
        };
        let can_be_inherited = |symbol: &Symbol| {
            let graph = &self.modules[symbol.module].graph;
            self.owner_of(*symbol).is_some_and(|it| !graph[it].is_final)
        };
        let is_heir = family.members.iter().any(is_in_open_object);
        let is_parent = family.members.iter().any(can_be_inherited);
        let mut namesakes = self.namesakes_of(family, modules).into_iter();
        namesakes.find(|other| {
            (is_parent && is_in_open_object(other)) || (is_heir && can_be_inherited(other))
        })
    }

    /// The body of a method knows a part such as `?quietly()` by its word.
    fn mentions_of_flags(&self, method: Symbol) -> Vec<WrittenName> {
        let analysis = self.modules[method.module];
        let scope = self.scope_of_method(method).into_iter();
        let mut names = Vec::new();
        for &flag in scope.flat_map(|scope| &analysis.graph[scope].flags) {
            for mention in analysis.mentions_of(&Definition::Declared(flag)) {
                names.push(WrittenName {
                    module: method.module,
                    words: mention.words.clone(),
                });
            }
        }
        names
    }
}

/// Whether only the run can tell what the mention means.
fn is_doubtful(mention: &Mention) -> bool {
    // An heir may have what the known object lacks.
    let may_have_heir = match mention.role {
        Role::Explicit { receiver, .. } => receiver.is_none_or(|known| !known.is_exact),
        Role::Qualified { .. } => true,
        _ => false,
    };
    mention.depends_on_run_time || (may_have_heir && mention.meaning == Meaning::Unknown)
}
