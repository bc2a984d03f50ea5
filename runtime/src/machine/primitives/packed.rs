//! Packed arrays of doubles, of 32-bit integers and of bytes. They count from 1.

use super::collections::length;
use super::{Answer, Effect, Intrinsic as I, Primitive as P, expect, offset};
use crate::machine::{Fault, Vm};
use crate::memory::{ElementKind, LayoutId, Storage, Value};

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("newDoubles", 1, |vm, a| new(vm, ElementKind::Doubles, a[0])).giving(LayoutId::DOUBLES),
    P::pure("newIntegers", 1, |vm, a| new(vm, ElementKind::Ints, a[0])).giving(LayoutId::INTS),
    P::pure("newBytes", 1, |vm, a| new(vm, ElementKind::Bytes, a[0])).giving(LayoutId::BYTES),
    P::pure("packedCopy", 1, |vm, a| {
        Ok(vm.heap.duplicate_storage(packed(a[0])?)?.value())
    }),
    P::pure("packedSize", 1, |_, a| {
        Ok(Value::count(packed(a[0])?.length()))
    })
    .inline(I::PackedSize),
    P::pure("packedAt", 2, |_, a| {
        let array = packed(a[0])?;
        Ok(array.get(offset(a[1], 1, array.length())?))
    })
    .inline(I::PackedAt),
    P::new("packedAtPut", 3, Effect::Collections, |vm, a| {
        let array = packed(a[0])?;
        let stored = array.set(&mut vm.heap, offset(a[1], 1, array.length())?, a[2]);
        expect(stored.ok(), "the element does not fit the packed array")?;
        Ok(a[0])
    })
    .inline(I::PackedAtPut),
];

fn new(vm: &mut Vm, kind: ElementKind, size: Value) -> Answer {
    Ok(vm.heap.new_storage(kind, length(size)?)?.value())
}

#[inline(always)]
fn packed(value: Value) -> Result<Storage, Fault> {
    let storage = Storage::of(value).filter(|storage| storage.kind() != ElementKind::Values);
    expect(storage, "an argument is not a packed array")
}
