//! What the library for scripts does that only the command can show: under a small heap, on an
//! interrupt, to other processes, and in `check`.

mod project;

use project::Project;

const IMPORTS: &str = r#"import "csv" as csv
import "io" as io
import "json" as json
import "regularExpression" as re
import "sys" as sys
"#;

fn project_of(program: &str) -> Project {
    Project::of(&[("main.grace", &[IMPORTS, program].concat())])
}

/// Sends Ctrl-C once the program has printed a line, which it does without flushing.
#[cfg(unix)]
fn interrupted(program: &str) -> std::process::Output {
    use std::io::{BufRead, BufReader};

    let project = project_of(&format!("print \"ready\"\n{program}"));
    let mut child = project.command(&["main.grace"]).spawn().unwrap();
    let mut line = String::new();
    let mut output = BufReader::new(child.stdout.as_mut().unwrap());
    output.read_line(&mut line).unwrap();
    assert_eq!(line, "ready\n");
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
    child.wait_with_output().unwrap()
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_a_sleep_or_a_wait_for_a_child() {
    // Each child ends by itself once the program has gone, and has closed its pipes.
    let waits = [
        "sys.sleep(infinity)",
        r#"io.start("cat", []).output.nextLine"#,
        r#"io.start("sh", ["-c", "while echo; do sleep 0.1; done"]).wait"#,
    ];
    for wait in waits {
        let output = interrupted(wait);
        assert_eq!(
            output.status.code(),
            Some(130),
            "{}",
            project::transcript(output)
        );
    }
}

#[test]
#[cfg(unix)]
fn a_child_that_is_never_waited_for_is_reaped() {
    // Even a zombie takes the signal 0.
    let project = project_of(
        r#"
def ids = list((1..5).map { _ -> io.start("sh", ["-c", "echo $$"]).output.nextLine })
def deadline = sys.elapsedTime + 30
method remains(id) { io.system "kill -0 {id} 2>/dev/null" }
while { ids.anySatisfy { id -> remains(id) } && (sys.elapsedTime < deadline) } do { sys.sleep 0.01 }
print(ids.count { id -> remains(id) })
"#,
    );
    assert_eq!(project.run(&["main.grace"]), "0\n");
}

#[test]
fn lines_of_standard_input_are_read_once() {
    let project = project_of(
        r#"
def title = io.input.nextLine
def lines = io.input.lines
print "{title}: {lines.isEmpty} {lines.map { line -> line.asNumber }.sum}"
try { lines.size } catch { e: IoException -> print(e.message) }
"#,
    );
    assert_eq!(
        project.run_with_input(&["main.grace"], "n\r\n1\r\n2\n3"),
        "n: false 6\nthe lines of \"stdin\" can be read only once: keep them with `>> list`\n"
    );
}

#[test]
#[cfg(unix)]
fn what_is_too_large_for_the_heap_raises_out_of_memory() {
    let project = project_of(
        r#"
def wide = list.withSize 3000 filledWith(list.withSize 3000 filledWith "text")
[
    { json.read "objects.json" }, { json.read "numbers.json" }, { json.read "long.json" },
    { csv.read "rows.csv" }, { csv.readRecords "rows.csv" }, { csv.read "row.csv" },
    { json.format(wide) }, { csv.write(wide) to "never.csv" },
    { io.start("yes", []).wait }
].do { action ->
    try { action.apply; print "fitted" } catch { _: OutOfMemory -> io.output.write "." }
}
print "{json.parse "[1]"} {io.exists "never.csv"}"
"#,
    );
    let array_of = |item: &str, count| format!("[{}0]", item.repeat(count));
    project.write("objects.json", array_of("{},", 1 << 20).as_bytes());
    project.write("numbers.json", array_of("0.5,", 1_500_000).as_bytes());
    project.write("long.json", array_of("    ", 3 << 20).as_bytes());
    project.write("rows.csv", "a,b\n".repeat(1 << 20).as_bytes());
    project.write("row.csv", ",".repeat(4 << 20).as_bytes());
    for engine in ["interpreter", "jit", "eager"] {
        let arguments = ["run", "--engine", engine, "--max-heap", "8M", "main.grace"];
        assert_eq!(project.run(&arguments), ".........list [1] false\n");
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let project = project_of("print(csv.readRecords \"table\")\nprint(json.read \"value\")");
    let table = "town;sum\r\n\"Zürich\r\n€\";1,5\r\n;\r\n";
    let value = "{\r\n\t\"é\": \"😀\"\r\n}\r\n";
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        project.write("table", &encode(&format!("\u{feff}{table}")));
        project.write("value", &encode(&format!("\u{feff}{value}")));
        assert_eq!(
            project.run(&["main.grace"]),
            "list [dictionary [town::Zürich\r\n€, sum::1,5]]\ndictionary [é::😀]\n"
        );
    }
}

#[test]
fn the_checker_knows_the_new_names() {
    let project = project_of(
        r#"
method report(numbers: List⟦Number⟧, words: Collection⟦String⟧, ages: Dictionary⟦String, Number⟧) -> String {
    def total: Number = numbers.sum + numbers.least + ages.greatest + words.count { word -> word.isEmpty }
    def part: List⟦Number⟧ = numbers.sliceFrom 1 to 2
    def groups: Dictionary⟦Number, List⟦String⟧⟧ = words.groupedBy { word -> word.size }
    def start: String = "a\nb".lines.first.sliceFrom 1 to 1.padRightTo 3
    start ++ total.padLeftTo 9 ++ (total.asStringDecimals 2 thousands ",") ++ part.joinedBy "," ++ groups
}
def child: io.Process = io.start("true", [])
def stream: io.FileStream = io.open("a", "r")
def expression: re.RegularExpression = re.fromString "a"
def longest: Number = io.open("a", "r").seek 1.lines.map { line -> line.size }.greatest
def said: String = io.start("ls", ["."]).output.lines.joinedBy " " ++ io.input.lines.first
def pieces: List⟦String⟧ = re.fromString "a".split(re.fromString "b".replaceIn "c" with { found -> found.whole })
def rows: List⟦csv.Row⟧ = csv.read "a" separatedBy ";"
def name: String = csv.readRecords "a".first.at "name"
json.write(json.parse(json.format(rows) indentedBy 2)) to(stream)
csv.write(io.walk ".".map { path -> [path, io.fileSize(path)] }) to "sizes.csv"
sys.sleep 1
print [child, expression, longest, said, pieces, name, report(list [1], ["a"], dictionary ["a"::1])]
"#,
    );
    assert_eq!(project.run(&["check", "--types", "main.grace"]), "");
}
