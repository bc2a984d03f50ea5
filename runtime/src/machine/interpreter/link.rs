//! Chooses the op for an instruction: first from the instruction alone, and later from its
//! feedback.
//!
//! Invariant: an op names only registers, constants, slots and jumps that its instruction implies.
//! The fast paths check none of those again.

use super::op::{Distances, Op};
use crate::machine::primitives::{self, Effect, Intrinsic, Primitive};
use crate::machine::{Fault, Vm};
use crate::memory::records::CELL_VALUE;
use crate::memory::{LayoutId, Value, array, list, string};
use crate::model::{Code, CodeRef, Seen, Site, Source, Target};
use cranelift_entity::EntityRef;
use gracejit_ir::{Instruction, Label, Operand, Register};

const CELL_SLOT: u32 = CELL_VALUE as u32;

/// An operand whose constant has been evaluated.
enum Evaluated {
    Register(Register),
    Constant(Value),
}

/// Gives the instruction its operands and its first op. This is a safepoint.
pub fn link(vm: &mut Vm, code: CodeRef, pc: usize) -> Result<(), Fault> {
    let operands = evaluate_operands(vm, code, pc)?;
    let source = |operand| match operand {
        Evaluated::Register(register) => register.0 as Source,
        Evaluated::Constant(value) => code.link_constant(value),
    };
    let sources = code
        .site(pc)
        .link_operands(|| operands.into_iter().map(source).collect());
    first_op(vm, code, pc, sources).install(&code, pc);
    Ok(())
}

fn evaluate_operands(vm: &mut Vm, code: CodeRef, pc: usize) -> Result<Vec<Evaluated>, Fault> {
    let instruction = &code.instructions()[pc];
    // An allocation's operands are its slots, so those that the instruction implies come first.
    let mut evaluated = match instruction {
        Instruction::NewSequence { elements, .. } => {
            vec![Evaluated::Constant(Value::count(elements.len()))]
        }
        Instruction::NewHome { .. } => vec![Evaluated::Constant(Value::TRUE)],
        _ => Vec::new(),
    };
    let mut operands = Vec::new();
    instruction.for_each_operand(|operand| operands.push(operand));
    for operand in operands {
        evaluated.push(match operand {
            Operand::Register(register) => Evaluated::Register(register),
            Operand::Constant(constant) => {
                Evaluated::Constant(vm.constant(code.variant.module, constant)?)
            }
        });
    }
    Ok(evaluated)
}

