//! The text that is searched, and what `^`, `$` and `\b` say about a position in it.
//!
//! A position is the number of characters before it.

use super::cases::{Folding, KELVIN_SIGN, LONG_S};
use super::tree::Assertion;

/// No text may be longer, so that a position fits 32 bits with values to spare.
pub const LONGEST_TEXT: usize = 1 << 29;
pub const LINE_TERMINATORS: [u32; 4] = [0x0a, 0x0d, 0x2028, 0x2029];

#[derive(Clone, Copy)]
pub enum Text<'a> {
    Latin1(&'a [u8]),
    Wide(&'a [char]),
}

/// One character of either kind of text. The matchers are compiled once for each.
pub trait Unit: Copy + Into<u32> {
    fn as_latin1(text: &[Self]) -> Option<&[u8]>;
}

impl Unit for u8 {
    fn as_latin1(text: &[u8]) -> Option<&[u8]> {
        Some(text)
    }
}

impl Unit for char {
    fn as_latin1(_: &[char]) -> Option<&[u8]> {
        None
    }
}

#[inline(always)]
pub fn code_after(text: &[impl Unit], position: usize) -> Option<u32> {
    text.get(position).map(|&unit| unit.into())
}

#[inline(always)]
pub fn code_before(text: &[impl Unit], position: usize) -> Option<u32> {
    code_after(text, position.checked_sub(1)?)
}

impl Assertion {
    #[inline(always)]
    pub fn holds(self, text: &[impl Unit], position: usize) -> bool {
        let ends_line = |code| LINE_TERMINATORS.contains(&code);
        match self {
            Self::TextStart => position == 0,
            Self::TextEnd => position == text.len(),
            Self::LineStart => code_before(text, position).is_none_or(ends_line),
            Self::LineEnd => code_after(text, position).is_none_or(ends_line),
            Self::WordBoundary {
                is_negated,
                folding,
            } => {
                let follows_word =
                    code_before(text, position).is_some_and(|code| is_word(code, folding));
                let precedes_word =
                    code_after(text, position).is_some_and(|code| is_word(code, folding));
                let is_boundary = follows_word != precedes_word;
                is_boundary != is_negated
            }
        }
    }
}

#[inline(always)]
fn is_word(code: u32, folding: Folding) -> bool {
    match u8::try_from(code) {
        Ok(byte) => byte.is_ascii_alphanumeric() || byte == b'_',
        Err(_) => {
            folding == Folding::Simple
                && (code == u32::from(LONG_S) || code == u32::from(KELVIN_SIGN))
        }
    }
}
