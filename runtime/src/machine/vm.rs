//! The machine's state, and the ways to start it: running a module, and making a request.

use super::exhaustion::Shortage;
use super::fields::SEARCH_BUDGET;
use super::host::Host;
use super::native_frames::NativeFrames;
use super::profile::{Activity, LeafCall, Profiler};
use super::stack::Stack;
use super::tiering::Tiering;
use super::{Fault, Statistics, Stop, Unwind, output, primitives};
use crate::memory::{Heap, LayoutId, Value};
use crate::model::{Model, ModuleId, Ref, Request, Variant};
use crate::system::{Files, Stopwatch, process};
use gracejit_ir::{ConstantId, Module, Selector};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::Cell;
use std::io::{self, Write};
use std::marker::PhantomPinned;
use std::rc::Rc;
use std::sync::Arc;

/// The native stack that deep recursion needs. Compiled code may use two thirds of it.
pub const NATIVE_STACK_BYTES: usize = 192 << 20;

#[derive(Clone, Debug)]
pub struct Options {
    pub gc_stress: bool,
    pub max_heap: Option<usize>,
    pub arguments: Vec<String>,
    pub main_module_name: String,
    /// How much of the current thread's stack the machine may use: at least a megabyte.
    pub native_stack_bytes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            gc_stress: false,
            max_heap: None,
            arguments: Vec::new(),
            main_module_name: "main".into(),
            native_stack_bytes: 1 << 20,
        }
    }
}

/// A Grace machine. It stays in its box and on its thread, because compiled code embeds its
/// address.
pub struct Vm {
    /// This is dropped first, since a signal makes it read the rest.
    pub(crate) profiler: Option<Box<Profiler>>,
    /// This is dropped next, so the compiler never outlives the model that it refers to.
    pub(crate) tiering: Tiering,
    pub(crate) heap: Heap,
    pub(crate) model: Model,
    pub(super) stack: Stack,
    pub(crate) native_frames: NativeFrames,

    /// The unwinding that is under way, or `done` during a stop.
    pub(crate) pending: Value,
    pub(super) stop: Option<Stop>,
    /// The library is making an exception of a fault.
    pub(super) is_raising: bool,
    pub(super) shortage: Shortage,
    /// Values that Rust code keeps across a safepoint. The collector updates them.
    pub(super) roots: Vec<Value>,

    core_requests: FxHashMap<&'static str, Ref<Request>>,
    /// The `mirror` module, once a program has given it a handler for absent methods.
    pub(super) refusal_handler: Option<ModuleId>,
    /// Where the series of identity hashes has got to.
    pub(super) last_identity: u64,
    /// What is left of [`SEARCH_BUDGET`].
    pub(super) search_budget: usize,

    pub(super) host: Host,
    pub(super) files: Rc<Files>,
    pub(super) options: Options,
    pub(crate) started: Stopwatch,
    pub(super) shows_library_frames: bool,
    /// What the compiler has reported. The heap keeps its own.
    pub(crate) statistics: Statistics,
    pub(super) activity: Cell<Activity>,
    pub(crate) leaf_call: LeafCall,
    /// Compiled code changes the machine while Rust frames below it hold `&mut Vm`. This stops the
    /// compiler from assuming that such a reference is the only way to it.
    _is_aliased: PhantomPinned,
}

/// A step in running modules after their imports.
enum Task {
    Visit(ModuleId),
    Run(ModuleId),
}

impl Vm {
    pub fn new(options: Options, output: Box<dyn Write>) -> io::Result<Box<Self>> {
        let mut heap = Heap::new(options.max_heap, options.gc_stress)?;
        let tiering = Tiering::default();
        let mut model = Model::new(&mut heap, primitives::frameless);
        model.set_hot_calls(tiering.thresholds.calls);
        let mut vm = Box::new(Self {
            profiler: None,
            tiering,
            files: output::files_for(output, heap.signals().clone()),
            heap,
            model,
            stack: Stack::new(options.native_stack_bytes)?,
            native_frames: NativeFrames::default(),
            pending: Value::DONE,
            stop: None,
            is_raising: false,
            shortage: Shortage::None,
            roots: Vec::new(),
            core_requests: FxHashMap::default(),
            refusal_handler: None,
            last_identity: 0,
            search_budget: SEARCH_BUDGET,
            host: Host::default(),
            options,
            started: Stopwatch::start(),
            shows_library_frames: process::has_variable("GRACEJIT_LIBRARY_FRAMES"),
            statistics: Statistics::default(),
            activity: Cell::default(),
            leaf_call: LeafCall::default(),
            _is_aliased: PhantomPinned,
        });
        vm.reset_stack_limits();
        Ok(vm)
    }

