//! Keeps the texts that the editor has open.

use super::{Workspace, key_of};
use crate::lsp::lines::Lines;
use crate::lsp::module::{Key, Text};
use crate::lsp::uris;
use gracejit_frontend::SourceFile;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};
use std::rc::Rc;

const MARK: char = '\u{feff}';

#[derive(Clone)]
pub struct Document {
    /// A text that is only supposed has none.
    pub uri: Option<Uri>,
    /// The editor's own count of its changes.
    pub version: i32,
    pub revision: u64,
    /// What the editor ends its lines with.
    pub line_ending: &'static str,
    pub path: String,
    /// It has no carriage return, and keeps a byte-order mark.
    text: Rc<String>,
}

impl Document {
    pub(super) fn supposed(source: &SourceFile, revision: u64) -> Self {
        Self {
            uri: None,
            version: 0,
            revision,
            line_ending: "\n",
            path: source.path().into(),
            text: Rc::new(source.text().into()),
        }
    }

    pub fn to_text(&self) -> Text {
        let source = SourceFile::new(&self.path[..], &self.text[..]);
        Text::new(source, self.text.starts_with(MARK))
    }

    fn replace_all(&mut self, text: &str) {
        self.line_ending = if text.contains("\r\n") { "\r\n" } else { "\n" };
        self.text = Rc::new(with_line_feeds(text));
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Workspace {
    pub fn open(&mut self, DidOpenTextDocumentParams { text_document }: DidOpenTextDocumentParams) {
        let uri = text_document.uri;
        let path = uris::path_of(&uri);
        let key = path
            .as_deref()
            .map_or(Key::Unsaved(uri.as_str().into()), key_of);
        self.revision += 1;
        let mut document = Document {
            path: path.map_or(uri.as_str().into(), |path| path.to_string_lossy().into()),
            uri: Some(uri),
            version: text_document.version,
            revision: self.revision,
            line_ending: "\n",
            text: Rc::default(),
        };
        document.replace_all(&text_document.text);
        self.documents.shift_remove(&key);
        self.documents.insert(key, document);
    }

    pub fn change(&mut self, news: DidChangeTextDocumentParams) {
        let Some((key, mut document)) = self.take(&news.text_document.uri) else {
            return;
        };
        for change in news.content_changes {
            let Some(range) = change.range else {
                document.replace_all(&change.text);
                continue;
            };
            let text = Rc::make_mut(&mut document.text);
            // This text has its mark, which therefore counts as any other character.
            let lines = Lines::of(text, false);
            let start = lines.offset(text, range.start) as usize;
            let end = lines.offset(text, range.end) as usize;
            text.replace_range(start..end.max(start), &with_line_feeds(&change.text));
        }
        self.revision += 1;
        document.revision = self.revision;
        document.version = news.text_document.version;
        self.documents.insert(key, document);
    }

    pub fn close(&mut self, news: DidCloseTextDocumentParams) {
        if let Some((key, _)) = self.take(&news.text_document.uri) {
            self.parsed.remove(&key);
            self.modules.remove(&key);
        }
    }

    fn take(&mut self, uri: &Uri) -> Option<(Key, Document)> {
        let key = self.key_of_document(uri)?.clone();
        self.documents.shift_remove_entry(&key)
    }

    pub fn key_of_document(&self, uri: &Uri) -> Option<&Key> {
        let mut all = self.documents.iter();
        let (key, _) = all.find(|(_, document)| document.uri.as_ref() == Some(uri))?;
        Some(key)
    }

    pub fn document(&self, key: &Key) -> Option<&Document> {
        self.documents.get(key)
    }

    /// The one that was changed last comes first.
    pub fn documents(&self) -> Vec<(Key, Document)> {
        self.documents.clone().into_iter().rev().collect()
    }
}
