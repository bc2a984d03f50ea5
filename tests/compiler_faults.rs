//! A fault in the compiler costs a normal run one compilation, and ends a checked run.

use std::process::{Command, Output};

const PROGRAM: &str = "method first(n) { n + 1 }
method second(n) { n * 2 }
var total := 0
for (1..3000000) do { n -> total := first(total) }
for (1..3000000) do { n -> total := (total + second(n)) % 1000 }
print(total + 7)";

const FAULTS: [(&str, &str); 3] = [
    ("panic", "the compiler panicked at"),
    ("runaway", "the compiler ran away"),
    ("unsound", "after "),
];

fn run(engine: &str, fault: &str, is_checked: bool, flags: &[&str], program: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gracejit"));
    command
        .args(["run", "--engine", engine])
        .args(flags)
        .args(["-e", program]);
    command
        .env("GRACEJIT_FORCE_FAULT", fault)
        .env("GRACEJIT_CHECK", if is_checked { "1" } else { "0" });
    command.output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn a_normal_run_shows_no_sign_of_a_fault() {
    for engine in ["jit", "eager"] {
        for (fault, _) in FAULTS {
            let run = run(engine, fault, false, &[], PROGRAM);
            assert_eq!(
                (run.status.code(), text(&run.stdout), text(&run.stderr)),
                (Some(0), "7\n", "")
            );
        }
    }
}

#[test]
fn only_the_faulty_compilation_is_given_up() {
    for (fault, reason) in FAULTS {
        let run = run("eager", fault, false, &["--trace-jit"], PROGRAM);
        let events: Vec<&str> = text(&run.stderr).lines().collect();
        assert!(
            events[0].starts_with("[jit] gave up on") && events[0].contains(reason),
            "{events:?}"
        );
        assert!(
            events[1..].iter().all(|event| !event.contains("gave up")),
            "{events:?}"
        );
        assert!(
            events
                .iter()
                .any(|event| event.starts_with("[jit] compiled")),
            "{events:?}"
        );
    }
}

#[test]
fn a_checked_run_fails_at_any_fault() {
    for engine in ["jit", "eager"] {
        for (fault, reason) in FAULTS {
            let run = run(engine, fault, true, &[], PROGRAM);
            let report = text(&run.stderr);
            assert_eq!(run.status.code(), Some(70), "{engine}, {fault}");
            assert!(
                report.starts_with("internal error: cannot compile") && report.contains(reason),
                "{report}"
            );
        }
    }
}

#[test]
#[cfg(unix)]
fn a_thread_that_stops_answering_is_replaced() {
    // The program goes on until it is told that a later compilation has succeeded.
    // Its method has a branch, since a tiny one would wait for a compiled caller.
    let program = "method step(n) { if (n < 9) then { n + 1 } else { 0 } }
var n := 0
while { true } do { n := step(n) }";
    let mut command = Command::new("sh");
    command.args([
        "-c",
        "ulimit -t 120 && exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_gracejit"),
    ]);
    command
        .args(["run", "--trace-jit", "-e", program])
        .stderr(std::process::Stdio::piped());
    let mut child = command
        .env("GRACEJIT_FORCE_FAULT", "stall")
        .env("GRACEJIT_CHECK", "0")
        .spawn()
        .unwrap();
    let trace = std::io::BufRead::lines(std::io::BufReader::new(child.stderr.take().unwrap()));
    let events: Vec<String> = trace.take(2).map(Result::unwrap).collect();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(events[0].ends_with("the compiler ran away"), "{events:?}");
    assert!(events[1].starts_with("[jit] compiled"), "{events:?}");
}
