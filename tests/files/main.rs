//! Streams as a user meets them: on real files and pipes, in other encodings, and when a program
//! ends badly.

// The programs are started by a shell script, and stopped by signals.
#![cfg(unix)]

mod model;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Output, Stdio};
use tempfile::TempDir;

const GRACEJIT: &str = env!("CARGO_BIN_EXE_gracejit");
const IMPORTS: &str = "import \"io\" as io\nimport \"sys\" as sys\n";
const ENGINES: [&str; 3] = ["interpreter", "jit", "eager"];

/// A scratch folder in which programs run. Each program has `io` and `sys` imported.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// In `script`, the shell variable `GRACE` is the command.
    fn shell(&self, script: &str, program: &str) -> Command {
        self.write("main.grace", [IMPORTS, program].concat());
        let mut command = Command::new("sh");
        command
            .args(["-c", script])
            .env("GRACE", GRACEJIT)
            .current_dir(&self.0);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn command(&self, program: &str) -> Command {
        self.shell("exec \"$GRACE\" main.grace", program)
    }

    fn run(&self, program: &str) -> Output {
        self.command(program).output().unwrap()
    }

    fn run_with_input(&self, program: &str, input: impl AsRef<[u8]>) -> Output {
        self.write("input", input);
        self.shell("cat input | \"$GRACE\" main.grace", program)
            .output()
            .unwrap()
    }

    /// Starts a program, and waits until it writes a line to standard error.
    fn start(&self, program: &str) -> Child {
        let mut child = self.command(program).spawn().unwrap();
        BufReader::new(child.stderr.as_mut().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        child
    }
}

/// What a program printed, which must have succeeded.
#[track_caller]
fn printed(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_fails(output: &Output, status: i32, phrases: &[&str]) {
    let report = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{report}");
    for phrase in phrases {
        assert!(report.contains(phrase), "no {phrase:?} in {report}");
    }
}

fn send(child: &Child, signal: libc::c_int) {
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    unsafe { libc::kill(child.id() as libc::pid_t, signal) };
}

fn utf16(text: &str, unit_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit_bytes).collect()
}

fn numbered_lines(count: usize) -> String {
    (1..=count)
        .map(|number| format!("línea {number} €\n"))
        .collect()
}

const COPY_LINES: &str = "while { source.hasNext } do { print(source.nextLine) }\n";
const UNCLOSED: &str = "io.open(\"out\", \"w\").write \"kept\"\n";

#[test]
fn what_was_written_reaches_the_file_however_the_program_ends() {
    for ending in [
        "",
        "sys.exit 4",
        "Exception.raise \"no\"",
        "method down { down + 1 }\ndown",
    ] {
        let folder = Folder::new();
        folder.run(&[UNCLOSED, ending].concat());
        assert_eq!(folder.text("out"), "kept", "{ending}");
    }
}

#[test]
fn a_closed_pipe_loses_nothing_that_went_to_a_file() {
    let folder = Folder::new();
    let mut child = folder
        .command(&[UNCLOSED, "while { true } do { print 1 }"].concat())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.text("out"), "kept");
}

#[test]
fn a_signal_loses_nothing_and_still_ends_the_process() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        for ending in ["while { true } do { }", "io.input.getline"] {
            let folder = Folder::new();
            let mut child =
                folder.start(&[UNCLOSED, "io.error.write \"ready\\n\"\n", ending].concat());
            let _open_input = child.stdin.take();
            send(&child, signal);
            let status = child.wait().unwrap();
            match signal {
                libc::SIGINT => assert_eq!(status.code(), Some(130)),
                _ => assert_eq!(status.signal(), Some(signal)),
            }
            assert_eq!(folder.text("out"), "kept");
        }
    }
}

#[test]
fn termination_ends_a_program_whose_output_nobody_reads() {
    let folder = Folder::new();
    let mut child =
        folder.start(&[UNCLOSED, "io.error.write \"ready\\n\"\nprint(\"x\" * 1e6)"].concat());
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    send(&child, libc::SIGTERM);
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGTERM));
    assert_eq!(folder.text("out"), "kept");
}

#[test]
fn the_prompt_writes_out_and_shares_its_input() {
    let folder = Folder::new();
    let script = "\"$GRACE\" repl < main.grace";
    let output = folder
        .shell(
            script,
            &[UNCLOSED, "io.input.getline\nanswer\n6 * 7\n"].concat(),
        )
        .output();
    assert_eq!(printed(output.unwrap()), "\"answer\"\n42\n");
    assert_eq!(folder.text("out"), "kept");
}

