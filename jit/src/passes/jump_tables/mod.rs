//! Replaces a chain of tests of one value by a single jump through a table.
//!
//! A `match`, or a chain of `elseif`, compares its subject case by case. This pass runs that code
//! at compile time, once for each number, string or layout that it knows of, and notes where each
//! comes out.
//!
//! ```text
//! before                          │ after jump tables, simplify, dead code
//! block0():                       │ block0():
//!     v0 = input 0                │     v0 = input 0
//!     v1 = int_equal v0, 1        │     switch v0 [1: block29, 2: block30, 3: block31, 4: block32, 6: block33, else: block28]
//!     branch v1, block1, block2   │ block28():
//! block1():                       │     return 0
//!     return 10                   │ block29():
//! block2():                       │     return 10
//!     v2 = int_equal v0, 2        │ block30():
//!     branch v2, block3, block4   │     return 20
//! block3():                       │ block31():
//!     return 20                   │     return 30
//! block4():                       │ block32():
//!     v3 = int_equal v0, 3        │     return 40
//!     branch v3, block5, block6   │ block33():
//! block5():                       │     return 60
//!     return 30                   │
//! block6():                       │
//!     v4 = int_equal v0, 4        │
//!     branch v4, block7, block8   │
//! block7():                       │
//!     return 40                   │
//! block8():                       │
//!     v5 = int_equal v0, 6        │
//!     branch v5, block9, block10  │
//! block9():                       │
//!     return 60                   │
//! block10():                      │
//!     return 0                    │
//! ```
//!
//! Words that are far apart, as the keys of strings are, are first hashed to a short range. Each
//! target then checks that it has the word that it is for.
//!
//! It is sound because the blocks that are passed by have no effect, and nothing after them uses
//! what they compute. Where their outcome cannot be told, the table leads to the original tests.
//!
//! Sayle, "A Superoptimizer Analysis of Multiway Branch Code Generation" (2008), compares the ways
//! to make such a jump.

mod chain;
mod hashing;
mod subject;

use super::front_loop::append;
use super::simplify;
use crate::graph::{BlockId, Case, End, Graph, NodeId, Op, Switch};
use chain::{Chain, Destination, Outcome};
use gracejit_runtime::compiler::Comparison;
use hashing::Hash;
use std::collections::BTreeMap;

/// A jump through a table costs about as much as this many branches that are predicted.
const FEWEST_BRANCHES: usize = 5;
/// A table has a byte for each word from the first to the last, and that byte names a target.
const LONGEST_TABLE: i64 = 1024;
const MOST_CASES: usize = 250;

pub fn run(graph: &mut Graph) {
    let mut flow = graph.flow();
    let mut passed_by = graph.block_set();
    for head in flow.order.clone() {
        if !passed_by.contains(head)
            && let Some(chain) = Chain::starting_at(graph, &flow, head)
            && replace(graph, &chain).is_some()
        {
            passed_by.extend(chain.blocks.iter().copied());
            flow = graph.flow();
        }
    }
    if !passed_by.is_empty() {
        simplify::run(graph);
    }
}

fn replace(graph: &mut Graph, chain: &Chain) -> Option<()> {
    let words = chain.words(graph);
    let outcomes: Vec<Outcome> = words
        .iter()
        .map(|&word| chain.follow(graph, Some(word)))
        .collect();
    let longest = outcomes.iter().map(|outcome| outcome.branches).max()?;
    if longest < FEWEST_BRANCHES || !(2..=MOST_CASES).contains(&words.len()) {
        return None;
    }
    let is_dense = words[words.len() - 1]
        .checked_sub(words[0])
        .is_some_and(|range| range < LONGEST_TABLE);
    let otherwise = chain.follow(graph, None).destination;

    let mut table = Table::before(graph, chain);
    let word = chain.subject.word(table.graph, chain.head);
    let default = table.block_for(&otherwise);
    let destinations = outcomes
        .iter()
        .map(|outcome| table.block_for(&outcome.destination));
    let cases: BTreeMap<i64, BlockId> = words.iter().copied().zip(destinations).collect();
    if is_dense {
        end_in_switch(graph, chain.head, word, &cases, default);
    } else {
        end_in_hashed_switch(graph, chain.head, word, &cases, default);
    }
    Some(())
}

/// The blocks that a table leads to.
struct Table<'a> {
    graph: &'a mut Graph,
    /// It has the first of the original tests.
    start: BlockId,
    /// One block for each place that the chain can come out at.
    ways: Vec<(Destination, BlockId)>,
}

impl<'a> Table<'a> {
    fn before(graph: &'a mut Graph, chain: &Chain) -> Self {
        // The targets of the chain's branches are about to be jumped to as well, which a branch's
        // own targets may not be.
        for &block in std::iter::once(&chain.head).chain(&chain.blocks) {
            if let End::Branch(bit, targets) = graph[block].end {
                graph[block].end = End::Branch(bit, targets.map(|target| graph.edge_to(target)));
            }
        }
        let start = graph.add_block();
        graph[start].end = std::mem::take(&mut graph[chain.head].end);
        Self {
            graph,
            start,
            ways: Vec::new(),
        }
    }

    fn block_for(&mut self, destination: &Destination) -> BlockId {
        let Destination::Block { block, arguments } = destination else {
            return self.start;
        };
        if let Some((_, known)) = self.ways.iter().find(|(known, _)| known == destination) {
            return *known;
        }
        let way = self.graph.edge_to(*block);
        self.graph.jump_arguments(way).extend(arguments);
        self.ways.push((destination.clone(), way));
        way
    }
}

fn end_in_switch(
    graph: &mut Graph,
    block: BlockId,
    word: NodeId,
    cases: &BTreeMap<i64, BlockId>,
    default: BlockId,
) {
    let mut destinations = indexmap::IndexSet::from([default]);
    let case = |(&word, &destination)| Case {
        word,
        target: destinations.insert_full(destination).0,
    };
    let cases = cases.iter().map(case).collect();
    let targets = destinations
        .into_iter()
        .map(|destination| graph.edge_to(destination))
        .collect();
    graph[block].end = End::Switch(word, Box::new(Switch { cases, targets }));
}

fn end_in_hashed_switch(
    graph: &mut Graph,
    block: BlockId,
    word: NodeId,
    cases: &BTreeMap<i64, BlockId>,
    default: BlockId,
) {
    let hash = Hash::for_words(cases.keys().copied());
    // Where two words have one hash, the test for one leads on to the test for the other.
    let mut tests = BTreeMap::new();
    for (&wanted, &destination) in cases {
        let test = graph.add_block();
        let otherwise = tests.insert(hash.of(wanted), test).unwrap_or(default);
        let wanted = graph.word(wanted);
        let is_it = append(
            graph,
            test,
            Op::CompareInts(Comparison::Equal),
            &[word, wanted],
        );
        graph[is_it].is_likely = true;
        graph[test].end = End::Branch(
            is_it,
            [graph.edge_to(destination), graph.edge_to(otherwise)],
        );
    }
    let hashed = hash.compute(graph, block, word);
    end_in_switch(graph, block, hashed, &tests, default);
}
