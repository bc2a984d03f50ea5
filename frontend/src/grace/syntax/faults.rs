//! Words the grammar's `missing_` rules for a learner: what was expected, what stood there, what to
//! do.

use super::characters::{self, KEYWORDS, LATER_PARTS};
use super::{Rule, ast};
use crate::{Diagnostic, SourceFile, Span};
use pest::iterators::Pairs;

/// The first place where `prepared` departs from the grammar, in the piece that begins at `start`.
pub fn first(
    source: &SourceFile,
    prepared: &str,
    start: usize,
    pairs: Pairs<'_, Rule>,
) -> Option<Diagnostic> {
    // A `missing_` rule takes all the rest of the piece, so no pair that ends sooner holds one.
    let mut candidates = pairs.filter(|pair| pair.as_span().end() == pair.get_input().len());
    candidates.find_map(|pair| {
        let Some(expected) = expectation(pair.as_rule()) else {
            return first(source, prepared, start, pair.into_inner());
        };
        let place = Place::new(source, prepared, start + pair.as_span().start());
        Some(place.describe(pair.as_rule(), expected))
    })
}

/// Advice for a request that names no method, if its layout is the likely cause.
pub fn indentation_hint(source: &SourceFile, request: &ast::Request) -> Option<String> {
    let is_later_part =
        |name: &ast::Name| LATER_PARTS.contains(&&*name.text) || &*name.text == "do";
    let starts_line = |name: &ast::Name| {
        line_before(source, name.span.start as usize)
            .trim()
            .is_empty()
    };
    let first = request.name();
    if is_later_part(first) && starts_line(first) {
        return Some(format!(
            "wrong indentation: `{}` starts a new statement here; to continue the line before, indent it further",
            first.text
        ));
    }
    let name = request.parts[1..]
        .iter()
        .map(|part| &part.name)
        .find(|name| starts_line(name) && !is_later_part(name))?;
    Some(format!(
        "the indentation of line {} makes `{}` continue the line before; to start a new statement, line the two up",
        source.position(name.span).line,
        name.text
    ))
}

fn line_before(source: &SourceFile, offset: usize) -> &str {
    let line = source
        .line(source.position_at(offset as u32).line)
        .unwrap_or_default();
    &source.text()[line.start as usize..offset]
}

fn expectation(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::missing_alias_equals => "`=` and the parent's name for the method",
        Rule::missing_annotation => "an annotation, such as `public`",
        Rule::missing_argument_comma => "`,` or `)` after the argument",
        Rule::missing_arrow => "`->` after the parameters of the block",
        Rule::missing_as => "`as` and a name for the module",
        Rule::missing_body => "`{` to begin the body",
        Rule::missing_brace => "`{`",
        Rule::missing_close_parenthesis => "`)`",
        Rule::missing_element_comma => "`,` or `]` after the element",
        Rule::missing_expression | Rule::missing_interpolated => "an expression",
        Rule::missing_interpolation_end => "`}` to end the interpolation",
        Rule::missing_method_keyword => "`method`, `class` or `trait` after `once`",
        Rule::missing_method_name => "the name of a method, class or trait",
        Rule::missing_module_name => "the name of a module, in double quotes",
        Rule::missing_name => "a name",
        Rule::missing_operator => "an operator after `prefix`",
        Rule::missing_parameter_comma => "`,` or `)` after the parameter",
        Rule::missing_parameters => "parameters in parentheses",
        Rule::missing_part => "a part of the method's name, such as `to(x)`",
        Rule::missing_relation => "a relation between types: `<:`, `:>`, `<*` or `*>`",
        Rule::missing_request => "the name of a method after the dot",
        Rule::missing_separator => "the end of the statement",
        Rule::missing_signature => "the signature of a method",
        Rule::missing_statement => "a statement",
        Rule::missing_type => "a type",
        Rule::missing_type_comma => "`,` or the end of the list of types",
        _ => return None,
    })
}

/// The text around a fault.
struct Place<'a> {
    span: Span,
    /// Empty at the end of a line or of the file.
    found: &'a str,
    previous: &'a str,
    /// The first word of the line.
    leader: &'a str,
    /// What was found is first on a line that the layout pass joined to the one before.
    starts_continuation: bool,
}

impl<'a> Place<'a> {
    fn new(source: &'a SourceFile, prepared: &'a str, offset: usize) -> Self {
        let before = prepared[..offset].trim_end_matches(' ');
        let start = prepared.len() - prepared[offset..].trim_start_matches(' ').len();
        let at_end = start == prepared.len() || prepared[start..].starts_with('\n');
        let (start, found) = match at_end {
            true => (before.len(), ""),
            false => (start, characters::first_token(&source.text()[start..])),
        };
        let class = match before.ends_with(characters::is_operator) {
            true => characters::is_operator,
            false => characters::continues_word,
        };
        let line = line_before(source, start).trim_start();
        Self {
            span: Span::new(start, start + found.len()),
            found,
            previous: &before[before.trim_end_matches(class).len()..],
            leader: characters::first_token(line),
            starts_continuation: !at_end
                && line.is_empty()
                && !before.is_empty()
                && !before.ends_with('\n'),
        }
    }

