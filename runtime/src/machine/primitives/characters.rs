//! The classes and the cases of single characters, with tables of them for compiled code.

use super::{Answer, Intrinsic as I, Primitive as P, string};
use crate::machine::Vm;
use crate::memory::{LayoutId, Value};
use std::sync::LazyLock;

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("stringStartsWithDigit", 1, |vm, a| {
        starts_with(vm, a[0], char::is_numeric)
    })
    .inline(I::StartsWith(CharacterTable::IsDigit))
    .giving(LayoutId::BOOLEAN),
    P::pure("stringStartsWithLetter", 1, |vm, a| {
        starts_with(vm, a[0], char::is_alphabetic)
    })
    .inline(I::StartsWith(CharacterTable::IsLetter))
    .giving(LayoutId::BOOLEAN),
    P::pure("stringStartsWithSpace", 1, |vm, a| {
        starts_with(vm, a[0], is_space)
    })
    .inline(I::StartsWith(CharacterTable::IsSpace))
    .giving(LayoutId::BOOLEAN),
];

/// A byte for each Latin-1 character: 1 or 0 for a class, and a code for a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CharacterTable {
    IsDigit,
    IsLetter,
    IsSpace,
    /// These two are right only for ASCII.
    Lower,
    Upper,
}

impl CharacterTable {
    const ALL: [Self; 5] = [
        Self::IsDigit,
        Self::IsLetter,
        Self::IsSpace,
        Self::Lower,
        Self::Upper,
    ];

    pub fn bytes(self) -> &'static [u8; 256] {
        static TABLES: LazyLock<[[u8; 256]; 5]> = LazyLock::new(|| {
            CharacterTable::ALL.map(|table| std::array::from_fn(|code| table.entry(code as u8)))
        });
        &TABLES[self as usize]
    }

    fn entry(self, code: u8) -> u8 {
        let character = char::from(code);
        match self {
            Self::IsDigit => character.is_numeric().into(),
            Self::IsLetter => character.is_alphabetic().into(),
            Self::IsSpace => is_space(character).into(),
            Self::Lower => code.to_ascii_lowercase(),
            Self::Upper => code.to_ascii_uppercase(),
        }
    }
}

fn starts_with(vm: &mut Vm, text: Value, class: fn(char) -> bool) -> Answer {
    let first = string(vm, text)?.characters().get(0);
    Ok(Value::boolean(first.is_some_and(class)))
}

/// Unicode's space separators, which leave out tabs and line breaks.
fn is_space(character: char) -> bool {
    character.is_whitespace()
        && !character.is_control()
        && !matches!(character, '\u{2028}' | '\u{2029}')
}
