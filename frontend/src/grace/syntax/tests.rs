//! Snapshots of the trees and the messages that the parser gives.

use super::{MAX_NESTING, PIECE_BYTES, is_unfinished, parse};
use crate::SourceFile;
use expect_test::{Expect, expect};

fn outcome(text: &str) -> String {
    let source = SourceFile::new("a.grace", text);
    match parse(&source) {
        Ok(module) => module.to_string(),
        Err(faults) => {
            let place = source.position(faults[0].span);
            let help = faults[0]
                .help
                .as_ref()
                .map(|help| format!("    {help}\n"))
                .unwrap_or_default();
            format!(
                "{}:{} {}\n{help}",
                place.line, place.column, faults[0].message
            )
        }
    }
}

fn check(texts: &[&str], expected: Expect) {
    expected.assert_eq(&texts.iter().map(|text| outcome(text)).collect::<String>());
}

#[test]
fn only_arithmetic_operators_have_precedence() {
    check(
        &[
            "1 + 2 * 3 / 4 - 5",
            "a ++ b ++ c",
            "-b.squared * 2",
            "(a <= b) && !c",
            "¬ == 3",
            "1..5",
            "a < b && c",
        ],
        expect![[r#"
            (1 .+((2 .*(3) ./(4))) .-(5))
            (a .++(b) .++(c))
            (((b .squared) .prefix-) .*(2))
            ((a .≤(b)) .&&((c .prefix!)))
            (3 .prefix== .prefix¬)
            (1 ...(5))
            1:7 the operators `<` and `&&` have no precedence over each other
                add parentheses: `(a < b) && c`
        "#]],
    );
}

#[test]
fn requests_take_parts_as_far_as_they_can() {
    check(
        &[
            "a.at 1 put(2, 3).size",
            "open \"f\" readOnly() mode 4",
            "outer.outer.x self",
            "x:=-1",
            "p.q.r := 2",
            "f true",
        ],
        expect![[r#"
            (a .at(1) put(2, 3) .size)
            open("f") readOnly() mode(4)
            (outer.outer .x(self))
            x:=((1 .prefix-))
            (p .q .r:=(2))
            f(true)
        "#]],
    );
}

#[test]
fn literals_have_their_values() {
    check(
        &[
            "[16xFF, 0x10, 2x101, 1.5e-3, 2e3, 2.sqrt]",
            r#""a\u00e9\{ {x + 1}{f "}"} // b""#,
            "‹a\n\"{b}›",
            "#!/bin/x\n1",
        ],
        expect![[r#"
            [255, 16, 5, 0.0015, 2000, (2 .sqrt)]
            interpolate("aé{ ", (x .+(1)), f("}"), " // b")
            "a\n\"{b}"
            1
        "#]],
    );
}

#[test]
fn double_square_brackets_enclose_types_or_sequences() {
    check(
        &[
            "list[[Number]] [1]",
            "f [[A[[B]], C]](1)",
            "print [[1, 2], [3]]",
            "def m = [[A]]",
            "f[[A], [B]]",
        ],
        expect![[r#"
            list⟦Number⟧([1])
            f⟦A⟦B⟧, C⟧(1)
            print([[1, 2], [3]])
            def m = [[A]]
            f([[A], [B]])
        "#]],
    );
}

#[test]
fn block_parameters_are_names_or_patterns() {
    check(
        &[
            "{ a, b: Number -> a }",
            "{ 0 | 1 → }",
            "{ (pi), >1 -> }",
            "{ x := 1; x }",
            "{}",
        ],
        expect![[r#"
        { a, b: Number ->
            a
        }
        { _: (0 .|(1)) ->}
        { _: pi, _: (1 .prefix>) ->}
        {
            x:=(1)
            x
        }
        {}
    "#]],
    );
}

#[test]
fn headers_may_be_generalised_wherever_they_stand() {
    check(
        &[
            "once method f⟦T where T <: A⟧(x: T, *rest) *(b(y) | c() ?d(z)) (e(u) g(v)) +h(w) -> A | B is override {}",
            "type T = interface { a(_) ?b(_); prefix- -> Self; x:=(v); != (o) } & m.U",
            "use t alias p(_) ?q(_) = a(_) ?b(_) exclude +(_) exclude size",
            "method at(i) is primitive \"listAt\", public { done }",
            "class c(x) { var y: Number is readable := x }",
        ],
        expect![[r#"
            once method f⟦T where T <: A⟧(x: T, *rest) *((b(y) | c() ?(d(z)))) e(u) g(v) +(h(w)) -> (A .|(B)) is override {}
            type T = (interface {
                a(_) ?(b(_))
                prefix- -> Self
                x:=(v)
                ≠(o)
            } .&((m .U)))
            use t alias p(_) ?(q(_)) = a(_) ?(b(_)) exclude +(_) exclude size
            method at(i) is primitive("listAt"), public {
                done
            }
            class c(x) {
                object {
                    var y: Number is readable := x
                }
            }
        "#]],
    );
}

#[test]
fn older_spellings_of_an_interface_mean_the_same() {
    for older in [
        "type T = { a; ... } & { b }",
        "type T = type { a; ... } & type { b }",
    ] {
        assert_eq!(
            outcome(older),
            outcome("type T = interface { a; ... } & interface { b }")
        );
    }
}

#[test]
fn true_and_false_can_be_declared() {
    let module = parse(&SourceFile::new(
        "a",
        "{\n  def true = o.true\n  true\n}\ntrue",
    ))
    .unwrap();
    assert_eq!(format!("{module:?}").matches("Boolean(true)").count(), 1);
}

#[test]
fn indentation_continues_a_statement() {
    check(
        &[
            "if (a)\n    then { b }\n  // c\n    else { d }\ne",
            "method f(a)\n        g(b) {\n    a +\n      b\n    b\n}",
            "while { a\n    && b } do { c\n    d }",
            "f(\n1,\n2\n)",
        ],
        expect![[r#"
            if(a) then({
                b
            }) else({
                d
            })
            e
            method f(a) g(b) {
                (a .+(b))
                b
            }
            while({
                (a .&&(b))
            }) do({
                c
                d
            })
            f(1, 2)
        "#]],
    );
}

#[test]
fn only_a_semicolon_excuses_an_unindented_later_part() {
    assert_eq!(
        outcome("if (a)\nthen 1\nelse 2;\nb;"),
        "if(a) then(1) else(2)\nb\n"
    );
    assert_eq!(outcome("if (a)\nthen 1\nb;"), "if(a)\nthen(1)\nb\n");
}

#[test]
fn wrong_indentation_is_reported_as_that() {
    check(
        &[
            "f {\na\n}",
            "f {\n    a\n  b\n}",
            "a\n b",
            "f {\n    a\n  }",
            "x := 1\n    y := 2",
            "a\n.b",
            "1 +\n2",
        ],
        expect![[r#"
            2:1 wrong indentation: this line is inside braces, so it must be indented more than the line that opens them
                indent it by two or more spaces, or close the braces before it
            3:3 wrong indentation: this line is indented by 2, but the statements before it by 4
                line up the statements of one block
            2:2 wrong indentation: it changes by a single space here
                line up the statements of one block; indent a body or a continued line by two or more spaces
            3:3 wrong indentation: this `}` is indented by 2, but the line with its `{` by 0
                put a closing brace under the start of the line that opens it
            2:5 wrong indentation: this line is indented more than the one before, so it continues that statement
                to start a new statement, line the two up
            2:1 wrong indentation: a statement cannot begin with `.`
                to continue the line before, indent this one further
            1:4 expected an expression after `+`, but found the end of the line
                finish it on this line; or, if it goes on in the next, indent that line further
        "#]],
    );
}

#[test]
fn brackets_and_strings_must_close() {
    check(
        &[
            "class a {\n    method b {\n        1\n    method c { 2 }\n}",
            "f(a]",
            "a)",
            "\"abc",
            "\"a {b\"",
            "‹a",
        ],
        expect![[r#"
            2:14 this `{` is never closed
                add the matching `}`
            1:4 expected `)`, but found `]`
            1:2 this `)` has nothing to close
                remove it, or add the opening bracket that it should match
            1:1 this string is not closed before the end of its line
                end it with `"`; write `\n` for a line break within it
            1:4 this `{` in a string is not closed before the end of its line
                end the interpolation with `}`, or write `\{` for a brace; and see that the string ends with `"`
            1:1 this string is never closed
                add the matching `›`
        "#]],
    );
}

#[test]
fn stray_characters_get_a_remedy() {
    check(
        &[
            "\ta",
            "print “a”",
            "print \"a”",
            "'a'",
            "a\u{200b}",
            "1 – 2",
            r#""\q""#,
            "2x12",
            "3rd",
        ],
        expect![[r#"
            1:1 Grace does not allow tab characters
                use spaces instead; most editors can insert spaces for the Tab key
            1:7 `“` is a curly quote, which cannot begin or end a string
                use the straight quote `"`, and turn off smart quotes in your editor
            1:7 this string is not closed before the end of its line
                a curly quote does not end a string: use the straight quote `"`
            1:1 a string cannot begin with '
                put strings in double quotes: "..."
            1:2 the invisible character U+200B is not allowed
                remove it
            1:3 `–` is a dash, not a minus sign
                write `-`
            1:2 `\q` is not a valid escape here
                write `\\` for a backslash; the other escapes are \n \t \r \l \_ \" \{ \} \u \U
            1:1 `2x12` is not a valid numeral
                `2` is not a digit in base 2
            1:1 `3rd` is not a valid numeral
                numerals look like `42`, `0.5`, `6.02e23` or `16xFF`
        "#]],
    );
}

#[test]
fn common_mistakes_are_named() {
    check(
        &[
            "print x",
            "x = 1",
            "var x = 1",
            "def x := 1",
            "def x",
            "f()",
            "method f() {}",
            "metod f {}",
            "let x = 1",
            "var type",
            "method f\n{}",
            "method f { method g {} }",
            "if (a) { b }",
            "f(a b)",
            "{ a, b }",
            "\"{}\"",
            "import io",
            "1\ndialect \"a\"",
            "method a(x) ?(*b(y)) {}",
            "method a(*x, *y) {}",
            "f(1) := 2",
        ],
        expect![[r#"
            1:7 expected the end of the statement, but found `x`
                an argument that is not a literal needs parentheses: write `print(x)`
            1:3 expected the end of the statement, but found `=`
                declare a variable with `var x := ...`, or a constant with `def x = ...`
            1:7 a `var` is given its value with `:=`, not `=`
                write `var x := ...`
            1:7 a `def` is given its value with `=`, not `:=`
                write `def x = ...`, or use `var` if it will change
            1:5 the def `x` needs a value
                write `def x = ...`, or use `var` to assign it later
            1:2 a request without arguments has no parentheses
                leave out the `()`; or, if `f` holds a block, write `f.apply`
            1:9 a method without parameters has no parentheses
                write `f` alone
            1:7 expected the end of the statement, but found `f`
                did you mean `method` for `metod`?
            1:5 expected the end of the statement, but found `x`
                write `var x := ...` for a variable, or `def x = ...` for a constant
            1:5 `type` is a reserved word, so it cannot be a name
                choose another name
            1:8 this method has no body
                begin its body with `{` on the same line, or annotate it `is required`
            1:12 a method cannot be declared directly inside a method or a block
                move it into a module, a class or an `object { ... }`
            1:8 expected the end of the statement, but found `{`
                write `then` before the block: `if (a) then { ... }`
            1:5 expected `,` or `)` after the argument, but found `b`
            1:8 expected `->` after the parameters of the block, but found `}`
            1:3 expected an expression, but found `}`
                braces in a string hold one expression, as in "n is {n}"; write `\{` for a brace
            1:8 expected the name of a module, in double quotes, but found `io`
                write `import "io" as io`
            2:1 `dialect` must be the first statement of its module
                name one dialect, at the top of the file
            1:14 a variable part of a method's name must begin with an ordinary part
                put a part without `?`, `*` or `+` first
            1:15 only one parameter in a list can be variadic
                move this one to another part of the name
            1:1 this expression cannot be assigned to
                the left of `:=` is a variable, such as `x`, or a field, such as `point.x`
        "#]],
    );
}

#[test]
fn a_fault_shows_its_file_line_and_caret() {
    let source = SourceFile::new("a.grace", "f {\n    \"é\" +\n}\n");
    expect![[r#"
        error: expected an expression after `+`, but found the end of the line
         --> a.grace:2:10
          |
        2 |     "é" +
          |          ^
          |
          = help: finish it on this line; or, if it goes on in the next, indent that line further
    "#]]
    .assert_eq(&parse(&source).unwrap_err()[0].render(&source, false));
}

#[test]
fn nesting_is_limited_and_chains_are_not() {
    for (open, close) in [
        ("(", ")"),
        ("f { x -> ", "}"),
        ("object { def a = ", "}"),
        ("\"{", "}\""),
        ("[", "]"),
    ] {
        let nested =
            |depth: usize| outcome(&format!("{}1{}", open.repeat(depth), close.repeat(depth)));
        assert!(!nested(MAX_NESTING).starts_with("1:"));
        assert!(nested(MAX_NESTING + 1).contains("nested more than 256 deep"));
    }
    for link in [" + 2 * a", ".a", " part(1)"] {
        assert!(!outcome(&format!("f(1){}", link.repeat(20_000))).starts_with("1:"));
    }
    assert!(!outcome(&format!("{}1", "- ".repeat(20_000))).starts_with("1:"));
}

#[test]
fn open_brackets_ask_for_more_input() {
    assert!(
        ["method f {", "f(1,", "‹a\n"]
            .into_iter()
            .all(is_unfinished)
    );
    assert!(!["f {}", "\"{", "a)", "// {"].into_iter().any(is_unfinished));
}

#[test]
fn a_text_means_the_same_when_it_is_parsed_in_pieces() {
    let long_comment = format!(" //{}\n", "-".repeat(PIECE_BYTES));
    for text in [
        "\ndialect \"none\"\nprint 1",
        "print 1\ndialect \"none\"",
        "print(true)\ndef true = 1",
        "if (a)\nthen { b }\nelse { c };\nd",
        "print 1\nprint(1 +)\nprint 2",
        "print 1\nprint \"{a} \\q\"",
        "var a = 1\ndef\nb",
    ] {
        assert_eq!(outcome(&text.replace('\n', &long_comment)), outcome(text));
    }
}
