//! The nodes of modules, objects, statements and method headers.

use super::{Builder, Node, NodeId};
use crate::grace::syntax::ast::{self, MethodKind, StatementKind};
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn module(&mut self, module: &ast::Module, name: &str) -> NodeId {
        let whole = Span::new(0, self.source.text().len());
        let dialect = module
            .dialect
            .as_ref()
            .map(|name| self.add(Node::new("dialect", name.span).with("value", &*name.text)));
        let node = Node::new("module", whole)
            .with("name", name)
            .with("theDialect", dialect);
        let node = self.with_body(node, &module.body.statements);
        self.add(node)
    }

    /// Gives a node its statements, and the comments among them that describe no declaration.
    pub(super) fn with_body(&mut self, node: Node, statements: &[ast::Statement]) -> Node {
        let mut body = Vec::new();
        let mut loose = Vec::new();
        for statement in statements {
            loose.extend(self.comments.take_before(statement.span.start));
            body.push(self.statement(statement, &mut loose));
        }
        loose.extend(self.comments.take_before(node.span.end));
        loose.sort_unstable();
        let loose = self.loose_comments(&loose);
        node.with("body", body).with("looseComments", loose)
    }

    /// `loose` has the comments before it that nothing has taken, and gets any more of those.
    fn statement(&mut self, statement: &ast::Statement, loose: &mut Vec<Span>) -> NodeId {
        let span = statement.span;
        if let Some(action) = self.action(statement) {
            loose.extend(self.comments.take_before(span.end));
            loose.extend(self.comments.take_after(span));
            return action;
        }
        let mut own = self.comments.split_off_heading(loose, span);
        let node = match &statement.kind {
            StatementKind::Method(method) => self.method(method, span, &mut own),
            StatementKind::Variable(variable) => self.variable(variable, span),
            StatementKind::Type(declared) => self.type_declaration(declared, span),
            StatementKind::Import(import) => self.import(import, span),
            _ => unreachable!("the other statements are actions"),
        };
        own.extend(self.comments.take_before(span.end));
        own.extend(self.comments.take_after(span));
        let comments = self.comment(&own);
        self.add(node.with("comments", comments))
    }

    /// The node of a statement that declares nothing.
    fn action(&mut self, statement: &ast::Statement) -> Option<NodeId> {
        let span = statement.span;
        Some(match &statement.kind {
            StatementKind::Expression(value) => self.expression(value),
            StatementKind::Assignment(request) => self.assignment(request),
            StatementKind::Reuse(reuse) => self.reuse(reuse, span),
            StatementKind::Return(value) => {
                let value = self.optional(value);
                self.add(Node::new("return", span).with("value", value))
            }
            // The prompt gives a name to the value of its last expression, which nobody wrote.
            StatementKind::Variable(variable) if variable.name.span.range().is_empty() => {
                return self.optional(&variable.value);
            }
            _ => return None,
        })
    }

    fn declaration(
        &mut self,
        kind: &'static str,
        span: Span,
        name: &ast::Name,
        annotations: &[ast::Annotation],
    ) -> Node {
        let name = self.declared_name(name, &None);
        let annotations = self.annotations(annotations);
        Node::new(kind, span)
            .with("name", name)
            .with("annotations", annotations)
    }

    pub(super) fn declared_name(
        &mut self,
        name: &ast::Name,
        written: &Option<ast::Expression>,
    ) -> NodeId {
        let dtype = self.optional(written);
        let node = Node::new("identifier", name.span).with("value", &*name.text);
        self.add(node.with("isBindingOccurrence", true).with("dtype", dtype))
    }

    pub(super) fn annotations(&mut self, labels: &[ast::Annotation]) -> Vec<NodeId> {
        labels
            .iter()
            .map(|label| self.implicit_request(label))
            .collect()
    }

    fn variable(&mut self, variable: &ast::Variable, span: Span) -> Node {
        let kind = if variable.is_var { "vardec" } else { "defdec" };
        self.declaration(kind, span, &variable.name, &variable.annotations)
            .with("dtype", self.optional(&variable.declared_type))
            .with("value", self.optional(&variable.value))
    }

    fn type_declaration(&mut self, declared: &ast::TypeDeclaration, span: Span) -> Node {
        self.declaration("typedec", span, &declared.name, &declared.annotations)
            .with(
                "typeParams",
                self.type_parameters(&declared.type_parameters),
            )
            .with("value", self.optional(&declared.value))
    }

    fn import(&mut self, import: &ast::Import, span: Span) -> Node {
        self.declaration("import", span, &import.name, &import.annotations)
            .with("path", &*import.path.text)
            .with("dtype", self.optional(&import.declared_type))
    }

    /// The comments that open its body are added to `own`.
    fn method(&mut self, method: &ast::Method, span: Span, own: &mut Vec<Span>) -> Node {
        let statements = method.body.as_deref().unwrap_or_default();
        let written = match (method.kind, statements) {
            (
                MethodKind::Class | MethodKind::Trait,
                [
                    ast::Statement {
                        kind:
                            StatementKind::Expression(ast::Expression {
                                kind: ast::ExpressionKind::Object(body),
                                ..
                            }),
                        ..
                    },
                ],
            ) => &body.statements[..],
            _ => statements,
        };
        let first = written.first();
        let mut opening = self
            .comments
            .take_before(first.map_or(span.end, |it| it.span.start));
        // What stands just above a first method describes that, if the class has another comment.
        if let Some(first) = first.filter(|it| matches!(it.kind, StatementKind::Method(_))) {
            let heading = self.comments.split_off_heading(&mut opening, first.span);
            if own.is_empty() && opening.is_empty() {
                opening = heading;
            } else {
                self.comments.put_back(heading);
            }
        }
        own.extend(opening);
        let node = Node::new("method", span)
            .with("header", self.signature(&method.header))
            .with("annotations", self.annotations(&method.annotations))
            .with("isClass", method.kind == MethodKind::Class)
            .with("isTrait", method.kind == MethodKind::Trait)
            .with("isOnceMethod", method.is_once)
            .with("hasBody", method.body.is_some());
        self.with_body(node, statements)
    }

    pub(super) fn signature(&mut self, header: &ast::Header) -> NodeId {
        let written = header.parts();
        let name = self.declared_name(&written[0].name, &None);
        let parts: Vec<_> = written
            .iter()
            .map(|part| self.signature_part(part))
            .collect();
        let node = Node::new("methodtype", header.span)
            .with("canonicalName", &*header.method_name().to_string())
            .with("name", name)
            .with("signatureParts", parts)
            .with("typeParams", self.type_parameters(&header.type_parameters))
            .with("dtype", self.optional(&header.result_type));
        self.add(node)
    }

    fn signature_part(&mut self, part: &ast::HeaderPart) -> NodeId {
        let parameters = self.parameters(&part.parameters);
        let node = Node::new("signaturepart", part.name.span).with("name", &*part.name.text);
        self.add(node.with("params", parameters))
    }

    pub(super) fn parameters(&mut self, parameters: &[ast::Parameter]) -> Vec<NodeId> {
        let node = |parameter: &ast::Parameter| {
            self.declared_name(&parameter.name, &parameter.declared_type)
        };
        parameters.iter().map(node).collect()
    }

    fn type_parameters(&mut self, declared: &ast::TypeParameters) -> Option<NodeId> {
        let first = declared.parameters.first()?.name.span;
        let span = first.to(declared.parameters.last()?.name.span);
        let bounds: Vec<_> = declared
            .conditions
            .iter()
            .map(|condition| self.expression(&condition.bound))
            .collect();
        let node =
            Node::new("typeparams", span).with("params", self.parameters(&declared.parameters));
        Some(self.add(node.with("bounds", bounds)))
    }

    fn reuse(&mut self, reuse: &ast::Reuse, span: Span) -> NodeId {
        let parent = self.expression(&reuse.parent);
        let mut aliases = Vec::new();
        for (new, old) in &reuse.aliases {
            let alias = Node::new("alias", new.span.to(old.span))
                .with("newName", self.signature(new))
                .with("oldName", self.signature(old));
            aliases.push(self.add(alias));
        }
        let exclusions: Vec<_> = reuse
            .exclusions
            .iter()
            .map(|header| self.signature(header))
            .collect();
        let node = Node::new("inherit", span)
            .with("isUse", reuse.is_use)
            .with("value", parent)
            .with("aliases", aliases)
            .with("exclusions", exclusions);
        self.add(node)
    }
}
