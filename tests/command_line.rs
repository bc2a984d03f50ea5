//! The `gracejit` command, run as a user runs it.

mod project;

use expect_test::expect;
use project::{Project, transcript};
use std::io::Read;

#[test]
fn a_program_comes_from_a_file_an_argument_or_standard_input() {
    let program = "import \"sys\" as sys; print(sys.arguments)";
    let project = Project::of(&[("my café/a b.grace", program)]);
    assert_eq!(
        project.run(&["my café/a b.grace", "--stats", "x"]),
        "[--stats, x]\n"
    );
    assert_eq!(
        project.run(&["run", "--engine", "eager", "-e", program, "x"]),
        "[x]\n"
    );
    assert_eq!(project.run_with_input(&["-", "x"], program), "[x]\n");
    assert_eq!(project.run_with_input(&[], program), "[]\n");
}

#[test]
fn a_file_runs_alike_however_it_was_saved() {
    let text = "#!/usr/bin/env gracejit\nif (true) then {\n    print ‹é\n›\n}";
    let marked = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let project = Project::of(&[]);
    for bytes in [
        text.as_bytes(),
        marked.as_bytes(),
        text.replace('\n', "\r").as_bytes(),
        &utf16,
    ] {
        project.write("a.grace", bytes);
        assert_eq!(project.run(&["a.grace"]), "é\n\n");
    }
}

