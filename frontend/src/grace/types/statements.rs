//! Gives a type to each statement and expression of the checked module, and checks it against the
//! annotations of variables and results. This is the paper's rule T-OBJ.

use super::Checker;
use super::model::{Type, TypeId};
use crate::grace::lower::parameter_depths;
use crate::grace::names::graph::{DeclarationId, ObjectId, Receiver, ScopeId, ScopeKind};
use crate::grace::syntax::ast::{self, Expression, ExpressionKind, Statement, StatementKind};
use crate::grace::walk;
use crate::source::Span;
use gracejit_ir::MethodName;
use gracejit_ir::flags::{FlagType, flags_of};

/// The type of some code, with what is needed to blame the right piece of it.
#[derive(Clone)]
pub struct Value {
    pub of_type: TypeId,
    pub span: Span,
    pub makeup: Makeup,
}

#[derive(Clone)]
pub enum Makeup {
    Whole,
    /// It is one of these, as the value of an `if` is.
    Branches(Vec<Value>),
    /// A literal block, with what it answers.
    Block(Box<Value>),
}

impl Value {
    pub fn new(of_type: TypeId, span: Span) -> Self {
        Self {
            of_type,
            span,
            makeup: Makeup::Whole,
        }
    }
}

/// A method whose body is being checked.
#[derive(Clone, Copy)]
pub struct Enclosing<'a> {
    header: &'a ast::Header,
    result: TypeId,
}

impl<'a> Checker<'a> {
    /// The value of the last statement.
    pub(super) fn statements(&mut self, statements: &'a [Statement]) -> Option<Value> {
        let mut last: Option<Value> = None;
        for statement in statements {
            let value = self.statement(statement);
            // Nothing after a `return` or a `raise` is reached.
            last = last
                .filter(|earlier| earlier.of_type == TypeId::NONE)
                .or(Some(value));
        }
        last
    }

