//! The part of a compilation that needs no access to the machine, and the thread that runs it.

use crate::code_memory::CodeMemory;
use crate::exit_table::ExitTable;
use crate::fault::{CompileFault, ForcedFault, contain};
use crate::graph::{End, Graph, NodeId, Op, Origin, OriginId};
use crate::lower::{UnitAddresses, lower};
use crate::machine_code::{MachineCode, Marked, emit};
use crate::passes;
use crate::stubs::Addresses;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_entity::PrimaryMap;
use gracejit_runtime::compiler::{Place, Primitive, Ref, Stretch};
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

/// Cranelift takes some seconds and some hundreds of megabytes for a function of this many
/// instructions.
const MOST_INSTRUCTIONS: usize = 400_000;

pub struct Job {
    /// The driver knows the unit by its number, and its code by its address.
    pub unit_number: usize,
    pub unit_addresses: UnitAddresses,
    pub graph: Graph,
    pub isa: OwnedTargetIsa,
    pub addresses: Addresses,
    pub memory: CodeMemory,
    pub is_checked: bool,
    /// What a profiler of the whole system should call the code.
    pub name: Option<String>,
    pub forced_fault: Option<ForcedFault>,
}

pub struct Compiled {
    pub code: MachineCode,
    /// Where the code is, ready to run.
    pub address: usize,
    pub exits: ExitTable,
    pub tables: Vec<Box<[u8]>>,
    /// For each safepoint, the instruction that it is a call for, if any.
    safepoints: Vec<Option<OriginId>>,
    origins: PrimaryMap<OriginId, Origin>,
    /// Empty unless the instructions were marked.
    made_of: Vec<MadeOf>,
    pub node_count: usize,
}

/// A stretch of the machine code, and the node that it was made of.
struct MadeOf {
    offsets: Range<usize>,
    node: NodeId,
    origin: OriginId,
    primitive: Option<Ref<Primitive>>,
}

pub struct Finished {
    pub unit_number: usize,
    pub outcome: Result<Compiled, CompileFault>,
    pub time: Duration,
}

// SAFETY: what is not `Send` in these is references into the machine, which the worker only copies
// and takes the addresses of, and a graph's counted pointer to its flow, which nothing else keeps.
unsafe impl Send for Job {}
// SAFETY: as above.
unsafe impl Send for Finished {}

impl Compiled {
    /// The activations that are in progress during a safepoint, innermost first.
    pub fn activations_at(&self, safepoint: usize) -> Box<[Place]> {
        self.activations_of(self.safepoints[safepoint]).collect()
    }

    fn activations_of(&self, innermost: Option<OriginId>) -> impl Iterator<Item = Place> {
        let chain = std::iter::successors(innermost, |&id| self.origins[id].caller);
        chain.map(|id| self.origins[id].place())
    }

    /// For the profiler.
    pub fn stretches(&self) -> Vec<Stretch> {
        let stretch = |made: &MadeOf| Stretch {
            offsets: made.offsets.clone(),
            node: made.node.0,
            activations: self.activations_of(Some(made.origin)).collect(),
            primitive: made.primitive.map(|primitive| primitive.name),
        };
        self.made_of.iter().map(stretch).collect()
    }
}

impl Job {
    pub fn run(self) -> Finished {
        let start = Instant::now();
        let unit_number = self.unit_number;
        let outcome = contain(|| self.compile());
        Finished {
            unit_number,
            outcome,
            time: start.elapsed(),
        }
    }

