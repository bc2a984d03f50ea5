//! Lowers `=`, `+=`, `.=` and `--`. Sequences never change: a variable or a field gets a new one.

use super::variables::VariableId;
use super::{Count, Lowerer, Value};
use crate::Diagnostic;
use crate::libretto::program::{Shape, writer_name};
use crate::libretto::syntax::ast::{
    Assignment, Call, Expression, ExpressionKind as E, Form, Name, Pattern, Step,
};
use gracejit_ir::Operand;

/// What is assigned to.
#[derive(Clone, Copy)]
enum Place<'s> {
    Variable(VariableId, &'s Name),
    Field(Value, &'s Call),
    /// The external field that `this` is, of this owner.
    ThisField(Value),
}

/// `None` deletes.
type Change = Option<(Assignment, Value)>;

/// Reads an expression as a pattern, and notes each of its names.
fn as_pattern<'s>(
    target: &'s Expression,
    names: &mut Vec<(&'s Name, &'s Expression)>,
) -> Result<Pattern, Diagnostic> {
    let equal = |kind| {
        Ok(Pattern::Equal(Expression {
            kind,
            span: target.span,
        }))
    };
    match &target.kind {
        E::Int(number) => equal(E::Int(*number)),
        E::Real(number) => equal(E::Real(*number)),
        E::Text(text, _) => equal(E::Text(text.clone(), Ok(Vec::new()))),
        E::Call(call) if call.form == Form::Bare => {
            names.extend((&*call.name.text != "_").then_some((&call.name, target)));
            Ok(Pattern::Name(call.name.clone(), Default::default()))
        }
        E::Call(call) => {
            let parts = call
                .arguments
                .iter()
                .map(|argument| as_pattern(&argument.value, names));
            Ok(Pattern::Undo(
                call.name.clone(),
                parts.collect::<Result<_, _>>()?,
            ))
        }
        _ => Err(Diagnostic::error(target.span, "expected a pattern")),
    }
}

