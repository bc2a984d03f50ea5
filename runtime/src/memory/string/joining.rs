//! Joining strings, in place where that is possible.
//!
//! A string that reaches an end of the characters in use can grow there without a copy, since no
//! other string has characters beyond it. A copy is given room to do so, which makes repeated
//! joining linear. Where neither would help, a long result is a rope.

use super::buffer::MOST_FRONT_ROOM;
use super::making::{Space, buffer_bytes};
use super::rope::SHORTEST_ROPE;
use super::{AnyStr, Characters, LONGEST_STRING, SHORTEST_SLICE, Str};
use crate::memory::{Heap, NoRoom, Value};
use smallvec::SmallVec;

/// Some strings to be joined, seen as the longest of them and what is added around it.
struct Join {
    /// The index of the longest.
    anchor: usize,
    /// How many characters come before it, in it, and in all.
    before: usize,
    kept: usize,
    length: usize,
    is_wide: bool,
}

impl Join {
    #[inline(always)]
    fn of(parts: &[Str]) -> Self {
        let mut join = Self {
            anchor: 0,
            before: 0,
            kept: 0,
            length: 0,
            is_wide: false,
        };
        for (index, part) in parts.iter().enumerate() {
            if part.length() > join.kept {
                join.anchor = index;
                join.kept = part.length();
                join.before = join.length;
            }
            join.length += part.length();
            join.is_wide |= part.buffer().is_wide();
        }
        join
    }

    fn after(&self) -> usize {
        self.length - self.kept - self.before
    }
}

impl Heap {
    /// The common cases of [`Heap::concatenate`]: a brief result, or a narrow string that has room
    /// after it.
    #[inline(always)]
    pub fn append(&mut self, left: AnyStr, right: AnyStr) -> Result<Value, NoRoom> {
        if let Some(joined) = self.join_if_brief(&[left.value(), right.value()]) {
            return Ok(joined);
        }
        let Some((first, second)) = left.as_flat().zip(right.as_flat()) else {
            return self.join_as_rope(&[left, right]);
        };
        if let kept @ Characters::Narrow([_, ..]) = first.characters()
            && let added @ Characters::Narrow([_, ..]) = second.characters()
        {
            let buffer = first.buffer();
            let start = first.start();
            let length = kept.len() + added.len();
            if buffer.high() == start + kept.len() && start + length <= buffer.capacity() {
                buffer.append(added);
                return Ok(self.string_of(Space::Young, buffer, start..start + length));
            }
        }
        self.concatenate_flat(&[first, second])
    }

    /// A short result shares nothing, so it needs no plan.
    #[inline(always)]
    fn join_short(&mut self, parts: &[Str], length: usize, is_wide: bool) -> Value {
        let buffer = self.new_buffer(Space::Young, is_wide, 0, length);
        for part in parts {
            buffer.append(part.characters());
        }
        self.string_of(Space::Young, buffer, 0..length)
    }

    #[inline]
    pub fn concatenate(&mut self, parts: &[AnyStr]) -> Result<Value, NoRoom> {
        let mut flat_parts = SmallVec::<[Str; 8]>::new();
        for part in parts {
            match part.as_flat() {
                Some(flat) => flat_parts.push(flat),
                None => return self.join_as_rope(parts),
            }
        }
        self.concatenate_flat(&flat_parts)
    }

    /// Joins strings around the longest of them, in its own buffer if there is room.
    fn concatenate_flat(&mut self, parts: &[Str]) -> Result<Value, NoRoom> {
        let join = Join::of(parts);
        let Some(anchor) = parts.get(join.anchor) else {
            return Ok(self.new_string(""));
        };
        if join.kept == join.length {
            return Ok(anchor.value());
        }
        if join.length < SHORTEST_SLICE {
            return Ok(self.join_short(parts, join.length, join.is_wide));
        }

        let old = anchor.buffer();
        let start = anchor.start();
        let end = start + join.kept;
        let is_outermost = !old.is_sealed()
            && (join.before == 0 || start == old.low())
            && (join.after() == 0 || end == old.high());
        // A long string that gains a little at one end is likely to gain more there.
        let is_growing = is_outermost && 2 * join.kept > join.length;
        let fits = join.is_wide == old.is_wide()
            && join.before <= start
            && end + join.after() <= old.capacity();
        if is_growing && fits {
            for part in parts[..join.anchor].iter().rev() {
                old.prepend(part.characters());
            }
            for part in &parts[join.anchor + 1..] {
                old.append(part.characters());
            }
            return Ok(self.string_of(Space::Young, old, start - join.before..end + join.after()));
        }

        if !is_growing && join.length >= SHORTEST_ROPE {
            let parts: SmallVec<[AnyStr; 8]> = parts.iter().map(|&part| part.into()).collect();
            return self.join_as_rope(&parts);
        }

        // The new buffer may be twice as large as the string, to give it room to grow.
        let bytes = buffer_bytes(join.is_wide, join.length);
        self.check_string_room(join.length, bytes, bytes.saturating_mul(2))?;
        let room = |is_wanted: bool| {
            if is_growing && is_wanted {
                join.length / 2
            } else {
                0
            }
        };
        // No buffer is longer than a string may be, so growing in place needs no check.
        let most_room = LONGEST_STRING - join.length;
        let front = room(join.before > 0 || old.low() > 0)
            .min(MOST_FRONT_ROOM)
            .min(most_room);
        let back =
            room(join.after() > 0 || old.capacity() >= old.high() + 8).min(most_room - front);
        let buffer = self.new_buffer(
            Space::Young,
            join.is_wide,
            front,
            front + join.length + back,
        );
        for part in parts {
            buffer.append(part.characters());
        }
        // The copy is what grows from now on. To add to the original again must not copy it again.
        if join.length >= SHORTEST_ROPE {
            old.seal();
        }
        Ok(self.string_of(Space::Young, buffer, front..front + join.length))
    }
}
