//! Guesses that the list which a loop reads is not one that it changes.
//!
//! In `rows.at(i).at(j) put(x)`, over `j`, the row is the same on every turn. But for all that
//! locations say, storing an element of the row might replace an element of `rows`, and then the
//! row would have to be read and checked again each time. One comparison before the loop rules that
//! out. Likewise, adding to one list need not disturb the size and the storage of another.
//!
//! It is sound because no two lists share storage that has elements, so a change to one leaves all
//! of the other as it was. The usual term is *run-time disambiguation*, from Nicolau, "Run-Time
//! Disambiguation: Coping with Statically Unpredictable Dependencies" (1989).

use crate::fault::spend;
use crate::graph::{Graph, Loop, NodeId, Op, OriginId};
use cranelift_entity::EntitySet;
use gracejit_runtime::compiler::list::STORAGE;
use gracejit_runtime::compiler::{Effect, LayoutId};

/// With more effects than this, a loop would need too many guards.
const MOST_EFFECTS: usize = 32;

/// Two lists, or two arrays, that must be different objects.
pub struct Separation {
    read: NodeId,
    changed: NodeId,
    effect: NodeId,
    /// The instruction of the load. It is blamed if the guard fails.
    origin: OriginId,
}

pub struct Separator {
    /// The loop's nodes that have an effect.
    effects: Vec<NodeId>,
    /// Those of them whose object has turned out not to be known before the loop.
    varying: EntitySet<NodeId>,
    /// The values that the loop takes for objects, rather than for numbers or Booleans.
    used_as_objects: EntitySet<NodeId>,
}

impl Separator {
    pub fn for_loop(graph: &Graph, found: &Loop) -> Self {
        let mut effects = Vec::new();
        let mut used_as_objects = EntitySet::new();
        for node in graph.nodes_in(&found.blocks) {
            match graph[node].op {
                Op::GuardLayout(layout) if !layout.is_immediate() => {
                    used_as_objects.insert(graph.root(node));
                }
                op if op.has_effect() => effects.push(node),
                _ => {}
            }
        }
        let varying = EntitySet::new();
        Self {
            effects,
            varying,
            used_as_objects,
        }
    }

    /// What would keep every effect of the loop away from a load, if that is likely to hold.
    pub fn separate(&self, graph: &Graph, load: NodeId) -> Option<Vec<Separation>> {
        let node = &graph[load];
        let is_promising = match node.op {
            Op::Load(location) => location.layout == LayoutId::LIST,
            // A number is often read from the very row that is written, under another name.
            _ => self.used_as_objects.contains(load),
        };
        if !is_promising || self.effects.len() > MOST_EFFECTS || !graph.may_hoist_guard(node.origin)
        {
            return None;
        }
        spend(self.effects.len());
        let threats = self
            .effects
            .iter()
            .filter(|&&effect| graph[effect].op.clobbers(node.op));
        threats
            .map(|&effect| self.keep_apart(graph, load, effect))
            .collect()
    }

    fn keep_apart(&self, graph: &Graph, load: NodeId, effect: NodeId) -> Option<Separation> {
        if self.varying.contains(effect) {
            return None;
        }
        let (read, changed) = match (list_of(graph, load), list_of(graph, effect)) {
            (Some(read), Some(changed)) => (read, changed),
            // One of these may be some list's storage, so only the arrays themselves can tell.
            _ if matches!(graph[effect].op, Op::StoreElement(_)) => {
                (graph[load].arguments[0], graph[effect].arguments[0])
            }
            _ => return None,
        };
        // Comparing them needs none of the guards on them.
        let read = graph.root(read);
        let changed = graph.root(changed);
        let origin = graph[load].origin;
        (read != changed).then_some(Separation {
            read,
            changed,
            effect,
            origin,
        })
    }

    /// Answers whether any of the separations needs an object that stays in the loop.
    pub fn give_up_on_varying(
        &mut self,
        separations: &[Separation],
        staying: &EntitySet<NodeId>,
    ) -> bool {
        let mut has_given_up = false;
        for separation in separations {
            if staying.contains(separation.changed) {
                has_given_up |= self.varying.insert(separation.effect);
            }
        }
        has_given_up
    }
}

/// The list that an operation reads or changes, if it is known to touch nothing else.
fn list_of(graph: &Graph, node: NodeId) -> Option<NodeId> {
    let &object = graph[node].arguments.first()?;
    match graph[node].op {
        Op::Load(location) | Op::Store(location) if location.layout == LayoutId::LIST => {
            Some(object)
        }
        Op::Primitive {
            effect: Effect::OneList,
            ..
        } => Some(object),
        Op::LoadElement(_) | Op::StoreElement(_) => {
            let storage = graph.root(object);
            let is_storage = matches!(graph[storage].op, Op::Load(location) if location.slot as usize == STORAGE);
            is_storage.then(|| list_of(graph, storage))?
        }
        _ => None,
    }
}

impl Separation {
    pub fn guard_before(self, graph: &mut Graph, found: &Loop) {
        let entry_exit = graph[found.header].entry_exit;
        let are_same = graph.append_node(
            found.preheader,
            Op::Same,
            &[self.read, self.changed],
            self.origin,
        );
        let guard = graph.append_node(found.preheader, Op::Guard(false), &[are_same], self.origin);
        graph[guard].mark_hoisted(entry_exit);
    }
}
