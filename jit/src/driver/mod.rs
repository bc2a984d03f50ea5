//! Decides what to compile and when, installs the results, and learns from guards that fail.
//!
//! | file | job |
//! |---|---|
//! | `policy` | chooses what to compile when the machine says that something is hot |
//! | `candidates` | ranks the code that is waiting to be compiled |
//! | `compiling` | builds a graph, and hands it to the compiler's thread |
//! | `installing` | puts finished code into use, and takes it out |
//! | `recompiling` | counts the failures of guards, and asks for better code |
//!
//! Invariant: the driver runs only on the machine's thread, and never runs Grace code.

mod candidates;
mod compiling;
mod installing;
mod policy;
mod recompiling;

use crate::build::Root;
use crate::fault::CompileFault;
use crate::journal::{Journal, Refusal};
use crate::settings::Settings;
use crate::stubs::Stubs;
use crate::unit::Unit;
use crate::worker::Worker;
use candidates::{Candidates, Worth};
use gracejit_runtime::compiler::CodeRef;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::io::Write;
use std::rc::{Rc, Weak};

/// After this many compilations of one root, it is compiled no more.
const MOST_COMPILATIONS: u32 = 24;
/// The exit status after a fault of the compiler's in a checked run.
const COMPILER_BUG_STATUS: i32 = 70;

/// What has become of one method or loop.
#[derive(Default)]
struct History {
    compilations: u32,
    /// The compiler's thread has a job for it.
    is_pending: bool,
    /// How often the code had been called when its loop was last hot.
    calls: u32,
    /// About how many turns of the method's loops have been interpreted.
    turns: u32,
    worth: Worth,
    installed: Option<Rc<Unit>>,
}

impl History {
    fn wants_code(&self) -> bool {
        self.installed.is_none() && !self.is_pending && self.compilations < MOST_COMPILATIONS
    }
}

pub struct Driver {
    settings: Settings,
    pub journal: Option<Journal>,
    /// For its units, which report their failing guards to it.
    own: Weak<RefCell<Driver>>,
    /// These are made at the first compilation, so that a short program pays nothing for them.
    pub stubs: Option<Stubs>,
    worker: Option<Worker>,
    histories: FxHashMap<Root, History>,
    candidates: Candidates,
    /// It takes a few system calls to find out, so that waits until something is hot.
    has_spare_core: Option<bool>,
    pub units: Vec<Rc<Unit>>,
    is_suspended: bool,
    /// How large the graph of each method was, with all that it inlined.
    graph_sizes: FxHashMap<CodeRef, usize>,
    /// Compiled code counts this down, when it is made to deoptimise for a test.
    forced_exit_counter: Cell<u64>,
}

impl Driver {
    pub fn new(settings: Settings) -> Rc<RefCell<Self>> {
        let forced_exit_period = settings
            .testing
            .force_exits_every
            .map_or(0, |period| period.get());
        Rc::new_cyclic(|own| {
            RefCell::new(Self {
                journal: settings.keeps_journal.then(Journal::default),
                settings,
                own: own.clone(),
                stubs: None,
                worker: None,
                histories: FxHashMap::default(),
                candidates: Candidates::default(),
                has_spare_core: None,
                units: Vec::new(),
                is_suspended: false,
                graph_sizes: FxHashMap::default(),
                forced_exit_counter: Cell::new(forced_exit_period),
            })
        })
    }

    fn history(&mut self, root: Root) -> &mut History {
        self.histories.entry(root).or_default()
    }

    /// The interpreter is always there to fall back on, but tests must hear of a broken compiler.
    fn give_up(&mut self, root: Root, fault: CompileFault) {
        self.fail_if_checked(&fault, || root.to_string());
        self.trace(|| format!("gave up on {root}: {fault}"));
        if let Some(journal) = &mut self.journal {
            let reason = fault.to_string();
            journal.refusals.push(Refusal { root, reason });
        }
        let history = self.history(root);
        history.is_pending = false;
        history.compilations = MOST_COMPILATIONS;
    }

    fn fail_if_checked(&self, fault: &CompileFault, subject: impl FnOnce() -> String) {
        if self.settings.testing.checked && fault.is_bug() {
            let _ = writeln!(
                std::io::stderr(),
                "internal error: cannot compile {}: {fault}",
                subject()
            );
            std::process::exit(COMPILER_BUG_STATUS);
        }
    }

    fn trace(&self, line: impl FnOnce() -> String) {
        if self.settings.trace {
            let _ = std::io::stderr().write_all(format!("[jit] {}\n", line()).as_bytes());
        }
    }
}

impl Drop for Driver {
    /// A checked run must hear of a fault in a job that the program did not wait for.
    fn drop(&mut self) {
        let Some(mut worker) = self.worker.take().filter(|_| self.settings.testing.checked) else {
            return;
        };
        while let Some(&unit) = worker.queue.front() {
            let outcome = worker
                .receive(true)
                .map_or(Err(CompileFault::Runaway), |finished| finished.outcome);
            if let Err(fault) = outcome {
                self.fail_if_checked(&fault, || self.units[unit].root.to_string());
            }
        }
    }
}
