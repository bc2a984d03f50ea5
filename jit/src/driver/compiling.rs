//! Starts a compilation: builds the graph, which needs the machine, and passes on the rest as a
//! job.

use super::{Driver, MOST_COMPILATIONS};
use crate::build::{Built, MOST_ROOT_REGISTERS, Root, Speculation, build};
use crate::deopt;
use crate::fault::{CompileFault, contain};
use crate::journal::Compilation;
use crate::lower::UnitAddresses;
use crate::machine_code::target;
use crate::stubs::Stubs;
use crate::unit::Unit;
use crate::worker::{Job, Worker};
use gracejit_runtime::compiler::{Runtime, control};
use std::rc::Rc;
use std::time::Instant;

/// After this many compilations of one root, it is compiled whole; and then without guesses.
const WHOLE_AFTER: u32 = 10;
const WITHOUT_GUESSES_AFTER: u32 = 20;

const MOST_INSTRUCTIONS: usize = 5000;
const MOST_INPUTS: u32 = 256;
/// Even a short loop needs the liveness of its whole function: a bit for each register at each
/// instruction.
const LARGEST_LIVENESS_BITS: usize = 1 << 29;
const HEAVIEST_GRAPH: usize = 250_000;

impl Driver {
    pub(super) fn compile(&mut self, runtime: &mut Runtime, root: Root) {
        let history = self.history(root);
        if history.is_pending || history.compilations >= MOST_COMPILATIONS {
            return;
        }
        if is_too_large(root) {
            return self.give_up(root, CompileFault::TooLarge);
        }
        let earlier_compilations = history.compilations;
        history.compilations += 1;
        history.is_pending = true;

        // The graph will hold objects as constants, so they must not move any more.
        runtime.make_every_object_old();
        let start = Instant::now();
        let speculation = self.speculation_after(earlier_compilations);
        let job = contain(|| self.prepare_job(runtime, root, speculation));
        // The builder may have given up facts that other code relies on.
        if runtime.take_has_invalidated() {
            self.withdraw_invalid_code();
        }
        runtime.note_compile_time(start.elapsed());
        match job {
            Ok(job) => self.start_job(runtime, job),
            Err(fault) => self.give_up(root, fault),
        }
    }

    fn speculation_after(&self, compilations: u32) -> Speculation {
        match compilations.saturating_add(self.settings.testing.prior_compilations) {
            ..WHOLE_AFTER => Speculation::Full,
            WHOLE_AFTER..WITHOUT_GUESSES_AFTER => Speculation::OnlyOfValues,
            _ => Speculation::None,
        }
    }

    fn prepare_job(
        &mut self,
        runtime: &mut Runtime,
        root: Root,
        speculation: Speculation,
    ) -> Result<Job, CompileFault> {
        let built = build(runtime.reborrow(), root, speculation, &self.graph_sizes);
        if root.back_edge.is_none() {
            self.graph_sizes.insert(root.code, built.graph.nodes.len());
        }
        if built.graph.weight() > HEAVIEST_GRAPH {
            return Err(CompileFault::TooLarge);
        }

        let unit_number = self.units.len();
        let unit = Rc::new(Unit::new(
            unit_number,
            root,
            built.validity.clone(),
            self.own.clone(),
        ));
        let is_checked = self.settings.testing.checked;
        let forced_fault = self.settings.testing.forced_fault.take();
        let name = self
            .settings
            .perf_map
            .then(|| format!("{root} #{unit_number}"));
        let stubs = self.stubs_for(runtime)?;
        supply_entries(stubs, &built)?;
        let is_profiled = stubs.addresses.machine.leaf_call.is_some();
        let job = Job {
            unit_number,
            unit_addresses: UnitAddresses {
                record: Rc::as_ptr(&unit) as usize,
                validity: Rc::as_ptr(&unit.validity) as usize,
                marked_as: is_profiled.then_some(unit_number as u32),
            },
            graph: built.graph,
            isa: stubs.isa.clone(),
            addresses: stubs.addresses.clone(),
            memory: stubs.memory.clone(),
            is_checked,
            name,
            forced_fault,
        };
        if let Some(journal) = &mut self.journal {
            journal.compilations.push(Compilation {
                root,
                begun: runtime.elapsed(),
                graph: job.graph.clone(),
                decisions: built.decisions,
                addresses: job.unit_addresses,
                result: None,
            });
        }
        self.units.push(unit);
        Ok(job)
    }

    fn stubs_for(&mut self, runtime: &mut Runtime) -> Result<&mut Stubs, CompileFault> {
        if self.stubs.is_none() {
            let testing = self.settings.testing;
            let mut stubs = Stubs::new(target(None, testing)?, runtime.addresses(), deopt::leave)?;
            let counter = self.forced_exit_counter.as_ptr() as usize;
            stubs.addresses.forced_exit_counter = testing.force_exits_every.map(|_| counter);
            self.stubs = Some(stubs);
        }
        Ok(self.stubs.as_mut().expect("they have just been made"))
    }

    fn start_job(&mut self, runtime: &mut Runtime, job: Job) {
        let is_immediate = self.settings.eager || self.settings.is_synchronous;
        if !is_immediate && self.worker.is_none() {
            self.worker = Worker::start();
        }
        if let Some(worker) = &mut self.worker {
            return worker.send(job);
        }
        let finished = job.run();
        self.install(runtime, finished);
    }
}

fn is_too_large(root: Root) -> bool {
    let code = root.code;
    root.instructions().len() > MOST_INSTRUCTIONS
        || code.input_count() > MOST_INPUTS
        || code.frame_size() > MOST_ROOT_REGISTERS
        || code.sites().len() * code.frame_size() as usize > LARGEST_LIVENESS_BITS
}

/// Gives an entry to everything that the code will call.
fn supply_entries(stubs: &mut Stubs, built: &Built) -> Result<(), CompileFault> {
    for call in built.callees.iter().filter(|call| !call.of.has_entry()) {
        let entry = stubs.interpreter_entry(call.input_count)?;
        // SAFETY: that is the stub for this number of inputs.
        unsafe { control::supply_entry(&call.of, entry) };
    }
    for call in &built.cached_requests {
        let entries = stubs.entries(call.input_count)?;
        // SAFETY: those are the stubs for this number of inputs.
        unsafe { control::supply_entries(&call.of, entries) };
    }
    Ok(())
}
