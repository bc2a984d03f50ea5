//! Lowers the bodies of functions: named, nested and anonymous.

use super::variables::Binding;
use super::{Count, Exit, Host, Lowerer, Value};
use crate::libretto::program::{Body, ClassId, Definition, Parameter, Type, check_kinds};
use crate::libretto::syntax::ast::{
    self, Expression, ExpressionKind as E, Statement, VariableKind,
};
use gracejit_ir::{Constant, Instruction, Operand};
use indexmap::IndexMap;
use std::rc::Rc;

const ANONYMOUS: &str = "an anonymous function";

impl Lowerer<'_> {
    /// Makes `this` and `$` the given context, and lets `return` leave the current function.
    pub(super) fn enter(&mut self, context: Value, result: Type) {
        let site = (self.scope.package, self.span);
        let home = self
            .needs
            .contains(&site)
            .then(|| self.produce(|to| Instruction::NewHome { to }));
        let home = home.map(|home| self.fixed(Value::any(home)));
        self.scope.exit = Some(Exit {
            frame: self.frames.len(),
            site,
            home,
            result,
        });
        self.scope.context = context;
        self.scope.this = self.fixed(context);
    }

    pub(super) fn leave(&mut self, value: Option<&Expression>) -> Value {
        let Some(exit) = self.scope.exit else {
            return self.error(
                self.span,
                "`return` belongs in a function, which is defined with `def`",
            );
        };
        let value = value
            .map(|value| self.expression(value))
            .unwrap_or_else(|| self.empty());
        let value = self.checked(value, exit.result, "the result").operand;
        if exit.frame != self.frames.len() {
            self.needs.insert(exit.site);
        }
        match exit.home.filter(|_| exit.frame != self.frames.len()) {
            Some(home) => {
                let home = self.read(home).operand;
                let home = self.in_register(home);
                self.emit(Instruction::ReturnFrom { home, value });
            }
            None => self.emit(Instruction::Return { value }),
        }
        self.empty()
    }

    /// Declares parameters, whose classes have been tested already if `is_dispatched`.
    pub(super) fn receive(
        &mut self,
        parameters: &[Parameter],
        inputs: &[Operand],
        is_dispatched: bool,
    ) -> Vec<Value> {
        let mut receive = |(parameter, &input): (&Parameter, &Operand)| {
            let Parameter {
                declaration,
                accepts,
            } = parameter;
            let role = format!("the parameter {}", declaration.name.text);
            let mut value = Value::any(input);
            self.span = declaration.name.span;
            if let Some(default) = &declaration.value {
                let mut join = self.join();
                let given = self.target();
                let absent = self.constant(Constant::Done);
                self.jump_by("identical", &[input, absent], false, given);
                let is_deferred = declaration.kind == VariableKind::Deferred;
                let default = if is_deferred {
                    self.deferred(default)
                } else {
                    self.expression(default)
                };
                self.arrive(&mut join, default);
                self.place(given);
                value = self.meet(join, value);
            }
            let value = match is_dispatched && declaration.value.is_none() {
                true if parameter.is_counted_by_caller() => self.fitted(
                    Value {
                        count: Count::AtMostOne,
                        ..value
                    },
                    *accepts,
                    &role,
                ),
                true => self.fitted(value, *accepts, &role),
                false => self.checked(value, *accepts, &role),
            };
            let variable = match declaration.kind {
                VariableKind::Var => self.assignable(&declaration.name, *accepts, value.operand),
                _ => self.fixed(value),
            };
            self.bind_declared(declaration, variable);
            value
        };
        parameters.iter().zip(inputs).map(&mut receive).collect()
    }

    /// `inputs` are the context and the parameters. Those of `do` have the caller's context between
    /// them.
    pub(super) fn function_body(
        &mut self,
        definition: &Definition,
        body: &Expression,
        inputs: &[Operand],
    ) -> Operand {
        let parameters = &definition.parameters;
        let class = definition.context;
        let count = match class {
            _ if definition.is_collection => Count::Any,
            ClassId::ANY => Count::AtMostOne,
            _ => Count::One,
        };
        let is_do = inputs.len() == parameters.len() + 2;
        let owner = Value {
            operand: inputs[0],
            count,
            class,
        };
        self.span = definition.name.span;
        self.enter(
            if is_do {
                Value::optional(inputs[1], ClassId::ANY)
            } else {
                owner
            },
            definition.result,
        );
        if class == ClassId::REAL && !is_do {
            let context = Value {
                operand: self.support("asReals", &inputs[..1]),
                ..owner
            };
            self.scope.context = context;
            self.scope.this = self.fixed(context);
        } else if count == Count::One {
            self.scope.host = Some(Host {
                variable: self.fixed(owner),
                class,
                comes_first: is_do,
            });
        }
        self.receive(parameters, &inputs[inputs.len() - parameters.len()..], true);
        let value = match &body.kind {
            E::Cases(cases) => self.at(body, |this| this.match_each(this.scope.context, cases)),
            _ => self.expression(body),
        };
        self.span = definition.name.span;
        self.checked(
            value,
            definition.result,
            &format!("the result of {}", definition.name.text),
        )
        .operand
    }

    /// Makes a block that takes a context and then `arity` arguments.
    pub(super) fn function_object(
        &mut self,
        arity: usize,
        body: impl FnOnce(&mut Self, &[Operand]) -> Value,
    ) -> Value {
        let block = self.closure(Some(ANONYMOUS), 1 + arity, |this, inputs| {
            this.enter(Value::optional(inputs[0], ClassId::ANY), Type::ANYTHING);
            this.scope.host = this.scope.host.map(|host| Host {
                comes_first: true,
                ..host
            });
            body(this, &inputs[1..]).operand
        });
        Value::one(block, ClassId::FUNCTION)
    }

    pub(super) fn anonymous_function(
        &mut self,
        parameters: &[Rc<ast::Variable>],
        body: &Expression,
    ) -> Value {
        match self.program.parameters(self.scope.package, parameters) {
            Err(fault) => self.report(fault),
            Ok(parameters) => self.function_object(parameters.len(), |this, inputs| {
                this.receive(&parameters, inputs, false);
                this.expression(body)
            }),
        }
    }

    /// A function whose parameters are the `_names` in its body, in the order in which they are
    /// met.
    pub(super) fn underscored_function(&mut self, body: &Expression) -> Value {
        if let E::Cases(cases) = &body.kind {
            return self.partial_function(cases);
        }
        self.function_object(0, |this, _| {
            this.frame().underscored = Some(Vec::new());
            this.expression(body)
        })
    }

    /// Declares the functions of a block before its statements, so that they can call each other.
    pub(super) fn declare_nested(&mut self, statements: &[Statement]) {
        let mut groups: IndexMap<Rc<str>, Vec<_>> = IndexMap::new();
        for statement in statements {
            let Statement::Function(function) = statement else {
                continue;
            };
            match self.program.function(self.scope.package, function) {
                Err(fault) => _ = self.report(fault),
                Ok(external) => {
                    let group = groups.entry(function.name.text.clone()).or_default();
                    let empty = self.empty();
                    let definition = Definition {
                        body: Body::Nested(group.len(), function.clone()),
                        ..external
                    };
                    group.push((
                        Rc::new(definition),
                        self.assignable(&function.name, Type::ANYTHING, empty.operand),
                    ));
                }
            }
        }
        for (name, group) in groups {
            if let Err(fault) = check_kinds(group.iter().map(|(definition, _)| &**definition)) {
                self.report(fault);
            }
            self.names.bind(&name, Binding::Functions(group.into()));
        }
    }

    pub(super) fn nested_function(&mut self, function: &ast::Function) {
        let Some(Binding::Functions(group)) = self.names.get(&function.name.text) else {
            return;
        };
        let own = group
            .iter()
            .find(|(definition, _)| definition.name.span == function.name.span)
            .cloned();
        let (Some((definition, holder)), Some(body)) = (own, &function.body) else {
            return;
        };
        let mark = self.code().mark();
        let closure = self.closure(
            Some(&function.name.text),
            1 + function.parameters.len(),
            |this, inputs| {
                this.scope.host = this.scope.host.map(|host| Host {
                    comes_first: false,
                    ..host
                });
                this.function_body(&definition, body, inputs)
            },
        );
        self.write(holder, closure);
        self.code().release(mark);
    }
}
