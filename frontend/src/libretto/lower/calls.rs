//! Lowers uses of names: finds what a name means, and in which context and how often it is called.

use super::variables::{Binding, VariableId};
use super::{Count, Lowerer, Value};
use crate::Diagnostic;
use crate::libretto::program::{Body, ClassId, Definition, Fit, Overloads, Rank, Shape};
use crate::libretto::syntax::ast::{Argument, Call, Expression, ExpressionKind as E, Form};
use gracejit_ir::Operand;
use std::rc::Rc;

fn shape_of(call: &Call, has_block: bool) -> Shape {
    let labels = call
        .arguments
        .iter()
        .map(|argument| argument.label.as_ref().map(|label| label.text.clone()));
    Shape {
        name: call.name.text.clone(),
        form: if has_block {
            Form::Parentheses
        } else {
            call.form
        },
        labels: labels.chain(has_block.then_some(None)).collect(),
        only_fields: call.is_field,
    }
}

/// Whether a call would do the same for every element of a collection, and so is made only once.
fn ignores_context(fit: &Fit) -> bool {
    let is_plain = fit.definition.rank == Rank::Predefined && fit.signature[0] == ClassId::ANY;
    (is_plain && (fit.signature.len() > 1 || fit.definition.result.class == ClassId::BOOLEAN))
        || matches!(fit.definition.body, Body::Construct(_) | Body::Object(_))
}

/// All that a name may mean.
pub(super) struct Meanings {
    pub definitions: Rc<Overloads>,
    /// One for each definition, if they are nested functions.
    pub closures: Vec<Operand>,
}

