//! What the `mirror` module can learn about an object, and do to it.

use super::{
    Answer, Effect, Primitive as P, any_string, boolean, offset, sequence, sequence_of_strings,
};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use crate::model::{Definition, RequestKey, Variant};
use cranelift_entity::EntityRef;
use gracejit_ir::table::{Entry, Lookup};
use gracejit_ir::{FieldKind, MemberBody, Selector};

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("methodNames", 2, method_names),
    P::pure("methodDetails", 2, method_details),
    P::pure("definitionPlace", 1, definition_place),
    P::new("declaredTypes", 3, Effect::Control, declared_types),
    P::new("performWithTypes", 3, Effect::Control, perform_with_types),
    P::new("referRefusalsTo", 1, Effect::Control, |vm, a| {
        vm.refusal_handler = vm.model.layouts[a[0].layout()]
            .parts
            .last()
            .map(|part| part.module);
        Ok(Value::DONE)
    }),
    // These read fields, so the JIT must not move stores past them.
    P::new("uninitialisedDefs", 1, Effect::Control, uninitialised_defs),
    P::new("fieldAt", 2, Effect::Control, |vm, a| {
        match field(vm, a[0], a[1])?.value {
            Value::UNINITIALISED => Err(Fault::new(
                "UninitializedVariable",
                "the field is not initialised",
            )),
            value => Ok(value),
        }
    }),
    P::new("bindFieldEarly", 3, Effect::Control, bind_field_early),
];

/// The sorted names of the public methods, or else of the confidential ones.
fn method_names(vm: &mut Vm, operands: &[Value]) -> Answer {
    let mut names = if boolean(operands[1])? {
        vm.model.layouts.public_method_names(operands[0].layout())
    } else {
        vm.model
            .layouts
            .entries(operands[0].layout())
            .filter(|entry| !entry.is_public)
            .map(|entry| entry.name.to_string())
            .collect()
    };
    names.sort();
    sequence_of_strings(vm, names)
}

/// Finds a method by its own name, or by that of a request which it answers. A block's `apply` has
/// no entry.
fn entry_named<'v>(
    vm: &'v Vm,
    object: Value,
    name: &str,
) -> Result<Option<&'v Entry<Definition>>, Fault> {
    match vm
        .model
        .layouts
        .lookup(object.layout(), &Selector::parse(name))
    {
        Lookup::Exact(entry) | Lookup::Generalised(entry, _) => Ok(Some(entry)),
        _ => match vm
            .model
            .layouts
            .entries(object.layout())
            .find(|entry| entry.name.to_string() == name)
        {
            None if !vm
                .model
                .layouts
                .public_method_names(object.layout())
                .iter()
                .any(|public| public == name) =>
            {
                Err(Fault::new(
                    "NoSuchMethod",
                    format!("no method {name} on {}", vm.describe(object)),
                ))
            }
            found => Ok(found),
        },
    }
}

/// Answers `[isPublic, parameterNames, typeParameterNames]`.
fn method_details(vm: &mut Vm, operands: &[Value]) -> Answer {
    let name = any_string(operands[1])?.to_string();
    let entry = entry_named(vm, operands[0], &name)?;
    let is_public = entry.is_none_or(|entry| entry.is_public);
    let (parameters, type_parameters) = match entry.map(|entry| entry.payload) {
        Some(Definition {
            module,
            body: MemberBody::Method(id),
            ..
        }) => {
            let function = &vm.model.modules[module].functions[id.index()];
            (
                function.parameters.clone(),
                function.type_parameters.clone(),
            )
        }
        _ => (vec!["_".into(); Selector::parse(&name).arity()], Vec::new()),
    };
    let details = [
        Value::boolean(is_public),
        sequence_of_strings(vm, parameters)?,
        sequence_of_strings(vm, type_parameters)?,
    ];
    Ok(vm.heap.new_sequence(&details)?)
}

