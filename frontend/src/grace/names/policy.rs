//! The policies of "The Semantics of Name Resolution in Grace": the nine of figures 17 and 18, and
//! the two rules in which the paper is more lenient than the specification.
//!
//! One of the nine never changes what a name resolves to. It is enforced by resolving a
//! declaration's own name from the scope around it, and looking at what is found. Hiding a name of
//! the dialect is always allowed. Hiding one that is declared further down the file is only a
//! warning, unless the policy was chosen explicitly. What depends on a parent known only at run
//! time becomes an [`Objection`], for the runtime to judge when it makes the object's layout.

use super::graph::{DeclarationId, DeclarationKind, ObjectId, Receiver, ScopeKind};
use super::resolve::Target;
use super::{Analysis, Known};
use crate::diagnostic::Diagnostic;
use crate::grace::syntax::ast::NodeId;
use gracejit_ir::flatten::{Conflicts, supplied};
use gracejit_ir::table::Lookup;
use gracejit_ir::{MethodName, Objection, Position, Selector};
use rustc_hash::{FxHashMap, FxHashSet};
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// Two parameters or temporaries of one scope have the same name.
    LocalDuplicates,
    /// A parameter or temporary hides another.
    LocalShadowLocal,
    /// It hides a member that an enclosing object declares.
    LocalShadowMethod,
    /// It hides a member that an enclosing object inherits.
    LocalShadowInherited,
    /// Two members of one object have the same name.
    MemberDuplicates,
    /// A member overrides one of a parent.
    MemberOverride,
    /// A member hides a parameter or temporary.
    MemberShadowLocal,
    /// It hides a member that an enclosing object declares.
    MemberShadowLex,
    /// It hides a member that an enclosing object inherits.
    MemberShadowLexInh,
    /// Two traits supply one method. If that is allowed, the later wins.
    TraitConflict,
    /// A request for a confidential method is written inside its receiver, but reaches that by
    /// another way than `self` or `outer`.
    ConfidentialFromInside,
}

impl Policy {
    pub const ALL: [Self; 11] = [
        Self::LocalDuplicates,
        Self::LocalShadowLocal,
        Self::LocalShadowMethod,
        Self::LocalShadowInherited,
        Self::MemberDuplicates,
        Self::MemberOverride,
        Self::MemberShadowLocal,
        Self::MemberShadowLex,
        Self::MemberShadowLexInh,
        Self::TraitConflict,
        Self::ConfidentialFromInside,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::LocalDuplicates => "local-duplicates",
            Self::LocalShadowLocal => "local-shadow-local",
            Self::LocalShadowMethod => "local-shadow-method",
            Self::LocalShadowInherited => "local-shadow-inherited",
            Self::MemberDuplicates => "member-duplicates",
            Self::MemberOverride => "member-override",
            Self::MemberShadowLocal => "member-shadow-local",
            Self::MemberShadowLex => "member-shadow-lex",
            Self::MemberShadowLexInh => "member-shadow-lex-inh",
            Self::TraitConflict => "trait-conflict",
            Self::ConfidentialFromInside => "confidential-from-inside",
        }
    }

    fn is_allowed_by_default(self) -> bool {
        use Policy::*;
        matches!(
            self,
            LocalShadowInherited | MemberOverride | MemberShadowLex | MemberShadowLexInh
        )
    }

    pub(super) fn note(self) -> String {
        format!("the policy {} denies this", self.name())
    }
}

impl FromStr for Policy {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let unknown = || {
            format!(
                "there is no policy '{name}'; they are {}",
                Self::ALL.map(Self::name).join(", ")
            )
        };
        Self::ALL
            .into_iter()
            .find(|policy| policy.name() == name)
            .ok_or_else(unknown)
    }
}

/// For each policy that was chosen explicitly, whether it allows what it describes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Policies([Option<bool>; Policy::ALL.len()]);

impl Policies {
    pub fn allows(self, policy: Policy) -> bool {
        self.0[policy as usize].unwrap_or(policy.is_allowed_by_default())
    }

    pub fn set(&mut self, policy: Policy, allow: bool) {
        self.0[policy as usize] = Some(allow);
    }

