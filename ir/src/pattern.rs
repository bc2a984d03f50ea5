//! Generalised method names, and the greedy matching of a request against one.
//!
//! This follows section 3 of "From APIs to Languages: Generalising Method Names". A match gives a
//! *binding plan*, which depends only on the two names, so it is computed once and never on a hot
//! path.

use crate::{Part, Selector};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

/// The name in a method's header.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum MethodName {
    Linear(Selector),
    /// It has a variable part or a variadic parameter.
    Generalised(Pattern),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pattern(pub Arc<[Element]>);

/// A plain group has no element of its own: its contents stand in its place.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Element {
    Part(DeclaredPart),
    Optional(Vec<Element>),
    Star(Vec<Element>),
    Plus(Vec<Element>),
    Choice(Vec<Vec<Element>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DeclaredPart {
    pub name: Box<str>,
    /// How many parameters the part declares, the variadic one included.
    pub parameters: u32,
    /// The index of the variadic parameter.
    pub variadic: Option<u32>,
}

/// Where the value of one parameter comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// An argument of the request, counted from 0 across all its parts.
    Argument(u32),
    Sequence(Vec<Binding>),
}

/// Why a request does not match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The parts that could have come next, at the furthest point that any reading reached.
    pub expected: Vec<DeclaredPart>,
    /// The part that came instead, or `None` at the end of the request.
    pub seen: Option<Part>,
}

impl DeclaredPart {
    pub fn accepts(&self, part: &Part) -> bool {
        self.name == part.name
            && if self.variadic.is_some() {
                part.arity + 1 >= self.parameters
            } else {
                part.arity == self.parameters
            }
    }
}

impl From<&Part> for DeclaredPart {
    fn from(part: &Part) -> Self {
        Self {
            name: part.name.clone(),
            parameters: part.arity,
            variadic: None,
        }
    }
}

impl MethodName {
    /// The parts with which every matching request begins.
    pub fn prefix(&self) -> Vec<DeclaredPart> {
        match self {
            Self::Linear(selector) => selector.parts().iter().map(DeclaredPart::from).collect(),
            Self::Generalised(pattern) => prefix(&pattern.0).into_iter().cloned().collect(),
        }
    }

    /// The index of the part at which a request that does not match this name goes wrong. It is
    /// the number of parts if the request ends too soon.
    pub fn parting_from(&self, selector: &Selector) -> usize {
        match self {
            Self::Linear(own) => {
                let pairs = own.parts().iter().zip(selector.parts());
                pairs.take_while(|(own, part)| own == part).count()
            }
            Self::Generalised(pattern) => {
                let mut matcher = Matcher::new(selector);
                _ = matcher.whole(pattern);
                matcher.furthest
            }
        }
    }
}

/// For a request that has the prefix of no method: the generalised name that it follows furthest,
/// and where the two part. There is none if it follows an ordinary name as far.
pub fn closest_mismatch<'n>(
    selector: &Selector,
    names: impl Iterator<Item = &'n MethodName>,
) -> Option<(&'n MethodName, Mismatch)> {
    let rank = |name: &&MethodName| {
        let is_generalised = matches!(name, MethodName::Generalised(_));
        (Reverse(name.parting_from(selector)), is_generalised)
    };
    // Of equals this takes the first, which is in the nearest scope.
    let name = names.min_by_key(rank)?;
    match name {
        MethodName::Generalised(pattern) if name.parting_from(selector) > 0 => {
            Some((name, pattern.bind(selector).err()?))
        }
        _ => None,
    }
}

/// The leading ordinary parts, and then the prefix of a `+` part that follows them.
pub fn prefix(elements: &[Element]) -> Vec<&DeclaredPart> {
    let mut parts = Vec::new();
    for element in elements {
        match element {
            Element::Part(part) => parts.push(part),
            Element::Plus(body) => {
                parts.extend(prefix(body));
                break;
            }
            _ => break,
        }
    }
    parts
}

pub fn parameter_count(elements: &[Element]) -> usize {
    let count = |element: &Element| match element {
        Element::Part(part) => part.parameters as usize,
        Element::Optional(body) | Element::Star(body) | Element::Plus(body) => {
            parameter_count(body)
        }
        Element::Choice(options) => options.iter().map(|option| parameter_count(option)).sum(),
    };
    elements.iter().map(count).sum()
}

impl Pattern {
    /// Gives one binding for each parameter, in the order of the header.
    pub fn bind(&self, selector: &Selector) -> Result<Vec<Binding>, Mismatch> {
        Matcher::new(selector).whole(self)
    }
}

struct Matcher<'a> {
    parts: &'a [Part],
    /// The index of the first part that is not yet matched.
    next_part: usize,
    next_argument: u32,
    /// The index of the furthest part that was refused. It lies beyond `next_part` when a group
    /// began well and was given up, and that is where the writer went wrong.
    furthest: usize,
    /// The parts that would have been accepted there, for the error message.
    passed_over: Vec<DeclaredPart>,
}

impl<'a> Matcher<'a> {
    fn new(selector: &'a Selector) -> Self {
        Self {
            parts: selector.parts(),
            next_part: 0,
            next_argument: 0,
            furthest: 0,
            passed_over: Vec::new(),
        }
    }

    fn whole(&mut self, pattern: &Pattern) -> Result<Vec<Binding>, Mismatch> {
        let bindings = self.sequence(&pattern.0)?;
        if self.next_part == self.parts.len() {
            Ok(bindings)
        } else {
            Err(self.mismatch())
        }
    }

