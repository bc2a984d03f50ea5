//! What a whole program defines, and which definitions each package sees.
//!
//! Functions, methods, fields, constructors and named objects are all [`Definition`]s, so one
//! algorithm chooses among everything that a name can mean. Those inside classes are seen
//! everywhere, which is what duck typing needs; the others only where they are defined or imported.

mod classes;
mod declare;
mod overloads;
mod overriding;

pub use classes::{ClassId, Classes, Origin};
pub use overloads::{Fit, Overloads, Shape, Source};

use super::syntax::Operators;
use super::syntax::ast::{self, Form, Name, VariableKind};
use crate::{Diagnostic, SourceFile};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use gracejit_ir::slips;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageId(pub u32);
entity_impl!(PackageId, "package");

type Table = FxHashMap<Rc<str>, Vec<Rc<Definition>>>;

/// A program that has been parsed and whose definitions have been checked.
pub struct Program {
    /// Each comes after those that it imports, so the main one is last.
    pub(super) packages: PrimaryMap<PackageId, Package>,
    pub(super) operators: Operators,
    pub(super) classes: Classes,
    pub(super) definitions: Vec<Rc<Definition>>,
    /// The members of classes, and the predefined functions.
    everywhere: Table,
    entities: FxHashMap<(PackageId, Rc<str>), ClassId>,
}

pub struct Package {
    pub source: SourceFile,
    pub ast: ast::Package,
    /// The bytecode numbers the lines of all the files together.
    pub lines_before: u32,
    names: Table,
    /// These names together with those that are seen everywhere, as far as they have been asked
    /// for.
    visible: RefCell<FxHashMap<Rc<str>, Rc<Overloads>>>,
    classes: FxHashMap<Rc<str>, ClassId>,
}

/// A class and a cardinality.
#[derive(Clone, Copy)]
pub struct Type {
    pub class: ClassId,
    pub limit: Option<u32>,
}

pub struct Parameter {
    pub declaration: Rc<ast::Variable>,
    pub accepts: Type,
}

/// Of two definitions that suit a call equally, the one of higher rank is chosen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Predefined,
    /// A field or a constructor, which a getter, a setter or a factory may stand in for.
    Implied,
    Member,
    External,
}

pub enum Body {
    Function(Rc<ast::Function>),
    /// The function at this index among the nested ones of its name.
    Nested(usize, Rc<ast::Function>),
    /// A method of the support module.
    Library(Rc<str>),
    Read(Rc<ast::Variable>),
    Write(Rc<ast::Variable>),
    Construct(ClassId),
    Object(ClassId),
    /// The `do` of `%name`, which calls what the name means.
    Entity,
}

pub struct Definition {
    /// The name of its method in the bytecode, which no other definition has.
    pub symbol: Rc<str>,
    pub name: Name,
    pub package: PackageId,
    pub form: Form,
    pub context: ClassId,
    pub is_collection: bool,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub rank: Rank,
    pub is_private: bool,
    pub body: Body,
}

impl Type {
    pub const ANYTHING: Self = Self {
        class: ClassId::ANY,
        limit: None,
    };
}

impl Parameter {
    /// Whether dispatch, which must look at the argument anyway, also makes sure that it is not
    /// several values.
    pub fn is_counted_by_caller(&self) -> bool {
        let is_single = self.accepts.limit == Some(1) && !self.declaration.annotation.is_starred;
        is_single && self.accepts.class != ClassId::ANY
    }
}

impl Definition {
    pub fn is_field(&self) -> bool {
        matches!(self.body, Body::Read(_) | Body::Write(_))
    }

    /// Whether it is written inside a class or an object.
    pub fn is_member(&self) -> bool {
        self.rank == Rank::Member || (self.rank == Rank::Implied && self.is_field())
    }
}

/// The name under which the definitions that assign to a field are found.
pub fn writer_name(field: &str) -> Rc<str> {
    format!("{field}=").into()
}

impl Program {
    pub(super) fn main(&self) -> PackageId {
        PackageId::new(self.packages.len() - 1)
    }

    /// All that `name` may mean in a package.
    pub(super) fn visible(&self, package: PackageId, name: &str) -> Rc<Overloads> {
        let Package { names, visible, .. } = &self.packages[package];
        let all = [names, &self.everywhere]
            .into_iter()
            .filter_map(|table| table.get(name))
            .flatten();
        visible
            .borrow_mut()
            .entry(name.into())
            .or_insert_with(|| Rc::new(all.cloned().collect()))
            .clone()
    }

    pub(super) fn class_named(&self, package: PackageId, name: &str) -> Option<ClassId> {
        let declared = self
            .packages
            .get(package)
            .and_then(|package| package.classes.get(name));
        declared.copied().or_else(|| Classes::built_in(name))
    }

