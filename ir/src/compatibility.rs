//! Signature compatibility: whether some methods answer every request that a signature accepts.
//!
//! This is the relation of section 6.1 of "From APIs to Languages: Generalising Method Names".
//! Greedy matching never backtracks, so each side is a deterministic machine, and we run the two
//! side by side on all requests at once. Both taking a part is rule S-ONE of Figure 3, the only
//! place where parameters are compared. The other rules of that figure are the ways through a
//! `Step::Fork`, and the "no matching prefix" judgment of Figure 4 is a fork's look at the parts
//! ahead.
//!
//! There are finitely many pairs of positions, so the answer is exact, even for the compatible
//! pairs that the paper's rules cannot derive; and a refusal comes with a request that shows it.

use crate::pattern::{DeclaredPart, Element, parameter_count, prefix};
use crate::table::{Entry, Lookup, MethodTable, Origin};
use crate::{MethodName, Part, Selector};
use indexmap::{IndexMap, IndexSet};

/// Names with many hundreds of variable parts are refused, so that no comparison takes long.
const MOST_STEPS: usize = 20_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Incompatibility {
    /// The signature accepts this request, and no method does.
    Request(Selector),
    /// The comparison refused a pair of parameters that can receive the same argument.
    Parameter,
    TooIntricate,
}

/// The paper's `offered <: wanted`. `accepts(i, j)` says whether parameter `i` of `offered` takes
/// whatever parameter `j` of `wanted` does; parameters are counted from 0 in the order of the
/// header.
pub fn compatible(
    offered: &MethodName,
    wanted: &MethodName,
    mut accepts: impl FnMut(usize, usize) -> bool,
) -> Result<(), Incompatibility> {
    answerers(&table_of([offered.clone()]), wanted, |_, own, theirs| {
        accepts(own, theirs)
    })
    .map(|_| ())
}

