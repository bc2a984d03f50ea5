//! Reads and writes a field that holds a double, without going through an integer register.
//!
//! A field keeps its double in the form of a value, so that nothing need be done to existing
//! objects if it is given something else. That form is the double's bits plus an offset. Vector
//! registers can add integers too, so the offset costs one quick instruction.

use super::memory::slot_offset;
use super::{Lowering, TRUSTED};
use crate::graph::Location;
use cranelift_codegen::ir::{self, InstBuilder, types};
use gracejit_runtime::compiler::Value;

impl Lowering<'_> {
    pub(super) fn load_double(&mut self, location: Location, object: ir::Value) -> ir::Value {
        let offset = slot_offset(location.slot as usize) as i32;
        let boxed = self.ins().load(types::F64, TRUSTED, object, offset);
        self.add_to_bits(boxed, Value::FLOAT_OFFSET.wrapping_neg())
    }

    pub(super) fn store_double(&mut self, location: Location, object: ir::Value, float: ir::Value) {
        let offset = slot_offset(location.slot as usize) as i32;
        let boxed = self.add_to_bits(float, Value::FLOAT_OFFSET);
        self.ins().store(TRUSTED, boxed, object, offset);
    }

    fn add_to_bits(&mut self, float: ir::Value, amount: u64) -> ir::Value {
        let floats = self.ins().scalar_to_vector(types::F64X2, float);
        let words = self.reinterpret(types::I64X2, floats);
        let bytes = [amount.to_le_bytes(), [0; 8]].concat();
        let amounts = self.builder.func.dfg.constants.insert(bytes.into());
        let amounts = self.ins().vconst(types::I64X2, amounts);
        let sums = self.ins().iadd(words, amounts);
        let floats = self.reinterpret(types::F64X2, sums);
        self.ins().extractlane(floats, 0)
    }
}
