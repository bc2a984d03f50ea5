//! Every place that mentions a name, and the definition that it means: what `explain`, `graph` and
//! an editor's "definition", "references" and "rename" need.
//!
//! The graph's references are only the requests without a receiver, which are all that compiling
//! must resolve. The other mentions are found here, when a tool asks.

use super::graph::{
    DeclarationId, DeclarationKind, ObjectId, Receiver, ReferenceId, ScopeId, ScopeKind,
};
use super::resolve::Target;
use super::{Analysis, Known, Member, MemberKind, Route, ShapeKey};
use crate::grace::syntax::ast::{self, Header, NodeId, Request};
use crate::grace::walk::{self, Node};
use crate::source::Span;
use gracejit_ir::flatten::supplied;
use gracejit_ir::table::{Entry, Lookup};
use gracejit_ir::{MethodName, Position, Selector};

/// An `inherit` or `use` clause of this module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub object: ObjectId,
    pub index: u32,
}

/// One `alias new = old` of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Alias {
    pub clause: Clause,
    pub index: u32,
}

/// Where a name is introduced. An alias introduces its new name, and mentions the old one.
#[derive(Clone, Debug, PartialEq)]
pub enum Definition {
    /// For the writer of a field, this is the field.
    Declared(DeclarationId),
    Alias(Alias),
    /// A declaration or an alias in another module. The shape has the path of its file.
    Imported {
        shape: ShapeKey,
        name: MethodName,
        position: Position,
    },
    /// A default method, or a name that every dialect has.
    BuiltIn,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Definite(Definition),
    /// It is a fault, since each of these could be meant.
    Ambiguous {
        inherited: Definition,
        lexical: Definition,
    },
    /// Nothing in sight defines it.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub enum Role {
    Implicit(ReferenceId),
    /// A request of `self` or `outer`, which stands in `scope`.
    Qualified {
        request: NodeId,
        /// The `self` or the `outer`.
        qualifier: Span,
        receiver: Receiver,
        scope: ScopeId,
    },
    /// A request of anything else. The receiver is given if its constructor is known.
    Explicit {
        request: NodeId,
        receiver: Option<Known>,
    },
    /// The parent's name, on the right of an alias.
    Aliased(Alias),
    Excluded(Clause),
    /// A label after `is`.
    Annotation,
    /// A type parameter, on the left of a condition after `where`.
    Condition,
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub role: Role,
    pub name: MethodName,
    /// The word of each part.
    pub words: Vec<Span>,
    pub meaning: Meaning,
    /// A parent or a receiver that is known only at run time may give it another meaning.
    pub depends_on_run_time: bool,
}

impl Mention {
    pub fn is_at(&self, offset: u32) -> bool {
        self.words.iter().any(|word| word.contains(offset))
    }

    /// Whether it means `definition`, or is ambiguous and could.
    pub fn may_mean(&self, definition: &Definition) -> bool {
        match &self.meaning {
            Meaning::Definite(only) => only == definition,
            Meaning::Ambiguous { inherited, lexical } => [inherited, lexical].contains(&definition),
            Meaning::Unknown => false,
        }
    }
}

impl From<Option<Definition>> for Meaning {
    fn from(definition: Option<Definition>) -> Self {
        definition.map_or(Self::Unknown, Self::Definite)
    }
}

fn words_of_request(request: &Request) -> Vec<Span> {
    request.parts.iter().map(|part| part.name.span).collect()
}

fn words_of_header(header: &Header) -> Vec<Span> {
    header.parts().iter().map(|part| part.name.span).collect()
}

/// The questions that tools ask.
impl<'a> Analysis<'a> {
    /// All the module's mentions, in the order of the source.
    pub fn mentions(&self) -> &[Mention] {
        self.mentions.get_or_init(|| {
            let references = self.graph.references.keys();
            let mut all: Vec<_> = references.map(|id| self.implicit_mention(id)).collect();
            self.add_explicit_mentions(&mut all);
            self.add_mentions_in_clauses(&mut all);
            self.add_annotations(&mut all);
            self.add_conditions(&mut all);
            all.sort_by_key(|mention| mention.words[0]);
            all
        })
    }

