//! Decides, from a line's indentation, whether it starts a statement, continues one, or is
//! misplaced.
//!
//! These are the specification's rules, eased where the meaning stays plain: a block's body is
//! measured against the first line of the statement that opens it, and a continued statement may
//! step back as long as it stays deeper than that line.

use crate::{Diagnostic, Span};

/// The lines of a module, or of the code between a pair of braces.
pub struct CodeBlock {
    /// The indentation of the statement that opens the block. A module has none.
    outside: Option<usize>,
    /// The indentation of the line that holds the opening brace.
    brace_line: usize,
    /// The indentation of the block's statements, once one has begun a line.
    inside: Option<usize>,
    /// The column of a statement that begins on the same line as the opening brace.
    pub hanging_column: Option<usize>,
    /// The line breaks before the unindented `then` or `else` lines that the block has just had.
    pub loose_breaks: Vec<usize>,
    /// The offset of the last statement that began a line, or else of the opening brace.
    pub statement_start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineStart {
    Statement,
    Continuation,
}

#[derive(Clone, Copy)]
pub enum Misplaced {
    /// The line is no deeper than the statement that opens its block.
    OutsideBlock,
    /// The line is shallower than the statements before it.
    Shallower {
        expected: usize,
    },
    OneSpace,
    ClosingBrace {
        expected: usize,
    },
}

impl CodeBlock {
    pub fn module() -> Self {
        Self {
            outside: None,
            brace_line: 0,
            inside: None,
            hanging_column: None,
            loose_breaks: Vec::new(),
            statement_start: 0,
        }
    }

    /// A block that opens within this one at `offset`, on a line indented by `brace_line`.
    pub fn nested(&self, brace_line: usize, offset: usize) -> Self {
        let statement = self.inside.or(self.outside).unwrap_or(0).min(brace_line);
        Self {
            outside: Some(statement),
            brace_line,
            statement_start: offset,
            ..Self::module()
        }
    }

    /// `operator_at_break` says that an operator stands on either side of the line break.
    pub fn start_line(
        &mut self,
        indent: usize,
        operator_at_break: bool,
    ) -> Result<LineStart, Misplaced> {
        if self.outside.is_some_and(|outside| indent <= outside) {
            return Err(Misplaced::OutsideBlock);
        }
        let Some(inside) = self.inside else {
            if self
                .hanging_column
                .is_some_and(|column| operator_at_break || indent > column)
            {
                return Ok(LineStart::Continuation);
            }
            self.inside = Some(indent);
            let one_space = self.outside.is_some_and(|outside| indent == outside + 1);
            return if one_space {
                Err(Misplaced::OneSpace)
            } else {
                Ok(LineStart::Statement)
            };
        };
        match indent.checked_sub(inside) {
            None => Err(Misplaced::Shallower { expected: inside }),
            Some(0) => Ok(LineStart::Statement),
            Some(1) => Err(Misplaced::OneSpace),
            Some(_) => Ok(LineStart::Continuation),
        }
    }

    /// Whether any statement of the block has begun a line.
    pub fn has_lines(&self) -> bool {
        self.inside.is_some()
    }

    /// Whether a line so indented is lined up with the block's statements, or continues one.
    pub fn holds_line(&self, indent: usize) -> bool {
        self.inside.is_some_and(|inside| indent >= inside)
    }

    /// Whether a line so indented lies beyond the end of the block.
    pub fn is_left_by(&self, indent: usize, begins_with_brace: bool) -> bool {
        self.outside
            .is_some_and(|outside| indent < outside || indent == outside && !begins_with_brace)
    }

    /// Checks a closing brace that is first on its line.
    pub fn close(&self, indent: usize) -> Result<(), Misplaced> {
        let outside = self.outside.unwrap_or(0);
        match (outside..=self.brace_line).contains(&indent) {
            true => Ok(()),
            false => Err(Misplaced::ClosingBrace {
                expected: self.brace_line,
            }),
        }
    }
}

impl Misplaced {
    /// The fault of a line that is indented by `indent`, and begins with `token`.
    pub fn describe(self, indent: usize, token: Span) -> Diagnostic {
        let (fault, help): (String, &str) = match self {
            Self::OutsideBlock => (
                "this line is inside braces, so it must be indented more than the line that opens them".into(),
                "indent it by two or more spaces, or close the braces before it",
            ),
            Self::Shallower { expected } => (
                format!("this line is indented by {indent}, but the statements before it by {expected}"),
                "line up the statements of one block",
            ),
            Self::OneSpace => (
                "it changes by a single space here".into(),
                "line up the statements of one block; indent a body or a continued line by two or more spaces",
            ),
            Self::ClosingBrace { expected } => (
                format!("this `}}` is indented by {indent}, but the line with its `{{` by {expected}"),
                "put a closing brace under the start of the line that opens it",
            ),
        };
        Diagnostic::error(token, format!("wrong indentation: {fault}")).with_help(help)
    }
}
