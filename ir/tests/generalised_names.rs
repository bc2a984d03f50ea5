//! Compares binding plans and prefix tables with a naive matcher, on random names and requests.
//!
//! The naive matcher follows the paper's prose word for word. It first builds a tree of what
//! matched, and then reads each parameter's value off that tree.

use gracejit_ir::pattern::{Binding, DeclaredPart, Element, Pattern};
use gracejit_ir::table::{Entry, Lookup, MethodTable, Origin};
use gracejit_ir::{MethodName, Part, Selector};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const WORDS: [&str; 3] = ["a", "b", "c"];

/// What one element matched.
enum Matched {
    Arguments(Vec<u32>),
    /// For each body of a variable part, the matches of each time that it was taken.
    Turns(Vec<Vec<Vec<Matched>>>),
}

fn bodies(element: &Element) -> &[Vec<Element>] {
    match element {
        Element::Part(_) => &[],
        Element::Optional(body) | Element::Star(body) | Element::Plus(body) => {
            std::slice::from_ref(body)
        }
        Element::Choice(options) => options,
    }
}

fn fits(declared: &DeclaredPart, part: &Part) -> bool {
    let least = declared.parameters - u32::from(declared.variadic.is_some());
    declared.name == part.name
        && (part.arity == least || (part.arity > least && declared.variadic.is_some()))
}

fn prefix(elements: &[Element]) -> Vec<DeclaredPart> {
    match elements {
        [Element::Part(part), rest @ ..] => [vec![part.clone()], prefix(rest)].concat(),
        [Element::Plus(body), ..] => prefix(body),
        _ => Vec::new(),
    }
}

fn begins(elements: &[Element], parts: &[Part]) -> bool {
    prefix(elements)
        .iter()
        .enumerate()
        .all(|(index, declared)| parts.get(index).is_some_and(|part| fits(declared, part)))
}

fn consume(elements: &[Element], parts: &[Part], at: &mut usize) -> Option<Vec<Matched>> {
    let mut matches = Vec::new();
    for element in elements {
        if let Element::Part(declared) = element {
            let part = parts.get(*at).filter(|part| fits(declared, part))?;
            let first: u32 = parts[..*at].iter().map(|earlier| earlier.arity).sum();
            matches.push(Matched::Arguments((first..first + part.arity).collect()));
            *at += 1;
            continue;
        }
        let mut turns: Vec<Vec<_>> = bodies(element).iter().map(|_| Vec::new()).collect();
        while let Some(chosen) = bodies(element)
            .iter()
            .position(|body| begins(body, &parts[*at..]))
        {
            turns[chosen].push(consume(&bodies(element)[chosen], parts, at)?);
            if matches!(element, Element::Optional(_) | Element::Choice(_)) {
                break;
            }
        }
        if matches!(element, Element::Plus(_) | Element::Choice(_))
            && turns.iter().all(Vec::is_empty)
        {
            return None;
        }
        matches.push(Matched::Turns(turns));
    }
    Some(matches)
}

/// Each parameter's address: element and body indices in turn, and last its index in its part.
fn addresses(elements: &[Element]) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    for (index, element) in elements.iter().enumerate() {
        if let Element::Part(part) = element {
            found.extend((0..part.parameters as usize).map(|parameter| vec![index, parameter]));
        }
        for (option, body) in bodies(element).iter().enumerate() {
            found.extend(
                addresses(body)
                    .into_iter()
                    .map(|inner| [vec![index, option], inner].concat()),
            );
        }
    }
    found
}

fn value_at(address: &[usize], elements: &[Element], matches: &[Matched]) -> Binding {
    let element = &elements[address[0]];
    let which = address[1];
    match (element, &matches[address[0]]) {
        (Element::Part(part), Matched::Arguments(arguments)) => {
            let surplus = arguments.len() + 1 - part.parameters as usize;
            match part.variadic.map(|variadic| variadic as usize) {
                Some(variadic) if which == variadic => Binding::Sequence(
                    arguments[which..][..surplus]
                        .iter()
                        .copied()
                        .map(Binding::Argument)
                        .collect(),
                ),
                Some(variadic) if which > variadic => {
                    Binding::Argument(arguments[which + surplus - 1])
                }
                _ => Binding::Argument(arguments[which]),
            }
        }
        (_, Matched::Turns(turns)) => Binding::Sequence(
            turns[which]
                .iter()
                .map(|turn| value_at(&address[2..], &bodies(element)[which], turn))
                .collect(),
        ),
        _ => unreachable!("only a part matches arguments"),
    }
}

