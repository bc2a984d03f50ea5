//! Runs the faulty programs in `tests/mistakes/`, and compares what is said of each.
//!
//! In those files a line of `=` begins a program. The lines after it that begin with `>` are its
//! report, which `UPDATE_EXPECT=1` writes: each fault with its place, and its help.

mod project;

use project::Project;
use serde_json::Value;
use std::fs;
use std::path::Path;

const DIVIDER: &str = "========\n";

/// The report without its excerpts of the source and its backtrace.
fn summary_of(transcript: &str) -> String {
    let mut summary = String::new();
    let mut message = None;
    for line in transcript.lines().map(str::trim_start) {
        if let Some(rest) = line.strip_prefix("error: ") {
            message = Some(rest);
        } else if let Some(place) = line.strip_prefix("--> ")
            && let Some(message) = message.take()
        {
            let (_, place) = place.split_once(':').unwrap();
            summary += &format!("> {place} {message}\n");
        } else if let Some(help) = line.strip_prefix("= help: ") {
            summary += &format!(">     {help}\n");
        }
    }
    summary
}

fn faults_in(project: &Project, file: &str) -> Vec<Value> {
    let mut command = project.command(&["check", "--format", "json", file]);
    serde_json::from_slice(&command.output().unwrap().stdout).unwrap()
}

fn offset_in(text: &str, line: &Value, column: &Value) -> usize {
    let count = |number: &Value| number.as_u64().unwrap() as usize - 1;
    let start: usize = text
        .split_inclusive('\n')
        .take(count(line))
        .map(str::len)
        .sum();
    let before = text[start..].chars().take(count(column));
    start + before.map(char::len_utf8).sum::<usize>()
}

/// Applies each fix as an editor would, and sees that its fault is gone.
fn check_fixes(project: &Project, file: &str, program: &str) {
    for fault in faults_in(project, file) {
        let Some(fix) = fault.get("fix") else {
            continue;
        };
        let start = offset_in(program, &fix["line"], &fix["column"]);
        let end = offset_in(program, &fix["endLine"], &fix["endColumn"]);
        let mut fixed = program.to_owned();
        fixed.replace_range(start..end, fix["replacement"].as_str().unwrap());
        project.write(file, fixed.as_bytes());
        let is_same = |other: &Value| {
            ["line", "column", "message"]
                .iter()
                .all(|key| other[key] == fault[key])
        };
        assert!(
            !faults_in(project, file).iter().any(is_same),
            "{fault}\n{fixed}"
        );
    }
}

fn check(cases: &str, file: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/mistakes")
        .join(cases);
    let mut actual = String::new();
    for case in fs::read_to_string(&path).unwrap().split(DIVIDER).skip(1) {
        let lines = case.split_inclusive('\n');
        let program: String = lines.filter(|line| !line.starts_with('>')).collect();
        let project = Project::of(&[(file, &program)]);
        let summary = summary_of(&project.run(&[file]));
        assert!(!summary.is_empty(), "this has no fault:\n{program}");
        check_fixes(&project, file, &program);
        actual += &format!("{DIVIDER}{program}{summary}");
    }
    expect_test::expect_file![path].assert_eq(&actual);
}

#[test]
fn habits_from_other_languages_get_their_remedy() {
    check("habits.txt", "a.grace");
}

#[test]
fn whole_programs_get_a_remedy_for_each_mistake() {
    check("programs.txt", "a.grace");
}

#[test]
fn a_mistake_that_only_resembles_a_habit_gets_no_wrong_advice() {
    check("lookalikes.txt", "a.grace");
}

#[test]
fn a_generalised_request_is_refused_at_the_part_that_is_wrong() {
    check("generalised.txt", "a.grace");
}

#[test]
fn the_objects_of_the_library_go_by_their_public_names() {
    check("library_objects.txt", "a.grace");
}

#[test]
fn libretto_has_remedies_of_its_own() {
    check("libretto.txt", "a.libretto");
}

#[test]
fn a_caught_exception_carries_no_advice() {
    let program = "try { list [].append 1 } catch { e -> print(e.message) }";
    let project = Project::of(&[("a.grace", program)]);
    assert_eq!(project.run(&["a.grace"]), "no method append(_) on a list\n");
}

#[test]
fn check_gives_the_remedies_of_run_time_where_it_knows_the_receiver() {
    let program = "import \"regularExpression\" as re\nimport \"random\" as random
class dog { var age := 1; method sit(a) +stay(b) { } }
def rex = dog\nprint(rex.age)\nprint(rex == rex)\nrex.sit 1 stay 2 sty 3\nrex.sit 1 sty 3
random.randint(1, 6)\n(re.fromString \"a\" modifiers \"\").test \"a\"";
    let project = Project::of(&[("a.grace", program)]);
    expect_test::expect![[r#"
        > 5:11 'age' of a dog is confidential
        >     a field is confidential unless it says otherwise: declare it `var age is public`
        > 6:11 a dog has no method '==(_)'
        >     an object cannot be compared, or be a key, until it says how: add `use identityEquality` to it, or `use equality` with your own `==` and `hash`
        > 7:18 'sit(_)stay(_)sty(_)' does not match 'sit(_) +stay(_)': expected stay(_), but saw sty(_)
        > 8:11 'sit(_)sty(_)' does not match 'sit(_) +stay(_)': expected stay(_), but saw sty(_)
        > 9:8 the "random" module has no method 'randint(_,_)'
        >     write `integerIn(_)to(_)`, as in `random.integerIn(1) to(6)`
        > 10:34 a regular expression has no method 'test(_)'
        >     write `matches(_)`
    "#]].assert_eq(&summary_of(&project.run(&["check", "a.grace"])));
}
