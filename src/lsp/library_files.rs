//! Gives the library's source real files, so that an editor can go to a definition there.
//!
//! The embedded library is copied into the user's cache, a file at a time as they are wanted. The
//! folder's name has a hash of the whole, so two versions of gracejit do not disturb each other.

use crate::library::{CORE, Library};
use gracejit_frontend::SourceFile;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub struct LibraryFiles {
    library: Library,
    /// The folder that holds the modules, if they are not embedded.
    own_folder: Option<PathBuf>,
    cache: OnceCell<Option<PathBuf>>,
    pieces: HashMap<String, Vec<Piece>>,
}

/// One file of a module. Only `core` has several, which are compiled as one text.
#[derive(Clone)]
pub struct Piece {
    pub path: PathBuf,
    /// Its lines in that text, counted from 0.
    pub lines: std::ops::Range<u32>,
}

impl LibraryFiles {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let own_folder = folder.map(|folder| std::path::absolute(&folder).unwrap_or(folder));
        Self {
            library: Library::new(own_folder.clone()),
            own_folder,
            cache: OnceCell::new(),
            pieces: HashMap::new(),
        }
    }

    pub fn source(&self, name: &str) -> Option<SourceFile> {
        self.library.source(name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.library.has(name)
    }

    fn cache(&self) -> Option<&PathBuf> {
        let find = || {
            let variable = |name| {
                env::var_os(name)
                    .filter(|it| !it.is_empty())
                    .map(PathBuf::from)
            };
            let caches = variable("XDG_CACHE_HOME")
                .or_else(|| variable("LOCALAPPDATA"))
                .or_else(|| Some(env::home_dir()?.join(".cache")))?;
            let name = format!("{:016x}", Library::embedded_hash());
            Some(caches.join("gracejit").join(name))
        };
        self.cache.get_or_init(find).as_ref()
    }

    fn pieces_of(&mut self, name: &str) -> Option<&[Piece]> {
        if !self.pieces.contains_key(name) {
            let module = self.library.module(name)?.ok()?.module;
            let ends = module.files.iter().skip(1).map(|next| next.lines_before);
            let mut pieces = Vec::new();
            for (file, end) in module.files.iter().zip(ends.chain([u32::MAX])) {
                let path = match self.own_folder {
                    Some(_) => PathBuf::from(&file.path),
                    None => self.cache()?.join(&file.path),
                };
                let lines = file.lines_before..end;
                pieces.push(Piece { path, lines });
            }
            self.pieces.insert(name.into(), pieces);
        }
        Some(&self.pieces[name])
    }

    /// The file with a line of the module `name`, whose text is `source`. It then exists.
    pub fn file_with(&mut self, name: &str, source: &SourceFile, line: u32) -> Option<Piece> {
        let mut pieces = self.pieces_of(name)?.iter();
        let piece = pieces.find(|piece| piece.lines.contains(&line))?.clone();
        if self.own_folder.is_none() {
            let lines = source.text().split_inclusive('\n');
            let lines = lines
                .take(piece.lines.end as usize)
                .skip(piece.lines.start as usize);
            let text = lines.collect::<String>().trim_end().to_owned() + "\n";
            write_read_only(&piece.path, &text).ok()?;
        }
        Some(piece)
    }

    /// The module to which a file belongs, if that is in the library.
    pub fn module_at(&mut self, path: &Path) -> Option<(String, Piece)> {
        let folder = match &self.own_folder {
            Some(folder) => folder.clone(),
            None => self.cache()?.join("lib"),
        };
        let path = path.canonicalize().ok()?;
        let within = path.strip_prefix(folder.canonicalize().ok()?).ok()?;
        let name = match within.starts_with(CORE) {
            true => CORE.into(),
            false => within.with_extension("").to_str()?.replace('\\', "/"),
        };
        let mut pieces = self.pieces_of(&name)?.iter();
        let piece = pieces.find(|piece| piece.path.file_name() == path.file_name())?;
        Some((name, piece.clone()))
    }
}

/// To edit the copy would change nothing, which an editor then says.
fn write_read_only(path: &Path, text: &str) -> std::io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    _ = fs::remove_file(path);
    fs::write(path, text)?;
    let mut permissions = path.metadata()?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions)
}
