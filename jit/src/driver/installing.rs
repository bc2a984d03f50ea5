//! Takes finished code from the compiler's thread, puts it into use, and takes it out again.

use super::Driver;
use super::policy::{HOT_CALLS, SOON};
use crate::build::Root;
use crate::fault::{CompileFault, contain};
use crate::journal::Success;
use crate::unit::{Installed, Unit};
use crate::worker::{Compiled, Finished};
use gracejit_runtime::compiler::{CodeMap, NativeCallSite, Place, Runtime, control, publish_code};
use std::io::Write;
use std::ops::Range;

impl Driver {
    pub(super) fn install_finished(&mut self, runtime: &mut Runtime) {
        while let Some(finished) = self
            .worker
            .as_mut()
            .and_then(|worker| worker.receive(false))
        {
            self.install(runtime, finished);
        }
        self.abandon_stalled_worker();
    }

    /// A thread cannot be stopped, so it is left behind, and the next job starts another.
    fn abandon_stalled_worker(&mut self) {
        let Some(mut worker) = self.worker.take_if(|worker| worker.is_stalled()) else {
            return;
        };
        if let Some(stuck) = worker.queue.pop_front() {
            self.give_up(self.units[stuck].root, CompileFault::Runaway);
        }
        for waiting in worker.queue {
            self.history(self.units[waiting].root).is_pending = false;
        }
    }

    pub(super) fn install(&mut self, runtime: &mut Runtime, finished: Finished) {
        let unit = self.units[finished.unit_number].clone();
        runtime.note_compile_time(finished.time);
        let outcome = finished.outcome.and_then(|compiled| {
            let sizes = format!(
                "{} nodes, {} bytes",
                compiled.node_count,
                compiled.code.bytes.len()
            );
            let bytes = compiled.code.bytes.len();
            contain(|| self.link(runtime, &unit, compiled))?;
            if let Some(journal) = &mut self.journal {
                journal.compilations[unit.number].result = Some(Success {
                    installed: runtime.elapsed(),
                    bytes,
                    time: finished.time,
                });
            }
            let milliseconds = finished.time.as_secs_f64() * 1000.0;
            self.trace(|| format!("compiled {}: {sizes}, {milliseconds:.2} ms", unit.root));
            Ok(())
        });
        if let Err(fault) = outcome {
            return self.give_up(unit.root, fault);
        }
        self.set_in_use(&unit, !self.is_suspended);
        let history = self.history(unit.root);
        history.is_pending = false;
        history.installed = Some(unit.clone());
        // The program ran on while this was being compiled.
        if !unit.validity.holds() {
            self.withdraw(&unit);
        }
    }

    /// Its roots are compiled again if they stay hot.
    pub fn withdraw_invalid_code(&mut self) {
        let installed = self
            .histories
            .values()
            .filter_map(|history| history.installed.as_ref());
        let invalid: Vec<_> = installed
            .filter(|unit| !unit.validity.holds())
            .cloned()
            .collect();
        for unit in invalid {
            self.withdraw(&unit);
        }
    }

    fn withdraw(&mut self, unit: &Unit) {
        self.trace(|| {
            format!(
                "invalidated {}: a field holds a new kind of value",
                unit.root
            )
        });
        self.uninstall(unit);
    }

    /// Tells the machine how to walk the frames of the code.
    fn link(
        &mut self,
        runtime: &mut Runtime,
        unit: &Unit,
        compiled: Compiled,
    ) -> Result<(), CompileFault> {
        let Root { code, back_edge } = unit.root;
        let stubs = self
            .stubs
            .as_mut()
            .expect("they are made before the first job");
        let address = compiled.address;
        // With these made now, putting the code into use or taking it out cannot fail.
        if back_edge.is_none() {
            stubs.native_call(code.input_count() as usize)?;
            stubs.interpreter_entry(code.input_count() as usize)?;
        }

        for safepoint in &compiled.code.safepoints {
            let site = NativeCallSite {
                root_depths: safepoint.root_depths.clone(),
                activations: compiled.activations_at(safepoint.number),
            };
            // SAFETY: both parts describe this very call: one is Cranelift's stack map for it.
            unsafe { runtime.register_call_site(address + safepoint.return_offset, site) };
        }
        let addresses = address..address + compiled.code.bytes.len();
        // SAFETY: the code has been installed there.
        unsafe { publish_code(addresses.clone()) };
        if self.settings.perf_map {
            name_for_perf(unit.root, addresses.clone());
        }
        runtime.note_compilation(addresses.len(), back_edge.is_some());
        if stubs.addresses.machine.leaf_call.is_some() {
            let pc = unit.root.instructions().start;
            runtime.describe_code(CodeMap {
                addresses,
                unit: unit.number as u32,
                entry: Place { code, pc },
                stretches: compiled.stretches(),
            });
        }
        unit.installed.get_or_init(|| Installed {
            address,
            exits: compiled.exits,
            _tables: compiled.tables,
        });
        Ok(())
    }

    /// Does nothing if other code has taken the unit's place.
    pub(super) fn uninstall(&mut self, unit: &Unit) {
        let installed = &mut self.history(unit.root).installed;
        if installed
            .take_if(|installed| std::ptr::eq(&**installed, unit))
            .is_some()
        {
            self.set_in_use(unit, false);
        }
    }

    pub fn set_suspended(&mut self, is_suspended: bool) {
        self.is_suspended = is_suspended;
        let installed: Vec<_> = self
            .histories
            .values()
            .filter_map(|history| history.installed.clone())
            .collect();
        for unit in installed {
            self.set_in_use(&unit, !is_suspended);
        }
    }

    /// Sends the calls of a method, or the turns of a loop, to the unit's code or else to the
    /// interpreter.
    fn set_in_use(&mut self, unit: &Unit, is_in_use: bool) {
        let Root { code, back_edge } = unit.root;
        let address = unit.installed.get().expect("it has been linked").address;
        let stubs = self
            .stubs
            .as_mut()
            .expect("they are made before the first job");
        let inputs = code.input_count() as usize;
        match (back_edge, is_in_use) {
            // SAFETY: this is the code of that loop, and linking has registered its call sites.
            (Some(edge), true) => unsafe { control::install_loop(&code, edge, address) },
            (Some(edge), false) => control::withdraw_loop(&code, edge),
            (None, true) => {
                let from_interpreter = stubs.native_call(inputs).expect("linking made it");
                // SAFETY: this is the code of that method, and linking has registered its call
                // sites.
                unsafe { control::install_method(&code, address, from_interpreter) };
                control::notify_after_calls(&code, HOT_CALLS);
            }
            (None, false) => {
                let entry = stubs.interpreter_entry(inputs).expect("linking made it");
                // SAFETY: that is the stub for this number of inputs.
                unsafe { control::withdraw_method(&code, entry) };
                control::notify_after_calls(&code, SOON);
            }
        }
    }
}

/// Linux's `perf` looks in this file for the names of code that is in no executable.
fn name_for_perf(root: Root, addresses: Range<usize>) {
    let path = format!("/tmp/perf-{}.map", std::process::id());
    let map = std::fs::File::options()
        .create(true)
        .append(true)
        .open(path);
    // The code is no worse for having no name in a profile.
    let _ =
        map.and_then(|mut map| writeln!(map, "{:x} {:x} {root}", addresses.start, addresses.len()));
}
