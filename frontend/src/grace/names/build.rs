//! Builds the scope graph from the syntax tree, and reports the faults that need no resolution.

use super::graph::*;
use super::headers;
use super::policy::Policy;
use crate::diagnostic::Diagnostic;
use crate::grace::syntax::ast::{self, ExpressionKind, StatementKind};
use crate::grace::{Options, walk};
use crate::source::Span;
use gracejit_ir::flags::flags_of;
use gracejit_ir::table::{Entry, Origin};
use gracejit_ir::{MethodName, Selector};

pub struct Builder<'a> {
    pub graph: Graph<'a>,
    pub diagnostics: Vec<Diagnostic>,
    pub options: Options<'a>,
    pub has_dialect: bool,
    pub in_displaced_type: bool,
}

impl<'a> Builder<'a> {
    pub fn module(&mut self, body: &'a ast::ObjectBody, name: &str) {
        self.object(body, None, None, true);
        self.graph.objects[ObjectId::MODULE].description = format!("the \"{name}\" module");
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    fn scope(&mut self, kind: ScopeKind<'a>, enclosing: Option<ScopeId>, span: Span) -> ScopeId {
        self.graph.scopes.push(Scope {
            kind,
            enclosing,
            span,
            declarations: Vec::new(),
            locals: Default::default(),
            returns: Vec::new(),
            flags: Vec::new(),
        })
    }

    fn object(
        &mut self,
        body: &'a ast::ObjectBody,
        around: Option<ScopeId>,
        name: Option<String>,
        is_final: bool,
    ) {
        let id = self.graph.objects.next_key();
        let scope = self.scope(ScopeKind::Object(id), around, body.span);
        let initialiser = self.scope(ScopeKind::Initialiser(id), Some(scope), body.span);
        let description = self.describe(name.as_deref(), around);
        self.graph.objects.push(Object {
            scope,
            initialiser,
            body,
            name,
            description,
            is_final,
            reuses: Vec::new(),
            members: Default::default(),
        });
        self.graph.object_of.insert(body.id, id);
        for statement in &body.statements {
            match &statement.kind {
                StatementKind::Reuse(reuse) => {
                    if !reuse.is_use && self.graph[id].reuses.iter().any(|earlier| !earlier.is_use)
                    {
                        let fault = Diagnostic::error(
                            statement.span,
                            "an object can have only one 'inherit' clause",
                        );
                        self.diagnostics
                            .push(fault.with_help("make the other parents traits, and 'use' them"));
                    }
                    self.graph.objects[id].reuses.push(reuse);
                    self.expression(&reuse.parent, scope);
                }
                _ => self.statement(statement, scope, initialiser),
            }
        }
    }

    /// A class is qualified by the name of the object that declares it, as in
    /// `an african.elephant`.
    fn describe(&self, name: Option<&str>, around: Option<ScopeId>) -> String {
        let method = around.filter(|&scope| matches!(self.graph[scope].kind, ScopeKind::Method(_)));
        let owner =
            method.and_then(
                |method| match self.graph[self.graph[method].enclosing?].kind {
                    ScopeKind::Object(owner) => self.graph[owner].name.as_deref(),
                    _ => None,
                },
            );
        let noun = match (owner, name) {
            (Some(owner), Some(name)) => format!("{owner}.{name}"),
            _ => name.unwrap_or("object").into(),
        };
        let begins_with_vowel =
            noun.starts_with(|first: char| "aeiou".contains(first.to_ascii_lowercase()));
        format!("{} {noun}", if begins_with_vowel { "an" } else { "a" })
    }

    /// Declarations go into `home`, and expressions stand in `scope`. The two differ in an object.
    fn statement(&mut self, statement: &'a ast::Statement, home: ScopeId, scope: ScopeId) {
        let declare = |builder: &mut Self, kind, name: &'a ast::Name| {
            let id = builder.declare_identifier(kind, name, home, statement.span.end);
            builder.graph.declaration_of.insert(statement.id, id);
            id
        };
        match &statement.kind {
            StatementKind::Expression(value) | StatementKind::Assignment(value) => {
                self.expression(value, scope)
            }
            StatementKind::Return(value) => {
                self.return_statement(statement.span, scope);
                value.iter().for_each(|value| self.expression(value, scope));
            }
            StatementKind::Variable(variable) => {
                let faults = self.diagnostics.len();
                declare(self, DeclarationKind::Variable(variable), &variable.name);
                if variable.is_var && home != scope {
                    let is_duplicate = self.diagnostics.len() > faults;
                    let name = MethodName::Linear(Selector::simple(
                        &format!("{}:=", variable.name.text),
                        1,
                    ));
                    self.declare(
                        DeclarationKind::Writer(variable),
                        name,
                        variable.name.span,
                        home,
                        0,
                    );
                    self.diagnostics
                        .truncate(if is_duplicate { faults + 1 } else { usize::MAX });
                }
                self.annotation(&variable.declared_type, scope, variable.is_var);
                match variable.value.as_ref().map(|value| (value, &value.kind)) {
                    Some((_, ExpressionKind::Object(body))) => {
                        let name = (!variable.is_var).then(|| variable.name.text.to_string());
                        self.object(body, Some(scope), name, true)
                    }
                    Some((value, _)) => self.expression(value, scope),
                    None => {}
                }
            }
            StatementKind::Type(declared) => {
                declare(self, DeclarationKind::Type(declared), &declared.name);
                let inner = self.scope(ScopeKind::Type(declared), Some(home), statement.span);
                self.graph.scope_of.insert(statement.id, inner);
                self.type_parameters(&declared.type_parameters, inner);
                let types = walk::bounds(&declared.type_parameters).chain(&declared.value);
                types.for_each(|written| self.expression(written, inner));
            }
            StatementKind::Import(import) => {
                declare(self, DeclarationKind::Import(import), &import.name);
                self.annotation(&import.declared_type, scope, false);
            }
            StatementKind::Method(method) => self.method(statement, method, home),
            StatementKind::Reuse(_) => {
                self.error(statement.span, "a reuse clause must stand in an object")
            }
        }
    }

