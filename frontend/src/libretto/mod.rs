//! The Libretto front end: `syntax` makes trees, `program` gathers their definitions, and `lower`
//! turns them into bytecode.
//!
//! Dispatch depends on every class and method there is, so all the packages of a program become one
//! module. Its imports are [`SUPPORT`] alone.

mod lower;
mod program;
mod syntax;
#[cfg(test)]
mod tests;

pub use program::Program;

use crate::{Diagnostic, Rejection, SourceFile};
use cranelift_entity::PrimaryMap;
use gracejit_ir::{JoinedFile, Module};
use program::PackageId;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use syntax::{Operators, Scanned};

pub const EXTENSION: &str = "libretto";
/// The library module that lowered code calls.
pub const SUPPORT: &str = "libretto/support";

const LONGEST_IMPORT_CHAIN: usize = 256;

/// Reads the file of an imported package.
pub type Reader<'a> = &'a dyn Fn(&Path) -> std::io::Result<Result<SourceFile, Rejection>>;

/// Parses a program with all that it imports, and checks its definitions.
pub fn read(main: &SourceFile, reader: Reader) -> Result<Program, Rejection> {
    let mut search = Search {
        reader,
        operators: Operators::default(),
        files: PrimaryMap::new(),
        importers: Vec::new(),
        known: FxHashMap::default(),
    };
    search.add(main)?;
    Program::new(search.files, search.operators)
}

impl Program {
    /// Gives the bytecode with its warnings, or else every fault.
    pub fn compile(&self, name: &str) -> Result<(Module, Rejection), Rejection> {
        lower::program(self, name)
    }

    /// Compiles a string that the running program applies. The module imports [`SUPPORT`] and then
    /// the program, and answers `evaluate(context, escape)`.
    pub fn compile_string(&self, text: &str) -> Result<Module, Diagnostic> {
        lower::string(self, &syntax::template(text, &self.operators)?)
    }

    /// The syntax tree of the main file.
    pub fn syntax_tree(&self) -> String {
        format!("{:#?}\n", self.packages[self.main()].ast)
    }

    pub fn files(&self) -> Vec<JoinedFile> {
        let file = |package: &program::Package| JoinedFile {
            path: package.source.path().into(),
            lines_before: package.lines_before,
        };
        self.packages.values().map(file).collect()
    }

    /// The file and its line for a line of the bytecode. Code that stands in no file is at line 0.
    pub fn locate(&self, line: u32) -> Option<(&SourceFile, u32)> {
        let package = self
            .packages
            .values()
            .rfind(|package| package.lines_before < line)?;
        Some((&package.source, line - package.lines_before))
    }
}

/// A file that has been found, but not yet parsed.
struct File {
    scanned: Scanned,
    /// The package that each of its imports names.
    imports: FxHashMap<String, PackageId>,
}

/// The state of the search through a program's imports. All its files are in one folder.
struct Search<'a> {
    reader: Reader<'a>,
    operators: Operators,
    files: PrimaryMap<PackageId, File>,
    importers: Vec<PathBuf>,
    known: FxHashMap<PathBuf, PackageId>,
}

impl Search<'_> {
    fn add(&mut self, source: &SourceFile) -> Result<PackageId, Rejection> {
        let scanned = Scanned::new(source, &mut self.operators)
            .map_err(|fault| Rejection::new(source, [fault]))?;
        let mut imports = FxHashMap::default();
        self.importers.push(source.path().into());
        for span in scanned.imports() {
            let name = source.slice(span);
            let path = Path::new(source.path()).with_file_name(format!("{name}.{EXTENSION}"));
            let refuse =
                |message: String| Rejection::new(source, [Diagnostic::error(span, message)]);
            let package = if let Some(&known) = self.known.get(&path) {
                known
            } else if let Some(first) = self.importers.iter().position(|importer| *importer == path)
            {
                let cycle = self.importers[first..]
                    .iter()
                    .chain([&path])
                    .map(|path| path.to_string_lossy());
                return Err(refuse(format!(
                    "these imports form a cycle: {}",
                    cycle.collect::<Vec<_>>().join(" -> ")
                )));
            } else if self.importers.len() >= LONGEST_IMPORT_CHAIN {
                return Err(refuse(format!(
                    "imports are nested more than {LONGEST_IMPORT_CHAIN} deep"
                )));
            } else {
                let unreadable = |error| {
                    refuse(format!(
                        "cannot read the package {name} from {}: {error}",
                        path.display()
                    ))
                };
                self.add(&(self.reader)(&path).map_err(unreadable)??)?
            };
            imports.insert(name.into(), package);
        }
        let id = self.files.push(File { scanned, imports });
        self.known
            .extend(self.importers.pop().map(|path| (path, id)));

        Ok(id)
    }
}
