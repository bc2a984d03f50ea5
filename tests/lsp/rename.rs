use crate::editor::Editor;
use expect_test::expect;
use serde_json::json;

/// The new texts, after seeing that `a.grace` still prints the same; or the refusal.
fn renamed(files: &[(&str, &str)], new_name: &str) -> String {
    let mut editor = Editor::of(files);
    let before = editor.project.run(&["a.grace"]);
    match editor.ask_at_cursor("rename", json!({ "newName": new_name })) {
        Err(refusal) => format!("{refusal}\n"),
        Ok(edit) => {
            assert!(!before.contains("[exit"), "{before}");
            let texts = editor.apply(&edit);
            assert_eq!(editor.project.run(&["a.grace"]), before, "{texts}");
            texts
        }
    }
}

fn in_one(text: &str, new_name: &str) -> String {
    renamed(&[("a.grace", &format!("{text}\n"))], new_name)
}

#[test]
fn a_variable_is_renamed_with_its_writer() {
    let text = "def 𝒳 = object { var ‸tally is public := 1; method up { tally := tally + 1 } }
𝒳.tally := 5; 𝒳.up; print \"😀 {𝒳.tally}\"
method other(tally) { tally }";
    expect![[r#"
        -- a.grace
        def 𝒳 = object { var count is public := 1; method up { count := count + 1 } }
        𝒳.count := 5; 𝒳.up; print "😀 {𝒳.count}"
        method other(tally) { tally }
    "#]]
    .assert_eq(&in_one(text, "count"));
}

#[test]
fn a_name_of_several_parts_is_renamed_whole_or_by_part() {
    let text = "method sum(a) and(b) and(c) { a + b + c }\nprint(sum 1 and 2 a‸nd 3)";
    let all = ["plus", "add(_)to(_)with(_)", "add to"].map(|name| in_one(text, name));
    expect![[r#"
        -- a.grace
        method sum(a) and(b) plus(c) { a + b + c }
        print(sum 1 and 2 plus 3)
        -- a.grace
        method add(a) to(b) with(c) { a + b + c }
        print(add 1 to 2 with 3)
        cannot rename: give one word, or one for each of the 3 parts
    "#]]
    .assert_eq(&all.concat());
}

#[test]
fn a_generalised_name_is_renamed_with_its_flag() {
    let text = "method say(a) *also(b) ?loudly() { if (lou‸dly) then { print(b) } }
say 1 also 2 also 3 loudly()\nsay 1 loudly()";
    expect![[r#"
        -- a.grace
        method say(a) *also(b) ?aloud() { if (aloud) then { print(b) } }
        say 1 also 2 also 3 aloud()
        say 1 aloud()
    "#]]
    .assert_eq(&in_one(text, "aloud"));
}

#[test]
fn a_family_is_renamed_across_modules() {
    let base = "class base { method ‸greet { \"hi\" }; method run { greet } }\n";
    let main = "import \"base\" as b
class heir {
    inherit b.base
        alias old = greet
    method greet is override { old ++ \"!\" }
}
type Greeter = interface { greet }
method show(it: Greeter) { print(it.greet) }
show(heir); print(heir.run)
";
    let apart = "def other = object { method greet { } }\nmethod f(x) { x.greet }\n";
    let files = [
        ("base.grace", base),
        ("a.grace", main),
        ("apart.grace", apart),
    ];
    expect![[r#"
        -- a.grace
        import "base" as b
        class heir {
            inherit b.base
                alias old = hail
            method hail is override { old ++ "!" }
        }
        type Greeter = interface { hail }
        method show(it: Greeter) { print(it.hail) }
        show(heir); print(heir.run)
        -- base.grace
        class base { method hail { "hi" }; method run { hail } }
    "#]]
    .assert_eq(&renamed(&files, "hail"));
}

#[test]
fn a_signature_is_renamed_with_all_that_supply_it() {
    let text = "type Shape = interface { ‸area }
class disc { method area { 3 } }\nclass square { method area { 4 } }
for [disc, square] do { each: Shape -> print(each.area) }";
    expect![[r#"
        -- a.grace
        type Shape = interface { extent }
        class disc { method extent { 3 } }
        class square { method extent { 4 } }
        for [disc, square] do { each: Shape -> print(each.extent) }
    "#]]
    .assert_eq(&in_one(text, "extent"));
}

#[test]
fn what_no_unknown_request_can_reach_may_have_a_common_name() {
    let all = [
        "method ‸size { 1 }\nmethod f(x) { x.size + size }\nprint(f \"ab\")",
        "class box { def ‸size = 1; method f(x) { x.size + size } }\nprint(box.f \"ab\")",
    ];
    expect![[r#"
        -- a.grace
        method width { 1 }
        method f(x) { x.size + width }
        print(f "ab")
        -- a.grace
        class box { def width = 1; method f(x) { x.size + width } }
        print(box.f "ab")
    "#]]
    .assert_eq(&all.map(|text| in_one(text, "width")).concat());
}

#[test]
fn doubt_about_a_request_is_a_refusal() {
    let all = [
        "class a { method ‸area { 1 } }\nclass b { method area { 2 } }\nmethod f(x) { x.area }",
        "class a { method ‸area { 1 } }\nclass b { method area { 2 } }\ntype T = interface { area }",
        "class a { method ‸iterator { 1 } }",
        "class a { method ‸asString { \"a\" } }",
        "method ‸size { 1 }\nmethod f(x) { x.size }\nf(self)",
        "import \"mirror\" as mirror\nclass a { method ‸area { 1 } }",
        "class a { method ‸area { 1 } }\nclass b(maker) { inherit maker.make; method area { 2 } }",
        "class a { method ‸area { 1 } }\nprint(a.area +)",
        "pri‸nt 1",
        "class a { method ‸+(b) { 1 } }",
    ];
    expect![[r#"
        cannot rename: a request may concern either it or the method of that name in a b (at a.grace:3:17)
        cannot rename: an interface may concern either it or the method of that name in a b (at a.grace:3:22)
        cannot rename: a request in the library may concern it
        cannot rename: the language itself requests 'asString'
        cannot rename: a request may concern either it or the method of that name in an object of the standard dialect (at a.grace:2:17)
        cannot rename: a mirror may request it by a name that is computed (at a.grace:1:8)
        cannot rename: an object whose parent is known only at run time may override it (at a.grace:2:45)
        cannot rename until the fault of syntax at a.grace:2:15 is mended
        cannot rename: 'print' belongs to the library
        cannot rename: '+' is not a name that can change
    "#]].assert_eq(&all.map(|text| in_one(text, "other")).concat());
}

#[test]
fn a_new_name_that_would_change_a_meaning_is_refused() {
    let all = [
        ("method ‸first { 1 }\nmethod second { 2 }", "second"),
        ("method ‸show(x) { }\nprint 1", "print"),
        (
            "class a { method ‸f { 1 } }\nclass b { inherit a; method g { 2 } }",
            "g",
        ),
        ("class a { method ‸text { \"a\" } }", "asString"),
        (
            "import \"gUnit\" as g\nclass t(n) { inherit g.testCaseNamed(n); method ‸testOne { } }",
            "one",
        ),
        ("def ‸a = 1", "class"),
        ("def ‸a = 1", "2nd"),
        ("def ‸a = 1", "a b"),
    ];
    expect![[r#"
        cannot rename: then 'second' is declared twice in the same scope
        cannot rename: then 'print(_)' would mean something else (at a.grace:2:1)
        cannot rename: then it could override another method, or be overridden by it (at a.grace:2:29)
        cannot rename: the language itself requests 'asString'
        cannot rename: gUnit runs just the methods whose names begin with 'test'
        cannot rename: 'class' cannot be a name
        cannot rename: '2nd' cannot be a name
        cannot rename: the new name must be one word
    "#]].assert_eq(&all.map(|(text, name)| in_one(text, name)).concat());
}
