//! Offers the values of steps to the special methods `next_` and `nextSeq_`.
//!
//! If the classes of `A` and `B` suit a `next_`, `A.B` is `A.next_(B)`, however `B` is written.
//! The exception is a step that *asks* its context for something, such as one of its fields.
//! Otherwise an object that takes strings could never be asked for its name.
//!
//! A program that defines neither method gets no code from here.

use super::variables::Binding;
use super::{Count, Lowerer, Value};
use crate::emitter::Target;
use crate::libretto::program::{Body, ClassId, Fit, Shape};
use crate::libretto::syntax::ast::{Call, Expression, ExpressionKind as E, Form, Step};

pub const NEXT: &str = "next_";
const NEXT_SEQUENCE: &str = "nextSeq_";

/// What a value is offered as.
#[derive(Clone, Copy, PartialEq)]
pub enum Offer {
    /// The special method's result takes its place.
    Step,
    /// It is a statement of a block that follows a step, and stays the statement's value.
    Statement,
}

/// The contexts that a step asks for something.
enum Asked {
    All,
    /// Those that have a member of its name.
    Classes(Vec<ClassId>),
}

impl Asked {
    const NONE: Self = Self::Classes(Vec::new());
}

impl Lowerer<'_> {
    pub(super) fn has_takers(&self) -> bool {
        let is_defined = |name| !self.program.visible(self.scope.package, name).is_empty();
        is_defined(NEXT) || is_defined(NEXT_SEQUENCE)
    }

    /// The definitions of a special method that might take a value of one class in a context of
    /// another.
    pub(super) fn takers(&self, special: &str, context: ClassId, offered: ClassId) -> Vec<Fit> {
        let classes = &self.program.classes;
        let definitions = self.program.visible(self.scope.package, special);
        let fits = Shape::new(special, Form::Parentheses, 1).fits(&definitions, classes);
        let may_suit = |fit: &&Fit| {
            classes.overlap(context, fit.signature[0]) && classes.overlap(offered, fit.signature[1])
        };
        fits.iter().filter(may_suit).cloned().collect()
    }

    /// Evaluates `expression` and offers its value. Each branch or element is judged on its own.
    pub(super) fn offer(&mut self, expression: &Expression, offer: Offer) -> Value {
        let inner = |this: &mut Self, inner: &Expression| this.offer(inner, offer);
        self.at(expression, |this| match &expression.kind {
            E::Sequence(elements) => {
                this.sequence(elements.len(), |this, index| inner(this, &elements[index]))
            }
            E::If(test, yes, no) => this.conditional(test, yes, no.as_deref(), inner),
            E::And(test, yes) => this.conditional(test, yes, None, inner),
            E::Block(statements) => this.block(statements, true, true),
            _ => {
                let value = this.expression(expression);
                this.offer_value(value, expression, None, offer)
            }
        })
    }

    /// `value` is that of `step`, with `block` as its last argument.
    pub(super) fn offer_value(
        &mut self,
        value: Value,
        step: &Expression,
        block: Option<&Expression>,
        offer: Offer,
    ) -> Value {
        let context = self.scope.context;
        // Where no `nextSeq_` suits, its dispatcher goes on to `next_`.
        let specials = match offer {
            Offer::Step => &[NEXT_SEQUENCE, NEXT][..],
            Offer::Statement => &[NEXT],
        };
        let may_take = |name: &&&str| !self.takers(name, context.class, value.class).is_empty();
        let Some(special) = specials.iter().find(may_take) else {
            return value;
        };
        let Asked::Classes(owners) = self.asked_by(step, block.is_some()) else {
            return value;
        };
        let is_owner = |&owner: &ClassId| self.is_known_to_suit(context, owner);
        if context.count == Count::Any || owners.iter().any(is_owner) {
            return value;
        }
        let mut join = self.join();
        if !owners.is_empty() {
            let is_offered = self.target();
            self.require_any_of(context, owners, is_offered);
            self.arrive(&mut join, value);
            self.place(is_offered);
        }
        let results = self.map(value, |this, one| this.send_named(special, &[context, one]));
        self.meet(join, if offer == Offer::Step { results } else { value })
    }

    /// Jumps to `otherwise` unless `value` suits one of `wanted`.
    pub(super) fn require_any_of(&mut self, value: Value, wanted: Vec<ClassId>, otherwise: Target) {
        let class = self.class_of(value.operand);
        let classes = &self.program.classes;
        let suitable = wanted.into_iter().flat_map(|class| classes.suitable(class));
        self.require_among(class, suitable, otherwise);
    }

    /// Jumps to `taken` if `context` and `value`, which must not be empty, suit one of `takers`.
    pub(super) fn jump_if_taken(
        &mut self,
        takers: &[Fit],
        context: Value,
        value: Value,
        taken: Target,
    ) {
        let refused = self.target();
        self.jump_on(value, false, refused);
        for fit in takers {
            let next = self.target();
            self.require_class(value, fit.signature[1], next);
            self.require_all(context, fit.signature[0], next);
            self.jump(taken);
            self.place(next);
        }
        self.place(refused);
    }

    /// Whether a step must wait for all the elements before it, since a `nextSeq_` may take it.
    /// Waiting would end the names that the path has bound, so then only a literal does.
    pub(super) fn may_offer_to_all(
        &self,
        context: ClassId,
        step: &Expression,
        follows_binding: bool,
    ) -> bool {
        if self
            .takers(NEXT_SEQUENCE, context, self.class_of_step(step))
            .is_empty()
        {
            return false;
        }
        self.literal_class(step).is_some() || (!follows_binding && self.is_independent(step))
    }

    /// The context is the whole sequence. `evaluate` gives the step's value for one element, and
    /// the first value that a `nextSeq_` takes is the last to be computed.
    pub(super) fn offer_to_all(
        &mut self,
        step: &Expression,
        block: Option<&Expression>,
        evaluate: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let all = self.scope.context;
        let nothing = self.empty();
        let is_taken = self.copy(nothing.operand);
        // Only a step that has no effects can be offered to the empty sequence too.
        let is_harmless = self.literal_class(step).is_some() || self.variable_class(step).is_some();
        self.map_or_once(all, is_harmless, |this, element| {
            let mut join = this.join();
            let taken = this.target();
            let skipped = this.target();
            this.jump_on(Value::any(is_taken), true, skipped);
            let value = this.in_context(element, evaluate);
            let takers = this.takers(NEXT_SEQUENCE, all.class, value.class);
            this.jump_if_taken(&takers, all, value, taken);

            this.jump_on(element, false, skipped);
            let element = Value::one(element.operand, element.class);
            let results = this.in_context(element, |this| {
                this.offer_value(value, step, block, Offer::Step)
            });
            this.arrive(&mut join, results);

            this.place(taken);
            this.set(is_taken, value.operand);
            let results = this.send_named(NEXT_SEQUENCE, &[all, value]);
            this.arrive(&mut join, results);

            this.place(skipped);
            this.meet(join, nothing)
        })
    }

    /// Whether a step is offered, and has nothing to do with its context.
    pub(super) fn is_independent(&self, step: &Expression) -> bool {
        let asks_none =
            matches!(self.asked_by(step, false), Asked::Classes(owners) if owners.is_empty());
        asks_none && !self.uses_context(step)
    }

    fn asked_by(&self, step: &Expression, has_block: bool) -> Asked {
        match &step.without_parentheses().kind {
            E::Context | E::ThisField | E::Assign(..) | E::Delete(_) => Asked::All,
            // The statements of a block are offered, not its value.
            E::Block(_) | E::Return(_) => Asked::All,
            E::Trap(first, _) | E::Or(first, _) => self.asked_by(first, has_block),
            // `a.(b.c)` asks what `a.b.c` does.
            E::Path(steps) => match steps.first() {
                Some(Step::Value(first)) => self.asked_by(first, false),
                _ => Asked::All,
            },
            E::Call(call) => self.asked_by_call(call, has_block),
            _ => Asked::NONE,
        }
    }

    fn asked_by_call(&self, call: &Call, has_block: bool) -> Asked {
        let name = &call.name.text;
        let is_operator = matches!(call.form, Form::Prefix | Form::Infix | Form::Postfix);
        let is_variable =
            matches!(self.names.get(name), Some(Binding::Variable(_))) || name.starts_with('_');
        if is_operator || (is_variable && !call.is_field) {
            return Asked::NONE;
        }
        // Without a fit, it is a test of the context's class, or is left to its `missing_`.
        let fits = self.fits_of(call, has_block || self.takes_block(call));
        let asks_all = |fit: &Fit| {
            let definition = &fit.definition;
            definition.is_collection
                || (definition.context == ClassId::ANY && self.call_uses_context(definition))
        };
        if fits.is_empty() || fits.iter().any(asks_all) {
            return Asked::All;
        }
        let owners = fits.iter().map(|fit| fit.signature[0]);
        Asked::Classes(owners.filter(|&owner| owner != ClassId::ANY).collect())
    }

    /// A class that all the values of a step suit, found without lowering it.
    pub(super) fn class_of_step(&self, step: &Expression) -> ClassId {
        let known = self.exact_class(step).or_else(|| self.variable_class(step));
        known.unwrap_or(ClassId::ANY)
    }

    /// The class of a step that is certain to give one instance of just that class.
    pub(super) fn exact_class(&self, step: &Expression) -> Option<ClassId> {
        let E::Call(call) = &step.without_parentheses().kind else {
            return self.literal_class(step);
        };
        match &self.fits_of(call, false)[..] {
            [only] if matches!(only.definition.body, Body::Construct(_)) => {
                Some(only.definition.result.class)
            }
            _ => self.literal_class(step),
        }
    }

    /// The class of a literal or of a named object.
    fn literal_class(&self, step: &Expression) -> Option<ClassId> {
        let step = step.without_parentheses();
        match step.kind {
            E::Int(_) => Some(ClassId::INT),
            E::Real(_) => Some(ClassId::REAL),
            E::Text(..) => Some(ClassId::STRING),
            _ => {
                let name = step.as_name()?;
                let is_hidden = self.names.get(&name.text).is_some();
                let object = self.program.object_named(self.scope.package, &name.text);
                object.filter(|_| !is_hidden)
            }
        }
    }

    fn variable_class(&self, step: &Expression) -> Option<ClassId> {
        match self
            .names
            .get(&step.without_parentheses().as_name()?.text)?
        {
            Binding::Variable(id) => Some(self.variables[*id].class()),
            Binding::Functions(_) => None,
        }
    }
}
