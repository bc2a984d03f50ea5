use crate::editor::Editor;
use serde_json::{Value, json};

const ACCOUNT: &str = "\
class account {
    var balance is readable := 0
    def secret = 7
    method move(amount) to(other) { }
    method each(action: Procedure1) { }
}
";

fn items(text: &str) -> Vec<Value> {
    let mut editor = Editor::of_one(&format!("{ACCOUNT}{text}"));
    let found = editor.ask_at_cursor("completion", json!({})).unwrap();
    found.as_array().unwrap().clone()
}

#[track_caller]
fn check(text: &str, wanted: &[&str], unwanted: &[&str]) {
    let labels: Vec<_> = items(text).iter().map(|it| it["label"].clone()).collect();
    for label in wanted {
        assert!(labels.contains(&json!(label)), "no {label} in {labels:?}");
    }
    for label in unwanted {
        assert!(!labels.contains(&json!(label)), "{label} is offered");
    }
}

#[test]
fn after_a_dot_come_the_public_methods_of_the_receiver() {
    for text in [
        "def a = account\na.‸",
        "var a := account\nprint(a.‸\nprint 2\n",
        "method make { account }\nmethod f {\n    if (make.bal‸ > 0) then {\n",
        "def a = account\nprint \"has {a.‸}\"\n",
        "method f(unknown) { unknown.‸ }",
    ] {
        check(
            text,
            &["balance", "move(_)to(_)"],
            &["secret", "print(_)", "def"],
        );
    }
    check(
        "def a = object { inherit account; method f { self.‸ } }",
        &["secret", "f"],
        &[],
    );
}

#[test]
fn the_library_is_offered_by_type() {
    check("\"abc\".‸", &["size", "asUpper"], &["balance", "sqrt"]);
    check(
        "var xs := list [1]\nxs.add(2).‸",
        &["at(_)put(_)"],
        &["asUpper"],
    );
    check("for (1..3) do { i -> i.‸ }", &["sqrt"], &["size"]);
    check("[account].filter { each -> each.‸", &["balance"], &["size"]);
    check("method f(unknown) { unknown.‸ }", &["size", "sqrt"], &[]);
    check("method f(n: Number) { n.abs.‸", &["sqrt"], &["size"]);
    check("import \"io\" as io\nio.‸", &["input"], &["balance"]);
}

#[test]
fn a_bare_name_is_anything_in_scope() {
    let text = "method f(given) {\n    def early = 1\n    for (1..2) do { each ->\n        ‸\n    }\n    def late = 2\n}\nmethod g(other) { }";
    let wanted = [
        "given", "early", "each", "g(_)", "account", "print(_)", "return",
    ];
    check(text, &wanted, &["late", "other", "balance"]);
    check("def user = 1\nprint(use‸", &["user"], &[]);
}

#[test]
fn a_name_of_several_parts_is_continued() {
    check("account.move(1) ‸", &["to(_)"], &["balance"]);
    check(
        "if (true) then { 1 } el‸",
        &["else(_)", "elseif(_)"],
        &["print(_)"],
    );
}

#[test]
fn nothing_is_offered_in_prose_or_for_a_new_name() {
    for text in ["// see account.‸", "print \"account.‸\"", "def acc‸ = 1"] {
        assert_eq!(items(text), [] as [Value; 0], "{text}");
    }
}

#[test]
fn each_argument_has_a_place() {
    let snippets: Vec<_> = items("account.‸")
        .iter()
        .map(|it| it["insertText"].clone())
        .collect();
    assert!(snippets.contains(&json!("move(${1:amount}) to(${2:other})")));
    assert!(snippets.contains(&json!("each { $1 }")));
}

#[test]
fn a_flag_has_its_parentheses() {
    let offered = items("method order(n) ?quickly() { }\norder 1 ‸");
    assert_eq!(offered[0]["insertText"], "quickly()");
}
