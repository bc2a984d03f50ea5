//! What happens when an object cannot answer a request, and how that is put into words.
//!
//! A program may catch the exception, so these words say only what happened. If nothing catches
//! it, the front end's `advice` reads them, and adds the remedy to the report.

use super::primitives::Answer;
use super::{Fault, Vm};
use crate::memory::{LayoutId, Value};
use crate::model::{Layouts, RequestKey};
use cranelift_entity::EntityRef;
use gracejit_ir::pattern::closest_mismatch;
use gracejit_ir::table::Lookup;
use gracejit_ir::{MemberBody, Selector, slips};

/// Raises the refusal of a request, unless `mirror` has handlers and the method is simply absent.
/// This is a safepoint.
pub fn refuse(vm: &mut Vm, operands: &[Value], request: &RequestKey) -> Answer {
    let fault = explain(vm, operands[0], request);
    let is_absent = matches!(
        vm.model
            .layouts
            .lookup(operands[0].layout(), &request.selector),
        Lookup::Absent
    );
    let handler = vm
        .refusal_handler
        .and_then(|module| vm.module_object(module));
    let Some(mirror) = handler.filter(|_| is_absent && !request.parent_mode) else {
        return Err(fault);
    };

    let name = vm.heap.new_string(&request.selector.to_string());
    let arguments = vm
        .heap
        .new_sequence(&operands[1..=request.selector.arity()])?;
    let message = vm
        .heap
        .new_string(&fault.into_wording().unwrap_or_default().message);
    let selector = Selector::parse("refusalBy(_)of(_)with(_)saying(_)");
    Ok(vm.request(
        selector,
        &[mirror, operands[0], name, arguments, message],
        true,
    )?)
}

fn explain(vm: &Vm, receiver: Value, request: &RequestKey) -> Fault {
    let selector = &request.selector;
    let who = vm.describe(receiver);
    let message = match vm.model.layouts.lookup(receiver.layout(), selector) {
        Lookup::Absent => explain_absence(&vm.model.layouts, receiver.layout(), request, &who),
        Lookup::Mismatch(entry, mismatch) => {
            format!(
                "the request {selector} does not match the method {} of {who}: {mismatch}",
                entry.name
            )
        }
        Lookup::Exact(entry) | Lookup::Generalised(entry, _) => match entry.payload.body {
            _ if !entry.is_public && !request.inside => {
                format!(
                    "the method {selector} of {who} is confidential, so it cannot be requested from outside"
                )
            }
            // Nothing else keeps a method that is there from answering.
            MemberBody::Method(function) => {
                let function = &vm.model.modules[entry.payload.module].functions[function.index()];
                return wrong_type_arguments(request, function.type_parameters.len());
            }
            _ => format!("the required method {selector} was never supplied to {who}"),
        },
    };
    Fault::new("NoSuchMethod", message)
}

fn wrong_type_arguments(request: &RequestKey, wanted: usize) -> Fault {
    let RequestKey {
        selector,
        type_arguments: given,
        ..
    } = request;
    let plural = if wanted == 1 { "" } else { "s" };
    Fault::new(
        "RequestError",
        format!("{selector} requires {wanted} type argument{plural}, but was given {given}"),
    )
}

fn explain_absence(layouts: &Layouts, layout: LayoutId, request: &RequestKey, who: &str) -> String {
    let selector = &request.selector;
    let is_apply = matches!(selector.parts(), [part] if &*part.name == "apply");
    if let Some(arity) = layouts.block_arity(layout).filter(|_| is_apply) {
        let given = selector.arity();
        return format!(
            "no method {selector} on a block: it takes {arity} argument(s), but was given {given}"
        );
    }
    let absence = format!("no method {selector} on {who}");
    let names = || {
        let entries = layouts.entries(layout);
        let visible = entries.filter(|entry| entry.is_public || request.inside);
        visible.map(|entry| &entry.name)
    };
    if let Some((name, mismatch)) = closest_mismatch(selector, names()) {
        return format!("{absence}; it does not match the method {name}: {mismatch}");
    }
    match slips::nearest(selector, names(), strsim::osa_distance) {
        Some(name) => format!("{absence}. Did you mean {name}?"),
        None => absence,
    }
}
