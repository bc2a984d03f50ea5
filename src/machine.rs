//! A virtual machine together with the loader that feeds it.

use crate::dialects::{self, Refusal};
use crate::loader::{Loader, UnitId};
use crate::program::{Program, import_by_name};
use gracejit_frontend::Rejection;
use gracejit_jit::inspect::{History, Stages, Wanted};
use gracejit_jit::{Inspector, Jit, Settings, Testing};
use gracejit_runtime::{ModuleId, NATIVE_STACK_BYTES, Options, Stop, Vm, os};
use std::cell::{RefCell, RefMut};
use std::io::Write;
use std::rc::Rc;

/// The stack beyond what Grace code may use, for the runtime and the compiler at the deepest
/// recursion.
const STACK_MARGIN_BYTES: usize = 16 << 20;

/// How a program is executed. Its behaviour is the same on each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// Interpret, and compile hot code to machine code
    #[default]
    Jit,
    /// Only interpret
    Interpreter,
    /// Compile as early as possible, on one thread
    Eager,
}

pub enum Failure {
    Rejected(Rejection),
    Stopped(Stop),
}

pub struct Machine {
    pub vm: Box<Vm>,
    program: Rc<RefCell<Program>>,
    inspector: Option<Inspector>,
}

impl Machine {
    pub fn new(loader: Loader, options: Options, output: Box<dyn Write>) -> Result<Self, String> {
        let mut vm = Vm::new(options, output)
            .map_err(|error| format!("cannot reserve memory for the heap: {error}"))?;
        let program = Rc::new(RefCell::new(Program::new(loader)));
        let shared = program.clone();
        vm.set_importer(Rc::new(move |vm, name| import_by_name(&shared, vm, name)));
        Ok(Self {
            vm,
            program,
            inspector: None,
        })
    }

    /// It must be let go before the machine runs anything.
    pub fn loader(&self) -> RefMut<'_, Loader> {
        RefMut::map(self.program.borrow_mut(), |program| &mut program.loader)
    }

    /// Gives the machine the compiler that `engine` calls for, before it runs anything.
    pub fn choose(&mut self, engine: Engine, settings: Settings) {
        if engine != Engine::Interpreter {
            let jit = Jit::new(Settings {
                eager: engine == Engine::Eager,
                testing: Testing::from_environment(),
                ..settings
            });
            self.inspector = Some(jit.inspector());
            self.vm.set_compiler(Box::new(jit));
        }
    }

    /// It is empty unless the compiler was told to keep a journal.
    pub fn history(&self) -> History {
        self.inspector
            .as_ref()
            .map(Inspector::history)
            .unwrap_or_default()
    }

    /// For a compilation of the [history](Self::history).
    pub fn stages(&mut self, compilation: usize, wanted: Wanted) -> Result<Stages, String> {
        let inspector = self.inspector.as_ref().ok_or("there is no compiler")?;
        inspector.stages(&mut self.vm, compilation, wanted)
    }

    pub fn module_of(&mut self, unit: UnitId) -> ModuleId {
        self.program.borrow_mut().module_of(&mut self.vm, unit)
    }

    /// Runs a module after its imports, and writes out what they printed or wrote, however they
    /// ended.
    pub fn run(&mut self, unit: UnitId) -> Result<(), Failure> {
        let compile = self.loader().string_compiler(unit);
        if let Some(compile) = compile {
            let mut units = self.loader().unit(unit).imports.clone();
            units.push(unit);
            let modules = units.into_iter().map(|unit| self.module_of(unit)).collect();
            self.vm.set_module_source(compile, modules);
        }
        self.set_main(unit);
        let outcome = dialects::run(&self.program, &mut self.vm, unit);
        self.conclude(outcome)
    }

    /// Runs the checkers of the dialects of a module and its imports, and no more than those need.
    pub fn check(&mut self, unit: UnitId) -> Result<(), Failure> {
        self.set_main(unit);
        let outcome = dialects::check(&self.program, &mut self.vm, unit);
        self.conclude(outcome)
    }

    fn set_main(&mut self, unit: UnitId) {
        let path = self.loader().unit(unit).module.path.to_string();
        self.program.borrow_mut().main_path = path;
    }

    fn conclude(&mut self, outcome: Result<(), Refusal>) -> Result<(), Failure> {
        let mut outcome = outcome.map_err(|refusal| self.failure_of(refusal));
        // If an `atAbort` fails too, the first failure is the one to report.
        while let Some(aborted) = dialects::abort(&self.program, &mut self.vm) {
            outcome = outcome.and(aborted.map_err(|refusal| self.failure_of(refusal)));
        }
        match outcome {
            Ok(()) => self.vm.conclude(Ok(())).map_err(Failure::Stopped),
            Err(Failure::Stopped(stop)) => self.vm.conclude(Err(stop)).map_err(Failure::Stopped),
            Err(rejected) => self
                .vm
                .conclude(Ok(()))
                .map_err(Failure::Stopped)
                .and(Err(rejected)),
        }
    }

    fn failure_of(&mut self, refusal: Refusal) -> Failure {
        match refusal {
            Refusal::Complaint(rejection) => Failure::Rejected(rejection),
            Refusal::Unwinding(unwind) => Failure::Stopped(self.vm.take_stop(unwind)),
        }
    }
}

/// Runs `work` on this thread, with the stack that a machine needs.
pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(NATIVE_STACK_BYTES + STACK_MARGIN_BYTES, work)
}

/// The same for all the work of the command, which may move to another thread.
pub fn on_main_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    os::on_main_stack(NATIVE_STACK_BYTES + STACK_MARGIN_BYTES, work)
}
