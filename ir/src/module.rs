//! A compiled module: its functions, its object constructors and the tables that they index.

use crate::flatten::Conflicts;
use crate::{Functions, Instruction, MethodName, Register, Selector};
use cranelift_entity::entity_impl;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FunctionId(pub u32);
entity_impl!(FunctionId, "f");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ConstructorId(pub u32);
entity_impl!(ConstructorId, "c");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ConstantId(pub u32);
entity_impl!(ConstantId, "k");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SelectorId(pub u32);
entity_impl!(SelectorId, "s");

/// A field of one constructor. Its offset in an object depends on the object's layout.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FieldId(pub u32);
entity_impl!(FieldId, "field");

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Module {
    /// The name by which programs know the module, such as `io`.
    pub name: String,
    /// The file, as messages show it.
    pub path: String,
    /// If it was joined from several files, those. Its positions number their lines together.
    pub files: Vec<JoinedFile>,
    /// Backtraces leave out the frames of library modules.
    pub is_library: bool,
    /// The dialect and the imports as they were written. They run, in this order, before the
    /// module.
    pub imports: Vec<String>,
    pub constants: Vec<Constant>,
    pub selectors: Vec<Selector>,
    pub functions: Functions,
    pub constructors: Vec<Constructor>,
    /// Takes no parameters, evaluates the module's parents and constructs `body`.
    pub main: FunctionId,
    pub body: ConstructorId,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Constant {
    Number(f64),
    String(Box<str>),
    Boolean(bool),
    Done,
    /// Fills a variable that has no value yet. No program ever holds it.
    Uninitialised,
    /// The type `Unknown`.
    Unknown,
    /// The module's own object. Being a constant, it is never captured.
    ThisModule,
    /// The object of one of [`Module::imports`].
    Import(u32),
    /// The object of the core library module, which has the methods that lowering relies on.
    Core,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FunctionKind {
    Method,
    Block,
    /// Takes the operands of `Construct` as parameters and returns register 0. It stores its own
    /// captured values, initialises its traits, then its inherited parent, and only then runs its
    /// statements; so every captured value is in place before the oldest ancestor's code runs.
    Initialiser,
    Main,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    /// How backtraces and profiles name it, such as `point.distanceTo(_)`.
    pub name: String,
    pub kind: FunctionKind,
    pub position: Position,
    /// The names of registers 1 and up. Those of a generalised method are in the order of its
    /// header.
    pub parameters: Vec<Box<str>>,
    /// These follow the parameters, and hold `Unknown` when a request has no type arguments.
    pub type_parameters: Vec<Box<str>>,
    /// These come last. Each is the index of one of the [flags](crate::flags) of the method's name.
    pub flags: Vec<u32>,
    pub register_count: u32,
    pub instructions: Vec<Instruction>,
    /// The source position of each instruction.
    pub positions: Vec<Position>,
}

impl Function {
    /// How many registers hold a value on entry, the receiver's included.
    pub fn input_count(&self) -> usize {
        1 + self.parameters.len() + self.type_parameters.len() + self.flags.len()
    }

    pub fn home(&self) -> Option<Register> {
        self.instructions
            .iter()
            .find_map(|instruction| match instruction {
                Instruction::NewHome { to } => Some(*to),
                _ => None,
            })
    }
}

/// An object expression, or the body of a class, a trait or a module.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Constructor {
    /// What the default `asString` answers, such as `a point`.
    pub description: String,
    pub position: Position,
    /// It has no `inherit`, no `def` or `var` and no statements, so `use` accepts it.
    pub is_trait: bool,
    /// Every method of its objects is yielding, its parents' too.
    pub is_yielding: bool,
    pub parents: Vec<Parent>,
    pub conflicts: Conflicts,
    /// It is empty unless a policy denies something that depends on the parents.
    pub objections: Vec<Objection>,
    pub capture_count: u32,
    pub fields: Vec<Field>,
    pub members: Vec<Member>,
    pub initialiser: FunctionId,
}

/// A declaration that a policy denies if a parent turns out to supply its name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Objection {
    pub name: MethodName,
    pub message: String,
}

/// An `inherit` or `use` clause, without its expression.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parent {
    pub is_use: bool,
    /// Pairs of a new name and the parent's name for the method.
    pub aliases: Vec<(MethodName, MethodName)>,
    pub exclusions: Vec<MethodName>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Field {
    pub name: Box<str>,
    pub kind: FieldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FieldKind {
    Def,
    Var,
    /// A value or a cell from an enclosing scope that the methods use.
    Capture,
    /// The result of a `once` method or a type declaration. It is written at most once.
    Memo,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Member {
    pub name: MethodName,
    pub is_public: bool,
    pub is_override: bool,
    /// See [`Entry`](crate::table::Entry) for these two. A required method may have a body, which runs if
    /// nothing supplies another.
    pub is_required: bool,
    pub is_yielding: bool,
    /// It is yielding, and does not count when its object is tested against a type.
    pub is_extension: bool,
    pub is_type: bool,
    pub position: Position,
    pub body: MemberBody,
    /// For mirrors, if the method's annotations are checked. It takes the method's own inputs, and
    /// answers a sequence of the types of the parameters and then of the result.
    pub signature: Option<FunctionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MemberBody {
    Method(FunctionId),
    /// Answers the field, or raises if it is uninitialised.
    Reader(FieldId),
    /// Sets the field and answers `done`. A `var` with a type has a `Method` instead.
    Writer(FieldId),
    /// Declared `required` or `abstract`.
    Required,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct JoinedFile {
    pub path: String,
    pub lines_before: u32,
}

/// A line of a file that exists.
pub struct FileLine<'a> {
    pub path: &'a str,
    pub line: u32,
}

impl Module {
    /// Where the line of one of its positions really is.
    pub fn locate(&self, line: u32) -> FileLine<'_> {
        match self.files.iter().rfind(|file| file.lines_before < line) {
            Some(file) => FileLine {
                path: &file.path,
                line: line - file.lines_before,
            },
            None => FileLine {
                path: &self.path,
                line,
            },
        }
    }
}
