//! Makes the vector code for one group of four consecutive turns.
//!
//! Four integers fill one vector, and four doubles fill two.

use super::ELEMENTS_PER_TURN;
use super::plan::{Access, Plan, Step, StepId, add_terms};
use crate::graph::{FLOAT_LANES, Graph, IntOp, NodeId, Op, OriginId, Type, VectorOp};
use crate::passes::front_loop::{FrontLoop, append};
use cranelift_entity::PrimaryMap;
use gracejit_runtime::compiler::ElementKind;

/// The addends of one turn cannot overflow a lane together, if each is smaller than this.
const LARGEST_ADDEND: i64 = (1 << 31) / ELEMENTS_PER_TURN;

#[derive(Default)]
pub struct Group {
    /// Masks of the lanes that have failed a check.
    pub failures: Vec<NodeId>,
    /// What the group adds to each of the plan's totals.
    pub addends: Vec<NodeId>,
    /// For each of a turn's stores, the nodes that make it. They are in no block yet.
    pub stores: Vec<Vec<NodeId>>,
}

struct Builder<'a> {
    graph: &'a mut Graph,
    plan: &'a Plan,
    front: &'a FrontLoop,
    /// How far the group's first turn is ahead of the front loop's counter.
    ahead: i64,
    /// The vectors that hold each step's result.
    results: PrimaryMap<StepId, Vec<NodeId>>,
    group: Group,
}

impl Group {
    /// Adds all but the stores to the front loop's header.
    pub fn compute(graph: &mut Graph, plan: &Plan, front: &FrontLoop, ahead: i64) -> Self {
        let mut builder = Builder {
            graph,
            plan,
            front,
            ahead,
            results: PrimaryMap::new(),
            group: Self::default(),
        };
        for step in plan.steps.values() {
            let result = builder.build(step);
            builder.results.push(result);
        }
        for total in &plan.totals {
            builder.add_addend(total.addend);
        }
        builder.group
    }
}