    pub(super) fn object_named(&self, package: PackageId, name: &str) -> Option<ClassId> {
        self.class_named(package, name)
            .filter(|&class| self.classes[class].is_object())
    }

    /// The class of the object `%name`.
    pub(super) fn entity(&self, package: PackageId, name: &Rc<str>) -> Option<ClassId> {
        self.object_named(package, name)
            .or_else(|| self.entities.get(&self.entity_key(package, name)).copied())
    }

    /// An imported name is the same entity as in its own package.
    fn entity_key(&self, package: PackageId, name: &Rc<str>) -> (PackageId, Rc<str>) {
        let first = self.packages[package]
            .names
            .get(name)
            .and_then(|all| all.first());
        (
            first.map_or(package, |definition| definition.package),
            name.clone(),
        )
    }

    pub(super) fn class(&self, package: PackageId, name: &Name) -> Result<ClassId, Diagnostic> {
        self.class_named(package, &name.text).ok_or_else(|| {
            let fault = Diagnostic::error(name.span, format!("there is no class {}", name.text));
            if let Some(help) = crate::advice::for_libretto_class(&name.text) {
                return fault.with_help(help);
            }
            let declared = self.packages[package].classes.keys().map(|known| &**known);
            match nearest(
                &name.text,
                declared.chain(["Int", "Real", "String", "Any", "Function"]),
            ) {
                Some(known) => fault.with_help(format!("did you mean {known}?")),
                None => fault,
            }
        })
    }

    /// A defined name that `name` may be a slip for.
    pub(super) fn name_like(&self, package: PackageId, name: &str) -> Option<&str> {
        let tables = [&self.packages[package].names, &self.everywhere];
        nearest(
            name,
            tables
                .into_iter()
                .flat_map(|table| table.keys())
                .map(|known| &**known),
        )
    }

    /// Something with no type and no star holds one value if `is_stored`, and otherwise any number.
    pub(super) fn type_of(
        &self,
        package: PackageId,
        annotation: &ast::Annotation,
        is_stored: bool,
    ) -> Result<Type, Diagnostic> {
        let class = annotation
            .class
            .as_ref()
            .map(|name| self.class(package, name))
            .transpose()?;
        let is_single = !annotation.is_starred && (is_stored || class.is_some());
        Ok(Type {
            class: class.unwrap_or(ClassId::ANY),
            limit: annotation.limit.or(is_single.then_some(1)),
        })
    }

    pub(super) fn parameters(
        &self,
        package: PackageId,
        declarations: &[Rc<ast::Variable>],
    ) -> Result<Vec<Parameter>, Diagnostic> {
        let parameter = |declaration: &Rc<ast::Variable>| {
            let is_stored = matches!(declaration.kind, VariableKind::Fix | VariableKind::Var);
            let accepts = self.type_of(package, &declaration.annotation, is_stored)?;
            Ok(Parameter {
                declaration: declaration.clone(),
                accepts,
            })
        };
        declarations.iter().map(parameter).collect()
    }

    /// The definition of an external function, from which the other kinds differ a little.
    pub(super) fn function(
        &self,
        package: PackageId,
        function: &Rc<ast::Function>,
    ) -> Result<Definition, Diagnostic> {
        let context = match &function.context {
            Some(name) if function.context_is_entity => self.entity(package, &name.text),
            Some(name) => Some(self.class(package, name)?),
            None => None,
        };
        Ok(Definition {
            symbol: format!(
                "{}@{}.{}",
                function.name.text, package.0, function.name.span.start
            )
            .into(),
            name: function.name.clone(),
            package,
            form: function.form,
            context: context.unwrap_or(ClassId::ANY),
            is_collection: function.is_collection || &*function.name.text == "nextSeq_",
            parameters: self.parameters(package, &function.parameters)?,
            result: self.type_of(package, &function.result, false)?,
            rank: Rank::External,
            is_private: function.marks.is_private,
            body: Body::Function(function.clone()),
        })
    }
}

fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let slip = |known| Some((slips::between(name, known, strsim::osa_distance)?, known));
    known.filter_map(slip).min().map(|(_, known)| known)
}

/// Rejects a set of functions of one name that holds both kinds.
pub fn check_kinds<'a>(
    mut functions: impl Iterator<Item = &'a Definition>,
) -> Result<(), Diagnostic> {
    let Some(first) = functions.next() else {
        return Ok(());
    };
    let Some(other) = functions.find(|other| other.is_collection != first.is_collection) else {
        return Ok(());
    };
    let message = format!(
        "{} has both collection-wise and element-wise definitions",
        other.name.text
    );
    Err(Diagnostic::error(other.name.span, message).with_help("give one of them another name"))
}
