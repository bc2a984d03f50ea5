use crate::editor::{Editor, edited};
use serde_json::{Value, json};
use std::fs;

#[test]
fn the_server_ends_when_it_is_told_to() {
    let mut editor = Editor::of_one("print 1\n");
    assert!(editor.ask("textDocument/unheardOf", json!({})).is_err());
    assert!(
        editor
            .ask("textDocument/hover", json!({ "position": 3 }))
            .is_err()
    );
    assert_eq!(editor.ask("shutdown", Value::Null), Ok(Value::Null));
    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let mut editor = Editor::of_one("print 1\n");
    drop(editor.server.stdin.take());
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_text_need_not_be_in_a_file() {
    let mut editor = Editor::of(&[]);
    editor.show_uri("untitled:1", "\u{feff}def a = 1; print(‸a)");
    let found = editor.ask_at_cursor("definition", json!({})).unwrap();
    assert_eq!(
        editor.quote_all(&found),
        "untitled:1: \u{feff}def «a» = 1; print(a)\n"
    );
}

#[test]
fn formatting_keeps_the_line_endings_and_leaves_a_faulty_text() {
    let text = "// 😀\r\nmethod f(a,b){\r\n\ta+b\r\n}\r\n";
    let mut editor = Editor::of_one(&format!("‸{text}"));
    let edits = editor.ask_at_cursor("formatting", json!({})).unwrap();
    let formatted = edited(text, edits.as_array().unwrap());
    assert_eq!(formatted, "// 😀\r\nmethod f(a, b) {\r\n    a + b\r\n}\r\n");
    editor.show("a.grace", "‸print(1+");
    assert_eq!(
        editor.ask_at_cursor("formatting", json!({})),
        Ok(Value::Null)
    );
}

/// Each text is one that someone had on the way to writing an example.
#[test]
fn every_request_is_answered_in_any_unfinished_text() {
    let mut editor = Editor::of(&[]);
    let mut turn = 0;
    for name in ["shapes", "sales_summary"] {
        let path = format!("{}/examples/{name}.grace", env!("CARGO_MANIFEST_DIR"));
        let whole = fs::read_to_string(path).unwrap();
        for (cut, _) in whole.char_indices().step_by(29) {
            turn += 1;
            let rest = if turn % 2 == 0 {
                ""
            } else {
                whole[cut..].split_once('\n').map_or("", |it| it.1)
            };
            editor.show("a.grace", &format!("{}‸\n{rest}", &whole[..cut]));
            let more = json!({ "newName": "other", "context": { "includeDeclaration": true } });
            for method in [
                "completion",
                "definition",
                "references",
                "hover",
                "documentSymbol",
            ] {
                editor.ask_at_cursor(method, more.clone()).unwrap();
            }
            if let Err(refusal) = editor.ask_at_cursor("rename", more) {
                assert!(refusal.starts_with("cannot rename"), "{refusal}");
            }
        }
    }
}
