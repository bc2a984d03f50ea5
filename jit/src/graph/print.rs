//! The text form of a graph. It has no addresses in it, so it is the same on every run.
//!
//! Constants are written where they are used: `1.5f` is an unboxed double, and `1b` is a bit. A dump
//! has the machine's names for layouts and slots. A test has no machine, so there they are numbers,
//! and `#layout7` is some object of that layout.
//!
//! It follows references to code, so it may be used only on the machine's own thread.

use super::flow::Flow;
use super::{BlockId, Case, Elements, End, ExitId, Graph, Location, NodeId, Op, Type, VectorOp};
use gracejit_runtime::compiler::{LayoutId, Runtime, Target};
use std::fmt;
use std::ops::Deref;

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer {
            graph: self,
            names: Names(None),
        };
        for block in Flow::of(self).order {
            writeln!(f, "{}", printer.heading_text(block))?;
            for &node in &self[block].nodes {
                writeln!(f, "    {}", printer.node_text(node))?;
            }
            writeln!(f, "    {}", printer.end_text(&self[block].end))?;
        }
        Ok(())
    }
}

pub struct Printer<'a> {
    pub graph: &'a Graph,
    pub names: Names<'a>,
}

/// The machine that knows what layouts are called, if there is one.
#[derive(Clone, Copy)]
pub struct Names<'a>(pub Option<&'a Runtime<'a>>);

impl Names<'_> {
    fn layout(self, layout: LayoutId) -> String {
        self.0
            .map_or(layout.to_string(), |runtime| runtime.layout_name(layout))
    }

    fn slot(self, at: Location) -> String {
        let slot = self.0.map_or(at.slot.to_string(), |runtime| {
            runtime.slot_name(at.layout, at.slot as usize)
        });
        format!("{}.{slot}", self.layout(at.layout))
    }

    pub fn type_text(self, ty: Type) -> String {
        match ty {
            Type::NUMBER => "number".into(),
            Type::BOOLEAN => "boolean".into(),
            Type::Layout(layout) => self.layout(layout),
            other => format!("{other:?}").to_lowercase(),
        }
    }
}

impl Deref for Printer<'_> {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        self.graph
    }
}

impl Printer<'_> {
    pub fn heading_text(&self, block: BlockId) -> String {
        let parameter_text =
            |&phi: &NodeId| format!("{phi}: {}", self.names.type_text(self[phi].ty));
        let parameters: Vec<String> = self[block].parameters.iter().map(parameter_text).collect();
        let cold = if self[block].is_cold { " cold" } else { "" };
        format!("{block}({}):{cold}", parameters.join(", "))
    }

    pub fn node_text(&self, id: NodeId) -> String {
        let node = &self[id];
        if node.op == Op::Checkpoint
            && let Some(exit) = node.exit
        {
            return format!("{exit}: {}", self.exit_text(exit));
        }
        let mut parts = Vec::new();
        if node.ty != Type::Nothing {
            parts.push(format!("{id} ="));
        }
        parts.push(self.op_text(node.op));
        if !node.arguments.is_empty() {
            parts.push(self.list_text(&node.arguments));
        }
        if let Some(exit) = node.exit {
            parts.push(format!("else {exit}"));
        }
        parts.join(" ")
    }

    pub fn end_text(&self, end: &End) -> String {
        let arguments = self.list_text(end.arguments());
        match end {
            End::Open => "open".into(),
            End::Jump(target, _) => format!("jump {target}({arguments})"),
            End::Branch(_, [yes, no]) => format!("branch {arguments}, {yes}, {no}"),
            End::Switch(_, switch) => {
                let case_text =
                    |case: &Case| format!("{}: {}, ", case.word, switch.targets[case.target]);
                let cases: String = switch.cases.iter().map(case_text).collect();
                format!("switch {arguments} [{cases}else: {}]", switch.targets[0])
            }
            End::Return(_) => format!("return {arguments}"),
            End::Leave(exit, _) => format!("leave {exit}"),
        }
    }

    /// The exit's values, then how it makes those that are in no block, then where it resumes.
    fn exit_text(&self, exit: ExitId) -> String {
        let mut text = format!("[{}]", self.list_text(&self[exit].values));
        let mut queue = self[exit].values.clone();
        let mut next = 0;
        while let Some(&id) = queue.get(next) {
            let node = &self[id];
            if node.is_made_by_exit() && !queue[..next].contains(&id) {
                text += &format!(
                    " {id} = {}({})",
                    self.op_text(node.op),
                    self.list_text(&node.arguments)
                );
                queue.extend(&node.arguments);
            }
            next += 1;
        }
        if let Some(frame) = self[exit].frames.last() {
            text += &format!(" at {} @{}", frame.code.function().name, frame.pc);
        }
        text
    }

    fn op_text(&self, op: Op) -> String {
        fmt::from_fn(|f| write_op(f, op, self.names)).to_string()
    }

    pub fn list_text(&self, nodes: &[NodeId]) -> String {
        let operands: Vec<String> = nodes.iter().map(|&node| self.operand_text(node)).collect();
        operands.join(", ")
    }

    fn operand_text(&self, node: NodeId) -> String {
        match self[node].op {
            Op::Constant(value) if value.is_object() => match self.names.0 {
                Some(runtime) => runtime.constant_text(value),
                None => format!("#{}", self.names.type_text(self[node].ty)),
            },
            Op::Constant(value) => format!("{value:?}"),
            Op::Word(word) => word.to_string(),
            Op::Float(bits) => format!("{:?}f", f64::from_bits(bits)),
            Op::Bit(truth) => format!("{}b", u8::from(truth)),
            _ => node.to_string(),
        }
    }
}

