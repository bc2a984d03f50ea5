//! The scope graph as the paper draws it: scopes are circles; a declaration is a box with an edge
//! from its scope, and a reference a box with an edge to its scope. Edges made at run time are red.
//!
//! Each reuse clause adds two scopes, for its exclusions and for its aliases, and the parent's
//! names are references there. An initialiser with nothing in it is left out.

mod dot;
mod svg;

use super::Analysis;
use super::graph::{ObjectId, Receiver, ScopeId, ScopeKind};
use super::mentions::{Clause, Definition, Meaning, Mention, Role};
use super::resolve::Target;
use cranelift_entity::SecondaryMap;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Drawing {
    /// Each comes after the scope that it lies in, and before that scope's later children.
    scopes: Vec<Circle>,
    edges: Vec<Edge>,
}

struct Circle {
    name: String,
    caption: String,
    depth: usize,
    declarations: Vec<String>,
    /// Each name once, with where it resolves.
    references: IndexSet<String>,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    is_run_time: bool,
}

impl Drawing {
    fn circle(&mut self, name: String, caption: String, depth: usize) -> usize {
        self.scopes.push(Circle {
            name,
            caption,
            depth,
            declarations: Vec::new(),
            references: IndexSet::new(),
        });
        self.scopes.len() - 1
    }

    fn edge(&mut self, from: usize, to: usize, label: impl Into<String>) {
        self.edges.push(Edge {
            from,
            to,
            label: label.into(),
            is_run_time: false,
        });
    }
}

struct Draughtsman<'a> {
    analysis: &'a Analysis<'a>,
    drawing: Drawing,
    children: SecondaryMap<ScopeId, Vec<ScopeId>>,
    references: SecondaryMap<ScopeId, IndexSet<String>>,
    aliased: FxHashMap<Clause, IndexSet<String>>,
    excluded: FxHashMap<Clause, IndexSet<String>>,
    circles: FxHashMap<ScopeId, usize>,
    /// Edges from an alias scope to a parent in this module, which may not be drawn yet.
    to_parents: Vec<(usize, ScopeId)>,
}

impl Analysis<'_> {
    pub fn drawing(&self) -> Drawing {
        let graph = &self.graph;
        let mut children = SecondaryMap::<ScopeId, Vec<_>>::new();
        for (id, scope) in &graph.scopes {
            if let Some(enclosing) = scope.enclosing {
                children[enclosing].push(id);
            }
        }
        let mut draughtsman = Draughtsman {
            analysis: self,
            drawing: Drawing::default(),
            children,
            references: SecondaryMap::new(),
            aliased: FxHashMap::default(),
            excluded: FxHashMap::default(),
            circles: FxHashMap::default(),
            to_parents: Vec::new(),
        };
        self.mentions()
            .iter()
            .for_each(|mention| draughtsman.mention(mention));
        let dialect = self.has_dialect.then(|| {
            draughtsman.drawing.circle(
                "d".into(),
                format!("dialect \"{}\"", self.imports[0].name),
                0,
            )
        });
        draughtsman.scope(
            graph[ObjectId::MODULE].scope,
            dialect,
            usize::from(self.has_dialect),
        );
        for (from, parent) in draughtsman.to_parents {
            draughtsman
                .drawing
                .edge(from, draughtsman.circles[&parent], "I");
        }
        draughtsman.drawing
    }
}

