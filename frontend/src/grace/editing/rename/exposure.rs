//! Decides whether code that does not name a method's object could reach the method at all.
//!
//! Each answer errs towards yes. A no lets a common name such as `size` be changed, though the
//! program and the library request it of objects that nobody knows.

use super::Refusal;
use crate::grace::Analysis;
use crate::grace::editing::families::Family;
use crate::grace::editing::symbols::Symbol;
use crate::grace::editing::{ModuleId, Place, Program};
use crate::grace::names::Shape;
use crate::grace::names::graph::{DeclarationKind, ObjectId};
use crate::grace::syntax::ast::ExpressionKind;
use crate::grace::walk::{self, Node};
use gracejit_ir::MethodName;
use rustc_hash::FxHashSet;

impl Program<'_> {
    /// Whether a request of an unknown receiver can reach the family.
    pub(super) fn is_exposed(
        &self,
        family: &Family,
        modules: &[ModuleId],
    ) -> Result<bool, Refusal> {
        let mut public = family
            .members
            .iter()
            .filter(|&&it| self.is_public(it))
            .peekable();
        if public.peek().is_none() {
            return Ok(false);
        }
        for &module in modules.iter().filter(|&&it| !self.is_library(it)) {
            let imports = &self.modules[module].ast.summary.imports;
            if let Some(import) = imports.iter().find(|name| &*name.text == "mirror") {
                let span = import.span;
                let reason = "a mirror may request it by a name that is computed";
                return Err(Refusal::at(Place { module, span }, reason));
            }
        }
        Ok(public.any(|&member| {
            self.owner_of(member) != Some(ObjectId::MODULE)
                || modules
                    .iter()
                    .any(|&user| self.lets_escape(user, member.module))
        }))
    }

    /// Whether a request that code in `module` makes of `self` could reach the family, through an
    /// heir or a parent that the scope graph does not connect with it.
    pub(super) fn may_share_object(&self, family: &Family, module: ModuleId) -> bool {
        if !self.is_library(module) {
            return family.members.iter().any(|&member| {
                let graph = &self.modules[member.module].graph;
                let owner = self.owner_of(member).map(|object| &graph[object]);
                owner.is_some_and(|it| !it.is_final || !it.reuses.is_empty())
            });
        }
        // The library inherits nothing from a program, but a program may inherit from it.
        self.holders_of(family).any(|(analysis, shape)| {
            let mut pending = vec![shape];
            let mut seen = FxHashSet::default();
            while let Some(heir) = pending.pop() {
                let keys = heir.parents.iter().filter_map(|&(_, key)| key);
                pending.extend(
                    keys.filter(|&key| seen.insert(key))
                        .filter_map(|key| analysis.shape(key)),
                );
            }
            shape.is_open
                || seen
                    .iter()
                    .any(|&key| self.module_with(key) == Some(module))
        })
    }

    /// The shapes of the program's own objects that have a member of the family.
    fn holders_of(&self, family: &Family) -> impl Iterator<Item = (&Analysis<'_>, &Shape)> {
        let programs = self.modules.values().filter(|it| !it.options.is_library);
        programs.flat_map(move |&analysis| {
            let is_holder = move |&object: &ObjectId| {
                let key = analysis.key_of(object);
                let mut members = family
                    .names
                    .iter()
                    .filter_map(|name| self.member_of(key, name));
                members.any(|member| family.members.contains(&member))
            };
            let objects = analysis.graph.objects.keys().filter(is_holder);
            objects.filter_map(move |object| Some((analysis, analysis.object_shape(object)?)))
        })
    }

    /// Whether `user` does anything with the object of `module` but request methods of it by name.
    fn lets_escape(&self, user: ModuleId, module: ModuleId) -> bool {
        let analysis = self.modules[user];
        let key = self.modules[module].key_of(ObjectId::MODULE);
        let mut receivers = FxHashSet::default();
        let mut escapes = false;
        walk::walk(&analysis.ast.body.statements, &mut |node| {
            let Node::Expression(expression) = node else {
                return;
            };
            // An expression is visited before its receiver.
            receivers.extend(walk::chain(expression).map(|(first, _)| first.id));
            let known = analysis.known_value(expression);
            escapes |=
                known.is_some_and(|it| it.shape == key) && !receivers.contains(&expression.id);
        });
        let exports_it = analysis.graph.declarations.values().any(|declaration| {
            let DeclarationKind::Import(import) = declaration.kind else {
                return false;
            };
            let imported = &analysis.imports[analysis.import_index(import) as usize];
            let is_shown = declaration.is_public() || import.declared_type.is_some();
            imported.interface.root == key && is_shown
        });
        escapes || exports_it
    }

    /// Whether some object of the family may have every method of the signature's interface.
    pub(super) fn may_conform(&self, family: &Family, signature: Symbol) -> bool {
        let header = self.header_of(signature).map(|header| header.id);
        let mut wanted = Vec::new();
        walk::walk(
            &self.modules[signature.module].ast.body.statements,
            &mut |node| {
                if let Node::Expression(expression) = node
                    && let ExpressionKind::Interface(headers) = &expression.kind
                    && headers.iter().any(|each| Some(each.id) == header)
                {
                    wanted.extend(headers.iter().map(|each| each.method_name()));
                }
            },
        );
        self.holders_of(family).any(|(analysis, shape)| {
            let has = |name: &MethodName| {
                shape.methods.get(name).is_some()
                    || matches!(name, MethodName::Linear(it) if analysis.is_default_method(it))
            };
            shape.is_open || wanted.iter().all(has)
        })
    }
}
