//! The syntax tree of a Grace module.
//!
//! Invariant: the tree is only as deep as the brackets of the source, which the layout pass limits.
//! Chains of operators, of dotted requests and of request parts are lists, so a pass may recurse.
//!
//! Parentheses leave no node. Types are ordinary expressions. Names are canonical: `!=` is `≠`, a
//! prefix operator is `prefix-`, and a writer is `x:=`.
//!
//! The tree of a faulty text has the same form, with stand-ins for what could not be read:
//!
//! | in the text | in the tree |
//! |---|---|
//! | no expression or type | an `Ellipsis` |
//! | no name in a declaration | the name `_` |
//! | no name after a dot | a request whose name is empty, and lies just after the dot |
//! | skipped text | a `Sequence` of the blocks within it, or nothing |
//! | a method where none may stand | an `Object` that holds it |
//! | no value or body | none, as in a marker declaration but without its annotation |

use crate::grace::Overrides;
use crate::source::Span;
use cranelift_entity::entity_impl;
use gracejit_ir::pattern::{DeclaredPart, Element, Pattern};
use gracejit_ir::{MethodName, Part, Selector};

/// Numbers the nodes of one module from 0 to [`Module::node_count`], for use in side tables.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);
entity_impl!(NodeId, "n");

#[derive(Clone, Debug)]
pub struct Module {
    /// The quoted name after `dialect`.
    pub dialect: Option<Name>,
    pub body: ObjectBody,
    pub node_count: usize,
    pub summary: Summary,
}

/// What the loader asks of the whole module. It is noted while the tree is built, to spare a walk.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The quoted name in each `import`, in the order of the source.
    pub imports: Vec<Name>,
    /// Of the names that it declares.
    pub overrides: Overrides,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Box<str>,
    pub span: Span,
}

/// The inside of a module, an object constructor, a class or a trait.
#[derive(Clone, Debug)]
pub struct ObjectBody {
    pub id: NodeId,
    pub span: Span,
    /// Those of `object is ... { }`.
    pub annotations: Vec<Annotation>,
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub id: NodeId,
    pub span: Span,
    pub kind: StatementKind,
}

/// `Method` and `Reuse` stand only in an [`ObjectBody`].
#[derive(Clone, Debug)]
pub enum StatementKind {
    Expression(Expression),
    /// `x := v` and `r.x := v`, as the request that they make: a `Request`, or a `Dotted` that ends
    /// in one, whose only part is `x:=` with the argument `v`.
    Assignment(Expression),
    Return(Option<Expression>),
    Variable(Box<Variable>),
    Method(Box<Method>),
    Type(Box<TypeDeclaration>),
    Import(Box<Import>),
    Reuse(Box<Reuse>),
}

/// A `def` or a `var`. A `def` without a value has an annotation.
#[derive(Clone, Debug)]
pub struct Variable {
    pub is_var: bool,
    pub name: Name,
    pub declared_type: Option<Expression>,
    pub annotations: Vec<Annotation>,
    pub value: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Method,
    Class,
    Trait,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub kind: MethodKind,
    pub is_once: bool,
    pub header: Header,
    pub annotations: Vec<Annotation>,
    /// A marker declaration has an annotation and no body. The body of a class or a trait is one
    /// statement, an [`ExpressionKind::Object`].
    pub body: Option<Vec<Statement>>,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub type_parameters: TypeParameters,
    pub annotations: Vec<Annotation>,
    /// A marker declaration has an annotation and no value.
    pub value: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub path: Name,
    pub name: Name,
    pub declared_type: Option<Expression>,
    pub annotations: Vec<Annotation>,
}

/// An `inherit` or `use` clause.
#[derive(Clone, Debug)]
pub struct Reuse {
    pub is_use: bool,
    pub parent: Expression,
    /// Pairs of a new name and the parent's name for the method.
    pub aliases: Vec<(Header, Header)>,
    pub exclusions: Vec<Header>,
}

/// A label after `is`, such as `public` or `primitive "listAt"`.
pub type Annotation = Request;

