//! A function made ready to run for one kind of receiver, and what has been observed while it ran.
//!
//! Code is *customised*: each layout has its own copy of the methods that it inherits, so a field
//! is a fixed slot and a request on `self` needs no check. A method that is handed a block is
//! *split* too, one copy for each block, so that the feedback of `do(_)` describes one caller and
//! not all. Both ideas come from Self: see Chambers and Ungar, "Customization: Optimizing Compiler
//! Technology for SELF, a Dynamically-Typed Object-Oriented Programming Language" (1989).

mod callee;
mod location;
mod site;
#[allow(unsafe_code)]
mod strip;

pub use callee::{Callee, CalleeCache, Entries, PrimitiveId, Request, RequestKey, Target};
pub use location::Location;
pub use site::{Receiver, Seen, Site};
pub(super) use strip::Strips;
pub use strip::{OpRoom, OpSlot, Tally};

use super::modules::ModuleId;
use super::refs::Ref;
use crate::memory::{LayoutId, Value};
use cranelift_entity::EntityRef;
use gracejit_ir::liveness::Liveness;
use gracejit_ir::{
    Constant, ConstantId, Function, FunctionId, Instruction, Module, Operand, Position, Register,
    Selector, Usage,
};
use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use strip::Strip;

pub type CodeRef = Ref<Code>;

/// Calls compiled code with the arguments in an array.
pub type NativeCall = unsafe extern "C" fn(*const Callee, *const Value) -> Value;
/// Enters a compiled loop with the registers of an interpreter frame.
pub type LoopEntry = unsafe extern "C" fn(*const Value) -> Value;

/// A linked operand: a register if it is not negative, and otherwise a constant, counted backwards
/// from the first op.
pub type Source = i32;

/// Every frame has this many registers, so that a call can copy a few operands without counting.
pub const SMALLEST_FRAME: usize = 4;

/// Everything that distinguishes one copy of a function from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Variant {
    pub module: ModuleId,
    pub function: FunctionId,
    /// The layout of register 0, unless the function makes no use of that.
    pub receiver: LayoutId,
    /// The part of that layout which declares the function.
    pub part: u32,
    /// The request that the prologue binds to parameters, with its number of type arguments.
    pub bound_request: Option<(Selector, u32)>,
    pub parent_mode: bool,
    /// The block that this copy is handed.
    pub split_for: Option<LayoutId>,
}

/// Where a function makes the home by which its blocks return from it.
#[derive(Clone, Copy)]
pub struct HomeSite {
    pub pc: usize,
    pub register: Register,
}

/// The fields that a call reads come first, so that they share a line of the cache.
#[repr(C, align(64))]
pub struct Code {
    callee: Callee,
    /// How the interpreter calls the callee's entry, while that is compiled code.
    native: Cell<Option<NativeCall>>,
    /// Counts down the calls until the compiler is next told of this code.
    calls_left: Cell<i32>,
    call_count: Cell<u32>,
    frame_size: u32,
    input_count: u32,
    strip: Strip,
    id: u32,
    pub(crate) variant: Variant,
    pub(crate) module: Arc<Module>,
    /// The function's instructions after a prologue, if it has one.
    prefixed: Option<Vec<Instruction>>,
    sites: Box<[Site]>,
    home: Option<HomeSite>,
    /// How many splits, each for a block made by the one before, led to this copy.
    pub(super) split_depth: u32,
    liveness: OnceCell<Liveness>,
}

/// A function's instructions with others before them, which change its inputs.
pub(super) struct Prefixed {
    pub instructions: Vec<Instruction>,
    pub input_count: u32,
    pub register_count: u32,
}

impl Variant {
    /// The copy that binds no generalised request, and is not split.
    pub fn plain(module: ModuleId, function: FunctionId, receiver: LayoutId, part: u32) -> Self {
        Self {
            module,
            function,
            receiver,
            part,
            bound_request: None,
            parent_mode: false,
            split_for: None,
        }
    }
}

/// What the code is.
impl Code {
    pub(super) fn new(
        id: u32,
        variant: Variant,
        module: Arc<Module>,
        prefixed: Option<Prefixed>,
        split_depth: u32,
        strips: &Strips,
    ) -> Self {
        let function = &module.functions[variant.function.index()];
        let instructions = prefixed
            .as_ref()
            .map_or(&function.instructions, |prefixed| &prefixed.instructions);
        let input_count = prefixed
            .as_ref()
            .map_or(function.input_count() as u32, |prefixed| {
                prefixed.input_count
            });
        let register_count = prefixed
            .as_ref()
            .map_or(function.register_count, |prefixed| prefixed.register_count);
        let strip = strips.add(instructions.len(), most_constants(instructions));
        let new_site = |pc| Site::new(strip.tally(pc));
        Self {
            callee: Callee::new(Target::Answer(Value::DONE)),
            native: Cell::new(None),
            calls_left: Cell::new(0),
            call_count: Cell::new(0),
            frame_size: (register_count + 1).max(SMALLEST_FRAME as u32),
            input_count,
            id,
            sites: (0..instructions.len()).map(new_site).collect(),
            strip,
            home: find_home(instructions),
            split_depth,
            liveness: OnceCell::new(),
            prefixed: prefixed.map(|prefixed| prefixed.instructions),
            variant,
            module,
        }
    }

    /// The number by which a backtrace names it.
    pub(crate) fn id(&self) -> usize {
        self.id as usize
    }

    pub fn module(&self) -> &Module {
        &self.module
    }

