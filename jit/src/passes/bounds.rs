//! Loop predication: checks an index once, before its loop, for all the values that it will take.
//!
//! In a counted loop an index is usually the counter plus something that does not change. It then
//! moves one way, so it is within bounds on every turn if it is on the first and on the last. The
//! same goes for a check of overflow.
//!
//! ```text
//! before                                  │ after ranges, bounds, simplify, dead code
//! block0():                               │ block0():
//!     v0 = input 0                        │     v0 = input 0
//!     v1 = input 1                        │     v1 = input 1
//!     exit0: [v0, v1]                     │     exit0: [v0, v1]
//!     v2 = guard_int v0 else exit0        │     v2 = guard_int v0 else exit0
//!     v3 = guard_int v1 else exit0        │     v3 = guard_int v1 else exit0
//!     jump block1(0)                      │     v25 = int_add v2, -1
//! block1(v4: int):                        │     v26 = int_less_or_equal 0, v25
//!     exit1: [v4]                         │     guard_true v26 else exit0
//!     v5 = guard_index v4, v3 else exit1  │     v30 = int_less v25, v3
//!     v6 = perform v5                     │     guard_true v30 else exit0
//!     v7 = int_add v4, 1                  │     jump block1(0)
//!     v8 = int_less v7, v2                │ block1(v4: int):
//!     branch v8, block2, block3           │     v6 = perform v4
//! block2():                               │     v7 = int_add v4, 1
//!     v9 = narrow v7 else exit1           │     v8 = int_less v7, v2
//!     jump block1(v9)                     │     branch v8, block2, block3
//! block3():                               │ block2():
//!     return v6                           │     v9 = refine v7
//!                                         │     jump block1(v9)
//!                                         │ block3():
//!                                         │     return v6
//! ```
//!
//! It is sound because the counter never leaves the range whose ends were checked, and sums of a
//! few small integers cannot wrap around in a word. If a new guard fails, the interpreter runs the
//! loop, and finds the very turn that is at fault.
//!
//! Markstein, Cocke and Markstein, "Optimization of Range Checking" (1982), first moved such checks
//! out of loops. Doing so on a guess is from Würthinger, Wimmer and Mössenböck, "Array Bounds Check
//! Elimination in the Context of Deoptimization" (2009).

use super::counter::{Counter, Term};
use super::invariants::Invariants;
use crate::graph::{Flow, Graph, IntOp, Loop, NodeId, Op, OriginId};
use gracejit_runtime::compiler::Comparison;

pub fn run(graph: &mut Graph) {
    let flow = graph.flow();
    for found in &flow.loops {
        let invariants = Invariants::of(graph, found);
        if let Some(counter) = Counter::of(graph, &flow, found, &invariants) {
            let mut pass = Predication {
                graph,
                found,
                invariants,
                counter,
                turns: None,
            };
            pass.move_checks(&flow);
        }
    }
}

struct Predication<'a> {
    graph: &'a mut Graph,
    found: &'a Loop,
    invariants: Invariants,
    counter: Counter,
    /// It is computed for the first check that moves.
    turns: Option<Turns>,
}

/// What is known of the counter before the loop.
#[derive(Clone, Copy)]
struct Turns {
    ends: Ends,
    /// The bit that says whether the loop has no turns at all, if it may have none.
    is_empty: Option<NodeId>,
}

/// The ends of a range. Both belong to it.
#[derive(Clone, Copy)]
struct Ends {
    least: NodeId,
    greatest: NodeId,
}

impl Predication<'_> {
    fn move_checks(&mut self, flow: &Flow) {
        for &block in &self.found.blocks {
            // A check that some turns skip may be skipped just where it would fail.
            let runs_every_turn = flow.dominates(block, self.found.latch);
            let is_counted = self
                .counter
                .tested_from
                .is_none_or(|passed| flow.dominates(passed, block));
            if runs_every_turn && is_counted {
                for node in self.graph[block].nodes.clone() {
                    self.move_check(node);
                }
            }
        }
    }

    fn move_check(&mut self, check: NodeId) -> Option<()> {
        let node = self.graph[check].clone();
        let origin = node.origin;
        if !matches!(node.op, Op::GuardIndex | Op::Narrow { .. })
            || !self.graph.may_hoist_guard(origin)
        {
            return None;
        }
        let terms = self
            .counter
            .terms_of(self.graph, &self.invariants, node.arguments[0])?;
        if node.op == Op::GuardIndex {
            let count = self.invariants.integer(self.graph, node.arguments[1])?;
            let index = self.range_of(&terms, origin);
            let zero = self.graph.word(0);
            self.require(Comparison::GreaterOrEqual, index.least, zero, origin);
            self.require(Comparison::Less, index.greatest, count, origin);
            self.graph[self.found.header].is_bounded_loop = true;
        } else if let Op::Narrow { low, high } = node.op {
            let word = self.range_of(&terms, origin);
            if low {
                let least = self.graph.word(i32::MIN.into());
                self.require(Comparison::GreaterOrEqual, word.least, least, origin);
            }
            if high {
                let greatest = self.graph.word(i32::MAX.into());
                self.require(Comparison::LessOrEqual, word.greatest, greatest, origin);
            }
        }
        self.graph[check].drop_check();
        Some(())
    }

    /// Every node from here down goes before the loop. Later passes fold and share them.
    fn append(&mut self, op: Op, arguments: &[NodeId], origin: OriginId) -> NodeId {
        self.graph
            .append_node(self.found.preheader, op, arguments, origin)
    }

    fn turns(&mut self, origin: OriginId) -> Turns {
        if let Some(turns) = self.turns {
            return turns;
        }
        let first = self.counter.first;
        let beyond_limit = self.graph.word(self.counter.beyond_limit);
        let last = self.append(
            Op::Int(IntOp::Add),
            &[self.counter.limit, beyond_limit],
            origin,
        );
        let ends = match self.counter.is_rising {
            true => Ends {
                least: first,
                greatest: last,
            },
            false => Ends {
                least: last,
                greatest: first,
            },
        };
        let in_order = Op::CompareInts(Comparison::LessOrEqual);
        let has_turns = self.append(in_order, &[ends.least, ends.greatest], origin);
        let is_empty = match self.counter.tested_from {
            Some(_) => Some(self.append(Op::Not, &[has_turns], origin)),
            None => {
                // The first turn is run untested, so it must be shown to lie in the range.
                self.guard(has_turns, origin);
                None
            }
        };
        *self.turns.insert(Turns { ends, is_empty })
    }

    fn range_of(&mut self, terms: &[Term], origin: OriginId) -> Ends {
        let mut ends = self.turns(origin).ends;
        for term in terms {
            ends.least = self.append(Op::Int(term.op), &[ends.least, term.operand], origin);
            ends.greatest = self.append(Op::Int(term.op), &[ends.greatest, term.operand], origin);
        }
        ends
    }

    /// Guards that a comparison holds, unless the loop has no turns.
    fn require(&mut self, comparison: Comparison, left: NodeId, right: NodeId, origin: OriginId) {
        let mut is_safe = self.append(Op::CompareInts(comparison), &[left, right], origin);
        if let Some(is_empty) = self.turns(origin).is_empty {
            is_safe = self.append(Op::Or, &[is_empty, is_safe], origin);
        }
        self.guard(is_safe, origin);
    }

    fn guard(&mut self, bit: NodeId, origin: OriginId) {
        let entry_exit = self.graph[self.found.header].entry_exit;
        let guard = self.append(Op::Guard(true), &[bit], origin);
        self.graph[guard].mark_hoisted(entry_exit);
    }
}
