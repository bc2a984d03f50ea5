//! Flattens an object's own methods and its parents' into one table.
//!
//! The front end runs this where parents are manifest, and the runtime runs it once per layout, so
//! both find the same methods and the same faults. Own methods and aliases override those of
//! traits, which override inherited ones. The default methods stay outside the table: they answer
//! last. A method that is required, or yielding, neither conflicts with another nor overrides it.

use crate::table::{Entry, MethodTable};
use crate::{MethodName, Parent};
use serde::{Deserialize, Serialize};
use std::fmt;

/// What happens when two traits supply one method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Conflicts {
    #[default]
    AreErrors,
    LaterTraitWins,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CompositionError {
    /// `alias` or `exclude` names a method that the parent lacks.
    NotInParent {
        parent: usize,
        name: MethodName,
    },
    AliasToItself {
        parent: usize,
        name: MethodName,
    },
    /// An alias has the name of an own method or of another alias.
    AliasClash {
        parent: usize,
        name: MethodName,
    },
    AliasChangesParameters {
        parent: usize,
        name: MethodName,
        original: MethodName,
    },
    /// Two traits supply the method; `parent` is the later one.
    TraitConflict {
        parent: usize,
        name: MethodName,
    },
    /// The own method at this index is annotated `override`, but no parent has it.
    OverridesNothing {
        member: usize,
        name: MethodName,
    },
}

/// One of the object's own methods.
pub struct Own<T> {
    pub entry: Entry<T>,
    pub is_override: bool,
}

/// The table is usable even where there are errors, so that a checker can carry on.
pub fn flatten<T: Clone>(
    parents: Vec<(&Parent, MethodTable<T>)>,
    own: Vec<Own<T>>,
    defaults: &MethodTable<T>,
    conflicts: Conflicts,
) -> (MethodTable<T>, Vec<CompositionError>) {
    let mut errors = Vec::new();
    let mut local = MethodTable::default();
    for (member, Own { entry, is_override }) in own.into_iter().enumerate() {
        let has_it = |table: &MethodTable<T>| {
            table.get(&entry.name).is_some()
                || table
                    .entries()
                    .any(|other| may_override(&entry.name, &other.name))
        };
        if is_override && !has_it(defaults) && !parents.iter().any(|(_, table)| has_it(table)) {
            errors.push(CompositionError::OverridesNothing {
                member,
                name: entry.name.clone(),
            });
        }
        local.insert(entry);
    }
    for (index, (clause, table)) in parents.iter().enumerate() {
        add_aliases(index, clause, table, defaults, &mut local, &mut errors);
    }

    let mut inherited = MethodTable::default();
    let mut from_traits: MethodTable<T> = MethodTable::default();
    for (parent, (clause, mut table)) in parents.into_iter().enumerate() {
        for name in &clause.exclusions {
            match table.get(name).map(|entry| entry.name.clone()) {
                Some(found) => table.retain(|entry| entry.name != found),
                None if defaults.get(name).is_some() => {}
                None => errors.push(CompositionError::NotInParent {
                    parent,
                    name: name.clone(),
                }),
            }
        }
        if !clause.is_use {
            inherited = table;
            continue;
        }
        for entry in table.entries() {
            match from_traits.get(&entry.name) {
                Some(other) if gives_way(entry, other) => {}
                Some(_) if conflicts == Conflicts::LaterTraitWins => {
                    from_traits.insert(entry.clone())
                }
                Some(other) if is_firm(other) && other.origin != entry.origin => {
                    if local.get(&entry.name).is_none_or(|own| own.is_required) {
                        errors.push(CompositionError::TraitConflict {
                            parent,
                            name: entry.name.clone(),
                        });
                    }
                }
                _ => from_traits.insert(entry.clone()),
            }
        }
    }
    overlay(&mut inherited, from_traits, defaults);
    overlay(&mut inherited, local, defaults);
    give_way_to_patterns(&mut inherited);
    (inherited, errors)
}

/// A linear method is chosen before a generalised one. So a yielding one must go if a firm one
/// would have taken its requests.
fn give_way_to_patterns<T: Clone>(table: &mut MethodTable<T>) {
    let firm = table.entries().filter(|entry| is_firm(entry));
    let patterns: Vec<_> = firm
        .filter_map(|entry| match &entry.name {
            MethodName::Generalised(pattern) => Some(pattern.clone()),
            MethodName::Linear(_) => None,
        })
        .collect();
    if patterns.is_empty() {
        return;
    }
    table.retain(|entry| match &entry.name {
        MethodName::Linear(selector) if entry.is_yielding => patterns
            .iter()
            .all(|pattern| pattern.bind(selector).is_err()),
        _ => true,
    });
}

/// The method that a parent supplies through `clause`, and that declaring `name` would override.
pub fn supplied<'t, T>(
    clause: &Parent,
    table: &'t MethodTable<T>,
    name: &MethodName,
) -> Option<&'t Entry<T>> {
    let is_supplied = |entry: &&Entry<T>| {
        let mut excluded = clause.exclusions.iter().filter_map(|name| table.get(name));
        is_firm(entry) && excluded.all(|other| other.name != entry.name)
    };
    match name {
        MethodName::Linear(_) => table.get(name).filter(is_supplied),
        MethodName::Generalised(_) => {
            let mut overridden = table.entries().filter(|entry| overrides(name, &entry.name));
            overridden.find(is_supplied)
        }
    }
}

