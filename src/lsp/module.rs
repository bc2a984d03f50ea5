//! One analysed module, which owns its text and keeps its imports alive.

use super::lines::Lines;
use crate::library;
use gracejit_frontend::grace::syntax::{self, Recovered, ast};
use gracejit_frontend::grace::{self, Analysis, Interface, Options, Overrides, Policies};
use gracejit_frontend::{Diagnostic, SourceFile, Span};
use lsp_types::{Position, Range};
use std::cell::OnceCell;
use std::path::PathBuf;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Library(String),
    /// The path is canonical if the file exists, so a file is one module however it is reached.
    File(PathBuf),
    /// A text that is in no file, by its URI.
    Unsaved(String),
}

pub struct Text {
    pub source: SourceFile,
    lines: Lines,
}

impl Text {
    pub fn new(source: SourceFile, has_mark: bool) -> Self {
        let lines = Lines::of(source.text(), has_mark);
        Self { source, lines }
    }

    pub fn range(&self, span: Span) -> Range {
        self.lines.range(self.source.text(), span)
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.lines.offset(self.source.text(), position)
    }
}

/// A text with its tree. It outlasts the changes of the modules that it imports.
pub struct Parsed {
    pub text: Text,
    pub ast: ast::Module,
    pub faults: Vec<Diagnostic>,
}

impl Parsed {
    pub fn of(text: Text) -> Self {
        let Recovered { module, faults } = syntax::parse_with_recovery(&text.source);
        Self {
            text,
            ast: module,
            faults,
        }
    }
}

pub enum Import {
    Found(Rc<Module>),
    Missing(Diagnostic),
}

impl PartialEq for Import {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Found(one), Self::Found(other)) => Rc::ptr_eq(one, other),
            (Self::Missing(one), Self::Missing(other)) => one == other,
            _ => false,
        }
    }
}

/// All that the analysis of a module depends on.
pub struct Inputs {
    pub key: Key,
    pub name: String,
    pub parsed: Rc<Parsed>,
    /// One for each of [`grace::imports`].
    pub imports: Vec<Import>,
    /// For the modules of the library that know it.
    pub core: Option<Rc<Module>>,
    pub policies: Policies,
}

struct Owner {
    inputs: Inputs,
    /// What stands for an import that is missing.
    unknown: Interface,
    overrides: Overrides,
}

self_cell::self_cell!(
    /// An analysis borrows the tree and the text, so they are kept together.
    struct Analysed {
        owner: Owner,
        #[covariant]
        dependent: Analysis,
    }
);

pub struct Module {
    analysed: Analysed,
    interface: OnceCell<Interface>,
}

impl Module {
    pub fn new(inputs: Inputs) -> Self {
        let own_imports = found(&inputs.imports).filter(|module| !module.is_library());
        let overrides = own_imports
            .map(|module| module.analysed.borrow_owner().overrides)
            .fold(grace::overrides(&inputs.parsed.ast), |all, more| all | more);
        let owner = Owner {
            inputs,
            unknown: Interface::unknown(),
            overrides,
        };
        Self {
            analysed: Analysed::new(owner, analyse),
            interface: OnceCell::new(),
        }
    }

    pub fn inputs(&self) -> &Inputs {
        &self.analysed.borrow_owner().inputs
    }

    pub fn analysis(&self) -> &Analysis<'_> {
        self.analysed.borrow_dependent()
    }

    pub fn key(&self) -> &Key {
        &self.inputs().key
    }

    pub fn text(&self) -> &Text {
        &self.inputs().parsed.text
    }

    pub fn is_library(&self) -> bool {
        matches!(self.key(), Key::Library(_))
    }

    pub fn imports(&self) -> impl Iterator<Item = &Rc<Self>> {
        found(&self.inputs().imports)
    }

    fn interface(&self) -> &Interface {
        self.interface.get_or_init(|| self.analysis().interface())
    }
}

fn found(imports: &[Import]) -> impl Iterator<Item = &Rc<Module>> {
    imports.iter().filter_map(|import| match import {
        Import::Found(module) => Some(module),
        Import::Missing(_) => None,
    })
}

fn analyse(owner: &Owner) -> Analysis<'_> {
    let inputs = &owner.inputs;
    let interfaces = inputs.imports.iter().map(|import| match import {
        Import::Found(module) => module.interface(),
        Import::Missing(_) => &owner.unknown,
    });
    let core = inputs.core.as_ref().map(|core| core.interface());
    let options = match inputs.key {
        Key::Library(_) => library::options(&inputs.name, core),
        _ => Options {
            name: &inputs.name,
            policies: inputs.policies,
            overrides: owner.overrides,
            ..Options::default()
        },
    };
    let Parsed { text, ast, .. } = &*inputs.parsed;
    grace::analyse(ast, &text.source, &interfaces.collect::<Vec<_>>(), &options)
}
