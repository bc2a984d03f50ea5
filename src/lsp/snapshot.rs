//! The modules that one request concerns, and the conversion of places in them.

use super::module::{Key, Module, Text};
use super::workspace::{Workspace, key_of};
use super::{Answer, uris};
use crate::loader::{self, files_under};
use gracejit_frontend::Span;
use gracejit_frontend::grace::editing::{Cursor, ModuleId, Place, Program};
use indexmap::IndexMap;
use lsp_types::{Location, Position, Range, Uri};
use std::ops;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A search of more files than this is more likely of a home folder than of a project.
const MOST_FILES: usize = 10_000;

/// The module of the document that was asked about.
pub const SUBJECT: ModuleId = ModuleId(0);

pub struct Snapshot {
    /// In the order of their `ModuleId`s. Each one's imports are here too.
    modules: IndexMap<Key, Rc<Module>>,
    /// Which lines of the subject the document has. Only a file of `core` has less than all.
    lines: ops::Range<u32>,
}

impl Snapshot {
    /// There is none for a Libretto program.
    pub fn of(workspace: &mut Workspace, uri: &Uri) -> Answer<Option<Self>> {
        let path = uris::path_of(uri);
        let in_library = path.as_ref().and_then(|it| workspace.library.module_at(it));
        let (subject, lines) = match in_library {
            Some((name, piece)) => (workspace.library_module(&name)?, piece.lines),
            None => {
                let open = workspace.key_of_document(uri).cloned();
                let key = open.or_else(|| path.as_deref().map(key_of));
                let key = key.ok_or_else(|| format!("{} is not open", uri.as_str()))?;
                let path = path.unwrap_or_default();
                if loader::is_libretto(&path.to_string_lossy()) {
                    return Ok(None);
                }
                (workspace.module(&key, &path)?, 0..u32::MAX)
            }
        };
        let modules = IndexMap::new();
        let mut snapshot = Self { modules, lines };
        snapshot.add([subject].into_iter().chain(workspace.core()));
        Ok(Some(snapshot))
    }

    /// The same modules in the same order, as they are now.
    pub fn again(&self, workspace: &mut Workspace) -> Answer<Self> {
        let mut modules = IndexMap::new();
        for (key, module) in &self.modules {
            let path = Path::new(module.text().source.path());
            modules.insert(key.clone(), workspace.module(key, path)?);
        }
        let lines = self.lines.clone();
        Ok(Self { modules, lines })
    }

    fn add(&mut self, modules: impl IntoIterator<Item = Rc<Module>>) {
        let mut pending: Vec<_> = modules.into_iter().collect();
        pending.reverse();
        while let Some(module) = pending.pop() {
            if !self.modules.contains_key(module.key()) {
                pending.extend(module.imports().cloned());
                self.modules.insert(module.key().clone(), module);
            }
        }
    }

    /// Adds whatever could import the subject: the open texts, and the files in the editor's
    /// folders, or beside the subject if it is in none. It fails if some cannot be read.
    pub fn add_workspace(&mut self, workspace: &mut Workspace) -> Answer<()> {
        let subject = Path::new(self.subject().text().source.path()).to_owned();
        let mut files = Vec::new();
        let mut outcome = Ok(());
        for root in &workspace.roots {
            match files_under(root, &[".grace"]) {
                Ok(found) => files.extend(found),
                Err(error) => outcome = Err(format!("cannot search {}: {error}", root.display())),
            }
        }
        let is_file = matches!(self.subject().key(), Key::File(_));
        if is_file && !workspace.roots.iter().any(|root| subject.starts_with(root)) {
            files.extend(files_beside(&subject));
        }
        files.sort();
        files.dedup();
        if files.len() > MOST_FILES {
            files.truncate(MOST_FILES);
            outcome = Err(format!("the workspace has more than {MOST_FILES} modules"));
        }
        let on_disk = files.into_iter().map(|path| (key_of(&path), path));
        let open = workspace.documents().into_iter();
        let open = open.map(|(key, document)| (key, PathBuf::from(document.path)));
        for (key, path) in open.chain(on_disk) {
            let is_grace = !loader::is_libretto(&path.to_string_lossy());
            // A file that is no text is no part of any program.
            if is_grace && workspace.library.module_at(&path).is_none() {
                self.add(workspace.module(&key, &path));
            }
        }
        outcome
    }

    pub fn program(&self) -> Program<'_> {
        Program::new(self.modules.values().map(|module| module.analysis()))
    }

    pub fn modules(&self) -> impl Iterator<Item = &Rc<Module>> {
        self.modules.values()
    }

    pub fn module(&self, id: ModuleId) -> &Rc<Module> {
        &self.modules[id.0 as usize]
    }

    pub fn subject(&self) -> &Rc<Module> {
        self.module(SUBJECT)
    }

    pub fn text(&self) -> &Text {
        self.subject().text()
    }

    pub fn cursor(&self, mut position: Position) -> Cursor {
        position.line = position.line.saturating_add(self.lines.start);
        Cursor {
            module: SUBJECT,
            offset: self.text().offset(position),
        }
    }

    /// Where a span of the subject is in the document, if it is there.
    pub fn range(&self, span: Span) -> Option<Range> {
        let range = self.text().range(span);
        let is_within = self.lines.contains(&range.start.line);
        is_within.then(|| moved_up(range, self.lines.start))
    }

    pub fn location(&self, workspace: &mut Workspace, place: Place) -> Option<Location> {
        let module = self.module(place.module);
        let text = module.text();
        let range = text.range(place.span);
        let Key::Library(name) = module.key() else {
            return Some(Location::new(uri_of(workspace, module)?, range));
        };
        let piece = workspace
            .library
            .file_with(name, &text.source, range.start.line)?;
        let uri = uris::uri_of(&piece.path)?;
        Some(Location::new(uri, moved_up(range, piece.lines.start)))
    }
}

/// For a module outside the library.
pub fn uri_of(workspace: &Workspace, module: &Module) -> Option<Uri> {
    let open = workspace
        .document(module.key())
        .and_then(|it| it.uri.clone());
    open.or_else(|| uris::uri_of(Path::new(module.text().source.path())))
}

fn moved_up(mut range: Range, lines: u32) -> Range {
    range.start.line -= lines;
    range.end.line -= lines;
    range
}

fn files_beside(file: &Path) -> Vec<PathBuf> {
    let entries = file.parent().and_then(|folder| folder.read_dir().ok());
    let paths = entries
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    let is_grace = |path: &PathBuf| path.extension().is_some_and(|it| it == "grace");
    paths.filter(is_grace).collect()
}
