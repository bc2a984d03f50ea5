//! Runs modules under the hooks of their dialects: checkers first, and then each module between its
//! `atStart` and its `atEnd`.
//!
//! A checker is Grace code, so its dialect has to run before it can. Nothing else runs until every
//! checker has passed. `lib/ast/hooks.grace` makes the requests of `thisDialect`.

use crate::loader::{Origin, UnitId};
use crate::program::Program;
use gracejit_frontend::grace::view::{Attribute, NodeId, Tree};
use gracejit_frontend::{Diagnostic, Rejection, SourceFile, Span};
use gracejit_ir::{Position, Selector};
use gracejit_runtime::{HostValue, Unwind, Value, Vm};
use std::cell::RefCell;
use std::rc::Rc;

const HOOKS: &str = "ast/hooks";

pub enum Refusal {
    Complaint(Rejection),
    Unwinding(Unwind),
}

impl From<Unwind> for Refusal {
    fn from(unwind: Unwind) -> Self {
        Self::Unwinding(unwind)
    }
}

/// Runs a module after its imports.
pub fn run(program: &RefCell<Program>, vm: &mut Vm, unit: UnitId) -> Result<(), Refusal> {
    let mut runner = Runner { program, vm };
    if !program.borrow().loader.has_any_hooks() {
        return runner.run_one(unit);
    }
    runner.check_all(unit)?;
    runner.run_all(unit)
}

/// Runs only the checkers of a module and of its imports, and the dialects that have them.
pub fn check(program: &RefCell<Program>, vm: &mut Vm, unit: UnitId) -> Result<(), Refusal> {
    Runner { program, vm }.check_all(unit)
}

/// Tells the dialect of the innermost module that was running that it will not reach its end.
/// Answers `None` if there is no such module.
pub fn abort(program: &RefCell<Program>, vm: &mut Vm) -> Option<Result<(), Refusal>> {
    let unit = program.borrow_mut().unfinished.pop()?;
    Some(
        Runner { program, vm }
            .request_hook("abortIn(_)", unit, &[])
            .map(drop),
    )
}

struct Runner<'a> {
    program: &'a RefCell<Program>,
    vm: &'a mut Vm,
}

impl Runner<'_> {
    fn check_all(&mut self, last: UnitId) -> Result<(), Refusal> {
        // A dialect comes before the modules that are written in it, so whatever runs here has been
        // checked.
        let units = self.program.borrow_mut().units_to_run(self.vm, last);
        for unit in units {
            if let Some(tree) = self.tree_of(unit) {
                self.run_all(self.dialect_of(unit))?;
                self.check_one(unit, tree)?;
            }
        }
        Ok(())
    }

    fn run_all(&mut self, last: UnitId) -> Result<(), Refusal> {
        let units = self.program.borrow_mut().units_to_run(self.vm, last);
        units.into_iter().try_for_each(|unit| self.run_one(unit))
    }

    fn run_one(&mut self, unit: UnitId) -> Result<(), Refusal> {
        let module = self.program.borrow_mut().module_of(self.vm, unit);
        // An earlier module may have loaded this one by name.
        if self.tree_of(unit).is_none() || self.vm.module_object(module).is_some() {
            return Ok(self.vm.import(module)?);
        }
        let name = self
            .program
            .borrow()
            .loader
            .unit(unit)
            .module
            .name
            .to_string();
        self.request_hook("startIn(_)named(_)", unit, &[name.into()])?;
        self.program.borrow_mut().unfinished.push(unit);
        self.vm.import(module)?;
        self.program
            .borrow_mut()
            .unfinished
            .retain(|&other| other != unit);
        let object = self.vm.module_object(module).expect("it has just run");
        let object = self.vm.to_host(object);
        self.request_hook("endIn(_)of(_)", unit, &[object])
            .map(drop)
    }

    fn check_one(&mut self, unit: UnitId, tree: Rc<Tree>) -> Result<(), Refusal> {
        let source = match &self.program.borrow().loader.unit(unit).origin {
            Origin::Source(source) => Rc::new(source.clone()),
            _ => unreachable!("only a Grace source has a tree"),
        };
        let root = f64::from(tree.root.0);
        let unplaced = span_of_dialect(&tree);
        let text = source.clone();
        let reader = self.vm.add_host_function(Box::new(move |question| {
            answer(&tree, &text, question).ok_or_else(|| "there is no such node".into())
        }));
        let arguments = [(reader as f64).into(), root.into()];
        let verdict = self.request_hook("checkIn(_)tree(_)root(_)", unit, &arguments)?;
        match complaint(self.vm.to_host(verdict), &source, unplaced) {
            Some(fault) => Err(Refusal::Complaint(Rejection::new(&source, [fault]))),
            None => Ok(()),
        }
    }

    fn tree_of(&self, unit: UnitId) -> Option<Rc<Tree>> {
        self.program.borrow().loader.unit(unit).tree.clone()
    }

    fn dialect_of(&self, unit: UnitId) -> UnitId {
        self.program.borrow().loader.unit(unit).imports[0]
    }

    /// The first argument is the dialect of `unit`, which has run.
    fn request_hook(
        &mut self,
        name: &str,
        unit: UnitId,
        more: &[HostValue],
    ) -> Result<Value, Refusal> {
        let hooks = self.program.borrow_mut().loader.library_module(HOOKS);
        let hooks = hooks
            .map_err(Refusal::Complaint)?
            .expect("the library has it");
        let mut operands = Vec::new();
        for unit in [hooks, self.dialect_of(unit)] {
            let module = self.program.borrow_mut().module_of(self.vm, unit);
            self.vm.import(module)?;
            // A module's object never moves. The dialect lacks one only if it once failed to start.
            operands.push(self.vm.module_object(module).unwrap_or(Value::DONE));
        }
        for argument in more {
            let value = self.vm.value_for(argument);
            operands.push(value.map_err(|fault| self.vm.raise(fault))?);
        }
        Ok(self.vm.request(Selector::parse(name), &operands, false)?)
    }
}

