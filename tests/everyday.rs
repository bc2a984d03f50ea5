//! The conveniences of the command: folders, help, and words for the prompt.

mod project;

use expect_test::expect;
use project::Project;

#[test]
fn check_takes_folders() {
    let project = Project::of(&[
        ("src/good.grace", "print 1\n"),
        ("src/deep/bad.grace", "print(nowhere)\n"),
        ("src/.hidden/bad.grace", "(\n"),
        ("empty/notes.txt", "(\n"),
    ]);
    project.check(
        &["check", "src"],
        expect![[r#"
        [exit status: 3]
        error: there is no variable or method 'nowhere'
         --> src/deep/bad.grace:1:7
          |
        1 | print(nowhere)
          |       ^^^^^^^
    "#]],
    );
    project.check(
        &["check", "empty"],
        expect![[r#"
        [exit status: 2]
        error: found no files named *.grace or *.libretto
    "#]],
    );
}

#[test]
fn check_says_that_it_checks_no_types_of_libretto() {
    let project = Project::of(&[("a.libretto", "println(1)\n")]);
    assert_eq!(project.run(&["check", "a.libretto"]), "");
    project.check(
        &["check", "--types", "a.libretto"],
        expect![[r#"
        [exit status: 0]
        warning: no types were checked: `--types` reads only Grace
         --> a.libretto:1:1
          |
        1 | println(1)
          | ^
          |
          = a Libretto program checks its types as it runs
    "#]],
    );
}

#[test]
fn a_module_that_runs_no_test_fails() {
    let project = Project::of(&[("idle_test.grace", "dialect \"minitest\"\nprint \"hello\"\n")]);
    project.check(&["test"], expect![[r#"
        FAILED idle_test.grace: 0 run, 0 failed, 0 errors
            hello
            it ran no test: put each `test` in a `testSuite`, or request `runAndPrintResults` of a gUnit suite

        0 of 1 modules passed; 0 run, 0 failed, 0 errors
        [exit status: 1]
    "#]]);
}

#[test]
fn the_general_help_lists_every_flag_of_run() {
    let project = Project::of(&[]);
    let general = project.run(&["--help"]);
    let of_run = project.run(&["run", "-h"]);
    let flags: Vec<_> = of_run
        .split_whitespace()
        .filter(|word| word.starts_with("--"))
        .collect();
    assert!(flags.contains(&"--max-heap"));
    for flag in flags {
        assert!(general.contains(flag), "{flag}");
    }
}

#[test]
fn help_and_exit_work_at_the_prompt_unless_they_are_declared() {
    let project = Project::of(&[]);
    let session = project.run_with_input(&["repl"], "help\nexit\n1 + 1\n");
    assert!(
        session.starts_with("Type Grace") && session.ends_with("leaves\n"),
        "{session}"
    );
    let session = project.run_with_input(&["repl"], "def exit = 4\nexit\nquit()\n5\n");
    assert_eq!(session, "4\n");
}

#[test]
fn a_report_goes_where_it_was_asked_for_though_the_program_moves() {
    let program = "import \"io\" as io\nio.changeDirectory \"sub\"\n";
    let kept = ["sub/a.html", "sub/a.svg"];
    let project = Project::of(&[("a.grace", program), (kept[0], "mine"), (kept[1], "mine")]);
    project.run(&["explore", "a.grace"]);
    project.run(&["--flame", "a.svg", "a.grace"]);
    let text = |name| std::fs::read_to_string(project.0.path().join(name)).unwrap();
    assert_eq!(kept.map(text), ["mine"; 2]);
    assert!(text("a.html").contains("<html") && text("a.svg").contains("<svg"));
}
