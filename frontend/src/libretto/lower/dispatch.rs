//! Multiple dispatch: chooses among definitions by the classes of the context and the arguments.
//!
//! Which definition beats which is worked out here, once. What is left for run time is a *dispatcher*: it
//! asks each value for its class, by a request that is cached by the value's layout, and then compares
//! numbers. Where only one definition is possible, its test is made at the call and the dispatcher serves
//! only the failures.

use super::{Count, Lowerer, Value};
use crate::emitter::Target;
use crate::libretto::program::{Body, ClassId, Definition, Fit, Rank, Shape, Source, Type};
use crate::libretto::syntax::ast::Form;
use gracejit_ir::{Constant, Instruction, Operand};
use std::cmp::Ordering;
use std::rc::Rc;

/// The names that mean something even where no definition suits.
const SPECIAL: [&str; 5] = ["do", "undo", "next_", "nextSeq_", "dot_"];

/// A call whose values are ready.
#[derive(Clone, Copy)]
struct Send<'s> {
    shape: &'s Shape,
    definitions: &'s [Rc<Definition>],
    /// The context, and then the arguments.
    inputs: &'s [Value],
    /// The closures of nested functions or, for `do`, the caller's context.
    extras: &'s [Operand],
}

fn operands(values: &[Value]) -> Vec<Operand> {
    values.iter().map(|value| value.operand).collect()
}

