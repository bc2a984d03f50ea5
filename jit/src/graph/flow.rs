//! The shape of a graph's control flow: order, predecessors, dominators and loops.
//!
//! One block *dominates* another if every path from the entry to the other passes through it. What
//! is computed or checked in a block may be relied on in all the blocks that it dominates.
//!
//! ```text
//! preheader ─▶ header ─▶ ... ─▶ latch
//!                ▲                │
//!                └── back edge ───┘
//! ```
//!
//! Invariant: every loop has this shape, with one way in and one back edge.
//!
//! Dominators are found as in Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm"
//! (2001). With loops of this shape, one round of that algorithm is enough.

use super::{Block, BlockId, End, Graph, NodeId};
use crate::fault::spend;
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// The rank of a block that no path from the entry leads to.
const UNREACHED: u32 = u32::MAX;

type Blocks = SmallVec<[BlockId; 2]>;

/// It describes the graph as it was: a pass that changes jumps or branches must ask for a new one.
pub struct Flow {
    /// Reverse postorder: every block comes after its predecessors, but for back edges.
    pub order: Vec<BlockId>,
    /// Inner loops come before the loops around them.
    pub loops: Vec<Loop>,
    /// Each block's position in `order`.
    rank: SecondaryMap<BlockId, u32>,
    predecessors: SecondaryMap<BlockId, Blocks>,
    dominator: SecondaryMap<BlockId, BlockId>,
}

/// The latest analysis of a graph, and the edges that it was made from.
#[derive(Clone)]
pub(super) struct LastFlow {
    edges: Vec<Option<BlockId>>,
    flow: Rc<Flow>,
}

pub struct Loop {
    pub header: BlockId,
    /// The one block that enters the loop.
    pub preheader: BlockId,
    /// The one block that jumps back to the header.
    pub latch: BlockId,
    /// In reverse postorder, the header first.
    pub blocks: Vec<BlockId>,
}

/// A block as a walk of the dominator tree meets it.
#[derive(Clone, Copy)]
pub struct Visit {
    pub block: BlockId,
    /// How many other blocks dominate it.
    pub depth: usize,
}

/// A bit whose value is known.
#[derive(Clone, Copy)]
pub struct Condition {
    pub bit: NodeId,
    pub truth: bool,
}

impl Graph {
    /// Empties the blocks that nothing reaches, and analyses the rest.
    pub fn flow(&mut self) -> Rc<Flow> {
        spend(self.nodes.len() + self.blocks.len());
        // Most passes change no edge, and to see that is far quicker than to analyse them again.
        if let Some(last) = &self.last_flow
            && self.edges().eq(last.edges.iter().copied())
        {
            return last.flow.clone();
        }
        let flow = Rc::new(Flow::of(self));
        for (id, block) in &mut self.blocks {
            if !flow.reaches(id) {
                *block = Block::default();
            }
        }
        self.last_flow = Some(LastFlow {
            edges: self.edges().collect(),
            flow: flow.clone(),
        });
        flow
    }

    /// The successors of each block in turn, with `None` after them.
    fn edges(&self) -> impl Iterator<Item = Option<BlockId>> {
        self.blocks.values().flat_map(|block| {
            let successors = block.end.successors().iter().copied();
            successors.map(Some).chain([None])
        })
    }

    /// If a branch leads to `block`: what that says of its bit, wherever `block` dominates.
    pub fn entry_condition(&self, flow: &Flow, block: BlockId) -> Option<Condition> {
        let &[from] = flow.predecessors(block) else {
            return None;
        };
        let End::Branch(bit, [if_true, _]) = self[from].end else {
            return None;
        };
        let truth = block == if_true;
        Some(Condition { bit, truth })
    }
}

impl Flow {
    pub fn of(graph: &Graph) -> Self {
        let mut flow = Self {
            order: reverse_postorder(graph),
            loops: Vec::new(),
            rank: graph.block_table(UNREACHED),
            predecessors: graph.block_table(Blocks::new()),
            dominator: graph.block_table(Graph::ENTRY),
        };
        for (position, &block) in flow.order.iter().enumerate() {
            flow.rank[block] = position as u32;
            for &successor in graph[block].end.successors() {
                flow.predecessors[successor].push(block);
            }
        }
        for &block in &flow.order[1..] {
            flow.dominator[block] = flow.find_dominator(block);
        }
        // An inner header comes after an outer one, so going backwards finds inner loops first.
        for &block in flow.order.iter().rev() {
            if let Some(found) = flow.find_loop(graph, block) {
                flow.loops.push(found);
            }
        }
        flow
    }