impl Builder<'_> {
    fn build(&mut self, step: &Step) -> Vec<NodeId> {
        match *step {
            Step::Invariant(value) if self.graph[value].ty == Type::Float => {
                vec![self.spread(VectorOp::SpreadFloat, value); 2]
            }
            Step::Invariant(word) => vec![self.spread(VectorOp::SpreadInt, word)],
            Step::Counter => vec![self.counter()],
            Step::Load(access) => self.load(&self.plan.accesses[access]),
            Step::Int(op, operands) => {
                let [left, right] = operands.map(|operand| self.ints(operand));
                vec![self.on_ints(op, left, right)]
            }
            Step::Shift(op, operand, distance) => {
                vec![self.on_ints(op, self.ints(operand), distance)]
            }
            Step::Arithmetic(op, ref operands) => self.on_each(VectorOp::Arithmetic(op), operands),
            Step::Select(op, ref operands) => self.on_each(op, operands),
            Step::ToFloat(operand) => [VectorOp::LowToFloats, VectorOp::HighToFloats]
                .map(|op| self.emit(op, &[self.ints(operand)]))
                .to_vec(),
            _ => {
                self.build_without_result(step);
                Vec::new()
            }
        }
    }

    fn build_without_result(&mut self, step: &Step) {
        let failure = match *step {
            Step::Store(access, element) => {
                return self.store(&self.plan.accesses[access], element);
            }
            Step::CheckOverflow(result) => self.overflows(result),
            Step::CheckSign(product) => self.is_negative_zero(product),
            Step::CheckBelow(value, count) => self.is_outside(self.ints(value), 0, count - 1),
            _ => unreachable!("it has a result"),
        };
        self.group.failures.push(failure);
    }

    fn emit(&mut self, op: VectorOp, arguments: &[NodeId]) -> NodeId {
        append(self.graph, self.front.header, Op::Vector(op), arguments)
    }

    fn spread(&mut self, op: VectorOp, value: NodeId) -> NodeId {
        append(self.graph, self.front.entry, Op::Vector(op), &[value])
    }

    fn spread_constant(&mut self, int: i64) -> NodeId {
        let word = self.graph.word(int);
        self.spread(VectorOp::SpreadInt, word)
    }

    fn ints(&self, step: StepId) -> NodeId {
        self.results[step][0]
    }

    fn on_ints(&mut self, op: IntOp, left: NodeId, right: NodeId) -> NodeId {
        self.emit(VectorOp::Int(op), &[left, right])
    }

    /// Applies the operation to the first vector of each operand, and to the second if there is
    /// one.
    fn on_each(&mut self, op: VectorOp, operands: &[StepId]) -> Vec<NodeId> {
        let mut results = Vec::new();
        for index in 0..self.results[operands[0]].len() {
            let vector = |&operand: &StepId| self.results[operand][index];
            let vectors: Vec<NodeId> = operands.iter().map(vector).collect();
            results.push(self.emit(op, &vectors));
        }
        results
    }

    fn counter(&mut self) -> NodeId {
        let steps = append(
            self.graph,
            self.front.entry,
            Op::Vector(VectorOp::Steps),
            &[],
        );
        let ahead = self.spread_constant(self.ahead);
        let distances = append(
            self.graph,
            self.front.entry,
            Op::Vector(VectorOp::Int(IntOp::Add)),
            &[steps, ahead],
        );
        let first = self.emit(VectorOp::SpreadInt, &[self.front.counter]);
        self.on_ints(IntOp::Add, first, distances)
    }

    /// The offset of each vector that the group's four elements take.
    fn offsets(&mut self, access: &Access) -> Vec<NodeId> {
        let header = self.front.header;
        let base = add_terms(self.graph, header, self.front.counter, &access.terms);
        let starts: &[i64] = if access.kind == ElementKind::Doubles {
            &[0, FLOAT_LANES]
        } else {
            &[0]
        };
        let offset = |start: &i64| {
            let amount = self.graph.word(self.ahead + start);
            append(self.graph, header, Op::Int(IntOp::Add), &[base, amount])
        };
        starts.iter().map(offset).collect()
    }

    fn load(&mut self, access: &Access) -> Vec<NodeId> {
        let offsets = self.offsets(access).into_iter();
        offsets
            .map(|offset| self.emit(VectorOp::Load(access.kind), &[access.array, offset]))
            .collect()
    }

    fn store(&mut self, access: &Access, element: StepId) {
        let op = Op::Vector(VectorOp::Store(access.kind));
        let mut stores = Vec::new();
        for (offset, &vector) in self.offsets(access).into_iter().zip(&self.results[element]) {
            stores.push(
                self.graph
                    .add_node(op, &[access.array, offset, vector], OriginId::FIRST),
            );
        }
        self.group.stores.push(stores);
    }

    fn add_addend(&mut self, addend: StepId) {
        let addends = self.ints(addend);
        let is_large = self.is_outside(addends, -LARGEST_ADDEND, LARGEST_ADDEND - 1);
        self.group.failures.push(is_large);
        self.group.addends.push(addends);
    }

    /// The operation and the operands of a step that the plan has found can be checked.
    fn operation(&self, step: StepId) -> (IntOp, [NodeId; 2]) {
        let Step::Int(op, operands) = self.plan.steps[step] else {
            unreachable!("only arithmetic is checked")
        };
        (op, operands.map(|operand| self.ints(operand)))
    }

    fn overflows(&mut self, step: StepId) -> NodeId {
        let (op, [left, right]) = self.operation(step);
        if op == IntOp::Multiply {
            return self.emit(VectorOp::IsLargeProduct, &[left, right]);
        }
        let result = self.ints(step);
        let has_changed_sign = self.on_ints(IntOp::Xor, left, result);
        // A sum overflows if its sign is that of neither operand. A difference does if its sign is
        // not the first operand's, and nor is the second's.
        let other = if op == IntOp::Add { result } else { left };
        let differs_from_right = self.on_ints(IntOp::Xor, other, right);
        self.on_ints(IntOp::And, has_changed_sign, differs_from_right)
    }

    fn is_negative_zero(&mut self, product: StepId) -> NodeId {
        let (_, [left, right]) = self.operation(product);
        let is_zero = self.emit(VectorOp::IsZero, &[self.ints(product)]);
        let has_negative_factor = self.on_ints(IntOp::Or, left, right);
        self.on_ints(IntOp::And, is_zero, has_negative_factor)
    }

    /// Where one of the two differences wraps around, the other is negative.
    fn is_outside(&mut self, ints: NodeId, least: i64, greatest: i64) -> NodeId {
        let least = self.spread_constant(least);
        let greatest = self.spread_constant(greatest);
        let is_below = self.on_ints(IntOp::Subtract, ints, least);
        let is_above = self.on_ints(IntOp::Subtract, greatest, ints);
        self.on_ints(IntOp::Or, is_below, is_above)
    }
}
