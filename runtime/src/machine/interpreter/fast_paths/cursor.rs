//! Unchecked access to the running frame's ops, registers and constants.
//!
//! It is private to the fast paths, whose header has the rule that makes each of these reads sound.

use crate::machine::interpreter::op::Op;
use crate::machine::stack::Frame;
use crate::memory::{Object, Value};
use crate::model::{OpSlot, Source, Tally};

/// Where the running frame is. It is small enough to be kept in the processor's registers.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    op: *const OpSlot,
    registers: *mut Value,
    constants_end: *const Value,
}

impl Cursor {
    /// # Safety
    /// `frame` must be a running one, and the cursor may be used only while it is on top of the
    /// stack.
    #[inline(always)]
    pub unsafe fn at(frame: &Frame) -> Self {
        // SAFETY: a running frame is not the bottom one.
        let code = unsafe { frame.code_unchecked() };
        let constants_end = code.first_op_slot().cast();
        Self {
            op: frame.op(),
            registers: frame.registers(),
            constants_end,
        }
    }

    /// Tells the frame which instruction it has got to.
    #[inline(always)]
    pub fn save(self, frame: &mut Frame) {
        // SAFETY: by the rule, every jump has stayed within the frame's code.
        unsafe { frame.set_op(self.op) }
    }

    /// Its fields must be read before anything else runs, since the slow path may rewrite it.
    #[inline(always)]
    pub fn op(&self) -> &Op {
        // SAFETY: by the rule, this is one of the code's slots. Each holds an `Op`, as `op.rs`
        // explains.
        unsafe { &*self.op.cast() }
    }

    #[inline(always)]
    pub fn tally(&self) -> &Tally {
        // SAFETY: by the rule, this is one of the code's slots.
        unsafe { &(*self.op).tally }
    }

    #[inline(always)]
    pub fn advance(&mut self, distance: i32) {
        self.op = self.op.wrapping_offset(distance as isize);
    }

    #[inline(always)]
    pub fn get(self, source: Source) -> Value {
        let base = std::hint::select_unpredictable(source < 0, self.constants_end, self.registers);
        // SAFETY: by the rule, it is a register of this frame or a constant of its code.
        unsafe { base.offset(source as isize).read() }
    }

    #[inline(always)]
    pub fn register(self, register: u32) -> Value {
        // SAFETY: by the rule, it is a register of this frame.
        unsafe { self.registers.add(register as usize).read() }
    }

    #[inline(always)]
    pub fn set(self, register: u32, value: Value) {
        // SAFETY: by the rule, it is a register of this frame.
        unsafe { self.registers.add(register as usize).write(value) }
    }

    /// The object in a register that always holds one: a cell, a block, or a `self` with fields.
    #[inline(always)]
    pub fn object(self, register: u32) -> Object {
        // SAFETY: lowering uses such a register for nothing else.
        unsafe { self.register(register).as_object().unwrap_unchecked() }
    }
}
