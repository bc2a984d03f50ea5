//! Paths and directories, and what every primitive that reaches the system has in common.
//!
//! Invariant: a primitive that could see a file first has the waiting streams written out.

use super::{Answer, Effect, Primitive as P, any_string, sequence_of_strings};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use crate::system::{self, Error, Files, paths};
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) const PRIMITIVES: &[P] = &[
    // Grace promises that writing to a new stream does not yet make its file exist, so this one
    // writes nothing out. The answer still does not depend on the collector, which writes nothing
    // out either.
    P::new("fileExists", 1, Effect::Collections, |_, a| {
        Ok(Value::boolean(paths::exists(&path(a[0])?)))
    }),
    P::new("removeFile", 1, Effect::Control, |vm, a| {
        let path = path(a[0])?;
        patiently(vm, |files| files.remove(&path)).map(|()| Value::DONE)
    }),
    P::new("modificationTime", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], paths::modification_time).map(Value::number)
    }),
    P::new("realPath", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], paths::real_path).map(|path| vm.heap.new_string(&path.to_string_lossy()))
    }),
    P::new("listDirectory", 1, Effect::Control, list_directory),
    P::new("changeDirectory", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], paths::change_directory).map(|()| Value::DONE)
    }),
    P::new("isFile", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], |path| Ok(paths::is_file(path))).map(Value::boolean)
    }),
    P::new("isDirectory", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], |path| Ok(paths::is_directory(path))).map(Value::boolean)
    }),
    P::new("isLink", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], |path| Ok(paths::is_link(path))).map(Value::boolean)
    }),
    P::new("fileSize", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], paths::size).map(|bytes| Value::number(bytes as f64))
    }),
    P::new("makeDirectory", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], paths::make_directory).map(|()| Value::DONE)
    }),
    P::new("removeDirectory", 1, Effect::Control, |vm, a| {
        examine(vm, a[0], paths::remove_directory).map(|()| Value::DONE)
    }),
    P::new("rename", 2, Effect::Control, |vm, a| {
        let old = path(a[0])?;
        let new = path(a[1])?;
        patiently(vm, |files| files.rename(&old, &new)).map(|()| Value::DONE)
    }),
];

pub(super) fn path(value: Value) -> Result<PathBuf, Fault> {
    Ok(any_string(value)?.to_string().into())
}

/// Does something that needs a descriptor. If there is none, it frees some and tries again.
///
/// This is a safepoint, so the caller must have finished with its operands.
pub(super) fn patiently<T>(
    vm: &mut Vm,
    action: impl Fn(&Rc<Files>) -> Result<T, Error>,
) -> Result<T, Fault> {
    let is_starved =
        |outcome: &Result<T, Error>| outcome.as_ref().is_err_and(Error::is_lack_of_descriptors);
    let mut outcome = action(&vm.files);
    if is_starved(&outcome) {
        // The streams that the program has dropped keep their descriptors until they are collected.
        vm.heap.demand_major_collection();
        vm.collect();
        outcome = action(&vm.files);
    }
    while is_starved(&outcome) && system::raise_descriptor_limit() {
        outcome = action(&vm.files);
    }
    outcome.map_err(|error| vm.fault_for(error))
}

fn examine<T>(
    vm: &mut Vm,
    operand: Value,
    action: fn(&Path) -> Result<T, Error>,
) -> Result<T, Fault> {
    let path = path(operand)?;
    vm.files.settle();
    patiently(vm, |_| action(&path))
}

fn list_directory(vm: &mut Vm, operands: &[Value]) -> Answer {
    let names = examine(vm, operands[0], paths::names_in)?;
    sequence_of_strings(vm, names)
}
