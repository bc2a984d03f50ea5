//! Lays out Grace source text in the one style of `gracejit fmt`.
//!
//! Only white space changes, and lines are neither joined nor broken. So the text is handled as a
//! list of `tokens`, not printed from its tree. The tree only tells the `roles` of the tokens that
//! could be read in two ways. `spacing` then parts the tokens of a line, `indentation` places each
//! line, and `printer` writes them with their comments. A text that has no tree, for its tabs or
//! its indentation, goes through `mending` first.
//!
//! Invariant: a text is answered only if it has been seen to have the same tree and comments.

mod indentation;
mod mending;
mod printer;
mod roles;
mod spacing;
#[cfg(test)]
mod tests;
mod tokens;

use super::syntax::{self, ast};
use crate::{Diagnostic, SourceFile, Span};
use roles::Roles;

/// The text of `source` in the one style, with line feeds and without a byte-order mark. It fails
/// with the faults of syntax, unless those are only tabs and indentation that can be mended.
pub fn format(source: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (text, tree) = match syntax::parse(source) {
        Ok(tree) => (restyle(source.text(), &tree), tree),
        Err(faults) => {
            let mended = mending::mend(source.text(), faults)?;
            (restyle(&mended.text, &mended.tree), mended.tree)
        }
    };
    if text == source.text() || is_faithful(&text, source.text(), &tree) {
        return Ok(text);
    }
    let message = "this file cannot be formatted without a change to its meaning or its comments";
    let note = "that is a fault of the formatter, not of the program";
    Err(vec![
        Diagnostic::error(Span::default(), message).with_note(note),
    ])
}

fn restyle(text: &str, tree: &ast::Module) -> String {
    let roles = Roles::of(tree);
    let mut tokens = tokens::read(text, &roles).expect("the brackets of a text that parses match");
    spacing::regularise(&mut tokens);
    printer::print(&tokens)
}

/// Whether `text` has this `tree`, and the comments of `original`.
fn is_faithful(text: &str, original: &str, tree: &ast::Module) -> bool {
    // The printed form of a tree has everything but the places of its nodes.
    let is_same_tree = |new: ast::Module| new.to_string() == tree.to_string();
    syntax::parse_if_right(text).is_some_and(is_same_tree) && comments(text).eq(comments(original))
}

fn comments(text: &str) -> impl Iterator<Item = &str> {
    let spans = syntax::comments(text).into_iter();
    spans.map(|span| text[span.range()].trim_end())
}
