//! Builds statements and declarations, and checks that each stands where it may.

use super::{Builder, Children, Pair, Rule, fitted, is_missing, writer_name};
use crate::Span;
use crate::grace::Overrides;
use crate::grace::syntax::ast::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Object,
    /// The body of a method or a block.
    Code,
    /// Braces within skipped text, which may have been meant as either.
    Skipped,
}

impl Builder<'_> {
    pub(super) fn statements(
        &mut self,
        mut children: Children,
        context: Context,
    ) -> Vec<Statement> {
        let mut statements = Vec::with_capacity(children.0.len());
        let enclosing = self.redeclared_truths.len();
        if self.prepared.declares_truth {
            for truth in children.clone().filter_map(declared_truth) {
                if !self.redeclared_truths.contains(&truth) {
                    self.redeclared_truths.push(truth);
                }
            }
        }
        while let Some(pair) = children.next() {
            statements.extend(self.statement(pair, &mut children, context));
        }
        self.redeclared_truths.truncate(enclosing);
        statements
    }

    pub(super) fn object_body(
        &mut self,
        span: Span,
        annotations: Vec<Annotation>,
        statements: Vec<Statement>,
    ) -> ObjectBody {
        ObjectBody {
            id: self.id(),
            span,
            annotations,
            statements,
        }
    }

    /// `following` holds the value of an assignment, if `pair` is the target of one.
    fn statement(
        &mut self,
        pair: Pair,
        following: &mut Children,
        context: Context,
    ) -> Option<Statement> {
        let mut span = self.span_of(&pair);
        if context != Context::Object && matches!(pair.as_rule(), Rule::method | Rule::reuse) {
            if context == Context::Code {
                self.reject_outside_object(&pair);
            }
            let member = self.statement(pair, following, Context::Object)?;
            return Some(self.object_around(member));
        }
        let kind = match pair.as_rule() {
            Rule::variable => StatementKind::Variable(Box::new(self.variable(pair))),
            Rule::method => StatementKind::Method(Box::new(self.method(pair))),
            Rule::type_declaration => StatementKind::Type(Box::new(self.type_declaration(pair))),
            Rule::import => self.import(pair),
            Rule::missing_statement | Rule::missing_separator => {
                StatementKind::Expression(self.salvage(pair)?)
            }
            Rule::reuse => StatementKind::Reuse(Box::new(self.reuse(pair))),
            Rule::return_statement => StatementKind::Return(
                Children::after_keyword(pair)
                    .next()
                    .map(|value| self.expression(value)),
            ),
            Rule::dialect => {
                let message = match self.dialect.is_some() {
                    true => "a module can have only one dialect",
                    false => "`dialect` must be the first statement of its module",
                };
                self.reject(span, message, "name one dialect, at the top of the file");
                return None;
            }
            _ => match following.optional(Rule::assigned) {
                None => StatementKind::Expression(self.expression(pair)),
                Some(assigned) => {
                    span = span.to(self.span_of(&assigned));
                    self.assignment(pair, Children::of(assigned).required(), span)
                }
            },
        };
        Some(Statement {
            id: self.id(),
            span,
            kind,
        })
    }

    fn reject_outside_object(&mut self, pair: &Pair) {
        let keyword = Children::of(pair.clone()).find(|child| child.as_rule() == Rule::keyword);
        let Some(Name { text, span }) = keyword.as_ref().map(|pair| self.name_of(pair)) else {
            return;
        };
        let message = match pair.as_rule() {
            Rule::method => {
                format!("a {text} cannot be declared directly inside a method or a block")
            }
            _ => format!("`{text}` cannot stand directly inside a method or a block"),
        };
        self.reject(
            span,
            message,
            "move it into a module, a class or an `object { ... }`",
        );
    }

    fn assignment(&mut self, target: Pair, value: Pair, span: Span) -> StatementKind {
        let mut target = self.expression(target);
        let value = self.expression(value);
        let request = match &mut target.kind {
            ExpressionKind::Request(request) => Some(&mut **request),
            ExpressionKind::Dotted { requests, .. } => requests.last_mut(),
            _ => None,
        };
        match request.filter(|request| request.as_identifier().is_some()) {
            Some(request) => {
                request.span = request.span.to(span);
                request.parts = vec![RequestPart {
                    name: writer_name(request.name()),
                    arguments: vec![value],
                }];
                request.span.start = request.name().span.start;
                StatementKind::Assignment(Expression { span, ..target })
            }
            None => {
                let what = match target.kind {
                    ExpressionKind::SelfObject => "`self`",
                    ExpressionKind::Outer(_) => "`outer`",
                    _ => "this expression",
                };
                let help =
                    "the left of `:=` is a variable, such as `x`, or a field, such as `point.x`";
                self.reject(target.span, format!("{what} cannot be assigned to"), help);
                let both = ExpressionKind::Sequence(vec![target, value]);
                StatementKind::Expression(self.node(span, both))
            }
        }
    }

    fn variable(&mut self, pair: Pair) -> Variable {
        let mut children = Children::of(pair);
        let is_var = children.required().as_str() == "var";
        let name = self.name_of(&children.required());
        self.summary.overrides |= Overrides::declared_by_variable(&name);
        let declared_type = self.declared_type(&mut children);
        let annotations = self.annotations(&mut children);
        if let Some(binder) = children.optional(Rule::binder) {
            let span = self.span_of(&binder);
            let text = &name.text;
            match (is_var, binder.as_str()) {
                (true, "=") => self.reject_with_fix(
                    span,
                    "a `var` is given its value with `:=`, not `=`",
                    format!("write `var {text} := ...`"),
                    ":=",
                ),
                (false, ":=") => self.reject_with_fix(
                    span,
                    "a `def` is given its value with `=`, not `:=`",
                    format!("write `def {text} = ...`, or use `var` if it will change"),
                    "=",
                ),
                _ => {}
            }
        }
        let value = children.next().map(|value| self.expression(value));
        if !is_var && value.is_none() && annotations.is_empty() {
            let help = format!(
                "write `def {} = ...`, or use `var` to assign it later",
                name.text
            );
            self.reject(
                name.span,
                format!("the def `{}` needs a value", name.text),
                help,
            );
        }
        Variable {
            is_var,
            name,
            declared_type,
            annotations,
            value,
        }
    }

    fn method(&mut self, pair: Pair) -> Method {
        let mut children = Children::of(pair);
        let is_once = children.optional(Rule::once).is_some();
        let keyword = children.required().as_str();
        let kind = match keyword {
            "class" => MethodKind::Class,
            "trait" => MethodKind::Trait,
            _ => MethodKind::Method,
        };
        let header = self.header(children.required());
        self.summary.overrides |= Overrides::declared_by(&header);
        let annotations = self.annotations(&mut children);
        let is_garbled = children.optional(Rule::missing_body).is_some();
        let body = children.next().map(|body| match kind {
            MethodKind::Method => self.statements(Children::of(body), Context::Code),
            MethodKind::Class | MethodKind::Trait => {
                let object = self.object(self.span_of(&body), Vec::new(), body);
                vec![Statement {
                    id: self.id(),
                    span: object.span,
                    kind: StatementKind::Expression(object),
                }]
            }
        });
        if body.is_none() && annotations.is_empty() && !is_garbled {
            let help = "begin its body with `{` on the same line, or annotate it `is required`";
            self.reject(header.span, format!("this {keyword} has no body"), help);
        }
        Method {
            kind,
            is_once,
            header,
            annotations,
            body,
        }
    }

    pub(super) fn object(
        &mut self,
        span: Span,
        annotations: Vec<Annotation>,
        body: Pair,
    ) -> Expression {
        let statements = self.statements(Children::of(body), Context::Object);
        let body = self.object_body(span, annotations, statements);
        self.node(span, ExpressionKind::Object(Box::new(body)))
    }

    fn type_declaration(&mut self, pair: Pair) -> TypeDeclaration {
        let mut children = Children::after_keyword(pair);
        let name = self.name_of(&children.required());
        let type_parameters = self.type_parameters(&mut children);
        let annotations = self.annotations(&mut children);
        let value = children.next().map(|value| self.expression(value));
        if value.is_none() && annotations.is_empty() {
            let help = format!("write `type {} = interface {{ ... }}`", name.text);
            self.reject(
                name.span,
                format!("the type `{}` needs a definition", name.text),
                help,
            );
        }
        TypeDeclaration {
            name,
            type_parameters,
            annotations,
            value,
        }
    }

    fn import(&mut self, pair: Pair) -> StatementKind {
        let mut children = Children::after_keyword(pair);
        let path = self.module_name(children.required());
        // The word `as`, or what stands for it.
        children.required();
        let name = self.name_of(&children.required());
        let declared_type = self.declared_type(&mut children);
        let annotations = self.annotations(&mut children);
        let Some(path) = path else {
            // There is no module to load, but the name is still declared.
            return StatementKind::Variable(Box::new(Variable {
                is_var: false,
                name,
                declared_type,
                annotations,
                value: None,
            }));
        };
        self.summary.imports.push(path.clone());
        StatementKind::Import(Box::new(Import {
            path,
            name,
            declared_type,
            annotations,
        }))
    }

    pub(super) fn module_name(&mut self, string: Pair) -> Option<Name> {
        if is_missing(string.as_rule()) {
            return None;
        }
        let span = self.span_of(&string);
        let ExpressionKind::String(text) = self.string(string) else {
            self.reject(
                span,
                "the name of a module cannot be computed",
                "leave out the braces",
            );
            return None;
        };
        Some(Name { text, span })
    }

    fn reuse(&mut self, pair: Pair) -> Reuse {
        let mut children = Children::of(pair);
        let is_use = children.required().as_str() == "use";
        let parent = self.expression(children.required());
        let mut aliases = Vec::new();
        let mut exclusions = Vec::new();
        for modifier in children {
            let mut names = Children::after_keyword(modifier);
            let first = self.header(names.required());
            names.optional(Rule::missing_alias_equals);
            match names.next() {
                Some(original) => {
                    self.summary.overrides |= Overrides::declared_by(&first);
                    aliases.push((first, self.header(original)));
                }
                None => exclusions.push(first),
            }
        }
        Reuse {
            is_use,
            parent,
            aliases,
            exclusions,
        }
    }

    pub(super) fn annotations(&mut self, children: &mut Children) -> Vec<Annotation> {
        let Some(labels) = children.optional(Rule::annotations) else {
            return Vec::new();
        };
        // A label's arguments are never compiled, so what they import or declare does not count.
        let summary = std::mem::take(&mut self.summary);
        let labels = Children::after_keyword(labels)
            .filter(|label| !is_missing(label.as_rule()))
            .map(|label| self.request(label));
        let annotations = fitted(labels.collect());
        self.summary = summary;
        annotations
    }
}

fn declared_truth(statement: Pair) -> Option<Box<str>> {
    let name = match statement.as_rule() {
        Rule::variable => statement.into_inner().nth(1)?,
        Rule::method => statement
            .into_inner()
            .find(|child| child.as_rule() == Rule::header)?
            .into_inner()
            .next()?,
        _ => return None,
    };
    (name.as_rule() == Rule::truth).then(|| name.as_str().into())
}
