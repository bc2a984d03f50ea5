//! Lists what may be written where a name is being typed.
//!
//! The caller first puts one of [`STAND_INS`] at the cursor. Then there is a word even after a bare
//! dot, and it is no keyword even halfway through `user` or `default`. The parser recovers from
//! whatever else is unfinished, and the scope graph says what that word can see.

use super::description::{Description, Kind};
use super::symbols::{Context, Symbol};
use super::{Cursor, ModuleId, Program};
use crate::grace::names::ShapeKey;
use crate::grace::names::graph::{Receiver, ScopeId, ScopeKind};
use crate::grace::names::mentions::{Mention, Role};
use crate::grace::syntax::ast::{Expression, HeaderPart};
use crate::grace::syntax::{self, KEYWORDS};
use crate::grace::types::{Offer, Strictness};
use gracejit_ir::{MethodName, Selector};
use indexmap::IndexMap;

/// The second is for when the first gives nothing: a later part of a name must have an argument.
pub const STAND_INS: [&str; 2] = ["x", "x(1)"];

/// A parameter with a type of such a name is given a literal block.
const BLOCK_TYPES: [&str; 4] = ["Block", "Function", "Predicate", "Procedure"];

pub struct Completion {
    pub kind: Kind,
    /// The parts that remain to be written. There is at least one.
    pub parts: Vec<Part>,
    pub description: Option<Description>,
}

pub struct Part {
    pub word: String,
    pub arguments: Vec<Argument>,
    /// It has no arguments, but follows another part, so it is written `word()`.
    pub is_flag: bool,
}

pub struct Argument {
    pub name: String,
    pub is_block: bool,
}

impl Completion {
    /// Such as `at(_)put(_)`.
    pub fn label(&self) -> String {
        let parts = self.parts.iter();
        let parts = parts.map(|part| gracejit_ir::Part::new(&part.word, part.arguments.len()));
        Selector::new(parts.collect()).to_string()
    }
}

/// Names, the likeliest first, each with its declaration if that is known. The first to claim a
/// name hides the others.
#[derive(Default)]
struct Offers(IndexMap<MethodName, Option<Symbol>>);

impl Offers {
    fn add(&mut self, name: &MethodName, symbol: Option<Symbol>) {
        self.0.entry(name.clone()).or_insert(symbol);
    }
}

