//! Decides which name a misspelt one was meant to be, for "did you mean".
//!
//! A wrong guess sends a learner the wrong way, so the rules are strict. `get` is one letter from
//! `set`, and `main` from `min`, but neither is a slip for the other.

use crate::{MethodName, Selector};

/// Counts the letters to add, remove, change or exchange between two words.
pub type Distance = fn(&str, &str) -> usize;

/// Comparing longer words than this would take too long to be worth a guess.
const LONGEST_COMPARED: usize = 100;

/// How many letters `written` is from `meant`, leaving aside case and underscores, if that is few
/// enough for a slip of the fingers.
pub fn between(written: &str, meant: &str, distance: Distance) -> Option<usize> {
    if written.len().max(meant.len()) > LONGEST_COMPARED {
        return None;
    }
    let plain = |word: &str| word.replace('_', "").to_lowercase();
    let (written, meant) = (plain(written), plain(meant));
    if !written.starts_with(char::is_alphabetic) {
        return None;
    }
    let allowed = match written.chars().count() {
        0..3 => 0,
        3..9 => 1,
        _ => 2,
    };
    // Short words that begin differently are different words.
    let is_plausible = written.len() > 4 || written.chars().next() == meant.chars().next();
    (is_plausible && written.len().abs_diff(meant.len()) <= allowed)
        .then(|| distance(&written, &meant))
        .filter(|&letters| letters <= allowed)
}

/// The name that `wanted` most likely stands for: one with the same first word and other parts or
/// parameters, or else a misspelling that takes the same arguments.
pub fn nearest<'n>(
    wanted: &Selector,
    names: impl Iterator<Item = &'n MethodName>,
    distance: Distance,
) -> Option<&'n MethodName> {
    let first = wanted.parts().first()?;
    let beginning = |name: String| name.chars().take(LONGEST_COMPARED).collect::<String>();
    let spelt = beginning(wanted.to_string());
    let scored = names.filter_map(|name| {
        let declared = name.prefix().into_iter().next()?;
        // A reader is no slip for a writer, though their names are close.
        if declared.name.ends_with(":=") != first.name.ends_with(":=") {
            return None;
        }
        let letters = between(
            first.name.trim_end_matches(":="),
            declared.name.trim_end_matches(":="),
            distance,
        )?;
        let takes_the_arguments = declared.variadic.is_some() || declared.parameters == first.arity;
        (letters == 0 || takes_the_arguments).then(|| {
            let in_whole_name = distance(&spelt, &beginning(name.to_string()));
            ((letters, in_whole_name), name)
        })
    });
    scored.min_by_key(|&(score, _)| score).map(|(_, name)| name)
}
