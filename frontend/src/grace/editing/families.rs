//! Groups the declarations that are one method to their callers.
//!
//! Two declarations are of a *family* if some object has both under one name: one overrides the
//! other, supplies what the other requires, or comes from another parent of the same heir. A
//! request that resolves to one may reach any of them, so they share references and a new name.

use super::symbols::{Symbol, are_related};
use super::{ModuleId, Program};
use crate::grace::names::graph::ObjectId;
use gracejit_ir::MethodName;
use indexmap::IndexSet;

pub struct Family {
    pub members: IndexSet<Symbol>,
    pub names: IndexSet<MethodName>,
}

impl Family {
    pub fn answers_to(&self, name: &MethodName) -> bool {
        self.names.iter().any(|own| are_related(own, name))
    }

    pub fn has_any(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().any(|symbol| self.members.contains(symbol))
    }
}

impl Program<'_> {
    pub(super) fn family_of(&self, founders: impl IntoIterator<Item = Symbol>) -> Family {
        let mut members: IndexSet<_> = founders.into_iter().collect();
        // A new member may bring a new name, as a `var` brings that of its writer.
        loop {
            let names: IndexSet<_> = members.iter().flat_map(|&it| self.names_of(it)).collect();
            let size = members.len();
            if !members.iter().all(|&member| self.is_local(member)) {
                let meetings = names.iter().flat_map(|name| self.meetings_of(name));
                absorb(&mut members, meetings.collect());
            }
            if members.len() == size {
                return Family { members, names };
            }
        }
    }

    /// For each object with a parent, the declarations of `name` that meet in it.
    fn meetings_of(&self, name: &MethodName) -> Vec<Vec<Symbol>> {
        let mut meetings = Vec::new();
        for (module, analysis) in &self.modules {
            for (object, declared) in &analysis.graph.objects {
                if !declared.reuses.is_empty() {
                    meetings.push(self.meeting_in(module, object, name));
                }
            }
        }
        meetings.retain(|meeting| meeting.len() > 1);
        meetings
    }

    fn meeting_in(&self, module: ModuleId, object: ObjectId, name: &MethodName) -> Vec<Symbol> {
        let analysis = self.modules[module];
        let parents = analysis.object_shape(object).into_iter();
        let parents = parents.flat_map(|shape| shape.parents.iter().filter_map(|&(_, key)| key));
        let mut meeting = Vec::new();
        for key in parents.chain([analysis.key_of(object)]) {
            let entries = analysis.shape(key).into_iter();
            let entries = entries.flat_map(|shape| shape.methods.entries());
            let related = entries.filter(|entry| are_related(&entry.name, name));
            meeting.extend(related.filter_map(|entry| self.member_of(key, &entry.name)));
        }
        // A requirement that a parent meets has no entry of its own in the flattened table.
        let own = analysis.graph[object].members.get(name);
        meeting.extend(own.map(|entry| self.declared(module, entry.payload)));
        meeting
    }
}

/// Adds every meeting that has a member, until no more do.
fn absorb(members: &mut IndexSet<Symbol>, mut meetings: Vec<Vec<Symbol>>) {
    loop {
        let count = meetings.len();
        meetings.retain(|meeting| {
            let is_joined = meeting.iter().any(|symbol| members.contains(symbol));
            if is_joined {
                members.extend(meeting);
            }
            !is_joined
        });
        if meetings.len() == count {
            return;
        }
    }
}
