//! Name resolution over an explicit scope graph, and the static checks that rest on it.
//!
//! `build` makes the [`graph`]. `shapes` flattens each object with its manifest parents, which asks
//! [`resolve`] about the parent expressions, which asks for the shapes of the objects around them;
//! so shapes are computed on demand. Then every reference is resolved, and `faults` and [`policy`]
//! judge the results. [`mentions`], [`paths`], `explain`, [`drawing`] and `receivers` serve the
//! tools.

mod build;
pub mod drawing;
mod explain;
mod faults;
mod flags;
pub mod graph;
mod headers;
pub mod mentions;
pub mod paths;
pub mod policy;
mod receivers;
pub mod resolve;
mod shapes;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod unflattened;

pub use super::interface::{Known, Member, MemberKind, Route, Shape, ShapeKey};
pub(super) use faults::{MOST_SUGGESTIONS, mismatch_fault, nearest};

use super::syntax::ast;
use super::{Interface, Options, imports};
use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;
use cranelift_entity::PrimaryMap;
use graph::{Graph, ReferenceId};
use resolve::Resolution;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// A module with its scope graph, the resolution of each reference, and its faults.
pub struct Analysis<'a> {
    pub ast: &'a ast::Module,
    pub source: &'a SourceFile,
    pub options: Options<'a>,
    pub graph: Graph<'a>,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// The imports as they were written, and then the earlier inputs.
    pub imports: Vec<Imported<'a>>,
    import_indices: FxHashMap<String, u32>,
    has_dialect: bool,
    shapes: shapes::Shapes<'a>,
    resolutions: PrimaryMap<ReferenceId, Resolution>,
    mentions: OnceCell<Vec<mentions::Mention>>,
}

pub struct Imported<'a> {
    pub name: String,
    pub interface: &'a Interface,
}

impl<'a> Analysis<'a> {
    pub(super) fn of(
        ast: &'a ast::Module,
        source: &'a SourceFile,
        interfaces: &[&'a Interface],
        options: Options<'a>,
    ) -> Self {
        let written = imports(ast);
        assert_eq!(
            written.len(),
            interfaces.len(),
            "each import needs its interface"
        );
        let has_dialect = written.first().is_some_and(|import| import.is_dialect);
        let import_indices = written
            .iter()
            .map(|import| import.name.clone())
            .zip(0..)
            .collect();
        let written = written
            .into_iter()
            .zip(interfaces)
            .map(|(import, &interface)| Imported {
                name: import.name,
                interface,
            });
        let inputs = options.earlier_inputs.iter().map(|&interface| Imported {
            name: interface.name.clone(),
            interface,
        });
        let imports: Vec<_> = written.chain(inputs).collect();

        let mut builder = build::Builder {
            graph: Graph::default(),
            diagnostics: Vec::new(),
            options,
            has_dialect,
            in_displaced_type: false,
        };
        builder.module(&ast.body, options.name);
        let build::Builder {
            graph, diagnostics, ..
        } = builder;
        let shapes = shapes::Shapes::new(
            &graph,
            source,
            imports
                .iter()
                .map(|import| import.interface)
                .chain(options.core),
        );
        let mut analysis = Self {
            ast,
            source,
            options,
            graph,
            diagnostics,
            imports,
            import_indices,
            has_dialect,
            shapes,
            resolutions: PrimaryMap::new(),
            mentions: OnceCell::new(),
        };
        analysis.resolve_and_check();
        analysis
    }

    fn resolve_and_check(&mut self) {
        for object in self.graph.objects.keys() {
            self.object_shape(object);
        }
        self.resolutions = self
            .graph
            .references
            .keys()
            .map(|reference| self.resolve(reference))
            .collect();

        let mut faults = self.shapes.take_faults();
        let references = self.graph.references.keys();
        for (reported, reference) in references
            .filter(|&reference| self.is_faulty(reference))
            .enumerate()
        {
            faults.push(self.reference_fault(reference, reported));
        }
        let references = self.graph.references.keys();
        faults.extend(references.filter_map(|reference| self.hidden_flag_fault(reference)));
        for declaration in self.graph.declarations.keys() {
            faults.extend(self.shadowing_fault(declaration));
            faults.extend(self.overriding_fault(declaration));
            faults.extend(self.annotation_faults(declaration));
        }
        self.diagnostics.extend(faults);
        self.diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.start);
    }

    pub fn resolution(&self, reference: ReferenceId) -> &Resolution {
        &self.resolutions[reference]
    }

    /// The resolution of an implicit request.
    pub fn resolution_of(&self, request: &ast::Request) -> &Resolution {
        self.resolution(self.graph.reference_of[&request.id])
    }

    /// The index of an imported module in [`Self::imports`].
    pub fn import_index(&self, import: &ast::Import) -> u32 {
        self.import_indices[&*import.path.text]
    }
}
