//! If-conversion: where a branch only chooses between cheap values, computes both and selects one.
//!
//! The branch of `min(a, b)`, or of `if (x < 0) then { -x } else { x }`, often goes by the data. A
//! wrong prediction costs as much as dozens of instructions, and a selection is never wrong. A loop
//! that is left without branches may be vectorised too.
//!
//! ```text
//! before                         │ after selects
//! block0():                      │ block0():
//!     v0 = input 0               │     v0 = input 0
//!     v1 = int_less v0, 0        │     v1 = int_less v0, 0
//!     branch v1, block1, block2  │     v2 = int_subtract 0, v0
//! block1():                      │     v21 = select v1, v2, v0
//!     v2 = int_subtract 0, v0    │     return v21
//!     jump block3(v2)            │
//! block2():                      │
//!     jump block3(v0)            │
//! block3(v3: any):               │
//!     return v3                  │
//! ```
//!
//! It is sound because the nodes that now run on both paths neither read memory nor fail, and the
//! result of the path that was not meant is dropped. The one exception is a check for overflow.
//! That is made after the selection, where it can fail only if its own path was meant.
//!
//! The method is from Allen, Kennedy, Porterfield and Warren, "Conversion of Control Dependence to
//! Data Dependence" (1983).

use super::front_loop::append;
use super::simplify;
use crate::graph::{BlockId, End, FloatOp, Graph, IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::Comparison;

/// More instructions than this would cost too much where the branch is predictable after all.
const MOST_INSTRUCTIONS: usize = 5;
/// Each round converts the innermost of nested choices.
const MOST_ROUNDS: usize = 3;

pub fn run(graph: &mut Graph) {
    for _ in 0..MOST_ROUNDS {
        let mut changed = false;
        for &head in &graph.flow().order {
            if let Some(diamond) = Diamond::at(graph, head)
                && diamond.is_worth_converting(graph)
            {
                diamond.convert(graph);
                changed = true;
            }
        }
        if !changed {
            return;
        }
        simplify::run(graph);
    }
}

/// A branch whose two *arms* each jump to the same block.
struct Diamond {
    head: BlockId,
    bit: NodeId,
    arms: [BlockId; 2],
    merge: BlockId,
    /// One for each phi of the merge.
    choices: Vec<Choice>,
}

#[derive(Clone, Copy)]
struct Choice {
    if_true: NodeId,
    if_false: NodeId,
}

impl Diamond {
    fn at(graph: &Graph, head: BlockId) -> Option<Self> {
        let End::Branch(bit, arms @ [yes, no]) = graph[head].end else {
            return None;
        };
        let (End::Jump(merge, from_yes), End::Jump(other, from_no)) =
            (&graph[yes].end, &graph[no].end)
        else {
            return None;
        };
        let choice = |(&if_true, &if_false)| Choice { if_true, if_false };
        (merge == other).then(|| Self {
            head,
            bit,
            arms,
            merge: *merge,
            choices: from_yes.iter().zip(from_no).map(choice).collect(),
        })
    }

    fn is_worth_converting(&self, graph: &Graph) -> bool {
        if self.arms.iter().any(|&arm| graph[arm].is_cold) {
            return false;
        }
        let of_nodes = graph
            .nodes_in(&self.arms)
            .map(|node| self.cost_of_node(graph, node));
        let of_choices = self
            .choices
            .iter()
            .map(|&choice| self.cost_of_choice(graph, choice));
        let cost: Option<usize> = of_nodes.chain(of_choices).sum();
        cost.is_some_and(|cost| cost <= MOST_INSTRUCTIONS)
    }

    /// It is `None` for a node that may not run on the wrong path.
    fn cost_of_node(&self, graph: &Graph, node: NodeId) -> Option<usize> {
        use IntOp::*;
        match graph[node].op {
            // A checkpoint is not among these, since its exit would be wrong for the other path.
            Op::Refine | Op::AsInt => Some(0),
            Op::Int(Add | Subtract | Multiply | And | Or | Xor) => Some(1),
            Op::Int(ShiftLeft | ShiftRight | ShiftRightUnsigned) => Some(1),
            Op::Arithmetic(FloatOp::Add | FloatOp::Subtract | FloatOp::Negate) => Some(1),
            Op::CompareInts(_) | Op::Wrap | Op::Not | Op::Select => Some(1),
            Op::Narrow { .. } if self.can_check_later(graph, node) => Some(1),
            _ => None,
        }
    }

    /// Whether a check for overflow gives just one phi its value, where the other arm gives that
    /// phi something that would pass the check.
    fn can_check_later(&self, graph: &Graph, check: NodeId) -> bool {
        let is_last = |&arm: &BlockId| graph[arm].nodes.last() == Some(&check);
        let is_alone = |node: NodeId| node == check || !matches!(graph[node].op, Op::Narrow { .. });
        let mut others = self
            .choices
            .iter()
            .filter_map(|choice| choice.other_than(check));
        self.arms.iter().any(is_last)
            && graph.nodes_in(&self.arms).all(is_alone)
            && others
                .next()
                .is_some_and(|other| graph[other].ty == Type::Int)
            && others.next().is_none()
    }

    fn cost_of_choice(&self, graph: &Graph, choice: Choice) -> Option<usize> {
        match graph[choice.if_true].ty {
            _ if choice.if_true == choice.if_false => Some(0),
            // For doubles, x86-64 selects only the lesser or the greater without a branch.
            Type::Float => self.as_less_than(graph, choice).map(|_| 1),
            _ => Some(1),
        }
    }

    /// The operands of `<` that make the diamond's bit, if the choice is between those very two.
    fn as_less_than(&self, graph: &Graph, choice: Choice) -> Option<[NodeId; 2]> {
        let operands = match (graph[self.bit].op, &graph[self.bit].arguments[..]) {
            (Op::CompareFloats(Comparison::Less), &[left, right]) => [left, right],
            (Op::CompareFloats(Comparison::Greater), &[left, right]) => [right, left],
            _ => return None,
        };
        (choice.other_than(operands[0]) == Some(operands[1])).then_some(operands)
    }

    fn convert(&self, graph: &mut Graph) {
        let mut check = None;
        for node in graph.nodes_in(&self.arms).collect::<Vec<_>>() {
            match graph[node].op {
                Op::Narrow { .. } => check = Some(node),
                _ => graph[self.head].nodes.push(node),
            }
        }
        let mut inputs = Vec::new();
        for &choice in &self.choices {
            inputs.push(match check {
                Some(check) if choice.other_than(check).is_some() => {
                    self.select_and_check(graph, choice, check)
                }
                _ => self.select(graph, choice),
            });
        }
        graph[self.head].end = End::Jump(self.merge, inputs);
    }

    fn select(&self, graph: &mut Graph, choice: Choice) -> NodeId {
        let Choice { if_true, if_false } = choice;
        if if_true == if_false {
            return if_true;
        }
        let bit = match self.as_less_than(graph, choice) {
            Some(operands) => append(
                graph,
                self.head,
                Op::CompareFloats(Comparison::Less),
                &operands,
            ),
            None => self.bit,
        };
        let select = append(graph, self.head, Op::Select, &[bit, if_true, if_false]);
        graph[select].ty = graph[if_true].ty.join(graph[if_false].ty);
        select
    }

    /// Selects the word that `check` was given, and then checks whatever has been selected.
    fn select_and_check(&self, graph: &mut Graph, choice: Choice, check: NodeId) -> NodeId {
        let word = graph[check].arguments[0];
        let unchecked = |value| if value == check { word } else { value };
        let choice = Choice {
            if_true: unchecked(choice.if_true),
            if_false: unchecked(choice.if_false),
        };
        graph[check].arguments[0] = self.select(graph, choice);
        graph[self.head].nodes.push(check);
        check
    }
}

impl Choice {
    /// If `one` is among the two values, the other.
    fn other_than(self, one: NodeId) -> Option<NodeId> {
        match one {
            _ if one == self.if_true => Some(self.if_false),
            _ if one == self.if_false => Some(self.if_true),
            _ => None,
        }
    }
}
