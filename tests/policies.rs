//! The policies whose effect shows only when a program runs, on every engine.

mod project;

use expect_test::{Expect, expect};
use project::Project;

/// What the program does under one policy, up to the first line of its error.
fn check(policy: &str, program: &str, expected: Expect) {
    let project = Project::of(&[("main.grace", program)]);
    let outcomes = ["interpreter", "jit", "eager"].map(|engine| {
        let transcript =
            project.run(&["run", "--engine", engine, "--policy", policy, "main.grace"]);
        transcript
            .split("-->")
            .next()
            .unwrap()
            .trim_end()
            .to_owned()
            + "\n"
    });
    assert!(
        outcomes.iter().all(|it| *it == outcomes[0]),
        "{outcomes:#?}"
    );
    expected.assert_eq(&outcomes[0]);
}

const CONFLICT: &str = r#"trait walker { method move { "walks" } }
trait swimmer { method move { "swims" }; method rest is required }
trait sleeper { method rest { "sleeps" }; method move is required }
class chosen(first, second) { use first.apply; use second.apply }
print(chosen({ swimmer }, { sleeper }).rest)
print(chosen({ swimmer }, { walker }).move)
print(chosen({ walker }, { swimmer }).move)"#;

#[test]
fn a_later_trait_may_win_a_conflict() {
    check(
        "trait-conflict=deny",
        CONFLICT,
        expect![[r#"
        sleeps
        [exit status: 1]
        error: ProgrammingError: trait conflict: two traits supply move; exclude it from one, or override it
    "#]],
    );
    let manifest = "print(object { use walker; use swimmer; use sleeper; method go { move } }.go)";
    check(
        "trait-conflict=allow",
        &format!("{CONFLICT}\n{manifest}"),
        expect![[r#"
            sleeps
            walks
            swims
            swims
        "#]],
    );
}

const INSIDE: &str = r#"method attempt(action) { try { action.apply } catch { _: NoSuchMethod -> "refused" } }
method secret is confidential { "the module's" }
class account {
    var balance := 0
    method deposit(target) { target.balance := target.balance + 1 }
    method peek(other) { attempt { other.balance } }
    method auditor(owner) { object { method audit { attempt { owner.balance } } } }
    method unlock(any) { attempt { any.secret } }
    method parent is confidential { object { method kind { "fresh" } } }
    method child(me) { attempt { object { inherit me.parent }.kind } }
}
def a = account
def b = account
print(attempt { repeat 3000 times { a.deposit(a) }; a.peek(a) })
print [a.peek(b), attempt { a.deposit(b) }, attempt { a.balance }]
print [a.auditor(a).audit, a.auditor(b).audit, a.unlock(self), a.child(a)]"#;

#[test]
fn a_confidential_request_may_be_granted_from_inside() {
    check(
        "confidential-from-inside=deny",
        INSIDE,
        expect![[r#"
        refused
        [refused, refused, refused]
        [refused, refused, refused, refused]
    "#]],
    );
    check(
        "confidential-from-inside=allow",
        INSIDE,
        expect![[r#"
        3000
        [refused, refused, refused]
        [3000, refused, the module's, fresh]
    "#]],
    );
}

#[test]
fn an_explicit_policy_holds_for_a_later_declaration() {
    let program = "method f(x) { x }\ndef x = 1\nprint(f 2)";
    check(
        "member-override=allow",
        program,
        expect![[r#"
        2
    "#]],
    );
    check(
        "local-shadow-method=deny",
        program,
        expect![[r#"
        [exit status: 3]
        error: the parameter 'x' shadows the constant of that name in an enclosing scope
    "#]],
    );
}

const LATE: &str = r#"class heir(parent) {
    inherit parent.new
    method size { 1 }
    method scale(factor) { object { method colour { factor } } }
}
def plain = object { class new { method other { } } }
def rich = object { class new { method size { }; method factor { }; method colour { } } }
print(heir(plain).size)
print(heir(rich).size)"#;

#[test]
fn an_explicit_policy_holds_for_a_parent_known_only_at_run_time() {
    check(
        "member-override=allow",
        LATE,
        expect![[r#"
        1
        1
    "#]],
    );
    check(
        "member-override=deny",
        LATE,
        expect![[r#"
        1
        [exit status: 1]
        error: ProgrammingError: the method 'size' at main.grace:3:12 overrides an inherited member; the policy member-override denies this
    "#]],
    );
    check(
        "local-shadow-inherited=deny",
        &LATE.replace("{ factor }", "{ 2 }"),
        expect![[r#"
            1
            [exit status: 1]
            error: ProgrammingError: the parameter 'factor' at main.grace:4:18 shadows an inherited member; the policy local-shadow-inherited denies this
        "#]],
    );
    check(
        "member-shadow-lex-inh=deny",
        LATE,
        expect![[r#"
        1
        [exit status: 1]
        error: ProgrammingError: the method 'colour' at main.grace:4:44 shadows an inherited member; the policy member-shadow-lex-inh denies this
    "#]],
    );
    let excluding = LATE
        .replace("parent.new", "parent.new exclude size")
        .replace("method other", "method size");
    check(
        "member-override=deny",
        &excluding,
        expect![[r#"
        1
        1
    "#]],
    );
}

#[test]
fn check_grants_what_the_policy_does() {
    let program = "def vault = object {\n    def code = 7\n    method peek { vault.code }\n}\nprint(vault.peek)\n";
    let project = Project::of(&[("a.grace", program)]);
    assert!(project.run(&["check", "a.grace"]).contains("confidential"));
    let allowed = ["--policy", "confidential-from-inside=allow", "a.grace"];
    assert_eq!(project.run(&[&["check"], &allowed[..]].concat()), "");
    assert_eq!(project.run(&allowed), "7\n");
}

#[test]
fn test_passes_a_policy_on() {
    let module = "dialect \"minitest\"\ndef vault = object {\n    def code = 7\n    method peek { vault.code }\n}
testSuite \"s\" with { test \"t\" by { assert(vault.peek) shouldBe 7 } }\n";
    let project = Project::of(&[("a_test.grace", module)]);
    assert!(project.run(&["test"]).starts_with("FAILED"));
    let allowed = ["test", "--policy", "confidential-from-inside=allow"];
    assert!(project.run(&allowed).starts_with("ok"));
}
