//! Instructions that move a request's arguments to where its method expects its parameters.
//!
//! A generalised request gets a copy of its method with such a prologue, which gathers the
//! arguments into sequences. The interpreter and the JIT then see an ordinary call. For
//! `method sum(a) *plus(b)` and the request `sum(_)plus(_)plus(_)`, the prologue is:
//!
//! ```text
//! r4 = [r2, r3]
//! r2 = r4
//! ```

use super::code::Prefixed;
use super::modules::{UNKNOWN_TYPE, count_constant, truth_constant};
use cranelift_entity::EntityRef;
use gracejit_ir::flags::FlagValue;
use gracejit_ir::pattern::Binding;
use gracejit_ir::{Function, Instruction, Operand, Register};

struct Prologue {
    instructions: Vec<Instruction>,
    next_register: u32,
}

/// `bindings` say what each parameter gets, unless the request has exactly the method's own name.
/// `flags` have a value for each flag of the name by which it is requested.
pub fn with_prologue(
    function: &Function,
    bindings: Option<Vec<Binding>>,
    flags: &[FlagValue],
    arity: u32,
    type_arguments: u32,
) -> Prefixed {
    let input_count = 1 + arity + type_arguments;
    let mut prologue = Prologue {
        instructions: Vec::new(),
        next_register: input_count.max(function.register_count),
    };
    let mut bindings = bindings.unwrap_or_else(|| (0..arity).map(Binding::Argument).collect());
    let type_bindings = (arity..arity + type_arguments).map(Binding::Argument);
    bindings.extend(type_bindings.take(function.type_parameters.len()));

    // Every value goes to a spare register first, since a parameter's register may hold an
    // argument.
    let mut moves = Vec::new();
    let first_flag = (function.input_count() - function.flags.len()) as u32;
    for to in (1..first_flag).map(Register) {
        let from = match bindings.get(to.index() - 1) {
            None => UNKNOWN_TYPE.into(),
            Some(&Binding::Argument(index)) if index + 1 == to.0 => continue,
            Some(sequence @ Binding::Sequence(_)) => prologue.evaluate(sequence),
            Some(argument) => prologue.set_aside(argument),
        };
        moves.push(Instruction::Move { to, from });
    }
    for (to, &index) in (first_flag..).map(Register).zip(&function.flags) {
        // An alias may have fewer flags than its original.
        let value = flags.get(index as usize);
        let from = prologue.flag(value.unwrap_or(&FlagValue::Truth(false)));
        moves.push(Instruction::Move { to, from });
    }
    prologue.instructions.extend(moves);

    // The function's own jumps now land that much later.
    let shift = prologue.instructions.len() as u32;
    for mut instruction in function.instructions.iter().cloned() {
        if let Some(target) = instruction.target_mut() {
            target.0 += shift;
        }
        prologue.instructions.push(instruction);
    }
    Prefixed {
        instructions: prologue.instructions,
        input_count,
        register_count: prologue.next_register,
    }
}

impl Prologue {
    fn spare_register(&mut self) -> Register {
        self.next_register += 1;
        Register(self.next_register - 1)
    }

    fn evaluate(&mut self, binding: &Binding) -> Operand {
        match binding {
            Binding::Argument(index) => Register(1 + index).into(),
            Binding::Sequence(items) => {
                let elements = items.iter().map(|item| self.evaluate(item)).collect();
                self.sequence(elements)
            }
        }
    }

    fn flag(&mut self, value: &FlagValue) -> Operand {
        match value {
            FlagValue::Truth(truth) => truth_constant(*truth).into(),
            FlagValue::Count(count) => count_constant(*count).into(),
            FlagValue::Sequence(turns) => {
                let elements = turns.iter().map(|turn| self.flag(turn)).collect();
                self.sequence(elements)
            }
        }
    }

    fn sequence(&mut self, elements: Box<[Operand]>) -> Operand {
        let to = self.spare_register();
        self.instructions
            .push(Instruction::NewSequence { to, elements });
        to.into()
    }

    fn set_aside(&mut self, argument: &Binding) -> Operand {
        let from = self.evaluate(argument);
        let to = self.spare_register();
        self.instructions.push(Instruction::Move { to, from });
        to.into()
    }
}
