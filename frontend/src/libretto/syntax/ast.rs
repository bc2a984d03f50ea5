//! The syntax tree. Definitions are shared, because the program's tables outlive the parse.

use crate::{Diagnostic, Span};
use std::fmt;
use std::rc::Rc;

#[derive(Clone)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.text, self.span)
    }
}

#[derive(Debug, Default)]
pub struct Package {
    pub name: Option<Name>,
    pub keywords: Vec<Keyword>,
    pub imports: Vec<Import>,
    pub statements: Vec<Statement>,
    /// The names that stand after `%`, or that a keyword marks.
    pub entities: Vec<Name>,
}

#[derive(Debug)]
pub struct Import {
    pub package: Name,
    /// `None` imports every public name.
    pub names: Option<Vec<Name>>,
}

#[derive(Debug)]
pub enum Statement {
    Function(Rc<Function>),
    Class(Rc<Class>),
    Variable(Rc<Variable>),
    /// `fix C(a, b) = value`
    Unpack {
        pattern: Pattern,
        is_mutable: bool,
        value: Expression,
    },
    Expression(Expression),
}

/// The words before a definition.
#[derive(Debug, Default)]
pub struct Marks {
    pub is_private: bool,
    pub is_override: bool,
    pub keywords: Vec<Keyword>,
}

/// A function that is used as a keyword.
#[derive(Debug)]
pub struct Keyword {
    pub name: Name,
    pub arguments: Vec<Argument>,
}

/// How a function is written, in its definition and in its calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Bare,
    Parentheses,
    /// A call by `!`, which suits both of the forms above.
    Either,
    Prefix,
    Infix,
    Postfix,
}

#[derive(Debug, Default)]
pub struct Annotation {
    pub class: Option<Name>,
    pub is_starred: bool,
    /// The `5` of `Int(5)`.
    pub limit: Option<u32>,
}

#[derive(Debug)]
pub struct Function {
    pub marks: Marks,
    /// A class, an object, or after `%` any other entity.
    pub context: Option<Name>,
    pub context_is_entity: bool,
    pub is_collection: bool,
    pub name: Name,
    pub form: Form,
    pub parameters: Vec<Rc<Variable>>,
    pub result: Annotation,
    /// An abstract method has none.
    pub body: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Plain,
    /// `fix class`
    Structure,
    Object,
}

#[derive(Debug)]
pub struct Class {
    pub marks: Marks,
    pub kind: ClassKind,
    pub name: Name,
    pub form: Form,
    pub parameters: Vec<Rc<Variable>>,
    pub parents: Vec<(Name, Vec<Argument>)>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Fix,
    Var,
    Parameter,
    /// A parameter after `%`, whose argument becomes a function.
    Deferred,
}

/// A local variable, a field or a parameter.
#[derive(Debug)]
pub struct Variable {
    pub marks: Marks,
    pub kind: VariableKind,
    /// The class whose instances an external field belongs to.
    pub owner: Option<Name>,
    pub name: Name,
    pub annotation: Annotation,
    /// The initial value, the default, or the block that fills an external field.
    pub value: Option<Expression>,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Int(f64),
    Real(f64),
    /// A fault among the holes matters only if the string is applied.
    Text(String, Result<Vec<Piece>, Box<Diagnostic>>),
    This,
    Context,
    /// `@this`: the external field that `this` is.
    ThisField,
    Entity(Name),
    Sequence(Vec<Expression>),
    List(Vec<Expression>),
    Block(Vec<Statement>),
    /// Without a list of parameters, the names that begin with `_` are its parameters.
    Function(Option<Vec<Rc<Variable>>>, Box<Expression>),
    Cases(Vec<Case>),
    Call(Call),
    Apply(Box<Expression>, Vec<Argument>),
    Path(Vec<Step>),
    And(Box<Expression>, Box<Expression>),
    Or(Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    If(Box<Expression>, Box<Expression>, Option<Box<Expression>>),
    Match(Box<Expression>, Box<Expression>),
    Try(Box<Expression>, Vec<Case>, Option<Box<Expression>>),
    Trap(Box<Expression>, Vec<Case>),
    Return(Option<Box<Expression>>),
    Assign(Box<Expression>, Assignment, Box<Expression>),
    Delete(Box<Expression>),
}

#[derive(Debug)]
pub enum Piece {
    Text(String),
    Hole(Expression),
}

/// A use of a name or an operator, which may turn out to mean a variable, a field or a class.
#[derive(Debug)]
pub struct Call {
    pub name: Name,
    pub form: Form,
    /// It stands after `@`.
    pub is_field: bool,
    pub arguments: Vec<Argument>,
}

#[derive(Debug)]
pub struct Argument {
    pub label: Option<Name>,
    pub value: Expression,
}

#[derive(Debug)]
pub enum Step {
    Value(Expression),
    /// A block with no dot before it, which may be the last argument of the step before.
    Block(Expression),
    Filter(Expression),
    As(Name),
    Index(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Replace,
    Append,
    Prepend,
}

#[derive(Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expression>,
    pub body: Expression,
}

#[derive(Debug)]
pub enum Pattern {
    /// `_`, a variable, or the name of a class or an object.
    Name(Name, Annotation),
    Equal(Expression),
    Undo(Name, Vec<Pattern>),
}

impl Expression {
    /// The name, if that is all there is to the expression.
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ExpressionKind::Call(Call {
                name,
                form: Form::Bare,
                is_field: false,
                ..
            }) => Some(name),
            _ => None,
        }
    }

    pub fn without_parentheses(&self) -> &Self {
        match &self.kind {
            ExpressionKind::Sequence(elements) if elements.len() == 1 => {
                elements[0].without_parentheses()
            }
            _ => self,
        }
    }
}

impl From<Expression> for Argument {
    fn from(value: Expression) -> Self {
        Self { label: None, value }
    }
}