/// A table of names that were not declared together.
pub fn table_of(names: impl IntoIterator<Item = MethodName>) -> MethodTable<()> {
    let mut table = MethodTable::default();
    for (constructor, name) in (0..).zip(names) {
        let origin = Origin {
            constructor,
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

/// The methods of `table` that between them answer every request that `wanted` accepts. There may
/// be several, since a method with a longer prefix takes requests away from one with a shorter.
pub fn answerers<'t, T>(
    table: &'t MethodTable<T>,
    wanted: &MethodName,
    mut accepts: impl FnMut(&'t Entry<T>, usize, usize) -> bool,
) -> Result<Vec<&'t Entry<T>>, Incompatibility> {
    let elements = elements_of(wanted);
    let methods: Vec<_> = match wanted {
        MethodName::Linear(selector) => match table.lookup(selector) {
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) => vec![entry],
            _ => return Err(Incompatibility::Request(selector.clone())),
        },
        MethodName::Generalised(_) => {
            let word = |name: &MethodName| name.prefix().into_iter().next().map(|part| part.name);
            let first = word(wanted);
            table
                .entries()
                .filter(|entry| word(&entry.name) == first)
                .collect()
        }
    };
    if let [only] = methods[..]
        && only.name == *wanted
    {
        let agree = (0..parameter_count(&elements)).all(|index| accepts(only, index, index));
        return if agree {
            Ok(methods)
        } else {
            Err(Incompatibility::Parameter)
        };
    }
    let offered = Machine::for_methods(&methods);
    let wanted = Machine::for_name(&elements);
    let chosen = explore(&offered, &wanted, |method, own, theirs| {
        accepts(methods[method], own, theirs)
    })?;
    Ok(chosen.into_iter().map(|method| methods[method]).collect())
}

fn elements_of(name: &MethodName) -> Vec<Element> {
    match name {
        MethodName::Linear(_) => name.prefix().into_iter().map(Element::Part).collect(),
        MethodName::Generalised(pattern) => pattern.0.to_vec(),
    }
}

/// A part of a request, or its end.
type Symbol<'a> = Option<&'a Part>;
/// What a fork looks for: parts, and perhaps then the end of the request.
type Opening = Vec<Option<DeclaredPart>>;

enum Step {
    Refuse,
    /// The request must end here.
    Finish {
        method: usize,
    },
    Take {
        part: DeclaredPart,
        method: usize,
        first_parameter: usize,
        next: usize,
    },
    /// Goes to `then` if one of the openings comes next. It takes nothing.
    Fork {
        openings: Vec<Opening>,
        then: usize,
        otherwise: usize,
    },
}

/// The index of the one [`Step::Refuse`].
const REFUSED: usize = 0;

/// The greedy matcher of [`crate::pattern`], with its position made explicit.
struct Machine {
    steps: Vec<Step>,
    start: usize,
}

impl Machine {
    fn for_name(elements: &[Element]) -> Self {
        let mut machine = Self {
            steps: vec![Step::Refuse],
            start: REFUSED,
        };
        machine.start = machine.method(elements, 0);
        machine
    }

    /// Chooses as [`MethodTable::lookup`] does. `methods` are in the order of the table.
    fn for_methods<T>(methods: &[&Entry<T>]) -> Self {
        let mut machine = Self {
            steps: vec![Step::Refuse],
            start: REFUSED,
        };
        let opening = |entry: &Entry<T>| {
            entry
                .name
                .prefix()
                .into_iter()
                .map(Some)
                .collect::<Opening>()
        };
        let is_linear = |entry: &Entry<T>| matches!(entry.name, MethodName::Linear(_));
        for (index, entry) in methods.iter().enumerate().rev() {
            let mut then = machine.method(&elements_of(&entry.name), index);
            let mut own = opening(entry);
            if is_linear(entry) {
                own.push(None);
            } else {
                let beside = methods.iter().filter(|other| {
                    is_linear(other) && other.origin.constructor == entry.origin.constructor
                });
                let longer = beside
                    .map(|other| opening(other))
                    .filter(|other| other.len() > own.len());
                then = machine.add(Step::Fork {
                    openings: longer.collect(),
                    then: REFUSED,
                    otherwise: then,
                });
            }
            machine.start = machine.add(Step::Fork {
                openings: vec![own],
                then,
                otherwise: machine.start,
            });
        }
        machine
    }

    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn method(&mut self, elements: &[Element], method: usize) -> usize {
        let finish = self.add(Step::Finish { method });
        self.sequence(elements, method, parameter_count(elements), finish)
    }

    /// Builds backwards from `next`. `end` counts the parameters up to the end of `elements`.
    fn sequence(
        &mut self,
        elements: &[Element],
        method: usize,
        mut end: usize,
        mut next: usize,
    ) -> usize {
        for element in elements.iter().rev() {
            let first_parameter = end - parameter_count(std::slice::from_ref(element));
            next = match element {
                Element::Part(part) => self.add(Step::Take {
                    part: part.clone(),
                    method,
                    first_parameter,
                    next,
                }),
                Element::Optional(body) => {
                    let then = self.sequence(body, method, end, next);
                    self.add(Step::Fork {
                        openings: openings(body),
                        then,
                        otherwise: next,
                    })
                }
                Element::Star(body) | Element::Plus(body) => {
                    let fork = self.add(Step::Refuse);
                    let then = self.sequence(body, method, end, fork);
                    self.steps[fork] = Step::Fork {
                        openings: openings(body),
                        then,
                        otherwise: next,
                    };
                    if matches!(element, Element::Star(_)) {
                        fork
                    } else {
                        then
                    }
                }
                Element::Choice(options) => {
                    options.iter().rev().fold(REFUSED, |otherwise, option| {
                        let then = self.sequence(option, method, end, next);
                        end -= parameter_count(option);
                        self.add(Step::Fork {
                            openings: openings(option),
                            then,
                            otherwise,
                        })
                    })
                }
            };
            end = first_parameter;
        }
        next
    }

    /// Follows forks to a step that reads the first of `ahead`. `None` asks to see further ahead.
    fn settle(&self, mut at: usize, ahead: &[Symbol], work: &mut usize) -> Option<&Step> {
        while let Step::Fork {
            openings,
            then,
            otherwise,
        } = &self.steps[at]
        {
            *work += 1;
            let fits =
                |(declared, symbol): (&Option<DeclaredPart>, &Symbol)| match (declared, symbol) {
                    (Some(declared), Some(part)) => declared.accepts(part),
                    _ => declared.is_none() && symbol.is_none(),
                };
            at = match openings
                .iter()
                .find(|opening| opening.iter().zip(ahead).all(fits))
            {
                Some(opening) if opening.len() > ahead.len() => return None,
                Some(_) => *then,
                None => *otherwise,
            };
        }
        Some(&self.steps[at])
    }

    fn parts(&self) -> impl Iterator<Item = &DeclaredPart> {
        self.steps.iter().rev().filter_map(|step| match step {
            Step::Take { part, .. } => Some(part),
            _ => None,
        })
    }
}

/// The matcher commits to `body` when one of these comes next.
fn openings(body: &[Element]) -> Vec<Opening> {
    match (body.first(), prefix(body)) {
        (_, parts) if !parts.is_empty() => vec![parts.into_iter().cloned().map(Some).collect()],
        (Some(Element::Choice(options)), _) => {
            options.iter().flat_map(|option| openings(option)).collect()
        }
        (Some(Element::Plus(inner)), _) => openings(inner),
        _ => Vec::new(),
    }
}

/// Every part that `wanted` takes. Past a certain arity, more arguments pair no new parameters.
fn alphabet(offered: &Machine, wanted: &Machine) -> IndexSet<Part> {
    let widest = offered
        .parts()
        .chain(wanted.parts())
        .map(|part| part.parameters)
        .max()
        .unwrap_or(0);
    let arities = |part: &DeclaredPart| match part.variadic {
        Some(_) => part.parameters - 1..=2 * widest,
        None => part.parameters..=part.parameters,
    };
    wanted
        .parts()
        .flat_map(|part| arities(part).map(|arity| Part::new(&part.name, arity as usize)))
        .collect()
}

/// The parameter of `declared` that receives an argument of `part`.
fn receiving(declared: &DeclaredPart, part: &Part, argument: u32) -> usize {
    (match declared.variadic {
        Some(variadic) if argument >= variadic => (argument + declared.parameters)
            .saturating_sub(part.arity)
            .max(variadic),
        _ => argument,
    }) as usize
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State<'a> {
    offered: usize,
    wanted: usize,
    /// What a fork has looked at, and neither side has taken yet.
    ahead: Vec<Symbol<'a>>,
    /// It counts only if `wanted` goes on to accept the request.
    has_refused_parameter: bool,
}

impl State<'_> {
    /// The state after both sides have stepped over `part`, unless the wanted side refuses it.
    fn take(
        self,
        part: &Part,
        own: &Step,
        theirs: &Step,
        accepts: &mut impl FnMut(usize, usize, usize) -> bool,
        work: &mut usize,
    ) -> Option<Self> {
        let Step::Take {
            part: expected,
            first_parameter: base,
            next,
            ..
        } = theirs
        else {
            return None;
        };
        if !expected.accepts(part) {
            return None;
        }
        let mut after = State {
            offered: REFUSED,
            wanted: *next,
            ahead: self.ahead[1..].to_vec(),
            ..self
        };
        if let Step::Take {
            part: declared,
            method,
            first_parameter,
            next,
        } = own
            && declared.accepts(part)
        {
            *work += part.arity as usize;
            after.offered = *next;
            after.has_refused_parameter = after.has_refused_parameter
                || !(0..part.arity).all(|argument| {
                    let own = first_parameter + receiving(declared, part, argument);
                    accepts(*method, own, base + receiving(expected, part, argument))
                });
        }
        Some(after)
    }
}

