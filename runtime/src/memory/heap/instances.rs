//! Finds every object of one layout, by going through memory rather than following references.
//!
//! That is quick, since only one size class of the old space need be looked at. It also meets
//! objects that are dead, and cells that only look like one, so what it does to them must be
//! harmless whatever they hold.

use super::Heap;
use crate::memory::{LayoutId, Object, Value, WORD};
use std::sync::atomic::Ordering::Relaxed;

impl Heap {
    /// How many bytes [`Heap::hold_as_doubles`] would go through.
    pub fn bytes_to_search(&self, layout: LayoutId) -> usize {
        let in_nursery = self.signals.top.load(Relaxed) - self.base;
        in_nursery + self.old.bytes_of_cells(1 + self.slot_count(layout))
    }

    /// In every record of this layout, turns a small integer in this slot into the equal double.
    pub fn hold_as_doubles(&mut self, layout: LayoutId, slot: usize) {
        let slot_count = self.slot_count(layout);
        assert!(layout.is_record() && slot < slot_count);
        let candidates = self.young_objects().chain(self.old.cells(1 + slot_count));
        for object in candidates.filter(|object| object.layout() == layout) {
            // SAFETY: the object or the cell has room for this slot, and a double is no address.
            unsafe {
                if let Some(int) = object.slot(slot).as_int() {
                    object.initialise(slot, Value::float(int.into()));
                }
            }
        }
    }

    fn young_objects(&self) -> impl Iterator<Item = Object> {
        let top = self.signals.top.load(Relaxed);
        let mut address = self.base;
        std::iter::from_fn(move || {
            // SAFETY: up to its top, the nursery holds one object after another.
            let object = (address < top).then(|| unsafe { Object::at(address as *mut u64) })?;
            address += self.extent(object).words * WORD;
            Some(object)
        })
    }
}
