//! Reads packages, statements and definitions.

use super::ast::*;
use super::operators::operator_header;
use super::parser::{Parsed, Parser};
use super::tokens::{Kind, Token};
use crate::Diagnostic;
use std::rc::Rc;

const DEFINING_WORDS: [&str; 8] = [
    "def", "class", "object", "var", "fix", "package", "private", "override",
];

impl<'a> Parser<'a> {
    pub fn package(mut self) -> Parsed<Package> {
        let mut package = Package::default();
        let start = self.tokens;
        let keywords = self.marks()?.keywords;
        let mut body = None;
        if self.take("package") {
            let name = self.name("the name of the package")?;
            self.entities.extend(keywords.first().map(|_| name.clone()));
            package.name = Some(name);
            package.keywords = keywords;
            body = self.take_group(Kind::Braces);
        } else {
            self.tokens = start;
        }
        if let Some(body) = body {
            self.within(body, |parser| parser.package_body(&mut package))?;
        }
        self.package_body(&mut package)?;
        Ok(Package {
            entities: self.entities,
            ..package
        })
    }

    fn package_body(&mut self, package: &mut Package) -> Parsed<()> {
        loop {
            self.parts = 0;
            package.statements.extend(self.statements()?);
            if !self.take("import") {
                return if self.tokens.is_empty() {
                    Ok(())
                } else {
                    Err(self.expected("a statement"))
                };
            }
            package.imports.push(self.import()?);
        }
    }

    fn import(&mut self) -> Parsed<Import> {
        let package = self.name("the name of a package")?;
        self.expect("/")
            .map_err(|fault| fault.with_help("write `import p/name`, `p/{a, b}` or `p/*`"))?;
        let name = |parser: &mut Self| match parser.ahead(0) {
            "" => Err(parser.expected("a name to import")),
            _ => Ok(parser.take_name()),
        };
        let names = match self.take_group(Kind::Braces) {
            Some(group) => Some(self.list(group, name)?),
            None if self.take("*") => None,
            None => Some(vec![name(self)?]),
        };
        Ok(Import { package, names })
    }

    /// Reads up to the end of the group, or to a `case` or an `import`.
    pub fn statements(&mut self) -> Parsed<Vec<Statement>> {
        self.siblings(|parser| {
            while parser.take(";") {}
            if parser.tokens.is_empty() || matches!(parser.ahead(0), "case" | "import") {
                return Ok(None);
            }
            let statement = parser.statement()?;
            match parser.continuation() {
                Some(_) if !matches!(parser.ahead(0), ";" | "case") => {
                    Err(parser.expected("an operator, `;` or a new line"))
                }
                _ => Ok(Some(statement)),
            }
        })
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let marks = self.marks()?;
        let is_marked = marks.is_private;
        let has_keywords = !marks.keywords.is_empty();
        let (statement, name) = match (self.ahead(0), self.ahead(1)) {
            ("def", _) => self
                .function(marks)
                .map(|it| (Statement::Function(it.clone()), it.name.clone()))?,
            ("class" | "object", _) | ("fix", "class") => self
                .class(marks)
                .map(|it| (Statement::Class(it.clone()), it.name.clone()))?,
            ("fix" | "var", _) if self.tokens.get(2).is_some_and(is_attached_parentheses) => {
                return self.unpack();
            }
            ("package", _) => {
                let message = "a file holds one package, whose name comes first";
                return Err(Diagnostic::error(self.tokens[0].span, message));
            }
            (word, _) if matches!(word, "fix" | "var") || is_marked => self
                .variable(marks)
                .map(|it| (Statement::Variable(it.clone()), it.name.clone()))?,
            _ => return self.expression().map(Statement::Expression),
        };
        self.entities.extend(has_keywords.then_some(name));
        Ok(statement)
    }

