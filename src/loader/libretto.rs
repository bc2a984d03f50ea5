//! Loads Libretto programs. Each is one unit, whose only import is the support module.

use super::{CORE, Loader, Origin, Unit, UnitId, module_name, read_source};
use gracejit_frontend::grace::Interface;
use gracejit_frontend::libretto::{self, EXTENSION, Program, SUPPORT};
use gracejit_frontend::{Diagnostic, Rejection, SourceFile, Span};
use gracejit_runtime::ModuleSource;
use std::path::Path;

/// The stack that the passes need for the largest expression that the parser accepts, with room to
/// spare.
const STACK_BYTES: usize = 64 << 20;

pub fn is_libretto(path: &str) -> bool {
    Path::new(path)
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// Parses a program and its packages.
pub fn read_libretto(source: &SourceFile) -> Result<Program, Rejection> {
    with_stack(|| libretto::read(source, &read_source))
}

impl Loader {
    /// Compiles a program, and gives its warnings too.
    pub fn load_libretto(&mut self, source: &SourceFile) -> Result<(UnitId, Rejection), Rejection> {
        let program = read_libretto(source)?;
        let (mut module, warnings) = with_stack(|| program.compile(&module_name(source.path())))?;
        module.files = program.files();
        let Some(support) = self
            .library_module(CORE)?
            .and(self.library_module(SUPPORT)?)
        else {
            let fault = Diagnostic::error(
                Span::default(),
                format!("the library has no module \"{SUPPORT}\""),
            );
            return Err(Rejection::new(source, [fault]));
        };
        let interface = Interface::default();
        let origin = Origin::Libretto(program.into());
        Ok((
            self.add(Unit {
                tree: None,
                module: module.into(),
                interface,
                imports: vec![support],
                origin,
            }),
            warnings,
        ))
    }

    /// What compiles the parametric strings that a Libretto program computes as it runs.
    pub fn string_compiler(&self, unit: UnitId) -> Option<ModuleSource> {
        let Origin::Libretto(program) = &self.unit(unit).origin else {
            return None;
        };
        let program = program.clone();
        Some(Box::new(move |text| {
            with_stack(|| program.compile_string(text)).map_err(|fault| {
                let place = text
                    .get(..fault.span.start as usize)
                    .map_or(0, |before| before.chars().count())
                    + 1;
                format!(
                    "this string cannot be applied: at its character {place}, {}",
                    fault.message
                )
            })
        }))
    }
}

fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES, STACK_BYTES, work)
}
