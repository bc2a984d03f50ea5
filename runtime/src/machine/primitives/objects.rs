//! Identity, Booleans, kinds of value, and types.

use super::{
    Answer, Effect, Intrinsic as I, Primitive as P, any_string, boolean, expect, sequence,
    sequence_of_strings,
};
use crate::machine::{Fault, Vm};
use crate::memory::records::{TYPE_DETAILS, TYPE_SHAPE, TypeObject};
use crate::memory::{AnyStr, LayoutId, Value};
use crate::model::ShapeId;

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("not", 1, |_, a| Ok(Value::boolean(!boolean(a[0])?))).inline(I::Not),
    P::pure("and", 2, |_, a| {
        Ok(Value::boolean(boolean(a[0])? & boolean(a[1])?))
    })
    .inline(I::And),
    P::pure("or", 2, |_, a| {
        Ok(Value::boolean(boolean(a[0])? | boolean(a[1])?))
    })
    .inline(I::Or),
    P::pure("identical", 2, |_, a| {
        Ok(Value::boolean(identical(a[0], a[1])))
    })
    .inline(I::Identical { negated: false }),
    P::pure("notIdentical", 2, |_, a| {
        Ok(Value::boolean(!identical(a[0], a[1])))
    })
    .inline(I::Identical { negated: true }),
    // Each object that is hashed draws the next number of a series.
    P::new("identityHash", 1, Effect::Unrepeatable, |vm, a| {
        identity_hash(vm, a[0]).map(Value::int)
    })
    .inline(I::IdentityHash),
    P::pure("describe", 1, |vm, a| {
        Ok(vm
            .heap
            .new_string(&vm.model.layouts[a[0].layout()].description))
    }),
    has_layout::<{ LayoutId::NUMBER.0 }>("isNumber"),
    has_layout::<{ LayoutId::STRING.0 }>("isString"),
    has_layout::<{ LayoutId::BOOLEAN.0 }>("isBoolean"),
    has_layout::<{ LayoutId::LIST.0 }>("isList"),
    has_layout::<{ LayoutId::SEQUENCE.0 }>("isSequence"),
    has_layout::<{ LayoutId::TYPE.0 }>("isType"),
    has_layout::<{ LayoutId::UNWINDING.0 }>("isUnwinding"),
    P::pure("haveOneLayout", 2, |_, a| {
        Ok(Value::boolean(a[0].layout() == a[1].layout()))
    })
    .giving(LayoutId::BOOLEAN),
    P::pure("blockArity", 1, |vm, a| {
        Ok(vm
            .model
            .layouts
            .block_arity(a[0].layout())
            .map_or(Value::int(-1), Value::count))
    })
    .inline(I::BlockArity),
    P::new("defineBehaviour", 2, Effect::Control, |vm, a| {
        let kind = any_string(a[0])?.to_string();
        vm.model
            .layouts
            .define_behaviour(&kind, a[1].layout())
            .map_err(Fault::programming_error)?;
        Ok(Value::DONE)
    }),
    P::pure("publicMethodNames", 1, |vm, a| {
        sequence_of_strings(vm, vm.model.layouts.public_method_names(a[0].layout()))
    }),
    P::pure("yieldingMethodNames", 1, |vm, a| {
        sequence_of_strings(vm, vm.model.layouts.yielding_method_names(a[0].layout()))
    }),
    P::pure("newShape", 1, new_shape),
    P::pure("newType", 2, |vm, a| {
        let shape = expect(vm.model.shapes.numbered(a[0]), "an argument is not a shape")?;
        Ok(vm.heap.allocate(LayoutId::TYPE, &[shape.as_value(), a[1]]))
    }),
    P::pure("typeShape", 1, |_, a| Ok(type_object(a[0])?.shape()))
        .inline(I::Slot(LayoutId::TYPE, TYPE_SHAPE)),
    P::pure("typeDetails", 1, |_, a| Ok(type_object(a[0])?.details()))
        .inline(I::Slot(LayoutId::TYPE, TYPE_DETAILS)),
    P::pure("typeMatches", 2, |vm, a| {
        let shape = shape_of(vm, a[0])?;
        Ok(Value::boolean(vm.model.conforms(a[1].layout(), shape)))
    })
    .inline(I::TypeMatches),
    P::pure("typeConforms", 2, |vm, a| {
        Ok(Value::boolean(
            vm.model
                .shapes
                .implies(shape_of(vm, a[0])?, shape_of(vm, a[1])?),
        ))
    }),
];

const fn has_layout<const LAYOUT: u32>(name: &'static str) -> P {
    P::pure(name, 1, |_, a| {
        Ok(Value::boolean(a[0].layout().0 == LAYOUT))
    })
    .inline(I::HasLayout(LayoutId(LAYOUT)))
}

/// The two forms of one number are the same object.
#[inline(always)]
pub fn identical(left: Value, right: Value) -> bool {
    left.as_number()
        .zip(right.as_number())
        .map_or(left == right, |(left, right)| left == right)
}

/// Objects move, so the hash is drawn when first needed and kept in the header.
fn identity_hash(vm: &mut Vm, value: Value) -> Result<i32, Fault> {
    Ok(match (value.as_object(), AnyStr::of(value)) {
        (_, Some(string)) => vm.heap.flatten(string)?.hash(),
        (Some(object), _) => object.hash_or(|| {
            vm.last_identity = vm
                .last_identity
                .wrapping_add(super::numbers::HASH_MULTIPLIER);
            vm.last_identity >> 37
        }),
        _ => value
            .as_number()
            .map_or(value.bits() as i32, super::numbers::hash),
    })
}

#[inline(always)]
fn type_object(value: Value) -> Result<TypeObject, Fault> {
    expect(TypeObject::of(value), "an argument is not a type")
}

#[inline(always)]
fn shape_of(vm: &Vm, value: Value) -> Result<ShapeId, Fault> {
    expect(
        vm.model.shapes.numbered(type_object(value)?.shape()),
        "an argument is not a type",
    )
}

fn new_shape(vm: &mut Vm, operands: &[Value]) -> Answer {
    let names = |&alternative: &Value| -> Result<Vec<String>, Fault> {
        sequence(alternative)?
            .elements()
            .iter()
            .map(|&name| Ok(any_string(name)?.to_string()))
            .collect()
    };
    let alternatives = sequence(operands[0])?
        .elements()
        .iter()
        .map(names)
        .collect::<Result<_, _>>()?;
    Ok(vm.model.shapes.intern(alternatives).as_value())
}
