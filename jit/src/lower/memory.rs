//! Allocation, loads, stores and the write barrier.
//!
//! An object is a word of header and then its slots. The header's low half is the layout, and its
//! top bits are the hash.

use super::{Lowering, TRUSTED};
use crate::graph::{NodeId, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::object::HASH_SHIFT;
use gracejit_runtime::compiler::string::CHARACTERS;
use gracejit_runtime::compiler::{LayoutId, NURSERY_SHIFT, WORD, entry_points, signals};

/// An address, in the two parts that a load or a store takes.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub base: ir::Value,
    pub offset: i32,
}

impl Place {
    fn at(base: ir::Value) -> Self {
        Self { base, offset: 0 }
    }

    fn slot(base: ir::Value, slot: usize) -> Self {
        let offset = slot_offset(slot) as i32;
        Self { base, offset }
    }
}

pub(super) fn slot_offset(slot: usize) -> usize {
    (1 + slot) * WORD
}

impl Lowering<'_> {
    /// *Bump allocation*: the object is at the nursery's top, which moves past it. There is no
    /// check, since the nursery has slack for all that is allocated between two polls.
    pub(super) fn allocate(&mut self, layout: LayoutId, slots: &[ir::Value]) -> ir::Value {
        let signals = self.address(self.addresses.machine.signals);
        let object = match self.nursery_top {
            Some(top) => top,
            None => self.load_word(signals, signals::TOP),
        };
        let size = slot_offset(slots.len());
        let new_top = self.ins().iadd_imm_s(object, size as i64);
        self.store_word(signals, signals::TOP, new_top);
        self.nursery_top = Some(new_top);

        // The object is young, so these stores need no barrier.
        let header = self.constant(layout.0.into());
        self.store_word(object, 0, header);
        for (slot, &value) in slots.iter().enumerate() {
            self.store_word(object, slot_offset(slot), value);
        }
        object
    }

    pub(super) fn lower_load(&mut self, id: NodeId, arguments: &[ir::Value]) -> ir::Value {
        match self.graph[id].op {
            Op::LoadCharacter => {
                let base = self.ins().iadd(arguments[0], arguments[1]);
                let offset = slot_offset(CHARACTERS) as i32;
                self.ins().uload8(types::I64, TRUSTED, base, offset)
            }
            Op::LookUp(table) => {
                let table = self.address(table.bytes().as_ptr() as usize);
                let entry = self.ins().iadd(table, arguments[0]);
                self.ins().uload8(types::I64, TRUSTED, entry, 0)
            }
            Op::HeaderHash => {
                let header = self.load_word(arguments[0], 0);
                self.ins().ushr_imm_u(header, i64::from(HASH_SHIFT))
            }
            _ => {
                let place = self.place_of(id, arguments);
                self.load_from(place)
            }
        }
    }

    pub(super) fn load_any_character(
        &mut self,
        buffer: ir::Value,
        position: ir::Value,
    ) -> ir::Value {
        let offset = slot_offset(CHARACTERS) as i32;
        let layout = self.ins().uload32(TRUSTED, buffer, 0);
        let is_narrow = self.compare(layout, IntCC::Equal, LayoutId::NARROW_BUFFER.0.into());
        let done = self.new_block();
        let code = self.builder.append_block_param(done, types::I64);

        let if_narrow = self.new_block();
        let if_wide = self.branch_to(if_narrow, is_narrow, true);
        let base = self.ins().iadd(buffer, position);
        let narrow = self.ins().uload8(types::I64, TRUSTED, base, offset);
        self.jump(done, &[narrow]);

        self.enter(if_wide);
        let bytes = self
            .ins()
            .ishl_imm_u(position, i64::from(size_of::<char>().ilog2()));
        let base = self.ins().iadd(buffer, bytes);
        let wide = self.ins().uload32(TRUSTED, base, offset);
        self.jump(done, &[wide]);

        self.enter(done);
        code
    }

    pub(super) fn any_character(&mut self, code: ir::Value) -> ir::Value {
        let place = self.character_entry(code);
        let entry = self.load_from(place);
        // As a condition, an entry that is still zero is false.
        self.usually(entry, entry, |this| {
            let vm = this.address(this.addresses.machine.vm);
            let helper = entry_points::make_character as *const () as usize;
            this.call_leaf(helper, &[vm, code])
        })
    }

    pub(super) fn lower_store(&mut self, id: NodeId, arguments: &[ir::Value]) {
        let place = self.place_of(id, arguments);
        self.store_reference(id, place, arguments);
    }

    /// Stores the node's last argument, which may be any value, in its first.
    pub(super) fn store_reference(&mut self, id: NodeId, place: Place, arguments: &[ir::Value]) {
        let value = arguments[arguments.len() - 1];
        // `StorePending` writes to no object, and so has no barrier.
        if let [object, .., stored] = self.graph[id].arguments[..]
            && self.graph[stored].ty.may_be_address()
            && !self.is_surely_old(stored)
        {
            let maybe_young = (!self.is_surely_old(object)).then_some(arguments[0]);
            self.write_barrier(maybe_young, place, value);
        }
        self.ins().store(TRUSTED, value, place.base, place.offset);
    }

    fn load_from(&mut self, place: Place) -> ir::Value {
        self.ins()
            .load(types::I64, TRUSTED, place.base, place.offset)
    }

    /// The word that an operation reads or writes.
    fn place_of(&mut self, id: NodeId, arguments: &[ir::Value]) -> Place {
        match self.graph[id].op {
            Op::Load(location) | Op::Store(location) => {
                Place::slot(arguments[0], location.slot as usize)
            }
            Op::Character => self.character_entry(arguments[0]),
            Op::LoadPending | Op::StorePending => {
                Place::at(self.address(self.addresses.machine.pending))
            }
            _ => unreachable!("not an access to a word"),
        }
    }

    fn character_entry(&mut self, code: ir::Value) -> Place {
        let table = self.address(self.addresses.machine.characters);
        Place::at(self.element_address(table, code))
    }

    /// The address `index` words after `base`.
    pub(super) fn element_address(&mut self, base: ir::Value, index: ir::Value) -> ir::Value {
        let bytes = self.ins().ishl_imm_u(index, i64::from(WORD.ilog2()));
        self.ins().iadd(base, bytes)
    }

    /// Only an old object can be a constant, since a young one moves.
    fn is_surely_old(&self, node: NodeId) -> bool {
        self.graph[self.graph.root(node)].op.is_constant()
    }

    /// The nursery is aligned, so its addresses, and no other values, have these high bits.
    fn is_young(&mut self, value: ir::Value) -> ir::Value {
        let tag = self.ins().ushr_imm_u(value, i64::from(NURSERY_SHIFT));
        self.compare(tag, IntCC::Equal, self.addresses.machine.nursery_tag as i64)
    }

    /// Logs the store if an old object is about to hold a young one. A collection of the nursery
    /// does not look through the old objects, so it takes the log, its *remembered set*, as roots.
    /// While the old space is being marked, the runtime extends the test to every address.
    ///
    /// `object` is `None` if it is known to be old.
    fn write_barrier(&mut self, object: Option<ir::Value>, place: Place, value: ir::Value) {
        let tag = self.ins().ushr_imm_u(value, i64::from(NURSERY_SHIFT));
        let nursery_tag = self.addresses.machine.nursery_tag as i64;
        let distance = self.ins().bxor_imm_s(tag, nursery_tag);
        let reach = self.signal(signals::BARRIER_REACH);
        let is_of_interest = self.ins().icmp(IntCC::UnsignedLessThan, distance, reach);
        let if_of_interest = self.new_block();
        let rest = self.branch_to(if_of_interest, is_of_interest, true);
        match object {
            Some(object) => {
                let object_is_young = self.is_young(object);
                self.rarely(object_is_young, false, |this| this.log_store(place, value));
            }
            None => self.log_store(place, value),
        }
        self.jump(rest, &[]);
        self.enter(rest);
    }

    fn log_store(&mut self, place: Place, value: ir::Value) {
        // A slot that holds a young object is logged already.
        let previous = self.load_from(place);
        let is_logged = self.is_young(previous);
        self.rarely(is_logged, false, |this| {
            let slot = this.ins().iadd_imm_s(place.base, i64::from(place.offset));
            this.call_stub(this.addresses.barrier, &[slot, value]);
        });
    }
}
