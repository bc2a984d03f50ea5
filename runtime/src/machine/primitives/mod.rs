//! The operations that the Grace library is built on.
//!
//! Each is declared once, here or in a sibling file: its name, what it may change, its meaning as a
//! Rust function, and perhaps the [`Intrinsic`] by which the interpreter and the JIT do it in line.
//!
//! A primitive checks its own operands, so no library code can corrupt the heap. Unless its effect
//! is [`Effect::Control`], it never reaches a safepoint, and it changes nothing when it fails.

#![forbid(unsafe_code)]

mod calendar;
mod characters;
mod children;
mod collections;
mod control;
mod files;
mod formats;
mod intrinsic;
pub mod numbers;
pub(super) mod objects;
mod packed;
mod platform;
mod reflection;
mod regexes;
mod searching;
mod streams;
mod strings;
mod system;
mod text;
mod unicode;

pub use characters::CharacterTable;
pub(crate) use collections::LIST_ADD_LAST;
pub use intrinsic::{Comparison, Intrinsic, Rounding};
pub(crate) use numbers::format_number;

use crate::machine::{Fault, Vm};
use crate::memory::{AnyStr, Array, LayoutId, List, Str, Value};
use crate::model::{Code, PrimitiveId};
use gracejit_ir::ConstantId;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

static TABLES: &[&[Primitive]] = &[
    numbers::PRIMITIVES,
    objects::PRIMITIVES,
    strings::PRIMITIVES,
    searching::PRIMITIVES,
    text::PRIMITIVES,
    characters::PRIMITIVES,
    collections::PRIMITIVES,
    packed::PRIMITIVES,
    control::PRIMITIVES,
    system::PRIMITIVES,
    super::host::PRIMITIVES,
    files::PRIMITIVES,
    streams::PRIMITIVES,
    platform::PRIMITIVES,
    children::PRIMITIVES,
    formats::PRIMITIVES,
    calendar::PRIMITIVES,
    reflection::PRIMITIVES,
    regexes::PRIMITIVES,
    unicode::PRIMITIVES,
];

pub type Answer = Result<Value, Fault>;

pub struct Primitive {
    pub name: &'static str,
    /// The number of operands, or [`ANY_NUMBER`].
    arity: usize,
    pub effect: Effect,
    pub intrinsic: Option<Intrinsic>,
    /// The layout of every answer, where it helps the JIT to know.
    pub result: Option<LayoutId>,
    function: fn(&mut Vm, &[Value]) -> Answer,
}

pub const ANY_NUMBER: usize = usize::MAX;

/// What the JIT must assume that a primitive does. Any of them may allocate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// It changes nothing, so running it twice is harmless.
    None,
    /// It changes nothing that compiled code reads, but running it twice would show.
    Unrepeatable,
    /// It changes the list that is its first operand, and nothing else.
    OneList,
    /// It changes lists or arrays, or the world outside, but no object's fields.
    Collections,
    /// It may do anything: change fields, make requests, walk the stack, or unwind.
    Control,
}

impl Primitive {
    pub(super) const fn new(
        name: &'static str,
        arity: usize,
        effect: Effect,
        run: fn(&mut Vm, &[Value]) -> Answer,
    ) -> Self {
        Self {
            name,
            arity,
            effect,
            intrinsic: None,
            result: None,
            function: run,
        }
    }

    pub(super) const fn pure(
        name: &'static str,
        arity: usize,
        run: fn(&mut Vm, &[Value]) -> Answer,
    ) -> Self {
        Self::new(name, arity, Effect::None, run)
    }

    const fn inline(self, intrinsic: Intrinsic) -> Self {
        Self {
            intrinsic: Some(intrinsic),
            ..self
        }
    }

    const fn giving(self, layout: LayoutId) -> Self {
        Self {
            result: Some(layout),
            ..self
        }
    }

    /// Unless its effect is [`Effect::Control`], this is no safepoint.
    #[inline(always)]
    pub(crate) fn run(&self, vm: &mut Vm, operands: &[Value]) -> Answer {
        (self.function)(vm, operands)
    }

    fn takes(&self, operand_count: usize) -> bool {
        self.arity == ANY_NUMBER || self.arity == operand_count
    }
}