fn naive_bind(elements: &[Element], parts: &[Part]) -> Option<Vec<Binding>> {
    let mut at = 0;
    let matches = consume(elements, parts, &mut at).filter(|_| at == parts.len())?;
    Some(
        addresses(elements)
            .iter()
            .map(|address| value_at(address, elements, &matches))
            .collect(),
    )
}

/// A request that the name describes, though greedy matching may not accept it.
fn spell(elements: &[Element], dice: &mut impl Iterator<Item = usize>, parts: &mut Vec<Part>) {
    for element in elements {
        let roll = dice.next().unwrap_or(0);
        let (option, times) = match element {
            Element::Part(part) => {
                let arity = part.parameters as usize;
                parts.push(Part::new(
                    &part.name,
                    if part.variadic.is_some() {
                        arity - 1 + roll % 3
                    } else {
                        arity
                    },
                ));
                continue;
            }
            Element::Optional(_) => (0, roll % 2),
            Element::Star(_) => (0, roll % 3),
            Element::Plus(_) => (0, 1 + roll % 2),
            Element::Choice(options) => (roll % options.len(), 1),
        };
        (0..times).for_each(|_| spell(&bodies(element)[option], dice, parts));
    }
}

fn part() -> impl Strategy<Value = Element> + Clone {
    (0..WORDS.len(), 1..3u32, 0..12u32).prop_map(|(word, parameters, variadic)| {
        Element::Part(DeclaredPart {
            name: WORDS[word].into(),
            parameters,
            variadic: Some(variadic).filter(|&at| at < parameters),
        })
    })
}

/// Every body begins with an ordinary part, as the paper requires.
fn name() -> impl Strategy<Value = Vec<Element>> {
    part()
        .prop_map(|first| vec![first])
        .prop_recursive(3, 16, 3, |body| {
            let element = prop_oneof![
                part(),
                body.clone().prop_map(Element::Optional),
                body.clone().prop_map(Element::Star),
                body.clone().prop_map(Element::Plus),
                vec(body, 2..4).prop_map(Element::Choice),
            ];
            (part(), vec(element, 0..4)).prop_map(|(first, rest)| [vec![first], rest].concat())
        })
}

/// A request for `elements`, from which one part may be missing.
fn request(elements: &[Element], dice: Vec<usize>, omit: usize) -> Vec<Part> {
    let mut parts = Vec::new();
    spell(elements, &mut dice.into_iter(), &mut parts);
    if (1..parts.len()).contains(&omit) {
        parts.remove(omit);
    }
    parts
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(2015), failure_persistence: None, ..Config::default() })]

    #[test]
    fn binding_plans_agree_with_the_naive_matcher(elements in name(), dice in vec(0..6usize, 40), omit in 0..16usize) {
        let parts = request(&elements, dice, omit);
        let expected = naive_bind(&elements, &parts);
        prop_assert_eq!(Pattern(elements.into()).bind(&Selector::new(parts)).ok(), expected);
    }

    #[test]
    fn the_prefix_table_picks_the_longest_prefix(names in vec(name(), 1..8), dice in vec(0..6usize, 40), omit in 0..16usize) {
        let parts = request(&names[0], dice, omit);
        let mut table = MethodTable::default();
        let mut declared = Vec::<&Vec<Element>>::new();
        for elements in &names {
            if declared.iter().all(|earlier| prefix(earlier) != prefix(elements)) {
                let name = MethodName::Generalised(Pattern(elements[..].into()));
                let origin = Origin { constructor: 0, member: 0 };
                table.insert(Entry { name, is_public: true, is_required: false, is_yielding: false, origin, payload: elements });
                declared.push(elements);
            }
        }
        let rank = |elements: &&Vec<Element>| {
            (prefix(elements).len(), prefix(elements).iter().filter(|part| part.variadic.is_none()).count())
        };
        let chosen = declared.into_iter().rev().filter(|elements| begins(elements, &parts)).max_by_key(rank);
        let found = match table.lookup(&Selector::new(parts.clone())) {
            Lookup::Generalised(entry, bindings) => Some((entry.payload, Some(bindings))),
            Lookup::Exact(entry) | Lookup::Mismatch(entry, _) => Some((entry.payload, None)),
            Lookup::Absent => None,
        };
        prop_assert_eq!(found, chosen.map(|elements| (elements, naive_bind(elements, &parts))));
    }
}
