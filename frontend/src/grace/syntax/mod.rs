//! From Grace source text to a syntax tree, in three linear passes.
//!
//! `layout` applies the rules of indentation and limits nesting, the grammar in `grace.pest` finds
//! the structure, and `build` makes the tree. Every span is in the source.
//!
//! Each pass goes on after a fault. A text is first read on the presumption that it is right, which
//! spends nothing on recovery. Only if it is not is it read again, with repairs, and `faults` then
//! chooses and words what to report.

pub mod ast;
mod build;
mod characters;
mod faults;
mod indentation;
mod layout;
mod print;
#[cfg(test)]
mod recovery_tests;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use characters::continues_word;
pub use characters::{KEYWORDS, first_token, is_name};
pub use layout::{MAX_NESTING, comments, is_unfinished};

use crate::decode::{MAX_SOURCE_SIZE, too_large};
use crate::{Diagnostic, SourceFile, Span};
use faults::Faults;
use grammar::{Grammar, Rule};
use layout::Prepared;
use pest::Parser;
use pest::iterators::Pair;
use std::ops::Range;

/// How many faults of syntax are reported for one file.
pub const MOST_FAULTS: usize = 20;

/// What pest makes of a text is some forty times its size. So it is given about this much at a
/// time, and the builder finds the result still in the cache.
const PIECE_BYTES: usize = 2048;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grace/syntax/grace.pest"]
    pub struct Grammar;
}

/// As much of a module as could be understood, with its faults of syntax.
pub struct Recovered {
    /// It may be [analysed](super::analyse) whatever its faults, but compiled only if it has none.
    /// [`ast`] says what stands for the parts that are missing.
    pub module: ast::Module,
    /// In the order of the source, and at most [`MOST_FAULTS`].
    pub faults: Vec<Diagnostic>,
}

pub fn parse(source: &SourceFile) -> Result<ast::Module, Vec<Diagnostic>> {
    let Recovered { module, faults } = parse_with_recovery(source);
    if faults.is_empty() {
        Ok(module)
    } else {
        Err(faults)
    }
}

/// Gives a tree for any text, as an editor needs while its user types.
pub fn parse_with_recovery(source: &SourceFile) -> Recovered {
    if source.text().len() > MAX_SOURCE_SIZE {
        return Recovered {
            module: parse_with_recovery(&SourceFile::new("", "")).module,
            faults: vec![too_large()],
        };
    }
    if let Some(module) = parse_if_right(source.text()) {
        let faults = Vec::new();
        return Recovered { module, faults };
    }
    let prepared = layout::repair(source.text());
    let mut builder = build::Builder::new(source.text(), &prepared);
    let mut faults = Faults::new(source, &prepared);
    for piece in pieces(&prepared) {
        match parse_piece(&prepared, piece.clone()) {
            Some(pair) => {
                faults.find_in(piece.start, pair.clone());
                builder.piece(piece.start, pair);
            }
            None => faults.add(Diagnostic::error(
                Span::default(),
                "this file is nested too deeply to parse",
            )),
        }
    }
    let (module, faults_of_tree) = builder.module();
    Recovered {
        module,
        faults: faults.finish(faults_of_tree),
    }
}

/// Stops at the first sign of a fault, without wording it.
pub(crate) fn parse_if_right(text: &str) -> Option<ast::Module> {
    let prepared = layout::prepare(text);
    if !prepared.faults.is_empty() {
        return None;
    }
    let mut builder = build::Builder::new(text, &prepared);
    for piece in pieces(&prepared) {
        let pair = parse_piece(&prepared, piece.clone())?;
        if faults::any_in(pair.clone()) {
            return None;
        }
        builder.piece(piece.start, pair);
    }
    let (module, faults) = builder.module();
    faults.is_empty().then_some(module)
}

/// The grammar accepts every prepared text, so pest fails only when it runs out of native stack.
fn parse_piece(prepared: &Prepared, piece: Range<usize>) -> Option<Pair<'_, Rule>> {
    let mut pairs = Grammar::parse(Rule::module, &prepared.text[piece]).ok()?;
    pairs.next()
}

/// Divides the text into runs of whole statements. There is at least one.
fn pieces(prepared: &Prepared) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for &cut in &prepared.cuts {
        if cut - start >= PIECE_BYTES {
            pieces.push(start..cut);
            start = cut;
        }
    }
    pieces.push(start..prepared.text.len());
    pieces
}