fn elements_text(elements: Elements) -> String {
    match elements {
        Elements::OfSequence => "sequence".into(),
        Elements::Of(kind) => snake_case(kind),
        Elements::Numbers => "numbers".into(),
        Elements::Any => "any".into(),
    }
}

fn snake_case(item: impl fmt::Debug) -> String {
    let mut text = String::new();
    for letter in format!("{item:?}").chars() {
        if letter.is_uppercase() && text.ends_with(char::is_alphabetic) {
            text.push('_');
        }
        text.push(letter.to_ascii_lowercase());
    }
    text
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_op(f, *self, Names(None))
    }
}

fn write_op(f: &mut fmt::Formatter<'_>, op: Op, names: Names) -> fmt::Result {
    use Op::*;
    let layout_text = |layout| names.type_text(Type::Layout(layout));
    match op {
        Constant(_) | Word(_) | Float(_) | Bit(_) => write!(f, "constant"),
        Virtual(layout) => write!(f, "virtual {}", names.layout(layout)),

        Input(index) => write!(f, "input {index}"),
        Phi => write!(f, "phi"),
        Checkpoint => write!(f, "checkpoint"),

        Guard(truth) => write!(f, "guard_{truth}"),
        GuardInitialised => write!(f, "guard_initialised"),
        GuardSign => write!(f, "guard_sign"),
        GuardInt => write!(f, "guard_int"),
        GuardLayout(layout) => write!(f, "guard_layout {}", layout_text(layout)),
        GuardAmong => write!(f, "guard_among"),
        GuardObject => write!(f, "guard_object"),
        GuardElements(elements) => write!(f, "guard_elements {}", elements_text(elements)),
        Trust(ty) => write!(f, "trust {}", names.type_text(ty)),
        GuardValid => write!(f, "guard_valid"),
        GuardIndex => write!(f, "guard_index"),
        GuardPositive => write!(f, "guard_positive"),
        GuardListStart => write!(f, "guard_list_start"),
        Narrow { low: false, .. } => write!(f, "narrow_high"),
        Narrow { high: false, .. } => write!(f, "narrow_low"),
        Narrow { .. } => write!(f, "narrow"),
        Refine => write!(f, "refine"),
        AsInt => write!(f, "as_int"),

        ToFloat => write!(f, "to_float"),
        UnboxFloat => write!(f, "unbox_float"),
        FloatToInt => write!(f, "float_to_int"),
        FloatToWord => write!(f, "float_to_word"),
        FloatToExactWord => write!(f, "float_to_exact_word"),
        IntToFloat => write!(f, "int_to_float"),
        Wrap => write!(f, "wrap"),
        FloatLowBits => write!(f, "float_low_bits"),
        BoxFloat => write!(f, "box_float"),
        BoxBit => write!(f, "box_bit"),

        Int(op) => write!(f, "int_{}", snake_case(op)),
        Arithmetic(op) => write!(f, "float_{}", snake_case(op)),
        Function(_) => write!(f, "function"),
        CompareInts(comparison) => write!(f, "int_{}", snake_case(comparison)),
        CompareFloats(comparison) => write!(f, "float_{}", snake_case(comparison)),
        Same => write!(f, "same"),
        Identical => write!(f, "identical"),
        HasLayout(layout) => write!(f, "has_layout {}", layout_text(layout)),
        LayoutOf => write!(f, "layout_of"),
        Conforms => write!(f, "conforms"),
        IsInt => write!(f, "is_int"),
        Not => write!(f, "not"),
        And => write!(f, "and"),
        Or => write!(f, "or"),
        Select => write!(f, "select"),

        Allocate(layout) => write!(f, "allocate {}", names.layout(layout)),
        Load(at) if at.is_shared => write!(f, "load_shared {}", names.slot(at)),
        Load(at) if at.is_constant => write!(f, "load_constant {}", names.slot(at)),
        Load(at) => write!(f, "load {}", names.slot(at)),
        Store(at) => write!(f, "store {}", names.slot(at)),
        LoadDouble(at) => write!(f, "load_double {}", names.slot(at)),
        StoreDouble(at) => write!(f, "store_double {}", names.slot(at)),
        LoadElement(elements) => write!(f, "load_element {}", elements_text(elements)),
        StoreElement(kind) => write!(f, "store_element {}", snake_case(kind)),
        Widen(kind) => write!(f, "widen {}", snake_case(kind)),
        LoadCharacter => write!(f, "load_character"),
        LoadAnyCharacter => write!(f, "load_any_character"),
        FlatBuffer => write!(f, "flat_buffer"),
        TextKey => write!(f, "text_key"),
        EqualsText => write!(f, "equals_text"),
        LookUp(table) => write!(f, "look_up {}", snake_case(table)),
        Character => write!(f, "character"),
        AnyCharacter => write!(f, "any_character"),
        HeaderHash => write!(f, "header_hash"),
        LoadPending => write!(f, "load_pending"),
        StorePending => write!(f, "store_pending"),

        Vector(VectorOp::Load(kind)) => write!(f, "vector_load {}", snake_case(kind)),
        Vector(VectorOp::Store(kind)) => write!(f, "vector_store {}", snake_case(kind)),
        Vector(VectorOp::Int(op)) => write!(f, "vector_int_{}", snake_case(op)),
        Vector(VectorOp::Arithmetic(op)) => write!(f, "vector_float_{}", snake_case(op)),
        Vector(VectorOp::SelectInts(test) | VectorOp::SelectFloats(test)) => {
            write!(f, "vector_select_{}", snake_case(test))
        }
        Vector(op) => write!(f, "vector_{}", snake_case(op)),

        Primitive { primitive, .. } => write!(f, "primitive {}", primitive.name),
        Call(callee) => match callee.target() {
            Target::Code(code) | Target::Primitive { fallback: code, .. } => {
                write!(f, "call {}", code.function().name)
            }
            _ => write!(f, "call"),
        },
        CallCached(request) => write!(f, "call_cached {}", request.selector()),
        Perform => write!(f, "perform"),

        Poll => write!(f, "poll"),
        PollInterrupt => write!(f, "poll_interrupt"),
        CheckStack => write!(f, "check_stack"),
    }
}