    fn compile(mut self) -> Result<Compiled, CompileFault> {
        self.commit_forced_fault();
        passes::optimise(&mut self.graph, self.is_checked)?;
        let lowered = lower(
            &mut self.graph,
            &*self.isa,
            &self.addresses,
            self.unit_addresses,
        );
        if lowered.function.dfg.num_insts() > MOST_INSTRUCTIONS {
            return Err(CompileFault::TooLarge);
        }
        let code = emit(lowered.function, &*self.isa)?;
        let graph = &self.graph;
        let request_of = |node: &Option<NodeId>| {
            let call = node.filter(|&node| graph[node].op.is_call())?;
            Some(graph[call].origin)
        };
        Ok(Compiled {
            address: self.memory.install(&code, self.name.as_deref())?,
            exits: lowered.exits,
            tables: lowered.tables,
            safepoints: lowered.safepoints.iter().map(request_of).collect(),
            made_of: self.what_is_made_of_what(&code, &lowered.safepoints),
            code,
            node_count: graph.blocks.values().map(|block| block.nodes.len()).sum(),
            origins: self.graph.origins,
        })
    }

    fn what_is_made_of_what(
        &self,
        code: &MachineCode,
        safepoints: &[Option<NodeId>],
    ) -> Vec<MadeOf> {
        if self.unit_addresses.marked_as.is_none() {
            return Vec::new();
        }
        let origins = self.graph.shown_origins();
        let made_of = |marked: &Marked| {
            let node = marked.mark.node(safepoints)?;
            let primitive = match self.graph[node].op {
                Op::Primitive { primitive, .. } => Some(primitive),
                _ => None,
            };
            let offsets = marked.offsets.clone();
            Some(MadeOf {
                offsets,
                node,
                origin: origins[node],
                primitive,
            })
        };
        code.marked.iter().filter_map(made_of).collect()
    }

    fn commit_forced_fault(&mut self) {
        match self.forced_fault {
            None => {}
            Some(ForcedFault::Panic) => panic!("as it was told to"),
            Some(ForcedFault::Unsound) => self.graph[Graph::ENTRY].end = End::Open,
            Some(ForcedFault::Runaway) => loop {
                self.graph.word(self.graph.nodes.len() as i64);
            },
            Some(ForcedFault::Stall) => loop {
                std::thread::park();
            },
        }
    }
}

/// A job that takes longer than this is stuck where no steps are counted, such as in Cranelift.
const STALLED_AFTER: Duration = Duration::from_secs(15);

/// Compiles while the program runs on. It ends when this is dropped, and nobody waits for it.
pub struct Worker {
    jobs: Sender<Job>,
    finished: Receiver<Finished>,
    /// The units of the jobs that it has, oldest first.
    pub queue: VecDeque<usize>,
    /// The oldest job was begun no later than this.
    busy_since: Instant,
}

impl Worker {
    pub fn start() -> Option<Self> {
        let (jobs, incoming) = channel::<Job>();
        let (report, finished) = channel();
        let work = move || {
            incoming
                .into_iter()
                .try_for_each(|job| report.send(job.run()).ok())
        };
        std::thread::Builder::new()
            .name("compiler".into())
            .stack_size(32 << 20)
            .spawn(work)
            .ok()?;
        Some(Self {
            jobs,
            finished,
            queue: VecDeque::new(),
            busy_since: Instant::now(),
        })
    }

    pub fn send(&mut self, job: Job) {
        if self.queue.is_empty() {
            self.busy_since = Instant::now();
        }
        self.queue.push_back(job.unit_number);
        // If the thread has gone, the job will count as stalled.
        let _ = self.jobs.send(job);
    }

    /// The outcome of the oldest job, if it has one. With `waits`, this waits for it until it
    /// counts as stalled.
    pub fn receive(&mut self, waits: bool) -> Option<Finished> {
        self.queue.front()?;
        let finished = match waits {
            true => self.finished.recv_timeout(STALLED_AFTER).ok()?,
            false => self.finished.try_recv().ok()?,
        };
        self.queue.pop_front();
        self.busy_since = Instant::now();
        Some(finished)
    }

    pub fn is_stalled(&self) -> bool {
        !self.queue.is_empty() && self.busy_since.elapsed() >= STALLED_AFTER
    }
}