    pub fn mention_at(&self, offset: u32) -> Option<&Mention> {
        self.mentions().iter().find(|mention| mention.is_at(offset))
    }

    /// The ambiguous mentions that could mean `definition` are among these.
    pub fn mentions_of(&self, definition: &Definition) -> impl Iterator<Item = &Mention> {
        let all = self.mentions().iter();
        all.filter(move |mention| mention.may_mean(definition))
    }

    /// The declaration or the alias whose own name is at `offset`.
    pub fn definition_at(&self, offset: u32) -> Option<Definition> {
        // A flag is also a word of its method's name, and comes after the method.
        let declarations = self.graph.declarations.keys().rev();
        let mut all = declarations
            .map(|id| self.declared(id))
            .chain(self.aliases().map(Definition::Alias));
        all.find(|each| self.words_of(each).iter().any(|word| word.contains(offset)))
    }

    /// Where the words of a definition's name are. There are none unless it is in this module.
    pub fn words_of(&self, definition: &Definition) -> Vec<Span> {
        match *definition {
            Definition::Declared(id) => match self.graph[id].kind {
                DeclarationKind::Method(method) => words_of_header(&method.header),
                _ => vec![self.graph[id].span],
            },
            Definition::Alias(alias) => words_of_header(&self.headers_of(alias).0),
            Definition::Imported { .. } | Definition::BuiltIn => Vec::new(),
        }
    }

    /// What a member overrides in the manifest parents of its object.
    pub fn overridden_by(&self, id: DeclarationId) -> Vec<Definition> {
        let ScopeKind::Object(object) = self.graph[self.graph[id].scope].kind else {
            return Vec::new();
        };
        let parents = self.object_shape(object).into_iter();
        let overridden = parents
            .flat_map(|shape| &shape.parents)
            .map(|(clause, key)| {
                let entry = supplied(clause, &self.shape((*key)?)?.methods, &self.graph[id].name)?;
                self.definition_in((*key)?, entry)
            });
        overridden.flatten().collect()
    }

    /// The new name and the old one.
    pub fn headers_of(&self, alias: Alias) -> &'a (Header, Header) {
        &self.reuse_of(alias.clause).aliases[alias.index as usize]
    }

    pub fn reuse_of(&self, clause: Clause) -> &'a ast::Reuse {
        self.graph[clause.object].reuses[clause.index as usize]
    }

    /// The shape of the clause's parent, if that is manifest.
    pub fn parent_of(&self, clause: Clause) -> Option<ShapeKey> {
        let (_, parent) = self.object_shape(clause.object)?.parents[clause.index as usize];
        parent
    }
}

