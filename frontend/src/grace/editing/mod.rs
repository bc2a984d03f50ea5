//! Answers an editor's questions about a program, from the scope graphs and the type checker.
//!
//! `symbols` identifies what a name means across modules, and `families` groups the methods that
//! override each other. `navigation`, `description`, `completion`, `outline` and `rename` each
//! answer one kind of question. They speak in spans, and know nothing of any protocol.
//!
//! The modules may have faults, of syntax too.

mod completion;
mod description;
mod families;
mod navigation;
mod outline;
mod rename;
mod symbols;

pub use completion::{Completion, STAND_INS};
pub use description::{Description, Kind};
pub use outline::{Heading, outline};
pub use rename::{Edit, Refusal, Renaming};

pub use super::types::ModuleId;

use super::Analysis;
use super::names::ShapeKey;
use super::names::graph::ObjectId;
use super::types::{Strictness, Typing};
use crate::source::Span;
use cranelift_entity::PrimaryMap;
use std::cell::OnceCell;
use std::collections::BTreeMap;

/// Some modules, with all that they import.
pub struct Program<'a> {
    modules: PrimaryMap<ModuleId, &'a Analysis<'a>>,
    /// By the key of each module's own shape, which is the least of its keys.
    by_first_key: BTreeMap<ShapeKey, ModuleId>,
    comments: PrimaryMap<ModuleId, OnceCell<Vec<Span>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub module: ModuleId,
    pub span: Span,
}

/// A position between two characters.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub module: ModuleId,
    pub offset: u32,
}

impl<'a> Program<'a> {
    /// The modules are numbered in this order. The library's `core` must be among them.
    pub fn new(modules: impl IntoIterator<Item = &'a Analysis<'a>>) -> Self {
        let modules: PrimaryMap<ModuleId, _> = modules.into_iter().collect();
        let by_first_key = modules
            .iter()
            .map(|(id, module)| (module.key_of(ObjectId::MODULE), id))
            .collect();
        let comments = modules.keys().map(|_| OnceCell::new()).collect();
        Self {
            modules,
            by_first_key,
            comments,
        }
    }

    fn module_with(&self, key: ShapeKey) -> Option<ModuleId> {
        let (_, &nearest) = self.by_first_key.range(..=key).next_back()?;
        self.modules[nearest].object_with(key).map(|_| nearest)
    }

    fn imports_of(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        let imports = self.modules[module].imports.iter();
        imports.filter_map(|import| self.module_with(import.interface.root))
    }

    fn is_library(&self, module: ModuleId) -> bool {
        self.modules[module].options.is_library
    }

    fn text_at(&self, place: Place) -> &'a str {
        self.modules[place.module].source.slice(place.span)
    }

    fn typing(&self, module: ModuleId, strictness: Strictness) -> Typing<'a> {
        Typing::new(self.modules.clone(), module, strictness)
    }
}
