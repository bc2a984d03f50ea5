//! Tests `gracejit bench` as a user runs it. Nothing here depends on how long anything takes.

use std::fs;
use std::process::Command;

use serde_json::Value;

struct Outcome {
    status: Option<i32>,
    output: String,
    errors: String,
    folder: tempfile::TempDir,
}

/// Runs `gracejit bench --runs 2` in a new directory that holds `files`.
fn bench(files: &[(&str, &str)], arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_gracejit"));
    command.env("GRACEJIT_CHECK", "1");
    let result = command
        .current_dir(&folder)
        .args(["bench", "--runs", "2"])
        .args(arguments)
        .output()
        .unwrap();
    let output = String::from_utf8(result.stdout).unwrap();
    let errors = String::from_utf8(result.stderr).unwrap();
    Outcome {
        status: result.status.code(),
        output,
        errors,
        folder,
    }
}

impl Outcome {
    #[track_caller]
    fn json(&self) -> Value {
        assert_eq!(self.status, Some(0), "{}", self.errors);
        serde_json::from_str(&self.output).unwrap()
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, message: &str) {
        assert_eq!(
            (self.status, self.output.as_str()),
            (Some(status), ""),
            "{}",
            self.errors
        );
        assert!(self.errors.contains(message), "{}", self.errors);
    }
}

const ANSWER: (&str, &str) = ("answer.grace", "print(6 * 7)\n");

#[test]
#[cfg_attr(not(unix), ignore = "its peers are Unix commands")]
fn engines_and_peers_are_measured_and_compared() {
    let report = bench(
        &[ANSWER, ("answer.js", "42\n")],
        &["answer.grace", "--peer", "cat {}", "--json", "-"],
    )
    .json();
    let measurements = &report["programs"][0]["measurements"];
    let interpreter = &measurements[0];
    let jit = &measurements[1];
    let peer = &measurements[2];
    assert_eq!(
        [&interpreter["runner"], &jit["runner"], &peer["runner"]],
        ["interpreter", "jit", "cat"]
    );
    assert_eq!(jit["runs_ms"].as_array().unwrap().len(), 2);
    assert!(
        jit["compile_ms"].is_number()
            && jit["collection_ms"].is_number()
            && peer["compile_ms"].is_null()
    );
    assert_eq!(
        [
            &report["comparisons"][2]["subject"],
            &report["comparisons"][2]["baseline"]
        ],
        ["jit", "cat"]
    );
}

#[test]
#[cfg_attr(not(unix), ignore = "its peers are Unix commands")]
fn runs_are_interleaved() {
    let twin = "echo $0 >> order; echo 42";
    let files = [ANSWER, ("answer.a", twin), ("answer.b", twin)];
    let outcome = bench(
        &files,
        &["answer.grace", "--peer", "sh {}.a", "--peer", "sh {}.b"],
    );
    let order = fs::read_to_string(outcome.folder.path().join("order")).unwrap();
    assert_eq!(order, "answer.a\nanswer.b\nanswer.a\nanswer.b\n");
}

#[test]
fn a_table_is_printed_and_a_chart_is_written() {
    let outcome = bench(&[ANSWER], &["answer.grace", "--svg", "chart.svg"]);
    assert!(
        outcome.output.contains("interpreter / jit"),
        "{}",
        outcome.errors
    );
    assert!(
        fs::read_to_string(outcome.folder.path().join("chart.svg"))
            .unwrap()
            .contains(">answer</text>")
    );
}

#[test]
fn the_curve_comes_from_the_program() {
    let source = "import \"io\" as io\nimport \"sys\" as sys\n\
        if (sys.arguments == [\"x\", \"curve\"]) then { io.error.write \"iteration 1: 1500 us\\n\" }\n";
    let report = bench(
        &[("a.grace", source)],
        &["a.grace", "--curve", "--json", "-", "--", "x"],
    )
    .json();
    assert_eq!(
        report["programs"][0]["measurements"][1]["iterations_ms"],
        serde_json::json!([1.5])
    );
}

#[test]
fn an_imported_module_is_not_timed() {
    let files = [ANSWER, ("main.grace", "import \"answer\" as answer\n")];
    let report = bench(&files, &["answer.grace", "main.grace", "--json", "-"]).json();
    assert_eq!(report["programs"].as_array().unwrap().len(), 1);
    assert_eq!(report["programs"][0]["name"], "main");
}

#[test]
#[cfg_attr(not(unix), ignore = "its peers are Unix commands")]
fn a_wrong_or_failed_run_gives_no_figures() {
    bench(
        &[ANSWER, ("answer.js", "41\n")],
        &["answer.grace", "--peer", "cat {}"],
    )
    .assert_fails(1, "answer.grace on cat disagrees");
    bench(
        &[("a.grace", "ProgrammingError.raise \"broken\"\n")],
        &["a.grace"],
    )
    .assert_fails(1, "broken");
}

#[test]
fn wrong_usage_is_explained() {
    bench(&[], &["absent.grace"]).assert_fails(2, "cannot read absent.grace");
    bench(&[ANSWER], &["answer.grace", "--peer", "cat {}"])
        .assert_fails(2, "there is no file answer.js");
    bench(&[ANSWER], &["answer.grace", "--peer", "./absent {}.grace"])
        .assert_fails(2, "cannot run");
    bench(&[ANSWER], &["--json", "answer.grace", "answer.grace"])
        .assert_fails(2, "a program's name");
    bench(&[ANSWER], &["answer.grace", "--svg", "absent/a.svg"])
        .assert_fails(2, "no directory absent");
}
