//! Lists.
//!
//! ```text
//! │ header │ storage │ start │ size │ stamp │
//! ```
//!
//! A list's elements are `storage[start..start + size]`, so both of its ends grow and shrink in
//! constant amortised time. The storage is of the narrowest [`ElementKind`] that holds all that the
//! list has been given. No program can tell which that is.
//!
//! An iterator notes the list's stamp, and every change resets the stamp to zero: that is one
//! store, where a counter of changes would be a load, an addition and a store.

use super::array::LENGTH;
use super::storage::Room;
use super::{ElementKind, Heap, LayoutId, NoRoom, Object, Storage, Value};
use std::ops::Range;

pub const STORAGE: usize = 0;
pub const START: usize = 1;
pub const SIZE: usize = 2;
pub const STAMP: usize = 3;
/// The room that an empty list gets for its first elements.
pub const FIRST_CAPACITY: usize = 4;
/// A list that outgrows that is seldom short, so it gets at least this much more.
const LEAST_GROWTH: usize = 12;

/// Like any [`Object`], it is valid until the next safepoint.
#[derive(Clone, Copy)]
pub struct List(Object);

/// Reading.
impl List {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        value.with_layout(LayoutId::LIST).map(Self)
    }

    #[inline(always)]
    fn number(self, slot: usize) -> usize {
        // SAFETY: callers name one of the list's own slots.
        unsafe { self.0.slot(slot) }.bits() as usize
    }

    #[inline(always)]
    fn storage(self) -> Storage {
        // SAFETY: this slot always holds storage.
        unsafe {
            Storage::of_object(Object::at(self.number(STORAGE) as *mut u64)).unwrap_unchecked()
        }
    }

    /// A list that has no room for any element has no kind yet.
    #[inline(always)]
    pub fn kind(self) -> Option<ElementKind> {
        let storage = self.storage();
        (storage.length() > 0).then_some(storage.kind())
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        self.number(SIZE)
    }

    /// Where the elements are in the storage.
    #[inline(always)]
    fn used(self) -> Range<usize> {
        self.number(START)..self.number(START) + self.size()
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<Value> {
        (index < self.size()).then(|| self.storage().get(self.number(START) + index))
    }

    /// Whether its first element is not the first of its storage, as after `removeFirst`.
    #[inline(always)]
    pub fn is_shifted(self) -> bool {
        self.number(START) != 0
    }

    /// Whether an iteration has looked at it since it last changed.
    #[inline(always)]
    pub fn is_watched(self) -> bool {
        self.number(STAMP) != 0
    }

    pub fn stamp(self) -> Value {
        Value::count(self.number(STAMP))
    }
}

/// Changing the storage, which no program can see.
impl List {
    #[inline(always)]
    fn set_number(self, slot: usize, number: usize) {
        // SAFETY: callers name one of the list's own slots, and a number is no address.
        unsafe { self.0.initialise(slot, Value::int(number as i32)) }
    }

    #[inline(never)]
    fn move_to_new_storage(self, heap: &mut Heap, room: Room) -> Result<(), NoRoom> {
        let storage = heap.copy_storage(self.storage(), self.used(), room)?;
        // SAFETY: a list has this slot.
        unsafe { heap.store(self.0, STORAGE, storage.value()) };
        self.set_number(START, room.before);
        Ok(())
    }

    /// Makes the storage hold elements of this kind too. Each element keeps its position.
    pub fn widen(self, heap: &mut Heap, wanted: ElementKind) -> Result<(), NoRoom> {
        let Some(kind) = self.kind().filter(|&kind| kind.join(wanted) != kind) else {
            return Ok(());
        };
        let room = Room {
            kind: kind.join(wanted),
            before: self.used().start,
            after: self.storage().length() - self.used().end,
        };
        self.move_to_new_storage(heap, room)
    }

    /// The kind that holds the elements, and `value` too.
    fn kind_with(self, value: Value) -> ElementKind {
        let wanted = ElementKind::narrowest_for(value);
        self.kind().map_or(wanted, |kind| kind.join(wanted))
    }

    /// Makes room for `value` at the end.
    fn make_room_after(self, heap: &mut Heap, value: Value) -> Result<(), NoRoom> {
        let kind = self.kind_with(value);
        if self.used().end < self.storage().length() {
            return self.widen(heap, kind);
        }
        let before = self.number(START).min(self.size() / 2);
        let after = match self.size() {
            0 => FIRST_CAPACITY,
            size => size.max(LEAST_GROWTH),
        };
        self.move_to_new_storage(
            heap,
            Room {
                kind,
                before,
                after,
            },
        )
    }

    /// Makes room for `value` at the start.
    fn make_room_before(self, heap: &mut Heap, value: Value) -> Result<(), NoRoom> {
        let kind = self.kind_with(value);
        if self.number(START) > 0 {
            return self.widen(heap, kind);
        }
        let before = self.size().max(FIRST_CAPACITY);
        let after = (self.storage().length() - self.size()).min(self.size() / 2);
        self.move_to_new_storage(
            heap,
            Room {
                kind,
                before,
                after,
            },
        )
    }
}

/// Changing the elements. Whatever fails leaves them as they were.
impl List {
    #[inline(always)]
    fn reshape(self, start: usize, size: usize) {
        self.set_number(START, start);
        self.set_number(SIZE, size);
        self.set_number(STAMP, 0);
    }

    /// Answers whether the value fits the storage as it is. Only then is it stored.
    #[inline(always)]
    pub fn set_if_it_fits(self, heap: &mut Heap, index: usize, value: Value) -> bool {
        let fits = self
            .storage()
            .set(heap, self.number(START) + index, value)
            .is_ok();
        if fits {
            self.set_number(STAMP, 0);
        }
        fits
    }