impl Lowerer<'_> {
    fn definitions_of(&self, name: &str) -> Rc<Overloads> {
        match self.names.get(name) {
            Some(Binding::Functions(nested)) => Rc::new(
                nested
                    .iter()
                    .map(|(definition, _)| definition.clone())
                    .collect(),
            ),
            _ => self.program.visible(self.scope.package, name),
        }
    }

    pub(super) fn meanings(&mut self, name: &str) -> Meanings {
        let closures = match self.names.get(name).cloned() {
            Some(Binding::Functions(nested)) => nested
                .iter()
                .map(|&(_, holder)| self.read(holder).operand)
                .collect(),
            _ => Vec::new(),
        };
        Meanings {
            definitions: self.definitions_of(name),
            closures,
        }
    }

    pub(super) fn is_predefined(&self, name: &str) -> bool {
        self.definitions_of(name)
            .iter()
            .all(|definition| definition.rank == Rank::Predefined)
    }

    pub(super) fn fits_of(&self, call: &Call, has_block: bool) -> Rc<[Fit]> {
        match self.names.get(&call.name.text) {
            Some(Binding::Variable(_)) if !call.is_field => Rc::default(),
            _ => shape_of(call, has_block)
                .fits(&self.definitions_of(&call.name.text), &self.program.classes),
        }
    }

    pub(super) fn is_collection_call(&self, call: &Call, has_block: bool) -> bool {
        self.fits_of(call, has_block)
            .iter()
            .any(|fit| fit.definition.is_collection)
    }

    /// Whether a block after the call is its last argument.
    pub(super) fn takes_block(&self, call: &Call) -> bool {
        let is_own = |fit: &Fit| !fit.passes_arguments_on;
        matches!(call.form, Form::Bare | Form::Parentheses)
            && !self.fits_of(call, false).iter().any(is_own)
            && self.fits_of(call, true).iter().any(is_own)
    }

    /// `is_dotted` says that a path has named the context, so that the name cannot mean a member of
    /// the host.
    pub(super) fn call(
        &mut self,
        call: &Call,
        block: Option<&Expression>,
        is_dotted: bool,
    ) -> Value {
        let name = &call.name;
        let context = self.scope.context;
        if matches!(call.form, Form::Prefix | Form::Infix | Form::Postfix) {
            return self.operation(call);
        }
        if let Some(variable) = self.variable_named(name).filter(|_| !call.is_field) {
            return self.use_variable(variable, call);
        }
        let class = self.program.class_named(self.scope.package, &name.text);
        if let Some(class) = class
            .filter(|&class| call.form == Form::Bare && !self.program.classes[class].is_object())
        {
            return self.map(context, |this, element| {
                this.instance_or_empty(element, class)
            });
        }
        if &*name.text == "do" {
            return self.map(context, |this, function| {
                this.apply_to(function, &call.arguments)
            });
        }
        let shape = shape_of(call, block.is_some());
        let fits = self.fits_of(call, block.is_some());
        if fits.is_empty() {
            self.warn_of(&shape);
        }
        let is_whole = fits.iter().any(|fit| fit.definition.is_collection);
        let once = |this: &mut Self| {
            let receiver = match is_dotted {
                true => this.scope.context,
                false => this.receiver_among(&fits),
            };
            let mut inputs = vec![if is_whole {
                receiver
            } else {
                this.single(receiver)
            }];
            inputs.extend(this.arguments(&call.arguments, &fits));
            inputs
                .extend(block.map(|block| this.at(block, |this| this.underscored_function(block))));
            let Meanings {
                definitions,
                closures,
            } = this.meanings(&name.text);
            this.send(&shape, &definitions, &inputs, &closures)
        };
        if context.count != Count::Any
            || is_whole
            || (!fits.is_empty() && fits.iter().all(ignores_context))
        {
            return once(self);
        }
        self.map(context, |this, element| this.in_context(element, once))
    }

    /// The context for something that runs once: the value if it is one element, and otherwise
    /// none.
    pub(super) fn single(&mut self, value: Value) -> Value {
        match value.count {
            Count::Any => Value::optional(self.support("singleOf", &[value.operand]), value.class),
            _ => value,
        }
    }

    fn instance_or_empty(&mut self, element: Value, class: ClassId) -> Value {
        let mut join = self.join();
        let otherwise = self.target();
        self.require_instance(element, class, otherwise);
        self.arrive(&mut join, element);
        self.place(otherwise);
        let empty = self.empty();
        self.meet(join, empty)
    }

    fn warn_of(&mut self, shape: &Shape) {
        if !self
            .program
            .visible(self.scope.package, "missing_")
            .is_empty()
            && shape.labels.is_empty()
        {
            return;
        }
        let message = self.why_nothing_fits(shape, &self.definitions_of(&shape.name));
        self.report_unknown(Diagnostic::warning(self.span, message));
    }

    /// A correct program may have many such warnings, so only the first are given a remedy.
    pub(super) fn report_unknown(&mut self, fault: Diagnostic) -> Value {
        const MOST_ADVISED: usize = 25;
        let source = &self.program.packages[self.scope.package].source;
        self.report(match self.faults.len() < MOST_ADVISED {
            true => crate::advice::with_libretto_remedy(fault, source),
            false => fault,
        })
    }

    /// The context, or the host if the name is one of its members and not one of the context's.
    pub(super) fn receiver_among(&mut self, fits: &[Fit]) -> Value {
        let context = self.scope.context;
        let classes = &self.program.classes;
        let Some(host) = self.scope.host.filter(|_| context.count != Count::Any) else {
            return context;
        };
        let owners = fits.iter().map(|fit| fit.signature[0]);
        let mut of_host = fits.iter().filter(|fit| {
            fit.signature[0] != ClassId::ANY && classes.suits(host.class, fit.signature[0])
        });
        if of_host.clone().next().is_none() {
            return context;
        }
        if host.comes_first && of_host.any(|fit| fit.definition.is_field()) {
            return self.read(host.variable);
        }
        if owners
            .clone()
            .any(|owner| self.is_known_to_suit(context, owner))
        {
            return context;
        }
        let mut join = self.join();
        let otherwise = self.target();
        let class = self.class_of(context.operand);
        self.require_among(
            class,
            owners.flat_map(|owner| classes.suitable(owner)),
            otherwise,
        );
        self.arrive(
            &mut join,
            Value {
                count: Count::One,
                ..context
            },
        );
        self.place(otherwise);
        let host = self.read(host.variable);
        self.meet(join, host)
    }

    /// Evaluates arguments, and makes functions of those that go to `%` parameters.
    pub(super) fn arguments(&mut self, arguments: &[Argument], fits: &[Fit]) -> Vec<Value> {
        let mut opinions = fits
            .iter()
            .filter(|fit| !fit.passes_arguments_on)
            .map(Fit::deferred_arguments);
        let deferred = opinions.next().unwrap_or_default();
        if opinions.any(|other| other != deferred) {
            let name = &fits[0].definition.name.text;
            self.error(
                self.span,
                format!("the definitions of {name} disagree on which parameters have `%`"),
            );
        }
        let argument = |(index, argument): (usize, &Argument)| match deferred.binary_search(&index)
        {
            Ok(_) => self.deferred(&argument.value),
            Err(_) => self.expression(&argument.value),
        };
        arguments.iter().enumerate().map(argument).collect()
    }

    /// The function that an argument for a `%` parameter stands for.
    pub(super) fn deferred(&mut self, argument: &Expression) -> Value {
        let binding = argument
            .as_name()
            .and_then(|name| self.names.get(&name.text));
        let is_function = matches!(argument.kind, E::Function(..) | E::Entity(_))
            || matches!(binding, Some(Binding::Variable(id)) if self.variables[*id].is_deferred);
        match is_function {
            true => self.expression(argument),
            false => self.at(argument, |this| this.underscored_function(argument)),
        }
    }

    fn use_variable(&mut self, id: VariableId, call: &Call) -> Value {
        let value = self.read(id);
        let variable = &self.variables[id];
        match (&call.arguments[..], variable.template) {
            _ if call.form == Form::Bare => value,
            ([index], _) if variable.is_starred => {
                let index = self.expression(&index.value).operand;
                Value::optional(
                    self.support("elementAt", &[value.operand, index]),
                    value.class,
                )
            }
            (escape @ ([] | [_]), Some(template)) => {
                let escape = escape
                    .first()
                    .map(|it| self.escape(&it.value))
                    .unwrap_or_else(|| self.empty());
                let template = self.read(template).operand;
                let context = self.single(self.scope.context);
                Value::one(
                    self.request(template, "apply", &[context.operand, escape.operand]),
                    ClassId::STRING,
                )
            }
            _ => self.apply_to(value, &call.arguments),
        }
    }

    /// The argument of a parametric string. A variable is taken to hold the function.
    fn escape(&mut self, argument: &Expression) -> Value {
        match argument
            .as_name()
            .and_then(|name| self.names.get(&name.text))
        {
            Some(Binding::Variable(_)) => self.expression(argument),
            _ => self.deferred(argument),
        }
    }

    pub(super) fn application(&mut self, callee: &Expression, arguments: &[Argument]) -> Value {
        match (&callee.without_parentheses().kind, arguments) {
            (E::Text(_, Err(fault)), _) => self.report((**fault).clone()),
            (E::Text(_, Ok(pieces)), [] | [_]) => {
                let escape = arguments.first().map(|escape| self.escape(&escape.value));
                self.template(pieces, escape)
            }
            _ => {
                let callee = self.function_value(callee);
                self.apply_to(callee, arguments)
            }
        }
    }

    /// Evaluates something that is about to be applied, so that an object's own `do` does not run
    /// early.
    pub(super) fn function_value(&mut self, function: &Expression) -> Value {
        let name = function
            .as_name()
            .filter(|name| self.names.get(&name.text).is_none());
        match name.and_then(|name| self.program.object_named(self.scope.package, &name.text)) {
            Some(class) => self.object(class),
            None => self.expression(function),
        }
    }

    fn apply_to(&mut self, callee: Value, arguments: &[Argument]) -> Value {
        if let Some(label) = arguments
            .iter()
            .find_map(|argument| argument.label.as_ref())
        {
            return self.error(
                label.span,
                "only a function that is called by its own name takes named arguments",
            );
        }
        let values = match arguments {
            // Whether `s!f` calls `f` or passes it depends on whether `s` is a string.
            [only]
                if only
                    .value
                    .as_name()
                    .is_some_and(|name| self.names_function(&name.text)) =>
            {
                let mut join = self.join();
                let otherwise = self.target();
                self.require_class(callee, ClassId::STRING, otherwise);
                let escape = self.deferred(&only.value);
                self.arrive(&mut join, escape);
                self.place(otherwise);
                let value = self.expression(&only.value);
                vec![self.meet(join, value)]
            }
            _ => self.arguments(arguments, &[]),
        };
        let mut contexts = self.scope.context;
        if contexts.count == Count::Any {
            contexts.operand = self.support("contextsFor", &[callee.operand, contexts.operand]);
        }
        self.map_or_once(contexts, true, |this, context| {
            this.apply(callee, context, &values)
        })
    }

    fn names_function(&self, name: &str) -> bool {
        let is_function =
            |it: &Rc<Definition>| matches!(it.body, Body::Function(_) | Body::Nested(..));
        !name.starts_with('_')
            && !matches!(self.names.get(name), Some(Binding::Variable(_)))
            && self.definitions_of(name).iter().any(is_function)
    }

    /// Applies a value to arguments. A block is tried in line, so that the JIT sees which one it
    /// is.
    pub(super) fn apply(&mut self, callee: Value, context: Value, arguments: &[Value]) -> Value {
        let mut join = self.join();
        let otherwise = self.target();
        let operands: Vec<_> = [&context]
            .into_iter()
            .chain(arguments)
            .map(|value| value.operand)
            .collect();
        let arities = [
            self.request(callee.operand, "librettoArity", &[]),
            self.number(operands.len() as u32),
        ];
        self.jump_by("numberEqual", &arities, false, otherwise);
        let result = self.request(callee.operand, "apply", &operands);
        self.arrive(&mut join, Value::any(result));
        self.place(otherwise);
        let shape = Shape::new("do", Form::Either, arguments.len());
        let inputs = [&[callee], arguments].concat();
        let result = self.send(
            &shape,
            &self.program.visible(self.scope.package, "do"),
            &inputs,
            &operands[..1],
        );
        self.meet(join, result)
    }

    /// Calls a function of any kind by its name, in the context of a value of any length.
    pub(super) fn call_on(&mut self, context: Value, name: &str, arguments: &[Value]) -> Value {
        let shape = Shape::new(name, Form::Either, arguments.len());
        let Meanings {
            definitions,
            closures,
        } = self.meanings(name);
        if shape.fits(&definitions, &self.program.classes).is_empty() {
            let message = self.why_nothing_fits(&shape, &definitions);
            return self.report_unknown(Diagnostic::error(self.span, message));
        }
        let send = |this: &mut Self, context| {
            this.send(
                &shape,
                &definitions,
                &[&[context], arguments].concat(),
                &closures,
            )
        };
        match definitions
            .iter()
            .any(|definition| definition.is_collection)
        {
            true => send(self, context),
            false => self.map(context, send),
        }
    }
}
