//! Recognises the methods that do so little that a request can be answered without a frame.
//!
//! Neither the interpreter nor compiled code calls such a method, so it is never compiled.

use super::code::Code;
use gracejit_ir::{ConstantId, Instruction, Operand, Register};

/// The constant that `code` answers at once, as `method isLeaf { false }` does.
pub(super) fn constant_answer(code: &Code) -> Option<ConstantId> {
    match code.instructions() {
        [
            Instruction::Return {
                value: Operand::Constant(constant),
            },
            ..,
        ] => Some(*constant),
        _ => None,
    }
}

/// The name of the primitive that `code` begins with, if that takes the inputs in order and its
/// result is the code's.
pub(super) fn only_primitive(code: &Code) -> Option<&str> {
    let [
        Instruction::Primitive {
            to, name, operands, ..
        },
        Instruction::Return { value },
        ..,
    ] = code.instructions()
    else {
        return None;
    };
    let inputs = (0..code.input_count()).map(|register| Operand::Register(Register(register)));
    let is_all = *value == Operand::Register(*to) && operands.iter().copied().eq(inputs);
    is_all.then(|| code.name_constant(*name))
}
