//! The optimising compiler.
//!
//! This crate is internal to gracejit, and has no stable interface. Use the crate `gracejit`.
//!
//! ```text
//! bytecode + feedback ─build─▶ graph ─passes─▶ graph ─lower─▶ CLIF ─Cranelift─▶ machine code
//!  └──── machine's thread ────┘└─────────────── compiler's thread ──────────────┘
//! ```
//!
//! Cranelift selects instructions and allocates registers. Everything that needs to know about
//! Grace happens above it, in the graph.
//!
//! Each module uses only those below it here, and of the runtime only its module `compiler`.
//!
//! | module | job |
//! |---|---|
//! | `inspect` | shows what has been compiled, at every stage |
//! | `driver` | decides what to compile, and installs it |
//! | `journal` | what is kept for `inspect`, if that is wanted |
//! | `deopt`, `unit` | leave compiled code for the interpreter; one compilation |
//! | `worker` | the compiler's thread, and the job that it runs |
//! | `build` | bytecode to graph |
//! | `lower`, `exit_table` | graph to Cranelift's IR; what the deoptimiser must know of it |
//! | `stubs`, `code_memory`, `machine_code` | the routines between Rust and compiled code; Cranelift's back end |
//! | `passes`, `graph` | the optimiser, and what it works on |
//! | `settings`, `fault` | what can be asked for; what can go wrong |

mod build;
mod code_memory;
mod deopt;
mod driver;
mod exit_table;
mod fault;
mod graph;
pub mod inspect;
mod journal;
mod lower;
mod machine_code;
mod passes;
mod settings;
mod stubs;
mod unit;
mod worker;

pub use fault::ForcedFault;
pub use inspect::Inspector;
pub use settings::{Settings, Testing};

use driver::Driver;
use gracejit_runtime::compiler::{CodeRef, Compiler, Runtime, Thresholds, Vm};
use std::cell::RefCell;
use std::rc::Rc;

/// It serves one machine.
pub struct Jit(Rc<RefCell<Driver>>);

impl Jit {
    pub fn new(settings: Settings) -> Self {
        Self(Driver::new(settings))
    }

    /// It shows nothing unless the settings say to keep a journal.
    pub fn inspector(&self) -> Inspector {
        Inspector::of(Rc::downgrade(&self.0))
    }
}

// SAFETY: the builder pins every object that a graph holds. The compiler's thread only copies
// references and takes their addresses. Nothing else has the driver, so it is dropped with this.
unsafe impl Compiler for Jit {
    fn thresholds(&self) -> Thresholds {
        self.0.borrow().thresholds()
    }

    fn method_is_hot(&mut self, vm: &mut Vm, code: CodeRef) {
        self.0
            .borrow_mut()
            .method_is_hot(&mut Runtime::new(vm), code);
    }

    fn loop_is_hot(&mut self, vm: &mut Vm, code: CodeRef, back_edge: usize) {
        self.0
            .borrow_mut()
            .loop_is_hot(&mut Runtime::new(vm), code, back_edge);
    }

    fn withdraw_invalid_code(&mut self) {
        self.0.borrow_mut().withdraw_invalid_code();
    }

    fn suspend(&mut self) {
        self.0.borrow_mut().set_suspended(true);
    }

    fn resume(&mut self) {
        self.0.borrow_mut().set_suspended(false);
    }
}
