//! The names and the properties of characters.

use super::{Primitive as P, any_string, number, string};
use crate::machine::Fault;
use crate::memory::{Characters, LayoutId, Value};
use crate::regex::{general_category, is_mirrored};
use unicode_normalization::char::canonical_combining_class;

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("unicodeName", 1, |vm, a| {
        let name = unicode_names2::name(character(a[0])?);
        Ok(vm
            .heap
            .new_string(&name.map(|name| name.to_string()).unwrap_or_default()))
    }),
    P::pure("unicodeCharacter", 1, |vm, a| {
        let found = unicode_names2::character(&any_string(a[0])?.to_string());
        Ok(vm.heap.new_string(&String::from_iter(found)))
    }),
    P::pure("unicodeCategory", 1, |vm, a| {
        Ok(vm.heap.new_string(general_category(character(a[0])?)))
    }),
    P::pure("unicodeBidirectional", 1, |vm, a| {
        // The crate names each class as Unicode abbreviates it.
        let class = unicode_bidi::bidi_class(character(a[0])?);
        Ok(vm.heap.new_string(&format!("{class:?}")))
    }),
    P::pure("unicodeCombining", 1, |_, a| {
        Ok(Value::int(
            canonical_combining_class(character(a[0])?).into(),
        ))
    }),
    P::pure("unicodeIsMirrored", 1, |_, a| {
        Ok(Value::boolean(is_mirrored(character(a[0])?)))
    }),
    P::pure("unicodeIsInCategory", 2, |vm, a| {
        let category = general_category(character(a[0])?);
        let sought = string(vm, a[1])?;
        let start = Characters::Narrow(category.as_bytes()).slice(0..sought.length());
        Ok(Value::boolean(start.is_some_and(|start| {
            start.iter().eq(sought.characters().iter())
        })))
    })
    .giving(LayoutId::BOOLEAN),
];

fn character(value: Value) -> Result<char, Fault> {
    let code = number(value)?;
    let character =
        char::from_u32(code as u32).filter(|&character| f64::from(u32::from(character)) == code);
    character.ok_or_else(|| {
        Fault::new(
            "RequestError",
            format!("{code} is not the code point of a character"),
        )
    })
}
