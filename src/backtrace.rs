//! Shows where a running program stopped: the source line, and the requests that led to it.

use crate::loader::{Loader, Origin};
use gracejit_frontend::grace::syntax;
use gracejit_frontend::{Diagnostic, Span};
use gracejit_ir::{FileLine, Position};
use gracejit_runtime::TraceFrame;

/// `frames` has the innermost first.
pub fn render(headline: &str, frames: &[TraceFrame], loader: &Loader, colour: bool) -> String {
    // Code that a front end adds of its own stands at line 0.
    let frames: Vec<_> = frames
        .iter()
        .filter(|frame| frame.position.line > 0)
        .collect();
    let excerpt = |frame: &&TraceFrame| {
        let (source, line) = match origin(frame, loader)? {
            Origin::Source(source) => (source, frame.position.line),
            Origin::Libretto(program) => program.locate(frame.position.line)?,
            Origin::Library => return None,
        };
        let start = source.offset_of(Position {
            line,
            ..frame.position
        })? as usize;
        let span = Span::new(
            start,
            start + syntax::first_token(&source.text()[start..]).len(),
        );
        Some(Diagnostic::error(span, headline).render(source, colour))
    };
    let mut report = frames
        .iter()
        .find_map(excerpt)
        .unwrap_or_else(|| format!("error: {headline}\n"));
    let lines: Vec<_> = frames
        .iter()
        .map(|frame| format!("{} at {}", frame.function, place(frame, loader)))
        .collect();
    for run in lines.chunk_by(|one, next| one == next) {
        let repeats = if run.len() > 1 {
            format!(" ({} times)", run.len())
        } else {
            String::new()
        };
        report += &format!("  in {}{repeats}\n", run[0]);
    }
    report
}

fn origin<'a>(frame: &TraceFrame, loader: &'a Loader) -> Option<&'a Origin> {
    loader
        .units()
        .iter()
        .rfind(|unit| unit.module.path == frame.path)
        .map(|unit| &unit.origin)
}

fn place(frame: &TraceFrame, loader: &Loader) -> String {
    let Position { line, column } = frame.position;
    let unit = loader
        .units()
        .iter()
        .rfind(|unit| unit.module.path == frame.path);
    let path = &frame.path;
    let FileLine { path, line } =
        unit.map_or(FileLine { path, line }, |unit| unit.module.locate(line));
    format!("{path}:{line}:{column}")
}
