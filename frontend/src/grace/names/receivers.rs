//! Finds explicit requests that must fail, because the receiver's constructor is known.
//!
//! A program may make such a request in order to catch the exception, so `run` allows them and only
//! `check` reports them.

use super::faults::{MOST_SUGGESTIONS, mismatch_fault, nearest};
use super::{Analysis, Known, Member, MemberKind, Shape};
use crate::advice;
use crate::diagnostic::Diagnostic;
use crate::grace::syntax::ast::{Expression, Request};
use crate::grace::walk::{self, Node};
use gracejit_ir::pattern::closest_mismatch;
use gracejit_ir::table::{Entry, Lookup};

/// An explicit request whose receiver's constructor is known.
pub struct KnownRequest<'a> {
    pub request: &'a Request,
    pub receiver: Known,
    /// It is made of `self` or `outer`, so it may reach confidential methods.
    pub is_inside: bool,
}

impl<'a> Analysis<'a> {
    pub(super) fn known_requests(&self, expression: &'a Expression) -> Vec<KnownRequest<'a>> {
        let Some((first, requests)) = walk::chain(expression) else {
            return Vec::new();
        };
        let mut is_inside = self
            .graph
            .receiver_of
            .get(&first.id)
            .is_some_and(|&receiver| self.is_inside(receiver));
        let mut known = self.known_value(first);
        let requests = requests.iter().map_while(|request| {
            let receiver = known?;
            known = self.known_answer(receiver, request);
            Some(KnownRequest {
                request,
                receiver,
                is_inside: std::mem::take(&mut is_inside),
            })
        });
        requests.collect()
    }

    pub fn unanswerable_requests(&self) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        walk::walk(&self.ast.body.statements, &mut |node| {
            let Node::Expression(expression) = node else {
                return;
            };
            for known in self.known_requests(expression) {
                faults.extend(self.refusal(&known, faults.len() < MOST_SUGGESTIONS));
            }
        });
        faults
    }

    fn refusal(&self, known: &KnownRequest, suggest: bool) -> Option<Diagnostic> {
        let shape = self.shape(known.receiver.shape)?;
        let request = known.request;
        // A name that is still being typed is a fault of syntax already.
        if shape.is_open || request.name().text.is_empty() {
            return None;
        }
        let selector = request.selector();
        let entry = match shape.methods.lookup(&selector) {
            Lookup::Mismatch(entry, mismatch) => {
                let fault = mismatch_fault(request, &entry.name, &mismatch);
                return Some(self.with_declaration(fault, entry));
            }
            // An heir may supply the method, or make it public.
            _ if !known.receiver.is_exact => return None,
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) => Some(entry),
            Lookup::Absent => self.default_method(&selector),
        };
        let Some(entry) = entry else {
            return Some(self.absence(known, shape, suggest));
        };
        let who = &shape.public_description();
        let fault = |message: String| Diagnostic::error(request.name().span, message);
        let fault = if entry.is_required {
            fault(format!(
                "'{selector}' is required by {who}, but nothing supplies it"
            ))
        } else if !entry.is_public
            && !known.is_inside
            && !self.may_be_insider(request.id, &selector, known.receiver)
        {
            let field = request.name().text.trim_end_matches(":=");
            Diagnostic {
                help: match entry.payload.kind {
                    _ if shape.library_module.is_some() => None,
                    MemberKind::Def => Some(advice::for_confidential_field(field, false)),
                    MemberKind::Var => Some(advice::for_confidential_field(field, true)),
                    _ => None,
                },
                ..fault(format!("'{selector}' of {who} is confidential"))
            }
        } else {
            return None;
        };
        Some(self.with_declaration(fault, entry))
    }

    fn absence(&self, known: &KnownRequest, shape: &Shape, suggest: bool) -> Diagnostic {
        let request = known.request;
        let selector = request.selector();
        let who = &shape.public_description();
        let span = request.name().span;
        let fault = Diagnostic::error(span, format!("{who} has no method '{selector}'"));
        if !suggest {
            return fault;
        }
        let reachable = || {
            let entries = shape.methods.entries();
            let reachable = entries.filter(|entry| entry.is_public || known.is_inside);
            reachable.map(|entry| &entry.name)
        };
        if let Some((name, mismatch)) = closest_mismatch(&selector, reachable()) {
            return mismatch_fault(request, name, &mismatch);
        }
        let near = nearest(&selector, reachable()).map(ToString::to_string);
        let absence = advice::Absence {
            selector: &selector,
            receiver: who,
            is_programs_own: shape.library_module.is_none(),
            near: near.as_deref(),
        };
        match (absence.advice(self.source, span.start), &near) {
            (Some(advice), _) => advice.replacing(fault),
            (None, Some(near)) => fault.with_help(format!("did you mean '{near}'?")),
            (None, None) => fault,
        }
    }

    fn with_declaration(&self, fault: Diagnostic, entry: &Entry<Member>) -> Diagnostic {
        match self.declaration_at(entry.origin) {
            Some(declaration) => {
                fault.with_related(self.graph[declaration].span, "it is declared here")
            }
            None => fault,
        }
    }
}
