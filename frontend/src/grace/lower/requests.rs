//! Lowers requests: implicit ones by their resolution, and chains of explicit ones in a loop.

use super::control::Value;
use super::structures::short_circuit;
use super::variables::Variable;
use super::{Branch, Destination, Lowerer};
use crate::emitter::Mark;
use crate::grace::Policy;
use crate::grace::names::graph::{DeclarationKind, Receiver};
use crate::grace::names::resolve::{Resolution, Target};
use crate::grace::syntax::ast::{Expression, ExpressionKind, Request};
use crate::source::Span;
use gracejit_ir::{Constant, Instruction, Operand, Selector};

/// Their result is taken to be a Boolean, so that a branch can follow them at once.
const COMPARISONS: [&str; 8] = ["<", "≤", ">", "≥", "==", "≠", "prefix!", "not"];

/// Where the last of a request's arguments ends.
pub fn end_of(request: &Request) -> u32 {
    request
        .arguments()
        .last()
        .map_or(0, |argument| argument.span.end)
        .max(request.span.end)
}

impl<'a> Lowerer<'a> {
    pub(super) fn implicit_request(
        &mut self,
        request: &'a Request,
        destination: Destination,
    ) -> Operand {
        let resolution = self.analysis.resolution_of(request);
        if !resolution.run_time.is_empty() {
            return self.merging(destination, |lowerer, destination| {
                lowerer.run_time_request(request, resolution, destination)
            });
        }
        if let (Target::Local(local), Some(value)) =
            (&resolution.target, request.arguments().next())
        {
            self.assign_local(*local, value, request.span);
            return self.deliver_constant(Constant::Done, destination, request.span);
        }
        let mark = self.frame.code.mark();
        let arguments = if matches!(resolution.target, Target::Local(_)) {
            Vec::new()
        } else {
            self.arguments(request)
        };
        self.resolved_request(mark, request, &resolution.target, &arguments, destination)
    }

    fn resolved_request(
        &mut self,
        mark: Mark,
        request: &'a Request,
        target: &Target,
        arguments: &[Operand],
        destination: Destination,
    ) -> Operand {
        let span = request.span;
        let declaration = self
            .analysis
            .declaration_of(target)
            .map(|id| self.analysis.graph[id].kind);
        match (target, declaration) {
            (_, Some(DeclarationKind::Import(import))) => self.deliver_constant(
                Constant::Import(self.analysis.import_index(import)),
                destination,
                span,
            ),
            (&Target::Local(local), _) if request.arguments().next().is_none() => {
                self.read_local(local, request, destination)
            }
            (&Target::Local(local), _) => {
                self.store_local(local, arguments[0], span);
                self.deliver_constant(Constant::Done, destination, span)
            }
            (&Target::Flag(flag), _) => self.holder(Variable::Local(flag), destination, span),
            (&Target::Member(receiver, _), _) => {
                self.request_on(mark, receiver, request, arguments, destination)
            }
            (&Target::Default(object), _) => self.request_on(
                mark,
                Receiver::Object(object),
                request,
                arguments,
                destination,
            ),
            (Target::Core, _) => self.deliver_constant(Constant::Core, destination, span),
            _ => self.deliver_constant(Constant::Done, destination, span),
        }
    }

    fn request_on(
        &mut self,
        mark: Mark,
        receiver: Receiver,
        request: &Request,
        arguments: &[Operand],
        destination: Destination,
    ) -> Operand {
        let object = self.receiver(receiver, Destination::Anywhere, request.span);
        self.send(
            mark,
            request,
            [&[object], arguments].concat(),
            self.analysis.is_inside(receiver),
            destination,
        )
    }

    /// Asks each object with an unknown ancestor whether it has the method, nearest first.
    fn run_time_request(
        &mut self,
        request: &'a Request,
        resolution: &Resolution,
        destination: Destination,
    ) {
        let span = request.span;
        let end = self.frame.code.target();
        let arguments = self.arguments(request);
        let mark = self.frame.code.mark();
        for (index, &receiver) in resolution.run_time.iter().enumerate() {
            if resolution.target == Target::Unknown && index + 1 == resolution.run_time.len() {
                self.request_on(mark, receiver, request, &arguments, destination);
                return self.frame.code.place(end);
            }
            let next = self.frame.code.target();
            let selector = self.selector(request.selector());
            let object = self.receiver(receiver, Destination::Anywhere, span);
            let constructor = match receiver {
                // A flag comes after every other meaning, even one that an heir supplies.
                _ if matches!(resolution.target, Target::Flag(_)) => None,
                Receiver::Object(object) => Some(self.constructor_id(object)),
                Receiver::Dialect(_) => None,
            };
            self.produce(mark, Destination::jump_if(false, next), span, |to, _| {
                Instruction::Understands {
                    constructor,
                    to,
                    object,
                    selector,
                }
            });
            if resolution.rival.is_some() {
                let message = format!(
                    "'{}' is ambiguous: it is inherited, and also declared in an enclosing scope",
                    request.selector()
                );
                let operands = vec![
                    self.string("ProgrammingError").into(),
                    self.string(&message).into(),
                ];
                self.primitive(mark, "fault", operands, Destination::Discard, span);
            } else {
                self.request_on(mark, receiver, request, &arguments, destination);
                self.frame.code.jump(end, span);
            }
            self.frame.code.place(next);
        }
        self.resolved_request(mark, request, &resolution.target, &arguments, destination);
        self.frame.code.place(end);
    }

