//! The style, and what is mended and what is refused.

use super::*;
use expect_test::{Expect, expect};

fn attempt(text: &str) -> Result<String, Vec<Diagnostic>> {
    format(&SourceFile::new("test.grace", text))
}

/// Every test also shows that the result is stable.
#[track_caller]
fn formatted(text: &str) -> String {
    let once = attempt(text).unwrap_or_else(|faults| panic!("{text}: {faults:?}"));
    assert_eq!(attempt(&once).as_ref(), Ok(&once));
    once
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(text));
}

#[track_caller]
fn check_lines(pairs: &[(&str, &str)]) {
    for (text, expected) in pairs {
        assert_eq!(formatted(text), format!("{expected}\n"));
    }
}

#[test]
fn operators_and_punctuation_are_spaced() {
    check_lines(&[
        ("x:=a+b*  c", "x := a + b * c"),
        ("x:=-1", "x := -1"),
        ("def x=!y", "def x = !y"),
        ("def x :Number= - - 3", "def x: Number = - -3"),
        ("a - - b", "a - -b"),
        ("f( a ,b ) . g [ 1 ,2 ]", "f(a, b).g [1, 2]"),
        ("xs.map{x->-x};f{}", "xs.map { x -> -x }; f { }"),
        ("{a:T,b→a}", "{ a: T, b → a }"),
        ("{;\n  a}", "{ ;\n  a }"),
        ("1 .. n.size", "1..n.size"),
        ("1.. -1", "1 .. -1"),
        ("1.5e-3-2", "1.5e-3 - 2"),
        ("16x1e-2", "16x1e - 2"),
        ("[\"a\" :: 1, p.key::2]", "[\"a\"::1, p.key :: 2]"),
        ("def x=...", "def x = ..."),
        ("outer . outer . prefixes ( 1 )", "outer.outer.prefixes(1)"),
    ]);
}

#[test]
fn only_control_structures_stand_apart_from_their_parentheses() {
    check_lines(&[
        ("xs.at (1)put (2)", "xs.at(1) put(2)"),
        ("print\"a\"", "print \"a\""),
        (
            "if(a)then{b}elseif(c)then{d}",
            "if (a) then { b } elseif (c) then { d }",
        ),
        ("for(a)and(b)do{x,y->x}", "for (a) and (b) do { x, y -> x }"),
        ("match (text) at (1)", "match(text) at(1)"),
        ("method f{return(1)}", "method f { return (1) }"),
    ]);
}

#[test]
fn headers_are_spaced() {
    check_lines(&[
        (
            "method at (i:A|B)put (v)->T is a,b{}",
            "method at(i: A | B) put(v) -> T is a, b { }",
        ),
        ("method + (o){o}", "method +(o) { o }"),
        ("method prefix - {1}", "method prefix- { 1 }"),
        ("method prefix! ->T{1}", "method prefix! -> T { 1 }"),
        ("method x := (v){}", "method x:=(v) { }"),
        (
            "method a( * x)? b(y)*(c(z)|d(w))(e(v)){}",
            "method a(*x) ?b(y) *(c(z) | d(w)) (e(v)) { }",
        ),
        (
            "class c ⟦T where T<:U⟧ (x){}",
            "class c⟦T where T <: U⟧(x) { }",
        ),
        (
            "type T=interface{== (o)->B;f}",
            "type T = interface { ==(o) -> B; f }",
        ),
        (
            "use t alias + (a)=plus (a) exclude f (_)",
            "use t alias +(a) = plus(a) exclude f(_)",
        ),
    ]);
}

#[test]
fn double_square_brackets_keep_their_meaning() {
    check_lines(&[
        ("list [[ Number ]] (1)", "list[[Number]](1)"),
        ("list[[List[[T]]]]", "list[[List[[T]]]]"),
        ("f[[T⟧ (1)+g⟦T]] (1)", "f[[T⟧(1) + g⟦T]](1)"),
        ("list[ [1] ]", "list [[1]]"),
        ("list[ [n] ]", "list [[n]]"),
        ("list[ [Red]]", "list [ [Red] ]"),
        ("list[[Red],[Blue]]", "list [[Red], [Blue]]"),
    ]);
}

