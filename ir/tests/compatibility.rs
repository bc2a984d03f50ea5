//! Signature compatibility: the paper's examples, and a comparison with every request up to a
//! bound.

use gracejit_ir::compatibility::{Incompatibility, answerers, compatible};
use gracejit_ir::pattern::{Binding, DeclaredPart, Element, Pattern};
use gracejit_ir::table::{Entry, Lookup, MethodTable, Origin};
use gracejit_ir::{MethodName, Part, Selector};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The methods of one object.
fn object(names: impl IntoIterator<Item = MethodName>) -> MethodTable<()> {
    let mut table = MethodTable::default();
    for name in names {
        let origin = Origin {
            constructor: 0,
            member: 0,
        };
        table.insert(Entry {
            name,
            is_public: true,
            is_required: false,
            is_yielding: false,
            origin,
            payload: (),
        });
    }
    table
}

/// A request that `wanted` accepts and the methods do not.
fn refused(methods: &[&str], wanted: &str) -> Option<String> {
    let table = object(methods.iter().map(|name| MethodName::parse(name)));
    match answerers(&table, &MethodName::parse(wanted), |_, _, _| true) {
        Ok(_) => None,
        Err(Incompatibility::Request(request)) => Some(request.to_string()),
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn a_mixture_handles_a_strict_order_but_not_the_reverse() {
    assert_eq!(refused(&["a() *(b() | c())"], "a() *b() *c()"), None);
    assert_eq!(
        refused(&["a() *b() *c()"], "a() *(b() | c())").unwrap(),
        "a()c()b()"
    );
}

#[test]
fn greedy_matching_starves_a_later_part() {
    assert_eq!(refused(&["x() ?a() a()"], "x()a()").unwrap(), "x()a()");
    assert_eq!(refused(&["x() ?a() a()"], "x()a()a()"), None);
}

#[test]
fn an_earlier_option_hides_a_later_one() {
    assert_eq!(
        refused(&["a() (b() | b() c())"], "a()b()c()").unwrap(),
        "a()b()c()"
    );
    assert_eq!(refused(&["a() (b() c() | b())"], "a()b()c()"), None);
}

#[test]
fn plus_is_a_part_followed_by_a_star() {
    assert_eq!(refused(&["a() +b()"], "a() b() *b()"), None);
    assert_eq!(refused(&["a() b() *b()"], "a() +b()"), None);
    assert_eq!(refused(&["a() +b()"], "a() *b()").unwrap(), "a");
}

#[test]
fn a_signature_that_cannot_be_requested_asks_for_nothing() {
    assert_eq!(refused(&["a()c()"], "a() *b() b()"), None);
}

#[test]
fn methods_share_the_requests_by_their_prefixes() {
    assert_eq!(refused(&["a(_)", "a(_)b(_)"], "a(_) ?b(_)"), None);
    assert_eq!(
        refused(&["a(_) *b(_) *c(_)", "a(_) b(_) ?d(_)"], "a(_) ?b(_) ?c(_)").unwrap(),
        "a(_)b(_)c(_)"
    );
    assert_eq!(
        refused(&["a(_) *b(_)", "a(_)b(_)"], "a(_) *b(_)").unwrap(),
        "a(_)b(_)b(_)"
    );
}

#[test]
fn parameters_are_compared_where_they_receive_the_same_argument() {
    let pairs = |offered: &str, wanted: &str| {
        let mut pairs = std::collections::BTreeSet::new();
        let record = |own, theirs| {
            pairs.insert((own, theirs));
            true
        };
        compatible(
            &MethodName::parse(offered),
            &MethodName::parse(wanted),
            record,
        )
        .unwrap();
        Vec::from_iter(pairs)
    };
    assert_eq!(
        pairs("a(_) *(b(_) | c(_))", "a(_) ?c(_) b(_)"),
        [(0, 0), (1, 2), (2, 1)]
    );
    assert_eq!(
        pairs("f(_,*_)", "f(*_,_)"),
        [(0, 0), (0, 1), (1, 0), (1, 1)]
    );
    assert_eq!(pairs("+(*_)", "+(_,_)"), [(0, 0), (0, 1)]);
}

fn part(word: &str, parameters: u32, variadic: Option<u32>) -> Element {
    Element::Part(DeclaredPart {
        name: word.into(),
        parameters,
        variadic,
    })
}

/// Two words keep the names alike, so that many are related and greedy matching often matters.
fn name() -> impl Strategy<Value = MethodName> {
    let word = || prop_oneof![Just("a"), Just("b")];
    let single = prop_oneof![
        12 => word().prop_map(|word| part(word, 1, None)),
        1 => (0..2u32).prop_map(|variadic| part("a", 2, Some(variadic))),
    ];
    let element = single.clone().prop_recursive(2, 6, 2, move |inner| {
        let body = (single.clone(), vec(inner, 0..2))
            .prop_map(|(first, rest)| [vec![first], rest].concat());
        let choice = vec(body.clone(), 2).prop_map(Element::Choice);
        prop_oneof![
            body.clone().prop_map(Element::Optional),
            body.clone().prop_map(Element::Star),
            body.prop_map(Element::Plus),
            choice.clone(),
            choice.prop_map(|choice| Element::Star(vec![choice])),
        ]
    });
    vec(element, 1..3).prop_map(|rest| {
        let name =
            MethodName::Generalised(Pattern([vec![part("m", 1, None)], rest].concat().into()));
        let spelt = name.to_string();
        let is_linear = !spelt.contains(['?', '*', '+', '|']);
        if is_linear {
            MethodName::Linear(Selector::parse(&spelt.replace(' ', "")))
        } else {
            name
        }
    })
}

/// Every request of up to six parts after `m(_)`.
fn all_requests() -> Vec<Selector> {
    let mut requests = vec![vec![Part::new("m", 1)]];
    for index in 0.. {
        if requests[index].len() > 6 {
            break;
        }
        for part in [Part::new("a", 1), Part::new("b", 1), Part::new("a", 2)] {
            requests.push([&requests[index][..], &[part]].concat());
        }
    }
    requests.into_iter().map(Selector::new).collect()
}

/// The parameter that receives each argument, by the matcher that programs run on.
fn receivers(table: &MethodTable<()>, request: &Selector) -> Option<Vec<usize>> {
    fn mark(binding: &Binding, parameter: usize, found: &mut [usize]) {
        match binding {
            Binding::Argument(argument) => found[*argument as usize] = parameter,
            Binding::Sequence(inner) => inner
                .iter()
                .for_each(|binding| mark(binding, parameter, found)),
        }
    }
    let mut found: Vec<_> = (0..request.arity()).collect();
    match table.lookup(request) {
        Lookup::Exact(_) => {}
        Lookup::Generalised(_, plan) => (0..)
            .zip(&plan)
            .for_each(|(index, each)| mark(each, index, &mut found)),
        _ => return None,
    }
    Some(found)
}

/// Stands for a relation on types: it refuses a few pairs of parameters.
fn accepts(own: usize, theirs: usize) -> bool {
    (own, theirs) != (2, 1) && (own, theirs) != (1, 3)
}

fn random_names(count: usize) -> indexmap::IndexSet<MethodName> {
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(2015),
        ..Config::default()
    });
    let strategy = name();
    let mut names = indexmap::IndexSet::new();
    while names.len() < count {
        names.insert(strategy.new_tree(&mut runner).unwrap().current());
    }
    names
}

