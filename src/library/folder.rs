//! Compiles library modules from a folder of source files. The build script uses this file too.

use gracejit_frontend::diagnostic::Related;
use gracejit_frontend::grace::{self, Interface, Options, syntax};
use gracejit_frontend::{Diagnostic, Rejection, SourceFile, Span, decode::decode};
use gracejit_ir::{JoinedFile, Module};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The module that the runtime relies on. It is the files of the folder of this name, joined.
pub const CORE: &str = "core";
/// The only module that `core` imports.
const CONTROL: &str = "control";

#[derive(Clone, Serialize, Deserialize)]
pub struct Compiled {
    pub module: Arc<Module>,
    pub interface: Interface,
}

pub type Outcome = Result<Compiled, Rejection>;

/// Whether the module is compiled after `core`, and so knows its interface.
pub fn follows_core(name: &str) -> bool {
    name != CORE && name != CONTROL
}

pub fn options<'a>(name: &'a str, core: Option<&'a Interface>) -> Options<'a> {
    Options {
        name,
        is_library: true,
        core,
        ..Options::default()
    }
}

pub struct Folder {
    root: PathBuf,
    /// A module is `None` while its imports are being compiled.
    outcomes: HashMap<String, Option<Outcome>>,
}

impl Folder {
    pub fn new(root: PathBuf) -> Self {
        Self {
            root,
            outcomes: HashMap::new(),
        }
    }

    /// `None` means that there is no such module, or that it imports itself.
    pub fn module(&mut self, name: &str) -> Option<Outcome> {
        if let Some(known) = self.outcomes.get(name) {
            return known.clone();
        }
        self.outcomes.insert(name.into(), None);
        let outcome = self.read(name).map(|files| self.compile(name, &files?));
        self.outcomes.insert(name.into(), outcome.clone());
        outcome
    }

    /// The text that the module is compiled from.
    pub fn source(&self, name: &str) -> Option<SourceFile> {
        Some(Joined::new(&self.read(name)?.ok()?).source)
    }

    fn read(&self, name: &str) -> Option<Result<Vec<SourceFile>, Rejection>> {
        let mut paths = vec![self.root.join(format!("{name}.grace"))];
        if name == CORE {
            paths = fs::read_dir(self.root.join(name))
                .ok()?
                .flatten()
                .map(|entry| entry.path())
                .collect();
            paths.retain(|path| {
                path.extension()
                    .is_some_and(|extension| extension == "grace")
            });
            paths.sort();
        }
        let read = |path: &Path| Some(decode(&path.to_string_lossy(), &fs::read(path).ok()?));
        paths
            .iter()
            .map(|path| read(path))
            .collect::<Option<_>>()
            .filter(|_| !paths.is_empty())
    }

    fn compile(&mut self, name: &str, files: &[SourceFile]) -> Outcome {
        let joined = Joined::new(files);
        let ast = syntax::parse(&joined.source).map_err(|faults| joined.reject(faults))?;
        let mut needed = |name: &str, span: Span| {
            let message = format!("the library module \"{name}\" is missing, or imports itself");
            self.module(name)
                .unwrap_or_else(|| Err(joined.reject(vec![Diagnostic::error(span, message)])))
        };
        let imports = grace::imports(&ast)
            .into_iter()
            .map(|import| needed(&import.name, import.span));
        let imports = imports.collect::<Result<Vec<_>, _>>()?;
        let core = follows_core(name)
            .then(|| needed(CORE, Span::default()))
            .transpose()?;

        let options = options(name, core.as_ref().map(|core| &core.interface));
        let interfaces: Vec<_> = imports.iter().map(|import| &import.interface).collect();
        let (mut module, interface) = grace::compile(&ast, &joined.source, &interfaces, &options)
            .map_err(|faults| joined.reject(faults))?;
        if let Err(fault) = gracejit_ir::verify(&module) {
            return Err(joined.reject(vec![Diagnostic::error(
                Span::default(),
                format!("invalid bytecode: {fault}"),
            )]));
        }
        let files = files
            .iter()
            .zip(&joined.starts)
            .map(|(file, &start)| JoinedFile {
                path: file.path().into(),
                lines_before: joined.source.position_at(start).line - 1,
            });
        module.files = files.collect();
        Ok(Compiled {
            module: Arc::new(module),
            interface,
        })
    }
}

/// Several files as one text.
struct Joined<'a> {
    files: &'a [SourceFile],
    starts: Vec<u32>,
    source: SourceFile,
}

impl<'a> Joined<'a> {
    fn new(files: &'a [SourceFile]) -> Self {
        let mut text = String::new();
        let mut starts = Vec::new();
        for file in files {
            starts.push(text.len() as u32);
            text += file.text();
            text.push('\n');
        }
        Self {
            files,
            starts,
            source: SourceFile::new(files[0].path(), text),
        }
    }

    /// The file in which `span` starts, and the span within that file.
    fn locate(&self, span: Span) -> (&'a SourceFile, Span) {
        let index = self.starts.partition_point(|&start| start <= span.start) - 1;
        let file = &self.files[index];
        let start = self.starts[index];
        let within = |offset: u32| (offset - start).min(file.text().len() as u32);
        (
            file,
            Span {
                start: within(span.start),
                end: within(span.end),
            },
        )
    }

    /// Reports each fault against its own file. A related place may be in another, so it becomes a
    /// note.
    fn reject(&self, faults: Vec<Diagnostic>) -> Rejection {
        let relocate = |mut fault: Diagnostic| {
            for Related { span, message } in std::mem::take(&mut fault.related) {
                let (file, span) = self.locate(span);
                fault.notes.push(format!(
                    "{}:{}: {message}",
                    file.path(),
                    file.position(span).line
                ));
            }
            let (file, span) = self.locate(fault.span);
            (Arc::new(file.clone()), Diagnostic { span, ..fault })
        };
        Rejection(faults.into_iter().map(relocate).collect())
    }
}
