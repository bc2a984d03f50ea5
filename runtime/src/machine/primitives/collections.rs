//! Primitive arrays, sequences and lists.

use super::{
    Answer, Effect, Intrinsic as I, Primitive as P, array, list, number, offset, sequence,
};
use crate::machine::{Fault, Vm};
use crate::memory::{Array, ElementKind, LayoutId, List, Value};

const fn changing(name: &'static str, arity: usize, run: fn(&mut Vm, &[Value]) -> Answer) -> P {
    P::new(name, arity, Effect::Collections, run)
}

const fn changing_list(
    name: &'static str,
    arity: usize,
    run: fn(&mut Vm, &[Value]) -> Answer,
) -> P {
    P::new(name, arity, Effect::OneList, run)
}

/// The interpreter's op for this falls back on it.
pub const LIST_ADD_LAST: P = changing_list("listAddLast", 2, |vm, a| {
    list(a[0])?.push(&mut vm.heap, a[1])?;
    Ok(a[0])
})
.inline(I::ListAddLast);

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("newArray", 2, |vm, a| {
        Ok(vm.heap.new_array(length(a[0])?, a[1])?)
    })
    .inline(I::NewArray)
    .giving(LayoutId::ARRAY),
    P::pure("newUnsetArray", 1, |vm, a| {
        Ok(vm.heap.new_array(length(a[0])?, Value::UNINITIALISED)?)
    })
    .inline(I::NewArray)
    .giving(LayoutId::ARRAY),
    P::pure("arraySize", 1, |_, a| {
        Ok(Value::count(array(a[0])?.elements().len()))
    })
    .inline(I::Size(LayoutId::ARRAY)),
    P::pure("arrayAt", 2, |_, a| {
        match element(array(a[0])?.elements(), a[1], 0)? {
            Value::UNINITIALISED => Err(Fault::new(
                "UninitializedVariable",
                "attempt to read an unset slot of an array",
            )),
            value => Ok(value),
        }
    })
    .inline(I::ArrayAt),
    P::pure("arrayIsSet", 2, |_, a| {
        Ok(Value::boolean(
            element(array(a[0])?.elements(), a[1], 0)? != Value::UNINITIALISED,
        ))
    })
    .inline(I::ArrayIsSet),
    changing("arrayAtPut", 3, |vm, a| {
        let array = array(a[0])?;
        array.set(&mut vm.heap, offset(a[1], 0, array.elements().len())?, a[2]);
        Ok(Value::DONE)
    })
    .inline(I::ArrayAtPut),
    changing("arrayCopy", 5, array_copy),
    P::pure("sequenceSize", 1, |_, a| {
        Ok(Value::count(sequence(a[0])?.elements().len()))
    })
    .inline(I::Size(LayoutId::SEQUENCE)),
    P::pure("sequenceAt", 2, |_, a| {
        element(sequence(a[0])?.elements(), a[1], 1)
    })
    .inline(I::SequenceAt),
    P::pure("sequenceFromList", 1, |vm, a| {
        Ok(vm.heap.sequence_from_list(list(a[0])?)?)
    }),
    P::pure("newList", 0, |vm, _| Ok(vm.heap.new_list(&[])?)).inline(I::NewList),
    P::pure("newFilledList", 2, |vm, a| {
        Ok(vm.heap.new_filled_list(length(a[0])?, a[1])?)
    })
    .giving(LayoutId::LIST),
    P::pure("listFrom", 1, |vm, a| match Array::of_sequence(a[0]) {
        Some(source) => Ok(vm.heap.new_list(source.elements())?),
        None => Ok(vm.heap.copy_list(list(a[0])?)?),
    })
    .giving(LayoutId::LIST),
    P::pure("listSize", 1, |_, a| Ok(Value::count(list(a[0])?.size())))
        .inline(I::Size(LayoutId::LIST)),
    P::pure("listAt", 2, |_, a| {
        let list = list(a[0])?;
        Ok(list
            .get(offset(a[1], 1, list.size())?)
            .unwrap_or(Value::DONE))
    })
    .inline(I::ListAt),
    changing_list("listAtPut", 3, |vm, a| {
        let list = list(a[0])?;
        list.set(&mut vm.heap, offset(a[1], 1, list.size())?, a[2])?;
        Ok(a[0])
    })
    .inline(I::ListAtPut),
    LIST_ADD_LAST,
    changing_list("listAddAll", 2, |vm, a| {
        list(a[0])?.push_all(&mut vm.heap, list(a[1])?)?;
        Ok(a[0])
    }),
    changing_list("listAddFirst", 2, |vm, a| {
        list(a[0])?.insert(&mut vm.heap, 0, a[1])?;
        Ok(a[0])
    }),
    changing_list("listInsert", 3, |vm, a| {
        let list = list(a[0])?;
        list.insert(&mut vm.heap, offset(a[2], 1, list.size() + 1)?, a[1])?;
        Ok(a[0])
    }),
    changing_list("listRemoveFirst", 1, |vm, a| {
        remove(vm, list(a[0])?, Value::int(1))
    })
    .inline(I::ListRemoveFirst),
    changing_list("listRemoveLast", 1, |vm, a| {
        remove(vm, list(a[0])?, Value::count(list(a[0])?.size()))
    })
    .inline(I::ListRemoveLast),
    changing_list("listRemoveAt", 2, |vm, a| remove(vm, list(a[0])?, a[1])),
    // Only compiled code asks for these. They have the names that `compiler::primitives` knows.
    changing_list("listWidenToDoubles", 1, |vm, a| {
        list(a[0])?.widen(&mut vm.heap, ElementKind::Doubles)?;
        Ok(a[0])
    }),
    changing_list("listWidenToValues", 1, |vm, a| {
        list(a[0])?.widen(&mut vm.heap, ElementKind::Values)?;
        Ok(a[0])
    }),
    changing_list("listClear", 1, |vm, a| {
        list(a[0])?.clear(&mut vm.heap);
        Ok(a[0])
    }),
    changing_list("listWatch", 1, |vm, a| Ok(list(a[0])?.watch(&mut vm.heap))).inline(I::ListWatch),
    P::pure("listIsUnchanged", 2, |_, a| {
        Ok(Value::boolean(
            list(a[0])?.stamp().as_number() == a[1].as_number(),
        ))
    })
    .inline(I::ListIsUnchanged),
];

