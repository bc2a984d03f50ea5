//! Loads of what never changes, from an object whose allocation is in sight.

use super::Folded;
use crate::graph::{Graph, Location, NodeId, Op};
use gracejit_runtime::compiler::list::ELEMENTS;
use gracejit_runtime::compiler::{LayoutId, Value};

pub fn load(graph: &Graph, location: Location, object: NodeId) -> Option<Folded> {
    if !location.is_constant || graph[object].op != Op::Allocate(location.layout) {
        return None;
    }
    initial_value(graph, object, location.slot as usize)
}

/// The elements of a sequence never change, unlike those of an array.
pub fn sequence_element(graph: &Graph, object: NodeId, offset: NodeId) -> Option<Folded> {
    if graph[object].op != Op::Allocate(LayoutId::SEQUENCE) {
        return None;
    }
    let offset = usize::try_from(graph.as_word(offset)?).ok()?;
    initial_value(graph, object, ELEMENTS + offset)
}

/// A slot that is allocated uninitialised gets its value later, from a store.
fn initial_value(graph: &Graph, allocation: NodeId, slot: usize) -> Option<Folded> {
    let &value = graph[allocation].arguments.get(slot)?;
    let is_initialised = graph.as_value(value) != Some(Value::UNINITIALISED);
    is_initialised.then_some(Folded::To(value))
}
