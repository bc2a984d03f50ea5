//! Lowers paths to nested loops.
//!
//! Each element that a step gives runs through the rest of the path before the next is looked at,
//! so only the final results are gathered, and those before a collection function. A loop over a
//! single value never takes its backward jump, and a step that is known to give at most one has no
//! loop at all.

use super::offers::{NEXT, Offer};
use super::variables::{Binding, VariableId};
use super::{Count, Lowerer, Value};
use crate::emitter::Target;
use crate::libretto::program::{ClassId, Fit, Type};
use crate::libretto::syntax::ast::{Expression, ExpressionKind as E, Form, Name, Step};
use gracejit_ir::{Constant, Instruction, Operand, Register};
use std::rc::Rc;

/// Where results are gathered. While it has several, it holds a list that no program can see.
pub struct Sink {
    /// `None` if the results are not used.
    register: Option<Register>,
    /// It may be given more than one value.
    pub repeats: bool,
    last: Option<Value>,
}

impl Sink {
    pub(super) fn new(lowerer: &mut Lowerer, is_used: bool) -> Self {
        let empty = lowerer.empty().operand;
        Self {
            register: is_used.then(|| lowerer.copy(empty)),
            repeats: false,
            last: None,
        }
    }
}

/// A step, with the block after it if that is its last argument.
#[derive(Clone, Copy)]
struct Link<'s> {
    step: &'s Step,
    block: Option<&'s Expression>,
    is_first: bool,
    /// It waits for all the elements before it, since a `nextSeq_` may take its value.
    is_offered_to_all: bool,
    /// This holds the step's value if that had to be computed early, and otherwise `done`.
    early: Option<VariableId>,
}

/// The steps up to the next collection function, or to the end.
#[derive(Clone, Copy)]
struct Stretch<'s> {
    links: &'s [Link<'s>],
    is_last: bool,
}

