//! The tables are well formed, and every fix in them cures its fault.
//!
//! `tests/mistakes.rs` tries the advice on whole programs.

use super::shape::kind_of;
use super::{EXCEPTIONS, LIBRETTO, METHODS, NAMES, SYNTAX};
use crate::SourceFile;
use crate::grace::syntax::parse_with_recovery;

/// The names after each `$`.
fn holes_in(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split('$').skip(1).map(|piece| {
        let piece = piece.trim_start_matches('(');
        let end = piece.find(|next: char| !next.is_ascii_alphanumeric());
        &piece[..end.unwrap_or(piece.len())]
    });
    names.filter(|name| !name.is_empty())
}

#[test]
fn each_row_has_help_and_fills_only_the_holes_that_its_keys_have() {
    for table in [SYNTAX, NAMES, METHODS, EXCEPTIONS, LIBRETTO] {
        for row in table.rows() {
            assert!(
                !row.help.is_empty() && !row.sections.is_empty(),
                "{:?}",
                row.keys
            );
            assert!(
                row.fix.is_some() || !row.help.contains("$fix"),
                "{:?}",
                row.keys
            );
            let used = holes_in(&row.help).chain(holes_in(row.fix.unwrap_or_default()));
            for hole in used.filter(|&hole| hole != "fix") {
                for key in &row.keys {
                    let is_choice = key.contains('|') || table.0 == METHODS.0;
                    let is_there =
                        holes_in(key).any(|own| own == hole) || hole == "word" && is_choice;
                    assert!(is_there, "`{key}` has no ${hole}");
                }
            }
        }
    }
}

/// A line that has the shape.
fn example_of(shape: &str) -> String {
    let token = |element| match holes_in(element).next().map(kind_of) {
        _ if matches!(element, "START" | "END" | "HERE") => "",
        Some("any") => "a",
        Some("type") => "int",
        Some("text") => "\"t\"",
        Some("number") => "5",
        Some(_) => &element[1..],
        None if element.len() > 2 && element.ends_with('*') => "",
        None if element.len() > 2 => element.split('|').next().unwrap(),
        None => element,
    };
    let tokens: Vec<_> = shape
        .split(' ')
        .map(token)
        .filter(|token| !token.is_empty())
        .collect();
    tokens.join(" ")
}

/// A shape is a piece of a statement, so it is tried within each of these.
const SURROUNDINGS: [(&str, &str); 16] = [
    ("", ""),
    ("", " 1"),
    ("", " 1 }"),
    ("", " { 1 }"),
    ("", " b { 1 }"),
    ("", " 1) then { 1 }"),
    ("a ", ""),
    ("a ", " b"),
    ("a ", " b + 1 ++ c"),
    ("[a ", ""),
    ("a := ", ""),
    ("", " * 2"),
    ("try { 1 } ", " 1 }"),
    ("if (a) then { 1 } ", " { 1 }"),
    ("if (a) then { 1 } ", " 1 }"),
    ("f ", " a + 1 }"),
];

#[test]
fn each_fix_of_syntax_is_offered_somewhere_and_leaves_a_text_that_parses() {
    let mut failures = Vec::new();
    for row in SYNTAX.rows().filter(|row| row.fix.is_some()) {
        for key in &row.keys {
            let is_cured = |&(before, after): &(&str, &str)| {
                let declarations = "def block = { 1 }\nmethod method2 { 1 }\n";
                let example = example_of(&key.replace("$method", "$method2"));
                let text = format!("{declarations}{before}{example}{after}");
                let source = SourceFile::new("a", &text);
                let faults = parse_with_recovery(&source).faults;
                let Some(fix) = faults.first().and_then(|fault| fault.fix.as_ref()) else {
                    return false;
                };
                let mut fixed = fix.applied_to(&text);
                // An operator may need parentheses too, which is a fault with a fix of its own.
                let faults = parse_with_recovery(&SourceFile::new("a", &fixed)).faults;
                if let [fault] = &faults[..]
                    && let (true, Some(fix)) = (fault.message.contains("precedence"), &fault.fix)
                {
                    fixed = fix.applied_to(&fixed);
                }
                parse_with_recovery(&SourceFile::new("a", fixed))
                    .faults
                    .is_empty()
            };
            if !SURROUNDINGS.iter().any(is_cured) {
                failures.push(key.to_string());
            }
        }
    }
    assert_eq!(failures, [""; 0]);
}
