//! Regular expressions, whose engine is in [`crate::regex`].
//!
//! `regexCompile` answers a holder of the compiled expression, which the other primitives take
//! first.
//!
//! Invariant: a search reads the string in place, and makes only what its primitive answers.

use super::{Answer, Primitive as P, boolean, expect, number, string};
use crate::machine::{Fault, Vm};
use crate::memory::{Characters, Str, Value};
use crate::regex::{self, Regex, Search, Text, TooCostly};
use std::ops::Range;
use std::rc::Rc;

pub(super) const PRIMITIVES: &[P] = &[
    // The first operand is the receiver of the library's method.
    P::pure("regexCompile", 3, |vm, a| {
        let regex = regex::cached(&string(vm, a[1])?.text(), &string(vm, a[2])?.text())
            .map_err(Fault::programming_error)?;
        // An expression that has another holder already takes no more memory.
        let is_new = Rc::strong_count(&regex) <= 2;
        let bytes = if is_new {
            regex.bytes()
        } else {
            size_of::<Regex>()
        };
        Ok(vm.heap.hold_resource(regex, bytes))
    }),
    P::pure("regexProblem", 2, |vm, a| {
        let problem = regex::cached(&string(vm, a[0])?.text(), &string(vm, a[1])?.text()).err();
        Ok(vm.heap.new_string(&problem.unwrap_or_default()))
    }),
    // The position of the first match, or 0.
    P::pure("regexFirstPosition", 2, |vm, a| {
        let found = first_match(&*compiled(vm, a[0])?, string(vm, a[1])?)?;
        Ok(Value::count(found.map_or(0, |whole| whole.start + 1)))
    }),
    // The text of the first match, or false.
    P::pure("regexFirstString", 2, |vm, a| {
        let text = string(vm, a[1])?;
        let found = first_match(&*compiled(vm, a[0])?, text)?;
        Ok(found
            .and_then(|whole| vm.heap.substring(text, whole))
            .unwrap_or(Value::boolean(false)))
    }),
    P::pure("regexSearch", 4, search),
    P::pure("regexGroupsNamed", 2, |vm, a| {
        let regex = compiled(vm, a[0])?;
        let numbers = regex.groups_named(&string(vm, a[1])?.text());
        Ok(vm.heap.new_sequence(
            &numbers
                .iter()
                .copied()
                .map(Value::count)
                .collect::<Vec<_>>(),
        )?)
    }),
];

/// What a match costs beside its bounds: the header of their sequence, and the library's object.
const WORDS_PER_MATCH: usize = 8;

fn compiled(vm: &Vm, holder: Value) -> Result<Rc<Regex>, Fault> {
    expect(
        vm.heap.resource(holder),
        "an argument is not a compiled regular expression",
    )
}

fn text_of(string: &Str) -> Text<'_> {
    match string.characters() {
        Characters::Narrow(bytes) => Text::Latin1(bytes),
        Characters::Wide(chars) => Text::Wide(chars),
    }
}

fn too_costly(_: TooCostly) -> Fault {
    Fault::new(
        "ResourceException",
        "the regular expression needs too much backtracking for this text",
    )
}

fn first_match(regex: &Regex, text: Str) -> Result<Option<Range<usize>>, Fault> {
    let mut search = Search::new(regex, text_of(&text));
    Ok(search
        .find(0)
        .map_err(too_costly)?
        .map(|found| found.whole()))
}

/// Takes the expression, the text, the most matches to find, and whether they may overlap. Answers
/// a sequence for each match, with the first and last index of the whole and then of each group.
fn search(vm: &mut Vm, operands: &[Value]) -> Answer {
    let regex = compiled(vm, operands[0])?;
    let text = string(vm, operands[1])?;
    let limit = number(operands[2])? as usize;
    let may_overlap = boolean(operands[3])?;

    let mut search = Search::new(&regex, text_of(&text));
    let mut matches = Vec::new();
    let mut bounds = Vec::new();
    let mut total_length = 0;
    let mut total_bytes = 0;
    let mut from = 0;
    while matches.len() < limit {
        let Some(found) = search.find(from).map_err(too_costly)? else {
            break;
        };
        let whole = found.whole();
        // Even after an empty match the search moves on.
        from = if may_overlap {
            whole.start + 1
        } else {
            whole.end.max(whole.start + 1)
        };

        bounds.clear();
        for group in found.groups() {
            // A group that took no part is the empty stretch from 1 to 0.
            let group = group.unwrap_or_default();
            bounds.extend([Value::count(group.start + 1), Value::count(group.end)]);
        }
        // Overlapping matches can be far longer together than the text.
        if passes_power_of_two(&mut total_length, whole.len()) && may_overlap {
            vm.heap.check_string_length(total_length)?;
        }
        // Nothing is collected here, so the heap's own limit would be noticed too late.
        let bytes = (bounds.len() + WORDS_PER_MATCH) * size_of::<Value>();
        if passes_power_of_two(&mut total_bytes, bytes)
            && !vm.heap.has_room_for(total_bytes, 2 * total_bytes)
        {
            return Err(Fault::new(
                "OutOfMemory",
                "the regular expression has too many matches",
            ));
        }
        matches.push(vm.heap.new_sequence(&bounds)?);
    }
    Ok(vm.heap.new_sequence(&matches)?)
}

/// Adds to a total, and answers whether it has passed a power of two. A check of a large total asks
/// the system for memory, which is too slow to do for every match.
fn passes_power_of_two(total: &mut usize, amount: usize) -> bool {
    let before = *total;
    *total += amount;
    total.leading_zeros() < before.leading_zeros()
}
