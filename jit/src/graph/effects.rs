//! What an operation may do besides giving its result. Every pass asks here before it moves, shares
//! or removes a node, so a wrong answer here makes them all unsound.

use super::op::Op;
use super::places::{Elements, Location};
use super::vectors::VectorOp;
use gracejit_runtime::compiler::list::STORAGE;
use gracejit_runtime::compiler::{Effect, ElementKind, LayoutId};

impl Op {
    pub fn is_constant(self) -> bool {
        use Op::*;
        matches!(self, Constant(_) | Word(_) | Float(_) | Bit(_))
    }

    pub fn is_boxing(self) -> bool {
        matches!(self, Self::BoxFloat | Self::BoxBit)
    }

    /// Whether two different nodes that both pass this test never have the same bits.
    pub fn has_own_identity(self) -> bool {
        matches!(self, Self::Constant(_) | Self::Allocate(_))
    }

    /// Whether the result is the first argument, with a narrower type.
    pub fn narrows(self) -> bool {
        use Op::*;
        let is_of_object = matches!(
            self,
            GuardLayout(_) | GuardObject | GuardAmong | GuardElements(_)
        );
        let is_of_word = matches!(
            self,
            GuardInt | GuardIndex | GuardPositive | Narrow { .. } | AsInt
        );
        is_of_object || is_of_word || matches!(self, Trust(_) | Refine)
    }

    /// Whether it checks something, and so needs an exit.
    pub fn is_guard(self) -> bool {
        use Op::*;
        match self {
            Refine | AsInt => false,
            Guard(_) | GuardInitialised | GuardSign | GuardListStart => true,
            GuardValid | Widen(_) | FlatBuffer => true,
            ToFloat | FloatToInt | FloatToWord | FloatToExactWord | Primitive { .. } => true,
            _ => self.narrows(),
        }
    }

    /// Whether it may run any Grace code, and so change anything and collect.
    pub fn is_call(self) -> bool {
        matches!(self, Self::Call(_) | Self::CallCached(_) | Self::Perform)
    }

    /// Whether the interpreter must not be sent back to before it.
    pub fn is_unrepeatable(self) -> bool {
        match self {
            Self::Widen(_) => false,
            _ => self.has_effect() || self.primitive_effect() == Some(Effect::Unrepeatable),
        }
    }

    /// Whether it changes something that compiled code may read, or the world outside.
    pub fn has_effect(self) -> bool {
        use Op::*;
        match self {
            Store(_) | StoreDouble(_) | StorePending | Widen(_) => true,
            StoreElement(_) | Vector(VectorOp::Store(_)) => true,
            _ => self.is_call() || self.is_mutating_primitive(),
        }
    }

    /// Whether its result, or its leaving, depends on its arguments alone.
    pub fn is_pure(self) -> bool {
        use Op::*;
        match self {
            // Reading what never changes is as good as computing it.
            Load(location) | LoadDouble(location) => location.is_constant,
            LoadElement(elements) => elements == Elements::OfSequence,
            // These mean something only where they stand.
            Input(_) | Phi | Checkpoint | Refine => false,
            Poll | PollInterrupt | CheckStack | GuardValid => false,
            // These may answer differently each time.
            Allocate(_) | HeaderHash | LoadPending | Primitive { .. } => false,
            Vector(VectorOp::Load(_)) => false,
            _ => !self.has_effect(),
        }
    }

    /// Whether it allocates without polling. A call polls for itself.
    pub fn may_allocate(self) -> bool {
        matches!(
            self,
            Self::Allocate(_) | Self::Primitive { .. } | Self::Widen(_) | Self::FlatBuffer
        )
    }

    /// Whether it may give some list a stamp.
    pub fn may_watch_list(self) -> bool {
        self.is_call() || matches!(self, Self::Primitive { is_watch: true, .. })
    }

    /// Whether it may change what `load`, a `Load` or a `LoadElement`, reads. This is the
    /// compiler's *alias analysis*, and it goes by locations alone.
    pub fn clobbers(self, load: Op) -> bool {
        use Op::*;
        match (self, load) {
            // This comes first because even a constant slot is stored once, to initialise it.
            (Store(written) | StoreDouble(written), Load(read)) => written.overlaps(read),
            _ if load.is_pure() => false,
            (StoreElement(kind) | Vector(VectorOp::Store(kind)), LoadElement(elements)) => {
                elements.may_be(kind)
            }
            (Widen(kind), Load(read)) => is_replaced_by_widening(read, kind),
            (_, LoadElement(_)) if self.is_mutating_primitive() => true,
            (_, Load(read)) if self.is_mutating_primitive() => read.layout == LayoutId::LIST,
            _ => self.is_call(),
        }
    }

    /// Whether it is a primitive that may change lists and arrays.
    fn is_mutating_primitive(self) -> bool {
        let effect = self.primitive_effect();
        matches!(
            effect,
            Some(Effect::OneList | Effect::Collections | Effect::Control)
        )
    }

    fn primitive_effect(self) -> Option<Effect> {
        match self {
            Self::Primitive { effect, .. } => Some(effect),
            _ => None,
        }
    }
}

fn is_replaced_by_widening(read: Location, kind: ElementKind) -> bool {
    let is_storage = read.layout == LayoutId::LIST && read.slot as usize == STORAGE;
    let is_wide_enough = read
        .demanded
        .is_some_and(|demanded| demanded.join(kind) == demanded);
    is_storage && !is_wide_enough
}
