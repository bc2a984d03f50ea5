//! The rules by which tables combine, and by which one table answers a request.

use expect_test::{Expect, expect};
use gracejit_ir::flatten::{Conflicts, Own, flatten};
use gracejit_ir::pattern::{Element, Pattern};
use gracejit_ir::table::{Entry, Lookup, MethodTable, Origin};
use gracejit_ir::{MethodName, Parent, Selector};

/// Reads a canonical name, which may end in one repeated part, as in `a(_) *b(_)`.
fn name(text: &str) -> MethodName {
    let parts = |text| {
        Selector::parse(text)
            .parts()
            .iter()
            .map(|part| Element::Part(part.into()))
            .collect::<Vec<_>>()
    };
    match text.split_once(" *") {
        Some((fixed, repeated)) => MethodName::Generalised(Pattern(
            [parts(fixed), vec![Element::Star(parts(repeated))]]
                .concat()
                .into(),
        )),
        None => MethodName::Linear(Selector::parse(text)),
    }
}

/// A `!` before a name makes the method required.
fn table(owner: char, names: &[&str]) -> MethodTable<char> {
    let mut table = MethodTable::default();
    for (member, text) in (0..).zip(names) {
        let origin = Origin {
            constructor: owner.into(),
            member,
        };
        let is_required = text.starts_with('!');
        table.insert(Entry {
            name: name(text.trim_start_matches('!')),
            is_public: true,
            is_required,
            is_yielding: false,
            origin,
            payload: owner,
        });
    }
    table
}

fn clause(is_use: bool, aliases: &[(&str, &str)], exclusions: &[&str]) -> Parent {
    let aliases = aliases
        .iter()
        .map(|(new, old)| (name(new), name(old)))
        .collect();
    Parent {
        is_use,
        aliases,
        exclusions: exclusions.iter().map(|text| name(text)).collect(),
    }
}

fn check(parents: &[(Parent, MethodTable<char>)], own: &[&str], expected: Expect) {
    let own = table('o', own)
        .entries()
        .map(|entry| Own {
            entry: entry.clone(),
            is_override: false,
        })
        .collect();
    let parents = parents
        .iter()
        .map(|(clause, table)| (clause, table.clone()))
        .collect();
    let (methods, errors) = flatten(
        parents,
        own,
        &table('d', &["asString"]),
        Conflicts::AreErrors,
    );
    let describe = |entry: &Entry<char>| {
        let note = if entry.is_required {
            ", required"
        } else if entry.is_public {
            ""
        } else {
            ", confidential"
        };
        format!("{} of {}{note}\n", entry.name, entry.payload)
    };
    expected.assert_eq(
        &methods
            .entries()
            .map(describe)
            .chain(errors.iter().map(|error| format!("{error}\n")))
            .collect::<String>(),
    );
}

#[test]
fn own_methods_override_traits_which_override_the_inherited() {
    let parents = [
        (clause(true, &[], &[]), table('t', &["b", "c"])),
        (clause(false, &[], &[]), table('p', &["a", "b", "c"])),
    ];
    check(
        &parents,
        &["c"],
        expect![[r#"
        a of p
        b of t
        c of o
    "#]],
    );
}

#[test]
fn a_requirement_yields_to_any_method() {
    let parents = [
        (clause(false, &[], &[]), table('p', &["a"])),
        (clause(true, &[], &[]), table('t', &["!a", "b", "!c"])),
    ];
    check(
        &parents,
        &["!b", "!asString"],
        expect![[r#"
        a of p
        b of t
        c of t, required
    "#]],
    );
}

#[test]
fn traits_conflict_unless_overridden_excluded_or_the_same() {
    let first = table('t', &["a", "b", "c", "d"]);
    let second = table('u', &["a", "b", "c"]);
    let plain = || clause(true, &[], &[]);
    check(
        &[
            (plain(), first.clone()),
            (plain(), first),
            (clause(true, &[], &["b"]), second),
        ],
        &["a"],
        expect![[r#"
            a of o
            b of t
            c of t
            d of t
            trait conflict: two traits supply c; exclude it from one, or override it
        "#]],
    );
}

#[test]
fn aliases_are_confidential_and_may_swap_names() {
    let aliases = [
        ("a", "b"),
        ("b", "a"),
        ("text", "asString"),
        ("each(_)", "all(_)"),
    ];
    check(
        &[(
            clause(true, &aliases, &[]),
            table('t', &["a", "b", "all(_) *and(_)"]),
        )],
        &[],
        expect![[r#"
        a of t, confidential
        b of t, confidential
        text of d, confidential
        all(_) *and(_) of t
        each(_) *and(_) of t, confidential
    "#]],
    );
}

#[test]
fn faulty_clauses_are_reported() {
    let aliases = [("a", "a"), ("own", "a"), ("f(_)", "a"), ("g", "missing")];
    check(
        &[(clause(false, &aliases, &["absent"]), table('p', &["a"]))],
        &["own"],
        expect![[r#"
        a of p
        own of o
        a cannot be an alias of itself
        own is declared twice: as an alias, and as a method
        the alias f(_) must have as many parameters as a
        the parent has no method missing to alias or exclude
        the parent has no method absent to alias or exclude
    "#]],
    );
}

#[test]
fn only_a_generalised_method_overrides_longer_names() {
    let parent = table('p', &["a(_)", "a(_)b(_)", "a(_)c(_) *d(_)", "at(_)put(_)"]);
    check(
        &[(clause(false, &[], &[]), parent)],
        &["a(_) *z(_)", "at(_)"],
        expect![[r#"
        at(_)put(_) of p
        at(_) of o
        a(_) *z(_) of o
    "#]],
    );
}

#[test]
fn a_lookup_commits_to_the_longest_prefix() {
    let methods = table('o', &["a(_) *b(_)", "a(_)b(_)b(_)"]);
    let outcome = |request| match methods.lookup(&Selector::parse(request)) {
        Lookup::Exact(entry) => format!("{request}: {}\n", entry.name),
        Lookup::Generalised(entry, bindings) => {
            format!("{request}: {} with {bindings:?}\n", entry.name)
        }
        Lookup::Mismatch(entry, mismatch) => format!("{request}: not {}, {mismatch}\n", entry.name),
        Lookup::Absent => format!("{request}: absent\n"),
    };
    let requests = [
        "a(_)",
        "a(_)b(_)",
        "a(_)b(_)b(_)",
        "a(_)b(_)b(_)b(_)",
        "a(_)c(_)",
        "a(_,_)",
    ];
    expect![[r#"
        a(_): a(_) *b(_) with [Argument(0), Sequence([])]
        a(_)b(_): a(_) *b(_) with [Argument(0), Sequence([Argument(1)])]
        a(_)b(_)b(_): a(_)b(_)b(_)
        a(_)b(_)b(_)b(_): not a(_)b(_)b(_), expected the end of the request, but saw b(_)
        a(_)c(_): not a(_) *b(_), expected b(_), but saw c(_)
        a(_,_): absent
    "#]]
    .assert_eq(&requests.map(outcome).concat());
}

#[test]
fn a_later_trait_wins_if_that_is_allowed() {
    let used = clause(true, &[], &[]);
    let parents = vec![
        (&used, table('a', &["m", "n"])),
        (&used, table('b', &["m", "!n"])),
    ];
    let defaults = MethodTable::default();
    let (methods, errors) = flatten(parents, Vec::new(), &defaults, Conflicts::LaterTraitWins);
    let owner = |text| methods.get(&name(text)).map(|entry| entry.payload);
    assert_eq!((owner("m"), owner("n")), (Some('b'), Some('a')));
    assert_eq!(errors, []);
}
