//! Entering and leaving activations: calls, the turns of hot loops, and unwinding.

use super::{Progress, Step};
use crate::machine::profile::Activity;
use crate::machine::stack::Mark;
use crate::machine::{Fault, Unwind, Vm, primitives, refusal};
use crate::memory::{Home, Unwinding, Value};
use crate::model::{CodeRef, Seen, Target};
use cranelift_entity::EntityRef;
use gracejit_ir::Label;

const HAS_SLOT: &str = "the target was found for the receiver's layout";

pub fn begin_target(vm: &mut Vm, target: Target, operands: &[Value]) -> Step {
    let result = match target {
        Target::Code(code) => return begin(vm, code, operands),
        Target::Primitive { id, fallback } => match primitives::with_id(id).run(vm, operands) {
            Ok(result) => result,
            Err(_) => return begin(vm, fallback, operands),
        },
        Target::Read { slot, request } => {
            match vm.heap.field(operands[0], slot as usize).expect(HAS_SLOT) {
                Value::UNINITIALISED => return Err(Fault::uninitialised(request.selector())),
                value => value,
            }
        }
        Target::Write { slot, .. } => {
            vm.write_field(operands[0], slot as usize, operands[1]);
            Value::DONE
        }
        Target::Answer(value) => value,
        Target::Refuse(request) => refusal::refuse(vm, operands, request.key())?,
    };
    Ok(Progress::Answered(result))
}

/// Runs the method's compiled code if it has any, and otherwise leaves a frame for the interpreter.
#[allow(unsafe_code)]
pub fn begin(vm: &mut Vm, code: CodeRef, inputs: &[Value]) -> Step {
    // The frame comes first, so that the inputs are roots during what follows.
    vm.push_frame(code, inputs)?;
    if let Err(unwind) = vm.safepoint() {
        vm.stack.pop();
        return Err(unwind.into());
    }
    vm.count_call(code);
    let Some(native) = code.native() else {
        return Ok(Progress::Running);
    };

    let inputs = vm.stack.pop();
    // SAFETY: the compiler made `native` for this code, and it reads its inputs at once.
    match vm.doing(Activity::Native, |_| unsafe {
        native(code.callee(), inputs)
    }) {
        Value::UNWINDING => Err(Unwind.into()),
        value => Ok(Progress::Answered(value)),
    }
}

/// Jumps back to a loop's header, and goes on from there in compiled code if there is any. That is
/// *on-stack replacement*: an activation that began in the interpreter changes tier in the middle.
#[allow(unsafe_code)]
pub fn take_back_edge(vm: &mut Vm, code: CodeRef, pc: usize, header: Label) -> Step {
    vm.safepoint()?;
    vm.stack.top().go_to(header.index());
    let site = code.site(pc);
    if site.tally().take_turn() {
        return Ok(Progress::Running);
    }
    if site.loop_entry().is_none() {
        vm.loop_is_hot(code, pc);
    }
    let Some(entry) = site.loop_entry() else {
        return Ok(Progress::Running);
    };
    // With no turns left, every later activation comes here at its first turn too.
    site.set_turns_left(0);

    // Compiled code stands for the whole activation. It pushes the frame again when it leaves the
    // loop.
    let registers = vm.stack.pop();
    // SAFETY: the compiler made `entry` for this loop of this code, and it reads the registers at
    // once.
    match vm.doing(Activity::Native, |_| unsafe { entry(registers) }) {
        Value::UNWINDING => Err(Unwind.into()),
        Value::RESUMED => {
            vm.safepoint()?;
            Ok(Progress::Running)
        }
        value => Ok(Progress::Answered(value)),
    }
}

/// Pops frames until one stops the pending unwinding, and gives the value for the frame that is
/// then on top. Fails if it reaches `floor` first.
pub fn unwind(vm: &mut Vm, floor: Mark) -> Result<Value, Unwind> {
    // When the program is being stopped there is no unwinding, and nothing may catch it.
    let unwinding = Unwinding::of(vm.pending);
    while vm.stack.mark() != floor {
        let frame = vm.stack.top();
        let code = frame.code();
        let pc = frame.pc();
        if unwinding.is_some() && code.site(pc).has_seen(Seen::CATCHES) {
            // The primitive `attempt` answers the unwinding, and the library decides what to do
            // with it.
            frame.set_result(code.result_register(pc));
            return Ok(vm.pending);
        }
        let home = code.home_at(pc).map(|register| frame.register(register.0));
        vm.stack.pop();
        let Some(home) = home else { continue };
        Home::of(home).expect("a home is a cell").close();
        if let Some(unwinding) = unwinding.filter(|unwinding| unwinding.home() == home) {
            return Ok(unwinding.payload());
        }
    }
    Err(Unwind)
}
