//! Mends a text that is refused only for its tabs or its indentation.
//!
//! The braces say which block each line is in. What is left to find is whether a line starts a
//! statement or continues one. Where a block is evenly indented, its indentation says that, as it
//! does to the parser. In any other block the `clues` of the words must say it, or the line must
//! be no deeper than the statement before. Otherwise the text is left alone: a wrong guess could
//! make a different program that still runs.
//!
//! Invariant: no decision depends on how wide a tab is.

mod clues;

use super::printer;
use super::roles::Roles;
use super::tokens::{self, Kind, Token, column_after, is_line_break};
use crate::decode::MAX_SOURCE_SIZE;
use crate::grace::syntax::{self, ast};
use crate::{Diagnostic, Span};
use clues::{Clue, Clues};

/// The widths that the writer's editor may have given a tab.
const TAB_WIDTHS: [usize; 3] = [2, 4, 8];

pub struct Mended {
    pub text: String,
    pub tree: ast::Module,
}

/// `faults` are those that the parser found in `text`. They are the answer if it cannot be mended.
pub fn mend(text: &str, mut faults: Vec<Diagnostic>) -> Result<Mended, Vec<Diagnostic>> {
    if text.len() > MAX_SOURCE_SIZE {
        return Err(faults);
    }
    let Some(mut tokens) = tokens::read(text, &Roles::default()) else {
        return Err(faults);
    };
    // At the margin, a first line that begins with `#` would be ignored.
    let first = tokens.iter().find(|token| token.is_code());
    if first.is_some_and(|first| first.text.starts_with('#')) {
        return Err(faults);
    }
    let Reading {
        statements, doubts, ..
    } = Reading::of(text, &tokens);
    for index in statements {
        tokens[index].starts_statement = true;
    }
    // What is lined up with a statement that touches its brace would be indented by one space.
    for index in 1..tokens.len() {
        tokens[index].is_spaced |= tokens[index - 1].text == "{";
    }
    let text = printer::print(&tokens);
    // If even the best guess does not parse, the trouble is not the indentation.
    let Some(tree) = syntax::parse_if_right(&text) else {
        return Err(faults);
    };
    match doubts.iter().min() {
        None => Ok(Mended { text, tree }),
        Some(&first) => {
            faults.push(not_plain(&tokens[first]));
            Err(faults)
        }
    }
}

fn not_plain(token: &Token) -> Diagnostic {
    let span = Span::new(token.offset, token.offset + token.text.len());
    let message = "cannot mend the indentation: \
        this line may start a statement, or continue the one before";
    Diagnostic::error(span, message).with_help(
        "with spaces, line up the statements of its block, and indent a continued line further",
    )
}

/// A column, for each of [`TAB_WIDTHS`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct Column([usize; TAB_WIDTHS.len()]);

impl Column {
    fn after(text: &str) -> Self {
        Self(TAB_WIDTHS.map(|width| column_after(text, 0, width)))
    }

    fn is_deeper_by(self, least: usize, other: Self) -> bool {
        std::iter::zip(self.0, other.0).all(|(this, other)| this >= other + least)
    }

    fn is_no_deeper_than(self, other: Self) -> bool {
        other.is_deeper_by(0, self)
    }
}

/// A line that begins directly in a block, and not in one of its brackets.
struct Line {
    /// The index of its first token.
    first: usize,
    indent: Column,
    clue: Clue,
}

/// The module, or the inside of a pair of braces.
#[derive(Default)]
struct Block {
    lines: Vec<Line>,
    /// The index of the `{`.
    opener: Option<usize>,
    /// The index of the first token of a statement that shares the line of the `{`.
    hanging: Option<usize>,
}

/// The indentation of the lines that have a block's two braces. The module has none.
struct Margin(Option<[Column; 2]>);

impl Margin {
    /// Whether the line is indented at all within its block. One of the braces may be misplaced.
    fn holds(&self, line: &Line) -> bool {
        let is_deeper = |&brace: &Column| line.indent.is_deeper_by(1, brace);
        self.0.is_none_or(|braces| braces.iter().any(is_deeper))
    }
}

struct Reading<'t, 'a> {
    text: &'a str,
    tokens: &'t [Token<'a>],
    /// The tokens that begin a line and a statement.
    statements: Vec<usize>,
    /// The tokens that begin a line whose meaning is only a guess.
    doubts: Vec<usize>,
}