#[test]
fn an_uncaught_exception_shows_its_line_and_backtrace_after_the_output() {
    let program = "method down(n) {\n    if (n == 0) then { [1].at(2) } else { down(n - 1) }\n}\nprint \"before\"\ndown(3)\n";
    Project::of(&[("a.grace", program)]).check(
        &["a.grace"],
        expect![[r#"
            before
            [exit status: 1]
            error: BoundsError: index 2 is out of bounds 1..1
             --> a.grace:2:28
              |
            2 |     if (n == 0) then { [1].at(2) } else { down(n - 1) }
              |                            ^^
              in down(_) at a.grace:2:28
              in down(_) at a.grace:2:43 (3 times)
              in module at a.grace:5:1
        "#]],
    );
}

#[test]
fn each_way_of_ending_has_its_status() {
    let project = Project::of(&[("a.grace", "")]);
    project.check(
        &["-e", "import \"sys\" as sys; print 1; sys.exit(7)"],
        expect![[r#"
        1
        [exit status: 7]
    "#]],
    );
    project.check(
        &["-e", "print 1; print(1 +)"],
        expect![[r#"
            [exit status: 3]
            error: expected an expression after `+`, but found `)`
             --> <command line>:1:19
              |
            1 | print 1; print(1 +)
              |                   ^
        "#]],
    );
    project.check(
        &["a"],
        expect![[r#"
        [exit status: 2]
        error: cannot read a: No such file or directory (os error 2)
        help: did you mean `a.grace`?
    "#]],
    );
    project.check(
        &["tset"],
        expect![[r#"
        [exit status: 2]
        error: cannot read tset: No such file or directory (os error 2)
        help: did you mean `gracejit test`?
    "#]],
    );
    for flags in [
        ["--engine", "steam"],
        ["--max-heap", "lots"],
        ["--policy", "tidy=allow"],
    ] {
        assert!(
            project
                .run(&[flags[0], flags[1], "a.grace"])
                .starts_with("[exit status: 2]\nerror: invalid value")
        );
    }
}

#[test]
fn imports_are_sought_beside_the_importer_then_on_the_path_then_in_the_library() {
    let project = Project::of(&[
        (
            "app/main.grace",
            "import \"parts/a\" as a\nimport \"b\" as b\nimport \"random\" as r\nimport \"sys\" as s",
        ),
        (
            "app/parts/a.grace",
            "dialect \"standardGrace\"\nimport \"../b\" as b\nprint \"a\"",
        ),
        ("app/b.grace", "print \"b, once\""),
        ("vendor/b.grace", "print \"hidden\""),
        ("vendor/random.grace", "print \"vendored\""),
    ]);
    assert_eq!(project.run(&["app/main.grace"]), "b, once\na\nvendored\n");
}

#[test]
fn a_module_that_cannot_be_had_is_explained() {
    let project = Project::of(&[
        ("a.grace", "import \"b\" as b"),
        ("b.grace", "import \"a\" as a"),
    ]);
    project.check(
        &["a.grace"],
        expect![[r#"
            [exit status: 3]
            error: these imports form a cycle: a.grace -> b.grace -> a.grace
             --> b.grace:1:8
              |
            1 | import "a" as a
              |        ^^^
              |
              = help: move what the modules share into a module of its own
        "#]],
    );
    project.check(
        &["-e", "import \"gunit\" as g"],
        expect![[r#"
            [exit status: 3]
            error: cannot find the module "gunit"
             --> <command line>:1:8
              |
            1 | import "gunit" as g
              |        ^^^^^^^
              |
              = tried gunit.grace
              = tried vendor/gunit.grace
              = tried the built-in library
              = help: did you mean "gUnit"?
        "#]],
    );
    assert!(
        project
            .run(&["-e", "dialect \"objectdraw\""])
            .contains("is unsupported")
    );
    assert!(
        project
            .run(&["-e", "method f { native \"js\" code ‹return 1› }"])
            .contains("is unsupported")
    );
}

#[test]
fn a_fault_in_a_library_folder_is_reported_against_its_own_file() {
    let project = Project::of(&[
        ("lib/core/a.grace", "dialect \"none\"\n"),
        ("lib/core/b.grace", "\ndef x =\n"),
    ]);
    let output = project
        .command(&["-e", "1"])
        .env("GRACEJIT_LIBRARY", "lib")
        .output()
        .unwrap();
    assert!(transcript(output).contains("lib/core/b.grace:2:8"));
}

#[test]
fn test_runs_each_test_module_and_sums_up() {
    let module = |sum| {
        format!(
            "dialect \"minitest\"\ntestSuite {{ test \"sum\" by {{ assert(1 + 1) shouldBe({sum}) }} }}"
        )
    };
    let project = Project::of(&[
        ("good/a_test.grace", &module(2)),
        ("b_test.grace", &module(3)),
        ("c.grace", "..."),
    ]);
    project.check(
        &["test", "good"],
        expect![[r#"
        ok     good/a_test.grace: 1 run, 0 failed, 0 errors

        1 of 1 modules passed; 1 run, 0 failed, 0 errors
    "#]],
    );
    let report = project.run(&["test"]);
    assert!(
        report.starts_with("FAILED b_test.grace: 1 run, 1 failed, 0 errors\n"),
        "{report}"
    );
    assert!(
        report.ends_with("1 of 2 modules passed; 2 run, 1 failed, 0 errors\n[exit status: 1]\n"),
        "{report}"
    );
}

#[test]
fn dump_shows_a_stage_and_not_the_output() {
    let project = Project::of(&[("a.grace", "class point { var x := 1 }\nprint(point)")]);
    assert!(
        project
            .run(&["dump", "ast", "a.grace"])
            .starts_with("class point {\n    object {\n")
    );
    assert!(project.run(&["dump", "ir", "a.grace"]).contains("print(_)"));
    assert!(
        project
            .run(&["dump", "layouts", "a.grace"])
            .contains("slot 0: var x")
    );
}

#[test]
fn each_engine_compiles_as_it_says_and_so_does_the_prompt() {
    let program = "var sum := 0\nfor (1..100000) do { n -> sum := sum + n }\n";
    let project = Project::of(&[("a.grace", program)]);
    let compiles = |report: String| {
        report.contains("\ncompilations: ") && !report.contains("\ncompilations: 0\n")
    };
    assert!(compiles(
        project.run(&["--engine", "eager", "--stats", "a.grace"])
    ));
    assert!(
        project
            .run(&["--engine", "interpreter", "--stats", "a.grace"])
            .contains("\ncompilations: 0\n")
    );
    assert!(compiles(project.run_with_input(
        &["repl", "--engine", "eager", "--stats"],
        program
    )));
    assert!(
        project
            .run(&["dump", "clif", "a.grace"])
            .contains("block0(")
    );
}

#[test]
fn dump_shows_the_machine_code_of_either_target() {
    let project = Project::of(&[(
        "a.grace",
        "var sum := 0.5\nfor (1..5000) do { n -> sum := sum + n }",
    )]);
    let code = |target| project.run(&["dump", "asm", "--target", target, "a.grace"]);
    let arm = code("aarch64");
    let intel = code("x86_64");
    assert!(
        arm.contains("stp x29, x30") && arm.contains("fadd d") && !arm.contains("push rbp"),
        "{arm}"
    );
    assert!(
        intel.contains("push rbp") && intel.contains("addsd") && !intel.contains("stp "),
        "{intel}"
    );
}

#[test]
fn help_version_and_completions_are_there() {
    let project = Project::of(&[]);
    assert!(project.run(&["--help"]).contains("Examples:"));
    assert_eq!(
        project.run(&["--version"]),
        format!("gracejit {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(
        project
            .run(&["completions", "bash"])
            .contains("--gc-stress")
    );
}

#[test]
fn the_prompt_keeps_names_allows_redefinition_and_survives_errors() {
    let input = "var n := 2\nmethod twice(x) {\n    x * n\n}\nn := 3\ntwice 7\n[1].at 5\n1 +\n\
        method twice(x) { x ++ x }\ntwice \"a\"\nimport \"sys\" as sys\nsys.exit 5\nprint 0\n";
    expect![[r#"
        21
        "aa"
        [exit status: 5]
        error: BoundsError: index 5 is out of bounds 1..1
         --> <input 5>:1:5
          |
        1 | [1].at 5
          |     ^^
          in module at <input 5>:1:5
        error: expected an expression after `+`, but found the end of the line
         --> <input 6>:1:4
          |
        1 | 1 +
          |    ^
          |
          = help: finish it on this line; or, if it goes on in the next, indent that line further
    "#]]
    .assert_eq(&Project::of(&[]).run_with_input(&["repl"], input));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let project = Project::of(&[]);
    let mut child = project
        .command(&["-e", "while { true } do { print \"y\" }"])
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    assert_eq!(transcript(child.wait_with_output().unwrap()), "");
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Project::of(&[])
        .command(&["-e", "print 1"])
        .stdout(full)
        .output()
        .unwrap();
    assert!(
        transcript(output).starts_with("[exit status: 1]\nerror: cannot write to standard output")
    );
}

#[test]
#[cfg(unix)]
fn ctrl_c_stops_a_loop_or_a_read_shows_where_and_keeps_the_output() {
    use std::io::{BufRead, BufReader};

    let program = "import \"io\" as io\nprint \"kept\"\nio.error.write \"ready\\n\"\n";
    let project = Project::of(&[]);
    let endless = ["interpreter", "jit", "eager"].map(|engine| (engine, "while { true } do { }"));
    for (engine, ending) in endless.into_iter().chain([("jit", "io.input.getline")]) {
        project.write("a.grace", [program, ending].concat().as_bytes());
        let mut child = project
            .command(&["--engine", engine, "a.grace"])
            .spawn()
            .unwrap();
        let _open_input = child.stdin.take();
        BufReader::new(child.stderr.as_mut().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        // SAFETY: this only sends a signal, to a child that has not been waited for.
        unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
        let report = transcript(child.wait_with_output().unwrap());
        assert!(
            report.starts_with("kept\n[exit status: 130]\nerror: interrupted\n --> a.grace:"),
            "{report}"
        );
    }
}

const SHAPES: &str = "\
class square(side) { method area { side * side } }
method never { square(2).aera + sqare(3) }
";

#[test]
fn check_reports_every_fault_even_in_code_that_never_runs() {
    let project = Project::of(&[
        ("shapes.grace", SHAPES),
        ("fine.grace", "print \"not run\""),
    ]);
    assert_eq!(project.run(&["check", "fine.grace"]), "");
    project.check(
        &["check", "fine.grace", "shapes.grace"],
        expect![[r#"
            [exit status: 3]
            error: a square has no method 'aera'
             --> shapes.grace:2:26
              |
            2 | method never { square(2).aera + sqare(3) }
              |                          ^^^^
              |
              = help: did you mean 'area'?

            error: there is no method 'sqare(_)'
             --> shapes.grace:2:33
              |
            2 | method never { square(2).aera + sqare(3) }
              |                                 ^^^^^
              |
              = help: did you mean 'square(_)'?
        "#]],
    );
    project.check(
        &["check", "--format", "json", "fine.grace"],
        expect![[r#"
        []
    "#]],
    );
    project.check(
        &["check", "--format", "json", "missing", "-"],
        expect![[r#"
            []
            [exit status: 2]
            error: cannot read missing: No such file or directory (os error 2)
        "#]],
    );
}

#[test]
fn policies_apply_to_check_and_to_run() {
    let project = Project::of(&[("a.grace", "def x = 1\nmethod f(x) { x }\nprint(f 2)")]);
    project.check(
        &["check", "--format", "json", "a.grace"],
        expect![[r#"
        [
          {
            "column": 10,
            "endColumn": 11,
            "endLine": 2,
            "file": "a.grace",
            "help": "choose another name, such as x'",
            "line": 2,
            "message": "the parameter 'x' shadows the constant of that name in an enclosing scope",
            "notes": [
              "the policy local-shadow-method denies this"
            ],
            "related": [
              {
                "column": 5,
                "line": 1,
                "message": "this is what it hides"
              }
            ],
            "severity": "error"
          }
        ]
        [exit status: 3]
    "#]],
    );
    assert_eq!(
        project.run(&["check", "--policy", "local-shadow-method=allow", "a.grace"]),
        ""
    );
    assert_eq!(
        project.run(&["run", "--policy", "local-shadow-method=allow", "a.grace"]),
        "2\n"
    );
}

#[test]
fn explain_follows_a_name_into_another_module() {
    let main = "import \"shapes\" as shapes\nobject { inherit shapes.square 2; area }";
    let project = Project::of(&[
        ("shapes.grace", SHAPES.lines().next().unwrap()),
        ("main.grace", main),
    ]);
    project.check(
        &["explain", "main.grace:2:36"],
        expect![[r#"
        'area' resolves to the method 'area' at shapes.grace:1:29
        path: [P,I(1),I,I]
          P         from s3 (initialiser) out to s2 (an object)
          I(1),I,I  by 'inherit' to a square in shapes.grace
    "#]],
    );
    project.check(
        &["explain", "main.grace:9:1"],
        expect![[r#"
        [exit status: 2]
        error: there is no name at main.grace:9:1
    "#]],
    );
}

#[test]
fn graph_writes_dot_or_svg() {
    let project = Project::of(&[("a.grace", "def x = 1")]);
    project.check(
        &["graph", "a.grace"],
        expect![[r#"
        digraph scopes {
            rankdir=BT;
            node [shape=box];
            n0 [shape=circle, label="d", xlabel="dialect \"standard\""];
            n1 [shape=circle, label="s0", xlabel="the \"a\" module"];
            n1d0 [label="x"]; n1 -> n1d0;
            n1 -> n0 [label="L"];
        }
    "#]],
    );
    project.check(&["graph", "--svg", "a.grace"], expect![[r##"
        <svg height="144" width="403" xmlns="http://www.w3.org/2000/svg">
        <style>
        text{font:12px monospace;fill:#111}path{fill:none;stroke:#333;marker-end:url(#arrow)}circle,rect{fill:#fff;stroke:#333}.name{font-size:10px;text-anchor:middle}.caption{fill:#555}.label{font-weight:bold}.declaration{fill:#eef4ff}.reference{fill:#f6f6e8}.link{stroke:#999}.parent{stroke:#1d5fbf;stroke-width:1.5}.run-time{stroke:#d00;stroke-width:1.5;stroke-dasharray:5 3}
        </style>
        <marker id="arrow" markerHeight="8" markerUnits="userSpaceOnUse" markerWidth="9" orient="auto" refX="9" refY="4">
        <polygon fill="#333" points="0,0 9,4 0,8"/>
        </marker>
        <rect height="100%" style="stroke:none" width="100%"/>
        <g>
        <path class="lexical" d="M124,91 H85 V65"/>
        <text class="label" x="101" y="87">L</text>
        <path class="link" d="M164,100 H344 V100 H368"/>
        </g>
        <g>
        <circle cx="85" cy="44" r="21"/>
        <text class="name" x="85" y="48">d</text>
        <text class="caption" x="111" y="38">dialect "standard"</text>
        <rect class="declaration" height="22" rx="0" width="19" x="368" y="89"/>
        <text class="" x="374" y="104">x</text>
        <circle cx="143" cy="100" r="21"/>
        <text class="name" x="143" y="104">s0</text>
        <text class="caption" x="169" y="94">the "a" module</text>
        </g>
        </svg>
    "##]]);
}
