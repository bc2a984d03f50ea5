//! The methods of each piece of a type, and their signatures.
//!
//! They go in the same kind of table as at run time, so a request finds its signature by the same
//! longest prefix, and binds its arguments by the same plan.

use super::annotations::is_unfinished;
use super::model::{Arguments, Share, Type, TypeId};
use super::{Checker, Global, ModuleId};
use crate::grace::names::ShapeKey;
use crate::grace::names::graph::{DeclarationId, DeclarationKind, ObjectId};
use crate::grace::syntax::ast::{Header, TypeParameters};
use gracejit_ir::table::{Entry, MethodTable, Origin};
use gracejit_ir::{MethodName, Selector};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub type Table<'a> = MethodTable<Method<'a>>;

#[derive(Clone)]
pub struct Method<'a> {
    pub source: Source<'a>,
    /// For the type parameters around the declaration.
    pub arguments: Arguments,
}

#[derive(Clone)]
pub enum Source<'a> {
    Declared(Global<DeclarationId>),
    Listed(Global<&'a Header>),
    /// A block's `apply`: the parameters, and then the result.
    Apply(Rc<[TypeId]>),
    Untyped,
}

pub struct Signature<'a> {
    parameters: Vec<Parameter<'a>>,
    pub result: TypeId,
}

#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    /// A block's have none.
    pub name: Option<&'a str>,
    /// The type of each argument that it receives.
    pub of_type: TypeId,
}

impl Parameter<'_> {
    fn unnamed(of_type: TypeId) -> Self {
        Self {
            name: None,
            of_type,
        }
    }
}

impl<'a> Signature<'a> {
    pub fn parameter(&self, index: usize) -> Parameter<'a> {
        self.parameters
            .get(index)
            .copied()
            .unwrap_or(Parameter::unnamed(TypeId::UNKNOWN))
    }
}

fn public<'a>(name: MethodName, source: Source<'a>, arguments: Arguments) -> Entry<Method<'a>> {
    let origin = Origin {
        constructor: 0,
        member: 0,
    };
    Entry {
        name,
        is_public: true,
        is_required: false,
        is_yielding: false,
        origin,
        payload: Method { source, arguments },
    }
}

