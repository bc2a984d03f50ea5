//! Lowers a Libretto program to bytecode.
//!
//! Every function becomes a method of the one module, and takes its context as its first parameter.
//! Objects hold only their fields. A value is represented like this:
//!
//! ```text
//! the empty sequence    false              an Int, a String     Grace's own number and string
//! one element           the element        a Real, a List       an object of the support module
//! more elements         [list, size, memo] a function           a block that takes a context first
//! ```
//!
//! So a single value is never wrapped, and a comparison of numbers already answers Libretto's
//! false.

mod assignments;
mod calls;
mod classes;
mod code;
mod decisions;
mod definitions;
mod dispatch;
mod expressions;
mod functions;
mod offers;
mod operators;
mod paths;
mod patterns;
mod reading;
mod tidy;
mod types;
mod variables;

use super::program::{ClassId, PackageId, Program, Type};
use super::syntax::ast::Piece;
use crate::diagnostic::Severity;
use crate::emitter::Emitter;
use crate::{Diagnostic, Rejection, Span};
use cranelift_entity::PrimaryMap;
use gracejit_ir::{
    Constant, ConstantId, Constructor, ConstructorId, Field, Function, FunctionId, Member, Module,
    Operand, Selector,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;
use variables::{Names, Variable, VariableId};

pub fn program(program: &Program, name: &str) -> Result<(Module, Rejection), Rejection> {
    let lower = |needs| {
        let mut lowerer = Lowerer::new(program, needs, Constant::ThisModule);
        let start = lowerer.whole_program();
        (lowerer, start)
    };
    let (mut lowerer, mut start) = lower(Needs::default());
    if !lowerer.needs.is_empty() {
        (lowerer, start) = lower(lowerer.needs);
    }
    let mut faults = std::mem::take(&mut lowerer.faults);
    faults.extend(program.override_faults());
    faults.sort_by_key(|(package, fault)| (*package, fault.span));
    faults.dedup();
    let is_rejected = faults
        .iter()
        .any(|(_, fault)| fault.severity == Severity::Error);
    faults.retain(|(_, fault)| !is_rejected || fault.severity == Severity::Error);
    let sources: PrimaryMap<PackageId, _> = program
        .packages
        .values()
        .map(|package| Arc::new(package.source.clone()))
        .collect();
    let faults = Rejection(
        faults
            .into_iter()
            .map(|(id, fault)| (sources[id].clone(), fault))
            .collect(),
    );
    if is_rejected {
        return Err(faults);
    }
    Ok((
        lowerer.finish(name, sources[program.main()].path(), start),
        faults,
    ))
}

pub fn string(program: &Program, pieces: &[Piece]) -> Result<Module, Diagnostic> {
    let lower = |needs| {
        let mut lowerer = Lowerer::new(program, needs, Constant::Import(1));
        let start = lowerer.applied_string(pieces);
        (lowerer, start)
    };
    let (first_pass, _) = lower(Needs::default());
    let (mut lowerer, start) = lower(first_pass.needs);
    match std::mem::take(&mut lowerer.faults)
        .into_iter()
        .find(|(_, fault)| fault.severity == Severity::Error)
    {
        Some((_, fault)) => Err(fault),
        None => Ok(Module {
            is_library: true,
            ..lowerer.finish("string", "<string>", start)
        }),
    }
}

/// Identifies a variable or a function in both passes.
type Site = (PackageId, Span);

/// The variables that need a cell because a function captures them, and the functions that need a
/// home because a block returns from them. Both are learnt too late, so a program that has any is
/// lowered twice.
type Needs = FxHashSet<Site>;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Count {
    One,
    AtMostOne,
    Any,
}

/// An operand, with what is known of its elements.
#[derive(Clone, Copy)]
struct Value {
    operand: Operand,
    count: Count,
    class: ClassId,
}

impl Value {
    fn any(operand: impl Into<Operand>) -> Self {
        Self {
            operand: operand.into(),
            count: Count::Any,
            class: ClassId::ANY,
        }
    }

    fn one(operand: impl Into<Operand>, class: ClassId) -> Self {
        Self {
            operand: operand.into(),
            count: Count::One,
            class,
        }
    }

    fn optional(operand: impl Into<Operand>, class: ClassId) -> Self {
        Self {
            operand: operand.into(),
            count: Count::AtMostOne,
            class,
        }
    }

    fn of_type(operand: impl Into<Operand>, Type { class, limit }: Type) -> Self {
        Self {
            operand: operand.into(),
            count: if limit == Some(1) {
                Count::AtMostOne
            } else {
                Count::Any
            },
            class,
        }
    }

    fn is_one(self, class: ClassId) -> bool {
        self.count == Count::One && self.class == class
    }
}

/// What the expression being lowered sees around it.
#[derive(Clone, Copy)]
struct Scope {
    package: PackageId,
    /// `$`. It is a whole sequence only where its count is `Any`: in the body or the arguments of a
    /// collection function.
    context: Value,
    this: VariableId,
    host: Option<Host>,
    /// The class whose private members may be used.
    inside: Option<ClassId>,
    exit: Option<Exit>,
}

/// The object whose method this is. Its members stay visible where the context is something else.
#[derive(Clone, Copy)]
struct Host {
    variable: VariableId,
    class: ClassId,
    /// Its fields hide those of the context.
    comes_first: bool,
}

/// The function that `return` leaves.
#[derive(Clone, Copy)]
struct Exit {
    frame: usize,
    site: Site,
    home: Option<VariableId>,
    result: Type,
}

#[derive(Default)]
struct Frame {
    name: String,
    code: Emitter,
    captures: IndexSet<VariableId, FxBuildHasher>,
    /// In a function with no list of parameters, the `_names` that have been met.
    underscored: Option<Vec<(Rc<str>, VariableId)>>,
    /// It stands in no file, so backtraces leave it out.
    is_hidden: bool,
}

struct Lowerer<'a> {
    program: &'a Program,
    needs: Needs,
    /// The module that has the program's definitions.
    definitions: Constant,
    faults: Vec<(PackageId, Diagnostic)>,

    scope: Scope,
    span: Span,
    /// The function being lowered is the last.
    frames: Vec<Frame>,
    variables: PrimaryMap<VariableId, Variable>,
    names: Names,

    constants: PrimaryMap<ConstantId, Constant>,
    constant_ids: FxHashMap<String, ConstantId>,
    selectors: IndexSet<Selector, FxBuildHasher>,
    functions: PrimaryMap<FunctionId, Function>,
    constructors: PrimaryMap<ConstructorId, Constructor>,
    members: Vec<Member>,
    memos: Vec<Field>,
    /// The methods that are made when they are first needed, such as dispatchers.
    helpers: FxHashSet<String>,
}