    fn return_statement(&mut self, span: Span, scope: ScopeId) {
        match self.graph.method_around(scope) {
            Some(method) => self.graph.scopes[method].returns.push(scope),
            None => self.error(span, "'return' can be used only inside a method"),
        }
    }

    fn method(&mut self, statement: &'a ast::Statement, method: &'a ast::Method, home: ScopeId) {
        let header = &method.header;
        let first = &header.parts()[0].name;
        let id = self.declare(
            DeclarationKind::Method(method),
            header.method_name(),
            first.span,
            home,
            0,
        );
        self.graph.declaration_of.insert(statement.id, id);
        self.diagnostics.extend(headers::unrequestable(header));

        let scope = self.scope(ScopeKind::Method(method), Some(home), statement.span);
        self.graph.scope_of.insert(header.id, scope);
        self.type_parameters(&header.type_parameters, scope);
        walk::bounds(&header.type_parameters).for_each(|bound| self.expression(bound, scope));
        header
            .parameters()
            .for_each(|parameter| self.parameter(parameter, scope));
        if let MethodName::Generalised(pattern) = self.graph[id].name.clone() {
            flags_of(&pattern)
                .iter()
                .for_each(|flag| self.flag(flag.word, method, scope));
        }
        self.annotation(&header.result_type, scope, true);

        let Some((last, earlier)) = method.body.as_ref().and_then(|body| body.split_last()) else {
            return;
        };
        earlier
            .iter()
            .for_each(|statement| self.statement(statement, scope, scope));
        let StatementKind::Expression(ast::Expression {
            kind: ExpressionKind::Object(body),
            ..
        }) = &last.kind
        else {
            return self.statement(last, scope, scope);
        };
        self.object(body, Some(scope), Some(first.text.to_string()), false);
        if method.kind == ast::MethodKind::Trait {
            for statement in &body.statements {
                let Some(obstacle) = obstacle_to_trait(statement) else {
                    continue;
                };
                let fault =
                    Diagnostic::error(statement.span, format!("a trait cannot contain {obstacle}"));
                self.diagnostics.push(fault.with_help(format!(
                    "make '{}' a class, and inherit from it",
                    first.text
                )));
            }
        }
    }

