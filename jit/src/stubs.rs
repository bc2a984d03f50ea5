//! The small routines between compiled code and Rust. Cranelift makes them, so there is no assembly
//! for any processor here.

use crate::code_memory::CodeMemory;
use crate::fault::CompileFault;
use crate::machine_code::emit;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, AbiParam, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, types::I64,
};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use gracejit_runtime::compiler::entry_points::Helper;
use gracejit_runtime::compiler::{
    Callee, Entries, LogEntry, MachineAddresses, Value, WORD, entry_points, publish_code, signals,
};
use rustc_hash::FxHashMap;
use std::mem::offset_of;

const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// The addresses that compiled code has built into it.
#[derive(Clone)]
pub struct Addresses {
    pub machine: MachineAddresses,
    /// `fn(helper, a, b, c)`, which calls a [`Helper`].
    pub runtime: usize,
    /// `fn()`, `fn()` and `fn(slot, value)`. They preserve every register, so their rare calls cost
    /// the hot path nothing.
    pub poll: usize,
    pub suspend: usize,
    pub barrier: usize,
    /// The deoptimiser.
    pub leave: Helper,
    pub forced_exit_counter: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    /// The entry of a callee with this many inputs that has no compiled code.
    Interpret(usize),
    /// The interpreter's way to call compiled code with this many inputs.
    Enter(usize),
    /// The entry of a reader.
    Read,
    /// The entry of a callee that answers a constant. It needs none of its inputs.
    Answer,
}

pub struct Stubs {
    pub isa: OwnedTargetIsa,
    pub memory: CodeMemory,
    pub addresses: Addresses,
    made: FxHashMap<Kind, usize>,
}

/// The signature of a function of words.
pub fn signature(convention: CallConv, parameters: usize, results: usize) -> ir::Signature {
    ir::Signature {
        params: vec![AbiParam::new(I64); parameters],
        returns: vec![AbiParam::new(I64); results],
        call_conv: convention,
    }
}

/// How a stub is called, or calls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Convention {
    /// The platform's own, with one result.
    Usual,
    /// Every register keeps its value, so there can be no result.
    Preserving,
}

impl Convention {
    fn signature(self, isa: &dyn TargetIsa, parameter_count: usize) -> ir::Signature {
        match self {
            Self::Usual => signature(isa.default_call_conv(), parameter_count, 1),
            Self::Preserving => signature(CallConv::PreserveAll, parameter_count, 0),
        }
    }
}

/// A stub under construction.
struct Writer<'a> {
    builder: FunctionBuilder<'a>,
    isa: &'a dyn TargetIsa,
    vm: usize,
}

impl Writer<'_> {
    fn word(&mut self, word: usize) -> ir::Value {
        self.builder.ins().iconst(I64, word as i64)
    }

    fn load(&mut self, base: ir::Value, offset: usize) -> ir::Value {
        self.builder.ins().load(I64, TRUSTED, base, offset as i32)
    }

    fn store(&mut self, base: ir::Value, offset: usize, word: ir::Value) {
        self.builder.ins().store(TRUSTED, word, base, offset as i32);
    }

    fn call(
        &mut self,
        convention: Convention,
        function: ir::Value,
        arguments: &[ir::Value],
    ) -> Option<ir::Value> {
        let signature = convention.signature(self.isa, arguments.len());
        let signature = self.builder.import_signature(signature);
        let call = self
            .builder
            .ins()
            .call_indirect(signature, function, arguments);
        self.builder.inst_results(call).first().copied()
    }

    /// Every [`Helper`] is given the stub's frame pointer, from which the runtime finds the
    /// compiled frames.
    fn call_helper(&mut self, helper: ir::Value, arguments: &[ir::Value]) -> Option<ir::Value> {
        let vm = self.word(self.vm);
        let frame_pointer = self.builder.ins().get_frame_pointer(I64);
        let arguments = [&[vm, frame_pointer], arguments].concat();
        self.call(Convention::Usual, helper, &arguments)
    }

    /// Has the runtime run a callee. `parameters` are the callee and its inputs.
    fn invoke(&mut self, parameters: &[ir::Value]) -> Option<ir::Value> {
        let callee = parameters[0];
        let inputs = &parameters[1..];

        // The runtime takes the inputs as an array, so that one function serves every count.
        let size = (inputs.len() * WORD) as u32;
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, size, WORD.ilog2() as u8);
        let slot = self.builder.create_sized_stack_slot(slot);
        let array = self.builder.ins().stack_addr(I64, slot, 0);
        for (index, &input) in inputs.iter().enumerate() {
            self.store(array, index * WORD, input);
        }

        let count = self.word(inputs.len());
        let helper = self.word(entry_points::invoke as *const () as usize);
        self.call_helper(helper, &[callee, array, count])
    }

    /// Calls the compiled code of a callee with the inputs that are in an array.
    fn enter(&mut self, callee: ir::Value, array: ir::Value, count: usize) -> Option<ir::Value> {
        let entry = self.load(callee, Callee::ENTRY_OFFSET);
        let mut arguments = vec![callee];
        arguments.extend((0..count).map(|index| self.load(array, index * WORD)));
        self.call(Convention::Usual, entry, &arguments)
    }

    /// Answers the field that a callee reads. The runtime reports a field that is not yet set.
    fn read(&mut self, callee: ir::Value, receiver: ir::Value) -> Option<ir::Value> {
        let offset = self.load(callee, Callee::DATUM_OFFSET);
        let address = self.builder.ins().iadd(receiver, offset);
        let value = self.load(address, 0);
        let unset = Value::UNINITIALISED.bits() as i64;
        let is_unset = self.builder.ins().icmp_imm_s(IntCC::Equal, value, unset);
        self.return_unless(is_unset, &[value]);
        self.invoke(&[callee, receiver])
    }

    /// Returns `results` at once unless `goes_on`.
    fn return_unless(&mut self, goes_on: ir::Value, results: &[ir::Value]) {
        let early = self.builder.create_block();
        let rest = self.builder.create_block();
        self.builder.set_cold_block(rest);
        self.builder.ins().brif(goes_on, rest, &[], early, &[]);
        self.builder.switch_to_block(early);
        self.builder.ins().return_(results);
        self.builder.switch_to_block(rest);
    }
}

