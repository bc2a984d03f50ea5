//! A Grace value in 64 bits.
//!
//! ```text
//! 0000 0000 0000 0000 ..= 0000 0000 7fff ffff   a small integer, zero or more
//! 0000 0000 8000 0000 ..  0001 0000 0000 0000   the address of an object
//! 0002 0000 0000 0000 ..  fffc 0000 0000 0000   a double, plus 2^49
//! fffc 0000 0000 000x                           false, true, done and the markers
//! ffff ffff 8000 0000 ..= ffff ffff ffff ffff   a negative small integer
//! ```
//!
//! This is NaN-boxing: adding 2^49 moves every double that arithmetic can produce clear of the
//! other ranges. A small integer is its own sign extension and an address is itself, so neither
//! needs boxing or unboxing, and zeroed memory holds valid values.
//!
//! A whole number may be held in either form. No program can tell which.

use super::{LayoutId, Object};
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const FLOAT_OFFSET: u64 = 1 << 49;
    pub const LOWEST_ADDRESS: u64 = 1 << 31;
    pub const ADDRESS_BITS: u32 = 48;

    pub const FALSE: Self = Self(0xfffc << 48);
    pub const TRUE: Self = Self(Self::FALSE.0 + 1);
    pub const DONE: Self = Self(Self::FALSE.0 + 2);
    /// Fills a variable, a field or an array slot that has no value yet.
    pub const UNINITIALISED: Self = Self(Self::FALSE.0 + 3);
    /// Compiled code returns this when an exception or a non-local return leaves it.
    pub const UNWINDING: Self = Self(Self::FALSE.0 + 4);
    /// A compiled loop returns this when it has handed its frames back to the interpreter.
    pub const RESUMED: Self = Self(Self::FALSE.0 + 5);
    /// A primitive that compiled code called has failed.
    pub const FAILED: Self = Self(Self::FALSE.0 + 6);

    #[inline(always)]
    pub const fn int(number: i32) -> Self {
        Self(number as i64 as u64)
    }

    /// Holds `number` as a double.
    #[inline(always)]
    pub fn float(number: f64) -> Self {
        // Only NaNs with a payload have higher bits than this one. The offset would carry some of
        // them into the markers, the integers and the addresses.
        const LAST_DOUBLE: u64 = 0xfff8 << 48;
        Self(number.to_bits().min(LAST_DOUBLE) + Self::FLOAT_OFFSET)
    }

    /// Holds `number` as a small integer if it is one.
    #[inline(always)]
    pub fn number(number: f64) -> Self {
        let small = number as i32;
        if f64::from(small).to_bits() == number.to_bits() {
            Self::int(small)
        } else {
            Self::float(number)
        }
    }

    /// A size or an index.
    #[inline(always)]
    pub fn count(count: usize) -> Self {
        i32::try_from(count).map_or_else(|_| Self::float(count as f64), Self::int)
    }

    #[inline(always)]
    pub const fn boolean(truth: bool) -> Self {
        Self(Self::FALSE.0 + truth as u64)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// # Safety
    /// If `bits` lie in the range of addresses, they must be those of a live object.
    #[inline(always)]
    pub const unsafe fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i32> {
        (i64::from(self.0 as i32) == self.0 as i64).then_some(self.0 as i32)
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        let bits = self.0.wrapping_sub(Self::FLOAT_OFFSET);
        (bits < Self::FALSE.0 - Self::FLOAT_OFFSET).then(|| f64::from_bits(bits))
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        self.as_float().or_else(|| self.as_int().map(f64::from))
    }

    /// The value as a small integer, in whichever form it is held.
    #[inline(always)]
    pub fn as_whole(self) -> Option<i32> {
        self.as_int().or_else(|| {
            self.as_float()
                .filter(|&x| f64::from(x as i32) == x)
                .map(|x| x as i32)
        })
    }

    /// Like [`Value::as_whole`], but not for negative zero, which the integer would not stand for.
    #[inline(always)]
    pub fn as_exact_int(self) -> Option<i32> {
        self.as_int()
            .or_else(|| Self::number(self.as_float()?).as_int())
    }

    /// The same value, held as a small integer if it is one.
    #[inline(always)]
    pub fn in_smallest_form(self) -> Self {
        self.as_float().map_or(self, Self::number)
    }

    #[inline(always)]
    pub fn as_boolean(self) -> Option<bool> {
        (self.0 & !1 == Self::FALSE.0).then_some(self == Self::TRUE)
    }

    /// Whether this is an address. Unlike most methods, it is safe on any thread.
    #[inline(always)]
    pub fn is_object(self) -> bool {
        self.0.wrapping_sub(Self::LOWEST_ADDRESS) >> Self::ADDRESS_BITS == 0
    }

    #[inline(always)]
    pub(crate) fn as_object(self) -> Option<Object> {
        // SAFETY: only `Object::value` and `from_bits` make a value in the range of addresses.
        self.is_object()
            .then(|| unsafe { Object::at(self.0 as *mut u64) })
    }

    pub fn is_string(self) -> bool {
        self.with_layout(LayoutId::STRING).is_some()
    }

    /// The object, if it has this layout.
    #[inline(always)]
    pub(crate) fn with_layout(self, layout: LayoutId) -> Option<Object> {
        self.as_object().filter(|object| object.layout() == layout)
    }

    #[inline(always)]
    pub fn layout(self) -> LayoutId {
        match self.as_object() {
            Some(object) => object.layout(),
            None if self.0 >> 3 != Self::FALSE.0 >> 3 => LayoutId::NUMBER,
            None if self.as_boolean().is_some() => LayoutId::BOOLEAN,
            None => LayoutId::DONE,
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (*self, self.as_int(), self.as_float()) {
            (_, Some(int), _) => write!(f, "{int}"),
            (_, _, Some(float)) => write!(f, "{float:?}"),
            (Self::TRUE, ..) => f.write_str("true"),
            (Self::FALSE, ..) => f.write_str("false"),
            (Self::DONE, ..) => f.write_str("done"),
            (Self::UNINITIALISED, ..) => f.write_str("uninitialised"),
            (Self::UNWINDING, ..) => f.write_str("unwinding"),
            (Self::FAILED, ..) => f.write_str("failed"),
            _ => f.write_str("object"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_is_of_exactly_one_kind() {
        let doubles = [
            0.0,
            -0.0,
            0.5,
            f64::MAX,
            f64::MIN,
            f64::INFINITY,
            f64::NEG_INFINITY,
            f64::NAN,
            -f64::NAN,
        ];
        let ints = [0, 1, -1, i32::MAX, i32::MIN].map(Value::int);
        for value in doubles
            .map(Value::float)
            .into_iter()
            .chain(ints)
            .chain([Value::TRUE, Value::FALSE])
        {
            let kinds = [
                value.as_int().is_some(),
                value.as_float().is_some(),
                value.as_boolean().is_some(),
            ];
            assert_eq!(kinds.iter().filter(|&&is| is).count(), 1, "{value:?}");
            assert!(!value.is_object());
            assert_eq!(
                value.layout() == LayoutId::NUMBER,
                value.as_number().is_some()
            );
        }
    }

    #[test]
    fn no_nan_passes_for_another_kind_of_value() {
        for bits in [0xfffa << 48, 0xfffe << 48 | 1 << 40, u64::MAX, 0x7fff << 48] {
            let value = Value::float(f64::from_bits(bits));
            assert!(value.as_float().is_some_and(f64::is_nan), "{bits:x}");
        }
    }

    #[test]
    fn negative_zero_and_large_numbers_stay_doubles() {
        assert_eq!(Value::number(3.0), Value::int(3));
        assert_eq!(Value::number(-0.0).as_int(), None);
        assert_eq!(Value::number(2147483648.0).as_float(), Some(2147483648.0));
    }
}
