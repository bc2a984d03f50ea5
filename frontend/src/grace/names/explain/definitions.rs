//! Explains a declaration or an alias: what it overrides, and where it is mentioned.

use crate::grace::names::Analysis;
use crate::grace::names::mentions::{Definition, Meaning, Mention, Role};

impl Analysis<'_> {
    pub(super) fn explain_definition(&self, definition: &Definition) -> Vec<String> {
        let mut lines = vec![format!(
            "this declares {}",
            self.definition_text(definition)
        )];
        match *definition {
            Definition::Declared(id) => lines.extend(
                self.overridden_by(id)
                    .iter()
                    .map(|other| format!("it overrides {}", self.definition_text(other))),
            ),
            Definition::Alias(alias) => {
                let (_, old) = self.headers_of(alias);
                let mut mentions = self.mentions().iter();
                let original =
                    mentions.find(|it| matches!(it.role, Role::Aliased(of) if of == alias));
                lines.push(match original.map(|mention| &mention.meaning) {
                    Some(Meaning::Definite(it)) => {
                        format!("it stands for {}", self.definition_text(it))
                    }
                    _ => format!("it stands for the parent's '{}'", old.method_name()),
                });
            }
            _ => {}
        }
        for mention in self.mentions_of(definition) {
            lines.push(format!("  {}", self.mention_text(mention, "it")));
            if let Role::Aliased(alias) = mention.role {
                for further in self.mentions_of(&Definition::Alias(alias)) {
                    lines.push(format!("    {}", self.mention_text(further, "that alias")));
                }
            }
        }
        lines
    }

    /// `subject` is what to call the definition.
    fn mention_text(&self, mention: &Mention, subject: &str) -> String {
        let relation = match mention.role {
            _ if matches!(mention.meaning, Meaning::Ambiguous { .. }) => {
                format!("is ambiguous, and could mean {subject}")
            }
            Role::Qualified { qualifier, .. } => {
                let written = self.source.slice(qualifier);
                format!("resolves to {subject} through '{written}'")
            }
            Role::Aliased(alias) => {
                let (new, _) = self.headers_of(alias);
                format!("gives {subject} the alias '{}'", new.method_name())
            }
            Role::Excluded(_) => format!("excludes {subject}"),
            _ => format!("resolves to {subject}"),
        };
        format!(
            "'{}' at {} {relation}",
            mention.name,
            self.place(mention.words[0])
        )
    }
}