impl<'a> Checker<'a> {
    pub(super) fn table(&mut self, piece: TypeId) -> Rc<Table<'a>> {
        if let Some(known) = self.tables.get(&piece) {
            return known.clone();
        }
        let mut table = Table::default();
        match self.types[piece].clone() {
            Type::Interface((module, node), arguments) => {
                for header in self.interfaces[&(module, node)]
                    .iter()
                    .filter(|header| !is_unfinished(header))
                {
                    table.insert(public(
                        header.method_name(),
                        Source::Listed((module, header)),
                        arguments.clone(),
                    ));
                }
            }
            Type::Object {
                constructor,
                arguments,
                ..
            } => table = self.members(constructor, arguments),
            Type::Extras(constructor, share) => {
                table = self.members(constructor, Arguments::default());
                table.retain(|entry| entry.is_public && (share == Share::All || entry.is_yielding));
            }
            Type::Block(types) => {
                let name = |word| MethodName::Linear(Selector::simple(word, types.len() - 1));
                table.insert(public(
                    name("apply"),
                    Source::Apply(types.clone()),
                    Arguments::default(),
                ));
                if types.len() > 1 {
                    table.insert(public(
                        name("matches"),
                        Source::Untyped,
                        Arguments::default(),
                    ));
                }
            }
            _ => {}
        }
        self.tables.entry(piece).or_insert(Rc::new(table)).clone()
    }

    /// The pieces that can answer a request, most specific first. Every object has the default
    /// methods.
    pub(super) fn answering(&mut self, pieces: &[TypeId]) -> Vec<TypeId> {
        let (extras, declared): (Vec<_>, Vec<_>) = pieces
            .iter()
            .rev()
            .partition(|&&piece| matches!(self.types[piece], Type::Extras(..)));
        declared
            .into_iter()
            .chain(extras)
            .chain(self.behaviour("objectBehaviour"))
            .collect()
    }

    /// Whether a value with these pieces may have methods that none of them lists.
    pub(super) fn is_open(&self, pieces: &[TypeId]) -> bool {
        pieces.iter().any(|&piece| match self.types[piece] {
            Type::Object {
                constructor: (module, object),
                is_exact,
                ..
            } => {
                !is_exact
                    || self
                        .module(module)
                        .object_shape(object)
                        .is_none_or(|shape| shape.is_open)
            }
            _ => piece == TypeId::UNKNOWN,
        })
    }

    fn members(&mut self, (module, object): Global<ObjectId>, arguments: Arguments) -> Table<'a> {
        let mut table = Table::default();
        let Some(shape) = self.module(module).object_shape(object) else {
            return table;
        };
        let ancestors = self.ancestors((module, object), arguments);
        for Entry {
            name,
            is_public,
            is_required,
            is_yielding,
            origin,
            ..
        } in shape.methods.entries()
        {
            // A trait known only at run time may override anything inherited.
            let is_certain =
                !shape.is_open || origin.constructor == self.module(module).key_of(object);
            let source = match self.constructor(origin.constructor).filter(|_| is_certain) {
                Some((home, _)) => Source::Declared((home, DeclarationId(origin.member))),
                None => Source::Untyped,
            };
            let entry = public(
                name.clone(),
                source,
                ancestors
                    .get(&origin.constructor)
                    .cloned()
                    .unwrap_or_default(),
            );
            table.insert(Entry {
                is_public: *is_public,
                is_yielding: *is_yielding,
                is_required: *is_required,
                origin: *origin,
                ..entry
            });
        }
        table
    }

    /// The type arguments of an object's constructor, and those that it passes to each ancestor.
    fn ancestors(
        &mut self,
        heir: Global<ObjectId>,
        arguments: Arguments,
    ) -> FxHashMap<ShapeKey, Arguments> {
        let mut found = FxHashMap::default();
        let mut pending = vec![(heir, arguments)];
        while let Some(((module, object), arguments)) = pending.pop() {
            let analysis = self.module(module);
            if found.contains_key(&analysis.key_of(object)) {
                continue;
            }
            for reuse in &analysis.graph[object].reuses {
                let Some(parent) = self.manifest_type(module, &reuse.parent) else {
                    continue;
                };
                if let Type::Object {
                    constructor,
                    arguments: passed,
                    ..
                } = self.types[parent].clone()
                {
                    pending.push((
                        constructor,
                        self.types
                            .substitute_all(&passed, &arguments, TypeId::UNKNOWN),
                    ));
                }
            }
            found.insert(analysis.key_of(object), arguments);
        }
        found
    }

    /// The type parameters that a method declares for itself, and the module that they are in.
    pub(super) fn own_type_parameters(
        &self,
        method: &Method<'a>,
    ) -> Option<Global<&'a TypeParameters>> {
        match method.source {
            Source::Listed((module, header)) => Some((module, &header.type_parameters)),
            Source::Declared((module, id)) => match self.module(module).graph[id].kind {
                DeclarationKind::Method(method) => Some((module, &method.header.type_parameters)),
                DeclarationKind::Type(declared) => Some((module, &declared.type_parameters)),
                _ => None,
            },
            _ => None,
        }
    }

    /// `Self` stands for `receiver` in the result. Grace gives it no meaning in a parameter.
    pub(super) fn signature(&mut self, method: &Method<'a>, receiver: TypeId) -> Signature<'a> {
        let (written, result) = match method.source {
            Source::Untyped => (Vec::new(), TypeId::UNKNOWN),
            Source::Apply(ref types) => {
                let result = types[types.len() - 1];
                let parameters = &types[..types.len() - 1];
                return Signature {
                    parameters: parameters.iter().copied().map(Parameter::unnamed).collect(),
                    result,
                };
            }
            Source::Listed((module, header)) => (
                self.parameters_of(module, header),
                self.annotation(module, &header.result_type),
            ),
            Source::Declared((module, id)) => {
                let parameters = match self.module(module).graph[id].kind {
                    DeclarationKind::Method(method) => self.parameters_of(module, &method.header),
                    DeclarationKind::Writer(variable) => {
                        vec![Parameter::unnamed(
                            self.annotation(module, &variable.declared_type),
                        )]
                    }
                    _ => Vec::new(),
                };
                (parameters, self.result_of((module, id)))
            }
        };
        let mut fill =
            |written, receiver| self.types.substitute(written, &method.arguments, receiver);
        let parameters = written
            .into_iter()
            .map(|each| Parameter {
                of_type: fill(each.of_type, TypeId::UNKNOWN),
                ..each
            })
            .collect();
        Signature {
            parameters,
            result: fill(result, receiver),
        }
    }

    fn parameters_of(&mut self, module: ModuleId, header: &'a Header) -> Vec<Parameter<'a>> {
        let parameters = header.parameters().map(|parameter| {
            let name = Some(&*parameter.name.text).filter(|name| *name != "_");
            let of_type = self.annotation(module, &parameter.declared_type);
            Parameter { name, of_type }
        });
        parameters.collect()
    }
}
