//! Safepoints: the only places where the collector runs, and where the program can be interrupted.
//!
//! Running code makes one comparison at each, of the nursery's top with a limit. Whatever else
//! needs its attention lowers that limit, and so costs nothing until it happens.

use super::native_frames::NativeFrames;
use super::stack::Stack;
use super::{Stop, Unwind, Vm};
use crate::memory::{Roots, Signals, Value};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// Stops a running program from another thread or from a signal handler.
#[derive(Clone)]
pub struct Interrupter(Arc<Signals>);

impl Interrupter {
    /// Makes every check that running code performs anyway fail.
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
        self.0.limit.store(0, Relaxed);
        self.0.stack_limit.store(usize::MAX, Relaxed);
    }
}

struct MachineRoots<'a> {
    stack: &'a mut Stack,
    native_frames: &'a NativeFrames,
    pending: &'a mut Value,
    kept_by_rust: &'a mut [Value],
    kept_by_host: &'a mut [Value],
}

impl Roots for MachineRoots<'_> {
    fn visit(&mut self, mut visit: impl FnMut(&mut Value)) -> usize {
        self.stack.visit_registers(&mut visit);
        self.kept_by_rust.iter_mut().for_each(&mut visit);
        visit(self.pending);
        self.kept_by_host.iter_mut().for_each(&mut visit);
        self.native_frames.visit_roots(visit)
    }
}

impl Vm {
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.heap.signals().clone())
    }

    /// Collects, after which every object is old. This is a safepoint.
    #[allow(unsafe_code)]
    pub(crate) fn collect(&mut self) {
        let fullness = self.as_collection(|vm| {
            let mut roots = MachineRoots {
                stack: &mut vm.stack,
                native_frames: &vm.native_frames,
                pending: &mut vm.pending,
                kept_by_rust: &mut vm.roots,
                kept_by_host: vm.host.roots(),
            };
            // SAFETY: by this floor's invariant, every value that outlives a safepoint is among
            // these.
            unsafe { vm.heap.collect(&mut roots) }
        });
        self.note_fullness(fullness);
    }

    /// Collects if that is due, and raises whatever is waiting to be raised.
    #[inline]
    pub(crate) fn safepoint(&mut self) -> Result<(), Unwind> {
        if self.heap.wants_safepoint() {
            self.attend()
        } else {
            Ok(())
        }
    }

    /// A safepoint at which `value` is in no register.
    #[inline]
    pub(super) fn safepoint_keeping(&mut self, value: Value) -> Result<Value, Unwind> {
        if !self.heap.wants_safepoint() {
            return Ok(value);
        }
        self.roots.push(value);
        let outcome = self.attend();
        let moved = self.roots.pop().expect("it has just been pushed");
        outcome.map(|()| moved)
    }

    #[cold]
    fn attend(&mut self) -> Result<(), Unwind> {
        self.check_interrupt()?;
        if self.heap.is_collection_due() {
            self.collect();
        }
        self.survey_safepoint(false);
        self.raise_if_out_of_memory()
    }

    /// The part of a safepoint that raises nothing, for a poll of compiled code.
    pub(crate) fn poll(&mut self) {
        if self.heap.is_collection_due() {
            self.collect();
        }
        self.survey_safepoint(true);
    }

    pub(super) fn check_interrupt(&mut self) -> Result<(), Unwind> {
        if !self.heap.signals().interrupted.swap(false, Relaxed) {
            return Ok(());
        }
        // The interrupt changed both limits, and the machine may be used again.
        self.reset_stack_limits();
        self.heap.publish_limit();
        let frames = self.current_frames();
        Err(self.stop(Stop::Interrupted(frames)))
    }
}
