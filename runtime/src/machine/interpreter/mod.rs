//! The interpreter.
//!
//! | part | job |
//! |---|---|
//! | `op` | the forms in which an instruction is run |
//! | `fast_paths` | the inner loop: the common case of each op, and nothing else |
//! | `slow` | the full meaning of each instruction |
//! | `feedback` | records what a site has seen |
//! | `link`, `quicken` | choose the first op for an instruction, and the later ones |
//! | `calls` | entering and leaving activations, interpreted or compiled |
//!
//! This file has the outer loop, which goes between the fast and the slow paths, and deals with
//! results and unwinding.

mod calls;
#[allow(unsafe_code)]
mod fast_paths;
mod feedback;
mod link;
#[allow(unsafe_code)]
mod op;
mod quicken;
mod slow;

use super::profile::Activity;
use super::stack::Mark;
use super::{Fault, Place, Unwind, Vm, primitives};
use crate::memory::Value;
use crate::model::{Callee, Ref};
use fast_paths::{Pause, Run};
use gracejit_ir::Instruction;
use op::Op;

/// How far an instruction or a call has got.
enum Progress {
    /// It has this result.
    Answered(Value),
    /// The top frame says where to go on: it has just been pushed, or has jumped.
    Running,
}

type Step = Result<Progress, Fault>;

/// Runs the frames above `floor` until the lowest of them returns or is unwound.
fn interpret(vm: &mut Vm, floor: Mark, start: Result<(), Unwind>) -> Result<Value, Unwind> {
    let mut outcome = start.map(|()| Progress::Running);
    let mut run = Run::above(floor);
    loop {
        let progress = match outcome {
            Ok(progress) => progress,
            Err(Unwind) => Progress::Answered(calls::unwind(vm, floor)?),
        };
        if let Progress::Answered(value) = progress {
            if vm.stack.mark() == floor {
                return Ok(value);
            }
            if let Err(unwind) = finish_instruction(vm, value) {
                outcome = Err(unwind);
                continue;
            }
        }
        outcome = vm.doing(Activity::Interpreting, |vm| {
            match fast_paths::run(vm, &mut run) {
                Pause::Slow => slow::step(vm).map_err(|fault| vm.raise(fault)),
                Pause::Answered(value) => Ok(Progress::Answered(value)),
                Pause::Unwinding => Err(Unwind),
            }
        });
    }
}

/// Gives the top frame's instruction its result, and moves on to the next.
fn finish_instruction(vm: &mut Vm, value: Value) -> Result<(), Unwind> {
    let frame = vm.stack.top();
    frame.set_register(frame.result(), value);
    // This comes first, so that a fault belongs to the instruction that allocated.
    vm.safepoint()?;
    let frame = vm.stack.top();
    frame.go_to(frame.pc() + 1);
    Ok(())
}

/// Runs to its end whatever `step` has begun. `floor` is the height of the stack before it.
fn complete(vm: &mut Vm, floor: Mark, step: Step) -> Result<Value, Unwind> {
    match step {
        // A primitive may have allocated, and compiled code relies on whatever it calls to poll.
        Ok(Progress::Answered(value)) => vm.safepoint_keeping(value),
        Ok(Progress::Running) => interpret(vm, floor, Ok(())),
        Err(fault) => Err(vm.raise(fault)),
    }
}

/// The ways into the interpreter. Each is a safepoint.
impl Vm {
    /// Runs a callee to its end. `operands` start with a receiver of the layout that it was found
    /// for.
    pub(crate) fn invoke(
        &mut self,
        callee: Ref<Callee>,
        operands: &[Value],
    ) -> Result<Value, Unwind> {
        let floor = self.stack.mark();
        let step = self
            .check_native_stack()
            .and_then(|()| calls::begin_target(self, callee.target(), operands));
        complete(self, floor, step)
    }

    /// Performs an instruction for compiled code that has no better way.
    pub(crate) fn perform_instruction(
        &mut self,
        place: Place,
        operands: &[Value],
    ) -> Result<Value, Unwind> {
        let floor = self.stack.mark();
        let step = slow::perform(self, place, operands);
        complete(self, floor, step)
    }

    /// Pushes the frame of an activation that compiled code hands back, with these registers set.
    pub(crate) fn push_resumed_frame(
        &mut self,
        place: Place,
        registers: impl Iterator<Item = (u32, Value)>,
    ) {
        self.push_frame(place.code, &[])
            .expect("compiled code is entered only with this much room");
        let frame = self.stack.top();
        frame.go_to(place.pc);
        frame.set_result(place.code.result_register(place.pc));
        for (register, value) in registers {
            frame.set_register(register, value);
        }
    }

    /// Runs the top `frame_count` frames, just pushed, until the outermost of them returns.
    pub(crate) fn finish_resumed_frames(&mut self, frame_count: usize) -> Result<Value, Unwind> {
        let floor = self.stack.mark_below(frame_count);
        let start = self.safepoint();
        interpret(self, floor, start)
    }
}

/// The name of the primitive that the instruction calls, unless its op does that work in line.
pub(super) fn primitive_at(Place { code, pc }: Place) -> Option<&'static str> {
    match (Op::of(&code, pc), &code.instructions()[pc]) {
        (Op::Primitive { primitive, .. } | Op::CallPrimitive { primitive, .. }, _) => {
            Some(primitive.name)
        }
        (Op::Generic, &Instruction::Primitive { name, .. }) => {
            Some(primitives::named(code.name_constant(name))?.name)
        }
        _ => None,
    }
}
