//! Renames across the workspace, after trying the edits out.

use super::snapshot::{Snapshot, uri_of};
use super::{Answer, Server};
use gracejit_frontend::SourceFile;
use gracejit_frontend::grace::editing::{Edit, Refusal, Renaming};
use lsp_types::{Range, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};
use std::path::Path;

impl Server {
    pub(super) fn prepare_rename(
        &mut self,
        at: TextDocumentPositionParams,
    ) -> Answer<Option<Range>> {
        let Some(snapshot) = self.snapshot(&at.text_document.uri)? else {
            return Ok(None);
        };
        let word = snapshot
            .program()
            .renameable_word(snapshot.cursor(at.position));
        Ok(snapshot.range(word.map_err(|refusal| words_of(refusal, &snapshot))?))
    }

    pub(super) fn rename(&mut self, asked: RenameParams) -> Answer<WorkspaceEdit> {
        let at = asked.text_document_position;
        let snapshot = self.snapshot(&at.text_document.uri)?;
        let mut snapshot = snapshot.ok_or("cannot rename in a Libretto program")?;
        let cursor = snapshot.cursor(at.position);
        if !snapshot.program().is_local_at(cursor) {
            let outcome = snapshot.add_workspace(&mut self.workspace);
            outcome.map_err(|reason| format!("cannot rename: {reason}"))?;
        }
        let program = snapshot.program();
        let refuse = |refusal| words_of(refusal, &snapshot);
        let renaming = program.rename(cursor, &asked.new_name).map_err(refuse)?;
        check_all_is_read(&renaming, &snapshot)?;

        let mut texts = Vec::new();
        let mut changes = Vec::new();
        for edits in renaming
            .edits
            .chunk_by(|one, next| one.place.module == next.place.module)
        {
            let module = snapshot.module(edits[0].place.module);
            let text = module.text();
            texts.push((module.key().clone(), edited(&text.source, edits)));
            let uri = uri_of(&self.workspace, module);
            let uri = uri.ok_or_else(|| format!("cannot name {}", text.source.path()))?;
            let convert =
                |edit: &Edit| TextEdit::new(text.range(edit.place.span), edit.text.clone());
            changes.push((uri, edits.iter().map(convert).collect()));
        }
        let after = self
            .workspace
            .supposing(texts, |workspace| snapshot.again(workspace))?;
        renaming
            .verify(&program, &after.program())
            .map_err(refuse)?;
        Ok(WorkspaceEdit::new(changes.into_iter().collect()))
    }
}

/// Text that the parser skipped may hold another request.
fn check_all_is_read(renaming: &Renaming, snapshot: &Snapshot) -> Answer<()> {
    for &id in &renaming.neighbours {
        let parsed = &snapshot.module(id).inputs().parsed;
        if let Some(fault) = parsed.faults.first() {
            let place = place_text(&parsed.text.source, fault.span.start);
            return Err(format!(
                "cannot rename until the fault of syntax at {place} is mended"
            ));
        }
    }
    Ok(())
}

/// `edits` are in the order of the text.
fn edited(source: &SourceFile, edits: &[Edit]) -> SourceFile {
    let mut text = String::new();
    let mut copied = 0;
    for edit in edits {
        text += &source.text()[copied..edit.place.span.start as usize];
        text += &edit.text;
        copied = edit.place.span.end as usize;
    }
    SourceFile::new(source.path(), text + &source.text()[copied..])
}

fn words_of(refusal: Refusal, snapshot: &Snapshot) -> String {
    let own = refusal
        .place
        .filter(|place| !snapshot.module(place.module).is_library());
    let place = own.map(|place| {
        let source = &snapshot.module(place.module).text().source;
        format!(" (at {})", place_text(source, place.span.start))
    });
    format!(
        "cannot rename: {}{}",
        refusal.reason,
        place.unwrap_or_default()
    )
}

fn place_text(source: &SourceFile, offset: u32) -> String {
    let file = Path::new(source.path()).file_name().unwrap_or_default();
    let position = source.position_at(offset);
    format!("{}:{}:{}", file.display(), position.line, position.column)
}
