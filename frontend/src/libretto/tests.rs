//! What is said of faulty programs, and that whatever is accepted lowers to valid bytecode.

use crate::{Rejection, SourceFile};
use expect_test::{Expect, expect};
use proptest::prelude::*;

/// The first fault or warning, or nothing.
fn verdict(text: &str) -> String {
    let no_packages = |_: &std::path::Path| Err(std::io::Error::other("no such file"));
    let outcome = super::read(&SourceFile::new("main.libretto", text), &no_packages)
        .and_then(|program| program.compile("main"));
    let Rejection(faults) = outcome.map_or_else(
        |faults| faults,
        |(module, warnings)| {
            assert_eq!(gracejit_ir::verify(&module), Ok(()), "{text}");
            warnings
        },
    );
    faults.first().map_or(String::new(), |(source, fault)| {
        let position = source.position(fault.span);
        format!("{}:{}: {}", position.line, position.column, fault.message)
    })
}

fn check(programs: &[&str], expected: Expect) {
    expected.assert_eq(
        &programs
            .iter()
            .map(|program| verdict(program) + "\n")
            .collect::<String>(),
    );
}

#[test]
fn faults_of_syntax_are_explained() {
    check(
        &[
            "f(1",
            "f(1]",
            "1)",
            "\"abc",
            "1 +",
            "1 2",
            "def",
            "if 1 else 2",
            "x ` y",
            "\"{1 +}\"!",
            "/* a",
        ],
        expect![[r#"
            1:2: this `(` has no closing `)`
            1:4: expected `)`, but found `]`
            1:2: this `)` closes nothing
            1:1: this string has no closing quotation mark
            1:3: expected an expression after this
            1:3: expected an operator, `;` or a new line, but found a number
            1:1: expected the name of the function after this
            1:4: expected a condition in parentheses, but found a number
            1:3: the character "`" has no meaning here
            1:5: expected an expression after this
            1:1: this comment has no closing `*/`
        "#]],
    );
}

#[test]
fn faults_of_definitions_are_explained() {
    check(
        &[
            "class A extends B\nclass B extends A",
            "def f(x: Strng) = x",
            "class A(x) { var x }",
            "{ fix x = 1; x = 2 }",
            "return 1",
            "class A\n1 match { case A(x) => x }",
            "import p/*",
            "def double(x) = x\ndoubel(1)",
        ],
        expect![[r#"
            2:17: B cannot extend A: it would be its own ancestor
            1:10: there is no class Strng
            1:18: A already has a field x
            1:14: x is immutable, so it cannot be changed
            1:1: `return` belongs in a function, which is defined with `def`
            2:16: A has no `undo` and is not a `fix class`, so it is not a pattern
            1:8: cannot read the package p from p.libretto: no such file
            2:1: unknown field, function or variable doubel. Did you mean double?
        "#]],
    );
}

#[test]
fn override_is_checked() {
    let base = "class A(fix n) { def f(x: Real) = 1; def g; def h() = 2 }\nclass B extends A(1)";
    let heirs = [
        "override def f(x: Real) = 3; def g = 4; override def toString = \"b\"",
        "override def f(x: Int) = 3; override def n = 5; def f(x: String) = 6",
        "private override def k = 3",
        "override def f(x: String) = 3",
        "override def h = 3",
        "override fix m = 3",
        "\n  override\n  def k = 3",
        "\n  // no override\n  def k = 3",
        "def h() = 3",
        "override def g = 3",
    ];
    let programs = heirs.map(|body| format!("{base} {{ {body} }}"));
    check(
        &programs.each_ref().map(String::as_str),
        expect![[r#"


        2:45: k is marked `override`, but overrides nothing
        2:37: f is marked `override`, but overrides nothing
        2:37: h is marked `override`, but overrides nothing
        2:37: m is marked `override`, but overrides nothing
        4:7: k is marked `override`, but overrides nothing

        2:28: h redefines a method of A, but is not marked `override`
        2:37: g is abstract in A, so it needs no `override`
    "#]],
    );
}

#[test]
fn size_is_limited_before_the_stack_is() {
    let huge = [
        "(".repeat(100_000),
        "not ".repeat(100_000),
        "1 + ".repeat(100_000),
        "1.f".repeat(100_000),
    ];
    let large_stack = std::thread::Builder::new().stack_size(64 << 20);
    let verdicts = large_stack
        .spawn(move || huge.map(|text| verdict(&text)))
        .unwrap()
        .join()
        .unwrap();
    assert!(
        verdicts.iter().all(|verdict| verdict.contains("more than")),
        "{verdicts:?}"
    );
}

/// Expressions that use every construct, mostly without sense.
fn expressions() -> impl Strategy<Value = String> {
    let leaves = [
        "1", "2.5", "\"{$}\"", "()", "this", "$", "x", "y", "_a", "size", "P", "o", "%f", "n", "@n",
    ];
    let forms = "(A, B)|A.B|A ?[B]|(A) + (B)|(A) < (B)|(A) div (B)|f(A)|g(A) {B}|P(A)|(A)(B)|(A)!|%{A}|%(x){A}|\
        if (A) B|(A) or (B)|(not A)|{var y = A; B}|{def f(x) = A; B}|(y = A)|(n += A)|(n(A) --)|(return A)|\
        (A to B) index x. x|try {A} catch {case x => B} finally {x}|(A) ?{case () => B}|{case 1 => A}|\
        (A match {case P(x*) if B => x})|{fix P(x) = A; B}|«{A}»!|{fix x = «{A}»; x!}";
    let forms: Vec<_> = forms.split('|').collect();
    prop::sample::select(leaves.to_vec())
        .prop_map(String::from)
        .prop_recursive(5, 24, 2, move |inner| {
            (prop::sample::select(forms.clone()), inner.clone(), inner)
                .prop_map(|(form, first, second)| form.replace('A', &first).replace('B', &second))
        })
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn accepted_programs_verify(body in expressions(), has_hooks: bool, star in "\\*?") {
        let hooks = "def P dot_(f) = f()\ndef P next_(x) = x\ndef P nextSeq_(x) = x\ndef P missing_(x) = x";
        let hooks = if has_hooks { hooks } else { "" };
        verdict(&format!(
            "fix class P(var n*)\nobject o\ndef f(x: Int) = x\ndef f(x: P) = x\ndef g(%a, b) = a\n{hooks}\n\
             def P{star} main(x) {{ var y*; {body} }}"
        ));
    }
}
