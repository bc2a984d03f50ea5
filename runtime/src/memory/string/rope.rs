//! Long strings whose characters have not been put together yet.
//!
//! ```text
//! string   │ header │ length │ rope │ 0 │
//! rope     │ header │ left │ right │ is wide │
//! ```
//!
//! Where joining would copy a long string, it makes a *rope* instead, which only names its two
//! parts. Whatever first needs the characters *flattens* the string: it copies them to a buffer,
//! which takes the rope's place for good. So a text that is built from nested parts is copied once,
//! and one that is never read is not copied at all.
//!
//! Invariant: flattening changes only the string's buffer. Its start is zero before and after.
//!
//! Ropes are from Boehm, Atkinson and Plass, "Ropes: an Alternative to Strings" (1995). These are
//! not kept balanced, since nothing searches them.

use super::making::{Space, buffer_bytes};
use super::{BUFFER, Characters, LENGTH, Str};
use crate::memory::{Heap, LayoutId, NoRoom, Object, Value};
use std::fmt;
use std::ops::Range;

/// A shorter string is quicker to copy than to keep in parts.
pub(super) const SHORTEST_ROPE: usize = 512;
/// Adding a little to a rope may copy this much of its last part, so that the parts are not tiny.
const LONGEST_COPIED_PART: usize = 128;
/// A substring is looked for only so far down. To search for many would cost more than to flatten.
const DEEPEST_SEARCH: usize = 3;

const LEFT: usize = 0;
const RIGHT: usize = 1;
const IS_WIDE: usize = 2;

/// A string, flat or not. Like any [`Object`], it is valid until the next safepoint.
#[derive(Clone, Copy)]
pub struct AnyStr(Object);

#[derive(Clone, Copy)]
struct Rope {
    left: AnyStr,
    right: AnyStr,
    is_wide: bool,
}

enum Form {
    Flat(Str),
    Rope(Rope),
}

impl From<Str> for AnyStr {
    fn from(flat: Str) -> Self {
        Self(flat.0)
    }
}

impl AnyStr {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        value.with_layout(LayoutId::STRING).map(Self)
    }

    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        // SAFETY: a string has this slot.
        unsafe { self.0.slot(LENGTH) }.bits() as usize
    }

    #[inline(always)]
    fn form(self) -> Form {
        // SAFETY: a string has this slot, which holds a buffer or a rope. A rope has these three,
        // and the first two hold strings.
        unsafe {
            let object_in = |holder: Object, slot| Object::at(holder.slot(slot).bits() as *mut u64);
            let buffer = object_in(self.0, BUFFER);
            if buffer.layout() != LayoutId::ROPE {
                return Form::Flat(Str(self.0));
            }
            Form::Rope(Rope {
                left: Self(object_in(buffer, LEFT)),
                right: Self(object_in(buffer, RIGHT)),
                is_wide: buffer.slot(IS_WIDE) == Value::TRUE,
            })
        }
    }

    /// Every string that is shorter than a rope is flat.
    #[inline(always)]
    pub fn as_flat(self) -> Option<Str> {
        match self.form() {
            Form::Flat(flat) => Some(flat),
            Form::Rope(_) => None,
        }
    }

    #[inline(always)]
    pub(super) fn as_narrow(self) -> Option<Str> {
        self.as_flat()
            .filter(|flat| flat.buffer().0.layout() == LayoutId::NARROW_BUFFER)
    }

    fn is_wide(self) -> bool {
        match self.form() {
            Form::Flat(flat) => flat.buffer().is_wide(),
            Form::Rope(rope) => rope.is_wide,
        }
    }

    /// Visits the flat parts from left to right. A rope may be too deep to recurse on.
    fn for_each_part(self, mut visit: impl FnMut(Characters<'_>)) {
        let mut waiting = vec![self];
        while let Some(string) = waiting.pop() {
            match string.form() {
                Form::Flat(flat) => visit(flat.characters()),
                Form::Rope(rope) => waiting.extend([rope.right, rope.left]),
            }
        }
    }
}

impl fmt::Display for AnyStr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(flat) = self.as_flat() {
            return flat.fmt(f);
        }
        let mut text = String::new();
        self.for_each_part(|part| text.extend(part.iter()));
        f.write_str(&text)
    }
}

