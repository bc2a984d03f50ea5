//! The modules that the machine has been given, with their objects and the values of their
//! constants.
//!
//! Invariant: every value here is pinned, so code can hold it as a constant.

use crate::memory::{Heap, Value};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use gracejit_ir::{Constant, ConstantId, Module};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(u32);
entity_impl!(ModuleId, "module");

// A binding prologue needs constants that its module may not have. Their ids count down from the
// greatest, far from those of any module.

pub const UNKNOWN_TYPE: ConstantId = ConstantId(u32::MAX);
const TRUE: ConstantId = ConstantId(u32::MAX - 1);
const FALSE: ConstantId = ConstantId(u32::MAX - 2);
const ZERO: ConstantId = ConstantId(u32::MAX - 3);
const GREATEST_OF_A_MODULE: ConstantId = ConstantId(u32::MAX / 2);

pub fn truth_constant(truth: bool) -> ConstantId {
    if truth { TRUE } else { FALSE }
}

pub fn count_constant(count: u32) -> ConstantId {
    ConstantId(ZERO.0 - count)
}

struct Loaded {
    module: Arc<Module>,
    imports: Vec<ModuleId>,
    has_started: bool,
    object: Option<Value>,
    /// The constants that have been needed so far.
    constants: Vec<Option<Value>>,
}

#[derive(Default)]
pub struct Modules {
    all: PrimaryMap<ModuleId, Loaded>,
    core: Option<ModuleId>,
    unknown_type: Option<Value>,
}

impl Modules {
    /// `imports` correspond to [`Module::imports`].
    pub fn add(&mut self, module: Arc<Module>, imports: Vec<ModuleId>) -> ModuleId {
        let is_core = module.is_library && module.name == "core";
        let constants = vec![None; module.constants.len()];
        let id = self.all.push(Loaded {
            module,
            imports,
            has_started: false,
            object: None,
            constants,
        });
        if is_core {
            self.core = Some(id);
        }
        id
    }

    /// The library's module that has the methods of built-in objects.
    pub fn core(&self) -> Option<ModuleId> {
        self.core
    }

    pub fn imports(&self, id: ModuleId) -> &[ModuleId] {
        &self.all[id].imports
    }

    /// Notes that the module is about to run, and answers whether this is the first time.
    pub fn start(&mut self, id: ModuleId) -> bool {
        !std::mem::replace(&mut self.all[id].has_started, true)
    }

    /// The module's object, once its construction has begun.
    pub fn object(&self, id: ModuleId) -> Option<Value> {
        self.all[id].object
    }

    pub fn set_object(&mut self, id: ModuleId, pinned: Value) {
        self.all[id].object = Some(pinned);
    }

    /// Whether the constant is the type `Unknown`, which only the library can make.
    pub fn is_unknown_type(&self, module: ModuleId, id: ConstantId) -> bool {
        id == UNKNOWN_TYPE || self[module].constants.get(id.index()) == Some(&Constant::Unknown)
    }

    pub fn set_unknown_type(&mut self, pinned: Value) {
        self.unknown_type = Some(pinned);
    }

    /// The value of a constant, unless finding it would mean running Grace code or failing.
    pub fn constant(&mut self, heap: &mut Heap, module: ModuleId, id: ConstantId) -> Option<Value> {
        if id > GREATEST_OF_A_MODULE {
            return match id {
                UNKNOWN_TYPE => self.unknown_type,
                TRUE | FALSE => Some(Value::boolean(id == TRUE)),
                _ => Some(Value::count((ZERO.0 - id.0) as usize)),
            };
        }
        let loaded = &self.all[module];
        if let Some(value) = loaded.constants[id.index()] {
            return Some(value);
        }
        let value = match &loaded.module.constants[id.index()] {
            Constant::Number(number) => Value::number(*number),
            Constant::String(text) => heap.pinned_string(text),
            Constant::Boolean(truth) => Value::boolean(*truth),
            Constant::Done => Value::DONE,
            Constant::Uninitialised => Value::UNINITIALISED,
            Constant::Unknown => self.unknown_type?,
            Constant::ThisModule => loaded.object?,
            Constant::Import(index) => self.object(loaded.imports[*index as usize])?,
            Constant::Core => self.object(self.core?)?,
        };
        self.all[module].constants[id.index()] = Some(value);
        Some(value)
    }
}

impl std::ops::Index<ModuleId> for Modules {
    type Output = Arc<Module>;

    #[inline]
    fn index(&self, id: ModuleId) -> &Arc<Module> {
        &self.all[id].module
    }
}
