//! Checks a graph before it becomes code, and in tests after every pass.
//!
//! - Every reachable block is closed, and each jump has an argument for each parameter of its
//!   target.
//! - Each target of a branch has one predecessor and no parameters.
//! - Every use, by a node or through an exit, is dominated by its definition.
//! - Every guard has an exit, and a phi's arguments have its representation.

use super::flow::Flow;
use super::{BlockId, End, ExitId, Graph, Node, NodeId, Op, Type};
use cranelift_entity::SecondaryMap;

pub fn verify(graph: &Graph) -> Result<(), String> {
    let flow = Flow::of(graph);
    let mut verifier = Verifier {
        graph,
        flow: &flow,
        defined_in: graph.node_table(None),
    };
    for &block in &flow.order {
        verifier.check_block(block)?;
    }
    Ok(())
}

struct Verifier<'a> {
    graph: &'a Graph,
    flow: &'a Flow,
    /// The block of each node met so far. A use that comes before its definition finds nothing.
    defined_in: SecondaryMap<NodeId, Option<BlockId>>,
}

impl Verifier<'_> {
    fn check_block(&mut self, block: BlockId) -> Result<(), String> {
        let graph = self.graph;
        for &phi in &graph[block].parameters {
            self.defined_in[phi] = Some(block);
        }
        for &id in &graph[block].nodes {
            let node = &graph[id];
            self.check_uses(block, &node.arguments, node.exit)?;
            if self.needs_exit(node) && node.exit.is_none() {
                return Err(format!("the guard {id} has no exit"));
            }
            self.defined_in[id] = Some(block);
        }
        let end = &graph[block].end;
        self.check_uses(block, end.arguments(), end.exit())?;
        if !self.is_proper_end(end) {
            return Err(format!("{block} does not end properly"));
        }
        Ok(())
    }

    fn check_uses(
        &self,
        block: BlockId,
        arguments: &[NodeId],
        exit: Option<ExitId>,
    ) -> Result<(), String> {
        let mut uses = arguments.to_vec();
        if let Some(exit) = exit {
            self.graph
                .for_each_exit_value(exit, |value| uses.push(value));
        }
        for node in uses {
            if !self.is_available(node, block) {
                return Err(format!("{block} uses {node} where it is not defined"));
            }
        }
        Ok(())
    }

    fn is_available(&self, node: NodeId, block: BlockId) -> bool {
        self.graph[node].op.is_constant()
            || self.defined_in[node].is_some_and(|home| self.flow.dominates(home, block))
    }

    fn needs_exit(&self, node: &Node) -> bool {
        match node.op {
            // Unboxing what is known to be a number cannot fail.
            Op::ToFloat => !self.graph[node.arguments[0]].ty.is_number(),
            op => op.is_guard(),
        }
    }

    fn is_proper_end(&self, end: &End) -> bool {
        let graph = self.graph;
        let is_private = |&target: &BlockId| {
            self.flow.predecessors(target).len() == 1 && graph[target].parameters.is_empty()
        };
        match end {
            End::Open => false,
            End::Jump(target, arguments) => {
                let representation = |&node: &NodeId| representation(graph[node].ty);
                let wanted = graph[*target].parameters.iter().map(representation);
                wanted.eq(arguments.iter().map(representation))
            }
            End::Branch(bit, targets) => {
                graph[*bit].ty == Type::Bit && targets.iter().all(is_private)
            }
            End::Switch(_, switch) => switch.targets.iter().all(is_private),
            End::Return(_) | End::Leave(..) => true,
        }
    }
}

/// How the processor holds a value of this type. Every boxed value is a word to it.
fn representation(ty: Type) -> Type {
    match ty {
        Type::Float | Type::Bit | Type::Ints | Type::Floats => ty,
        _ => Type::Word,
    }
}
