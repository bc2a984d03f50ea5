//! Decides what to inline.
//!
//! Inlining a block, or a method that is handed one, is what turns a control structure into jumps
//! and lets its blocks and cells vanish, so those come first. Other methods are inlined by size and
//! by how often they run, on terms that harden as the graph grows.

use super::Builder;
use super::decision::{Decision, Limit, Verdict};
use crate::graph::{NodeId, Op};
use gracejit_ir::FunctionKind;
use gracejit_runtime::compiler::{
    Code, CodeRef, LayoutId, MOST_RESUMED_FRAMES, MOST_RESUMED_REGISTERS,
};

/// A loop is compiled after this many turns.
pub const HOT_LOOP_TURNS: i32 = 800;

/// Sizes of functions, in instructions that have run. Each further way that a request may go counts
/// as `CALL` more.
const CALL: usize = 6;
const TINY: usize = 10;
const SMALL: usize = 40;
const MEDIUM: usize = 160;
const LARGE: usize = 600;

/// Sizes of the graph, in nodes. Cranelift takes some microseconds for each.
const COMFORTABLE_GRAPH: usize = 900;
const CROWDED_GRAPH: usize = 2200;
const FULL_GRAPH: usize = 6000;
/// Beyond this a call is a small part of what a method does, and compiling it again would be a
/// waste.
const LARGEST_COMPILED_CALLEE: usize = 300;

/// How often a call runs, for each run of the root.
const RARELY: f32 = 0.02;
const SOMETIMES: f32 = 0.1;
const OFTEN: f32 = 0.3;

const DEEPEST: usize = 32;
/// These count the instructions that have not run too, which the builder must still analyse.
const LONGEST_CALLEE: usize = 5000;
const MOST_CALLEE_REGISTERS: u32 = 2000;
pub const MOST_ROOT_REGISTERS: u32 = 64 << 10;

// The frames of any one exit must fit in the room that the runtime keeps for them.
const _: () = assert!(DEEPEST < MOST_RESUMED_FRAMES);
const _: () = assert!(
    MOST_ROOT_REGISTERS as usize + DEEPEST * MOST_CALLEE_REGISTERS as usize
        <= MOST_RESUMED_REGISTERS
);

/// What a call is given that the graph has itself allocated. Inlining may let those objects vanish.
#[derive(Clone, Copy, PartialEq)]
enum FreshInput {
    None,
    Object,
    Block,
}

