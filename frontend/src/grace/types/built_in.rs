//! The few things that the checker must know of the library by name. The rest is in its
//! annotations.

use super::model::{Share, Type, TypeId};
use super::{Checker, Global, ModuleId};
use crate::grace::names::graph::{DeclarationId, DeclarationKind, ObjectId, ScopeKind};
use crate::grace::syntax::ast::{self, Expression, ExpressionKind, StatementKind};
use gracejit_ir::table::Lookup;
use gracejit_ir::{MethodName, Selector};
use std::rc::Rc;

/// A type of `core`, and the trait or class that its built-in values come from. A type lists what a
/// program's own objects need in order to have it; the built-in ones can do more, such as
/// `push(_)`.
const EXTRAS: [(&str, &str); 16] = [
    ("Number", "numberBehaviour"),
    ("String", "stringBehaviour"),
    ("Boolean", "booleanBehaviour"),
    ("Collection", "collectionMethods"),
    ("Enumerable", "enumerableMethods"),
    ("Sequenceable", "sequenceMethods"),
    ("Sequence", "sequenceBehaviour"),
    ("List", "listBehaviour"),
    ("Set", "hashedSetWithRoom(_)"),
    ("Dictionary", "hashedDictionaryWithRoom(_)"),
    ("Array", "arrayBehaviour"),
    ("Point", "pointAt(_,_)"),
    ("Binding", "bindingOf(_,_)"),
    ("Type", "typeBehaviour"),
    ("Interface", "typeBehaviour"),
    ("ExceptionPacket", "packetOf(_,_,_,_)"),
];

/// Arithmetic on a Number asks any other operand for this method.
pub fn reversal_of(operator: &str) -> Option<Selector> {
    let verb = match operator {
        "+" => "Plus",
        "-" => "Minus",
        "*" => "Times",
        "/" => "Divide",
        _ => return None,
    };
    Some(Selector::simple(&format!("reverse{verb}Number"), 1))
}

impl<'a> Checker<'a> {
    fn in_core(&self, name: &str) -> Option<(Global<DeclarationId>, DeclarationKind<'a>)> {
        let graph = &self.module(self.core?).graph;
        let Lookup::Exact(entry) = graph[ObjectId::MODULE]
            .members
            .lookup(&Selector::parse(name))
        else {
            return None;
        };
        Some(((self.core?, entry.payload), graph[entry.payload].kind))
    }

    /// A type that `core` declares, whatever the dialect calls it.
    pub(super) fn built_in(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = TypeId>,
    ) -> TypeId {
        let Some(((core, id), DeclarationKind::Type(declared))) = self.in_core(name) else {
            return TypeId::UNKNOWN;
        };
        let graph = &self.module(core).graph;
        let names = declared
            .type_parameters
            .parameters
            .iter()
            .map(|each| (core, graph.declaration_of[&each.id]));
        self.types
            .intern(Type::Named((core, id), names.zip(arguments).collect()))
    }

    /// The methods of a trait or class of `core`.
    pub(super) fn behaviour(&mut self, name: &str) -> Option<TypeId> {
        let ((core, _), DeclarationKind::Method(method)) = self.in_core(name)? else {
            return None;
        };
        let StatementKind::Expression(Expression {
            kind: ExpressionKind::Object(body),
            ..
        }) = &method.body.as_ref()?.last()?.kind
        else {
            return None;
        };
        let object = self.module(core).graph.object_of[&body.id];
        Some(self.types.intern(Type::Extras((core, object), Share::All)))
    }

    /// A released type never gains a method, so the library adds yielding ones to its objects
    /// instead. These are the additions of the objects that may have the library's type `name`,
    /// which unfolds to `pieces`.
    pub(super) fn additions_to(
        &mut self,
        name: Global<DeclarationId>,
        pieces: &[TypeId],
    ) -> Vec<TypeId> {
        let mut wanted = Vec::new();
        for demand in self.demands(pieces) {
            wanted.extend(self.table(demand).entries().map(|entry| entry.name.clone()));
        }
        let mut additions = Vec::new();
        for &object in self.growing_objects().iter() {
            // The types of `core` are so general that unrelated objects have all their methods.
            let (home, _) = name;
            let has_type = match Some(home) == self.core {
                true => self.is_declared_as(object, name),
                false => self.has_all_of(object, &wanted),
            };
            if has_type {
                additions.push(self.types.intern(Type::Extras(object, Share::Yielding)));
            }
        }
        additions
    }

    /// Whether the object is a class of `core` with that result type.
    fn is_declared_as(
        &mut self,
        (module, object): Global<ObjectId>,
        name: Global<DeclarationId>,
    ) -> bool {
        let graph = &self.module(module).graph;
        let around = graph[graph[object].scope]
            .enclosing
            .filter(|_| Some(module) == self.core);
        let Some(ScopeKind::Method(class)) = around.map(|scope| graph[scope].kind) else {
            return false;
        };
        let result = self.annotation(module, &class.header.result_type);
        matches!(self.types[result], Type::Named(declared, _) if declared == name)
    }

    /// Whether the object is outside `core` and has these methods, of which not all are defaults.
    fn has_all_of(&self, (module, object): Global<ObjectId>, names: &[MethodName]) -> bool {
        let analysis = self.module(module);
        let Some(shape) = analysis
            .object_shape(object)
            .filter(|_| Some(module) != self.core)
        else {
            return false;
        };
        let is_default = |name: &MethodName| matches!(name, MethodName::Linear(it) if analysis.is_default_method(it));
        let mut telling = names.iter().filter(|name| !is_default(name)).peekable();
        telling.peek().is_some() && telling.all(|name| shape.methods.get(name).is_some())
    }

    fn growing_objects(&mut self) -> Rc<[Global<ObjectId>]> {
        let library = self
            .modules
            .iter()
            .filter(|(_, each)| each.options.is_library);
        let growing = library.flat_map(|(module, analysis)| {
            let has_additions = |&object: &ObjectId| {
                let shape = analysis.object_shape(object);
                shape.is_some_and(|shape| shape.methods.entries().any(|entry| entry.is_yielding))
            };
            let objects = analysis.graph.objects.keys().filter(has_additions);
            objects.map(move |object| (module, object))
        });
        self.growing
            .get_or_insert_with(|| growing.collect())
            .clone()
    }

    pub(super) fn extras_of(&mut self, module: ModuleId, name: &str) -> Option<TypeId> {
        let (_, source) = EXTRAS
            .iter()
            .find(|(known, _)| Some(module) == self.core && *known == name)?;
        self.behaviour(source)
    }

    /// What is known of a value that passes a method used as an annotation: `None`, which no
    /// interface can spell, or a kind of exception.
    pub(super) fn built_in_pattern(
        &mut self,
        module: ModuleId,
        method: &'a ast::Method,
    ) -> Option<TypeId> {
        if !self.module(module).options.is_library {
            return None;
        }
        if Some(module) == self.core && &*method.header.parts()[0].name.text == "None" {
            return Some(TypeId::NONE);
        }
        let result = self.annotation(module, &method.header.result_type);
        self.is_built_in(result, "ExceptionKind")
            .then(|| self.built_in("ExceptionPacket", []))
    }

    /// Whether `candidate` is that type of `core`, perhaps under another name.
    pub(super) fn is_built_in(&mut self, candidate: TypeId, name: &str) -> bool {
        let wanted = self.built_in(name, []);
        wanted != TypeId::UNKNOWN && self.alternatives(candidate) == self.alternatives(wanted)
    }
}
