//! Other processes: running one to its end, and working with one while it runs.
//!
//! `startChild` answers a holder, which the primitives named `child…` take first.

use super::files::patiently;
use super::streams::{hold, most_bytes};
use super::{Answer, Effect, Primitive as P, any_string, expect, sequence, string};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use crate::system::process::{self, Invocation, Variable};
use crate::system::{Channel, Child, Error, Files};
use std::rc::Rc;

pub(super) const PRIMITIVES: &[P] = &[
    P::new("runProcess", 3, Effect::Control, |vm, a| {
        let invocation = invocation(a)?;
        launch(vm, |files| process::run(files, &invocation)).map(Value::int)
    }),
    P::new("runScript", 2, Effect::Control, |vm, a| {
        let script = any_string(a[0])?.to_string();
        let environment = environment(a[1])?;
        launch(vm, |files| {
            process::run_script(files, &script, environment.clone())
        })
        .map(Value::int)
    }),
    P::new("startChild", 3, Effect::Control, start),
    P::new("childWrite", 2, Effect::Control, |vm, a| {
        let text = string(vm, a[1])?;
        ask(vm, a[0], |child, files| child.write(files, &text.text())).map(|()| Value::DONE)
    }),
    P::new("childCloseInput", 1, Effect::Control, |vm, a| {
        child(vm, a[0])?.close_input();
        Ok(Value::DONE)
    }),
    P::new("childHasEnded", 1, Effect::Control, |vm, a| {
        ask(vm, a[0], Child::has_ended).map(Value::boolean)
    }),
    P::new("childWait", 1, Effect::Control, |vm, a| {
        ask(vm, a[0], Child::wait).map(Value::int)
    }),
    P::new("childKill", 1, Effect::Control, |vm, a| {
        ask(vm, a[0], Child::kill).map(|()| Value::DONE)
    }),
];

fn strings_in(value: Value) -> Result<Vec<String>, Fault> {
    sequence(value)?
        .elements()
        .iter()
        .map(|&element| Ok(any_string(element)?.to_string()))
        .collect()
}

/// Starts a process. What that can open must not depend on when the collector last ran.
///
/// This is a safepoint, so the caller must have finished with its operands.
fn launch<T>(vm: &mut Vm, action: impl Fn(&Rc<Files>) -> Result<T, Error>) -> Result<T, Fault> {
    if vm.files.may_hinder_a_child() {
        vm.heap.demand_major_collection();
        vm.collect();
    }
    patiently(vm, action)
}

/// The operands are the executable, its arguments and its environment.
fn invocation(operands: &[Value]) -> Result<Invocation, Fault> {
    Ok(Invocation {
        executable: any_string(operands[0])?.to_string(),
        arguments: strings_in(operands[1])?,
        environment: environment(operands[2])?,
    })
}

fn environment(pairs: Value) -> Result<Vec<Variable>, Fault> {
    let mut variables = Vec::new();
    for &pair in sequence(pairs)?.elements() {
        if let Ok([name, value]) = <[String; 2]>::try_from(strings_in(pair)?) {
            variables.push(Variable { name, value });
        }
    }
    Ok(variables)
}

/// Answers the holders of the child, of its output and of its error output.
fn start(vm: &mut Vm, operands: &[Value]) -> Answer {
    let invocation = invocation(operands)?;
    let limit = most_bytes(vm);
    let child = launch(vm, |files| Child::start(files, &invocation, limit))?;
    let output = vm.files.reader_from(&child, Channel::Output);
    let errors = vm.files.reader_from(&child, Channel::Errors);
    let holders = [
        vm.heap.hold_resource(Rc::new(child), size_of::<Child>()),
        hold(vm, output),
        hold(vm, errors),
    ];
    Ok(vm.heap.new_sequence(&holders)?)
}

fn child(vm: &Vm, holder: Value) -> Result<Rc<Child>, Fault> {
    expect(vm.heap.resource(holder), "an argument is not a process")
}

fn ask<T>(
    vm: &mut Vm,
    holder: Value,
    action: impl FnOnce(&Child, &Files) -> Result<T, Error>,
) -> Result<T, Fault> {
    action(&*child(vm, holder)?, &vm.files).map_err(|error| vm.fault_for(error))
}
