//! Finding the layout of any value, and testing it against a structural type.

use super::{Lowering, TRUSTED};
use crate::graph::NodeId;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::verdicts::{COLUMNS, ROWS, UNDECIDED, YES};
use gracejit_runtime::compiler::{LayoutId, entry_points};

impl Lowering<'_> {
    /// The layout of any value, as a word.
    pub(super) fn layout_of(&mut self, value: ir::Value) -> ir::Value {
        let is_object = self.is_object(value);
        let if_object = self.new_block();
        let if_immediate = self.branch_to(if_object, is_object, true);
        let done = self.new_block();
        let layout = self.builder.append_block_param(done, types::I64);
        let from_header = self.ins().uload32(TRUSTED, value, 0);
        self.jump(done, &[from_header]);

        self.builder.set_cold_block(if_immediate);
        self.enter(if_immediate);
        let from_bits = self.layout_of_immediate(value);
        self.jump(done, &[from_bits]);

        self.enter(done);
        layout
    }

    /// A value that is no object is a number, unless it is a Boolean or `done`.
    fn layout_of_immediate(&mut self, value: ir::Value) -> ir::Value {
        let mut found = self.constant(LayoutId::NUMBER.0.into());
        for layout in [LayoutId::BOOLEAN, LayoutId::DONE] {
            let has_it = self.is_immediate(value, layout);
            let id = self.constant(layout.0.into());
            found = self.ins().select(has_it, id, found);
        }
        found
    }

    /// Reads the verdict from the runtime's table, or has the runtime decide it.
    pub(super) fn conforms(
        &mut self,
        id: NodeId,
        shape: ir::Value,
        layout: ir::Value,
    ) -> ir::Value {
        let undecided = self.new_cold_block();
        let done = self.new_block();
        let verdict = self.builder.append_block_param(done, types::I64);
        let nodes = &self.graph[id].arguments;
        self.go_on_if_below(nodes[0], shape, COLUMNS, undecided);
        self.go_on_if_below(nodes[1], layout, ROWS, undecided);

        let table = self.address(self.addresses.machine.verdicts);
        let row = self.ins().imul_imm_u(layout, COLUMNS as i64);
        let row = self.ins().iadd(table, row);
        let cell = self.ins().iadd(row, shape);
        let found = self.ins().uload8(types::I64, TRUSTED, cell, 0);
        let is_decided = self.compare(found, IntCC::NotEqual, UNDECIDED.into());
        self.ins()
            .brif(is_decided, done, &[found.into()], undecided, &[]);

        self.enter(undecided);
        let vm = self.address(self.addresses.machine.vm);
        let helper = entry_points::decide_type as *const () as usize;
        let decided = self.call_leaf(helper, &[vm, shape, layout]);
        self.jump(done, &[decided]);

        self.enter(done);
        self.compare(verdict, IntCC::Equal, YES.into())
    }

    /// `word` is the value of `node`. A constant that is below the limit needs no test.
    fn go_on_if_below(
        &mut self,
        node: NodeId,
        word: ir::Value,
        limit: usize,
        otherwise: ir::Block,
    ) {
        if self
            .graph
            .as_word(node)
            .is_some_and(|constant| (constant as usize) < limit)
        {
            return;
        }
        let is_below = self.compare(word, IntCC::UnsignedLessThan, limit as i64);
        self.go_on_if(is_below, otherwise);
    }
}
