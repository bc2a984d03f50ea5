//! An array of any [`ElementKind`]: the storage of a list, or a packed array.
//!
//! ```text
//! │ header │ length │ elements of 8, 4 or 1 bytes ... │
//! ```
//!
//! The layout says which kind it is, and so that never changes. Unless the elements are values,
//! the collector does not look at them, and storing one needs no write barrier.

use super::array::{ELEMENTS, LENGTH};
use super::{Array, ElementKind, Heap, LayoutId, NoRoom, Object, Value, WORD};
use std::ops::Range;

/// Like any [`Object`], it is valid until the next safepoint.
#[derive(Clone, Copy)]
pub struct Storage {
    object: Object,
    kind: ElementKind,
}

/// The value is not among those that this kind of storage holds.
#[derive(Debug)]
pub struct DoesNotFit;

impl Storage {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        Self::of_object(value.as_object()?)
    }

    #[inline(always)]
    pub(super) fn of_object(object: Object) -> Option<Self> {
        let kind = ElementKind::of_layout(object.layout())?;
        Some(Self { object, kind })
    }

    pub fn value(self) -> Value {
        self.object.value()
    }

    #[inline(always)]
    pub fn kind(self) -> ElementKind {
        self.kind
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        // SAFETY: every kind has this slot.
        unsafe { self.object.slot(LENGTH) }.bits() as usize
    }

    /// The address of an element, if `T` is the type of this kind's elements.
    #[inline(always)]
    fn address<T>(self, index: usize) -> *mut T {
        self.object
            .slot_address(ELEMENTS)
            .cast::<T>()
            .wrapping_add(index)
    }

    fn bytes_at(self, index: usize) -> *mut u8 {
        self.address(index * self.kind.element_bytes())
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        assert!(index < self.length());
        // SAFETY: the index was just checked, and each kind is read as its own type.
        unsafe {
            match self.kind {
                ElementKind::Values => self.address::<Value>(index).read(),
                ElementKind::Doubles => Value::float(self.address::<f64>(index).read()),
                ElementKind::Ints => Value::int(self.address::<i32>(index).read()),
                ElementKind::Bytes => Value::int(self.address::<u8>(index).read().into()),
                ElementKind::Booleans => Value::boolean(self.address::<u8>(index).read() != 0),
            }
        }
    }

    /// It changes nothing if it fails.
    #[inline(always)]
    pub fn set(self, heap: &mut Heap, index: usize, value: Value) -> Result<(), DoesNotFit> {
        assert!(index < self.length());
        // SAFETY: the index was just checked, and each kind is written as its own type.
        unsafe {
            match self.kind {
                ElementKind::Values => heap.store(self.object, ELEMENTS + index, value),
                ElementKind::Doubles => {
                    let double = value.as_number().ok_or(DoesNotFit)?;
                    self.address::<f64>(index).write(double);
                }
                ElementKind::Ints => {
                    let int = value.as_exact_int().ok_or(DoesNotFit)?;
                    self.address::<i32>(index).write(int);
                }
                ElementKind::Bytes => {
                    let int = value.as_exact_int().ok_or(DoesNotFit)?;
                    let byte = u8::try_from(int).map_err(|_| DoesNotFit)?;
                    self.address::<u8>(index).write(byte);
                }
                ElementKind::Booleans => {
                    let truth = value.as_boolean().ok_or(DoesNotFit)?;
                    self.address::<u8>(index).write(truth.into());
                }
            }
        }
        Ok(())
    }

    /// Stops an element that is no longer in use from keeping an object alive.
    #[inline(always)]
    pub(super) fn release(self, heap: &mut Heap, index: usize) {
        if self.kind == ElementKind::Values {
            Array(self.object).set(heap, index, Value::int(0));
        }
    }

    /// Copies the elements in `range` to `to` and on. The two places may overlap.
    pub(super) fn copy_within(self, heap: &mut Heap, range: Range<usize>, to: usize) {
        self.copy_to(heap, range, self, to);
    }

    /// The same, to storage of a kind that holds these elements.
    pub(super) fn copy_to(self, heap: &mut Heap, range: Range<usize>, target: Self, to: usize) {
        if self.kind != target.kind {
            for (position, index) in (to..).zip(range) {
                let element = self.get(index).in_smallest_form();
                target
                    .set(heap, position, element)
                    .expect("the kind was chosen to fit");
            }
        } else if self.kind == ElementKind::Values {
            Array(self.object).copy_to(heap, range.start, Array(target.object), to, range.len());
        } else {
            assert!(range.end <= self.length() && to + range.len() <= target.length());
            let bytes = range.len() * self.kind.element_bytes();
            // SAFETY: both places were just checked, and these elements need no barrier.
            unsafe {
                target
                    .bytes_at(to)
                    .copy_from(self.bytes_at(range.start), bytes)
            }
        }
    }
}

