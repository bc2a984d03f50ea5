//! Writes tokens out as lines, and places the comments among them.
//!
//! A comment on a line of its own is indented like the code that follows it. One after code keeps
//! its distance from that code, and those that were lined up with each other stay lined up.

use super::indentation::Indenter;
use super::tokens::{Kind, Token, is_line_break};

#[derive(Default)]
struct Line<'t, 'a> {
    follows_blank: bool,
    /// With its indentation. A string in it may have line breaks of its own.
    code: String,
    /// The column at which `code` ends.
    width: usize,
    comment: Option<&'t Token<'a>>,
    comment_column: usize,
}

pub fn print(tokens: &[Token]) -> String {
    let mut lines = lines_of(tokens);
    for paragraph in lines.chunk_by_mut(|_, next| !next.follows_blank) {
        align_comments(paragraph);
    }
    let mut text = String::new();
    for line in &lines {
        if line.follows_blank {
            text.push('\n');
        }
        text.push_str(&line.code);
        if let Some(comment) = line.comment {
            text.push_str(&" ".repeat(line.comment_column - line.width));
            text.push_str(comment.text);
        }
        text.push('\n');
    }
    text
}

fn lines_of<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<Line<'t, 'a>> {
    let mut indenter = Indenter::new(tokens);
    let mut lines: Vec<Line> = Vec::new();
    // As the parser counts it, which is without regard to line breaks in strings.
    let mut column = 0;
    for (index, token) in tokens.iter().enumerate() {
        if token.starts_line {
            let mut line = Line {
                follows_blank: index > 0 && token.line > tokens[index - 1].line + 1,
                ..Line::default()
            };
            if token.is_code() {
                column = indenter.start_line(index);
                line.write(&" ".repeat(column));
                let comments_above = lines.iter_mut().rev();
                for above in comments_above.take_while(|above| above.code.is_empty()) {
                    above.comment_column = match token.kind {
                        Kind::Closer => indenter.last_comment(),
                        _ => column,
                    };
                }
            }
            lines.push(line);
        }
        let line = lines.last_mut().expect("the first token starts a line");
        if !token.is_code() {
            line.comment = Some(token);
            continue;
        }
        if token.is_spaced && !token.starts_line {
            line.write(" ");
            column += 1;
        }
        indenter.pass(index, column);
        line.write(token.text);
        column += token.text.chars().count();
    }
    lines
}

impl Line<'_, '_> {
    fn write(&mut self, text: &str) {
        self.code.push_str(text);
        for character in text.chars() {
            self.width = if is_line_break(character) {
                0
            } else {
                self.width + 1
            };
        }
    }
}

/// A comment after code, or one that carries such a comment on in the next line.
struct Remark {
    line: usize,
    source_column: usize,
    gap: usize,
}

/// Places each run of remarks that shared a column in the source. The one that was nearest to its
/// code sets the distance from the longest line, so nothing moves unless some code does.
fn align_comments(lines: &mut [Line]) {
    let remarks = remarks_in(lines);
    for run in remarks.chunk_by(|upper, lower| upper.source_column == lower.source_column) {
        let widest = run.iter().map(|remark| lines[remark.line].width).max();
        let gap = run.iter().map(|remark| remark.gap).min();
        for remark in run {
            lines[remark.line].comment_column = widest.unwrap_or(0) + gap.unwrap_or(0).max(1);
        }
    }
}

fn remarks_in(lines: &[Line]) -> Vec<Remark> {
    let mut remarks: Vec<Remark> = Vec::new();
    for (number, line) in lines.iter().enumerate() {
        let Some(comment) = line.comment else {
            continue;
        };
        let carries_on = remarks
            .last()
            .is_some_and(|above| above.line + 1 == number && above.source_column == comment.column);
        if !comment.starts_line || carries_on {
            remarks.push(Remark {
                line: number,
                source_column: comment.column,
                gap: comment.gap,
            });
        }
    }
    remarks
}
