//! Leads from a name to its definitions, and from a definition to its mentions.
//!
//! Where the scope graph does not know a request's receiver, the type checker guesses it. Where
//! that fails too, the request may mean any public method of its name.

use super::families::Family;
use super::symbols::{Context, Symbol};
use super::{Cursor, ModuleId, Place, Program};
use crate::grace::imports;
use crate::grace::names::mentions::{Mention, Role};
use crate::grace::types::{Strictness, Typing};
use crate::source::Span;

impl<'a> Program<'a> {
    pub fn definitions(&self, cursor: Cursor) -> Vec<Place> {
        if let Some(module) = self.import_at(cursor) {
            let span = Span::default();
            return vec![Place { module, span }];
        }
        let symbols = self.symbols_at(cursor).into_iter();
        symbols.map(|symbol| self.place_of(symbol)).collect()
    }

    /// Whether the name at the cursor can concern no other module.
    pub fn is_local_at(&self, cursor: Cursor) -> bool {
        let symbols = self.symbols_at(cursor).into_iter();
        symbols
            .map(|it| self.method_if_flag(it))
            .all(|it| self.is_local(it))
    }

    /// The declarations of what is at the cursor, with those that override it or that it overrides.
    pub fn declarations(&self, cursor: Cursor) -> Vec<Place> {
        let members = self.family_at(cursor).members.into_iter();
        members.map(|member| self.place_of(member)).collect()
    }

    fn family_at(&self, cursor: Cursor) -> Family {
        let mut founders = self.symbols_at(cursor);
        if let Some(&signature) = founders.iter().find(|symbol| symbol.is_signature()) {
            founders.extend(self.suppliers_of(signature));
        }
        // A request of an unknown receiver is seldom asked about for the library's sake.
        if founders.iter().any(|it| !self.is_library(it.module)) {
            founders.retain(|it| !self.is_library(it.module));
        }
        self.family_of(founders)
    }

    /// The first word of each request that may mean what is at the cursor, in the modules that
    /// `is_wanted` accepts.
    pub fn references(&self, cursor: Cursor, is_wanted: impl Fn(ModuleId) -> bool) -> Vec<Place> {
        let family = self.family_at(cursor);
        let is_public = family.members.iter().any(|&member| self.is_public(member));
        let neighbours = self.neighbours_of(family.members.iter().map(|member| member.module));
        let mut places = Vec::new();
        for module in neighbours.into_iter().filter(|&module| is_wanted(module)) {
            let mut typing = self.typing(module, Strictness::Guessing);
            let mentions = self.modules[module].mentions().iter();
            for mention in mentions.filter(|mention| family.answers_to(&mention.name)) {
                let meant = self.known_meanings(module, mention, &mut typing);
                // Any object may stand behind one of the program's own interfaces.
                let is_vague = |it: &Symbol| it.is_signature() && !self.is_library(it.module);
                let may_be_anything = meant.iter().all(is_vague) && mention.depends_on_run_time;
                if family.has_any(&meant) || (is_public && may_be_anything) {
                    let span = mention.words[0];
                    places.push(Place { module, span });
                }
            }
        }
        places
    }

    /// What the name at the cursor declares, or may mean.
    pub(super) fn symbols_at(&self, cursor: Cursor) -> Vec<Symbol> {
        let mention = match self.occurrence_at(cursor).map(|found| found.context) {
            None => return Vec::new(),
            Some(Context::Declaration(symbol)) => return vec![symbol],
            Some(Context::Mention(mention)) => mention,
        };
        let mut typing = self.typing(cursor.module, Strictness::Guessing);
        let known = self.known_meanings(cursor.module, mention, &mut typing);
        if !known.is_empty() || !mention.depends_on_run_time {
            return known;
        }
        let modules = self.neighbours_of([cursor.module]).into_iter();
        let mut all: Vec<_> = modules
            .flat_map(|module| self.members_named(module, &mention.name))
            .filter(|&symbol| !symbol.is_signature())
            .filter(|&symbol| self.is_public(symbol) || !is_from_outside(mention))
            .collect();
        // The program's own are the likelier.
        all.sort_by_key(|symbol| self.is_library(symbol.module));
        all
    }

    fn known_meanings(
        &self,
        module: ModuleId,
        mention: &Mention,
        typing: &mut Typing<'a>,
    ) -> Vec<Symbol> {
        let resolved = self.resolved(module, mention);
        match mention.role {
            Role::Explicit { request, .. } if resolved.is_empty() => {
                let homes = typing
                    .answerers_of(request, mention.words[0], &mention.name)
                    .into_iter();
                homes.map(|home| self.symbol_at_home(home)).collect()
            }
            _ => resolved,
        }
    }

    /// The program's own public methods and other signatures that have the name of `signature`.
    pub(super) fn suppliers_of(&self, signature: Symbol) -> Vec<Symbol> {
        let name = &self.names_of(signature)[0];
        let modules = self.neighbours_of([signature.module]).into_iter();
        modules
            .filter(|&module| !self.is_library(module))
            .flat_map(|module| self.members_named(module, name))
            .filter(|&symbol| self.is_public(symbol))
            .collect()
    }

    /// The modules that can be in one running program with any of these: their importers, and
    /// whatever those import. An object can travel among them, and no further.
    pub(super) fn neighbours_of(&self, homes: impl IntoIterator<Item = ModuleId>) -> Vec<ModuleId> {
        let mut found: indexmap::IndexSet<_> = homes.into_iter().collect();
        let has_core = found.iter().any(|&module| self.is_core(module));
        loop {
            let count = found.len();
            for module in self.modules.keys() {
                if has_core || self.imports_of(module).any(|it| found.contains(&it)) {
                    found.insert(module);
                }
            }
            if found.len() == count {
                break;
            }
        }
        // Every program has `core`, without importing it.
        found.extend(self.modules.keys().filter(|&module| self.is_core(module)));
        let mut next = 0;
        while let Some(&module) = found.get_index(next) {
            found.extend(self.imports_of(module));
            next += 1;
        }
        found.sort();
        found.into_iter().collect()
    }

    fn is_core(&self, module: ModuleId) -> bool {
        self.is_library(module) && self.modules[module].options.name == "core"
    }

    /// The module whose quoted name is at the cursor.
    fn import_at(&self, cursor: Cursor) -> Option<ModuleId> {
        let analysis = self.modules[cursor.module];
        let mut quoted = analysis
            .ast
            .summary
            .imports
            .iter()
            .chain(&analysis.ast.dialect);
        let name = quoted.find(|name| name.span.contains(cursor.offset))?;
        let index = imports(analysis.ast)
            .iter()
            .position(|import| *import.name == *name.text)?;
        self.module_with(analysis.imports[index].interface.root)
    }
}

/// Whether the request can reach only public methods.
pub(super) fn is_from_outside(mention: &Mention) -> bool {
    matches!(mention.role, Role::Explicit { .. })
}
