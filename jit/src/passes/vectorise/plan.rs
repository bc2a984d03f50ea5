//! Decides whether a loop can be vectorised, and says what each lane must do. It changes nothing
//! in the graph but to add constants.
//!
//! A lane has 32 bits where a word has 64. For addition, multiplication and the bitwise operations
//! the low 32 bits of the result depend only on those of the operands. So a lane can stand for any
//! such word, until something needs the whole of it. Then the lane must be known to be *exact*.

use crate::graph::{BlockId, Elements, FloatOp, Graph, IntOp, Loop, NodeId, Op, Type, VectorOp};
use crate::passes::counter::{Counter, Term};
use crate::passes::front_loop::append;
use crate::passes::invariants::Invariants;
use cranelift_entity::{PrimaryMap, entity_impl};
use gracejit_runtime::compiler::ElementKind;
use rustc_hash::FxHashMap;

/// A longer turn would need more registers than there are.
const MOST_STEPS: usize = 48;
const MOST_ACCESSES: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StepId(u32);
entity_impl!(StepId);

/// One thing that every lane does.
pub enum Step {
    /// A word or a double that is the same on every turn.
    Invariant(NodeId),
    Counter,
    /// The index is that of the access.
    Load(usize),
    Store(usize, StepId),
    Int(IntOp, [StepId; 2]),
    /// By a distance that is the same on every turn.
    Shift(IntOp, StepId, NodeId),
    Arithmetic(FloatOp, Vec<StepId>),
    ToFloat(StepId),
    /// The operation has the four operands.
    Select(VectorOp, [StepId; 4]),
    /// The step, an `Int` of exact operands, must not overflow.
    CheckOverflow(StepId),
    /// The step, a product of exact operands, must not be negative zero.
    CheckSign(StepId),
    /// The step must be at least zero, and below this constant.
    CheckBelow(StepId, i64),
}

/// An element that each turn reads or writes.
pub struct Access {
    pub array: NodeId,
    pub kind: ElementKind,
    /// What is added to the counter to get its offset.
    pub terms: Vec<Term>,
    pub is_store: bool,
    /// The array has this kind only if a test before the loop says so.
    pub needs_test: bool,
}

/// A phi to which each turn adds an integer, or from which it subtracts one.
pub struct Total {
    pub phi_index: usize,
    pub op: IntOp,
    pub addend: StepId,
}

/// A store to the same slot on every turn, such as a module's variable. No turn reads it, so only
/// the last of several need be made.
pub struct SlotStore {
    store: NodeId,
    value: Stored,
}

enum Stored {
    Invariant(NodeId),
    Counted(Vec<Term>),
    /// The next value of the phi with this index.
    Total(usize),
}

#[derive(Default)]
pub struct Plan {
    pub steps: PrimaryMap<StepId, Step>,
    /// In the order in which a turn makes them.
    pub accesses: Vec<Access>,
    pub totals: Vec<Total>,
    pub slot_stores: Vec<SlotStore>,
    pub counter_index: usize,
}

struct Planner<'a> {
    graph: &'a mut Graph,
    counter: &'a Counter,
    invariants: &'a Invariants,
    plan: Plan,
    /// The step for each node that has one so far. A node goes by its root.
    steps: FxHashMap<NodeId, StepId>,
    /// For each sum that is the next value of a phi, that phi's index.
    sums: FxHashMap<NodeId, usize>,
}

