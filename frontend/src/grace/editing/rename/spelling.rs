//! Reads the new name that the user typed, and chooses the new word for each old one.

use super::Refusal;
use crate::grace::editing::families::Family;
use crate::grace::syntax;
use gracejit_ir::MethodName;

pub struct Spelling {
    /// The words of the declaration.
    old: Vec<String>,
    new: Vec<String>,
    /// The requests of a generalised method do not have its parts in fixed positions.
    is_positional: bool,
}

impl Spelling {
    /// If `typed` is one word, it replaces the one at `index`.
    pub fn new(
        old: Vec<&str>,
        index: usize,
        typed: &str,
        family: &Family,
    ) -> Result<Self, Refusal> {
        let old: Vec<String> = old.into_iter().map(String::from).collect();
        let words = words_in(typed);
        if let Some(word) = words.iter().find(|word| !syntax::is_name(word)) {
            return Err(Refusal::new(format!("'{word}' cannot be a name")));
        }
        let new = match &words[..] {
            [word] => {
                let mut new = old.clone();
                new[index] = word.clone();
                new
            }
            _ if words.len() == old.len() => words,
            _ if old.len() == 1 => return Err(Refusal::new("the new name must be one word")),
            _ => {
                let count = old.len();
                let reason = format!("give one word, or one for each of the {count} parts");
                return Err(Refusal::new(reason));
            }
        };
        let mut names = family.names.iter();
        let is_positional = names.all(|name| matches!(name, MethodName::Linear(_)));
        Ok(Self {
            old,
            new,
            is_positional,
        })
    }

    /// The index of each of `words` that changes, with what it becomes.
    pub fn changes_to(&self, words: &[&str]) -> Vec<(usize, &str)> {
        let mut changes = Vec::new();
        for (index, word) in words.iter().enumerate() {
            let is_change = |&part: &usize| {
                let is_in_place = part == index || !self.is_positional;
                is_in_place && self.old[part] == *word && self.new[part] != *word
            };
            if let Some(part) = (0..self.old.len()).find(is_change) {
                changes.push((index, &self.new[part][..]));
            }
        }
        changes
    }
}

/// `from(_)to(_)`, `from(a) to(b)` and `from to` all have the same two.
fn words_in(typed: &str) -> Vec<String> {
    let mut outside = String::new();
    let mut depth = 0_u32;
    for character in typed.chars() {
        match character {
            '(' => depth += 1,
            ')' if depth > 0 => {
                depth -= 1;
                outside.push(' ');
            }
            _ if depth == 0 => outside.push(character),
            _ => {}
        }
    }
    let words = outside.split_whitespace();
    words
        .map(|word| word.trim_end_matches(":=").into())
        .collect()
}
