//! Shows what the compiler has done, as plain data, after the program has run.
//!
//! | file | shows |
//! |---|---|
//! | `history` | each compilation with what it inlined, and the guards that failed |
//! | `graphs` | a compilation's graph, after each pass |
//! | `code`, `disassembly` | what it gave to Cranelift, and what that made |
//!
//! The stages are made again from the graph that the `journal` kept.

mod code;
mod disassembly;
mod graphs;
mod history;

pub use code::CodeLine;
pub use graphs::{Allocation, BlockListing, Listing, NodeLine};
pub use history::{Chain, Compilation, FailedGuard, History, Inlining, Refusal};

use crate::driver::Driver;
use crate::fault::contain;
use crate::graph::OriginId;
use crate::machine_code::target;
use crate::settings::Testing;
use gracejit_runtime::compiler::{Location, Runtime, Vm};
use std::cell::RefCell;
use std::rc::Weak;

/// It shows nothing once its machine has gone.
pub struct Inspector(Weak<RefCell<Driver>>);

/// How much of a compilation to make again.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The graph as it was built and after each pass that changed it, rather than only the last.
    pub passes: bool,
    /// The architecture, if not the host's.
    pub target: Option<&'a str>,
}

pub struct Stages {
    /// A line of a listing names one of these by its index.
    pub origins: Vec<Origin>,
    pub listings: Vec<Listing>,
    pub allocations: Vec<Allocation>,
    pub clif: Vec<CodeLine>,
    pub assembly: Vec<CodeLine>,
}

/// An instruction of the bytecode, in one activation.
pub struct Origin {
    pub location: Location,
    /// The request that the activation was inlined for.
    pub caller: Option<usize>,
}

impl Inspector {
    pub(crate) fn of(driver: Weak<RefCell<Driver>>) -> Self {
        Self(driver)
    }

    pub fn history(&self) -> History {
        let driver = self.0.upgrade();
        driver
            .map(|driver| History::of(&driver.borrow()))
            .unwrap_or_default()
    }

    /// `vm` must be the machine whose compiler this is.
    pub fn stages(
        &self,
        vm: &mut Vm,
        compilation: usize,
        wanted: Wanted,
    ) -> Result<Stages, String> {
        let driver = self.0.upgrade().ok_or("the machine has gone")?;
        let driver = driver.borrow();
        let kept = driver
            .journal
            .as_ref()
            .and_then(|it| it.compilations.get(compilation));
        let (kept, stubs) = kept.zip(driver.stubs.as_ref()).ok_or("it was not kept")?;
        let mut runtime = Runtime::new(vm);
        assert_eq!(runtime.addresses().vm, stubs.addresses.machine.vm);

        let mut graph = kept.graph.clone();
        let origin = |origin: &crate::graph::Origin| Origin {
            location: origin.code.location(origin.pc),
            caller: origin.caller.map(|OriginId(caller)| caller as usize),
        };
        let stages = contain(|| {
            let listings = graphs::optimise(&mut graph, &runtime, wanted.passes);
            let testing = Testing {
                checked: false,
                ..Testing::from_environment()
            };
            let isa = target(wanted.target, testing)?;
            let code = code::of(&mut graph, &*isa, &stubs.addresses, kept.addresses)?;
            Ok(Stages {
                origins: graph.origins.values().map(origin).collect(),
                listings,
                allocations: graphs::allocations(&graph, &runtime),
                clif: code.clif,
                assembly: code.assembly,
            })
        });
        stages.map_err(|fault| fault.to_string())
    }
}

impl Stages {
    /// The location of an origin, and then those of the requests that it was inlined for.
    pub fn chain(&self, origin: usize) -> impl Iterator<Item = &Location> {
        let chain = std::iter::successors(Some(origin), |&index| self.origins[index].caller);
        chain.map(|index| &self.origins[index].location)
    }
}
