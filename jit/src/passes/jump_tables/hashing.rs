//! Finds a hash function that takes some words to a short range, as far as possible each to a place
//! of its own. It multiplies, and keeps the top bits.

use crate::graph::{BlockId, Graph, IntOp, NodeId, Op};
use crate::passes::front_loop::append;
use gracejit_runtime::compiler::numbers::HASH_MULTIPLIER;
use rustc_hash::FxHashSet;

const TRIES: u64 = 32;
/// With this many places for each word, few of them meet.
const PLACES_PER_WORD: usize = 4;

#[derive(Clone, Copy)]
pub struct Hash {
    multiplier: u64,
    shift: u32,
}

impl Hash {
    pub fn for_words(words: impl ExactSizeIterator<Item = i64> + Clone) -> Self {
        let shift = u64::BITS - (words.len() * PLACES_PER_WORD).ilog2();
        let candidates = (0..TRIES).map(|attempt| Self {
            multiplier: HASH_MULTIPLIER.wrapping_mul(2 * attempt + 1),
            shift,
        });
        let places_used = |hash: &Self| {
            words
                .clone()
                .map(|word| hash.of(word))
                .collect::<FxHashSet<_>>()
                .len()
        };
        candidates
            .max_by_key(places_used)
            .expect("there are candidates")
    }

    pub fn of(self, word: i64) -> i64 {
        ((word as u64).wrapping_mul(self.multiplier) >> self.shift) as i64
    }

    /// The same, as nodes at the end of `block`.
    pub fn compute(self, graph: &mut Graph, block: BlockId, word: NodeId) -> NodeId {
        let multiplier = graph.word(self.multiplier as i64);
        let shift = graph.word(self.shift.into());
        let product = append(graph, block, Op::Int(IntOp::Multiply), &[word, multiplier]);
        append(
            graph,
            block,
            Op::Int(IntOp::ShiftRightUnsigned),
            &[product, shift],
        )
    }
}
