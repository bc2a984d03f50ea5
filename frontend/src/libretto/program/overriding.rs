//! Checks `override`, which marks a definition that takes calls away from an inherited one.
//!
//! To claim that falsely is an error. To leave it out, or to write it where the inherited method is
//! abstract, changes nothing that the program does, so those are warnings.

use super::{Body, ClassId, Definition, PackageId, Program, Rank};
use crate::Diagnostic;
use crate::libretto::syntax::ast::Form;
use std::rc::Rc;

impl Program {
    pub(in crate::libretto) fn override_faults(&self) -> Vec<(PackageId, Diagnostic)> {
        let fault = |definition: &Rc<Definition>| {
            let fault = match definition.body {
                _ if is_marked(definition) => self.fault_of_marked(definition),
                Body::Function(_) if definition.is_member() => self.fault_of_unmarked(definition),
                _ => None,
            };
            Some((definition.package, fault?))
        };
        self.definitions.iter().filter_map(fault).collect()
    }

    fn fault_of_marked(&self, own: &Definition) -> Option<Diagnostic> {
        let name = &own.name.text;
        let inherited = self.inherited_namesakes(own);
        let overridden: Vec<_> = inherited
            .iter()
            .filter(|other| self.shares_calls(own, other))
            .collect();
        if let Some(first) = overridden.first() {
            let class = &self.classes[first.context].name;
            let message = format!("{name} is abstract in {class}, so it needs no `override`");
            let are_abstract = overridden.iter().all(|other| is_abstract(other));
            return are_abstract.then(|| Diagnostic::warning(own.name.span, message));
        }
        // Every function has a `do`, though no definition spells it out.
        if &**name == "do" && self.classes.inherits(own.context, ClassId::FUNCTION) {
            return None;
        }
        let message = format!("{name} is marked `override`, but overrides nothing");
        let help = match inherited.first() {
            Some(other) => format!(
                "{} defines {}; write the same, or remove `override`",
                self.classes[other.context].name,
                self.header_of(other)
            ),
            None => format!(
                "no class that {} inherits from defines {name}; check the name, or remove `override`",
                self.classes[own.context].name
            ),
        };
        Some(Diagnostic::error(own.name.span, message).with_help(help))
    }

    fn fault_of_unmarked(&self, own: &Definition) -> Option<Diagnostic> {
        let classes = |it: &Definition| -> Vec<_> {
            it.parameters.iter().map(|it| it.accepts.class).collect()
        };
        let redefined = self.inherited_namesakes(own).into_iter().find(|other| {
            let is_method = other.rank == Rank::Member
                || (other.rank == Rank::Predefined && &*other.name.text == "toString");
            is_method
                && !is_abstract(other)
                && other.form == own.form
                && classes(other) == classes(own)
        })?;
        let message = format!(
            "{} redefines a method of {}, but is not marked `override`",
            own.name.text, self.classes[redefined.context].name
        );
        Some(Diagnostic::warning(own.name.span, message).with_help("write `override def`"))
    }

    /// The definitions of the same name that would serve the context of `own`, if it were absent.
    fn inherited_namesakes(&self, own: &Definition) -> Vec<Rc<Definition>> {
        let is_inherited = |other: &&Rc<Definition>| {
            self.classes.suits(own.context, other.context)
                && (other.context != own.context || other.rank < own.rank)
                && !matches!(other.body, Body::Construct(_) | Body::Object(_))
        };
        let all = self.visible(own.package, &own.name.text);
        all.iter().filter(is_inherited).cloned().collect()
    }

    fn shares_calls(&self, own: &Definition, other: &Definition) -> bool {
        let mut pairs = own.parameters.iter().zip(&other.parameters);
        own.form == other.form
            && own.parameters.len() == other.parameters.len()
            && pairs.all(|(own, theirs)| {
                self.classes
                    .overlap(own.accepts.class, theirs.accepts.class)
            })
    }

    fn header_of(&self, definition: &Definition) -> String {
        let name = &definition.name.text;
        let parameters = definition.parameters.iter();
        let classes: Vec<_> = parameters
            .map(|it| &*self.classes[it.accepts.class].name)
            .collect();
        match definition.form {
            Form::Bare => format!("{name}, without parentheses"),
            _ => format!("{name}({})", classes.join(", ")),
        }
    }
}

fn is_marked(definition: &Definition) -> bool {
    match &definition.body {
        Body::Function(function) => function.marks.is_override,
        Body::Read(field) => field.marks.is_override,
        _ => false,
    }
}

fn is_abstract(definition: &Definition) -> bool {
    matches!(&definition.body, Body::Function(function) if function.body.is_none())
}
