//! Translates an optimised graph to Cranelift's IR.
//!
//! Both are in SSA form with block parameters, so a block becomes a block and a node becomes a few
//! instructions. Grace disappears here: a guard becomes a branch to cold code, boxing becomes
//! arithmetic on bits, and a reference becomes an integer that a stack map knows of.
//!
//! A method is `fn(callee, receiver, arguments...) -> value`, and a loop is
//! `fn(registers) -> value`, both in the platform's C convention.
//!
//! Invariant: this runs on the compiler's thread, so it works from addresses alone, and follows no
//! reference into the machine.
//!
//! `blocks` drives the translation, and hands each node to the file for its kind.

#![forbid(unsafe_code)]

mod blocks;
mod calls;
mod double_fields;
mod elements;
mod emit;
mod exits;
mod floats;
mod guards;
mod integers;
mod layouts;
mod liveness;
mod marks;
mod memory;
mod polls;
mod roots;
mod strings;
mod switches;
mod values;
mod vectors;

use crate::exit_table::ExitTable;
use crate::graph::{BlockId, ExitId, Flow, Graph, NodeId};
use crate::machine_code::Mark;
use crate::stubs::{Addresses, signature};
use cranelift_codegen::ir::{self, MemFlagsData, StackSlotData, StackSlotKind};
use cranelift_codegen::isa::TargetIsa;
use cranelift_entity::{PrimaryMap, SecondaryMap};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use liveness::Liveness;
use rustc_hash::FxHashMap;

/// Tells Cranelift that an access is aligned and cannot trap.
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// The same, for an access that need not be aligned.
const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

pub struct Lowered {
    pub function: ir::Function,
    pub exits: ExitTable,
    /// For each safepoint, by its number: the node that it is for, unless that is an exit.
    pub safepoints: Vec<Option<NodeId>>,
    /// The code has their addresses, so they must be kept as long as it is.
    pub tables: Vec<Box<[u8]>>,
}

/// The addresses that belong to one compilation.
#[derive(Clone, Copy)]
pub struct UnitAddresses {
    /// The record that the deoptimiser is given.
    pub record: usize,
    /// The byte that says whether the code is still valid.
    pub validity: usize,
    /// The unit's number, if each instruction is to be marked with its node.
    pub marked_as: Option<u32>,
}

pub fn lower(
    graph: &mut Graph,
    isa: &dyn TargetIsa,
    addresses: &Addresses,
    unit: UnitAddresses,
) -> Lowered {
    let flow = graph.flow();
    // A method takes its callee and then its inputs. A loop takes just the address of registers.
    let parameter_count = 1 + graph.input_count.unwrap_or(0);
    let signature = signature(isa.default_call_conv(), parameter_count, 1);
    let mut function = ir::Function::with_name_signature(Default::default(), signature);
    let mut context = FunctionBuilderContext::new();
    let builder = FunctionBuilder::new(&mut function, &mut context);

    let mut lowering = Lowering::new(builder, graph, &flow, isa, addresses, unit);
    lowering.lower_blocks(&flow);
    lowering.lower_exits();
    lowering.builder.seal_all_blocks();
    lowering.builder.finalize(isa.frontend_config());
    Lowered {
        exits: lowering.exits,
        safepoints: lowering.safepoints,
        tables: lowering.tables,
        function,
    }
}

struct Lowering<'a> {
    builder: FunctionBuilder<'a>,

    // What is being translated, and for which machine.
    graph: &'a Graph,
    isa: &'a dyn TargetIsa,
    addresses: &'a Addresses,
    unit: UnitAddresses,
    liveness: Liveness,
    /// How many loops each block is in.
    loop_depths: SecondaryMap<BlockId, u32>,

    // What the graph's blocks and nodes have become.
    blocks: PrimaryMap<BlockId, ir::Block>,
    values: SecondaryMap<NodeId, Option<ir::Value>>,
    /// For references that a rare safepoint may move while they are in registers.
    variables: FxHashMap<NodeId, Variable>,

    // The frame.
    /// These hold the spilled references.
    spill_slots: Vec<ir::StackSlot>,
    /// These hold the other references, for the length of a safepoint.
    save_slots: Vec<ir::StackSlot>,
    /// Where the operands of a call to the runtime are put. It grows to fit the most.
    operand_slot: ir::StackSlot,

    // What is known at the point that the translation has reached.
    is_cold: bool,
    /// What the instructions are being marked with.
    mark: Option<Mark>,
    /// The spilled references that have been loaded since the last safepoint.
    reloaded: ValueCache,
    /// The layouts that have been read from headers on the way here.
    layouts: ValueCache,
    /// The deferred nodes that the exit being lowered has computed.
    deferred: ValueCache,
    /// The nursery's top, if the last allocation is recent enough to know it.
    nursery_top: Option<ir::Value>,

    // The exits that some guard takes, in the order of their plans, and the tables for the runtime.
    exit_blocks: Vec<ExitBlock>,
    exits: ExitTable,
    safepoints: Vec<Option<NodeId>>,
    tables: Vec<Box<[u8]>>,
}

/// Something about a node that is in a register already, and need not be computed again.
type ValueCache = FxHashMap<NodeId, ir::Value>;

struct ExitBlock {
    exit: ExitId,
    block: ir::Block,
}

impl<'a> Lowering<'a> {
    fn new(
        mut builder: FunctionBuilder<'a>,
        graph: &'a Graph,
        flow: &Flow,
        isa: &'a dyn TargetIsa,
        addresses: &'a Addresses,
        unit: UnitAddresses,
    ) -> Self {
        let blocks = graph
            .blocks
            .keys()
            .map(|_| builder.create_block())
            .collect();
        let operand_slot = new_stack_slot(&mut builder, 0);
        Self {
            builder,
            graph,
            isa,
            addresses,
            unit,
            liveness: Liveness::of(graph, flow),
            loop_depths: flow.loop_depths(graph),
            blocks,
            values: graph.node_table(None),
            variables: FxHashMap::default(),
            spill_slots: Vec::new(),
            save_slots: Vec::new(),
            operand_slot,
            is_cold: false,
            mark: None,
            reloaded: ValueCache::default(),
            layouts: ValueCache::default(),
            deferred: ValueCache::default(),
            nursery_top: None,
            exit_blocks: Vec::new(),
            exits: ExitTable::default(),
            safepoints: Vec::new(),
            tables: Vec::new(),
        }
    }
}

/// Room in the frame, aligned for words.
fn new_stack_slot(builder: &mut FunctionBuilder, bytes: u32) -> ir::StackSlot {
    const ALIGNMENT_SHIFT: u8 = 3;
    let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, bytes, ALIGNMENT_SHIFT);
    builder.create_sized_stack_slot(slot)
}
