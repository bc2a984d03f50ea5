//! A basic block: nodes that run in order, and then one transfer of control.

use super::ids::{BlockId, ExitId, NodeId, OriginId};

#[derive(Clone, Default)]
pub struct Block {
    /// The phis. Each jump to the block has one argument for each.
    pub parameters: Vec<NodeId>,
    pub nodes: Vec<NodeId>,
    pub end: End,
    /// It is expected to run rarely, so its code is put out of the way.
    pub is_cold: bool,
    /// In a loop's header: the exit that resumes at the start of the loop, for guards moved before
    /// it.
    pub entry_exit: Option<ExitId>,
    /// In a loop's header: it is known to turn no more often than some collection is long.
    pub is_bounded_loop: bool,
    /// In a loop's header: it has been vectorised or unrolled, or is what was left over from that.
    pub is_final_loop: bool,
}

/// How a block ends: its *terminator*.
#[derive(Clone, Default)]
pub enum End {
    /// The block is still being built, or nothing reaches it.
    #[default]
    Open,
    /// Gives a value to each parameter of its target.
    Jump(BlockId, Vec<NodeId>),
    /// Goes to the first block if the bit is set, and otherwise to the second.
    Branch(NodeId, [BlockId; 2]),
    /// Goes where a table says for a word.
    Switch(NodeId, Box<Switch>),
    Return(NodeId),
    /// Leaves compiled code for the reason that the origin gives.
    Leave(ExitId, OriginId),
}

#[derive(Clone)]
pub struct Switch {
    /// In the order of their words.
    pub cases: Vec<Case>,
    /// The first is for any word that has no case.
    pub targets: Vec<BlockId>,
}

#[derive(Clone, Copy)]
pub struct Case {
    pub word: i64,
    /// An index into the targets.
    pub target: usize,
}

impl End {
    pub fn successors(&self) -> &[BlockId] {
        match self {
            Self::Jump(target, _) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            Self::Switch(_, switch) => &switch.targets,
            _ => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(target, _) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            Self::Switch(_, switch) => &mut switch.targets,
            _ => &mut [],
        }
    }

    /// The values that it uses, apart from those of an exit.
    pub fn arguments(&self) -> &[NodeId] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Branch(value, _) | Self::Switch(value, _) | Self::Return(value) => {
                std::slice::from_ref(value)
            }
            _ => &[],
        }
    }

    pub fn arguments_mut(&mut self) -> &mut [NodeId] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Branch(value, _) | Self::Switch(value, _) | Self::Return(value) => {
                std::slice::from_mut(value)
            }
            _ => &mut [],
        }
    }

    pub fn exit(&self) -> Option<ExitId> {
        match *self {
            Self::Leave(exit, _) => Some(exit),
            _ => None,
        }
    }
}
