//! Lowers object constructors.
//!
//! The methods go first: what they capture becomes hidden fields. What only the initialiser uses
//! is merely passed to it, and takes no room in the object.

use super::variables::{Captures, Variable};
use super::{Destination, Frame, Lowerer};
use crate::emitter::Emitter;
use crate::grace::names::graph::{DeclarationId, DeclarationKind, ObjectId};
use crate::grace::syntax::ast::{Statement, StatementKind};
use crate::source::Span;
use cranelift_entity::EntityRef;
use gracejit_ir::table::Entry;
use gracejit_ir::{
    Constant, Constructor, ConstructorId, Field, FieldId, FieldKind, FunctionKind, Instruction,
    Member, MemberBody, Operand, Register,
};
use rustc_hash::FxHashMap;

/// The field of each declaration that has one.
type Fields = FxHashMap<DeclarationId, FieldId>;

pub(super) struct LoweredObject {
    pub constructor: Constructor,
    captures: Vec<Variable>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn construct(
        &mut self,
        object: ObjectId,
        span: Span,
        destination: Destination,
    ) -> Operand {
        let mark = self.frame.code.mark();
        let mut operands = Vec::new();
        for reuse in &self.analysis.graph[object].reuses {
            let blueprint = self.temporary();
            let mark = self.frame.code.mark();
            self.expression(&reuse.parent, Destination::Parent(blueprint));
            self.frame.code.release(mark);
            operands.push(blueprint.into());
        }
        let constructor = self.constructor_id(object);
        if self.objects[&object].is_none() {
            self.objects[&object] = Some(self.constructor(object));
        }
        let captures = self.objects[&object]
            .as_ref()
            .map(|lowered| lowered.captures.clone())
            .unwrap_or_default();
        operands.extend(self.holders(&captures, span));
        let operands = operands.into();
        self.produce(mark, destination, span, |to, usage| {
            Instruction::Construct {
                to,
                constructor,
                operands,
                usage,
            }
        })
    }

    pub(super) fn constructor_id(&mut self, object: ObjectId) -> ConstructorId {
        let entry = self.objects.entry(object);
        let id = ConstructorId::new(entry.index());
        entry.or_default();
        id
    }

    fn constructor(&mut self, id: ObjectId) -> LoweredObject {
        let analysis = self.analysis;
        let object = &self.analysis.graph[id];
        let (mut fields, field_of) = self.declared_fields(id);
        let mut captures = Captures {
            first_field: fields.len(),
            ..Captures::default()
        };
        let members = object
            .members
            .entries()
            .map(|own| self.member(id, own, &field_of, &mut captures))
            .collect();
        let hidden = |&variable: &Variable| Field {
            name: self.variable_name(variable),
            kind: FieldKind::Capture,
        };
        fields.extend(captures.variables.iter().map(hidden));

        let name = if id == ObjectId::MODULE {
            "module".into()
        } else {
            format!("initialiser of {}", object.description)
        };
        let frame = object_frame(id, name, FunctionKind::Initialiser);
        let initialiser = self.function(frame, &mut captures, object.body.span, |lowerer| {
            lowerer.initialiser(id, &field_of)
        });
        let shape = analysis.object_shape(id).expect("every shape is complete");
        let constructor = Constructor {
            description: object.description.clone(),
            position: analysis.source.position(object.body.span),
            is_trait: shape.is_trait,
            is_yielding: analysis.is_yielding(id),
            parents: shape
                .parents
                .iter()
                .map(|(clause, _)| clause.clone())
                .collect(),
            conflicts: analysis.options.policies.conflicts(),
            objections: self.objections.remove(&id).unwrap_or_default(),
            capture_count: captures.variables.len() as u32,
            fields,
            members,
            initialiser,
        };
        LoweredObject {
            constructor,
            captures: captures.variables.into_iter().collect(),
        }
    }

    fn declared_fields(&self, object: ObjectId) -> (Vec<Field>, Fields) {
        let graph = &self.analysis.graph;
        let mut fields = Vec::new();
        let mut field_of = Fields::default();
        for &id in &graph[graph[object].scope].declarations {
            let name = graph[id].name.to_string();
            let kind = match graph[id].kind {
                _ if graph[id].is_marker() || name == "_" => continue,
                DeclarationKind::Variable(variable) if variable.is_var => FieldKind::Var,
                DeclarationKind::Variable(_) => FieldKind::Def,
                DeclarationKind::Type(_) => FieldKind::Memo,
                DeclarationKind::Method(method) if method.is_once => FieldKind::Memo,
                _ => continue,
            };
            if kind == FieldKind::Var {
                field_of.insert(DeclarationId(id.0 + 1), FieldId::new(fields.len()));
            }
            field_of.insert(id, FieldId::new(fields.len()));
            fields.push(Field {
                name: name.into(),
                kind,
            });
        }
        (fields, field_of)
    }