    fn describe(&self, rule: Rule, expected: &str) -> Diagnostic {
        if let Some((message, help)) = self.familiar_mistake(rule) {
            return Diagnostic::error(self.span, message).with_help(help);
        }
        let found = match self.found {
            "" => "the end of the line".into(),
            "\"" | "‹" => "a string".into(),
            word if KEYWORDS.contains(&word) => format!("the reserved word `{word}`"),
            token => format!("`{token}`"),
        };
        let after = match rule {
            Rule::missing_expression | Rule::missing_type if !self.previous.is_empty() => {
                format!(" after `{}`", self.previous)
            }
            _ => String::new(),
        };
        let message = format!("expected {expected}{after}, but found {found}");
        Diagnostic {
            help: self.advice(rule),
            ..Diagnostic::error(self.span, message)
        }
    }

    /// Mistakes that are better named than described by what was expected.
    fn familiar_mistake(&self, rule: Rule) -> Option<(String, String)> {
        let Self {
            found, previous, ..
        } = *self;
        let ends_statement = rule == Rule::missing_separator;
        Some(match found {
            _ if ends_statement && self.starts_continuation => (
                "wrong indentation: this line is indented more than the one before, so it continues that statement".into(),
                "to start a new statement, line the two up".into(),
            ),
            "." | "alias" | "exclude" | "is" | "->" if rule == Rule::missing_statement && self.leader.is_empty() => (
                format!("wrong indentation: a statement cannot begin with `{found}`"),
                "to continue the line before, indent this one further".into(),
            ),
            "type" if rule == Rule::missing_signature => (
                "an interface cannot declare a type".into(),
                "an interface lists only methods; declare the type outside it".into(),
            ),
            _ if KEYWORDS.contains(&found)
                && matches!(rule, Rule::missing_name | Rule::missing_method_name | Rule::missing_request) =>
            {
                (format!("`{found}` is a reserved word, so it cannot be a name"), "choose another name".into())
            }
            _ if ends_statement && is_name(previous) && is_name(found) && self.intended_keyword().is_none() => (
                format!("`{found}` cannot follow `{previous}` without parentheses"),
                format!("if it is an argument, write `{previous}({found})`"),
            ),
            _ => return None,
        })
    }

    fn advice(&self, rule: Rule) -> Option<String> {
        use Rule::*;
        let help = match (rule, self.found) {
            (missing_separator | missing_argument_comma | missing_close_parenthesis, "=") => {
                "write `:=` to assign, or `==` to compare"
            }
            (missing_argument_comma | missing_close_parenthesis, ":=") => {
                "an assignment is a statement of its own; write `==` to compare"
            }
            (missing_separator, _) if self.intended_keyword().is_some() => {
                return self
                    .intended_keyword()
                    .map(|word| format!("did you mean `{word}` for `{}`?", self.leader));
            }
            (missing_separator, "{") if self.previous.is_empty() => {
                "a block that is an argument needs a word before it, as in `if (a) then { b }`"
            }
            (missing_separator, "object" | "interface") => "put this argument in parentheses",
            (missing_separator, found) if is_name(found) => {
                "each part of a request needs an argument, and a name that is an argument needs parentheses"
            }
            (missing_expression | missing_type | missing_request, "")
                if self.previous.starts_with(characters::is_operator) =>
            {
                "to continue on the next line, indent that line further"
            }
            (missing_expression | missing_statement, ".") => {
                "a numeral needs a digit before its point, as in `0.5`"
            }
            (missing_interpolated | missing_interpolation_end, _) => {
                "braces in a string hold one expression; write `\\{` for a brace"
            }
            (missing_body, "." | ",") => {
                "a name has no dots or commas; its parts look like `from(a) to(b)`"
            }
            (missing_body, "⟦" | "[" | "where") => {
                "type parameters follow the first word of the name, as in `sort⟦T where T <: Number⟧(x)`"
            }
            (missing_body, ":") => "write `->` before the type of the result",
            (missing_body, "->" | "→") => "the type of the result comes before `is`",
            (missing_parameters, _) => {
                "write `(x)`, or `()` for a later part that has no parameters"
            }
            (missing_signature, "method") => "leave out the word `method` in an interface",
            _ => return None,
        };
        Some(help.into())
    }

    /// The keyword that the line's first word misspells, or that other languages spell so.
    fn intended_keyword(&self) -> Option<&'static str> {
        match self.leader {
            "let" | "const" | "val" => Some("def"),
            "function" | "func" | "fun" | "fn" => Some("method"),
            "extends" => Some("inherit"),
            word if word.len() < 3 || word != self.previous => None,
            word => KEYWORDS
                .into_iter()
                .find(|keyword| keyword.len() > 2 && strsim::osa_distance(word, keyword) == 1),
        }
    }
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&token)
}
