//! Finds what a request does for a layout, and makes the copy of the code that it will run.
//!
//! Invariant: all matching of names happens here, once for each layout and request.

use super::code::{
    Callee, Code, CodeRef, Prefixed, PrimitiveId, Request, RequestKey, Strips, Target, Variant,
};
use super::frameless;
use super::layouts::{Definition, Kind, Layouts};
use super::modules::Modules;
use super::prologue::with_prologue;
use super::refs::{Arena, Ref};
use crate::memory::{Heap, LayoutId, Value};
use cranelift_entity::EntityRef;
use gracejit_ir::flags::flag_values;
use gracejit_ir::table::Lookup;
use gracejit_ir::{FieldId, Function, MemberBody, MethodName, Operand, Register};
use rustc_hash::FxHashMap;

/// Limits on splitting, which trades memory and warm-up for feedback.
const LONGEST_SPLIT_FUNCTION: usize = 200;
const DEEPEST_SPLIT: u32 = 4;
const MOST_CODE_WITH_SPLITTING: usize = 50_000;

/// Finds the primitive with this name and this number of operands, if it can run without a frame.
pub type PrimitiveFinder = fn(&str, usize) -> Option<PrimitiveId>;

/// All that a callee depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Question {
    layout: LayoutId,
    request: Ref<Request>,
    /// The first block among the arguments.
    block: Option<LayoutId>,
}

pub struct Dispatch {
    codes: Arena<Code>,
    strips: Strips,
    callees: Arena<Callee>,
    requests: Arena<Request>,
    code_by_variant: FxHashMap<Variant, CodeRef>,
    request_by_key: FxHashMap<RequestKey, Ref<Request>>,
    callee_by_question: FxHashMap<Question, Ref<Callee>>,
    find_primitive: PrimitiveFinder,
    pub hot_calls: i32,
}

impl Dispatch {
    pub fn new(find_primitive: PrimitiveFinder) -> Self {
        Self {
            codes: Arena::default(),
            strips: Strips::default(),
            callees: Arena::default(),
            requests: Arena::default(),
            code_by_variant: FxHashMap::default(),
            request_by_key: FxHashMap::default(),
            callee_by_question: FxHashMap::default(),
            find_primitive,
            hot_calls: 0,
        }
    }

    pub fn request(&mut self, key: RequestKey) -> Ref<Request> {
        let requests = &mut self.requests;
        *self
            .request_by_key
            .entry(key)
            .or_insert_with_key(|key| requests.add(Request::new(key.clone())))
    }

    pub fn callee(
        &mut self,
        heap: &mut Heap,
        modules: &mut Modules,
        layouts: &Layouts,
        layout: LayoutId,
        request: Ref<Request>,
        arguments: impl IntoIterator<Item = LayoutId>,
    ) -> Ref<Callee> {
        let may_split_for = |&argument: &LayoutId| {
            layouts
                .maker(argument)
                .is_some_and(|maker| maker.split_depth < DEEPEST_SPLIT)
        };
        let question = Question {
            layout,
            request,
            block: arguments.into_iter().find(may_split_for),
        };
        if let Some(&callee) = self.callee_by_question.get(&question) {
            return callee;
        }
        let target = self
            .block_target(modules, layouts, question)
            .or_else(|| self.method_target(modules, layouts, question))
            .unwrap_or(Target::Refuse(request));
        let target = self.without_frame(heap, modules, target).unwrap_or(target);
        let callee = match target {
            // Code has one callee, so that compiling it changes one entry for all its callers.
            Target::Code(code) => code.as_callee(),
            _ => self.callees.add(Callee::new(target)),
        };
        self.callee_by_question.insert(question, callee);
        callee
    }

    /// A block's `apply` and `matches` are in no table, since their names depend on its parameters.
    fn block_target(
        &mut self,
        modules: &Modules,
        layouts: &Layouts,
        question: Question,
    ) -> Option<Target> {
        let key = question.request.key();
        let Kind::Block {
            maker,
            body,
            matcher,
        } = layouts[question.layout].kind
        else {
            return None;
        };
        let [part] = key.selector.parts() else {
            return None;
        };
        if layouts.block_arity(question.layout)
            != Some(key.selector.arity() + key.type_arguments as usize)
        {
            return None;
        }
        let function = match (&*part.name, matcher) {
            ("apply", _) => body,
            ("matches", Some(matcher)) if part.arity > 0 => matcher,
            ("matches", None) if part.arity > 0 => return Some(Target::Answer(Value::TRUE)),
            _ => return None,
        };
        let plain = Variant::plain(maker.variant.module, function, question.layout, 0);
        let variant = Variant {
            parent_mode: key.parent_mode,
            ..plain
        };
        Some(Target::Code(self.code(modules, layouts, variant, None)))
    }