/// Finding the mentions.
impl Analysis<'_> {
    fn implicit_mention(&self, id: ReferenceId) -> Mention {
        let reference = &self.graph[id];
        let resolution = self.resolution(id);
        let rival = resolution.rival.as_deref();
        let rival = rival.filter(|_| resolution.target.is_inherited());
        let meaning = match (
            self.definition_of(&resolution.target),
            rival.and_then(|rival| self.definition_of(rival)),
        ) {
            (Some(inherited), Some(lexical)) => Meaning::Ambiguous { inherited, lexical },
            (definition, _) => definition.into(),
        };
        let is_open = match &resolution.target {
            Target::Member(receiver, found) => {
                !found.is_direct && self.is_open(self.known_receiver(*receiver).shape)
            }
            _ => false,
        };
        Mention {
            role: Role::Implicit(id),
            name: MethodName::Linear(reference.selector.clone()),
            words: words_of_request(reference.request),
            meaning,
            depends_on_run_time: is_open || !resolution.run_time.is_empty(),
        }
    }

    fn add_explicit_mentions(&self, all: &mut Vec<Mention>) {
        walk::walk(&self.ast.body.statements, &mut |node| {
            let Node::Expression(expression) = node else {
                return;
            };
            let Some((first, requests)) = walk::chain(expression) else {
                return;
            };
            let mut qualifier = self.graph.receiver_of.get(&first.id);
            if matches!(first.kind, ast::ExpressionKind::SelfType) {
                qualifier = None;
            }
            let mut known = self.known_value(first);
            for request in requests {
                let role = match qualifier.take() {
                    Some(&receiver) => Role::Qualified {
                        request: request.id,
                        qualifier: first.span,
                        receiver,
                        scope: self.graph.scope_of[&request.id],
                    },
                    None => Role::Explicit {
                        request: request.id,
                        receiver: known,
                    },
                };
                all.push(self.explicit_mention(role, request, known));
                known = known.and_then(|receiver| self.known_answer(receiver, request));
            }
        });
    }

    fn explicit_mention(&self, role: Role, request: &Request, receiver: Option<Known>) -> Mention {
        let selector = request.selector();
        let definition = receiver.and_then(|known| self.definition_for(known.shape, &selector));
        let is_own = |key| {
            let lookup = self.shape(key).map(|shape| shape.methods.lookup(&selector));
            matches!(lookup, Some(Lookup::Exact(entry) | Lookup::Generalised(entry, _))
                if !matches!(entry.payload.route, Route::Parent(_)))
        };
        let depends_on_run_time =
            receiver.is_none_or(|known| self.is_open(known.shape) && !is_own(known.shape));
        Mention {
            role,
            name: MethodName::Linear(selector),
            words: words_of_request(request),
            meaning: definition.into(),
            depends_on_run_time,
        }
    }

    fn add_mentions_in_clauses(&self, all: &mut Vec<Mention>) {
        for alias in self.aliases() {
            let (_, old) = self.headers_of(alias);
            all.push(self.mention_in(alias.clause, Role::Aliased(alias), old));
        }
        for clause in self.clauses() {
            for name in &self.reuse_of(clause).exclusions {
                all.push(self.mention_in(clause, Role::Excluded(clause), name));
            }
        }
    }

    fn mention_in(&self, clause: Clause, role: Role, header: &Header) -> Mention {
        let name = header.method_name();
        let parent = self.parent_of(clause);
        let entry = parent.and_then(|key| Some((key, self.shape(key)?.methods.get(&name)?)));
        let definition = match (entry, &name) {
            (Some((key, entry)), _) => self.definition_in(key, entry),
            (None, MethodName::Linear(selector)) => self.default_for(selector),
            (None, MethodName::Generalised(_)) => None,
        };
        Mention {
            role,
            name,
            words: words_of_header(header),
            meaning: definition.into(),
            depends_on_run_time: parent.is_none_or(|key| self.is_open(key)),
        }
    }

    /// Those that the program or its dialect declares. The language's own are not names.
    fn add_annotations(&self, all: &mut Vec<Mention>) {
        for declaration in self.graph.declarations.values() {
            if matches!(declaration.kind, DeclarationKind::Writer(_)) {
                continue;
            }
            let scope = match self.graph[declaration.scope].kind {
                ScopeKind::Object(object) => self.graph[object].initialiser,
                _ => declaration.scope,
            };
            for annotation in declaration.annotations() {
                let selector = annotation.selector();
                let is_annotation = |target: &Target| match self.declaration_of(target) {
                    Some(found) => self.graph[found].is_marker(),
                    None => matches!(target, Target::Member(..)),
                };
                let target = self.search(scope, &selector, u32::MAX).find(is_annotation);
                all.extend(target.map(|target| Mention {
                    role: Role::Annotation,
                    name: MethodName::Linear(selector),
                    words: words_of_request(annotation),
                    meaning: self.definition_of(&target).into(),
                    depends_on_run_time: false,
                }));
            }
        }
    }

    fn add_conditions(&self, all: &mut Vec<Mention>) {
        for scope in self.graph.scopes.values() {
            let declared = scope.kind.type_parameters().into_iter();
            for condition in declared.flat_map(|declared| &declared.conditions) {
                let ast::Name { text, span } = &condition.parameter;
                let parameter = scope.locals.get(&**text).map(|same| same[0]);
                all.push(Mention {
                    role: Role::Condition,
                    name: MethodName::Linear(Selector::simple(text, 0)),
                    words: vec![*span],
                    meaning: parameter.map(Definition::Declared).into(),
                    depends_on_run_time: false,
                });
            }
        }
    }

    fn clauses(&self) -> impl Iterator<Item = Clause> {
        self.graph.objects.iter().flat_map(|(object, declared)| {
            (0..declared.reuses.len() as u32).map(move |index| Clause { object, index })
        })
    }

    pub(crate) fn aliases(&self) -> impl Iterator<Item = Alias> {
        self.clauses().flat_map(|clause| {
            let count = self.reuse_of(clause).aliases.len() as u32;
            (0..count).map(move |index| Alias { clause, index })
        })
    }

    fn is_open(&self, key: ShapeKey) -> bool {
        self.shape(key).is_none_or(|shape| shape.is_open)
    }
}

