//! What a compiler needs only in order to show its work: names, the time, and the profiler.

use super::Runtime;
use crate::machine::profile::{Activity, CodeMap};
use crate::memory::{AnyStr, LayoutId, Value};
use std::time::Duration;

const LONGEST_QUOTATION: usize = 24;

impl Runtime<'_> {
    /// Since the machine was made.
    pub fn elapsed(&self) -> Duration {
        self.vm.started.elapsed()
    }

    /// Does nothing unless a profile is being taken.
    pub fn describe_code(&mut self, map: CodeMap) {
        if let Some(profiler) = &mut self.vm.profiler {
            profiler.code.push(map);
        }
    }

    /// Runs `work`, which a profile is to count as the compiler's.
    pub fn as_compiler<T>(&mut self, work: impl FnOnce(&mut Runtime) -> T) -> T {
        self.vm
            .doing(Activity::Compiling, |vm| work(&mut Runtime::new(vm)))
    }

    pub fn layout_name(&self, layout: LayoutId) -> String {
        self.vm.model.layouts.name(layout)
    }

    /// Such as `a point`.
    pub fn layout_description(&self, layout: LayoutId) -> String {
        self.vm.model.layouts[layout].description.clone()
    }

    pub fn slot_name(&self, layout: LayoutId, slot: usize) -> String {
        let model = &self.vm.model;
        model.layouts.slot_name(&model.modules, layout, slot)
    }

    /// For an object that has been pinned.
    pub fn constant_text(&self, object: Value) -> String {
        match AnyStr::of(object).filter(|string| string.length() <= LONGEST_QUOTATION) {
            Some(string) => format!("{:?}", string.to_string()),
            None => format!("<{}>", self.layout_name(object.layout())),
        }
    }
}