impl Lowerer<'_> {
    pub(super) fn send_named(&mut self, name: &str, inputs: &[Value]) -> Value {
        let shape = Shape::new(name, Form::Either, inputs.len() - 1);
        self.send(&shape, &self.program.visible(self.scope.package, name), inputs, &[])
    }

    pub(super) fn send(
        &mut self,
        shape: &Shape,
        definitions: &[Rc<Definition>],
        inputs: &[Value],
        extras: &[Operand],
    ) -> Value {
        let (send, classes) = (Send { shape, definitions, inputs, extras }, &self.program.classes);
        let mut fits = shape.fits(definitions, classes);
        fits.retain(|fit| {
            let may_suit = |(value, &class): (&Value, _)| {
                value.count != Count::One || classes.overlap(value.class, class)
            };
            inputs.iter().zip(&fit.signature).all(may_suit)
        });
        let is_direct = |fit: &Fit| inputs[0].count != Count::Any || fit.definition.is_collection;
        let result = self.result_of(shape, &fits);
        let [only] = &fits[..] else { return Value::of_type(self.dispatcher(send), result) };
        if !is_direct(only) || matches!(only.definition.body, Body::Entity) {
            return Value::of_type(self.dispatcher(send), result);
        }
        if inputs.iter().zip(&only.signature).all(|(&value, &class)| self.is_known_to_suit(value, class)) {
            return self.invoke(only, send);
        }
        let (mut join, otherwise) = (self.join(), self.target());
        inputs
            .iter()
            .zip(&only.signature)
            .for_each(|(&value, &class)| self.require_class(value, class, otherwise));
        let direct = self.invoke(only, send);
        self.arrive(&mut join, direct);
        self.place(otherwise);
        let dispatched = Value::of_type(self.dispatcher(send), result);
        self.meet(join, dispatched)
    }

    /// What every definition that a dispatcher might choose gives.
    fn result_of(&self, shape: &Shape, fits: &[Fit]) -> Type {
        let is_open = SPECIAL.contains(&&*shape.name)
            || self.may_be_missing(shape)
            || fits.iter().any(|fit| fit.passes_arguments_on || fit.definition.is_collection);
        let mut results = fits.iter().map(|fit| fit.definition.result).filter(|_| !is_open);
        let first = results.next().unwrap_or(Type::ANYTHING);
        results.fold(first, |all, one| Type {
            class: if all.class == one.class { all.class } else { ClassId::ANY },
            limit: all.limit.filter(|_| all.limit == one.limit),
        })
    }

    fn may_be_missing(&self, shape: &Shape) -> bool {
        shape.labels.is_empty() && !self.program.visible(self.scope.package, "missing_").is_empty()
    }

    fn dispatcher(&mut self, send: Send) -> Operand {
        let Shape { name, form, labels, only_fields } = send.shape;
        let is_guarded =
            send.definitions.iter().any(|definition| definition.is_private && definition.is_member());
        let nested = send.definitions.first().filter(|first| matches!(first.body, Body::Nested(..)));
        let labels: Vec<_> = labels.iter().map(|label| label.as_deref().unwrap_or("_")).collect();
        let symbol = format!(
            "dispatch {}{} {form:?} [{}] {}/{} in {} {}",
            if *only_fields { "@" } else { "" },
            nested.map_or(name, |first| &first.symbol),
            labels.join(" "),
            send.definitions.len(),
            send.extras.len(),
            self.scope.package,
            self.scope.inside.filter(|_| is_guarded).unwrap_or(ClassId::ANY),
        );
        self.helper(symbol, &[&operands(send.inputs), send.extras].concat(), |this, all| {
            let (inputs, extras) = all.split_at(send.inputs.len());
            let inputs: Vec<_> = inputs.iter().map(|&input| Value::any(input)).collect();
            this.choose(Send { inputs: &inputs, extras, ..send })
        })
    }

    fn choose(&mut self, send: Send) -> Operand {
        let mut fits = send.shape.fits(send.definitions, &self.program.classes);
        if fits.iter().any(|fit| fit.definition.is_collection) {
            self.prefer_elements(&fits, send);
            fits.retain(|fit| fit.definition.is_collection);
        }
        let is_whole = fits.iter().any(|fit| fit.definition.is_collection);
        let [sequences, nothing_suits] = [(); 2].map(|()| self.target());
        let mut classes = Vec::new();
        for (position, input) in send.inputs.iter().enumerate() {
            let is_tested = fits.iter().any(|fit| fit.signature[position] != ClassId::ANY);
            classes.push(is_tested.then(|| self.class_of(input.operand)));
        }
        // Arguments that are not single are rare, and get a slower copy of the tests.
        let (many, first) = (self.number(ClassId::MANY.0), usize::from(!is_whole));
        for &class in classes[first..].iter().flatten() {
            self.jump_by("lessOrEqual", &[class, many], true, sequences);
        }
        self.try_in_turn(&fits, send, &classes, false);
        if classes[first..].iter().any(Option::is_some) {
            self.jump(nothing_suits);
            self.place(sequences);
            classes[first..].fill(None);
            self.try_in_turn(&fits, send, &classes, true);
        }
        self.place(nothing_suits);
        self.fall_back(send, fits.is_empty(), is_whole).operand
    }

    /// A field or a method may share its name with a collection function. It serves its own instances.
    fn prefer_elements(&mut self, fits: &[Fit], send: Send) {
        let elementwise = fits.iter().filter(|fit| !fit.definition.is_collection);
        let definitions: Vec<_> = elementwise.map(|fit| fit.definition.clone()).collect();
        if definitions.is_empty() {
            return;
        }
        let (otherwise, zero, classes) = (self.target(), self.number(0), &self.program.classes);
        let first = Value::any(self.support("elementAt", &[send.inputs[0].operand, zero]));
        self.jump_on(first, false, otherwise);
        if definitions.iter().all(|definition| definition.context != ClassId::ANY) {
            let class = self.class_of(first.operand);
            self.require_among(
                class,
                definitions.iter().flat_map(|it| classes.suitable(it.context)),
                otherwise,
            );
        }
        let results = self.map(send.inputs[0], |this, element| {
            this.send(send.shape, &definitions, &[&[element], &send.inputs[1..]].concat(), send.extras)
        });
        self.emit(Instruction::Return { value: results.operand });
        self.place(otherwise);
    }

    /// Returns the result of the best definition that suits. A position without a class is tested by elements.
    fn try_in_turn(&mut self, fits: &[Fit], send: Send, classes: &[Option<Operand>], has_sequences: bool) {
        let program = self.program;
        let test = |this: &mut Self, fit: &Fit, otherwise: Target| {
            for ((&wanted, &input), class) in fit.signature.iter().zip(send.inputs).zip(classes) {
                match *class {
                    _ if wanted == ClassId::ANY => {}
                    Some(class) => this.require_among(class, program.classes.suitable(wanted), otherwise),
                    None => this.require_all(input, wanted, otherwise),
                }
            }
        };
        for (index, fit) in fits.iter().enumerate() {
            let (mark, next, ambiguous) = (self.code().mark(), self.target(), self.target());
            test(self, fit, next);
            let rivals = fits[index + 1..].iter().filter(|rival| fit.overlaps(rival, &program.classes));
            let rivals: Vec<_> =
                rivals.map(|rival| (rival, fit.preference(rival, &program.classes))).collect();
            for (verdict, target) in [(Ordering::Less, next), (Ordering::Equal, ambiguous)] {
                for (rival, _) in rivals.iter().filter(|rival| rival.1 == verdict) {
                    let unsuitable = self.target();
                    test(self, rival, unsuitable);
                    self.jump(target);
                    self.place(unsuitable);
                }
            }
            if has_sequences && fit.definition.rank == Rank::Predefined {
                self.require_single_operands(fit, send);
            }
            let value = self.invoke(fit, send).operand;
            self.emit(Instruction::Return { value });
            self.place(ambiguous);
            let value = self.refuse("ambiguous", send).operand;
            self.emit(Instruction::Return { value });
            self.place(next);
            self.code().release(mark);
        }
    }

    /// A predefined function gives nothing for an empty operand, and refuses a longer one.
    fn require_single_operands(&mut self, fit: &Fit, send: Send) {
        let name = self.text(&send.shape.name);
        for (&class, input) in fit.signature.iter().zip(send.inputs).skip(1) {
            if class != ClassId::ANY {
                let (present, is_present) =
                    (self.target(), self.support("isPresent", &[input.operand, name]));
                self.jump_if(is_present, true, present);
                self.emit(Instruction::Return { value: is_present });
                self.place(present);
            }
        }
    }

    fn refuse(&mut self, method: &str, send: Send) -> Value {
        let name = self.text(
            send.shape
                .name
                .strip_suffix('=')
                .filter(|_| send.shape.form == Form::Either)
                .unwrap_or(&send.shape.name),
        );
        let arguments = self.new_sequence(&operands(&send.inputs[1..]));
        Value::any(self.support(method, &[name, send.inputs[0].operand, arguments]))
    }

    fn fall_back(&mut self, send: Send, nothing_fits: bool, is_whole: bool) -> Value {
        let Send { shape, inputs, .. } = send;
        match (&*shape.name, inputs, send.extras) {
            ("do", _, &[context]) => {
                let arguments = self.new_sequence(&operands(&inputs[1..]));
                return Value::any(self.support("applyOther", &[inputs[0].operand, context, arguments]));
            }
            ("undo", [_, _], _) => return Value::any(self.constant(Constant::Done)),
            ("next_", &[_, offered], _) => return offered,
            ("nextSeq_", &[all, offered], _) => {
                return self.map(all, |this, one| this.send_named("next_", &[one, offered]));
            }
            ("dot_", &[element, rest], _) => return self.apply(rest, element, &[]),
            _ => {}
        }
        if self.may_be_missing(shape) && !is_whole {
            let otherwise = self.target();
            let owners: Vec<_> =
                self.program.visible(self.scope.package, "missing_").iter().map(|it| it.context).collect();
            if !owners.contains(&ClassId::ANY) {
                let (class, classes) = (self.class_of(inputs[0].operand), &self.program.classes);
                self.require_among(
                    class,
                    owners.into_iter().flat_map(|owner| classes.suitable(owner)),
                    otherwise,
                );
            }
            let name = Value::one(self.text(&shape.name), ClassId::STRING);
            let value = self
                .send_named("missing_", &[Value::optional(inputs[0].operand, ClassId::ANY), name])
                .operand;
            self.emit(Instruction::Return { value });
            self.place(otherwise);
        }
        match nothing_fits {
            true => self.fail("NoSuchMethod", &self.why_nothing_fits(shape, send.definitions)),
            false if matches!(shape.form, Form::Prefix | Form::Infix | Form::Postfix) => {
                self.refuse("wrongOperands", send)
            }
            false => self.refuse("notFound", send),
        }
    }

    pub(super) fn why_nothing_fits(&self, shape: &Shape, definitions: &[Rc<Definition>]) -> String {
        let (name, count) = (&*shape.name, shape.labels.len());
        let Some(first) = definitions.first() else {
            let name = name.trim_end_matches('=');
            let hint = self
                .program
                .name_like(self.scope.package, name)
                .map(|like| format!(". Did you mean {like}?"));
            return format!("unknown field, function or variable {name}{}", hint.unwrap_or_default());
        };
        let is_parameter = |label: &&Rc<str>| {
            definitions.iter().flat_map(|it| &it.parameters).any(|it| it.declaration.name.text == **label)
        };
        match (first.form, shape.form, shape.labels.iter().flatten().find(|label| !is_parameter(label))) {
            _ if shape.only_fields => format!("{name} is not a field"),
            (.., Some(label)) => format!("{name} has no parameter {label}"),
            (Form::Bare, ..) if count == 0 => {
                format!("{name} is defined without parentheses, so it is called without them")
            }
            (Form::Parentheses, Form::Bare, _) => {
                format!("{name} is defined with parentheses, so it is called with them")
            }
            (Form::Prefix | Form::Infix | Form::Postfix, ..) => {
                format!("the operator {name} is not defined in this position")
            }
            _ => {
                format!("no definition of {name} takes {count} argument{}", if count == 1 { "" } else { "s" })
            }
        }
    }

    /// The value for each parameter. `done` asks the function for its default.
    pub(super) fn parameter_values(&mut self, fit: &Fit, arguments: &[Value]) -> Vec<Operand> {
        let value = |source: &Source| match source {
            Source::Default => self.constant(Constant::Done),
            Source::Arguments(taken) => {
                self.sequence(taken.len(), |_, index| arguments[taken[index]]).operand
            }
        };
        fit.sources.iter().map(value).collect()
    }

    fn invoke(&mut self, fit: &Fit, send: Send) -> Value {
        let (definition, classes) = (&fit.definition, &self.program.classes);
        let (context, arguments) = (send.inputs[0], &send.inputs[1..]);
        let may_use = self.scope.inside.is_some_and(|inside| classes.inherits(inside, definition.context));
        if definition.is_private && definition.is_member() && !may_use {
            let message =
                format!("{} is private in class {}", definition.name.text, classes[definition.context].name);
            return self.fail("NoSuchMethod", &message);
        }
        let mut inputs = vec![context.operand];
        if &*send.shape.name == "do" {
            inputs.extend(send.extras);
            self.require_domain(definition, send);
        }
        inputs.extend(self.parameter_values(fit, arguments));
        let operand = match &definition.body {
            Body::Function(function) | Body::Nested(_, function) if function.body.is_none() => {
                return self
                    .fail("NoSuchMethod", &format!("the method {} is abstract", definition.name.text));
            }
            Body::Function(_) | Body::Write(_) => self.defined(&definition.symbol, &inputs),
            Body::Construct(class) => return Value::one(self.defined(&definition.symbol, &inputs), *class),
            Body::Library(method) => self.support(method, &inputs),
            Body::Nested(index, _) => {
                let (closure, ready) = (send.extras[*index], self.target());
                self.jump_on(Value::any(closure), true, ready);
                self.fail(
                    "UninitializedVariable",
                    &format!("{} is called before its definition", definition.name.text),
                );
                self.place(ready);
                self.request(closure, "apply", &inputs)
            }
            Body::Read(_) => self.field_value(definition, context.operand),
            Body::Object(class) => {
                let object = self.object(*class);
                let is_call = fit.passes_arguments_on || self.has_bare_do(*class);
                return if is_call { self.apply(object, context, arguments) } else { object };
            }
            Body::Entity => {
                return self.scoped(|this| {
                    this.scope.package = definition.package;
                    let caller = Value::optional(send.extras[0], ClassId::ANY);
                    let shape = Shape::new(&definition.name.text, Form::Either, arguments.len());
                    let definitions = this.program.visible(definition.package, &shape.name);
                    this.send(&shape, &definitions, &[&[caller], arguments].concat(), &[])
                });
            }
        };
        let value = Value::of_type(operand, definition.result);
        match (&definition.body, arguments) {
            _ if !fit.passes_arguments_on => value,
            (Body::Read(_), [index]) if self.holds_several(definition) => {
                Value::optional(self.support("elementAt", &[operand, index.operand]), value.class)
            }
            _ => {
                let context = self.single(context);
                self.apply(value, context, arguments)
            }
        }
    }

    fn holds_several(&self, definition: &Definition) -> bool {
        matches!(&definition.body, Body::Read(field) if field.annotation.is_starred || field.annotation.limit.is_some())
    }

    fn has_bare_do(&self, class: ClassId) -> bool {
        self.program.visible(self.scope.package, "do").iter().any(|it| {
            it.form == Form::Bare
                && it.rank != Rank::Predefined
                && self.program.classes.inherits(class, it.context)
        })
    }

    /// A partial function is applied only where it says that it is defined.
    fn require_domain(&mut self, definition: &Definition, send: Send) {
        let is_partial = self.program.classes.inherits(definition.context, ClassId::PARTIAL_FUNCTION);
        if let (true, [_, argument]) = (is_partial, send.inputs) {
            let (fine, is_defined) = (self.target(), self.send_named("isDefinedAt", send.inputs));
            self.jump_on(is_defined, true, fine);
            self.support("outOfDomain", &[argument.operand]);
            self.place(fine);
        }
    }
}