    fn member(
        &mut self,
        object: ObjectId,
        own: &Entry<DeclarationId>,
        fields: &Fields,
        captures: &mut Captures,
    ) -> Member {
        let id = own.payload;
        let graph = &self.analysis.graph;
        let declaration = &self.analysis.graph[id];
        let span = declaration.span;
        let body = match declaration.kind {
            _ if declaration.is_marker() => MemberBody::Required,
            DeclarationKind::Variable(_) => MemberBody::Reader(fields[&id]),
            DeclarationKind::Writer(_) if self.checked_type(id).is_none() => {
                MemberBody::Writer(fields[&id])
            }
            _ => {
                let owner = graph[object]
                    .name
                    .as_ref()
                    .map_or(String::new(), |owner| format!("{owner}."));
                let frame = object_frame(
                    object,
                    format!("{owner}{}", declaration.name),
                    FunctionKind::Method,
                );
                MemberBody::Method(self.function(frame, captures, span, |lowerer| {
                    lowerer.member_function(id, fields)
                }))
            }
        };
        let signature = match declaration.kind {
            DeclarationKind::Method(method)
                if !declaration.is_marker() && self.has_checks(&method.header) =>
            {
                let frame = object_frame(
                    object,
                    format!("signature of {}", declaration.name),
                    FunctionKind::Method,
                );
                Some(self.function(frame, captures, span, |lowerer| {
                    lowerer.signature_method(&method.header)
                }))
            }
            _ => None,
        };
        Member {
            name: declaration.name.clone(),
            is_public: declaration.is_public(),
            is_override: declaration.is_override(),
            is_required: own.is_required,
            is_yielding: own.is_yielding,
            is_extension: own.is_yielding && declaration.is_extension(),
            is_type: matches!(declaration.kind, DeclarationKind::Type(_)),
            position: self.analysis.source.position(span),
            body,
            signature,
        }
    }

    fn member_function(&mut self, id: DeclarationId, fields: &Fields) {
        let declaration = &self.analysis.graph[id];
        let span = declaration.span;
        match declaration.kind {
            DeclarationKind::Method(method) => self.method(method, fields.get(&id).copied()),
            DeclarationKind::Type(declared) => self.type_method(declared, fields[&id]),
            DeclarationKind::Import(import) => {
                self.deliver_constant(
                    Constant::Import(self.analysis.import_index(import)),
                    Destination::Return,
                    span,
                );
            }
            _ => {
                let value = self.add_parameter("value").into();
                self.check_variable(id, value, span);
                self.emit(
                    Instruction::StoreField {
                        field: fields[&id],
                        value,
                    },
                    span,
                );
                self.deliver_constant(Constant::Done, Destination::Return, span);
            }
        }
    }

    fn initialiser(&mut self, id: ObjectId, fields: &Fields) {
        let object = &self.analysis.graph[id];
        let span = object.body.span;
        let blueprints: Vec<_> = object
            .reuses
            .iter()
            .map(|_| self.add_parameter("parent"))
            .collect();
        for index in 0..self.frame.captures.variables.len() {
            let field = FieldId::new(self.frame.captures.first_field + index);
            self.emit(
                Instruction::StoreField {
                    field,
                    value: Emitter::late_parameter(index).into(),
                },
                span,
            );
        }
        for is_use in [true, false] {
            for (parent, reuse) in object
                .reuses
                .iter()
                .enumerate()
                .filter(|(_, reuse)| reuse.is_use == is_use)
            {
                let instruction = Instruction::InitialiseParent {
                    parent: parent as u32,
                    blueprint: blueprints[parent],
                };
                self.emit(instruction, reuse.parent.span);
            }
        }
        for statement in &object.body.statements {
            let mark = self.frame.code.mark();
            self.object_statement(id, statement, fields);
            self.frame.code.release(mark);
        }
        self.emit(
            Instruction::Return {
                value: Register::RECEIVER.into(),
            },
            span,
        );

        let names: Vec<_> = self
            .frame
            .captures
            .variables
            .iter()
            .map(|&variable| self.variable_name(variable))
            .collect();
        self.frame
            .code
            .insert_late_parameters(1 + blueprints.len() as u32, names.len() as u32);
        self.frame.parameters.extend(names);
    }

    fn object_statement(&mut self, object: ObjectId, statement: &'a Statement, fields: &Fields) {
        let graph = &self.analysis.graph;
        match &statement.kind {
            StatementKind::Variable(variable) => {
                let Some(value) = &variable.value else { return };
                let id = graph.declaration_of[&statement.id];
                let span = variable.name.span;
                let value = self.expression(value, Destination::Anywhere);
                self.check_variable(id, value, span);
                if let Some(&field) = fields.get(&id) {
                    self.emit(Instruction::StoreField { field, value }, span);
                }
            }
            StatementKind::Type(_) => {}
            _ => self.statement(statement, graph[object].initialiser, Destination::Discard),
        }
    }
}

/// The frame of a function whose register 0 is the object.
fn object_frame(object: ObjectId, name: String, kind: FunctionKind) -> Frame {
    let mut frame = Frame::new(name, kind);
    frame
        .registers
        .insert(Variable::SelfOf(object), Register::RECEIVER);
    frame
}
