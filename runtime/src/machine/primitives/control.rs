//! Exceptions, unwinding, backtraces, and requests by name.

use super::{
    Answer, Effect, Intrinsic as I, Primitive as P, any_string, boolean, expect, sequence,
};
use crate::machine::{Fault, Unwind, Vm};
use crate::memory::records::{UNWINDING_VALUE, Unwinding};
use crate::memory::{LayoutId, Value};
use gracejit_ir::Selector;

pub(super) const PRIMITIVES: &[P] = &[
    P::new("attempt", 1, Effect::Control, attempt).inline(I::Attempt),
    P::pure("isException", 1, |_, a| {
        Ok(Value::boolean(unwinding(a[0])?.home() == Value::DONE))
    })
    .inline(I::IsException),
    P::pure("unwindingValue", 1, |_, a| Ok(unwinding(a[0])?.payload()))
        .inline(I::Slot(LayoutId::UNWINDING, UNWINDING_VALUE)),
    P::new("resume", 1, Effect::Control, |vm, a| {
        unwinding(a[0])?;
        vm.pending = a[0];
        Err(Unwind.into())
    })
    .inline(I::Resume),
    P::new("raise", 1, Effect::Control, |vm, a| {
        Err(vm.unwind_to(Value::DONE, a[0]).into())
    })
    .inline(I::Raise),
    P::new("fault", 2, Effect::Control, |_, a| {
        Err(Fault::new(
            any_string(a[0])?.to_string(),
            any_string(a[1])?.to_string(),
        ))
    }),
    P::new("captureTrace", 0, Effect::Control, |vm, _| {
        vm.capture_trace()
    }),
    P::pure("traceFrames", 1, trace_frames),
    P::new("perform", 4, Effect::Control, perform),
];

/// Both engines treat `attempt` as a request of `apply`, and come here only when it is not compiled
/// in line.
fn attempt(vm: &mut Vm, operands: &[Value]) -> Answer {
    match vm.request(Selector::simple("apply", 0), operands, false) {
        Err(Unwind) if vm.pending.is_object() => Ok(vm.pending),
        outcome => Ok(outcome?),
    }
}

fn unwinding(value: Value) -> Result<Unwinding, Fault> {
    expect(Unwinding::of(value), "an argument is not an unwinding")
}

fn trace_frames(vm: &mut Vm, operands: &[Value]) -> Answer {
    let mut frames = Vec::new();
    for frame in vm.frames_of(operands[0]) {
        let fields = [
            vm.heap.new_string(&frame.function),
            vm.heap.new_string(&frame.module),
            vm.heap.new_string(&frame.path),
            Value::count(frame.position.line as usize),
            Value::count(frame.position.column as usize),
        ];
        frames.push(vm.heap.new_sequence(&fields)?);
    }
    Ok(vm.heap.new_sequence(&frames)?)
}

fn perform(vm: &mut Vm, operands: &[Value]) -> Answer {
    let selector = Selector::parse(&any_string(operands[1])?.to_string());
    let request = [&operands[..1], sequence(operands[2])?.elements()].concat();
    if request.len() != 1 + selector.arity() {
        let wanted = selector.arity();
        let given = request.len() - 1;
        return Err(Fault::new(
            "RequestError",
            format!("{selector} takes {wanted} argument(s), but was given {given}"),
        ));
    }
    Ok(vm.request(selector, &request, boolean(operands[3])?)?)
}
