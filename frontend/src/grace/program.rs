//! What the loader learns from a parsed module before anything is compiled: what it imports, and
//! which of the names that lowering turns into jumps it declares.

use super::syntax::ast::{self, Header};
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub name: String,
    /// The quoted name; empty for the dialect of a module that names none.
    pub span: Span,
    pub is_dialect: bool,
}

/// The dialect, unless it is `none`, and then each module that is imported anywhere, once.
pub fn imports(ast: &ast::Module) -> Vec<Import> {
    let (dialect, span) = ast
        .dialect
        .as_ref()
        .map_or(("standard", Span::default()), |name| {
            (&name.text, name.span)
        });
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    if dialect != "none" {
        found.push(Import {
            name: dialect.into(),
            span,
            is_dialect: true,
        });
        seen.insert(dialect);
    }
    for path in &ast.summary.imports {
        if seen.insert(&path.text) {
            found.push(Import {
                name: path.text.to_string(),
                span: path.span,
                is_dialect: false,
            });
        }
    }
    found
}

/// A set of the names whose meaning the front end assumes unless the program declares them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Overrides(u16);

/// The first word of each such name. The operators come first.
const WORDS: [&str; 14] = [
    "&&", "||", "..", "downTo", "|", "&", "if", "while", "do", "repeat", "for", "valueOf",
    "abstract", "required",
];

/// As the whole body of a method, each of these says that another should supply it.
pub(super) const PLACEHOLDERS: [&str; 2] = ["abstract", "required"];

impl Overrides {
    pub const ALL: Self = Self(u16::MAX);
    /// Those requested of arbitrary objects, which code that is loaded later might declare.
    pub const OPERATORS: Self = Self(0b11_1111);

    fn of(word: &str) -> Self {
        Self(
            WORDS
                .iter()
                .position(|known| *known == word)
                .map_or(0, |index| 1 << index),
        )
    }

    pub(super) fn declared_by(header: &Header) -> Self {
        match &header.parts()[..] {
            // Every collection declares `do(_)`, which cannot answer `do(_)while(_)`.
            [only] if &*only.name.text == "do" => Self::default(),
            parts => Self::of(&parts[0].name.text),
        }
    }

    /// For a field, a temporary or a parameter, none of which can be a control structure.
    pub(super) fn declared_by_variable(name: &ast::Name) -> Self {
        match PLACEHOLDERS.contains(&&*name.text) {
            true => Self::of(&name.text),
            false => Self::default(),
        }
    }

    pub(super) fn has(self, word: &str) -> bool {
        self.0 & Self::of(word).0 != 0
    }
}

impl BitOr for Overrides {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Overrides {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

pub fn overrides(ast: &ast::Module) -> Overrides {
    ast.summary.overrides
}
