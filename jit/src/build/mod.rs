//! Builds a graph from bytecode and its feedback, inlining as it goes.
//!
//! The builder walks each function once, in order, keeping the SSA value of every register. It
//! guesses that the future will be like the past: code that has never run is not compiled, and a
//! site is compiled for what it has seen. Each guess is a guard.
//!
//! A failed guard need not resume at its own instruction. It resumes at the last *checkpoint*, the
//! first point since the last side effect, so the guards between two effects share one exit.
//!
//! | file | builds |
//! |---|---|
//! | `instructions` | each instruction, mostly by way of the files below |
//! | `requests`, `inlining`, `decision` | inline caches and calls; which of them to inline, and why |
//! | `control`, `loops`, `unwinding` | jumps and merges; loops; returns and exceptions |
//! | `objects`, `fields` | construction and slots; what fields are known to hold |
//! | `intrinsics`, `numbers`, `strings`, `string_comparisons`, `types` | primitives in line |
//! | `collections`, `lists`, `elements` | those of arrays and of lists; their unboxed elements |
//! | `emit`, `paths`, `dominance` | the nodes and blocks that all of those are made of |
//!
//! Invariant: an instruction makes its guards before its effects, so that it can be run again.

#![forbid(unsafe_code)]

mod collections;
mod control;
mod decision;
mod dominance;
mod elements;
mod emit;
mod fields;
mod inlining;
mod instructions;
mod intrinsics;
mod lists;
mod loops;
mod numbers;
mod objects;
mod paths;
mod requests;
mod root;
mod string_comparisons;
mod strings;
mod types;
mod unwinding;

pub use decision::{Decision, Verdict};
pub use inlining::{HOT_LOOP_TURNS, MOST_ROOT_REGISTERS};
pub use root::Root;

use crate::graph::{BlockId, End, ExitId, Graph, NodeId, Op, OriginId, Type};
use cranelift_entity::EntityRef;
use dominance::Dominators;
use gracejit_ir::Register;
use gracejit_runtime::compiler::{
    Callee, Code, CodeRef, Place, Ref, Request, Runtime, Seen, Site, Validity, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::rc::Rc;

/// How much to guess from feedback. It lessens when compiled code has had to be discarded again and
/// again.
#[derive(Clone, Copy, PartialEq)]
pub enum Speculation {
    /// That values will be as they were, and that code which has not run never will.
    Full,
    /// Only the first of those.
    OnlyOfValues,
    None,
}

pub struct Built {
    pub graph: Graph,
    /// The runtime makes this false when a fact that the graph relies on stops being true.
    pub validity: Rc<Validity>,
    /// What the code calls. Each needs an entry before the code runs.
    pub callees: Vec<Call<Callee>>,
    pub cached_requests: Vec<Call<Request>>,
    /// In the order of the calls, each before those within it.
    pub decisions: Vec<Decision>,
}

pub struct Call<T> {
    pub of: Ref<T>,
    pub input_count: usize,
}

/// The SSA value of each register, or `None` where it is dead.
type Registers = Vec<Option<NodeId>>;

/// A point from which the interpreter can go on, because nothing that it would do again has had an
/// effect.
#[derive(Clone, Copy, PartialEq)]
struct Checkpoint {
    exit: ExitId,
    /// How many nodes there were when it was made.
    node_count: usize,
}

/// A path that has jumped forward, and waits for the builder to reach its target.
struct Edge {
    block: BlockId,
    registers: Registers,
    checkpoint: Option<Checkpoint>,
}

/// A path that has produced a value, and waits to be merged with others.
#[derive(Clone, Copy)]
struct Arrival {
    block: BlockId,
    value: NodeId,
    checkpoint: Option<Checkpoint>,
}

/// One function being walked: the root, or one inlined in it.
struct Activation {
    code: CodeRef,
    pc: usize,
    registers: Registers,
    /// By the instruction that they wait for.
    edges: BTreeMap<usize, Vec<Edge>>,
    returns: Vec<Arrival>,
    home: Option<NodeId>,
    /// Unwindings that leave the activation and must close its home.
    leaving: unwinding::Handler,
    /// Unwindings that the `attempt` in progress stops.
    catching: Option<unwinding::Handler>,
    /// The request that it is inlined for.
    caller: Option<OriginId>,
    /// About how often it runs for each run of the root.
    frequency: f32,
}

struct Builder<'vm> {
    runtime: Runtime<'vm>,
    root: Root,
    speculation: Speculation,
    /// How large the graphs of earlier compilations were.
    graph_sizes: &'vm FxHashMap<CodeRef, usize>,

    graph: Graph,
    validity: Rc<Validity>,
    dominators: Dominators,
    callees: Vec<Call<Callee>>,
    cached_requests: Vec<Call<Request>>,
    decisions: Vec<Decision>,

    /// The block that is being added to, or `None` where no path leads.
    current: Option<BlockId>,
    activations: Vec<Activation>,
    /// `None` after an effect, until a guard needs a new one.
    checkpoint: Option<Checkpoint>,
    /// That of the current instruction, once it has made a node.
    origin: Option<OriginId>,
    initialised: objects::InitialisedSlots,
    /// The loads of fields that are sure to have been initialised.
    set_fields: FxHashSet<NodeId>,
}