impl Draughtsman<'_> {
    fn mention(&mut self, mention: &Mention) {
        let analysis = self.analysis;
        let mut label = format!("{} → {}", mention.name, self.destination(mention));
        let references = match mention.role {
            Role::Implicit(id) => &mut self.references[analysis.graph[id].scope],
            Role::Qualified {
                qualifier, scope, ..
            } => {
                label = format!("{}.{label}", analysis.source.slice(qualifier));
                &mut self.references[scope]
            }
            Role::Aliased(alias) => self.aliased.entry(alias.clause).or_default(),
            Role::Excluded(clause) => self.excluded.entry(clause).or_default(),
            // These are not resolved through the edges that leave a scope.
            Role::Explicit { .. } | Role::Annotation | Role::Condition => return,
        };
        references.insert(label);
    }

    fn destination(&self, mention: &Mention) -> String {
        let is_of_dialect = match mention.role {
            Role::Implicit(id) => matches!(
                self.analysis.resolution(id).target,
                Target::Member(Receiver::Dialect(_), _)
                    | Target::Mismatch(Receiver::Dialect(_), ..)
            ),
            Role::Qualified { receiver, .. } => matches!(receiver, Receiver::Dialect(_)),
            _ => false,
        };
        let graph = &self.analysis.graph;
        let home = |definition: &Definition| match definition {
            Definition::Declared(id) => graph[*id].scope.to_string(),
            Definition::Alias(alias) => {
                format!(
                    "{}i{}b",
                    graph[alias.clause.object].scope,
                    alias.clause.index + 1
                )
            }
            Definition::Imported { .. } if is_of_dialect => "dialect".into(),
            Definition::Imported { .. } => "inherited".into(),
            Definition::BuiltIn => "built in".into(),
        };
        // An heir may supply what `self` lacks.
        let is_open = mention.depends_on_run_time
            || matches!(mention.role, Role::Qualified { receiver, .. }
                if !self.analysis.known_receiver(receiver).is_exact);
        match &mention.meaning {
            Meaning::Definite(only) if mention.depends_on_run_time => {
                format!("? or {}", home(only))
            }
            Meaning::Definite(only) => home(only),
            Meaning::Ambiguous { inherited, lexical } => {
                format!("ambiguous: {} or {}", home(inherited), home(lexical))
            }
            Meaning::Unknown if is_open => "?".into(),
            Meaning::Unknown => "nothing".into(),
        }
    }

    fn scope(&mut self, id: ScopeId, enclosing: Option<usize>, depth: usize) {
        let graph = &self.analysis.graph;
        let scope = &self.analysis.graph[id];
        let children = std::mem::take(&mut self.children[id]);
        let references = std::mem::take(&mut self.references[id]);
        if matches!(scope.kind, ScopeKind::Initialiser(_))
            && children.is_empty()
            && references.is_empty()
        {
            return;
        }
        let circle = self
            .drawing
            .circle(id.to_string(), self.analysis.scope_label(id), depth);
        let declarations = scope
            .declarations
            .iter()
            .map(|&declaration| graph[declaration].name.to_string());
        self.drawing.scopes[circle].declarations = declarations.collect();
        self.drawing.scopes[circle].references = references;
        self.circles.insert(id, circle);
        if let Some(enclosing) = enclosing {
            self.drawing.edge(
                circle,
                enclosing,
                if matches!(scope.kind, ScopeKind::Object(_)) {
                    "L"
                } else {
                    "P"
                },
            );
        }
        if let ScopeKind::Object(object) = scope.kind {
            self.reuse_clauses(object, circle, depth);
        }
        children
            .into_iter()
            .for_each(|child| self.scope(child, Some(circle), depth + 1));
    }

    fn reuse_clauses(&mut self, object: ObjectId, circle: usize, depth: usize) {
        let analysis = self.analysis;
        let scope = analysis.graph[object].scope;
        for (number, (clause, parent)) in (1..).zip(
            analysis
                .object_shape(object)
                .iter()
                .flat_map(|shape| &shape.parents),
        ) {
            let exclusions =
                self.drawing
                    .circle(format!("{scope}i{number}a"), "exclusions".into(), depth + 1);
            let aliases =
                self.drawing
                    .circle(format!("{scope}i{number}b"), "aliases".into(), depth + 2);
            self.drawing.scopes[exclusions].declarations = clause
                .exclusions
                .iter()
                .map(|name| format!("not {name}"))
                .collect();
            self.drawing.scopes[aliases].declarations = clause
                .aliases
                .iter()
                .map(|(new, old)| format!("{new} = {old}"))
                .collect();
            let id = Clause {
                object,
                index: number - 1,
            };
            self.drawing.scopes[exclusions].references =
                self.excluded.remove(&id).unwrap_or_default();
            self.drawing.scopes[aliases].references = self.aliased.remove(&id).unwrap_or_default();
            self.drawing
                .edge(circle, exclusions, format!("I({number})"));
            self.drawing.edge(exclusions, aliases, "I");
            if let Some(parent) = parent.and_then(|key| analysis.object_with(key)) {
                self.to_parents
                    .push((aliases, analysis.graph[parent].scope));
                continue;
            }
            let imported = parent.and_then(|key| analysis.shape(key));
            let (name, caption) = imported.map_or(("?", "known at run time".into()), |shape| {
                ("…", format!("{} in {}", shape.description, shape.path))
            });
            let to = self.drawing.circle(name.into(), caption, depth + 3);
            self.drawing.edges.push(Edge {
                from: aliases,
                to,
                label: "I".into(),
                is_run_time: imported.is_none(),
            });
        }
    }
}
