//! What `tests/limits/` and `tests/files/` show on Unix with signals and a shell, for Windows.

#![cfg(windows)]

mod project;

use project::{Project, transcript};
use std::io::{BufRead, BufReader};
use std::os::windows::process::CommandExt;
use windows_sys::Win32::System::Console::{
    AllocConsole, CTRL_BREAK_EVENT, GenerateConsoleCtrlEvent,
};
use windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP;

const ENGINES: [&str; 3] = ["interpreter", "jit", "eager"];
const PRELUDE: &str = r#"import "io" as io
import "sys" as sys
io.open("out", "w").write "written"
print "printed"
io.error.write "ready\n"
"#;

/// Only Ctrl-Break can be sent to one process of a console. It does what Ctrl-C does.
#[test]
fn ctrl_break_stops_a_loop_or_a_wait_and_loses_nothing() {
    // SAFETY: it has no conditions, and does nothing if there is a console already.
    unsafe { AllocConsole() };
    let loops = ENGINES.map(|engine| (engine, "while { true } do { }"));
    let waits = [("jit", "io.input.getline"), ("jit", "sys.sleep(infinity)")];
    for (engine, ending) in loops.into_iter().chain(waits) {
        let project = Project::of(&[("a.grace", &[PRELUDE, ending].concat())]);
        let mut command = project.command(&["--engine", engine, "a.grace"]);
        let command = command.creation_flags(CREATE_NEW_PROCESS_GROUP);
        let mut child = command.spawn().unwrap();
        let _open_input = child.stdin.take();
        BufReader::new(child.stderr.as_mut().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        // Whenever the event comes the outcome is the same, but now it most likely finds `ending`.
        std::thread::sleep(std::time::Duration::from_millis(200));
        // SAFETY: this only sends an event, to the group that the child has to itself.
        let is_sent = unsafe { GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, child.id()) } != 0;
        if !is_sent {
            child.kill().unwrap();
        }
        let report = transcript(child.wait_with_output().unwrap());
        assert!(is_sent, "this test needs a console");
        assert!(
            report.starts_with("printed\n[exit status: 130]\nerror: interrupted\n --> a.grace:"),
            "{ending}: {report}"
        );
        let written = std::fs::read(project.0.path().join("out")).unwrap();
        assert_eq!(written, b"written");
    }
}

#[test]
fn recursion_goes_deep_and_its_overflow_is_caught() {
    let project = Project::of(&[("a.grace", include_str!("limits/recursion.grace"))]);
    for engine in ENGINES {
        assert_eq!(
            project.run(&["--engine", engine, "a.grace"]),
            "method\nblock\ntry\nconstructor\nasString\ncondition\nmirror\nrecovered\n"
        );
    }
}

#[test]
fn a_compiled_frame_of_several_pages_grows_the_stack() {
    // Each number is live across the recursive request, so compiled code keeps it in its frame.
    let mut program = String::from("method down(n) {\n");
    program += "    if (n == 0) then { return 0 }\n";
    for index in 0..1200 {
        program += &format!("    def v{index} = n * {index}.5\n");
    }
    program += "    var sum := down(n - 1)\n";
    for index in 0..1200 {
        program += &format!("    sum := sum + v{index}\n");
    }
    program += "    sum\n}\nrepeat 10 times { down 3 }\nprint(down 2000)\n";
    let project = Project::of(&[("a.grace", &program)]);
    assert_eq!(
        project.run(&["--engine", "eager", "a.grace"]),
        "1440720000000\n"
    );
}

#[test]
fn a_heap_that_has_shrunk_can_grow_again() {
    let program = "repeat 2 times {
    var all := list((1..2000000).map { n -> [n, n] })
    print(all.last)
    all := done
    repeat 40 times { list((1..200000).map { n -> [n] }) }
}";
    assert_eq!(
        Project::of(&[]).run(&["-e", program]),
        "[2000000, 2000000]\n".repeat(2)
    );
}

#[test]
fn a_message_names_a_module_as_it_was_found() {
    let project = Project::of(&[
        ("in/a.grace", "import \"b\" as b"),
        ("in/b.grace", "Exception.raise \"no\""),
    ]);
    let report = project.run(&[r"in\a.grace"]);
    assert!(report.contains(" --> in/b.grace:1:"), "{report}");
}
