//! Runs every program in benchmarks/ at its small size on every engine.
//!
//! Each program checks its own result, and its twin must expect the same results of the same sizes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const SUITE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benchmarks");

fn entries_of(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

/// The programs in these have no harness. Their size is a constant, `scale`.
const SCALED_FOLDERS: [&str; 3] = ["applications", "held_out", "weak_spots"];
/// These have tests of their own.
const OTHER_FOLDERS: [&str; 2] = ["large", "libretto"];

fn folders() -> impl Iterator<Item = PathBuf> {
    let has_small_size = |path: &PathBuf| {
        let mut others = SCALED_FOLDERS.iter().chain(&OTHER_FOLDERS);
        path.is_dir() && !others.any(|name| path.ends_with(name))
    };
    entries_of(Path::new(SUITE))
        .filter(has_small_size)
        .chain([SUITE.into()])
}

fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let mut programs: Vec<PathBuf> = entries_of(folder).collect();
    programs.retain(|path| {
        path.extension().is_some_and(|e| e == "grace") && !path.ends_with("harness.grace")
    });
    programs.sort();
    assert!(!programs.is_empty());
    programs
}

fn output_of(program: &Path, engine: &str) -> String {
    output_given(program, engine, "small")
}

fn output_given(program: &Path, engine: &str, argument: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gracejit"));
    command.env("GRACEJIT_CHECK", "1");
    // Some write a file there, and Windows has no `/tmp`.
    command.env("TMPDIR", std::env::temp_dir());
    let result = command
        .args(["run", "--engine", engine])
        .arg(program)
        .arg(argument)
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&result.stderr);
    assert!(
        result.status.success(),
        "{} on {engine}: {}\n{errors}",
        program.display(),
        result.status
    );
    String::from_utf8(result.stdout).unwrap()
}

/// The sizes and results in the line that starts the harness.
fn sizes_and_results(program: &Path) -> Vec<u64> {
    let source = fs::read_to_string(program).unwrap();
    let line = source
        .lines()
        .find(|line| line.starts_with("harness.measure"))
        .unwrap();
    line.split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok())
        .collect()
}

#[test]
fn every_benchmark_gives_one_output_on_all_engines() {
    for program in folders().flat_map(|folder| programs_in(&folder)) {
        let expected = output_of(&program, "interpreter");
        assert_ne!(expected, "", "{}", program.display());
        for engine in ["jit", "eager"] {
            assert_eq!(
                output_of(&program, engine),
                expected,
                "{} on {engine}",
                program.display()
            );
        }
    }
}

#[test]
fn every_twin_expects_the_same_results() {
    for program in programs_in(Path::new(SUITE)) {
        let expected = sizes_and_results(&program);
        assert_eq!(expected.len(), 4, "{}", program.display());
        assert_eq!(
            sizes_and_results(&program.with_extension("js")),
            expected,
            "{}",
            program.display()
        );
    }
}

#[test]
fn every_libretto_benchmark_prints_what_its_twin_does() {
    for twin in programs_in(&Path::new(SUITE).join("libretto")) {
        assert_eq!(
            output_of(&twin.with_extension("libretto"), "jit"),
            output_of(&twin, "jit")
        );
    }
}

/// A copy of a program, with a scale of 1.
fn smallest_copy(program: &Path, folder: &Path) -> PathBuf {
    let source = fs::read_to_string(program).unwrap();
    let (before, rest) = source.split_once(" scale = ").unwrap();
    let after = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let copy = folder.join(program.file_name().unwrap());
    fs::write(&copy, format!("{before} scale = 1{after}")).unwrap();
    copy
}

#[test]
fn every_application_gives_one_output_on_all_engines() {
    let folder = tempfile::tempdir().unwrap();
    for name in SCALED_FOLDERS {
        for program in programs_in(&Path::new(SUITE).join(name)) {
            let copy = smallest_copy(&program, folder.path());
            let expected = output_of(&copy, "interpreter");
            assert_ne!(expected, "", "{}", program.display());
            for engine in ["jit", "eager"] {
                assert_eq!(
                    output_of(&copy, engine),
                    expected,
                    "{} on {engine}",
                    program.display()
                );
            }
        }
    }
}

#[test]
fn the_large_compiler_gives_one_output_on_all_engines() {
    let program = Path::new(SUITE).join("large/compiler.grace");
    let expected = output_given(&program, "interpreter", "8");
    assert!(expected.contains("checksum"), "{expected}");
    for engine in ["jit", "eager"] {
        assert_eq!(output_given(&program, engine, "8"), expected, "on {engine}");
    }
}
