//! Chooses a quicker op for a request or a primitive, from what its site has seen.
//!
//! Invariant: an op names only registers, constants, slots and jumps that its instruction implies.
//! The fast paths check none of those again.

use super::op::{Distances, Op, Operands};
use crate::machine::primitives::{self, Comparison, Effect, Intrinsic, Primitive};
use crate::memory::{LayoutId, Value, array, list, string};
use crate::model::{Code, CodeRef, Fact, Receiver, Ref, Seen, Source, Target};
use gracejit_ir::Instruction;

pub fn sources_of(code: &Code, pc: usize) -> &[Source] {
    let sources = code.site(pc).operands();
    sources.expect("an instruction is linked before it runs")
}

/// The op for a request, from the receivers that its site has seen.
pub fn request_op(code: CodeRef, pc: usize) -> Op {
    let only = code.site(pc).only_receiver();
    let monomorphic = only.and_then(|receiver| monomorphic_op(code, pc, receiver));
    monomorphic.unwrap_or_else(|| Op::CallAny {
        operands: Operands::of(sources_of(&code, pc)),
        to: code.result_register(pc),
        site: code.site_ref(pc),
    })
}

#[rustfmt::skip]
fn monomorphic_op(code: CodeRef, pc: usize, receiver: Receiver) -> Option<Op> {
    let to = code.result_register(pc);
    let layout = receiver.layout;
    let sources = sources_of(&code, pc);
    let object = sources[0];
    // Neither a constant nor `self` can have another layout next time, so those need no check.
    let module = code.linked_constant(object).and_then(Value::as_object);
    Some(match receiver.callee.target() {
        Target::Read { slot, .. } if let Some(module) = module => {
            Op::ReadModule { to, slot, module }
        }
        Target::Read { slot, .. } if object == 0 => Op::ReadSelf { to, slot },
        Target::Read { slot, .. } => Op::Read { to, object, layout, slot },
        Target::Write { slot, fact } if object == 0 => {
            Op::WriteSelf { to, slot, value: sources[1], fact }
        }
        Target::Write { slot, fact } => write_op(to, sources, layout, slot, fact)?,
        Target::Answer(value) => Op::Answer { to, object, layout, value },
        Target::Primitive { id, .. } if !code.site(pc).has_seen(Seen::FAILURE) => {
            primitive_op(code, pc, primitives::with_id(id), Some(layout))
        }
        Target::Code(code) | Target::Primitive { fallback: code, .. } => {
            Op::Call { operands: Operands::of(sources), to, layout, code }
        }
        Target::Refuse(_) => Op::Generic,
    })
}

/// It gives `None` in a function so large that its numbers do not fit the op.
fn write_op(
    to: u32,
    sources: &[Source],
    layout: LayoutId,
    slot: u32,
    fact: Ref<Fact>,
) -> Option<Op> {
    Some(Op::Write {
        to: to.try_into().ok()?,
        object: sources[0].try_into().ok()?,
        value: sources[1].try_into().ok()?,
        slot: slot.try_into().ok()?,
        layout,
        fact,
    })
}

/// The op for a primitive. `receiver` is the layout for which a request found it.
#[rustfmt::skip]
pub fn primitive_op(
    code: CodeRef,
    pc: usize,
    primitive: &'static Primitive,
    receiver: Option<LayoutId>,
) -> Op {
    if primitive.effect == Effect::Control {
        return Op::Generic;
    }
    let special = primitive.intrinsic.and_then(|intrinsic| match receiver {
        Some(layout) if let Intrinsic::Identical { negated } = intrinsic => {
            identical_op(&code, pc, layout, negated)
        }
        // A special op checks the kind of its first operand, which must be what made the request
        // find it.
        Some(_) if receiver != intrinsic.receiver() => None,
        _ => number_op(&code, pc, intrinsic)
            .or_else(|| collection_op(&code, pc, intrinsic))
            .or_else(|| test_op(&code, pc, intrinsic)),
    });
    let operands = Operands::of(sources_of(&code, pc));
    let to = code.result_register(pc);
    special.unwrap_or(match receiver {
        Some(layout) => Op::CallPrimitive { operands, to, layout, primitive },
        None => Op::Primitive { operands, to, primitive },
    })
}

// Each of these gives the op that does an intrinsic in line, if one covers what the site has seen.

#[rustfmt::skip]
fn number_op(code: &Code, pc: usize, intrinsic: Intrinsic) -> Option<Op> {
    use Intrinsic::*;
    let to = code.result_register(pc);
    let on_ints = !code.site(pc).has_seen(Seen::FLOAT_OPERAND | Seen::FLOAT_RESULT);
    if let (NumberHash, &[number]) = (intrinsic, sources_of(code, pc)) {
        return on_ints.then_some(Op::HashInt { to, number });
    }
    let &[left, right] = sources_of(code, pc) else { return None };
    Some(match intrinsic {
        Add if on_ints => Op::AddInts { to, left, right },
        Subtract if on_ints => Op::SubtractInts { to, left, right },
        Multiply if on_ints => Op::MultiplyInts { to, left, right },
        Modulo if on_ints => Op::ModuloInts { to, left, right },
        Quotient if on_ints => Op::QuotientInts { to, left, right },
        BitAnd if on_ints => Op::AndInts { to, left, right },
        BitXor if on_ints => Op::XorInts { to, left, right },
        Add => Op::Add { to, left, right },
        Subtract => Op::Subtract { to, left, right },
        Multiply => Op::Multiply { to, left, right },
        Divide if !on_ints => Op::Divide { to, left, right },
        _ => return None,
    })
}

