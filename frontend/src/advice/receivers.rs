//! Advises on a request that its receiver cannot answer, according to the kind of that receiver.

use super::{Advice, METHODS, NAMES};
use crate::SourceFile;
use gracejit_ir::Selector;

/// How a message begins its description of a built-in object, and its section of the table.
const KINDS: [(&str, &str); 25] = [
    ("the string ", "string"),
    ("a string", "string"),
    ("a rope", "string"),
    ("the number ", "number"),
    ("the Boolean ", "boolean"),
    ("a list", "list"),
    ("a sequence", "sequence"),
    ("a range", "sequence"),
    ("a set", "set"),
    ("a dictionary", "dictionary"),
    ("a lazy collection", "lazy"),
    ("a view of a dictionary", "lazy"),
    ("a binding", "binding"),
    ("a block", "block"),
    ("an iterator", "iterator"),
    ("an exception", "exception"),
    ("a kind of exception", "kind"),
    ("a stream", "stream"),
    ("a regular expression", "regex"),
    ("a type", "type"),
    ("the list factory", "factory"),
    ("the set factory", "factory"),
    ("the dictionary factory", "factory"),
    ("the sequence factory", "factory"),
    ("done", "done"),
];

/// A request for a method that its receiver lacks.
pub struct Absence<'a> {
    pub selector: &'a Selector,
    /// As messages describe it.
    pub receiver: &'a str,
    /// The program made the receiver, though it may call it `a list`.
    pub is_programs_own: bool,
    /// The receiver's method with the most similar name, if any is similar.
    pub near: Option<&'a str>,
}

impl Absence<'_> {
    /// `offset` is the place of the request, or of the one that led the library to make it.
    pub(crate) fn advice(&self, source: &SourceFile, offset: u32) -> Option<Advice> {
        let word = &*self.selector.parts().first()?.name;
        let kind = self.kind();
        let by_shape = |section| NAMES.by_shape(section, source, offset);
        let by_word = |section, word| METHODS.by_word(section, word).map(Advice::from);
        // The receiver has the method, but without parameters.
        let given_arguments = || by_shape("nullary").filter(|_| self.near == Some(word));
        let later_part = || {
            let second = self.selector.parts().get(1)?;
            by_word("part", &second.name)
        };
        // A slip for one of the program's own names is likelier than a habit.
        let is_slip = self.is_programs_own && self.near.is_some();
        by_shape("operator")
            .or_else(given_arguments)
            .or_else(later_part)
            .or_else(|| by_word(kind, word).filter(|_| !is_slip || kind != "object"))
            .or_else(|| by_word("any", word))
            .or_else(|| by_word(kind, "OTHERWISE").filter(|_| self.near.is_none()))
    }

    fn kind(&self) -> &str {
        let module = self.receiver.strip_prefix("the \"");
        let module = module.and_then(|rest| rest.strip_suffix("\" module"));
        if self.is_programs_own {
            return if module.is_some() { "" } else { "object" };
        }
        let describes = |start: &str| match start.ends_with(' ') {
            true => self.receiver.starts_with(start),
            false => self.receiver == start,
        };
        let listed = KINDS.iter().find(|(start, _)| describes(start));
        module.or(listed.map(|&(_, kind)| kind)).unwrap_or_default()
    }
}

pub fn for_confidential_field(name: &str, is_var: bool) -> String {
    let keyword = if is_var { "var" } else { "def" };
    format!(
        "a field is confidential unless it says otherwise: declare it `{keyword} {name} is public`"
    )
}
