//! Recovers the path of a resolution through the unflattened scope graph.
//!
//! Each entry of a flattened table records the clause by which it came, so a path is read off the
//! shapes, not searched for. As in the paper, a reuse clause is three edges: `I(n)` to the scope of
//! its exclusions, `I` to the scope of its aliases, and `I` to the parent.

use super::graph::{Receiver, ReferenceId, ScopeId, ScopeKind};
use super::resolve::Target;
use super::{Analysis, Route, ShapeKey};
use gracejit_ir::MethodName;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Out of this scope, by its `P` or `L` edge.
    Out { from: ScopeId, is_object: bool },
    /// From an object to a parent, by the reuse clause at this index. `alias_of` is the parent's
    /// name for the method, if the clause renames it.
    Up {
        from: ShapeKey,
        clause: u32,
        alias_of: Option<MethodName>,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Step>);

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edges = self.0.iter().map(|step| match step {
            Step::Out { is_object, .. } => if *is_object { "L" } else { "P" }.into(),
            Step::Up { clause, .. } => format!("I({}),I,I", clause + 1),
        });
        write!(f, "[{}]", edges.collect::<Vec<String>>().join(","))
    }
}

impl Analysis<'_> {
    /// The path from a reference to its declaration. It is empty for one in the same scope.
    pub fn path(&self, reference: ReferenceId) -> Path {
        self.path_to(
            self.graph[reference].scope,
            &self.resolution(reference).target,
        )
    }

    pub(super) fn path_to(&self, start: ScopeId, target: &Target) -> Path {
        let end = match *target {
            Target::Local(local) | Target::Flag(local) => Some(self.graph[local].scope),
            Target::Default(object) => Some(self.graph[object].scope),
            Target::Member(Receiver::Object(object), _)
            | Target::Mismatch(Receiver::Object(object), ..) => Some(self.graph[object].scope),
            _ => None,
        };
        let left = self
            .graph
            .outwards(start)
            .map(|(scope, _)| scope)
            .take_while(|&scope| Some(scope) != end);
        let out = |from| Step::Out {
            from,
            is_object: matches!(self.graph[from].kind, ScopeKind::Object(_)),
        };
        let mut steps: Vec<_> = left.map(out).collect();
        if let Target::Member(receiver, found) | Target::Mismatch(receiver, found, _) = target {
            steps.extend(
                self.inheritance_path(self.known_receiver(*receiver).shape, &found.name)
                    .0,
            );
        }
        Path(steps)
    }

    /// The path from an object to the ancestor that declares its method `name`.
    pub(super) fn inheritance_path(&self, start: ShapeKey, name: &MethodName) -> Path {
        let mut steps = Vec::new();
        let mut next = Some(start);
        let mut name = name;
        while let Some((from, shape)) = next.and_then(|key| Some((key, self.shape(key)?)))
            && let Some(entry) = shape.methods.get(name)
            && let Route::Parent(clause) | Route::Alias(clause) = entry.payload.route
        {
            let (reuse, parent) = &shape.parents[clause as usize];
            let is_this_alias = |new| {
                shape
                    .methods
                    .get(new)
                    .is_some_and(|alias| alias.name == entry.name)
            };
            let original = reuse
                .aliases
                .iter()
                .find(|(new, _)| is_this_alias(new))
                .map(|(_, old)| old);
            steps.push(Step::Up {
                from,
                clause,
                alias_of: original.cloned(),
            });
            next = *parent;
            name = original.unwrap_or(name);
        }
        Path(steps)
    }
}
