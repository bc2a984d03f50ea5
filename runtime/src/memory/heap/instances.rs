//! Finds every object of one layout, by going through memory rather than following references.
//!
//! That needs no roots, and reads memory in order. It also meets objects that are dead, so it must
//! not follow what they hold.

use super::Heap;
use crate::memory::{LayoutId, Object, Value};
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

impl Heap {
    /// How many bytes [`Heap::hold_as_doubles`] would go through.
    pub fn bytes_to_search(&self) -> usize {
        let in_nursery = self.signals.top.load(Relaxed) - self.base;
        in_nursery + self.old.bytes_of_blocks()
    }

    /// In every record of this layout, turns a small integer in this slot into the equal double.
    pub fn hold_as_doubles(&mut self, layout: LayoutId, slot: usize) {
        assert!(layout.is_record() && slot < self.slot_count(layout));
        let mut runs = self.old.runs_of_objects();
        runs.push(self.base as *mut u64..self.signals.top.load(Relaxed) as *mut u64);
        let small_objects = runs.into_iter().flat_map(|run| self.objects_in(run));
        let objects = small_objects.chain(self.old.large_objects());
        for object in objects.filter(|object| object.layout() == layout) {
            // SAFETY: the object has this slot, and a double is no address.
            unsafe {
                if let Some(int) = object.slot(slot).as_int() {
                    object.initialise(slot, Value::float(int.into()));
                }
            }
        }
    }

    fn objects_in(&self, run: Range<*mut u64>) -> impl Iterator<Item = Object> {
        let mut address = run.start;
        std::iter::from_fn(move || {
            // SAFETY: a run holds one object after another.
            let object = (address < run.end).then(|| unsafe { Object::at(address) })?;
            address = address.wrapping_add(self.extent(object).words);
            Some(object)
        })
    }
}
