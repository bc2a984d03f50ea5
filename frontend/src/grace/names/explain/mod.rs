//! Tells how one name resolves: its declaration, the path to it, and the declarations that lost.

mod definitions;
mod wording;

use super::graph::{Receiver, ReferenceId, ScopeId, ScopeKind};
use super::mentions::{Clause, Meaning, Mention, Role};
use super::paths::{Path, Step};
use super::resolve::{Found, Target};
use super::{Analysis, Known, Route, ShapeKey};
use crate::grace::syntax::ast::{ExpressionKind, NodeId};
use crate::grace::walk::{self, Node};
use gracejit_ir::MethodName::Linear;
use gracejit_ir::Selector;
use gracejit_ir::table::{Lookup, Origin};
use rustc_hash::FxHashSet;

impl Analysis<'_> {
    /// Explains the name at `offset`, if there is one.
    pub fn explain(&self, offset: u32) -> Option<String> {
        let lines = match (self.mention_at(offset), self.definition_at(offset)) {
            (Some(mention), _) => self.explain_mention(mention),
            (None, Some(definition)) => self.explain_definition(&definition),
            (None, None) => vec![self.explain_qualifier(offset)?],
        };
        Some(lines.join("\n") + "\n")
    }

    fn explain_mention(&self, mention: &Mention) -> Vec<String> {
        let name = &mention.name;
        match (mention.role, name) {
            (Role::Implicit(id), _) => self.explain_reference(id),
            (
                Role::Qualified {
                    request,
                    receiver,
                    scope,
                    ..
                },
                Linear(selector),
            ) => {
                let known = self.known_receiver(receiver);
                self.explain_known(request, selector, known, Some((scope, receiver)))
            }
            (
                Role::Explicit {
                    request,
                    receiver: Some(known),
                },
                Linear(selector),
            ) => self.explain_known(request, selector, known, None),
            (Role::Qualified { .. } | Role::Explicit { .. }, _) => {
                vec![format!(
                    "'{name}' is requested of an object that is known only at run time"
                )]
            }
            (Role::Aliased(alias), _) => {
                let (new, _) = self.headers_of(alias);
                let purpose = format!("gets the alias '{}'", new.method_name());
                self.explain_in_clause(mention, alias.clause, &purpose)
            }
            (Role::Excluded(clause), _) => self.explain_in_clause(mention, clause, "is excluded"),
            (Role::Annotation | Role::Condition, _) => {
                vec![format!(
                    "'{name}' resolves to {}",
                    self.meaning_text(&mention.meaning)
                )]
            }
        }
    }

    fn meaning_text(&self, meaning: &Meaning) -> String {
        match meaning {
            Meaning::Definite(definition) => self.definition_text(definition),
            _ => "nothing".into(),
        }
    }

    /// A name in `alias` or `exclude` is looked up in the parent alone.
    fn explain_in_clause(&self, mention: &Mention, clause: Clause, purpose: &str) -> Vec<String> {
        let name = &mention.name;
        let Some(parent) = self.parent_of(clause) else {
            return vec![format!(
                "'{name}' of a parent known only at run time {purpose}"
            )];
        };
        let mut lines = vec![format!("'{name}' of {} {purpose}", self.shape_text(parent))];
        if mention.meaning != Meaning::Unknown || !mention.depends_on_run_time {
            lines.push(format!(
                "it resolves to {}",
                self.meaning_text(&mention.meaning)
            ));
        }
        if let Some(entry) = self.shape(parent).and_then(|shape| shape.methods.get(name)) {
            let mut steps = vec![Step::Up {
                from: self.key_of(clause.object),
                clause: clause.index,
                alias_of: None,
            }];
            steps.extend(self.inheritance_path(parent, &entry.name).0);
            self.describe_path("path", &Path(steps), &mut lines);
        }
        if mention.depends_on_run_time {
            lines.push("the answer depends on a parent known only at run time".into());
        }
        lines
    }

    fn explain_reference(&self, id: ReferenceId) -> Vec<String> {
        let reference = &self.graph[id];
        let resolution = self.resolution(id);
        let selector = &reference.selector;
        let target = &resolution.target;
        let is_ambiguous = target.is_inherited() && resolution.rival.is_some();
        let mut lines = Vec::new();
        for &receiver in &resolution.run_time {
            let consequence = if resolution.rival.is_some() {
                "the request is ambiguous"
            } else {
                "that method answers"
            };
            lines.push(format!(
                "the answer depends on a parent known only at run time, of {}:",
                self.receiver_text(receiver)
            ));
            lines.push(format!(
                "  if it has '{selector}', {consequence}; otherwise"
            ));
        }
        lines.push(match target {
            Target::Unknown => format!("'{selector}' resolves to nothing"),
            Target::Mismatch(_, found, mismatch) => {
                format!(
                    "'{selector}' does not match {}: {mismatch}",
                    self.member_text(found)
                )
            }
            _ if is_ambiguous => {
                format!(
                    "'{selector}' is ambiguous; one candidate is {}",
                    self.target_text(target)
                )
            }
            _ => format!("'{selector}' resolves to {}", self.target_text(target)),
        });
        if matches!(
            target,
            Target::Local(_)
                | Target::Flag(_)
                | Target::Member(..)
                | Target::Mismatch(..)
                | Target::Default(_)
        ) {
            self.describe_path("path", &self.path(id), &mut lines);
        }

        append_losers(&mut lines, self.losers(id, is_ambiguous));
        if let Some(rival) = resolution.rival.as_deref().filter(|_| is_ambiguous) {
            let path = self.path_to(reference.scope, rival);
            self.describe_path("path to the other candidate", &path, &mut lines);
        }
        if let Target::Member(
            receiver,
            Found {
                is_direct: false, ..
            },
        ) = target
            && self.shape_of(*receiver).is_some_and(|shape| shape.is_open)
        {
            lines.push("a parent known only at run time may have such a method too".into());
        }
        lines
    }

    /// The other declarations that the reference could see, from the nearest, and why each lost.
    fn losers(&self, id: ReferenceId, is_ambiguous: bool) -> Vec<String> {
        let reference = &self.graph[id];
        let resolution = self.resolution(id);
        let selector = &reference.selector;
        let target = &resolution.target;
        let mut losers = Vec::new();
        let winner = self.winner(target);
        let mut reason = "overridden";
        let mut inputs =
            (self.imports.len() - self.options.earlier_inputs.len()..self.imports.len()).rev();
        let dialect = self
            .has_dialect
            .then_some(0)
            .or_else(|| inputs.next())
            .map(|index| Receiver::Dialect(index as u32));
        let scopes = self
            .graph
            .outwards(reference.scope)
            .filter(|(_, is_visible)| *is_visible)
            .map(|(scope, _)| Ok(scope));
        for place in scopes.chain(dialect.map(Err)) {
            let receiver = match place.map(|scope| (scope, self.graph[scope].kind)) {
                Ok((_, ScopeKind::Object(object))) => Receiver::Object(object),
                Err(dialect) => dialect,
                Ok((scope, _)) => {
                    for local in self.search_scopes(
                        [(scope, true)].into_iter(),
                        selector,
                        reference.request.span.start,
                    ) {
                        if local != *target {
                            let why = if is_ambiguous && resolution.rival.as_deref() == Some(&local)
                            {
                                RIVAL
                            } else {
                                "shadowed"
                            };
                            losers.push(format!("  {}: {why}", self.target_text(&local)));
                        }
                        reason = "shadowed";
                    }
                    continue;
                }
            };
            let is_winners = matches!(target, Target::Member(found_in, _) | Target::Mismatch(found_in, ..) if *found_in == receiver);
            let is_rival = |found: &Found| {
                is_ambiguous
                    && matches!(resolution.rival.as_deref(), Some(Target::Member(_, rival)) if rival.origin == found.origin)
            };
            for (found, is_excluded) in
                self.declarations_in(self.known_receiver(receiver).shape, selector)
            {
                let why = match is_excluded {
                    _ if is_winners && Some(found.origin) == winner => continue,
                    _ if is_rival(&found) => RIVAL,
                    true => "excluded",
                    false => reason,
                };
                losers.push(format!("  {}: {why}", self.member_text(&found)));
            }
            if is_winners || *target == Target::Done {
                reason = "shadowed";
            }
        }
        losers
    }

    fn winner(&self, target: &Target) -> Option<Origin> {
        match target {
            Target::Member(_, found) | Target::Mismatch(_, found, _) => Some(found.origin),
            _ => None,
        }
    }

    /// Every declaration that would answer `selector` in an object or its ancestors, and whether a
    /// clause on the way excludes it.
    fn declarations_in(&self, start: ShapeKey, selector: &Selector) -> Vec<(Found, bool)> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(start, false)];
        while let Some((key, is_excluded)) = pending.pop() {
            let Some(shape) = self.shape(key).filter(|_| seen.insert(key)) else {
                continue;
            };
            if let Lookup::Exact(entry) | Lookup::Generalised(entry, _) =
                shape.methods.lookup(selector)
                && !matches!(entry.payload.route, Route::Parent(_))
                && !entry.is_required
            {
                found.push((Found::new(entry, true), is_excluded));
            }
            for (clause, parent) in &shape.parents {
                let Some((parent, methods)) =
                    parent.and_then(|key| Some((key, &self.shape(key)?.methods)))
                else {
                    continue;
                };
                let excludes = match methods.lookup(selector) {
                    Lookup::Exact(entry) | Lookup::Generalised(entry, _) => {
                        clause.exclusions.iter().any(|name| {
                            methods
                                .get(name)
                                .is_some_and(|named| named.name == entry.name)
                        })
                    }
                    _ => false,
                };
                pending.push((parent, is_excluded || excludes));
            }
        }
        found
    }

    /// Says which object a `self` or an `outer` is.
    fn explain_qualifier(&self, offset: u32) -> Option<String> {
        let mut line = None;
        walk::walk(&self.ast.body.statements, &mut |node| {
            if let Node::Expression(expression) = node
                && matches!(
                    expression.kind,
                    ExpressionKind::SelfObject | ExpressionKind::Outer(_)
                )
                && expression.span.contains(offset)
                && let Some(&receiver) = self.graph.receiver_of.get(&expression.id)
            {
                let written = self.source.slice(expression.span);
                line = Some(format!("'{written}' is {}", self.receiver_text(receiver)));
            }
        });
        line
    }

    /// A request of `self` or `outer` is `qualified` by its own scope and by that object.
    fn explain_known(
        &self,
        request: NodeId,
        selector: &Selector,
        receiver: Known,
        qualified: Option<(ScopeId, Receiver)>,
    ) -> Vec<String> {
        let Some(shape) = self.shape(receiver.shape) else {
            return Vec::new();
        };
        let mut lines = vec![format!(
            "'{selector}' is requested of {}",
            self.shape_text(receiver.shape)
        )];
        let mut winner = None;
        match shape.methods.lookup(selector) {
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) => {
                lines.push(format!(
                    "it resolves to {}",
                    self.member_text(&Found::new(entry, true))
                ));
                let path = match qualified {
                    Some((scope, object)) => {
                        self.path_to(scope, &Target::Member(object, Found::new(entry, true)))
                    }
                    None => self.inheritance_path(receiver.shape, &entry.name),
                };
                self.describe_path("path", &path, &mut lines);
                if !entry.is_public && !qualified.is_some_and(|(_, object)| self.is_inside(object))
                {
                    lines.push(match self.may_be_insider(request, selector, receiver) {
                        true => {
                            "it is confidential, so only an object around the request will answer"
                                .into()
                        }
                        false => "it is confidential, and this request is from outside".into(),
                    });
                }
                winner = Some(entry.origin);
            }
            Lookup::Mismatch(entry, mismatch) => lines.push(format!(
                "it does not match {}: {mismatch}",
                self.member_text(&Found::new(entry, true))
            )),
            Lookup::Absent if self.is_default_method(selector) => {
                lines.push("it resolves to a default method".into())
            }
            Lookup::Absent => lines.push("no declaration in sight answers it".into()),
        }
        let losers = self
            .declarations_in(receiver.shape, selector)
            .into_iter()
            .filter(|(found, _)| Some(found.origin) != winner);
        let line = |(found, is_excluded)| {
            format!(
                "  {}: {}",
                self.member_text(&found),
                if is_excluded {
                    "excluded"
                } else {
                    "overridden"
                }
            )
        };
        append_losers(&mut lines, losers.map(line).collect());
        if shape.is_open {
            lines.push("the answer depends on a parent known only at run time".into());
        } else if !receiver.is_exact {
            lines.push("an heir may answer with a method of its own".into());
        }
        lines
    }

    fn describe_path(&self, title: &str, path: &Path, lines: &mut Vec<String>) {
        lines.push(format!("{title}: {path}"));
        for step in &path.0 {
            let words = match step {
                Step::Out { from, .. } => match self.graph[*from].enclosing {
                    Some(to) => format!(
                        "from {} out to {}",
                        self.scope_text(*from),
                        self.scope_text(to)
                    ),
                    None => format!("from {} out to its dialect", self.scope_text(*from)),
                },
                Step::Up {
                    from,
                    clause,
                    alias_of,
                } => {
                    let Some((reuse, parent)) = self
                        .shape(*from)
                        .map(|shape| &shape.parents[*clause as usize])
                    else {
                        continue;
                    };
                    let verb = if reuse.is_use { "use" } else { "inherit" };
                    let to = parent.map_or("a parent known only at run time".into(), |key| {
                        self.shape_text(key)
                    });
                    let alias = alias_of
                        .as_ref()
                        .map_or(String::new(), |old| format!(", as an alias of '{old}'"));
                    format!("by '{verb}' to {to}{alias}")
                }
            };
            let edges = Path(vec![step.clone()]).to_string();
            lines.push(format!("  {:<9} {words}", edges.trim_matches(['[', ']'])));
        }
    }
}

const RIVAL: &str = "the other candidate, in an enclosing scope";

fn append_losers(lines: &mut Vec<String>, losers: Vec<String>) {
    if !losers.is_empty() {
        lines.push("other candidates:".into());
        lines.extend(losers);
    }
}
