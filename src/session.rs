//! A series of inputs to one machine, each of which sees the names that the earlier ones declared.
//!
//! Each input is a module of its own, so declaring a name again hides the old one, and code that
//! was compiled against the old one keeps it. An input that fails declares nothing.

use crate::loader::{self, LoaderSettings, UnitId};
use crate::machine::{Failure, Machine};
use gracejit_frontend::grace::Overrides;
use gracejit_frontend::grace::syntax::ast::{self, StatementKind};
use gracejit_frontend::{SourceFile, Span};
use gracejit_ir::Selector;
use gracejit_runtime::{Stop, Value};
use std::collections::HashMap;

/// Holds the value of an input's last expression. No program can declare or request a reserved
/// word.
const RESULT: &str = "object";

pub struct Session {
    pub machine: Machine,
    /// Oldest first.
    inputs: Vec<UnitId>,
    /// The last one that an input named.
    dialect: Option<ast::Name>,
    /// That of the last input, whether it named one or not.
    dialect_unit: Option<UnitId>,
    /// The names that can be requested without running any of the program, and their inputs.
    variables: HashMap<Box<str>, UnitId>,
}

impl Session {
    /// A later input may give any object an operator such as `&&`, and pass it to code compiled
    /// now.
    pub fn settings(settings: LoaderSettings) -> LoaderSettings {
        LoaderSettings {
            overrides: Overrides::OPERATORS,
            ..settings
        }
    }

    pub fn new(mut machine: Machine) -> Self {
        // The prompt, or the application, may want the lines that the program does not.
        machine.vm.share_standard_input();
        Self {
            machine,
            inputs: Vec::new(),
            dialect: None,
            dialect_unit: None,
            variables: HashMap::new(),
        }
    }

    /// Answers the value of the last statement, which is good until the machine next runs.
    pub fn evaluate(&mut self, source: SourceFile) -> Result<Value, Failure> {
        let mut ast = loader::parse(&source).map_err(Failure::Rejected)?;
        let inherited = self.dialect.clone().map(|name| ast::Name {
            span: Span::default(),
            ..name
        });
        let dialect = ast.dialect.take().or(inherited);
        ast.dialect = dialect.clone();
        let declared: Vec<_> = ast.body.statements.iter().filter_map(declaration).collect();
        let has_result = name_result(&mut ast);

        let loaded = self
            .machine
            .loader()
            .load_input(source, ast, &self.inputs, false);
        let unit = loaded.map_err(Failure::Rejected)?;
        self.machine.run(unit)?;
        self.dialect = dialect;
        self.dialect_unit = self.machine.loader().unit(unit).imports.first().copied();
        if !declared.is_empty() {
            self.inputs.push(unit);
        }
        for (name, is_variable) in declared {
            if is_variable {
                self.variables.insert(name, unit)
            } else {
                self.variables.remove(&name)
            };
        }
        if has_result {
            self.read(unit, RESULT).map_err(Failure::Stopped)
        } else {
            Ok(Value::DONE)
        }
    }

    /// Adds declarations that may use primitives.
    pub fn declare_privileged(&mut self, source: SourceFile) -> Result<(), Failure> {
        let ast = loader::parse(&source).map_err(Failure::Rejected)?;
        let unit = self
            .machine
            .loader()
            .load_input(source, ast, &[], true)
            .map_err(Failure::Rejected)?;
        self.machine.run(unit)?;
        self.inputs.push(unit);
        Ok(())
    }

    /// `operands` are the receiver and then the arguments. An `inside` request reaches confidential
    /// methods.
    pub fn request(
        &mut self,
        selector: Selector,
        operands: &[Value],
        inside: bool,
    ) -> Result<Value, Stop> {
        let vm = &mut self.machine.vm;
        let outcome = vm
            .request(selector, operands, inside)
            .map_err(|unwind| vm.take_stop(unwind));
        vm.conclude(outcome)
    }

    /// The objects in which a name is sought, innermost first: the inputs, and then the dialect.
    pub fn scopes(&mut self) -> Vec<Value> {
        let units: Vec<_> = self
            .inputs
            .iter()
            .rev()
            .copied()
            .chain(self.dialect_unit)
            .collect();
        units
            .into_iter()
            .filter_map(|unit| self.object_of(unit))
            .collect()
    }

    /// The value of a `def`, a `var` or an import.
    pub fn variable(&mut self, name: &str) -> Option<Value> {
        self.read(*self.variables.get(name)?, name).ok()
    }

    fn read(&mut self, unit: UnitId, name: &str) -> Result<Value, Stop> {
        let module = self.object_of(unit).expect("the input has run");
        self.request(Selector::simple(name, 0), &[module], true)
    }

    fn object_of(&mut self, unit: UnitId) -> Option<Value> {
        let module = self.machine.module_of(unit);
        self.machine.vm.module_object(module)
    }
}

/// If a statement adds to its module's methods: the name without parameters that it declares, or
/// else an empty one, and whether that is a variable.
fn declaration(statement: &ast::Statement) -> Option<(Box<str>, bool)> {
    Some(match &statement.kind {
        StatementKind::Variable(variable) => (variable.name.text.clone(), true),
        StatementKind::Import(import) => (import.name.text.clone(), true),
        StatementKind::Type(declaration) => (declaration.name.text.clone(), false),
        StatementKind::Method(method) => (method.header.method_name().to_string().into(), false),
        StatementKind::Reuse(_) => (Box::default(), false),
        StatementKind::Expression(_) | StatementKind::Assignment(_) | StatementKind::Return(_) => {
            return None;
        }
    })
}

/// Turns a final expression into `def RESULT = expression`, and answers whether there was one.
fn name_result(module: &mut ast::Module) -> bool {
    let Some(last) = module.body.statements.last_mut() else {
        return false;
    };
    let StatementKind::Expression(value) = &last.kind else {
        return false;
    };
    let name = ast::Name {
        text: RESULT.into(),
        span: Span {
            end: last.span.start,
            ..last.span
        },
    };
    let value = Some(value.clone());
    let variable = ast::Variable {
        is_var: false,
        name,
        declared_type: None,
        annotations: Vec::new(),
        value,
    };
    last.kind = StatementKind::Variable(Box::new(variable));
    true
}