impl Heap {
    #[inline(always)]
    pub fn flatten(&mut self, string: AnyStr) -> Result<Str, NoRoom> {
        string
            .as_flat()
            .map_or_else(|| self.flatten_rope(string), Ok)
    }

    #[cold]
    fn flatten_rope(&mut self, string: AnyStr) -> Result<Str, NoRoom> {
        let bytes = buffer_bytes(string.is_wide(), string.length());
        self.check_string_room(string.length(), bytes, bytes)?;
        let buffer = self.new_buffer(Space::Young, string.is_wide(), 0, string.length());
        string.for_each_part(|part| buffer.append(part));
        // SAFETY: a string has this slot, and the buffer has its characters from the start.
        unsafe { self.store(string.0, BUFFER, buffer.0.value()) };
        Ok(Str(string.0))
    }

    /// Joins any strings, and copies only the short ones.
    pub(super) fn join_as_rope(&mut self, parts: &[AnyStr]) -> Result<Value, NoRoom> {
        // What is too large to be flattened is refused now, where the program expects it.
        let length = parts.iter().map(|part| part.length()).sum();
        let bytes = buffer_bytes(parts.iter().any(|part| part.is_wide()), length);
        self.check_string_room(length, bytes, bytes)?;

        let mut joined = parts[0];
        for &part in &parts[1..] {
            joined = self.extend_rope(joined, part)?;
        }
        Ok(joined.value())
    }

    fn extend_rope(&mut self, left: AnyStr, right: AnyStr) -> Result<AnyStr, NoRoom> {
        if let Form::Rope(rope) = left.form()
            && rope.right.length() + right.length() <= LONGEST_COPIED_PART
        {
            let last = self.pair(rope.right, right)?;
            return self.pair(rope.left, last);
        }
        self.pair(left, right)
    }

    /// A rope of the two, unless they are too short for one.
    fn pair(&mut self, left: AnyStr, right: AnyStr) -> Result<AnyStr, NoRoom> {
        let length = left.length() + right.length();
        let joined = match (left.length(), right.length()) {
            (0, _) => right.value(),
            (_, 0) => left.value(),
            _ if length < SHORTEST_ROPE => self.append(left, right)?,
            _ => {
                let is_wide = Value::boolean(left.is_wide() || right.is_wide());
                let rope = self.allocate(LayoutId::ROPE, &[left.value(), right.value(), is_wide]);
                self.allocate_filled(
                    LayoutId::STRING,
                    &[Value::count(length), rope, Value::int(0)],
                )
                .value()
            }
        };
        Ok(as_string(joined))
    }

    /// `range` must lie within the string. Dropping the end of a rope, or taking it, leaves the
    /// rest in parts.
    #[inline(always)]
    pub fn substring_of(&mut self, string: AnyStr, range: Range<usize>) -> Result<Value, NoRoom> {
        match string.as_flat() {
            Some(flat) => Ok(self.substring(flat, range).expect("the range is within it")),
            None => self.substring_of_rope(string, range),
        }
    }

    #[inline(never)]
    fn substring_of_rope(
        &mut self,
        whole: AnyStr,
        whole_range: Range<usize>,
    ) -> Result<Value, NoRoom> {
        let mut string = whole;
        let mut range = whole_range.clone();
        for _ in 0..=DEEPEST_SEARCH {
            if range.len() == string.length() {
                return Ok(string.value());
            }
            let Form::Rope(Rope { left, right, .. }) = string.form() else {
                return self.substring_of(string, range);
            };
            let middle = left.length();
            if range.end <= middle {
                string = left;
            } else if range.start >= middle {
                string = right;
                range = range.start - middle..range.end - middle;
            } else if range.start == 0 && right.as_flat().is_some() {
                let kept = self.substring_of(right, 0..range.end - middle)?;
                return Ok(self.pair(left, as_string(kept))?.value());
            } else {
                break;
            }
        }
        let flat = self.flatten(whole)?;
        self.substring_of(flat.into(), whole_range)
    }
}

fn as_string(value: Value) -> AnyStr {
    AnyStr::of(value).expect("it has just been made")
}