    fn marks(&mut self) -> Parsed<Marks> {
        let mut marks = Marks::default();
        loop {
            if self.take("private") {
                marks.is_private = true;
            } else if self.take("override") {
                marks.is_override = true;
            } else {
                let count = self.keywords_ahead();
                if count == 0 {
                    return Ok(marks);
                }
                for _ in 0..count {
                    marks.keywords.push(Keyword {
                        name: self.take_name(),
                        arguments: self.optional_arguments()?,
                    });
                }
            }
        }
    }

    /// How many calls stand before a definition on this line.
    fn keywords_ahead(&self) -> usize {
        let mut count = 0;
        for (index, token) in self.tokens.iter().enumerate() {
            if index > 0 && token.starts_line {
                break;
            } else if DEFINING_WORDS.contains(&self.spelling(token)) {
                return count;
            } else if self.is_name(token) {
                count += 1;
            } else if token.kind != Kind::Parentheses
                || index == 0
                || !self.is_name(&self.tokens[index - 1])
            {
                break;
            }
        }
        0
    }

    fn function(&mut self, marks: Marks) -> Parsed<Rc<Function>> {
        self.advance();
        self.count_part()?;
        let context_is_entity = self.take("%");
        let has_context = self.tokens.first().is_some_and(|first| self.is_name(first))
            && self.tokens.get(1).is_some_and(|second| {
                !second.starts_line
                    && (self.is_name(second)
                        || self.spelling(second) == "*"
                        || operator_header(&self.tokens[1..], true, self.text).is_some())
            });
        let context = has_context.then(|| self.take_name());
        self.entities
            .extend(context.clone().filter(|_| context_is_entity));
        let is_collection = self.take("*");
        let (name, form, parameters) = self.header("the name of the function")?;
        let result = self.annotation()?;
        let body = match self.take_group(Kind::Braces) {
            Some(group) => Some(self.braces(group)?),
            None => self.take("=").then(|| self.expression()).transpose()?,
        };
        let function = Function {
            marks,
            context,
            context_is_entity,
            is_collection,
            name,
            form,
            parameters,
            result,
            body,
        };
        Ok(Rc::new(function))
    }

    fn header(&mut self, what: &str) -> Parsed<(Name, Form, Vec<Rc<Variable>>)> {
        let Some((_, form)) = operator_header(self.tokens, false, self.text) else {
            let name = self.name(what)?;
            return Ok(match self.take_group(Kind::Parentheses) {
                Some(group) => (name, Form::Parentheses, self.parameters(group)?),
                None => (name, Form::Bare, Vec::new()),
            });
        };
        let mut parameters = Vec::new();
        let mut operand = |parser: &mut Self| {
            let group = parser.advance();
            parser
                .within(group, Self::parameter)
                .map(|parameter| parameters.push(parameter))
        };
        (form != Form::Prefix).then(|| operand(self)).transpose()?;
        let name = self.take_name();
        (form != Form::Postfix).then(|| operand(self)).transpose()?;
        Ok((name, form, parameters))
    }

