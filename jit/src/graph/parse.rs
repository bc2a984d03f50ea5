//! Reads the text form of a graph, so that tests of passes can be written in it.
//!
//! It knows the operations that the tests use, and panics at anything else. Exits must be numbered
//! in the order in which they are written.

use super::{
    BlockId, Elements, End, Exit, ExitId, FloatOp, Graph, IntOp, Location, Node, NodeId, Op,
    OriginId, Type,
};
use gracejit_runtime::compiler::{Comparison, ElementKind, LayoutId, Value};

/// The numbers that the text may give to nodes. Those that passes add come after them.
const NAMED_NODES: usize = 20;

/// The operations that are written as one word.
const PLAIN_OPS: &[Op] = &[
    Op::Guard(true),
    Op::Guard(false),
    Op::GuardInt,
    Op::GuardInitialised,
    Op::GuardIndex,
    Op::GuardSign,
    Op::NARROW,
    Op::ToFloat,
    Op::UnboxFloat,
    Op::IntToFloat,
    Op::FloatLowBits,
    Op::BoxFloat,
    Op::BoxBit,
    Op::Int(IntOp::Add),
    Op::Int(IntOp::Subtract),
    Op::Int(IntOp::Multiply),
    Op::Int(IntOp::Modulo),
    Op::Int(IntOp::And),
    Op::Arithmetic(FloatOp::Add),
    Op::Arithmetic(FloatOp::Multiply),
    Op::Arithmetic(FloatOp::Divide),
    Op::CompareInts(Comparison::Less),
    Op::CompareInts(Comparison::Equal),
    Op::CompareInts(Comparison::LessOrEqual),
    Op::Refine,
    Op::Same,
    Op::Not,
    Op::Character,
    Op::Perform,
    Op::Poll,
];

impl Graph {
    pub fn parse(text: &str) -> Self {
        let mut parser = Parser {
            graph: Graph::default(),
            block: Graph::ENTRY,
        };
        parser.graph.input_count = Some(0);
        for _ in 0..NAMED_NODES {
            parser.graph.add_node(Op::Phi, &[], OriginId::FIRST);
        }
        for line in text.lines() {
            parser.line(line);
        }
        parser.set_entry_exits();
        parser.graph
    }
}

struct Parser {
    graph: Graph,
    /// The block that is being read.
    block: BlockId,
}

impl Parser {
    fn line(&mut self, line: &str) {
        let words: Vec<&str> = line
            .split([' ', ',', ':', '(', ')', '[', ']'])
            .filter(|word| !word.is_empty())
            .collect();
        match words[..] {
            [] => {}
            [name, ref rest @ ..] if name.starts_with("block") => self.heading(name, rest),
            [name, ref rest @ ..] if name.starts_with("exit") => self.checkpoint(name, rest),
            ["jump" | "branch" | "return", ..] => self.graph[self.block].end = self.end(&words),
            [name, "=", ref rest @ ..] => self.node(Some(NodeId(number(name))), rest),
            _ => self.node(None, &words),
        }
    }

    /// Each parameter is two words: its name and its type.
    fn heading(&mut self, name: &str, parameters: &[&str]) {
        self.block = self.block_named(name);
        for parameter in parameters.chunks(2) {
            let phi = NodeId(number(parameter[0]));
            self.graph[phi].ty = ty(parameter[1]);
            self.graph[self.block].parameters.push(phi);
        }
    }

    fn checkpoint(&mut self, name: &str, values: &[&str]) {
        let values = self.operands(values);
        let frames = Vec::new();
        let exit = self.graph.exits.push(Exit { frames, values });
        assert_eq!(exit.to_string(), name, "exits are numbered in order");
        let graph = &mut self.graph;
        let checkpoint = graph.append_node(self.block, Op::Checkpoint, &[], OriginId::FIRST);
        graph[checkpoint].exit = Some(exit);
    }

    fn node(&mut self, name: Option<NodeId>, mut words: &[&str]) {
        let mut exit = None;
        if let [rest @ .., "else", name] = words {
            exit = Some(ExitId(number(name)));
            words = rest;
        }
        let op = take_operation(&mut words);
        let arguments = self.operands(words);
        let id = name.unwrap_or_else(|| self.graph.add_node(op, &[], OriginId::FIRST));
        self.graph[id] = Node::new(op, &arguments, OriginId::FIRST);
        self.graph[id].exit = exit;
        self.graph[self.block].nodes.push(id);
    }

