//! Runs each program under `tests/grace/` and `tests/libretto/` on every engine, with and without
//! `--gc-stress`.
//!
//! A program states what it should do in comments:
//!
//! - `// expect: LINE`, once for each line that it prints;
//! - `// expect error: TEXT`, if it ends with an uncaught exception whose report holds TEXT;
//! - `// expect rejected: TEXT`, if it is rejected before it runs, with a message that holds TEXT.
//!
//! A file with none of these is a module that others import. One with the line `// needs: unix` or
//! `// needs: windows` is left out on other systems.
//!
//! | variable | effect |
//! |---|---|
//! | `GRACE_TESTS`, `GRACE_TESTS_EXCEPT` | select, or leave out, the programs whose paths hold this text |
//! | `GRACE_TESTS_FLAGS` | the one setting to run them under |
//! | `GRACE_TESTS_BINARY` | the `gracejit` to test, if not the one just built |
//! | `GRACE_TESTS_SYSTEM` | `unix` or `windows`: what that binary is for, if not this system |

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::thread;

const ENGINES: [&str; 3] = ["interpreter", "jit", "eager"];

#[derive(Default)]
struct Expectation {
    lines: Vec<String>,
    status: i32,
    messages: Vec<String>,
}

impl Expectation {
    fn of(program: &str) -> Option<Self> {
        let mut expected = Self::default();
        for line in program.lines() {
            let after = |marker| {
                line.split_once(marker)
                    .map(|(_, rest): (_, &str)| rest.strip_prefix(' ').unwrap_or(rest))
            };
            expected
                .lines
                .extend(after("// expect:").map(|text| text.trim_end().into()));
            for (marker, status) in [("// expect error:", 1), ("// expect rejected:", 3)] {
                if let Some(text) = after(marker) {
                    expected.status = status;
                    expected.messages.push(text.trim_end().into());
                }
            }
        }
        (expected.status != 0 || !expected.lines.is_empty()).then_some(expected)
    }

    fn check(&self, path: &Path, flags: &[&str]) -> Result<(), String> {
        // A folder of its own, so that programs which write files cannot disturb each other.
        let scratch = tempfile::tempdir().unwrap();
        let binary = std::env::var_os("GRACE_TESTS_BINARY");
        let mut command = Command::new(binary.unwrap_or(env!("CARGO_BIN_EXE_gracejit").into()));
        command
            .arg("run")
            .args(flags)
            .arg(path)
            .current_dir(&scratch)
            .env_remove("GRACE_MODULE_PATH");
        let output = command
            .env("GRACEJIT_CHECK", "1")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let stdout = String::from_utf8_lossy(&output.stdout);
        let stderr = String::from_utf8_lossy(&output.stderr);
        // A report quotes source lines, and the expectation that such a line carries proves
        // nothing.
        let report: Vec<_> = stderr
            .lines()
            .filter_map(|line| line.split("// expect").next())
            .collect();
        let printed: Vec<_> = stdout.lines().map(str::trim_end).collect();
        let expected = |index: usize| self.lines.get(index).map(String::as_str);
        let mut indices = 0..printed.len().max(self.lines.len());

        let fault = if output.status.code() != Some(self.status) {
            format!(
                "expected exit status {}, but got {}",
                self.status, output.status
            )
        } else if let Some(index) =
            indices.find(|&index| printed.get(index).copied() != expected(index))
        {
            format!(
                "line {} of output: expected {:?}, but got {:?}",
                index + 1,
                expected(index),
                printed.get(index)
            )
        } else if let Some(text) = self
            .messages
            .iter()
            .find(|text| !report.iter().any(|line| line.contains(*text)))
        {
            format!("expected a message with {text:?}")
        } else {
            return Ok(());
        };
        Err(format!(
            "{} ({}): {fault}\n{stderr}",
            path.display(),
            flags.join(" ")
        ))
    }
}

fn programs_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| {
        if path.is_dir() {
            programs_under(&path)
        } else {
            vec![path]
        }
    });
    paths
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "grace" || extension == "libretto")
        })
        .collect()
}

fn suits_the_system(program: &str) -> bool {
    let system = std::env::var("GRACE_TESTS_SYSTEM").unwrap_or(std::env::consts::FAMILY.into());
    let mut needs = program
        .lines()
        .filter_map(|line| line.strip_prefix("// needs: "));
    needs.all(|needed| {
        assert!(
            ["unix", "windows"].contains(&needed),
            "no system is called {needed:?}"
        );
        needed == system
    })
}

/// The first setting under which the program misbehaves.
fn failure(path: &Path) -> Option<String> {
    let program = fs::read_to_string(path).unwrap();
    let expected = Expectation::of(&program).filter(|_| suits_the_system(&program))?;
    if let Ok(flags) = std::env::var("GRACE_TESTS_FLAGS") {
        return expected
            .check(path, &flags.split_whitespace().collect::<Vec<_>>())
            .err();
    }
    let plain = ENGINES.map(|engine| vec!["--engine", engine]);
    let stressed = ENGINES.map(|engine| vec!["--engine", engine, "--gc-stress"]);
    plain
        .iter()
        .chain(&stressed)
        .find_map(|flags| expected.check(path, flags).err())
}

#[test]
fn programs_do_what_their_comments_expect() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let mut programs = ["grace", "libretto"]
        .map(|folder| programs_under(&tests.join(folder)))
        .concat();
    let filter = std::env::var("GRACE_TESTS").unwrap_or_default();
    programs.retain(|path| path.to_string_lossy().contains(&filter));
    if let Ok(excepted) = std::env::var("GRACE_TESTS_EXCEPT") {
        programs.retain(|path| !path.to_string_lossy().contains(&excepted));
    }
    assert!(!programs.is_empty(), "no program's path holds {filter:?}");

    let count = programs.len();
    let waiting = Mutex::new(programs);
    let next = || waiting.lock().unwrap().pop();
    let work = || {
        std::iter::from_fn(next)
            .filter_map(|path| failure(&path))
            .collect::<Vec<_>>()
    };
    let mut failures: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..thread::available_parallelism().map_or(1, usize::from))
            .map(|_| scope.spawn(work))
            .collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap())
            .collect()
    });
    failures.sort();
    assert!(
        failures.is_empty(),
        "\n{}\n{} of {count} programs failed",
        failures.join("\n"),
        failures.len()
    );
}
