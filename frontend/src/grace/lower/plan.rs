//! Decides where each local lives, and which methods need a home for non-local returns.
//!
//! A block that becomes jumps is part of the function around it, so using a local there captures
//! nothing. A local lives in a register, and is captured by value, unless that could be noticed: it
//! gets a cell if it is captured and also assigned, or captured before it has its value.

use super::structures::{short_circuit, structure};
use crate::grace::Analysis;
use crate::grace::names::graph::{DeclarationId, DeclarationKind, Reference, ScopeId, ScopeKind};
use crate::grace::names::resolve::Target;
use crate::grace::syntax::ast::Request;
use crate::grace::walk;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};

#[derive(Clone, Default)]
pub struct Local {
    pub has_cell: bool,
    /// It may be used before it has a value, so it is marked uninitialised on entry to its scope.
    pub starts_unset: bool,
    /// It is a flag that the body reads. The others are not computed.
    pub is_wanted_flag: bool,
    /// Its declaration gives it no value.
    lacks_value: bool,
    is_captured: bool,
    /// Where the assignments to it begin, in order.
    assignments: Vec<u32>,
}

impl Local {
    pub fn is_assigned(&self) -> bool {
        !self.assignments.is_empty()
    }

    pub fn is_assigned_between(&self, start: u32, end: u32) -> bool {
        self.assignments
            .get(self.assignments.partition_point(|&at| at < start))
            .is_some_and(|&at| at < end)
    }
}

pub struct Plan {
    /// For each scope, the scope whose function runs it.
    functions: PrimaryMap<ScopeId, ScopeId>,
    locals: SecondaryMap<DeclarationId, Local>,
}

impl Plan {
    pub fn of(analysis: &Analysis) -> Self {
        let graph = &analysis.graph;
        let mut plan = Self {
            functions: functions(analysis),
            locals: SecondaryMap::with_capacity(graph.declarations.len()),
        };
        for (id, declaration) in &graph.declarations {
            let local = &mut plan.locals[id];
            local.lacks_value = declaration.is_marker()
                || matches!(declaration.kind, DeclarationKind::Variable(variable) if variable.value.is_none());
            local.starts_unset = local.lacks_value;
        }
        for (reference_id, reference) in &graph.references {
            let target = &analysis.resolution(reference_id).target;
            if let Target::Flag(id) = *target {
                plan.locals[id].is_wanted_flag = true;
            }
            let Target::Local(id) = *target else {
                continue;
            };
            let local = &mut plan.locals[id];
            let declaration = &graph[id];
            let is_early = is_early(analysis, reference, id);
            let crosses = reference.is_displaced
                || plan.functions[reference.scope] != plan.functions[declaration.scope];
            if reference.selector.arity() == 1 {
                local.assignments.push(reference.request.span.start);
            }
            local.starts_unset |= is_early;
            local.is_captured |= crosses;
            local.has_cell |= crosses && is_early;
        }
        for local in plan.locals.values_mut() {
            local.assignments.sort_unstable();
            local.has_cell |= local.is_captured && local.is_assigned();
        }
        plan
    }

    pub fn local(&self, id: DeclarationId) -> &Local {
        &self.locals[id]
    }

    pub fn read_needs_check(
        &self,
        analysis: &Analysis,
        request: &Request,
        id: DeclarationId,
    ) -> bool {
        let graph = &analysis.graph;
        self.local(id).lacks_value
            || is_early(analysis, &graph[graph.reference_of[&request.id]], id)
    }

    /// Whether a block that is really made returns from `method`.
    pub fn needs_home(&self, analysis: &Analysis, method: ScopeId) -> bool {
        analysis.graph[method]
            .returns
            .iter()
            .any(|&scope| self.functions[scope] != method)
    }
}

/// Statements run in order, so only what is written before the end of a declaration can precede it.
fn is_early(analysis: &Analysis, reference: &Reference, id: DeclarationId) -> bool {
    let complete_at = analysis.graph[id].complete_at;
    reference.request.span.start < complete_at || (reference.is_displaced && complete_at > 0)
}

fn functions(analysis: &Analysis) -> PrimaryMap<ScopeId, ScopeId> {
    let graph = &analysis.graph;
    let mut inlined = EntitySet::new();
    for &expression in &graph.block_takers {
        let requests = walk::chain(expression).map_or(&[][..], |(_, requests)| requests);
        let operands = requests
            .iter()
            .filter_map(|request| Some(short_circuit(analysis, request)?.block));
        for block in structure(analysis, expression)
            .iter()
            .flat_map(|found| found.blocks())
            .chain(operands)
        {
            inlined.insert(graph.scope_of[&block.expression.id]);
        }
    }
    let mut functions = PrimaryMap::with_capacity(graph.scopes.len());
    for (id, scope) in &graph.scopes {
        let runs_outside = inlined.contains(id) || matches!(scope.kind, ScopeKind::Object(_));
        let outside = scope
            .enclosing
            .filter(|_| runs_outside)
            .map(|enclosing| functions[enclosing]);
        functions.push(outside.unwrap_or(id));
    }
    functions
}
