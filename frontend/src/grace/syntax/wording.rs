//! Words the grammar's `missing_` rules for a learner: what was expected, what stood there, what to
//! do. The habits of other languages are in the tables of [`advice`]; the rest is here.

use super::Rule;
use super::characters::{self, KEYWORDS};
use super::layout::Prepared;
use crate::{Diagnostic, SourceFile, Span, advice};

/// A `missing_` rule and the rule around it, with their offsets in the prepared text.
pub struct Gap {
    pub rule: Rule,
    pub offset: usize,
    pub parent: Rule,
    pub parent_offset: usize,
}

pub fn expectation(rule: Rule) -> Option<&'static str> {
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
        Rule::missing_part | Rule::missing_group_end => {
            "a part of the method's name, such as `to(x)`"
        }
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

/// The offset in the source of a gap. If its line ends too soon, that is after the last token.
pub fn place_of(prepared: &Prepared, offset: usize) -> usize {
    let (before, after) = prepared.text.split_at(offset);
    let next = after.trim_start_matches(' ');
    prepared.source_offset(match next.is_empty() || next.starts_with(['\n', '}']) {
        true => before.trim_end_matches(' ').len(),
        false => prepared.text.len() - next.len(),
    })
}

pub fn describe(source: &SourceFile, prepared: &Prepared, gap: Gap) -> Diagnostic {
    let place = Place::new(source, prepared, &gap);
    if let Some(fault) = place.literal_in_braces(source, prepared, &gap) {
        return fault;
    }
    if let Some(fault) = place.wrong_indentation() {
        return fault;
    }
    // A first statement such as `case 1: ...` reads as parameters, and goes wrong before they end.
    let at_parameters = || {
        let start = place_of(prepared, gap.parent_offset) as u32;
        (gap.rule == Rule::missing_arrow).then(|| advice::for_syntax(source, start))?
    };
    match advice::for_syntax(source, place.span.start).or_else(at_parameters) {
        Some(advice) => advice.replacing(place.unexpected()),
        None => place.familiar_mistake().unwrap_or_else(|| place.advised()),
    }
}

/// The text around a fault.
struct Place<'a> {
    rule: Rule,
    span: Span,
    /// Empty at the end of a line or of the file.
    found: &'a str,
    previous: &'a str,
    /// The line up to the fault, without its indentation, and the rest of it.
    line_before: &'a str,
    line_after: &'a str,
    /// What was found is first on a line that the layout pass joined to the one before.
    starts_continuation: bool,
}

impl<'a> Place<'a> {
    fn new(source: &'a SourceFile, prepared: &'a Prepared, gap: &Gap) -> Self {
        let text = source.text();
        let before = prepared.text[..gap.offset].trim_end_matches(' ');
        let next = prepared.text[gap.offset..].trim_start_matches(' ');
        let end_of_previous = prepared.source_offset(before.len());
        let token = prepared.source_offset(prepared.text.len() - next.len());
        // A brace on a later line, or one that the layout pass supplied, is not to blame.
        let is_later_brace = next.starts_with('}')
            && (text[end_of_previous..token].contains('\n') || !text[token..].starts_with('}'));
        let at_end = next.is_empty() || next.starts_with('\n') || is_later_brace;
        let (start, found) = match at_end {
            true => (end_of_previous, ""),
            false => (token, characters::first_token(&text[token..])),
        };
        let class = match before.ends_with(characters::is_operator) {
            true => characters::is_operator,
            false => characters::continues_word,
        };
        let line = source.line(source.position_at(start as u32).line);
        let line = line.unwrap_or_default().range();
        let line_before = text[line.start..start].trim_start();
        Self {
            rule: gap.rule,
            span: Span::new(start, start + found.len()),
            found,
            previous: &before[before.trim_end_matches(class).len()..],
            line_before,
            line_after: &text[start..line.end],
            starts_continuation: !at_end
                && line_before.is_empty()
                && !before.is_empty()
                && !before.ends_with('\n'),
        }
    }

    fn fault(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }

    fn unexpected(&self) -> Diagnostic {
        let expected = expectation(self.rule).unwrap_or_default();
        let found = match self.found {
            "" => "the end of the line".into(),
            "\"" | "‹" => "a string".into(),
            word if KEYWORDS.contains(&word) => format!("the reserved word `{word}`"),
            token => format!("`{token}`"),
        };
        let after = match self.rule {
            Rule::missing_expression | Rule::missing_type if !self.previous.is_empty() => {
                format!(" after `{}`", self.previous)
            }
            _ => String::new(),
        };
        self.fault(format!("expected {expected}{after}, but found {found}"))
    }

    /// `{a: 1, b: 2}` and `{1, 2}` read as the parameters of a block that has no arrow. They may
    /// span lines, so no shape in a table could match them.
    fn literal_in_braces(
        &self,
        source: &SourceFile,
        prepared: &Prepared,
        gap: &Gap,
    ) -> Option<Diagnostic> {
        let is_at_brace = prepared.text[gap.offset..].trim_start().starts_with('}');
        if gap.parent != Rule::block_parameters || !is_at_brace {
            return None;
        }
        let (before, parameters) = prepared.text.split_at(gap.parent_offset);
        let head = before.trim_end();
        let is_named = head.ends_with(char::is_alphabetic);
        let help = match (parameters.trim_start().starts_with(':'), is_named) {
            (true, true) => {
                "an object is written `object { def x is public = 1 }`, and a dictionary `dictionary [\"x\"::1, \"y\"::2]`"
            }
            (true, false) => "a dictionary is written `dictionary [\"a\"::1, \"b\"::2]`",
            (false, false) => "a list is written `list [1, 2]`, and a set `set [1, 2]`",
            (false, true) => return None,
        };
        let start = prepared
            .source_offset(gap.parent_offset + parameters.len() - parameters.trim_start().len());
        let mark = characters::first_token(&source.text()[start..]);
        let fault = Diagnostic::error(
            Span::new(start, start + mark.len()),
            "braces make a block, and this one has parameters but no `->`",
        );
        Some(fault.with_help(help))
    }

