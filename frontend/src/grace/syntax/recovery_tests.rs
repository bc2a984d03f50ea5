//! What the parser makes of a faulty text: which faults it reports, and how much of the tree it keeps.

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
            "print(1 +)\nvar x = 1\nprint 'a'\nprint(f(2)\nprint \"b\nx := 3)\ndef y",
            "class a {\n    method b {\n        1 +\n    }\n    method c(x y) {\n        x = 1\n    }\n}",
            "for x in xs {\n    print(x +)\n}\nif (a) {\n    b = 1\n}",
            "method a {\n    1\n\nmethod b {\n    f(2\n}\nmethod c {\n    3\n     4\n}",
            "x := 1 # one\n/* two\n   (lines */\ny := )",
        ],
        faults_of,
        expect![[r#""#]],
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
        "xs.do { x -> print(x }\nprint 3",
        "if (a == \"b) then {\n    print 1\n    print 2\n}\nprint 3",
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
        expect![[r#""#]],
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
            "a := 1 # one",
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
        expect![[r#""#]],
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
