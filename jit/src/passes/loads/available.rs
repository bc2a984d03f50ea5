//! Places in memory, and the values that they are known to hold at one point in the graph.

use crate::graph::{Elements, Graph, NodeId, Op};

/// More would make the pass quadratic, and old values mostly lengthen the lives of registers.
const MOST_VALUES: usize = 48;

/// One slot or element of one object.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    /// The operation that reads it.
    pub load: Op,
    pub object: NodeId,
    /// Only an element has one.
    offset: Option<NodeId>,
}

/// Whether two nodes are surely different objects.
pub fn are_distinct(graph: &Graph, one: NodeId, other: NodeId) -> bool {
    one != other && graph[one].op.has_own_identity() && graph[other].op.has_own_identity()
}

pub enum Access {
    Load(Place),
    /// With the value that is stored.
    Store(Place, NodeId),
}

impl Access {
    pub fn of(graph: &Graph, node: NodeId) -> Option<Self> {
        let argument = |index: usize| graph.resolve(graph[node].arguments[index]);
        // Guards give one object several names, so a place goes by their root.
        let slot = |location| Place {
            load: Op::Load(location),
            object: graph.root(argument(0)),
            offset: None,
        };
        let element = |elements| Place {
            load: Op::LoadElement(elements),
            object: graph.root(argument(0)),
            offset: Some(graph.root(argument(1))),
        };
        match graph[node].op {
            Op::Load(location) => Some(Self::Load(slot(location))),
            Op::LoadElement(elements) => Some(Self::Load(element(elements))),
            Op::Store(location) => Some(Self::Store(slot(location), argument(1))),
            Op::StoreElement(kind) => Some(Self::Store(element(Elements::Of(kind)), argument(2))),
            _ => None,
        }
    }

    pub fn place(self) -> Place {
        match self {
            Self::Load(place) | Self::Store(place, _) => place,
        }
    }
}

/// The *available* values: those that a load would give, and that are already in some node.
#[derive(Clone, Default)]
pub struct Available {
    /// Oldest first.
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    place: Place,
    value: NodeId,
}

impl Available {
    pub fn get(&self, place: Place) -> Option<NodeId> {
        let entry = self.entries.iter().find(|entry| entry.place == place)?;
        Some(entry.value)
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.entries.iter().map(|entry| entry.place)
    }

    pub fn add(&mut self, place: Place, value: NodeId) {
        self.entries.push(Entry { place, value });
    }

    /// Adds a value, at the cost of the oldest if there are too many.
    pub fn remember(&mut self, place: Place, value: NodeId) {
        if self.entries.len() >= MOST_VALUES {
            self.entries.remove(0);
        }
        self.add(place, value);
    }

    pub fn forget_if(&mut self, is_stale: impl Fn(Place) -> bool) {
        self.entries.retain(|entry| !is_stale(entry.place));
    }
}
