//! One bit for each word of a block, and the search for runs of them.

use std::ops::Range;

pub(super) const BITS: usize = 8 << 10;
const GROUP: usize = u64::BITS as usize;

#[repr(transparent)]
pub(super) struct Bitmap([u64; BITS / GROUP]);

impl Bitmap {
    pub const EMPTY: Self = Self([0; BITS / GROUP]);

    #[inline(always)]
    pub fn set(&mut self, bits: Range<usize>) {
        let mut next = bits.start;
        while next < bits.end {
            let offset = next % GROUP;
            let count = (bits.end - next).min(GROUP - offset);
            self.0[next / GROUP] |= u64::MAX >> (GROUP - count) << offset;
            next += count;
        }
    }

    /// The first run of bits that are `wanted`, at `from` or later.
    #[inline]
    pub fn next_run(&self, wanted: bool, from: usize) -> Option<Range<usize>> {
        let start = self.find(wanted, from)?;
        Some(start..self.find(!wanted, start).unwrap_or(BITS))
    }

    #[inline(always)]
    fn find(&self, wanted: bool, from: usize) -> Option<usize> {
        let mut next = from;
        loop {
            let group = *self.0.get(next / GROUP)?;
            let matches = if wanted { group } else { !group } >> (next % GROUP);
            if matches != 0 {
                return Some(next + matches.trailing_zeros() as usize);
            }
            next += GROUP - next % GROUP;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_found_within_groups_and_across_them() {
        let mut bitmap = Bitmap::EMPTY;
        for run in [3..5, 60..64, 64..200, 256..320, BITS - 1..BITS] {
            bitmap.set(run);
        }
        assert_eq!(bitmap.next_run(true, 0), Some(3..5));
        assert_eq!(bitmap.next_run(true, 5), Some(60..200));
        assert_eq!(bitmap.next_run(true, 200), Some(256..320));
        assert_eq!(bitmap.next_run(true, 320), Some(BITS - 1..BITS));
        assert_eq!(bitmap.next_run(false, 4), Some(5..60));
        assert_eq!(bitmap.next_run(false, 300), Some(320..BITS - 1));
        assert_eq!(bitmap.next_run(false, BITS - 1), None);
        assert_eq!(bitmap.next_run(true, BITS), None);
    }
}
