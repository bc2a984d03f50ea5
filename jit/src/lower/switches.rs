//! Jump tables.

use super::{Lowering, TRUSTED};
use crate::graph::Switch;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, JumpTableData, types};

/// With more entries than this for each target, a table of bytes comes first.
const MOST_ENTRIES_PER_TARGET: usize = 3;

impl Lowering<'_> {
    pub(super) fn switch(&mut self, word: ir::Value, switch: &Switch) {
        let first = switch.cases[0].word;
        let last = switch.cases[switch.cases.len() - 1].word;
        // For each word from the first to the last, its target. One more stands for all the others.
        let mut targets = vec![0; (last - first + 2) as usize];
        for case in &switch.cases {
            targets[(case.word - first) as usize] = case.target;
        }

        // Taken as unsigned, whatever is before the first word is after the last.
        let distance = self.ins().iadd_imm_s(word, first.wrapping_neg());
        let beyond = targets.len() as i64 - 1;
        let is_within = self.compare(distance, IntCC::UnsignedLessThan, beyond);
        let beyond = self.constant(beyond as u64);
        let mut index = self.ins().select(is_within, distance, beyond);

        // Cranelift makes a block for each entry of a jump table, so a sparse one would be dear.
        if targets.len() > MOST_ENTRIES_PER_TARGET * switch.targets.len() {
            index = self.look_up_target(&targets, index);
            targets = (0..switch.targets.len()).collect();
        }
        let blocks: Vec<ir::Block> = targets
            .iter()
            .map(|&target| self.blocks[switch.targets[target]])
            .collect();
        self.jump_by_table(index, self.blocks[switch.targets[0]], &blocks);
    }

    fn look_up_target(&mut self, targets: &[usize], index: ir::Value) -> ir::Value {
        let byte = |&target: &usize| u8::try_from(target).expect("the pass limits the targets");
        let table: Box<[u8]> = targets.iter().map(byte).collect();
        let address = self.address(table.as_ptr() as usize);
        self.tables.push(table);
        let entry = self.ins().iadd(address, index);
        self.ins().uload8(types::I64, TRUSTED, entry, 0)
    }

    fn jump_by_table(&mut self, index: ir::Value, default: ir::Block, blocks: &[ir::Block]) {
        let dfg = &mut self.builder.func.dfg;
        let default = dfg.block_call(default, &[]);
        let entries: Vec<_> = blocks
            .iter()
            .map(|&block| dfg.block_call(block, &[]))
            .collect();
        let table = self
            .builder
            .create_jump_table(JumpTableData::new(default, &entries));
        let index = self.ins().ireduce(types::I32, index);
        self.ins().br_table(index, table);
    }
}