    pub fn parameters(&mut self, group: &'a Token) -> Parsed<Vec<Rc<Variable>>> {
        let parameters = self.list(group, Self::parameter)?;
        let mut from_first_default = parameters
            .iter()
            .skip_while(|parameter| parameter.value.is_none());
        if let Some(Variable { name, .. }) = from_first_default
            .find(|it| it.value.is_none())
            .map(Rc::as_ref)
        {
            let message = format!("the parameter {} does not have a default value", name.text);
            return Err(Diagnostic::error(name.span, message)
                .with_help("parameters with defaults come last"));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        if let Some(repeated) = parameters
            .iter()
            .find(|parameter| !seen.insert(&parameter.name.text))
        {
            let message = format!("two parameters are called {}", repeated.name.text);
            return Err(Diagnostic::error(repeated.name.span, message));
        }
        Ok(parameters)
    }

    fn parameter(&mut self) -> Parsed<Rc<Variable>> {
        let marks = self.marks()?;
        let kind = if self.take("%") {
            Some(VariableKind::Deferred)
        } else {
            self.variable_kind()
        };
        let name = self.name("the name of a parameter")?;
        let annotation = self.annotation()?;
        self.entities
            .extend(marks.keywords.first().map(|_| name.clone()));
        let value = self.take("=").then(|| self.expression()).transpose()?;
        let kind = kind.unwrap_or(VariableKind::Parameter);
        Ok(Rc::new(Variable {
            marks,
            kind,
            owner: None,
            name,
            annotation,
            value,
        }))
    }

    fn variable_kind(&mut self) -> Option<VariableKind> {
        let kinds = [("fix", VariableKind::Fix), ("var", VariableKind::Var)];
        kinds
            .into_iter()
            .find(|(word, _)| self.take(word))
            .map(|(_, kind)| kind)
    }

    fn variable(&mut self, marks: Marks) -> Parsed<Rc<Variable>> {
        let kind = self.variable_kind().unwrap_or(VariableKind::Var);
        let mut name = self.name("the name of the variable")?;
        let mut owner = None;
        if self.continuation().is_some_and(|token| self.is_name(token)) {
            owner = Some(std::mem::replace(&mut name, self.take_name()));
        }
        let annotation = self.annotation()?;
        let value = match owner {
            Some(_) => self
                .take_group(Kind::Braces)
                .map(|group| self.braces(group)),
            None => self.take_on_line("=").then(|| self.expression()),
        };
        Ok(Rc::new(Variable {
            marks,
            kind,
            owner,
            name,
            annotation,
            value: value.transpose()?,
        }))
    }

    fn unpack(&mut self) -> Parsed<Statement> {
        let is_mutable = self.variable_kind() == Some(VariableKind::Var);
        let pattern = self.pattern()?;
        self.expect("=")?;
        Ok(Statement::Unpack {
            pattern,
            is_mutable,
            value: self.expression()?,
        })
    }

    /// Reads `*`, `: Int`, `: Int*` or `: Int(5)`, if one is there.
    pub fn annotation(&mut self) -> Parsed<Annotation> {
        let mut annotation = Annotation {
            is_starred: self.take_on_line("*"),
            ..Annotation::default()
        };
        if !self.take_on_line(":") {
            return Ok(annotation);
        }
        let is_operator = [Form::Infix, Form::Prefix, Form::Postfix]
            .map(|it| self.operators.has(self.ahead(0), it));
        let class = if is_operator.contains(&true) {
            self.take_name()
        } else {
            self.name("the name of a class")?
        };
        annotation.class = Some(class);
        annotation.is_starred |= self.take_on_line("*");
        if let Some(group) = self.take_group(Kind::Parentheses) {
            let limit = self.text[group.span.range()]
                .trim_matches(['(', ')', ' '])
                .parse()
                .ok();
            let fault =
                || Diagnostic::error(group.span, "a cardinality is a whole number above zero");
            annotation.limit = Some(limit.filter(|&limit| limit > 0).ok_or_else(fault)?);
        }
        Ok(annotation)
    }

    fn class(&mut self, marks: Marks) -> Parsed<Rc<Class>> {
        self.count_part()?;
        let kind = match self.take_name().text.as_ref() {
            "fix" if self.take("class") => ClassKind::Structure,
            "object" => ClassKind::Object,
            _ => ClassKind::Plain,
        };
        let (name, form, parameters) = match kind {
            ClassKind::Object => (self.name("the name of the object")?, Form::Bare, Vec::new()),
            _ => self.header("the name of the class")?,
        };
        let mut parents = Vec::new();
        while self.take(if parents.is_empty() { "extends" } else { "," }) {
            parents.push((
                self.name("the name of a class")?,
                self.optional_arguments()?,
            ));
        }
        let body = self
            .take_group(Kind::Braces)
            .map(|group| self.within(group, Self::statements));
        let body = body.transpose()?.unwrap_or_default();
        Ok(Rc::new(Class {
            marks,
            kind,
            name,
            form,
            parameters,
            parents,
            body,
        }))
    }
}

fn is_attached_parentheses(token: &Token) -> bool {
    token.kind == Kind::Parentheses && !token.starts_line
}
