//! Finds what the words round a line break say of it, whatever the indentation.

use crate::grace::format::tokens::{Kind, Token, code_after, code_before};
use rustc_hash::FxHashSet;

/// The words that begin the standard requests, and go on with none.
const FIRST_PARTS: [&str; 7] = ["print", "if", "for", "repeat", "match", "try", "assert"];

/// The words that go on with a standard control structure, and begin none.
const CONTROL_PARTS: [&str; 7] = [
    "then", "else", "elseif", "case", "catch", "finally", "times",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    /// The grammar allows only a new statement.
    Starts,
    /// The grammar allows only a continuation, as for a line that begins with a dot.
    Continues,
    /// The line before ends with an operator or the like. This line has the rest, unless the rest
    /// was forgotten.
    Awaited,
    /// The line is a literal or a word, which cannot go on with the statement before. It starts
    /// one, unless an operator was forgotten.
    LoneValue,
    /// It begins with an operator that looks binary, though any operator can be a prefix.
    Operator,
    /// It begins with a word that is known only as the first part of a name.
    FirstPart,
    /// It begins with a word that is known only as a later part.
    LaterPart,
    /// It begins with one of [`CONTROL_PARTS`].
    ControlPart,
    None,
}

impl Clue {
    pub fn has_operator_at_break(self) -> bool {
        matches!(self, Self::Continues | Self::Awaited | Self::Operator)
    }
}

pub struct Clues<'t, 'a> {
    tokens: &'t [Token<'a>],
    /// The words that the text uses or declares as the first part of a name.
    first_parts: FxHashSet<&'a str>,
    later_parts: FxHashSet<&'a str>,
}