pub(super) fn length(value: Value) -> Result<usize, Fault> {
    match number(value)? {
        _ if let Some(length @ 0..) = value.as_int() => Ok(length as usize),
        length if length >= 0.0 && length.fract() == 0.0 => Ok(length.min(1e18) as usize),
        _ => Err(Fault::new(
            "RequestError",
            "the size of an array must be a whole number that is not negative",
        )),
    }
}

#[inline(always)]
fn element(elements: &[Value], index: Value, first: i32) -> Answer {
    Ok(elements[offset(index, first, elements.len())?])
}

#[inline(always)]
fn remove(vm: &mut Vm, list: List, index: Value) -> Answer {
    Ok(list
        .remove(&mut vm.heap, offset(index, 1, list.size())?)
        .unwrap_or(Value::DONE))
}

fn array_copy(vm: &mut Vm, operands: &[Value]) -> Answer {
    let source = array(operands[0])?;
    let target = array(operands[2])?;
    let from = offset(operands[1], 0, source.elements().len() + 1)?;
    let to = offset(operands[3], 0, target.elements().len() + 1)?;
    let room = (source.elements().len() - from).min(target.elements().len() - to);
    source.copy_to(
        &mut vm.heap,
        from,
        target,
        to,
        offset(operands[4], 0, room + 1)?,
    );
    Ok(Value::DONE)
}
