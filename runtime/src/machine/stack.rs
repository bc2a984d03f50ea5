//! The interpreter's frames and registers, and the limits of the native stack.
//!
//! Interpreted calls do not recurse in Rust. Registers lie in one array, each frame's after its
//! caller's, and a new frame's registers are not cleared.
//!
//! Invariant: every register below `high` is committed, and holds a valid value, if perhaps a stale
//! one. Each collection updates those in use and zeroes the rest.

use crate::memory::Value;
use crate::model::{CodeRef, OpSlot, Site, Source};
use crate::system::pages::{self, Reservation};

const MOST_FRAMES: usize = 1_000_000;
const MOST_REGISTERS: usize = 32 << 20;
/// The most that one deoptimisation may push. This much is kept free while compiled code is in use.
pub const MOST_RESUMED_FRAMES: usize = 64;
pub const MOST_RESUMED_REGISTERS: usize = 256 << 10;
/// What is held back so that a stack overflow can still be raised.
const SPARE_FRAMES: usize = 1000;
const SPARE_REGISTERS: usize = 64 << 10;
const SPARE_NATIVE_BYTES: usize = 512 << 10;
/// How far `high` runs ahead of the registers in use.
const HIGH_WATER_STEP: usize = 256;

/// One interpreted activation.
pub struct Frame {
    /// `None` only in the frame that marks the bottom.
    code: Option<CodeRef>,
    /// The instruction that is running, which in all frames but the top one is a call.
    op: *const OpSlot,
    registers: *mut Value,
    end: *mut Value,
    /// The register that is to receive the result of that call.
    result: u32,
}

/// The height of the stack at some moment.
#[derive(Clone, Copy, PartialEq)]
pub struct Mark(*mut Frame);

pub struct StackIsFull;

/// How much of the stacks may be used.
#[derive(Clone, Copy)]
pub enum Allowance {
    /// Compiled code is in use, so a deoptimisation must always find room.
    Narrow,
    Whole,
    /// A fault is being raised, and it may be that the stack is full.
    WithSpare,
}

pub struct Stack {
    top: *mut Frame,
    frame_limit: *mut Frame,
    high: *mut Value,
    register_limit: *mut Value,
    frames: Reservation,
    registers: Reservation,
    /// The native stack grows down, and may not pass this.
    native_floor: usize,
    /// Compiled code is suspended below this, which leaves the rest to the runtime's own recursion.
    compiled_floor: usize,
}

impl Frame {
    pub fn code(&self) -> CodeRef {
        self.code.expect("the bottom frame never runs")
    }

    /// For a frame of [`Stack::sample_frames`].
    pub fn sample_code(&self) -> Option<CodeRef> {
        self.code
    }

    pub fn pc(&self) -> usize {
        (self.op.addr() - self.code().first_op_slot().addr()) / size_of::<OpSlot>()
    }

    /// That of the instruction that is running.
    pub fn site(&self) -> &Site {
        let code = self.code.as_ref().expect("the bottom frame never runs");
        code.site(self.pc())
    }

    pub fn go_to(&mut self, pc: usize) {
        let code = self.code();
        assert!(pc < code.op_slots().len());
        self.op = code.first_op_slot().wrapping_add(pc);
    }

    pub fn register(&self, register: u32) -> Value {
        assert!(register < self.code().frame_size());
        // SAFETY: the frame has `frame_size` registers.
        unsafe { self.registers.add(register as usize).read() }
    }

    pub fn set_register(&mut self, register: u32, value: Value) {
        assert!(register < self.code().frame_size());
        // SAFETY: the frame has `frame_size` registers.
        unsafe { self.registers.add(register as usize).write(value) }
    }

    pub fn operand(&self, source: Source) -> Value {
        self.code()
            .linked_constant(source)
            .unwrap_or_else(|| self.register(source as u32))
    }

    /// The register that is to receive the result of the instruction that is running.
    #[inline(always)]
    pub fn result(&self) -> u32 {
        self.result
    }

    #[inline(always)]
    pub fn set_result(&mut self, register: u32) {
        self.result = register;
    }
}