#[test]
fn whatever_the_wanted_signature_accepts_the_offered_methods_accept() {
    let names = random_names(200);
    let requests = all_requests();
    let answers = |table: &MethodTable<()>| -> Vec<_> {
        requests
            .iter()
            .map(|request| receivers(table, request))
            .collect()
    };
    let singles = names.iter().map(|name| object([name.clone()]));
    let couples = names
        .iter()
        .zip(names.iter().skip(1))
        .map(|(a, b)| object([a.clone(), b.clone()]));
    let tables: Vec<_> = singles
        .chain(couples)
        .map(|table| (answers(&table), table))
        .collect();

    let mut related = 0;
    let mut refused_requests = 0;
    let mut refused_parameters = 0;
    for (wanted, (promised, promising)) in names.iter().zip(&tables) {
        assert_eq!(MethodName::parse(&wanted.to_string()), *wanted);
        for (given, table) in &tables {
            let failure =
                (0..requests.len()).find(|&index| match (&given[index], &promised[index]) {
                    (Some(own), Some(theirs)) => !own
                        .iter()
                        .zip(theirs)
                        .all(|(&own, &theirs)| accepts(own, theirs)),
                    (_, theirs) => theirs.is_some(),
                });
            let offered = || {
                table
                    .entries()
                    .map(|entry| entry.name.to_string())
                    .collect::<Vec<_>>()
            };
            match answerers(table, wanted, |_, own, theirs| accepts(own, theirs)) {
                Ok(_) => {
                    assert_eq!(
                        failure.map(|index| &requests[index]),
                        None,
                        "{:?} <: {wanted}",
                        offered()
                    );
                    let is_requestable = promised.iter().any(Option::is_some);
                    related += usize::from(
                        is_requestable && table.entries().all(|own| own.name != *wanted),
                    );
                }
                Err(Incompatibility::Request(request)) => {
                    assert!(
                        receivers(promising, &request).is_some(),
                        "{wanted} does not accept {request}"
                    );
                    assert!(
                        receivers(table, &request).is_none(),
                        "{:?} accepts {request}",
                        offered()
                    );
                    refused_requests += 1;
                }
                Err(Incompatibility::Parameter) => {
                    refused_parameters += usize::from(failure.is_some())
                }
                Err(Incompatibility::TooIntricate) => panic!("{:?} against {wanted}", offered()),
            }
        }
    }
    // Without plenty of each outcome, the assertions above would say little.
    let counts = [related, refused_requests, refused_parameters];
    println!("related, refused for a request, refused for a parameter: {counts:?}");
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}
