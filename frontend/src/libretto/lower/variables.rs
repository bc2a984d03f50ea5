//! Local variables: their names, where they live, and how functions capture them.
//!
//! A variable lives in a register of its own function, or in a cell if it is both assigned and
//! captured.

use super::{Lowerer, Site, Value};
use crate::emitter::Emitter;
use crate::libretto::program::{ClassId, Definition, Type};
use crate::libretto::syntax::ast::{self, Name};
use cranelift_entity::entity_impl;
use gracejit_ir::{FunctionKind, Instruction, Operand};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub u32);
entity_impl!(VariableId, "variable");

pub struct Variable {
    /// For a variable in a cell, the operand is the cell.
    value: Value,
    frame: usize,
    is_cell: bool,
    /// Only a variable that can be assigned has these.
    pub assignable: Option<(Site, Type)>,
    /// Each function that it passes new values through, with the extra arguments.
    pub keywords: Vec<(Name, Vec<VariableId>)>,
    pub is_set_once: bool,
    pub is_starred: bool,
    pub is_deferred: bool,
    /// If it holds a string literal with holes: the function that fills them, seeing what the
    /// literal sees.
    pub template: Option<VariableId>,
}

impl Variable {
    pub fn fixed(value: Value, frame: usize) -> Self {
        Self {
            value,
            frame,
            is_cell: false,
            assignable: None,
            keywords: Vec::new(),
            is_set_once: false,
            is_starred: false,
            is_deferred: false,
            template: None,
        }
    }

    /// A class that all its elements suit.
    pub fn class(&self) -> ClassId {
        self.value.class
    }
}

#[derive(Clone)]
pub enum Binding {
    Variable(VariableId),
    /// The nested functions of one name, each with the variable that holds it.
    Functions(Rc<[(Rc<Definition>, VariableId)]>),
}

#[derive(Default)]
pub struct Names {
    /// Innermost last, each with its index in `declared`.
    bindings: FxHashMap<Rc<str>, Vec<(usize, Binding)>>,
    declared: Vec<Rc<str>>,
}

impl Names {
    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    pub fn release(&mut self, mark: usize) {
        for name in self.declared.drain(mark..) {
            self.bindings.get_mut(&name).and_then(Vec::pop);
        }
    }

    pub fn bind(&mut self, name: &Rc<str>, binding: Binding) {
        self.bindings
            .entry(name.clone())
            .or_default()
            .push((self.declared.len(), binding));
        self.declared.push(name.clone());
    }

    pub fn get(&self, name: &str) -> Option<&Binding> {
        self.bindings.get(name)?.last().map(|(_, binding)| binding)
    }

    pub fn is_declared_since(&self, name: &str, mark: usize) -> bool {
        self.bindings
            .get(name)
            .and_then(|all| all.last())
            .is_some_and(|(index, _)| *index >= mark)
    }
}

impl Lowerer<'_> {
    /// Makes a variable of a value whose register will stay as it is.
    pub(super) fn fixed(&mut self, value: Value) -> VariableId {
        self.variables
            .push(Variable::fixed(value, self.frames.len() - 1))
    }

    pub(super) fn assignable(&mut self, name: &Name, holds: Type, initial: Operand) -> VariableId {
        let site = (self.scope.package, name.span);
        let is_cell = self.needs.contains(&site);
        let register = match is_cell {
            true => self.produce(|to| Instruction::NewCell { to, value: initial }),
            false => self.copy(initial),
        };
        let plain = Variable::fixed(Value::of_type(register, holds), self.frames.len() - 1);
        self.variables.push(Variable {
            is_cell,
            assignable: Some((site, holds)),
            ..plain
        })
    }

    pub(super) fn bind(&mut self, name: &Name, variable: VariableId) {
        self.names.bind(&name.text, Binding::Variable(variable));
    }

    pub(super) fn bind_declared(&mut self, declaration: &ast::Variable, id: VariableId) {
        let variable = &mut self.variables[id];
        let annotation = &declaration.annotation;
        variable.is_starred = annotation.is_starred || annotation.limit.is_some();
        variable.is_deferred = declaration.kind == ast::VariableKind::Deferred;
        self.bind(&declaration.name, id);
    }

    /// The variable that `name` means, which may be a new `_name` of an enclosing function.
    pub(super) fn variable_named(&mut self, name: &Name) -> Option<VariableId> {
        match self.names.get(&name.text) {
            Some(&Binding::Variable(variable)) => return Some(variable),
            None if name.text.starts_with('_') => {}
            _ => return None,
        }
        let mut met = self
            .frames
            .iter()
            .rev()
            .flat_map(|frame| frame.underscored.iter().flatten());
        if let Some(&(_, variable)) = met.find(|(text, _)| *text == name.text) {
            return Some(variable);
        }
        let frame = self
            .frames
            .iter()
            .rposition(|frame| frame.underscored.is_some())?;
        let register = Emitter::late_parameter(self.frames[frame].underscored.as_ref()?.len());
        let variable = self
            .variables
            .push(Variable::fixed(Value::any(register), frame));
        self.frames[frame]
            .underscored
            .as_mut()?
            .push((name.text.clone(), variable));
        Some(variable)
    }

    /// The variable's value, or its cell.
    fn holder(&mut self, id: VariableId) -> Operand {
        let Variable {
            value,
            frame,
            assignable,
            ..
        } = self.variables[id];
        if frame + 1 == self.frames.len() || matches!(value.operand, Operand::Constant(_)) {
            return value.operand;
        }
        self.needs.extend(assignable.map(|(site, _)| site));
        let index = self.frame().captures.insert_full(id).0 as u32;
        self.produce(|to| Instruction::LoadCapture { to, index })
            .into()
    }

    pub(super) fn read(&mut self, id: VariableId) -> Value {
        let holder = self.holder(id);
        let Variable {
            value,
            is_cell,
            assignable,
            ..
        } = &self.variables[id];
        let value = *value;
        let operand = match (*is_cell, assignable.is_some()) {
            (true, _) => {
                let cell = self.in_register(holder);
                let variable = id.as_u32();
                self.produce(|to| Instruction::LoadCell { to, cell, variable })
                    .into()
            }
            // The rest of the expression may assign to it.
            (false, true) => self.copy(holder).into(),
            (false, false) => holder,
        };
        Value { operand, ..value }
    }

    pub(super) fn write(&mut self, id: VariableId, value: Operand) {
        let holder = self.holder(id);
        let register = self.in_register(holder);
        match self.variables[id].is_cell {
            true => self.emit(Instruction::StoreCell {
                cell: register,
                value,
                variable: id.as_u32(),
            }),
            false => self.set(register, value),
        }
    }

    /// Makes a block. Backtraces show it under `name`, or else under that of the function around
    /// it.
    pub(super) fn closure(
        &mut self,
        name: Option<&str>,
        arity: usize,
        body: impl FnOnce(&mut Self, &[Operand]) -> Operand,
    ) -> Operand {
        let outer = self.frame();
        let name =
            (!outer.is_hidden).then(|| name.map_or_else(|| outer.name.clone(), String::from));
        let (body, captured) = self.function(FunctionKind::Block, name.as_deref(), arity, body);
        let captures = captured
            .into_iter()
            .map(|variable| self.holder(variable))
            .collect();
        self.produce(|to| Instruction::NewBlock {
            to,
            body,
            matcher: None,
            captures,
        })
        .into()
    }
}
