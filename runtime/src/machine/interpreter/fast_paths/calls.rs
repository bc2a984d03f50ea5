//! Calls and returns. An interpreted call pushes a frame and moves the cursor; it does not recurse
//! in Rust.

use super::cursor::{Cursor, operands};
use super::{FastPaths, Next, Pause, require};
use crate::machine::Vm;
use crate::machine::interpreter::feedback;
use crate::machine::primitives::{self, Primitive};
use crate::machine::profile::Activity;
use crate::memory::{LayoutId, Object, Value};
use crate::model::{CodeRef, Site, Target};
use std::mem::MaybeUninit;

/// A primitive with more operands is left to the slow path.
const MOST_PRIMITIVE_OPERANDS: usize = 16;

impl FastPaths<'_> {
    /// The first half of a call. It gives the place for the callee's inputs, which the caller must
    /// then write.
    #[inline(always)]
    fn prepare_call(&mut self, to: u32, code: CodeRef, site: &Site) -> Result<*mut Value, Pause> {
        self.await_result(to);
        let inputs = self.vm.stack.room_for(code).ok_or(Pause::Slow)?;
        // When the count runs out, the slow path tells the compiler.
        require(code.calls_left() > 0)?;
        site.count_run();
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
                return Err(Pause::Unwinding);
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
        if self.vm.stack.mark() == self.floor {
            return Err(Pause::Answered(value));
        }
        let caller = self.vm.stack.top();
        let to = caller.result();
        // SAFETY: this frame is above the floor too, and now runs on.
        self.at = unsafe { Cursor::at(caller) };
        self.answer(to, value)
    }

    #[inline(always)]
    pub(super) fn call_method(&mut self, to: u32, code: CodeRef, site: &Site) -> Next {
        let inputs = self.prepare_call(to, code, site)?;
        // SAFETY: the code was found for this request, so it has an input for each operand.
        unsafe {
            self.at.copy_operands(site, inputs);
            self.enter(to, code, inputs)
        }
    }

    /// A request at a site that has seen several layouts.
    #[inline(always)]
    pub(super) fn call_any(&mut self, to: u32, site: &Site) -> Next {
        let receiver = self.at.receiver(site);
        match (site.cached_target(receiver.layout()), receiver.as_object()) {
            (Some(Target::Code(code)), _) => self.call_method(to, code, site),
            (Some(Target::Read { slot, .. }), Some(object)) => self.read(to, object, slot),
            (Some(Target::Write { slot, fact }), Some(object)) => {
                self.write(to, object, slot, operands(site)[1], &fact)
            }
            (Some(Target::Primitive { id, .. }), _) => {
                self.call_primitive(to, primitives::with_id(id), site)
            }
            _ => Err(Pause::Slow),
        }
    }

    #[inline(always)]
    pub(super) fn call_primitive(&mut self, to: u32, primitive: &Primitive, site: &Site) -> Next {
        let result = try_primitive(self.vm, self.at, primitive, site).ok_or(Pause::Slow)?;
        self.answer_and_poll(to, result)
    }

    /// The op was linked for one layout, which depends on those of the parents' blueprints.
    #[inline(always)]
    pub(super) fn check_parents(&self, site: &Site) -> Next {
        require(
            site.has_same_parents(
                operands(site)
                    .iter()
                    .map(|&source| self.at.get(source).layout()),
            ),
        )
    }

    #[inline(always)]
    pub(super) fn construct(
        &mut self,
        to: u32,
        layout: LayoutId,
        initialiser: CodeRef,
        site: &Site,
    ) -> Next {
        self.check_parents(site)?;
        // The initialiser may have no safepoint of its own, so this op polls before it allocates.
        require(!self.vm.heap.wants_safepoint())?;
        let inputs = self.prepare_call(to, initialiser, site)?;
        // SAFETY: an initialiser's inputs are the object, and then the construction's operands.
        unsafe {
            inputs.write(self.vm.heap.allocate_blank(layout));
            self.at.copy_operands(site, inputs.add(1));
            self.enter(to, initialiser, inputs)
        }
    }

    #[inline(always)]
    pub(super) fn initialise_parent(
        &mut self,
        to: u32,
        blueprint: Object,
        initialiser: CodeRef,
        site: &Site,
    ) -> Next {
        let inputs = self.prepare_call(to, initialiser, site)?;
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

/// Runs a primitive that has no effect when it fails, so that the slow path can run it again.
#[inline(never)]
fn try_primitive(vm: &mut Vm, at: Cursor, primitive: &Primitive, site: &Site) -> Option<Value> {
    let mut buffer = [const { MaybeUninit::<Value>::uninit() }; MOST_PRIMITIVE_OPERANDS];
    let count = operands(site).len();
    if count > buffer.len() {
        return None;
    }
    // SAFETY: the buffer has room for the operands, and exactly those are then read.
    let arguments = unsafe {
        at.copy_operands(site, buffer.as_mut_ptr().cast());
        std::slice::from_raw_parts(buffer.as_ptr().cast(), count)
    };
    // A backtrace that the primitive takes must show this instruction.
    at.save(vm.stack.top());
    feedback::run_primitive(vm, site, primitive, arguments).ok()
}