    fn sequence(&mut self, elements: &[Element]) -> Result<Vec<Binding>, Mismatch> {
        let mut bindings = Vec::new();
        for element in elements {
            match element {
                Element::Part(declared) => self.part(declared, &mut bindings)?,
                Element::Optional(body) => bindings.extend(self.repeat(body, 0, 1)?),
                Element::Star(body) => bindings.extend(self.repeat(body, 0, usize::MAX)?),
                Element::Plus(body) => bindings.extend(self.repeat(body, 1, usize::MAX)?),
                Element::Choice(options) => {
                    let chosen = options.iter().position(|option| self.starts(option));
                    let chosen = chosen.ok_or_else(|| self.mismatch())?;
                    for (index, option) in options.iter().enumerate() {
                        let times = usize::from(index == chosen);
                        bindings.extend(self.repeat(option, times, times)?);
                    }
                }
            }
        }
        Ok(bindings)
    }

    fn part(
        &mut self,
        declared: &DeclaredPart,
        bindings: &mut Vec<Binding>,
    ) -> Result<(), Mismatch> {
        let next = self.parts.get(self.next_part);
        let Some(part) = next.filter(|part| declared.accepts(part)) else {
            self.pass_over(self.next_part, declared);
            return Err(self.mismatch());
        };
        let mut arguments = (self.next_argument..).map(Binding::Argument);
        for parameter in 0..declared.parameters {
            if declared.variadic == Some(parameter) {
                let surplus = (part.arity + 1 - declared.parameters) as usize;
                bindings.push(Binding::Sequence(
                    arguments.by_ref().take(surplus).collect(),
                ));
            } else {
                bindings.extend(arguments.next());
            }
        }
        self.next_argument += part.arity;
        self.next_part += 1;
        self.reach(self.next_part);
        Ok(())
    }

    /// Matches `body` as often as it will go, and gathers each parameter's values in a sequence.
    fn repeat(
        &mut self,
        body: &[Element],
        least: usize,
        most: usize,
    ) -> Result<Vec<Binding>, Mismatch> {
        let mut columns = vec![Vec::new(); parameter_count(body)];
        let mut times = 0;
        while times < least || (times < most && self.starts(body)) {
            for (column, binding) in columns.iter_mut().zip(self.sequence(body)?) {
                column.push(binding);
            }
            times += 1;
        }
        Ok(columns.into_iter().map(Binding::Sequence).collect())
    }

    /// Whether the prefix of `body` comes next. The matcher commits to `body` if it does.
    fn starts(&mut self, body: &[Element]) -> bool {
        let parts = prefix(body);
        match (body.first(), parts.first()) {
            (_, Some(_)) => {
                let pairs = parts.iter().zip(&self.parts[self.next_part..]);
                let accepted = pairs
                    .take_while(|(declared, part)| declared.accepts(part))
                    .count();
                if let Some(refusing) = parts.get(accepted) {
                    self.pass_over(self.next_part + accepted, refusing);
                }
                accepted == parts.len()
            }
            (Some(Element::Choice(options)), None) => {
                options.iter().any(|option| self.starts(option))
            }
            (Some(Element::Plus(inner)), None) => self.starts(inner),
            _ => false,
        }
    }

    /// Notes that every part before this index has been accepted by some reading.
    fn reach(&mut self, index: usize) {
        if index > self.furthest {
            self.furthest = index;
            self.passed_over.clear();
        }
    }

    fn pass_over(&mut self, index: usize, part: &DeclaredPart) {
        self.reach(index);
        if index == self.furthest && !self.passed_over.contains(part) {
            self.passed_over.push(part.clone());
        }
    }

    fn mismatch(&self) -> Mismatch {
        Mismatch {
            expected: self.passed_over.clone(),
            seen: self.parts.get(self.furthest).cloned(),
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const END: &str = "the end of the request";
        let expected: Vec<String> = self.expected.iter().map(ToString::to_string).collect();
        let expected = if expected.is_empty() {
            END.into()
        } else {
            expected.join(" or ")
        };
        write!(
            f,
            "expected {expected}, but saw {}",
            self.seen.as_ref().map_or(END.into(), Part::to_string)
        )
    }
}

impl fmt::Display for DeclaredPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameter = |index| {
            if self.variadic == Some(index) {
                "*_"
            } else {
                "_"
            }
        };
        write!(
            f,
            "{}({})",
            self.name,
            (0..self.parameters)
                .map(parameter)
                .collect::<Vec<_>>()
                .join(",")
        )
    }
}

fn spell(elements: &[Element]) -> String {
    let group = |body: &[Element]| match body {
        [Element::Part(_) | Element::Choice(_)] => spell(body),
        _ => format!("({})", spell(body)),
    };
    let word = |element: &Element| match element {
        Element::Part(part) => part.to_string(),
        Element::Optional(body) => format!("?{}", group(body)),
        Element::Star(body) => format!("*{}", group(body)),
        Element::Plus(body) => format!("+{}", group(body)),
        Element::Choice(options) => {
            format!(
                "({})",
                options
                    .iter()
                    .map(|option| spell(option))
                    .collect::<Vec<_>>()
                    .join(" | ")
            )
        }
    };
    elements.iter().map(word).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for MethodName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear(selector) => selector.fmt(f),
            Self::Generalised(pattern) => f.write_str(&spell(&pattern.0)),
        }
    }
}
