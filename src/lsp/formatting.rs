//! Formats a text as `gracejit fmt` would.

use super::{Answer, Server};
use crate::loader;
use gracejit_frontend::Span;
use gracejit_frontend::grace::format::format;
use lsp_types::{TextDocumentIdentifier, TextEdit};

/// The style has no options, so the editor's are not read.
#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Asked {
    text_document: TextDocumentIdentifier,
}

impl Server {
    /// A text that cannot be parsed is left alone. Its diagnostics say why, and an error here would
    /// interrupt every save.
    pub(super) fn format(&mut self, asked: Asked) -> Answer<Option<Vec<TextEdit>>> {
        let key = self.workspace.key_of_document(&asked.text_document.uri);
        let document = key.and_then(|key| self.workspace.document(key));
        let Some(document) = document.filter(|it| !loader::is_libretto(&it.path)) else {
            return Ok(None);
        };
        let text = document.to_text();
        let Ok(formatted) = format(&text.source) else {
            return Ok(None);
        };
        let edit = difference(text.source.text(), &formatted).map(|(span, lines)| {
            TextEdit::new(text.range(span), lines.replace('\n', document.line_ending))
        });
        Ok(Some(edit.into_iter().collect()))
    }
}

/// The lines of `old` from the first that differs to the last, and those of `new` in their place.
fn difference<'n>(old: &str, new: &'n str) -> Option<(Span, &'n str)> {
    fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
        text.split_inclusive('\n')
    }
    fn common<'t>(pairs: impl Iterator<Item = (&'t str, &'t str)>) -> usize {
        let same = pairs.take_while(|(one, other)| one == other);
        same.map(|(line, _)| line.len()).sum()
    }
    let start = common(lines(old).zip(lines(new)));
    let tail = common(lines(&old[start..]).rev().zip(lines(&new[start..]).rev()));
    (old != new).then(|| {
        (
            Span::new(start, old.len() - tail),
            &new[start..new.len() - tail],
        )
    })
}
