//! Builds the layout of a constructor from the layouts of its parents.
//!
//! The parents' slots and parts are laid end to end, and the constructor's own come after them. The
//! method tables are combined by the same function that the front end checks programs with.

use super::{Definition, Kind, Layout, Layouts, Part, Recipe, Slot};
use crate::memory::LayoutId;
use crate::model::modules::Modules;
use cranelift_entity::EntityRef;
use gracejit_ir::flatten::{Own, flatten, supplied};
use gracejit_ir::table::{Entry, MethodTable, Origin};
use gracejit_ir::{Constructor, FieldKind, MethodName, Parent, Selector};
use std::rc::Rc;

/// The layout is to be the next that `layouts` adds, and its blueprint's the one after. The error
/// is for the programmer.
pub(super) fn layout_of(
    layouts: &Layouts,
    modules: &Modules,
    recipe: &Recipe,
) -> Result<Layout, String> {
    let module = &modules[recipe.module];
    let constructor = &module.constructors[recipe.constructor.index()];
    let id = layouts.all.next_key();
    let kind = Kind::Object {
        is_trait: constructor.is_trait,
        blueprint: LayoutId(id.0 + 1),
    };
    let mut layout = Layout::plain(&constructor.description, kind, &[]);

    let mut parent_parts = Vec::new();
    let mut tables = Vec::new();
    for (clause, &blueprint) in constructor.parents.iter().zip(&recipe.blueprints) {
        let parent = parent_layout(layouts, blueprint, clause)?;
        tables.push((clause, append_parent(&mut layout, parent, clause)));
        parent_parts.push(layout.parts.len() as u32 - 1);
    }

    for objection in &constructor.objections {
        let mut parents = tables.iter();
        if parents.any(|(clause, table)| supplied(clause, table, &objection.name).is_some()) {
            return Err(objection.message.clone());
        }
    }

    // The heirs of the trait `mirror.separateFields` share no slot with their parents.
    let marker = MethodName::Linear(Selector::simple("keepsOverridingFieldsApart", 0));
    let keeps_apart = tables.iter().any(|(_, table)| table.get(&marker).is_some());
    let slots = append_fields(&mut layout, constructor, keeps_apart);
    let part = layout.parts.len() as u32;
    layout.parts.push(Part {
        module: recipe.module,
        constructor: recipe.constructor,
        alone: id,
        slots,
        parents: parent_parts,
    });

    let own = own_methods(recipe, constructor, part, module.is_library);
    let (mut methods, errors) = flatten(tables, own, &layouts.defaults, constructor.conflicts);
    if constructor.is_yielding {
        methods.make_yielding();
    }
    match errors.first() {
        Some(error) => Err(error.to_string()),
        None => Ok(Layout {
            methods: Rc::new(methods),
            ..layout
        }),
    }
}

fn parent_layout<'l>(
    layouts: &'l Layouts,
    blueprint: LayoutId,
    clause: &Parent,
) -> Result<&'l Layout, String> {
    let Kind::Blueprint { of } = layouts[blueprint].kind else {
        let given = &layouts[blueprint].description;
        return Err(format!(
            "a parent must be a fresh object, but this is {given} that exists already"
        ));
    };
    let parent = &layouts[of];
    if clause.is_use && !matches!(parent.kind, Kind::Object { is_trait: true, .. }) {
        let given = &parent.description;
        return Err(format!(
            "'use' needs a trait, but {given} has fields, statements or a parent"
        ));
    }
    Ok(parent)
}

/// Gives the parent's methods, renumbered for where its parts now are.
fn append_parent(layout: &mut Layout, parent: &Layout, clause: &Parent) -> MethodTable<Definition> {
    let first_slot = layout.slots.len() as u32;
    let first_part = layout.parts.len() as u32;
    for mut slot in parent.slots.iter().cloned() {
        // An alias keeps the parent's field reachable, so an overriding field needs a slot of its
        // own.
        if clause
            .aliases
            .iter()
            .any(|(_, old)| slot.name.as_deref() == Some(&old.to_string()))
        {
            slot.name = None;
        }
        layout.slots.push(slot);
    }
    for part in &parent.parts {
        layout.parts.push(Part {
            slots: part.slots.iter().map(|slot| slot + first_slot).collect(),
            parents: part.parents.iter().map(|part| part + first_part).collect(),
            ..*part
        });
    }
    let mut table = MethodTable::clone(&parent.methods);
    for definition in table.payloads_mut() {
        definition.part += first_part;
    }
    table
}

/// Gives the slot of each field. One that overrides a parent's shares its slot, unless it
/// `keeps_apart`.
fn append_fields(layout: &mut Layout, constructor: &Constructor, keeps_apart: bool) -> Vec<u32> {
    let shareable = if keeps_apart { 0 } else { layout.slots.len() };
    let mut slots = Vec::new();
    for field in &constructor.fields {
        let name =
            matches!(field.kind, FieldKind::Def | FieldKind::Var).then(|| field.name.clone());
        let shared = layout.slots[..shareable]
            .iter()
            .position(|slot| name.is_some() && slot.name == name);
        match shared {
            // Both initialisers write it.
            Some(slot) => layout.slots[slot].is_constant = false,
            None => layout.slots.push(Slot {
                name,
                is_constant: field.kind != FieldKind::Var,
            }),
        }
        slots.push(shared.unwrap_or(layout.slots.len() - 1) as u32);
    }
    slots
}

fn own_methods(
    recipe: &Recipe,
    constructor: &Constructor,
    part: u32,
    is_library: bool,
) -> Vec<Own<Definition>> {
    // This tells the constructor from every other in the program. Its low half is its index in the
    // module.
    let identity = u64::from(recipe.module.as_u32()) << 32 | u64::from(recipe.constructor.0);
    let mut own = Vec::new();
    for (index, member) in (0..).zip(&constructor.members) {
        let entry = Entry {
            name: member.name.clone(),
            is_public: member.is_public,
            is_required: member.is_required,
            is_yielding: member.is_yielding,
            origin: Origin {
                constructor: identity,
                member: index,
            },
            payload: Definition {
                module: recipe.module,
                body: member.body,
                part,
                is_extension: member.is_extension,
            },
        };
        own.push(Own {
            entry,
            is_override: member.is_override && !is_library,
        });
    }
    own
}
