//! The Rust functions that compiled code calls.
//!
//! A [`Helper`] may reach a safepoint, so it is called through a stub that passes a frame pointer.
//! The others are called directly, and neither collect nor run Grace code.

use crate::machine::primitives::Primitive;
use crate::machine::{Fault, Place, Vm};
use crate::memory::{AnyStr, LayoutId, Value};
use crate::model::{Callee, CodeRef, Ref, Request, ShapeId};

/// Takes the machine, the stub's frame pointer and three words of its own. It answers
/// [`Value::UNWINDING`] if it does not return normally.
pub type Helper = unsafe extern "C" fn(&mut Vm, usize, usize, usize, usize) -> Value;

/// # Safety
/// `address` must be that of `count` values, which stay there while the slice is used.
unsafe fn values<'a>(address: usize, count: usize) -> &'a [Value] {
    // SAFETY: the caller promises it.
    unsafe { std::slice::from_raw_parts(address as *const Value, count) }
}

/// Runs a callee that has no compiled code.
///
/// # Safety
/// A stub must call it, with a callee, and the address and number of that callee's inputs.
pub unsafe extern "C" fn invoke(
    vm: &mut Vm,
    frame_pointer: usize,
    callee: usize,
    inputs: usize,
    count: usize,
) -> Value {
    // SAFETY: the caller promises each of these.
    unsafe {
        let callee = Ref::<Callee>::from_address(callee);
        let inputs = values(inputs, count);
        vm.on_behalf_of(frame_pointer, |vm| vm.invoke(callee, inputs))
    }
}

/// Has the interpreter's slow path perform one instruction.
///
/// # Safety
/// A stub must call it, with code, an index into that code in the high half of a word and the
/// number of operands in the low half, and the address of the operands.
pub unsafe extern "C" fn perform(
    vm: &mut Vm,
    frame_pointer: usize,
    code: usize,
    pc_and_count: usize,
    operands: usize,
) -> Value {
    // SAFETY: the caller promises each of these.
    unsafe {
        let place = Place {
            code: CodeRef::from_address(code),
            pc: pc_and_count >> 32,
        };
        let operands = values(operands, pc_and_count as u32 as usize);
        vm.on_behalf_of(frame_pointer, |vm| vm.perform_instruction(place, operands))
    }
}

/// Collects if that is due. It raises nothing, but may set the limit to 0 to ask for
/// [`limit_reached`].
///
/// # Safety
/// A stub must call it.
pub unsafe extern "C" fn poll(
    vm: &mut Vm,
    frame_pointer: usize,
    _: usize,
    _: usize,
    _: usize,
) -> Value {
    let work = |vm: &mut Vm| {
        vm.poll();
        Ok(Value::DONE)
    };
    // SAFETY: the stub passes its own frame pointer.
    unsafe { vm.on_behalf_of(frame_pointer, work) }
}

/// Raises what made a poll, or a check of the stack, fail.
///
/// # Safety
/// A stub must call it.
pub unsafe extern "C" fn limit_reached(
    vm: &mut Vm,
    frame_pointer: usize,
    _: usize,
    _: usize,
    _: usize,
) -> Value {
    let work = |vm: &mut Vm| {
        vm.safepoint()?;
        Err(vm.raise(Fault::stack_overflow()))
    };
    // SAFETY: the stub passes its own frame pointer.
    unsafe { vm.on_behalf_of(frame_pointer, work) }
}

/// The native stack is filling up, so what this frame calls is left to the interpreter.
pub extern "C" fn suspend(vm: &mut Vm, _: usize, _: usize, _: usize, _: usize) -> Value {
    vm.suspend_compiled_code();
    Value::DONE
}

/// The write barrier's log is full.
pub extern "C" fn drain_barrier_log(vm: &mut Vm, _: usize, _: usize, _: usize, _: usize) -> Value {
    vm.heap.drain_barrier_log();
    Value::DONE
}

/// Answers [`Value::FAILED`] if a fallback may take over, and [`Value::UNWINDING`] if the
/// interpreter must run the primitive again, and raise its fault.
///
/// # Safety
/// The primitive's effect must not be `Control`, and `operands` must be the address of `count`
/// values.
pub unsafe extern "C" fn run_primitive(
    vm: &mut Vm,
    primitive: &Primitive,
    operands: usize,
    count: usize,
) -> Value {
    // Compiled code may not poll before it leaves its `try`, so an object that might fill the heap
    // is refused.
    vm.heap.set_strict(true);
    // SAFETY: the caller promises it.
    let outcome = primitive.run(vm, unsafe { values(operands, count) });
    vm.heap.set_strict(false);
    outcome.unwrap_or_else(|fault| {
        if fault.has_fallback() {
            Value::FAILED
        } else {
            Value::UNWINDING
        }
    })
}

/// Answers the address of the callee for a layout that is not in the request's cache yet.
///
/// # Safety
/// `request` must be the address of one.
pub unsafe extern "C" fn fill_cache(vm: &mut Vm, request: usize, layout: usize) -> usize {
    // SAFETY: the caller promises it.
    let request = unsafe { Ref::<Request>::from_address(request) };
    vm.model
        .cached_callee(&mut vm.heap, LayoutId(layout as u32), request)
        .address()
}

/// Decides a type test that the table of verdicts has no answer for. It answers as a cell does.
pub extern "C" fn decide_type(vm: &mut Vm, shape: usize, layout: usize) -> usize {
    let shape = ShapeId::from_u32(shape as u32);
    let layout = LayoutId(layout as u32);
    let verdict = vm.model.conforms(layout, shape);
    vm.model.verdicts.record(layout, shape, verdict).into()
}

/// Makes the one string of a character that the table of characters lacks. It takes no room in the
/// nursery.
pub extern "C" fn make_character(vm: &mut Vm, code: usize) -> Value {
    let character = char::from_u32(code as u32).unwrap_or_default();
    vm.heap.character(character)
}

/// Gives a string whose parts have not been put together its buffer. It answers as
/// [`run_primitive`] does.
pub extern "C" fn flatten(vm: &mut Vm, string: Value) -> Value {
    vm.heap.set_strict(true);
    let flat = AnyStr::of(string).and_then(|string| vm.heap.flatten(string).ok());
    vm.heap.set_strict(false);
    flat.map_or(Value::UNWINDING, |flat| flat.value())
}
