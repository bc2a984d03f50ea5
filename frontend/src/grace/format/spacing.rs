//! Decides, for each pair of neighbours on a line, whether a space parts them.

use super::roles::Role;
use super::tokens::{Kind, Token};

pub fn regularise(tokens: &mut [Token]) {
    for index in 1..tokens.len() {
        loosen_crowded_operator(tokens, index);
        tokens[index].is_spaced = is_spaced(tokens, index);
    }
    for index in 1..tokens.len() {
        if would_read_as_types(tokens, index) {
            let closer = tokens[index].partner;
            tokens[index + 1].is_spaced = true;
            tokens[closer].is_spaced = true;
        }
    }
}

/// `1 .. -n` needs a space on one side, and `..` at the end of a line has one. It gets both.
fn loosen_crowded_operator(tokens: &mut [Token], index: usize) {
    if let [before, operator, after, ..] = &mut tokens[index - 1..]
        && operator.role == Role::TightInfix
    {
        let is_at_break = operator.starts_line || after.starts_line || !after.is_code();
        if is_at_break || before.kind == Kind::Symbol || after.kind == Kind::Symbol {
            operator.role = Role::Infix;
        }
    }
}

fn is_spaced(tokens: &[Token], index: usize) -> bool {
    let left = &tokens[index - 1];
    let right = &tokens[index];
    match (left.kind, right.kind) {
        // Two symbols that touched would be one.
        (Kind::Symbol, Kind::Symbol) => true,
        _ if left.text == "{" || right.text == "}" => true,
        (_, Kind::Separator) => false,
        (Kind::Opener, _) | (_, Kind::Closer) => false,
        (Kind::Separator, _) => true,
        (_, Kind::Symbol) => has_space_before(right, left),
        (_, Kind::Opener) if opens_types(tokens, index) => false,
        (Kind::Symbol, _) => has_space_after(left, right, &tokens[..index - 1]),
        (Kind::Name, Kind::Opener) if right.text == "(" => left.role == Role::Control,
        (Kind::Closer, Kind::Opener) if right.text == "(" => !closes_types(left, tokens),
        _ => true,
    }
}

fn has_space_before(symbol: &Token, left: &Token) -> bool {
    match symbol.text {
        "." | ":" => false,
        ":=" => left.role != Role::WriterName,
        _ => symbol.role != Role::TightInfix && left.text != "prefix",
    }
}

/// `earlier` holds the tokens before `symbol`.
fn has_space_after(symbol: &Token, right: &Token, earlier: &[Token]) -> bool {
    match symbol.role {
        Role::Infix | Role::Ellipsis => true,
        Role::TightInfix | Role::Prefix => false,
        Role::MethodName | Role::WriterName => right.text != "(",
        Role::Plain | Role::Control => match symbol.text {
            // The marks of a generalised name, and of a parameter that takes many arguments.
            "." | "?" | "*" | "+" => false,
            ":=" => earlier
                .last()
                .is_none_or(|name| name.role != Role::WriterName),
            _ => true,
        },
    }
}

/// Whether the bracket at `index` is a `⟦`, or a `[[` that means the same.
fn opens_types(tokens: &[Token], index: usize) -> bool {
    let opener = &tokens[index];
    opener.text == "⟦" || is_double_bracket(tokens, index) && is_types_as_written(tokens, index)
}

fn closes_types(closer: &Token, tokens: &[Token]) -> bool {
    opens_types(tokens, closer.partner)
}

/// Whether `index` is at the first of two square brackets, whose closers are together too.
fn is_double_bracket(tokens: &[Token], index: usize) -> bool {
    matches!(&tokens[index..], [outer, inner, ..]
        if outer.text == "[" && inner.text == "[" && inner.partner + 1 == outer.partner)
}

/// Follows the parser, for which `list[[Number]]` has a type and `list [[n]]` has a sequence.
fn is_types_as_written(tokens: &[Token], index: usize) -> bool {
    let touches = |token: &Token| token.gap == 0 && !token.starts_line;
    let outer = &tokens[index];
    let closer = &tokens[outer.partner];
    let is_double = touches(&tokens[index + 1]) && (closer.text.is_empty() || touches(closer));
    let Some(before) = index.checked_sub(1).map(|before| &tokens[before]) else {
        return false;
    };
    let inside = &tokens[index + 2];
    is_double
        && match before.kind {
            Kind::Name => looks_like_type(inside) || touches(outer) && inside.kind == Kind::Name,
            Kind::Symbol => {
                let is_operator = before.role != Role::Plain;
                is_operator && touches(outer) && looks_like_type(inside)
            }
            _ => false,
        }
}

fn looks_like_type(token: &Token) -> bool {
    token.text.starts_with(char::is_uppercase) || token.text == "interface"
}

/// `list [ [Red] ]` must keep its spaces, since `list [[Red]]` means `list⟦Red⟧`.
fn would_read_as_types(tokens: &[Token], index: usize) -> bool {
    let before = &tokens[index - 1];
    let touches_operator = before.kind == Kind::Symbol && !tokens[index].is_spaced;
    is_double_bracket(tokens, index)
        && (before.kind == Kind::Name || touches_operator)
        && looks_like_type(&tokens[index + 2])
        && !is_types_as_written(tokens, index)
}
