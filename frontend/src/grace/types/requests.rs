//! Checks requests: the paper's rule T-REQ, with a binding plan in place of the rules that walk the
//! parts.

use super::built_in::reversal_of;
use super::methods::{Method, Signature, Source};
use super::model::{Type, TypeId};
use super::statements::{Makeup, Value};
use super::{Checker, Strictness};
use crate::grace::names::MemberKind;
use crate::grace::names::graph::{DeclarationId, DeclarationKind};
use crate::grace::names::resolve::Target;
use crate::grace::syntax::ast::{Expression, ExpressionKind, Request, Statement, StatementKind};
use crate::grace::walk;
use crate::source::Span;
use gracejit_ir::pattern::Binding;
use gracejit_ir::table::Lookup;
use gracejit_ir::{MethodName, Selector};

/// A method that takes a request, with the parameter that receives each argument.
struct Candidate<'a> {
    name: MethodName,
    method: Method<'a>,
    parameters: Vec<usize>,
}

fn receivers(plan: &[Binding], arity: usize) -> Vec<usize> {
    fn mark(binding: &Binding, parameter: usize, found: &mut [usize]) {
        match binding {
            Binding::Argument(argument) => found[*argument as usize] = parameter,
            Binding::Sequence(inner) => inner.iter().for_each(|each| mark(each, parameter, found)),
        }
    }
    let mut found = vec![0; arity];
    plan.iter()
        .enumerate()
        .for_each(|(parameter, binding)| mark(binding, parameter, &mut found));
    found
}

/// A loop with the condition `{ true }` never answers.
fn is_always_true(condition: &Expression) -> bool {
    let ExpressionKind::Block(block) = &condition.kind else {
        return false;
    };
    matches!(&block.body[..], [Statement { kind: StatementKind::Expression(only), .. }]
        if matches!(only.kind, ExpressionKind::Boolean(true)))
}

impl<'a> Checker<'a> {
    pub(super) fn implicit_request(&mut self, request: &'a Request, span: Span) -> Value {
        let target = self.certain_target(self.here, request);
        let is_control = matches!(target, Some(Target::Member(_, found)) if found.member.kind == MemberKind::Control);
        // The cases of a `match` may use its subject as whatever they have found it to be.
        let tested = self.tested.len();
        let is_match = is_control && &*request.name().text == "match";
        let arguments = self.arguments(request, is_match);
        if is_match {
            self.tested.truncate(tested);
        }
        let variable = target.and_then(|target| self.checked().declaration_of(target));
        let of_type = match target {
            _ if arguments.is_empty()
                && variable.is_some_and(|id| self.tested.contains(&(self.here, id))) =>
            {
                TypeId::UNKNOWN
            }
            Some(&(Target::Local(id) | Target::Flag(id))) => self.local(id, request, &arguments),
            Some(&Target::Member(receiver, _)) => {
                let receiver = self.receiver_type(self.here, receiver);
                self.request(receiver, request, &arguments)
            }
            Some(Target::Done) => self.built_in("Done", []),
            _ => TypeId::UNKNOWN,
        };
        let refined = if is_control {
            self.control(request, arguments, span)
        } else {
            None
        };
        refined.unwrap_or(Value::new(of_type, span))
    }

    /// With `is_test`, the program is testing the type of the first argument for itself.
    fn arguments(&mut self, request: &'a Request, is_test: bool) -> Vec<Value> {
        request
            .type_arguments
            .iter()
            .for_each(|written| _ = self.expression(written));
        let mut values = Vec::new();
        for argument in request.arguments() {
            if let (Strictness::Guessing, "for", [Value { of_type, .. }]) =
                (self.strictness, &*request.name().text, &values[..])
            {
                self.guess_loop_parameter(*of_type, argument);
            }
            values.push(self.expression(argument));
            if let (true, 1, ExpressionKind::Request(name)) =
                (is_test, values.len(), &argument.kind)
            {
                let analysis = self.checked();
                let variable = analysis.declaration_of(&analysis.resolution_of(name).target);
                self.tested.extend(variable.map(|id| (self.here, id)));
            }
        }
        values
    }

