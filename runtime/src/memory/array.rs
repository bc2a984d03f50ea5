//! Arrays and sequences, whose elements are any values.
//!
//! ```text
//! │ header │ length │ elements ... │
//! ```

use super::{Heap, LayoutId, NoRoom, Object, Value, WORD};

pub const LENGTH: usize = 0;
pub const ELEMENTS: usize = 1;
pub const LONGEST_ARRAY: usize = 1 << 28;

/// An array or a sequence in the heap. Like any [`Object`], it is valid until the next safepoint.
#[derive(Clone, Copy)]
pub struct Array(pub(super) Object);

impl Array {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        value.with_layout(LayoutId::ARRAY).map(Self)
    }

    #[inline(always)]
    pub fn of_sequence(value: Value) -> Option<Self> {
        value.with_layout(LayoutId::SEQUENCE).map(Self)
    }

    /// The slice must not be kept across a write to the array.
    #[inline(always)]
    pub fn elements(&self) -> &[Value] {
        // SAFETY: the first slot counts the elements that follow it.
        unsafe {
            std::slice::from_raw_parts(
                self.0.slot_address(ELEMENTS),
                self.0.slot(LENGTH).bits() as usize,
            )
        }
    }

    #[inline(always)]
    pub fn set(self, heap: &mut Heap, index: usize, value: Value) {
        assert!(index < self.elements().len());
        // SAFETY: the index was just checked.
        unsafe { heap.store(self.0, ELEMENTS + index, value) }
    }

    /// Copies `count` elements; the two ranges may overlap.
    pub fn copy_to(self, heap: &mut Heap, from: usize, target: Array, to: usize, count: usize) {
        assert!(from + count <= self.elements().len() && to + count <= target.elements().len());
        let source = self.0.slot_address(ELEMENTS + from);
        // SAFETY: both ranges were just checked, and an array may hold any value.
        unsafe { heap.store_all(target.0, ELEMENTS + to, source, count) }
    }
}

impl Heap {
    /// Allocates an object of variable size, and leaves its elements to the caller.
    ///
    /// # Safety
    /// The layout's elements must have this size. If they are values, the caller must write them
    /// all before anything collects.
    #[inline(always)]
    pub(super) unsafe fn allocate_elements(
        &mut self,
        layout: LayoutId,
        length: usize,
        element_bytes: usize,
    ) -> Result<Object, NoRoom> {
        let bytes = length.saturating_mul(element_bytes);
        if length > LONGEST_ARRAY || !self.has_room_for(bytes, bytes) {
            return Err(NoRoom::Collection(length));
        }
        // SAFETY: the object has a slot for its length, and the caller promises the rest.
        unsafe {
            let object = self.allocate_raw(layout, ELEMENTS + bytes.div_ceil(WORD));
            object.initialise(LENGTH, Value::count(length));
            Ok(object)
        }
    }

    pub fn new_array(&mut self, length: usize, fill: Value) -> Result<Value, NoRoom> {
        // SAFETY: the array is new, and each of its elements is written.
        unsafe {
            let array = self.allocate_elements(LayoutId::ARRAY, length, WORD)?;
            for index in 0..length {
                array.initialise(ELEMENTS + index, fill);
            }
            Ok(array.value())
        }
    }

    pub fn new_sequence(&mut self, elements: &[Value]) -> Result<Value, NoRoom> {
        // SAFETY: the sequence is new, so it overlaps nothing, and each of its elements is written.
        unsafe {
            let sequence = self.allocate_elements(LayoutId::SEQUENCE, elements.len(), WORD)?;
            sequence
                .slot_address(ELEMENTS)
                .copy_from_nonoverlapping(elements.as_ptr(), elements.len());
            Ok(sequence.value())
        }
    }
}
