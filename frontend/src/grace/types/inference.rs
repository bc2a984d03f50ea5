//! Gives a `def` that has no annotation the type of its value.
//!
//! The walk of the checked module notes each such type as it passes. A `def` that is used sooner,
//! or that is in another module, has its value walked on demand, without reporting anything.

use super::model::{Operator, Type, TypeId};
use super::{Checker, Global};
use crate::grace::names::graph::DeclarationId;
use crate::grace::syntax::ast::Expression;
use rustc_hash::FxHashSet;

/// No value is walked on demand from inside this many expressions, so that a long chain of
/// constants cannot exhaust the stack.
const DEEPEST_DEMAND: u32 = 200;

/// A chain of constants can double the size of its type at each link.
const MOST_INFERRED_PIECES: usize = 200;

impl<'a> Checker<'a> {
    pub(super) fn inferred(&mut self, id: Global<DeclarationId>, value: &'a Expression) -> TypeId {
        let (module, _) = id;
        if self.module(module).options.is_library || self.is_overridden(id) {
            return TypeId::UNKNOWN;
        }
        if let Some(&known) = self.inferences.get(&id) {
            return known;
        }
        if self.nesting > DEEPEST_DEMAND {
            return TypeId::UNKNOWN;
        }
        // A constant that depends on itself finds this.
        self.inferences.insert(id, TypeId::UNKNOWN);
        let here = std::mem::replace(&mut self.here, module);
        let was_inferring = std::mem::replace(&mut self.is_inferring, true);
        let enclosing = std::mem::take(&mut self.enclosing);
        let faults = self.faults.len();
        let tested = self.tested.len();
        let of_type = self.expression(value).of_type;
        self.tested.truncate(tested);
        self.faults.truncate(faults);
        self.enclosing = enclosing;
        self.is_inferring = was_inferring;
        self.here = here;
        self.note_inferred(id, of_type)
    }

    pub(super) fn note_inferred(&mut self, id: Global<DeclarationId>, of_type: TypeId) -> TypeId {
        // Of a variant with an unknown side, such as a `try` often has, the program knows more.
        let is_vague = matches!(&self.types[of_type],
            Type::Combined(Operator::Variant, sides) if sides.contains(&TypeId::UNKNOWN));
        let is_useful = of_type != TypeId::NONE && !is_vague && self.is_small(of_type);
        let of_type = if is_useful { of_type } else { TypeId::UNKNOWN };
        self.inferences.insert(id, of_type);
        of_type
    }

    fn is_small(&self, whole: TypeId) -> bool {
        let mut pending = vec![whole];
        for _ in 0..MOST_INFERRED_PIECES {
            let Some(piece) = pending.pop() else {
                return true;
            };
            match &self.types[piece] {
                Type::Named(_, arguments)
                | Type::Interface(_, arguments)
                | Type::Object { arguments, .. } => {
                    pending.extend(arguments.iter().map(|&(_, value)| value))
                }
                Type::Block(inner) | Type::Combined(_, inner) => pending.extend(inner.iter()),
                _ => {}
            }
        }
        false
    }

    /// Whether some object of the program replaces the field, perhaps by a value of another type.
    fn is_overridden(&mut self, (module, id): Global<DeclarationId>) -> bool {
        if self.overridden.is_none() {
            self.overridden = Some(self.find_overridden());
        }
        let all = self.overridden.as_ref();
        all.is_some_and(|all| all.contains(&(module, id)))
    }

    fn find_overridden(&self) -> FxHashSet<Global<DeclarationId>> {
        let mut found = FxHashSet::default();
        for analysis in self.modules.values() {
            let objects = analysis.graph.objects.keys();
            let shapes = objects.filter_map(|object| analysis.object_shape(object));
            for shape in shapes.filter(|_| !analysis.options.is_library) {
                let keys = shape.parents.iter().filter_map(|&(_, key)| key);
                let parents = keys.filter_map(|key| analysis.shape(key));
                for entry in parents.flat_map(|parent| parent.methods.entries()) {
                    let own = shape.methods.get(&entry.name);
                    if own.is_some_and(|own| own.origin != entry.origin)
                        && let Some((home, _)) = self.constructor(entry.origin.constructor)
                    {
                        found.insert((home, DeclarationId(entry.origin.member)));
                    }
                }
            }
        }
        found
    }
}
