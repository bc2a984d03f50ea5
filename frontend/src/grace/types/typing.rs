//! Tells an editor what the checker knows of one module's expressions.

use super::methods::Source;
use super::model::TypeId;
use super::{Checker, ModuleId};
use crate::grace::Analysis;
use crate::grace::names::graph::{DeclarationId, DeclarationKind};
use crate::grace::syntax::ast::{Expression, ExpressionKind, Header, NodeId, Request};
use crate::source::Span;
use cranelift_entity::PrimaryMap;
use gracejit_ir::table::Lookup;
use gracejit_ir::{MethodName, Selector};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Strictness {
    /// As `check --types`.
    #[default]
    Certain,
    /// A `var` has the type of its first value, and a method that of its last statement. The
    /// parameter of a literal block has the type that its taker says that it will give it. That is
    /// too bold to reject a program by, but most Grace has no annotations, and it is mostly right.
    Guessing,
}

/// Where a method of some type is declared.
#[derive(Clone, Copy)]
pub enum Home<'a> {
    Declared(ModuleId, DeclarationId),
    Listed(ModuleId, &'a Header),
}

pub struct Offer<'a> {
    pub name: MethodName,
    pub home: Option<Home<'a>>,
}

pub struct Typing<'a> {
    checker: Checker<'a>,
    /// The module's statements that a question has needed. What they use is worked out on demand.
    walked: FxHashSet<NodeId>,
}

impl<'a> Typing<'a> {
    pub fn new(
        modules: PrimaryMap<ModuleId, &'a Analysis<'a>>,
        here: ModuleId,
        strictness: Strictness,
    ) -> Self {
        let checker = Checker {
            here,
            strictness,
            ..Checker::new(modules)
        };
        Self {
            checker,
            walked: FxHashSet::default(),
        }
    }

    /// The type of the value in a `def` or a `var` that has no annotation, if that is known.
    pub fn initial_type_of(&mut self, id: DeclarationId) -> Option<String> {
        let DeclarationKind::Variable(variable) = self.checker.checked().graph[id].kind else {
            return None;
        };
        let value = variable.value.as_ref();
        let value = value.filter(|_| variable.declared_type.is_none())?;
        let of_type = self.checker.inferred((self.checker.here, id), value);
        (of_type != TypeId::UNKNOWN).then(|| self.checker.spell(of_type))
    }

    /// The public methods of the receiver of an explicit request, of which `word` is a part. A name
    /// may come several times.
    pub fn methods_of_receiver(&mut self, request: NodeId, word: Span) -> Vec<Offer<'a>> {
        let pieces = self.alternatives_of_receiver(request, word).concat();
        self.methods_of(pieces)
    }

    /// Those of lists, strings, numbers and dictionaries.
    pub fn common_methods(&mut self) -> Vec<Offer<'a>> {
        let types =
            ["List", "String", "Number", "Dictionary"].map(|it| self.checker.built_in(it, []));
        let any = self.checker.types.either(types);
        let pieces = self.checker.alternatives(any).concat();
        self.methods_of(pieces)
    }

    fn methods_of(&mut self, pieces: Vec<TypeId>) -> Vec<Offer<'a>> {
        let mut offers = Vec::new();
        for piece in pieces {
            let table = self.checker.table(piece);
            let public = table.entries().filter(|entry| entry.is_public);
            offers.extend(public.map(|entry| Offer {
                name: entry.name.clone(),
                home: home_of(&entry.payload.source),
            }));
        }
        offers
    }

    /// The method that takes an explicit request, for each kind of object that may receive it.
    pub fn answerers_of(
        &mut self,
        request: NodeId,
        word: Span,
        name: &MethodName,
    ) -> Vec<Home<'a>> {
        let MethodName::Linear(selector) = name else {
            return Vec::new();
        };
        let mut homes = Vec::new();
        for pieces in self.alternatives_of_receiver(request, word) {
            let mut found = Vec::new();
            for piece in pieces {
                if let Lookup::Exact(entry) | Lookup::Generalised(entry, _) =
                    self.checker.table(piece).lookup(selector)
                {
                    found.extend(home_of(&entry.payload.source));
                }
            }
            // A reader learns more from the library's code than from its signatures.
            let is_library_signature = |home: &Home| match *home {
                Home::Listed(module, _) => self.checker.module(module).options.is_library,
                Home::Declared(..) => false,
            };
            homes.extend(found.into_iter().min_by_key(is_library_signature));
        }
        homes
    }

    /// For each kind of object that it is known to be, the pieces that can answer a request.
    fn alternatives_of_receiver(&mut self, request: NodeId, word: Span) -> Vec<Vec<TypeId>> {
        let checker = &mut self.checker;
        let mut statements = checker.checked().ast.body.statements.iter();
        let around = statements.find(|statement| statement.span.contains(word.start));
        if let Some(statement) = around.filter(|statement| self.walked.insert(statement.id)) {
            checker.statements(std::slice::from_ref(statement));
        }
        let Some(&receiver) = checker.receivers.get(&(checker.here, request)) else {
            return Vec::new();
        };
        let alternatives = checker.alternatives(receiver);
        let known = alternatives
            .iter()
            .filter(|pieces| pieces.iter().any(|&piece| piece != TypeId::UNKNOWN));
        known.map(|pieces| checker.answering(pieces)).collect()
    }
}

/// Guessing the parameters of literal blocks.
impl<'a> Checker<'a> {
    /// `request` is about to be made of `receiver`.
    pub(super) fn guess_block_parameters(&mut self, receiver: TypeId, request: &Request) {
        let Some(signature) = self.signature_of(receiver, &request.selector()) else {
            return;
        };
        for (index, argument) in request.arguments().enumerate() {
            self.guess_parameters_of(argument, signature.parameter(index).of_type);
        }
    }

    /// `for (elements) do (body)` hands its body to the `do(_)` of the elements.
    pub(super) fn guess_loop_parameter(&mut self, elements: TypeId, body: &Expression) {
        if let Some(wanted) = self.parameter_of(elements, &Selector::simple("do", 1)) {
            self.guess_parameters_of(body, wanted);
        }
    }

    fn guess_parameters_of(&mut self, argument: &Expression, wanted: TypeId) {
        let ExpressionKind::Block(block) = &argument.kind else {
            return;
        };
        let apply = Selector::simple("apply", block.parameters.len());
        let Some(signature) = self.signature_of(wanted, &apply) else {
            return;
        };
        for (index, parameter) in block.parameters.iter().enumerate() {
            let of_type = signature.parameter(index).of_type;
            self.guesses.insert((self.here, parameter.id), of_type);
        }
    }
}

fn home_of<'a>(source: &Source<'a>) -> Option<Home<'a>> {
    match *source {
        Source::Declared((module, id)) => Some(Home::Declared(module, id)),
        Source::Listed((module, header)) => Some(Home::Listed(module, header)),
        Source::Apply(_) | Source::Untyped => None,
    }
}