impl Program<'_> {
    /// The likeliest first. The cursor is just before the stand-in.
    pub fn completions(&self, cursor: Cursor) -> Vec<Completion> {
        let Some(found) = self.occurrence_at(cursor) else {
            return Vec::new();
        };
        let (Context::Mention(mention), true) = (found.context, found.word.contains(cursor.offset))
        else {
            return Vec::new();
        };
        let source = self.modules[cursor.module].source;
        let earlier = mention.words[..found.index].iter();
        let earlier: Vec<_> = earlier.map(|&word| source.slice(word)).collect();

        let mut completions = IndexMap::new();
        for (name, symbol) in self.offers_for(cursor, mention).0 {
            for parts in self.continuations(&name, symbol, &earlier) {
                let description = symbol.map(|symbol| self.describe(symbol));
                let completion = Completion {
                    kind: description.as_ref().map_or(Kind::Method, |it| it.kind),
                    parts,
                    description,
                };
                completions.entry(completion.label()).or_insert(completion);
            }
        }
        let mut completions: Vec<_> = completions.into_values().collect();
        if matches!(mention.role, Role::Implicit(_)) && earlier.is_empty() {
            completions.extend(KEYWORDS.into_iter().chain(["done"]).map(keyword));
        }
        completions
    }

    fn offers_for(&self, cursor: Cursor, mention: &Mention) -> Offers {
        let analysis = self.modules[cursor.module];
        let mut offers = Offers::default();
        match mention.role {
            Role::Implicit(id) => self.offer_scopes(&mut offers, cursor, analysis.graph[id].scope),
            Role::Qualified { receiver, .. } => {
                let key = analysis.known_receiver(receiver).shape;
                self.offer_shape(&mut offers, key, analysis.is_inside(receiver));
            }
            Role::Explicit { request, receiver } => {
                if let Some(known) = receiver {
                    self.offer_shape(&mut offers, known.shape, false);
                }
                let mut typing = self.typing(cursor.module, Strictness::Guessing);
                self.offer_methods(
                    &mut offers,
                    typing.methods_of_receiver(request, mention.words[0]),
                );
                if offers.0.is_empty() {
                    self.offer_anything(&mut offers, cursor);
                }
            }
            Role::Aliased(alias) => {
                let parent = analysis.parent_of(alias.clause).into_iter();
                parent.for_each(|key| self.offer_shape(&mut offers, key, true));
            }
            Role::Excluded(clause) => {
                let parent = analysis.parent_of(clause).into_iter();
                parent.for_each(|key| self.offer_shape(&mut offers, key, true));
            }
            Role::Annotation | Role::Condition => {}
        }
        offers
    }

    /// In the order in which a request is resolved.
    fn offer_scopes(&self, offers: &mut Offers, cursor: Cursor, innermost: ScopeId) {
        let analysis = self.modules[cursor.module];
        let graph = &analysis.graph;
        for (scope, is_visible) in graph.outwards(innermost) {
            let is_object = matches!(graph[scope].kind, ScopeKind::Object(_));
            for &id in &graph[scope].declarations {
                // A parent expression sees only the imports of its object.
                let is_seen = is_visible || Kind::of(graph[id].kind) == Kind::Import;
                if is_seen && (is_object || graph[id].complete_at <= cursor.offset) {
                    offers.add(&graph[id].name, Some(self.declared(cursor.module, id)));
                }
            }
            if let (ScopeKind::Object(object), true) = (graph[scope].kind, is_visible) {
                self.offer_shape(offers, analysis.key_of(object), true);
            }
        }
        let dialect = Receiver::Dialect(0);
        if !analysis.is_inside(dialect) {
            self.offer_shape(offers, analysis.known_receiver(dialect).shape, false);
        }
    }

    fn offer_shape(&self, offers: &mut Offers, key: ShapeKey, is_inside: bool) {
        let shape = self
            .module_with(key)
            .and_then(|it| self.modules[it].shape(key));
        for entry in shape.into_iter().flat_map(|shape| shape.methods.entries()) {
            if entry.is_public || is_inside {
                offers.add(&entry.name, self.member_of(key, &entry.name));
            }
        }
    }

    fn offer_methods(&self, offers: &mut Offers, methods: Vec<Offer>) {
        for method in methods {
            offers.add(&method.name, method.home.map(|it| self.symbol_at_home(it)));
        }
    }

    /// For a receiver that could be anything: the methods of the program's own objects, then
    /// whatever else this module requests, and last those of the commonest built-in objects.
    fn offer_anything(&self, offers: &mut Offers, cursor: Cursor) {
        for module in self.modules.keys().filter(|&it| !self.is_library(it)) {
            for symbol in self.symbols_in(module) {
                let is_of_module = self.owner_of(symbol).is_some_and(|owner| owner.0 == 0);
                if self.is_public(symbol) && !is_of_module {
                    offers.add(&self.names_of(symbol)[0], Some(symbol));
                }
            }
        }
        for mention in self.modules[cursor.module].mentions() {
            if matches!(mention.role, Role::Explicit { .. }) && !mention.is_at(cursor.offset) {
                offers.add(&mention.name, None);
            }
        }
        let mut typing = self.typing(cursor.module, Strictness::Guessing);
        self.offer_methods(offers, typing.common_methods());
    }

    /// The ways to go on with `name` after the words `earlier`.
    fn continuations(
        &self,
        name: &MethodName,
        symbol: Option<Symbol>,
        earlier: &[&str],
    ) -> Vec<Vec<Part>> {
        let prefix = name.prefix();
        // A writer is completed as its reader, and an operator is quicker to type than to choose.
        let first = &*prefix[0].name;
        let mut words = prefix.iter().zip(earlier);
        if !syntax::is_name(first) || words.any(|(part, word)| *part.name != **word) {
            return Vec::new();
        }
        // The declaration of an alias's method has another name.
        let declared = symbol.and_then(|symbol| {
            let header = self.header_of(symbol)?;
            let part = |part: &HeaderPart| self.part_of(symbol.module, part);
            let parts = header.parts().into_iter().map(part);
            (header.method_name() == *name).then(|| parts.collect::<Vec<_>>())
        });
        let unnamed = |part: &gracejit_ir::pattern::DeclaredPart| Part {
            word: part.name.to_string(),
            is_flag: false,
            arguments: (0..part.parameters).map(|_| argument("_", false)).collect(),
        };
        let mut parts = declared.unwrap_or_else(|| prefix.iter().map(unnamed).collect());
        for later in parts.iter_mut().skip(1) {
            later.is_flag = later.arguments.is_empty();
        }
        // What follows the prefix of a generalised name is optional, so each part is a way to go on.
        let variable = parts.split_off(prefix.len().min(parts.len()));
        if earlier.len() < parts.len() {
            vec![parts.split_off(earlier.len())]
        } else {
            variable.into_iter().map(|part| vec![part]).collect()
        }
    }

    fn part_of(&self, module: ModuleId, part: &HeaderPart) -> Part {
        let is_block = |written: &Expression| {
            let text = self.modules[module].source.slice(written.span);
            let name = text.rsplit_once('.').map_or(text, |(_, last)| last);
            BLOCK_TYPES.iter().any(|start| name.starts_with(start))
        };
        let arguments = part.parameters.iter().map(|parameter| {
            let written = parameter.declared_type.as_ref();
            argument(&parameter.name.text, written.is_some_and(is_block))
        });
        Part {
            word: part.name.text.to_string(),
            is_flag: false,
            arguments: arguments.collect(),
        }
    }
}

fn argument(name: &str, is_block: bool) -> Argument {
    let name = name.into();
    Argument { name, is_block }
}

fn keyword(word: &str) -> Completion {
    let part = Part {
        word: word.into(),
        is_flag: false,
        arguments: Vec::new(),
    };
    Completion {
        kind: Kind::Keyword,
        parts: vec![part],
        description: None,
    }
}