fn span_of_dialect(tree: &Tree) -> Span {
    match tree.nodes[tree.root].attribute("theDialect") {
        Some(&Attribute::Node(dialect)) => tree.nodes[dialect].span,
        _ => Span::default(),
    }
}

/// Answers a question of `lib/ast/nodes.grace`: the number of a node, and the name of an attribute.
fn answer(tree: &Tree, source: &SourceFile, question: &[HostValue]) -> Option<HostValue> {
    let [HostValue::Number(number), HostValue::String(name)] = question else {
        return None;
    };
    let node = tree.nodes.get(NodeId(*number as u32))?;
    let number_of = |id: &NodeId| HostValue::Number(id.0.into());
    let numbers_of = |ids: &[NodeId]| HostValue::Sequence(ids.iter().map(number_of).collect());
    Some(match &name[..] {
        "kind" => node.kind.into(),
        "source" => source.slice(node.span).into(),
        "parent" => node.parent.as_ref().map_or(false.into(), number_of),
        "children" => numbers_of(&node.children),
        "place" => {
            // A range ends at its last character, not after it.
            let last = source.slice(node.span).char_indices().next_back();
            let start = source.position(node.span);
            let end =
                source.position_at(node.span.start + last.map_or(0, |(offset, _)| offset as u32));
            let numbers = [start.line, start.column, end.line, end.column];
            HostValue::Sequence(numbers.map(|number| f64::from(number).into()).into())
        }
        _ => match node.attribute(name) {
            None => false.into(),
            Some(&Attribute::Truth(truth)) => truth.into(),
            Some(&Attribute::Number(number)) => number.into(),
            Some(Attribute::Text(text)) => text.clone().into(),
            Some(Attribute::Node(id)) => number_of(id),
            Some(Attribute::Nodes(ids)) => numbers_of(ids),
        },
    })
}

/// A complaint is a message and a remedy, and then perhaps the two ends of a range.
fn complaint(verdict: HostValue, source: &SourceFile, unplaced: Span) -> Option<Diagnostic> {
    let HostValue::Sequence(verdict) = verdict else {
        return None;
    };
    let [
        HostValue::String(message),
        HostValue::String(help),
        range @ ..,
    ] = &verdict[..]
    else {
        return None;
    };
    let fault = Diagnostic::error(span_of_range(range, source).unwrap_or(unplaced), message);
    Some(if help.is_empty() {
        fault
    } else {
        fault.with_help(help)
    })
}

/// A checker may make up any range, so a column beyond its line means the end of that.
fn span_of_range(range: &[HostValue], source: &SourceFile) -> Option<Span> {
    use HostValue::Number;
    let &[
        Number(first_line),
        Number(first_column),
        Number(last_line),
        Number(last_column),
    ] = range
    else {
        return None;
    };
    let offset = |line: f64, column: f64| {
        let line = line as u32;
        let column = (column as u32).max(1);
        let end_of_line = source.line(line)?.end;
        Some(
            source
                .offset_of(Position { line, column })
                .unwrap_or(end_of_line),
        )
    };
    let start = offset(first_line, first_column)?;
    let end = offset(last_line, last_column + 1.0)
        .unwrap_or(start)
        .max(start);
    Some(Span { start, end })
}
