//! The optimising compiler.
//!
//! ```text
//! bytecode + feedback ─build─▶ graph ─passes─▶ graph ─lower─▶ CLIF ─Cranelift─▶ machine code
//!  └──── machine's thread ────┘└─────────────── compiler's thread ──────────────┘
//! ```
//!
//! Cranelift selects instructions and allocates registers. Everything that needs to know about
//! Grace happens above it, in the graph.

mod build;
mod deopt;
mod driver;
mod graph;
mod helpers;
mod lower;
mod machine_code;
mod passes;
mod stubs;
mod worker;

use driver::Driver;
use gracejit_runtime::code::CodeRef;
use gracejit_runtime::native::Thresholds;
use gracejit_runtime::{Compiler, Vm};
use std::cell::RefCell;
use std::io::Write;
use std::num::NonZeroU64;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Compiles as early as possible, without a second thread, and verifies each graph.
    pub eager: bool,
    /// Reports each compilation and deoptimisation on standard error.
    pub trace: bool,
    /// Prints this stage of each compilation on standard output.
    pub dump: Option<Stage>,
    /// The architecture whose code is printed, if not the host's.
    pub target: Option<String>,
    /// Names compiled code for the Linux `perf` tool.
    pub perf_map: bool,
    /// For testing: deoptimises, for no reason, once in this many checkpoints.
    pub force_exits_every: Option<NonZeroU64>,
    /// For testing: how many more runs `eager` leaves to the interpreter, for more varied feedback.
    pub warm_up: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Ssa,
    Clif,
    Asm,
}

/// It serves one machine.
pub struct Jit(Rc<RefCell<Driver>>);

impl Jit {
    pub fn new(settings: Settings) -> Result<Self, String> {
        Driver::new(settings).map(Self)
    }
}

impl Compiler for Jit {
    fn thresholds(&self) -> Thresholds {
        self.0.borrow().thresholds()
    }

    fn method_is_hot(&mut self, vm: &mut Vm, code: CodeRef) {
        self.0.borrow_mut().method_is_hot(vm, code);
    }

    fn loop_is_hot(&mut self, vm: &mut Vm, code: CodeRef, back_edge: usize) {
        self.0.borrow_mut().loop_is_hot(vm, code, back_edge);
    }
}

/// A reader that has gone away is no reason to stop compiling.
fn show(text: &str) {
    let _ = std::io::stdout().write_all(text.as_bytes());
}
