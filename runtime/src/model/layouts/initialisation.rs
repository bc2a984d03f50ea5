//! Finds the fields that no code can ever see uninitialised.
//!
//! Until a new object's initialisers hand it to other code, only they can reach it. So it is enough
//! to read them in the order in which they run. A field is *always set* if they are sure to store
//! it before they read it, and before they first use `self` for anything but its fields. If they
//! are cut short before that, nothing is left that could look at the object.

use super::{Layouts, Part};
use crate::memory::LayoutId;
use crate::model::modules::Modules;
use cranelift_entity::EntityRef;
use gracejit_ir::table::Lookup;
use gracejit_ir::{Instruction, MemberBody, Operand, Register, Selector};

/// For each slot of a constructed layout, whether it is always set.
pub(super) fn always_set(layouts: &Layouts, modules: &Modules, layout: LayoutId) -> Vec<bool> {
    let mut reading = Reading {
        layouts,
        modules,
        layout,
        is_set: vec![false; layouts[layout].slots.len()],
    };
    if let Some(own) = layouts[layout].parts.last() {
        // However far it gets, what it has found by then is true.
        let _ = reading.follow(own);
    }
    reading.is_set
}

struct Reading<'a> {
    layouts: &'a Layouts,
    modules: &'a Modules,
    layout: LayoutId,
    is_set: Vec<bool>,
}

/// From here on, a field that is not set yet might be seen so.
struct Exposed;

impl Reading<'_> {
    fn follow(&mut self, part: &Part) -> Result<(), Exposed> {
        let module = &self.modules[part.module];
        let initialiser = part.constructor_in(self.modules).initialiser;
        // An instruction before this one may be jumped over.
        let mut furthest_target = 0;
        for (pc, instruction) in module.functions[initialiser.index()]
            .instructions
            .iter()
            .enumerate()
        {
            let always_runs = pc >= furthest_target;
            match *instruction {
                Instruction::StoreField { field, value } if !is_self(value) => {
                    self.is_set[part.slots[field.index()] as usize] |= always_runs;
                }
                Instruction::LoadField { field, .. } => self.read(part.slots[field.index()])?,
                Instruction::InitialiseParent { parent, .. } if always_runs => {
                    let parent = part.parents[parent as usize] as usize;
                    self.follow(&self.layouts[self.layout].parts[parent])?;
                }
                Instruction::Request {
                    selector,
                    ref operands,
                    inside: true,
                    ..
                } if is_only_receiver(operands) => {
                    self.request(&module.selectors[selector.index()])?;
                }
                Instruction::Return { .. } if always_runs => break,
                Instruction::Return { .. } => return Err(Exposed),
                _ if uses_self(instruction) => return Err(Exposed),
                _ => {}
            }
            if let Some(target) = instruction.target() {
                furthest_target = furthest_target.max(target.index());
            }
        }
        Ok(())
    }

    fn read(&self, slot: u32) -> Result<(), Exposed> {
        if self.is_set[slot as usize] {
            Ok(())
        } else {
            Err(Exposed)
        }
    }

    /// A request on `self` is harmless if it only reads or writes a field.
    fn request(&self, selector: &Selector) -> Result<(), Exposed> {
        let Lookup::Exact(entry) = self.layouts.lookup(self.layout, selector) else {
            return Err(Exposed);
        };
        match entry.payload.body {
            MemberBody::Reader(field) => {
                let part = &self.layouts[self.layout].parts[entry.payload.part as usize];
                self.read(part.slots[field.index()])
            }
            MemberBody::Writer(_) => Ok(()),
            _ => Err(Exposed),
        }
    }
}

fn is_self(operand: Operand) -> bool {
    operand == Operand::Register(Register::RECEIVER)
}

fn is_only_receiver(operands: &[Operand]) -> bool {
    is_self(operands[0]) && !operands[1..].iter().copied().any(is_self)
}

fn uses_self(instruction: &Instruction) -> bool {
    let mut uses_self = false;
    instruction.for_each_operand(|operand| uses_self |= is_self(operand));
    uses_self
}
