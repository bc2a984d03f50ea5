//! Deoptimisation: leaving compiled code for the interpreter.
//!
//! An exit saves its values in its frame and calls [`leave`], which makes the objects that were
//! optimised away and one interpreter frame for each inlined activation. See Hölzle, Chambers and
//! Ungar, "Debugging Optimized Code with Dynamic Deoptimization" (1992).
//!
//! Code that has been invalidated leaves in the same way, by a guard that the `trust` pass places.

use crate::exit_table::{ExitPlan, Reason, Source};
use crate::unit::Unit;
use gracejit_runtime::compiler::{Place, Runtime, Value, Vm};
use smallvec::SmallVec;

/// Finishes a method in the interpreter and gives its result; or, for a loop, returns to the
/// interpreter that entered it, so that entering and leaving many times uses no stack.
///
/// # Safety
/// Only the code of `unit` may call this, for one of its guards, with the values that its plan
/// lists.
pub unsafe extern "C" fn leave(
    vm: &mut Vm,
    frame_pointer: usize,
    unit: usize,
    guard: usize,
    saved: usize,
) -> Value {
    // SAFETY: the driver keeps every unit as long as the machine exists.
    let unit = unsafe { &*(unit as *const Unit) };
    let exits = &unit.installed.get().expect("its code is running").exits;
    let guard = &exits.guards[guard];
    let plan = &exits.plans[guard.plan];
    let work = |mut runtime: Runtime| {
        // SAFETY: this is the plan that the exit saved its values for, and nothing has collected
        // since.
        unsafe { rebuild_frames(&mut runtime, plan, saved as *const u64) };
        if guard.reason != Reason::EndOfLoop
            && let Some(listener) = unit.listener.upgrade()
        {
            listener.guard_failed(&mut runtime, unit, guard);
        }
        match unit.root.back_edge {
            Some(_) => Ok(Value::RESUMED),
            None => runtime.finish_in_interpreter(plan.frames.len()),
        }
    };
    // SAFETY: the stub passes its own frame pointer, and an exit's call is a registered site.
    unsafe { Runtime::new(vm).on_behalf_of(frame_pointer, work) }
}

/// # Safety
/// `saved` must hold the values that `plan` refers to, and no collection may have run since.
unsafe fn rebuild_frames(runtime: &mut Runtime, plan: &ExitPlan, saved: *const u64) {
    // The objects may refer to each other, so all are allocated before any is filled.
    let mut objects = SmallVec::<[Value; 8]>::new();
    for object in &plan.objects {
        // SAFETY: each is filled in the next loop.
        objects.push(unsafe { runtime.allocate_object(object.layout, object.slots.len()) });
    }
    // SAFETY: the caller promises that the plan's sources describe `saved`.
    let value_of = |source: &Source| unsafe { read(*source, saved, &objects) };
    for (object, &allocated) in plan.objects.iter().zip(&objects) {
        // SAFETY: it was allocated just above, with this many slots.
        unsafe { runtime.fill_object(allocated, object.slots.iter().map(value_of)) };
    }

    // The plan has the values of all the frames in one list, outermost first.
    let mut values = plan.values.iter().map(value_of);
    for frame in &plan.frames {
        let registers = frame.registers.iter().copied().zip(values.by_ref());
        // SAFETY: the builder gave the exit every register that is live here.
        unsafe {
            runtime.resume_frame(
                Place {
                    code: frame.code,
                    pc: frame.pc,
                },
                registers,
            )
        };
    }
}

/// Boxes a value that compiled code may have held unboxed.
///
/// # Safety
/// If the source has an index into `saved`, a value of its kind must be there.
unsafe fn read(source: Source, saved: *const u64, objects: &[Value]) -> Value {
    // SAFETY: the caller promises it.
    unsafe {
        match source {
            Source::Constant(value) => value,
            Source::Value(index) => Value::from_bits(saved.add(index).read()),
            Source::Float(index) => Value::number(f64::from_bits(saved.add(index).read())),
            Source::Bit(index) => Value::boolean(saved.add(index).cast::<u8>().read() != 0),
            Source::Object(index) => objects[index],
        }
    }
}