#[test]
#[cfg(target_os = "linux")]
fn an_application_finds_files_written_and_failures_reported_after_each_call() {
    let folder = Folder::new();
    let mut grace = gracejit::Grace::new().unwrap();
    let path = folder.0.path().join("out");
    grace
        .evaluate(&format!(
            "{IMPORTS}def out = io.open({path:?}, \"w\")\nout.write \"kept\""
        ))
        .unwrap();
    assert_eq!(folder.text("out"), "kept");

    let failure = grace
        .evaluate("io.open(\"/dev/full\", \"w\").write \"lost\"")
        .unwrap_err();
    assert!(
        failure
            .to_string()
            .starts_with("cannot write \"/dev/full\""),
        "{failure}"
    );
    assert!(grace.evaluate("out.close").is_ok());
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_system_memory_loses_nothing() {
    let folder = Folder::new();
    let hoard =
        "print \"printed\"\ndef all = list.empty\nwhile { true } do { all.add(\"x\" * 10000) }";
    let script = "ulimit -v 1300000; \"$GRACE\" --max-heap 8G main.grace";
    let output = folder
        .shell(script, &[UNCLOSED, hoard].concat())
        .output()
        .unwrap();
    assert_fails(&output, 1, &[]);
    assert_eq!(output.stdout, b"printed\n");
    assert_eq!(folder.text("out"), "kept");
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_is_reported_and_shows_in_the_status() {
    let folder = Folder::new();
    let phrases = ["cannot write \"/dev/full\": No space left"];
    let write = "def full = io.open(\"/dev/full\", \"w\")\nfull.write \"lost\"\n";
    for ending in [
        "",
        "full.close",
        "full.flush",
        "sys.exit 0",
        "io.system \"true\"",
        "Exception.raise \"no\"",
    ] {
        assert_fails(&folder.run(&[write, ending].concat()), 1, &phrases);
    }
    assert_fails(&folder.run(&[write, "sys.exit 7"].concat()), 7, &phrases);
    assert_fails(
        &folder
            .shell("\"$GRACE\" repl < main.grace", write)
            .output()
            .unwrap(),
        1,
        &phrases,
    );

    let handled = "try { full.close } catch { _: io.IoException -> print \"handled\" }";
    assert_eq!(printed(folder.run(&[write, handled].concat())), "handled\n");

    let output = folder
        .command("print 1\nsys.exit 0")
        .stdout(fs::File::create("/dev/full").unwrap())
        .output();
    assert_fails(&output.unwrap(), 1, &["cannot write to standard output"]);
}

#[test]
fn appending_keeps_the_old_bytes_and_their_encoding() {
    let folder = Folder::new();
    folder.write("latin", b"caf\xe9\n");
    folder.write("marked", b"\xef\xbb\xbfa");
    folder.write("wide", utf16("\u{feff}a", u16::to_be_bytes));
    printed(
        folder.run(r#"["latin", "marked", "wide"].do { name -> io.open(name, "a").write "é" }"#),
    );
    assert_eq!(folder.bytes("latin"), b"caf\xe9\n\xc3\xa9");
    assert_eq!(folder.text("marked"), "\u{feff}aé");
    assert_eq!(folder.bytes("wide"), utf16("\u{feff}aé", u16::to_be_bytes));
}

#[test]
fn two_processes_that_append_lose_and_tear_nothing() {
    let folder = Folder::new();
    let program = r#"
def log = io.open("log", "a")
for (1..50000) do { n -> log.write "{sys.arguments.first} {n}\n" }"#;
    let script = "\"$GRACE\" main.grace one & \"$GRACE\" main.grace two; wait";
    printed(folder.shell(script, program).output().unwrap());
    let log = folder.text("log");
    assert_eq!(log.lines().count(), 100_000);
    for name in ["one", "two"] {
        let expected = (1..=50_000).map(|number| format!("{name} {number}"));
        assert!(
            log.lines()
                .filter(|line| line.starts_with(name))
                .eq(expected)
        );
    }
}

#[test]
fn a_large_file_can_be_rewritten_while_it_is_read() {
    let reader = "def source = io.open(\"text\", \"r\")\n";
    let writer = "def out = io.open(\"text\", \"w\")\n";
    let copy = "while { source.hasNext } do { out.write \"> {source.nextLine}\\n\" }";
    let old = numbered_lines(30_000);
    let expected: String = old.lines().map(|line| format!("> {line}\n")).collect();
    for program in [[reader, writer, copy], [writer, reader, copy]] {
        // Without a place for scratch files, the copy is kept in memory.
        for scratch in [".", "missing"] {
            let folder = Folder::new();
            folder.write("text", &old);
            printed(
                folder
                    .command(&program.concat())
                    .env("TMPDIR", scratch)
                    .output()
                    .unwrap(),
            );
            assert!(folder.text("text") == expected);
        }
    }
}

#[test]
fn dropped_streams_give_back_their_descriptors() {
    let program = r#"
for (1..3000) do { n ->
    io.open("large", "r").next
    io.open("log", "a").write "x"
    io.open("new{n % 500}", "w").write "{n}"
}
print(io.open("log", "r").size)
print(io.open("new0", "r").read)"#;
    for engine in ENGINES {
        let folder = Folder::new();
        folder.write("large", numbered_lines(10_000));
        let script = format!("ulimit -n 32; \"$GRACE\" --engine {engine} main.grace");
        assert_eq!(
            printed(folder.shell(&script, program).output().unwrap()),
            "3000\n3000\n"
        );
    }
}

#[test]
fn a_mark_gives_the_encoding_of_a_file_or_of_standard_input() {
    let lines = numbered_lines(10_000) + "😀\n";
    let marked = format!("\u{feff}{}", lines.replace('\n', "\r\n"));
    let utf32 = marked
        .chars()
        .flat_map(|character| u32::from(character).to_le_bytes())
        .collect();
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf32,
        marked.into(),
    ] {
        for source in [
            "io.input",
            "io.open(\"input\", \"r\")",
            "io.open(\"/dev/stdin\", \"r\")",
        ] {
            let output = Folder::new()
                .run_with_input(&format!("def source = {source}\n{COPY_LINES}"), &bytes);
            assert!(printed(output) == lines, "{source}");
        }
    }
}

#[test]
fn invalid_bytes_raise_when_reading_reaches_them() {
    let lines = numbered_lines(20_000);
    let latin = [lines.as_bytes(), b"caf\xe9\nmore\n"].concat();
    let cut_short = [lines.as_bytes(), b"\xe2\x82"].concat();
    let half_a_pair = [
        utf16(&format!("\u{feff}{lines}"), u16::to_le_bytes),
        b"\x00\xd8a\x00".into(),
    ]
    .concat();
    for bytes in [latin, cut_short, half_a_pair] {
        for (source, name) in [
            ("io.input", "standard input"),
            ("io.open(\"input\", \"r\")", "\"input\""),
        ] {
            let output = Folder::new()
                .run_with_input(&format!("def source = {source}\n{COPY_LINES}"), &bytes);
            assert_fails(
                &output,
                1,
                &["IoException", name, "line 20001 ", "name its encoding"],
            );
            assert!(output.stdout == lines.as_bytes());
        }
    }
}

#[test]
fn a_pipe_that_is_opened_by_path_can_seek_back_and_be_read_whole() {
    let lines = numbered_lines(200_000);
    let program = r#"
def source = io.open("/dev/stdin", "r")
while { source.hasNext } do { source.nextLine }
print(source.seek(2).nextLine)
print(source.read.size)"#;
    let expected = format!("nea 1 €\n{}\n", lines.chars().count());
    assert_eq!(
        printed(Folder::new().run_with_input(program, lines)),
        expected
    );
}

#[test]
fn standard_input_reads_the_rest_without_passing_it() {
    let program = "io.input.nextLine\nio.input.next\nprint(io.input.read)\nprint(io.input.size)\nprint(io.input.next)";
    assert_eq!(
        printed(Folder::new().run_with_input(program, "one\ntwé\n3")),
        "wé\n3\n4\nw\n"
    );
}

#[test]
fn a_fifo_and_standard_output_can_be_written_by_path() {
    let folder = Folder::new();
    let program = r#"
def fifo = io.open("fifo", "w")
for (1..30000) do { n -> fifo.write "línea {n} €\n" }
print "first"
def out = io.open("/dev/stdout", "w")
out.write "second\n"
out.flush
print "third""#;
    let script = "mkfifo fifo; cat fifo > copy & \"$GRACE\" main.grace > out; wait";
    printed(folder.shell(script, program).output().unwrap());
    assert!(folder.text("copy") == numbered_lines(30_000));
    assert_eq!(folder.text("out"), "first\nsecond\nthird\n");
}

#[test]
fn a_question_is_shown_before_the_program_waits_for_its_answer() {
    let folder = Folder::new();
    let mut child = folder
        .command("repeat 2 times { print(io.ask \"name?\") }")
        .spawn()
        .unwrap();
    for expected in ["name? ", "Ada\nname? "] {
        let mut shown = vec![0; expected.len()];
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut shown)
            .unwrap();
        assert_eq!(shown, expected.as_bytes());
        child.stdin.as_mut().unwrap().write_all(b"Ada\n").unwrap();
    }
    assert_eq!(printed(child.wait_with_output().unwrap()), "Ada\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_filter_makes_few_system_calls() {
    let program = format!(
        "def source = io.input\n{COPY_LINES}io.error.write(io.open(\"/proc/self/io\", \"r\").read)"
    );
    let output = Folder::new().run_with_input(&program, numbered_lines(100_000));
    // Not every kernel keeps these counts.
    for line in String::from_utf8_lossy(&output.stderr).lines() {
        if let Some(("syscr" | "syscw", count)) = line.split_once(": ") {
            assert!(count.parse::<u32>().unwrap() < 1000, "{line}");
        }
    }
}
