//! The rules for the names that headers declare. Those for generalised names are from "From APIs to Languages", sections 3.2 and 3.5.

use crate::diagnostic::Diagnostic;
use crate::grace::syntax::ast::Header;
use gracejit_ir::pattern::{DeclaredPart, Element, prefix};
use gracejit_ir::table::{Entry, MethodTable};
use gracejit_ir::{MethodName, Part, Selector};
use rustc_hash::FxHashMap;

/// The method of `table` that cannot be declared beside `name`.
pub fn with_same_prefix<'t, T>(
    table: &'t MethodTable<T>,
    name: &MethodName,
) -> Option<&'t Entry<T>> {
    table.get(name).or_else(|| {
        let MethodName::Generalised(pattern) = name else {
            return None;
        };
        let plain = |part: &DeclaredPart| {
            part.variadic
                .is_none()
                .then(|| Part::new(&part.name, part.parameters as usize))
        };
        let parts = prefix(&pattern.0)
            .into_iter()
            .map(plain)
            .collect::<Option<_>>()?;
        table.get(&MethodName::Linear(Selector::new(parts)))
    })
}

/// Reports each signature of an interface that has the name of an earlier one.
pub fn repeated(signatures: &[Header]) -> Vec<Diagnostic> {
    let mut first_with_name = FxHashMap::default();
    let mut faults = Vec::new();
    // An unfinished signature has no name yet.
    for header in signatures
        .iter()
        .filter(|header| &*header.parts()[0].name.text != "...")
    {
        let name = header.method_name();
        let first = *first_with_name.entry(name.clone()).or_insert(header.span);
        if first != header.span {
            let fault = Diagnostic::error(
                header.span,
                format!("'{name}' is declared twice in the same interface"),
            )
            .with_related(first, "it is declared here first");
            faults.push(fault.with_help("keep one of them; the names and types of parameters are no part of a method's name"));
        }
    }
    faults
}

/// Reports a name in which a repetition takes every part that a required part after it needs.
pub fn unrequestable(header: &Header) -> Option<Diagnostic> {
    let name = header.method_name();
    let MethodName::Generalised(pattern) = &name else {
        return None;
    };
    let part = starved_part(&pattern.0)?;
    let fault = Diagnostic::error(header.span, format!("'{name}' can never be requested"))
        .with_note(format!(
            "the repetition takes every {part} part, and leaves none for the one after it"
        ));
    Some(fault.with_help("write '+' before a part that must appear at least once"))
}

/// An optional group that can never be filled is no fault, so only required groups are searched.
fn starved_part(elements: &[Element]) -> Option<&DeclaredPart> {
    elements.iter().enumerate().find_map(|(index, element)| {
        let (Element::Star(body) | Element::Plus(body)) = element else {
            return None;
        };
        let repeated = prefix(body);
        if prefix(&elements[index + 1..]).starts_with(&repeated) && !repeated.is_empty() {
            return Some(repeated[0]);
        }
        matches!(element, Element::Plus(_)).then(|| starved_part(body))?
    })
}
