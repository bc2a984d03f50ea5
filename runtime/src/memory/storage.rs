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
    /// The `count` elements after `room.before` are left to the caller, and all the others are zero.
    ///
    /// # Safety
    /// The caller must write those before anything reads one, or collects.
    #[inline(always)]
    unsafe fn allocate_storage(&mut self, room: Room, count: usize) -> Result<Storage, NoRoom> {
        let kind = room.kind;
        let size = kind.element_bytes();
        let length = room.before + count + room.after;
        // SAFETY: the elements have this size. Zero is a value, and the caller promises the rest.
        unsafe {
            let object = self.allocate_elements(kind.layout(), length, size)?;
            let storage = Storage { object, kind };
            if room.before > 0 {
                storage.bytes_at(0).write_bytes(0, room.before * size);
            }
            if room.after > 0 {
                storage
                    .bytes_at(length - room.after)
                    .write_bytes(0, room.after * size);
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
        unsafe { self.allocate_storage(room, 0) }
    }

    /// Storage of the narrowest kind that holds `fill`, which all its elements are.
    pub(super) fn filled_storage(&mut self, length: usize, fill: Value) -> Result<Value, NoRoom> {
        let kind = ElementKind::narrowest_for(fill);
        if kind == ElementKind::Values {
            return self.new_array(length, fill);
        }
        // SAFETY: the storage is new, and each of its elements is written, as its own type.
        unsafe {
            let storage = self.allocate_storage(Room::exactly(kind), length)?;
            match (fill.as_exact_int(), fill.as_float()) {
                (Some(int), _) => write_repeatedly(storage.address(0), length, int),
                (_, Some(double)) => write_repeatedly(storage.address(0), length, double),
                _ => write_repeatedly(storage.address(0), length, u8::from(fill == Value::TRUE)),
            }
            Ok(storage.value())
        }
    }

    /// Storage of the narrowest kind that holds these values.
    pub(super) fn storage_for(&mut self, values: &[Value]) -> Result<Storage, NoRoom> {
        let kinds = values
            .iter()
            .map(|&value| ElementKind::narrowest_for(value));
        let kind = kinds
            .reduce(ElementKind::join)
            .unwrap_or(ElementKind::Values);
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
        // SAFETY: each element is written in the loop below.
        let storage = unsafe { self.allocate_storage(room, count)? };
        for index in 0..count {
            let position = room.before + index;
            if room.kind == ElementKind::Values {
                // SAFETY: the storage is new, and has this element.
                unsafe {
                    storage
                        .object
                        .initialise(ELEMENTS + position, element(index))
                };
            } else {
                storage
                    .set(self, position, element(index))
                    .expect("the kind was chosen to fit");
            }
        }
        Ok(storage)
    }

    /// New storage with the elements of `source` that are in `range`. Its kind must hold them.
    #[inline]
    pub(super) fn copy_storage(
        &mut self,
        source: Storage,
        range: Range<usize>,
        room: Room,
    ) -> Result<Storage, NoRoom> {
        assert!(range.start <= range.end && range.end <= source.length());
        if source.kind != room.kind {
            // Among boxed values, a whole number is best held as a small integer.
            let converted = |index| source.get(range.start + index).in_smallest_form();
            return self.storage_holding(room, range.len(), converted);
        }
        // SAFETY: the copy is new, so it overlaps nothing, and it is given all that was left to
        // write. The range of the source was checked above.
        unsafe {
            let copy = self.allocate_storage(room, range.len())?;
            let bytes = range.len() * room.kind.element_bytes();
            copy.bytes_at(room.before)
                .copy_from_nonoverlapping(source.bytes_at(range.start), bytes);
            Ok(copy)
        }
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
        if source.kind == ElementKind::Values {
            return self.new_sequence(&Array(source.object).elements()[range]);
        }
        // SAFETY: the sequence is new, and each of its elements is written.
        unsafe {
            let sequence = self.allocate_elements(LayoutId::SEQUENCE, range.len(), WORD)?;
            for (index, position) in range.enumerate() {
                sequence.initialise(ELEMENTS + index, source.get(position).in_smallest_form());
            }
            Ok(sequence.value())
        }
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
