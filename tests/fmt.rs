//! `gracejit fmt`, as a command. The tests of the style are beside the formatter.

mod project;

use expect_test::expect;
use project::Project;
use std::fs;

const UNTIDY: &str = "def x=1\nprint (x+1)\n";
const TIDY: &str = "def x = 1\nprint(x + 1)\n";

fn read(project: &Project, path: &str) -> String {
    fs::read_to_string(project.0.path().join(path)).unwrap()
}

#[test]
fn files_and_folders_are_checked_and_then_formatted() {
    let project = Project::of(&[
        ("a.grace", UNTIDY),
        ("src/b.grace", TIDY),
        ("src/deep/c.grace", UNTIDY),
        ("src/d.libretto", UNTIDY),
        ("src/.hidden/e.grace", UNTIDY),
    ]);
    project.check(
        &["fmt", "--check", "a.grace", "src"],
        expect![[r#"
        a.grace
        src/deep/c.grace
        [exit status: 1]
    "#]],
    );
    assert_eq!(read(&project, "a.grace"), UNTIDY);

    assert_eq!(project.run(&["fmt", "a.grace", "src"]), "");
    assert_eq!(project.run(&["fmt", "--check", "."]), "");
    assert_eq!(read(&project, "a.grace"), TIDY);
    assert_eq!(read(&project, "src/deep/c.grace"), TIDY);
    assert_eq!(read(&project, "src/d.libretto"), UNTIDY);
    assert_eq!(read(&project, "src/.hidden/e.grace"), UNTIDY);
    let beside = fs::read_dir(project.0.path().join("src/deep")).unwrap();
    assert_eq!(beside.count(), 1);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let project = Project::of(&[]);
    assert_eq!(project.run_with_input(&["fmt", "-"], UNTIDY), TIDY);
    assert_eq!(project.run_with_input(&["fmt", "-"], TIDY), TIDY);
    assert_eq!(project.run_with_input(&["fmt", "--check", "-"], TIDY), "");
    expect![[r#"
        <stdin>
        [exit status: 1]
    "#]]
    .assert_eq(&project.run_with_input(&["fmt", "--check", "-"], UNTIDY));
}

#[test]
fn a_faulty_file_is_reported_and_left_while_the_others_are_formatted() {
    let faulty = "print ( 1+\n";
    let project = Project::of(&[("a.grace", faulty), ("b.grace", UNTIDY)]);
    let report = project.run(&["fmt", "a.grace", "b.grace"]);
    assert_eq!(report, project.run(&["run", "a.grace"]));
    assert_eq!(read(&project, "a.grace"), faulty);
    assert_eq!(read(&project, "b.grace"), TIDY);
}

#[test]
fn a_file_with_tabs_runs_once_it_is_mended() {
    let project = Project::of(&[("a.grace", "repeat 2 times {\n\tprint 1\n   print 2\n }\n")]);
    assert_eq!(project.run(&["fmt", "a.grace"]), "");
    assert_eq!(project.run(&["a.grace"]), "1\n2\n1\n2\n");
}

#[test]
fn libretto_and_missing_files_are_wrong_usage() {
    let project = Project::of(&[("a.libretto", "1+1")]);
    project.check(
        &["fmt", "a.libretto"],
        expect![[r#"
        [exit status: 2]
        error: a.libretto is a Libretto file, and `fmt` formats only Grace
    "#]],
    );
    let report = project.run(&["fmt", "b.grace"]);
    assert!(
        report.contains("2]\nerror: cannot read b.grace"),
        "{report}"
    );
}

#[test]
fn the_encoding_and_the_ends_of_lines_are_kept() {
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| {
            let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
        |text| {
            let text = format!("\u{feff}{text}");
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        },
    ];
    let project = Project::of(&[]);
    for saved in forms {
        project.write("a.grace", &saved(UNTIDY));
        assert_eq!(project.run(&["fmt", "a.grace"]), "");
        assert_eq!(
            fs::read(project.0.path().join("a.grace")).unwrap(),
            saved(TIDY)
        );
    }
    for ends in ["a\nb\r\n", "a\rb\r"] {
        assert_eq!(project.run_with_input(&["fmt", "-"], ends), "a\nb\n");
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_through_its_link_and_only_if_it_changes() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    let project = Project::of(&[("real/a.grace", UNTIDY)]);
    let real = project.0.path().join("real/a.grace");
    let link = project.0.path().join("link.grace");
    symlink("real/a.grace", &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).unwrap();
    let earlier_reader = fs::File::open(&real).unwrap();

    assert_eq!(project.run(&["fmt", "link.grace"]), "");
    assert!(link.is_symlink());
    assert_eq!(read(&project, "real/a.grace"), TIDY);
    assert_eq!(std::io::read_to_string(earlier_reader).unwrap(), UNTIDY);
    let formatted = fs::metadata(&real).unwrap();
    assert_eq!(formatted.mode() & 0o777, 0o751);

    assert_eq!(project.run(&["fmt", "link.grace"]), "");
    let again = fs::metadata(&real).unwrap();
    assert_eq!(again.ino(), formatted.ino());
    assert_eq!(again.modified().unwrap(), formatted.modified().unwrap());
}
