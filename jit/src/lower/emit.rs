//! Shorthands for instructions, and for the small pieces of control flow within one node.
//!
//! Cranelift's builder wants each block *sealed* once all its predecessors are known, so that it
//! can give the block parameters for variables. It puts *cold* blocks at the end of the function.

use super::{Lowering, TRUSTED};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use cranelift_frontend::FuncInstBuilder;

impl<'a> Lowering<'a> {
    /// Appends an instruction to the current block.
    pub(super) fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    pub(super) fn constant(&mut self, bits: u64) -> ir::Value {
        self.ins().iconst(types::I64, bits as i64)
    }

    pub(super) fn address(&mut self, address: usize) -> ir::Value {
        self.constant(address as u64)
    }

    /// Compares a word with a constant.
    pub(super) fn compare(&mut self, word: ir::Value, test: IntCC, constant: i64) -> ir::Value {
        self.ins().icmp_imm_s(test, word, constant)
    }

    pub(super) fn load_word(&mut self, base: ir::Value, offset: usize) -> ir::Value {
        self.ins().load(types::I64, TRUSTED, base, offset as i32)
    }

    pub(super) fn store_word(&mut self, base: ir::Value, offset: usize, word: ir::Value) {
        self.ins().store(TRUSTED, word, base, offset as i32);
    }

    pub(super) fn jump(&mut self, target: ir::Block, arguments: &[ir::Value]) {
        let arguments: Vec<ir::BlockArg> = arguments.iter().map(|&value| value.into()).collect();
        self.ins().jump(target, &arguments);
    }

    /// The block is cold if the code being lowered is.
    pub(super) fn new_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        if self.is_cold {
            self.builder.set_cold_block(block);
        }
        block
    }

    pub(super) fn new_cold_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block whose predecessors have all been made.
    pub(super) fn enter(&mut self, block: ir::Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }

    /// Branches, and goes on in `side`, which is taken when `bit == truth`. Gives the block of the
    /// other side, yet to be filled.
    pub(super) fn branch_to(&mut self, side: ir::Block, bit: ir::Value, truth: bool) -> ir::Block {
        let other = self.new_block();
        if truth {
            self.ins().brif(bit, side, &[], other, &[]);
        } else {
            self.ins().brif(bit, other, &[], side, &[]);
        }
        self.enter(side);
        other
    }

    /// Carries on in a new block if the bit is set.
    pub(super) fn go_on_if(&mut self, bit: ir::Value, otherwise: ir::Block) {
        let next = self.new_block();
        self.ins().brif(bit, next, &[], otherwise, &[]);
        self.enter(next);
    }

    /// Runs `body` in a cold block when `bit == truth`, and then carries on.
    pub(super) fn rarely(&mut self, bit: ir::Value, truth: bool, body: impl FnOnce(&mut Self)) {
        let side = self.new_cold_block();
        let rest = self.branch_to(side, bit, truth);
        self.in_cold_code(body);
        self.jump(rest, &[]);
        self.enter(rest);
    }

    /// Answers `usual` if `is_usual`, and otherwise what `otherwise` computes in a cold block.
    pub(super) fn usually(
        &mut self,
        is_usual: ir::Value,
        usual: ir::Value,
        otherwise: impl FnOnce(&mut Self) -> ir::Value,
    ) -> ir::Value {
        let side = self.new_cold_block();
        let rest = self.new_block();
        let ty = self.builder.func.dfg.value_type(usual);
        let result = self.builder.append_block_param(rest, ty);
        self.ins().brif(is_usual, rest, &[usual.into()], side, &[]);

        self.enter(side);
        let unusual = self.in_cold_code(otherwise);
        self.jump(rest, &[unusual]);

        self.enter(rest);
        result
    }

    fn in_cold_code<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        let result = lower(self);
        self.is_cold = was_cold;
        result
    }
}
