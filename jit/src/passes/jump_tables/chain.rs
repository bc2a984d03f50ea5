//! Finds the blocks that do nothing but test one subject, and runs them at compile time.

use super::FEWEST_BRANCHES;
use super::subject::{Subject, Test};
use crate::fault::spend;
use crate::graph::{BlockId, End, Flow, Graph, NodeId, Op};
use crate::passes::fold::{Folded, fold};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub struct Chain {
    pub subject: Subject,
    /// The block that ends in the first test. Its own nodes still run.
    pub head: BlockId,
    /// The others, which only the head and they themselves lead to.
    pub blocks: IndexSet<BlockId>,
    /// No block uses what another has computed, so the chain can be entered at any of them.
    has_independent_blocks: bool,
}

#[derive(Clone, PartialEq)]
pub enum Destination {
    Block {
        block: BlockId,
        arguments: Vec<NodeId>,
    },
    /// The tests must be made after all, from the first.
    Start,
}

pub struct Outcome {
    pub destination: Destination,
    /// How many branches are passed by on the way there.
    pub branches: usize,
}

/// Finding a chain.
impl Chain {
    pub fn starting_at(graph: &Graph, flow: &Flow, head: BlockId) -> Option<Self> {
        let End::Branch(bit, _) = graph[head].end else {
            return None;
        };
        // A test that usually passes is quicker than any table.
        let test =
            Test::of(graph, bit).filter(|_| !graph[bit].is_likely && !graph[head].is_cold)?;
        let mut chain = Self {
            subject: test.subject,
            head,
            blocks: IndexSet::new(),
            has_independent_blocks: false,
        };
        // Leaving out a block may expose what another computes, so this goes on until none is.
        let mut excluded = BTreeSet::new();
        loop {
            chain.grow(graph, flow, &excluded);
            let is_branch = |&&block: &&BlockId| matches!(graph[block].end, End::Branch(..));
            if 1 + chain.blocks.iter().filter(is_branch).count() < FEWEST_BRANCHES {
                return None;
            }
            let exposed = chain.check_uses(graph, flow);
            if exposed.is_empty() {
                return Some(chain);
            }
            excluded.extend(exposed);
        }
    }

    fn grow(&mut self, graph: &Graph, flow: &Flow, excluded: &BTreeSet<BlockId>) {
        self.blocks.clear();
        let mut worklist = graph[self.head].end.successors().to_vec();
        while let Some(block) = worklist.pop() {
            spend(1);
            let is_inside = |from: &BlockId| *from == self.head || self.blocks.contains(from);
            if flow.predecessors(block).iter().all(is_inside)
                && !excluded.contains(&block)
                && self.only_tests(graph, flow, block)
                && self.blocks.insert(block)
            {
                worklist.extend(graph[block].end.successors());
            }
        }
    }

    fn only_tests(&self, graph: &Graph, flow: &Flow, block: BlockId) -> bool {
        let goes_on = match graph[block].end {
            // A loop must keep its one way in, and its one back edge.
            End::Jump(target, _) => !flow.is_loop_header(target),
            End::Branch(bit, _) => self.may_be_decided(graph, bit, 0),
            _ => false,
        };
        let only_tests = |&node: &NodeId| match graph[node].op {
            Op::Checkpoint => true,
            Op::Guard(_) => self.may_be_decided(graph, graph[node].arguments[0], 0),
            _ => self.subject.is_computed_by(graph, node) || self.may_be_decided(graph, node, 0),
        };
        goes_on && graph[block].nodes.iter().all(only_tests)
    }

    /// Whether the node may follow from the subject, and from the constants that phis are given.
    fn may_be_decided(&self, graph: &Graph, node: NodeId, depth: usize) -> bool {
        const DEEPEST: usize = 4;
        let operands = &graph[node].arguments;
        match graph[node].op {
            _ if self.test(graph, node).is_some() => true,
            Op::CompareInts(_) | Op::Not | Op::And | Op::Or if depth < DEEPEST => operands
                .iter()
                .all(|&operand| self.may_be_decided(graph, operand, depth + 1)),
            op => op.is_constant() || op == Op::Phi,
        }
    }

    fn test(&self, graph: &Graph, node: NodeId) -> Option<Test> {
        Test::of(graph, node).filter(|test| test.subject == self.subject)
    }

    /// Answers the blocks of the chain that compute something for a block outside it.
    fn check_uses(&mut self, graph: &Graph, flow: &Flow) -> Vec<BlockId> {
        let mut homes = FxHashMap::default();
        for &block in &self.blocks {
            homes.extend(
                graph[block]
                    .parameters
                    .iter()
                    .chain(&graph[block].nodes)
                    .map(|&node| (node, block)),
            );
        }
        let mut exposed = Vec::new();
        self.has_independent_blocks = true;
        for &user in &flow.order {
            graph.for_each_use_in(user, |value| match homes.get(&value) {
                Some(&home) if !self.blocks.contains(&user) => exposed.push(home),
                Some(&home) if home != user => self.has_independent_blocks = false,
                _ => {}
            });
        }
        exposed
    }
}

