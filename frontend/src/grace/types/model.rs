//! Static types. They are interned, so equal types have equal indices.
//!
//! A type that the source declares is only a reference to its declaration, with the values of the
//! type parameters in scope there. It is unfolded when someone asks, so a recursive type is finite.

use super::Global;
use crate::grace::names::graph::{DeclarationId, ObjectId};
use crate::grace::syntax::ast::NodeId;
use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::ops::Index;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);
entity_impl!(TypeId, "t");

impl TypeId {
    pub const UNKNOWN: Self = Self(0);
    /// The type of an expression that never answers.
    pub const NONE: Self = Self(1);
    pub const RECEIVER: Self = Self(2);
}

/// The value of each type parameter. One that is left out is `Unknown`.
pub type Arguments = Rc<[(Global<DeclarationId>, TypeId)]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Variant,
    Intersection,
    Union,
    Difference,
}

/// Which public methods of an object are meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Share {
    All,
    Yielding,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Unknown,
    /// `Self`, until a request says whose.
    Receiver,
    Parameter(Global<DeclarationId>),
    Named(Global<DeclarationId>, Arguments),
    Interface(Global<NodeId>, Arguments),
    /// An object from this constructor or, unless it is exact, from an heir that may have more
    /// methods.
    Object {
        constructor: Global<ObjectId>,
        arguments: Arguments,
        is_exact: bool,
    },
    /// What the library's own values of some type can do beyond that type. Nothing has to conform
    /// to it.
    Extras(Global<ObjectId>, Share),
    /// The parameters, and then the result.
    Block(Rc<[TypeId]>),
    Combined(Operator, Rc<[TypeId]>),
    /// The methods that a union or a difference leaves: a table with no declaration of its own.
    Remainder(usize),
}

pub struct Types(IndexSet<Type, FxBuildHasher>);

impl Default for Types {
    fn default() -> Self {
        Self(
            [
                Type::Unknown,
                Type::Combined(Operator::Variant, Rc::new([])),
                Type::Receiver,
            ]
            .into_iter()
            .collect(),
        )
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.index()]
    }
}

impl Types {
    pub fn intern(&mut self, new: Type) -> TypeId {
        TypeId::new(self.0.insert_full(new).0)
    }

    /// A remainder that equals no other.
    pub fn new_remainder(&mut self) -> TypeId {
        self.intern(Type::Remainder(self.0.len()))
    }

    /// The variant of `choices`.
    pub fn either(&mut self, choices: impl IntoIterator<Item = TypeId>) -> TypeId {
        let choices: IndexSet<_> = choices
            .into_iter()
            .filter(|&choice| choice != TypeId::NONE)
            .collect();
        match choices.len() {
            1 => choices[0],
            _ => self.intern(Type::Combined(
                Operator::Variant,
                choices.into_iter().collect(),
            )),
        }
    }

    /// Fills in the type parameters and `Self` of a type as the source spells it. What is put in is
    /// not visited, so the cost is that of the spelling.
    pub fn substitute(
        &mut self,
        written: TypeId,
        arguments: &Arguments,
        receiver: TypeId,
    ) -> TypeId {
        let filled = match self[written].clone() {
            Type::Receiver => return receiver,
            Type::Parameter(parameter) => {
                let found = arguments.iter().find(|(name, _)| *name == parameter);
                return found.map_or(TypeId::UNKNOWN, |&(_, value)| value);
            }
            Type::Named(name, inner) => {
                Type::Named(name, self.substitute_all(&inner, arguments, receiver))
            }
            Type::Interface(node, inner) => {
                Type::Interface(node, self.substitute_all(&inner, arguments, receiver))
            }
            Type::Object {
                constructor,
                arguments: inner,
                is_exact,
            } => Type::Object {
                constructor,
                arguments: self.substitute_all(&inner, arguments, receiver),
                is_exact,
            },
            Type::Combined(operator, operands) => Type::Combined(
                operator,
                operands
                    .iter()
                    .map(|&operand| self.substitute(operand, arguments, receiver))
                    .collect(),
            ),
            Type::Block(types) => Type::Block(
                types
                    .iter()
                    .map(|&each| self.substitute(each, arguments, receiver))
                    .collect(),
            ),
            Type::Unknown | Type::Extras(..) | Type::Remainder(_) => {
                return written;
            }
        };
        self.intern(filled)
    }

    pub fn substitute_all(
        &mut self,
        inner: &Arguments,
        arguments: &Arguments,
        receiver: TypeId,
    ) -> Arguments {
        inner
            .iter()
            .map(|&(name, value)| (name, self.substitute(value, arguments, receiver)))
            .collect()
    }
}