    fn wrong_indentation(&self) -> Option<Diagnostic> {
        let found = self.found;
        if self.rule == Rule::missing_separator && self.starts_continuation && found != "{" {
            let fault = self.fault(
                "wrong indentation: this line is indented more than the one before, so it continues that statement",
            );
            return Some(fault.with_help("to start a new statement, line the two up"));
        }
        let continues = matches!(found, "." | "alias" | "exclude" | "is" | "->")
            && !self.line_after[found.len()..].starts_with(char::is_numeric);
        (continues && self.rule == Rule::missing_statement && self.line_before.is_empty()).then(
            || {
                self.fault(format!(
                    "wrong indentation: a statement cannot begin with `{found}`"
                ))
                .with_help("to continue the line before, indent this one further")
            },
        )
    }

    /// Mistakes that are better named than described by what was expected.
    fn familiar_mistake(&self) -> Option<Diagnostic> {
        use Rule::*;
        let Self {
            found, previous, ..
        } = *self;
        Some(match self.rule {
            missing_signature if found == "type" => self
                .fault("an interface cannot declare a type")
                .with_help("an interface lists only methods; declare the type outside it"),
            missing_name | missing_method_name | missing_request if KEYWORDS.contains(&found) => {
                self.fault(format!(
                    "`{found}` is a reserved word, so it cannot be a name"
                ))
                .with_help("choose another name")
            }
            missing_separator if self.line_before.trim_end() == previous => {
                let meant = self.intended_keyword()?;
                let start = self.span.start as usize - self.line_before.len();
                self.unexpected()
                    .with_help(format!("did you mean `{meant}` for `{previous}`?"))
                    .with_fix(Span::new(start, start + previous.len()), meant)
            }
            _ => return None,
        })
    }

    /// The keyword that the line's first word misspells, if the rest of the line would suit it.
    fn intended_keyword(&self) -> Option<&'static str> {
        let rest = self.line_after;
        let suits = |keyword: &&str| match *keyword {
            "def" => rest.contains('=') && !rest.contains(":="),
            "var" => rest.contains(":="),
            "type" => rest.contains("interface"),
            "method" | "class" | "trait" => rest.contains('{'),
            "import" => rest.contains(" as "),
            "inherit" | "return" => true,
            _ => false,
        };
        let written = self.previous.to_lowercase();
        let mut keywords = KEYWORDS.into_iter().filter(suits);
        keywords.find(|keyword| written.len() > 2 && strsim::osa_distance(&written, keyword) <= 1)
    }

    /// Whether the two names around the fault could be a method and its argument, and are not
    /// prose.
    fn may_lack_parentheses(&self) -> bool {
        let next = characters::first_token(self.line_after[self.found.len()..].trim_start());
        is_name(self.previous) && is_name(self.found) && !is_name(next)
    }

    fn advised(&self) -> Diagnostic {
        use Rule::*;
        let Self {
            found, previous, ..
        } = *self;
        let help = match (self.rule, found) {
            (missing_separator, _) if self.may_lack_parentheses() => {
                return self
                    .fault(format!(
                        "`{found}` cannot follow `{previous}` without parentheses"
                    ))
                    .with_help(format!("if it is an argument, write `{previous}({found})`"));
            }
            (missing_separator, "=") => "write `:=` to assign, or `==` to compare",
            (missing_argument_comma | missing_close_parenthesis, "=") => "write `==` to compare",
            (missing_argument_comma | missing_close_parenthesis, ":=") => {
                "an assignment is a statement of its own; write `==` to compare"
            }
            (missing_close_parenthesis, ",") => {
                "there are no tuples: write a sequence `[a, b]`, or a binding `a::b`"
            }
            (missing_separator, "{") if previous.is_empty() => {
                "a block that is an argument needs a word before it, as in `if (a) then { b }`"
            }
            (missing_separator, "object" | "interface") => "put this argument in parentheses",
            (missing_expression | missing_type | missing_request, "")
                if previous.starts_with(characters::is_operator) =>
            {
                "finish it on this line; or, if it goes on in the next, indent that line further"
            }
            (missing_interpolated | missing_interpolation_end, _) if !KEYWORDS.contains(&found) => {
                "braces in a string hold one expression, as in \"n is {n}\"; write `\\{` for a brace"
            }
            (missing_body, "." | ",") => {
                "a name has no dots or commas; its parts look like `from(a) to(b)`"
            }
            (missing_body, "⟦" | "[" | "where") => {
                "type parameters follow the first word of the name, as in `sort⟦T where T <: Number⟧(x)`"
            }
            (missing_body, ":") => "write `->` before the type of the result",
            (missing_body, "->" | "→") => "the type of the result comes before `is`",
            (missing_parameters, _) if !is_name(found) => {
                "write `(x)`, or `()` for a later part that has no parameters"
            }
            (missing_signature, "method") => "leave out the word `method` in an interface",
            _ => return self.unexpected(),
        };
        self.unexpected().with_help(help)
    }
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&token)
}
