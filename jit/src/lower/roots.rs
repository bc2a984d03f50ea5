//! Keeps each node's value, and keeps references where the collector can find them and move them.
//!
//! A *safepoint* is a call during which the collector may run. Its *stack map* lists the slots of
//! the frame that hold references then. Cranelift's front end would treat every call as a
//! safepoint, and keep in memory each reference that lives across any, even across the slow path of
//! a write barrier. So the stack maps are filled here instead, as `liveness` has planned.
//!
//! Invariant: no copy of a reference that was made before a safepoint is used after it.

use super::liveness::reference_name;
use super::{Lowering, new_stack_slot};
use crate::graph::{NodeId, Op};
use crate::machine_code::Mark;
use cranelift_codegen::ir::{self, InstBuilder, UserStackMapEntry, types};
use cranelift_frontend::FunctionBuilder;
use gracejit_runtime::compiler::WORD;

impl Lowering<'_> {
    pub(super) fn define(&mut self, node: NodeId, value: ir::Value) {
        if self.liveness.is_spilled(node) {
            let slot = self.spill_slot(node);
            self.ins().stack_store(types::I64, value, slot, 0);
            self.reloaded.insert(node, value);
        } else if self.liveness.is_saved(node) {
            // Each safepoint defines it anew. As a variable, it gets the phis for that from
            // Cranelift.
            let known = self.variables.entry(node);
            let variable = *known.or_insert_with(|| self.builder.declare_var(types::I64));
            self.builder.def_var(variable, value);
        } else {
            self.values[node] = Some(value);
        }
    }

    /// The current value of a node. It must be asked for on the main line of its block, since the
    /// answer may be remembered for the code that follows.
    pub(super) fn value_of(&mut self, node: NodeId) -> ir::Value {
        let name = reference_name(self.graph, node);
        match self.graph[name].op {
            // A constant is made anew at each use, so that it ties up no register in between.
            Op::Constant(value) => self.constant(value.bits()),
            Op::Word(word) => self.constant(word as u64),
            Op::Float(bits) => self.ins().f64const(f64::from_bits(bits)),
            Op::Bit(truth) => self.ins().iconst(types::I8, i64::from(truth)),
            _ if self.graph[name].is_deferred => self.compute_deferred(name),
            _ if self.liveness.is_spilled(name) => self.reload(name),
            _ => match self.values[name] {
                Some(value) => value,
                None => self.builder.use_var(self.variables[&name]),
            },
        }
    }

    pub(super) fn values_of(&mut self, nodes: &[NodeId]) -> Vec<ir::Value> {
        nodes.iter().map(|&node| self.value_of(node)).collect()
    }

    fn compute_deferred(&mut self, node: NodeId) -> ir::Value {
        if let Some(&value) = self.deferred.get(&node) {
            return value;
        }
        let value = self
            .lower_node(node)
            .expect("what an exit needs has a value");
        self.deferred.insert(node, value);
        value
    }

    fn reload(&mut self, spilled: NodeId) -> ir::Value {
        if let Some(&value) = self.reloaded.get(&spilled) {
            return value;
        }
        let slot = self.spill_slot(spilled);
        let value = self.ins().stack_load(types::I64, types::I64, slot, 0);
        self.reloaded.insert(spilled, value);
        value
    }

    fn spill_slot(&mut self, spilled: NodeId) -> ir::StackSlot {
        let index = self.liveness.slot_of(spilled);
        nth_slot(&mut self.builder, &mut self.spill_slots, index)
    }

    /// Makes a call during which the collector may run. What is live across `node` survives it.
    /// Without a node nothing does, which suits a call after which the function returns.
    pub(super) fn safepoint(
        &mut self,
        node: Option<NodeId>,
        call: impl FnOnce(&mut Self) -> ir::Inst,
    ) -> Option<ir::Value> {
        let live = node.map_or(&[][..], |node| self.liveness.live_across(node));
        let (spilled, in_registers): (Vec<NodeId>, Vec<NodeId>) = live
            .iter()
            .partition(|&&name| self.liveness.is_spilled(name));

        let mut stack_map = self.save(&in_registers);
        for name in spilled {
            stack_map.push(self.spill_slot(name));
        }
        let instruction = self.numbered_call(node, call);
        self.attach_stack_map(instruction, &stack_map);

        // The collector may have changed any slot in the map.
        self.restore(&in_registers);
        if node.is_some() {
            self.reloaded.clear();
        }
        self.builder.inst_results(instruction).first().copied()
    }

    /// Puts references in the first of the save slots, and gives those slots.
    fn save(&mut self, references: &[NodeId]) -> Vec<ir::StackSlot> {
        let mut slots = Vec::new();
        for (index, &name) in references.iter().enumerate() {
            let value = self.value_of(name);
            let slot = nth_slot(&mut self.builder, &mut self.save_slots, index);
            self.ins().stack_store(types::I64, value, slot, 0);
            slots.push(slot);
        }
        slots
    }

    fn restore(&mut self, references: &[NodeId]) {
        for (index, &name) in references.iter().enumerate() {
            let slot = self.save_slots[index];
            let value = self.ins().stack_load(types::I64, types::I64, slot, 0);
            self.define(name, value);
        }
    }

    /// Marks the call with the safepoint's number, which is how it is found again in the machine code.
    fn numbered_call(
        &mut self,
        node: Option<NodeId>,
        call: impl FnOnce(&mut Self) -> ir::Inst,
    ) -> ir::Inst {
        let mark = Mark::Safepoint(self.safepoints.len());
        self.safepoints.push(node);

        self.builder.set_srcloc(mark.location());
        let instruction = call(self);
        self.restore_mark();
        instruction
    }

    fn attach_stack_map(&mut self, call: ir::Inst, slots: &[ir::StackSlot]) {
        let dfg = &mut self.builder.func.dfg;
        for &slot in slots {
            let entry = UserStackMapEntry {
                ty: types::I64,
                slot,
                offset: 0,
            };
            dfg.append_user_stack_map_entry(call, entry);
        }
    }
}

/// Makes more slots if there are too few.
fn nth_slot(
    builder: &mut FunctionBuilder,
    slots: &mut Vec<ir::StackSlot>,
    index: usize,
) -> ir::StackSlot {
    while slots.len() <= index {
        slots.push(new_stack_slot(builder, WORD as u32));
    }
    slots[index]
}
