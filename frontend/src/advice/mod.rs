//! Remedies for the habits that people bring from other languages.
//!
//! The advice is data, in the folder `tables`, whose notation `table` and `shape` describe. It
//! is read only when there is a fault to word, so it costs a correct program nothing.
//!
//! Invariant: advice never decides whether something is a fault. And no advice is better than wrong
//! advice, so a row names the token at which the fault must lie, and the kind of receiver.

mod exceptions;
mod receivers;
mod shape;
mod table;
#[cfg(test)]
mod tests;
mod tokens;

pub use exceptions::for_exception;
pub(crate) use receivers::{Absence, for_confidential_field};

use crate::{Diagnostic, Fix, SourceFile};
use table::Table;

const SYNTAX: Table = Table(include_str!("tables/syntax.txt"));
const NAMES: Table = Table(include_str!("tables/names.txt"));
const METHODS: Table = Table(include_str!("tables/methods.txt"));
const EXCEPTIONS: Table = Table(include_str!("tables/exceptions.txt"));
const LIBRETTO: Table = Table(include_str!("tables/libretto.txt"));

/// How the runtime and Libretto begin their guess at a misspelt name.
const GUESS: &str = ". Did you mean ";

pub(crate) struct Advice {
    help: String,
    fix: Option<Fix>,
}

impl From<String> for Advice {
    fn from(help: String) -> Self {
        Self { help, fix: None }
    }
}

impl Advice {
    /// The fault with this as its remedy, instead of any that it had.
    pub fn replacing(self, fault: Diagnostic) -> Diagnostic {
        Diagnostic {
            help: Some(self.help),
            fix: self.fix.map(Box::new),
            ..fault
        }
    }
}

/// What a name that resolves to nothing might be. Each has its section of the table of names.
#[derive(Clone, Copy)]
pub(crate) enum Unknown {
    /// A keyword of another language.
    Keyword,
    /// A function or a global object of another language.
    Function,
    /// A later part of a request.
    Part,
    /// A variable, which has been given arguments.
    Variable,
    /// A method without parameters, likewise.
    Nullary,
}

/// For a fault of Grace's syntax at `offset`.
pub(crate) fn for_syntax(source: &SourceFile, offset: u32) -> Option<Advice> {
    SYNTAX.by_shape("syntax", source, offset)
}

pub(crate) fn for_unknown(kind: Unknown, source: &SourceFile, offset: u32) -> Option<Advice> {
    let section = match kind {
        Unknown::Keyword => "keyword",
        Unknown::Function => "function",
        Unknown::Part => "part",
        Unknown::Variable => "variable",
        Unknown::Nullary => "nullary",
    };
    NAMES.by_shape(section, source, offset)
}

/// For a request of the dialect that lacks the part `word`.
pub(crate) fn for_missing_part(word: &str) -> Option<Advice> {
    NAMES.by_word("expected", word).map(Advice::from)
}

pub(crate) fn for_annotation(word: &str) -> Option<String> {
    NAMES.by_word("annotation", word)
}

pub(crate) fn for_libretto_syntax(source: &SourceFile, offset: u32) -> Option<Advice> {
    // After the colon that ends a Python header, the parser reads on into the next line.
    let line = source.line(source.position_at(offset).line)?;
    let earlier = source.text()[..line.start as usize].trim_end();
    let colon = earlier.strip_suffix(':').map(|header| header.len() as u32);
    let at = |offset| LIBRETTO.by_shape("syntax", source, offset);
    colon.and_then(at).or_else(|| at(offset))
}

pub(crate) fn for_libretto_class(word: &str) -> Option<String> {
    LIBRETTO.by_word("class", word)
}

/// Adds the remedy, if there is one, to a fault of a running Libretto program or to the warning
/// that foretells it.
pub fn with_libretto_remedy(fault: Diagnostic, source: &SourceFile) -> Diagnostic {
    let is_unknown_name = [
        "unknown field, function or variable",
        "there is no variable or field",
    ]
    .iter()
    .any(|words| fault.message.contains(words));
    let advice = is_unknown_name
        .then(|| LIBRETTO.by_shape("name", source, fault.span.start))
        .flatten();
    match advice.or_else(|| LIBRETTO.by_message("message", &fault.message)) {
        Some(advice) => without_guess(advice.replacing(fault)),
        None => fault,
    }
}

/// A remedy is surer than a guess at the spelling, which would only distract from it.
fn without_guess(mut fault: Diagnostic) -> Diagnostic {
    if let Some(start) = fault
        .message
        .rfind(GUESS)
        .filter(|_| fault.message.ends_with('?'))
    {
        fault.message.truncate(start);
    }
    fault
}
