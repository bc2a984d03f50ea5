//! Shows where a running program stopped: the source line, and the requests that led to it.

use crate::loader::{Loader, Origin};
use gracejit_frontend::grace::syntax;
use gracejit_frontend::{Diagnostic, Span};
use gracejit_ir::Position;
use gracejit_runtime::TraceFrame;

/// `frames` has the innermost first.
pub fn render(headline: &str, frames: &[TraceFrame], loader: &Loader, colour: bool) -> String {
    let excerpt = |frame: &TraceFrame| {
        let Origin::Source(source) = origin(frame, loader)? else { return None };
        let start = source.offset_of(frame.position)? as usize;
        let span = Span::new(start, start + syntax::first_token(&source.text()[start..]).len());
        Some(Diagnostic::error(span, headline).render(source, colour))
    };
    let mut report = frames.iter().find_map(excerpt).unwrap_or_else(|| format!("error: {headline}\n"));
    let lines: Vec<_> =
        frames.iter().map(|frame| format!("{} at {}", frame.function, place(frame, loader))).collect();
    for run in lines.chunk_by(|one, next| one == next) {
        let repeats = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
        report += &format!("  in {}{repeats}\n", run[0]);
    }
    report
}

fn origin<'a>(frame: &TraceFrame, loader: &'a Loader) -> Option<&'a Origin> {
    loader.units().iter().rfind(|unit| unit.module.path == frame.path).map(|unit| &unit.origin)
}

fn place(frame: &TraceFrame, loader: &Loader) -> String {
    let Position { line, column } = frame.position;
    let file = match origin(frame, loader) {
        Some(Origin::Library(files)) => files.iter().rfind(|(_, lines_before)| *lines_before < line),
        _ => None,
    };
    let (path, lines_before) = file.map_or((&frame.path, 0), |(path, lines_before)| (path, *lines_before));
    format!("{path}:{}:{column}", line - lines_before)
}
