//! The classes of character, as `grace.pest` has them, and what to say of a character in none of
//! them.

use crate::{Diagnostic, Span};
use pest::unicode;

/// The words that cannot be names.
pub const KEYWORDS: [&str; 26] = [
    "alias",
    "as",
    "class",
    "def",
    "dialect",
    "exclude",
    "false",
    "import",
    "inherit",
    "interface",
    "is",
    "method",
    "object",
    "once",
    "outer",
    "prefix",
    "return",
    "self",
    "Self",
    "trait",
    "true",
    "type",
    "Unknown",
    "use",
    "var",
    "where",
];

/// The words that go on with a standard control structure, and begin none.
pub const LATER_PARTS: [&str; 6] = ["then", "else", "elseif", "case", "catch", "finally"];

pub fn starts_word(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || character == '_'
        || !character.is_ascii() && unicode::ALPHABETIC(character)
}

pub fn continues_word(character: char) -> bool {
    starts_word(character)
        || character == '\''
        || !character.is_ascii() && (unicode::NUMBER(character) || unicode::MARK(character))
}

/// Whether `text` is one word that a declaration could be known by.
pub fn is_name(text: &str) -> bool {
    let starts_well = text.starts_with(|first: char| starts_word(first) && !first.is_ascii_digit());
    starts_well && text.chars().all(continues_word) && text != "_" && !KEYWORDS.contains(&text)
}

pub fn is_operator(character: char) -> bool {
    if character.is_ascii() {
        "+-*/=<>.:&|!?@#%^~\\$".contains(character)
    } else {
        unicode::MATH_SYMBOL(character)
    }
}

/// Text pasted from a web page often has non-breaking spaces.
pub fn is_space(character: char) -> bool {
    character == ' ' || !character.is_ascii() && unicode::SPACE_SEPARATOR(character)
}

/// The word, operator or single character with which `text` begins.
pub fn first_token(text: &str) -> &str {
    let Some(first) = text.chars().next() else {
        return text;
    };
    let length = if starts_word(first) {
        // Most words are all ASCII letters, which need no decoding.
        let mut letters = 0;
        while let Some(b'a'..=b'z' | b'A'..=b'Z') = text.as_bytes().get(letters) {
            letters += 1;
        }
        let rest = text[letters..].find(|next| !continues_word(next));
        rest.map(|length| letters + length)
    } else if is_operator(first) {
        let ends = |&(at, next): &(usize, char)| {
            !is_operator(next) || at > 0 && text[at..].starts_with("//")
        };
        text.char_indices().find(ends).map(|(at, _)| at)
    } else {
        Some(first.len_utf8())
    };
    &text[..length.unwrap_or(text.len())]
}

pub fn illegal(character: char, offset: usize, in_string: bool) -> Diagnostic {
    let code = format!("U+{:04X}", character as u32);
    let (message, help) = match character {
        '\t' if in_string => (
            "a string cannot contain a tab character".into(),
            "write `\\t` for a tab".into(),
        ),
        '\t' => (
            "Grace does not allow tab characters".into(),
            "use spaces instead; most editors can insert spaces for the Tab key".into(),
        ),
        _ if in_string => (
            format!("a string cannot contain the control character {code}"),
            format!("remove it, or write `\\u{}`", &code[2..]),
        ),
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => (
            format!("`{character}` is a curly quote, which cannot begin or end a string"),
            "use the straight quote `\"`, and turn off smart quotes in your editor".into(),
        ),
        '`' => (
            "a string cannot begin with a backquote".into(),
            "put strings in double quotes, and values in braces: \"n is {n}\"".into(),
        ),
        '\'' => (
            format!("a string cannot begin with {character}"),
            "put strings in double quotes: \"...\"".into(),
        ),
        '–' | '—' => (
            format!("`{character}` is a dash, not a minus sign"),
            "write `-`".into(),
        ),
        '›' => (
            "this `›` closes no string".into(),
            "an uninterpreted string begins with `‹`".into(),
        ),
        _ if character.is_control() => (
            format!("the control character {code} is not allowed"),
            "remove it".into(),
        ),
        _ if unicode::FORMAT(character) => (
            format!("the invisible character {code} is not allowed"),
            "remove it".into(),
        ),
        _ => (
            format!("the character `{character}` ({code}) is not part of a name or an operator"),
            "remove it, or put it in a string or a comment".into(),
        ),
    };
    let span = Span::new(offset, offset + character.len_utf8());
    let fault = Diagnostic::error(span, message).with_help(help);
    match character {
        '\t' if in_string => fault.with_fix(span, "\\t"),
        '–' | '—' => fault.with_fix(span, "-"),
        _ if unicode::FORMAT(character) => fault.with_fix(span, ""),
        _ => fault,
    }
}
