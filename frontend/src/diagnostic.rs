//! A fault in a source file, and its forms for people and for programs.

use crate::source::{SourceFile, Span};
use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Padding, Renderer, Snippet,
};
use gracejit_ir::Position;
use serde::{Deserialize, Serialize};
use serde_json::json;

use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// Other places in the same file that explain the fault, such as an earlier declaration.
    pub related: Vec<Related>,
    pub notes: Vec<String>,
    /// The remedy.
    pub help: Option<String>,
    /// The remedy as an edit, where it is a mechanical one. It is boxed because few faults have
    /// one.
    pub fix: Option<Box<Fix>>,
}

/// An edit of the file that removes a fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fix {
    /// It is empty for an insertion.
    pub span: Span,
    pub replacement: String,
}

impl Fix {
    /// `text` is that of the [`SourceFile`] in which the fault was found.
    pub fn applied_to(&self, text: &str) -> String {
        let mut edited = text.to_owned();
        edited.replace_range(self.span.range(), &self.replacement);
        edited
    }

    fn to_json(&self, source: &SourceFile) -> serde_json::Value {
        let start = source.position(self.span);
        let end = source.position_at(self.span.end);
        json!({
            "line": start.line,
            "column": start.column,
            "endLine": end.line,
            "endColumn": end.column,
            "replacement": self.replacement,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(span, message)
        }
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related {
            span,
            message: message.into(),
        });
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Box::new(Fix {
            span,
            replacement: replacement.into(),
        }));
        self
    }

    /// The message, then `file:line:column` and the source line with a caret.
    pub fn render(&self, source: &SourceFile, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut report = Vec::new();
        let mut group = Group::with_title(level.clone().primary_title(&self.message));
        let related = self.related.iter().map(|it| (it.span, Some(&*it.message)));
        for (span, label) in [(self.span, None)].into_iter().chain(related) {
            let excerpt = Excerpt::of(source, span);
            if label.is_some() {
                report.push(group);
                group = Group::with_level(level.clone());
            }
            if excerpt.starts_line {
                group = group.element(excerpt.snippet(label).path(source.path()));
            } else {
                // A snippet would count the column from the start of its own text.
                let origin = Origin::path(source.path())
                    .line(excerpt.position.line as usize)
                    .char_column(excerpt.position.column as usize);
                report.push(group.element(origin));
                group = Group::with_level(level.clone()).element(excerpt.snippet(label));
            }
        }
        // The renderer sets notes apart by itself only in the first group.
        if !report.is_empty() && (!self.notes.is_empty() || self.help.is_some()) {
            group = group.element(Padding);
        }
        let notes = self
            .notes
            .iter()
            .map(|note| Level::NOTE.no_name().message(note));
        let help = self.help.iter().map(|help| Level::HELP.message(help));
        report.push(group.elements(notes.chain(help)));

        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        // The renderer masks the control characters of ASCII, but a terminal obeys these too.
        let is_c1_control = |character| matches!(character, '\u{80}'..='\u{9f}');
        renderer.render(&report).replace(is_c1_control, "\u{fffd}") + "\n"
    }

    pub fn to_json(&self, source: &SourceFile) -> serde_json::Value {
        let start = source.position(self.span);
        let end = source.position_at(self.span.end);
        let related = self.related.iter().map(|related| {
            let Position { line, column } = source.position(related.span);
            json!({ "line": line, "column": column, "message": related.message })
        });
        let mut object = json!({
            "severity": self.severity,
            "message": self.message,
            "file": source.path(),
            "line": start.line,
            "column": start.column,
            "endLine": end.line,
            "endColumn": end.column,
            "related": related.collect::<Vec<_>>(),
            "notes": self.notes,
            "help": self.help,
        });
        if let Some(fix) = &self.fix {
            object["fix"] = fix.to_json(source);
        }
        object
    }
}

/// Why a program cannot run: its faults, each with its file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rejection(pub Vec<(Arc<SourceFile>, Diagnostic)>);

impl Rejection {
    pub fn new(source: &SourceFile, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Self {
        let source = Arc::new(source.clone());
        Self(
            diagnostics
                .into_iter()
                .map(|diagnostic| (source.clone(), diagnostic))
                .collect(),
        )
    }

    pub fn render(&self, colour: bool) -> String {
        let reports = self
            .0
            .iter()
            .map(|(source, diagnostic)| diagnostic.render(source, colour));
        reports.collect::<Vec<_>>().join("\n")
    }

    /// One object for each fault.
    pub fn to_json(&self) -> Vec<serde_json::Value> {
        self.0
            .iter()
            .map(|(source, diagnostic)| diagnostic.to_json(source))
            .collect()
    }
}

/// The part of its first line that lies near a span.
///
/// The renderer trims a line to fit the screen, but takes time in proportion to all that it is
/// given, and one line may be the whole of a huge file.
struct Excerpt<'a> {
    text: &'a str,
    starts_line: bool,
    /// Where the span starts in the file.
    position: Position,
    /// The span within `text`.
    marked: Span,
}

impl<'a> Excerpt<'a> {
    /// How many bytes are taken before, within and after the span: more than the renderer shows.
    const REACH: usize = 200;

    fn of(source: &'a SourceFile, span: Span) -> Self {
        let all = source.text();
        let start = all.floor_char_boundary(span.start as usize);
        let position = source.position_at(start as u32);
        let line = source.line(position.line).unwrap_or_default().range();
        let within_line =
            |offset: usize| all.floor_char_boundary(offset.clamp(line.start, line.end));
        let end = within_line((span.end as usize).clamp(start, start + Self::REACH));
        let from = within_line(start.saturating_sub(Self::REACH));
        let to = within_line(end + Self::REACH);
        Self {
            text: &all[from..to],
            starts_line: from == line.start,
            position,
            marked: Span::new(start - from, end - from),
        }
    }

    /// The fault's own place has no label.
    fn snippet(&self, label: Option<&'a str>) -> Snippet<'a, Annotation<'a>> {
        let kind = label.map_or(AnnotationKind::Primary, |_| AnnotationKind::Context);
        Snippet::source(self.text)
            .line_start(self.position.line as usize)
            .annotation(kind.span(self.marked.range()).label(label))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The report of a fault at the only `?` in `text`.
    fn report(text: &str) -> String {
        let start = text.find('?').unwrap();
        Diagnostic::error(Span::new(start, start + 1), "why")
            .render(&SourceFile::new("a", text), false)
    }

    #[test]
    fn a_huge_line_is_cut_but_its_columns_are_all_counted() {
        let half = "é\t日".repeat(100_000);
        let report = report(&format!("\n{half}?{half}"));
        assert!(report.contains("--> a:2:300001\n"), "{report}");
        assert!(report.contains('?') && report.len() < 1000, "{report}");
    }

    #[test]
    fn no_control_character_of_the_source_reaches_the_terminal() {
        let report = report("\u{1b}[2J \u{9b}2J ? \u{7}");
        assert!(!report.contains(|c: char| c.is_control() && c != '\n'));
    }
}
