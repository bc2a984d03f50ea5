//! What `docs/limits.md` promises, on every engine and within `ulimit -v 8000000`. Nothing here is
//! timed: a broken limit ends in a signal, a wrong answer or a run that uses up its processor time.

// Only Linux enforces that limit.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Output, Stdio};

const ENGINES: [&str; 3] = ["interpreter", "jit", "eager"];
const KILOBYTES_OF_ADDRESSES: usize = 8_000_000;

fn limited(kilobytes: usize, flags: &[&str], program: &str) -> Command {
    let mut command = Command::new("sh");
    command
        .arg("-c")
        .arg(format!(
            "ulimit -v {kilobytes} && ulimit -t 120 && exec \"$@\""
        ))
        .arg("sh");
    command
        .args([env!("CARGO_BIN_EXE_gracejit"), "run"])
        .args(flags)
        .args(["-e", program]);
    command
        .env("GRACEJIT_CHECK", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn on_engine(engine: &str, program: &str) -> Command {
    limited(KILOBYTES_OF_ADDRESSES, &["--engine", engine], program)
}

fn printed(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(
        status.success() && stderr.is_empty(),
        "{command:?}: {status}\n{stdout}{stderr}"
    );
    stdout
}

#[test]
fn recursion_goes_deep_and_its_overflow_is_caught() {
    for engine in ENGINES {
        let lines = printed(&mut on_engine(engine, include_str!("recursion.grace")));
        assert_eq!(
            lines, "method\nblock\ntry\nconstructor\nasString\ncondition\nmirror\nrecovered\n",
            "{engine}"
        );
    }
}

#[test]
fn a_method_with_a_large_compiled_frame_recurses_as_deep_as_any() {
    // Each number is live across the recursive request, so compiled code must keep them all in its
    // frame.
    let names: Vec<String> = (0..200).map(|index| format!("v{index}")).collect();
    let locals: String = names
        .iter()
        .map(|name| format!("    def {name} = cell.first\n    touch\n"))
        .collect();
    let program = format!(
        "def cell = list [1]
method touch {{ cell.at 1 put(cell.first % 2) }}
method down(n) {{
    if (n == 0) then {{ return 0 }}
{locals}    down(n - 1) + {}
}}
repeat 1000 times {{ down 3 }}
repeat 2 times {{ print(down 100000) }}",
        names.join(" + ")
    );
    for engine in ENGINES {
        assert_eq!(
            printed(&mut on_engine(engine, &program)),
            "20000000\n20000000\n",
            "{engine}"
        );
    }
}

#[test]
fn deoptimising_on_a_full_stack_skips_no_finally() {
    let padding = "left := left + 1\n        ".repeat(2000);
    let program = include_str!("finally.grace").replace("// padding", &padding);
    for engine in ENGINES {
        assert_eq!(
            printed(&mut on_engine(engine, &program)),
            "true\n0\n",
            "{engine}"
        );
    }
}

#[test]
fn taking_the_rest_of_a_wide_string_again_and_again_is_linear() {
    // In quadratic time any of these would use up its processor time.
    for text in [
        "\"λ\" ++ half ++ half",
        "half ++ \"λ\" ++ half",
        "half ++ half ++ \"λ\"",
    ] {
        let program = format!(
            "def half = \"a\" * 1500000
var rest := {text}
var turns := 0
while {{ rest.size > 0 }} do {{ rest := rest.substringFrom 2.trim; turns := turns + 1 }}
print(turns)"
        );
        assert_eq!(printed(&mut on_engine("jit", &program)), "3000001\n");
    }
}

#[test]
fn an_uncaught_overflow_keeps_the_output_and_has_a_short_report() {
    for engine in ENGINES {
        let program = "method down(n) { down(n + 1) + 1 }\nprint \"kept\"\ndown 0";
        let Output {
            status,
            stdout,
            stderr,
        } = on_engine(engine, program).output().unwrap();
        let report = String::from_utf8(stderr).unwrap();
        assert_eq!((status.code(), &stdout[..]), (Some(1), &b"kept\n"[..]));
        assert!(
            report.starts_with("error: StackOverflow") && report.lines().count() < 80,
            "{report}"
        );
    }
}

#[test]
fn a_deep_stack_makes_collections_rarer() {
    // Each collection walks every frame, even these, which hold no object. 600 nurseries of the
    // first size fill.
    let program = "var kept
method down(n) { if (n == 0) then { repeat 1e7 times { kept := [1, 2] } } else { down(n - 1) }; 1 }
down 900000";
    let flags = ["--engine", "eager", "--stats"];
    let report = limited(KILOBYTES_OF_ADDRESSES, &flags, program)
        .output()
        .unwrap()
        .stderr;
    let report = String::from_utf8(report).unwrap();
    let count = report.lines().find_map(|line| {
        line.strip_prefix("minor collections: ")?
            .parse::<u32>()
            .ok()
    });
    assert!(count.is_some_and(|count| count < 100), "{report}");
}

#[test]
fn a_full_heap_is_caught_and_can_be_used_again() {
    for engine in ENGINES {
        let flags = ["--engine", engine, "--max-heap", "16M"];
        let lines = printed(&mut limited(
            KILOBYTES_OF_ADDRESSES,
            &flags,
            include_str!("heap.grace"),
        ));
        assert_eq!(
            lines, "chain\nlist\ndictionary\nstring\narrays\nframes\ntree\n100000\n",
            "{engine}"
        );
    }
}

#[test]
fn a_full_heap_is_raised_inside_the_try_that_fills_it() {
    for engine in ENGINES {
        let flags = ["--engine", engine, "--max-heap", "8M"];
        let lines = printed(&mut limited(
            KILOBYTES_OF_ADDRESSES,
            &flags,
            include_str!("handlers.grace"),
        ));
        assert_eq!(lines, "caught\n".repeat(4), "{engine}");
    }
}

#[test]
fn no_primitive_takes_more_memory_than_the_heap_allows() {
    for engine in ENGINES {
        let flags = ["--engine", engine, "--max-heap", "100M"];
        let lines = printed(&mut limited(
            1_500_000,
            &flags,
            include_str!("primitives.grace"),
        ));
        assert_eq!(
            lines, "30000000\n30000000\nfull\nfull\nfull\nfull\nfull\nfull\n",
            "{engine}"
        );
    }
}

#[test]
fn garbage_is_collected_in_recursion_that_allocates_only_in_primitives() {
    let kinds: String = (1..12)
        .map(|kind| format!("object {{ method asUpper {{ \"{kind}\" }} }}, "))
        .collect();
    let program = format!(
        "def things = [{kinds}\"word \" * 2000]
method shout(depth, index) {{
    if (depth > 0) then {{ return shout(depth - 1, index * 2) + shout(depth - 1, index * 2 + 1) }}
    things.at((index % 12) + 1).asUpper.size.sgn
}}
print(shout(21, 0))"
    );
    for engine in ENGINES {
        assert_eq!(
            printed(&mut limited(1_800_000, &["--engine", engine], &program)),
            "2097152\n"
        );
    }
}

#[test]
fn the_default_heap_is_full_before_the_addresses_run_out() {
    let lines = printed(&mut limited(
        1_500_000,
        &[],
        include_str!("addresses.grace"),
    ));
    assert_eq!(lines, "full\nfull\nfull\n");
}

#[test]
fn a_string_or_a_collection_that_is_too_long_is_refused_at_once() {
    for request in [
        "\"ab\" * (268435457)",
        "\"λ\" * 1e12",
        "primitiveArray.new(268435457)",
    ] {
        let program = format!(
            "repeat 3 times {{ try {{ {request} }} catch {{ _: OutOfMemory -> print 0 }} }}"
        );
        ENGINES
            .iter()
            .for_each(|engine| assert_eq!(printed(&mut on_engine(engine, &program)), "0\n0\n0\n"));
    }
}

#[test]
fn a_linked_list_of_ten_million_nodes_is_collected() {
    for engine in ["interpreter", "jit"] {
        let lines = printed(&mut on_engine(engine, include_str!("linked_list.grace")));
        assert_eq!(lines, "50000005000000\n");
    }
}

#[test]
fn a_closed_pipe_ends_compiled_code_without_running_its_handlers() {
    for engine in ENGINES {
        let program = "while { true } do { try { print \"y\" } catch { _ -> done } }";
        let mut child = on_engine(engine, program).spawn().unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut vec![0; 1 << 20])
            .unwrap();
        let Output { status, stderr, .. } = child.wait_with_output().unwrap();
        assert_eq!((status.code(), stderr.len()), (Some(0), 0), "{engine}");
    }
}

/// Starts `work(size)`, warm from smaller sizes, and waits until it is about to be requested.
fn warmed_up(engine: &str, work: &str) -> std::process::Child {
    let program = format!(
        "import \"io\" as io\n{work}\nrepeat 3000 times {{ work 3 }}\nprint \"kept\"\nio.error.write \"ready\\n\"\nwork 1000"
    );
    let mut child = on_engine(engine, &program).spawn().unwrap();
    BufReader::new(child.stderr.as_mut().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    // Whenever the signal comes the outcome is the same, but after this it most likely finds `work`
    // running.
    std::thread::sleep(std::time::Duration::from_millis(50));
    child
}

fn interrupt(child: std::process::Child) -> Output {
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
    child.wait_with_output().unwrap()
}

const ENDLESS: [&str; 4] = [
    "method work(size) { var n := 0; while { n < size } do { n := (n + 1) % 100 } }",
    "method work(size) { var n := 0; while { n < size } do { n := [n + 1].map { m -> m % 100 }.first } }",
    "method work(size) { if (size == 0) then { 1 } else { work(size - 1) + work(size - 1) } }",
    "method work(size) { if (size > 0) then { try { work(size - 1) } catch { _ -> 0 } finally { work(size - 1) } } }",
];

#[test]
fn ctrl_c_stops_compiled_loops_and_recursion() {
    for (engine, work) in ENGINES
        .into_iter()
        .flat_map(|engine| ENDLESS.map(|work| (engine, work)))
    {
        let Output {
            status,
            stdout,
            stderr,
        } = interrupt(warmed_up(engine, work));
        let report = String::from_utf8(stderr).unwrap();
        assert_eq!(
            (status.code(), &stdout[..]),
            (Some(130), &b"kept\n"[..]),
            "{engine}: {work}"
        );
        assert!(
            report.starts_with("error: interrupted\n") && report.contains("<command line>:"),
            "{report}"
        );
    }
}

#[test]
fn no_page_is_both_writable_and_executable() {
    let child = warmed_up("eager", ENDLESS[0]);
    let maps = std::fs::read_to_string(format!("/proc/{}/maps", child.id()));
    interrupt(child);
    let maps = maps.unwrap();
    let mappings: Vec<Vec<&str>> = maps
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    let is_compiled_code = |fields: &Vec<&str>| fields[1] == "r-xp" && fields.len() == 5;
    assert!(mappings.iter().any(is_compiled_code), "{maps}");
    assert!(
        mappings.iter().all(|fields| !fields[1].contains("wx")),
        "{maps}"
    );
}

/// The number that `--stats` gives after `label`.
fn statistic(stats: &str, label: &str) -> f64 {
    let line = stats.lines().find_map(|line| line.strip_prefix(label));
    let number = line.and_then(|line| line.split_whitespace().next());
    number.expect(label).parse().unwrap()
}

#[test]
fn a_large_heap_is_marked_in_slices_and_then_given_back() {
    let program = include_str!("large_heap.grace");
    for engine in ["interpreter", "jit"] {
        let flags = ["--engine", engine, "--stats"];
        let output = limited(KILOBYTES_OF_ADDRESSES, &flags, program)
            .output()
            .unwrap();
        let stats = String::from_utf8(output.stderr).unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(
            printed, "nothing was lost\nmost has been given back\n",
            "{stats}"
        );
        assert!(statistic(&stats, "longest pause:") < statistic(&stats, "collection time:"));
    }
}

#[test]
fn marking_ends_under_a_deep_stack() {
    let program = include_str!("deep_marking.grace");
    let output = limited(
        KILOBYTES_OF_ADDRESSES,
        &["--engine", "interpreter"],
        program,
    )
    .output();
    assert_eq!(output.unwrap().stdout, b"most has been given back\n");
}

#[test]
fn a_recursion_of_tiny_methods_is_compiled() {
    let program = "class leaf(n) { method total { n } }
class pair(left, right) { method total { left.total + right.total } }
var tree := leaf 1
repeat 18 times { tree := pair(tree, tree) }
repeat 40 times { tree.total }";
    let mut command = limited(KILOBYTES_OF_ADDRESSES, &["--trace-jit"], program);
    let trace = String::from_utf8(command.output().unwrap().stderr).unwrap();
    assert!(trace.contains("compiled pair.total"), "{trace}");
}