impl Builder<'_> {
    /// How often the current instruction runs for each run of the root.
    pub(super) fn site_frequency(&mut self) -> f32 {
        let mut entries = self.here().code.call_count().max(1) as f32;
        // A run of a loop that is compiled alone is one turn.
        if self.activations.len() == 1 && self.root.back_edge.is_some() {
            entries = entries.max(HOT_LOOP_TURNS as f32);
        }
        self.top().frequency * self.site().run_count().max(1) as f32 / entries
    }

    pub(super) fn has_room_for(&self, nodes: usize) -> bool {
        self.graph.nodes.len() + nodes < FULL_GRAPH * 2 / 3
    }

    /// Decides, and notes the reason for whoever asks later.
    pub(super) fn should_inline(
        &mut self,
        code: CodeRef,
        inputs: &[NodeId],
        frequency: f32,
    ) -> bool {
        let verdict = self.verdict_on(code, inputs, frequency);
        self.note_decision(Some(code), verdict);
        matches!(verdict, Verdict::Inlined { .. })
    }

    pub(super) fn note_decision(&mut self, callee: Option<CodeRef>, verdict: Verdict) {
        let site = self.origin();
        self.decisions.push(Decision {
            site,
            callee,
            verdict,
        });
    }

    fn verdict_on(&self, code: CodeRef, inputs: &[NodeId], frequency: f32) -> Verdict {
        if let Some(obstacle) = self.obstacle_to(&code) {
            return obstacle;
        }
        let fresh = self.fresh_input(inputs);
        let depth = self.recursion_depth(code, fresh);
        let limit = match depth {
            _ if depth == 0 || self.serves_new_activation(code, inputs, depth) => {
                self.largest_callee(code, fresh, frequency)
            }
            // One level of a small recursion halves the number of its calls.
            1 if self.graph.nodes.len() < COMFORTABLE_GRAPH / 2 && frequency >= SOMETIMES => {
                Limit::of(SMALL + CALL, "a recursion")
            }
            _ => return Verdict::Refused("it is recursive"),
        };
        let size = size_of(&code);
        match size <= limit.size {
            true => Verdict::Inlined { size },
            false => Verdict::TooLarge { size, limit },
        }
    }

    fn obstacle_to(&self, code: &Code) -> Option<Verdict> {
        let reason = if !code.has_run(0) || !self.site().has_run() {
            "it had not run, so there was no feedback"
        } else if self.graph.nodes.len() > FULL_GRAPH {
            "the graph was full"
        } else if self.activations.len() > DEEPEST {
            "too many inlined activations were nested here"
        } else if code.sites().len() > LONGEST_CALLEE || code.frame_size() > MOST_CALLEE_REGISTERS {
            "it is far too long"
        } else {
            return None;
        };
        Some(Verdict::Refused(reason))
    }

    fn fresh_input(&self, inputs: &[NodeId]) -> FreshInput {
        let allocated = |&input: &NodeId| match self.graph[input].op {
            Op::Allocate(layout) => Some(layout),
            _ => None,
        };
        let layouts: Vec<LayoutId> = inputs.iter().filter_map(allocated).collect();
        if layouts
            .iter()
            .any(|&layout| self.runtime.block_arity(layout).is_some())
        {
            FreshInput::Block
        } else if layouts.is_empty() {
            FreshInput::None
        } else {
            FreshInput::Object
        }
    }

    /// How many of the activations are of this method already. The copies of an inherited method
    /// for different heirs are one recursion; those of `do(_)` for different blocks are not.
    fn recursion_depth(&self, code: CodeRef, fresh: FreshInput) -> usize {
        let is_same = |other: CodeRef| {
            other == code
                || (fresh != FreshInput::Block && std::ptr::eq(other.function(), code.function()))
        };
        self.activations
            .iter()
            .filter(|activation| is_same(activation.code))
            .count()
    }

    /// When a recursive method is inlined in itself, its blocks and the control structures that it
    /// hands them to come round again too. That is no recursion of theirs: each activation of the
    /// method may have them once more.
    fn serves_new_activation(&self, code: CodeRef, inputs: &[NodeId], depth: usize) -> bool {
        inputs.iter().any(|&input| {
            let Op::Allocate(layout) = self.graph[input].op else {
                return false;
            };
            let Some(maker) = self.runtime.maker_of(layout) else {
                return false;
            };
            let activations = self.activations.iter();
            maker != code
                && activations
                    .filter(|activation| activation.code == maker)
                    .count()
                    > depth
        })
    }

    fn largest_callee(&self, code: CodeRef, fresh: FreshInput, frequency: f32) -> Limit {
        let nodes = self.graph.nodes.len();
        let compiled_size = self.graph_sizes.get(&code).copied().unwrap_or(0);
        let largest_compiled =
            LARGEST_COMPILED_CALLEE * if fresh == FreshInput::None { 1 } else { 2 };
        // An object whose initialiser is called must really be allocated.
        let is_initialiser = code.function().kind == FunctionKind::Initialiser;
        let least = if is_initialiser { SMALL } else { TINY };
        if fresh == FreshInput::Block {
            Limit::of(LARGE, "a call that is given a block")
        } else if compiled_size > largest_compiled {
            Limit::of(0, "a method whose own compiled code is large")
        } else if frequency < RARELY {
            Limit::of(least, "a call that seldom runs")
        } else if nodes > CROWDED_GRAPH {
            Limit::of(least, "a graph that is crowded already")
        } else if fresh == FreshInput::Object {
            Limit::of(MEDIUM, "a call that is given a new object")
        } else if frequency >= OFTEN && nodes < COMFORTABLE_GRAPH {
            Limit::of(MEDIUM, "a call that runs often")
        } else {
            Limit::of(SMALL, "an ordinary call")
        }
    }
}

fn size_of(code: &Code) -> usize {
    let sites = code.sites().iter().filter(|site| site.has_run());
    sites
        .map(|site| 1 + CALL * site.called_method_count().saturating_sub(1))
        .sum()
}