/// What new storage is to be like, apart from the elements that it is given.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub kind: ElementKind,
    /// How many unused elements come before and after those.
    pub before: usize,
    pub after: usize,
}

impl Room {
    pub fn exactly(kind: ElementKind) -> Self {
        Self {
            kind,
            before: 0,
            after: 0,
        }
    }
}

impl Heap {
    /// `write` is to fill the `count` elements after `room.before`. All the others are zero.
    ///
    /// # Safety
    /// `write` must write each of those elements, and allocate nothing.
    #[inline(always)]
    unsafe fn allocate_storage(
        &mut self,
        room: Room,
        count: usize,
        write: impl FnOnce(&mut Self, Storage),
    ) -> Result<Storage, NoRoom> {
        let kind = room.kind;
        let size = kind.element_bytes();
        let length = room.before + count + room.after;
        // SAFETY: the elements have this size. They are filled from first to last, while the
        // storage is the newest object. Zero is a value, and the caller promises the rest.
        unsafe {
            let object = self.allocate_elements(kind.layout(), length, size)?;
            let storage = Storage { object, kind };
            if room.before > 0 {
                self.clear_in_newest(object, storage.bytes_at(0), room.before * size);
            }
            write(self, storage);
            if room.after > 0 {
                let rest = storage.bytes_at(room.before + count);
                self.clear_in_newest(object, rest, room.after * size);
            }
            Ok(storage)
        }
    }

    /// Storage whose elements are all zero, or false.
    pub fn new_storage(&mut self, kind: ElementKind, length: usize) -> Result<Storage, NoRoom> {
        let room = Room {
            after: length,
            ..Room::exactly(kind)
        };
        // SAFETY: no element is left to write.
        unsafe { self.allocate_storage(room, 0, |_, _| {}) }
    }

    /// Storage of the narrowest kind that holds `fill`, which all its elements are.
    pub(super) fn filled_storage(&mut self, length: usize, fill: Value) -> Result<Value, NoRoom> {
        let kind = ElementKind::narrowest_for(fill);
        if kind == ElementKind::Values {
            return self.new_array(length, fill);
        }
        // SAFETY: each element is written, as its own type.
        let storage = unsafe {
            self.allocate_storage(Room::exactly(kind), length, |_, storage| {
                let truth = u8::from(fill == Value::TRUE);
                match (fill.as_exact_int(), fill.as_float()) {
                    (Some(int), _) => write_repeatedly(storage.address(0), length, int),
                    (_, Some(double)) => write_repeatedly(storage.address(0), length, double),
                    _ => write_repeatedly(storage.address(0), length, truth),
                }
            })
        };
        Ok(storage?.value())
    }

    /// Storage of the narrowest kind that holds these values.
    pub(super) fn storage_for(&mut self, values: &[Value]) -> Result<Storage, NoRoom> {
        let mut kind = values.first().map_or(ElementKind::Values, |&first| {
            ElementKind::narrowest_for(first)
        });
        for &value in values {
            if kind == ElementKind::Values {
                break;
            }
            kind = kind.join(ElementKind::narrowest_for(value));
        }
        self.storage_holding(Room::exactly(kind), values.len(), |index| values[index])
    }