impl Plan {
    pub fn make(
        graph: &mut Graph,
        found: &Loop,
        counter: &Counter,
        invariants: &Invariants,
    ) -> Option<Self> {
        let has_other_branch =
            |&block: &BlockId| block != counter.tester && graph[block].end.successors().len() > 1;
        if !counter.is_rising || found.blocks.iter().any(has_other_branch) {
            return None;
        }
        let nodes: Vec<NodeId> = graph.nodes_in(&found.blocks).collect();
        let mut planner = Planner {
            graph,
            counter,
            invariants,
            plan: Self::default(),
            steps: FxHashMap::default(),
            sums: FxHashMap::default(),
        };
        planner.find_sums(found)?;
        for node in nodes {
            planner.plan_node(node)?;
        }
        let plan = planner.plan;
        let is_worthwhile =
            (1..=MOST_ACCESSES).contains(&plan.accesses.len()) && plan.steps.len() <= MOST_STEPS;
        let has_result =
            !plan.totals.is_empty() || plan.accesses.iter().any(|access| access.is_store);
        (is_worthwhile && has_result && plan.totals.len() == planner.sums.len()).then_some(plan)
    }
}

impl Planner<'_> {
    /// Every phi but the counter must be a total.
    fn find_sums(&mut self, found: &Loop) -> Option<()> {
        let graph = &*self.graph;
        for place in graph.phis_of(found.header) {
            let phi = graph.phi_at(place);
            if phi == self.counter.phi {
                self.plan.counter_index = place.index;
                continue;
            }
            let sum = graph.root(graph.phi_input(place, found.latch));
            let is_sum = matches!(graph[sum].op, Op::Int(IntOp::Add | IntOp::Subtract))
                && graph.root(graph[sum].arguments[0]) == phi;
            if !is_sum || graph[phi].ty != Type::Int {
                return None;
            }
            self.sums.insert(sum, place.index);
        }
        Some(())
    }

    /// Plans what has an effect, reads memory or may fail. The rest is planned when one of those
    /// needs it.
    fn plan_node(&mut self, id: NodeId) -> Option<()> {
        let node = self.graph[id].clone();
        match (node.op, &node.arguments[..]) {
            (Op::Checkpoint | Op::Poll | Op::Refine, _) => {}
            (Op::LoadElement(elements), &[array, offset]) => {
                let access = self.access(elements, array, offset, false)?;
                let step = self.add(Step::Load(access));
                self.steps.insert(id, step);
            }
            (Op::StoreElement(kind), &[array, offset, element]) => {
                let element = self.step(element)?;
                let access = self.access(Elements::Of(kind), array, offset, true)?;
                self.add(Step::Store(access, element));
            }
            (Op::Store(_), &[object, value]) if self.invariants.contains(object) => {
                let value = self.stored(value)?;
                self.plan.slot_stores.push(SlotStore { store: id, value });
            }
            (Op::Int(op), &[_, addend]) if let Some(&phi_index) = self.sums.get(&id) => {
                let addend = self.exact_step(addend)?;
                self.plan.totals.push(Total {
                    phi_index,
                    op,
                    addend,
                });
            }
            // A total is checked once, when all the lanes have been added to it.
            (Op::Narrow { .. }, &[word]) if self.sums.contains_key(&word) => {}
            (Op::Narrow { .. }, &[word]) => {
                let step = self.checkable(word, &[IntOp::Add, IntOp::Subtract, IntOp::Multiply])?;
                self.add(Step::CheckOverflow(step));
            }
            (Op::GuardSign, &[product, ..]) => {
                let step = self.checkable(product, &[IntOp::Multiply])?;
                self.add(Step::CheckSign(step));
            }
            (Op::GuardIndex, &[value, count]) => self.check_below(value, count)?,
            (op, _) if op.is_pure() && node.exit.is_none() => {}
            _ => return None,
        }
        Some(())
    }

    fn add(&mut self, step: Step) -> StepId {
        self.plan.steps.push(step)
    }

    fn terms_of(&self, word: NodeId) -> Option<Vec<Term>> {
        self.counter.terms_of(self.graph, self.invariants, word)
    }

    fn access(
        &mut self,
        elements: Elements,
        array: NodeId,
        offset: NodeId,
        is_store: bool,
    ) -> Option<usize> {
        let kind = match elements {
            Elements::Of(
                kind @ (ElementKind::Doubles | ElementKind::Ints | ElementKind::Bytes),
            ) => kind,
            Elements::Numbers => ElementKind::Doubles,
            _ => return None,
        };
        if !self.invariants.contains(array) {
            return None;
        }
        self.plan.accesses.push(Access {
            array,
            kind,
            terms: self.terms_of(offset)?,
            is_store,
            needs_test: elements == Elements::Numbers,
        });
        Some(self.plan.accesses.len() - 1)
    }

    fn stored(&self, value: NodeId) -> Option<Stored> {
        if self.invariants.contains(value) {
            return Some(Stored::Invariant(value));
        }
        match self.sums.get(&self.graph.root(value)) {
            Some(&phi_index) => Some(Stored::Total(phi_index)),
            None => self.terms_of(value).map(Stored::Counted),
        }
    }

    /// An index that is still checked in the loop rules out vectors, since a turn loads before it
    /// checks. So this takes only the check of something else, such as that a value is a byte.
    fn check_below(&mut self, value: NodeId, count: NodeId) -> Option<()> {
        let count = self
            .graph
            .as_word(count)
            .filter(|&count| i32::try_from(count).is_ok())?;
        if self.terms_of(value).is_some() {
            return None;
        }
        let step = self.exact_step(value)?;
        self.add(Step::CheckBelow(step, count));
        Some(())
    }

    /// The step of a word that is one of these operations on exact operands.
    fn checkable(&mut self, word: NodeId, ops: &[IntOp]) -> Option<StepId> {
        let root = self.graph.root(word);
        let node = &self.graph[root];
        let is_such =
            matches!(node.op, Op::Int(op) if ops.contains(&op)) && !self.invariants.contains(root);
        let are_exact = node
            .arguments
            .iter()
            .all(|&operand| self.is_exact(operand, 0));
        if is_such && are_exact {
            self.step(word)
        } else {
            None
        }
    }

    /// Whether the word is known to fit in a lane, given that the turn's checks pass.
    fn is_exact(&self, word: NodeId, depth: usize) -> bool {
        const DEEPEST: usize = 4;
        let node = &self.graph[word];
        let keeps_width = matches!(
            node.op,
            Op::Int(IntOp::And | IntOp::Or | IntOp::Xor | IntOp::ShiftRight)
        );
        let operands_are_exact = || {
            node.arguments
                .iter()
                .all(|&operand| self.is_exact(operand, depth + 1))
        };
        node.ty == Type::Int || (keeps_width && depth < DEEPEST && operands_are_exact())
    }

    fn exact_step(&mut self, word: NodeId) -> Option<StepId> {
        if self.is_exact(word, 0) {
            self.step(word)
        } else {
            None
        }
    }

    /// The step that computes a word's low 32 bits, or a double.
    fn step(&mut self, value: NodeId) -> Option<StepId> {
        let root = self.graph.root(value);
        if let Some(&known) = self.steps.get(&root) {
            return Some(known);
        }
        let node = self.graph[root].clone();
        let step = match (node.op, &node.arguments[..]) {
            _ if self.plan.steps.len() > MOST_STEPS || self.sums.contains_key(&root) => {
                return None;
            }
            _ if self.invariants.contains(root) => Step::Invariant(root),
            _ if root == self.counter.phi => Step::Counter,
            (Op::Wrap, &[word]) => return self.step(word),
            (Op::IntToFloat, &[word]) => Step::ToFloat(self.exact_step(word)?),
            (Op::Int(op), &[left, right]) => self.on_words(op, left, right)?,
            (Op::Select, &[bit, if_true, if_false]) => self.select(bit, [if_true, if_false])?,
            (Op::Arithmetic(op), operands) => self.on_floats(op, operands)?,
            _ => return None,
        };
        let step = self.add(step);
        self.steps.insert(root, step);
        Some(step)
    }

    fn on_words(&mut self, op: IntOp, left: NodeId, right: NodeId) -> Option<Step> {
        use IntOp::*;
        let constant = self.graph.as_word(right);
        let power_of_two = constant
            .filter(|&divisor| (1..1 << 31).contains(&divisor) && divisor.count_ones() == 1);
        Some(match op {
            Add | Subtract | Multiply | And | Or | Xor => {
                Step::Int(op, [self.step(left)?, self.step(right)?])
            }
            Modulo | UnsignedModulo => {
                let mask = self.graph.word(power_of_two? - 1);
                Step::Int(And, [self.step(left)?, self.step(mask)?])
            }
            Quotient | UnsignedQuotient => {
                let distance = self.graph.word(power_of_two?.ilog2().into());
                Step::Shift(ShiftRight, self.exact_step(left)?, distance)
            }
            ShiftLeft => Step::Shift(op, self.step(left)?, self.distance(right)?),
            // Beyond 31, a shift of a small integer has nothing more to lose.
            ShiftRight if constant.is_some_and(|distance| distance > 31) => {
                Step::Shift(op, self.exact_step(left)?, self.graph.word(31))
            }
            ShiftRight => Step::Shift(op, self.exact_step(left)?, self.distance(right)?),
            ShiftRightUnsigned if self.is_masked_by(left, u32::MAX.into()) => {
                Step::Shift(op, self.step(left)?, self.distance(right)?)
            }
            ShiftRightUnsigned => return None,
        })
    }

    /// A lane is shifted by less than 32, and all the lanes by the same distance.
    fn distance(&self, word: NodeId) -> Option<NodeId> {
        let is_short = match self.graph.as_word(word) {
            Some(constant) => (0..32).contains(&constant),
            None => self.is_masked_by(word, 31),
        };
        (is_short && self.invariants.contains(word)).then_some(word)
    }

    fn is_masked_by(&self, word: NodeId, mask: i64) -> bool {
        let node = &self.graph[word];
        node.op == Op::Int(IntOp::And) && self.graph.as_word(node.arguments[1]) == Some(mask)
    }

    /// A mask has lanes of one width, so it cannot compare integers to choose between doubles.
    fn select(&mut self, bit: NodeId, choices: [NodeId; 2]) -> Option<Step> {
        let test = self.graph[bit].clone();
        let (op, left, right) = match (test.op, &test.arguments[..], self.graph[choices[0]].ty) {
            (Op::CompareInts(test), &[left, right], Type::Int | Type::Word) => (
                VectorOp::SelectInts(test),
                self.exact_step(left)?,
                self.exact_step(right)?,
            ),
            (Op::CompareFloats(test), &[left, right], Type::Float) => (
                VectorOp::SelectFloats(test),
                self.step(left)?,
                self.step(right)?,
            ),
            _ => return None,
        };
        Some(Step::Select(
            op,
            [left, right, self.step(choices[0])?, self.step(choices[1])?],
        ))
    }

    fn on_floats(&mut self, op: FloatOp, operands: &[NodeId]) -> Option<Step> {
        if matches!(op, FloatOp::Round(_)) {
            return None;
        }
        let steps = operands.iter().map(|&operand| self.step(operand));
        Some(Step::Arithmetic(op, steps.collect::<Option<_>>()?))
    }
}

/// Adds the terms to `counter`, at the end of `block`.
pub fn add_terms(graph: &mut Graph, block: BlockId, counter: NodeId, terms: &[Term]) -> NodeId {
    terms.iter().fold(counter, |sum, term| {
        append(graph, block, Op::Int(term.op), &[sum, term.operand])
    })
}

impl SlotStore {
    /// Makes the store as the turn does in which the counter is `counter`, and after which the phis
    /// are `next`.
    pub fn repeat_in(&self, graph: &mut Graph, block: BlockId, counter: NodeId, next: &[NodeId]) {
        let value = match &self.value {
            Stored::Invariant(value) => *value,
            Stored::Counted(terms) => {
                let word = add_terms(graph, block, counter, terms);
                append(graph, block, Op::AsInt, &[word])
            }
            Stored::Total(phi_index) => next[*phi_index],
        };
        let store = graph[self.store].clone();
        graph.append_node(block, store.op, &[store.arguments[0], value], store.origin);
    }
}