/// Running it.
impl Chain {
    /// The words that its tests tell from others, in order.
    pub fn words(&self, graph: &Graph) -> Vec<i64> {
        let mut words = BTreeSet::new();
        for &block in std::iter::once(&self.head).chain(&self.blocks) {
            // A test may have been computed well before its branch, or be an operand of another.
            let mut worklist = graph[block].end.arguments().to_vec();
            if block != self.head {
                worklist.extend(&graph[block].nodes);
            }
            while let Some(node) = worklist.pop() {
                spend(1);
                match self.test(graph, node) {
                    Some(test) => words.extend(test.words(graph)),
                    None if is_connective(graph[node].op) => {
                        worklist.extend(&graph[node].arguments)
                    }
                    None => {}
                }
            }
        }
        words.into_iter().collect()
    }

    /// Where the chain leads when the subject is `word`, or is none of its words.
    pub fn follow(&self, graph: &mut Graph, word: Option<i64>) -> Outcome {
        let mut run = Run {
            chain: self,
            graph,
            word,
            phis: FxHashMap::default(),
        };
        let mut branches = 0;
        let mut here = Destination::Start;
        let mut block = self.head;
        while let Some(next) = run.pass_through(block) {
            branches += usize::from(matches!(run.graph[block].end, End::Branch(..)));
            here = next.clone();
            let Destination::Block {
                block: target,
                arguments,
            } = next
            else {
                break;
            };
            if !self.blocks.contains(&target) {
                return Outcome {
                    destination: here,
                    branches,
                };
            }
            run.phis
                .extend(run.graph[target].parameters.iter().copied().zip(arguments));
            block = target;
        }
        let destination = if self.has_independent_blocks {
            here
        } else {
            Destination::Start
        };
        Outcome {
            destination,
            branches,
        }
    }
}

fn is_connective(op: Op) -> bool {
    matches!(op, Op::Guard(_) | Op::Not | Op::And | Op::Or)
}

/// One run through a chain.
struct Run<'a> {
    chain: &'a Chain,
    graph: &'a mut Graph,
    word: Option<i64>,
    /// What each phi has been given on the way.
    phis: FxHashMap<NodeId, NodeId>,
}

impl Run<'_> {
    /// Where the block leads, if that can be told and all its guards pass.
    fn pass_through(&mut self, block: BlockId) -> Option<Destination> {
        spend(1 + self.graph[block].nodes.len());
        if block != self.chain.head {
            for node in self.graph[block].nodes.clone() {
                if let Op::Guard(wanted) = self.graph[node].op
                    && self.truth(self.graph[node].arguments[0])? != wanted
                {
                    return None;
                }
            }
        }
        let (block, arguments) = match self.graph[block].end.clone() {
            End::Branch(bit, [yes, no]) => (if self.truth(bit)? { yes } else { no }, Vec::new()),
            End::Jump(target, arguments) => {
                let values = arguments
                    .into_iter()
                    .map(|argument| self.argument(argument));
                (target, values.collect::<Option<_>>()?)
            }
            _ => unreachable!("a block of a chain leads on"),
        };
        Some(Destination::Block { block, arguments })
    }

    fn truth(&mut self, bit: NodeId) -> Option<bool> {
        let value = self.value(bit)?;
        self.graph.as_bit(value)
    }

    /// A node that is known before the chain, and has the value of `node`.
    fn argument(&mut self, node: NodeId) -> Option<NodeId> {
        let is_computed_in = |&block: &BlockId| self.graph[block].nodes.contains(&node);
        if self.chain.blocks.iter().any(is_computed_in) {
            return self.value(node);
        }
        Some(self.phis.get(&node).copied().unwrap_or(node))
    }

    /// The constant that the node comes to.
    fn value(&mut self, node: NodeId) -> Option<NodeId> {
        spend(1);
        let node = self.phis.get(&node).copied().unwrap_or(node);
        let op = self.graph[node].op;
        if op.is_constant() {
            return Some(node);
        }
        if let Some(test) = self.chain.test(self.graph, node) {
            let answer = test.answer(self.graph, self.word)?;
            return Some(self.graph.bit(answer));
        }
        if !matches!(op, Op::CompareInts(_) | Op::Not | Op::And | Op::Or) {
            return None;
        }
        let operands = self.graph[node]
            .arguments
            .clone()
            .into_iter()
            .map(|operand| self.value(operand));
        let operands: Vec<NodeId> = operands.collect::<Option<_>>()?;
        match fold(self.graph, op, &operands)? {
            Folded::To(constant) => Some(constant),
            _ => None,
        }
    }
}
