//! Finds whether an expression uses its context, itself or through the functions that it calls.
//!
//! `next_` needs to know. `page.title` asks the page for something, and `page.tag("p")` makes
//! something for it, although either may be a function that is defined on `Any`.

use super::Lowerer;
use super::variables::Binding;
use crate::libretto::program::{Body, ClassId, Definition, PackageId};
use crate::libretto::syntax::ast::{
    Argument, Call, Case, Expression, ExpressionKind as E, Form, Piece, Statement, Step,
};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Where an expression stands, in relation to the context in question.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// In that context, and its value is the result. An assignment gives its context.
    Result,
    Operand,
    /// In another context, from which only `this` leads back.
    Elsewhere,
}

impl Place {
    fn operand(self) -> Self {
        match self {
            Self::Elsewhere => Self::Elsewhere,
            _ => Self::Operand,
        }
    }
}

struct Search<'l, 'p> {
    lowerer: &'l Lowerer<'p>,
    package: PackageId,
    /// The walk is in the body of a function, where `this` is the context.
    is_in_body: bool,
    /// The variables around the code that is being lowered are in sight.
    sees_locals: bool,
    variables: Vec<Rc<str>>,
    /// The functions that are called in the context. They wait, so that a chain takes no stack.
    pending: Vec<(Rc<Definition>, Place)>,
    seen: FxHashSet<(Rc<str>, Place)>,
}

impl Lowerer<'_> {
    pub(super) fn uses_context(&self, expression: &Expression) -> bool {
        let mut search = Search::new(self);
        search.expression(expression, Place::Result) || search.pending_bodies()
    }

    pub(super) fn call_uses_context(&self, definition: &Rc<Definition>) -> bool {
        let mut search = Search::new(self);
        search.definition(definition, Place::Result) || search.pending_bodies()
    }
}

/// Each method answers whether it has found a use.
impl<'l, 'p> Search<'l, 'p> {
    fn new(lowerer: &'l Lowerer<'p>) -> Self {
        Self {
            lowerer,
            package: lowerer.scope.package,
            is_in_body: false,
            sees_locals: true,
            variables: Vec::new(),
            pending: Vec::new(),
            seen: FxHashSet::default(),
        }
    }

    fn pending_bodies(&mut self) -> bool {
        self.is_in_body = true;
        while let Some((definition, place)) = self.pending.pop() {
            let (Body::Function(function) | Body::Nested(_, function)) = &definition.body else {
                continue;
            };
            self.package = definition.package;
            self.sees_locals = matches!(definition.body, Body::Nested(..));
            let parameters = function.parameters.iter();
            self.variables = parameters.map(|it| it.name.text.clone()).collect();
            let is_used = match &function.body {
                // A body of cases matches the context.
                Some(body) => matches!(body.kind, E::Cases(_)) || self.expression(body, place),
                None => false,
            };
            if is_used {
                return true;
            }
        }
        false
    }

    fn definition(&mut self, definition: &Rc<Definition>, place: Place) -> bool {
        match &definition.body {
            _ if definition.context != ClassId::ANY || definition.is_collection => true,
            Body::Library(_) => match &*definition.name.text {
                "toString" => true,
                "print" | "println" => definition.parameters.is_empty() || place == Place::Result,
                _ => false,
            },
            Body::Function(_) | Body::Nested(..) => {
                if self.seen.insert((definition.symbol.clone(), place)) {
                    self.pending.push((definition.clone(), place));
                }
                false
            }
            Body::Construct(_) | Body::Object(_) => false,
            Body::Read(_) | Body::Write(_) | Body::Entity => true,
        }
    }