/// Every object must be old, so that those that become constants stay in place.
pub fn build(
    runtime: Runtime,
    root: Root,
    speculation: Speculation,
    graph_sizes: &FxHashMap<CodeRef, usize>,
) -> Built {
    let mut builder = Builder {
        runtime,
        root,
        speculation,
        graph_sizes,
        graph: Graph::default(),
        validity: Rc::default(),
        dominators: Dominators::default(),
        callees: Vec::new(),
        cached_requests: Vec::new(),
        decisions: Vec::new(),
        current: None,
        activations: Vec::new(),
        checkpoint: None,
        origin: None,
        initialised: Default::default(),
        set_fields: FxHashSet::default(),
    };
    builder.build_root();
    Built {
        graph: builder.graph,
        validity: builder.validity,
        callees: builder.callees,
        cached_requests: builder.cached_requests,
        decisions: builder.decisions,
    }
}

/// Whether the interpreter may need the register from this instruction on. Unwinding needs a home.
fn is_live(code: &Code, pc: usize, register: u32) -> bool {
    code.liveness().is_live_before(pc, Register(register))
        || code.home_at(pc) == Some(Register(register))
}

impl Builder<'_> {
    fn build_root(&mut self) {
        let Root { code, back_edge } = self.root;
        let instructions = self.root.instructions();
        let entry = self.graph.add_block();
        self.dominators.add_block(entry, &[]);
        self.current = Some(entry);
        self.push_activation(code, None, 1.0);
        self.move_to(instructions.start);
        self.origin();
        match back_edge {
            None => self.take_method_inputs(code),
            Some(_) => self.take_frame(code, instructions.start),
        }

        self.walk(instructions.clone());

        // Whatever still waits has left the loop, and the instructions after that are the
        // interpreter's.
        self.jump_to(instructions.end);
        while let Some((target, edges)) = self.top().edges.pop_first() {
            self.merge_edges(target, edges);
            self.checkpoint = None;
            let origin = self.origin();
            self.graph[origin].ends_loop = true;
            self.leave();
        }
        if let Some(result) = self.pop_activation() {
            self.end_block(End::Return(result));
        }
    }

    fn take_method_inputs(&mut self, code: CodeRef) {
        self.graph.input_count = Some(code.input_count() as usize);
        for register in (0..code.input_count()).filter(|&register| is_live(&code, 0, register)) {
            self.take_input(register);
        }
    }

    /// A loop is entered in the middle of an activation, with all the registers of its frame.
    fn take_frame(&mut self, code: CodeRef, header: usize) {
        for register in (0..code.frame_size()).filter(|&register| is_live(&code, header, register))
        {
            self.take_input(register);
        }
        self.top().home = code
            .home()
            .and_then(|home| self.top().registers[home.register.index()]);
    }

    fn take_input(&mut self, register: u32) {
        let code = self.root.code;
        let value = match (register, self.runtime.only_receiver(&code)) {
            (0, Some(module)) => self.constant(module),
            // The code is a copy for this one layout.
            (0, None) => self.emit_as(Op::Input(0), &[], Type::Layout(code.receiver())),
            _ => self.emit(Op::Input(register), &[]),
        };
        self.top().registers[register as usize] = Some(value);
    }

    fn push_activation(&mut self, code: CodeRef, caller: Option<OriginId>, frequency: f32) {
        self.activations.push(Activation {
            code,
            pc: 0,
            registers: vec![None; code.frame_size() as usize],
            edges: BTreeMap::new(),
            returns: Vec::new(),
            home: None,
            leaving: Default::default(),
            catching: None,
            caller,
            frequency,
        });
        self.origin = None;
    }

    /// Merges the activation's returns, and gives its result unless it never returns.
    fn pop_activation(&mut self) -> Option<NodeId> {
        self.land_at_home();
        let returns = std::mem::take(&mut self.top().returns);
        let result = self.merge_arrivals(&returns);
        self.checkpoint =
            paths::shared_checkpoint(returns.iter().map(|arrival| arrival.checkpoint));
        if let (Some(home), Some(_)) = (self.top().home, result) {
            self.close_home(home);
        }
        self.activations.pop();
        self.origin = None;
        result
    }

    fn top(&mut self) -> &mut Activation {
        self.activations
            .last_mut()
            .expect("the root is always active")
    }

    /// The instruction that is being built.
    fn here(&self) -> Place {
        let top = self.activations.last().expect("the root is always active");
        Place {
            code: top.code,
            pc: top.pc,
        }
    }

    fn move_to(&mut self, pc: usize) {
        self.top().pc = pc;
        self.origin = None;
    }

    fn register(&mut self, register: Register) -> NodeId {
        self.top().registers[register.index()]
            .expect("verified bytecode writes a register before it reads it")
    }

    fn set_register(&mut self, register: Register, value: NodeId) {
        self.top().registers[register.index()] = Some(value);
    }

    fn site(&self) -> Ref<Site> {
        let Place { code, pc } = self.here();
        code.site_ref(pc)
    }

    fn has_seen(&self, events: Seen) -> bool {
        self.site().has_seen(events)
    }

    /// How often guesses about this site have failed in a way that its feedback does not explain. A
    /// site that has no feedback, or whose feedback is not to be used, counts as the worst.
    fn wrong_guesses(&self) -> u8 {
        let site = self.site();
        if self.speculation == Speculation::None || !site.has_run() {
            u8::MAX
        } else {
            site.wrong_guesses()
        }
    }

    fn trusts_site(&self) -> bool {
        self.wrong_guesses() == 0
    }

    /// A constant of the running program. An object is kept alive and in place from now on.
    fn constant(&mut self, value: Value) -> NodeId {
        let node_count = self.graph.nodes.len();
        let node = self.graph.constant(Op::Constant(value));
        let is_new = node.index() >= node_count;
        if is_new && value.is_object() {
            self.runtime.pin(value);
            self.graph[node].ty = Type::Layout(value.layout());
        }
        node
    }
}
