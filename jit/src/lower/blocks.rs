//! Walks the graph: its blocks in reverse postorder, each block's nodes, and each block's end.

use super::liveness::reference_name;
use super::{Lowering, ValueCache};
use crate::fault::{STEPS_PER_NODE, spend};
use crate::graph::{BlockId, End, Flow, Graph, NodeId, Op, Type};
use crate::machine_code::Mark;
use cranelift_codegen::ir::condcodes::CondCode;
use cranelift_codegen::ir::{self, InstBuilder, InstructionData, types};
use gracejit_runtime::compiler::WORD;
use std::mem::take;
use target_lexicon::Architecture;

impl Lowering<'_> {
    pub(super) fn lower_blocks(&mut self, flow: &Flow) {
        self.declare_parameters(flow);
        let mut reloaded_at_end = self.graph.block_table(ValueCache::default());
        let mut layouts_at_end = self.graph.block_table(ValueCache::default());
        for &block in &flow.order {
            // Any path to a merge may pass a safepoint, which makes a loaded reference stale.
            if let &[only] = flow.predecessors(block) {
                self.reloaded = reloaded_at_end[only].clone();
            }
            // An object's layout never changes, so one that was read in a dominator will do.
            self.layouts = layouts_at_end[flow.dominator(block)].clone();
            self.lower_block(flow, block);
            reloaded_at_end[block] = take(&mut self.reloaded);
            layouts_at_end[block] = take(&mut self.layouts);
        }
    }

    fn declare_parameters(&mut self, flow: &Flow) {
        let entry = self.blocks[Graph::ENTRY];
        self.builder.append_block_params_for_function_params(entry);
        for &block in &flow.order {
            for &phi in &self.graph[block].parameters {
                let ty = machine_type(self.graph[phi].ty);
                self.builder.append_block_param(self.blocks[block], ty);
            }
        }
    }

    fn lower_block(&mut self, flow: &Flow, id: BlockId) {
        let block = &self.graph[id];
        let lowered = self.blocks[id];
        self.is_cold = block.is_cold;
        self.nursery_top = None;
        self.unmark();
        if block.is_cold && id != Graph::ENTRY {
            self.builder.set_cold_block(lowered);
        }
        self.builder.switch_to_block(lowered);
        // A header's back edge is still to come.
        if !flow.is_loop_header(id) {
            self.builder.seal_block(lowered);
        }

        for (index, &phi) in block.parameters.iter().enumerate() {
            self.define(phi, self.builder.block_params(lowered)[index]);
        }
        for &node in &block.nodes {
            self.mark(Mark::Node(node));
            if let Some(value) = self.lower_node(node) {
                self.define(node, value);
            }
        }
        // Cranelift makes one instruction of a comparison and the branch on it.
        if let End::Branch(condition, _) | End::Switch(condition, _) = block.end {
            self.mark(Mark::Node(condition));
        }
        self.lower_end(&block.end);
    }

    /// Gives the node's result, if it has one of its own.
    pub(super) fn lower_node(&mut self, id: NodeId) -> Option<ir::Value> {
        use Op::*;
        spend(STEPS_PER_NODE);
        let node = &self.graph[id];
        let arguments = self.values_of(&node.arguments);
        match node.op {
            Constant(_) | Word(_) | Float(_) | Bit(_) | Virtual(_) | Phi => {
                unreachable!("it is not among a block's nodes")
            }
            Input(index) => Some(self.input(index as usize)),
            Checkpoint => {
                self.force_exit_now_and_then(id);
                None
            }
            Guard(_) | GuardInitialised | GuardSign | GuardListStart => {
                self.lower_guard(id, &arguments);
                None
            }
            GuardValid => {
                self.guard_valid(id);
                None
            }
            Trust(_) => unreachable!("the pass of that name has replaced it"),
            GuardInt
            | GuardLayout(_)
            | GuardObject
            | GuardAmong
            | GuardElements(_)
            | GuardIndex
            | GuardPositive
            | Narrow { .. }
            | Refine
            | AsInt => {
                self.lower_guard(id, &arguments);
                // The users of a guarded reference go straight to the original.
                (reference_name(self.graph, id) == id).then_some(arguments[0])
            }
            Int(_) | CompareInts(_) | Wrap | Not | And | Or => {
                Some(self.lower_integer(id, &arguments))
            }
            Arithmetic(_) | Function(_) | CompareFloats(_) | IntToFloat | FloatToInt
            | FloatToWord | FloatToExactWord | FloatLowBits => {
                Some(self.lower_float(id, &arguments))
            }
            ToFloat | UnboxFloat | BoxFloat | BoxBit | Same | Identical | IsInt | HasLayout(_) => {
                Some(self.lower_boxed(id, &arguments))
            }
            Select => Some(self.ins().select(arguments[0], arguments[1], arguments[2])),
            LayoutOf => Some(self.layout_of(arguments[0])),
            Conforms => Some(self.conforms(id, arguments[0], arguments[1])),
            LoadAnyCharacter => Some(self.load_any_character(arguments[0], arguments[1])),
            FlatBuffer => Some(self.flat_buffer(id, arguments[0])),
            TextKey => Some(self.text_key(node.arguments[0], arguments[0])),
            EqualsText => Some(self.equals_text(id, &arguments)),
            Vector(op) => self.lower_vector(id, op, &arguments),
            AnyCharacter => Some(self.any_character(arguments[0])),
            Allocate(layout) => Some(self.allocate(layout, &arguments)),
            Load(_) | LoadCharacter | Character | HeaderHash | LookUp(_) | LoadPending => {
                Some(self.lower_load(id, &arguments))
            }
            LoadElement(elements) => {
                let element = self.element(id, &arguments);
                Some(self.load_element(elements, element))
            }
            StoreElement(kind) => {
                self.store_element(id, kind, &arguments);
                None
            }
            Widen(kind) => {
                self.widen(id, kind, arguments[0]);
                None
            }
            StoreDouble(location) => {
                self.store_double(location, arguments[0], arguments[1]);
                None
            }
            LoadDouble(location) => Some(self.load_double(location, arguments[0])),
            Store(_) | StorePending => {
                self.lower_store(id, &arguments);
                None
            }
            Primitive { .. } | Call(_) | CallCached(_) | Perform => self.lower_call(id, &arguments),
            Poll | PollInterrupt | CheckStack => {
                self.lower_poll(id);
                None
            }
        }
    }

    fn input(&mut self, index: usize) -> ir::Value {
        let parameters = self.builder.block_params(self.blocks[Graph::ENTRY]);
        let is_method = self.graph.input_count.is_some();
        if is_method {
            // The callee comes first.
            return parameters[1 + index];
        }
        let registers = parameters[0];
        self.load_word(registers, index * WORD)
    }

    fn lower_end(&mut self, end: &End) {
        let arguments = self.values_of(end.arguments());
        match *end {
            End::Jump(target, _) => self.jump(self.blocks[target], &arguments),
            End::Branch(bit, targets) => self.branch(bit, arguments[0], targets),
            End::Switch(_, ref switch) => self.switch(arguments[0], switch),
            End::Return(_) => {
                self.ins().return_(&arguments);
            }
            End::Leave(exit, origin) => self.jump_to_exit(exit, origin, None),
            End::Open => unreachable!("a verified graph has no open block"),
        }
    }

    /// Cranelift lays out a branch's second target first. So that must be the one that stays in a
    /// loop, or else the likely one.
    fn branch(&mut self, node: NodeId, bit: ir::Value, [yes, no]: [BlockId; 2]) {
        let prefers_yes = if self.loop_depths[yes] == self.loop_depths[no] {
            self.graph[node].is_likely
        } else {
            self.loop_depths[yes] > self.loop_depths[no]
        };
        let if_true = self.blocks[yes];
        let if_false = self.blocks[no];
        if prefers_yes && let Some(opposite) = self.opposite(bit) {
            self.ins().brif(opposite, if_false, &[], if_true, &[]);
        } else {
            self.ins().brif(bit, if_true, &[], if_false, &[]);
        }
    }

    /// The negation of a bit, where that costs nothing.
    fn opposite(&mut self, bit: ir::Value) -> Option<ir::Value> {
        let dfg = &self.builder.func.dfg;
        let definition = dfg.insts[dfg.value_def(bit).inst()?];
        // Only x86-64 branches on a comparison that is true of unordered doubles.
        let has_unordered = self.isa.triple().architecture == Architecture::X86_64;
        match definition {
            InstructionData::IntCompare { cond, args, .. } => {
                Some(self.ins().icmp(cond.complement(), args[0], args[1]))
            }
            InstructionData::FloatCompare { cond, args, .. } if has_unordered => {
                Some(self.ins().fcmp(cond.complement(), args[0], args[1]))
            }
            _ => None,
        }
    }
}

fn machine_type(ty: Type) -> ir::Type {
    match ty {
        Type::Float => types::F64,
        Type::Bit => types::I8,
        _ => types::I64,
    }
}
