//! Decides the indentation of each line, from the brackets that are open and from whether the line
//! starts a statement.
//!
//! Invariant: the parser's layout rules read each line as it was read before. Those rules make the
//! column of a *hanging* statement, one that shares the line of its `{`, matter to the next line.

use super::tokens::{Kind, Token, code_after, code_before};

const STEP: usize = 4;

/// The module, or the inside of a bracket.
#[derive(Default)]
struct Level {
    /// The index of the bracket. The module has none.
    opener: Option<usize>,
    /// The indentation of the closer, if that begins a line.
    outside: usize,
    /// The indentation of the statements or elements, once it is chosen.
    inside: Option<usize>,
    /// The indentation of the last line that began at this level, and not in a deeper bracket.
    last_line: usize,
    /// The first token, if it shares the line of the bracket.
    hanging: Option<Hanging>,
    /// A statement or an element has begun a line.
    has_line: bool,
    /// The current statement declares a method.
    is_in_method: bool,
}

#[derive(Clone, Copy)]
struct Hanging {
    source_column: usize,
    column: usize,
}

pub struct Indenter<'t, 'a> {
    tokens: &'t [Token<'a>],
    levels: Vec<Level>,
}

impl<'t, 'a> Indenter<'t, 'a> {
    pub fn new(tokens: &'t [Token<'a>]) -> Self {
        let module = Level {
            inside: Some(0),
            ..Level::default()
        };
        Self {
            tokens,
            levels: vec![module],
        }
    }

    fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("the module is never closed")
    }

    /// The indentation for a comment that stands last within the current bracket.
    pub fn last_comment(&mut self) -> usize {
        let level = self.level();
        level.inside.unwrap_or(level.outside + STEP)
    }

    /// The indentation of the line that begins with the token at `index`, which is code.
    pub fn start_line(&mut self, index: usize) -> usize {
        let tokens = self.tokens;
        let level = self.level();
        if tokens[index].kind == Kind::Closer {
            return level.outside;
        }
        level.last_line = match level.opener {
            Some(opener) if tokens[opener].text != "{" => level.line_of_list(tokens, index, opener),
            _ => level.line_of_code(tokens, index),
        };
        level.last_line
    }

    /// Notes that the token at `index`, which is code, was written at `column`.
    pub fn pass(&mut self, index: usize, column: usize) {
        let token = &self.tokens[index];
        let level = self.level();
        if token.is_arrow() && !token.starts_line {
            level.hanging = None;
        } else if !token.starts_line {
            level.hanging.get_or_insert(Hanging {
                source_column: token.column,
                column,
            });
        }
        if token.starts_statement || token.starts_method() {
            level.is_in_method = token.starts_method();
        }
        match token.kind {
            Kind::Opener => {
                // However many lines a header takes, the body is one step in from its first.
                let is_body = level.is_in_method && token.text == "{" && !token.starts_line;
                let outside = match level.inside {
                    Some(statement) if is_body && level.has_line => statement,
                    _ => level.last_line,
                };
                self.levels.push(Level {
                    opener: Some(index),
                    outside,
                    last_line: outside,
                    ..Level::default()
                });
            }
            Kind::Closer => drop(self.levels.pop()),
            _ => {}
        }
    }
}

impl Level {
    /// A line in the module or in braces.
    fn line_of_code(&mut self, tokens: &[Token], index: usize) -> usize {
        let token = &tokens[index];
        let previous = code_before(tokens, index);
        let is_first = previous.is_none_or(|previous| previous.text == "{");
        let is_joined = token.is_operator()
            || previous.is_some_and(|previous| previous.is_operator() || previous.text == ",");
        // After `a;`, the parser takes `-b` for more of the hanging line, though it is a statement.
        let extends_hanging = !self.has_line && self.hanging.is_some() && is_joined;
        if (token.starts_statement || is_first) && !extends_hanging {
            self.has_line = true;
            return self.choose_inside(token, STEP);
        }
        if !self.has_line {
            return match self.hanging {
                // Only an operator or a comma lets a hanging statement go on to its left.
                Some(hanging) if !is_joined => hanging.column + STEP,
                Some(hanging) if hanging.source_column == token.column => hanging.column,
                _ => self.outside + STEP,
            };
        }
        // The rest of a header goes two steps in, so that it is not taken for the body.
        let steps = if self.is_in_method && token.text != "{" {
            2
        } else {
            1
        };
        self.choose_inside(token, STEP) + steps * STEP
    }

    /// A line in parentheses or square brackets, where indentation means nothing to the parser.
    fn line_of_list(&mut self, tokens: &[Token], index: usize, opener: usize) -> usize {
        let token = &tokens[index];
        let starts_element = token.text == ","
            || code_before(tokens, index)
                .is_some_and(|previous| previous.text == "," || previous.kind == Kind::Opener);
        let inside = match self.inside {
            Some(inside) => inside,
            None if runs_into_block(tokens, tokens[opener].partner) => {
                self.choose_inside(token, 2 * STEP)
            }
            None => self.choose_inside(token, STEP),
        };
        self.has_line |= starts_element;
        match self.has_line && !starts_element {
            true => inside + STEP,
            false => inside,
        }
    }

    /// The first line decides for all. If its writer lined it up with what hangs, it stays so.
    fn choose_inside(&mut self, first: &Token, depth: usize) -> usize {
        let stepped = self.outside + depth;
        *self.inside.get_or_insert(match self.hanging {
            Some(hanging) if hanging.source_column == first.column => hanging.column,
            // A statement that was deeper than the hanging one would continue it.
            Some(hanging) if first.starts_statement => stepped.min(hanging.column),
            _ => stepped,
        })
    }
}

/// Whether the line of this closer goes on to open a block of lines, as after a long condition.
fn runs_into_block(tokens: &[Token], closer: usize) -> bool {
    let line = (closer..tokens.len()).take_while(|&index| !tokens[index].starts_line);
    line.filter(|&index| tokens[index].text == "{")
        .any(|brace| {
            let is_empty = code_after(tokens, brace).is_some_and(|next| next.text == "}");
            !is_empty && tokens[tokens[brace].partner].line > tokens[brace].line
        })
}
