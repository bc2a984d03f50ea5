//! Lowers a resolved module to register bytecode.
//!
//! [`structures`] recognises the requests that become jumps, and [`plan`] then decides where each
//! local lives. One walk of the tree does the rest. It lowers an inner function before the code
//! that makes it, and so learns what that code must hand over: closures are flat, and capture
//! values.
//!
//! `docs/library-internals.md` lists what lowered code requests of the core module.

mod annotations;
mod cases;
mod control;
mod expressions;
mod functions;
mod insiders;
mod objects;
mod plan;
mod requests;
mod statements;
mod structures;
#[cfg(test)]
mod tests;
mod variables;

pub(super) use annotations::parameter_depths;

use super::Analysis;
use super::names::graph::{DeclarationId, ObjectId, ScopeId};
use super::syntax::ast::NodeId;
use crate::emitter::{Code, Emitter, Target};
use crate::source::Span;
use cranelift_entity::{EntityRef, PrimaryMap};
use gracejit_ir::{
    Constant, ConstantId, Function, FunctionId, FunctionKind, Instruction, Module, Objection,
    Operand, Register, Selector, SelectorId,
};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use variables::{Captures, Variable};

pub fn lower(analysis: &Analysis) -> Module {
    let mut lowerer = Lowerer {
        analysis,
        plan: plan::Plan::of(analysis),
        frame: Frame::new(analysis.options.name.into(), FunctionKind::Main),
        constants: PrimaryMap::new(),
        constant_ids: FxHashMap::default(),
        selectors: IndexSet::default(),
        functions: PrimaryMap::new(),
        constant_locals: FxHashMap::default(),
        blocks: FxHashMap::default(),
        objects: IndexMap::default(),
        objections: analysis.objections(),
    };
    let span = analysis.ast.body.span;
    lowerer.construct(ObjectId::MODULE, span, Destination::Return);
    let main = lowerer.finish_function(Span::default());
    Module {
        files: Vec::new(),
        name: analysis.options.name.into(),
        path: analysis.source.path().into(),
        is_library: analysis.options.is_library,
        imports: analysis
            .imports
            .iter()
            .map(|import| import.name.clone())
            .collect(),
        body: lowerer.constructor_id(ObjectId::MODULE),
        constants: lowerer.constants.into(),
        selectors: lowerer.selectors.into_iter().collect(),
        functions: Vec::from(lowerer.functions).into(),
        constructors: lowerer
            .objects
            .into_values()
            .flatten()
            .map(|object| object.constructor)
            .collect(),
        main,
    }
}

struct Lowerer<'a> {
    analysis: &'a Analysis<'a>,
    plan: plan::Plan,
    /// The function being lowered. Those around it wait on the native stack.
    frame: Frame,
    constants: PrimaryMap<ConstantId, Constant>,
    constant_ids: FxHashMap<ConstantKey, ConstantId>,
    selectors: IndexSet<Selector, FxBuildHasher>,
    functions: PrimaryMap<FunctionId, Function>,
    /// Locals that always hold one constant. They need no register, and are never captured.
    constant_locals: FxHashMap<DeclarationId, ConstantId>,
    /// An annotation is lowered wherever it is checked, but the blocks and objects in it only once.
    blocks: FxHashMap<NodeId, functions::LoweredBlock>,
    /// Each constructor with its captures, once it is finished, at the index that identifies it.
    objects: IndexMap<ObjectId, Option<objects::LoweredObject>, FxBuildHasher>,
    objections: FxHashMap<ObjectId, Vec<Objection>>,
}

struct Frame {
    name: String,
    kind: FunctionKind,
    parameters: Vec<Box<str>>,
    type_parameters: Vec<Box<str>>,
    flags: Vec<u32>,
    code: Emitter,
    /// The register of each variable that belongs to this function.
    registers: FxHashMap<Variable, Register>,
    captures: Captures,
    /// The method whose `return` statements are plain returns here.
    method: Option<ScopeId>,
    /// An annotation is being evaluated, so type arguments are dropped.
    is_erasing: bool,
}

impl Frame {
    fn new(name: String, kind: FunctionKind) -> Self {
        Self {
            name,
            kind,
            parameters: Vec::new(),
            type_parameters: Vec::new(),
            flags: Vec::new(),
            code: Emitter::default(),
            registers: FxHashMap::default(),
            captures: Captures::default(),
            method: None,
            is_erasing: false,
        }
    }
}

/// Where the value of an expression is wanted.
///
/// Invariant: a destination register is written last, after everything that the expression reads,
/// so a variable's own register can receive its new value.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Discard,
    /// In any operand: a constant, a local's own register, or a new temporary.
    Anywhere,
    Register(Register),
    /// In a register, as the blueprint of a parent.
    Parent(Register),
    /// As the result of the function.
    Return,
    Branch(Branch),
}

/// Jumps to `target` if the truth of the value is `when`.
#[derive(Clone, Copy, PartialEq)]
struct Branch {
    when: bool,
    target: Target,
    /// The value is the receiver of this `&&` or `||`, which only a Boolean answers.
    receiver_of: Option<&'static str>,
}

impl Destination {
    fn jump_if(when: bool, target: Target) -> Self {
        Self::Branch(Branch {
            when,
            target,
            receiver_of: None,
        })
    }
}

#[derive(PartialEq, Eq, Hash)]
enum ConstantKey {
    String(Box<str>),
    Other(std::mem::Discriminant<Constant>, u64),
}

impl Lowerer<'_> {
    fn constant(&mut self, constant: Constant) -> ConstantId {
        let other = |bits| ConstantKey::Other(std::mem::discriminant(&constant), bits);
        let key = match &constant {
            Constant::String(text) => ConstantKey::String(text.clone()),
            Constant::Number(number) => other(number.to_bits()),
            Constant::Boolean(truth) => other(u64::from(*truth)),
            Constant::Import(index) => other(u64::from(*index)),
            _ => other(0),
        };
        *self
            .constant_ids
            .entry(key)
            .or_insert_with(|| self.constants.push(constant))
    }

    fn string(&mut self, text: &str) -> ConstantId {
        self.constant(Constant::String(text.into()))
    }

    fn selector(&mut self, selector: Selector) -> SelectorId {
        SelectorId::new(self.selectors.insert_full(selector).0)
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.frame.code.emit(instruction, span);
    }

    fn temporary(&mut self) -> Register {
        self.frame.code.temporary()
    }

    /// The operand itself if it is a register, or else a temporary that holds it.
    fn in_register(&mut self, operand: Operand, span: Span) -> Register {
        if let Operand::Register(register) = operand {
            return register;
        }
        let to = self.temporary();
        self.emit(Instruction::Move { to, from: operand }, span);
        to
    }

    /// Adds the current frame's function to the module.
    fn finish_function(&mut self, span: Span) -> FunctionId {
        let Frame {
            name,
            kind,
            parameters,
            type_parameters,
            flags,
            code,
            ..
        } = &mut self.frame;
        let Code {
            instructions,
            spans,
            register_count,
        } = std::mem::take(code).finish();
        let source = self.analysis.source;
        self.functions.push(Function {
            name: name.clone(),
            kind: *kind,
            position: source.position(span),
            parameters: std::mem::take(parameters),
            type_parameters: std::mem::take(type_parameters),
            flags: std::mem::take(flags),
            register_count,
            instructions,
            positions: spans
                .into_iter()
                .map(|span| source.position(span))
                .collect(),
        })
    }
}
