//! The part of a compilation that needs no access to the machine, and the thread that runs it.

use crate::deopt::ExitTable;
use crate::graph::{Graph, Origin, OriginId};
use crate::lower::{Lowered, lower};
use crate::machine_code::{MachineCode, emit};
use crate::stubs::Addresses;
use crate::{Stage, passes};
use cranelift_codegen::isa::OwnedTargetIsa;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

pub struct Job {
    /// The index and the address of the unit.
    pub unit: (usize, usize),
    pub graph: Graph,
    pub isa: OwnedTargetIsa,
    pub addresses: Addresses,
    pub is_checked: bool,
}

pub struct Compiled {
    pub code: MachineCode,
    pub exits: ExitTable,
    pub safepoints: Vec<Option<OriginId>>,
    pub origins: Vec<Origin>,
    pub node_count: usize,
}

pub struct Finished {
    pub unit: usize,
    pub outcome: Result<Compiled, String>,
    pub time: Duration,
}

// SAFETY: all that is not `Send` in these is references into the machine, which the worker only
// copies and takes the addresses of.
unsafe impl Send for Job {}
// SAFETY: as above.
unsafe impl Send for Finished {}

impl Job {
    /// With `dump`, it prints that stage for that target, and so must run on the machine's thread.
    pub fn run(mut self, dump: Option<(Stage, &OwnedTargetIsa)>) -> Finished {
        let (start, unit) = (Instant::now(), self.unit.0);
        let outcome = passes::optimise(&mut self.graph, self.is_checked).and_then(|()| {
            if let Some((stage, isa)) = dump {
                crate::show(&self.stage_text(stage, isa)?);
            }
            let Lowered { function, exits, safepoints } =
                lower(&mut self.graph, &*self.isa, &self.addresses, self.unit.1);
            let node_count = self.graph.blocks.iter().map(|block| block.nodes.len()).sum();
            Ok(Compiled {
                code: emit(function, &*self.isa, false)?,
                exits,
                safepoints,
                origins: self.graph.origins,
                node_count,
            })
        });
        Finished { unit, outcome, time: start.elapsed() }
    }

    fn stage_text(&mut self, stage: Stage, isa: &OwnedTargetIsa) -> Result<String, String> {
        let mut function = || lower(&mut self.graph, &**isa, &self.addresses, self.unit.1).function;
        Ok(match stage {
            Stage::Clif => function().display().to_string(),
            Stage::Asm => emit(function(), &**isa, true)?.assembly,
            Stage::Ssa => self.graph.to_string(),
        })
    }
}

/// Compiles while the program runs on. It ends when this is dropped, and nobody waits for it.
pub struct Worker {
    pub jobs: Sender<Job>,
    pub finished: Receiver<Finished>,
}

impl Worker {
    pub fn start() -> Option<Self> {
        let ((jobs, queue), (report, finished)) = (channel::<Job>(), channel());
        let work = move || queue.into_iter().try_for_each(|job| report.send(job.run(None)).ok());
        let thread = std::thread::Builder::new().name("compiler".into()).stack_size(32 << 20);
        thread.spawn(work).ok().map(|_| Self { jobs, finished })
    }
}