/// Takes a method's type arguments. Answers the types of its parameters and result, or `[]` if it
/// has none.
fn declared_types(vm: &mut Vm, operands: &[Value]) -> Answer {
    let Some(entry) = entry_named(vm, operands[0], &any_string(operands[1])?.to_string())? else {
        return Ok(vm.heap.new_sequence(&[])?);
    };
    let Definition { module, part, .. } = entry.payload;
    // The low half of an origin's constructor is its index in the module.
    let constructor =
        &vm.model.modules[module].constructors[entry.origin.constructor as u32 as usize];
    let Some(function) = constructor.members[entry.origin.member as usize].signature else {
        return Ok(vm.heap.new_sequence(&[])?);
    };
    let signature = &vm.model.modules[module].functions[function.index()];
    let mut inputs = vec![Value::DONE; 1 + signature.parameters.len()];
    inputs[0] = operands[0];
    inputs.extend(sequence(operands[2])?.elements());
    if inputs.len() != signature.input_count() {
        return Err(Fault::new(
            "RequestError",
            "the number of type arguments is wrong",
        ));
    }
    let code = vm
        .model
        .code(Variant::plain(module, function, operands[0].layout(), part));
    Ok(vm.invoke(code.as_callee(), &inputs)?)
}

/// Answers `[moduleName, line]` of the object's constructor, or `[]` for a built-in object.
fn definition_place(vm: &mut Vm, operands: &[Value]) -> Answer {
    let Some(part) = vm.model.layouts[operands[0].layout()].parts.last() else {
        return Ok(vm.heap.new_sequence(&[])?);
    };
    let module = vm.model.modules[part.module].clone();
    let line = module.constructors[part.constructor.index()].position.line;
    let name = vm.heap.new_string(&module.name);
    Ok(vm.heap.new_sequence(&[name, Value::count(line as usize)])?)
}

/// A request from outside. Whatever follows its arguments are its type arguments.
fn perform_with_types(vm: &mut Vm, operands: &[Value]) -> Answer {
    let selector = Selector::parse(&any_string(operands[1])?.to_string());
    let inputs = [&operands[..1], sequence(operands[2])?.elements()].concat();
    let Some(type_arguments) = inputs.len().checked_sub(1 + selector.arity()) else {
        return Err(Fault::new(
            "RequestError",
            format!("{selector} was given too few arguments"),
        ));
    };
    let key = RequestKey {
        selector,
        type_arguments: type_arguments as u32,
        inside: false,
        parent_mode: false,
    };
    let request = vm.model.request(key);
    Ok(vm.perform_request(request, &inputs)?)
}

struct Def {
    name: Box<str>,
    slot: usize,
}

/// Ancestors' come first.
fn defs(vm: &Vm, object: Value) -> Vec<Def> {
    let mut found: Vec<Def> = Vec::new();
    for part in &vm.model.layouts[object.layout()].parts {
        let fields = &part.constructor_in(&vm.model.modules).fields;
        for (field, &slot) in fields.iter().zip(&part.slots) {
            let slot = slot as usize;
            if field.kind == FieldKind::Def && found.iter().all(|other| other.slot != slot) {
                found.push(Def {
                    name: field.name.clone(),
                    slot,
                });
            }
        }
    }
    found
}

struct Field {
    slot: usize,
    value: Value,
}

/// A slot of a constructed object.
fn field(vm: &Vm, object: Value, slot: Value) -> Result<Field, Fault> {
    let layout = &vm.model.layouts[object.layout()];
    let has_none = || {
        Fault::new(
            "RequestError",
            format!("{} has no fields", layout.description),
        )
    };
    if layout.parts.is_empty() {
        return Err(has_none());
    }
    let slot = offset(slot, 0, layout.slots.len())?;
    let value = vm.heap.field(object, slot).ok_or_else(has_none)?;
    Ok(Field { slot, value })
}

/// Takes an object, a slot and a value.
fn bind_field_early(vm: &mut Vm, operands: &[Value]) -> Answer {
    let field = field(vm, operands[0], operands[1])?;
    if field.value != Value::UNINITIALISED {
        return Err(Fault::new(
            "RequestError",
            "the field is initialised already",
        ));
    }
    vm.model
        .layouts
        .make_variable(operands[0].layout(), field.slot);
    vm.write_field(operands[0], field.slot, operands[2]);
    Ok(Value::DONE)
}

/// Answers a `[name, slot]` for each.
fn uninitialised_defs(vm: &mut Vm, operands: &[Value]) -> Answer {
    let mut pairs = Vec::new();
    for Def { name, slot } in defs(vm, operands[0]) {
        if vm.heap.field(operands[0], slot) == Some(Value::UNINITIALISED) {
            let name = vm.heap.new_string(&name);
            pairs.push(vm.heap.new_sequence(&[name, Value::count(slot)])?);
        }
    }
    Ok(vm.heap.new_sequence(&pairs)?)
}
