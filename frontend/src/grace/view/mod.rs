//! The syntax tree as a dialect's checker sees it: a table of nodes, each with named attributes.
//!
//! Checkers are written against the kinds of node that minigrace has. So here a chain of requests
//! is nested, `if`, `match` and `try` have nodes of their own, and comments belong to declarations.
//! `lib/ast/nodes.grace` makes an object of a node when a checker first reaches it.

mod comments;
mod declarations;
mod expressions;

use super::syntax::ast;
use crate::source::{SourceFile, Span};
use comments::Comments;
use cranelift_entity::{PrimaryMap, entity_impl};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NodeId(pub u32);
entity_impl!(NodeId);

pub struct Tree {
    pub nodes: PrimaryMap<NodeId, Node>,
    pub root: NodeId,
}

pub struct Node {
    pub kind: &'static str,
    pub span: Span,
    pub parent: Option<NodeId>,
    /// All the nodes among its attributes, in the order of the source.
    pub children: Vec<NodeId>,
    attributes: Vec<Named>,
}

struct Named {
    name: &'static str,
    attribute: Attribute,
}

pub enum Attribute {
    Truth(bool),
    Number(f64),
    Text(String),
    Node(NodeId),
    Nodes(Vec<NodeId>),
}

impl Tree {
    pub fn of(module: &ast::Module, source: &SourceFile, name: &str) -> Self {
        let mut builder = Builder {
            source,
            comments: Comments::of(source),
            nodes: PrimaryMap::new(),
        };
        let root = builder.module(module, name);
        let nodes = builder.nodes;
        Self { nodes, root }
    }
}

impl Node {
    fn new(kind: &'static str, span: Span) -> Self {
        Self {
            kind,
            span,
            parent: None,
            children: Vec::new(),
            attributes: Vec::new(),
        }
    }

    fn with(mut self, name: &'static str, attribute: impl Into<Attribute>) -> Self {
        let attribute = attribute.into();
        self.attributes.push(Named { name, attribute });
        self
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        let named = self.attributes.iter().find(|named| named.name == name)?;
        Some(&named.attribute)
    }
}

/// It goes through the module in the order of the source, because it takes the comments in turn.
struct Builder<'a> {
    source: &'a SourceFile,
    comments: Comments<'a>,
    nodes: PrimaryMap<NodeId, Node>,
}

impl Builder<'_> {
    fn add(&mut self, mut node: Node) -> NodeId {
        for named in &node.attributes {
            match &named.attribute {
                Attribute::Node(child) => node.children.push(*child),
                Attribute::Nodes(children) => node.children.extend(children),
                _ => {}
            }
        }
        node.children
            .sort_by_key(|&child| self.nodes[child].span.start);
        let id = self.nodes.next_key();
        for &child in &node.children {
            self.nodes[child].parent = Some(id);
        }
        self.nodes.push(node)
    }
}

impl From<bool> for Attribute {
    fn from(truth: bool) -> Self {
        Self::Truth(truth)
    }
}

impl From<&str> for Attribute {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<NodeId> for Attribute {
    fn from(node: NodeId) -> Self {
        Self::Node(node)
    }
}

/// Checkers expect `false` for whatever is absent.
impl From<Option<NodeId>> for Attribute {
    fn from(node: Option<NodeId>) -> Self {
        node.map_or(Self::Truth(false), Self::Node)
    }
}

impl From<Vec<NodeId>> for Attribute {
    fn from(nodes: Vec<NodeId>) -> Self {
        Self::Nodes(nodes)
    }
}
