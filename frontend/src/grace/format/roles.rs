//! Finds in the tree what the characters do not show: where each statement begins, and what each
//! operator or name is for.

use crate::grace::syntax::ast::*;
use crate::grace::walk;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// A binary operator with a space on each side.
    Infix,
    /// A binary operator without spaces, as in `1..9` and `"key"::value`.
    TightInfix,
    Prefix,
    Ellipsis,
    /// The first part of a name in a header.
    MethodName,
    /// The same, for a writer such as `x:=(value)`.
    WriterName,
    /// A part of a control structure, which stands apart from its parenthesis.
    Control,
}

/// Tokens are known by the offsets at which they start.
#[derive(Default)]
pub struct Roles {
    roles: FxHashMap<u32, Role>,
    /// The signatures of an interface count as statements.
    statements: FxHashSet<u32>,
}

impl Roles {
    pub fn of(module: &Module) -> Self {
        let mut roles = Self::default();
        roles.statements(&module.body.statements);
        roles
    }

    pub fn at(&self, offset: usize) -> Role {
        let role = self.roles.get(&(offset as u32));
        role.copied().unwrap_or_default()
    }

    pub fn starts_statement(&self, offset: usize) -> bool {
        self.statements.contains(&(offset as u32))
    }

    fn mark(&mut self, name: &Name, role: Role) {
        self.roles.insert(name.span.start, role);
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.statements.insert(statement.span.start);
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Expression(value) | StatementKind::Assignment(value) => {
                self.expression(value)
            }
            StatementKind::Return(value) => self.expressions(value),
            StatementKind::Variable(variable) => {
                self.expressions(&variable.declared_type);
                self.annotations(&variable.annotations);
                self.expressions(&variable.value);
            }
            StatementKind::Method(method) => self.method(method),
            StatementKind::Type(declaration) => {
                self.relations(&declaration.type_parameters);
                self.expressions(walk::bounds(&declaration.type_parameters));
                self.annotations(&declaration.annotations);
                self.expressions(&declaration.value);
            }
            StatementKind::Import(import) => {
                self.expressions(&import.declared_type);
                self.annotations(&import.annotations);
            }
            StatementKind::Reuse(reuse) => {
                self.expression(&reuse.parent);
                let aliases = reuse.aliases.iter().flat_map(|(new, old)| [new, old]);
                for header in aliases.chain(&reuse.exclusions) {
                    self.header(header);
                }
            }
        }
    }

    fn method(&mut self, method: &Method) {
        self.header(&method.header);
        self.annotations(&method.annotations);
        let body = method.body.as_deref().unwrap_or_default();
        match method.kind {
            MethodKind::Method => self.statements(body),
            // The object that a class makes is a statement in the tree, but not in the text.
            MethodKind::Class | MethodKind::Trait => {
                body.iter().for_each(|object| self.statement(object))
            }
        }
    }

    fn header(&mut self, header: &Header) {
        if let Some(HeaderElement::Part(HeaderPart { name, .. })) = header.elements.first() {
            match name.text.ends_with(":=") {
                true => self.mark(name, Role::WriterName),
                false => self.mark(name, Role::MethodName),
            }
        }
        self.relations(&header.type_parameters);
        self.expressions(walk::types_in(header));
    }

    fn relations(&mut self, parameters: &TypeParameters) {
        for condition in &parameters.conditions {
            self.mark(&condition.relation, Role::Infix);
        }
    }

    fn annotations(&mut self, annotations: &[Annotation]) {
        for annotation in annotations {
            self.expressions(&annotation.type_arguments);
            self.expressions(annotation.arguments());
        }
    }

    fn expressions<'a>(&mut self, expressions: impl IntoIterator<Item = &'a Expression>) {
        for expression in expressions {
            self.expression(expression);
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            // A string is one token, and stays as it is.
            ExpressionKind::Interpolation(_) => return,
            ExpressionKind::Ellipsis => {
                self.roles.insert(expression.span.start, Role::Ellipsis);
            }
            ExpressionKind::Block(block) => {
                for parameter in &block.parameters {
                    self.expressions(&parameter.declared_type);
                }
                self.statements(&block.body);
            }
            ExpressionKind::Object(body) => {
                self.annotations(&body.annotations);
                self.statements(&body.statements);
            }
            ExpressionKind::Interface(signatures) => {
                for signature in signatures {
                    self.statements.insert(signature.span.start);
                    self.header(signature);
                }
            }
            ExpressionKind::Request(request) => self.control_structure(request),
            ExpressionKind::Prefix { request, .. } => self.mark(request.name(), Role::Prefix),
            ExpressionKind::Dotted { requests, .. } => {
                // Several prefix operators in a row come before their receiver.
                let names = requests.iter().map(Request::name);
                for name in names.filter(|name| name.text.starts_with("prefix")) {
                    self.mark(name, Role::Prefix);
                }
            }
            ExpressionKind::Binary { first, requests } => {
                for operator in requests.iter().map(Request::name) {
                    self.mark(operator, infix_role(operator, first));
                }
            }
            _ => {}
        }
        self.expressions(walk::operands(expression));
    }

    fn control_structure(&mut self, request: &Request) {
        let [first, second, ..] = &request.parts[..] else {
            return;
        };
        let is_standard = matches!(
            (&*first.name.text, &*second.name.text),
            ("if", "then")
                | ("while", "do")
                | ("do", "while")
                | ("for", "do" | "and")
                | ("repeat", "times")
                | ("match", "case" | "else")
        );
        if is_standard {
            for part in &request.parts {
                self.mark(&part.name, Role::Control);
            }
        }
    }
}

/// A range is always tight, and a binding is if its key is a single word or literal.
fn infix_role(operator: &Name, left: &Expression) -> Role {
    let is_single_token = match &left.kind {
        ExpressionKind::Number(_)
        | ExpressionKind::String(_)
        | ExpressionKind::Interpolation(_)
        | ExpressionKind::Boolean(_) => true,
        ExpressionKind::Request(request) => request.as_identifier().is_some(),
        _ => false,
    };
    match &*operator.text {
        ".." => Role::TightInfix,
        "::" if is_single_token => Role::TightInfix,
        _ => Role::Infix,
    }
}
