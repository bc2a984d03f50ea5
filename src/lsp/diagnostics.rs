//! Reports the faults of each open text when they may have changed, and offers their remedies.

use super::faults::{Fault, Remedy, faults_of_libretto};
use super::module::{Key, Module};
use super::snapshot::Snapshot;
use super::workspace::Document;
use super::{Answer, Server};
use crate::loader;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, PublishDiagnosticsParams, TextEdit, Uri,
    WorkspaceEdit,
};
use std::collections::HashMap;
use std::rc::Rc;

/// Checking types adds half to the time of an edit. From this size that can be felt, so the other
/// faults are sent first.
const LARGE_TEXT_BYTES: usize = 50_000;

pub type Reports = HashMap<Key, Report>;

pub struct Report {
    uri: Uri,
    revision: u64,
    /// The analysis that it came from. A Libretto program and a file of the library have none.
    module: Option<Rc<Module>>,
    faults: Vec<Fault>,
    types: Types,
    is_sent: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Types {
    /// They will be checked once the report is sent, if no message comes first.
    Postponed,
    Faultless,
    /// To postpone the next check would make the warnings flicker.
    Faulty,
}

impl Server {
    /// The next news for the editor, if there is any.
    pub(super) fn next_report(&mut self) -> Option<PublishDiagnosticsParams> {
        let mut reported = self.reports.keys();
        if let Some(closed) = reported.find(|key| self.workspace.document(key).is_none()) {
            let report = self.reports.remove(&closed.clone())?;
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
        let earlier = self.reports.get(key);
        let is_current = earlier.is_some_and(|report| {
            let address = |module: &Option<Rc<Module>>| module.as_ref().map(Rc::as_ptr);
            report.revision == document.revision && address(&report.module) == address(&module)
        });
        let awaits_types = earlier.is_some_and(|it| it.is_sent && it.types == Types::Postponed);
        if is_current && !awaits_types {
            return self.reports.get_mut(key);
        }
        let mut types = Types::Faultless;
        let faults = match snapshot {
            Some(snapshot) => {
                let is_large = snapshot.text().source.text().len() > LARGE_TEXT_BYTES;
                let can_wait = !is_current && earlier.is_some_and(|it| it.types != Types::Faulty);
                let type_faults = match is_large && can_wait {
                    true => None,
                    false => Some(self.type_faults(&snapshot)),
                };
                types = match &type_faults {
                    None => Types::Postponed,
                    Some(faults) if faults.is_empty() => Types::Faultless,
                    Some(_) => Types::Faulty,
                };
                self.faults_of_grace(&snapshot, type_faults.unwrap_or_default(), &uri)
            }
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
            types,
            // A postponed check that found nothing is no news.
            is_sent: is_current && types == Types::Faultless,
        };
        self.reports.insert(key.clone(), report);
        self.reports.get_mut(key)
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
