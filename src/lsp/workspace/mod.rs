//! Finds and analyses modules, and does so again only when something that they rest on has changed.
//!
//! The editor's text of a file hides the one on disk. Unlike the loader, this goes on after any
//! fault: a module is analysed from as much as could be parsed, and a missing import may have any
//! method. Within a *round*, which is the handling of one message, each file is looked at once.

mod documents;

pub use documents::Document;

use super::library_files::LibraryFiles;
use super::module::{Import, Inputs, Key, Module, Parsed, Text};
use crate::library::{self, CORE};
use crate::loader::{self, LoaderSettings, search};
use gracejit_frontend::{Diagnostic, SourceFile, grace};
use indexmap::IndexMap;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

pub struct Workspace {
    pub settings: LoaderSettings,
    pub library: LibraryFiles,
    /// The folders that the editor has open.
    pub roots: Vec<PathBuf>,
    /// The one that was changed last comes last.
    documents: IndexMap<Key, Document>,
    /// Counts the texts that the editor has given.
    revision: u64,
    parsed: HashMap<Key, Cached>,
    modules: HashMap<Key, Rc<Module>>,
    /// The modules that this round has found to be up to date.
    current: HashMap<Key, Rc<Module>>,
    /// The modules that lead to the one being analysed, each with its path.
    importers: IndexMap<Key, String>,
}

#[derive(Clone)]
struct Cached {
    stamp: Stamp,
    parsed: Rc<Parsed>,
}

/// It changes when a text does.
#[derive(Clone, PartialEq)]
enum Stamp {
    Library,
    Revision(u64),
    File { modified: SystemTime, size: u64 },
}

impl Workspace {
    pub fn new(settings: LoaderSettings, roots: Vec<PathBuf>) -> Self {
        Self {
            library: LibraryFiles::new(settings.library.clone()),
            settings,
            roots,
            documents: IndexMap::new(),
            revision: 0,
            parsed: HashMap::new(),
            modules: HashMap::new(),
            current: HashMap::new(),
            importers: IndexMap::new(),
        }
    }

    pub fn begin_round(&mut self) {
        self.current.clear();
        self.importers.clear();
    }

    pub fn core(&mut self) -> Option<Rc<Module>> {
        self.library_module(CORE).ok()
    }

    pub fn library_module(&mut self, name: &str) -> Result<Rc<Module>, String> {
        self.module(&Key::Library(name.into()), Path::new(name))
    }

    /// `path` is how the file was reached, which is how its user knows it.
    pub fn module(&mut self, key: &Key, path: &Path) -> Result<Rc<Module>, String> {
        if let Some(module) = self.current.get(key) {
            return Ok(module.clone());
        }
        let parsed = self.parse(key, path)?;
        let source = &parsed.text.source;
        self.importers.insert(key.clone(), source.path().into());
        let imports = grace::imports(&parsed.ast)
            .iter()
            .map(|import| self.import(import, key, &parsed))
            .map(|outcome| outcome.map_or_else(Import::Missing, Import::Found))
            .collect();
        self.importers.pop();

        let (name, core) = match key {
            Key::Library(name) if library::follows_core(name) => (name.clone(), self.core()),
            Key::Library(name) => (name.clone(), None),
            _ => (loader::module_name(source.path()), None),
        };
        let is_unchanged = |known: &&Rc<Module>| {
            Rc::ptr_eq(&known.inputs().parsed, &parsed) && known.inputs().imports == imports
        };
        let module = match self.modules.get(key).filter(is_unchanged) {
            Some(known) => known.clone(),
            None => Rc::new(Module::new(Inputs {
                key: key.clone(),
                name,
                parsed,
                imports,
                core,
                policies: self.settings.policies,
            })),
        };
        self.modules.insert(key.clone(), module.clone());
        self.current.insert(key.clone(), module.clone());
        Ok(module)
    }

