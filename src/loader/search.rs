//! Where a module may be, and what to say when it cannot be had.

use crate::library::Library;
use gracejit_frontend::decode::{MAX_SOURCE_SIZE, decode};
use gracejit_frontend::grace::Import;
use gracejit_frontend::{Diagnostic, Rejection, SourceFile, Span};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Modules of other implementations that draw in a web page.
const BROWSER_MODULES: [&str; 10] = [
    "animation",
    "createJsGraphicsWrapper",
    "dom",
    "graphix",
    "objectdraw",
    "objectdrawBundle",
    "rtobjectdraw",
    "sniff",
    "stobjectdraw",
    "turtle",
];

/// Reads a file, or standard input for `-`. It reads no further than just past the limit on size.
pub fn read_source(path: &Path) -> io::Result<Result<SourceFile, Rejection>> {
    let (name, input): (_, Box<dyn Read>) = match path == Path::new("-") {
        true => ("<stdin>".into(), Box::new(io::stdin())),
        false => (path.to_string_lossy(), Box::new(File::open(path)?)),
    };
    let mut bytes = Vec::new();
    input
        .take(MAX_SOURCE_SIZE as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(decode(&name, &bytes))
}

/// The files that an import may mean, in the order in which they are tried.
pub fn places(name: &str, importer: &str, module_path: &[PathBuf]) -> Vec<PathBuf> {
    let file = format!("{}.grace", without_extension(name));
    let beside = Path::new(importer).parent().unwrap_or(Path::new(""));
    [beside]
        .into_iter()
        .chain(module_path.iter().map(PathBuf::as_path))
        .map(|folder| folder.join(&file))
        .collect()
}

pub fn library_name(name: &str) -> &str {
    match without_extension(name) {
        "standardGrace" => "standard",
        name => name,
    }
}

fn without_extension(name: &str) -> &str {
    name.strip_suffix(".grace").unwrap_or(name)
}

pub fn missing(import: &Import, tried: &[PathBuf]) -> Diagnostic {
    let name = &import.name[..];
    let what = if import.is_dialect {
        "dialect"
    } else {
        "module"
    };
    if BROWSER_MODULES.contains(&name) {
        let message =
            format!("the {what} \"{name}\" is unsupported: it needs the graphics of a web browser");
        return Diagnostic::error(import.span, message);
    }
    let fault = Diagnostic::error(import.span, format!("cannot find the {what} \"{name}\""));
    if name.contains("://") {
        return fault
            .with_help("modules are never fetched from a network; save it beside this file");
    }
    let fault = tried.iter().fold(fault, |fault, path| {
        fault.with_note(format!("tried {}", path.display()))
    });
    let is_near = |known: &&str| {
        strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()) <= name.len() / 4
    };
    fault.with_note("tried the built-in library").with_help(
        match Library::public_names().find(is_near) {
            Some(known) => format!("did you mean \"{known}\"?"),
            None => "put it beside this file, or add its folder to GRACE_MODULE_PATH".into(),
        },
    )
}

/// Each of `paths` imports the next, and the last imports the first at `span`.
pub fn cycle(span: Span, paths: &[&str]) -> Diagnostic {
    Diagnostic::error(
        span,
        format!(
            "these imports form a cycle: {} -> {}",
            paths.join(" -> "),
            paths[0]
        ),
    )
    .with_help("move what the modules share into a module of its own")
}

/// `native "js" code ‹…›` is rejected as an unknown method; this says why it is unknown.
pub fn reword_native(fault: Diagnostic, source: &SourceFile) -> Diagnostic {
    let argument = source
        .text()
        .get(fault.span.start as usize..)
        .and_then(|rest| rest.strip_prefix("native"));
    if !argument.is_some_and(|argument| {
        argument
            .trim_start_matches([' ', '('])
            .starts_with("\"js\"")
    }) {
        return fault;
    }
    Diagnostic::error(
        fault.span,
        "`native \"js\"` code is unsupported: gracejit does not run JavaScript",
    )
    .with_help("write this part in Grace")
}

/// Leaves out what is hidden, and follows no link to a folder, since links can form a cycle.
pub fn files_under(folder: &Path, endings: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        } else if entry.file_type()?.is_dir() {
            files.extend(files_under(&entry.path(), endings)?);
        } else if endings.iter().any(|ending| name.ends_with(ending)) {
            files.push(entry.path());
        }
    }
    Ok(files)
}
