use crate::editor::Editor;
use expect_test::expect;
use serde_json::{Value, json};

const SHAPES: &str = "\
// Anything with a size.
class shape {
    method area { 0 }
    method describe { \"area {area}\" }
}
class square(side: Number) {
    inherit shape
        alias none = area
    method area -> Number {
        // The side times itself.
        side * side + none
    }
    method from(a) to(b) { b - a }
}
class field { method area { 1 } }
";

fn with_shapes(main: &str) -> Editor {
    let main = format!("import \"my é/shapes\" as shapes\n{main}\n");
    Editor::of(&[("a.grace", &main), ("my é/shapes.grace", SHAPES)])
}

fn definitions(mut editor: Editor) -> String {
    let found = editor.ask_at_cursor("definition", json!({})).unwrap();
    editor.quote_all(&found)
}

fn references(mut editor: Editor) -> String {
    let context = json!({ "context": { "includeDeclaration": true } });
    let found = editor.ask_at_cursor("references", context).unwrap();
    editor.quote_all(&found)
}

fn hover(mut editor: Editor) -> String {
    let found = editor.ask_at_cursor("hover", json!({})).unwrap();
    format!(
        "{}\n",
        found["contents"]["value"].as_str().unwrap_or("nothing")
    )
}

#[test]
fn a_name_leads_to_its_definition() {
    let all = [
        "def 𝒳 = \"😀\"; def y = 𝒳; print \"😀{y‸}\"",
        "shapes.square(2).from 1 t‸o 2",
        "shapes.square(2).desc‸ribe",
        "var s := shapes.square 2\ns.ar‸ea",
        "method f(s) { s.ar‸ea }",
        "type Solid = interface { volume }\nmethod f(s: Solid) { s.vol‸ume }",
        "var n := 0\nn‸ := 1",
        "import \"my é/sh‸apes\" as again",
    ];
    expect![[r#"
        a.grace: def 𝒳 = "😀"; def «y» = 𝒳; print "😀{y}"
        my é/shapes.grace: method «from»(a) to(b) { b - a }
        my é/shapes.grace: method «describe» { "area {area}" }
        my é/shapes.grace: method «area» -> Number {
        my é/shapes.grace: method «area» { 0 }
        my é/shapes.grace: method «area» -> Number {
        my é/shapes.grace: class field { method «area» { 1 } }
        a.grace: type Solid = interface { «volume» }
        a.grace: var «n» := 0
        my é/shapes.grace: «»// Anything with a size.
    "#]]
    .assert_eq(&all.map(|main| definitions(with_shapes(main))).concat());
}

#[test]
fn the_library_can_be_read_and_followed() {
    let mut editor = Editor::of_one("def names = list [\"a\"]\nnames.addFir‸st \"b\"\n");
    let found = editor.ask_at_cursor("definition", json!({})).unwrap();
    let quoted = editor.quote_all(&found);
    assert!(
        quoted.starts_with("lib/core/list.grace: method «addFirst»("),
        "{quoted}"
    );

    let uri = found[0]["uri"].as_str().unwrap();
    let text = editor
        .text(uri)
        .replacen("use indexedMethods", "use indexed‸Methods", 1);
    editor.show_uri(uri, &text);
    assert_eq!(editor.faults(&editor.name(uri)), [] as [Value; 0]);
    assert_eq!(
        definitions(editor),
        "lib/core/indexed.grace: trait «indexedMethods» {\n"
    );
}

#[test]
fn references_cross_modules_and_follow_overriding() {
    let main = "import \"shapes\" as shapes\nshapes.square(1).area\nshapes.field.area\nmethod f(s) { s.area }\n";
    let shapes = SHAPES.replacen("area {", "‸area {", 1);
    let files = [
        ("shapes.grace", &shapes[..]),
        ("a.grace", main),
        ("apart.grace", "method g(s) { s.area }\n"),
    ];
    expect![[r#"
        shapes.grace: method «area» { 0 }
        shapes.grace: method describe { "area {«area»}" }
        shapes.grace: alias none = «area»
        shapes.grace: method «area» -> Number {
        a.grace: shapes.square(1).«area»
        a.grace: method f(s) { s.«area» }
    "#]]
    .assert_eq(&references(Editor::of(&files)));
}

#[test]
fn references_of_a_local_stay_in_its_scope() {
    let text = "method f(n) { n }\nmethod g {\n    var ‸n := 1\n    n := n + 1\n}\n";
    expect![[r#"
        a.grace: var «n» := 1
        a.grace: «n» := n + 1
        a.grace: n := «n» + 1
    "#]]
    .assert_eq(&references(Editor::of_one(text)));
}

#[test]
fn hover_gives_the_header_the_type_and_the_comment() {
    let all = [
        "shapes.square(2).ar‸ea",
        "shapes.sh‸ape",
        "def ‸size = \"abc\".size // in characters",
        "var count is public := 0\ncou‸nt := 1",
        "method f(n: Number) { ‸n }",
        "print \"te‸xt\"",
    ];
    expect![[r#"
        ```grace
        method area -> Number
        ```

        The side times itself.

        In a square.
        ==
        ```grace
        class shape
        ```

        Anything with a size.

        In the "shapes" module.
        ==
        ```grace
        def size
        ```

        Its value: `Number`

        in characters

        In the "a" module.
        ==
        ```grace
        var count is public
        ```

        Its first value: `Number`

        In the "a" module.
        ==
        ```grace
        n: Number
        ```
        ==
        nothing
    "#]]
    .assert_eq(&all.map(|main| hover(with_shapes(main))).join("==\n"));
}

#[test]
fn the_outline_is_nested_and_survives_a_fault() {
    fn draw(symbols: &Value, margin: &str) -> String {
        let draw_one = |it: &Value| {
            let inner = draw(&it["children"], &format!("{margin}  "));
            format!(
                "{margin}{} {}\n{inner}",
                it["name"].as_str().unwrap(),
                it["range"]["start"]["line"]
            )
        };
        symbols.as_array().unwrap().iter().map(draw_one).collect()
    }
    let text = format!("type T = interface {{ a; b(c) }}\nmethod broken {{ ‸1 + }}\n{SHAPES}");
    let outline = Editor::of_one(&text).ask_at_cursor("documentSymbol", json!({}));
    expect![[r#"
        T 0
          a 0
          b(_) 0
        broken 1
        shape 3
          area 4
          describe 5
        square(_) 7
          area 10
          from(_)to(_) 14
        field 16
          area 16
    "#]]
    .assert_eq(&draw(&outline.unwrap(), ""));
}
