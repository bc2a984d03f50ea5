//! Flags: the variable parts of a generalised name that have no parameters, such as `?quietly()`.
//!
//! No parameter can tell a method's body that such a part was given, so the part has a value of its
//! own. Like a binding plan, that depends only on the two names.
//!
//! ```text
//! ?loud()  or  (loud() | soft())      whether it was given
//! *loud()  or  +loud()                how often
//! *(note(n) ?loud())                  a sequence, with one of those for each turn
//! ```

use crate::pattern::{Binding, DeclaredPart, Element, Pattern};
use crate::{Part, Selector};

/// All the variable parts of one name that have this word and no parameters.
pub struct Flag<'p> {
    pub word: &'p str,
    places: Vec<Place>,
}

/// One part in a name.
struct Place {
    /// Its index among the bindings of the name when each part has a marker.
    marker: usize,
    /// The variable groups around it, outermost first.
    groups: Vec<Group>,
}

#[derive(Clone, Copy, PartialEq)]
enum Group {
    /// A `?`, or an option of a choice.
    AtMostOnce,
    Repeated,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FlagValue {
    Truth(bool),
    Count(u32),
    Sequence(Vec<FlagValue>),
}

/// The form of a flag's values: a count or a truth, inside so many sequences.
pub struct FlagType {
    pub is_count: bool,
    pub depth: usize,
}

/// The flags of a name, in the order in which they first appear.
pub fn flags_of(pattern: &Pattern) -> Vec<Flag<'_>> {
    let mut search = Search::default();
    search.among(&pattern.0);
    search.flags
}

/// The value of each of [`flags_of`] for a request, or nothing if the request does not match.
pub fn flag_values(pattern: &Pattern, selector: &Selector) -> Vec<FlagValue> {
    // With one more parameter for each part, the same requests match in the same way. The binding
    // of that marker then shows where the part was given.
    let mark = |part: &Part| Part::new(&part.name, part.arity as usize + 1);
    let request = Selector::new(selector.parts().iter().map(mark).collect());
    let Ok(bindings) = Pattern(with_markers(&pattern.0).into()).bind(&request) else {
        return Vec::new();
    };
    let flags = flags_of(pattern);
    flags.iter().map(|flag| flag.value(&bindings)).collect()
}

impl Flag<'_> {
    pub fn of_type(&self) -> FlagType {
        let repetitions = |place: &Place| {
            let groups = place.groups.iter();
            groups.filter(|&&group| group == Group::Repeated).count()
        };
        match &self.places[..] {
            [only] => {
                let is_count = only.groups.last() == Some(&Group::Repeated);
                let depth = repetitions(only) - usize::from(is_count);
                FlagType { is_count, depth }
            }
            // A word that stands in several places is counted over the whole request.
            several => FlagType {
                is_count: several.iter().any(|place| repetitions(place) > 0),
                depth: 0,
            },
        }
    }

    fn value(&self, bindings: &[Binding]) -> FlagValue {
        if let [only] = &self.places[..] {
            return value_within(&only.groups, Some(&bindings[only.marker]));
        }
        let markers = self.places.iter().map(|place| &bindings[place.marker]);
        let times = markers.map(count).sum();
        match self.of_type().is_count {
            true => FlagValue::Count(times),
            false => FlagValue::Truth(times > 0),
        }
    }
}

/// `binding` has a sequence for each of `groups`, or is `None` if a group around those is absent.
fn value_within(groups: &[Group], binding: Option<&Binding>) -> FlagValue {
    let turns = match binding {
        Some(Binding::Sequence(turns)) => &turns[..],
        _ => &[],
    };
    match groups {
        [] => FlagValue::Truth(binding.is_some()),
        [Group::AtMostOnce, inner @ ..] => value_within(inner, turns.first()),
        [Group::Repeated] => FlagValue::Count(turns.len() as u32),
        [Group::Repeated, inner @ ..] => {
            let values = turns.iter().map(|turn| value_within(inner, Some(turn)));
            FlagValue::Sequence(values.collect())
        }
    }
}

fn count(binding: &Binding) -> u32 {
    match binding {
        Binding::Argument(_) => 1,
        Binding::Sequence(turns) => turns.iter().map(count).sum(),
    }
}

/// Gives each part a marker, as its first parameter.
fn with_markers(elements: &[Element]) -> Vec<Element> {
    let mark = |element: &Element| match element {
        Element::Part(part) => Element::Part(DeclaredPart {
            name: part.name.clone(),
            parameters: part.parameters + 1,
            variadic: part.variadic.map(|index| index + 1),
        }),
        Element::Optional(body) => Element::Optional(with_markers(body)),
        Element::Star(body) => Element::Star(with_markers(body)),
        Element::Plus(body) => Element::Plus(with_markers(body)),
        Element::Choice(options) => {
            Element::Choice(options.iter().map(|option| with_markers(option)).collect())
        }
    };
    elements.iter().map(mark).collect()
}

#[derive(Default)]
struct Search<'p> {
    flags: Vec<Flag<'p>>,
    groups: Vec<Group>,
    next_marker: usize,
}

impl<'p> Search<'p> {
    fn among(&mut self, elements: &'p [Element]) {
        for element in elements {
            match element {
                Element::Part(part) => self.part(part),
                Element::Optional(body) => self.within(Group::AtMostOnce, body),
                Element::Star(body) | Element::Plus(body) => self.within(Group::Repeated, body),
                Element::Choice(options) => options
                    .iter()
                    .for_each(|option| self.within(Group::AtMostOnce, option)),
            }
        }
    }

    fn within(&mut self, group: Group, body: &'p [Element]) {
        self.groups.push(group);
        self.among(body);
        self.groups.pop();
    }

    fn part(&mut self, part: &'p DeclaredPart) {
        let marker = self.next_marker;
        self.next_marker += 1 + part.parameters as usize;
        if part.parameters > 0 || self.groups.is_empty() {
            return;
        }
        let groups = self.groups.clone();
        let place = Place { marker, groups };
        match self.flags.iter_mut().find(|flag| flag.word == &*part.name) {
            Some(flag) => flag.places.push(place),
            None => self.flags.push(Flag {
                word: &part.name,
                places: vec![place],
            }),
        }
    }
}
