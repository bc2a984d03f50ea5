//! From Grace source text to a syntax tree, in three linear passes.
//!
//! `layout` applies the rules of indentation and limits nesting, the grammar in `grace.pest` finds
//! the structure, and `build` makes the tree. None of them moves any text, so every offset is the
//! source's.

pub mod ast;
mod build;
mod characters;
mod faults;
mod indentation;
mod layout;
mod print;
#[cfg(test)]
mod tests;

pub use characters::{KEYWORDS, first_token};
pub use faults::indentation_hint;
pub use layout::{MAX_NESTING, comments, is_unfinished};

use crate::decode::{MAX_SOURCE_SIZE, too_large};
use crate::{Diagnostic, SourceFile, Span};
use grammar::{Grammar, Rule};
use pest::Parser;
use std::ops::Range;

/// What pest makes of a text is some forty times its size. So it is given about this much at a
/// time, and the builder finds the result still in the cache.
const PIECE_BYTES: usize = 2048;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grace/syntax/grace.pest"]
    pub struct Grammar;
}

/// Stops at the first fault in layout or grammar, since later ones mostly follow from it.
pub fn parse(source: &SourceFile) -> Result<ast::Module, Vec<Diagnostic>> {
    if source.text().len() > MAX_SOURCE_SIZE {
        return Err(vec![too_large()]);
    }
    let prepared = layout::prepare(source).map_err(|fault| vec![fault])?;
    let mut builder = build::Builder::default();
    for piece in pieces(&prepared) {
        let start = piece.start;
        // The grammar accepts every text, so pest fails only when it runs out of native stack.
        let mut pairs = Grammar::parse(Rule::module, &prepared.text[piece]).map_err(|_| {
            vec![Diagnostic::error(
                Span::default(),
                "this file is nested too deeply to parse",
            )]
        })?;
        if let Some(fault) = faults::first(source, &prepared.text, start, pairs.clone()) {
            return Err(vec![fault]);
        }
        builder.piece(start, pairs.next().expect("the grammar yields one module"));
    }
    builder.module(&prepared.text)
}

/// Divides the text into runs of whole statements. There is at least one.
fn pieces(prepared: &layout::Prepared) -> Vec<Range<usize>> {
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
