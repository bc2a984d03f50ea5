//! What ties a graph to the bytecode: where each node came from, and how to get back.
//!
//! Other compilers call an exit a *frame state*, a *snapshot* or a *resume point*. Rebuilding plain
//! frames from an optimised one is from Hölzle, Chambers and Ungar, "Debugging Optimized Code with
//! Dynamic Deoptimization" (1992).

use super::ids::{NodeId, OriginId};
use gracejit_runtime::compiler::{CodeRef, Seen};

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