fn first_op(vm: &mut Vm, code: CodeRef, pc: usize, sources: &[Source]) -> Op {
    use Instruction::*;
    let site = code.site_ref(pc);
    let to = code.result_register(pc);
    let distance = |label: Label| label.0 as i32 - pc as i32;
    let step = |descending: bool| if descending { -1 } else { 1 };
    match code.instructions()[pc] {
        Move { .. } => Op::Move {
            to,
            from: sources[0],
        },
        CheckInitialised { value, .. } => Op::CheckInitialised { value: value.0 },

        NewCell { .. } | NewHome { .. } => Op::Allocate {
            to,
            layout: LayoutId::CELL,
            site,
        },
        NewSequence { .. } => Op::Allocate {
            to,
            layout: LayoutId::SEQUENCE,
            site,
        },
        NewBlock { .. } => Op::Allocate {
            to,
            layout: vm.model.layouts.for_block(&mut vm.heap, code, pc),
            site,
        },
        LoadCell { cell, .. } => Op::Load {
            to,
            object: cell.0,
            slot: CELL_SLOT,
        },
        StoreCell { cell, .. } => Op::StoreCell {
            cell: cell.0,
            value: sources[1],
        },
        LoadField { field, .. } => Op::Load {
            to,
            object: 0,
            slot: vm.model.field_slot(&code, field),
        },
        StoreField { field, .. } => {
            let slot = vm.model.field_slot(&code, field);
            let fact = vm.model.layouts.fact(code.receiver(), slot as usize);
            Op::StoreField {
                slot,
                value: sources[1],
                fact: fact.expect("a field has a fact"),
            }
        }
        LoadCapture { index, .. } => Op::Load {
            to,
            object: 0,
            slot: index,
        },
        InitialiseParent { parent, blueprint } => {
            let initialiser = vm.model.parent_initialiser(&code, parent);
            Op::InitialiseParent {
                to,
                blueprint: blueprint.0,
                initialiser,
                site,
            }
        }

        Jump { target } if target.index() <= pc => {
            site.set_turns_left(vm.tiering.thresholds.loop_turns);
            Op::Loop {
                distance: distance(target),
                site,
            }
        }
        Jump { target } => Op::Jump {
            distance: distance(target),
        },
        JumpInParentMode { target } if code.is_in_parent_mode() => Op::Jump {
            distance: distance(target),
        },
        JumpInParentMode { .. } => Op::Jump { distance: 1 },
        Branch {
            condition,
            when,
            target,
        } => Op::Branch {
            condition: condition.0,
            distances: Distances::of_branch(when, distance(target), 1),
        },
        JumpIfInitialised { value, target } => Op::JumpIfInitialised {
            value: value.0,
            distance: distance(target),
        },
        EnterRange {
            counter,
            limit,
            descending,
            exit,
        } => Op::EnterRange {
            step: step(descending),
            counter: counter.0,
            limit: limit.0,
            distance: distance(exit),
        },
        NextInRange {
            counter,
            limit,
            descending,
            header,
        } => {
            site.set_turns_left(vm.tiering.thresholds.loop_turns);
            Op::NextInRange {
                step: step(descending),
                counter: counter.0,
                limit: limit.0,
                distance: distance(header),
                site,
            }
        }
        Return { .. } => match code.home_at(pc) {
            Some(home) => Op::ReturnAndCloseHome {
                value: sources[0],
                home: home.0,
            },
            None => Op::Return { value: sources[0] },
        },

        // These have no better op until they have run, if then.
        Construct { .. }
        | Request { .. }
        | Understands { .. }
        | Primitive { .. }
        | ReturnFrom { .. } => Op::Generic,
    }
}

fn sources_of(site: &Site) -> &[Source] {
    site.operands()
        .expect("an instruction is linked before it runs")
}

/// The op for a request, from the receivers that its site has seen.
pub fn request_op(code: CodeRef, pc: usize) -> Op {
    let site = code.site_ref(pc);
    let to = code.result_register(pc);
    let Some(receiver) = site.only_receiver() else {
        return Op::CallAny { to, site };
    };
    let layout = receiver.layout;
    let sources = sources_of(code.site(pc));
    let object = sources[0];
    // Neither a constant nor `self` can have another layout next time, so those need no check.
    let module = code.linked_constant(object).and_then(Value::as_object);
    match (receiver.callee.target(), module) {
        (Target::Read { slot, .. }, Some(module)) => Op::ReadModule { to, slot, module },
        (Target::Read { slot, .. }, _) if object == 0 => Op::ReadSelf { to, slot },
        (Target::Read { slot, .. }, _) => Op::Read {
            to,
            object,
            layout,
            slot,
        },
        (Target::Write { slot, fact }, Some(module)) => Op::WriteModule {
            to,
            slot,
            value: sources[1],
            module,
            fact,
        },
        (Target::Write { slot, fact }, _) if object == 0 => Op::WriteSelf {
            to,
            slot,
            value: sources[1],
            fact,
        },
        (Target::Write { slot, fact }, _) => Op::Write {
            to,
            object,
            layout,
            slot,
            value: sources[1],
            fact,
        },
        (Target::Primitive { id, .. }, _) if !site.has_seen(Seen::FAILURE) => {
            primitive_op(code, pc, primitives::with_id(id), Some(layout))
        }
        (Target::Code(code) | Target::Primitive { fallback: code, .. }, _) => Op::Call {
            to,
            layout,
            code,
            site,
        },
        (Target::Answer(_) | Target::Refuse(_), _) => Op::Generic,
    }
}

