//! Layouts: an object constructor flattened with its parents.
//!
//! An object is one allocation, with the fields of all its ancestors at fixed slots, and one table
//! that has every method it answers. Layouts are interned by constructor and parents' layouts, and
//! never change, so one comparison of a layout proves everything about an object's shape.

mod flatten;
mod initialisation;
mod print;

use super::code::{Code, CodeRef};
use super::facts::{Fact, Held};
use super::modules::{ModuleId, Modules};
use super::refs::{Arena, Ref};
use crate::memory::{Heap, LayoutId};
use cranelift_entity::{EntityRef, PrimaryMap};
use gracejit_ir::table::{Entry, Lookup, MethodTable};
use gracejit_ir::{Constructor, ConstructorId, FunctionId, Instruction, MemberBody, Selector};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::rc::Rc;

struct BuiltIn {
    /// What the library calls it.
    name: &'static str,
    description: &'static str,
    /// For each slot, whether it never changes once it is initialised.
    constant_slots: &'static [bool],
}

const fn built_in(
    name: &'static str,
    description: &'static str,
    constant_slots: &'static [bool],
) -> BuiltIn {
    BuiltIn {
        name,
        description,
        constant_slots,
    }
}

/// In the order of the constants of [`LayoutId`].
const BUILT_IN: [BuiltIn; 18] = [
    built_in("Array", "a primitive array", &[true]),
    built_in("Doubles", "a packed array of doubles", &[true]),
    built_in("Integers", "a packed array of integers", &[true]),
    built_in("Bytes", "a packed array of bytes", &[true]),
    built_in("Booleans", "a packed array of Booleans", &[true]),
    built_in("Sequence", "a sequence", &[true]),
    built_in("NarrowBuffer", "a buffer", &[]),
    built_in("WideBuffer", "a wide buffer", &[]),
    built_in("Number", "a number", &[]),
    built_in("Boolean", "a Boolean", &[]),
    built_in("Done", "done", &[]),
    built_in("String", "a string", &[true; 3]),
    built_in("List", "a list", &[false; 4]),
    built_in("Type", "a type", &[true, true]),
    built_in("Cell", "a cell", &[false]),
    built_in("Unwinding", "an unwinding", &[true, true]),
    built_in("Resource", "a resource", &[true]),
    built_in("Rope", "a rope", &[true; 3]),
];

pub struct Layout {
    pub description: String,
    pub kind: Kind,
    pub slots: Vec<Slot>,
    /// Ancestors first; the constructor's own part is the last.
    pub parts: Vec<Part>,
    pub methods: Rc<MethodTable<Definition>>,
    /// For an object or a blueprint that has been constructed, the layouts of its parents'
    /// blueprints.
    pub parents: OnceCell<SmallVec<[LayoutId; 4]>>,
    /// One for each slot of a constructed object. Other kinds have none.
    facts: Vec<Ref<Fact>>,
    /// It is worked out when a compiler first asks.
    always_set: OnceCell<Vec<bool>>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    BuiltIn,
    Object {
        is_trait: bool,
        blueprint: LayoutId,
    },
    /// The operands of a constructor that is to become a parent of another object.
    Blueprint {
        of: LayoutId,
    },
    /// Each place that makes a block has a layout of its own, so a layout identifies a block's
    /// code.
    Block {
        maker: CodeRef,
        body: FunctionId,
        matcher: Option<FunctionId>,
    },
}

#[derive(Clone)]
pub struct Slot {
    /// The name of a `def` or `var`. Those of one name share a slot.
    pub name: Option<Box<str>>,
    /// It never changes once it is initialised, so the JIT may remember and fold it.
    pub is_constant: bool,
}

/// The share of one constructor in a layout.
#[derive(Clone)]
pub struct Part {
    pub module: ModuleId,
    pub constructor: ConstructorId,
    /// The layout that it would have without its heirs.
    pub alone: LayoutId,
    /// The slot of each of the constructor's fields.
    pub slots: Vec<u32>,
    /// The part of each of its parents.
    pub parents: Vec<u32>,
}

/// Where a method comes from.
#[derive(Clone, Copy)]
pub struct Definition {
    pub module: ModuleId,
    pub body: MemberBody,
    /// The part of the layout that declares it.
    pub part: u32,
    pub is_extension: bool,
}

