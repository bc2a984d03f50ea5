//! Runs every `grace` and `libretto` example in the documentation, and every program in
//! `examples/`.
//!
//! An example must succeed and print exactly its `// expect:` lines, or, with
//! `// expect error: TEXT` or `// expect rejected: TEXT`, fail with that text. A program names its
//! arguments in a line that begins `// arguments:`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const ENGINES: [&str; 3] = ["interpreter", "jit", "eager"];

fn files_under(directory: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// What follows `marker` on each line that has it.
fn marked<'s>(source: &'s str, marker: &str) -> Vec<&'s str> {
    let after = source
        .lines()
        .filter_map(|line| Some(line.split_once(marker)?.1));
    after
        .map(|text| text.strip_prefix(' ').unwrap_or(text).trim_end())
        .collect()
}

fn fault_of(program: &Path, engine: &str) -> Option<String> {
    let source = fs::read_to_string(program).unwrap();
    if source.contains("// needs: unix") && !cfg!(unix) {
        return None;
    }
    // A program may write files, as those in the dialect `logo` do.
    let scratch = tempfile::tempdir().unwrap();
    let takes_files = source.contains("// arguments:");
    let run = Command::new(env!("CARGO_BIN_EXE_gracejit"))
        .args(["run", "--engine", engine])
        .arg(program)
        .env("GRACEJIT_CHECK", "1")
        .args(
            marked(&source, "// arguments:")
                .iter()
                .flat_map(|line| line.split_whitespace()),
        )
        .current_dir(if takes_files {
            program.parent().unwrap()
        } else {
            scratch.path()
        })
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&run.stdout);
    let errors = String::from_utf8_lossy(&run.stderr);
    let (status, phrases) = [(1, "// expect error:"), (3, "// expect rejected:")]
        .into_iter()
        .map(|(status, marker)| (status, marked(&source, marker)))
        .find(|(_, phrases)| !phrases.is_empty())
        .unwrap_or_default();
    let is_right = run.status.code() == Some(status)
        && output
            .lines()
            .map(str::trim_end)
            .eq(marked(&source, "// expect:"))
        && phrases.iter().all(|phrase| errors.contains(phrase));
    (!is_right).then(|| {
        format!(
            "{} on {engine}: {}\n{output}{errors}",
            program.display(),
            run.status
        )
    })
}

fn check_all(programs: &[PathBuf]) {
    assert!(!programs.is_empty());
    let faults = programs
        .iter()
        .filter_map(|program| ENGINES.iter().find_map(|engine| fault_of(program, engine)));
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The text of each block fenced as `language`, with the number of the line that opens it.
fn examples_in(markdown: &str, language: &str) -> Vec<(usize, String)> {
    let mut examples = Vec::new();
    let mut lines = markdown.lines().zip(1..);
    while let Some((_, opening)) =
        lines.find(|(line, _)| line.trim_end().strip_prefix("```") == Some(language))
    {
        let body = lines
            .by_ref()
            .take_while(|(line, _)| !line.starts_with("```"));
        examples.push((opening, body.map(|(line, _)| format!("{line}\n")).collect()));
    }
    examples
}

#[test]
fn examples_in_the_documentation_print_what_they_say() {
    let scratch = tempfile::tempdir().unwrap();
    let mut programs = Vec::new();
    let mut pages = files_under(&Path::new(ROOT).join("docs"), "md");
    pages.push(Path::new(ROOT).join("README.md"));
    for page in pages.iter().filter(|page| page.exists()) {
        for language in ["grace", "libretto"] {
            for (line, source) in examples_in(&fs::read_to_string(page).unwrap(), language) {
                let program = scratch.path().join(format!(
                    "{}_{line}.{language}",
                    page.file_stem().unwrap().display()
                ));
                fs::write(&program, source).unwrap();
                programs.push(program);
            }
        }
    }
    check_all(&programs);
}

#[test]
fn example_programs_print_what_they_say() {
    check_all(&files_under(&Path::new(ROOT).join("examples"), "grace"));
}