/// A method's name with its parameters and types: in a declaration, an interface, or a reuse
/// clause.
#[derive(Clone, Debug)]
pub struct Header {
    pub id: NodeId,
    pub span: Span,
    /// Never empty, and the first is a [`HeaderElement::Part`]. A plain group is replaced by its
    /// contents.
    pub elements: Vec<HeaderElement>,
    pub type_parameters: TypeParameters,
    pub result_type: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum HeaderElement {
    Part(HeaderPart),
    Optional(Vec<HeaderElement>),
    Star(Vec<HeaderElement>),
    Plus(Vec<HeaderElement>),
    Choice(Vec<Vec<HeaderElement>>),
}

#[derive(Clone, Debug)]
pub struct HeaderPart {
    pub name: Name,
    /// At most one is variadic.
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub id: NodeId,
    /// It is `_` for a block parameter that is only a pattern, as in `{ 0 -> ... }`.
    pub name: Name,
    /// The type; in a block, any pattern.
    pub declared_type: Option<Expression>,
    pub is_variadic: bool,
}

#[derive(Clone, Debug, Default)]
pub struct TypeParameters {
    pub parameters: Vec<Parameter>,
    pub conditions: Vec<WhereCondition>,
}

/// Such as `T <: Number`.
#[derive(Clone, Debug)]
pub struct WhereCondition {
    pub parameter: Name,
    pub relation: Name,
    pub bound: Expression,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub id: NodeId,
    pub span: Span,
    pub kind: ExpressionKind,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number(f64),
    String(Box<str>),
    /// A string constructor: its text as `String`s, none empty, among the interpolated expressions.
    Interpolation(Vec<Expression>),
    Boolean(bool),
    SelfObject,
    /// `outer` is 1, `outer.outer` is 2.
    Outer(u32),
    SelfType,
    Unknown,
    Ellipsis,
    Sequence(Vec<Expression>),
    Block(Box<Block>),
    Object(Box<ObjectBody>),
    /// A signature that is left unfinished has the name `...`.
    Interface(Vec<Header>),
    /// A request without a receiver. An identifier is one of these, with one part and no arguments.
    Request(Box<Request>),
    /// `receiver.a.b(1).c`: each request goes to the result of the one before. There is at least
    /// one. Several prefix operators in a row take this form too.
    Dotted {
        receiver: Box<Expression>,
        requests: Vec<Request>,
    },
    /// The request has one part, such as `prefix-`, without arguments.
    Prefix {
        operand: Box<Expression>,
        request: Box<Request>,
    },
    /// `first + a - b`: like `Dotted`, where each request has one part with one argument.
    /// Precedence is already applied, so in `a + b * c` the argument of `+` is another `Binary`.
    Binary {
        first: Box<Expression>,
        requests: Vec<Request>,
    },
}

#[derive(Clone, Debug)]
pub struct Block {
    pub parameters: Vec<Parameter>,
    pub body: Vec<Statement>,
}

/// A method name with its arguments, without the receiver.
#[derive(Clone, Debug)]
pub struct Request {
    pub id: NodeId,
    pub span: Span,
    /// Never empty.
    pub parts: Vec<RequestPart>,
    pub type_arguments: Vec<Expression>,
}

#[derive(Clone, Debug)]
pub struct RequestPart {
    pub name: Name,
    pub arguments: Vec<Expression>,
}

impl Method {
    /// What the last statement answers, if it is an expression or a `return`.
    pub fn last_value(&self) -> Option<&Expression> {
        match &self.body.as_ref()?.last()?.kind {
            StatementKind::Expression(value) | StatementKind::Return(Some(value)) => Some(value),
            _ => None,
        }
    }
}

impl Request {
    pub fn selector(&self) -> Selector {
        Selector::new(
            self.parts
                .iter()
                .map(|part| Part::new(&part.name.text, part.arguments.len()))
                .collect(),
        )
    }

    /// The name of the first part.
    pub fn name(&self) -> &Name {
        &self.parts[0].name
    }

    /// The part at this index, or the last if the request ends before it.
    pub fn part_or_last(&self, index: usize) -> &RequestPart {
        &self.parts[index.min(self.parts.len() - 1)]
    }

    pub fn arguments(&self) -> impl Iterator<Item = &Expression> {
        self.parts.iter().flat_map(|part| &part.arguments)
    }

    /// The name, if the request is a bare identifier.
    pub fn as_identifier(&self) -> Option<&Name> {
        match &self.parts[..] {
            [part] if part.arguments.is_empty() && self.type_arguments.is_empty() => {
                Some(&part.name)
            }
            _ => None,
        }
    }
}

impl Header {
    /// Every part, in the order written.
    pub fn parts(&self) -> Vec<&HeaderPart> {
        fn collect<'a>(elements: &'a [HeaderElement], parts: &mut Vec<&'a HeaderPart>) {
            for element in elements {
                match element {
                    HeaderElement::Part(part) => parts.push(part),
                    HeaderElement::Optional(body)
                    | HeaderElement::Star(body)
                    | HeaderElement::Plus(body) => collect(body, parts),
                    HeaderElement::Choice(options) => {
                        options.iter().for_each(|option| collect(option, parts))
                    }
                }
            }
        }
        let mut parts = Vec::new();
        collect(&self.elements, &mut parts);
        parts
    }

    pub fn parameters(&self) -> impl Iterator<Item = &Parameter> {
        self.parts().into_iter().flat_map(|part| &part.parameters)
    }

    pub fn method_name(&self) -> MethodName {
        let elements = pattern_of(&self.elements);
        let linear = elements.iter().map(|element| match element {
            Element::Part(part) if part.variadic.is_none() => {
                Some(Part::new(&part.name, part.parameters as usize))
            }
            _ => None,
        });
        match linear.collect() {
            Some(parts) => MethodName::Linear(Selector::new(parts)),
            None => MethodName::Generalised(Pattern(elements.into())),
        }
    }
}

fn pattern_of(elements: &[HeaderElement]) -> Vec<Element> {
    let convert = |element: &HeaderElement| match element {
        HeaderElement::Part(HeaderPart { name, parameters }) => Element::Part(DeclaredPart {
            name: name.text.clone(),
            parameters: parameters.len() as u32,
            variadic: parameters
                .iter()
                .position(|parameter| parameter.is_variadic)
                .map(|index| index as u32),
        }),
        HeaderElement::Optional(body) => Element::Optional(pattern_of(body)),
        HeaderElement::Star(body) => Element::Star(pattern_of(body)),
        HeaderElement::Plus(body) => Element::Plus(pattern_of(body)),
        HeaderElement::Choice(options) => {
            Element::Choice(options.iter().map(|option| pattern_of(option)).collect())
        }
    };
    elements.iter().map(convert).collect()
}
