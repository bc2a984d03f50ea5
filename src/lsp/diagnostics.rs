//! Reports the faults of each open text when they may have changed, and offers their remedies.

use super::module::{Import, Key, Module, Text};
use super::snapshot::{Snapshot, uri_of};
use super::workspace::{Document, Workspace};
use super::{Answer, Server};
use crate::loader::{self, Loader, search};
use gracejit_frontend::diagnostic::Severity;
use gracejit_frontend::{Diagnostic, Span, grace};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, PublishDiagnosticsParams, TextEdit, Uri, WorkspaceEdit,
};
use std::collections::HashMap;
use std::rc::Rc;

pub struct Reports {
    checks_types: bool,
    by_key: HashMap<Key, Report>,
}

struct Report {
    uri: Uri,
    revision: u64,
    /// The analysis that it came from. A Libretto program and a file of the library have none.
    module: Option<Rc<Module>>,
    faults: Vec<Fault>,
    is_sent: bool,
}

struct Fault {
    shown: lsp_types::Diagnostic,
    remedy: Option<Remedy>,
}

struct Remedy {
    title: String,
    edit: TextEdit,
}

impl Reports {
    pub fn new(checks_types: bool) -> Self {
        let by_key = HashMap::new();
        Self {
            checks_types,
            by_key,
        }
    }
}

impl Server {
    /// The next news for the editor, if there is any.
    pub(super) fn next_report(&mut self) -> Option<PublishDiagnosticsParams> {
        let mut reported = self.reports.by_key.keys();
        if let Some(closed) = reported.find(|key| self.workspace.document(key).is_none()) {
            let report = self.reports.by_key.remove(&closed.clone())?;
            return Some(PublishDiagnosticsParams::new(report.uri, Vec::new(), None));
        }
        for (key, document) in self.workspace.documents() {
            let report = self.report_on(&key, &document)?;
            if !std::mem::replace(&mut report.is_sent, true) {
                let faults = report.faults.iter().map(|fault| fault.shown.clone());
                let version = Some(document.version);
                let uri = report.uri.clone();
                return Some(PublishDiagnosticsParams::new(
                    uri,
                    faults.collect(),
                    version,
                ));
            }
        }
        None
    }

    fn report_on(&mut self, key: &Key, document: &Document) -> Option<&mut Report> {
        let uri = document.uri.clone()?;
        let snapshot = Snapshot::of(&mut self.workspace, &uri).ok().flatten();
        let snapshot = snapshot.filter(|snapshot| !snapshot.subject().is_library());
        let module = snapshot.as_ref().map(|snapshot| snapshot.subject().clone());
        let is_current = self.reports.by_key.get(key).is_some_and(|report| {
            let address = |module: &Option<Rc<Module>>| module.as_ref().map(Rc::as_ptr);
            report.revision == document.revision && address(&report.module) == address(&module)
        });
        if !is_current {
            let faults = match snapshot {
                Some(snapshot) => self.faults_of_grace(&snapshot, &uri),
                None if loader::is_libretto(&document.path) => {
                    faults_of_libretto(&self.workspace, &document.to_text(), &uri)
                }
                None => Vec::new(),
            };
            let report = Report {
                uri,
                revision: document.revision,
                module,
                faults,
                is_sent: false,
            };
            self.reports.by_key.insert(key.clone(), report);
        }
        self.reports.by_key.get_mut(key)
    }

    fn faults_of_grace(&self, snapshot: &Snapshot, uri: &Uri) -> Vec<Fault> {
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
        let mut type_faults = Vec::new();
        if self.reports.checks_types {
            let others = snapshot.modules().skip(1).map(|other| other.analysis());
            type_faults = grace::types::check(module.analysis(), others);
        }
        // They do not stop the program from running.
        for fault in &mut type_faults {
            fault.severity = Severity::Warning;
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

    pub(super) fn quick_fixes(&mut self, asked: CodeActionParams) -> Answer<Vec<CodeAction>> {
        let uri = &asked.text_document.uri;
        let kinds = asked.context.only.as_ref();
        let is_wanted = kinds.is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
        let key = self.workspace.key_of_document(uri).cloned();
        let document = key
            .as_ref()
            .and_then(|key| self.workspace.document(key))
            .cloned();
        let (true, Some(key), Some(document)) = (is_wanted, key, document) else {
            return Ok(Vec::new());
        };
        let report = self.report_on(&key, &document).into_iter();
        let mut actions = Vec::new();
        for Fault { shown, remedy } in report.flat_map(|report| &report.faults) {
            // The cursor is seldom on the very character, so its line is near enough.
            let is_near = shown.range.start.line <= asked.range.end.line
                && asked.range.start.line <= shown.range.end.line;
            let Some(Remedy { title, edit }) = remedy.as_ref().filter(|_| is_near) else {
                continue;
            };
            let new_text = edit.new_text.replace('\n', document.line_ending);
            let edits = vec![TextEdit::new(edit.range, new_text)];
            actions.push(CodeAction {
                title: title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown.clone()]),
                edit: Some(WorkspaceEdit::new([(uri.clone(), edits)].into())),
                is_preferred: Some(true),
                ..CodeAction::default()
            });
        }
        Ok(actions)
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
fn faults_of_libretto(workspace: &Workspace, text: &Text, uri: &Uri) -> Vec<Fault> {
    let outcome = Loader::new(workspace.settings.clone()).load_libretto(&text.source);
    let faults = outcome.map_or_else(|faults| faults, |(_, warnings)| warnings);
    let place_here = |(source, fault): (std::sync::Arc<_>, Diagnostic)| {
        let source: &gracejit_frontend::SourceFile = &source;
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