/// What the interpreter's fast paths need, without the checks.
impl Frame {
    /// # Safety
    /// This must not be the bottom frame.
    #[inline(always)]
    pub unsafe fn code_unchecked(&self) -> CodeRef {
        // SAFETY: every other frame has code.
        unsafe { self.code.unwrap_unchecked() }
    }

    #[inline(always)]
    pub fn op(&self) -> *const OpSlot {
        self.op
    }

    /// # Safety
    /// `op` must be one of those of the frame's code.
    #[inline(always)]
    pub unsafe fn set_op(&mut self, op: *const OpSlot) {
        self.op = op;
    }

    #[inline(always)]
    pub fn registers(&self) -> *mut Value {
        self.registers
    }
}

impl Stack {
    pub fn new(native_bytes: usize) -> std::io::Result<Self> {
        let frame_bytes = (1 + MOST_FRAMES + SPARE_FRAMES) * size_of::<Frame>();
        let register_bytes = (MOST_REGISTERS + SPARE_REGISTERS) * size_of::<Value>();
        let frames = Reservation::new(frame_bytes, align_of::<Frame>())?;
        let registers = Reservation::uncommitted(register_bytes, align_of::<Value>())?;
        let top = frames.start().cast::<Frame>();
        let base = registers.start().cast::<Value>();
        // SAFETY: the reservation is aligned, and has room for this frame.
        unsafe {
            top.write(Frame {
                code: None,
                op: std::ptr::null(),
                registers: base,
                end: base,
                result: 0,
            })
        };
        let mut stack = Self {
            top,
            frame_limit: top,
            high: base,
            register_limit: base,
            frames,
            registers,
            native_floor: 0,
            compiled_floor: 0,
        };
        stack.set_native_floor(native_bytes);
        Ok(stack)
    }

    #[inline(always)]
    pub fn top(&mut self) -> &mut Frame {
        // SAFETY: `top` always points at an initialised frame.
        unsafe { &mut *self.top }
    }

    /// Outermost first.
    pub fn frames(&self) -> &[Frame] {
        let bottom = self.frames.start().cast::<Frame>();
        // SAFETY: the frames after the bottom one, up to `top`, are initialised.
        unsafe { std::slice::from_raw_parts(bottom.add(1), self.top.offset_from_unsigned(bottom)) }
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark(self.top)
    }

    /// The height without the top `count` frames.
    pub fn mark_below(&self, count: usize) -> Mark {
        assert!(count <= self.frames().len());
        Mark(self.top.wrapping_sub(count))
    }

    /// Pushes a frame whose first registers are `inputs`.
    pub fn push(&mut self, code: CodeRef, inputs: &[Value]) -> Result<(), StackIsFull> {
        assert!(inputs.len() <= code.frame_size() as usize);
        let registers = self.top().end;
        let end = registers.wrapping_add(code.frame_size() as usize);
        if self.top >= self.frame_limit || end > self.register_limit {
            return Err(StackIsFull);
        }
        if end > self.high {
            self.high = end.wrapping_add(HIGH_WATER_STEP).min(self.register_limit);
            let bytes = self.high.addr() - self.registers.start().addr();
            // This cannot count as a full stack, since a deoptimisation was promised its room.
            if self.registers.commit(bytes).is_err() {
                pages::out_of_memory();
            }
        }
        // SAFETY: the frame and its registers are within their limits, as just checked.
        unsafe {
            registers.copy_from(inputs.as_ptr(), inputs.len());
            self.push_unchecked(code, registers);
        }
        Ok(())
    }

    /// Where the registers of a new frame would start, if it fits with no more ado.
    #[inline(always)]
    pub fn room_for(&mut self, code: CodeRef) -> Option<*mut Value> {
        let registers = self.top().end;
        let end = registers.wrapping_add(code.frame_size() as usize);
        (end <= self.high && self.top < self.frame_limit).then_some(registers)
    }

    /// # Safety
    /// There must be room for the frame, and `registers` must be where the top frame's end.
    #[inline(always)]
    pub unsafe fn push_unchecked(&mut self, code: CodeRef, registers: *mut Value) {
        let end = registers.wrapping_add(code.frame_size() as usize);
        // SAFETY: the caller promises the room.
        unsafe {
            self.top = self.top.add(1);
            self.top.write(Frame {
                code: Some(code),
                op: code.first_op_slot(),
                registers,
                end,
                result: 0,
            });
        }
    }

