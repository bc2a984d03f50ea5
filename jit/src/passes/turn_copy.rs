//! Copies one turn of a loop: its blocks, their nodes, and the exits of those.

use crate::graph::{Block, BlockId, End, ExitId, Graph, Loop, NodeId, Op};
use rustc_hash::FxHashMap;

pub struct TurnCopy {
    blocks: FxHashMap<BlockId, BlockId>,
    nodes: FxHashMap<NodeId, NodeId>,
    exits: FxHashMap<ExitId, ExitId>,
}

/// The loop's blocks, and then those that it branches to only to leave compiled code.
pub fn blocks_of_turn(graph: &Graph, found: &Loop) -> Vec<BlockId> {
    let successors = found
        .blocks
        .iter()
        .flat_map(|&block| graph[block].end.successors());
    let leaving = successors.filter(|&&block| matches!(graph[block].end, End::Leave(..)));
    found.blocks.iter().chain(leaving).copied().collect()
}

impl TurnCopy {
    /// In the copy the header has no phis, but is given `values` for them. Its latch still jumps to
    /// the original header, and its branches out of the loop still go where they did.
    pub fn make(graph: &mut Graph, found: &Loop, values: &[NodeId]) -> Self {
        let originals = blocks_of_turn(graph, found);
        let phis = graph[found.header].parameters.iter().copied();
        let mut copy = Self {
            nodes: phis.zip(values.iter().copied()).collect(),
            blocks: originals
                .iter()
                .map(|&block| (block, graph.add_block()))
                .collect(),
            exits: FxHashMap::default(),
        };
        // In this order every node is copied before its users are.
        for block in originals {
            let copied = copy.block(block);
            graph[copied] = copy.copy_block(graph, block, found.header);
        }
        copy
    }

    /// The copy of a block of the turn. Any other stands for itself.
    pub fn block(&self, original: BlockId) -> BlockId {
        self.blocks.get(&original).copied().unwrap_or(original)
    }

    /// The same, for a node.
    pub fn node(&self, original: NodeId) -> NodeId {
        self.nodes.get(&original).copied().unwrap_or(original)
    }

    fn copy_block(&mut self, graph: &mut Graph, id: BlockId, header: BlockId) -> Block {
        let original = graph[id].clone();
        let mut block = Block {
            is_cold: original.is_cold,
            ..Block::default()
        };
        if id != header {
            block.parameters = original
                .parameters
                .iter()
                .map(|&phi| self.copy_node(graph, phi))
                .collect();
        }
        block.nodes = original
            .nodes
            .iter()
            .map(|&node| self.copy_node(graph, node))
            .collect();

        block.end = original.end;
        for argument in block.end.arguments_mut() {
            *argument = self.node(*argument);
        }
        for successor in block
            .end
            .successors_mut()
            .iter_mut()
            .filter(|block| **block != header)
        {
            *successor = self.block(*successor);
        }
        if let End::Leave(exit, _) = &mut block.end {
            *exit = self.copy_exit(graph, *exit);
        }
        block
    }

    fn copy_node(&mut self, graph: &mut Graph, original: NodeId) -> NodeId {
        let mut node = graph[original].clone();
        let copy = graph.add_node(node.op, &[], node.origin);
        // It is noted before its arguments are looked at, since a virtual object may lead to
        // itself.
        self.nodes.insert(original, copy);
        for argument in &mut node.arguments {
            *argument = self.value(graph, *argument);
        }
        node.exit = node.exit.map(|exit| self.copy_exit(graph, exit));
        graph[copy] = node;
        copy
    }

    /// A virtual object is in no block, so it is copied when it is first met.
    fn value(&mut self, graph: &mut Graph, original: NodeId) -> NodeId {
        match graph[original].op {
            Op::Virtual(_) if !self.nodes.contains_key(&original) => {
                self.copy_node(graph, original)
            }
            _ => self.node(original),
        }
    }

    fn copy_exit(&mut self, graph: &mut Graph, original: ExitId) -> ExitId {
        if let Some(&copy) = self.exits.get(&original) {
            return copy;
        }
        let mut exit = graph[original].clone();
        for value in &mut exit.values {
            *value = self.value(graph, *value);
        }
        let copy = graph.exits.push(exit);
        self.exits.insert(original, copy);
        copy
    }
}
