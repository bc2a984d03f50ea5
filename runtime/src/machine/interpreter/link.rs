//! Chooses the first op for an instruction, from the instruction alone. `quicken` chooses the later
//! ones.
//!
//! Invariant: an op names only registers, constants, slots and jumps that its instruction implies.
//! The fast paths check none of those again.

use super::op::{Distances, Op, Operands};
use crate::machine::{Fault, Vm};
use crate::memory::records::CELL_VALUE;
use crate::memory::{LayoutId, Value};
use crate::model::{CodeRef, Source};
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
    let site = code.site(pc);
    let slots = Operands::of(sources);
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
            slots,
        },
        NewSequence { .. } => Op::Allocate {
            to,
            layout: LayoutId::SEQUENCE,
            slots,
        },
        NewBlock { .. } => Op::Allocate {
            to,
            layout: vm.model.layouts.for_block(&mut vm.heap, code, pc),
            slots,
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
            }
        }

        Jump { target } if target.index() <= pc => {
            site.set_turns_left(vm.tiering.thresholds.loop_turns);
            Op::Loop {
                distance: distance(target),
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
