//! Finding the uses of nodes, including those that are hidden in exits.

use super::flow::Flow;
use super::{BlockId, ExitId, Graph, NodeId, Op};
use crate::fault::spend;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub type UseCounts = SecondaryMap<NodeId, u32>;

impl Graph {
    /// Visits the values that an exit needs computed: its own, and the arguments of those that it
    /// makes itself.
    pub fn for_each_exit_value(&self, exit: ExitId, mut visit: impl FnMut(NodeId)) {
        // The search is breadth first. Virtual objects may form a cycle, so each is queued once.
        let mut queue = SmallVec::<[NodeId; 16]>::new();
        let mut queued = FxHashSet::default();
        let mut values: &[NodeId] = &self[exit].values;
        for next in 0.. {
            spend(values.len());
            for &value in values {
                if !self[value].is_made_by_exit() {
                    visit(value);
                } else if queued.insert(value) {
                    queue.push(value);
                }
            }
            let Some(&made) = queue.get(next) else {
                break;
            };
            values = &self[made].arguments;
        }
    }

    /// Visits every value that a block's nodes, their exits and its end use.
    pub fn for_each_use_in(&self, block: BlockId, mut visit: impl FnMut(NodeId)) {
        let block = &self[block];
        spend(block.nodes.len());
        let mut exits: Vec<ExitId> = block.end.exit().into_iter().collect();
        for &node in &block.nodes {
            self[node].arguments.iter().copied().for_each(&mut visit);
            exits.extend(self[node].exit);
        }
        block.end.arguments().iter().copied().for_each(&mut visit);
        exits.dedup();
        for exit in exits {
            self.for_each_exit_value(exit, &mut visit);
        }
    }

    /// How often each node is used by nodes, exits and the ends of blocks.
    pub fn count_uses(&self, flow: &Flow) -> UseCounts {
        let mut uses = self.node_table(0);
        for &block in &flow.order {
            for &node in &self[block].nodes {
                for &argument in &self[node].arguments {
                    uses[argument] += 1;
                }
                // An exit counts once, at its checkpoint, however many guards share it.
                if self[node].op == Op::Checkpoint {
                    let exit = self[node].exit.expect("a checkpoint has an exit");
                    self.for_each_exit_value(exit, |value| uses[value] += 1);
                }
            }
            for &argument in self[block].end.arguments() {
                uses[argument] += 1;
            }
        }
        uses
    }
}
