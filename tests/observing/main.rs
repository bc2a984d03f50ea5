//! Traces, profiles, dumps and the explorer.
//!
//! Which samples fall where is a matter of chance. So each program here spends nearly all its time
//! in the one place that its test looks for, and runs until that has had plenty.

mod browser;
#[path = "../project/mod.rs"]
mod project;

use expect_test::expect;
use project::Project;
use std::fs;

/// `work` is the body of a block that is applied for a fifth of a second.
fn busy_with(declarations: &str, work: &str) -> String {
    format!(
        "import \"sys\" as sys\n{declarations}\ndef work = {{ {work} }}\n\
         def end = sys.elapsedTime + 0.2\nwhile {{ sys.elapsedTime < end }} do {{ work.apply }}\n"
    )
}

const ROOTS: &str = "method root(n) { (n + 0.5).sqrt.sqrt.sqrt.sqrt.sqrt.sqrt }
method roots(limit) {
    var sum := 0
    for (1..limit) do { n -> sum := sum + root(n) }
    sum
}";

#[test]
fn the_trace_has_a_line_for_each_deoptimisation() {
    let program = "method twice(x) { if (x == 0) then { 0 } else { x + x } }
for ([1, 0.5, 1@2, 2000000000]) do { x -> repeat 3000 times { twice(x) } }";
    let project = Project::of(&[("a.grace", program)]);
    for engine in ["jit", "eager"] {
        let report = project.run(&["--engine", engine, "--trace-jit", "--stats", "a.grace"]);
        let count = report.matches("[jit] deoptimised ").count();
        assert!(
            report.contains(&format!("\ndeoptimisations: {count}\n")),
            "{report}"
        );
        assert!(count > 0 || engine == "jit");
    }
}

#[test]
fn a_profile_names_inlined_methods() {
    let project = Project::of(&[("a.grace", &busy_with(ROOTS, "roots 2000"))]);
    let report = project.run(&["--engine", "eager", "--profile", "a.grace"]);
    assert!(
        report.contains("inlined      root(_) (a.grace:2), in "),
        "{report}"
    );
}

#[test]
fn a_profile_names_primitives_on_every_engine() {
    let declarations = "def long = \"ab\" * 50000\nmethod search { long.indexOf \"bb\" }";
    let project = Project::of(&[("a.grace", &busy_with(declarations, "search"))]);
    for engine in ["interpreter", "eager"] {
        let report = project.run(&["--engine", engine, "--profile", "a.grace"]);
        let row = report
            .lines()
            .find(|row| row.contains(", for search (a.grace:3)"));
        assert!(
            row.is_some_and(|row| row.contains("primitive    string")),
            "{report}"
        );
    }
}

#[test]
fn a_flame_graph_has_callers_and_keeps_names_as_text() {
    let declarations = format!("{ROOTS}\ndef o = object {{ method <&>(n) {{ roots(n) }} }}");
    let project = Project::of(&[("a.grace", &busy_with(&declarations, "o <&> 2000"))]);
    for engine in ["interpreter", "eager"] {
        project.run(&["--engine", engine, "--flame", "a.svg", "a.grace"]);
        let picture = fs::read_to_string(project.0.path().join("a.svg")).unwrap();
        for name in [
            "root(_) (a.grace:2)",
            "roots(_) (a.grace:3)",
            "o.&lt;&amp;&gt;(_)",
        ] {
            assert!(picture.contains(name), "{engine} lacks {name}");
        }
    }
}

#[test]
fn a_profiled_program_behaves_as_any_other() {
    let program = "method deep(n) { if (n == 0) then { [n].first } else { 1 + [n].map { k -> deep(k - 1) }.first } }
repeat 20 times { deep 3000 }
method endless(n) { 1 + endless(n + 1) }
try { endless 0 } catch { e: StackOverflow -> print \"caught\" }";
    let project = Project::of(&[("a.grace", program)]);
    for engine in ["interpreter", "jit", "eager"] {
        let report = project.run(&["--engine", engine, "--flame", "a.svg", "a.grace"]);
        assert_eq!(report, "caught\n[exit status: 0]\nwrote a.svg\n");
    }
}

#[test]
fn no_report_replaces_a_file_by_mistake() {
    let project = Project::of(&[
        ("a.grace", "print 1"),
        ("a.html", "<p>mine"),
        ("b.grace", "print 2"),
    ]);
    project.check(
        &["--flame", "a.grace", "b.grace"],
        expect![[r#"
        [exit status: 2]
        error: a report would replace the program a.grace; give it another name
    "#]],
    );
    project.check(
        &["explore", "a.grace"],
        expect![[r#"
        [exit status: 2]
        error: a.html is not a page that `explore` wrote; name another with -o
    "#]],
    );
    for _ in 0..2 {
        assert_eq!(
            project.run(&["explore", "b.grace"]),
            "2\n[exit status: 0]\nwrote b.html\n"
        );
    }
}

#[test]
fn an_empty_dump_says_why() {
    let project = Project::of(&[("a.grace", "method once' { 1 }\nprint(once')")]);
    let dumps = [
        "dump ssa a.grace",
        "dump asm --engine interpreter a.grace",
        "dump clif --method twice a.grace",
        "dump ir --method twice a.grace",
        "dump ssa --engine eager --method once' a.grace",
        "dump layouts --method point a.grace",
    ];
    let reports = dumps.map(|dump| project.run(&dump.split(' ').collect::<Vec<_>>()));
    expect![[r#"
        nothing to show: no code ran often enough to be compiled, which takes some hundreds of requests or turns of a loop
        help: `--engine eager` compiles code at its second run
        nothing to show: `--engine interpreter` compiles nothing
        nothing to show: the program has no method named twice
        nothing to show: a.grace has no method named twice
        nothing to show: once' never ran a second time in a frame of its own, so even `--engine eager` had nothing to compile
        nothing to show: the program made no object of point
    "#]].assert_eq(&reports.concat().replace("[exit status: 0]\n", ""));
}

#[test]
fn a_dump_chooses_a_method_and_names_the_files_of_the_library() {
    let program = format!("{ROOTS}\nrepeat 500 times {{ roots 3; set [1].contains 1 }}");
    let project = Project::of(&[("a.grace", &program)]);
    let headings = |method| {
        let dump = project.run(&["dump", "ssa", "--method", method, "a.grace"]);
        dump.lines()
            .filter(|line| line.starts_with("; "))
            .collect::<Vec<_>>()
            .join("\n")
    };
    assert_eq!(headings("roots"), "; roots(_) (a.grace:2)");
    let heading = headings("entryOf");
    let (path, line) = heading
        .lines()
        .next()
        .unwrap()
        .rsplit_once('(')
        .unwrap()
        .1
        .split_once(':')
        .unwrap();
    let text = fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let line = text
        .lines()
        .nth(line.trim_end_matches(')').parse::<usize>().unwrap() - 1)
        .unwrap();
    assert!(line.contains("method entryOf("), "{heading}: {line}");
}
