//! Reads the tables of advice.
//!
//! ```text
//! ON list sequence            the sections to which the following rows belong
//!
//! len ( $any )                a row begins with its keys, one on each line
//!     FIX $(any).size         what replaces the matched text, if that cures the fault
//!     write `$fix`            the help, which may take several lines
//! ```
//!
//! A section's keys are all [shapes](super::shape) of source text, or all lists of words, or all
//! messages in which `*` stands for any text. The first row that fits wins.

use super::Advice;
use super::shape::Match;
use super::tokens::Line;
use crate::SourceFile;

#[derive(Clone, Copy)]
pub struct Table(pub &'static str);

#[derive(Default)]
pub struct Row {
    pub sections: &'static str,
    pub keys: Vec<&'static str>,
    pub fix: Option<&'static str>,
    pub help: String,
}

impl Table {
    pub fn rows(self) -> impl Iterator<Item = Row> {
        let mut sections = "";
        self.0.split("\n\n").filter_map(move |paragraph| {
            let mut row = Row::default();
            let mut help = Vec::new();
            for line in paragraph.lines().filter(|line| !line.starts_with("//")) {
                if let Some(names) = line.strip_prefix("ON ") {
                    sections = names;
                } else if let Some(fix) = line.strip_prefix("    FIX ") {
                    row.fix = Some(fix);
                } else if let Some(words) = line.strip_prefix("    ") {
                    help.push(words);
                } else {
                    row.keys.push(line);
                }
            }
            row.sections = sections;
            row.help = help.join(" ");
            (!row.keys.is_empty()).then_some(row)
        })
    }

    fn section(self, name: &str) -> impl Iterator<Item = Row> {
        self.rows()
            .filter(move |row| row.sections.split(' ').any(|section| section == name))
    }

    /// For the text around a fault at `offset`.
    pub fn by_shape(self, section: &str, source: &SourceFile, offset: u32) -> Option<Advice> {
        let line = Line::around(source, offset)?;
        self.section(section).find_map(|row| {
            let found = row.keys.iter().find_map(|key| Match::find(key, &line))?;
            Some(Advice {
                help: found.help(&row.help, row.fix),
                fix: row.fix.map(|fix| found.fix(fix)),
            })
        })
    }

    /// In the help, `$word` stands for the word.
    pub fn by_word(self, section: &str, word: &str) -> Option<String> {
        let has_word = |key: &&str| key.split(' ').any(|listed| listed == word);
        let row = self
            .section(section)
            .find(|row| row.keys.iter().any(has_word))?;
        Some(row.help.replace("$word", word))
    }

    pub fn by_message(self, section: &str, message: &str) -> Option<Advice> {
        let mut rows = self.section(section);
        let row = rows.find(|row| row.keys.iter().any(|key| fits(key, message)))?;
        Some(row.help.into())
    }
}

/// Whether `message` is `key` with some text for each `*`.
fn fits(key: &str, message: &str) -> bool {
    let mut pieces = key.split('*');
    let Some(mut rest) = pieces.next().and_then(|first| message.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = pieces.next_back() else {
        return rest.is_empty();
    };
    for piece in pieces {
        match rest.split_once(piece) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    rest.ends_with(last)
}
