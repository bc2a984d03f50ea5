//! The scope graph of one module, after "The Semantics of Name Resolution in Grace", section 3.
//!
//! A scope holds declarations, and a reference stands in a scope. Each scope has one lexical edge
//! to the scope around it: `L` from an object, `P` from anything else. The `I` edges, from an
//! object to its parents, depend on resolution, so they belong to the objects' shapes.
//!
//! Invariant: a scope's index is greater than that of the scope around it.

use crate::grace::program::{Overrides, PLACEHOLDERS};
use crate::grace::syntax::ast::{self, NodeId};
use crate::source::Span;
use cranelift_entity::{PrimaryMap, entity_impl};
use gracejit_ir::table::MethodTable;
use gracejit_ir::{MethodName, Selector};
use rustc_hash::FxHashMap;
use std::ops::Index;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScopeId(pub u32);
entity_impl!(ScopeId, "s");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub u32);
entity_impl!(ObjectId, "o");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeclarationId(pub u32);
entity_impl!(DeclarationId, "d");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ReferenceId(pub u32);
entity_impl!(ReferenceId, "ref");

impl ObjectId {
    pub const MODULE: Self = Self(0);
}

#[derive(Clone, Copy)]
pub enum ScopeKind<'a> {
    /// It declares the members. Only parent expressions stand directly in it, and they see none of
    /// the members but imports, since the object does not exist yet.
    Object(ObjectId),
    /// The statements of an object: the paper's constructor method.
    Initialiser(ObjectId),
    Method(&'a ast::Method),
    Block(&'a ast::Block),
    /// The right-hand side of a type declaration, with its type parameters.
    Type(&'a ast::TypeDeclaration),
    /// A header in an interface literal, with its type parameters.
    Signature(&'a ast::Header),
}

impl<'a> ScopeKind<'a> {
    pub fn type_parameters(self) -> Option<&'a ast::TypeParameters> {
        match self {
            Self::Method(method) => Some(&method.header.type_parameters),
            Self::Signature(header) => Some(&header.type_parameters),
            Self::Type(declared) => Some(&declared.type_parameters),
            _ => None,
        }
    }
}

pub struct Scope<'a> {
    pub kind: ScopeKind<'a>,
    pub enclosing: Option<ScopeId>,
    pub span: Span,
    pub declarations: Vec<DeclarationId>,
    /// The parameters and temporaries. A name has several only where a policy allows duplicates.
    pub locals: FxHashMap<&'a str, Vec<DeclarationId>>,
    /// In a method: the scope of each of its `return` statements.
    pub returns: Vec<ScopeId>,
    /// In a method: its [flags](gracejit_ir::flags), in their order. They are not among the locals.
    pub flags: Vec<DeclarationId>,
}

pub struct Object<'a> {
    pub scope: ScopeId,
    pub initialiser: ScopeId,
    pub body: &'a ast::ObjectBody,
    /// The name of the class, method or constant whose value it is.
    pub name: Option<String>,
    /// What its default `asString` answers.
    pub description: String,
    /// It can never be a parent, so nothing overrides its methods.
    pub is_final: bool,
    pub reuses: Vec<&'a ast::Reuse>,
    /// Its own members, without aliases.
    pub members: MethodTable<DeclarationId>,
}

