//! Unicode's properties of characters, from the tables of `regress`.

use super::flags::Flags;
use super::parse::parse;
use super::sets::Span;
use super::tree::Node;
use std::sync::LazyLock;

/// The characters that `\p{name}` stands for in JavaScript, if it is a known property.
pub fn property(name: &str) -> Option<Vec<Span>> {
    // The crate offers its tables only through its parser.
    let flags = Flags {
        is_unicode: true,
        ..Flags::default()
    };
    match parse(&format!(r"\p{{{name}}}"), flags).ok()?.root {
        Node::Set(set) => Some(set.spans().to_vec()),
        Node::Character(code) => Some(vec![Span::single(code)]),
        _ => None,
    }
}

/// Also knows a script by its name alone, and names in lower case, such as `greek` or
/// `white space`.
pub fn loosely_named_property(name: &str) -> Option<Vec<Span>> {
    let capitalised = capitalised(name);
    property(name)
        .or_else(|| property(&capitalised))
        .or_else(|| property(&format!("Script={capitalised}")))
}

fn capitalised(name: &str) -> String {
    let mut result = String::new();
    for letter in name.chars() {
        let begins_word = result.is_empty() || result.ends_with(['_', '=']);
        result.push(match letter {
            ' ' | '-' => '_',
            _ if begins_word => letter.to_ascii_uppercase(),
            _ => letter,
        });
    }
    result
}

/// The two letters, such as `Lu`, that name the general category of a character.
pub fn general_category(character: char) -> &'static str {
    static TABLE: LazyLock<Vec<u8>> = LazyLock::new(category_table);
    CATEGORIES[usize::from(TABLE[character as usize])]
}

/// Whether the character is drawn reversed in text that runs from right to left.
pub fn is_mirrored(character: char) -> bool {
    static SPANS: LazyLock<Vec<Span>> =
        LazyLock::new(|| property("Bidi_Mirrored").unwrap_or_default());
    SPANS.iter().any(|span| span.contains(character.into()))
}

/// The first is that of a character that has not been assigned.
const CATEGORIES: [&str; 29] = [
    "Cn", "Cc", "Cf", "Co", "Ll", "Lm", "Lo", "Lt", "Lu", "Mc", "Me", "Mn", "Nd", "Nl", "No", "Pc",
    "Pd", "Pe", "Pf", "Pi", "Po", "Ps", "Sc", "Sk", "Sm", "So", "Zl", "Zp", "Zs",
];

/// For each code, the index of its category. Most of the table is zero, and so takes no memory.
fn category_table() -> Vec<u8> {
    let mut table = vec![0; char::MAX as usize + 1];
    for (index, name) in (0..).zip(CATEGORIES).skip(1) {
        for span in property(&format!("gc={name}")).unwrap_or_default() {
            table[span.first as usize..=span.last as usize].fill(index);
        }
    }
    table
}
