//! The modules of a running program: each of the loader's units, as the machine knows it.
//!
//! A program can load more of itself while it runs, so this is shared with the machine.
//!
//! Invariant: it is not borrowed while Grace code runs.

use crate::dialects::{self, Refusal};
use crate::loader::{Loader, UnitId};
use cranelift_entity::EntityRef;
use gracejit_frontend::Rejection;
use gracejit_runtime::{Fault, ModuleId, Value, Vm};
use std::cell::RefCell;
use std::collections::HashSet;

pub struct Program {
    pub loader: Loader,
    /// The machine's name for each of the loader's units that it has been given.
    modules: Vec<ModuleId>,
    /// The file beside which `mirror.loadModule(_)` looks first.
    pub main_path: String,
    /// The modules whose dialect has been told of their start, and not yet of their end.
    pub unfinished: Vec<UnitId>,
}

impl Program {
    pub fn new(loader: Loader) -> Self {
        Self {
            loader,
            modules: Vec::new(),
            main_path: String::new(),
            unfinished: Vec::new(),
        }
    }

    pub fn module_of(&mut self, vm: &mut Vm, unit: UnitId) -> ModuleId {
        for new in &self.loader.units()[self.modules.len()..] {
            let imports = new
                .imports
                .iter()
                .map(|import| self.modules[import.index()])
                .collect();
            self.modules
                .push(vm.add_module(new.module.clone(), imports));
        }
        self.modules[unit.index()]
    }

    /// Those that `unit` needs and then itself, in the order in which they run, unless they have.
    pub fn units_to_run(&mut self, vm: &mut Vm, unit: UnitId) -> Vec<UnitId> {
        enum Task {
            Visit(UnitId),
            Add(UnitId),
        }
        let mut order = Vec::new();
        let mut seen = HashSet::new();
        let mut tasks = vec![Task::Visit(unit)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Add(unit) => order.push(unit),
                Task::Visit(unit) => {
                    let module = self.module_of(vm, unit);
                    if vm.module_object(module).is_none() && seen.insert(unit) {
                        tasks.push(Task::Add(unit));
                        let imports = self.loader.unit(unit).imports.iter();
                        tasks.extend(imports.rev().copied().map(Task::Visit));
                    }
                }
            }
        }
        order
    }
}

/// What `mirror.loadModule(_)` does.
pub fn import_by_name(program: &RefCell<Program>, vm: &mut Vm, name: &str) -> Result<Value, Fault> {
    let refusal = |rejection: Rejection| {
        let faults = rejection.0.iter().map(|(source, fault)| {
            let place = source.position(fault.span);
            match fault.span.range().is_empty() {
                true => fault.message.clone(),
                false => format!(
                    "{}:{}:{}: {}",
                    source.path(),
                    place.line,
                    place.column,
                    fault.message
                ),
            }
        });
        let faults = faults.collect::<Vec<_>>().join("; ");
        Fault::new(
            "EnvironmentException",
            format!("cannot load \"{name}\": {faults}"),
        )
    };
    let importer = program.borrow().main_path.clone();
    let unit = program
        .borrow_mut()
        .loader
        .load_named(name, &importer)
        .map_err(refusal)?;
    dialects::run(program, vm, unit).map_err(|failure| match failure {
        Refusal::Complaint(rejection) => refusal(rejection),
        Refusal::Unwinding(unwind) => unwind.into(),
    })?;
    let module = program.borrow_mut().module_of(vm, unit);
    let unborn = || {
        Fault::new(
            "ProgrammingError",
            format!("the module \"{name}\" is waiting for this one to finish"),
        )
    };
    vm.module_object(module).ok_or_else(unborn)
}