#[rustfmt::skip]
fn collection_op(code: &Code, pc: usize, intrinsic: Intrinsic) -> Option<Op> {
    use Intrinsic::*;
    let to = code.result_register(pc);
    let has_int_index = !code.site(pc).has_seen(Seen::FLOAT_RIGHT);
    Some(match (intrinsic, sources_of(code, pc)) {
        (Size(layout), &[object]) => Op::Size { to, object, layout, slot: size_slot(layout) },
        (ListAddLast, &[list, value]) => Op::ListAddLast { to, list, value },
        _ if !has_int_index => return None,
        (ListAt, &[list, index]) => Op::ListAt { to, list, index },
        (ListAtPut, &[list, index, value]) => Op::ListAtPut { to, list, index, value },
        (ArrayAt, &[array, index]) => Op::ArrayAt { to, array, index },
        (ArrayAtPut, &[array, index, value]) => Op::ArrayAtPut { to, array, index, value },
        (SequenceAt, &[sequence, index]) => Op::SequenceAt { to, sequence, index },
        _ => return None,
    })
}

fn size_slot(layout: LayoutId) -> u32 {
    let slot = match layout {
        LayoutId::LIST => list::SIZE,
        LayoutId::STRING => string::LENGTH,
        _ => array::LENGTH,
    };
    slot as u32
}

#[rustfmt::skip]
fn test_op(code: &Code, pc: usize, intrinsic: Intrinsic) -> Option<Op> {
    use Intrinsic::*;
    let site = code.site(pc);
    let to = code.result_register(pc);
    let known_distances = distances_after_test(code, pc);
    let distances = known_distances.unwrap_or(Distances::NEXT);
    let op = match (intrinsic, sources_of(code, pc)) {
        (Compare(comparison), &[left, right]) if !site.has_seen(Seen::OTHER_OPERAND) => {
            let outcomes = comparison.outcomes();
            match site.has_seen(Seen::FLOAT_OPERAND) {
                true => Op::Compare { outcomes, to, left, right, distances },
                false => compare_ints_op(comparison, to, [left, right], distances),
            }
        }
        (StringEqual { negated }, &[left, right]) => {
            Op::EqualStrings { negated, to, left, right, distances }
        }
        (Identical { negated }, &[left, right]) => {
            Op::IdenticalValues { negated, to, left, right, distances }
        }
        (Not, &[truth]) => Op::Not { to, truth, distances },
        (HasLayout(layout), &[value]) => Op::HasLayout { to, value, layout, distances },
        (TypeMatches, &[ty, value]) => Op::MatchesType { to, ty, value, distances },
        (ListIsUnchanged, &[list, stamp]) => Op::ListIsUnchanged { to, list, stamp, distances },
        _ => return None,
    };
    // The slow path will choose again next time.
    Some(if known_distances.is_some() { op } else { Op::Generic })
}

/// Two ops serve for all six comparisons.
#[rustfmt::skip]
fn compare_ints_op(comparison: Comparison, to: u32, operands: [Source; 2], distances: Distances) -> Op {
    use Comparison::*;
    let [first, second] = operands;
    let less = |negated, left, right| Op::LessInts { negated, to, left, right, distances };
    let equal = |negated| Op::EqualInts { negated, to, left: first, right: second, distances };
    match comparison {
        Less => less(false, first, second),
        Greater => less(false, second, first),
        GreaterOrEqual => less(true, first, second),
        LessOrEqual => less(true, second, first),
        Equal => equal(false),
        NotEqual => equal(true),
    }
}

fn identical_op(code: &Code, pc: usize, layout: LayoutId, negated: bool) -> Option<Op> {
    // Numbers with different bits may be identical.
    if layout.is_immediate() {
        return None;
    }
    let Some(distances) = distances_after_test(code, pc) else {
        return Some(Op::Generic);
    };
    let sources = sources_of(code, pc);
    Some(Op::Identical {
        negated,
        left: sources[0].try_into().ok()?,
        right: sources[1].try_into().ok()?,
        to: code.result_register(pc),
        layout,
        distances,
    })
}

/// Where a test goes next, taking in the branch after it if that is on its result. Gives `None`
/// while that branch has not run: to skip it then would make it look as if it never does.
fn distances_after_test(code: &Code, pc: usize) -> Option<Distances> {
    match code.instructions()[pc + 1] {
        Instruction::Branch { .. } if !code.has_run(pc + 1) => None,
        Instruction::Branch {
            condition,
            when,
            target,
        } if condition.0 == code.result_register(pc) => {
            Some(Distances::of_branch(when, target.0 as i32 - pc as i32, 2))
        }
        _ => Some(Distances::NEXT),
    }
}