    pub fn reaches(&self, block: BlockId) -> bool {
        self.rank[block] != UNREACHED
    }

    /// In reverse postorder, so a loop's preheader comes before its latch.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[block]
    }

    fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.rank[from] >= self.rank[to]
    }

    pub fn loop_headed_by(&self, block: BlockId) -> Option<&Loop> {
        // Most blocks are no header, and this says so without a search.
        let &last = self.predecessors(block).last()?;
        if !self.is_back_edge(last, block) {
            return None;
        }
        self.loops.iter().find(|found| found.header == block)
    }

    pub fn is_loop_header(&self, block: BlockId) -> bool {
        self.loop_headed_by(block).is_some()
    }

    /// How many loops each block is in.
    pub fn loop_depths(&self, graph: &Graph) -> SecondaryMap<BlockId, u32> {
        let mut depths = graph.block_table(0);
        for found in &self.loops {
            for &block in &found.blocks {
                depths[block] += 1;
            }
        }
        depths
    }

    /// The nearest other block that dominates this one. The entry is its own.
    pub fn dominator(&self, block: BlockId) -> BlockId {
        self.dominator[block]
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: BlockId, mut block: BlockId) -> bool {
        while self.rank[block] > self.rank[above] {
            block = self.dominator[block];
        }
        block == above
    }

    /// The blocks, so ordered that each is followed at once by those that it dominates.
    pub fn dominator_preorder(&self, graph: &Graph) -> Vec<Visit> {
        let mut children = graph.block_table(Blocks::new());
        for &block in &self.order[1..] {
            children[self.dominator[block]].push(block);
        }
        let mut preorder = Vec::with_capacity(self.order.len());
        let mut stack = vec![Visit {
            block: Graph::ENTRY,
            depth: 0,
        }];
        while let Some(visit) = stack.pop() {
            preorder.push(visit);
            // Pushed backwards, they come off in reverse postorder: a merge follows its paths.
            let depth = visit.depth + 1;
            for &block in children[visit.block].iter().rev() {
                stack.push(Visit { block, depth });
            }
        }
        preorder
    }

    /// A back edge comes from a block that the header dominates, so it cannot change the answer.
    /// The other predecessors are earlier in the order, and their dominators are known.
    fn find_dominator(&self, block: BlockId) -> BlockId {
        self.predecessors(block)
            .iter()
            .copied()
            .filter(|&from| !self.is_back_edge(from, block))
            .reduce(|one, other| self.common_dominator(one, other))
            .unwrap_or(Graph::ENTRY)
    }

    /// Climbs the dominator tree from whichever block is later, until the two meet.
    fn common_dominator(&self, mut one: BlockId, mut other: BlockId) -> BlockId {
        while one != other {
            if self.rank[one] > self.rank[other] {
                one = self.dominator[one];
            } else {
                other = self.dominator[other];
            }
        }
        one
    }

    /// The *natural loop* of a back edge: whatever reaches the latch without passing the header.
    fn find_loop(&self, graph: &Graph, header: BlockId) -> Option<Loop> {
        let &[preheader, latch] = self.predecessors(header) else {
            return None;
        };
        if !self.is_back_edge(latch, header) {
            return None;
        }
        let mut inside = graph.block_set();
        inside.insert(header);
        let mut worklist = vec![latch];
        while let Some(block) = worklist.pop() {
            if inside.insert(block) {
                worklist.extend(self.predecessors(block));
            }
        }
        let in_order = self.order.iter().copied();
        Some(Loop {
            header,
            preheader,
            latch,
            blocks: in_order.filter(|&block| inside.contains(block)).collect(),
        })
    }
}

/// A depth-first search. It keeps a stack of its own, since a graph may be too deep to recurse on.
fn reverse_postorder(graph: &Graph) -> Vec<BlockId> {
    struct Step<'a> {
        block: BlockId,
        untried: std::slice::Iter<'a, BlockId>,
    }
    let step_to = |block: BlockId| Step {
        block,
        untried: graph[block].end.successors().iter(),
    };

    let mut postorder = Vec::new();
    let mut seen = graph.block_set();
    seen.insert(Graph::ENTRY);
    let mut path = vec![step_to(Graph::ENTRY)];
    while let Some(step) = path.last_mut() {
        // Trying the last successor first puts the first one first, once the order is reversed.
        if let Some(&next) = step.untried.next_back() {
            if seen.insert(next) {
                path.push(step_to(next));
            }
        } else {
            postorder.push(step.block);
            path.pop();
        }
    }
    postorder.reverse();
    postorder
}