    /// Makes each request of the result of the one before.
    pub(super) fn chain(
        &mut self,
        first: &'a Expression,
        mut requests: &'a [Request],
        destination: Destination,
    ) -> Operand {
        let mark = self.frame.code.mark();
        let mut receiver = Value::Written(first);
        while let Some(request) = requests.first() {
            let operands: Vec<_> = requests
                .iter()
                .map_while(|request| short_circuit(self.analysis, request))
                .collect();
            requests = &requests[operands.len().max(1)..];
            let destination = if requests.is_empty() {
                destination
            } else {
                Destination::Anywhere
            };
            receiver = Value::Computed(match operands.is_empty() {
                true => self.explicit_request(mark, receiver, request, destination),
                false => self.short_circuit(receiver, &operands, destination, request.span),
            });
        }
        match receiver {
            Value::Written(first) => self.expression(first, destination),
            Value::Computed(result) => result,
        }
    }

    fn explicit_request(
        &mut self,
        mark: Mark,
        receiver: Value<'a>,
        request: &'a Request,
        destination: Destination,
    ) -> Operand {
        let (receiver, inside) = match receiver {
            Value::Computed(operand) => (operand, false),
            Value::Written(written) => match &written.kind {
                ExpressionKind::Request(name)
                    if self.analysis.resolution_of(name).target == Target::Primitive =>
                {
                    if &*request.name().text == "inParentMode" {
                        return self.in_parent_mode(destination, request.span);
                    }
                    let operands = self.arguments(request);
                    return self.primitive(
                        mark,
                        &request.name().text,
                        operands,
                        destination,
                        request.span,
                    );
                }
                &ExpressionKind::Number(number) if &*request.name().text == "prefix-" => {
                    return self.deliver_constant(
                        Constant::Number(-number),
                        destination,
                        written.span,
                    );
                }
                ExpressionKind::SelfObject | ExpressionKind::Outer(_) => {
                    let inside = self
                        .analysis
                        .is_inside(self.analysis.graph.receiver_of[&written.id]);
                    (self.expression(written, Destination::Anywhere), inside)
                }
                _ => (self.operand_until(written, end_of(request)), false),
            },
        };
        let operands = [vec![receiver], self.arguments(request)].concat();
        if !inside
            && self
                .analysis
                .options
                .policies
                .allows(Policy::ConfidentialFromInside)
        {
            return self.send_maybe_inside(mark, request, operands, destination);
        }
        self.send(mark, request, operands, inside, destination)
    }

    /// The arguments, and then the type arguments, which are written first and so evaluated first.
    fn arguments(&mut self, request: &'a Request) -> Vec<Operand> {
        let end = end_of(request);
        let types = if self.frame.is_erasing {
            &[]
        } else {
            &request.type_arguments[..]
        };
        let types: Vec<_> = types
            .iter()
            .map(|argument| self.operand_until(argument, end))
            .collect();
        request
            .arguments()
            .map(|argument| self.operand_until(argument, end))
            .chain(types)
            .collect()
    }

    pub(super) fn send(
        &mut self,
        mark: Mark,
        request: &Request,
        operands: Vec<Operand>,
        inside: bool,
        destination: Destination,
    ) -> Operand {
        let destination = match destination {
            Destination::Branch(branch) if COMPARISONS.contains(&&*request.name().text) => {
                Destination::Branch(Branch {
                    receiver_of: None,
                    ..branch
                })
            }
            other => other,
        };
        self.request(
            mark,
            request.selector(),
            operands,
            inside,
            destination,
            request.name().span,
        )
    }

    /// A request that the program did not write.
    pub(super) fn ask(
        &mut self,
        mark: Mark,
        selector: Selector,
        operands: Vec<Operand>,
        destination: Destination,
        span: Span,
    ) -> Operand {
        self.request(mark, selector, operands, false, destination, span)
    }

    pub(super) fn ask_core(
        &mut self,
        mark: Mark,
        name: &str,
        arguments: &[Operand],
        destination: Destination,
        span: Span,
    ) -> Operand {
        let core = self.constant(Constant::Core).into();
        self.request(
            mark,
            Selector::parse(name),
            [&[core], arguments].concat(),
            true,
            destination,
            span,
        )
    }

    fn request(
        &mut self,
        mark: Mark,
        selector: Selector,
        operands: Vec<Operand>,
        inside: bool,
        destination: Destination,
        span: Span,
    ) -> Operand {
        let type_arguments = (operands.len() - 1 - selector.arity()) as u32;
        let selector = self.selector(selector);
        let operands = operands.into();
        self.produce(mark, destination, span, |to, usage| Instruction::Request {
            to,
            selector,
            operands,
            type_arguments,
            inside,
            usage,
        })
    }
}
