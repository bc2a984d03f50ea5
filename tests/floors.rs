//! Holds the direction of imports in the runtime and the JIT, as `docs/architecture.md` describes
//! it.

use std::fs;
use std::path::{Path, PathBuf};

/// Each floor of the runtime, with those that it may use.
const RUNTIME_FLOORS: &[(&str, &[&str])] = &[
    ("compiler", &["machine", "model", "memory", "system"]),
    ("machine", &["model", "memory", "regex", "system"]),
    ("model", &["memory", "system"]),
    ("memory", &["system"]),
    ("regex", &[]),
    ("system", &[]),
];

/// Each module of the JIT may use only those after it.
const JIT_MODULES: &[&str] = &[
    "inspect",
    "driver",
    "journal",
    "deopt",
    "unit",
    "worker",
    "build",
    "lower",
    "exit_table",
    "stubs",
    "code_memory",
    "machine_code",
    "passes",
    "graph",
    "settings",
    "fault",
];

/// What only the floor `system` may name.
const OPERATING_SYSTEM: &[&str] = &[
    "libc::",
    "memmap2",
    "windows_sys",
    "std::os",
    "std::fs",
    "std::env",
    "std::process",
    "Instant",
    "SystemTime",
];

struct File {
    path: PathBuf,
    /// The top-level module that it belongs to.
    module: String,
    /// How many modules deep it is, counting that one.
    depth: usize,
    /// Without its comments.
    code: String,
}

fn paths_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                paths_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// The files of a crate, apart from its root.
fn files_of(member: &str) -> Vec<File> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(member)
        .join("src");
    let mut files = Vec::new();
    for path in paths_under(&source) {
        let inner = path.strip_prefix(&source).unwrap().with_extension("");
        let names: Vec<&str> = inner
            .iter()
            .map(|name| name.to_str().unwrap())
            .filter(|&name| name != "mod")
            .collect();
        let text = fs::read_to_string(&path).unwrap();
        let code: Vec<&str> = text
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        if names != ["lib"] {
            files.push(File {
                module: names[0].into(),
                depth: names.len(),
                code: code.join("\n"),
                path,
            });
        }
    }
    assert!(
        files.len() > 20,
        "the sources of {member} are not where they were"
    );
    files
}

/// The name that follows each occurrence of `prefix`. A group in braces gives an empty name, which
/// is never allowed.
fn names_after<'c>(code: &'c str, prefix: &str) -> Vec<&'c str> {
    let name = |rest: &'c str| {
        rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .next()
    };
    code.split(prefix).skip(1).filter_map(name).collect()
}

impl File {
    /// The other top-level modules that it names, from the crate's root or by climbing to that.
    fn imports(&self) -> Vec<&str> {
        // The tests at the end of a file are one module deeper, so their `super` is the file
        // itself.
        let without_tests = self.code.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let mut names = names_after(&self.code, "crate::");
        names.extend(names_after(without_tests, &"super::".repeat(self.depth)));
        names.retain(|&name| name != self.module);
        names
    }
}

#[test]
fn each_floor_of_the_runtime_uses_only_those_below_it() {
    for file in files_of("runtime") {
        let floor = RUNTIME_FLOORS.iter().find(|(name, _)| *name == file.module);
        let (_, allowed) = floor.unwrap_or_else(|| panic!("{:?} is on no floor", file.path));
        for import in file.imports() {
            assert!(allowed.contains(&import), "{:?} uses `{import}`", file.path);
        }
    }
}

#[test]
fn only_one_floor_reaches_the_operating_system() {
    for file in files_of("runtime")
        .iter()
        .filter(|file| file.module != "system")
    {
        for name in OPERATING_SYSTEM {
            assert!(!file.code.contains(name), "{:?} names `{name}`", file.path);
        }
    }
}

#[test]
fn only_one_folder_asks_which_system_it_is_on() {
    let files = ["runtime", "jit", "."].into_iter().flat_map(files_of);
    let is_for_one_system = |file: &File| {
        file.path
            .ancestors()
            .any(|folder| folder.ends_with("system/os"))
    };
    for file in files.filter(|file| !is_for_one_system(file)) {
        for name in [
            "cfg(unix",
            "cfg(windows",
            "cfg!(unix",
            "cfg!(windows",
            "target_os",
        ] {
            assert!(!file.code.contains(name), "{:?} has `{name}`", file.path);
        }
    }
}

#[test]
fn the_modules_of_the_jit_form_no_circle() {
    for file in files_of("jit") {
        let place = JIT_MODULES.iter().position(|name| *name == file.module);
        let later =
            &JIT_MODULES[1 + place.unwrap_or_else(|| panic!("{:?} is not listed", file.path))..];
        for import in file.imports() {
            assert!(later.contains(&import), "{:?} uses `{import}`", file.path);
        }
    }
}

#[test]
fn the_jit_uses_one_module_of_the_runtime() {
    for file in files_of("jit") {
        for name in names_after(&file.code, "gracejit_runtime::") {
            assert_eq!(name, "compiler", "in {:?}", file.path);
        }
    }
}