    fn local(&mut self, id: DeclarationId, request: &'a Request, arguments: &[Value]) -> TypeId {
        let declaration = &self.checked().graph[id];
        let declared = match declaration.kind {
            DeclarationKind::Parameter(parameter) => {
                self.parameter_type(parameter, declaration.scope)
            }
            DeclarationKind::Flag(method) => self.flag_type(id, &method.header),
            DeclarationKind::Type(_) => {
                let arguments = self.parameters_in(self.here, declaration.scope);
                self.instantiate(
                    &Method {
                        source: Source::Declared((self.here, id)),
                        arguments,
                    },
                    request,
                );
                TypeId::UNKNOWN
            }
            _ => {
                let written = self.result_of((self.here, id));
                self.as_seen_in(written, declaration.scope)
            }
        };
        let [assigned] = arguments else {
            return declared;
        };
        if declaration.is_var() {
            self.expect(assigned, declared, || {
                format!("the value of '{}'", declaration.name)
            });
        }
        self.built_in("Done", [])
    }

    /// What the annotations of the library's control structures cannot say.
    fn control(&mut self, request: &Request, arguments: Vec<Value>, span: Span) -> Option<Value> {
        match (&*request.name().text, &arguments[..]) {
            ("for", [elements, body]) => {
                let wanted = self.parameter_of(elements.of_type, &Selector::simple("do", 1))?;
                if matches!(&self.types[body.of_type], Type::Block(types) if types.len() == 2) {
                    self.expect(body, wanted, || "the body of this loop".into());
                }
                None
            }
            ("while" | "do", _) => {
                let test = request
                    .parts
                    .iter()
                    .find(|part| &*part.name.text == "while")?
                    .arguments
                    .first()?;
                is_always_true(test).then(|| Value::new(TypeId::NONE, span))
            }
            // An `if` without `else` may also answer done, but programs often know that it will
            // not.
            ("if" | "match" | "try" | "valueOf", _) => {
                let words = request
                    .parts
                    .iter()
                    .flat_map(|part| part.arguments.iter().map(|_| &*part.name.text));
                let bodies = words
                    .zip(arguments)
                    .filter(|(word, _)| !matches!(*word, "if" | "elseif" | "match" | "finally"));
                let mut branches: Vec<_> = bodies
                    .map(|(_, body)| match body.makeup {
                        Makeup::Block(result) => *result,
                        _ => Value::new(TypeId::UNKNOWN, body.span),
                    })
                    .collect();
                if &*request.name().text == "if"
                    && request.parts.iter().all(|part| &*part.name.text != "else")
                {
                    branches.push(Value::new(TypeId::UNKNOWN, span));
                }
                let of_type = self
                    .types
                    .either(branches.iter().map(|branch| branch.of_type));
                Some(Value {
                    of_type,
                    span,
                    makeup: Makeup::Branches(branches),
                })
            }
            _ => None,
        }
    }