    fn parse(&mut self, key: &Key, path: &Path) -> Result<Rc<Parsed>, String> {
        let document = self.documents.get(key);
        let stamp = match (key, document) {
            (Key::Library(_), _) => Stamp::Library,
            (_, Some(document)) => Stamp::Revision(document.revision),
            _ => stamp_of(path).map_err(|error| error.to_string())?,
        };
        if let Some(cached) = self.parsed.get(key).filter(|it| it.stamp == stamp) {
            return Ok(cached.parsed.clone());
        }
        let text = match (key, document) {
            (Key::Library(name), _) => {
                let source = self.library.source(name).ok_or("there is no such module")?;
                Text::new(source, false)
            }
            (_, Some(document)) => document.to_text(),
            _ => Text::new(read(path)?, false),
        };
        let parsed = Rc::new(Parsed::of(text));
        let cached = Cached {
            stamp,
            parsed: parsed.clone(),
        };
        self.parsed.insert(key.clone(), cached);
        Ok(parsed)
    }

    /// It looks where the loader does.
    fn import(
        &mut self,
        import: &grace::Import,
        importer: &Key,
        parsed: &Parsed,
    ) -> Result<Rc<Module>, Diagnostic> {
        let is_default_dialect = import.is_dialect && parsed.ast.dialect.is_none();
        let places = match importer {
            Key::Library(_) => Vec::new(),
            _ if is_default_dialect => Vec::new(),
            _ => search::places(
                &import.name,
                parsed.text.source.path(),
                &self.settings.module_path,
            ),
        };
        let mut files = places.iter().map(|path| (path, key_of(path)));
        let file = files.find(|(path, key)| path.is_file() || self.documents.contains_key(key));
        // A file that seems to import itself means the library's module of its name.
        let name = search::library_name(&import.name);
        let is_in_library = name != CORE && self.library.has(name);
        let (path, key) = match file {
            Some((path, key)) if key != *importer || !is_in_library => (path.as_path(), key),
            _ if is_in_library => (Path::new(name), Key::Library(name.into())),
            _ => return Err(search::missing(import, &places)),
        };
        if let Some(first) = self.importers.get_index_of(&key) {
            let paths: Vec<_> = self.importers[first..]
                .values()
                .map(String::as_str)
                .collect();
            return Err(search::cycle(import.span, &paths));
        }
        loader::with_stack(|| self.module(&key, path)).map_err(|reason| {
            let message = format!("cannot read {}: {reason}", path.display());
            Diagnostic::error(import.span, message)
        })
    }

    /// Does `work` as if these modules had these texts, and then puts everything back.
    pub fn supposing<T>(
        &mut self,
        texts: Vec<(Key, SourceFile)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let documents = self.documents.clone();
        let mut kept = Vec::new();
        for (key, source) in texts {
            kept.push((
                key.clone(),
                self.parsed.remove(&key),
                self.modules.remove(&key),
            ));
            self.revision += 1;
            self.documents
                .insert(key, Document::supposed(&source, self.revision));
        }
        self.begin_round();
        // The editor's texts must come back even if the work panics.
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(self)));
        self.documents = documents;
        for (key, parsed, module) in kept {
            self.parsed.extend(parsed.map(|it| (key.clone(), it)));
            self.modules.extend(module.map(|it| (key, it)));
        }
        self.begin_round();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// A file that is not saved yet is known by its folder.
pub fn key_of(path: &Path) -> Key {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let real = path.canonicalize().ok().or_else(in_folder);
    Key::File(real.unwrap_or_else(|| path.into()))
}

fn stamp_of(path: &Path) -> std::io::Result<Stamp> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        // To read a pipe could take for ever.
        return Err(std::io::Error::other("it is not an ordinary file"));
    }
    Ok(Stamp::File {
        modified: metadata.modified()?,
        size: metadata.len(),
    })
}

fn read(path: &Path) -> Result<SourceFile, String> {
    let decoded = loader::read_source(path).map_err(|error| error.to_string())?;
    decoded.map_err(|rejection| rejection.0[0].1.message.clone())
}
