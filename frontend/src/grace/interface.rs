//! What a compiled module tells its importers: the methods of its object, and of every object that
//! they could name as a manifest parent.
//!
//! An interface is self-contained. The library's are decoded at every start, and a program looks at
//! few of their shapes, so each shape stays encoded until it is first used.

use gracejit_ir::table::MethodTable;
use gracejit_ir::{MethodName, Parent, Position, Selector, descriptions};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::sync::{Arc, OnceLock};

/// Identifies an object constructor in the whole program: its module's hash plus its index there.
pub type ShapeKey = u64;

/// What is known of the objects that one constructor makes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Shape {
    /// Such as `a point`.
    pub description: String,
    /// The file that holds the constructor.
    pub path: String,
    /// The name of its module, if that is in the library.
    pub library_module: Option<String>,
    pub is_trait: bool,
    /// Some ancestor is known only at run time, so `methods` may be incomplete.
    pub is_open: bool,
    /// Each reuse clause, with the parent's shape if it is manifest.
    pub parents: Vec<(Parent, Option<ShapeKey>)>,
    /// For each reuse clause, where the new name of each of its aliases is.
    pub alias_positions: Vec<Vec<Position>>,
    pub methods: MethodTable<Member>,
}

impl Shape {
    /// What a fault calls it. The library's own names for its objects would mean nothing there.
    pub fn public_description(&self) -> String {
        match &self.library_module {
            Some(module) => descriptions::of_library(module, &self.description),
            None => self.description.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Member {
    pub kind: MemberKind,
    pub route: Route,
    pub position: Position,
    /// What a request answers. It is filled in when the shape is exported.
    pub result: Option<Known>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MemberKind {
    Method,
    Class,
    Trait,
    Def,
    Var,
    Type,
    Import,
    /// A control structure of the library, which lowering may replace by jumps.
    Control,
    /// A default method, which every object has.
    Default,
    /// Named in a reuse clause whose parent is known only at run time.
    Presumed,
}

/// How a method came into a shape. The number is the index of a reuse clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Route {
    Own,
    Alias(u32),
    Parent(u32),
}

/// What is known of the value of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Known {
    pub shape: ShapeKey,
    /// The expression makes the object, so it can be a parent.
    pub is_fresh: bool,
    /// No heir and no overriding method can make it another shape.
    pub is_exact: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub(super) name: String,
    /// The shape of the module's own object.
    pub(super) root: ShapeKey,
    pub(super) shapes: Vec<Arc<StoredShape>>,
}

impl Interface {
    /// That of a module that could not be found. It may have any method.
    pub fn unknown() -> Self {
        let shape = Shape {
            is_open: true,
            ..Shape::default()
        };
        Self {
            shapes: vec![Arc::new(StoredShape::new(ShapeKey::default(), shape))],
            ..Self::default()
        }
    }

    /// Whether the module has a public method or field of this name, without parameters.
    pub fn offers(&self, name: &str) -> bool {
        let name = MethodName::Linear(Selector::simple(name, 0));
        let root = self.shapes.iter().find(|stored| stored.key == self.root);
        let entry = root.and_then(|stored| stored.shape().methods.get(&name));
        entry.is_some_and(|entry| entry.is_public)
    }

    /// The canonical name of each method of the module, confidential ones included.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let root = self.shapes.iter().filter(|stored| stored.key == self.root);
        root.flat_map(|stored| stored.shape().methods.entries())
            .map(|entry| entry.name.to_string())
    }
}

#[derive(Debug)]
pub(super) struct StoredShape {
    pub key: ShapeKey,
    /// The other shapes that this one mentions, so that it can be exported again undecoded.
    pub mentions: Vec<ShapeKey>,
    encoded: Box<[u8]>,
    decoded: OnceLock<Shape>,
}

impl StoredShape {
    pub fn new(key: ShapeKey, shape: Shape) -> Self {
        let results = shape
            .methods
            .entries()
            .filter_map(|entry| Some(entry.payload.result?.shape));
        let mut mentions: Vec<_> = results
            .chain(shape.parents.iter().filter_map(|(_, key)| *key))
            .collect();
        mentions.sort_unstable();
        mentions.dedup();
        Self {
            key,
            mentions,
            encoded: Box::default(),
            decoded: shape.into(),
        }
    }

    pub fn shape(&self) -> &Shape {
        // Damaged bytes give a shape about which nothing is known, which is always safe.
        let unknown = |_| Shape {
            is_open: true,
            ..Shape::default()
        };
        self.decoded
            .get_or_init(|| postcard::from_bytes(&self.encoded).unwrap_or_else(unknown))
    }
}

/// Serialises as one block, not as a sequence of numbers.
struct Bytes<'a>(&'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

impl Serialize for StoredShape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let encoded = postcard::to_stdvec(self.shape()).map_err(serde::ser::Error::custom)?;
        (self.key, &self.mentions, Bytes(&encoded)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for StoredShape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (key, mentions, encoded) =
            <(ShapeKey, Vec<ShapeKey>, &[u8])>::deserialize(deserializer)?;
        Ok(Self {
            key,
            mentions,
            encoded: encoded.into(),
            decoded: OnceLock::new(),
        })
    }
}
