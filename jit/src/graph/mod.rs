//! The intermediate representation in which Grace code is optimised.
//!
//! A graph is blocks of nodes in *static single assignment* (SSA) form: a node is an operation and
//! also the name of its result. Where paths merge, a block takes parameters, which are its *phis*.
//! A *guard* is a node that checks a guess. If the guess is wrong it leaves compiled code, through
//! an [`Exit`] that describes the interpreter frames to rebuild.
//!
//! This is the text form of a graph that counts up to its input:
//!
//! ```text
//! block0():
//!     v0 = input 0
//!     exit0: [v0]                     a checkpoint, with the values that the interpreter needs
//!     v1 = guard_int v0 else exit0    v1 is v0, now known to be a small integer
//!     jump block1(0)
//! block1(v2: int):                    a phi: 0 on entry, and v5 on later turns
//!     v3 = int_less v2, v1
//!     branch v3, block2, block3
//! block2():
//!     exit1: [v1, v2]
//!     v4 = int_add v2, 1              in 64 bits, where it cannot overflow
//!     v5 = narrow v4 else exit1       leaves unless the sum is a small integer again
//!     jump block1(v5)
//! block3():
//!     return v2
//! ```
//!
//! Invariants:
//! - A guard on a value answers the same value with a narrower type. Whatever relies on the guard
//!   uses that answer, so no pass can move it above the guard.
//! - Only jumps carry arguments, and each target of a branch has no other predecessor.
//! - A graph holds no reference into the heap that it follows, so it can be optimised on another
//!   thread.
//!
//! SSA form is from Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently Computing Static
//! Single Assignment Form and the Control Dependence Graph" (1991).

#![forbid(unsafe_code)]

mod block;
mod constants;
mod effects;
mod exit;
mod flow;
mod ids;
mod node;
mod op;
#[cfg(test)]
mod parse;
mod phi;
mod places;
mod print;
mod replacements;
mod sums;
mod texts;
mod types;
mod uses;
mod vectors;
mod verify;

pub use block::{Block, Case, End, Switch};
pub use exit::{Exit, ExitFrame, Origin};
pub use flow::{Condition, Flow, Loop};
pub use ids::{BlockId, ExitId, NodeId, OriginId};
pub use node::{Arguments, Node};
pub use op::{FloatOp, IntOp, Op};
pub use phi::{PhiPlace, PhiPlaces};
pub use places::{Elements, Location};
pub use print::{Names, Printer};
pub use texts::{KEY_LENGTH, LENGTH_MASK, text_key};
pub use types::Type;
pub use uses::UseCounts;
pub use vectors::{FLOAT_LANES, INT_LANES, VectorOp};
pub use verify::verify;

use crate::fault::{STEPS_PER_NODE, spend};
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use gracejit_runtime::compiler::{LayoutId, Seen};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Any id indexes it directly: `graph[node]`, `graph[block]`.
///
/// Nothing is ever taken out of these tables. A node is deleted by leaving it out of its block.
#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: PrimaryMap<NodeId, Node>,
    pub blocks: PrimaryMap<BlockId, Block>,
    pub exits: PrimaryMap<ExitId, Exit>,
    pub origins: PrimaryMap<OriginId, Origin>,
    /// The number of inputs of a method, or `None` for a loop, which is given a frame's registers.
    pub input_count: Option<usize>,
    /// The characters of each constant that is a string with a key. Only the builder can read them
    /// in the heap.
    pub texts: FxHashMap<NodeId, Vec<u8>>,
    /// For each constant shape that is tested for: the layouts that are known to have it, or not
    /// to.
    pub verdicts: FxHashMap<NodeId, BTreeMap<LayoutId, bool>>,
    /// The one node for each constant.
    constants: FxHashMap<Op, NodeId>,
    /// What each node has been replaced by; itself, if it has not been.
    replacements: PrimaryMap<NodeId, NodeId>,
    last_flow: Option<flow::LastFlow>,
}

impl Graph {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn add_block(&mut self) -> BlockId {
        self.blocks.push(Block::default())
    }

