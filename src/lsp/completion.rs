//! Offers names, with a place for each argument if the editor can show those.

use super::snapshot::{SUBJECT, Snapshot};
use super::{Answer, Server};
use gracejit_frontend::SourceFile;
use gracejit_frontend::grace::editing::{Completion, Cursor, Kind, STAND_INS};
use lsp_types::{
    CompletionItem, CompletionItemKind, Documentation, InsertTextFormat, TextDocumentPositionParams,
};
use std::path::Path;

impl Server {
    pub(super) fn complete(
        &mut self,
        at: TextDocumentPositionParams,
    ) -> Answer<Vec<CompletionItem>> {
        let uri = &at.text_document.uri;
        let Some(key) = self.workspace.key_of_document(uri).cloned() else {
            return Ok(Vec::new());
        };
        let text = self.workspace.document(&key).expect("it is open").to_text();
        let path = text.source.path();
        if self.workspace.library.module_at(Path::new(path)).is_some() {
            return Ok(Vec::new());
        }
        let cursor = Cursor {
            module: SUBJECT,
            offset: text.offset(at.position),
        };
        let mut completions = Vec::new();
        for stand_in in STAND_INS {
            let mut edited = text.source.text().to_owned();
            edited.insert_str(cursor.offset as usize, stand_in);
            let supposed = vec![(key.clone(), SourceFile::new(path, edited))];
            let snapshot = self
                .workspace
                .supposing(supposed, |it| Snapshot::of(it, uri))?;
            completions.extend(
                snapshot
                    .iter()
                    .flat_map(|it| it.program().completions(cursor)),
            );
            if !completions.is_empty() {
                break;
            }
        }
        let ranked = completions.into_iter().enumerate();
        let has_snippets = self.client.has_snippets;
        Ok(ranked
            .map(|(rank, it)| item_of(it, rank, has_snippets))
            .collect())
    }
}

fn item_of(completion: Completion, rank: usize, has_snippets: bool) -> CompletionItem {
    let first = &completion.parts[0];
    let first_word = format!("{}{}", first.word, if first.is_flag { "()" } else { "" });
    let (insert_text, format) = match has_snippets {
        true => (snippet_of(&completion), InsertTextFormat::SNIPPET),
        false => (first_word, InsertTextFormat::PLAIN_TEXT),
    };
    let label = completion.label();
    let description = completion.description;
    CompletionItem {
        label,
        kind: Some(match completion.kind {
            Kind::Method => CompletionItemKind::METHOD,
            Kind::Class | Kind::Trait => CompletionItemKind::CLASS,
            Kind::Constant => CompletionItemKind::CONSTANT,
            Kind::Variable | Kind::Parameter => CompletionItemKind::VARIABLE,
            Kind::Type => CompletionItemKind::INTERFACE,
            Kind::Import => CompletionItemKind::MODULE,
            Kind::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: description.as_ref().map(|it| it.header.clone()),
        documentation: description
            .and_then(|it| it.comment)
            .map(Documentation::String),
        sort_text: Some(format!("{rank:05}")),
        insert_text: Some(insert_text),
        insert_text_format: Some(format),
        ..CompletionItem::default()
    }
}

/// Such as `at(${1:index}) ifAbsent { $2 }`.
fn snippet_of(completion: &Completion) -> String {
    let mut stops = 1..;
    let mut parts = Vec::new();
    for part in &completion.parts {
        let word = &part.word;
        let arguments = part.arguments.iter().zip(&mut stops);
        let arguments = arguments.map(|(argument, stop)| match argument.is_block {
            true => format!("{{ ${stop} }}"),
            false => format!("${{{stop}:{}}}", argument.name),
        });
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        parts.push(match &part.arguments[..] {
            [] if !part.is_flag => word.clone(),
            [only] if only.is_block => format!("{word} {arguments}"),
            _ => format!("{word}({arguments})"),
        });
    }
    parts.join(" ")
}