/// An id has the number of the primitive's table in its high byte, and its place there in the low
/// one.
fn id_of(name: &str) -> Option<PrimitiveId> {
    static BY_NAME: LazyLock<FxHashMap<&str, PrimitiveId>> = LazyLock::new(|| {
        let mut by_name = FxHashMap::default();
        by_name.reserve(TABLES.iter().map(|table| table.len()).sum());
        for (table_number, table) in (0u8..).zip(TABLES) {
            for (place, primitive) in (0u8..).zip(*table) {
                by_name.insert(
                    primitive.name,
                    PrimitiveId(u16::from_be_bytes([table_number, place])),
                );
            }
        }
        by_name
    });
    BY_NAME.get(name).copied()
}

#[inline(always)]
pub fn with_id(id: PrimitiveId) -> &'static Primitive {
    let [table_number, place] = id.0.to_be_bytes();
    &TABLES[usize::from(table_number)][usize::from(place)]
}

pub fn named(name: &str) -> Option<&'static Primitive> {
    id_of(name).map(with_id)
}

/// The primitive of this name, if it takes these operands and needs no frame of its own.
pub(super) fn frameless(name: &str, operand_count: usize) -> Option<PrimitiveId> {
    id_of(name)
        .filter(|&id| with_id(id).takes(operand_count) && with_id(id).effect != Effect::Control)
}

/// The primitive that an instruction of `code` names.
pub fn for_instruction(
    code: &Code,
    name: ConstantId,
    operand_count: usize,
) -> Result<&'static Primitive, Fault> {
    let name = code.name_constant(name);
    let primitive = named(name).filter(|primitive| primitive.takes(operand_count));
    primitive.ok_or_else(|| {
        Fault::programming_error(format!(
            "there is no primitive {name} with {operand_count} operand(s)"
        ))
    })
}

/// Failing is how a primitive hands over to its method's fallback, so the message is a cheap one.
#[inline(always)]
fn expect<T>(found: Option<T>, complaint: &'static str) -> Result<T, Fault> {
    found.ok_or_else(|| Fault::new("TypeError", complaint))
}

#[inline(always)]
pub(crate) fn number(value: Value) -> Result<f64, Fault> {
    expect(value.as_number(), "an argument does not have type Number")
}

#[inline(always)]
pub(crate) fn any_string(value: Value) -> Result<AnyStr, Fault> {
    expect(AnyStr::of(value), "an argument does not have type String")
}

/// A string whose characters can be read in place.
#[inline(always)]
pub(crate) fn string(vm: &mut Vm, value: Value) -> Result<Str, Fault> {
    Ok(vm.heap.flatten(any_string(value)?)?)
}

#[inline(always)]
pub(crate) fn boolean(value: Value) -> Result<bool, Fault> {
    expect(value.as_boolean(), "an argument does not have type Boolean")
}

#[inline(always)]
pub(crate) fn list(value: Value) -> Result<List, Fault> {
    expect(List::of(value), "an argument is not a list")
}

#[inline(always)]
pub(crate) fn sequence(value: Value) -> Result<Array, Fault> {
    expect(Array::of_sequence(value), "an argument is not a sequence")
}

#[inline(always)]
pub(crate) fn array(value: Value) -> Result<Array, Fault> {
    expect(Array::of(value), "an argument is not a primitive array")
}

fn sequence_of_strings(vm: &mut Vm, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Answer {
    let strings: Vec<Value> = texts
        .into_iter()
        .map(|text| vm.heap.new_string(text.as_ref()))
        .collect();
    Ok(vm.heap.new_sequence(&strings)?)
}

/// The offset from 0 of `index`, among `count` positions that are numbered from `first`.
#[inline(always)]
pub(crate) fn offset(index: Value, first: i32, count: usize) -> Result<usize, Fault> {
    match index
        .as_whole()
        .map(|index| (i64::from(index) - i64::from(first)) as usize)
    {
        Some(offset) if offset < count => Ok(offset),
        _ => Err(Fault::out_of_bounds(number(index)?, first, count)),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_primitive_is_found_by_a_name_of_its_own() {
        for primitive in super::TABLES.iter().copied().flatten() {
            let found = super::named(primitive.name).unwrap();
            assert!(std::ptr::eq(found, primitive), "{}", primitive.name);
        }
    }
}
