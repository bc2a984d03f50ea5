//! Snapshots of faults, explanations and drawings.

use super::mentions::{Definition, Meaning};
use super::policy::{Policies, Policy};
use crate::diagnostic::Severity;
use crate::grace::testing::with_analysis;
use expect_test::{Expect, expect};
use gracejit_ir::Position;

fn check(text: &str, expected: Expect) {
    let report = with_analysis(text, Policies::default(), |analysis| {
        let lines = analysis
            .diagnostics
            .iter()
            .cloned()
            .chain(analysis.unanswerable_requests())
            .map(|fault| {
                let Position { line, column } = analysis.source.position(fault.span);
                let warning = if fault.severity == Severity::Warning {
                    "warning: "
                } else {
                    ""
                };
                let help = fault
                    .help
                    .map_or(String::new(), |help| format!("\n    {help}"));
                format!("{line}:{column} {warning}{}{help}\n", fault.message)
            });
        lines.collect::<String>()
    });
    expected.assert_eq(&report);
}

/// Explains the name after the `$`.
fn explain(marked: &str, expected: Expect) {
    let offset = marked.find('$').unwrap() as u32;
    let explanation = with_analysis(&marked.replace('$', ""), Policies::default(), |analysis| {
        analysis.explain(offset)
    });
    expected.assert_eq(&explanation.unwrap());
}

