//! How an explanation names scopes, objects and declarations.

use crate::grace::names::graph::{DeclarationId, Receiver, ScopeId, ScopeKind};
use crate::grace::names::mentions::Definition;
use crate::grace::names::resolve::{Found, Target};
use crate::grace::names::{Analysis, MemberKind, ShapeKey};
use crate::source::Span;
use gracejit_ir::Position;

impl Analysis<'_> {
    pub(super) fn place(&self, span: Span) -> String {
        place(self.source.path(), self.source.position(span))
    }

    /// What a scope belongs to.
    pub(in crate::grace::names) fn scope_label(&self, scope: ScopeId) -> String {
        match self.graph[scope].kind {
            ScopeKind::Object(object) => self.graph[object].description.clone(),
            ScopeKind::Initialiser(_) => "initialiser".into(),
            ScopeKind::Method(method) => format!("method {}", method.header.method_name()),
            ScopeKind::Block(_) => "block".into(),
            ScopeKind::Type(declared) => format!("type {}", declared.name.text),
            ScopeKind::Signature(header) => format!("signature {}", header.method_name()),
        }
    }

    pub(super) fn scope_text(&self, scope: ScopeId) -> String {
        format!("{scope} ({})", self.scope_label(scope))
    }

    pub(super) fn shape_text(&self, key: ShapeKey) -> String {
        match (self.object_with(key), self.shape(key)) {
            (Some(object), _) => self.scope_text(self.graph[object].scope),
            (None, Some(shape)) => format!("{} in {}", shape.description, shape.path),
            (None, None) => "an object".into(),
        }
    }

    pub(super) fn receiver_text(&self, receiver: Receiver) -> String {
        self.shape_text(self.known_receiver(receiver).shape)
    }

    pub(super) fn declaration_text(&self, id: DeclarationId) -> String {
        let declared = &self.graph[id];
        format!(
            "the {} '{}' at {}, in {}",
            declared.noun(),
            declared.name,
            self.place(declared.span),
            self.scope_text(declared.scope)
        )
    }

    pub(super) fn member_text(&self, found: &Found) -> String {
        if let Some(declaration) = self.declaration_at(found.origin) {
            return self.declaration_text(declaration);
        }
        let noun = match found.member.kind {
            MemberKind::Method | MemberKind::Control => "method",
            MemberKind::Class => "class",
            MemberKind::Trait => "trait",
            MemberKind::Def => "constant",
            MemberKind::Var => "variable",
            MemberKind::Type => "type",
            MemberKind::Import => "import",
            MemberKind::Default => return "a default method".into(),
            MemberKind::Presumed => return "a method of a parent known only at run time".into(),
        };
        let path = self
            .shape(found.origin.constructor)
            .map_or("", |shape| &shape.path);
        format!(
            "the {noun} '{}' at {}",
            found.name,
            place(path, found.member.position)
        )
    }

    pub(super) fn target_text(&self, target: &Target) -> String {
        match target {
            Target::Local(local) | Target::Flag(local) => self.declaration_text(*local),
            Target::Member(_, found) | Target::Mismatch(_, found, _) => self.member_text(found),
            Target::Default(_) => "a default method, which every object has".into(),
            _ => "a name that every dialect has".into(),
        }
    }

    pub(super) fn definition_text(&self, definition: &Definition) -> String {
        match definition {
            Definition::Declared(id) => self.declaration_text(*id),
            Definition::Alias(alias) => {
                let (new, _) = self.headers_of(*alias);
                format!(
                    "the alias '{}' at {}, in {}",
                    new.method_name(),
                    self.place(new.span),
                    self.scope_text(self.graph[alias.clause.object].scope)
                )
            }
            Definition::Imported {
                shape,
                name,
                position,
            } => {
                let path = self.shape(*shape).map_or("", |shape| &shape.path);
                format!("'{name}' at {}", place(path, *position))
            }
            Definition::BuiltIn => "a default method".into(),
        }
    }
}

fn place(path: &str, Position { line, column }: Position) -> String {
    format!("{path}:{line}:{column}")
}
