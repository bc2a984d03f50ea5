//! Checks each listing of docs/jit-tour.md against what its command prints.
//!
//! The lines of a listing must follow each other in the output, except where a `…` stands between
//! them. A line that ends in `…` is only the start of one.

use std::fs;
use std::path::Path;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn page() -> String {
    fs::read_to_string(Path::new(ROOT).join("docs/jit-tour.md")).unwrap()
}

/// Leaves out what changes with the library: the numbers of layouts, and so the offsets of code.
fn normalised(line: &str) -> String {
    let is_offset = |word: &&str| word.chars().all(|digit| digit.is_ascii_hexdigit());
    let is_instruction =
        line.get(6..8) == Some("  ") && line.contains("    ") && !line.contains(" = ");
    let words = line
        .split_whitespace()
        .skip_while(|word| is_instruction && is_offset(word));
    let without_number = |word: &str| match word.split_once('#') {
        Some((name, rest)) => format!(
            "{name}#{}",
            rest.trim_start_matches(|c: char| c.is_ascii_digit())
        ),
        None => word.into(),
    };
    words.map(without_number).collect::<Vec<_>>().join(" ")
}

fn output_of(command: &str) -> Vec<String> {
    let run = Command::new(env!("CARGO_BIN_EXE_gracejit"))
        .args(command.split(' '))
        .current_dir(Path::new(ROOT).join("examples"))
        .output()
        .unwrap();
    assert!(run.status.success(), "{command}");
    let text = String::from_utf8([run.stderr, run.stdout].concat()).unwrap();
    text.lines().map(normalised).collect()
}

fn is_excerpt(listing: &[String], mut output: &[String]) -> bool {
    let agrees = |(shown, printed): (&String, &String)| match shown.strip_suffix('…') {
        Some(start) => printed.starts_with(start),
        None => shown == printed,
    };
    for run in listing
        .split(|line| line == "…")
        .filter(|run| !run.is_empty())
    {
        let mut windows = output.windows(run.len());
        let Some(start) = windows.position(|window| run.iter().zip(window).all(agrees)) else {
            return false;
        };
        output = &output[start + run.len()..];
    }
    true
}

#[test]
#[cfg_attr(
    not(all(unix, target_arch = "x86_64")),
    ignore = "the machine code is for the calling convention and the features of the host"
)]
fn each_listing_is_what_its_command_prints() {
    let page = page();
    let listings: Vec<_> = page.split("```text\n$ gracejit ").skip(1).collect();
    assert!(listings.len() >= 7);
    for listing in listings {
        let mut lines = listing.lines().take_while(|line| *line != "```");
        let command = lines.next().unwrap();
        let shown: Vec<_> = lines.map(normalised).collect();
        let output = output_of(command);
        assert!(
            is_excerpt(&shown, &output),
            "{command} prints\n{}",
            output.join("\n")
        );
    }
}

#[test]
fn the_program_is_the_example_and_each_link_leads_to_a_file() {
    let page = page();
    let program = fs::read_to_string(Path::new(ROOT).join("examples/reach.grace")).unwrap();
    assert!(page.contains(&program));
    for link in page.split("](").skip(1) {
        let path = link.split([')', '#']).next().unwrap();
        assert!(Path::new(ROOT).join("docs").join(path).is_file(), "{path}");
    }
}
