//! Standard output and error, and the process that the program runs in.

use super::{Answer, Effect, Primitive as P, number, string};
use crate::machine::{Stop, Vm};
use crate::memory::Value;
use crate::system::{Error, is_terminal};

pub(super) const PRIMITIVES: &[P] = &[
    P::new("write", 1, Effect::Control, |vm, a| write(vm, a[0], "")),
    P::new("writeLine", 1, Effect::Control, |vm, a| {
        write(vm, a[0], "\n")
    }),
    P::new("flush", 0, Effect::Control, |vm, _| {
        Ok(vm.flush_or_stop().map(|()| Value::DONE)?)
    }),
    P::new("writeError", 1, Effect::Control, write_error),
    P::pure("isTerminal", 1, |_, a| {
        Ok(Value::boolean(is_terminal(number(a[0])? as i32)))
    }),
    P::new("exit", 1, Effect::Control, |vm, a| {
        Err(vm.stop(Stop::Exit(number(a[0])? as i32)).into())
    }),
    P::pure("programArguments", 0, |vm, _| {
        let arguments: Vec<Value> = vm
            .options
            .arguments
            .clone()
            .iter()
            .map(|text| vm.heap.new_string(text))
            .collect();
        Ok(vm.heap.new_sequence(&arguments)?)
    }),
    P::new("elapsedSeconds", 0, Effect::Collections, |vm, _| {
        Ok(Value::float(vm.started.elapsed().as_secs_f64()))
    }),
    P::pure("mainModuleName", 0, |vm, _| {
        Ok(vm.heap.new_string(&vm.options.main_module_name.clone()))
    }),
];

fn write_error(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = string(vm, operands[0])?;
    let outcome = vm.files.console.write_error(&text.text());
    outcome.map_err(|cause| vm.fault_for(Error::new("write standard error", cause)))?;
    Ok(Value::DONE)
}

fn write(vm: &mut Vm, text: Value, ending: &str) -> Answer {
    let text = string(vm, text)?;
    vm.write_output(text, ending)?;
    Ok(Value::DONE)
}
