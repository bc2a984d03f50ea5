//! Decides whether a value has a structural type, and whether one type conforms to another.
//!
//! Checks are shallow: only the names of methods count. An object's names are fixed by its layout,
//! so each pair of type and layout is decided once.

use super::layouts::Layouts;
use crate::memory::{LayoutId, Value};
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use gracejit_ir::compatibility::{answerers, compatible, table_of};
use gracejit_ir::{MemberBody, MethodName};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ShapeId(u32);
entity_impl!(ShapeId, "shape");

/// The names of methods. A value has a shape if it has all those of one alternative.
type Alternatives = Vec<Vec<String>>;

struct Shape {
    alternatives: Alternatives,
    verdicts: SecondaryMap<LayoutId, Option<bool>>,
}

#[derive(Default)]
pub struct Shapes {
    all: PrimaryMap<ShapeId, Shape>,
    by_names: FxHashMap<Alternatives, ShapeId>,
}

impl ShapeId {
    /// The number by which the library knows the shape.
    pub fn as_value(self) -> Value {
        Value::count(self.0 as usize)
    }
}

impl Shapes {
    pub fn intern(&mut self, alternatives: Alternatives) -> ShapeId {
        let all = &mut self.all;
        *self
            .by_names
            .entry(alternatives)
            .or_insert_with_key(|alternatives| {
                all.push(Shape {
                    alternatives: alternatives.clone(),
                    verdicts: SecondaryMap::new(),
                })
            })
    }

    #[inline]
    pub fn numbered(&self, number: Value) -> Option<ShapeId> {
        Some(ShapeId(number.as_whole()? as u32)).filter(|&shape| self.all.is_valid(shape))
    }

    /// Whether every value has the shape, because an alternative asks for nothing.
    pub fn is_universal(&self, shape: ShapeId) -> bool {
        self.all[shape].alternatives.iter().any(Vec::is_empty)
    }

    /// The layouts that have been tested against the shape so far, each with its verdict.
    pub fn verdicts(&self, shape: ShapeId) -> impl Iterator<Item = (LayoutId, bool)> {
        let known = self.all[shape].verdicts.iter();
        known.filter_map(|(layout, &verdict)| Some((layout, verdict?)))
    }

    /// Whether the values of this layout have the shape.
    #[inline]
    pub(super) fn admits(&mut self, layouts: &Layouts, shape: ShapeId, layout: LayoutId) -> bool {
        self.all[shape].verdicts[layout].unwrap_or_else(|| self.decide(layouts, shape, layout))
    }

    #[cold]
    fn decide(&mut self, layouts: &Layouts, shape: ShapeId, layout: LayoutId) -> bool {
        let has_all = |names: &Vec<String>| names.iter().all(|name| offers(layouts, layout, name));
        let verdict = self.all[shape].alternatives.iter().any(has_all);
        self.all[shape].verdicts[layout] = Some(verdict);
        verdict
    }

    /// Whether every value that has the shape `narrow` has the shape `wide`.
    pub fn implies(&self, narrow: ShapeId, wide: ShapeId) -> bool {
        self.all[narrow]
            .alternatives
            .iter()
            .all(|offered| self.suffice(offered, wide))
    }

    /// Whether a value with these methods has the shape.
    fn suffice(&self, offered: &[String], shape: ShapeId) -> bool {
        let offered: Vec<_> = offered.iter().map(|name| MethodName::parse(name)).collect();
        let together = table_of(offered.iter().cloned());
        let is_offered = |wanted: &String| {
            let wanted = MethodName::parse(wanted);
            // An intersection may hold signatures that would hide each other in one table.
            let answers_alone = |name: &MethodName| {
                matches!(name, MethodName::Generalised(_))
                    && compatible(name, &wanted, |_, _| true).is_ok()
            };
            answerers(&together, &wanted, |_, _, _| true).is_ok()
                || offered.iter().any(answers_alone)
        };
        self.all[shape]
            .alternatives
            .iter()
            .any(|wanted| wanted.iter().all(is_offered))
    }
}

/// A field counts even if it is confidential, as it does in minigrace: programs rely on passing
/// the check with a `def` that they never declared public. An extension does not, or a string
/// would come to have the type that a program wrote for its own objects with `lines`.
fn offers(layouts: &Layouts, layout: LayoutId, name: &str) -> bool {
    let wanted = MethodName::parse(name);
    match answerers(&layouts[layout].methods, &wanted, |_, _, _| true) {
        Ok(found) if found.iter().any(|entry| entry.payload.is_extension) => false,
        Ok(found) => found
            .iter()
            .all(|entry| entry.is_public || matches!(entry.payload.body, MemberBody::Reader(_))),
        Err(_) if matches!(wanted, MethodName::Generalised(_)) => false,
        // The default methods, and those of a block, are not in the table.
        Err(_) => layouts
            .public_method_names(layout)
            .iter()
            .any(|public| public == name),
    }
}
