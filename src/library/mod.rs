//! The standard library: embedded in the binary as bytecode, or compiled from a folder.

mod folder;

pub use folder::{CORE, Compiled, Outcome, follows_core, options};

use folder::Folder;
use gracejit_frontend::SourceFile;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;

/// The name and the encoded [`Outcome`] of each module, as `build.rs` wrote them.
static EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The encoded source of each module, in the same order. Only the tools read it.
static SOURCES: &[&[u8]] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

pub enum Library {
    Embedded,
    Folder(Folder),
}

impl Library {
    pub fn new(folder: Option<PathBuf>) -> Self {
        folder.map_or(Self::Embedded, |root| Self::Folder(Folder::new(root)))
    }

    /// Decodes or compiles one module, so a program pays only for what it imports.
    pub fn module(&mut self, name: &str) -> Option<Outcome> {
        match self {
            Self::Folder(folder) => folder.module(name),
            Self::Embedded => {
                let (_, bytes) = EMBEDDED.iter().find(|(embedded, _)| *embedded == name)?;
                Some(postcard::from_bytes(bytes).expect("build.rs encoded this type"))
            }
        }
    }

    pub fn source(&self, name: &str) -> Option<SourceFile> {
        match self {
            Self::Folder(folder) => folder.source(name),
            Self::Embedded => {
                let index = EMBEDDED
                    .iter()
                    .position(|(embedded, _)| *embedded == name)?;
                postcard::from_bytes(SOURCES[index]).expect("build.rs encoded this type")
            }
        }
    }

    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::Folder(folder) => folder.source(name).is_some(),
            Self::Embedded => EMBEDDED.iter().any(|(embedded, _)| *embedded == name),
        }
    }

    /// It differs between versions of the embedded source.
    pub fn embedded_hash() -> u64 {
        BuildHasherDefault::<DefaultHasher>::new().hash_one(SOURCES)
    }

    /// The modules that are meant for programs to import.
    pub fn public_names() -> impl Iterator<Item = &'static str> {
        EMBEDDED
            .iter()
            .map(|(name, _)| *name)
            .filter(|name| !name.contains('/') && *name != CORE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_embedded_module_compiled() {
        for (name, _) in EMBEDDED {
            if let Some(Err(rejection)) = Library::Embedded.module(name) {
                panic!("{}", rejection.render(false));
            }
        }
    }
}
