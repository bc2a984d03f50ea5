//! Identifies each thing that has a name, within the whole program.

use super::{Cursor, ModuleId, Place, Program};
use crate::grace::names::ShapeKey;
use crate::grace::names::graph::{DeclarationId, DeclarationKind, ObjectId, ScopeId, ScopeKind};
use crate::grace::names::mentions::{Alias, Definition, Meaning, Mention};
use crate::grace::syntax::ast::Header;
use crate::grace::types::Home;
use crate::source::Span;
use gracejit_ir::flatten::overrides;
use gracejit_ir::{MethodName, Selector};

/// Renaming leaves the form of each tree as it was, so a symbol is the same afterwards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub module: ModuleId,
    pub item: Item,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    /// For the writer of a field, this is the field.
    Declared(DeclarationId),
    Alias(Alias),
    /// A header in an interface literal.
    Signature(ScopeId),
}

/// One word of a name, somewhere in the text.
pub struct Occurrence<'a> {
    pub word: Span,
    /// Which part of the name it is.
    pub index: usize,
    pub context: Context<'a>,
}

pub enum Context<'a> {
    Declaration(Symbol),
    Mention(&'a Mention),
}

impl Symbol {
    pub fn is_signature(self) -> bool {
        matches!(self.item, Item::Signature(_))
    }
}

/// Whether a method of one name could answer a request of the other, or override a method of it.
pub fn are_related(one: &MethodName, other: &MethodName) -> bool {
    match (one, other) {
        (MethodName::Generalised(pattern), MethodName::Linear(selector))
        | (MethodName::Linear(selector), MethodName::Generalised(pattern))
            if pattern.bind(selector).is_ok() =>
        {
            true
        }
        _ => overrides(one, other) || overrides(other, one),
    }
}