    pub fn function(&self) -> &Function {
        &self.module.functions[self.variant.function.index()]
    }

    pub fn instructions(&self) -> &[Instruction] {
        self.prefixed
            .as_deref()
            .unwrap_or(&self.function().instructions)
    }

    /// The layout of register 0, which is the same in every call if the code uses that.
    pub fn receiver(&self) -> LayoutId {
        self.variant.receiver
    }

    /// Whether its result is wanted by `inherit` or `use`.
    pub fn is_in_parent_mode(&self) -> bool {
        self.variant.parent_mode
    }

    /// Whether its feedback is that of every caller of a library method, rather than of one use.
    pub fn is_shared_by_all(&self) -> bool {
        self.module.is_library && self.variant.split_for.is_none()
    }

    /// Whether it has a prologue that gathers the arguments of one particular request.
    pub fn has_prologue(&self) -> bool {
        self.prefixed.is_some()
    }

    /// The registers, and at least one more. The last is for results that nobody wants.
    #[inline(always)]
    pub fn frame_size(&self) -> u32 {
        self.frame_size
    }

    /// How many registers hold a value on entry, the receiver's included.
    #[inline(always)]
    pub fn input_count(&self) -> u32 {
        self.input_count
    }

    pub fn home(&self) -> Option<HomeSite> {
        self.home
    }

    /// The register that holds the activation's home while the instruction at `pc` runs, if it has
    /// one by then.
    pub fn home_at(&self, pc: usize) -> Option<Register> {
        self.home
            .filter(|home| home.pc < pc)
            .map(|home| home.register)
    }

    pub fn position(&self, pc: usize) -> Position {
        let function = self.function();
        let prologue = self.sites.len() - function.instructions.len();
        pc.checked_sub(prologue)
            .map_or(function.position, |index| function.positions[index])
    }

    pub fn liveness(&self) -> &Liveness {
        self.liveness
            .get_or_init(|| Liveness::of(self.instructions(), self.frame_size as usize))
    }

    pub fn yields_blueprint(&self, usage: Usage) -> bool {
        usage == Usage::Parent || (usage == Usage::Result && self.variant.parent_mode)
    }

    /// The register that receives the result of the instruction at `pc`.
    pub fn result_register(&self, pc: usize) -> u32 {
        self.instructions()[pc]
            .result()
            .map_or(self.frame_size - 1, |register| register.0)
    }

    /// The text of a constant that is a name.
    pub(crate) fn name_constant(&self, constant: ConstantId) -> &str {
        match &self.module.constants[constant.index()] {
            Constant::String(text) => text,
            _ => "",
        }
    }
}

/// What has happened to it.
impl Code {
    /// One for each instruction.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    #[inline(always)]
    pub fn site(&self, pc: usize) -> &Site {
        &self.sites[pc]
    }

    /// Whether the interpreter has ever reached this instruction.
    pub fn has_run(&self, pc: usize) -> bool {
        self.sites[pc].has_run()
    }

    /// How often the interpreter has begun it.
    pub fn call_count(&self) -> u32 {
        self.call_count.get()
    }

    #[inline(always)]
    pub(crate) fn count_call(&self) {
        self.call_count.set(self.call_count.get().wrapping_add(1));
    }

    #[inline(always)]
    pub(crate) fn calls_left(&self) -> i32 {
        self.calls_left.get()
    }

    #[inline(always)]
    pub(crate) fn set_calls_left(&self, calls: i32) {
        self.calls_left.set(calls);
    }

    #[inline(always)]
    pub(crate) fn callee(&self) -> &Callee {
        &self.callee
    }

    #[inline(always)]
    pub(crate) fn native(&self) -> Option<NativeCall> {
        self.native.get()
    }

    pub(crate) fn set_native(&self, native: Option<NativeCall>) {
        self.native.set(native);
    }
}

/// What the interpreter keeps in it.
impl Code {
    #[inline(always)]
    pub(crate) fn op_slots(&self) -> &[OpSlot] {
        self.strip.slots()
    }

    /// A negative [`Source`] is an offset from this, in values.
    #[inline(always)]
    pub(crate) fn first_op_slot(&self) -> *const OpSlot {
        self.strip.first_slot()
    }

    /// `value` must never move.
    pub(crate) fn link_constant(&self, value: Value) -> Source {
        self.strip.add_constant(value)
    }

    /// The constant that `source` names, unless it names a register.
    pub(crate) fn linked_constant(&self, source: Source) -> Option<Value> {
        (source < 0).then(|| self.strip.constant(source.unsigned_abs() as usize).get())
    }
}

impl CodeRef {
    pub fn as_callee(self) -> Ref<Callee> {
        self.project(|code| &code.callee)
    }

    pub fn site_ref(self, pc: usize) -> Ref<Site> {
        self.project(|code| &code.sites[pc])
    }
}

fn most_constants(instructions: &[Instruction]) -> usize {
    let mut count = 0;
    for instruction in instructions {
        // Linking adds a length or an initial value to these.
        if let Instruction::NewSequence { .. } | Instruction::NewHome { .. } = instruction {
            count += 1;
        }
        instruction.for_each_operand(|operand| {
            count += usize::from(matches!(operand, Operand::Constant(_)))
        });
    }
    count
}

fn find_home(instructions: &[Instruction]) -> Option<HomeSite> {
    instructions
        .iter()
        .enumerate()
        .find_map(|(pc, instruction)| match *instruction {
            Instruction::NewHome { to } => Some(HomeSite { pc, register: to }),
            _ => None,
        })
}
