//! Builds method headers: linear and generalised names, parameters and type parameters.

use super::{Builder, Children, Pair, Rule, fitted, is_missing, writer_name};
use crate::grace::Overrides;
use crate::grace::syntax::ast::*;

impl Builder<'_> {
    pub(super) fn header(&mut self, pair: Pair) -> Header {
        if is_missing(pair.as_rule()) {
            return self.nameless_header(&pair);
        }
        let span = self.span_of(&pair);
        let mut children = Children::of(pair);
        let first = children.required();
        let (name, takes_one) = match first.as_rule() {
            Rule::keyword => (self.prefix_name(&children.required()), false),
            Rule::name if children.optional(Rule::writer).is_some() => {
                (writer_name(&self.name_of(&first)), true)
            }
            rule => (
                self.name_of(&first),
                matches!(rule, Rule::operator | Rule::equals_operator),
            ),
        };
        let mut type_parameters = self.type_parameters(&mut children);
        let mut parameters = Vec::new();
        if let Some(list) = children.optional(Rule::parameters) {
            let span = self.span_of(&list);
            parameters = self.parameters(list);
            if takes_one
                && !matches!(
                    parameters[..],
                    [Parameter {
                        is_variadic: false,
                        ..
                    }]
                )
            {
                let help = format!("write `{}(value)`", name.text);
                self.reject(
                    span,
                    format!("the method `{}` must have exactly one parameter", name.text),
                    help,
                );
            } else if parameters.is_empty() {
                let help = format!("write `{}` alone", name.text);
                let message = "a method without parameters has no parentheses";
                self.reject_with_fix(span, message, help, "");
            }
        }
        let mut elements = vec![HeaderElement::Part(HeaderPart { name, parameters })];
        let mut result_type = None;
        for child in children {
            match child.as_rule() {
                Rule::type_expression => result_type = Some(self.expression(child)),
                Rule::forall => self.add_type_parameters(child, &mut type_parameters),
                _ => self.element(child, &mut elements),
            }
        }
        Header {
            id: self.id(),
            span,
            elements,
            type_parameters,
            result_type,
        }
    }

    fn element(&mut self, pair: Pair, elements: &mut Vec<HeaderElement>) {
        let rule = pair.as_rule();
        let mut children = Children::of(pair);
        match rule {
            Rule::part => {
                let name = self.name_of(&children.required());
                elements.push(HeaderElement::Part(HeaderPart {
                    name,
                    parameters: self.parameters(children.required()),
                }));
            }
            Rule::repetition => {
                let multiplicity = children.required().as_str();
                let body = self.variable_body(children.required());
                elements.extend(body.map(match multiplicity {
                    "?" => HeaderElement::Optional,
                    "*" => HeaderElement::Star,
                    _ => HeaderElement::Plus,
                }));
            }
            Rule::group if children.0.len() > 1 => {
                let options: Vec<_> = children
                    .filter_map(|option| self.variable_body(option))
                    .collect();
                if !options.is_empty() {
                    elements.push(HeaderElement::Choice(options));
                }
            }
            _ if is_missing(rule) => {}
            _ => children.for_each(|child| self.element(child, elements)),
        }
    }

    /// Greedy matching chooses by the first part of a body, so that part must always be there.
    fn variable_body(&mut self, pair: Pair) -> Option<Vec<HeaderElement>> {
        let span = self.span_of(&pair);
        let mut body = Vec::new();
        self.element(pair, &mut body);
        if !matches!(
            body.first()?,
            HeaderElement::Part(_) | HeaderElement::Choice(_)
        ) {
            let message = "a variable part of a method's name must begin with an ordinary part";
            self.reject(span, message, "put a part without `?`, `*` or `+` first");
            return None;
        }
        Some(body)
    }

    fn parameters(&mut self, list: Pair) -> Vec<Parameter> {
        let parameter = |pair| {
            let mut children = Children::of(pair);
            let is_variadic = children.optional(Rule::variadic).is_some();
            let name = self.name_of(&children.required());
            self.summary.overrides |= Overrides::declared_by_variable(&name);
            Parameter {
                id: self.id(),
                name,
                declared_type: self.declared_type(&mut children),
                is_variadic,
            }
        };
        let written = Children::of(list).filter(|child| child.as_rule() == Rule::parameter);
        let parameters = fitted(written.map(parameter).collect());
        if let Some(second) = parameters
            .iter()
            .filter(|parameter| parameter.is_variadic)
            .nth(1)
        {
            let message = "only one parameter in a list can be variadic";
            self.reject(
                second.name.span,
                message,
                "move this one to another part of the name",
            );
        }
        parameters
    }

    pub(super) fn declared_type(&mut self, children: &mut Children) -> Option<Expression> {
        children
            .optional(Rule::type_expression)
            .map(|pair| self.expression(pair))
    }

    pub(super) fn type_parameters(&mut self, children: &mut Children) -> TypeParameters {
        let mut all = TypeParameters::default();
        if let Some(list) = children.optional(Rule::type_parameters) {
            self.add_type_parameters(list, &mut all);
        }
        all
    }

    fn add_type_parameters(&mut self, list: Pair, all: &mut TypeParameters) {
        for child in Children::of(list) {
            match child.as_rule() {
                Rule::name => {
                    let name = self.name_of(&child);
                    all.parameters.push(Parameter {
                        id: self.id(),
                        name,
                        declared_type: None,
                        is_variadic: false,
                    });
                }
                Rule::condition => {
                    let mut parts = Children::of(child);
                    let parameter = self.name_of(&parts.required());
                    let relation = self.name_of(&parts.required());
                    all.conditions.push(WhereCondition {
                        parameter,
                        relation,
                        bound: self.expression(parts.required()),
                    });
                }
                _ => {}
            }
        }
    }
}
