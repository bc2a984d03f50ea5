//! Finds the faults of one text, and puts them in the protocol's terms.

use super::Server;
use super::module::{Import, Key, Module, Text};
use super::snapshot::{Snapshot, uri_of};
use super::workspace::Workspace;
use crate::loader::{self, Loader, search};
use gracejit_frontend::diagnostic::Severity;
use gracejit_frontend::{Diagnostic, SourceFile, Span, grace};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, TextEdit, Uri};
use std::rc::Rc;
use std::sync::Arc;

pub struct Fault {
    pub shown: lsp_types::Diagnostic,
    pub remedy: Option<Remedy>,
}

pub struct Remedy {
    pub title: String,
    pub edit: TextEdit,
}

impl Server {
    /// They do not stop the program from running, so they are warnings.
    pub(super) fn type_faults(&self, snapshot: &Snapshot) -> Vec<Diagnostic> {
        let module = snapshot.subject();
        if !self.checks_types || !module.inputs().parsed.faults.is_empty() {
            return Vec::new();
        }
        let others = snapshot.modules().skip(1).map(|other| other.analysis());
        let mut faults = grace::types::check(module.analysis(), others);
        for fault in &mut faults {
            fault.severity = Severity::Warning;
        }
        faults
    }

    pub(super) fn faults_of_grace(
        &self,
        snapshot: &Snapshot,
        type_faults: Vec<Diagnostic>,
        uri: &Uri,
    ) -> Vec<Fault> {
        let module = snapshot.subject();
        let inputs = module.inputs();
        let convert = |fault: &Diagnostic| convert(fault, module.text(), uri);
        // As in `check`: a name may be unknown only because its declaration could not be read.
        if !inputs.parsed.faults.is_empty() {
            return inputs.parsed.faults.iter().map(convert).collect();
        }
        let mut faults = Vec::new();
        for (written, import) in grace::imports(&inputs.parsed.ast)
            .iter()
            .zip(&inputs.imports)
        {
            match import {
                Import::Missing(fault) => faults.push(convert(fault)),
                Import::Found(imported) => {
                    faults.extend(self.fault_within(imported, module.text(), written, uri))
                }
            }
        }
        let own = loader::all_faults(module.analysis(), type_faults).into_iter();
        let own = own.map(|fault| search::reword_native(fault, &module.text().source));
        faults.extend(own.map(|fault| convert(&fault)));
        faults
    }

    /// Says at an import that the program would be rejected for a fault behind it.
    fn fault_within(
        &self,
        imported: &Rc<Module>,
        importer: &Text,
        written: &grace::Import,
        uri: &Uri,
    ) -> Option<Fault> {
        let (culprit, cause) = first_error(imported, &mut Vec::new())?;
        let message = format!(
            "\"{}\" has a fault: {}",
            culprit.inputs().name,
            cause.message
        );
        let mut fault = convert(&Diagnostic::error(written.span, message), importer, uri);
        let range = culprit.text().range(cause.span);
        fault.shown.related_information = uri_of(&self.workspace, culprit).map(|uri| {
            let location = Location::new(uri, range);
            let message = cause.message.clone();
            vec![DiagnosticRelatedInformation { location, message }]
        });
        Some(fault)
    }
}

/// In `module` or in what it imports. `seen` has those that were looked at already.
fn first_error<'m>(
    module: &'m Rc<Module>,
    seen: &mut Vec<&'m Key>,
) -> Option<(&'m Rc<Module>, &'m Diagnostic)> {
    if module.is_library() || seen.contains(&module.key()) {
        return None;
    }
    seen.push(module.key());
    let inputs = module.inputs();
    let missing = inputs.imports.iter().filter_map(|import| match import {
        Import::Missing(fault) => Some(fault),
        Import::Found(_) => None,
    });
    let of_syntax = inputs.parsed.faults.iter();
    let mut own = of_syntax
        .chain(missing)
        .chain(&module.analysis().diagnostics);
    match own.find(|fault| fault.severity == Severity::Error) {
        Some(fault) => Some((module, fault)),
        None => module.imports().find_map(|next| first_error(next, seen)),
    }
}

/// Libretto has no scope graph, so it is compiled as `check` would.
pub fn faults_of_libretto(workspace: &Workspace, text: &Text, uri: &Uri) -> Vec<Fault> {
    let outcome = Loader::new(workspace.settings.clone()).load_libretto(&text.source);
    let faults = outcome.map_or_else(|faults| faults, |(_, warnings)| warnings);
    let place_here = |(source, fault): (Arc<SourceFile>, Diagnostic)| {
        if source.path() == text.source.path() {
            return fault;
        }
        let line = source.position(fault.span).line;
        let message = format!("{}:{line}: {}", source.path(), fault.message);
        Diagnostic {
            severity: fault.severity,
            ..Diagnostic::error(Span::default(), message)
        }
    };
    let faults = faults.0.into_iter().map(place_here);
    faults.map(|fault| convert(&fault, text, uri)).collect()
}

fn convert(fault: &Diagnostic, text: &Text, uri: &Uri) -> Fault {
    let mut lines = vec![fault.message.clone()];
    lines.extend(fault.notes.iter().cloned());
    lines.extend(fault.help.iter().map(|help| format!("help: {help}")));
    let related = fault.related.iter().map(|it| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), text.range(it.span)),
        message: it.message.clone(),
    });
    let shown = lsp_types::Diagnostic {
        range: text.range(fault.span),
        severity: Some(match fault.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        source: Some("gracejit".into()),
        message: lines.join("\n"),
        related_information: Some(related.collect()).filter(|all: &Vec<_>| !all.is_empty()),
        ..Default::default()
    };
    let remedy = fault.fix.as_ref().map(|fix| Remedy {
        title: title_of(text.source.slice(fix.span), &fix.replacement),
        edit: TextEdit::new(text.range(fix.span), fix.replacement.clone()),
    });
    Fault { shown, remedy }
}

fn title_of(old: &str, new: &str) -> String {
    match (old.trim(), new.trim()) {
        ("", "") => "Mend the spacing".into(),
        ("", new) => format!("Insert `{new}`"),
        (old, "") => format!("Remove `{old}`"),
        (old, new) => format!("Change `{old}` to `{new}`"),
    }
}
