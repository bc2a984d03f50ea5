//! Recognises the tests that depend on nothing but one word: an integer, a string's key or a
//! layout.

use crate::graph::{BlockId, Graph, NodeId, Op, text_key};
use crate::passes::front_loop::append;
use gracejit_runtime::compiler::{Comparison, LayoutId};

/// What a chain tests. The node is a root.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Integer(NodeId),
    KeyOf(NodeId),
    LayoutOf(NodeId),
}

#[derive(Clone, Copy)]
pub struct Test {
    pub subject: Subject,
    question: Question,
}

#[derive(Clone, Copy)]
enum Question {
    Is(i64),
    IsNot(i64),
    /// The answer is no for any other word, and for this one needs more to tell.
    MayBe(i64),
    /// The node is a constant shape.
    Conforms(NodeId),
}

impl Subject {
    /// What a word is a summary of, or else the word itself.
    fn of_word(graph: &Graph, word: NodeId) -> Self {
        let root = graph.root(word);
        match graph[root].op {
            Op::TextKey => Self::KeyOf(graph.root(graph[root].arguments[0])),
            Op::LayoutOf => Self::LayoutOf(graph.root(graph[root].arguments[0])),
            _ => Self::Integer(root),
        }
    }

    /// Whether the node only computes this subject's word.
    pub fn is_computed_by(self, graph: &Graph, node: NodeId) -> bool {
        matches!(graph[node].op, Op::TextKey | Op::LayoutOf) && Self::of_word(graph, node) == self
    }

    /// Computes the word at the end of `block`. If that repeats a node, `redundancy` will tell.
    pub fn word(self, graph: &mut Graph, block: BlockId) -> NodeId {
        match self {
            Self::Integer(word) => word,
            Self::KeyOf(value) => append(graph, block, Op::TextKey, &[value]),
            Self::LayoutOf(value) => append(graph, block, Op::LayoutOf, &[value]),
        }
    }
}

impl Test {
    pub fn of(graph: &Graph, bit: NodeId) -> Option<Self> {
        let key_of = |constant: &NodeId| graph.texts.get(constant).map(|text| text_key(text));
        let (subject, question) = match (graph[bit].op, &graph[bit].arguments[..]) {
            (Op::CompareInts(comparison), &[left, right]) => {
                let (word, constant) = constant_last(graph, left, right);
                let constant = graph.as_word(constant)?;
                let question = match comparison {
                    Comparison::Equal => Question::Is(constant),
                    Comparison::NotEqual => Question::IsNot(constant),
                    _ => return None,
                };
                (Subject::of_word(graph, word), question)
            }
            // The builder compares a string's bits only with a single character, which is the one
            // string with its key.
            (Op::Same, &[left, right]) => {
                let (value, constant) = constant_last(graph, left, right);
                let is_character = graph.texts.get(&constant)?.len() == 1;
                let key = key_of(&constant).filter(|_| is_character)?;
                (Subject::KeyOf(graph.root(value)), Question::Is(key))
            }
            (Op::EqualsText, [key, _, constant]) => (
                Subject::of_word(graph, *key),
                Question::MayBe(key_of(constant)?),
            ),
            (Op::HasLayout(layout), &[value]) => (
                Subject::LayoutOf(graph.root(value)),
                Question::Is(layout.0.into()),
            ),
            (Op::Conforms, &[shape, layout]) if graph.verdicts.contains_key(&shape) => {
                (Subject::of_word(graph, layout), Question::Conforms(shape))
            }
            _ => return None,
        };
        Some(Self { subject, question })
    }

    /// The words that the test tells from others.
    pub fn words(self, graph: &Graph) -> Vec<i64> {
        match self.question {
            Question::Is(word) | Question::IsNot(word) | Question::MayBe(word) => vec![word],
            Question::Conforms(shape) => graph.verdicts[&shape]
                .keys()
                .map(|layout| layout.0.into())
                .collect(),
        }
    }

    /// Its answer, if the word settles it. `None` stands for any word that no test of the chain
    /// names.
    pub fn answer(self, graph: &Graph, word: Option<i64>) -> Option<bool> {
        match self.question {
            Question::Is(wanted) => Some(word == Some(wanted)),
            Question::IsNot(unwanted) => Some(word != Some(unwanted)),
            Question::MayBe(wanted) => (word != Some(wanted)).then_some(false),
            Question::Conforms(shape) => {
                graph.verdicts[&shape].get(&LayoutId(word? as u32)).copied()
            }
        }
    }
}

fn constant_last(graph: &Graph, left: NodeId, right: NodeId) -> (NodeId, NodeId) {
    if graph[left].op.is_constant() {
        (right, left)
    } else {
        (left, right)
    }
}