    fn expression(&mut self, expression: &Expression, place: Place) -> bool {
        let operand = place.operand();
        match &expression.kind {
            E::Int(_) | E::Real(_) | E::Text(..) | E::Entity(_) => false,
            E::This => self.is_in_body,
            E::Context => place != Place::Elsewhere,
            E::ThisField => self.is_in_body || place != Place::Elsewhere,
            E::Sequence(elements) => elements.iter().any(|it| self.expression(it, place)),
            E::List(elements) => elements.iter().any(|it| self.expression(it, operand)),
            E::Block(statements) => self.block(statements, place),
            E::Function(_, body) => self.expression(body, Place::Elsewhere),
            E::Cases(cases) => self.cases(cases),
            E::Call(call) => self.arguments(&call.arguments, place) || self.call(call, place),
            E::Apply(callee, arguments) => {
                self.applied(callee, operand) || self.arguments(arguments, place)
            }
            E::Path(steps) => self.path(steps, operand),
            E::And(first, second) => {
                self.expression(first, operand) || self.expression(second, place)
            }
            E::Or(first, second) => self.expression(first, place) || self.expression(second, place),
            E::Not(inner) | E::Delete(inner) => self.expression(inner, operand),
            E::If(test, yes, no) => {
                let mut branches = [yes].into_iter().chain(no);
                self.expression(test, operand) || branches.any(|it| self.expression(it, place))
            }
            E::Match(subject, function) => {
                self.expression(subject, operand) || self.expression(function, operand)
            }
            E::Try(body, cases, finally) => {
                self.expression(body, place)
                    || self.cases(cases)
                    || finally
                        .iter()
                        .any(|it| self.expression(it, Place::Elsewhere))
            }
            E::Trap(body, cases) => self.expression(body, place) || self.cases(cases),
            E::Return(value) => value.iter().any(|it| self.expression(it, operand)),
            E::Assign(target, _, value) => {
                let is_dotted = matches!(target.kind, E::Path(_));
                (place == Place::Result && !is_dotted)
                    || self.expression(target, operand)
                    || self.expression(value, operand)
            }
        }
    }

    fn call(&mut self, call: &Call, place: Place) -> bool {
        let name = &call.name.text;
        if place == Place::Elsewhere
            || matches!(call.form, Form::Prefix | Form::Infix | Form::Postfix)
        {
            return false;
        }
        let Lowerer { program, names, .. } = self.lowerer;
        let local = names.get(name).filter(|_| self.sees_locals);
        let is_variable = self.variables.contains(name)
            || matches!(local, Some(Binding::Variable(_)))
            || name.starts_with('_');
        if is_variable && !call.is_field {
            return false;
        }
        if let Some(Binding::Functions(nested)) = local {
            return nested.iter().any(|(it, _)| self.definition(it, place));
        }
        let class = program.class_named(self.package, name);
        let is_test = call.form == Form::Bare
            && class.is_some_and(|class| !program.classes[class].is_object());
        let definitions = program.visible(self.package, name);
        // `println(x)` cannot mean `println()`, which prints the context.
        let may_be_meant = |it: &&Rc<Definition>| {
            it.form != Form::Parentheses || it.parameters.len() >= call.arguments.len().min(1)
        };
        let mut meant = definitions.iter().filter(may_be_meant);
        // A name that nothing defines goes to the context's `missing_`.
        is_test || definitions.is_empty() || meant.any(|it| self.definition(it, place))
    }

    fn arguments(&mut self, arguments: &[Argument], place: Place) -> bool {
        let mut values = arguments.iter().map(|argument| &argument.value);
        values.any(|value| self.expression(value, place.operand()))
    }

    /// The holes of a string are evaluated only when it is applied.
    fn applied(&mut self, callee: &Expression, place: Place) -> bool {
        let E::Text(_, Ok(pieces)) = &callee.without_parentheses().kind else {
            return self.expression(callee, place);
        };
        let mut pieces = pieces.iter();
        pieces.any(|piece| matches!(piece, Piece::Hole(hole) if self.expression(hole, place)))
    }

    fn path(&mut self, steps: &[Step], first: Place) -> bool {
        steps.iter().enumerate().any(|(index, step)| match step {
            Step::Value(inner) | Step::Block(inner) | Step::Filter(inner) => {
                self.expression(inner, if index == 0 { first } else { Place::Elsewhere })
            }
            Step::As(_) | Step::Index(_) => false,
        })
    }

    fn cases(&mut self, cases: &[Case]) -> bool {
        let mut inner = cases
            .iter()
            .flat_map(|case| case.guard.iter().chain([&case.body]));
        inner.any(|it| self.expression(it, Place::Elsewhere))
    }

    fn block(&mut self, statements: &[Statement], place: Place) -> bool {
        let outer_variables = self.variables.len();
        let is_used = statements.iter().enumerate().any(|(index, statement)| {
            let is_last = index + 1 == statements.len();
            match statement {
                Statement::Expression(it) if is_last => self.expression(it, place),
                Statement::Expression(value) | Statement::Unpack { value, .. } => {
                    self.expression(value, place.operand())
                }
                Statement::Variable(variable) => {
                    let mut value = variable.value.iter();
                    let is_used = value.any(|it| self.expression(it, place.operand()));
                    self.variables.push(variable.name.text.clone());
                    is_used
                }
                Statement::Function(_) | Statement::Class(_) => false,
            }
        });
        self.variables.truncate(outer_variables);
        is_used
    }
}
