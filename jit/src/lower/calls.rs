//! Calls of methods, of primitives and of the runtime.

use super::Lowering;
use crate::graph::{NodeId, Op};
use crate::stubs::signature;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use cranelift_codegen::isa::CallConv;
use gracejit_runtime::compiler::{Callee, CalleeCache, Value, WORD, entry_points};

/// Values in the frame, as the runtime takes them.
pub(super) struct OperandArray {
    pub address: ir::Value,
    pub count: ir::Value,
}

impl Lowering<'_> {
    pub(super) fn lower_call(&mut self, id: NodeId, arguments: &[ir::Value]) -> Option<ir::Value> {
        self.forget_across_call();
        match self.graph[id].op {
            Op::Primitive {
                primitive,
                may_fail,
                ..
            } => {
                let result = self.call_primitive(primitive.address(), arguments);
                self.exit_if_failed(id, result, may_fail);
                Some(result)
            }
            Op::Call(callee) => {
                let callee = self.address(callee.address());
                self.call_callee(id, callee, arguments)
            }
            Op::CallCached(request) => {
                let layout = self.layout_of(arguments[0]);
                let callee = self.cached_callee(request.address(), layout);
                self.call_callee(id, callee, arguments)
            }
            Op::Perform => self.perform(id, arguments),
            _ => unreachable!("not a call"),
        }
    }

    pub(super) fn forget_across_call(&mut self) {
        // The callee may allocate.
        self.nursery_top = None;
        // Keeping a layout across a call would cost a spill, which is no better than reading it
        // again.
        if !self.is_cold {
            self.layouts.clear();
        }
    }

    pub(super) fn call_primitive(
        &mut self,
        primitive: usize,
        arguments: &[ir::Value],
    ) -> ir::Value {
        let operands = self.operand_array(arguments);
        let vm = self.address(self.addresses.machine.vm);
        let primitive = self.address(primitive);
        let helper = entry_points::run_primitive as *const () as usize;
        self.call_leaf(helper, &[vm, primitive, operands.address, operands.count])
    }

    /// Leaves if a primitive has answered `UNWINDING`, or `FAILED` where that is not expected.
    pub(super) fn exit_if_failed(&mut self, id: NodeId, result: ir::Value, may_fail: bool) {
        // The markers are neighbours, so one comparison covers the range from one to the other.
        let first = Value::UNWINDING;
        let last = if may_fail { first } else { Value::FAILED };
        let marker_count = 1 + last.bits() - first.bits();
        let distance = self.ins().iadd_imm_s(result, -(first.bits() as i64));
        let has_failed = self.compare(distance, IntCC::UnsignedLessThan, marker_count as i64);
        self.exit_if(id, has_failed);
    }

    fn perform(&mut self, id: NodeId, arguments: &[ir::Value]) -> Option<ir::Value> {
        let origin = self.graph[self.graph[id].origin];
        let operands = self.operand_array(arguments).address;
        let code = self.address(origin.code.address());
        // A helper takes only three words, so these two share one.
        let pc_and_count = self.constant((origin.pc as u64) << 32 | arguments.len() as u64);
        self.call_runtime(
            Some(id),
            entry_points::perform,
            [code, pc_and_count, operands],
        )
    }

    /// The callee's entry is read at each call, so that it can be compiled later, or again.
    fn call_callee(
        &mut self,
        id: NodeId,
        callee: ir::Value,
        inputs: &[ir::Value],
    ) -> Option<ir::Value> {
        let entry = self.load_word(callee, Callee::ENTRY_OFFSET);
        let arguments = [&[callee], inputs].concat();
        let signature = signature(self.isa.default_call_conv(), arguments.len(), 1);
        let signature = self.builder.import_signature(signature);
        self.safepoint(Some(id), |this| {
            this.ins().call_indirect(signature, entry, &arguments)
        })
    }

    /// Dispatch at a *megamorphic* site: the layout indexes the request's table of callees. If the
    /// table is too short or the entry is null, the runtime looks the method up and fills it in.
    fn cached_callee(&mut self, request: usize, layout: ir::Value) -> ir::Value {
        let request = self.address(request);
        let table = self.load_word(request, CalleeCache::START_OFFSET);
        let length = self.load_word(request, CalleeCache::LENGTH_OFFSET);
        let in_table = self.new_block();
        let miss = self.new_cold_block();
        let found = self.new_block();
        let callee = self.builder.append_block_param(found, types::I64);
        let is_in_table = self.ins().icmp(IntCC::UnsignedLessThan, layout, length);
        self.ins().brif(is_in_table, in_table, &[], miss, &[]);

        self.enter(in_table);
        let entry = self.element_address(table, layout);
        let cached = self.load_word(entry, 0);
        self.ins().brif(cached, found, &[cached.into()], miss, &[]);

        self.enter(miss);
        let vm = self.address(self.addresses.machine.vm);
        let helper = entry_points::fill_cache as *const () as usize;
        let looked_up = self.call_leaf(helper, &[vm, request, layout]);
        self.jump(found, &[looked_up]);

        self.enter(found);
        callee
    }

    /// Puts values in the frame, where they stay until the next use of this.
    pub(super) fn operand_array(&mut self, values: &[ir::Value]) -> OperandArray {
        let slot = self.operand_slot;
        let bytes = (values.len().max(1) * WORD) as u32;
        let size = &mut self.builder.func.sized_stack_slots[slot].size;
        *size = bytes.max(*size);
        for (index, &value) in values.iter().enumerate() {
            let offset = (index * WORD) as i32;
            self.ins().stack_store(types::I64, value, slot, offset);
        }
        OperandArray {
            address: self.ins().stack_addr(types::I64, slot, 0),
            count: self.constant(values.len() as u64),
        }
    }

    /// Calls a helper that may reach a safepoint, through the stub that lets it walk the stack.
    pub(super) fn call_runtime(
        &mut self,
        node: Option<NodeId>,
        helper: entry_points::Helper,
        [first, second, third]: [ir::Value; 3],
    ) -> Option<ir::Value> {
        let helper = self.address(helper as usize);
        let arguments = [helper, first, second, third];
        let signature = signature(self.isa.default_call_conv(), arguments.len(), 1);
        self.safepoint(node, |this| {
            this.call_address(this.addresses.runtime, signature, &arguments)
        })
    }

    /// Calls a function of the runtime that reaches no safepoint.
    pub(super) fn call_leaf(&mut self, address: usize, arguments: &[ir::Value]) -> ir::Value {
        let signature = signature(self.isa.default_call_conv(), arguments.len(), 1);
        let call = self.as_leaf_call(|this| this.call_address(address, signature, arguments));
        self.builder.inst_results(call)[0]
    }

    /// Calls a stub that preserves every register, so that the hot path need save none for it.
    pub(super) fn call_stub(&mut self, address: usize, arguments: &[ir::Value]) -> ir::Inst {
        let signature = signature(CallConv::PreserveAll, arguments.len(), 0);
        self.call_address(address, signature, arguments)
    }

    pub(super) fn call_address(
        &mut self,
        address: usize,
        signature: ir::Signature,
        arguments: &[ir::Value],
    ) -> ir::Inst {
        let signature = self.builder.import_signature(signature);
        let function = self.address(address);
        self.ins().call_indirect(signature, function, arguments)
    }
}
