//! The Grace front end: [`syntax`] makes a tree, [`names`] resolves and checks it, and `lower`
//! turns it into bytecode. A module is compiled alone, knowing only the [`Interface`]s of its
//! imports.
//!
//! [`types`], [`format`](mod@format), [`view`] and [`editing`] serve the tools.

pub mod editing;
pub mod format;
mod interface;
mod lower;
pub mod names;
mod program;
pub mod syntax;
#[cfg(test)]
mod testing;
pub mod types;
pub mod view;
pub mod walk;

pub use interface::Interface;
pub use names::Analysis;
pub use names::policy::{Policies, Policy};
pub use program::{Import, Overrides, imports, overrides};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::SourceFile;
use syntax::ast;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The name by which programs know the module.
    pub name: &'a str,
    /// A library module may name `primitive` and `core`, and its annotations are not checked.
    pub is_library: bool,
    pub policies: Policies,
    /// The union of [`overrides`] over the program's modules outside the library.
    pub overrides: Overrides,
    /// What a library module reaches as `core`. Without it, a parent from there is not manifest.
    pub core: Option<&'a Interface>,
    /// The earlier inputs of an interactive session, oldest first. They enclose the module as its
    /// dialect does, but show their confidential names too. They follow its imports in the
    /// bytecode.
    pub earlier_inputs: &'a [&'a Interface],
}

/// Resolves and checks a module. `imports` has one interface for each of [`imports`], in order.
pub fn analyse<'a>(
    ast: &'a ast::Module,
    source: &'a SourceFile,
    imports: &[&'a Interface],
    options: &Options<'a>,
) -> Analysis<'a> {
    Analysis::of(ast, source, imports, *options)
}

/// Gives the bytecode and what importers need to know, or else every fault of the module.
pub fn compile(
    ast: &ast::Module,
    source: &SourceFile,
    imports: &[&Interface],
    options: &Options,
) -> Result<(gracejit_ir::Module, Interface), Vec<Diagnostic>> {
    let mut analysis = analyse(ast, source, imports, options);
    analysis
        .diagnostics
        .retain(|diagnostic| diagnostic.severity == Severity::Error);
    if !analysis.diagnostics.is_empty() {
        return Err(analysis.diagnostics);
    }
    Ok((lower::lower(&analysis), analysis.interface()))
}
