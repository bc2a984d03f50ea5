//! Puts a faster loop in front of a counted one. Each of its turns does the work of several.
//!
//! ```text
//! preheader ─▶ enough left? ──yes─▶ entry ─▶ header ─▶ ... ─▶ enough left? ──yes─┐
//!                  │ no                         ▲                  │ no          │
//!                  │                            └──────────────────┼─────────────┘
//!                  └────────────────▶ merge ◀──────────────────────┘
//!                                       │
//!                                       ▼
//!                              the original loop
//! ```
//!
//! The original loop is always left at least one turn. So it is still the only way to the code that
//! follows, and that code need not be changed.

use super::counter::Counter;
use crate::graph::{BlockId, End, Graph, IntOp, Loop, NodeId, Op, OriginId, Type};
use gracejit_runtime::compiler::Comparison;

pub struct FrontLoop {
    /// It runs once before the header, and is for what is the same on every turn.
    pub entry: BlockId,
    pub header: BlockId,
    /// One for each phi of the original loop, in the same order.
    pub phis: Vec<NodeId>,
    /// The one of them that is the counter.
    pub counter: NodeId,
    counter_index: usize,
    merge: BlockId,
    /// A turn may start while the counter compares so with `last_start`.
    within: Op,
    last_start: NodeId,
}

impl FrontLoop {
    /// A turn will do `turns` of the original loop's. `condition` is a bit, known before the loop,
    /// without which the front loop is passed by.
    pub fn open(
        graph: &mut Graph,
        found: &Loop,
        counter: &Counter,
        turns: i64,
        condition: NodeId,
    ) -> Self {
        let originals = graph[found.header].parameters.clone();
        let initial = graph.jump_arguments(found.preheader).clone();
        let entry = graph.add_block();
        let header = graph.add_block();
        let merge = graph.add_block();
        let phis = add_phis_like(graph, header, &originals);
        let merged = add_phis_like(graph, merge, &originals);
        graph[entry].end = End::Jump(header, initial.clone());
        graph[merge].end = End::Jump(found.header, merged);
        graph[header].is_bounded_loop = graph[found.header].is_bounded_loop;
        graph[header].is_final_loop = true;
        graph[found.header].is_final_loop = true;

        let distance = graph.word(counter.beyond_limit - turns * counter.step());
        let counter_index = originals.iter().position(|&phi| phi == counter.phi);
        let counter_index = counter_index.expect("the counter is a phi of the header");
        let front = Self {
            entry,
            header,
            counter: phis[counter_index],
            counter_index,
            phis,
            merge,
            within: Op::CompareInts(if counter.is_rising {
                Comparison::LessOrEqual
            } else {
                Comparison::GreaterOrEqual
            }),
            last_start: append(
                graph,
                found.preheader,
                Op::Int(IntOp::Add),
                &[counter.limit, distance],
            ),
        };
        let has_turn = append(
            graph,
            found.preheader,
            front.within,
            &[counter.first, front.last_start],
        );
        let is_entered = append(graph, found.preheader, Op::And, &[has_turn, condition]);
        let passing_by = front.way_out(graph, initial);
        graph[found.preheader].end = End::Branch(is_entered, [entry, passing_by]);
        front
    }

    /// A new block that hands these values of the phis to the original loop.
    pub fn way_out(&self, graph: &mut Graph, values: Vec<NodeId>) -> BlockId {
        let block = graph.add_block();
        graph[block].end = End::Jump(self.merge, values);
        block
    }

    /// Ends a turn in `last`. `values` are those of the phis for the next.
    pub fn close(&self, graph: &mut Graph, last: BlockId, values: Vec<NodeId>) {
        let goes_on = append(
            graph,
            last,
            self.within,
            &[values[self.counter_index], self.last_start],
        );
        let latch = graph.add_block();
        graph[latch].end = End::Jump(self.header, values.clone());
        let way_out = self.way_out(graph, values);
        graph[last].end = End::Branch(goes_on, [latch, way_out]);
    }
}

/// Adds a node that cannot fail, and so needs no origin.
pub fn append(graph: &mut Graph, block: BlockId, op: Op, arguments: &[NodeId]) -> NodeId {
    graph.append_node(block, op, arguments, OriginId::FIRST)
}

fn add_phis_like(graph: &mut Graph, block: BlockId, originals: &[NodeId]) -> Vec<NodeId> {
    let types: Vec<Type> = originals.iter().map(|&phi| graph[phi].ty).collect();
    types
        .into_iter()
        .map(|ty| graph.add_parameter(block, ty))
        .collect()
}

/// Whether the loop has none inside it, and is worth making larger.
pub fn is_hot_and_innermost(graph: &Graph, loops: &[Loop], found: &Loop) -> bool {
    let is_inside =
        |other: &Loop| other.header != found.header && found.blocks.contains(&other.header);
    let header = &graph[found.header];
    !header.is_cold && !header.is_final_loop && !loops.iter().any(is_inside)
}