#[test]
fn unknown_names_get_a_near_name() {
    check(
        "var total := 0\nprnit(totl)\ntotle := 1\nprint(1, 2)\nprint(_)\ndef a is pubic = xyz",
        expect![[r#"
            2:1 there is no method 'prnit(_)'
                did you mean 'print(_)'?
            2:7 there is no variable or method 'totl'
                did you mean 'total'?
            3:1 there is no variable 'totle' to assign to
                declare it with 'var totle := ...'
            4:1 there is no method 'print(_,_)'
                `print` takes one argument: put the values in a string, as in `print "a is {a}, b is {b}"`
            5:7 '_' stands for a name that is never used, so it has no value
            6:10 there is no annotation 'pubic'
                did you mean 'public'?
            6:18 there is no variable or method 'xyz'
        "#]],
    );
}

#[test]
fn only_variables_can_be_assigned() {
    check(
        "def a = 1\na := 2\nmethod f(p) { def b = 1; b := 2; p := 3; f := 4 }\nNumber := 5",
        expect![[r#"
        2:1 cannot assign to 'a', because it is a constant
            declare it with 'var a := ...'
        3:26 cannot assign to 'b', because it is a constant
            declare it with 'var b := ...'
        3:34 cannot assign to 'p', because it is a parameter
            copy it into a 'var', and assign to that
        3:42 there is no variable 'f' to assign to
            declare it with 'var f := ...'
        4:1 cannot assign to 'Number', because it is not a variable
    "#]],
    );
}

#[test]
fn a_name_both_inherited_and_lexical_is_ambiguous() {
    check(
        "method inherited { }\nobject { inherit base; inherited; self.inherited; outer.inherited }",
        expect![[r#"
            2:24 'inherited' is ambiguous: it is inherited, and also declared in an enclosing scope
                write 'self.' before it for the inherited one, or 'outer.' for the other
        "#]],
    );
}

#[test]
fn an_inherited_name_may_hide_the_dialects() {
    check(
        "class loud { method print(a) { } }\nobject { inherit loud; print 1 }",
        expect![[""]],
    );
}

#[test]
fn composition_faults_are_found_before_running() {
    check(
        "trait a { method m { } }\ntrait b { method m { } }\nclass c { var v }\ndef made = c
object { use a; use b }
object { use a alias m = m exclude n }
object { use c }
object { inherit made }
object { inherit c; inherit c; method v(x) is override { } }
class egg { inherit hen }\nclass hen { inherit egg }
object { inherit own; class own { } }
object { inherit self.own }
trait t { print 1 }",
        expect![[r#"
            5:21 trait conflict: two traits supply m; exclude it from one, or override it
            6:22 m cannot be an alias of itself
            6:36 the parent has no method n to alias or exclude
            7:14 'use' needs a trait, but a c is not one
                write 'inherit' instead
            8:18 a parent must be a fresh object, but 'made' exists already
                name a class, a trait, or a method that ends in an object constructor
            9:21 an object can have only one 'inherit' clause
                make the other parents traits, and 'use' them
            9:39 v(_) is annotated 'override', but no parent has such a method
            11:21 this object is one of its own ancestors
            12:18 a parent cannot depend on 'own', which belongs to the object being made
            13:18 a parent cannot depend on the object that it is to be part of
            14:11 a trait cannot contain a statement
                make 't' a class, and inherit from it
        "#]],
    );
}

#[test]
fn generalised_names_are_checked() {
    check(
        "method a(x) *b(y) b(z) { }\nmethod c(x) ?(d(y) *e(z) e(w)) { }\nmethod c(x) { }
method q(x) +r(y) ?s(z) { }\nq 1 r 2 t 3\nif (true) then { } otherwise { }",
        expect![[r#"
            1:8 'a(_) *b(_) b(_)' can never be requested
                write '+' before a part that must appear at least once
            3:8 'c(_)' has the same prefix as 'c(_) ?(d(_) *e(_) e(_))', so a request could not choose
            5:9 'q(_)r(_)t(_)' does not match 'q(_) +r(_) ?s(_)': expected r(_) or s(_), but saw t(_)
            6:20 'if(_)then(_)otherwise(_)' does not match 'if(_) then(_) *(elseif(_) then(_)) ?else(_)': expected elseif(_) or else(_), but saw otherwise(_)
        "#]],
    );
}

#[test]
fn requests_of_known_receivers_are_checked() {
    check(
        "class c { def secret = 1; method size { self.later }; method need is required; method a(x) +b(y) { } }
def o = c\no.sise\no.secret\no.need\nc.a 1 b 2 c 3\no.asString\nvar v := c\nv.anything",
        expect![[r#"
            3:3 a c has no method 'sise'
                did you mean 'size'?
            4:3 'secret' of a c is confidential
                a field is confidential unless it says otherwise: declare it `def secret is public`
            5:3 'need' is required by a c, but nothing supplies it
            6:11 'a(_)b(_)c(_)' does not match 'a(_) +b(_)': expected b(_), but saw c(_)
        "#]],
    );
}

#[test]
fn hiding_a_later_declaration_is_a_warning() {
    check(
        "method f(x) { }\ndef x = 1\nmethod g(x) { }",
        expect![[r#"
        1:10 warning: the parameter 'x' shadows the constant of that name in an enclosing scope
            choose another name, such as x'
        3:10 the parameter 'x' shadows the constant of that name in an enclosing scope
            choose another name, such as x'
    "#]],
    );
}

#[test]
fn each_policy_governs_its_own_case_and_no_other() {
    let cases = [
        (Policy::LocalDuplicates, "method f(a, a) { }"),
        (Policy::LocalShadowLocal, "method f(a) { { a -> } }"),
        (Policy::LocalShadowMethod, "def a = 1\nmethod f(a) { }"),
        (
            Policy::LocalShadowInherited,
            "object { inherit base; method f(inherited) { } }",
        ),
        (Policy::MemberDuplicates, "method a { }\nmethod a { }"),
        (
            Policy::MemberOverride,
            "object { inherit base; method inherited { } }",
        ),
        (Policy::MemberShadowLocal, "class c(a) { method a { } }"),
        (
            Policy::MemberShadowLex,
            "method a { }\nobject { method a { } }",
        ),
        (
            Policy::MemberShadowLexInh,
            "object { inherit base; object { method inherited { } } }",
        ),
        (
            Policy::TraitConflict,
            "trait a { method m { } }\ntrait b { method m { } }\nobject { use a; use b }",
        ),
    ];
    for (governing, text) in cases {
        for denied in Policy::ALL {
            let mut policies = Policies::default();
            Policy::ALL
                .into_iter()
                .for_each(|policy| policies.set(policy, policy != denied));
            let faults = with_analysis(text, policies, |analysis| analysis.diagnostics.len());
            assert_eq!(
                faults,
                usize::from(denied == governing),
                "{text} with {} denied",
                denied.name()
            );
        }
    }
}

const REUSE: &str = "\
class old { method x { } }
trait first { method x { }; method y { } }
trait second { method x { } }
";

#[test]
fn explains_an_inherited_name_and_those_that_lost() {
    explain(
        &format!("{REUSE}object {{ inherit old; use first exclude x; use second; $x }}"),
        expect![[r#"
        'x' resolves to the method 'x' at t.grace:3:23, in s12 (a second)
        path: [P,I(3),I,I]
          P         from s16 (initialiser) out to s15 (an object)
          I(3),I,I  by 'use' to s12 (a second)
        other candidates:
          the method 'x' at t.grace:2:22, in s7 (a first): excluded
          the method 'x' at t.grace:1:20, in s3 (an old): overridden
    "#]],
    );
}

#[test]
fn explains_an_alias() {
    explain(
        &format!("{REUSE}object {{ use first alias z = y; method m {{ {{ $z }} }} }}"),
        expect![[r#"
        'z' resolves to the method 'y' at t.grace:2:36, in s7 (a first)
        path: [P,P,I(1),I,I]
          P         from s18 (block) out to s17 (method m)
          P         from s17 (method m) out to s15 (an object)
          I(1),I,I  by 'use' to s7 (a first), as an alias of 'y'
    "#]],
    );
}

#[test]
fn explains_shadowing_ambiguity_and_the_dialect() {
    explain(
        "method print(a) { }\nobject { method print(a) { }; $print 1 }",
        expect![[r#"
        'print(_)' resolves to the method 'print(_)' at t.grace:2:17, in s3 (an object)
        path: [P]
          P         from s4 (initialiser) out to s3 (an object)
        other candidates:
          the method 'print(_)' at t.grace:1:8, in s0 (the "t" module): shadowed
          the method 'print(_)' at control.grace:7:8: shadowed
    "#]],
    );
    explain(
        "method inherited { }\nobject { inherit base; $inherited }",
        expect![[r#"
            'inherited' is ambiguous; one candidate is the method 'inherited' at control.grace:10:21
            path: [P,I(1),I,I]
              P         from s4 (initialiser) out to s3 (an object)
              I(1),I,I  by 'inherit' to a base in control.grace
            other candidates:
              the method 'inherited' at t.grace:1:8, in s0 (the "t" module): the other candidate, in an enclosing scope
            path to the other candidate: [P,L,P]
              P         from s4 (initialiser) out to s3 (an object)
              L         from s3 (an object) out to s1 (initialiser)
              P         from s1 (initialiser) out to s0 (the "t" module)
        "#]],
    );
    explain(
        "if (true) $then { }",
        expect![[r#"
        'if(_)then(_)' resolves to the method 'if(_) then(_) *(elseif(_) then(_)) ?else(_)' at control.grace:2:8
        path: [P,L]
          P         from s1 (initialiser) out to s0 (the "t" module)
          L         from s0 (the "t" module) out to its dialect
    "#]],
    );
}

#[test]
fn explains_a_parent_known_only_at_run_time() {
    explain(
        "class c(parent) { inherit parent.new; $print 1 }",
        expect![[r#"
        the answer depends on a parent known only at run time, of s3 (a c):
          if it has 'print(_)', that method answers; otherwise
        'print(_)' resolves to the method 'print(_)' at control.grace:7:8
        path: [P,L,P,L]
          P         from s4 (initialiser) out to s3 (a c)
          L         from s3 (a c) out to s2 (method c(_))
          P         from s2 (method c(_)) out to s0 (the "t" module)
          L         from s0 (the "t" module) out to its dialect
    "#]],
    );
}

#[test]
fn explains_explicit_requests_and_declarations() {
    explain(
        &format!("{REUSE}def o = object {{ inherit old; use second }}\no.$x"),
        expect![[r#"
        'x' is requested of s15 (an o)
        it resolves to the method 'x' at t.grace:3:23, in s12 (a second)
        path: [I(2),I,I]
          I(2),I,I  by 'use' to s12 (a second)
        other candidates:
          the method 'x' at t.grace:1:20, in s3 (an old): overridden
    "#]],
    );
    explain(
        "method f(p) { p.$x }",
        expect![[r#"
        'x' is requested of an object that is known only at run time
    "#]],
    );
    explain(
        "var $v := 1\nv := v + 1",
        expect![[r#"
        this declares the variable 'v' at t.grace:1:5, in s0 (the "t" module)
          'v:=(_)' at t.grace:2:1 resolves to it
          'v' at t.grace:2:6 resolves to it
    "#]],
    );
}

#[test]
fn explains_the_names_in_a_reuse_clause() {
    let heir = |clause: &str| {
        format!(
            "{REUSE}class mid {{ use first alias w = y }}\nobject {{ {clause}; method m {{ z }} }}"
        )
    };
    explain(
        &heir("inherit mid alias z = $y"),
        expect![[r#"
        'y' of s16 (a mid) gets the alias 'z'
        it resolves to the method 'y' at t.grace:2:36, in s7 (a first)
        path: [I(1),I,I,I(1),I,I]
          I(1),I,I  by 'inherit' to s16 (a mid)
          I(1),I,I  by 'use' to s7 (a first)
    "#]],
    );
    explain(
        &heir("inherit mid alias z = $w"),
        expect![[r#"
        'w' of s16 (a mid) gets the alias 'z'
        it resolves to the alias 'w' at t.grace:4:29, in s16 (a mid)
        path: [I(1),I,I,I(1),I,I]
          I(1),I,I  by 'inherit' to s16 (a mid)
          I(1),I,I  by 'use' to s7 (a first), as an alias of 'y'
    "#]],
    );
    explain(
        &heir("inherit mid alias $z = y"),
        expect![[r#"
        this declares the alias 'z' at t.grace:5:28, in s18 (an object)
        it stands for the method 'y' at t.grace:2:36, in s7 (a first)
          'z' at t.grace:5:46 resolves to it
    "#]],
    );
    explain(
        &heir("inherit mid alias z = y exclude $x"),
        expect![[r#"
        'x' of s16 (a mid) is excluded
        it resolves to the method 'x' at t.grace:2:22, in s7 (a first)
        path: [I(1),I,I,I(1),I,I]
          I(1),I,I  by 'inherit' to s16 (a mid)
          I(1),I,I  by 'use' to s7 (a first)
    "#]],
    );
    explain(
        "class c(p) { inherit p.new exclude $x }",
        expect![[r#"
        'x' of a parent known only at run time is excluded
    "#]],
    );
}

#[test]
fn explains_a_request_of_outer() {
    explain(
        "def x = 1\nobject { def x = 2; method m { outer.$x } }",
        expect![[r#"
            'x' is requested of s0 (the "t" module)
            it resolves to the constant 'x' at t.grace:1:5, in s0 (the "t" module)
            path: [P,L,P]
              P         from s4 (method m) out to s2 (an object)
              L         from s2 (an object) out to s1 (initialiser)
              P         from s1 (initialiser) out to s0 (the "t" module)
        "#]],
    );
}

#[test]
fn a_declaration_lists_every_kind_of_mention() {
    explain(
        "class old { method x { } }
class mid { inherit old; method $x { self.x; object { outer.x } } }
object { inherit mid alias z = x exclude x; z }
mid.x
object { method x { }; object { inherit mid; x } }",
        expect![[r#"
            this declares the method 'x' at t.grace:2:33, in s7 (a mid)
            it overrides the method 'x' at t.grace:1:20, in s3 (an old)
              'x' at t.grace:2:42 resolves to it through 'self'
              'x' at t.grace:2:60 resolves to it through 'outer'
              'x' at t.grace:3:32 gives it the alias 'z'
                'z' at t.grace:3:45 resolves to that alias
              'x' at t.grace:3:42 excludes it
              'x' at t.grace:4:5 resolves to it
              'x' at t.grace:5:46 is ambiguous, and could mean it
        "#]],
    );
}

#[test]
fn a_flag_is_explained_and_a_hidden_one_is_warned_of() {
    explain(
        "method m(a) ?loud() { $loud }",
        expect![[r#"
        'loud' resolves to the flag 'loud' at t.grace:1:14, in s2 (method m(_) ?loud())
        path: []
    "#]],
    );
    check(
        "def loud = 1\nmethod m(a) ?loud() ?soft() { loud; loud'; soft := 2 }",
        expect![[r#"
            2:31 warning: 'loud' is declared outside this method, so it is not the flag
                write loud' for the flag
            2:44 cannot assign to 'soft', because it is a flag
        "#]],
    );
}

/// Renames the definition at the `$` as an editor would, by adding a `2` to each of its words.
fn rename(marked: &str, expected: Expect) {
    let offset = marked.find('$').unwrap() as u32;
    let mut text = marked.replace('$', "");
    let mut words = with_analysis(&text, Policies::default(), |analysis| {
        let definition: Definition = match analysis.mention_at(offset).map(|it| &it.meaning) {
            Some(Meaning::Definite(definition)) => definition.clone(),
            _ => analysis.definition_at(offset).unwrap(),
        };
        let mentions = analysis.mentions_of(&definition);
        let mut words: Vec<_> = mentions.flat_map(|it| it.words.clone()).collect();
        words.extend(analysis.words_of(&definition));
        words
    });
    words.sort();
    words
        .iter()
        .rev()
        .for_each(|word| text.insert(word.end as usize, '2'));
    expected.assert_eq(&text);
}

#[test]
fn mentions_are_enough_to_rename() {
    rename(
        "var v := 1; $v := v; self.v := 2; object { def v = outer.v; v }",
        expect!["var v2 := 1; v2 := v2; self.v2 := 2; object { def v = outer.v2; v }"],
    );
    rename(
        "trait t { method at(i) $put(x) { } }; object { use t alias set(i, x) = at(i) put(x); set(1, 2); at 1 put 2 }",
        expect![
            "trait t { method at2(i) put2(x) { } }; object { use t alias set(i, x) = at2(i) put2(x); set(1, 2); at2 1 put2 2 }"
        ],
    );
    rename(
        "class a { inherit base alias b = inherited; b }; object { inherit a exclude b; inherited }; object { inherit a; self.$b }",
        expect![
            "class a { inherit base alias b2 = inherited; b2 }; object { inherit a exclude b2; inherited }; object { inherit a; self.b2 }"
        ],
    );
    rename(
        "method m⟦$T where T <: Number⟧(x: T) { }",
        expect!["method m⟦T2 where T2 <: Number⟧(x: T2) { }"],
    );
    rename(
        "def $pure is annotation; method m is pure { }",
        expect!["def pure2 is annotation; method m is pure2 { }"],
    );
}

#[test]
fn draws_qualified_and_ambiguous_references() {
    let text = "method x { }\nclass old { method x { } }\nobject { inherit old alias y = x; x; y; self.x; outer.x }";
    let dot = with_analysis(text, Policies::default(), |analysis| {
        analysis.drawing().dot()
    });
    let labels = dot.lines().filter(|line| line.contains('→'));
    let labels: Vec<_> = labels.filter_map(|line| line.split('"').nth(1)).collect();
    expect![[r#"
        old → s0
        x → s4
        x → ambiguous: s4 or s0
        y → s7i1b
        self.x → s4
        outer.x → s0"#]]
    .assert_eq(&labels.join("\n"));
}

#[test]
fn draws_reuse_clauses_and_run_time_edges() {
    let text = "trait t { method &(a) { a } }\nclass c(p) { inherit p.new; use t alias m(_) = &(_) exclude &(_) }";
    expect![[r#"
        digraph scopes {
            rankdir=BT;
            node [shape=box];
            n0 [shape=circle, label="d", xlabel="dialect \"standard\""];
            n1 [shape=circle, label="s0", xlabel="the \"t\" module"];
            n1d0 [label="t"]; n1 -> n1d0;
            n1d1 [label="c(_)"]; n1 -> n1d1;
            n2 [shape=circle, label="s2", xlabel="method t"];
            n3 [shape=circle, label="s3", xlabel="a t"];
            n3d0 [label="&amp;(_)"]; n3 -> n3d0;
            n4 [shape=circle, label="s5", xlabel="method &amp;(_)"];
            n4d0 [label="a"]; n4 -> n4d0;
            n4r0 [label="a → s5", style=rounded]; n4r0 -> n4;
            n5 [shape=circle, label="s6", xlabel="method c(_)"];
            n5d0 [label="p"]; n5 -> n5d0;
            n6 [shape=circle, label="s7", xlabel="a c"];
            n6r0 [label="p → s6", style=rounded]; n6r0 -> n6;
            n6r1 [label="t → s0", style=rounded]; n6r1 -> n6;
            n7 [shape=circle, label="s7i1a", xlabel="exclusions"];
            n8 [shape=circle, label="s7i1b", xlabel="aliases"];
            n9 [shape=circle, label="?", xlabel="known at run time"];
            n10 [shape=circle, label="s7i2a", xlabel="exclusions"];
            n10d0 [label="not &amp;(_)"]; n10 -> n10d0;
            n10r0 [label="&amp;(_) → s3", style=rounded]; n10r0 -> n10;
            n11 [shape=circle, label="s7i2b", xlabel="aliases"];
            n11d0 [label="m(_) = &amp;(_)"]; n11 -> n11d0;
            n11r0 [label="&amp;(_) → s3", style=rounded]; n11r0 -> n11;
            n1 -> n0 [label="L"];
            n2 -> n1 [label="P"];
            n3 -> n2 [label="L"];
            n4 -> n3 [label="P"];
            n5 -> n1 [label="P"];
            n6 -> n5 [label="L"];
            n6 -> n7 [label="I(1)"];
            n7 -> n8 [label="I"];
            n8 -> n9 [label="I", color=red, style=dashed];
            n6 -> n10 [label="I(2)"];
            n10 -> n11 [label="I"];
            n11 -> n3 [label="I"];
        }
    "#]]
    .assert_eq(&with_analysis(text, Policies::default(), |analysis| {
        analysis.drawing().dot()
    }));
}

#[test]
fn program_text_stays_text_in_svg() {
    let svg = with_analysis("method <&>(a) { }", Policies::default(), |analysis| {
        analysis.drawing().svg()
    });
    assert!(
        svg.contains(">&lt;&amp;&gt;(_)</text>") && !svg.contains("<&>"),
        "{svg}"
    );
}
