//! The text form of layouts, and the names by which every dump knows them and their slots.

use super::{BUILT_IN, Kind, Layout, Layouts};
use crate::memory::{LayoutId, list, string};
use crate::model::modules::Modules;
use cranelift_entity::EntityRef;

impl Layouts {
    /// The layouts that the program's own constructors have made so far.
    pub fn text(&self, modules: &Modules) -> String {
        let is_users = |layout: &Layout| {
            let own_part = layout.parts.last();
            own_part.is_some_and(|part| !modules[part.module].is_library)
        };
        self.all
            .iter()
            .filter(|(_, layout)| is_users(layout))
            .map(|(id, layout)| format!("{}: {}", self.name(id), text_of(layout, modules)))
            .collect()
    }

    /// One word, such as `List` or `point#64`. One class has a layout for each set of parents, so the
    /// number tells those apart.
    pub fn name(&self, id: LayoutId) -> String {
        let description = &self[id].description;
        let noun = match self[id].kind {
            Kind::BuiltIn => return BUILT_IN[id.index()].name.into(),
            Kind::Blueprint { of } => return format!("blueprint_of_{}", self.name(of)),
            Kind::Block { .. } => "block",
            Kind::Object { .. } => description
                .split_once(' ')
                .map_or(&description[..], |(_article, noun)| noun),
        };
        format!("{}#{}", noun.replace('"', "").replace(' ', "_"), id.0)
    }

    /// A slot that has no name goes by its number.
    pub fn slot_name(&self, modules: &Modules, id: LayoutId, slot: usize) -> String {
        let name = match (id, slot) {
            (LayoutId::LIST, list::STORAGE) => "storage",
            (LayoutId::LIST, list::START) | (LayoutId::STRING, string::START) => "start",
            (LayoutId::LIST, list::SIZE) | (LayoutId::STRING, string::LENGTH) => "size",
            (LayoutId::LIST, list::STAMP) => "stamp",
            (LayoutId::STRING, string::BUFFER) => "buffer",
            (LayoutId::CELL, _) => "value",
            _ if id <= LayoutId::LAST_VARIABLE_SIZE => "size",
            _ => match field_name(&self[id], modules, slot) {
                Some(name) => name,
                None => return slot.to_string(),
            },
        };
        name.into()
    }
}

fn field_name<'m>(layout: &Layout, modules: &'m Modules, slot: usize) -> Option<&'m str> {
    layout.parts.iter().find_map(|part| {
        let index = part.slots.iter().position(|&each| each as usize == slot)?;
        Some(&*part.constructor_in(modules).fields[index].name)
    })
}

fn text_of(layout: &Layout, modules: &Modules) -> String {
    let mut text = format!("{}\n", layout.description);
    for part in &layout.parts {
        let constructor = part.constructor_in(modules);
        for (field, slot) in constructor.fields.iter().zip(&part.slots) {
            let kind = format!("{:?}", field.kind).to_lowercase();
            text += &format!(
                "    slot {slot}: {kind} {} of {}\n",
                field.name, constructor.description
            );
        }
    }
    for entry in layout.methods.entries() {
        let visibility = if entry.is_public {
            "public"
        } else {
            "confidential"
        };
        let part = layout.parts.get(entry.payload.part as usize);
        let from = part.map_or("any object", |part| {
            &part.constructor_in(modules).description
        });
        text += &format!("    {visibility} {} of {from}\n", entry.name);
    }
    text
}
