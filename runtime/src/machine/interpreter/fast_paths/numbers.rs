//! Arithmetic, comparisons and counted loops.

use super::{FastPaths, Next, Stopped, require};
use crate::machine::interpreter::op::Outcomes;
use crate::memory::Value;
use crate::model::{Seen, Source};
use std::cmp::Ordering;

/// `order` is `None` if an operand is NaN.
#[inline(always)]
fn satisfies(outcomes: Outcomes, order: Option<Ordering>) -> bool {
    let bit = order.map_or(3, |order| order as i8 + 1);
    outcomes >> bit & 1 == 1
}

impl FastPaths<'_> {
    #[inline(always)]
    pub(super) fn int(&self, source: Source) -> Result<i32, Stopped> {
        self.at.get(source).as_int().ok_or(Stopped)
    }

    /// An operand as a double. If it is held as one, `seen` gains `if_float`.
    #[inline(always)]
    fn number(&self, source: Source, seen: &mut Seen, if_float: Seen) -> Result<f64, Stopped> {
        let Some(float) = self.at.get(source).as_float() else {
            return self.int(source).map(f64::from);
        };
        *seen |= if_float;
        Ok(float)
    }

    /// Applies `operation` to two numbers. The site learns which were doubles, because the JIT
    /// gains by knowing that one is always an integer.
    #[inline(always)]
    fn on_floats<T>(
        &self,
        left: Source,
        right: Source,
        operation: impl FnOnce(f64, f64) -> T,
    ) -> Result<T, Stopped> {
        let mut seen = Seen::empty();
        let left = self.number(left, &mut seen, Seen::FLOAT_LEFT)?;
        let right = self.number(right, &mut seen, Seen::FLOAT_RIGHT)?;
        self.at.tally().note(seen);
        Ok(operation(left, right))
    }

    /// `operation` fails where the result is not a small integer.
    #[inline(always)]
    pub(super) fn on_ints(
        &mut self,
        to: u32,
        left: Source,
        right: Source,
        operation: impl FnOnce(i32, i32) -> Option<i32>,
    ) -> Next {
        let result = operation(self.int(left)?, self.int(right)?).ok_or(Stopped)?;
        self.answer(to, Value::int(result))
    }

    #[inline(always)]
    pub(super) fn on_numbers(
        &mut self,
        to: u32,
        left: Source,
        right: Source,
        on_ints: impl FnOnce(i32, i32) -> Option<i32>,
        on_floats: impl FnOnce(f64, f64) -> f64,
    ) -> Next {
        if self.on_ints(to, left, right, on_ints).is_ok() {
            return Ok(());
        }
        let result = self.on_floats(left, right, on_floats)?;
        self.answer(to, Value::float(result))
    }

    #[inline(always)]
    pub(super) fn compare(
        &self,
        outcomes: Outcomes,
        left: Source,
        right: Source,
    ) -> Result<bool, Stopped> {
        self.on_floats(left, right, |x, y| satisfies(outcomes, x.partial_cmp(&y)))
    }

    #[inline(always)]
    fn int_register(&self, register: u32) -> Result<i32, Stopped> {
        self.at.register(register).as_int().ok_or(Stopped)
    }

    /// Jumps past the loop if its range is empty.
    #[inline(always)]
    pub(super) fn enter_range(
        &mut self,
        step: i32,
        counter: u32,
        limit: u32,
        distance: i32,
    ) -> Next {
        let direction = self.int_register(limit)?.cmp(&self.int_register(counter)?);
        self.jump_if(direction as i32 == -step, distance)
    }

    #[inline(always)]
    pub(super) fn next_in_range(
        &mut self,
        step: i32,
        counter: u32,
        limit: u32,
        distance: i32,
    ) -> Next {
        let current = self.int_register(counter)?;
        if current == self.int_register(limit)? {
            return self.jump(1);
        }
        require(self.at.tally().take_turn())?;
        // It has not reached the limit, so it cannot overflow.
        self.at.set(counter, Value::int(current.wrapping_add(step)));
        self.jump(distance)
    }
}