impl Stubs {
    pub fn new(
        isa: OwnedTargetIsa,
        machine: MachineAddresses,
        leave: Helper,
    ) -> Result<Self, CompileFault> {
        let addresses = Addresses {
            machine,
            leave,
            // The stubs are made next.
            runtime: 0,
            poll: 0,
            suspend: 0,
            barrier: 0,
            forced_exit_counter: None,
        };
        let memory = CodeMemory::new(isa.clone());
        let mut stubs = Self {
            isa,
            memory,
            addresses,
            made: FxHashMap::default(),
        };
        stubs.addresses.runtime = stubs.make(Convention::Usual, 4, |writer, parameters| {
            writer.call_helper(parameters[0], &parameters[1..])
        })?;
        stubs.addresses.poll = stubs.preserving(entry_points::poll)?;
        stubs.addresses.suspend = stubs.preserving(entry_points::suspend)?;
        stubs.addresses.barrier = stubs.barrier()?;
        Ok(stubs)
    }

    /// Compiles the stub that `write` writes, and answers its address.
    fn make(
        &mut self,
        convention: Convention,
        parameter_count: usize,
        write: impl FnOnce(&mut Writer, &[ir::Value]) -> Option<ir::Value>,
    ) -> Result<usize, CompileFault> {
        let signature = convention.signature(&*self.isa, parameter_count);
        let mut function = ir::Function::with_name_signature(Default::default(), signature);
        let mut context = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut function, &mut context);
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let parameters = builder.block_params(entry).to_vec();

        let mut writer = Writer {
            builder,
            isa: &*self.isa,
            vm: self.addresses.machine.vm,
        };
        let result = write(&mut writer, &parameters);
        let result = result.filter(|_| convention == Convention::Usual);

        let mut builder = writer.builder;
        builder.ins().return_(result.as_slice());
        builder.seal_all_blocks();
        builder.finalize(self.isa.frontend_config());
        let code = emit(function, &*self.isa)?;
        let address = self.memory.install(&code, None)?;
        // SAFETY: the code has just been installed there.
        unsafe { publish_code(address..address + code.bytes.len()) };
        Ok(address)
    }

    fn preserving(&mut self, helper: Helper) -> Result<usize, CompileFault> {
        self.make(Convention::Preserving, 0, |writer, _| {
            let helper = writer.word(helper as usize);
            let unused = writer.word(0);
            writer.call_helper(helper, &[unused; 3])
        })
    }

    /// The write barrier's slow path: logs a store.
    fn barrier(&mut self) -> Result<usize, CompileFault> {
        // Draining the log is a stub of its own, so that this one has only a few registers to
        // preserve.
        let drain = self.preserving(entry_points::drain_barrier_log)?;
        let signals = self.addresses.machine.signals;
        self.make(Convention::Preserving, 2, |writer, parameters| {
            let signals = writer.word(signals);
            let top = writer.load(signals, signals::LOG_TOP);
            writer.store(top, offset_of!(LogEntry, slot), parameters[0]);
            writer.store(top, offset_of!(LogEntry, value), parameters[1]);
            let new_top = writer
                .builder
                .ins()
                .iadd_imm_s(top, size_of::<LogEntry>() as i64);
            writer.store(signals, signals::LOG_TOP, new_top);

            let end = writer.load(signals, signals::LOG_END);
            let is_full = writer.builder.ins().icmp(IntCC::Equal, new_top, end);
            writer.return_unless(is_full, &[]);
            let drain = writer.word(drain);
            writer.call(Convention::Preserving, drain, &[])
        })
    }

    /// A stub of these kinds is made when it is first needed.
    fn get(&mut self, kind: Kind) -> Result<usize, CompileFault> {
        if let Some(&address) = self.made.get(&kind) {
            return Ok(address);
        }
        let address = match kind {
            Kind::Interpret(inputs) => {
                self.make(Convention::Usual, 1 + inputs, |writer, parameters| {
                    writer.invoke(parameters)
                })
            }
            Kind::Enter(inputs) => self.make(Convention::Usual, 2, |writer, parameters| {
                writer.enter(parameters[0], parameters[1], inputs)
            }),
            Kind::Read => self.make(Convention::Usual, 2, |writer, parameters| {
                writer.read(parameters[0], parameters[1])
            }),
            Kind::Answer => self.make(Convention::Usual, 1, |writer, parameters| {
                Some(writer.load(parameters[0], Callee::DATUM_OFFSET))
            }),
        }?;
        self.made.insert(kind, address);
        Ok(address)
    }

    pub fn interpreter_entry(&mut self, input_count: usize) -> Result<usize, CompileFault> {
        self.get(Kind::Interpret(input_count))
    }

    pub fn entries(&mut self, input_count: usize) -> Result<Entries, CompileFault> {
        Ok(Entries {
            interpreter: self.interpreter_entry(input_count)?,
            reader: self.get(Kind::Read)?,
            answer: self.get(Kind::Answer)?,
        })
    }

    pub fn native_call(&mut self, input_count: usize) -> Result<usize, CompileFault> {
        self.get(Kind::Enter(input_count))
    }
}
