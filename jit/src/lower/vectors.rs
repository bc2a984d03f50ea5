//! Operations on vectors. Cranelift has each of them for both architectures.

use super::memory::Place;
use super::{Lowering, UNALIGNED, floats, integers};
use crate::graph::{IntOp, NodeId, VectorOp};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData, types};
use gracejit_runtime::compiler::ElementKind;

const INTS: ir::Type = types::I32X4;
const FLOATS: ir::Type = types::F64X2;

impl Lowering<'_> {
    pub(super) fn lower_vector(
        &mut self,
        id: NodeId,
        op: VectorOp,
        arguments: &[ir::Value],
    ) -> Option<ir::Value> {
        Some(match op {
            VectorOp::SpreadInt => {
                let int = self.ins().ireduce(types::I32, arguments[0]);
                self.ins().splat(INTS, int)
            }
            VectorOp::SpreadFloat => self.ins().splat(FLOATS, arguments[0]),
            VectorOp::Steps => self.int_vector([0, 1, 2, 3]),
            VectorOp::Load(kind) => {
                let place = self.place_of_vector(id, kind, arguments);
                self.load_vector(kind, place)
            }
            VectorOp::Store(kind) => {
                let place = self.place_of_vector(id, kind, arguments);
                self.store_vector(kind, place, arguments[2]);
                return None;
            }
            VectorOp::Int(op) => self.on_int_vectors(op, arguments[0], arguments[1]),
            VectorOp::Arithmetic(op) => self.on_floats(op, arguments),
            VectorOp::SelectInts(test) => {
                let mask =
                    self.ins()
                        .icmp(integers::condition_code(test), arguments[0], arguments[1]);
                self.ins().bitselect(mask, arguments[2], arguments[3])
            }
            VectorOp::SelectFloats(test) => {
                let mask =
                    self.ins()
                        .fcmp(floats::condition_code(test), arguments[0], arguments[1]);
                let mask = self.reinterpret(FLOATS, mask);
                self.ins().bitselect(mask, arguments[2], arguments[3])
            }
            VectorOp::LowToFloats => self.low_to_floats(arguments[0]),
            VectorOp::HighToFloats => {
                let swapped = self.shuffle_ints(arguments[0], [2, 3, 0, 1]);
                self.low_to_floats(swapped)
            }
            VectorOp::IsZero => {
                let zero = self.int_vector([0; 4]);
                self.ins().icmp(IntCC::Equal, arguments[0], zero)
            }
            VectorOp::IsLargeProduct => self.is_large_product(arguments[0], arguments[1]),
            VectorOp::Any => {
                let signs = self.ins().vhigh_bits(types::I32, arguments[0]);
                self.compare(signs, IntCC::NotEqual, 0)
            }
            VectorOp::Sum => self.sum_of_lanes(arguments[0]),
        })
    }

    fn place_of_vector(&mut self, id: NodeId, kind: ElementKind, arguments: &[ir::Value]) -> Place {
        let element = self.element(id, arguments);
        self.place_of_element(kind, element)
    }

    fn load_vector(&mut self, kind: ElementKind, Place { base, offset }: Place) -> ir::Value {
        match kind {
            ElementKind::Doubles => self.ins().load(FLOATS, UNALIGNED, base, offset),
            ElementKind::Bytes => {
                let four = self.ins().load(types::I32, UNALIGNED, base, offset);
                let vector = self.ins().scalar_to_vector(INTS, four);
                let bytes = self.reinterpret(types::I8X16, vector);
                let halves = self.ins().uwiden_low(bytes);
                self.ins().uwiden_low(halves)
            }
            _ => self.ins().load(INTS, UNALIGNED, base, offset),
        }
    }

    fn store_vector(
        &mut self,
        kind: ElementKind,
        Place { base, offset }: Place,
        vector: ir::Value,
    ) {
        let mut stored = vector;
        if kind == ElementKind::Bytes {
            // Each lane is known to be a byte, so narrowing it clamps nothing.
            let halves = self.ins().snarrow(vector, vector);
            let bytes = self.ins().unarrow(halves, halves);
            let ints = self.reinterpret(INTS, bytes);
            stored = self.ins().extractlane(ints, 0);
        }
        self.ins().store(UNALIGNED, stored, base, offset);
    }

    fn on_int_vectors(&mut self, op: IntOp, left: ir::Value, right: ir::Value) -> ir::Value {
        match op {
            IntOp::Add => self.ins().iadd(left, right),
            IntOp::Subtract => self.ins().isub(left, right),
            IntOp::Multiply => self.ins().imul(left, right),
            IntOp::And => self.ins().band(left, right),
            IntOp::Or => self.ins().bor(left, right),
            IntOp::Xor => self.ins().bxor(left, right),
            IntOp::ShiftLeft => self.ins().ishl(left, right),
            IntOp::ShiftRight => self.ins().sshr(left, right),
            IntOp::ShiftRightUnsigned => self.ins().ushr(left, right),
            _ => unreachable!("no processor divides vectors of integers"),
        }
    }

    fn low_to_floats(&mut self, ints: ir::Value) -> ir::Value {
        let words = self.ins().swiden_low(ints);
        self.ins().fcvt_from_sint(FLOATS, words)
    }

    /// A product in single precision is good to 22 bits, so one that is below 2^30 cannot truly be
    /// as large as 2^31.
    fn is_large_product(&mut self, left: ir::Value, right: ir::Value) -> ir::Value {
        let left = self.ins().fcvt_from_sint(types::F32X4, left);
        let right = self.ins().fcvt_from_sint(types::F32X4, right);
        let product = self.ins().fmul(left, right);
        let size = self.ins().fabs(product);
        let limit = self.int_vector([((1 << 30) as f32).to_bits(); 4]);
        let limit = self.reinterpret(types::F32X4, limit);
        self.ins().fcmp(FloatCC::GreaterThanOrEqual, size, limit)
    }

    fn sum_of_lanes(&mut self, ints: ir::Value) -> ir::Value {
        let other_half = self.shuffle_ints(ints, [2, 3, 0, 1]);
        let pairs = self.ins().iadd(ints, other_half);
        let neighbours = self.shuffle_ints(pairs, [1, 0, 3, 2]);
        let sums = self.ins().iadd(pairs, neighbours);
        let sum = self.ins().extractlane(sums, 0);
        self.ins().sextend(types::I64, sum)
    }

    /// `order` says which lane each new one comes from. Cranelift's shuffle is of bytes.
    fn shuffle_ints(&mut self, ints: ir::Value, order: [u8; 4]) -> ir::Value {
        let sources: Vec<u8> = order
            .iter()
            .flat_map(|lane| 4 * lane..4 * lane + 4)
            .collect();
        let sources = self.builder.func.dfg.immediates.push(sources.into());
        let bytes = self.reinterpret(types::I8X16, ints);
        let shuffled = self.ins().shuffle(bytes, bytes, sources);
        self.reinterpret(INTS, shuffled)
    }

    pub(super) fn int_vector(&mut self, lanes: [u32; 4]) -> ir::Value {
        let bytes: Vec<u8> = lanes.iter().flat_map(|lane| lane.to_le_bytes()).collect();
        let constant = self.builder.func.dfg.constants.insert(bytes.into());
        self.ins().vconst(INTS, constant)
    }

    /// The same bits in lanes of another type. It is no instruction.
    pub(super) fn reinterpret(&mut self, ty: ir::Type, vector: ir::Value) -> ir::Value {
        let flags = MemFlagsData::new().with_endianness(Endianness::Little);
        self.ins().bitcast(ty, flags, vector)
    }
}
