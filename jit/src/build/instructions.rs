//! The graph for each bytecode instruction.

use super::Builder;
use super::loops::Counting;
use super::objects::LARGEST_ALLOCATION;
use crate::graph::{NodeId, Op, Type};
use cranelift_entity::EntityRef;
use gracejit_ir::{ConstructorId, Instruction, Label, Operand, SelectorId};
use gracejit_runtime::compiler::{LayoutId, Place, Value, primitives};

impl Builder<'_> {
    /// Builds the current instruction.
    pub(super) fn instruction(&mut self) {
        use Instruction::*;
        let place @ Place { code, pc } = self.here();
        let instruction = &code.instructions()[pc];
        let Some(operands) = self.operands(instruction) else {
            return self.leave();
        };
        // It is `None` if control does not come back.
        let result = match *instruction {
            Move { .. } => Some(operands[0]),
            NewCell { .. } => Some(self.emit(Op::Allocate(LayoutId::CELL), &operands)),
            LoadCell { variable, .. } => Some(self.load_cell(operands[0], variable)),
            LoadField { field, .. } => Some(self.load_own_field(operands[0], field)),
            LoadCapture { index, .. } => {
                Some(self.load(operands[0], code.receiver(), index as usize, Type::Any))
            }
            NewBlock { .. } => {
                let layout = self.runtime.block_layout(place);
                Some(self.emit(Op::Allocate(layout), &operands))
            }
            NewSequence { .. } => {
                let length = self.graph.word(operands.len() as i64);
                Some(self.emit(
                    Op::Allocate(LayoutId::SEQUENCE),
                    &[&[length], &operands[..]].concat(),
                ))
            }
            NewHome { .. } => Some(self.open_home()),
            Construct {
                constructor, usage, ..
            } => self.construct(constructor, &operands, code.yields_blueprint(usage)),
            InitialiseParent { parent, .. } => {
                self.initialise_parent(parent, operands[0], operands[1])
            }
            Request { .. } => self.request(&operands),
            Understands {
                constructor,
                selector,
                ..
            } => self.understands(operands[0], constructor, selector),
            Primitive {
                name, on_failure, ..
            } => match primitives::of_instruction(&code, name, operands.len()) {
                Some(primitive) => {
                    self.primitive_instruction(primitive, &operands, on_failure.map(Label::index))
                }
                // The runtime says what is wrong.
                None => self.perform(&operands),
            },
            _ => return self.statement(instruction, &operands),
        };
        self.top().registers[code.result_register(pc) as usize] = result;
    }

    /// Builds an instruction that has no result.
    fn statement(&mut self, instruction: &Instruction, operands: &[NodeId]) {
        use Instruction::*;
        match *instruction {
            CheckInitialised { .. } => self.guard_initialised(operands[0]),
            StoreCell { variable, .. } => self.store_cell(operands[0], variable, operands[1]),
            StoreField { field, .. } => self.store_own_field(operands[0], field, operands[1]),
            Jump { target } => self.jump_to(target.index()),
            JumpInParentMode { target } if self.here().code.is_in_parent_mode() => {
                self.jump_to(target.index())
            }
            JumpInParentMode { .. } => {}
            Branch { when, target, .. } => {
                self.branch_on_condition(operands[0], when, target.index())
            }
            JumpIfInitialised { target, .. } => {
                let is_unset = self.is(operands[0], Value::UNINITIALISED);
                let is_set = self.emit(Op::Not, &[is_unset]);
                self.branch(is_set, target.index());
            }
            EnterRange {
                counter,
                limit,
                descending,
                exit,
            } => self.enter_range(
                Counting {
                    counter,
                    limit,
                    descending,
                },
                exit.index(),
            ),
            NextInRange {
                counter,
                limit,
                descending,
                header,
            } => self.next_in_range(
                Counting {
                    counter,
                    limit,
                    descending,
                },
                header.index(),
            ),
            Return { .. } => self.return_from_activation(self.activations.len() - 1, operands[0]),
            ReturnFrom { .. } => self.return_from_home(operands[0], operands[1]),
            _ => unreachable!("{instruction:?} has a result"),
        }
    }

    /// Gives `None` if the instruction must be left to the interpreter: a constant of its has no
    /// value yet, or it might allocate too much.
    fn operands(&mut self, instruction: &Instruction) -> Option<Vec<NodeId>> {
        let code = self.here().code;
        let mut values = Vec::new();
        instruction.for_each_operand(|operand| {
            values.push(match operand {
                Operand::Register(register) => Some(self.register(register)),
                Operand::Constant(id) => self
                    .runtime
                    .constant(&code, id)
                    .map(|value| self.constant(value)),
            })
        });
        if values.len() > LARGEST_ALLOCATION {
            return None;
        }
        values.into_iter().collect()
    }

    /// The answer depends only on the object's layout, so where that is known it is a constant.
    fn understands(
        &mut self,
        object: NodeId,
        constructor: Option<ConstructorId>,
        selector: SelectorId,
    ) -> Option<NodeId> {
        let expected = match self.site().layouts()[..] {
            [only] if self.trusts_site() => Some(only),
            _ => None,
        };
        let Some(layout) = self.layout_of(object).or(expected) else {
            return self.perform(&[object]);
        };
        self.guard_layout(object, layout);
        let answer = self
            .runtime
            .understands(layout, &self.here().code, constructor, selector);
        Some(self.constant(Value::boolean(answer)))
    }
}
