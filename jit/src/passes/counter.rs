//! Recognises a *counted loop*: one that ends only when a variable, moving by one, passes a limit.

use crate::graph::{BlockId, End, Flow, Graph, IntOp, Loop, NodeId, Op, PhiPlace, Type};
use crate::passes::fold::{mirrored, negated};
use crate::passes::invariants::Invariants;
use gracejit_runtime::compiler::Comparison;

/// An index with more terms than this is not recognised.
const MOST_TERMS: usize = 4;

pub struct Counter {
    pub phi: NodeId,
    pub is_rising: bool,
    /// Its value on the first turn.
    pub first: NodeId,
    /// Its value on the last turn is `limit + beyond_limit`.
    pub limit: NodeId,
    pub beyond_limit: i64,
    /// If the test is at the top of the loop: the block from which it is known to have passed. Such
    /// a loop may have no turns. Otherwise it is the next value that is tested, at the bottom.
    pub tested_from: Option<BlockId>,
    /// The block whose branch is the test, and the target of that which stays in the loop.
    pub tester: BlockId,
    pub passed: BlockId,
}

/// An invariant that is added to the counter, or subtracted from it.
#[derive(Clone, Copy)]
pub struct Term {
    pub op: IntOp,
    pub operand: NodeId,
}

/// The comparison that holds when the loop goes on.
struct Test {
    comparison: Comparison,
    varying: NodeId,
    limit: NodeId,
    /// The block that branches on it, and the one that it leads to.
    tester: BlockId,
    passed: BlockId,
}

impl Counter {
    pub fn of(graph: &Graph, flow: &Flow, found: &Loop, invariants: &Invariants) -> Option<Self> {
        // The blocks that every turn runs lie on the way from the header down to the latch.
        let mut block = found.latch;
        while block != found.header {
            if let Some(test) = test_before(graph, flow, block, invariants)
                && is_only_way_out(graph, found, test.tester)
            {
                let mut places = graph.phis_of(found.header);
                if let Some(counter) =
                    places.find_map(|place| Self::tested_by(graph, found, place, &test))
                {
                    return Some(counter);
                }
            }
            block = flow.dominator(block);
        }
        None
    }

    fn tested_by(graph: &Graph, found: &Loop, place: PhiPlace, test: &Test) -> Option<Self> {
        let phi = graph.phi_at(place);
        let next = graph.phi_input(place, found.latch);
        let step = graph.as_sum(next)?;
        if graph[phi].ty != Type::Int || graph.root(step.base) != phi {
            return None;
        }
        let beyond_limit = match (step.amount, test.comparison) {
            (1, Comparison::LessOrEqual) | (-1, Comparison::GreaterOrEqual) => 0,
            (1, Comparison::Less) => -1,
            (-1, Comparison::Greater) => 1,
            _ => return None,
        };
        let tested_from = match graph.root(test.varying) {
            varying if varying == phi => Some(test.passed),
            varying if varying == graph.root(next) => None,
            _ => return None,
        };
        Some(Self {
            phi,
            is_rising: step.amount > 0,
            first: graph.phi_input(place, found.preheader),
            limit: test.limit,
            beyond_limit,
            tested_from,
            tester: test.tester,
            passed: test.passed,
        })
    }

    pub fn step(&self) -> i64 {
        if self.is_rising { 1 } else { -1 }
    }

    /// What must be done to the counter to get `word`, if that moves in step with it.
    pub fn terms_of(
        &self,
        graph: &Graph,
        invariants: &Invariants,
        word: NodeId,
    ) -> Option<Vec<Term>> {
        let mut terms = Vec::new();
        let mut varying = graph.root(word);
        while varying != self.phi {
            let node = &graph[varying];
            let (Op::Int(op @ (IntOp::Add | IntOp::Subtract)), &[left, right]) =
                (node.op, &node.arguments[..])
            else {
                return None;
            };
            let (rest, operand) = match invariants.integer(graph, right) {
                Some(operand) => (left, operand),
                None if op == IntOp::Add => (right, invariants.integer(graph, left)?),
                None => return None,
            };
            if terms.len() == MOST_TERMS {
                return None;
            }
            terms.insert(0, Term { op, operand });
            varying = graph.root(rest);
        }
        Some(terms)
    }
}

/// The comparison with an invariant, if there is one, that leads to `block`.
fn test_before(
    graph: &Graph,
    flow: &Flow,
    block: BlockId,
    invariants: &Invariants,
) -> Option<Test> {
    let condition = graph.entry_condition(flow, block)?;
    let bit = &graph[condition.bit];
    let (Op::CompareInts(written), &[left, right]) = (bit.op, &bit.arguments[..]) else {
        return None;
    };
    let comparison = if condition.truth {
        written
    } else {
        negated(written)
    };
    Some(match invariants.integer(graph, right) {
        Some(limit) => Test {
            comparison,
            varying: left,
            limit,
            tester: flow.dominator(block),
            passed: block,
        },
        None => Test {
            comparison: mirrored(comparison),
            varying: right,
            limit: invariants.integer(graph, left)?,
            tester: flow.dominator(block),
            passed: block,
        },
    })
}

/// A search may stop well before its limit, so its indices need not be good up to there. A way out
/// that has never been taken does not count.
fn is_only_way_out(graph: &Graph, found: &Loop, tester: BlockId) -> bool {
    let mut inside = graph.block_set();
    inside.extend(found.blocks.iter().copied());
    let is_harmless = |&target: &BlockId| {
        inside.contains(target)
            || matches!(graph[target].end, End::Leave(_, origin) if !graph.ends_loop(origin))
    };
    let mut others = found.blocks.iter().filter(|&&block| block != tester);
    others.all(|&block| graph[block].end.successors().iter().all(is_harmless))
}
