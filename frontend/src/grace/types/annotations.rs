//! Reads types off the source: what an annotation denotes, and which constructor made a value.
//!
//! Each answer is in terms of the type parameters in scope where it is written.

use super::methods::{Method, Source};
use super::model::{Arguments, Operator, Type, TypeId};
use super::{Checker, Global, ModuleId, Strictness};
use crate::grace::names::Known;
use crate::grace::names::graph::{
    DeclarationId, DeclarationKind, ObjectId, Receiver, ScopeId, ScopeKind,
};
use crate::grace::names::resolve::Target;
use crate::grace::syntax::ast::{self, Expression, ExpressionKind, Header, Request, StatementKind};
use crate::grace::walk;
use gracejit_ir::table::Lookup;

/// The signatures of an interface literal.
pub type Literal<'a> = &'a [Header];

/// A signature that is written `...`.
pub fn is_unfinished(header: &Header) -> bool {
    &*header.parts()[0].name.text == "..."
}

impl<'a> Checker<'a> {
    pub(super) fn annotation(
        &mut self,
        module: ModuleId,
        written: &'a Option<Expression>,
    ) -> TypeId {
        written
            .as_ref()
            .map_or(TypeId::UNKNOWN, |written| self.denotation(module, written))
    }

    /// A pattern that is not a type, and a type that is known only at run time, denote `Unknown`.
    pub(super) fn denotation(&mut self, module: ModuleId, written: &'a Expression) -> TypeId {
        if let Some(&known) = self.denotations.get(&(module, written.id)) {
            return known;
        }
        let denoted = self
            .inquire(|checker| checker.read(module, written))
            .flatten()
            .unwrap_or(TypeId::UNKNOWN);
        self.denotations.insert((module, written.id), denoted);
        denoted
    }

    fn read(&mut self, module: ModuleId, written: &'a Expression) -> Option<TypeId> {
        match &written.kind {
            ExpressionKind::SelfType => Some(TypeId::RECEIVER),
            ExpressionKind::Interface(headers) => Some(self.interface(module, written, headers)),
            ExpressionKind::Request(request) => self.implicit_type(module, request),
            ExpressionKind::Dotted { receiver, requests } => {
                let (last, path) = requests.split_last()?;
                let analysis = self.module(module);
                let owner = match self.is_core(module, receiver) && path.is_empty() {
                    true => {
                        self.object_type((self.core?, ObjectId::MODULE), Arguments::default(), true)
                    }
                    false => {
                        let first = analysis.known_value(receiver)?;
                        let known = path
                            .iter()
                            .try_fold(first, |known, step| analysis.known_answer(known, step))?;
                        self.known_type(known, Arguments::default())?
                    }
                };
                self.member_type(module, owner, last)
            }
            ExpressionKind::Binary { first, requests } => {
                let operator = match &*requests[0].name().text {
                    _ if requests
                        .iter()
                        .any(|each| each.name().text != requests[0].name().text) =>
                    {
                        return None;
                    }
                    "|" => Operator::Variant,
                    "&" => Operator::Intersection,
                    "+" => Operator::Union,
                    "-" => Operator::Difference,
                    _ => return None,
                };
                let operands = [&**first]
                    .into_iter()
                    .chain(requests.iter().flat_map(Request::arguments));
                let operands = operands
                    .map(|operand| self.denotation(module, operand))
                    .collect();
                Some(self.types.intern(Type::Combined(operator, operands)))
            }
            _ => None,
        }
    }

    fn is_core(&self, module: ModuleId, expression: &Expression) -> bool {
        matches!(&expression.kind, ExpressionKind::Request(request)
            if self.module(module).resolution_of(request).target == Target::Core)
    }

