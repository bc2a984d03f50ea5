//! The text of each file that went into a program, for the tools that quote it.

use super::{Loader, Origin, Unit};
use gracejit_frontend::SourceFile;

impl Loader {
    /// `path` is as [`gracejit_ir::Module::locate`] gives it.
    pub fn text_of(&self, path: &str) -> Option<SourceFile> {
        self.units
            .values()
            .rev()
            .find_map(|unit| self.text_in(unit, path))
    }

    fn text_in(&self, unit: &Unit, path: &str) -> Option<SourceFile> {
        let files = &unit.module.files;
        let index = files.iter().position(|file| file.path == path);
        match &unit.origin {
            Origin::Source(source) => (source.path() == path).then(|| source.clone()),
            Origin::Libretto(program) => {
                Some(program.locate(files[index?].lines_before + 1)?.0.clone())
            }
            Origin::Library => {
                let first = files[index?].lines_before as usize;
                let end = files
                    .get(index? + 1)
                    .map_or(usize::MAX, |next| next.lines_before as usize);
                let joined = self.library.source(&unit.module.name)?;
                let lines = joined.text().split_inclusive('\n').take(end).skip(first);
                Some(SourceFile::new(path, lines.collect::<String>()))
            }
        }
    }
}
