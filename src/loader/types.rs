//! Gives the type checker every module of a program as source.
//!
//! Compiled modules carry no types, so that `run` never pays for them. Each module is therefore
//! analysed again, exactly as when it was compiled, which gives its shapes the same keys.

use super::{Key, Loader, Origin, Root, Unit, UnitId, parse, with_stack};
use crate::library::{self, CORE};
use gracejit_frontend::grace::syntax::ast;
use gracejit_frontend::grace::{self, Analysis};
use gracejit_frontend::{Diagnostic, SourceFile};
use std::collections::HashSet;

/// What `check` reports of a module, in the order of the source.
pub fn all_faults(analysis: &Analysis, type_faults: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut faults = analysis.diagnostics.clone();
    faults.extend(analysis.unanswerable_requests());
    // Both checks notice a request that a known receiver cannot answer.
    let reported: HashSet<_> = faults.iter().map(|fault| fault.span).collect();
    faults.extend(
        type_faults
            .into_iter()
            .filter(|fault| !reported.contains(&fault.span)),
    );
    faults.sort_by_key(|fault| fault.span.start);
    faults
}

impl Root<'_> {
    /// `analysis` is this module's.
    pub fn type_faults(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let loader = self.loader;
        let parsed: Vec<_> = loader
            .units
            .values()
            .filter_map(|unit| loader.parse_again(unit))
            .collect();
        with_stack(|| {
            let others = parsed
                .iter()
                .map(|(unit, source, ast)| loader.analyse_again(unit, source, ast));
            grace::types::check(analysis, &others.collect::<Vec<_>>())
        })
    }
}

impl Loader {
    fn parse_again<'a>(&self, unit: &'a Unit) -> Option<(&'a Unit, SourceFile, ast::Module)> {
        let source = match &unit.origin {
            Origin::Source(source) => source.clone(),
            Origin::Library => self.library.source(&unit.module.name)?,
            Origin::Libretto(_) => return None,
        };
        let ast = parse(&source).ok()?;
        Some((unit, source, ast))
    }

    fn analyse_again<'a>(
        &'a self,
        unit: &'a Unit,
        source: &'a SourceFile,
        ast: &'a ast::Module,
    ) -> Analysis<'a> {
        let name = &unit.module.name;
        let options = match unit.origin {
            Origin::Library => {
                let core = &self.unit(self.by_key[&Key::Library(CORE.into())]).interface;
                library::options(name, library::follows_core(name).then_some(core))
            }
            _ => self.options(name),
        };
        let written: &[UnitId] = &unit.imports[..grace::imports(ast).len()];
        grace::analyse(ast, source, &self.interfaces(written), &options)
    }
}
