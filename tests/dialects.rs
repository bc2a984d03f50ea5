//! The checkers of dialects under each command, and the files that `logo` writes.

mod project;

use expect_test::expect;
use project::Project;
use std::fs;

const UNTYPED: &str = "dialect \"requireTypes\"\nprint \"ran\"\nvar count := 1\n";
const CORNER: &str = "dialect \"logo\"\nforward 50\nturnRight 90\npenColor := red\nforward 200\n";

fn read(project: &Project, name: &str) -> String {
    fs::read_to_string(project.0.path().join(name)).unwrap()
}

#[test]
fn every_command_runs_the_checker_of_an_import() {
    let project = Project::of(&[
        ("untyped.grace", UNTYPED),
        ("a_test.grace", "print \"ran\"\nimport \"untyped\" as it\n"),
    ]);
    for command in ["run", "check", "test"] {
        let report = project.run(&[command, "a_test.grace"]);
        assert!(report.contains("untyped.grace:3:5"), "{command}: {report}");
        assert!(!report.contains("ran\n"), "{command}: {report}");
    }
    project.check(
        &["check", "untyped.grace"],
        expect![[r#"
        [exit status: 3]
        error: the var 'count' needs a type
         --> untyped.grace:3:5
          |
        3 | var count := 1
          |     ^^^^^
          |
          = help: write it after the name, as in `var count: Number`
    "#]],
    );
}

#[test]
fn what_a_checker_prints_stays_out_of_the_results_of_check() {
    let noisy =
        "def thisDialect is public = object {\n    method astChecker(_) { print \"looking\" }\n}\n";
    let project = Project::of(&[
        ("noisy.grace", noisy),
        ("a.grace", "dialect \"noisy\"\n1\n"),
    ]);
    project.check(
        &["check", "--format", "json", "a.grace"],
        expect![[r#"
        []
        [exit status: 0]
        looking
    "#]],
    );
}

#[test]
fn the_prompt_checks_each_input_and_goes_on() {
    let inputs = "dialect \"requireTypes\"\ndef a = 1\ndef a: Number = 2\na + 1\n";
    expect![[r#"
        3
        [exit status: 0]
        error: the def 'a' needs a type
         --> <input 2>:1:5
          |
        1 | def a = 1
          |     ^
          |
          = help: write it after the name, as in `def a: Number`
    "#]]
    .assert_eq(&Project::of(&[]).run_with_input(&["repl"], inputs));
}

#[test]
fn logo_draws_all_of_the_trail_and_animates_it() {
    let project = Project::of(&[("corner.grace", CORNER)]);
    project.check(
        &["corner.grace"],
        expect![[r#"
        [exit status: 0]
        logo: the drawing is in corner.svg
    "#]],
    );
    expect![[r##"
        <svg xmlns="http://www.w3.org/2000/svg" width="337.5" height="250" viewBox="-125 -125 337.5 250">
        <rect x="-125" y="-125" width="337.5" height="250" fill="white"/>
        <g fill="none" stroke-linecap="round" stroke-linejoin="round">
        <path id="s1" d="M 0 0 0 -50" stroke="#000000" stroke-width="1"><animate attributeName="stroke-dasharray" from="0 50" to="50 50" begin="0s" dur="0.5s"/></path>
        <path id="s2" d="M 0 -50 200 -50" stroke="#ff0000" stroke-width="1"><set attributeName="visibility" to="hidden" dur="0.5s"/><animate attributeName="stroke-dasharray" from="0 200" to="200 200" begin="0.5s" dur="2s"/></path>
        </g>
        <path d="M 9 0 L -6 6 L -3 0 L -6 -6 Z" fill="#2e8b57" stroke="white" visibility="hidden">
        <set attributeName="visibility" to="visible" dur="2.5s"/>
        <animateMotion begin="0s" dur="0.5s" rotate="auto" fill="freeze"><mpath href="#s1"/></animateMotion>
        <animateMotion begin="0.5s" dur="2s" rotate="auto" fill="freeze"><mpath href="#s2"/></animateMotion>
        </path>
        <path d="M 9 0 L -6 6 L -3 0 L -6 -6 Z" fill="#2e8b57" stroke="white" transform="translate(200 -50) rotate(0)"><set attributeName="visibility" to="hidden" dur="2.5s"/></path>
        </svg>
        <!-- Drawn by the logo dialect of gracejit, which may replace it. Checksum: 823246424 -->
    "##]].assert_eq(&read(&project, "corner.svg"));
}

#[test]
fn logo_replaces_only_its_own_unchanged_drawings() {
    let project = Project::of(&[("corner.grace", CORNER)]);
    for _ in 0..2 {
        assert!(project.run(&["corner.grace"]).ends_with("in corner.svg\n"));
    }
    let edited = read(&project, "corner.svg").replace("#ff0000", "#ff00ff");
    project.write("corner.svg", edited.as_bytes());
    project.write("corner-2.svg", b"\xff\xfe not ours");
    fs::create_dir(project.0.path().join("corner-3.svg")).unwrap();
    project.check(
        &["corner.grace"],
        expect![[r#"
        [exit status: 0]
        logo: the drawing is in corner-4.svg, since corner.svg is not one that logo made
    "#]],
    );
    assert_eq!(read(&project, "corner.svg"), edited);
    assert!(read(&project, "corner-4.svg").contains("#ff0000"));
}

#[test]
fn logo_keeps_what_was_drawn_before_an_error() {
    let project = Project::of(&[("a.grace", "dialect \"logo\"\nforward 30\nforward \"far\"\n")]);
    project.check(
        &["a.grace"],
        expect![[r#"
        [exit status: 1]
        logo: the drawing is in a.svg
        error: TypeError: the distance must be a number, not "far"
         --> a.grace:3:1
          |
        3 | forward "far"
          | ^^^^^^^
          in module at a.grace:3:1
    "#]],
    );
    assert!(read(&project, "a.svg").contains("M 0 0 0 -30"));
}
