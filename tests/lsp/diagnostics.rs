use crate::editor::Editor;
use expect_test::expect;
use serde_json::json;

fn faults(editor: &mut Editor, name: &str) -> String {
    let uri = json!(editor.uri(name));
    let all = editor.faults(name).into_iter();
    all.map(|fault| {
        let severity = if fault["severity"] == 1 {
            "error"
        } else {
            "warning"
        };
        let headline = fault["message"].as_str().unwrap().lines().next().unwrap();
        format!(
            "{}  {severity}: {headline}\n",
            editor.quote(&uri, &fault["range"])
        )
    })
    .collect()
}

#[test]
fn faults_follow_the_text_as_it_is_typed() {
    let mut editor = Editor::of_one("def 𝒳 = \"😀😀\"; print(totl)\r\ndef total = 1\r\n");
    expect![[r#"
        a.grace: def 𝒳 = "😀😀"; print(«totl»)
          error: there is no variable or method 'totl'
    "#]]
    .assert_eq(&faults(&mut editor, "a.grace"));
    let at = json!({ "line": 0, "character": 26 });
    let change = json!({ "range": { "start": at, "end": at }, "text": "a" });
    editor.change(&editor.uri("a.grace"), change);
    assert_eq!(faults(&mut editor, "a.grace"), "");
}

#[test]
fn each_independent_fault_of_syntax_is_reported() {
    let mut editor = Editor::of_one("var a = 1\nprint(a)\nmethod f {\n    def b := 2\n}\n");
    expect![[r#"
        a.grace: var a «=» 1
          error: a `var` is given its value with `:=`, not `=`
        a.grace: def b «:=» 2
          error: a `def` is given its value with `=`, not `:=`
    "#]]
    .assert_eq(&faults(&mut editor, "a.grace"));
}

#[test]
fn faults_of_type_are_warnings() {
    let mut editor = Editor::of_one("method twice(n: Number) { n * 2 }\ntwice \"two\"\n");
    expect![[r#"
        a.grace: twice «"two"»
          warning: argument 'n' of 'twice(_)' must have type Number, but this has type String
    "#]]
    .assert_eq(&faults(&mut editor, "a.grace"));
}

#[test]
fn an_importer_follows_the_unsaved_text_of_its_import() {
    let main = "import \"shapes\" as shapes\nprint(shapes.square 2)\n";
    let mut editor = Editor::of(&[
        ("a.grace", main),
        ("shapes.grace", "method square(n) { n * n }\n"),
    ]);
    assert_eq!(faults(&mut editor, "a.grace"), "");
    editor.show("shapes.grace", "method cube(n) { n * m }\n");
    expect![[r#"
        a.grace: import «"shapes"» as shapes
          error: "shapes" has a fault: there is no variable or method 'm'
        a.grace: print(shapes.«square» 2)
          error: the "shapes" module has no method 'square(_)'
    "#]]
    .assert_eq(&faults(&mut editor, "a.grace"));
    let document = json!({ "textDocument": { "uri": editor.uri("shapes.grace") } });
    editor.tell("textDocument/didClose", document);
    assert_eq!(faults(&mut editor, "shapes.grace"), "");
    assert_eq!(faults(&mut editor, "a.grace"), "");
}

#[test]
fn a_missing_import_or_a_cycle_is_one_fault() {
    let main = "dialect \"nowhere\"\nimport \"b\" as b\nforward 10\nb.go\n";
    let mut editor = Editor::of(&[
        ("a.grace", main),
        ("b.grace", "import \"a\" as a\nmethod go { }\n"),
    ]);
    let report = faults(&mut editor, "a.grace");
    assert_eq!(report.matches("error:").count(), 2, "{report}");
    assert!(
        report.contains("cannot find the dialect \"nowhere\""),
        "{report}"
    );
    assert!(report.contains("form a cycle"), "{report}");
}

#[test]
fn a_remedy_is_a_quick_fix() {
    for (wrong, right) in [
        ("var 𝒳 = 1\n", "var 𝒳 := 1\n"),
        (
            "def total = 1\nprint(totl)\n",
            "def total = 1\nprint(total)\n",
        ),
    ] {
        let mut editor = Editor::of_one(wrong);
        let fault = editor.faults("a.grace").remove(0);
        let asked = json!({
            "textDocument": { "uri": editor.uri("a.grace") },
            "range": fault["range"],
            "context": { "diagnostics": [fault] },
        });
        let actions = editor.ask("textDocument/codeAction", asked).unwrap();
        assert_eq!(
            editor.apply(&actions[0]["edit"]),
            format!("-- a.grace\n{right}")
        );
    }
}

#[test]
fn nothing_is_run() {
    let dialect = r#"import "io" as io
io.open("ran", "w").close
def thisDialect is public = object { method parseChecker(tree) { io.open("ran", "w").close } }
"#;
    let mut editor = Editor::of(&[
        ("a.grace", "dialect \"d\"\ndef ‸x = 1\n"),
        ("d.grace", dialect),
    ]);
    assert_eq!(faults(&mut editor, "a.grace"), "");
    editor.show("d.grace", dialect);
    editor
        .ask_at_cursor("rename", json!({ "newName": "y" }))
        .unwrap();
    let trace = editor.project.0.path().join("ran");
    assert!(!trace.exists());
    editor.project.run(&["check", "a.grace"]);
    assert!(trace.exists());
}

#[test]
fn a_libretto_program_has_its_own_faults() {
    let mut editor = Editor::of(&[("a.libretto", "def main = println(1)\n")]);
    assert_eq!(faults(&mut editor, "a.libretto"), "");
    editor.show("a.libretto", "def main = println(1\n");
    assert!(faults(&mut editor, "a.libretto").contains("error"));
}

#[test]
fn in_a_large_text_the_warnings_of_types_follow_the_other_faults() {
    let text = format!(
        "method twice(n: Number) {{ n * 2 }}\n{}",
        "// padding\n".repeat(6000)
    );
    let mut editor = Editor::of_one(&text);
    assert_eq!(faults(&mut editor, "a.grace"), "");
    editor.show("a.grace", &format!("{text}twice \"two\"\n"));
    assert_eq!(faults(&mut editor, "a.grace"), "");
    assert!(faults(&mut editor, "a.grace").contains("warning"));
    editor.show("a.grace", &format!("{text}twice \"three\"\n"));
    assert!(faults(&mut editor, "a.grace").contains("three"));
}