impl<'t, 'a> Reading<'t, 'a> {
    fn of(text: &'a str, tokens: &'t [Token<'a>]) -> Self {
        let mut reading = Self {
            text,
            tokens,
            statements: Vec::new(),
            doubts: Vec::new(),
        };
        let clues = Clues::of(tokens);
        let module = reading.block(None, &clues);
        reading.decide(&module);
        reading
    }

    /// Gathers the lines of a block, and decides those of the blocks within it.
    fn block(&mut self, opener: Option<usize>, clues: &Clues) -> Block {
        let tokens = self.tokens;
        let mut block = Block {
            opener,
            ..Block::default()
        };
        let end = opener.map_or(tokens.len(), |opener| tokens[opener].partner);
        let mut index = opener.map_or(0, |opener| opener + 1);
        // The closer of the outermost parenthesis or square bracket that the token is in.
        let mut list_end = None;
        while index < end {
            let token = &tokens[index];
            let is_direct = token.is_code() && list_end.is_none_or(|closer| index > closer);
            if is_direct && token.starts_line {
                let line_above = block.lines.last().map(|line| line.first);
                block.lines.push(Line {
                    first: index,
                    indent: self.column_of(index),
                    clue: clues.for_line(index, line_above.or(block.hanging), opener),
                });
            } else if is_direct && block.lines.is_empty() {
                let first = block.hanging.unwrap_or(index);
                block.hanging = (!token.is_arrow()).then_some(first);
            }
            if token.text == "{" {
                let inner = self.block(Some(index), clues);
                self.decide(&inner);
                index = token.partner;
            } else if is_direct && token.kind == Kind::Opener {
                list_end = Some(token.partner);
            }
            index += 1;
        }
        block
    }

    /// What stands before a token on its line.
    fn text_before(&self, index: usize) -> &'a str {
        let before = &self.text[..self.tokens[index].offset];
        before.rsplit(is_line_break).next().unwrap_or(before)
    }

    fn column_of(&self, index: usize) -> Column {
        Column::after(self.text_before(index))
    }

    fn indent_of_line_with(&self, index: usize) -> Column {
        let before = self.text_before(index);
        Column::after(&before[..before.len() - before.trim_start().len()])
    }

    fn decide(&mut self, block: &Block) {
        if block.lines.is_empty() {
            return;
        }
        let margin = Margin(block.opener.map(|opener| {
            [opener, self.tokens[opener].partner].map(|brace| self.indent_of_line_with(brace))
        }));
        match self.statements_if_even(block, &margin) {
            Some(statements) => self.statements.extend(statements),
            None => self.decide_by_clues(block, &margin),
        }
    }

    /// Reads a block by the rules of the language, if it keeps them and no clue speaks against it.
    fn statements_if_even(&self, block: &Block, margin: &Margin) -> Option<Vec<usize>> {
        let hanging = block.hanging.map(|first| self.column_of(first));
        let mut inside = None;
        let mut statements = Vec::new();
        for line in &block.lines {
            let continues = match (inside, hanging) {
                (Some(inside), _) if line.indent == inside => false,
                (Some(inside), _) if line.indent.is_deeper_by(2, inside) => true,
                (Some(_), _) => return None,
                (None, _) if !margin.holds(line) => return None,
                (None, None) => false,
                (None, Some(_)) if line.clue.has_operator_at_break() => true,
                (None, Some(hanging)) if line.indent.is_deeper_by(1, hanging) => true,
                (None, Some(hanging)) if line.indent.is_no_deeper_than(hanging) => false,
                (None, Some(_)) => return None,
            };
            match line.clue {
                Clue::Starts | Clue::LoneValue if continues => return None,
                Clue::Continues | Clue::Awaited if !continues => return None,
                _ if continues => {}
                _ => {
                    inside = Some(line.indent);
                    statements.push(line.first);
                }
            }
        }
        Some(statements)
    }

    fn decide_by_clues(&mut self, block: &Block, margin: &Margin) {
        // Where the current statement begins.
        let mut statement = match block.hanging {
            Some(first) => self.column_of(first),
            None => block.lines[0].indent,
        };
        let mut is_hanging = block.hanging.is_some();
        for line in &block.lines {
            let is_deeper = line.indent.is_deeper_by(1, statement);
            let is_no_deeper = line.indent.is_no_deeper_than(statement);
            let (starts, is_plain) = match line.clue {
                Clue::Starts | Clue::FirstPart => (true, true),
                Clue::Continues | Clue::ControlPart => (false, true),
                // As for the parser, these may continue a hanging statement to its left.
                Clue::Awaited | Clue::Operator if is_hanging => (false, true),
                Clue::Awaited => (!is_deeper, is_deeper),
                Clue::Operator | Clue::LaterPart => (false, is_deeper),
                Clue::LoneValue => (true, !line.indent.is_deeper_by(2, statement)),
                // In a text that has lost its indentation, continued lines are level too.
                Clue::None => (true, is_no_deeper && margin.holds(line)),
            };
            if !is_plain {
                self.doubts.push(line.first);
            }
            if starts {
                self.statements.push(line.first);
                statement = line.indent;
                is_hanging = false;
            }
        }
    }
}