    fn method_target(
        &mut self,
        modules: &Modules,
        layouts: &Layouts,
        question: Question,
    ) -> Option<Target> {
        let Question {
            layout,
            request,
            block,
        } = question;
        let key = request.key();
        let (entry, bindings) = match layouts.lookup(layout, &key.selector) {
            Lookup::Exact(entry) => (entry, None),
            Lookup::Generalised(entry, bindings) => (entry, Some(bindings)),
            Lookup::Mismatch(..) | Lookup::Absent => return None,
        };
        if !entry.is_public && !key.inside {
            return None;
        }
        let Definition {
            module, body, part, ..
        } = entry.payload;
        let slot = |field: FieldId| layouts[layout].parts[part as usize].slots[field.index()];
        let id = match body {
            MemberBody::Required => return None,
            MemberBody::Reader(field) => {
                return Some(Target::Read {
                    slot: slot(field),
                    request,
                });
            }
            MemberBody::Writer(field) => {
                return Some(Target::Write {
                    slot: slot(field),
                    fact: layouts.fact(layout, slot(field) as usize)?,
                });
            }
            MemberBody::Method(function) => function,
        };

        let function = &modules[module].functions[id.index()];
        if !accepts_type_arguments(function, key.type_arguments, modules[module].is_library) {
            return None;
        }
        let needs_prologue =
            bindings.is_some() || function.type_parameters.len() != key.type_arguments as usize;
        let arity = key.selector.arity() as u32;
        let flags = match &entry.name {
            MethodName::Generalised(pattern) if !function.flags.is_empty() => {
                flag_values(pattern, &key.selector)
            }
            _ => Vec::new(),
        };
        let prefixed = needs_prologue
            .then(|| with_prologue(function, bindings, &flags, arity, key.type_arguments));
        let may_split = function.instructions.len() <= LONGEST_SPLIT_FUNCTION
            && self.codes.items().len() < MOST_CODE_WITH_SPLITTING;
        let mut plain = Variant::plain(module, id, layout, part);
        // Here a copy for each heir would gain nothing, so they all use that of the declaring
        // class. Built-in objects and blocks have no parts.
        if let Some(declarer) = layouts[layout].parts.get(part as usize)
            && !uses_receiver(function)
        {
            plain.receiver = declarer.alone;
            plain.part = layouts[declarer.alone].parts.len() as u32 - 1;
        }
        let variant = Variant {
            bound_request: needs_prologue.then(|| (key.selector.clone(), key.type_arguments)),
            parent_mode: key.parent_mode,
            split_for: block.filter(|_| may_split),
            ..plain
        };
        Some(Target::Code(self.code(modules, layouts, variant, prefixed)))
    }

    /// A quicker way to do what some code does, if it does very little.
    fn without_frame(
        &self,
        heap: &mut Heap,
        modules: &mut Modules,
        target: Target,
    ) -> Option<Target> {
        let Target::Code(code) = target else {
            return None;
        };
        if let Some(constant) = frameless::constant_answer(&code) {
            let value = modules.constant(heap, code.variant.module, constant)?;
            return Some(Target::Answer(value));
        }
        let name = frameless::only_primitive(&code)?;
        let id = (self.find_primitive)(name, code.input_count() as usize)?;
        Some(Target::Primitive { id, fallback: code })
    }

    pub fn code(
        &mut self,
        modules: &Modules,
        layouts: &Layouts,
        variant: Variant,
        prefixed: Option<Prefixed>,
    ) -> CodeRef {
        if let Some(&code) = self.code_by_variant.get(&variant) {
            return code;
        }
        let depth_of = |layout| layouts.maker(layout).map_or(0, |maker| maker.split_depth);
        let split_depth = variant
            .split_for
            .map_or(depth_of(variant.receiver), |block| depth_of(block) + 1);
        let id = self.codes.items().len() as u32;
        let module = modules[variant.module].clone();
        let code = self.codes.add(Code::new(
            id,
            variant.clone(),
            module,
            prefixed,
            split_depth,
            &self.strips,
        ));
        code.callee().set_target(Target::Code(code));
        code.set_calls_left(self.hot_calls);
        self.code_by_variant.insert(variant, code);
        code
    }

    pub fn code_with_id(&self, id: usize) -> Option<CodeRef> {
        self.codes.items().get(id).copied()
    }

    pub fn all_code(&self) -> &[CodeRef] {
        self.codes.items()
    }
}

/// A library method that has no use for its type arguments, such as `map⟦R⟧`, need not declare
/// them.
fn accepts_type_arguments(function: &Function, count: u32, is_library: bool) -> bool {
    count == 0
        || (is_library && function.type_parameters.is_empty())
        || function.type_parameters.len() == count as usize
}

fn uses_receiver(function: &Function) -> bool {
    function.instructions.iter().any(|instruction| {
        let mut is_used = false;
        instruction.for_each_operand(|operand| {
            is_used |= operand == Operand::Register(Register::RECEIVER)
        });
        is_used
    })
}
