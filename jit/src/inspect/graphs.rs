//! A graph as lines of text, each of which still knows its node and where that came from.

use crate::graph::{BlockId, Flow, Graph, Names, NodeId, Op, OriginId, Printer};
use crate::passes::optimise_observed;
use cranelift_entity::SecondaryMap;
use gracejit_runtime::compiler::Runtime;

pub struct Listing {
    /// The pass that left the graph so, or `build`.
    pub pass: &'static str,
    /// Each comes after those that lead to it, but for the back edges of loops.
    pub blocks: Vec<BlockListing>,
}

#[derive(PartialEq)]
pub struct BlockListing {
    pub number: u32,
    /// With its phis, as the text form has it.
    pub heading: String,
    pub is_cold: bool,
    pub phis: Vec<NodeLine>,
    pub nodes: Vec<NodeLine>,
    pub end: String,
    pub successors: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NodeLine {
    pub node: u32,
    pub text: String,
    pub origin: usize,
    pub inputs: Vec<u32>,
}

const HELD: &str = "another new object holds it";

/// An object that the optimiser could not do without.
pub struct Allocation {
    /// Such as `a block`.
    pub what: String,
    pub origin: usize,
    pub is_in_loop: bool,
    /// It exists because another new object holds it.
    pub is_part: bool,
    /// Why it must exist, such as `it is stored in another object`.
    pub escape: String,
}

/// Optimises the graph, and lists it after each pass that changed it, or only at the end.
pub(super) fn optimise(graph: &mut Graph, runtime: &Runtime, shows_passes: bool) -> Vec<Listing> {
    if !shows_passes {
        optimise_observed(graph, |_, _| {});
        return vec![listing("the passes", graph, runtime)];
    }
    let mut listings = vec![listing("build", graph, runtime)];
    optimise_observed(graph, |pass, graph| {
        let after = listing(pass, graph, runtime);
        if listings
            .last()
            .is_none_or(|before| !before.reads_like(&after))
        {
            listings.push(after);
        }
    });
    listings
}

impl Listing {
    fn reads_like(&self, other: &Self) -> bool {
        self.lines().eq(other.lines())
    }

    fn lines(&self) -> impl Iterator<Item = &String> {
        self.blocks.iter().flat_map(|block| {
            let nodes = block.nodes.iter().map(|line| &line.text);
            [&block.heading]
                .into_iter()
                .chain(nodes)
                .chain([&block.end])
        })
    }
}

fn listing(pass: &'static str, graph: &Graph, runtime: &Runtime) -> Listing {
    let printer = Printer {
        graph,
        names: Names(Some(runtime)),
    };
    let flow = Flow::of(graph);
    let origins = graph.shown_origins();
    let blocks = flow
        .order
        .iter()
        .map(|&block| block_listing(&printer, &flow, &origins, block));
    Listing {
        pass,
        blocks: blocks.collect(),
    }
}

fn block_listing(
    printer: &Printer,
    flow: &Flow,
    origins: &SecondaryMap<NodeId, OriginId>,
    id: BlockId,
) -> BlockListing {
    let graph = printer.graph;
    let block = &graph[id];
    let line = |node: NodeId, text, inputs: &[NodeId]| NodeLine {
        node: node.0,
        text,
        origin: origins[node].0 as usize,
        inputs: inputs.iter().map(|input| input.0).collect(),
    };
    let phi_line = |(index, &phi): (usize, &NodeId)| {
        let jumps = flow
            .predecessors(id)
            .iter()
            .map(|&from| graph[from].end.arguments());
        let inputs: Vec<_> = jumps.map(|arguments| arguments[index]).collect();
        let ty = printer.names.type_text(graph[phi].ty);
        line(
            phi,
            format!("{phi}: {ty} = phi {}", printer.list_text(&inputs)),
            &inputs,
        )
    };
    let node_line = |&node: &NodeId| {
        let inputs = match graph[node].exit {
            Some(exit) if graph[node].op == Op::Checkpoint => &graph[exit].values[..],
            _ => &graph[node].arguments,
        };
        line(node, printer.node_text(node), inputs)
    };
    BlockListing {
        number: id.0,
        heading: printer.heading_text(id),
        is_cold: block.is_cold,
        phis: block.parameters.iter().enumerate().map(phi_line).collect(),
        nodes: block.nodes.iter().map(node_line).collect(),
        end: printer.end_text(&block.end),
        successors: block.end.successors().iter().map(|next| next.0).collect(),
    }
}

/// Those of an optimised graph, apart from the ones in cold blocks.
pub(super) fn allocations(graph: &Graph, runtime: &Runtime) -> Vec<Allocation> {
    let flow = Flow::of(graph);
    let depths = flow.loop_depths(graph);
    let mut found = Vec::new();
    for &block in flow.order.iter().filter(|&&block| !graph[block].is_cold) {
        for &node in &graph[block].nodes {
            if let Op::Allocate(layout) = graph[node].op {
                let escape = escape_of(graph, &flow, node);
                found.push(Allocation {
                    what: runtime.layout_description(layout),
                    origin: graph[node].origin.0 as usize,
                    is_in_loop: depths[block] > 0,
                    is_part: escape == HELD,
                    escape,
                });
            }
        }
    }
    found
}

fn escape_of(graph: &Graph, flow: &Flow, object: NodeId) -> String {
    let is_object = |&value: &NodeId| graph.root(value) == object;
    let use_by = |user: NodeId| {
        let arguments = &graph[user].arguments;
        let position = arguments.iter().rposition(is_object)?;
        Some(match graph[user].op {
            Op::Call(callee) => match callee.code() {
                Some(code) => format!(
                    "it is passed to {}, which was not inlined",
                    code.function().name
                ),
                None => "it is passed to a method that was not inlined".into(),
            },
            Op::CallCached(request) => {
                format!(
                    "it is passed to {}, whose receivers are of too many classes to inline",
                    request.selector()
                )
            }
            Op::Primitive { .. } | Op::Perform => "it is passed to the runtime".into(),
            Op::StoreElement(_) if position > 0 => "it is stored in a collection".into(),
            Op::Store(_) if position > 0 => "it is stored in a variable or a field".into(),
            Op::Allocate(_) => HELD.into(),
            _ => return None,
        })
    };
    let by_node = graph.nodes_in(&flow.order).find_map(use_by);
    by_node.unwrap_or_else(|| "it is returned, or meets other objects where paths merge".into())
}
