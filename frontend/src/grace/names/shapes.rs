//! Works out which constructor a parent expression leads to, and flattens each object with its
//! parents, by the algorithm that the runtime uses for layouts.
//!
//! A parent is *manifest* when it is reached through imports, constants, and methods that end in a
//! manifest expression. A step through a method that an heir could override is taken too, unless
//! this module declares the name a second time. Any other parent leaves the shape *open*.

use super::Analysis;
use super::graph::{DeclarationId, DeclarationKind, Graph, ObjectId, Receiver};
use super::resolve::Target;
use crate::diagnostic::Diagnostic;
use crate::grace::interface::{
    Interface, Known, Member, MemberKind, Route, Shape, ShapeKey, StoredShape,
};
use crate::grace::syntax::ast::{self, ExpressionKind, MethodKind, StatementKind};
use crate::grace::walk;
use crate::source::SourceFile;
use cranelift_entity::PrimaryMap;
use gracejit_ir::flatten::{CompositionError, Own, flatten};
use gracejit_ir::table::{Entry, Lookup, MethodTable, Origin};
use gracejit_ir::{MethodName, Parent, Position, Selector};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

const DEFAULT_METHODS: [(&str, bool); 5] = [
    ("asString", true),
    ("asDebugString", true),
    ("basicAsString", false),
    ("isMe(_)", false),
    ("myIdentityHash", false),
];

/// How many declarations one question may pass through before its answer is left to run time.
const DEEPEST_INQUIRY: u32 = 200;

pub struct Shapes<'a> {
    /// The key of the module's own shape. Those of its other objects follow.
    first_key: ShapeKey,
    own: PrimaryMap<ObjectId, OnceCell<Shape>>,
    is_started: PrimaryMap<ObjectId, Cell<bool>>,
    imported: FxHashMap<ShapeKey, &'a Arc<StoredShape>>,
    defaults: MethodTable<Member>,
    /// What each declaration answers, once that has been asked.
    results: PrimaryMap<DeclarationId, Cell<Option<Option<Known>>>>,
    /// How many objects that could take part in inheritance declare each name.
    declarers: FxHashMap<MethodName, u32>,
    depth: Cell<u32>,
    faults: RefCell<Vec<Diagnostic>>,
}

impl<'a> Shapes<'a> {
    pub fn new(
        graph: &Graph,
        source: &SourceFile,
        interfaces: impl Iterator<Item = &'a Interface>,
    ) -> Self {
        let mut hasher = DefaultHasher::new();
        (source.path(), source.text()).hash(&mut hasher);
        let mut imported = FxHashMap::default();
        for interface in interfaces {
            interface.root.hash(&mut hasher);
            imported.extend(interface.shapes.iter().map(|stored| (stored.key, stored)));
        }
        let mut defaults = MethodTable::default();
        for (name, is_public) in DEFAULT_METHODS {
            let name = MethodName::Linear(Selector::parse(name));
            defaults.insert(Entry {
                is_public,
                ..undeclared(name, MemberKind::Default)
            });
        }
        let mut declarers = FxHashMap::default();
        for entry in graph
            .objects
            .values()
            .skip(1)
            .flat_map(|object| object.members.entries())
        {
            *declarers.entry(entry.name.clone()).or_default() += 1;
        }
        Self {
            first_key: hasher.finish() >> 1,
            own: graph.objects.keys().map(|_| OnceCell::new()).collect(),
            is_started: graph.objects.keys().map(|_| Cell::new(false)).collect(),
            imported,
            defaults,
            results: graph.declarations.keys().map(|_| Cell::new(None)).collect(),
            declarers,
            depth: Cell::new(0),
            faults: RefCell::default(),
        }
    }

    pub fn take_faults(&self) -> Vec<Diagnostic> {
        self.faults.take()
    }
}

/// An entry for a method whose declaration is not to be seen.
fn undeclared(name: MethodName, kind: MemberKind) -> Entry<Member> {
    let payload = Member {
        kind,
        route: Route::Own,
        position: Position::default(),
        result: None,
    };
    let is_required = kind == MemberKind::Presumed;
    Entry {
        name,
        is_public: true,
        is_required,
        is_yielding: false,
        origin: Origin {
            constructor: 0,
            member: 0,
        },
        payload,
    }
}