    /// A new block that only jumps to `target`, since branches may not share a target. The usual
    /// term is *splitting a critical edge*.
    pub fn edge_to(&mut self, target: BlockId) -> BlockId {
        let edge = self.add_block();
        self[edge].end = End::Jump(target, Vec::new());
        self[edge].is_cold = self[target].is_cold;
        edge
    }

    /// Makes a node that is in no block yet.
    pub fn add_node(&mut self, op: Op, arguments: &[NodeId], origin: OriginId) -> NodeId {
        spend(STEPS_PER_NODE);
        let node = self.nodes.push(Node::new(op, arguments, origin));
        self.replacements.push(node);
        node
    }

    /// Makes a node at the end of `block`.
    pub fn append_node(
        &mut self,
        block: BlockId,
        op: Op,
        arguments: &[NodeId],
        origin: OriginId,
    ) -> NodeId {
        let node = self.add_node(op, arguments, origin);
        self[block].nodes.push(node);
        node
    }

    /// Visits a block's nodes in order, and removes those for which `keep` answers false. `keep`
    /// may change anything in the graph but this block's list of nodes.
    pub fn retain_nodes(
        &mut self,
        block: BlockId,
        mut keep: impl FnMut(&mut Self, NodeId) -> bool,
    ) {
        let mut nodes = std::mem::take(&mut self[block].nodes);
        nodes.retain(|&node| keep(self, node));
        self[block].nodes = nodes;
    }

    /// The nodes of these blocks in order, without their phis.
    pub fn nodes_in(&self, blocks: &[BlockId]) -> impl Iterator<Item = NodeId> {
        blocks.iter().flat_map(|&block| &self[block].nodes).copied()
    }

    /// The value that `node` is, without the guards that have narrowed its type.
    pub fn root(&self, mut node: NodeId) -> NodeId {
        while self[node].op.narrows() {
            node = self[node].arguments[0];
        }
        node
    }

    /// Whether a guard for this instruction may be put before the loop that the instruction is in.
    pub fn may_hoist_guard(&self, origin: OriginId) -> bool {
        let origin = self.origins.get(origin);
        origin.is_none_or(|origin| !origin.is_pinned)
    }

    /// Whether this is the place where a loop that was compiled alone is left.
    pub fn ends_loop(&self, origin: OriginId) -> bool {
        self.origins
            .get(origin)
            .is_some_and(|origin| origin.ends_loop)
    }

    /// Whether a guard before a loop may guess that what this instruction has never seen, it never
    /// will.
    pub fn may_rule_out(&self, origin: OriginId, event: Seen) -> bool {
        let has_seen = self
            .origins
            .get(origin)
            .is_some_and(|origin| origin.seen.intersects(event));
        self.may_hoist_guard(origin) && !has_seen
    }

    /// About how much code the graph would need: one for each node, argument and value of an exit.
    pub fn weight(&self) -> usize {
        let nodes = self.nodes.values().map(|node| 1 + node.arguments.len());
        let exits = self.exits.values().map(|exit| exit.values.len());
        nodes.chain(exits).sum()
    }

    /// A side table in which every node starts with `initial`.
    pub fn node_table<V: Clone>(&self, initial: V) -> SecondaryMap<NodeId, V> {
        let mut table = SecondaryMap::with_default(initial);
        table.resize(self.nodes.len());
        table
    }

    /// A side table in which every block starts with `initial`.
    pub fn block_table<V: Clone>(&self, initial: V) -> SecondaryMap<BlockId, V> {
        let mut table = SecondaryMap::with_default(initial);
        table.resize(self.blocks.len());
        table
    }

    /// An empty set with room for every node.
    pub fn node_set(&self) -> EntitySet<NodeId> {
        EntitySet::with_capacity(self.nodes.len())
    }

    /// An empty set with room for every block.
    pub fn block_set(&self) -> EntitySet<BlockId> {
        EntitySet::with_capacity(self.blocks.len())
    }
}

macro_rules! index_by {
    ($id:ty, $table:ident, $item:ty) => {
        impl std::ops::Index<$id> for Graph {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id]
            }
        }

        impl std::ops::IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id]
            }
        }
    };
}

index_by!(NodeId, nodes, Node);
index_by!(BlockId, blocks, Block);
index_by!(ExitId, exits, Exit);
index_by!(OriginId, origins, Origin);