    fn is_explicit(self, policy: Policy) -> bool {
        self.0[policy as usize].is_some()
    }

    pub fn conflicts(self) -> Conflicts {
        match self.allows(Policy::TraitConflict) {
            true => Conflicts::LaterTraitWins,
            false => Conflicts::AreErrors,
        }
    }
}

/// A declaration that another hides, and the policy that governs that.
struct Shadowing {
    policy: Policy,
    hidden: Target,
    /// If the policy is denied, this is only a warning.
    is_tolerated: bool,
}

impl Analysis<'_> {
    /// What a declaration's own name would mean without it, nearest first.
    fn hidden_by(&self, id: DeclarationId) -> impl Iterator<Item = Target> {
        let declaration = &self.graph[id];
        let selector = match (&declaration.name, declaration.kind) {
            // A field's reader speaks for its writer, and a flag hides nothing.
            (_, DeclarationKind::Writer(_) | DeclarationKind::Flag(_)) => None,
            (MethodName::Linear(selector), _) => Some(selector),
            (MethodName::Generalised(_), _) => None,
        };
        selector.into_iter().flat_map(|selector| {
            let is_writer = selector.parts()[0].name.ends_with(":=");
            let around = self.graph.outwards(declaration.scope).skip(1);
            let found = self.search_scopes(around, selector, u32::MAX);
            found.filter(move |target| match target {
                Target::Local(_) => !is_writer,
                Target::Member(..) => !target.gives_way(),
                Target::RunTime(_) => true,
                _ => false,
            })
        })
    }

    fn policy_for_hiding(&self, id: DeclarationId, hidden: &Target) -> Policy {
        let (of_local, of_member) = match hidden {
            Target::Local(_) => (Policy::LocalShadowLocal, Policy::MemberShadowLocal),
            Target::Member(_, found) if found.is_direct => {
                (Policy::LocalShadowMethod, Policy::MemberShadowLex)
            }
            _ => (Policy::LocalShadowInherited, Policy::MemberShadowLexInh),
        };
        if self.graph.is_local(id) {
            of_local
        } else {
            of_member
        }
    }

    pub(super) fn shadowing_fault(&self, id: DeclarationId) -> Option<Diagnostic> {
        let declaration = &self.graph[id];
        let mut hiding = self
            .hidden_by(id)
            .filter(|target| !matches!(target, Target::RunTime(_)))
            .map(|hidden| {
                let policy = self.policy_for_hiding(id, &hidden);
                // Programs in use rely on this.
                let is_later = self
                    .declaration_of(&hidden)
                    .is_some_and(|other| self.graph[other].span > declaration.span);
                Shadowing {
                    policy,
                    hidden,
                    is_tolerated: is_later && !self.options.policies.is_explicit(policy),
                }
            });
        let is_denied = |it: &Shadowing| !self.options.policies.allows(it.policy);
        let nearest = hiding.next().filter(is_denied)?;
        let is_error = |it: &Shadowing| !it.is_tolerated && is_denied(it);
        let Shadowing {
            policy,
            hidden,
            is_tolerated,
        } = if nearest.is_tolerated {
            hiding.find(is_error).unwrap_or(nearest)
        } else {
            nearest
        };
        let what = match (&hidden, self.declaration_of(&hidden)) {
            (Target::Member(_, found), _) if !found.is_direct => "an inherited member".into(),
            (_, Some(other)) => {
                format!(
                    "the {} of that name in an enclosing scope",
                    self.graph[other].noun()
                )
            }
            _ => "an alias of that name in an enclosing scope".into(),
        };
        let message = format!(
            "the {} '{}' shadows {what}",
            declaration.noun(),
            declaration.name
        );
        let report = if is_tolerated {
            Diagnostic::warning
        } else {
            Diagnostic::error
        };
        let fault = self.relate(
            report(declaration.span, message),
            &hidden,
            "this is what it hides",
        );
        Some(fault.with_note(policy.note()).with_help(format!(
            "choose another name, such as {}'",
            declaration.name.prefix()[0].name
        )))
    }

    pub(super) fn overriding_fault(&self, id: DeclarationId) -> Option<Diagnostic> {
        let declaration = &self.graph[id];
        let ScopeKind::Object(object) = self.graph[declaration.scope].kind else {
            return None;
        };
        if self.options.policies.allows(Policy::MemberOverride) || declaration.is_marker() {
            return None;
        }
        let mut parents = self.shape_of(Receiver::Object(object))?.parents.iter();
        let parent = parents.find_map(|(clause, key)| {
            let parent = self.shape((*key)?)?;
            supplied(clause, &parent.methods, &declaration.name).map(|_| parent)
        })?;
        let message = format!(
            "'{}' overrides a method of {}",
            declaration.name, parent.description
        );
        Some(Diagnostic::error(declaration.span, message).with_note(Policy::MemberOverride.note()))
    }

    /// For each object, the declarations that are denied if its parents supply their names.
    pub fn objections(&self) -> FxHashMap<ObjectId, Vec<Objection>> {
        use Policy::*;
        let mut all = FxHashMap::<_, Vec<_>>::default();
        let policies = self.options.policies;
        let concerned = [LocalShadowInherited, MemberShadowLexInh, MemberOverride];
        if concerned.into_iter().all(|policy| policies.allows(policy)) {
            return all;
        }
        for (id, declaration) in &self.graph.declarations {
            let mut object_to = |object, policy: Policy, verb: &str| {
                if policies.allows(policy) {
                    return;
                }
                let Position { line, column } = self.source.position(declaration.span);
                let message = format!(
                    "the {} '{}' at {}:{line}:{column} {verb} an inherited member; {}",
                    declaration.noun(),
                    declaration.name,
                    self.source.path(),
                    policy.note()
                );
                let name = declaration.name.clone();
                all.entry(object)
                    .or_default()
                    .push(Objection { name, message });
            };
            for hidden in self.hidden_by(id) {
                let Target::RunTime(Receiver::Object(object)) = hidden else {
                    break;
                };
                object_to(object, self.policy_for_hiding(id, &hidden), "shadows");
            }
            // Even a manifest parent may be replaced, by an heir in another module.
            if let ScopeKind::Object(object) = self.graph[declaration.scope].kind
                && !self.graph[object].reuses.is_empty()
                && !declaration.is_marker()
            {
                object_to(object, MemberOverride, "overrides");
            }
        }
        all
    }

    /// The objects around an explicit request that let it reach a confidential method, if one of
    /// them is its receiver. There are none unless the policy allows that.
    pub fn insiders(&self, request: NodeId, selector: &Selector) -> Vec<ObjectId> {
        if !self.options.policies.allows(Policy::ConfidentialFromInside) {
            return Vec::new();
        }
        let may_be_confidential = |&object: &ObjectId| {
            let shape = self.object_shape(object);
            let Some(shape) = shape.filter(|shape| self.graph[object].is_final && !shape.is_open)
            else {
                return true;
            };
            match shape.methods.lookup(selector) {
                Lookup::Exact(entry) | Lookup::Generalised(entry, _) => !entry.is_public,
                _ => self
                    .default_method(selector)
                    .is_some_and(|entry| !entry.is_public),
            }
        };
        let scopes = self.graph.outwards(self.graph.scope_of[&request]);
        let objects = scopes.filter_map(|(scope, exists)| match self.graph[scope].kind {
            ScopeKind::Object(object) if exists => Some(object),
            _ => None,
        });
        objects.filter(may_be_confidential).collect()
    }

    /// Whether `receiver` could be one of the [`Self::insiders`] of the request, or an heir of one.
    pub fn may_be_insider(&self, request: NodeId, selector: &Selector, receiver: Known) -> bool {
        let insiders: Vec<_> = self
            .insiders(request, selector)
            .into_iter()
            .map(|object| self.key_of(object))
            .collect();
        let mut pending = vec![receiver.shape];
        let mut seen = FxHashSet::default();
        while let Some(key) = pending.pop() {
            let Some(shape) = self
                .shape(key)
                .filter(|_| !insiders.is_empty() && seen.insert(key))
            else {
                continue;
            };
            if shape.is_open || insiders.contains(&key) {
                return true;
            }
            pending.extend(shape.parents.iter().filter_map(|&(_, parent)| parent));
        }
        false
    }
}