impl Analysis<'_> {
    pub fn key_of(&self, object: ObjectId) -> ShapeKey {
        self.shapes.first_key + u64::from(object.0)
    }

    /// The object of this module that has the shape.
    pub fn object_with(&self, key: ShapeKey) -> Option<ObjectId> {
        let index = key.checked_sub(self.shapes.first_key)?;
        (index < self.graph.objects.len() as u64).then_some(ObjectId(index as u32))
    }

    pub fn declaration_at(&self, origin: Origin) -> Option<DeclarationId> {
        self.object_with(origin.constructor)
            .map(|_| DeclarationId(origin.member))
    }

    pub fn shape(&self, key: ShapeKey) -> Option<&Shape> {
        match self.object_with(key) {
            Some(object) => self.object_shape(object),
            None => self.shapes.imported.get(&key).map(|stored| stored.shape()),
        }
    }

    pub fn shape_of(&self, receiver: Receiver) -> Option<&Shape> {
        self.shape(self.known_receiver(receiver).shape)
    }

    /// It is `None` only while the shape is being computed.
    pub fn object_shape(&self, object: ObjectId) -> Option<&Shape> {
        let slot = &self.shapes.own[object];
        if self.shapes.is_started[object].replace(true) {
            return slot.get();
        }
        let shape = self.deeper(|| self.flatten_object(object));
        Some(slot.get_or_init(|| shape))
    }

    fn deeper<T>(&self, inquire: impl FnOnce() -> T) -> T {
        self.shapes.depth.update(|depth| depth + 1);
        let answer = inquire();
        self.shapes.depth.update(|depth| depth - 1);
        answer
    }

    pub fn is_default_method(&self, selector: &Selector) -> bool {
        self.default_method(selector).is_some()
    }

    pub(super) fn default_method(&self, selector: &Selector) -> Option<&Entry<Member>> {
        self.shapes
            .defaults
            .get(&MethodName::Linear(selector.clone()))
    }

    pub(super) fn own_entry(&self, object: ObjectId, own: &Entry<DeclarationId>) -> Entry<Member> {
        let declaration = &self.graph[own.payload];
        let is_control = self.options.is_library && self.options.name == "control";
        let kind = match declaration.kind {
            DeclarationKind::Method(method) => match method.kind {
                MethodKind::Method if is_control => MemberKind::Control,
                MethodKind::Method => MemberKind::Method,
                MethodKind::Class => MemberKind::Class,
                MethodKind::Trait => MemberKind::Trait,
            },
            DeclarationKind::Type(_) => MemberKind::Type,
            DeclarationKind::Import(_) => MemberKind::Import,
            DeclarationKind::Variable(variable) if !variable.is_var => MemberKind::Def,
            _ => MemberKind::Var,
        };
        Entry {
            name: own.name.clone(),
            is_public: own.is_public,
            is_required: own.is_required,
            is_yielding: own.is_yielding,
            origin: Origin {
                constructor: self.key_of(object),
                member: own.payload.0,
            },
            payload: Member {
                kind,
                route: Route::Own,
                position: self.source.position(declaration.span),
                result: None,
            },
        }
    }

    fn flatten_object(&self, id: ObjectId) -> Shape {
        let object = &self.graph[id];
        let parents: Vec<_> = object
            .reuses
            .iter()
            .map(|reuse| (clause_of(reuse), self.manifest_parent(reuse)))
            .collect();
        let mut is_open = false;
        let mut tables = Vec::new();
        for (index, (clause, key)) in (0..).zip(&parents) {
            let shape = key.and_then(|key| self.shape(key));
            let mut table = shape.map(|shape| shape.methods.clone()).unwrap_or_default();
            if shape.is_none_or(|shape| shape.is_open) {
                is_open = true;
                for name in clause
                    .aliases
                    .iter()
                    .map(|(_, old)| old)
                    .chain(&clause.exclusions)
                {
                    if table.get(name).is_none() {
                        table.insert(undeclared(name.clone(), MemberKind::Presumed));
                    }
                }
            }
            table
                .payloads_mut()
                .for_each(|member| member.route = Route::Parent(index));
            tables.push((clause, table));
        }
        let own = object.members.entries().map(|own| Own {
            entry: self.own_entry(id, own),
            is_override: self.graph[own.payload].is_override()
                && !is_open
                && !self.options.is_library,
        });
        let (mut methods, errors) = flatten(
            tables,
            own.collect(),
            &self.shapes.defaults,
            self.options.policies.conflicts(),
        );
        if self.is_yielding(id) {
            methods.make_yielding();
        }
        for (index, (clause, _)) in (0..).zip(&parents) {
            clause
                .aliases
                .iter()
                .for_each(|(alias, _)| mark_alias(&mut methods, alias, index));
        }
        if !errors.is_empty() {
            let members: Vec<_> = object.members.entries().map(|own| own.payload).collect();
            errors
                .iter()
                .for_each(|error| self.report(self.composition_fault(id, &members, error)));
        }
        let description = object.description.clone();
        let path = self.source.path().into();
        let alias_positions = object.reuses.iter().map(|reuse| {
            let aliases = reuse.aliases.iter();
            aliases
                .map(|(new, _)| self.source.position(new.span))
                .collect()
        });
        Shape {
            description,
            path,
            library_module: self.options.is_library.then(|| self.options.name.into()),
            is_trait: object.obstacle_to_trait().is_none(),
            is_open,
            parents,
            alias_positions: alias_positions.collect(),
            methods,
        }
    }

    /// What messages call the object.
    pub fn description_of(&self, id: ObjectId) -> String {
        self.object_shape(id)
            .map_or(String::new(), Shape::public_description)
    }

    /// Whether it is an `object is yielding` of the library.
    pub fn is_yielding(&self, id: ObjectId) -> bool {
        let mut labels = self.graph[id].body.annotations.iter();
        self.options.is_library && labels.any(|label| &*label.name().text == "yielding")
    }

    fn report(&self, fault: Diagnostic) {
        self.shapes.faults.borrow_mut().push(fault);
    }

    fn composition_fault(
        &self,
        id: ObjectId,
        members: &[DeclarationId],
        error: &CompositionError,
    ) -> Diagnostic {
        use CompositionError::*;
        let span = match error {
            OverridesNothing { member, .. } => self.graph[members[*member]].span,
            TraitConflict { parent, .. } => self.graph[id].reuses[*parent].parent.span,
            NotInParent { parent, name }
            | AliasToItself { parent, name }
            | AliasClash { parent, name }
            | AliasChangesParameters { parent, name, .. } => {
                let reuse = self.graph[id].reuses[*parent];
                let mut headers = reuse
                    .aliases
                    .iter()
                    .flat_map(|(new, old)| [new, old])
                    .chain(&reuse.exclusions);
                headers
                    .find(|header| header.method_name() == *name)
                    .map_or(reuse.parent.span, |header| header.span)
            }
        };
        Diagnostic::error(span, error.to_string())
    }

    fn manifest_parent(&self, reuse: &ast::Reuse) -> Option<ShapeKey> {
        let known = self.known_value(&reuse.parent)?;
        let span = reuse.parent.span;
        let text = self.source.slice(reuse.parent.span);
        if !known.is_fresh {
            let fault = Diagnostic::error(
                span,
                format!("a parent must be a fresh object, but '{text}' exists already"),
            );
            self.report(fault.with_help(
                "name a class, a trait, or a method that ends in an object constructor",
            ));
            return None;
        }
        let Some(shape) = self.shape(known.shape) else {
            self.report(Diagnostic::error(
                span,
                "this object is one of its own ancestors",
            ));
            return None;
        };
        if reuse.is_use && !shape.is_trait {
            let mut fault = Diagnostic::error(
                span,
                format!("'use' needs a trait, but {} is not one", shape.description),
            );
            if let Some((span, obstacle)) = self
                .object_with(known.shape)
                .and_then(|id| self.graph[id].obstacle_to_trait())
            {
                fault = fault.with_related(span, format!("a trait cannot contain {obstacle}"));
            }
            self.report(fault.with_help("write 'inherit' instead"));
        }
        Some(known.shape)
    }

    /// The constructor that made the value of `expression`, where that is manifest.
    pub fn known_value(&self, expression: &ast::Expression) -> Option<Known> {
        if self.shapes.depth.get() > DEEPEST_INQUIRY {
            return None;
        }
        self.deeper(|| match &expression.kind {
            ExpressionKind::Object(body) => Some(Known {
                shape: self.key_of(self.graph.object_of[&body.id]),
                is_fresh: true,
                is_exact: true,
            }),
            ExpressionKind::SelfObject | ExpressionKind::Outer(_) => {
                Some(self.known_receiver(*self.graph.receiver_of.get(&expression.id)?))
            }
            ExpressionKind::Request(request) => {
                let reference = self.graph.reference_of[&request.id];
                let resolution = self.resolve(reference);
                match resolution.target {
                    // An object that inherited such a name at run time would make the request a
                    // fault.
                    _ if !resolution.run_time.is_empty() && !resolution.target.is_lexical() => None,
                    Target::Local(declaration) => self.result_of(declaration),
                    Target::Member(receiver, found) => self.answer(
                        self.known_receiver(receiver),
                        &found.name,
                        found.origin,
                        found.member,
                    ),
                    Target::Core => Some(existing(self.options.core?.root)),
                    _ => None,
                }
            }
            _ => {
                let (first, requests) = walk::chain(expression)?;
                requests
                    .iter()
                    .try_fold(self.known_value(first)?, |receiver, request| {
                        self.known_answer(receiver, request)
                    })
            }
        })
    }

    pub fn known_receiver(&self, receiver: Receiver) -> Known {
        match receiver {
            Receiver::Object(object) => Known {
                is_exact: self.graph[object].is_final,
                ..existing(self.key_of(object))
            },
            Receiver::Dialect(index) => existing(self.imports[index as usize].interface.root),
        }
    }

    pub fn known_answer(&self, receiver: Known, request: &ast::Request) -> Option<Known> {
        let shape = self.shape(receiver.shape)?;
        let (Lookup::Exact(entry) | Lookup::Generalised(entry, _)) =
            shape.methods.lookup(&request.selector())
        else {
            return None;
        };
        // A trait known only at run time may override anything inherited.
        if shape.is_open && entry.payload.route != Route::Own {
            return None;
        }
        self.answer(receiver, &entry.name, entry.origin, entry.payload)
    }

    fn answer(
        &self,
        receiver: Known,
        name: &MethodName,
        origin: Origin,
        member: Member,
    ) -> Option<Known> {
        let declaration = self.declaration_at(origin);
        let is_certain = receiver.is_exact || member.kind == MemberKind::Import;
        if !is_certain
            && self
                .shapes
                .declarers
                .get(name)
                .is_some_and(|&count| count > u32::from(declaration.is_some()))
        {
            return None;
        }
        let result =
            declaration.map_or(member.result, |declaration| self.result_of(declaration))?;
        Some(Known {
            is_exact: result.is_exact && is_certain,
            ..result
        })
    }

    fn result_of(&self, id: DeclarationId) -> Option<Known> {
        let slot = &self.shapes.results[id];
        if let Some(result) = slot.get() {
            return result;
        }
        // A declaration that leads back to itself finds this, and so is not manifest.
        slot.set(Some(None));
        let result = self.compute_result(id);
        slot.set(Some(result));
        result
    }

    fn compute_result(&self, id: DeclarationId) -> Option<Known> {
        match self.graph[id].kind {
            DeclarationKind::Import(import) => Some(existing(
                self.imports[self.import_index(import) as usize]
                    .interface
                    .root,
            )),
            DeclarationKind::Variable(variable) if !variable.is_var => Some(Known {
                is_fresh: false,
                ..self.known_value(variable.value.as_ref()?)?
            }),
            DeclarationKind::Method(method) if !self.graph[id].is_marker() => {
                let scope = &self.graph[self.graph.scope_of[&method.header.id]];
                let result = match (&method.body.as_ref()?.last()?.kind, scope.returns.len()) {
                    (StatementKind::Expression(value), 0)
                    | (StatementKind::Return(Some(value)), 1) => self.known_value(value)?,
                    _ => return None,
                };
                Some(Known {
                    is_fresh: result.is_fresh
                        && !(method.is_once && method.kind == MethodKind::Method),
                    ..result
                })
            }
            _ => None,
        }
    }

    /// The module's own shape, with every shape that can be reached from it.
    pub fn interface(&self) -> Interface {
        let root = self.key_of(ObjectId::MODULE);
        let mut shapes = Vec::new();
        let mut pending = vec![root];
        let mut seen = FxHashSet::from_iter([root]);
        while let Some(key) = pending.pop() {
            let stored = match self
                .object_with(key)
                .and_then(|object| self.object_shape(object))
            {
                Some(shape) => Arc::new(StoredShape::new(key, self.with_results(shape))),
                None => match self.shapes.imported.get(&key) {
                    Some(&stored) => stored.clone(),
                    None => continue,
                },
            };
            pending.extend(
                stored
                    .mentions
                    .iter()
                    .filter(|&&mentioned| seen.insert(mentioned)),
            );
            shapes.push(stored);
        }
        Interface {
            name: self.options.name.into(),
            root,
            shapes,
        }
    }

    fn with_results(&self, shape: &Shape) -> Shape {
        let mut exported = shape.clone();
        for (member, entry) in exported.methods.payloads_mut().zip(shape.methods.entries()) {
            if let Some(declaration) = self.declaration_at(entry.origin) {
                member.result = self.result_of(declaration);
            }
        }
        exported
    }
}

fn existing(shape: ShapeKey) -> Known {
    Known {
        shape,
        is_fresh: false,
        is_exact: true,
    }
}

fn clause_of(reuse: &ast::Reuse) -> Parent {
    Parent {
        is_use: reuse.is_use,
        aliases: reuse
            .aliases
            .iter()
            .map(|(new, old)| (new.method_name(), old.method_name()))
            .collect(),
        exclusions: reuse
            .exclusions
            .iter()
            .map(ast::Header::method_name)
            .collect(),
    }
}

/// Flattening copies the original's payload to an alias, which must say that it is one.
fn mark_alias(methods: &mut MethodTable<Member>, alias: &MethodName, parent: u32) {
    let Some(mut entry) = methods.get(alias).cloned() else {
        return;
    };
    if entry.payload.route == Route::Own && entry.payload.kind != MemberKind::Default {
        return;
    }
    entry.payload.route = Route::Alias(parent);
    if entry.payload.kind == MemberKind::Control {
        entry.payload.kind = MemberKind::Method;
    }
    methods.insert(entry);
}