impl Lowerer<'_> {
    pub(super) fn deliver(&mut self, sink: &mut Sink, value: Value) {
        let Some(register) = sink.register else {
            return;
        };
        let is_uniform = sink.last.is_none_or(|last| last.class == value.class);
        sink.last = Some(if is_uniform {
            value
        } else {
            Value::any(value.operand)
        });
        if !sink.repeats {
            return self.set(register, value.operand);
        }
        let later = self.target();
        let done = self.target();
        self.jump_on(Value::any(register), true, later);
        self.set(register, value.operand);
        self.jump(done);
        self.place(later);
        let gathered = self.support("gather", &[register.into(), value.operand]);
        self.set(register, gathered);
        self.place(done);
    }

    pub(super) fn drain(&mut self, sink: Sink) -> Value {
        let (Some(register), Some(last)) = (sink.register, sink.last) else {
            return self.empty();
        };
        if sink.repeats {
            let done = self.target();
            self.jump_by("isList", &[register.into()], false, done);
            let sequence = self.support("sequenceOf", &[register.into()]);
            self.set(register, sequence);
            self.place(done);
        }
        let count = if sink.repeats || last.count == Count::Any {
            Count::Any
        } else {
            Count::AtMostOne
        };
        Value {
            operand: register.into(),
            count,
            class: last.class,
        }
    }

    /// Runs `body` for each element, and also for the empty sequence if `keeps_empty`.
    fn each(
        &mut self,
        value: Value,
        keeps_empty: bool,
        sink: &mut Sink,
        body: impl FnOnce(&mut Self, Value, &mut Sink),
    ) {
        let done = self.target();
        let count = if keeps_empty && value.count != Count::One {
            Count::AtMostOne
        } else {
            Count::One
        };
        if !keeps_empty && value.count != Count::One {
            // The empty case has a primitive of its own, so that the JIT leaves it out until it has
            // run.
            let present = self.target();
            let mark = self.code().mark();
            self.jump_on(value, true, present);
            self.primitive("isBoolean", &[value.operand]);
            self.code().release(mark);
            self.jump(done);
            self.place(present);
        }
        if value.count != Count::Any {
            body(self, Value { count, ..value }, sink);
            return self.place(done);
        }
        sink.repeats = true;
        let one = self.number(1);
        let two = self.number(2);
        let ready = self.target();
        let element = self.copy(value.operand);
        let list = self.copy(value.operand);
        let index = self.copy(one);
        let size = self.copy(one);
        let load = |this: &mut Self, to: Register, primitive: &str, operands: [Operand; 2]| {
            let mark = this.code().mark();
            let loaded = this.primitive(primitive, &operands);
            this.set(to, loaded);
            this.code().release(mark);
        };
        self.jump_by("isSequence", &[value.operand], false, ready);
        load(self, list, "sequenceAt", [value.operand, one]);
        load(self, size, "sequenceAt", [value.operand, two]);
        load(self, element, "listAt", [list.into(), one]);
        self.place(ready);

        let span = self.span;
        let header = self.code().loop_header(one, span);
        body(
            self,
            Value {
                operand: element.into(),
                count,
                ..value
            },
            sink,
        );
        self.jump_by("less", &[index.into(), size.into()], false, done);
        load(self, index, "add", [index.into(), one]);
        load(self, element, "listAt", [list.into(), index.into()]);
        self.jump(header);
        self.place(done);
    }

    /// Runs `body` for each Int of `first to last`, which is never stored.
    fn each_between(
        &mut self,
        bounds: [Value; 2],
        sink: &mut Sink,
        body: impl FnOnce(&mut Self, Value, &mut Sink),
    ) {
        let unusual = self.target();
        let ready = self.target();
        let done = self.target();
        bounds
            .iter()
            .for_each(|&bound| self.require_class(bound, ClassId::INT, unusual));
        self.jump(ready);
        self.place(unusual);
        self.send_operator("to", Form::Infix, &bounds);
        self.jump(done);
        self.place(ready);

        let [counter, limit] = bounds.map(|bound| self.copy(bound.operand));
        let span = self.span;
        self.emit(Instruction::EnterRange {
            counter,
            limit,
            descending: false,
            exit: done.label(),
        });
        let header = self.code().loop_header(limit.into(), span);
        sink.repeats = true;
        body(self, Value::one(counter, ClassId::INT), sink);
        self.emit(Instruction::NextInRange {
            counter,
            limit,
            descending: false,
            header: header.label(),
        });
        self.place(done);
    }

    /// The results of `work` for each element.
    pub(super) fn map(
        &mut self,
        value: Value,
        work: impl FnOnce(&mut Self, Value) -> Value,
    ) -> Value {
        self.map_or_once(value, false, work)
    }

    /// If `keeps_empty`, `work` runs once for the empty sequence too.
    pub(super) fn map_or_once(
        &mut self,
        value: Value,
        keeps_empty: bool,
        work: impl FnOnce(&mut Self, Value) -> Value,
    ) -> Value {
        if value.count == Count::One || (keeps_empty && value.count == Count::AtMostOne) {
            return work(self, value);
        }
        let mut sink = Sink::new(self, true);
        self.each(value, keeps_empty, &mut sink, |this, element, sink| {
            let result = work(this, element);
            this.deliver(sink, result);
        });
        self.drain(sink)
    }

    pub(super) fn path(&mut self, steps: &[Step], is_used: bool) -> Value {
        let links = self.links(steps);
        let is_bound = |name: &Name| {
            steps
                .iter()
                .any(|step| matches!(step, Step::As(it) | Step::Index(it) if it.text == name.text))
        };
        let stretches: Vec<_> = links
            .chunk_by(|_, next| !self.takes_collection(*next, &is_bound))
            .collect();
        let mut value = self.scope.context;
        for (index, &links) in stretches.iter().enumerate() {
            let stretch = Stretch {
                links,
                is_last: index + 1 == stretches.len(),
            };
            value = self.scoped(|this| {
                if index > 0 {
                    this.scope.context = Value {
                        count: Count::Any,
                        ..value
                    };
                }
                links.iter().for_each(|link| this.start_counter(link.step));
                this.gathered(stretch, is_used || !stretch.is_last)
            });
        }
        value
    }

    fn gathered(&mut self, stretch: Stretch, is_used: bool) -> Value {
        let mut sink = Sink::new(self, is_used);
        self.stream(stretch, &mut sink);
        self.drain(sink)
    }

    fn links<'s>(&self, steps: &'s [Step]) -> Vec<Link<'s>> {
        let mut links: Vec<Link> = Vec::new();
        let mut follows_binding = false;
        for step in steps {
            follows_binding |= matches!(step, Step::As(_) | Step::Index(_));
            match (links.last_mut(), step) {
                (
                    Some(Link {
                        step: Step::Value(before),
                        block: slot @ None,
                        ..
                    }),
                    Step::Block(block),
                ) if matches!(&before.kind, E::Call(call) if self.takes_block(call)) => {
                    *slot = Some(block)
                }
                (last, _) => {
                    let is_first = last.is_none();
                    // A later step may have been replaced by the result of a `next_`.
                    let context = match steps.first() {
                        Some(Step::Value(first)) if links.len() == 1 && self.has_takers() => {
                            self.class_of_step(first)
                        }
                        _ => ClassId::ANY,
                    };
                    let may_be_taken = |step| self.may_offer_to_all(context, step, follows_binding);
                    let is_offered_to_all = !is_first
                        && self.has_takers()
                        && matches!(step, Step::Value(it) if may_be_taken(it));
                    links.push(Link {
                        step,
                        block: None,
                        is_first,
                        is_offered_to_all,
                        early: None,
                    })
                }
            }
        }
        links
    }

    fn takes_collection(&self, link: Link, is_bound: &dyn Fn(&Name) -> bool) -> bool {
        let Step::Value(step) = link.step else {
            return false;
        };
        let guarded = if let E::Trap(guarded, _) = &step.kind {
            guarded
        } else {
            step
        };
        match &guarded.kind {
            _ if link.is_offered_to_all => true,
            E::Call(call) => {
                !is_bound(&call.name) && self.is_collection_call(call, link.block.is_some())
            }
            _ => false,
        }
    }

    fn counter_name(name: &Name) -> Rc<str> {
        format!("index at {}", name.span.start).into()
    }

    fn start_counter(&mut self, step: &Step) {
        let Step::Index(name) = step else { return };
        let zero = self.number(0);
        let counter = self.assignable(name, Type::ANYTHING, zero);
        self.names
            .bind(&Self::counter_name(name), Binding::Variable(counter));
    }

    /// Runs the steps in the current context.
    fn stream(&mut self, stretch: Stretch, sink: &mut Sink) {
        let Some((&link, links)) = stretch.links.split_first() else {
            return self.deliver(sink, self.scope.context);
        };
        let rest = Stretch { links, ..stretch };
        match link.step {
            Step::Value(step) | Step::Block(step) => self.stream_from(step, link, rest, sink),
            Step::Filter(condition) => {
                let rejected = self.target();
                self.branch(condition, false, rejected);
                self.stream(rest, sink);
                self.place(rejected);
            }
            Step::As(name) => {
                let variable = self.fixed(self.scope.context);
                self.bind(name, variable);
                self.stream(rest, sink);
            }
            Step::Index(name) => {
                let counter = self.variable_named(&Name {
                    text: Self::counter_name(name),
                    ..*name
                });
                let counter = counter.expect("the path has declared it");
                let position = self.read(counter).operand;
                let one = self.number(1);
                let next = self.primitive("add", &[position, one]);
                self.write(counter, next);
                let variable = self.fixed(Value::one(position, ClassId::INT));
                self.bind(name, variable);
                self.stream(rest, sink);
            }
        }
    }

    fn stream_from(&mut self, step: &Expression, link: Link, rest: Stretch, sink: &mut Sink) {
        let has_dot = !matches!(step.kind, E::This | E::Context)
            && !self.meanings("dot_").definitions.is_empty();
        if rest.links.is_empty() && (rest.is_last || !has_dot) {
            let value = self.step(step, link, sink.register.is_some());
            return self.deliver(sink, value);
        }
        let carry_on = |this: &mut Self, element: Value, sink: &mut Sink| {
            if has_dot && this.may_answer(element, "dot_") {
                let results = this.through_dot(element, rest);
                this.deliver(sink, results);
            } else {
                this.in_context(element, |this| this.stream(rest, sink));
            }
        };
        let range = step.without_parentheses();
        match &range.kind {
            E::Call(call)
                if call.form == Form::Infix
                    && &*call.name.text == "to"
                    && self.is_predefined("to")
                    && (link.is_first || !self.has_takers()) =>
            {
                let bounds = [0, 1].map(|index| self.expression(&call.arguments[index].value));
                self.span = range.span;
                self.each_between(bounds, sink, carry_on);
            }
            _ => {
                let value = self.step(step, link, true);
                self.each(value, false, sink, carry_on);
            }
        }
    }

    fn step(&mut self, step: &Expression, link: Link, is_used: bool) -> Value {
        if link.is_first || !self.has_takers() {
            return self.plain_step(step, link, is_used);
        }
        self.at(step, |this| match (&step.kind, link.early) {
            _ if link.is_offered_to_all => {
                this.offer_to_all(step, link.block, |this| this.plain_step(step, link, true))
            }
            (_, Some(early)) => {
                let value = this.early_or_afresh(early, step, link);
                this.offer_value(value, step, link.block, Offer::Step)
            }
            (E::Call(_), None) => {
                let value = this.plain_step(step, link, true);
                this.offer_value(value, step, link.block, Offer::Step)
            }
            _ => this.offer(step, Offer::Step),
        })
    }

    /// The step's own value, which is offered to nobody.
    fn plain_step(&mut self, step: &Expression, link: Link, is_used: bool) -> Value {
        match &step.kind {
            E::Call(call) => self.at(step, |this| this.call(call, link.block, !link.is_first)),
            E::Block(statements) => {
                self.at(step, |this| this.block(statements, is_used, !link.is_first))
            }
            _ => self.evaluate(step, is_used),
        }
    }

    /// An early value serves once, so the step is evaluated no more often than it is reached.
    fn early_or_afresh(&mut self, early: VariableId, step: &Expression, link: Link) -> Value {
        let mut join = self.join();
        let afresh = self.target();
        let absent = self.constant(Constant::Done);
        let value = self.read(early);
        self.jump_by("identical", &[value.operand, absent], true, afresh);
        self.write(early, absent);
        self.arrive(&mut join, value);
        self.place(afresh);
        let value = self.plain_step(step, link, true);
        self.meet(join, value)
    }

    fn may_answer(&self, element: Value, name: &str) -> bool {
        let definitions = self.program.visible(self.scope.package, name);
        definitions.iter().any(|definition| {
            self.program
                .classes
                .overlap(element.class, definition.context)
        })
    }

    /// Gives the rest of the path to the element's `dot_`, unless the next step is meant for the
    /// element itself.
    fn through_dot(&mut self, element: Value, rest: Stretch) -> Value {
        let mut links = rest.links.to_vec();
        let next = match rest.links.first().map(|link| link.step) {
            Some(Step::Value(next)) => Some(next),
            _ => None,
        };
        let class = next.map(|next| self.class_of_step(next));
        let mut takers = class.map_or(Vec::new(), |class| self.takers(NEXT, element.class, class));
        // `next_` comes first. Where only the next step's value can tell, that is computed early.
        let exact = next.and_then(|next| self.exact_class(next));
        let tried =
            next.filter(|next| exact.is_none() && !takers.is_empty() && self.is_independent(next));
        if let Some(next) = tried {
            let name = Name {
                text: "next step".into(),
                span: next.span,
            };
            let absent = self.constant(Constant::Done);
            links[0].early = Some(self.assignable(&name, Type::ANYTHING, absent));
        }
        let rest = Stretch {
            links: &links,
            ..rest
        };
        let function = self.closure(None, 1, |this, inputs| {
            this.in_context(Value::optional(inputs[0], ClassId::ANY), |this| {
                this.gathered(rest, true).operand
            })
        });

        let mut join = self.join();
        let direct = self.target();
        let iterated = self.target();
        if let Some(next) = tried {
            self.try_early(next, links[0], element, &takers, direct);
        }
        let classes = &self.program.classes;
        takers.retain(|fit| exact.is_some_and(|class| classes.suits(class, fit.signature[1])));
        let mut meant_for: Vec<_> = takers.iter().map(|fit| fit.signature[0]).collect();
        if let Some(E::Call(call)) = next.map(|next| &next.kind) {
            let definitions = self.program.visible(self.scope.package, &call.name.text);
            meant_for.extend(definitions.iter().map(|definition| definition.context));
        }
        self.require_any_of(element, meant_for, iterated);
        self.place(direct);
        let results = self.request(function, "apply", &[element.operand]);
        self.arrive(&mut join, Value::any(results));
        self.place(iterated);
        let results = self.send_named("dot_", &[element, Value::one(function, ClassId::FUNCTION)]);
        self.meet(join, results)
    }

    /// Computes a step for an element that has one of `takers`, and jumps to `taken` if it suits.
    fn try_early(
        &mut self,
        step: &Expression,
        link: Link,
        element: Value,
        takers: &[Fit],
        taken: Target,
    ) {
        let untried = self.target();
        let owners: Vec<_> = takers.iter().map(|fit| fit.signature[0]).collect();
        if !owners.contains(&ClassId::ANY) {
            self.require_any_of(element, owners, untried);
        }
        let value = self.in_context(element, |this| this.plain_step(step, link, true));
        self.write(link.early.expect("the caller has made it"), value.operand);
        self.jump_if_taken(takers, element, value, taken);
        self.place(untried);
    }
}
