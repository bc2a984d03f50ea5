//! Lets a method's body name its flags, such as the `?quietly()` of its header.
//!
//! Programs that were written before flags had names may use the same word for something else. So a
//! flag is the last thing that a search finds, and also answers to its word with primes after it.

use super::Analysis;
use super::graph::{DeclarationId, Receiver, ReferenceId, ScopeId};
use super::resolve::Target;
use crate::diagnostic::Diagnostic;
use gracejit_ir::Selector;

impl Analysis<'_> {
    /// The flag that `selector` could mean in `scope`: that of the nearest method which has one.
    pub(super) fn flag_for(&self, scope: ScopeId, selector: &Selector) -> Option<DeclarationId> {
        let ([part], 0, true) = (selector.parts(), selector.arity(), self.graph.has_flags) else {
            return None;
        };
        let primes_after = |&flag: &DeclarationId| {
            let word = self.source.slice(self.graph[flag].span);
            let rest = part.name.strip_prefix(word)?;
            let are_primes = rest.chars().all(|character| character == '\'');
            are_primes.then_some((rest.len(), flag))
        };
        let (_, flag) = self.graph.outwards(scope).find_map(|(scope, _)| {
            self.graph[scope]
                .flags
                .iter()
                .filter_map(primes_after)
                .min()
        })?;
        Some(flag)
    }

    /// Warns of a name that looks like a flag, but means something from outside its method.
    pub(super) fn hidden_flag_fault(&self, id: ReferenceId) -> Option<Diagnostic> {
        let reference = &self.graph[id];
        let flag = &self.graph[self.flag_for(reference.scope, &reference.selector)?];
        let target = &self.resolution(id).target;
        let is_outside = match *target {
            Target::Local(local) => self.graph[local].scope < flag.scope,
            Target::Member(Receiver::Object(object), _) | Target::Default(object) => {
                self.graph[object].scope < flag.scope
            }
            Target::Member(Receiver::Dialect(_), _) | Target::Done => true,
            _ => false,
        };
        if !is_outside || self.source.slice(flag.span) != &*reference.request.name().text {
            return None;
        }
        let word = &flag.name;
        let message = format!("'{word}' is declared outside this method, so it is not the flag");
        let fault = Diagnostic::warning(reference.request.name().span, message)
            .with_related(flag.span, "this is the flag");
        let fault = self.relate(fault, target, "this is what it means");
        Some(fault.with_help(format!("write {word}' for the flag")))
    }
}
