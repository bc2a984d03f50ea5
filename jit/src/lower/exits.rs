//! The ways out of compiled code.
//!
//! ```text
//! a guard fails ─▶ its stub passes the guard's number ─▶ the exit's block saves the live values
//!                                                        and calls the deoptimiser
//! ```
//!
//! Guards that share an exit share its block, and differ only in that number. All that the
//! deoptimiser needs besides is in the [`ExitTable`](crate::exit_table::ExitTable): a record for
//! each guard, and for each exit a plan that says where its values are.

use super::{ExitBlock, Lowering};
use crate::exit_table::{ExitPlan, GuardRecord, Reason, Source, VirtualObject};
use crate::graph::{ExitId, NodeId, Op, OriginId, Type};
use crate::machine_code::Mark;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::{LayoutId, Value};
use rustc_hash::FxHashMap;

impl Lowering<'_> {
    /// Leaves by the exit of `guard` if `bit`, which may also be a word, is not zero.
    pub(super) fn exit_if(&mut self, guard: NodeId, bit: ir::Value) {
        self.exit_when(guard, bit, true);
    }

    /// Leaves by the exit of `guard` if `bit`, which may also be a word, is zero.
    pub(super) fn exit_unless(&mut self, guard: NodeId, bit: ir::Value) {
        self.exit_when(guard, bit, false);
    }

    fn exit_when(&mut self, guard: NodeId, bit: ir::Value, truth: bool) {
        let node = &self.graph[guard];
        let exit = node.exit.expect("a guard has an exit");
        let stub = self.new_cold_block();
        let rest = self.branch_to(stub, bit, truth);
        self.jump_to_exit(exit, node.origin, Some(guard));
        self.enter(rest);
    }

    /// Ends the current block. `guard` is `None` for a path that always leaves.
    pub(super) fn jump_to_exit(&mut self, exit: ExitId, origin: OriginId, guard: Option<NodeId>) {
        let plan = self.plan_number(exit);
        let origin = self.graph[origin];
        let reason = match guard {
            Some(guard) => Reason::for_guard(self.graph[guard].op),
            None if origin.ends_loop => Reason::EndOfLoop,
            None => Reason::UnreachedCode,
        };
        let guard_number = self.constant(self.exits.guards.len() as u64);
        self.exits.guards.push(GuardRecord {
            number: self.exits.guards.len(),
            plan,
            origin,
            reason,
            is_hoisted: guard.is_some_and(|guard| self.graph[guard].is_hoisted),
            count: Default::default(),
        });
        self.jump(self.exit_blocks[plan].block, &[guard_number]);
    }

    /// The index of an exit's block and of its plan. The block is made when it is first wanted.
    fn plan_number(&mut self, exit: ExitId) -> usize {
        // The search goes backwards, since it is usually the latest exit that is wanted again.
        let mut known = self.exit_blocks.iter();
        if let Some(number) = known.rposition(|known| known.exit == exit) {
            return number;
        }
        let block = self.new_cold_block();
        self.builder.append_block_param(block, types::I64);
        self.exit_blocks.push(ExitBlock { exit, block });
        self.exit_blocks.len() - 1
    }

    /// For testing deoptimisation: takes the checkpoint's exit whenever a shared counter runs out.
    pub(super) fn force_exit_now_and_then(&mut self, checkpoint: NodeId) {
        let Some(counter) = self.addresses.forced_exit_counter else {
            return;
        };
        let counter = self.address(counter);
        let count = self.load_word(counter, 0);
        let remaining = self.ins().iadd_imm_s(count, -1);
        self.store_word(counter, 0, remaining);
        self.exit_unless(checkpoint, remaining);
    }

    /// Fills the exits' blocks, once every guard that jumps to them is known.
    pub(super) fn lower_exits(&mut self) {
        self.is_cold = true;
        self.mark(Mark::Exit);
        for ExitBlock { exit, block } in std::mem::take(&mut self.exit_blocks) {
            self.enter(block);
            // Several guards lead here, so what was at hand at any one of them is not.
            self.reloaded.clear();
            self.layouts.clear();
            self.deferred.clear();

            let saved = self.plan_exit(exit);
            let saved = self.operand_array(&saved).address;
            let unit = self.address(self.unit.record);
            let guard_number = self.builder.block_params(block)[0];
            let result = self.call_runtime(None, self.addresses.leave, [unit, guard_number, saved]);
            self.ins().return_(result.as_slice());
        }
    }

    /// Adds the exit's plan to the table, and gives the values that must be saved for it.
    fn plan_exit(&mut self, exit: ExitId) -> Vec<ir::Value> {
        let exit = &self.graph[exit];
        let mut planner = Planner::default();
        let values = planner.sources(self, &exit.values);
        self.exits.plans.push(ExitPlan {
            frames: exit.frames.clone(),
            values,
            objects: planner.objects,
        });
        planner.saved
    }
}

/// Decides where the deoptimiser will find each value of one exit.
#[derive(Default)]
struct Planner {
    /// By root, so that each value is saved once and each object is made once.
    known: FxHashMap<NodeId, Source>,
    saved: Vec<ir::Value>,
    objects: Vec<VirtualObject>,
}

impl Planner {
    fn sources(&mut self, lowering: &mut Lowering, nodes: &[NodeId]) -> Vec<Source> {
        nodes
            .iter()
            .map(|&node| self.source(lowering, node))
            .collect()
    }

    fn source(&mut self, lowering: &mut Lowering, node: NodeId) -> Source {
        let root = lowering.graph.root(node);
        if let Some(&source) = self.known.get(&root) {
            return source;
        }
        let source = match lowering.graph[root].op {
            Op::Constant(value) => Source::Constant(value),
            Op::Float(bits) => Source::Constant(Value::number(f64::from_bits(bits))),
            Op::Bit(truth) => Source::Constant(Value::boolean(truth)),
            Op::Virtual(layout) => self.describe_object(lowering, root, layout),
            _ => self.save(lowering, node),
        };
        self.known.insert(root, source);
        source
    }

    fn describe_object(
        &mut self,
        lowering: &mut Lowering,
        node: NodeId,
        layout: LayoutId,
    ) -> Source {
        let index = self.objects.len();
        let slots = Vec::new();
        self.objects.push(VirtualObject { layout, slots });
        // It is noted before its slots are described, since they may lead back to it.
        self.known.insert(node, Source::Object(index));
        let graph = lowering.graph;
        self.objects[index].slots = self.sources(lowering, &graph[node].arguments);
        Source::Object(index)
    }

    /// An unboxed value is saved as it is, and the deoptimiser boxes it.
    fn save(&mut self, lowering: &mut Lowering, node: NodeId) -> Source {
        let index = self.saved.len();
        self.saved.push(lowering.value_of(node));
        match lowering.graph[node].ty {
            Type::Float => Source::Float(index),
            Type::Bit => Source::Bit(index),
            _ => Source::Value(index),
        }
    }
}