/// All that the layout of a constructed object depends on.
#[derive(PartialEq, Eq, Hash)]
struct Recipe {
    module: ModuleId,
    constructor: ConstructorId,
    blueprints: Vec<LayoutId>,
}

#[derive(Default)]
pub struct Layouts {
    all: PrimaryMap<LayoutId, Layout>,
    by_recipe: FxHashMap<Recipe, LayoutId>,
    /// The default methods, which every object has unless it overrides them.
    defaults: Rc<MethodTable<Definition>>,
    block_methods: Rc<MethodTable<Definition>>,
    facts: Arena<Fact>,
    /// Only a compiler has a use for facts. Without one they say nothing from the start.
    pub keeps_facts: bool,
}

impl Layout {
    fn plain(description: &str, kind: Kind, constant_slots: &[bool]) -> Self {
        let slots = constant_slots
            .iter()
            .map(|&is_constant| Slot {
                name: None,
                is_constant,
            })
            .collect();
        Self {
            description: description.into(),
            kind,
            slots,
            parts: Vec::new(),
            methods: Rc::default(),
            parents: OnceCell::new(),
            facts: Vec::new(),
            always_set: OnceCell::new(),
        }
    }
}

impl Part {
    pub fn constructor_in<'m>(&self, modules: &'m Modules) -> &'m Constructor {
        &modules[self.module].constructors[self.constructor.index()]
    }
}

/// Making layouts.
impl Layouts {
    pub(super) fn new(heap: &mut Heap) -> Self {
        let mut layouts = Self::default();
        for each in BUILT_IN {
            layouts.add(
                heap,
                Layout::plain(each.description, Kind::BuiltIn, each.constant_slots),
            );
        }
        layouts
    }

    fn add(&mut self, heap: &mut Heap, layout: Layout) -> LayoutId {
        let id = heap.declare_layout(layout.slots.len());
        assert_eq!(id, self.all.push(layout));
        id
    }

    /// The layout of the blocks that the `NewBlock` at `pc` makes.
    pub fn for_block(&mut self, heap: &mut Heap, maker: CodeRef, pc: usize) -> LayoutId {
        maker.site(pc).made_or(|| {
            let Instruction::NewBlock {
                body,
                matcher,
                ref captures,
                ..
            } = maker.instructions()[pc]
            else {
                unreachable!("only NewBlock makes a block")
            };
            let kind = Kind::Block {
                maker,
                body,
                matcher,
            };
            let plain = Layout::plain("a block", kind, &vec![true; captures.len()]);
            self.add(
                heap,
                Layout {
                    methods: self.block_methods.clone(),
                    ..plain
                },
            )
        })
    }

    pub(super) fn for_constructor(
        &mut self,
        heap: &mut Heap,
        modules: &Modules,
        module: ModuleId,
        constructor: ConstructorId,
        blueprints: &[LayoutId],
    ) -> Result<LayoutId, String> {
        let recipe = Recipe {
            module,
            constructor,
            blueprints: blueprints.to_vec(),
        };
        if let Some(&layout) = self.by_recipe.get(&recipe) {
            return Ok(layout);
        }
        let mut layout = flatten::layout_of(self, modules, &recipe)?;
        let held = if self.keeps_facts {
            Held::Nothing
        } else {
            Held::Anything
        };
        layout.facts = layout
            .slots
            .iter()
            .map(|_| self.facts.add(Fact::new(held)))
            .collect();
        let description = format!("the blueprint of {}", layout.description);
        let id = self.add(heap, layout);

        // Its blueprint's layout comes next, and has a slot for each operand of the construction.
        let capture_count =
            modules[module].constructors[constructor.index()].capture_count as usize;
        let slots = vec![true; blueprints.len() + capture_count];
        self.add(
            heap,
            Layout::plain(&description, Kind::Blueprint { of: id }, &slots),
        );
        self.by_recipe.insert(recipe, id);
        Ok(id)
    }

    /// Gives a kind of built-in object the methods of a trait. The library does so before anything
    /// else.
    pub fn define_behaviour(&mut self, kind: &str, behaviour: LayoutId) -> Result<(), String> {
        if !self[behaviour].slots.is_empty() {
            return Err(format!("the behaviour of {kind} must have no fields"));
        }
        let methods = self[behaviour].methods.clone();
        match (kind, BUILT_IN.iter().position(|each| each.name == kind)) {
            ("Object", _) => self.defaults = methods,
            ("Block", _) => self.block_methods = methods,
            (_, Some(index)) => self.all[LayoutId::new(index)].methods = methods,
            _ => return Err(format!("{kind} is not built in")),
        }
        Ok(())
    }

