//! Adding nodes to the graph under construction, and giving guards their exits.

use super::{Builder, Checkpoint, Speculation, is_live};
use crate::fault::spend;
use crate::graph::{
    BlockId, End, Exit, ExitFrame, ExitId, Graph, NodeId, Op, Origin, OriginId, Type,
};
use crate::passes::fold::{Folded, fold};
use cranelift_entity::EntityRef;
use gracejit_runtime::compiler::{LayoutId, Place, Seen, Value};

impl Builder<'_> {
    /// What the nodes of the current instruction say of where they came from.
    pub(super) fn origin(&mut self) -> OriginId {
        if let Some(origin) = self.origin {
            return origin;
        }
        let Place { code, pc } = self.here();
        let origin = Origin {
            code,
            pc,
            caller: self.top().caller,
            feedback: self.site().digest(),
            ends_loop: false,
            seen: self.site().seen(),
            is_pinned: self.has_seen(Seen::FAILED_EARLY) || self.speculation == Speculation::None,
        };
        let id = self.graph.origins.push(origin);
        self.origin = Some(id);
        id
    }

    pub(super) fn block(&self) -> BlockId {
        self.current
            .expect("nodes are made only where a path leads")
    }

    /// Adds an operation, or finds what it folds to. One without a result gives an arbitrary node.
    pub(super) fn emit(&mut self, op: Op, arguments: &[NodeId]) -> NodeId {
        self.emit_as(op, arguments, op.result_type())
    }

    /// The same, where more is known of the result than the operation says.
    pub(super) fn emit_as(&mut self, op: Op, arguments: &[NodeId], ty: Type) -> NodeId {
        match fold(&mut self.graph, op, arguments) {
            Some(Folded::To(value)) => return value,
            Some(Folded::Away) => return arguments[0],
            Some(Folded::Into(op, arguments)) => return self.emit(op, &arguments),
            None => {}
        }
        let exit = (op.is_guard() || op == Op::Poll).then(|| self.checkpoint());
        let origin = self.origin();
        let block = self.block();
        let node = self.graph.add_node(op, arguments, origin);
        self.graph[node].ty = ty;
        self.graph[node].exit = exit;
        self.graph[block].nodes.push(node);

        // Resuming at the checkpoint makes again any object that is newer, so changing one is no
        // effect.
        let changes_new_object =
            matches!(op, Op::Store(_)) && self.is_newer_than_checkpoint(arguments[0]);
        if op.is_unrepeatable() && !changes_new_object {
            self.checkpoint = None;
        }
        // Later instructions get the guarded value, and so need not check it again.
        if matches!(op, Op::GuardInt | Op::GuardLayout(_)) {
            for value in self
                .top()
                .registers
                .iter_mut()
                .flatten()
                .filter(|value| **value == arguments[0])
            {
                *value = node;
            }
        }
        node
    }

    fn is_newer_than_checkpoint(&self, object: NodeId) -> bool {
        matches!(self.graph[object].op, Op::Allocate(_))
            && self
                .checkpoint
                .is_some_and(|checkpoint| object.index() >= checkpoint.node_count)
    }

    /// The exit for a guard at this point.
    pub(super) fn checkpoint(&mut self) -> ExitId {
        if let Some(checkpoint) = self.checkpoint {
            return checkpoint.exit;
        }
        let state = self.interpreter_state();
        spend(state.values.len());
        let exit = self.graph.exits.push(state);
        let marker = self.emit(Op::Checkpoint, &[]);
        self.graph[marker].exit = Some(exit);
        self.checkpoint = Some(Checkpoint {
            exit,
            node_count: self.graph.nodes.len(),
        });
        exit
    }

    /// The frames that the interpreter would have here, with the registers that it could still
    /// read.
    fn interpreter_state(&self) -> Exit {
        let mut exit = Exit::default();
        for (depth, activation) in self.activations.iter().enumerate() {
            let code = activation.code;
            let pc = activation.pc;
            // The innermost frame runs its instruction again. The others go on after theirs, with
            // its result.
            let is_needed = |register: u32| match depth + 1 == self.activations.len() {
                true => is_live(&code, pc, register),
                false => register != code.result_register(pc) && is_live(&code, pc + 1, register),
            };
            let mut registers = Vec::new();
            for (register, value) in (0..).zip(&activation.registers) {
                if let Some(value) = value.filter(|_| is_needed(register)) {
                    registers.push(register);
                    exit.values.push(value);
                }
            }
            exit.frames.push(ExitFrame {
                code,
                pc,
                registers,
            });
        }
        exit
    }

    pub(super) fn end_block(&mut self, end: End) {
        let block = self.block();
        self.graph[block].end = end;
        self.current = None;
    }

    /// Ends the path by going back to the interpreter.
    pub(super) fn leave(&mut self) {
        let exit = self.checkpoint();
        let origin = self.origin();
        if self.block() != Graph::ENTRY {
            self.mark_cold();
        }
        self.end_block(End::Leave(exit, origin));
    }

    /// Notes that `bit` is usually set, so that the code for that follows a branch on it.
    pub(super) fn mark_likely(&mut self, bit: NodeId) {
        self.graph[bit].is_likely = true;
    }

    pub(super) fn mark_cold(&mut self) {
        let block = self.block();
        self.graph[block].is_cold = true;
    }

    /// The layout that the value is known to have.
    pub(super) fn layout_of(&self, value: NodeId) -> Option<LayoutId> {
        self.graph[value].ty.layout()
    }

    pub(super) fn guard_layout(&mut self, value: NodeId, layout: LayoutId) -> NodeId {
        self.emit(Op::GuardLayout(layout), &[value])
    }

    pub(super) fn guard_int(&mut self, value: NodeId) -> NodeId {
        self.whole(value, false)
    }

    /// `value`, in code that a branch on its layout has led to.
    pub(super) fn refine(&mut self, value: NodeId, layout: LayoutId) -> NodeId {
        self.refine_to(value, Type::Layout(layout))
    }

    pub(super) fn refine_to(&mut self, value: NodeId, ty: Type) -> NodeId {
        if self.graph[value].ty.is_subtype_of(ty) {
            return value;
        }
        self.emit_as(Op::Refine, &[value], ty)
    }

    /// The guards that the current instruction makes from here on are not to be moved out of loops.
    pub(super) fn pin_guards(&mut self) {
        let origin = self.origin();
        let pinned = Origin {
            is_pinned: true,
            ..self.graph[origin]
        };
        self.origin = Some(self.graph.origins.push(pinned));
    }

    /// The bit that says whether `value` has the very bits of `constant`.
    pub(super) fn is(&mut self, value: NodeId, constant: Value) -> NodeId {
        let constant = self.constant(constant);
        self.emit(Op::Same, &[value, constant])
    }

    /// The bit of a value that must be a Boolean.
    pub(super) fn truth(&mut self, value: NodeId) -> NodeId {
        let boolean = self.guard_layout(value, LayoutId::BOOLEAN);
        self.is(boolean, Value::TRUE)
    }

    pub(super) fn boolean(&mut self, bit: NodeId) -> NodeId {
        self.emit(Op::BoxBit, &[bit])
    }

    pub(super) fn negate_if(&mut self, bit: NodeId, is_negated: bool) -> NodeId {
        if is_negated {
            self.emit(Op::Not, &[bit])
        } else {
            bit
        }
    }
}