impl<'a> Lowerer<'a> {
    fn new(program: &'a Program, needs: Needs, definitions: Constant) -> Self {
        let nothing = Value::optional(ConstantId(0), ClassId::ANY);
        let mut lowerer = Self {
            program,
            needs,
            definitions,
            faults: Vec::new(),
            scope: Scope {
                package: program.main(),
                context: nothing,
                this: VariableId(0),
                host: None,
                inside: None,
                exit: None,
            },
            span: Span::default(),
            frames: Vec::new(),
            variables: PrimaryMap::from_iter([Variable::fixed(nothing, 0)]),
            names: Names::default(),
            constants: PrimaryMap::new(),
            constant_ids: FxHashMap::default(),
            selectors: IndexSet::default(),
            functions: PrimaryMap::new(),
            constructors: PrimaryMap::new(),
            members: Vec::new(),
            memos: Vec::new(),
            helpers: FxHashSet::default(),
        };
        // The first constant and the first variable are the empty sequence.
        lowerer.empty();
        lowerer
    }

    /// Notes a fault, and gives a value to carry on with.
    fn report(&mut self, fault: Diagnostic) -> Value {
        self.faults.push((self.scope.package, fault));
        self.empty()
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Value {
        self.report(Diagnostic::error(span, message))
    }

    /// Runs `work`, and then takes back its changes to the scope and the names that it declared.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.scope;
        let span = self.span;
        let names = self.names.mark();
        let outcome = work(self);
        self.scope = scope;
        self.span = span;
        self.names.release(names);
        outcome
    }

    fn in_context<T>(&mut self, context: Value, work: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.scope.context = context;
            this.scope.host = this.scope.host.map(|host| Host {
                comes_first: false,
                ..host
            });
            work(this)
        })
    }
}