#[test]
fn strings_are_untouched() {
    for text in [
        "print \"a  +b // {x+  \"\\} { y } \".size } \\\" \\{\"\n",
        "print ‹one  \n\n\n\ttwo // \"› ++ \"{‹\"›}\"\n",
    ] {
        assert_eq!(formatted(text), text);
    }
}

#[test]
fn blank_lines_and_ends_of_lines_are_tidied() {
    assert_eq!(formatted("\n\n  a  \n\n \n\n  b // c \t"), "a\n\nb // c\n");
    assert_eq!(formatted("a\u{2028}b\u{a0}+ c"), "a\nb + c\n");
    assert_eq!(formatted("#!/bin/x  y\n\n\na"), "#!/bin/x  y\n\na\n");
    assert_eq!(formatted(" \n"), "");
}

#[test]
fn blocks_and_continued_lines_are_indented() {
    check(
        "
class shape(a)
  named(b) {
  method f {
          match (a)
            case { 1 ->
               x
            }
                 else { y }
          if (a &&
          b) then {
            xs.map { x ->
              x }
               .size
          }
  }
}
def table = [
1, f(2,
3),
  a
  + b
      ]
if (a)
then { b };
",
        expect![[r#"
            class shape(a)
                    named(b) {
                method f {
                    match (a)
                        case { 1 ->
                            x
                        }
                        else { y }
                    if (a &&
                            b) then {
                        xs.map { x ->
                            x }
                            .size
                    }
                }
            }
            def table = [
                1, f(2,
                    3),
                a
                    + b
            ]
            if (a)
                then { b };
        "#]],
    );
}

#[test]
fn lines_follow_what_hangs_after_a_bracket() {
    check(
        "
draw (first,
      second)
xs.do{print 1
      print 2}
xs.do{a
  b}
xs.do{at 1
        put 2}
def blocks = [
  {a
   b}
]
",
        expect![[r#"
            draw(first,
                 second)
            xs.do { print 1
                    print 2 }
            xs.do { a
                b }
            xs.do { at 1
                        put 2 }
            def blocks = [
                { a
                  b }
            ]
        "#]],
    );
}

#[test]
fn comments_follow_their_code() {
    check(
        "
method f {// opens
// before
  a:=1      // one
  bb:=2+3   // two,
            // carried on
  g(1)
  // before a part
    h(2)   // alone
      // last
}
    // the end
",
        expect![[r#"
            method f { // opens
                // before
                a := 1        // one
                bb := 2 + 3   // two,
                              // carried on
                g(1)
                    // before a part
                    h(2)   // alone
                // last
            }
            // the end
        "#]],
    );
}

#[test]
fn tabs_are_mended() {
    check(
        "method f {\n\tdraw(1)\t// a\tb\n\t\tcolour(2)\n\tpaint(3)\n}\nvar\tx\n",
        expect![[r#"
            method f {
                draw(1) // a	b
                    colour(2)
                paint(3)
            }
            var x
        "#]],
    );
    check(
        "method f {\n\tdef a = 1\n    print(a)\n\tprint(a)\n    a\n}\n",
        expect![[r#"
            method f {
                def a = 1
                print(a)
                print(a)
                a
            }
        "#]],
    );
}

#[test]
fn uneven_indentation_is_mended_where_the_words_make_it_plain() {
    check(
        "
method move(a) to(b) {
var x := a
   x := x +
    1
 if (x) then {
print(x)
    }
else { b }
     move(1)
      to(2)
  xs
  .size
  }
",
        expect![[r#"
            method move(a) to(b) {
                var x := a
                x := x +
                    1
                if (x) then {
                    print(x)
                }
                    else { b }
                move(1)
                    to(2)
                xs
                    .size
            }
        "#]],
    );
}

#[test]
fn interfaces_and_loops_are_mended() {
    check_lines(&[
        (
            "type T = interface {\n  a -> L⟦T⟧\n   b(x)\n    c\n prefix-\n}",
            "type T = interface {\n    a -> L⟦T⟧\n    b(x)\n    c\n    prefix-\n}",
        ),
        ("f(1)\n while { a } do { b }", "f(1)\nwhile { a } do { b }"),
    ]);
}

#[test]
fn a_line_that_could_be_read_in_two_ways_is_not_mended() {
    for (text, line) in [
        ("draw(1)\n colour(2)\n", 2),
        ("method f {\n    draw(1)\n\tcolour(2)\n}\n", 3),
        ("method f {\n    draw(1)\n      colour(2)\n   x\n}\n", 3),
        ("method f {\nxs.find { a }\nifNone { b }\n}\n", 3),
        (
            "method note(a) { }\nmethod menu(a) *note(b) { }\nmenu 1\n note 2\n",
            4,
        ),
        ("method f {\na\n- b\n}\n", 3),
        ("method f {\nreturn\n a\n}\n", 3),
        ("print \"a\"\n    \"b\"\n", 2),
    ] {
        let source = SourceFile::new("test.grace", text);
        let mut faults = format(&source).unwrap_err();
        let reason = faults.pop().unwrap();
        assert!(reason.message.starts_with("cannot mend"), "{text}");
        assert_eq!(source.position(reason.span).line, line, "{text}");
        assert_eq!(faults, syntax::parse(&source).unwrap_err());
    }
}

#[test]
fn any_other_fault_is_reported_as_the_parser_has_it() {
    let deep = "{".repeat(5000) + &"}".repeat(5000);
    for text in [
        "def x =\nprint 1\n",
        "i++\nprint(i)\n",
        "method f {\n\tprint(1\n}\n",
        "print \"a\tb\"\n",
        "print \"a\\",
        "a\u{c}b",
        "\t# words\nprint 1\n",
        "f(]",
        &deep,
    ] {
        let faults = syntax::parse(&SourceFile::new("test.grace", text)).unwrap_err();
        assert_eq!(attempt(text), Err(faults), "{text}");
    }
}

#[test]
fn a_result_with_another_tree_or_other_comments_is_noticed() {
    let original = "at 1 // a\nput 2\n";
    let tree = syntax::parse_if_right(original).unwrap();
    assert!(is_faithful("at  1    // a\n\nput 2", original, &tree));
    assert!(!is_faithful("at 1 // a\n    put 2\n", original, &tree));
    assert!(!is_faithful("at 1 // b\nput 2\n", original, &tree));
    assert!(!is_faithful("at 1 // a\n put 2\n", original, &tree));
}

/// Pieces from which a text that parses, or can be mended, is often made.
const PIECES: &[&str] = &[
    "a",
    "B",
    "f(x)",
    " g 1",
    "1",
    "\"s\"",
    "‹\n›",
    "-",
    " + ",
    "*",
    "..",
    "::",
    ".",
    ":=",
    ": ",
    "->",
    ",",
    ";",
    "...",
    " ",
    "\t",
    "\n",
    "\n ",
    "\n  ",
    "\n      ",
    " // c\n",
    "def x = ",
    "method m",
    "else",
    "self",
    "return ",
    "interface",
    "object",
];

fn any_text() -> impl proptest::strategy::Strategy<Value = String> {
    use proptest::prelude::*;
    let piece = prop::sample::select(PIECES).prop_map(String::from);
    let brackets = prop::sample::select(&[["{", "}"], ["{", "\n}"], ["(", ")"], ["[", "]"]][..]);
    piece.prop_recursive(4, 24, 4, move |inner| {
        let run = prop::collection::vec(inner, 1..5).prop_map(|pieces| pieces.concat());
        let enclosed = (brackets.clone(), run.clone())
            .prop_map(|([opener, closer], inside)| format!("{opener}{inside}{closer}"));
        prop_oneof![run, enclosed]
    })
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        cases: 5000,
        ..Default::default()
    })]

    #[test]
    fn whatever_parses_is_formatted_and_stable(text in any_text()) {
        if syntax::parse_if_right(&text).is_some() || attempt(&text).is_ok() {
            formatted(&text);
        }
    }
}
