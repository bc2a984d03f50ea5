//! The string operations that hot code depends on.

use super::{
    ANY_NUMBER, Answer, Comparison, Intrinsic as I, Primitive as P, any_string, expect, offset,
    string,
};
use crate::machine::{Fault, Vm};
use crate::memory::{AnyStr, LayoutId, Value};
use smallvec::SmallVec;
use std::cmp::Ordering;

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("stringSize", 1, |_, a| {
        Ok(Value::count(any_string(a[0])?.length()))
    })
    .inline(I::Size(LayoutId::STRING)),
    P::pure("stringAt", 2, |vm, a| {
        character_at(vm, a[0], a[1]).map(|character| vm.heap.character(character))
    })
    .inline(I::StringAt),
    P::pure("stringOrd", 1, |vm, a| {
        expect(string(vm, a[0])?.characters().get(0), "the string is empty")
            .map(|character| Value::int(character as i32))
    })
    .inline(I::StringOrd),
    P::pure("stringFromCode", 1, |vm, a| {
        let character = a[0].as_whole().and_then(|code| char::from_u32(code as u32));
        expect(character, "an argument is not a Unicode code point")
            .map(|character| vm.heap.character(character))
    })
    .inline(I::StringFromCode),
    P::pure("stringEqual", 2, |vm, a| equal(vm, a).map(Value::boolean))
        .inline(I::StringEqual { negated: false })
        .giving(LayoutId::BOOLEAN),
    P::pure("stringNotEqual", 2, |vm, a| {
        equal(vm, a).map(|same| Value::boolean(!same))
    })
    .inline(I::StringEqual { negated: true })
    .giving(LayoutId::BOOLEAN),
    P::pure("stringHash", 1, |vm, a| {
        Ok(Value::int(string(vm, a[0])?.hash()))
    })
    .inline(I::StringHash),
    P::pure("stringAppend", 2, |vm, a| {
        Ok(vm.heap.append(any_string(a[0])?, any_string(a[1])?)?)
    })
    .inline(I::StringAppend)
    .giving(LayoutId::STRING),
    P::pure("concatenate", ANY_NUMBER, concatenate).giving(LayoutId::STRING),
    P::pure("stringCompare", 2, |vm, a| {
        Ok(Value::int(compare(vm, a)? as i32))
    }),
    P::pure("stringLess", 2, |vm, a| {
        Ok(Value::boolean(compare(vm, a)?.is_lt()))
    })
    .inline(I::StringOrder(Comparison::Less))
    .giving(LayoutId::BOOLEAN),
    P::pure("stringLessOrEqual", 2, |vm, a| {
        Ok(Value::boolean(compare(vm, a)?.is_le()))
    })
    .inline(I::StringOrder(Comparison::LessOrEqual))
    .giving(LayoutId::BOOLEAN),
    P::pure("stringGreater", 2, |vm, a| {
        Ok(Value::boolean(compare(vm, a)?.is_gt()))
    })
    .inline(I::StringOrder(Comparison::Greater))
    .giving(LayoutId::BOOLEAN),
    P::pure("stringGreaterOrEqual", 2, |vm, a| {
        Ok(Value::boolean(compare(vm, a)?.is_ge()))
    })
    .inline(I::StringOrder(Comparison::GreaterOrEqual))
    .giving(LayoutId::BOOLEAN),
    P::pure("substring", 3, substring).giving(LayoutId::STRING),
];

#[inline(always)]
fn character_at(vm: &mut Vm, text: Value, index: Value) -> Result<char, Fault> {
    let text = string(vm, text)?;
    Ok(text
        .characters()
        .get(offset(index, 1, text.characters().len())?)
        .unwrap_or_default())
}

#[inline(always)]
fn equal(vm: &mut Vm, operands: &[Value]) -> Result<bool, Fault> {
    let left = any_string(operands[0])?;
    let Some(right) = AnyStr::of(operands[1]).filter(|right| right.length() == left.length())
    else {
        return Ok(false);
    };
    Ok(operands[0] == operands[1]
        || vm.heap.flatten(left)?.characters() == vm.heap.flatten(right)?.characters())
}

#[inline(always)]
fn compare(vm: &mut Vm, operands: &[Value]) -> Result<Ordering, Fault> {
    Ok(string(vm, operands[0])?
        .characters()
        .compare(string(vm, operands[1])?.characters()))
}

fn concatenate(vm: &mut Vm, operands: &[Value]) -> Answer {
    match vm.heap.join_if_brief(operands) {
        Some(joined) => Ok(joined),
        None => concatenate_any(vm, operands),
    }
}

#[inline(never)]
fn concatenate_any(vm: &mut Vm, operands: &[Value]) -> Answer {
    let mut parts = SmallVec::<[AnyStr; 8]>::new();
    for &operand in operands {
        parts.push(expect(
            AnyStr::of(operand),
            "asString did not answer a String",
        )?);
    }
    match parts[..] {
        [first, second] => Ok(vm.heap.append(first, second)?),
        _ => Ok(vm.heap.concatenate(&parts)?),
    }
}

/// The characters from one index to another, both included. The second may be one less than the
/// first.
fn substring(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = any_string(operands[0])?;
    let positions = text.length() + 1;
    let start = offset(operands[1], 1, positions)?;
    let end = offset(operands[2], 0, positions)?;
    Ok(vm.heap.substring_of(text, start..end.max(start))?)
}
