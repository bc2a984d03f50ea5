//! The machine that the program runs on: its clock and its environment.

use super::{Answer, Effect, Primitive as P, number, sequence_of_strings};
use crate::machine::Vm;
use crate::memory::Value;
use crate::system::{clock, paths, process};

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
    P::new("sleep", 1, Effect::Control, |vm, a| {
        process::sleep(&vm.files, number(a[0])?).map_err(|error| vm.fault_for(error))?;
        Ok(Value::DONE)
    }),
];

/// Answers a `[name, value]` for each.
fn environment_variables(vm: &mut Vm, _: &[Value]) -> Answer {
    let mut pairs = Vec::new();
    for variable in process::environment() {
        pairs.push(sequence_of_strings(vm, [variable.name, variable.value])?);
    }
    Ok(vm.heap.new_sequence(&pairs)?)
}
