//! From Libretto source text to a syntax tree.
//!
//! The grammar in `libretto.pest` makes trees of [`tokens`]. When the [`Operators`] of all the
//! program's files are known, the `parser` reads `definitions` and `expressions` from them, never
//! going back.

pub mod ast;
mod definitions;
mod expressions;
mod operators;
mod parser;
mod primaries;
mod tokens;

pub use operators::Operators;

use crate::{Diagnostic, SourceFile, Span, advice};
use parser::Parser;
use tokens::{Kind, Token};

/// A file that has been read as far as is possible without knowing the program's operators.
pub struct Scanned {
    pub source: SourceFile,
    tokens: Vec<Token>,
}

impl Scanned {
    pub fn new(source: &SourceFile, operators: &mut Operators) -> Result<Self, Diagnostic> {
        let tokens = tokens::of_file(source.text()).map_err(|fault| advised(fault, source))?;
        operators.find_in(&tokens, source.text());
        Ok(Self {
            source: source.clone(),
            tokens,
        })
    }

    /// The packages that it imports from.
    pub fn imports(&self) -> Vec<Span> {
        let is_import = |pair: &&[Token]| {
            pair[0].kind == Kind::Word
                && pair[1].kind == Kind::Word
                && self.source.slice(pair[0].span) == "import"
        };
        let levels = [&self.tokens]
            .into_iter()
            .chain(self.tokens.iter().map(|token| &token.inner));
        levels
            .flat_map(|level| level.windows(2))
            .filter(is_import)
            .map(|pair| pair[1].span)
            .collect()
    }

    pub fn parse(self, operators: &Operators) -> (SourceFile, Result<ast::Package, Diagnostic>) {
        let text = self.source.text();
        let tokens = operators.divide(self.tokens, text);
        let package = Parser::new(text, operators, &tokens).package();
        let package = package.map_err(|fault| advised(fault, &self.source));
        (self.source, package)
    }
}

fn advised(fault: Diagnostic, source: &SourceFile) -> Diagnostic {
    match advice::for_libretto_syntax(source, fault.span.start) {
        Some(advice) => advice.replacing(fault),
        None => fault,
    }
}

/// Reads the whole of `text` as a parametric string.
pub fn template(text: &str, operators: &Operators) -> Result<Vec<ast::Piece>, Diagnostic> {
    Parser::new(text, operators, &[]).template(Span::new(0, text.len()), false)
}