    fn interface(
        &mut self,
        module: ModuleId,
        written: &Expression,
        headers: Literal<'a>,
    ) -> TypeId {
        let graph = &self.module(module).graph;
        let scope = headers
            .first()
            .and_then(|header| graph[graph.scope_of[&header.id]].enclosing);
        let arguments = scope
            .map(|scope| self.parameters_in(module, scope))
            .unwrap_or_default();
        self.interfaces.insert((module, written.id), headers);
        let listed = self
            .types
            .intern(Type::Interface((module, written.id), arguments));
        match headers.iter().any(is_unfinished) {
            true => self.types.intern(Type::Combined(
                Operator::Intersection,
                [listed, TypeId::UNKNOWN].into(),
            )),
            false => listed,
        }
    }

    fn implicit_type(&mut self, module: ModuleId, request: &'a Request) -> Option<TypeId> {
        let analysis = self.module(module);
        match *self.certain_target(module, request)? {
            Target::Local(id) => match analysis.graph[id].kind {
                DeclarationKind::TypeParameter => {
                    Some(self.types.intern(Type::Parameter((module, id))))
                }
                _ => {
                    let arguments = self.parameters_in(module, analysis.graph[id].scope);
                    self.declared_type(
                        module,
                        &Method {
                            source: Source::Declared((module, id)),
                            arguments,
                        },
                        request,
                    )
                }
            },
            Target::Member(receiver, _) => {
                let owner = self.receiver_type(module, receiver);
                self.member_type(module, owner, request)
            }
            _ => None,
        }
    }