fn is_firm<T>(entry: &Entry<T>) -> bool {
    !entry.is_required && !entry.is_yielding
}

/// Whether `entry` leaves in place a method that it would otherwise replace or conflict with.
fn gives_way<T>(entry: &Entry<T>, other: &Entry<T>) -> bool {
    entry.is_required || (entry.is_yielding && is_firm(other))
}

fn add_aliases<T: Clone>(
    parent: usize,
    clause: &Parent,
    table: &MethodTable<T>,
    defaults: &MethodTable<T>,
    local: &mut MethodTable<T>,
    errors: &mut Vec<CompositionError>,
) {
    for (new, old) in &clause.aliases {
        let name = new.clone();
        let Some(original) = table.get(old).or_else(|| defaults.get(old)) else {
            errors.push(CompositionError::NotInParent {
                parent,
                name: old.clone(),
            });
            continue;
        };
        if new == old {
            errors.push(CompositionError::AliasToItself { parent, name });
        } else if local.get(new).is_some_and(|own| !own.is_required) {
            errors.push(CompositionError::AliasClash { parent, name });
        } else if let Some(renamed) = rename(&original.name, new) {
            local.insert(Entry {
                name: renamed,
                is_public: false,
                is_yielding: false,
                ..original.clone()
            });
        } else {
            errors.push(CompositionError::AliasChangesParameters {
                parent,
                name,
                original: original.name.clone(),
            });
        }
    }
}

/// The name under which an alias is entered, if it takes as many parameters as the original. A
/// linear alias of a generalised method replaces its leading parts and keeps the variable ones.
fn rename(original: &MethodName, alias: &MethodName) -> Option<MethodName> {
    use crate::pattern::{Element, Pattern, parameter_count};
    let count = |name: &MethodName| match name {
        MethodName::Linear(selector) => selector.arity(),
        MethodName::Generalised(pattern) => parameter_count(&pattern.0),
    };
    let renamed = match (original, alias) {
        (MethodName::Generalised(pattern), MethodName::Linear(_)) => {
            let is_plain = |element: &&Element| matches!(element, Element::Part(part) if part.variadic.is_none());
            let variable = pattern.0.iter().skip_while(is_plain).cloned();
            MethodName::Generalised(Pattern(
                alias
                    .prefix()
                    .into_iter()
                    .map(Element::Part)
                    .chain(variable)
                    .collect(),
            ))
        }
        _ => alias.clone(),
    };
    (count(&renamed) == count(original)).then_some(renamed)
}

/// Whether declaring `name` removes the inherited method `other`.
pub fn overrides(name: &MethodName, other: &MethodName) -> bool {
    match name {
        MethodName::Linear(_) => name == other,
        MethodName::Generalised(_) => {
            let prefix = name.prefix();
            let longer = other.prefix();
            let covers =
                |(own, theirs): (&crate::pattern::DeclaredPart, &crate::pattern::DeclaredPart)| {
                    own == theirs
                        || (theirs.variadic.is_none()
                            && own.accepts(&crate::Part::new(
                                &theirs.name,
                                theirs.parameters as usize,
                            )))
                };
            prefix.len() <= longer.len() && prefix.iter().zip(&longer).all(covers)
        }
    }
}

/// An ordinary method also takes one request away from a generalised method that accepts it.
fn may_override(name: &MethodName, other: &MethodName) -> bool {
    match (name, other) {
        (MethodName::Linear(selector), MethodName::Generalised(pattern)) => {
            pattern.bind(selector).is_ok()
        }
        _ => overrides(name, other),
    }
}

fn overlay<T: Clone>(
    base: &mut MethodTable<T>,
    mut layer: MethodTable<T>,
    defaults: &MethodTable<T>,
) {
    layer.retain(|entry| {
        let other = || base.get(&entry.name).or(defaults.get(&entry.name));
        is_firm(entry) || other().is_none_or(|other| !gives_way(entry, other))
    });
    if base.entries().next().is_none() {
        *base = layer;
        return;
    }
    for entry in layer
        .entries()
        .filter(|entry| matches!(entry.name, MethodName::Generalised(_)))
    {
        base.retain(|other| gives_way(entry, other) || !overrides(&entry.name, &other.name));
    }
    for entry in layer.entries() {
        base.insert(entry.clone());
    }
}

impl fmt::Display for CompositionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotInParent { name, .. } => {
                write!(f, "the parent has no method {name} to alias or exclude")
            }
            Self::AliasToItself { name, .. } => write!(f, "{name} cannot be an alias of itself"),
            Self::AliasClash { name, .. } => {
                write!(f, "{name} is declared twice: as an alias, and as a method")
            }
            Self::AliasChangesParameters { name, original, .. } => {
                write!(
                    f,
                    "the alias {name} must have as many parameters as {original}"
                )
            }
            Self::TraitConflict { name, .. } => {
                write!(
                    f,
                    "trait conflict: two traits supply {name}; exclude it from one, or override it"
                )
            }
            Self::OverridesNothing { name, .. } => {
                write!(
                    f,
                    "{name} is annotated 'override', but no parent has such a method"
                )
            }
        }
    }
}