    fn end(&mut self, words: &[&str]) -> End {
        match words {
            ["jump", target, arguments @ ..] => {
                End::Jump(self.block_named(target), self.operands(arguments))
            }
            ["branch", bit, yes, no] => {
                let targets = [self.block_named(yes), self.block_named(no)];
                End::Branch(self.operand(bit), targets)
            }
            ["return", value] => End::Return(self.operand(value)),
            _ => panic!("{words:?} cannot end a block"),
        }
    }

    /// A loop's entry exit is the last checkpoint of the block that enters it.
    fn set_entry_exits(&mut self) {
        let graph = &mut self.graph;
        for found in &graph.flow().loops {
            let mut nodes = graph[found.preheader].nodes.iter();
            let checkpoint = nodes.rfind(|&&node| graph[node].op == Op::Checkpoint);
            graph[found.header].entry_exit = checkpoint.and_then(|&node| graph[node].exit);
        }
    }

    fn block_named(&mut self, name: &str) -> BlockId {
        let block = BlockId(number(name));
        while !self.graph.blocks.is_valid(block) {
            self.graph.add_block();
        }
        block
    }

    fn operands(&mut self, words: &[&str]) -> Vec<NodeId> {
        words.iter().map(|word| self.operand(word)).collect()
    }

    fn operand(&mut self, word: &str) -> NodeId {
        match word {
            "true" | "false" => self.graph.value(Value::boolean(word == "true")),
            "uninitialised" => self.graph.value(Value::UNINITIALISED),
            "0b" | "1b" => self.graph.bit(word == "1b"),
            _ if word.starts_with('v') => NodeId(number(word)),
            _ => match word.strip_suffix('f') {
                Some(float) => self.graph.float(float.parse().expect("a double")),
                None => self.graph.word(word.parse().expect("an integer")),
            },
        }
    }
}

/// Takes the one or two words of an operation off the front, which leaves its arguments.
fn take_operation(words: &mut &[&str]) -> Op {
    let mut next = || *words.split_off_first().expect("an operation is complete");
    match next() {
        "input" => Op::Input(number(next())),
        "guard_layout" => Op::GuardLayout(layout(next())),
        "has_layout" => Op::HasLayout(layout(next())),
        "allocate" => Op::Allocate(layout(next())),
        "load" => Op::Load(location(next())),
        "load_constant" => Op::Load(Location {
            is_constant: true,
            ..location(next())
        }),
        "load_shared" => Op::Load(Location {
            is_shared: true,
            ..location(next())
        }),
        "store" => Op::Store(location(next())),
        "trust" => Op::Trust(ty(next())),
        "load_element" => Op::LoadElement(Elements::Of(kind(next()))),
        "store_element" => Op::StoreElement(kind(next())),
        "guard_elements" => Op::GuardElements(Elements::Of(kind(next()))),
        "widen" => Op::Widen(kind(next())),
        name => {
            let found = PLAIN_OPS.iter().find(|op| op.to_string() == name);
            *found.unwrap_or_else(|| panic!("no operation {name}"))
        }
    }
}

/// The number that ends a word such as `v3` or `layout20`.
fn number(word: &str) -> u32 {
    word.trim_start_matches(char::is_alphabetic)
        .parse()
        .unwrap_or_else(|_| panic!("{word} has no number"))
}

fn location(word: &str) -> Location {
    let (object, slot) = word.split_once('.').expect("a location is layout.slot");
    Location::new(layout(object), number(slot))
}

fn layout(word: &str) -> LayoutId {
    match word {
        "number" => LayoutId::NUMBER,
        "boolean" => LayoutId::BOOLEAN,
        _ => LayoutId(number(word)),
    }
}

fn kind(word: &str) -> ElementKind {
    match word {
        "values" => ElementKind::Values,
        "doubles" => ElementKind::Doubles,
        "ints" => ElementKind::Ints,
        _ => panic!("no kind of element {word}"),
    }
}

fn ty(word: &str) -> Type {
    match word {
        "any" => Type::Any,
        "int" => Type::Int,
        "float" => Type::Float,
        "bit" => Type::Bit,
        _ => Type::Layout(layout(word)),
    }
}
