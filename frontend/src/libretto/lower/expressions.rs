//! Lowers literals, blocks, conditions and parametric strings, and hands other expressions on.

use super::calls::Meanings;
use super::offers::Offer;
use super::paths::Sink;
use super::{Lowerer, Value};
use crate::emitter::Target;
use crate::libretto::program::{Body, ClassId, Shape};
use crate::libretto::syntax::ast::{Expression, ExpressionKind as E, Form, Name, Piece, Statement};
use gracejit_ir::Operand;

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Value {
        self.evaluate(expression, true)
    }

    /// A path whose value is not used gathers no results.
    pub(super) fn evaluate(&mut self, expression: &Expression, is_used: bool) -> Value {
        self.at(expression, |this| this.evaluate_here(expression, is_used))
    }

    pub(super) fn at(
        &mut self,
        expression: &Expression,
        work: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        self.scoped(|this| {
            this.span = expression.span;
            this.tidily(work)
        })
    }

    fn evaluate_here(&mut self, expression: &Expression, is_used: bool) -> Value {
        let branch = |this: &mut Self, branch: &Expression| this.evaluate(branch, is_used);
        match &expression.kind {
            E::Int(number) => Value::one(self.number(*number), ClassId::INT),
            E::Real(number) => {
                let number = self.number(*number);
                Value::one(self.support("realOf", &[number]), ClassId::REAL)
            }
            E::Text(text, _) => Value::one(self.text(text), ClassId::STRING),
            E::This => self.read(self.scope.this),
            E::Context => self.scope.context,
            E::ThisField => {
                let property = self.read(self.scope.this).operand;
                self.map(self.scope.context, |this, key| {
                    Value::any(this.support("valueIn", &[property, key.operand]))
                })
            }
            E::Entity(name) => self.entity(name),
            E::Sequence(elements) if elements.len() == 1 => self.evaluate(&elements[0], is_used),
            E::Sequence(elements) => self.sequence(elements.len(), |this, index| {
                this.expression(&elements[index])
            }),
            E::List(elements) => {
                let elements = self.sequence(elements.len(), |this, index| {
                    this.expression(&elements[index])
                });
                Value::one(self.support("listOf", &[elements.operand]), ClassId::LIST)
            }
            E::Block(statements) => self.block(statements, is_used, false),
            E::Function(None, body) => self.underscored_function(body),
            E::Function(Some(parameters), body) => self.anonymous_function(parameters, body),
            E::Cases(cases) => self.partial_function(cases),
            E::Call(call) => self.call(call, None, false),
            E::Apply(callee, arguments) => self.application(callee, arguments),
            E::Path(steps) => self.path(steps, is_used),
            E::And(condition, consequence) => {
                self.conditional(condition, consequence, None, branch)
            }
            E::If(condition, yes, no) => self.conditional(condition, yes, no.as_deref(), branch),
            E::Or(first, second) => {
                let mut join = self.join();
                let otherwise = self.target();
                let first = self.expression(first);
                self.jump_on(first, false, otherwise);
                self.arrive(&mut join, first);
                self.place(otherwise);
                let second = self.evaluate(second, is_used);
                self.meet(join, second)
            }
            E::Not(operand) => {
                self.truth_of(|this, otherwise| this.branch(operand, true, otherwise))
            }
            E::Match(subject, function) => self.matching(subject, function),
            E::Try(body, cases, None) => self.guarded(body, cases, false),
            E::Try(body, cases, Some(finally)) => self.with_finally(body, cases, finally),
            E::Trap(body, cases) => self.guarded(body, cases, true),
            E::Return(value) => self.leave(value.as_deref()),
            E::Assign(target, assignment, value) => self.assignment(target, *assignment, value),
            E::Delete(target) => self.deletion(target),
        }
    }

    /// The flat sequence of `length` values.
    pub(super) fn sequence(
        &mut self,
        length: usize,
        mut element: impl FnMut(&mut Self, usize) -> Value,
    ) -> Value {
        match length {
            0 => return self.empty(),
            1 => return element(self, 0),
            _ => {}
        }
        let mut sink = Sink::new(self, true);
        for index in 0..length {
            let mark = self.code().mark();
            let value = element(self, index);
            self.deliver(&mut sink, value);
            sink.repeats = true;
            self.code().release(mark);
        }
        self.drain(sink)
    }

    /// In a block that follows a step, each statement is also offered to the context's `next_`.
    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        is_used: bool,
        follows_step: bool,
    ) -> Value {
        let start = self.names.mark();
        let mut value = self.empty();
        self.declare_nested(statements);
        for (index, statement) in statements.iter().enumerate() {
            let mark = self.code().mark();
            let is_last = index + 1 == statements.len();
            let Statement::Expression(expression) = statement else {
                self.local_definition(statement, start);
                value = self.empty();
                continue;
            };
            value = match follows_step && self.has_takers() {
                true => self.offer(expression, Offer::Statement),
                false => self.evaluate(expression, is_used && is_last),
            };
            if !is_last {
                self.code().release(mark);
            }
        }
        value
    }

    /// `evaluate` lowers a branch.
    pub(super) fn conditional(
        &mut self,
        test: &Expression,
        yes: &Expression,
        no: Option<&Expression>,
        evaluate: impl Fn(&mut Self, &Expression) -> Value,
    ) -> Value {
        let mut join = self.join();
        let otherwise = self.target();
        self.branch(test, false, otherwise);
        let mark = self.code().mark();
        let yes = evaluate(self, yes);
        self.arrive(&mut join, yes);
        self.code().release(mark);
        self.place(otherwise);
        let no = match no {
            Some(no) => evaluate(self, no),
            None => Value {
                class: yes.class,
                ..self.empty()
            },
        };
        self.meet(join, no)
    }

    /// Jumps to `target` if the truth of `condition` is `when`.
    pub(super) fn branch(&mut self, condition: &Expression, when: bool, target: Target) {
        let condition = condition.without_parentheses();
        match &condition.kind {
            E::Not(operand) => self.branch(operand, !when, target),
            E::And(first, second) | E::Or(first, second) => {
                let decisive = matches!(condition.kind, E::Or(..));
                let after = self.target();
                self.branch(
                    first,
                    decisive,
                    if when == decisive { target } else { after },
                );
                self.branch(second, when, target);
                self.place(after);
            }
            _ => {
                let mark = self.code().mark();
                let value = self.expression(condition);
                self.jump_on(value, when, target);
                self.code().release(mark);
            }
        }
    }

    /// Fills the holes of a parametric string. If `escape` is a function, each value goes through
    /// it.
    pub(super) fn template(&mut self, pieces: &[Piece], escape: Option<Value>) -> Value {
        let mut piece = |piece: &Piece| match piece {
            Piece::Text(text) => self.text(text),
            Piece::Hole(hole) => self.at(hole, |this| this.hole(hole, escape)).operand,
        };
        let texts: Vec<Operand> = pieces.iter().map(&mut piece).collect();
        let joined = if let [only] = texts[..] {
            only
        } else {
            self.primitive("concatenate", &texts)
        };
        Value::one(joined, ClassId::STRING)
    }

    fn hole(&mut self, hole: &Expression, escape: Option<Value>) -> Value {
        let mut value = self.expression(hole);
        if let Some(escape) = escape {
            let mut join = self.join();
            let plain = self.target();
            self.jump_on(escape, false, plain);
            let escaped = self.map(value, |this, element| this.apply(escape, element, &[]));
            self.arrive(&mut join, escaped);
            self.place(plain);
            value = self.meet(join, value);
        }
        Value::any(self.support("textOf", &[value.operand]))
    }

    /// The object `%name`.
    pub(super) fn entity(&mut self, name: &Name) -> Value {
        if let Some(variable) = self.variable_named(name) {
            return self.read(variable);
        }
        let Meanings {
            definitions,
            closures,
        } = self.meanings(&name.text);
        if !closures.is_empty() {
            return self.function_object(definitions[0].parameters.len(), |this, inputs| {
                let shape = Shape::new(&name.text, Form::Either, inputs.len());
                let arguments = inputs.iter().map(|&input| Value::any(input));
                let inputs: Vec<_> = [this.scope.context].into_iter().chain(arguments).collect();
                let Meanings {
                    definitions,
                    closures,
                } = this.meanings(&name.text);
                this.send(&shape, &definitions, &inputs, &closures)
            });
        }
        let external = definitions
            .iter()
            .find(|it| matches!(it.body, Body::Read(_)) && !it.is_member());
        let class = self.program.entity(self.scope.package, &name.text);
        let package = &self.program.packages[self.scope.package].ast;
        let is_package = package
            .name
            .as_ref()
            .is_some_and(|package| package.text == name.text);
        match (external, class) {
            (Some(field), _) => self.property(field.package, &field.name),
            (None, Some(class)) if is_package || !definitions.is_empty() => self.object(class),
            _ => self.error(
                name.span,
                format!(
                    "there is no function, class or field {} for `%` to mean",
                    name.text
                ),
            ),
        }
    }
}
