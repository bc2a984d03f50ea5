//! Reduces a type to a choice among alternatives, each an intersection of pieces.
//!
//! A piece is a type with a table of methods, a type parameter, or `Unknown`. `None` has no
//! alternatives. Types at run time have the same form, so the two agree on what a variant means.

use super::methods::{Method, Source, Table};
use super::model::{Operator, Type, TypeId};
use super::{Checker, Global};
use crate::grace::names::graph::{DeclarationId, DeclarationKind};
use gracejit_ir::MethodName;
use gracejit_ir::table::Entry;
use indexmap::IndexSet;
use std::rc::Rc;

pub type Alternatives = Rc<[Vec<TypeId>]>;

/// Intersections of variants multiply. A type with more pieces than this in all is `Unknown`.
const MOST_PIECES: usize = 2048;

fn only(piece: TypeId) -> Vec<Vec<TypeId>> {
    vec![vec![piece]]
}

fn size(alternatives: &[Vec<TypeId>]) -> usize {
    alternatives.iter().map(Vec::len).sum()
}

fn product(left: &[Vec<TypeId>], right: &[Vec<TypeId>]) -> Option<Vec<Vec<TypeId>>> {
    let both = |left: &Vec<TypeId>, right: &Vec<TypeId>| {
        left.iter()
            .chain(right)
            .copied()
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect()
    };
    (size(left) * right.len() + size(right) * left.len() <= MOST_PIECES).then(|| {
        left.iter()
            .flat_map(|left| right.iter().map(|right| both(left, right)))
            .collect()
    })
}

impl Checker<'_> {
    pub(super) fn alternatives(&mut self, id: TypeId) -> Alternatives {
        if let Some(known) = self.normal_forms.get(&id) {
            return known.clone();
        }
        // A type that is defined as itself finds this.
        let unknown: Alternatives = only(TypeId::UNKNOWN).into();
        self.normal_forms.insert(id, unknown.clone());
        let found = self
            .inquire(|checker| checker.unfold(id))
            .flatten()
            .map_or(unknown, Rc::from);
        self.normal_forms.insert(id, found.clone());
        found
    }

    fn unfold(&mut self, id: TypeId) -> Option<Vec<Vec<TypeId>>> {
        match self.types[id].clone() {
            Type::Unknown | Type::Receiver => None,
            Type::Interface(..) | Type::Object { .. } | Type::Extras(..) | Type::Remainder(_) => {
                Some(only(id))
            }
            Type::Block(_) => Some(vec![
                self.behaviour("blockBehaviour")
                    .into_iter()
                    .chain([id])
                    .collect(),
            ]),
            Type::Parameter(parameter) => product(&self.bounds(parameter)?, &only(id)),
            Type::Named((module, name), arguments) => {
                let DeclarationKind::Type(declared) = self.module(module).graph[name].kind else {
                    return None;
                };
                let written = self.annotation(module, &declared.value);
                let value = self.types.substitute(written, &arguments, TypeId::UNKNOWN);
                let mut found = self.alternatives(value).to_vec();
                let is_renaming = matches!(self.types[value], Type::Named(..));
                if let Some(extras) = self.extras_of(module, &declared.name.text) {
                    for pieces in &mut found {
                        pieces.retain(|&piece| !matches!(self.types[piece], Type::Extras(..)));
                        pieces.insert(0, extras);
                    }
                } else if self.module(module).options.is_library && !is_renaming {
                    for pieces in &mut found {
                        let mut additions = self.additions_to((module, name), pieces);
                        additions.retain(|piece| !pieces.contains(piece));
                        pieces.splice(..0, additions);
                    }
                }
                Some(found)
            }
            Type::Combined(operator, operands) => {
                let Some((&first, rest)) = operands.split_first() else {
                    return Some(Vec::new());
                };
                rest.iter()
                    .try_fold(self.alternatives(first).to_vec(), |left, &right| {
                        let right = self.alternatives(right);
                        self.combine(operator, left, &right)
                            .filter(|found| size(found) <= MOST_PIECES)
                    })
            }
        }
    }

    /// What the `where` clause promises of a type parameter.
    fn bounds(&mut self, (module, id): Global<DeclarationId>) -> Option<Vec<Vec<TypeId>>> {
        let analysis = self.module(module);
        let declaration = &analysis.graph[id];
        let conditions = &analysis.graph[declaration.scope]
            .kind
            .type_parameters()?
            .conditions;
        let name = analysis.source.slice(declaration.span);
        conditions
            .iter()
            .filter(|each| &*each.parameter.text == name)
            .try_fold(vec![Vec::new()], |found, each| {
                // With a lower bound, other types conform to the parameter; we do not track which.
                each.relation.text.starts_with('<').then_some(())?;
                let bound = self.denotation(module, &each.bound);
                product(&found, &self.alternatives(bound))
            })
    }

    fn combine(
        &mut self,
        operator: Operator,
        mut left: Vec<Vec<TypeId>>,
        right: &[Vec<TypeId>],
    ) -> Option<Vec<Vec<TypeId>>> {
        let is_known = !left
            .iter()
            .chain(right)
            .flatten()
            .any(|&piece| piece == TypeId::UNKNOWN);
        match operator {
            Operator::Intersection => product(&left, right),
            Operator::Variant => {
                left.extend(
                    right
                        .iter()
                        .filter(|new| !left.contains(new))
                        .cloned()
                        .collect::<Vec<_>>(),
                );
                Some(left)
            }
            Operator::Union if is_known => {
                left.extend_from_slice(right);
                let everywhere = |checker: &mut Self, name: &MethodName| {
                    left.iter().all(|pieces| checker.declares(pieces, name))
                };
                Some(vec![self.remainder(left.first()?, false, everywhere)])
            }
            Operator::Difference if is_known => {
                let unwanted = right.first()?;
                let kept =
                    |checker: &mut Self, name: &MethodName| !checker.declares(unwanted, name);
                Some(
                    left.iter()
                        .map(|pieces| self.remainder(pieces, true, kept))
                        .collect(),
                )
            }
            _ => None,
        }
    }

    /// The pieces that a value must conform to.
    pub(super) fn demands(&self, pieces: &[TypeId]) -> Vec<TypeId> {
        let is_demand =
            |&piece: &TypeId| !matches!(self.types[piece], Type::Extras(..) | Type::Unknown);
        pieces.iter().copied().filter(is_demand).collect()
    }

    fn declares(&mut self, pieces: &[TypeId], name: &MethodName) -> bool {
        self.demands(pieces)
            .into_iter()
            .any(|piece| self.table(piece).get(name).is_some())
    }

    /// One piece with the methods of `pieces` that are to be kept.
    fn remainder(
        &mut self,
        pieces: &[TypeId],
        keeps_types: bool,
        keep: impl Fn(&mut Self, &MethodName) -> bool,
    ) -> Vec<TypeId> {
        let mut kept = Table::default();
        for piece in self.demands(pieces) {
            for entry in self
                .table(piece)
                .entries()
                .filter(|entry| keep(self, &entry.name))
            {
                let source = if keeps_types {
                    entry.payload.source.clone()
                } else {
                    Source::Untyped
                };
                kept.insert(Entry {
                    payload: Method {
                        source,
                        ..entry.payload.clone()
                    },
                    ..entry.clone()
                });
            }
        }
        let piece = self.types.new_remainder();
        self.tables.insert(piece, Rc::new(kept));
        vec![piece]
    }
}
