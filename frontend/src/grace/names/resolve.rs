//! Resolves an implicit request: the comb-like search outwards through scopes, looking at each
//! object's flattened methods on the way.
//!
//! The nearest declaration wins. If that one is inherited, and a scope further out declares the
//! name directly, the request is ambiguous. The dialect's names never make a request ambiguous.
//! A yielding method that is inherited wins only if nothing further out has its name. A
//! flag comes after everything but those.

use super::Analysis;
use super::graph::{
    DeclarationId, DeclarationKind, ObjectId, Receiver, ReferenceId, ScopeId, ScopeKind,
};
use crate::grace::interface::{Member, Route};
use gracejit_ir::pattern::Mismatch;
use gracejit_ir::table::{Entry, Lookup, Origin};
use gracejit_ir::{MethodName, Selector};

/// A method in an object's flattened table.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    pub name: MethodName,
    pub origin: Origin,
    pub member: Member,
    /// The object declares it, perhaps as an alias or a requirement; otherwise it is inherited.
    pub is_direct: bool,
    pub is_yielding: bool,
}

/// Something that the search meets.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// A parameter or a temporary, which the request reads or assigns.
    Local(DeclarationId),
    /// A part of an enclosing method's name, such as `?quietly()`.
    Flag(DeclarationId),
    Member(Receiver, Found),
    /// A generalised method has the prefix of the request, but does not accept the rest.
    Mismatch(Receiver, Found, Mismatch),
    /// A default method, such as `asString`, of the nearest object.
    Default(ObjectId),
    /// The object has an ancestor that is known only at run time, which may have the method.
    RunTime(Receiver),
    Done,
    /// `core` and `primitive`, in a library module.
    Core,
    Primitive,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Resolution {
    /// The objects to ask first, nearest first: each may inherit the method at run time.
    pub run_time: Vec<Receiver>,
    /// What the request means otherwise. It is never [`Target::RunTime`].
    pub target: Target,
    /// The nearest direct declaration beyond an inherited one, or beyond the objects of `run_time`.
    pub rival: Option<Box<Target>>,
}

impl Target {
    /// Whether it is declared in a scope of this module, not inherited there.
    pub fn is_lexical(&self) -> bool {
        matches!(
            self,
            Self::Local(_)
                | Self::Member(
                    Receiver::Object(_),
                    Found {
                        is_direct: true,
                        ..
                    }
                )
        )
    }

    pub fn is_inherited(&self) -> bool {
        matches!(
            self,
            Self::Member(
                Receiver::Object(_),
                Found {
                    is_direct: false,
                    ..
                }
            )
        )
    }

    pub(super) fn gives_way(&self) -> bool {
        match self {
            Self::Member(receiver, found) | Self::Mismatch(receiver, found, _) => {
                found.is_yielding && (!found.is_direct || matches!(receiver, Receiver::Dialect(_)))
            }
            _ => false,
        }
    }
}

impl Found {
    pub(super) fn new(entry: &Entry<Member>, is_direct: bool) -> Self {
        Self {
            name: entry.name.clone(),
            origin: entry.origin,
            member: entry.payload,
            is_direct,
            is_yielding: entry.is_yielding,
        }
    }
}

/// The variable that a request reads or assigns, if it has the form of either.
pub fn variable_named(selector: &Selector) -> Option<&str> {
    match selector.parts() {
        [part] if part.arity == 0 => Some(&part.name),
        [part] if part.arity == 1 => part.name.strip_suffix(":="),
        _ => None,
    }
}