impl<'a> Program<'a> {
    /// A cursor just after a word is at it too, unless it is also before another.
    pub(super) fn occurrence_at(&self, cursor: Cursor) -> Option<Occurrence<'a>> {
        let before = || self.occurrence_over(cursor.module, cursor.offset.checked_sub(1)?);
        self.occurrence_over(cursor.module, cursor.offset)
            .or_else(before)
    }

    fn occurrence_over(&self, module: ModuleId, offset: u32) -> Option<Occurrence<'a>> {
        let within = |words: &[Span], context| {
            let index = words.iter().position(|word| word.contains(offset))?;
            Some(Occurrence {
                word: words[index],
                index,
                context,
            })
        };
        if let Some(mention) = self.modules[module].mention_at(offset) {
            return within(&mention.words, Context::Mention(mention));
        }
        self.symbols_in(module)
            .find_map(|symbol| within(&self.words_of(symbol), Context::Declaration(symbol)))
    }

    /// A method comes before its flags, which are words of its name.
    pub(super) fn symbols_in(&self, module: ModuleId) -> impl Iterator<Item = Symbol> + use<'a> {
        let analysis = self.modules[module];
        let graph = &analysis.graph;
        let declared = graph
            .declarations
            .iter()
            .filter(|(_, declaration)| !matches!(declaration.kind, DeclarationKind::Writer(_)))
            .map(|(id, _)| Item::Declared(id));
        let signatures = graph
            .scopes
            .iter()
            .filter(|(_, scope)| matches!(scope.kind, ScopeKind::Signature(_)))
            .map(|(id, _)| Item::Signature(id));
        declared
            .chain(analysis.aliases().map(Item::Alias))
            .chain(signatures)
            .map(move |item| Symbol { module, item })
    }

    /// The methods, fields, aliases and signatures that a request of `name` could concern.
    pub(super) fn members_named(&self, module: ModuleId, name: &MethodName) -> Vec<Symbol> {
        self.symbols_in(module)
            .filter(|&symbol| !self.is_local(symbol) && self.answers_to(symbol, name))
            .collect()
    }

    /// `definition` is as `module` sees it.
    pub(super) fn symbol_for(&self, module: ModuleId, definition: &Definition) -> Option<Symbol> {
        let item = match definition {
            &Definition::Declared(id) => Item::Declared(id),
            &Definition::Alias(alias) => Item::Alias(alias),
            Definition::Imported { shape, name, .. } => return self.member_of(*shape, name),
            Definition::BuiltIn => return None,
        };
        Some(Symbol { module, item })
    }

    /// What gives the objects of a shape their method `name`.
    pub(super) fn member_of(&self, key: ShapeKey, name: &MethodName) -> Option<Symbol> {
        let module = self.module_with(key)?;
        let analysis = self.modules[module];
        let entry = analysis.shape(key)?.methods.get(name)?;
        // If this is in yet another module, it is in one that this imports, so the search ends.
        self.symbol_for(module, &analysis.definition_in(key, entry)?)
    }

    pub(super) fn symbol_at_home(&self, home: Home) -> Symbol {
        match home {
            Home::Declared(module, id) => self.declared(module, id),
            Home::Listed(module, header) => Symbol {
                module,
                item: Item::Signature(self.modules[module].graph.scope_of[&header.id]),
            },
        }
    }

    pub(super) fn declared(&self, module: ModuleId, id: DeclarationId) -> Symbol {
        let definition = self.modules[module].declared(id);
        self.symbol_for(module, &definition)
            .expect("a declaration is a symbol")
    }

    /// What the scope graph says that a mention means.
    pub(super) fn resolved(&self, module: ModuleId, mention: &Mention) -> Vec<Symbol> {
        let definitions = match &mention.meaning {
            Meaning::Definite(only) => vec![only],
            Meaning::Ambiguous { inherited, lexical } => vec![inherited, lexical],
            Meaning::Unknown => Vec::new(),
        };
        definitions
            .into_iter()
            .filter_map(|definition| self.symbol_for(module, definition))
            .collect()
    }

    pub(super) fn header_of(&self, symbol: Symbol) -> Option<&'a Header> {
        let analysis = self.modules[symbol.module];
        match symbol.item {
            Item::Alias(alias) => Some(&analysis.headers_of(alias).0),
            Item::Declared(id) => match analysis.graph[id].kind {
                DeclarationKind::Method(method) => Some(&method.header),
                _ => None,
            },
            Item::Signature(scope) => match analysis.graph[scope].kind {
                ScopeKind::Signature(header) => Some(header),
                _ => None,
            },
        }
    }

    /// Where each word of the name is declared. There is at least one.
    pub(super) fn words_of(&self, symbol: Symbol) -> Vec<Span> {
        match (self.header_of(symbol), symbol.item) {
            (None, Item::Declared(id)) => vec![self.modules[symbol.module].graph[id].span],
            (header, _) => {
                let parts = header.into_iter().flat_map(Header::parts);
                parts.map(|part| part.name.span).collect()
            }
        }
    }

    pub(super) fn place_of(&self, symbol: Symbol) -> Place {
        Place {
            module: symbol.module,
            span: self.words_of(symbol)[0],
        }
    }

    /// A `var` has two: that of its reader, and that of its writer.
    pub(super) fn names_of(&self, symbol: Symbol) -> Vec<MethodName> {
        let Item::Declared(id) = symbol.item else {
            let header = self.header_of(symbol);
            return header.map(Header::method_name).into_iter().collect();
        };
        let declaration = &self.modules[symbol.module].graph[id];
        let mut names = vec![declaration.name.clone()];
        if declaration.is_var() {
            let writer = Selector::simple(&format!("{}:=", declaration.name), 1);
            names.push(MethodName::Linear(writer));
        }
        names
    }

    pub(super) fn answers_to(&self, symbol: Symbol, name: &MethodName) -> bool {
        let names = self.names_of(symbol);
        names.iter().any(|own| are_related(own, name))
    }

    pub(super) fn scope_of_method(&self, symbol: Symbol) -> Option<ScopeId> {
        let header = self
            .header_of(symbol)
            .filter(|_| matches!(symbol.item, Item::Declared(_)))?;
        Some(self.modules[symbol.module].graph.scope_of[&header.id])
    }

    /// A flag is a word of its method's name.
    pub(super) fn method_if_flag(&self, symbol: Symbol) -> Symbol {
        let graph = &self.modules[symbol.module].graph;
        match symbol.item {
            Item::Declared(id) if matches!(graph[id].kind, DeclarationKind::Flag(_)) => {
                let mut symbols = self.symbols_in(symbol.module);
                let method = symbols.find(|&it| self.scope_of_method(it) == Some(graph[id].scope));
                method.unwrap_or(symbol)
            }
            _ => symbol,
        }
    }

    /// The object of which it is a member.
    pub(super) fn owner_of(&self, symbol: Symbol) -> Option<ObjectId> {
        let graph = &self.modules[symbol.module].graph;
        match symbol.item {
            Item::Alias(alias) => Some(alias.clause.object),
            Item::Signature(_) => None,
            Item::Declared(id) => match graph[graph[id].scope].kind {
                ScopeKind::Object(object) => Some(object),
                _ => None,
            },
        }
    }

    pub(super) fn is_local(&self, symbol: Symbol) -> bool {
        self.owner_of(symbol).is_none() && !symbol.is_signature()
    }

    /// Whether it can be requested, or for a `var` assigned, from outside its object.
    pub(super) fn is_public(&self, symbol: Symbol) -> bool {
        let graph = &self.modules[symbol.module].graph;
        match symbol.item {
            _ if self.is_local(symbol) => false,
            Item::Declared(id) if graph[id].is_var() => {
                let writer = DeclarationId(id.0 + 1);
                graph[id].is_public() || graph[writer].is_public()
            }
            Item::Declared(id) => graph[id].is_public(),
            Item::Alias(_) => false,
            Item::Signature(_) => true,
        }
    }
}
