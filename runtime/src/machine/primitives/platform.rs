//! The machine that the program runs on: its clock, its environment and its other processes.

use super::files::patiently;
use super::{Answer, Effect, Primitive as P, any_string, number, sequence, sequence_of_strings};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use crate::system::process::{self, Variable};
use crate::system::{clock, paths};

pub(super) const PRIMITIVES: &[P] = &[
    P::new("clockMilliseconds", 0, Effect::Collections, |_, _| {
        Ok(Value::number(clock::milliseconds_since_epoch()))
    }),
    P::pure("localOffsetSeconds", 1, |_, a| {
        Ok(Value::number(clock::local_offset(number(a[0])?)))
    }),
    P::new("randomSeed", 0, Effect::Collections, |_, _| {
        Ok(Value::number(f64::from(process::random_seed())))
    }),
    P::new("executableDirectory", 0, Effect::Control, |vm, _| {
        let path = paths::executable_directory().map_err(|error| vm.fault_for(error))?;
        Ok(vm.heap.new_string(&path.to_string_lossy()))
    }),
    P::pure("environmentVariables", 0, environment_variables),
    P::new("runProcess", 3, Effect::Control, run_process),
];

/// Answers a `[name, value]` for each.
fn environment_variables(vm: &mut Vm, _: &[Value]) -> Answer {
    let mut pairs = Vec::new();
    for variable in process::environment() {
        pairs.push(sequence_of_strings(vm, [variable.name, variable.value])?);
    }
    Ok(vm.heap.new_sequence(&pairs)?)
}

fn strings_in(value: Value) -> Result<Vec<String>, Fault> {
    sequence(value)?
        .elements()
        .iter()
        .map(|&element| Ok(any_string(element)?.to_string()))
        .collect()
}

/// Takes the executable, its arguments and its environment, and waits for its exit status.
fn run_process(vm: &mut Vm, operands: &[Value]) -> Answer {
    let executable = any_string(operands[0])?.to_string();
    let arguments = strings_in(operands[1])?;
    let mut environment = Vec::new();
    for &pair in sequence(operands[2])?.elements() {
        if let Ok([name, value]) = <[String; 2]>::try_from(strings_in(pair)?) {
            environment.push(Variable { name, value });
        }
    }
    patiently(vm, |files| {
        process::run(files, &executable, &arguments, &environment)
    })
    .map(Value::int)
}