    fn parameter(&mut self, parameter: &'a ast::Parameter, scope: ScopeId) {
        let id = self.declare_identifier(
            DeclarationKind::Parameter(parameter),
            &parameter.name,
            scope,
            0,
        );
        self.graph.declaration_of.insert(parameter.id, id);
        self.annotation(&parameter.declared_type, scope, false);
    }

    fn flag(&mut self, word: &str, method: &'a ast::Method, scope: ScopeId) {
        // The first part is never variable, though it may have the same word.
        let mut parts = method.header.parts().into_iter().skip(1);
        let part = parts.find(|part| &*part.name.text == word && part.parameters.is_empty());
        let span = part.expect("a flag is a part of the header").name.span;
        let name = MethodName::Linear(Selector::simple(word, 0));
        let id = self.declare(DeclarationKind::Flag(method), name, span, scope, 0);
        self.graph.scopes[scope].flags.push(id);
        self.graph.has_flags = true;
    }

    fn type_parameters(&mut self, declared: &'a ast::TypeParameters, scope: ScopeId) {
        for parameter in &declared.parameters {
            let id =
                self.declare_identifier(DeclarationKind::TypeParameter, &parameter.name, scope, 0);
            self.graph.declaration_of.insert(parameter.id, id);
        }
        for ast::WhereCondition { parameter, .. } in &declared.conditions {
            if !self.graph[scope].locals.contains_key(&*parameter.text) {
                self.error(
                    parameter.span,
                    format!("'{}' is not one of these type parameters", parameter.text),
                );
            }
        }
    }

    fn annotation(
        &mut self,
        written: &'a Option<ast::Expression>,
        scope: ScopeId,
        is_displaced: bool,
    ) {
        let Some(written) = written else { return };
        let before = self.in_displaced_type;
        self.in_displaced_type |= is_displaced;
        self.expression(written, scope);
        self.in_displaced_type = before;
    }

    fn expression(&mut self, expression: &'a ast::Expression, scope: ScopeId) {
        match &expression.kind {
            // In an interface, `Self` is the type being described, and names no object.
            ExpressionKind::SelfType
                if matches!(self.graph[scope].kind, ScopeKind::Signature(_)) => {}
            ExpressionKind::SelfObject | ExpressionKind::SelfType => {
                self.receiver(expression, 0, scope)
            }
            ExpressionKind::Outer(levels) => self.receiver(expression, *levels as usize, scope),
            ExpressionKind::Object(body) => self.object(body, Some(scope), None, false),
            ExpressionKind::Block(block) => {
                let inner = self.scope(ScopeKind::Block(block), Some(scope), expression.span);
                self.graph.scope_of.insert(expression.id, inner);
                block
                    .parameters
                    .iter()
                    .for_each(|parameter| self.parameter(parameter, inner));
                block
                    .body
                    .iter()
                    .for_each(|statement| self.statement(statement, inner, inner));
            }
            ExpressionKind::Interface(headers) => {
                self.diagnostics.extend(headers::repeated(headers));
                for header in headers {
                    let inner = self.scope(ScopeKind::Signature(header), Some(scope), header.span);
                    self.graph.scope_of.insert(header.id, inner);
                    self.type_parameters(&header.type_parameters, inner);
                    walk::types_in(header).for_each(|written| self.expression(written, inner));
                    self.diagnostics.extend(headers::unrequestable(header));
                }
            }
            ExpressionKind::Request(request) => {
                let reference = self.graph.references.push(Reference {
                    request,
                    selector: request.selector(),
                    scope,
                    is_displaced: self.in_displaced_type,
                });
                self.graph.reference_of.insert(request.id, reference);
            }
            _ => self.explicit_requests(expression, scope),
        }
        let mut takes_block = false;
        walk::operands(expression).for_each(|operand| {
            takes_block |= matches!(operand.kind, ExpressionKind::Block(_));
            self.expression(operand, scope);
        });
        if takes_block {
            self.graph.block_takers.push(expression);
        }
    }