#[derive(Clone, Copy)]
pub enum DeclarationKind<'a> {
    Parameter(&'a ast::Parameter),
    TypeParameter,
    /// A variable part without parameters, in the name of this method.
    Flag(&'a ast::Method),
    /// A temporary, or the reader of a field.
    Variable(&'a ast::Variable),
    Writer(&'a ast::Variable),
    Method(&'a ast::Method),
    Type(&'a ast::TypeDeclaration),
    Import(&'a ast::Import),
}

pub struct Declaration<'a> {
    pub kind: DeclarationKind<'a>,
    pub name: MethodName,
    /// The name, where it is declared.
    pub span: Span,
    /// The offset from which a temporary has its value: the end of its statement.
    pub complete_at: u32,
    pub scope: ScopeId,
}

/// A request without a receiver.
pub struct Reference<'a> {
    pub request: &'a ast::Request,
    pub selector: Selector,
    pub scope: ScopeId,
    /// It is in the type of a `var` or of a result, which is evaluated elsewhere than it is
    /// written.
    pub is_displaced: bool,
}

/// An object that can be named by `self` or `outer`, or left implicit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    Object(ObjectId),
    /// The dialect or an earlier input, by its index among the module's imports.
    Dialect(u32),
}

#[derive(Default)]
pub struct Graph<'a> {
    pub scopes: PrimaryMap<ScopeId, Scope<'a>>,
    pub objects: PrimaryMap<ObjectId, Object<'a>>,
    pub declarations: PrimaryMap<DeclarationId, Declaration<'a>>,
    pub references: PrimaryMap<ReferenceId, Reference<'a>>,
    /// The expressions that have a literal block as an operand. Only these can become jumps.
    pub block_takers: Vec<&'a ast::Expression>,
    /// By a block's expression, a header, or a type declaration's statement. Also the scope in
    /// which an explicit request stands, if it may be from inside its receiver.
    pub scope_of: FxHashMap<NodeId, ScopeId>,
    /// By an object's body.
    pub object_of: FxHashMap<NodeId, ObjectId>,
    /// By a parameter or a statement. The writer of a field is the declaration after its reader.
    pub declaration_of: FxHashMap<NodeId, DeclarationId>,
    /// By an implicit request.
    pub reference_of: FxHashMap<NodeId, ReferenceId>,
    /// By a `self`, `Self` or `outer` expression.
    pub receiver_of: FxHashMap<NodeId, Receiver>,
    pub has_flags: bool,
}

macro_rules! index_by {
    ($($id:ident => $table:ident: $item:ident),*) => {$(
        impl<'a> Index<$id> for Graph<'a> {
            type Output = $item<'a>;

            fn index(&self, id: $id) -> &$item<'a> {
                &self.$table[id]
            }
        }
    )*};
}

index_by!(
    ScopeId => scopes: Scope,
    ObjectId => objects: Object,
    DeclarationId => declarations: Declaration,
    ReferenceId => references: Reference
);

impl Graph<'_> {
    /// `start` and each scope around it. The flag says whether the scope's declarations are
    /// visible, which those of an object are not from its parent expressions.
    pub fn outwards(&self, start: ScopeId) -> impl Iterator<Item = (ScopeId, bool)> {
        let is_object = |scope: ScopeId| matches!(self[scope].kind, ScopeKind::Object(_));
        std::iter::successors(Some((start, !is_object(start))), move |&(inner, _)| {
            let is_member = matches!(
                self[inner].kind,
                ScopeKind::Initialiser(_) | ScopeKind::Method(_) | ScopeKind::Type(_)
            );
            self[inner]
                .enclosing
                .map(|scope| (scope, is_member || !is_object(scope)))
        })
    }

    /// The method from which a `return` in `scope` returns.
    pub fn method_around(&self, scope: ScopeId) -> Option<ScopeId> {
        let (found, _) = self
            .outwards(scope)
            .find(|&(scope, _)| !matches!(self[scope].kind, ScopeKind::Block(_)))?;
        matches!(self[found].kind, ScopeKind::Method(_)).then_some(found)
    }

    pub fn is_local(&self, declaration: DeclarationId) -> bool {
        !matches!(self[self[declaration].scope].kind, ScopeKind::Object(_))
    }
}

impl Object<'_> {
    /// The first thing in the body that a trait may not contain.
    pub fn obstacle_to_trait(&self) -> Option<(Span, &'static str)> {
        self.body
            .statements
            .iter()
            .find_map(|statement| Some((statement.span, obstacle_to_trait(statement)?)))
    }
}

