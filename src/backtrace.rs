//! Shows where a running program stopped: the source line, the remedy if one is known, and the
//! requests that led there.

use crate::loader::{Loader, Origin};
use gracejit_frontend::grace::syntax;
use gracejit_frontend::{Diagnostic, SourceFile, Span, advice};
use gracejit_ir::{FileLine, Position};
use gracejit_runtime::TraceFrame;

/// Finding a remedy may parse the program again, and an application's thread may have little stack.
const ADVICE_STACK_BYTES: usize = 8 << 20;

/// `frames` has the innermost first.
pub fn render(headline: &str, frames: &[TraceFrame], loader: &Loader, colour: bool) -> String {
    // Code that a front end adds of its own stands at line 0.
    let frames: Vec<_> = frames
        .iter()
        .filter(|frame| frame.position.line > 0)
        .collect();
    let excerpt = |frame: &&TraceFrame| {
        let origin = origin(frame, loader)?;
        let (source, line) = match origin {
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
        let fault = Diagnostic::error(span, headline);
        let fault = stacker::maybe_grow(
            ADVICE_STACK_BYTES,
            2 * ADVICE_STACK_BYTES,
            || match origin {
                Origin::Libretto(_) => advice::with_libretto_remedy(fault, source),
                _ => with_remedy(fault, source, loader),
            },
        );
        Some(fault.render(source, colour))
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

fn with_remedy(fault: Diagnostic, source: &SourceFile, loader: &Loader) -> Diagnostic {
    let mut files = Vec::new();
    let mut constructors = Vec::new();
    for unit in loader.units() {
        if let Origin::Source(file) = &unit.origin {
            files.push(file);
            constructors.extend(&unit.module.constructors);
        }
    }
    let is_own = |description: &str| {
        constructors
            .iter()
            .any(|own| own.description == description)
    };
    advice::for_exception(fault, source, &files, &is_own)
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
