//! Matches a *shape*, such as `for $name in $any {`, against the line of a fault.
//!
//! | element | matches |
//! |---|---|
//! | `START`, `END` | the start or the end of a statement |
//! | `HERE` | nothing, but the fault must be at the next token, or at that after another `HERE` |
//! | `let\|const` | one of those tokens; the first such choice is `$word` |
//! | `public\|static*` | any number of them |
//! | `$name`, `$path` | a name; names with dots between them |
//! | `$text`, `$quoted`, `$number` | a string; one in single quotes; a numeral |
//! | `$type` | a type as Java writes it |
//! | `$any` | as few tokens as will do, with whole brackets, and no `;`, `then` or `do` |
//! | `$fresh` | a name that the file has not mentioned before |
//! | `$constant`, `$block` | a name that the file declares with `def`; that it gives a block |
//! | `$method` | a name that the file declares as a method or a class |
//! | anything else | itself |
//!
//! Without `HERE`, the fault must be at the first token, or after `START` anywhere in the match.
//! A hole that is used twice must match the same text, so others end in a digit: `$any2`. In a fix
//! or a help, `$(any)` is `$any` in parentheses unless it is a single term, and `$fix` is the fix.

use super::tokens::Line;
use crate::grace::syntax::{self, KEYWORDS, continues_word, first_token};
use crate::{Fix, SourceFile, Span};
use std::ops::Range;

const PRIMITIVE_TYPES: [&str; 14] = [
    "auto", "bool", "boolean", "byte", "char", "double", "float", "int", "long", "short", "size_t",
    "string", "unsigned", "void",
];

pub struct Match<'a> {
    line: &'a Line<'a>,
    tokens: Range<usize>,
    holes: Vec<Hole<'a>>,
}

struct Hole<'a> {
    /// Without its `$`.
    name: &'a str,
    span: Span,
}

impl<'a> Match<'a> {
    pub fn find(shape: &'a str, line: &'a Line<'a>) -> Option<Self> {
        let elements: Vec<_> = shape.split(' ').collect();
        let is_marked = elements.contains(&"HERE");
        let is_anywhere = !is_marked && elements[0] == "START";
        let earliest = if is_marked || is_anywhere {
            0
        } else {
            line.fault
        };
        // From the left, so that a `$path` at the start is taken whole.
        (earliest..=line.fault).find_map(|start| {
            let mut attempt = Self {
                line,
                tokens: start..start,
                holes: Vec::new(),
            };
            let is_match = attempt.matches(&elements, start, !is_marked)
                && attempt.tokens.end >= line.fault
                && attempt.holes.iter().all(|hole| hole.suits(line.source));
            is_match.then_some(attempt)
        })
    }

    /// Whether `elements` match from the token at `index` on.
    fn matches(&mut self, elements: &[&'a str], index: usize, has_met_fault: bool) -> bool {
        let line = self.line;
        let Some((&element, rest)) = elements.split_first() else {
            self.tokens.end = index;
            return has_met_fault;
        };
        let token = line.text(index);
        let (hole, ends) = match element {
            "HERE" => return self.matches(rest, index, has_met_fault || index == line.fault),
            "START" => {
                let starts = index == 0 || matches!(line.text(index - 1), "{" | ";" | "->");
                return starts && self.matches(rest, index, has_met_fault);
            }
            "END" => {
                return matches!(token, "" | ";" | "}") && self.matches(rest, index, has_met_fault);
            }
            _ if element.starts_with('$') => {
                let hole = &element[1..];
                (hole, ends_of(kind_of(hole), line, index))
            }
            _ if element.starts_with(char::is_alphabetic) && element.ends_with('*') => {
                return match is_among(token, element.trim_end_matches('*')) {
                    true => self.matches(elements, index + 1, has_met_fault),
                    false => self.matches(rest, index, has_met_fault),
                };
            }
            // `|` and `||` are operators.
            _ if element.trim_matches('|').contains('|') => (
                "word",
                Vec::from_iter(is_among(token, element).then_some(index + 1)),
            ),
            _ => return token == element && self.matches(rest, index + 1, has_met_fault),
        };
        ends.into_iter().any(|end| {
            let span = line.span(index..end);
            let earlier = self.hole(hole).filter(|_| hole != "word");
            if earlier.is_some_and(|text| text != line.source.slice(span)) {
                return false;
            }
            self.holes.push(Hole { name: hole, span });
            let is_match = self.matches(rest, end, has_met_fault);
            if !is_match {
                self.holes.pop();
            }
            is_match
        })
    }

    fn hole(&self, name: &str) -> Option<&'a str> {
        let hole = self.holes.iter().find(|hole| hole.name == name)?;
        Some(self.line.source.slice(hole.span))
    }

    pub fn fix(&self, template: &str) -> Fix {
        Fix {
            span: self.line.span(self.tokens.clone()),
            replacement: self.fill(template, |text| text),
        }
    }