    /// Notes the scope of each request that may be from inside its receiver.
    fn explicit_requests(&mut self, expression: &ast::Expression, scope: ScopeId) {
        let Some((first, requests)) = walk::chain(expression) else {
            return;
        };
        let noted = match first.kind {
            _ if self.options.policies.allows(Policy::ConfidentialFromInside) => requests,
            ExpressionKind::SelfObject | ExpressionKind::Outer(_) => &requests[..1],
            _ => &[],
        };
        for request in noted {
            self.graph.scope_of.insert(request.id, scope);
        }
    }

    /// Finds the object that is `levels` objects out from `scope`.
    fn receiver(&mut self, expression: &ast::Expression, levels: usize, scope: ScopeId) {
        let objects =
            self.graph
                .outwards(scope)
                .filter_map(|(scope, exists)| match self.graph[scope].kind {
                    ScopeKind::Object(object) => Some((Receiver::Object(object), exists)),
                    _ => None,
                });
        let found = objects
            .chain(self.has_dialect.then_some((Receiver::Dialect(0), true)))
            .nth(levels);
        match found {
            Some((receiver, true)) => _ = self.graph.receiver_of.insert(expression.id, receiver),
            Some(_) => self.error(
                expression.span,
                "a parent cannot depend on the object that it is to be part of",
            ),
            None => self.error(
                expression.span,
                "there is no object this far out for 'outer' to name",
            ),
        }
    }

    fn declare_identifier(
        &mut self,
        kind: DeclarationKind<'a>,
        name: &'a ast::Name,
        scope: ScopeId,
        complete_at: u32,
    ) -> DeclarationId {
        let id = self.declare(
            kind,
            MethodName::Linear(Selector::simple(&name.text, 0)),
            name.span,
            scope,
            complete_at,
        );
        if self.graph.is_local(id) && &*name.text != "_" {
            let same = self.graph.scopes[scope]
                .locals
                .entry(&name.text)
                .or_default();
            same.push(id);
            if let [.., earlier, _] = same[..] {
                self.duplicate(id, earlier, Policy::LocalDuplicates);
            }
        }
        id
    }

    fn declare(
        &mut self,
        kind: DeclarationKind<'a>,
        name: MethodName,
        span: Span,
        scope: ScopeId,
        complete_at: u32,
    ) -> DeclarationId {
        let id = self.graph.declarations.push(Declaration {
            kind,
            name: name.clone(),
            span,
            complete_at,
            scope,
        });
        self.graph.scopes[scope].declarations.push(id);
        let is_anonymous = matches!(kind, DeclarationKind::Variable(variable) | DeclarationKind::Writer(variable)
            if &*variable.name.text == "_");
        if let (ScopeKind::Object(object), false) = (self.graph[scope].kind, is_anonymous) {
            if let Some(earlier) = headers::with_same_prefix(&self.graph[object].members, &name) {
                self.duplicate(id, earlier.payload, Policy::MemberDuplicates);
            }
            let is_public = self.graph[id].is_public();
            let is_required = self.graph[id].is_marker()
                || self.graph[id].has_placeholder_body(self.options.overrides);
            let is_yielding = self.options.is_library && self.graph[id].is_yielding();
            let origin = Origin {
                constructor: object.0.into(),
                member: id.0,
            };
            let entry = Entry {
                name,
                is_public,
                is_required,
                is_yielding,
                origin,
                payload: id,
            };
            self.graph.objects[object].members.insert(entry);
        }
        id
    }

    fn duplicate(&mut self, later: DeclarationId, earlier: DeclarationId, policy: Policy) {
        if self.options.policies.allows(policy) {
            return;
        }
        let later = &self.graph[later];
        let earlier = &self.graph[earlier];
        let message = if later.name == earlier.name {
            format!("'{}' is declared twice in the same scope", later.name)
        } else {
            format!(
                "'{}' has the same prefix as '{}', so a request could not choose",
                later.name, earlier.name
            )
        };
        let fault = Diagnostic::error(later.span, message).with_related(
            earlier.span,
            format!("this {} is declared first", earlier.noun()),
        );
        self.diagnostics.push(fault.with_note(policy.note()));
    }
}
