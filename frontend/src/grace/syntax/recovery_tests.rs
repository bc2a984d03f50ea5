//! What the parser makes of a faulty text: which faults it reports, and how much of the tree it
//! keeps.

use super::ast::ExpressionKind;
use super::{MOST_FAULTS, parse_if_right, parse_with_recovery};
use crate::SourceFile;
use crate::grace::walk::{self, Node};
use expect_test::{Expect, expect};
use proptest::prelude::*;

fn faults_of(text: &str) -> String {
    let source = SourceFile::new("a.grace", text);
    let faults = parse_with_recovery(&source)
        .faults
        .into_iter()
        .map(|fault| {
            let place = source.position(fault.span);
            format!("{}:{} {}\n", place.line, place.column, fault.message)
        });
    faults.collect()
}

fn check(texts: &[&str], describe: fn(&str) -> String, expected: Expect) {
    let descriptions: Vec<_> = texts.iter().map(|text| describe(text)).collect();
    expected.assert_eq(&descriptions.join("\n"));
}

fn tree_of(text: &str) -> String {
    let source = SourceFile::new("a.grace", text);
    parse_with_recovery(&source).module.to_string()
}

#[test]
fn independent_faults_are_all_reported() {
    check(
        &[
            "print(1 +)\nvar x = 1\nprint 'a'\nprint(f(2)\nprint \"b\nx := 3 4\ndef y",
            "class a {\n    method b {\n        1 +\n    }\n    method c(x y) {\n        x = 1\n    }\n}",
            "for x in xs {\n    print(x +)\n}\nif (a) {\n    b = 1\n}",
            "method a {\n    1\n\nmethod b {\n    f(2\n}\nmethod c {\n    3\n     4\n}",
            "x := 1 # one\n/* two\n   (lines */\ny := )",
        ],
        faults_of,
        expect![[r#"
            1:10 expected an expression after `+`, but found `)`
            2:7 a `var` is given its value with `:=`, not `=`
            3:7 a string cannot begin with '
            4:6 this `(` is never closed
            5:7 this string is not closed before the end of its line
            6:8 expected the end of the statement, but found `4`
            7:5 the def `y` needs a value

            3:12 expected an expression after `+`, but found the end of the line
            5:16 expected `,` or `)` after the parameter, but found `y`
            6:11 expected the end of the statement, but found `=`

            1:5 expected the end of the statement, but found `x`
            2:14 expected an expression after `+`, but found `)`
            4:8 expected the end of the statement, but found `{`
            5:7 expected the end of the statement, but found `=`

            1:10 this `{` is never closed
            5:6 this `(` is never closed
            9:6 wrong indentation: it changes by a single space here

            1:8 `#` does not begin a comment
            2:1 `/*` does not begin a comment
            4:6 this `)` has nothing to close
        "#]],
    );
}

#[test]
fn one_mistake_makes_one_fault() {
    for text in [
        "class a {\n    method b {\n        if (c) then {\n            d\n        e\n    }\n    method f { 1 }\n}",
        "method a {\n    b\n    }\n    c\n}\nprint 1",
        "method a {\n    print(b(1)\n    print 2\n}\nprint 3",
        "method a {\n    print(b))\n    print 2\n}\nprint 3",
        "method a {\n    print(b}\n    print 2\n}\nprint 3",
        "method a {\n    if (b) then\n        c := 1\n        d := 2\n    }\n    e\n}",
        "class a {\n    method b { 1 }}\n    method c { 2 }\n}",
        "while { a do {\n    b\n}\nprint 1",
        "xs.do { x -> print(x }\nprint 3",
        "if (a == \"b) then {\n    print 1\n    print 2\n}\nprint 3",
        "method a {\n    if (a == \"b) then {\n        c\n    }\n    d\n}\nprint 3",
        "method a {\n    print(\"b)\n    print 2\n}",
        "print(\"one\ntwo\")\nprint 3",
        "print \"{a\"\nprint 3",
        "method a {\nif (b) then {\nc\n}\nd\n}\nprint 1",
        "method a {\n\tif (b) then {\n\t\tc\n\t}\n}",
        "def d = {\n    \"a\": 1,\n    \"b\": 2,\n}\nprint(d)",
        "\"\"\"\nIt's (a\ndocstring\n\"\"\"\nprint 1",
        "clas a {\n    method b { 1 }\n    inherit c\n}",
        "def greet(name):\n    print(name)\n    return 1",
        "for (int i = 0; i < 3; i++) {\n    print(i)\n}",
        "if (a) {\n    b\n} else {\n    c\n}",
        "f(‹a\nb)\n{",
        "method a(x y)\n        b(z) {\n    1\n}",
    ] {
        let faults = faults_of(text);
        assert_eq!(faults.lines().count(), 1, "{text}\n{faults}");
    }
}

#[test]
fn the_declarations_around_a_fault_are_kept() {
    check(
        &[
            "class a(x) {\n    def y = 1\n    method b(z) {\n        def w = z.\n    }\n    method c { 2 }\n}",
            "class a {\n    method b(z) {\n        print(z.at(\n    method c { 2 }\n}\ndef d = 3",
            "method a(x) {\n    xs.do { each ->\n        print \"it is {each.",
            "method a(x y) -> {\n    def z =\n}\nimport io\nvar\nmethod",
            "while (a) {\n    def b = 1\n    method c { b }\n}",
        ],
        tree_of,
        expect![[r#"
            class a(x) {
                object {
                    def y = 1
                    method b(z) {
                        def w = (z .)
                    }
                    method c {
                        2
                    }
                }
            }

            class a {
                object {
                    method b(z) {
                        print((z .at))
                    }
                    method c {
                        2
                    }
                }
            }
            def d = 3

            method a(x) {
                (xs .do({ each ->
                    print(interpolate("it is ", (each .)))
                }))
            }

            method a(x) {
                def z = ...
            }
            def _
            var _
            method _

            while(a)
            [{
                def b = 1
                object {
                    method c {
                        b
                    }
                }
            }]
        "#]],
    );
}

#[test]
fn a_missing_name_lies_just_after_its_dot() {
    for marked in ["é.$", "f(\ng(1)\nf { a.$  \n}", "print(\"{a.$", "f(a.$)\nb"] {
        let cursor = marked.find('$').unwrap() as u32;
        let module = parse_with_recovery(&SourceFile::new("a", marked.replace('$', ""))).module;
        let mut places = Vec::new();
        walk::walk(&module.body.statements, &mut |node| {
            if let Node::Expression(expression) = node
                && let ExpressionKind::Dotted { requests, .. } = &expression.kind
            {
                places.push(requests[0].name().span.range());
            }
        });
        assert_eq!(
            places,
            vec![cursor as usize..cursor as usize; 1],
            "{marked}"
        );
    }
}

#[test]
fn only_so_many_faults_are_shown() {
    for line in ["x = 1\n", "var x = 1\n", "print 'a'\n", "f(\n", ")\n"] {
        let faults = |count| parse_with_recovery(&SourceFile::new("a", line.repeat(count))).faults;
        assert!(
            faults(MOST_FAULTS)
                .iter()
                .all(|fault| fault.notes.is_empty())
        );
        let many = faults(100);
        assert_eq!(many.len(), MOST_FAULTS);
        assert!(many[MOST_FAULTS - 1].notes[0].contains("more faults"));
    }
}

#[test]
fn a_fix_rewrites_what_was_meant() {
    let fixed = |text: &str| {
        let faults = parse_with_recovery(&SourceFile::new("a", text)).faults;
        let fixed = faults[0].fix.as_ref().expect(text).applied_to(text);
        assert_eq!(faults_of(&fixed), "", "{fixed}");
        fixed + "\n"
    };
    check(
        &[
            "print 'say \"{hi}\", it\\'s late'",
            "print `n is ${n}`",
            "print “a”",
            "f {\n    /**\n     * one\n     */\n    a\n}",
            "a := 1 # one two",
            "a % 2 == 0 && b + 1 < c || d",
            "1..n - 1",
            "\"a\" ++ b * 2 ++ c",
            "[1_000, 2]",
            "0b101",
            "1 – 2",
            "metod f { 1 }",
            "def x := 1",
            "a.b -= c - 1",
        ],
        fixed,
        expect![[r#"
            print "say \"\{hi}\", it's late"

            print "n is {n}"

            print "a"

            f {
                // one
                a
            }

            a := 1 // one two

            (((a % 2) == 0) && ((b + 1) < c)) || d

            1..(n - 1)

            "a" ++ (b * 2) ++ c

            [1000, 2]

            2x101

            1 - 2

            method f { 1 }

            def x = 1

            a.b := a.b - (c - 1)
        "#]],
    );
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    /// Otherwise a tree with stand-ins could be compiled.
    #[test]
    fn leaving_out_faults_never_leaves_none(
        text in r#"( |\n|\n  |a|1|\+|\.|,|:|#|/\*|\*/|'|"|\{|\}|\(|\)|\[|\]|\t|def |method |->|=){0,14}"#
    ) {
        let faults = parse_with_recovery(&SourceFile::new("a", &text)).faults;
        prop_assert_eq!(faults.is_empty(), parse_if_right(&text).is_some());
    }
}