impl<'t, 'a> Clues<'t, 'a> {
    pub fn of(tokens: &'t [Token<'a>]) -> Self {
        let mut clues = Self {
            tokens,
            first_parts: FIRST_PARTS.into_iter().collect(),
            later_parts: FxHashSet::default(),
        };
        let mut is_in_header = false;
        for (index, token) in tokens.iter().enumerate() {
            is_in_header =
                token.starts_method() || is_in_header && !matches!(token.text, "{" | "is");
            if token.kind != Kind::Name || !clues.has_argument(index) {
                continue;
            }
            if is_in_header && !code_before(tokens, index).is_some_and(Token::starts_method) {
                clues.later_parts.insert(token.text);
            } else if !clues.follows_argument(index) {
                // After a dot, it says nothing of how a statement may begin.
                if code_before(tokens, index).is_none_or(|before| before.text != ".") {
                    clues.first_parts.insert(token.text);
                }
            } else if !token.starts_line {
                clues.later_parts.insert(token.text);
            }
        }
        clues
    }

    /// For the line that begins at `index`. `above` is the first token of the line before it in its
    /// block, and `opener` is the brace of that block.
    pub fn for_line(&self, index: usize, above: Option<usize>, opener: Option<usize>) -> Clue {
        let token = &self.tokens[index];
        let (Some(previous), Some(above)) = (code_before(self.tokens, index), above) else {
            return Clue::Starts;
        };
        let is_interface = opener.is_some_and(|opener| self.opens_interface(opener));
        let is_in_header = is_interface || self.tokens[above].starts_method();
        let ends_parameters = previous.is_arrow() && !is_in_header;
        if previous.text == ";" || ends_parameters || self.starts_declaration(index) {
            Clue::Starts
        } else if begins_no_statement(token) {
            Clue::Continues
        } else if self.ends_no_statement(previous, index) {
            Clue::Awaited
        } else if is_interface {
            self.for_signature(index)
        } else if token.is_operator() {
            let touches_operand = self.tokens.get(index + 1).is_some_and(|next| next.gap == 0);
            match touches_operand && matches!(token.text, "-" | "!" | "¬") {
                true => Clue::None,
                false => Clue::Operator,
            }
        } else if token.kind == Kind::Name {
            self.for_name(index, previous)
        } else {
            self.for_value(index, previous)
        }
    }

    fn for_signature(&self, index: usize) -> Clue {
        let token = &self.tokens[index];
        let may_be_part = self.follows_argument(index) && self.has_argument(index);
        match token.kind {
            Kind::Name if !may_be_part && token.text != "forall" => Clue::Starts,
            Kind::Keyword => Clue::Starts,
            _ => Clue::None,
        }
    }

    fn for_name(&self, index: usize, previous: &Token) -> Clue {
        let word = self.tokens[index].text;
        if previous.text == "return" || word == "forall" {
            return Clue::None;
        }
        if !self.follows_argument(index) || !self.has_argument(index) {
            return self.for_new_statement(index);
        }
        if matches!(word, "while" | "for") && self.next_part(index) == Some("do") {
            return Clue::FirstPart;
        }
        let is_first = self.first_parts.contains(word);
        let is_later = self.later_parts.contains(word);
        match (is_first, is_later) {
            (false, _) if CONTROL_PARTS.contains(&word) => Clue::ControlPart,
            (false, true) => Clue::LaterPart,
            (true, false) => Clue::FirstPart,
            _ => Clue::None,
        }
    }

    /// A line that begins with a literal, a bracket, or a word such as `self`.
    fn for_value(&self, index: usize, previous: &Token) -> Clue {
        let token = &self.tokens[index];
        let may_be_argument = previous.kind == Kind::Name || matches!(previous.text, "⟧" | "]");
        // After a parenthesis, these may be the body of a method or a group in its name.
        let may_be_in_header = matches!(token.text, "{" | "(");
        if may_be_argument || may_be_in_header || previous.text == "return" {
            Clue::None
        } else if token.kind == Kind::Keyword {
            self.for_new_statement(index)
        } else {
            Clue::LoneValue
        }
    }

    fn for_new_statement(&self, index: usize) -> Clue {
        match code_after(self.tokens, index) {
            Some(next) if !next.starts_line && next.text != "}" => Clue::Starts,
            _ => Clue::LoneValue,
        }
    }

    /// What follows the bracketed argument of the word at `name`.
    fn next_part(&self, name: usize) -> Option<&'a str> {
        let opener = self
            .tokens
            .get(name + 1)
            .filter(|next| next.kind == Kind::Opener)?;
        Some(code_after(self.tokens, opener.partner)?.text)
    }

    fn has_argument(&self, name: usize) -> bool {
        code_after(self.tokens, name).is_some_and(|next| match next.kind {
            Kind::Opener | Kind::Literal => true,
            _ => is_constant(next),
        })
    }

    /// Whether a word and its argument come before `index`, so that a further part may follow.
    fn follows_argument(&self, index: usize) -> bool {
        let Some(last) = self.tokens[..index].iter().rposition(Token::is_code) else {
            return false;
        };
        let argument = match self.tokens[last].kind {
            Kind::Closer if self.tokens[last].text != "⟧" => self.tokens[last].partner,
            Kind::Literal => last,
            _ if is_constant(&self.tokens[last]) => last,
            _ => return false,
        };
        code_before(self.tokens, argument).is_some_and(|before| {
            // A closer ends type arguments, and a mark such as `?` begins a group in a name.
            let is_group = self.tokens[argument].text == "(" && self.tokens[argument].gap == 0;
            matches!(before.kind, Kind::Name | Kind::Closer)
                || is_group && matches!(before.text, "?" | "*" | "+")
        })
    }

    fn starts_declaration(&self, index: usize) -> bool {
        let follows = |word| code_before(self.tokens, index).is_some_and(|last| last.text == word);
        match self.tokens[index].text {
            "def" | "var" | "once" | "return" | "inherit" | "use" | "import" | "dialect" => true,
            "method" | "class" | "trait" => !follows("once"),
            "type" => code_after(self.tokens, index).is_some_and(|next| next.text != "{"),
            _ => false,
        }
    }

    /// `previous` is the last token before the line that begins at `index`.
    fn ends_no_statement(&self, previous: &Token, index: usize) -> bool {
        match previous.kind {
            Kind::Symbol => {
                // A signature such as `prefix-` is whole.
                let before = self.tokens[..index]
                    .iter()
                    .rev()
                    .filter(|token| token.is_code());
                let is_name = before.take(2).any(|token| token.text == "prefix");
                previous.is_operator() && !is_name
            }
            Kind::Keyword => !is_constant(previous) && previous.text != "return",
            _ => previous.text == ",",
        }
    }

    fn opens_interface(&self, brace: usize) -> bool {
        let mut before = self.tokens[..brace].iter().rev().map(|token| token.text);
        match before.next() {
            Some("interface" | "type") => true,
            Some("=") => before.nth(1) == Some("type"),
            _ => false,
        }
    }
}

fn begins_no_statement(token: &Token) -> bool {
    token.is_arrow()
        || matches!(token.text, "." | "," | ":" | ":=" | "=")
        || matches!(token.text, "is" | "as" | "alias" | "exclude" | "where")
}

fn is_constant(token: &Token) -> bool {
    matches!(
        token.text,
        "self" | "true" | "false" | "outer" | "Self" | "Unknown"
    )
}
