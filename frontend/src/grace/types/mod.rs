//! The gradual structural type checker behind `check --types`, after Figure 5 of "From APIs to
//! Languages: Generalising Method Names".
//!
//! `statements` and `requests` walk one module and give each expression a type of the
//! `model`. `annotations` reads the types that any module declares, on demand and through that
//! module's scope graph. `alternatives` reduces a type to a normal form, `methods` lists what
//! each piece of that form can answer, and `conformance` compares two types. `inference` gives
//! constants their types, `overriding` compares an object with its parents, and `messages` words
//! the faults. `typing` answers an editor.
//!
//! Invariant: whatever cannot be worked out is `Unknown`, and so is never a fault. That includes a
//! question that exceeds the limits below, which is why checking always ends.

mod alternatives;
mod annotations;
mod built_in;
mod conformance;
mod inference;
mod messages;
mod methods;
mod model;
mod overriding;
mod requests;
mod statements;
mod typing;

pub use typing::{Home, Offer, Strictness, Typing};

use super::Analysis;
use super::names::ShapeKey;
use super::names::graph::{DeclarationId, DeclarationKind, ObjectId, ScopeKind};
use super::syntax::ast::NodeId;
use crate::diagnostic::{Diagnostic, Severity};
use cranelift_entity::{PrimaryMap, entity_impl};
use model::{TypeId, Types};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How deep one question about types may go, and how many steps it may take. Only a type that grows
/// as it unfolds, such as `type T⟦X⟧ = interface { next -> T⟦T⟦X⟧⟧ }`, comes near either.
const DEEPEST_QUESTION: u32 = 120;
const LONGEST_QUESTION: u32 = 20_000;

/// The first, which is the default, is the module that is being checked.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);
entity_impl!(ModuleId, "m");

/// Something of one module, identified within the whole program.
type Global<T> = (ModuleId, T);

/// The type faults of `module`. `others` are the modules that it reaches, the library's included.
pub fn check<'a>(
    module: &'a Analysis<'a>,
    others: impl IntoIterator<Item = &'a Analysis<'a>>,
) -> Vec<Diagnostic> {
    let modules: PrimaryMap<ModuleId, _> = [module].into_iter().chain(others).collect();
    let is_typed = modules
        .values()
        .any(|each| !each.options.is_library && has_annotation(each));
    let mut checker = Checker::new(modules);
    checker.statements(&module.ast.body.statements);
    for object in module.graph.objects.keys() {
        checker.check_overriding(object);
    }
    // Literals and the library have types even where a program declares none, but may not reject
    // it.
    let severity = if is_typed {
        Severity::Error
    } else {
        Severity::Warning
    };
    checker
        .faults
        .into_iter()
        .map(|fault| Diagnostic { severity, ..fault })
        .collect()
}

fn has_annotation(module: &Analysis) -> bool {
    let is_annotated =
        module
            .graph
            .declarations
            .values()
            .any(|declaration| match declaration.kind {
                // In a block, an annotation is as likely to be a pattern for `match` or `catch`.
                DeclarationKind::Parameter(parameter) => {
                    parameter.declared_type.is_some()
                        && !matches!(module.graph[declaration.scope].kind, ScopeKind::Block(_))
                }
                DeclarationKind::Variable(variable) => variable.declared_type.is_some(),
                DeclarationKind::Method(method) => method.header.result_type.is_some(),
                DeclarationKind::Import(import) => import.declared_type.is_some(),
                _ => false,
            });
    is_annotated
        || module
            .graph
            .references
            .values()
            .any(|each| !each.request.type_arguments.is_empty())
}

#[derive(Default)]
struct Checker<'a> {
    modules: PrimaryMap<ModuleId, &'a Analysis<'a>>,
    core: Option<ModuleId>,
    types: Types,
    faults: Vec<Diagnostic>,
    strictness: Strictness,
    /// The type of each explicit request's receiver. It is kept only when guessing.
    receivers: FxHashMap<Global<NodeId>, TypeId>,
    /// For the parameters of literal blocks.
    guesses: FxHashMap<Global<NodeId>, TypeId>,

    denotations: FxHashMap<Global<NodeId>, TypeId>,
    interfaces: FxHashMap<Global<NodeId>, annotations::Literal<'a>>,
    normal_forms: FxHashMap<TypeId, alternatives::Alternatives>,
    tables: FxHashMap<TypeId, Rc<methods::Table<'a>>>,
    verdicts: conformance::Verdicts,
    depth: u32,
    steps: u32,

    /// The objects of the library that have yielding methods, once they have been looked for.
    growing: Option<Rc<[Global<ObjectId>]>>,
    inferences: FxHashMap<Global<DeclarationId>, TypeId>,
    /// The members that some heir replaces, once they have been looked for.
    overridden: Option<FxHashSet<Global<DeclarationId>>>,

    /// The module whose code is being walked. Only inference leaves the checked one.
    here: ModuleId,
    /// The code is walked only for its type.
    is_inferring: bool,
    /// How many expressions the walk is inside.
    nesting: u32,
    /// The methods around the statement that is being checked.
    enclosing: Vec<statements::Enclosing<'a>>,
    /// The variables whose type the program has just tested for itself.
    tested: indexmap::IndexSet<Global<DeclarationId>>,
}

impl<'a> Checker<'a> {
    fn new(modules: PrimaryMap<ModuleId, &'a Analysis<'a>>) -> Self {
        let core = modules
            .iter()
            .find(|(_, each)| each.options.is_library && each.options.name == "core")
            .map(|(id, _)| id);
        Self {
            modules,
            core,
            ..Self::default()
        }
    }

    fn module(&self, id: ModuleId) -> &'a Analysis<'a> {
        self.modules[id]
    }

    fn checked(&self) -> &'a Analysis<'a> {
        self.module(self.here)
    }

    fn constructor(&self, key: ShapeKey) -> Option<Global<ObjectId>> {
        self.modules
            .iter()
            .find_map(|(id, module)| Some((id, module.object_with(key)?)))
    }

    /// Takes one step into a question, or answers `None` if that has gone on too long.
    fn inquire<T>(&mut self, question: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.steps = if self.depth == 0 { 0 } else { self.steps + 1 };
        if self.depth > DEEPEST_QUESTION || self.steps > LONGEST_QUESTION {
            return None;
        }
        self.depth += 1;
        let answer = question(self);
        self.depth -= 1;
        Some(answer)
    }
}
