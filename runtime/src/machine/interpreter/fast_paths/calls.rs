//! Calls and returns. An interpreted call pushes a frame and moves the cursor; it does not recurse
//! in Rust.

use super::cursor::Cursor;
use super::operands::InOp;
use super::operands::{sources_in, sources_of_running};
use super::{FastPaths, Next, Pause, Stopped, require};
use crate::machine::Vm;
use crate::machine::interpreter::feedback;
use crate::machine::primitives::{self, Intrinsic, Primitive};
use crate::machine::profile::Activity;
use crate::memory::{LayoutId, Object, Value};
use crate::model::{CodeRef, Site, Tally, Target};
use std::mem::MaybeUninit;

/// A primitive with more operands is left to the slow path.
const MOST_PRIMITIVE_OPERANDS: usize = 16;

impl FastPaths<'_> {
    /// The first half of a call. It gives the place for the callee's inputs, which the caller must
    /// then write.
    #[inline(always)]
    fn prepare_call(&mut self, to: u32, code: CodeRef) -> Result<*mut Value, Stopped> {
        self.await_result(to);
        let inputs = self.vm.stack.room_for(code).ok_or(Stopped)?;
        // When the count runs out, the slow path tells the compiler.
        require(code.calls_left() > 0)?;
        self.at.tally().count_run();
        Ok(inputs)
    }

    /// The second half.
    ///
    /// # Safety
    /// `inputs` must come from `prepare_call` for this code, and have been written since.
    #[inline(always)]
    unsafe fn enter(&mut self, to: u32, code: CodeRef, inputs: *mut Value) -> Next {
        if let Some(native) = code.native() {
            // SAFETY: the compiler made `native` for this code's number of inputs.
            let value = self.vm.doing(Activity::Native, |_| unsafe {
                native(code.callee(), inputs)
            });
            if value == Value::UNWINDING {
                return self.pause(Pause::Unwinding);
            }
            return self.answer(to, value);
        }
        code.set_calls_left(code.calls_left() - 1);
        code.count_call();
        // SAFETY: `prepare_call` found room for the frame, which is then the running one.
        unsafe {
            self.vm.stack.push_unchecked(code, inputs);
            self.at = Cursor::at(self.vm.stack.top());
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, value: Value) -> Next {
        // SAFETY: the running frame is above the floor.
        unsafe { self.vm.stack.pop_unchecked() };
        if self.vm.stack.mark() == self.run.floor {
            return self.pause(Pause::Answered(value));
        }
        let caller = self.vm.stack.top();
        let to = caller.result();
        // SAFETY: this frame is above the floor too, and now runs on.
        self.at = unsafe { Cursor::at(caller) };
        self.answer(to, value)
    }

    #[inline(always)]
    pub(super) fn call_method(&mut self, to: u32, code: CodeRef, operands: InOp) -> Next {
        let inputs = self.prepare_call(to, code)?;
        // SAFETY: the code was found for this request, so it has an input for each operand.
        unsafe {
            self.copy_operands(operands, inputs);
            self.enter(to, code, inputs)
        }
    }

    /// A request at a site that has seen several layouts.
    #[inline(always)]
    pub(super) fn call_any(&mut self, to: u32, operands: InOp, site: &Site) -> Next {
        let receiver = self.receiver(operands);
        match (site.cached_target(receiver.layout()), receiver.as_object()) {
            (Some(Target::Code(code)), _) => self.call_method(to, code, operands),
            (Some(Target::Read { slot, .. }), Some(object)) => self.read(to, object, slot),
            (Some(Target::Write { slot, fact }), Some(object)) => {
                self.write(to, object, slot, sources_in(site)[1], &fact)
            }
            (Some(Target::Answer(value)), _) => self.answer(to, value),
            (Some(Target::Primitive { id, .. }), _) => {
                let primitive = primitives::with_id(id);
                if let Some(Intrinsic::TypeMatches) = primitive.intrinsic {
                    site.note_subject(self.at.get(sources_in(site)[1]).layout());
                }
                self.call_primitive(to, primitive, operands)
            }
            _ => Err(Stopped),
        }
    }

    /// A primitive has no effect when it fails, so the slow path can run it again.
    #[inline(always)]
    pub(super) fn call_primitive(
        &mut self,
        to: u32,
        primitive: &Primitive,
        operands: InOp,
    ) -> Next {
        let mut buffer = [const { MaybeUninit::<Value>::uninit() }; MOST_PRIMITIVE_OPERANDS];
        let count = self.count_of(operands);
        require(count <= buffer.len())?;
        // SAFETY: the buffer has room for the operands, and exactly those are then read.
        let arguments = unsafe {
            self.copy_operands(operands, buffer.as_mut_ptr().cast());
            std::slice::from_raw_parts(buffer.as_ptr().cast(), count)
        };
        self.run_primitive(to, primitive, arguments)
    }

    #[inline(always)]
    pub(super) fn run_primitive(
        &mut self,
        to: u32,
        primitive: &Primitive,
        arguments: &[Value],
    ) -> Next {
        // A backtrace that the primitive takes must show this instruction.
        self.at.save(self.vm.stack.top());
        let result = try_primitive(self.vm, self.at.tally(), primitive, arguments);
        self.answer_and_poll(to, result.ok_or(Stopped)?)
    }

    /// The op was linked for one layout, which depends on those of the parents' blueprints.
    #[inline(always)]
    pub(super) fn check_parents(&mut self, operands: InOp, layout: LayoutId) -> Next {
        require(has_same_parents(self.vm, self.at, operands, layout))
    }

    #[inline(always)]
    pub(super) fn construct(
        &mut self,
        to: u32,
        layout: LayoutId,
        initialiser: CodeRef,
        operands: InOp,
    ) -> Next {
        // The initialiser may have no safepoint of its own, so this op polls before it allocates.
        require(!self.vm.heap.wants_safepoint())?;
        let inputs = self.prepare_call(to, initialiser)?;
        // SAFETY: an initialiser's inputs are the object, and then the construction's operands.
        unsafe {
            inputs.write(self.vm.heap.allocate_blank(layout));
            self.copy_operands(operands, inputs.add(1));
            self.enter(to, initialiser, inputs)
        }
    }

    #[inline(always)]
    pub(super) fn initialise_parent(
        &mut self,
        to: u32,
        blueprint: Object,
        initialiser: CodeRef,
    ) -> Next {
        let inputs = self.prepare_call(to, initialiser)?;
        // SAFETY: a blueprint has a slot for each input of its initialiser after the object.
        unsafe {
            inputs.write(self.at.register(0));
            for slot in 0..initialiser.input_count() as usize - 1 {
                inputs.add(1 + slot).write_volatile(blueprint.slot(slot));
            }
            self.enter(to, initialiser, inputs)
        }
    }
}

#[inline(never)]
fn try_primitive(
    vm: &mut Vm,
    tally: &Tally,
    primitive: &Primitive,
    arguments: &[Value],
) -> Option<Value> {
    feedback::run_primitive(vm, tally, primitive, arguments).ok()
}

#[inline(never)]
fn has_same_parents(vm: &mut Vm, at: Cursor, operands: InOp, layout: LayoutId) -> bool {
    let in_site = operands
        .held_count()
        .is_none()
        .then(|| sources_of_running(vm.stack.top(), at));
    let source = |index| in_site.map_or_else(|| operands.held(index), |sources| sources[index]);
    let parents = vm.model.layouts[layout].parents.get();
    let mut parents = parents
        .expect("the slow path has noted them")
        .iter()
        .enumerate();
    parents.all(|(index, &parent)| at.get(source(index)).layout() == parent)
}