impl Analysis<'_> {
    pub(super) fn resolve(&self, id: ReferenceId) -> Resolution {
        let reference = &self.graph[id];
        let mut search = self.search(
            reference.scope,
            &reference.selector,
            reference.request.span.start,
        );
        let mut run_time = Vec::new();
        let mut last_resort = None;
        let target = loop {
            match search.next() {
                Some(Target::RunTime(receiver)) => run_time.push(receiver),
                Some(found) if found.gives_way() => _ = last_resort.get_or_insert(found),
                None => break last_resort.unwrap_or(Target::Unknown),
                // An object known only at run time may yet have a method that fits.
                Some(Target::Mismatch(..)) if !run_time.is_empty() => break Target::Unknown,
                Some(found) => break found,
            }
        };
        let rival = if target.is_inherited() {
            search.find(Target::is_lexical)
        } else {
            (target.is_lexical() && !run_time.is_empty()).then(|| target.clone())
        };
        Resolution {
            run_time,
            target,
            rival: rival.map(Box::new),
        }
    }

    /// Everything that could answer a request at `offset` in `scope`, nearest first.
    pub fn search(
        &self,
        scope: ScopeId,
        selector: &Selector,
        offset: u32,
    ) -> impl Iterator<Item = Target> {
        let built_in = match selector.parts() {
            [part] if part.arity == 0 => match &*part.name {
                "done" => Some(Target::Done),
                "core" if self.options.is_library => Some(Target::Core),
                "primitive" if self.options.is_library => Some(Target::Primitive),
                _ => None,
            },
            _ => None,
        };
        let first_input = (self.imports.len() - self.options.earlier_inputs.len()) as u32;
        let inputs = (first_input..self.imports.len() as u32)
            .rev()
            .filter_map(|index| self.in_dialect(index, selector));
        let dialect = self
            .has_dialect
            .then_some(0)
            .into_iter()
            .filter_map(|index| self.in_dialect(index, selector));
        let flag = std::iter::once_with(move || self.flag_for(scope, selector));
        self.search_scopes(self.graph.outwards(scope), selector, offset)
            .chain(inputs)
            .chain(built_in)
            .chain(dialect)
            .chain(flag.flatten().map(Target::Flag))
    }

    pub(super) fn search_scopes(
        &self,
        scopes: impl Iterator<Item = (ScopeId, bool)>,
        selector: &Selector,
        offset: u32,
    ) -> impl Iterator<Item = Target> {
        let variable = variable_named(selector);
        scopes.filter_map(move |(scope, is_visible)| match self.graph[scope].kind {
            ScopeKind::Object(object) if is_visible => self.in_object(object, selector),
            ScopeKind::Object(object) => self.import_in(object, selector),
            _ => {
                // Of duplicates, the latest one that is complete wins.
                let same = self.graph[scope].locals.get(variable?)?;
                let complete =
                    same.partition_point(|&local| self.graph[local].complete_at <= offset);
                Some(Target::Local(same[complete.saturating_sub(1)]))
            }
        })
    }

    fn in_object(&self, object: ObjectId, selector: &Selector) -> Option<Target> {
        let receiver = Receiver::Object(object);
        let Some(shape) = self.object_shape(object) else {
            return Some(Target::RunTime(receiver));
        };
        let found = |entry: &Entry<Member>| {
            let is_inherited = matches!(entry.payload.route, Route::Parent(_));
            let is_required_here = || {
                self.graph[object]
                    .members
                    .get(&entry.name)
                    .is_some_and(|own| own.is_required)
            };
            Found::new(entry, !is_inherited || is_required_here())
        };
        match shape.methods.lookup(selector) {
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) => {
                Some(Target::Member(receiver, found(entry)))
            }
            Lookup::Mismatch(entry, mismatch) => {
                Some(Target::Mismatch(receiver, found(entry), mismatch))
            }
            Lookup::Absent if self.is_default_method(selector) => Some(Target::Default(object)),
            Lookup::Absent => shape.is_open.then_some(Target::RunTime(receiver)),
        }
    }

    /// Imports are loaded before the object is made, so its parent expressions can use them.
    fn import_in(&self, object: ObjectId, selector: &Selector) -> Option<Target> {
        let Lookup::Exact(own) = self.graph[object].members.lookup(selector) else {
            return None;
        };
        matches!(self.graph[own.payload].kind, DeclarationKind::Import(_)).then(|| {
            Target::Member(
                Receiver::Object(object),
                Found::new(&self.own_entry(object, own), true),
            )
        })
    }

    fn in_dialect(&self, index: u32, selector: &Selector) -> Option<Target> {
        let receiver = Receiver::Dialect(index);
        let shape = self.shape_of(receiver)?;
        let is_visible = |entry: &Entry<Member>| entry.is_public || self.is_inside(receiver);
        match shape.methods.lookup(selector) {
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) => {
                is_visible(entry).then(|| Target::Member(receiver, Found::new(entry, true)))
            }
            Lookup::Mismatch(entry, mismatch) => is_visible(entry)
                .then(|| Target::Mismatch(receiver, Found::new(entry, true), mismatch)),
            Lookup::Absent => shape.is_open.then_some(Target::RunTime(receiver)),
        }
    }

    /// Whether a request on `receiver` may reach its confidential methods.
    pub fn is_inside(&self, receiver: Receiver) -> bool {
        !(self.has_dialect && receiver == Receiver::Dialect(0))
    }

    /// The declaration that `target` stands for, if it is in this module.
    pub fn declaration_of(&self, target: &Target) -> Option<DeclarationId> {
        match target {
            Target::Local(declaration) | Target::Flag(declaration) => Some(*declaration),
            Target::Member(_, found) | Target::Mismatch(_, found, _) => {
                self.declaration_at(found.origin)
            }
            _ => None,
        }
    }
}