    /// Gives the frame's registers, which keep their values until the next push or collection.
    pub fn pop(&mut self) -> *const Value {
        assert!(self.top().code.is_some());
        let registers = self.top().registers;
        // SAFETY: a frame that has code is not the bottom one.
        unsafe { self.pop_unchecked() };
        registers
    }

    /// # Safety
    /// The top frame must not be the bottom one.
    #[inline(always)]
    pub unsafe fn pop_unchecked(&mut self) {
        self.top = self.top.wrapping_sub(1);
    }

    /// The frames, for a signal handler. One that is being pushed may show parts of an earlier one,
    /// or zeroes.
    ///
    /// # Safety
    /// `stack` must be alive, and belong to the thread that was interrupted.
    pub unsafe fn sample_frames<'a>(stack: *const Self) -> &'a [Frame] {
        // SAFETY: the caller promises the stack, and `top` always points into its reservation.
        unsafe { (*stack).frames() }
    }

    /// Gives the collector every register in use.
    pub fn visit_registers(&mut self, visit: impl FnMut(&mut Value)) {
        let base = self.registers.start().cast::<Value>();
        let count = self.registers_in_use();
        // SAFETY: these lie below `high`, so they hold valid values.
        unsafe { std::slice::from_raw_parts_mut(base, count) }
            .iter_mut()
            .for_each(visit);
        self.clear_unused_registers();
    }

    fn registers_in_use(&mut self) -> usize {
        (self.top().end.addr() - self.registers.start().addr()) / size_of::<Value>()
    }

    /// Zeroes the registers that no frame uses, so that `high` can come down.
    fn clear_unused_registers(&mut self) {
        let end = self.top().end;
        // SAFETY: `end..high` lies in the reservation, and zero is a valid value.
        unsafe { end.write_bytes(0, self.high.offset_from_unsigned(end)) };
        self.high = self.high.min(end.wrapping_add(HIGH_WATER_STEP));
    }
}

/// The limits.
impl Stack {
    /// Allows `native_bytes` of the native stack, counted from the caller.
    pub fn set_native_floor(&mut self, native_bytes: usize) {
        self.native_floor = native_stack_pointer().saturating_sub(native_bytes);
        self.compiled_floor = self.native_floor + (native_bytes / 3).max(SPARE_NATIVE_BYTES);
    }

    pub fn native_floor(&self) -> usize {
        self.native_floor
    }

    /// Answers the lowest address that the native stack may now reach.
    pub fn allow(&mut self, allowance: Allowance) -> usize {
        let mut frames = MOST_FRAMES;
        let mut registers = MOST_REGISTERS;
        let mut native_limit = self.native_floor + SPARE_NATIVE_BYTES;
        match allowance {
            Allowance::Narrow => {
                frames -= MOST_RESUMED_FRAMES;
                registers -= MOST_RESUMED_REGISTERS;
                native_limit = self.compiled_floor;
            }
            Allowance::Whole => {}
            Allowance::WithSpare => {
                frames += SPARE_FRAMES;
                registers += SPARE_REGISTERS;
                native_limit -= SPARE_NATIVE_BYTES / 2;
            }
        }
        self.frame_limit = self.frames.start().cast::<Frame>().wrapping_add(frames);
        self.register_limit = self
            .registers
            .start()
            .cast::<Value>()
            .wrapping_add(registers);
        // A quick call compares only with `high`, so that must not stay beyond the limit.
        if self.high > self.register_limit {
            self.clear_unused_registers();
        }
        native_limit
    }

    /// Whether every stack is so far from full that compiled code would not be suspended again at
    /// once.
    pub fn is_roomy(&mut self) -> bool {
        self.frames().len() + 16 * MOST_RESUMED_FRAMES < MOST_FRAMES
            && self.registers_in_use() + 2 * MOST_RESUMED_REGISTERS < MOST_REGISTERS
            && native_stack_pointer() > self.compiled_floor + SPARE_NATIVE_BYTES / 2
    }
}

#[inline(always)]
pub fn native_stack_pointer() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker) as usize
}