impl Lowerer<'_> {
    pub(super) fn assignment(
        &mut self,
        target: &Expression,
        assignment: Assignment,
        value: &Expression,
    ) -> Value {
        match &target.kind {
            E::Call(call) if assignment == Assignment::Replace && self.is_pattern(call) => {
                self.assign_by_matching(target, value)
            }
            _ => {
                let value = self.expression(value);
                self.change(target, Some((assignment, value)));
            }
        }
        self.scope.context
    }

    /// Whether `name(...)` before `=` takes a value apart, rather than naming an element.
    fn is_pattern(&self, call: &Call) -> bool {
        let program = self.program;
        let name = &call.name.text;
        call.form == Form::Parentheses
            && self.names.get(name).is_none()
            && program
                .visible(self.scope.package, &writer_name(name))
                .is_empty()
            && !program.visible(self.scope.package, name).is_empty()
    }

    fn assign_by_matching(&mut self, target: &Expression, value: &Expression) {
        let mut names = Vec::new();
        let pattern = match as_pattern(target, &mut names) {
            Ok(pattern) => pattern,
            Err(fault) => {
                self.report(fault);
                return;
            }
        };
        let parts: Vec<_> = self.scoped(|this| {
            this.unpack(&pattern, false, value);
            names
                .iter()
                .map(|(name, _)| this.variable_named(name).map(|part| this.read(part)))
                .collect()
        });
        for ((_, place), part) in names.into_iter().zip(parts) {
            part.map(|part| self.change(place, Some((Assignment::Replace, part))));
        }
    }

    pub(super) fn deletion(&mut self, target: &Expression) -> Value {
        self.change(target, None)
    }

    /// Gives what was deleted.
    fn change(&mut self, target: &Expression, change: Change) -> Value {
        let (owners, last) = match &target.kind {
            E::Path(steps) => match steps.split_last() {
                Some((Step::Value(last), before)) => (Some(self.path(before, true)), last),
                _ => (None, target),
            },
            _ => (None, target),
        };
        self.span = last.span;
        let call = match &last.kind {
            E::ThisField => {
                let owners = owners.unwrap_or(self.scope.context);
                return self.map(owners, |this, owner| {
                    this.update(Place::ThisField(owner), None, change)
                });
            }
            E::Call(call) if call.form == Form::Bare => call,
            E::Call(call) if call.form == Form::Parentheses && call.arguments.len() == 1 => call,
            _ => {
                return self.error(
                    last.span,
                    "only a variable, a field or an element of one can be changed",
                );
            }
        };
        let index = call
            .arguments
            .first()
            .map(|index| self.expression(&index.value).operand);
        let variable = if owners.is_none() && !call.is_field {
            self.variable_named(&call.name)
        } else {
            None
        };
        if let Some(variable) = variable {
            return self.update(Place::Variable(variable, &call.name), index, change);
        }
        let update = |this: &mut Self, owner| this.update(Place::Field(owner, call), index, change);
        match owners.or((self.scope.context.count == Count::Any).then_some(self.scope.context)) {
            Some(owners) => self.map(owners, update),
            None => {
                let shape = Self::writer_shape(call);
                let program = self.program;
                let fits = shape.fits(
                    &program.visible(self.scope.package, &shape.name),
                    &program.classes,
                );
                if fits.is_empty() {
                    let message =
                        format!("there is no variable or field {} to change", call.name.text);
                    return self.report_unknown(
                        Diagnostic::error(last.span, message).with_help("`var` declares one"),
                    );
                }
                let owner = self.receiver_among(&fits);
                update(self, owner)
            }
        }
    }

    fn writer_shape(call: &Call) -> Shape {
        Shape {
            only_fields: call.is_field,
            ..Shape::new(&writer_name(&call.name.text), Form::Either, 1)
        }
    }

    fn update(&mut self, place: Place, index: Option<Operand>, change: Change) -> Value {
        let mut old = self.empty();
        if index.is_some() || !matches!(change, Some((Assignment::Replace, _))) {
            old = self.load(place);
        }
        let mut support = |name, arguments: &[Operand]| Value::any(self.support(name, arguments));
        let (new, deleted) = match (change, index) {
            (Some((Assignment::Replace, value)), None) => (value, None),
            (Some((Assignment::Append, value)), None) => {
                (support("append", &[old.operand, value.operand]), None)
            }
            (Some((Assignment::Prepend, value)), None) => {
                (support("append", &[value.operand, old.operand]), None)
            }
            (Some((Assignment::Replace, value)), Some(index)) => (
                support("replaceAt", &[old.operand, index, value.operand]),
                None,
            ),
            (Some(_), Some(_)) => {
                return self.error(
                    self.span,
                    "`+=` and `.=` add to a sequence, not to an element",
                );
            }
            (None, Some(index)) => (
                support("removeAt", &[old.operand, index]),
                Some(support("elementAt", &[old.operand, index])),
            ),
            (None, None) => (self.empty(), Some(old)),
        };
        self.put(place, new);
        deleted.unwrap_or_else(|| self.empty())
    }

    fn load(&mut self, place: Place) -> Value {
        match place {
            Place::Variable(variable, _) => self.read(variable),
            Place::Field(owner, call) => {
                let shape = Shape {
                    only_fields: call.is_field,
                    ..Shape::new(&call.name.text, Form::Bare, 0)
                };
                self.send(
                    &shape,
                    &self.program.visible(self.scope.package, &shape.name),
                    &[owner],
                    &[],
                )
            }
            Place::ThisField(owner) => {
                let property = self.read(self.scope.this).operand;
                Value::any(self.support("valueIn", &[property, owner.operand]))
            }
        }
    }

    fn put(&mut self, place: Place, value: Value) {
        match place {
            Place::Variable(variable, name) => self.assign_variable(variable, name, value),
            Place::Field(owner, call) => {
                let shape = Self::writer_shape(call);
                self.send(
                    &shape,
                    &self.program.visible(self.scope.package, &shape.name),
                    &[owner, value],
                    &[],
                );
            }
            Place::ThisField(owner) => {
                let property = self.read(self.scope.this).operand;
                self.support("putPair", &[property, owner.operand, value.operand]);
            }
        }
    }

    fn assign_variable(&mut self, id: VariableId, name: &Name, value: Value) {
        let variable = &self.variables[id];
        let keywords = variable.keywords.clone();
        let is_set_once = variable.is_set_once;
        let Some((_, holds)) = variable.assignable else {
            let fault = Diagnostic::error(
                name.span,
                format!("{} is immutable, so it cannot be changed", name.text),
            );
            self.report(
                fault.with_help(
                    "declare it with `var`; for a field of this name, write `@` before it",
                ),
            );
            return;
        };
        if is_set_once {
            let unset = self.target();
            let current = self.read(id);
            self.jump_on(current, false, unset);
            self.fail(
                "RequestError",
                &format!("{} is immutable, and already has a value", name.text),
            );
            self.place(unset);
        }
        let value = self.admitted(value, name, &keywords, holds);
        self.write(id, value.operand);
    }
}