    /// The signature of a method, where the receiver is not a variant.
    pub(super) fn signature_of(
        &mut self,
        receiver: TypeId,
        selector: &Selector,
    ) -> Option<Signature<'a>> {
        let [pieces] = &self.alternatives(receiver)[..] else {
            return None;
        };
        let candidate = self.candidates(pieces, selector).into_iter().next()?;
        Some(self.signature(&candidate.method, receiver))
    }

    pub(super) fn parameter_of(&mut self, receiver: TypeId, selector: &Selector) -> Option<TypeId> {
        Some(self.signature_of(receiver, selector)?.parameter(0).of_type)
    }

    pub(super) fn explicit_requests(&mut self, expression: &'a Expression) -> TypeId {
        let Some((first, requests)) = walk::chain(expression) else {
            return TypeId::UNKNOWN;
        };
        requests
            .iter()
            .fold(self.expression(first).of_type, |receiver, request| {
                if self.strictness == Strictness::Guessing {
                    self.receivers.insert((self.here, request.id), receiver);
                    self.guess_block_parameters(receiver, request);
                }
                let arguments = self.arguments(request, &*request.name().text == "matches");
                self.reversed_arithmetic(receiver, request, &arguments)
                    .unwrap_or_else(|| self.request(receiver, request, &arguments))
            })
    }

    /// `2 * point` is whatever the point makes it, and so `2 * unknown` is unknown.
    fn reversed_arithmetic(
        &mut self,
        receiver: TypeId,
        request: &Request,
        arguments: &[Value],
    ) -> Option<TypeId> {
        let reversal = reversal_of(&request.name().text)?;
        let operand = arguments.first()?.of_type;
        if !self.is_built_in(receiver, "Number") {
            return None;
        }
        if self
            .alternatives(operand)
            .iter()
            .any(|pieces| self.is_open(pieces))
        {
            return Some(TypeId::UNKNOWN);
        }
        Some(self.signature_of(operand, &reversal)?.result)
    }

    /// Every alternative of a variant must take the request.
    fn request(&mut self, receiver: TypeId, request: &'a Request, arguments: &[Value]) -> TypeId {
        let selector = request.selector();
        let faults = self.faults.len();
        let mut results = Vec::new();
        for pieces in self.alternatives(receiver).iter() {
            let candidates = self.candidates(pieces, &selector);
            if candidates.is_empty() && !self.is_open(pieces) {
                self.report_unanswered(receiver, pieces, request);
            }
            results.push(self.apply(&candidates, receiver, request, arguments));
            if self.faults.len() > faults && results.len() < self.alternatives(receiver).len() {
                return TypeId::UNKNOWN;
            }
        }
        let result = self.types.either(results);
        if self.alternatives(result).is_empty() {
            TypeId::NONE
        } else {
            result
        }
    }

    /// An intersection may have several signatures for one request.
    fn candidates(&mut self, pieces: &[TypeId], selector: &Selector) -> Vec<Candidate<'a>> {
        let mut found = Vec::new();
        for piece in self.answering(pieces) {
            if matches!(self.types[piece], Type::Extras(..)) && !found.is_empty() {
                break;
            }
            let table = self.table(piece);
            let (entry, parameters) = match table.lookup(selector) {
                Lookup::Exact(entry) => (entry, (0..selector.arity()).collect()),
                Lookup::Generalised(entry, plan) => (entry, receivers(&plan, selector.arity())),
                _ => continue,
            };
            found.push(Candidate {
                name: entry.name.clone(),
                method: entry.payload.clone(),
                parameters,
            });
        }
        found
    }

    /// The result from the first candidate that accepts the arguments. If none does, the first is
    /// blamed.
    fn apply(
        &mut self,
        candidates: &[Candidate<'a>],
        receiver: TypeId,
        request: &'a Request,
        arguments: &[Value],
    ) -> TypeId {
        let mut accepts = |candidate: &&Candidate<'a>| {
            let signature = self.signature(&candidate.method, receiver);
            let mut pairs = arguments.iter().zip(&candidate.parameters);
            pairs.all(|(argument, &index)| {
                self.conforms(argument.of_type, signature.parameter(index).of_type)
            })
        };
        let Some(chosen) = candidates.iter().find(&mut accepts).or(candidates.first()) else {
            return TypeId::UNKNOWN;
        };
        let method = self.instantiate(&chosen.method, request);
        let signature = self.signature(&method, receiver);
        for (argument, &index) in arguments.iter().zip(&chosen.parameters) {
            let parameter = signature.parameter(index);
            self.expect(argument, parameter.of_type, || {
                match (request.name().text.strip_suffix(":="), parameter.name) {
                    (Some(field), _) => format!("the value of '{field}'"),
                    (_, Some(name)) => format!("argument '{name}' of '{}'", chosen.name),
                    _ => format!("argument {} of '{}'", index + 1, chosen.name),
                }
            });
        }
        // An heir may override the method, and answer an object with more methods.
        match (self.types[signature.result].clone(), &self.types[receiver]) {
            (
                Type::Object {
                    constructor,
                    arguments,
                    ..
                },
                Type::Object {
                    is_exact: false, ..
                },
            ) => self.object_type(constructor, arguments, false),
            _ => signature.result,
        }
    }

    /// Adds the request's type arguments to `method`, and checks them against its `where` clause.
    fn instantiate(&mut self, method: &Method<'a>, request: &'a Request) -> Method<'a> {
        let Some((home, declared)) = self.own_type_parameters(method) else {
            return method.clone();
        };
        let given = self.type_arguments(self.here, request, home, declared);
        let arguments = method.arguments.iter().chain(&given).copied().collect();
        for ((parameter, written), &(_, value)) in declared
            .parameters
            .iter()
            .zip(&request.type_arguments)
            .zip(&given)
        {
            for condition in declared
                .conditions
                .iter()
                .filter(|each| each.parameter.text == parameter.name.text)
            {
                let bound = self.denotation(home, &condition.bound);
                let bound = self.types.substitute(bound, &arguments, TypeId::UNKNOWN);
                let (narrow, wide) = if condition.relation.text.starts_with('<') {
                    (value, bound)
                } else {
                    (bound, value)
                };
                if !self.conforms(narrow, wide) {
                    self.report_bound(written.span, condition, bound, narrow, wide);
                }
            }
        }
        Method {
            source: method.source.clone(),
            arguments,
        }
    }
}