/// How the search first reached a state.
struct Arrival<'a> {
    /// The index of the state before.
    from: usize,
    taking: Symbol<'a>,
}

/// Searches breadth first, so a request that shows a refusal is a short one.
fn explore(
    offered: &Machine,
    wanted: &Machine,
    mut accepts: impl FnMut(usize, usize, usize) -> bool,
) -> Result<IndexSet<usize>, Incompatibility> {
    let alphabet = alphabet(offered, wanted);
    let start = State {
        offered: offered.start,
        wanted: wanted.start,
        ahead: Vec::new(),
        has_refused_parameter: false,
    };
    let mut states = IndexMap::from([(
        start,
        Arrival {
            from: 0,
            taking: None,
        },
    )]);
    let mut chosen = IndexSet::new();
    let mut work = 0;
    for index in 0.. {
        let Some(state) = states.get_index(index).map(|(state, _)| state.clone()) else {
            break;
        };
        if work > MOST_STEPS {
            return Err(Incompatibility::TooIntricate);
        }
        let own = offered.settle(state.offered, &state.ahead, &mut work);
        let theirs = wanted.settle(state.wanted, &state.ahead, &mut work);
        let (Some(own), Some(theirs), Some(&symbol)) = (own, theirs, state.ahead.first()) else {
            for symbol in [None].into_iter().chain(alphabet.iter().map(Some)) {
                let ahead = [&state.ahead[..], &[symbol]].concat();
                work += 16 + ahead.len();
                states
                    .entry(State {
                        ahead,
                        ..state.clone()
                    })
                    .or_insert(Arrival {
                        from: index,
                        taking: None,
                    });
            }
            continue;
        };
        match (theirs, symbol) {
            (Step::Finish { .. }, None) => match own {
                Step::Finish { .. } if state.has_refused_parameter => {
                    return Err(Incompatibility::Parameter);
                }
                Step::Finish { method } => _ = chosen.insert(*method),
                _ => return Err(Incompatibility::Request(request_to(index, &states))),
            },
            (Step::Take { .. }, Some(part)) => {
                if let Some(after) = state.take(part, own, theirs, &mut accepts, &mut work) {
                    states.entry(after).or_insert(Arrival {
                        from: index,
                        taking: symbol,
                    });
                }
            }
            _ => {}
        }
    }
    Ok(chosen)
}

fn request_to(mut index: usize, states: &IndexMap<State, Arrival>) -> Selector {
    let mut parts = Vec::new();
    while index > 0 {
        parts.extend(states[index].taking.cloned());
        index = states[index].from;
    }
    parts.reverse();
    Selector::new(parts)
}