    /// It shows `...` for text that has faults of its own, rather than seem to approve of it.
    pub fn help(&self, template: &str, fix: Option<&str>) -> String {
        let template = template.replace("$fix", fix.unwrap_or_default());
        self.fill(&template, |text| {
            let is_sound = first_token(text) == text
                || syntax::parse_if_right(&format!("f({text})")).is_some();
            if is_sound { text } else { "..." }
        })
    }

    fn fill(&self, template: &str, shown: impl Fn(&str) -> &str) -> String {
        let mut pieces = template.split('$');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let as_operand = piece
                .strip_prefix('(')
                .and_then(|rest| rest.split_once(')'));
            let length = piece.find(|next: char| !next.is_ascii_alphanumeric());
            let (name, rest) = as_operand.unwrap_or(piece.split_at(length.unwrap_or(piece.len())));
            match self.hole(name).map(&shown) {
                Some(text) if as_operand.is_some() && !is_one_term(text) => {
                    filled += &format!("({text}){rest}")
                }
                Some(text) => filled += &format!("{text}{rest}"),
                None => filled += &format!("${piece}"),
            }
        }
        filled
    }
}

impl Hole<'_> {
    /// These conditions search the whole file, so they are tested last.
    fn suits(&self, source: &SourceFile) -> bool {
        let text = source.text();
        let name = source.slice(self.span);
        let occurrences = text
            .match_indices(name)
            .map(|(start, _)| (&text[..start], &text[start + name.len()..]));
        let mut mentions = occurrences.filter(|(before, after)| {
            !before.ends_with(continues_word) && !after.starts_with(continues_word)
        });
        match kind_of(self.name) {
            "fresh" => mentions
                .next()
                .is_some_and(|(before, _)| before.len() == self.span.start as usize),
            "constant" => {
                mentions.clone().any(|(before, _)| before.ends_with("def "))
                    && !mentions.any(|(before, _)| before.ends_with("var "))
            }
            "method" => mentions
                .any(|(before, _)| before.ends_with("method ") || before.ends_with("class ")),
            "block" => mentions.any(|(_, after)| {
                let value = after.trim_start_matches([' ', ':']).strip_prefix('=');
                value.is_some_and(|value| value.trim_start().starts_with('{'))
            }),
            _ => true,
        }
    }
}

fn is_among(token: &str, choices: &str) -> bool {
    choices.split('|').any(|choice| choice == token)
}

pub fn kind_of(hole: &str) -> &str {
    hole.trim_end_matches(char::is_numeric)
}

/// Where a hole of this kind that begins at `start` could end, in the order in which to try them.
fn ends_of(kind: &str, line: &Line, start: usize) -> Vec<usize> {
    let first = line.text(start);
    let is_single = match kind {
        "any" => return ends_of_any(line, start),
        "type" => return end_of_type(line, start).into_iter().collect(),
        "path" => return end_of_path(line, start).into_iter().collect(),
        "text" => first.starts_with(['"', '\'']),
        "quoted" => first.starts_with('\''),
        "number" => first.starts_with(|digit: char| digit.is_ascii_digit()),
        _ => is_name(first),
    };
    Vec::from_iter(is_single.then_some(start + 1))
}

fn ends_of_any(line: &Line, start: usize) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut depth = 0;
    for index in start..line.tokens.len() {
        match line.text(index) {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" | ";" if depth == 0 => break,
            "then" | "do" if depth == 0 && (index == 0 || line.text(index - 1) != ".") => break,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            ends.push(index + 1);
        }
    }
    ends
}

fn end_of_path(line: &Line, start: usize) -> Option<usize> {
    let first = line.text(start);
    let mut end = start + 1;
    while line.text(end) == "." && is_name(line.text(end + 1)) {
        end += 2;
    }
    (is_name(first) || first == "self").then_some(end)
}

/// Such as `int`, `String[]` or `Map<String, List<Integer>>`.
fn end_of_type(line: &Line, start: usize) -> Option<usize> {
    let first = line.text(start);
    if !PRIMITIVE_TYPES.contains(&first) && !first.starts_with(char::is_uppercase) {
        return None;
    }
    let mut end = start + 1;
    let mut depth = 0;
    while depth > 0 || line.text(end).starts_with('<') {
        let token = Some(line.text(end)).filter(|token| !token.is_empty())?;
        depth = (depth + token.matches('<').count()).checked_sub(token.matches('>').count())?;
        end += 1;
    }
    while line.text(end) == "[" && line.text(end + 1) == "]" {
        end += 2;
    }
    Some(end)
}

fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && !KEYWORDS.contains(&token)
}

/// Whether a dot and a request can follow `text` without parentheses around it.
fn is_one_term(text: &str) -> bool {
    let mut depth = 0;
    let mut is_in_string = false;
    text.chars().all(|character| {
        match character {
            '"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => return depth > 0 || character == '.' || continues_word(character),
        }
        true
    }) && !text.contains("..")
}