    /// A mirror has written to this slot, so from now on the JIT does not take it for a constant.
    pub fn make_variable(&mut self, layout: LayoutId, slot: usize) {
        self.all[layout].slots[slot].is_constant = false;
    }
}

/// Asking about them.
impl Layouts {
    /// Looks in the object's own table, and then among the default methods.
    pub fn lookup(&self, layout: LayoutId, selector: &Selector) -> Lookup<'_, Definition> {
        match self[layout].methods.lookup(selector) {
            Lookup::Absent => self.defaults.lookup(selector),
            found => found,
        }
    }

    /// Whether it has a method for the request, other than a default or a yielding one.
    pub(super) fn has_firm_method(&self, layout: LayoutId, selector: &Selector) -> bool {
        match self[layout].methods.lookup(selector) {
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) | Lookup::Mismatch(entry, _) => {
                !entry.is_yielding
            }
            Lookup::Absent => false,
        }
    }

    /// The layout's own methods, and the default ones that it does not override.
    pub fn entries(&self, layout: LayoutId) -> impl Iterator<Item = &Entry<Definition>> {
        let own = &self[layout].methods;
        let defaults = self
            .defaults
            .entries()
            .filter(|entry| own.get(&entry.name).is_none());
        own.entries().chain(defaults)
    }

    pub fn public_method_names(&self, layout: LayoutId) -> Vec<String> {
        let public = self.entries(layout).filter(|entry| entry.is_public);
        let mut names: Vec<String> = public.map(|entry| entry.name.to_string()).collect();
        if let Some(arity) = self.block_arity(layout) {
            names.push(Selector::simple("apply", arity).to_string());
            if arity > 0 {
                names.push(Selector::simple("matches", arity).to_string());
            }
        }
        names
    }

    pub fn yielding_method_names(&self, layout: LayoutId) -> Vec<String> {
        let yielding = self.entries(layout).filter(|entry| entry.is_yielding);
        yielding.map(|entry| entry.name.to_string()).collect()
    }

    /// What the slot has held, if it is a field of a constructed object.
    #[inline]
    pub fn fact(&self, layout: LayoutId, slot: usize) -> Option<Ref<Fact>> {
        self[layout].facts.get(slot).copied()
    }

    /// Whether the slot is a field that no code can see uninitialised.
    pub fn is_always_set(&self, modules: &Modules, layout: LayoutId, slot: usize) -> bool {
        // Any code of a module can reach its object, from the first statement on.
        if self.is_module(modules, layout) {
            return false;
        }
        let find = || initialisation::always_set(self, modules, layout);
        self[layout].always_set.get_or_init(find)[slot]
    }

    /// Whether the layout is that of a module's own object.
    pub fn is_module(&self, modules: &Modules, layout: LayoutId) -> bool {
        let own = self[layout].parts.last();
        own.is_some_and(|part| part.constructor == modules[part.module].body)
    }

    /// The part of its receiver's layout that declares `code`.
    pub fn part_of(&self, code: &Code) -> &Part {
        &self[code.receiver()].parts[code.variant.part as usize]
    }

    pub fn blueprint_of(&self, layout: LayoutId) -> LayoutId {
        let Kind::Object { blueprint, .. } = self[layout].kind else {
            unreachable!("not an object's layout")
        };
        blueprint
    }

    /// The code that makes the block, if `layout` is a block's.
    pub fn maker(&self, layout: LayoutId) -> Option<CodeRef> {
        match self[layout].kind {
            Kind::Block { maker, .. } => Some(maker),
            _ => None,
        }
    }

    /// The number of parameters, if `layout` is a block's.
    pub fn block_arity(&self, layout: LayoutId) -> Option<usize> {
        let Kind::Block { maker, body, .. } = self[layout].kind else {
            return None;
        };
        Some(maker.module.functions[body.index()].parameters.len())
    }
}

impl std::ops::Index<LayoutId> for Layouts {
    type Output = Layout;

    #[inline(always)]
    fn index(&self, id: LayoutId) -> &Layout {
        &self.all[id]
    }
}