pub fn obstacle_to_trait(statement: &ast::Statement) -> Option<&'static str> {
    use ast::StatementKind::*;
    match &statement.kind {
        Variable(variable) if variable.is_var || variable.value.is_some() => Some("a field"),
        Reuse(reuse) if !reuse.is_use => Some("an 'inherit' clause"),
        Expression(_) | Assignment(_) | Return(_) => Some("a statement"),
        _ => None,
    }
}

impl<'a> Declaration<'a> {
    pub fn annotations(&self) -> &'a [ast::Annotation] {
        match self.kind {
            DeclarationKind::Parameter(_)
            | DeclarationKind::TypeParameter
            | DeclarationKind::Flag(_) => &[],
            DeclarationKind::Variable(variable) | DeclarationKind::Writer(variable) => {
                &variable.annotations
            }
            DeclarationKind::Method(method) => &method.annotations,
            DeclarationKind::Type(declared) => &declared.annotations,
            DeclarationKind::Import(import) => &import.annotations,
        }
    }

    fn is_annotated(&self, labels: &[&str]) -> bool {
        self.annotations()
            .iter()
            .any(|annotation| labels.contains(&&*annotation.name().text))
    }

    pub fn is_public(&self) -> bool {
        match self.kind {
            DeclarationKind::Method(_) | DeclarationKind::Type(_) => {
                !self.is_annotated(&["confidential"])
            }
            DeclarationKind::Writer(_) => self.is_annotated(&["public", "writable", "writeable"]),
            _ => self.is_annotated(&["public", "readable"]),
        }
    }

    pub fn is_override(&self) -> bool {
        !matches!(self.kind, DeclarationKind::Writer(_)) && self.is_annotated(&["override"])
    }

    pub(super) fn is_yielding(&self) -> bool {
        self.is_annotated(&["yielding", "extension"])
    }

    /// The label has this meaning only in the library.
    pub fn is_extension(&self) -> bool {
        self.is_annotated(&["extension"])
    }

    /// Whether it is a method whose whole body is `abstract` or `required`, which is how earlier
    /// versions of Grace wrote those annotations. It is so only if no module declares the word.
    pub(super) fn has_placeholder_body(&self, overrides: Overrides) -> bool {
        let DeclarationKind::Method(method) = self.kind else {
            return false;
        };
        let Some([only]) = method.body.as_deref() else {
            return false;
        };
        let ast::StatementKind::Expression(body) = &only.kind else {
            return false;
        };
        let ast::ExpressionKind::Request(request) = &body.kind else {
            return false;
        };
        request
            .as_identifier()
            .is_some_and(|name| PLACEHOLDERS.contains(&&*name.text) && !overrides.has(&name.text))
    }

    /// A marker declaration has a name, but nothing to run.
    pub fn is_marker(&self) -> bool {
        match self.kind {
            DeclarationKind::Variable(variable) => !variable.is_var && variable.value.is_none(),
            DeclarationKind::Type(declared) => declared.value.is_none(),
            DeclarationKind::Method(method) => {
                self.is_annotated(&["required", "abstract"])
                    || (method.body.is_none() && !self.is_annotated(&["primitive"]))
            }
            _ => false,
        }
    }

    pub fn is_var(&self) -> bool {
        matches!(self.kind, DeclarationKind::Variable(variable) if variable.is_var)
    }

    /// What messages call it.
    pub fn noun(&self) -> &'static str {
        match self.kind {
            DeclarationKind::Parameter(_) => "parameter",
            DeclarationKind::TypeParameter => "type parameter",
            DeclarationKind::Flag(_) => "flag",
            DeclarationKind::Variable(variable) if !variable.is_var => "constant",
            DeclarationKind::Variable(_) | DeclarationKind::Writer(_) => "variable",
            DeclarationKind::Method(method) => match method.kind {
                ast::MethodKind::Method => "method",
                ast::MethodKind::Class => "class",
                ast::MethodKind::Trait => "trait",
            },
            DeclarationKind::Type(_) => "type",
            DeclarationKind::Import(_) => "import",
        }
    }
}