    #[inline(always)]
    pub fn set(self, heap: &mut Heap, index: usize, value: Value) -> Result<(), NoRoom> {
        if !self.set_if_it_fits(heap, index, value) {
            self.widen(heap, ElementKind::narrowest_for(value))?;
            assert!(self.set_if_it_fits(heap, index, value));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn push(self, heap: &mut Heap, value: Value) -> Result<(), NoRoom> {
        if self.used().end == self.storage().length() {
            self.make_room_after(heap, value)?;
        }
        self.set(heap, self.size(), value)?;
        self.set_number(SIZE, self.size() + 1);
        Ok(())
    }

    /// Answers whether the storage has room for the value as it is. Only then is it appended.
    #[inline(always)]
    pub fn push_if_it_fits(self, heap: &mut Heap, value: Value) -> bool {
        let has_room = self.used().end < self.storage().length();
        let fits = has_room && self.set_if_it_fits(heap, self.size(), value);
        if fits {
            self.set_number(SIZE, self.size() + 1);
        }
        fits
    }

    /// Appends the elements of a list, which may be this one.
    pub fn push_all(self, heap: &mut Heap, source: List) -> Result<(), NoRoom> {
        let count = source.size();
        let Some(added) = source.kind().filter(|_| count > 0) else {
            return Ok(());
        };
        let kind = self.kind().map_or(added, |own| own.join(added));
        if self.used().end + count <= self.storage().length() {
            self.widen(heap, kind)?;
        } else {
            // Growing by at least the size keeps many small additions linear.
            let after = count.max(self.size());
            self.move_to_new_storage(
                heap,
                Room {
                    kind,
                    before: 0,
                    after,
                },
            )?;
        }
        source
            .storage()
            .copy_to(heap, source.used(), self.storage(), self.used().end);
        self.reshape(self.number(START), self.size() + count);
        Ok(())
    }

    /// Inserts by moving the elements on the shorter side.
    pub fn insert(self, heap: &mut Heap, index: usize, value: Value) -> Result<(), NoRoom> {
        let size = self.size();
        if index * 2 < size {
            self.make_room_before(heap, value)?;
            let start = self.number(START);
            self.storage()
                .copy_within(heap, start..start + index, start - 1);
            self.reshape(start - 1, size + 1);
        } else {
            self.make_room_after(heap, value)?;
            let start = self.number(START);
            self.storage()
                .copy_within(heap, start + index..start + size, start + index + 1);
            self.reshape(start, size + 1);
        }
        self.set(heap, index, value)
    }

    pub fn remove(self, heap: &mut Heap, index: usize) -> Option<Value> {
        let removed = self.get(index)?;
        let storage = self.storage();
        let start = self.number(START);
        let size = self.size();
        if index * 2 + 1 < size {
            storage.copy_within(heap, start..start + index, start + 1);
            storage.release(heap, start);
            self.reshape(start + 1, size - 1);
        } else {
            storage.copy_within(heap, start + index + 1..start + size, start + index);
            storage.release(heap, start + size - 1);
            self.reshape(start, size - 1);
        }
        Some(removed)
    }

    pub fn clear(self, heap: &mut Heap) {
        let empty = heap.empty_array;
        // SAFETY: a list has this slot.
        unsafe { heap.store(self.0, STORAGE, empty) };
        self.reshape(0, 0);
    }

    /// Gives the list a stamp that it has not had before, unless it is unchanged since it last got
    /// one.
    pub fn watch(self, heap: &mut Heap) -> Value {
        if self.number(STAMP) == 0 {
            heap.last_stamp = heap.last_stamp % i32::MAX as usize + 1;
            self.set_number(STAMP, heap.last_stamp);
        }
        self.stamp()
    }
}

impl Heap {
    pub(super) fn make_empty_array(&mut self) {
        // SAFETY: an empty array has one slot, for its length.
        let array = unsafe {
            let array = self.allocate_raw_old(LayoutId::ARRAY, 1);
            array.initialise(LENGTH, Value::int(0));
            array
        };
        self.empty_array = self.pin(array.value());
    }

    /// The storage that all lists without room share.
    pub fn empty_array(&self) -> Value {
        self.empty_array
    }

    pub fn new_list(&mut self, elements: &[Value]) -> Result<Value, NoRoom> {
        self.list_of_size(elements.len(), |heap| {
            Ok(heap.storage_for(elements)?.value())
        })
    }

    pub fn new_filled_list(&mut self, size: usize, fill: Value) -> Result<Value, NoRoom> {
        self.list_of_size(size, |heap| heap.filled_storage(size, fill))
    }

    pub fn copy_list(&mut self, source: List) -> Result<Value, NoRoom> {
        let room = Room::exactly(source.storage().kind());
        self.list_of_size(source.size(), |heap| {
            Ok(heap
                .copy_storage(source.storage(), source.used(), room)?
                .value())
        })
    }

    pub fn sequence_from_list(&mut self, source: List) -> Result<Value, NoRoom> {
        self.sequence_from(source.storage(), source.used())
    }

    /// Unless the size is zero, `make_storage` must give storage of that length.
    #[inline(always)]
    fn list_of_size(
        &mut self,
        size: usize,
        make_storage: impl FnOnce(&mut Self) -> Result<Value, NoRoom>,
    ) -> Result<Value, NoRoom> {
        let storage = match size {
            0 => self.empty_array,
            _ => make_storage(self)?,
        };
        let slots = [storage, Value::int(0), Value::count(size), Value::int(0)];
        Ok(self.allocate_filled(LayoutId::LIST, &slots).value())
    }
}