/// Finding the definitions.
impl Analysis<'_> {
    pub(crate) fn declared(&self, id: DeclarationId) -> Definition {
        match self.graph[id].kind {
            DeclarationKind::Writer(_) => Definition::Declared(DeclarationId(id.0 - 1)),
            _ => Definition::Declared(id),
        }
    }

    fn definition_of(&self, target: &Target) -> Option<Definition> {
        match target {
            Target::Local(id) | Target::Flag(id) => Some(self.declared(*id)),
            Target::Member(receiver, found) | Target::Mismatch(receiver, found, ..) => {
                let key = self.known_receiver(*receiver).shape;
                self.definition_in(key, self.shape(key)?.methods.get(&found.name)?)
            }
            Target::RunTime(_) | Target::Unknown => None,
            Target::Default(_) | Target::Done | Target::Core | Target::Primitive => {
                Some(Definition::BuiltIn)
            }
        }
    }

    fn definition_for(&self, key: ShapeKey, selector: &Selector) -> Option<Definition> {
        match self.shape(key)?.methods.lookup(selector) {
            Lookup::Exact(entry) | Lookup::Generalised(entry, _) | Lookup::Mismatch(entry, _) => {
                self.definition_in(key, entry)
            }
            Lookup::Absent => self.default_for(selector),
        }
    }

    fn default_for(&self, selector: &Selector) -> Option<Definition> {
        self.is_default_method(selector)
            .then_some(Definition::BuiltIn)
    }

    /// Follows an entry of a flattened table up to the object that gave it its name.
    pub(crate) fn definition_in(
        &self,
        start: ShapeKey,
        entry: &Entry<Member>,
    ) -> Option<Definition> {
        let mut key = start;
        let mut member = entry.payload;
        while let Route::Parent(clause) = member.route {
            let (_, parent) = self.shape(key)?.parents[clause as usize];
            key = parent?;
            member = self.shape(key)?.methods.get(&entry.name)?.payload;
        }
        if let Route::Alias(clause) = member.route {
            return self.alias_in(key, clause, &entry.name);
        }
        if member.kind == MemberKind::Presumed {
            return None;
        }
        Some(match self.declaration_at(entry.origin) {
            Some(id) => self.declared(id),
            None => Definition::Imported {
                shape: key,
                name: entry.name.clone(),
                position: member.position,
            },
        })
    }

    fn alias_in(&self, key: ShapeKey, clause: u32, name: &MethodName) -> Option<Definition> {
        let shape = self.shape(key)?;
        let (reuse, _) = &shape.parents[clause as usize];
        // An alias may give only the prefix of the name under which it is entered.
        let index = reuse.aliases.iter().position(|(new, _)| {
            let entered = shape.methods.get(new);
            entered.is_some_and(|entry| entry.name == *name)
        })?;
        Some(match self.object_with(key) {
            Some(object) => Definition::Alias(Alias {
                clause: Clause {
                    object,
                    index: clause,
                },
                index: index as u32,
            }),
            None => Definition::Imported {
                shape: key,
                name: name.clone(),
                position: shape.alias_positions[clause as usize][index],
            },
        })
    }
}