    pub fn statistics(&self) -> Statistics {
        Statistics {
            heap: self.heap.statistics(),
            megamorphic_sites: self.model.megamorphic_site_count(),
            ..self.statistics.clone()
        }
    }

    /// The layouts that the program's own constructors have made so far, as text.
    pub fn layouts_text(&self) -> String {
        self.model.layouts.text(&self.model.modules)
    }

    /// `imports` correspond to [`Module::imports`]. The module must satisfy `gracejit_ir::verify`.
    pub fn add_module(&mut self, module: Arc<Module>, imports: Vec<ModuleId>) -> ModuleId {
        // The library was verified when it was built, and most of it is never even decoded.
        if !module.is_library {
            assert_eq!(
                gracejit_ir::verify(&module),
                Ok(()),
                "a front end made unsound bytecode"
            );
        }
        self.model.modules.add(module, imports)
    }

    /// The module's object, once its construction has begun.
    pub fn module_object(&self, id: ModuleId) -> Option<Value> {
        self.model.modules.object(id)
    }

    /// Runs the core library, the module's imports and then the module, each unless it has run
    /// before.
    pub fn run_module(&mut self, id: ModuleId) -> Result<(), Stop> {
        self.import(id).map_err(|unwind| self.take_stop(unwind))
    }

    /// The same, but Grace code that is running may catch what it raises. This is a safepoint.
    pub fn import(&mut self, id: ModuleId) -> Result<(), Unwind> {
        // A chain of imports may be longer than the native stack is deep.
        let mut tasks = vec![Task::Visit(id)];
        tasks.extend(self.model.modules.core().map(Task::Visit));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(id) if self.model.modules.start(id) => {
                    tasks.push(Task::Run(id));
                    tasks.extend(
                        self.model
                            .modules
                            .imports(id)
                            .iter()
                            .rev()
                            .copied()
                            .map(Task::Visit),
                    );
                }
                Task::Visit(_) => {}
                Task::Run(id) => _ = self.run_main(id)?,
            }
        }
        Ok(())
    }

    /// Constructs a module, and answers its object. This is a safepoint.
    pub(super) fn run_main(&mut self, id: ModuleId) -> Result<Value, Unwind> {
        let main = Variant::plain(id, self.model.modules[id].main, LayoutId::DONE, 0);
        let main = self.model.code(main);
        self.invoke(main.as_callee(), &[Value::DONE])
    }

    /// The value of a constant. This is a safepoint.
    pub(super) fn constant(&mut self, module: ModuleId, id: ConstantId) -> Result<Value, Fault> {
        if let Some(value) = self.model.modules.constant(&mut self.heap, module, id) {
            return Ok(value);
        }
        if !self.model.modules.is_unknown_type(module, id) {
            return Err(Fault::programming_error(
                "a module's parent cannot depend on the module itself",
            ));
        }
        let unknown = self.request_core("unknownType", &[])?;
        // Collecting makes it old, so that it stays where it is.
        self.roots.push(unknown);
        self.collect();
        let unknown = self.roots.pop().expect("it has just been pushed");
        self.model.modules.set_unknown_type(self.heap.pin(unknown));
        Ok(unknown)
    }

    /// Makes a request. `operands` are the receiver and then the arguments. This is a safepoint.
    pub fn request(
        &mut self,
        selector: Selector,
        operands: &[Value],
        inside: bool,
    ) -> Result<Value, Unwind> {
        assert_eq!(operands.len(), 1 + selector.arity());
        let request = self.model.plain_request(selector, inside);
        self.perform_request(request, operands)
    }

    /// Requests a method of the library's core module. This is a safepoint.
    pub(super) fn request_core(
        &mut self,
        name: &'static str,
        arguments: &[Value],
    ) -> Result<Value, Unwind> {
        let core = self
            .model
            .modules
            .core()
            .and_then(|core| self.module_object(core));
        let new_request = || self.model.plain_request(Selector::parse(name), true);
        let request = *self.core_requests.entry(name).or_insert_with(new_request);
        let mut operands = SmallVec::<[Value; 4]>::new();
        operands.push(core.unwrap_or(Value::DONE));
        operands.extend_from_slice(arguments);
        self.perform_request(request, &operands)
    }

    /// This is a safepoint.
    pub(super) fn perform_request(
        &mut self,
        request: Ref<Request>,
        operands: &[Value],
    ) -> Result<Value, Unwind> {
        let callee = self
            .model
            .callee(&mut self.heap, operands[0].layout(), request, []);
        self.invoke(callee, operands)
    }
}