    /// `element` gives each of `count` values, which must fit.
    #[inline(always)]
    fn storage_holding(
        &mut self,
        room: Room,
        count: usize,
        element: impl Fn(usize) -> Value,
    ) -> Result<Storage, NoRoom> {
        let write = |heap: &mut Self, storage: Storage| {
            for index in 0..count {
                let position = room.before + index;
                if room.kind == ElementKind::Values {
                    // SAFETY: the storage is new, and has this element.
                    unsafe { storage.address::<Value>(position).write(element(index)) };
                } else {
                    let outcome = storage.set(heap, position, element(index));
                    outcome.expect("the kind was chosen to fit");
                }
            }
        };
        // SAFETY: that writes each element.
        unsafe { self.allocate_storage(room, count, write) }
    }

    /// New storage with the elements of `source` that are in `range`. Its kind must hold them.
    #[inline(always)]
    pub(super) fn copy_storage(
        &mut self,
        source: Storage,
        range: Range<usize>,
        room: Room,
    ) -> Result<Storage, NoRoom> {
        assert!(range.start <= range.end && range.end <= source.length());
        if source.kind != room.kind {
            return self.convert_storage(source, range, room);
        }
        let from = source.bytes_at(range.start);
        let bytes = range.len() * room.kind.element_bytes();
        // SAFETY: the copy is the newest object, and is given all that was left to write. The range
        // of the source was checked above.
        unsafe {
            self.allocate_storage(room, range.len(), |heap, copy| {
                heap.copy_to_newest(copy.object, copy.bytes_at(room.before), from, bytes)
            })
        }
    }

    #[inline(never)]
    fn convert_storage(
        &mut self,
        source: Storage,
        range: Range<usize>,
        room: Room,
    ) -> Result<Storage, NoRoom> {
        // Among boxed values, a whole number is best held as a small integer.
        let converted = |index| source.get(range.start + index).in_smallest_form();
        self.storage_holding(room, range.len(), converted)
    }

    pub fn duplicate_storage(&mut self, source: Storage) -> Result<Storage, NoRoom> {
        self.copy_storage(source, 0..source.length(), Room::exactly(source.kind))
    }

    /// A sequence of the elements of `source` that are in `range`.
    pub(super) fn sequence_from(
        &mut self,
        source: Storage,
        range: Range<usize>,
    ) -> Result<Value, NoRoom> {
        assert!(range.start <= range.end && range.end <= source.length());
        let count = range.len();
        // SAFETY: the sequence is the newest object, and each of its elements is written. The range
        // of the source was checked above, and each kind is read as its own type.
        unsafe {
            let sequence = self.allocate_elements(LayoutId::SEQUENCE, count, WORD)?;
            let to = sequence.slot_address(ELEMENTS);
            let from = source.bytes_at(range.start);
            match source.kind {
                ElementKind::Values => self.copy_to_newest(sequence, to.cast(), from, count * WORD),
                ElementKind::Doubles => box_each(from, to, count, Value::number),
                ElementKind::Ints => box_each(from, to, count, Value::int),
                ElementKind::Bytes => box_each(from, to, count, |byte: u8| Value::int(byte.into())),
                ElementKind::Booleans => {
                    box_each(from, to, count, |byte: u8| Value::boolean(byte != 0))
                }
            }
            Ok(sequence.value())
        }
    }
}

/// # Safety
/// There must be `count` elements of type `T` at `from`, and room for as many values at `to`.
#[inline(always)]
unsafe fn box_each<T>(from: *const u8, to: *mut Value, count: usize, boxed: impl Fn(T) -> Value) {
    for index in 0..count {
        // SAFETY: the caller promises both places.
        unsafe {
            to.add(index)
                .write(boxed(from.cast::<T>().add(index).read()))
        };
    }
}

/// # Safety
/// There must be room for `count` elements at `start`.
unsafe fn write_repeatedly<T: Copy>(start: *mut T, count: usize, element: T) {
    for index in 0..count {
        // SAFETY: the caller promises the room.
        unsafe { start.add(index).write(element) };
    }
}
