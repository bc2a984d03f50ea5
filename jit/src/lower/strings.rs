//! The operations on whole strings: flattening one, finding its key, and comparing it with a
//! constant.

use super::memory::slot_offset;
use super::{Lowering, TRUSTED, UNALIGNED};
use crate::graph::{KEY_LENGTH, NodeId, text_key};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::string::{BUFFER, CHARACTERS, LENGTH, SHORTEST_SLICE};
use gracejit_runtime::compiler::{LayoutId, WORD, entry_points};

impl Lowering<'_> {
    pub(super) fn flat_buffer(&mut self, id: NodeId, string: ir::Value) -> ir::Value {
        let buffer = self.load_word(string, slot_offset(BUFFER));
        let layout = self.ins().load(types::I32, TRUSTED, buffer, 0);
        let is_flat = self.compare(layout, IntCC::NotEqual, LayoutId::ROPE.0.into());
        self.nursery_top = None;
        self.usually(is_flat, buffer, |this| {
            let vm = this.address(this.addresses.machine.vm);
            let helper = entry_points::flatten as *const () as usize;
            let result = this.call_leaf(helper, &[vm, string]);
            this.exit_if_failed(id, result, false);
            this.load_word(string, slot_offset(BUFFER))
        })
    }

    /// The machine code for [`text_key`]. `value` is that of `node`.
    pub(super) fn text_key(&mut self, node: NodeId, value: ir::Value) -> ir::Value {
        let done = self.new_block();
        let key = self.builder.append_block_param(done, types::I64);
        let no_key = self.new_cold_block();

        let ty = self.graph[node].ty;
        if !ty.is_object() {
            let is_object = self.is_object(value);
            self.go_on_if(is_object, no_key);
        }
        if ty.layout() != Some(LayoutId::STRING) {
            self.go_on_if_layout(value, LayoutId::STRING, no_key);
        }
        // Taken as unsigned, one less than the length of an empty string is too large.
        let length = self.load_word(value, slot_offset(LENGTH));
        let last = self.ins().iadd_imm_s(length, -1);
        let is_short = self.compare(last, IntCC::UnsignedLessThan, SHORTEST_SLICE as i64 - 1);
        self.go_on_if(is_short, no_key);
        let buffer = self.load_word(value, slot_offset(BUFFER));
        self.go_on_if_layout(buffer, LayoutId::NARROW_BUFFER, no_key);
        let found = self.key_of_short(buffer, length);
        self.jump(done, &[found]);

        self.enter(no_key);
        let zero = self.constant(0);
        self.jump(done, &[zero]);

        self.enter(done);
        key
    }

    /// A short string starts at the start of its buffer, which has at least one whole word.
    fn key_of_short(&mut self, buffer: ir::Value, length: ir::Value) -> ir::Value {
        let word = self.load_word(buffer, slot_offset(CHARACTERS));
        let first_on_top = self.ins().bswap(word);

        // The bytes beyond the string's end may be anything.
        let longest = self.constant(KEY_LENGTH as u64);
        let kept = self.ins().umin(length, longest);
        let kept_bits = self.ins().ishl_imm_u(kept, 3);
        let all_ones = self.constant(u64::MAX);
        let spare = self.ins().ushr(all_ones, kept_bits);
        let characters = self.ins().band_not(first_on_top, spare);

        let positive = self.ins().ushr_imm_u(characters, 1);
        let most = self.constant(KEY_LENGTH as u64 + 1);
        let capped_length = self.ins().umin(length, most);
        self.ins().bor(positive, capped_length)
    }

    /// `arguments` are a key, the value that has it, and the constant.
    pub(super) fn equals_text(&mut self, id: NodeId, arguments: &[ir::Value]) -> ir::Value {
        let graph = self.graph;
        let text = &graph.texts[&graph[id].arguments[2]];
        let done = self.new_block();
        let answer = self.builder.append_block_param(done, types::I8);
        let unequal = self.new_block();

        // Having a key at all, the value is a short and narrow string.
        let has_key = self.compare(arguments[0], IntCC::Equal, text_key(text));
        self.go_on_if(has_key, unequal);
        let length = self.load_word(arguments[1], slot_offset(LENGTH));
        let has_length = self.compare(length, IntCC::Equal, text.len() as i64);
        self.go_on_if(has_length, unequal);

        let buffer = self.load_word(arguments[1], slot_offset(BUFFER));
        let mut differences = self.constant(0);
        for start in (KEY_LENGTH..text.len()).step_by(WORD) {
            // The last word overlaps the one before, so that it ends where the text does.
            let start = start.min(text.len() - WORD);
            let wanted = u64::from_le_bytes(*text[start..].first_chunk().expect("a word is left"));
            let place = (slot_offset(CHARACTERS) + start) as i32;
            let found = self.ins().load(types::I64, UNALIGNED, buffer, place);
            let difference = self.ins().bxor_imm_s(found, wanted as i64);
            differences = self.ins().bor(differences, difference);
        }
        let are_equal = self.compare(differences, IntCC::Equal, 0);
        self.jump(done, &[are_equal]);

        self.enter(unequal);
        let no = self.ins().iconst(types::I8, 0);
        self.jump(done, &[no]);

        self.enter(done);
        answer
    }

    fn go_on_if_layout(&mut self, object: ir::Value, layout: LayoutId, otherwise: ir::Block) {
        let found = self.ins().load(types::I32, TRUSTED, object, 0);
        let has_layout = self.compare(found, IntCC::Equal, layout.0.into());
        self.go_on_if(has_layout, otherwise);
    }
}
