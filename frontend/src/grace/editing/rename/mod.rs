//! Gives a declaration and all its mentions a new name, or says why that cannot be done safely.
//!
//! It takes three steps. `reach` finds every place that must change, and refuses if some request
//! might or might not mean the declaration. `spelling` chooses the new word for each. The caller
//! then analyses the edited texts, and [`Renaming::verify`] makes sure that every name in them
//! still means what it did.

mod exposure;
mod reach;
mod spelling;

use super::families::Family;
use super::symbols::{Context, Occurrence, Symbol};
use super::{Cursor, ModuleId, Place, Program};
use crate::diagnostic::{Diagnostic, Severity};
use crate::grace::Analysis;
use crate::grace::syntax;
use crate::source::Span;
use spelling::Spelling;

pub struct Edit {
    pub place: Place,
    pub text: String,
}

pub struct Refusal {
    pub reason: String,
    /// What stands in the way.
    pub place: Option<Place>,
}

pub struct Renaming {
    /// In the order of the text. None overlap.
    pub edits: Vec<Edit>,
    /// The modules whose meaning the edits could change.
    pub neighbours: Vec<ModuleId>,
    family: Family,
}

/// The word that the user chose.
struct Subject {
    symbol: Symbol,
    /// Which part of the symbol's declaration it is.
    index: usize,
}

impl Refusal {
    fn new(reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self {
            reason,
            place: None,
        }
    }

    fn at(place: Place, reason: impl Into<String>) -> Self {
        Self {
            place: Some(place),
            ..Self::new(reason)
        }
    }
}

impl Program<'_> {
    /// The word that would be renamed, if it is one of the program's own.
    pub fn renameable_word(&self, cursor: Cursor) -> Result<Span, Refusal> {
        let occurrence = self.name_at(cursor)?;
        self.subject_of(cursor.module, &occurrence)?;
        Ok(occurrence.word)
    }

    /// `new_name` is one word, for the part at the cursor, or else a word for each part.
    pub fn rename(&self, cursor: Cursor, new_name: &str) -> Result<Renaming, Refusal> {
        let subject = self.subject_of(cursor.module, &self.name_at(cursor)?)?;
        let reach = self.reach_of(subject.symbol)?;
        let old_words = self.texts_of(subject.symbol.module, &self.words_of(subject.symbol));
        let spelling = Spelling::new(old_words, subject.index, new_name, &reach.family)?;

        let mut edits = Vec::new();
        for name in reach.names {
            let old = self.texts_of(name.module, &name.words);
            for (index, new) in spelling.changes_to(&old) {
                let place = Place {
                    module: name.module,
                    span: name.words[index],
                };
                let text = new.into();
                edits.push(Edit { place, text });
            }
        }
        edits.sort_by_key(|edit| edit.place);
        edits.dedup_by_key(|edit| edit.place);
        Ok(Renaming {
            edits,
            neighbours: reach.neighbours,
            family: reach.family,
        })
    }

    fn texts_of(&self, module: ModuleId, words: &[Span]) -> Vec<&str> {
        let places = words.iter().map(|&span| Place { module, span });
        places.map(|place| self.text_at(place)).collect()
    }

    fn name_at(&self, cursor: Cursor) -> Result<Occurrence<'_>, Refusal> {
        self.occurrence_at(cursor)
            .ok_or_else(|| Refusal::new("there is no name here"))
    }

    fn subject_of(&self, module: ModuleId, occurrence: &Occurrence) -> Result<Subject, Refusal> {
        let word = self.modules[module].source.slice(occurrence.word);
        if !syntax::is_name(word) {
            return Err(Refusal::new(format!(
                "'{word}' is not a name that can change"
            )));
        }
        let candidates = match occurrence.context {
            Context::Declaration(symbol) => vec![symbol],
            Context::Mention(_) => self.symbols_at(Cursor {
                module,
                offset: occurrence.word.start,
            }),
        };
        let Some(symbol) = candidates.first().map(|&it| self.method_if_flag(it)) else {
            return Err(Refusal::new(format!(
                "the program does not declare '{word}'"
            )));
        };
        if self.is_library(symbol.module) {
            return Err(Refusal::new(format!("'{word}' belongs to the library")));
        }
        // A request of a generalised method may repeat parts, or leave them out.
        let declared = self.texts_of(symbol.module, &self.words_of(symbol));
        let index = Some(occurrence.index)
            .filter(|&index| declared.get(index) == Some(&word))
            .or_else(|| declared.iter().position(|other| *other == word))
            .ok_or_else(|| Refusal::new(format!("the declaration has no part '{word}'")))?;
        Ok(Subject { symbol, index })
    }
}

impl Renaming {
    /// `after` has the modules of `before` in the same order, with the edits made.
    pub fn verify(&self, before: &Program, after: &Program) -> Result<(), Refusal> {
        for &module in self.neighbours.iter().filter(|&&it| !before.is_library(it)) {
            let old = before.modules[module];
            let new = after.modules[module];
            if old.ast.node_count != new.ast.node_count
                || old.mentions().len() != new.mentions().len()
            {
                return Err(Refusal::new("the program would be read differently"));
            }
            let mut pairs = errors_of(new).zip(errors_of(old).map(Some).chain([None]));
            if errors_of(new).count() > errors_of(old).count()
                && let Some((fault, _)) =
                    pairs.find(|(new, old)| old.is_none_or(|old| old.message != new.message))
            {
                return Err(Refusal::new(format!("then {}", fault.message)));
            }
            for (was, is) in old.mentions().iter().zip(new.mentions()) {
                if before.resolved(module, was) != after.resolved(module, is) {
                    let span = was.words[0];
                    let reason = format!("then '{}' would mean something else", is.name);
                    return Err(Refusal::at(Place { module, span }, reason));
                }
            }
        }
        let renamed = after.family_of(self.family.members.iter().copied());
        let mut joiners = renamed.members.difference(&self.family.members).copied();
        let joiner = joiners
            .next()
            .or_else(|| after.possible_overrider(&renamed, &self.neighbours));
        if let Some(joiner) = joiner {
            let reason = "then it could override another method, or be overridden by it";
            return Err(Refusal::at(before.place_of(joiner), reason));
        }
        let mut neighbours = self.neighbours.iter().map(|&it| before.modules[it]);
        let has_tests = neighbours.any(|it| it.options.is_library && it.options.name == "gUnit");
        let is_test = |family: &Family| {
            let is_named_so = family
                .names
                .iter()
                .any(|it| it.to_string().starts_with("test"));
            is_named_so && before.is_public(family.members[0])
        };
        if has_tests && is_test(&self.family) != is_test(&renamed) {
            return Err(Refusal::new(
                "gUnit runs just the methods whose names begin with 'test'",
            ));
        }
        after.check_not_requested_by_runtime(&renamed)
    }
}

fn errors_of<'a>(module: &'a Analysis) -> impl Iterator<Item = &'a Diagnostic> {
    let all = module.diagnostics.iter();
    all.filter(|fault| fault.severity == Severity::Error)
}
