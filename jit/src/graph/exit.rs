//! What ties a graph to the bytecode: where each node came from, and how to get back.
//!
//! Other compilers call an exit a *frame state*, a *snapshot* or a *resume point*. Rebuilding plain
//! frames from an optimised one is from Hölzle, Chambers and Ungar, "Debugging Optimized Code with
//! Dynamic Deoptimization" (1992).

use super::ids::{NodeId, OriginId};
use super::{Graph, Op};
use cranelift_entity::SecondaryMap;
use gracejit_runtime::compiler::{CodeRef, Place, Seen};

/// The state of the interpreter at an instruction from which it is safe to carry on.
#[derive(Clone, Default)]
pub struct Exit {
    /// One for each inlined activation, outermost first.
    pub frames: Vec<ExitFrame>,
    /// The values of the frames' live registers, in order.
    pub values: Vec<NodeId>,
}

#[derive(Clone)]
pub struct ExitFrame {
    pub code: CodeRef,
    pub pc: usize,
    /// The registers that are live at `pc`.
    pub registers: Vec<u32>,
}

/// The instruction that a node was made for.
#[derive(Clone, Copy)]
pub struct Origin {
    pub code: CodeRef,
    pub pc: usize,
    /// The request in the activation that this one is inlined in.
    pub caller: Option<OriginId>,
    /// A digest of what the site had seen. If a guard fails and this is unchanged, the feedback
    /// cannot express what went wrong.
    pub feedback: u64,
    /// Leaving here is the expected end of a loop that was entered in the middle of its activation.
    pub ends_loop: bool,
    /// Its guards have failed when they were moved out of a loop.
    pub is_pinned: bool,
    /// What had happened at the site.
    pub seen: Seen,
}

impl Origin {
    pub fn place(self) -> Place {
        Place {
            code: self.code,
            pc: self.pc,
        }
    }
}

impl Graph {
    /// The origin to show for each node. One that a pass made for no instruction, such as a poll,
    /// goes with the node before it; and a phi goes with the first node of its block.
    pub fn shown_origins(&self) -> SecondaryMap<NodeId, OriginId> {
        let mut shown = self.node_table(OriginId::FIRST);
        for (id, node) in &self.nodes {
            shown[id] = node.origin;
        }
        for block in self.blocks.values() {
            let mut origins = block.nodes.iter().map(|&node| self[node].origin);
            let mut latest = origins
                .find(|&origin| origin != OriginId::FIRST)
                .unwrap_or(OriginId::FIRST);
            for &node in block.parameters.iter().chain(&block.nodes) {
                if self[node].origin != OriginId::FIRST {
                    latest = self[node].origin;
                } else if !matches!(self[node].op, Op::Input(_)) {
                    shown[node] = latest;
                }
            }
        }
        shown
    }
}
