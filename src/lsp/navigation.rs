//! Answers the requests that only read: definitions, references, hover and the outline.

use super::snapshot::{SUBJECT, Snapshot};
use super::{Answer, Server};
use gracejit_frontend::grace::editing::{self, Description, Heading, Kind};
use lsp_types::{
    DocumentHighlight, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Hover,
    HoverContents, Location, MarkupContent, MarkupKind, ReferenceParams, SymbolInformation,
    SymbolKind, TextDocumentPositionParams, Uri,
};

/// A request of an unknown receiver may mean dozens of methods.
const MOST_DESCRIBED: usize = 3;

impl Server {
    pub(super) fn snapshot(&mut self, uri: &Uri) -> Answer<Option<Snapshot>> {
        Snapshot::of(&mut self.workspace, uri)
    }

    pub(super) fn definitions(&mut self, at: TextDocumentPositionParams) -> Answer<Vec<Location>> {
        let Some(snapshot) = self.snapshot(&at.text_document.uri)? else {
            return Ok(Vec::new());
        };
        let places = snapshot.program().definitions(snapshot.cursor(at.position));
        let locate = |place| snapshot.location(&mut self.workspace, place);
        Ok(places.into_iter().filter_map(locate).collect())
    }

    pub(super) fn references(&mut self, asked: ReferenceParams) -> Answer<Vec<Location>> {
        let at = asked.text_document_position;
        let Some(mut snapshot) = self.snapshot(&at.text_document.uri)? else {
            return Ok(Vec::new());
        };
        let cursor = snapshot.cursor(at.position);
        if !snapshot.program().is_local_at(cursor) {
            // Those that can be found are better than none.
            _ = snapshot.add_workspace(&mut self.workspace);
        }
        let program = snapshot.program();
        // The library's own requests matter only to someone who is reading the library.
        let is_reading = snapshot.subject().is_library();
        let is_wanted = |module| is_reading || !snapshot.module(module).is_library();
        let mut places = program.references(cursor, is_wanted);
        if asked.context.include_declaration {
            places.extend(program.declarations(cursor));
        }
        places.sort();
        let locate = |place| snapshot.location(&mut self.workspace, place);
        Ok(places.into_iter().filter_map(locate).collect())
    }

    pub(super) fn highlights(
        &mut self,
        at: TextDocumentPositionParams,
    ) -> Answer<Vec<DocumentHighlight>> {
        let Some(snapshot) = self.snapshot(&at.text_document.uri)? else {
            return Ok(Vec::new());
        };
        let program = snapshot.program();
        let cursor = snapshot.cursor(at.position);
        let mut places = program.declarations(cursor);
        places.retain(|place| place.module == SUBJECT);
        places.extend(program.references(cursor, |module| module == SUBJECT));
        let ranges = places.iter().filter_map(|place| snapshot.range(place.span));
        Ok(ranges
            .map(|range| DocumentHighlight { range, kind: None })
            .collect())
    }

    pub(super) fn hover(&mut self, at: TextDocumentPositionParams) -> Answer<Option<Hover>> {
        let Some(snapshot) = self.snapshot(&at.text_document.uri)? else {
            return Ok(None);
        };
        let program = snapshot.program();
        let cursor = snapshot.cursor(at.position);
        let descriptions = program.descriptions(cursor, MOST_DESCRIBED);
        let has_markdown = self.client.has_markdown;
        let texts: Vec<_> = descriptions
            .iter()
            .map(|it| text_of(it, has_markdown))
            .collect();
        let contents = MarkupContent {
            kind: if has_markdown {
                MarkupKind::Markdown
            } else {
                MarkupKind::PlainText
            },
            value: texts.join("\n\n---\n\n"),
        };
        Ok((!texts.is_empty()).then(|| Hover {
            contents: HoverContents::Markup(contents),
            range: program
                .word_at(cursor)
                .and_then(|word| snapshot.range(word)),
        }))
    }

    pub(super) fn outline(
        &mut self,
        asked: DocumentSymbolParams,
    ) -> Answer<DocumentSymbolResponse> {
        let uri = asked.text_document.uri;
        let nested = self.snapshot(&uri)?.map_or(Vec::new(), |snapshot| {
            symbols_of(&snapshot, editing::outline(snapshot.subject().analysis()))
        });
        if self.client.has_nested_outline {
            return Ok(DocumentSymbolResponse::Nested(nested));
        }
        let mut flat = Vec::new();
        flatten(nested, None, &uri, &mut flat);
        Ok(DocumentSymbolResponse::Flat(flat))
    }
}

fn text_of(description: &Description, has_markdown: bool) -> String {
    let code = |text: &str| {
        if has_markdown {
            format!("`{text}`")
        } else {
            text.into()
        }
    };
    let mut paragraphs = vec![match has_markdown {
        true => format!("```grace\n{}\n```", description.header),
        false => description.header.clone(),
    }];
    let subject = match description.kind {
        Kind::Variable => "Its first value",
        _ => "Its value",
    };
    let of_type = description.initial_type.iter();
    paragraphs.extend(of_type.map(|of_type| format!("{subject}: {}", code(of_type))));
    paragraphs.extend(description.comment.clone());
    paragraphs.extend(description.owner.iter().map(|owner| format!("In {owner}.")));
    paragraphs.join("\n\n")
}

fn symbols_of(snapshot: &Snapshot, headings: Vec<Heading>) -> Vec<DocumentSymbol> {
    let convert = |heading: Heading| {
        #[expect(deprecated, reason = "the field must be given")]
        Some(DocumentSymbol {
            name: heading.name,
            detail: heading.detail,
            kind: match heading.kind {
                Kind::Class | Kind::Trait => SymbolKind::CLASS,
                Kind::Constant => SymbolKind::CONSTANT,
                Kind::Variable | Kind::Parameter => SymbolKind::VARIABLE,
                Kind::Type => SymbolKind::INTERFACE,
                Kind::Import => SymbolKind::MODULE,
                Kind::Method | Kind::Keyword => SymbolKind::METHOD,
            },
            tags: None,
            deprecated: None,
            range: snapshot.range(heading.span)?,
            selection_range: snapshot.range(heading.name_span)?,
            children: Some(symbols_of(snapshot, heading.children)),
        })
    };
    headings.into_iter().filter_map(convert).collect()
}

fn flatten(
    nested: Vec<DocumentSymbol>,
    container: Option<&str>,
    uri: &Uri,
    flat: &mut Vec<SymbolInformation>,
) {
    for symbol in nested {
        #[expect(deprecated, reason = "the field must be given")]
        flat.push(SymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            tags: None,
            deprecated: None,
            location: Location::new(uri.clone(), symbol.range),
            container_name: container.map(String::from),
        });
        flatten(
            symbol.children.unwrap_or_default(),
            Some(&symbol.name),
            uri,
            flat,
        );
    }
}