/// The op for a primitive. `receiver` is the layout for which a request found it.
pub fn primitive_op(
    code: CodeRef,
    pc: usize,
    primitive: &'static Primitive,
    receiver: Option<LayoutId>,
) -> Op {
    if primitive.effect == Effect::Control {
        return Op::Generic;
    }
    // A special op checks the kind of its first operand, which must be what made the request find
    // it.
    let intrinsic = primitive
        .intrinsic
        .filter(|intrinsic| receiver.is_none() || receiver == intrinsic.receiver());
    intrinsic
        .and_then(|intrinsic| intrinsic_op(code, pc, intrinsic))
        .unwrap_or(Op::Primitive {
            is_request: receiver.is_some(),
            to: code.result_register(pc),
            layout: receiver.unwrap_or(LayoutId::DONE),
            primitive,
            site: code.site_ref(pc),
        })
}

/// The op that does an intrinsic in line, if there is one that covers what the site has seen.
fn intrinsic_op(code: CodeRef, pc: usize, intrinsic: Intrinsic) -> Option<Op> {
    use Intrinsic::*;
    let site = code.site_ref(pc);
    let to = code.result_register(pc);
    let has_int_operands = !site.has_seen(Seen::FLOAT_OPERAND);
    let on_ints = has_int_operands && !site.has_seen(Seen::FLOAT_RESULT);
    Some(match (intrinsic, sources_of(code.site(pc))) {
        (Add, &[left, right]) if on_ints => Op::AddInts { to, left, right },
        (Subtract, &[left, right]) if on_ints => Op::SubtractInts { to, left, right },
        (Multiply, &[left, right]) if on_ints => Op::MultiplyInts { to, left, right },
        (Modulo, &[left, right]) if on_ints => Op::ModuloInts { to, left, right },
        (BitAnd, &[left, right]) if on_ints => Op::AndInts { to, left, right },
        (Add, &[left, right]) => Op::Add {
            to,
            left,
            right,
            site,
        },
        (Subtract, &[left, right]) => Op::Subtract {
            to,
            left,
            right,
            site,
        },
        (Multiply, &[left, right]) => Op::Multiply {
            to,
            left,
            right,
            site,
        },
        (Divide, &[left, right]) if !on_ints => Op::Divide {
            to,
            left,
            right,
            site,
        },
        (Compare(comparison), &[left, right]) if !site.has_seen(Seen::OTHER_OPERAND) => {
            let outcomes = comparison.outcomes();
            match distances_after_comparison(&code, pc) {
                None => Op::Generic,
                Some(distances) if on_ints => Op::CompareInts {
                    outcomes,
                    to,
                    left,
                    right,
                    distances,
                },
                Some(distances) => Op::Compare {
                    outcomes,
                    to,
                    left,
                    right,
                    distances,
                    site,
                },
            }
        }
        (ListAt, &[list, index]) if has_int_operands => Op::ListAt {
            to,
            list,
            index,
            seen: site.seen(),
        },
        (ListAtPut, &[list, index, value]) if has_int_operands => Op::ListAtPut {
            to,
            list,
            index,
            value,
            seen: site.seen(),
        },
        (ArrayAt, &[array, index]) if has_int_operands => Op::ArrayAt { to, array, index },
        (Size(layout), &[object]) => {
            let slot = match layout {
                LayoutId::LIST => list::SIZE,
                LayoutId::STRING => string::LENGTH,
                _ => array::LENGTH,
            };
            Op::Size {
                to,
                object,
                layout,
                slot: slot as u32,
            }
        }
        _ => return None,
    })
}

/// Where a comparison goes next, taking in the branch after it if that tests its result. Gives
/// `None` while that branch has not run: to skip it then would make it look as if it never does.
fn distances_after_comparison(code: &Code, pc: usize) -> Option<Distances> {
    match code.instructions()[pc + 1] {
        Instruction::Branch { .. } if !code.has_run(pc + 1) => None,
        Instruction::Branch {
            condition,
            when,
            target,
        } if condition.0 == code.result_register(pc) => {
            Some(Distances::of_branch(when, target.0 as i32 - pc as i32, 2))
        }
        _ => Some(Distances {
            if_false: 1,
            if_true: 1,
        }),
    }
}