    /// What an implicit request means, unless a parent known only at run time may decide otherwise.
    pub(super) fn certain_target(&self, module: ModuleId, request: &Request) -> Option<&'a Target> {
        let resolution = self.module(module).resolution_of(request);
        (resolution.run_time.is_empty() || resolution.target.is_lexical())
            .then_some(&resolution.target)
    }

    fn member_type(
        &mut self,
        module: ModuleId,
        owner: TypeId,
        request: &'a Request,
    ) -> Option<TypeId> {
        let table = self.table(owner);
        let Lookup::Exact(entry) = table.lookup(&request.selector()) else {
            return None;
        };
        self.declared_type(module, &entry.payload, request)
    }

    /// The type that `request`, in `module`, gets from the declaration `found`.
    fn declared_type(
        &mut self,
        module: ModuleId,
        found: &Method<'a>,
        request: &'a Request,
    ) -> Option<TypeId> {
        let Source::Declared((home, id)) = found.source else {
            return None;
        };
        let declaration = &self.module(home).graph[id];
        match declaration.kind {
            DeclarationKind::Type(declared) => {
                let given = self.type_arguments(module, request, home, &declared.type_parameters);
                let arguments = found.arguments.iter().copied().chain(given).collect();
                Some(self.types.intern(Type::Named((home, id), arguments)))
            }
            DeclarationKind::Method(method) => self.built_in_pattern(home, method),
            _ => None,
        }
    }

    /// Pairs the type parameters `declared`, of the module `home`, with the arguments of `request`.
    pub(super) fn type_arguments(
        &mut self,
        module: ModuleId,
        request: &'a Request,
        home: ModuleId,
        declared: &ast::TypeParameters,
    ) -> Vec<(Global<DeclarationId>, TypeId)> {
        let graph = &self.module(home).graph;
        let names = declared
            .parameters
            .iter()
            .map(|parameter| (home, graph.declaration_of[&parameter.id]));
        names
            .zip(&request.type_arguments)
            .map(|(name, given)| (name, self.denotation(module, given)))
            .collect()
    }

    /// Each type parameter that is visible from `scope`, standing for itself.
    pub(super) fn parameters_in(&mut self, module: ModuleId, scope: ScopeId) -> Arguments {
        let graph = &self.module(module).graph;
        let declared = graph
            .outwards(scope)
            .filter_map(|(scope, _)| graph[scope].kind.type_parameters());
        let names = declared
            .flat_map(|each| &each.parameters)
            .map(|each| (module, graph.declaration_of[&each.id]));
        names
            .map(|name| (name, self.types.intern(Type::Parameter(name))))
            .collect()
    }

    pub(super) fn object_type(
        &mut self,
        constructor: Global<ObjectId>,
        arguments: Arguments,
        is_exact: bool,
    ) -> TypeId {
        self.types.intern(Type::Object {
            constructor,
            arguments,
            is_exact,
        })
    }

    fn known_type(&mut self, known: Known, arguments: Arguments) -> Option<TypeId> {
        Some(self.object_type(self.constructor(known.shape)?, arguments, known.is_exact))
    }

    /// The type of `self`, of an `outer` object, or of the dialect.
    pub(super) fn receiver_type(&mut self, module: ModuleId, receiver: Receiver) -> TypeId {
        let analysis = self.module(module);
        let arguments = match receiver {
            Receiver::Object(object) => self.parameters_in(module, analysis.graph[object].scope),
            Receiver::Dialect(_) => Arguments::default(),
        };
        self.known_type(analysis.known_receiver(receiver), arguments)
            .unwrap_or(TypeId::UNKNOWN)
    }

    /// The type of a value whose constructor is manifest.
    pub(super) fn manifest_type(
        &mut self,
        module: ModuleId,
        value: &'a Expression,
    ) -> Option<TypeId> {
        let known = self.module(module).known_value(value)?;
        let (home, object) = self.constructor(known.shape)?;
        let graph = &self.module(home).graph;
        let request = match &value.kind {
            ExpressionKind::Request(request) => Some(&**request),
            _ => walk::chain(value).and_then(|(_, requests)| requests.last()),
        };
        let around = graph[graph[object].scope]
            .enclosing
            .map(|scope| graph[scope].kind);
        let arguments = match (request, around) {
            (None, _) => self.parameters_in(home, graph[object].scope),
            // The type arguments are the class's only if the request goes straight to it.
            (Some(request), Some(ScopeKind::Method(class)))
                if class.header.parts()[0].name.text == request.name().text =>
            {
                self.type_arguments(module, request, home, &class.header.type_parameters)
                    .into()
            }
            _ => Arguments::default(),
        };
        self.known_type(known, arguments)
    }

    /// What reading a variable or an import, or requesting a method, answers.
    pub(super) fn result_of(&mut self, (module, id): Global<DeclarationId>) -> TypeId {
        let analysis = self.module(module);
        let is_guessing = self.strictness == Strictness::Guessing;
        let (annotation, value) = match analysis.graph[id].kind {
            DeclarationKind::Variable(variable) => (
                &variable.declared_type,
                variable
                    .value
                    .as_ref()
                    .filter(|_| !variable.is_var || is_guessing),
            ),
            DeclarationKind::Method(method) if is_guessing => {
                (&method.header.result_type, method.last_value())
            }
            DeclarationKind::Method(method) => {
                let has_one_exit = analysis.graph[analysis.graph.scope_of[&method.header.id]]
                    .returns
                    .is_empty();
                let last = method
                    .body
                    .as_ref()
                    .and_then(|body| body.last())
                    .filter(|_| has_one_exit);
                let value = last.and_then(|last| match &last.kind {
                    StatementKind::Expression(
                        value @ Expression {
                            kind: ExpressionKind::Object(_),
                            ..
                        },
                    ) => Some(value),
                    _ => None,
                });
                (&method.header.result_type, value)
            }
            DeclarationKind::Import(import) if import.declared_type.is_none() => {
                return self
                    .receiver_type(module, Receiver::Dialect(analysis.import_index(import)));
            }
            DeclarationKind::Import(import) => (&import.declared_type, None),
            DeclarationKind::Writer(_) => return self.built_in("Done", []),
            _ => return TypeId::UNKNOWN,
        };
        match (annotation, value) {
            (None, Some(value)) => match self.manifest_type(module, value) {
                Some(manifest) => manifest,
                None => self.inferred((module, id), value),
            },
            _ => self.annotation(module, annotation),
        }
    }
}
