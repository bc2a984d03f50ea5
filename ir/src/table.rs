//! The methods of one object: a table of exact selectors, and a prefix table for generalised names.
//!
//! The front end fills a table with declarations and the runtime with code, hence the parameter.

use crate::pattern::{Binding, DeclaredPart, Mismatch};
use crate::{MethodName, Selector};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// Identifies a declaration in the whole program, so that one method reached through two traits is
/// no conflict. The users of a table choose the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Origin {
    pub constructor: u64,
    pub member: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry<T> {
    pub name: MethodName,
    pub is_public: bool,
    pub is_required: bool,
    /// It gives way to any other method of its name. The library adds names in this way, since a
    /// program may have chosen the same.
    pub is_yielding: bool,
    pub origin: Origin,
    pub payload: T,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MethodTable<T> {
    exact: IndexMap<Selector, Entry<T>, FxBuildHasher>,
    /// No exact selector has more parts than this.
    most_parts: usize,
    /// The generalised methods, by the name of their first part.
    prefixes: IndexMap<Box<str>, Prefixes<T>, FxBuildHasher>,
}

/// Longest prefix first, and among equals the one with fewer variadic parts, so the first hit wins.
type Prefixes<T> = Vec<(Vec<DeclaredPart>, Entry<T>)>;

pub enum Lookup<'a, T> {
    Exact(&'a Entry<T>),
    Generalised(&'a Entry<T>, Vec<Binding>),
    /// The longest prefix chose this method, but the rest of the request does not fit it.
    Mismatch(&'a Entry<T>, Mismatch),
    Absent,
}

impl<T> Default for MethodTable<T> {
    fn default() -> Self {
        Self {
            exact: IndexMap::default(),
            most_parts: 0,
            prefixes: IndexMap::default(),
        }
    }
}

impl<T> MethodTable<T> {
    pub fn lookup(&self, selector: &Selector) -> Lookup<'_, T> {
        if let Some(entry) = self.exact.get(selector) {
            return Lookup::Exact(entry);
        }
        let parts = selector.parts();
        let begins = |prefix: &[DeclaredPart]| {
            prefix.len() <= parts.len()
                && prefix
                    .iter()
                    .zip(parts)
                    .all(|(declared, part)| declared.accepts(part))
        };
        let Some((
            prefix,
            entry @ Entry {
                name: MethodName::Generalised(pattern),
                ..
            },
        )) = parts.first().and_then(|first| {
            self.beginning(&first.name)
                .find(|(prefix, _)| begins(prefix))
        })
        else {
            return Lookup::Absent;
        };
        // An ordinary method declared beside it, with a longer prefix, wins and does not backtrack.
        for length in (prefix.len() + 1..parts.len().min(self.most_parts + 1)).rev() {
            if let Some(linear) = self.exact.get(&parts[..length])
                && linear.origin.constructor == entry.origin.constructor
            {
                let seen = Some(parts[length].clone());
                return Lookup::Mismatch(
                    linear,
                    Mismatch {
                        expected: Vec::new(),
                        seen,
                    },
                );
            }
        }
        match pattern.bind(selector) {
            Ok(bindings) => Lookup::Generalised(entry, bindings),
            Err(mismatch) => Lookup::Mismatch(entry, mismatch),
        }
    }

    /// The entry of this name. A generalised entry also answers to its prefix, which is how `alias`
    /// and `exclude` may name it.
    pub fn get(&self, name: &MethodName) -> Option<&Entry<T>> {
        if let MethodName::Linear(selector) = name
            && let Some(entry) = self.exact.get(selector)
        {
            return Some(entry);
        }
        if self.prefixes.is_empty() {
            return None;
        }
        let wanted = name.prefix();
        self.beginning(&wanted.first()?.name)
            .find(|(prefix, _)| *prefix == wanted)
            .map(|(_, entry)| entry)
    }

    fn beginning(
        &self,
        word: &str,
    ) -> impl Iterator<Item = &(Vec<DeclaredPart>, Entry<T>)> + use<'_, T> {
        self.prefixes.get(word).into_iter().flatten()
    }

    /// Adds `entry`, replacing one of the same name or, if it is generalised, of the same prefix.
    pub fn insert(&mut self, entry: Entry<T>) {
        if let MethodName::Linear(selector) = &entry.name {
            self.most_parts = self.most_parts.max(selector.parts().len());
            self.exact.insert(selector.clone(), entry);
            return;
        }
        let prefix = entry.name.prefix();
        let word = prefix
            .first()
            .map(|part| part.name.clone())
            .unwrap_or_default();
        let rivals = self.prefixes.entry(word).or_default();
        rivals.retain(|(other, _)| *other != prefix);
        rivals.push((prefix, entry));
        rivals.sort_by_key(|(prefix, _)| {
            (
                Reverse(prefix.len()),
                prefix.iter().filter(|part| part.variadic.is_some()).count(),
            )
        });
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Entry<T>) -> bool) {
        self.exact.retain(|_, entry| keep(entry));
        self.prefixes
            .values_mut()
            .for_each(|rivals| rivals.retain(|(_, entry)| keep(entry)));
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry<T>> {
        self.exact
            .values()
            .chain(self.prefixes.values().flatten().map(|(_, entry)| entry))
    }

    pub fn make_yielding(&mut self) {
        self.entries_mut()
            .for_each(|entry| entry.is_yielding = true);
    }

    pub fn payloads_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries_mut().map(|entry| &mut entry.payload)
    }

    fn entries_mut(&mut self) -> impl Iterator<Item = &mut Entry<T>> {
        let generalised = self.prefixes.values_mut().flatten().map(|(_, entry)| entry);
        self.exact.values_mut().chain(generalised)
    }
}