    fn statement(&mut self, statement: &'a Statement) -> Value {
        let done = Value::new(self.built_in("Done", []), statement.span);
        let graph = &self.checked().graph;
        match &statement.kind {
            StatementKind::Expression(value) | StatementKind::Assignment(value) => {
                return self.expression(value);
            }
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(done, |value| self.expression(value));
                self.check_result(&value);
                return Value::new(TypeId::NONE, statement.span);
            }
            StatementKind::Variable(variable) => {
                let id = graph.declaration_of[&statement.id];
                let declared = self.declared(&variable.declared_type, graph[id].scope);
                if let Some(value) = variable.value.as_ref().map(|value| self.expression(value)) {
                    self.note_inferred((self.here, id), value.of_type);
                    self.expect(&value, declared, || {
                        format!("the value of '{}'", variable.name.text)
                    });
                }
            }
            StatementKind::Method(method) => self.method(method),
            StatementKind::Type(declared) => walk::bounds(&declared.type_parameters)
                .chain(&declared.value)
                .for_each(|each| _ = self.expression(each)),
            StatementKind::Import(import) => {
                let declared = self.declared(
                    &import.declared_type,
                    graph[graph.declaration_of[&statement.id]].scope,
                );
                let module = self.receiver_type(
                    self.here,
                    Receiver::Dialect(self.checked().import_index(import)),
                );
                self.expect(&Value::new(module, import.path.span), declared, || {
                    format!("'{}'", import.name.text)
                });
            }
            StatementKind::Reuse(reuse) => _ = self.expression(&reuse.parent),
        }
        done
    }

    /// Checks an annotation that stands in `scope`, and gives its type.
    fn declared(&mut self, written: &'a Option<Expression>, scope: ScopeId) -> TypeId {
        let Some(written) = written else {
            return TypeId::UNKNOWN;
        };
        self.expression(written);
        let denoted = self.denotation(self.here, written);
        self.as_seen_in(denoted, scope)
    }

    /// Makes `Self` the object around `scope`.
    pub(super) fn as_seen_in(&mut self, written: TypeId, scope: ScopeId) -> TypeId {
        let graph = &self.checked().graph;
        let object = graph
            .outwards(scope)
            .find_map(|(scope, _)| match graph[scope].kind {
                ScopeKind::Object(object) => Some(object),
                _ => None,
            });
        let receiver = self.receiver_type(
            self.here,
            Receiver::Object(object.unwrap_or(ObjectId::MODULE)),
        );
        let arguments = self.parameters_in(self.here, scope);
        self.types.substitute(written, &arguments, receiver)
    }

    fn method(&mut self, method: &'a ast::Method) {
        let header = &method.header;
        let graph = &self.checked().graph;
        let scope = graph.scope_of[&header.id];
        walk::bounds(&header.type_parameters).for_each(|bound| _ = self.expression(bound));
        for parameter in header.parameters() {
            self.declared(&parameter.declared_type, scope);
        }
        let result = self.declared(&header.result_type, scope);
        let Some(body) = &method.body else { return };

        let tested = self.tested.len();
        self.enclosing.push(Enclosing { header, result });
        // An empty body with an annotation such as `required` only marks the method's place.
        let empty = method
            .annotations
            .is_empty()
            .then(|| Value::new(self.built_in("Done", []), header.span));
        if let Some(mut value) = self.statements(body).or(empty) {
            if method.kind != ast::MethodKind::Method {
                value.span = header.span;
            }
            self.check_result(&value);
        }
        self.enclosing.pop();
        self.tested.truncate(tested);
    }

    /// A parameter as its body sees it. By the rules M-VAR and M-ALT, each variable part around it
    /// makes it a sequence.
    pub(super) fn parameter_type(
        &mut self,
        parameter: &'a ast::Parameter,
        scope: ScopeId,
    ) -> TypeId {
        let guess = self.guesses.get(&(self.here, parameter.id));
        if let (Some(&guess), None) = (guess, &parameter.declared_type) {
            return guess;
        }
        let mut depths = Vec::new();
        if let ScopeKind::Method(method) = self.checked().graph[scope].kind {
            parameter_depths(&method.header.elements, 0, &mut depths);
        }
        let found = depths.iter().find(|(other, _)| other.id == parameter.id);
        let written = self.annotation(self.here, &parameter.declared_type);
        let each = self.as_seen_in(written, scope);
        self.in_sequences(each, found.map_or(0, |&(_, depth)| depth as usize))
    }

    pub(super) fn flag_type(&mut self, id: DeclarationId, header: &ast::Header) -> TypeId {
        let MethodName::Generalised(pattern) = header.method_name() else {
            return TypeId::UNKNOWN;
        };
        let word = self.checked().graph[id].name.to_string();
        let flags = flags_of(&pattern);
        let Some(flag) = flags.iter().find(|flag| flag.word == word) else {
            return TypeId::UNKNOWN;
        };
        let FlagType { is_count, depth } = flag.of_type();
        let each = self.built_in(if is_count { "Number" } else { "Boolean" }, []);
        self.in_sequences(each, depth)
    }

    fn in_sequences(&mut self, each: TypeId, depth: usize) -> TypeId {
        (0..depth).fold(each, |inner, _| self.built_in("Sequence", [inner]))
    }

    fn check_result(&mut self, value: &Value) {
        if let Some(&Enclosing { header, result }) = self.enclosing.last() {
            self.expect(value, result, || {
                format!("the result of '{}'", header.method_name())
            });
        }
    }

    pub(super) fn expression(&mut self, expression: &'a Expression) -> Value {
        self.nesting += 1;
        let value = self.value_of(expression);
        self.nesting -= 1;
        value
    }

    fn value_of(&mut self, expression: &'a Expression) -> Value {
        let graph = &self.checked().graph;
        let of_type = match &expression.kind {
            ExpressionKind::Number(_) => self.built_in("Number", []),
            ExpressionKind::Boolean(_) => self.built_in("Boolean", []),
            ExpressionKind::String(_) | ExpressionKind::Interpolation(_) => {
                walk::operands(expression).for_each(|piece| _ = self.expression(piece));
                self.built_in("String", [])
            }
            ExpressionKind::SelfObject | ExpressionKind::Outer(_) => {
                match graph.receiver_of.get(&expression.id) {
                    Some(&receiver) => self.receiver_type(self.here, receiver),
                    None => TypeId::UNKNOWN,
                }
            }
            ExpressionKind::SelfType | ExpressionKind::Unknown => TypeId::UNKNOWN,
            ExpressionKind::Ellipsis => TypeId::NONE,
            ExpressionKind::Sequence(elements) => {
                let types: Vec<_> = elements
                    .iter()
                    .map(|element| self.expression(element).of_type)
                    .collect();
                let element = if types.is_empty() {
                    TypeId::UNKNOWN
                } else {
                    self.types.either(types)
                };
                self.built_in("Sequence", [element])
            }
            ExpressionKind::Block(block) => return self.block(block, expression),
            ExpressionKind::Object(body) => {
                // A `return` cannot leave an object constructor.
                let enclosing = std::mem::take(&mut self.enclosing);
                if !self.is_inferring {
                    self.statements(&body.statements);
                }
                self.enclosing = enclosing;
                self.manifest_type(self.here, expression)
                    .unwrap_or(TypeId::UNKNOWN)
            }
            ExpressionKind::Interface(headers) => {
                headers
                    .iter()
                    .flat_map(walk::types_in)
                    .for_each(|written| _ = self.expression(written));
                TypeId::UNKNOWN
            }
            ExpressionKind::Request(request) => {
                return self.implicit_request(request, expression.span);
            }
            ExpressionKind::Dotted { .. }
            | ExpressionKind::Binary { .. }
            | ExpressionKind::Prefix { .. } => self.explicit_requests(expression),
        };
        Value::new(of_type, expression.span)
    }

    fn block(&mut self, block: &'a ast::Block, whole: &Expression) -> Value {
        let graph = &self.checked().graph;
        let mut types = Vec::new();
        for parameter in &block.parameters {
            let declared = self.declared(&parameter.declared_type, graph.scope_of[&whole.id]);
            types.push(declared);
        }
        let result = self
            .statements(&block.body)
            .unwrap_or_else(|| Value::new(self.built_in("Done", []), whole.span));
        types.push(result.of_type);
        let of_type = self.types.intern(Type::Block(types.into()));
        Value {
            of_type,
            span: whole.span,
            makeup: Makeup::Block(Box::new(result)),
        }
    }
}
