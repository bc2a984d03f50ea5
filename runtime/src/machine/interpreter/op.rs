//! The form in which the interpreter runs an instruction.
//!
//! Each instruction has one op, which *quickens*: it starts `Unlinked`, and is rewritten to the
//! fastest form that covers everything seen there. A quick op checks its assumptions and, when one
//! fails, leaves the instruction to the slow path, which records the news and rewrites the op. So
//! the fast paths record almost nothing, and yet the JIT's feedback is complete.

use crate::machine::primitives::Primitive;
use crate::memory::{LayoutId, Object, Value};
use crate::model::{Code, CodeRef, Fact, OpRoom, Ref, Site, Source};
use std::cell::Cell;

/// What a comparison answers, as one bit each for less, equal, greater and unordered.
pub type Outcomes = u8;

/// Where an op goes next, in ops from itself. A comparison that a branch on its result follows
/// jumps by itself.
#[derive(Clone, Copy)]
pub struct Distances {
    pub if_false: i32,
    pub if_true: i32,
}

/// The operands of a request or an allocation. Most have a few, with small numbers, which the op
/// holds itself. The site has them in any case.
#[derive(Clone, Copy)]
pub struct Operands {
    count: u8,
    /// Those beyond the count name register 0, which every frame has.
    sources: [i8; Self::MOST_HELD],
}

/// A register or a constant in an op that has little room.
pub type ShortSource = i16;

/// `to` is the register for the result. The tag comes first, and that of `Unlinked` is 0.
#[derive(Clone, Copy)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Op {
    #[expect(dead_code, reason = "a zeroed slot holds it")]
    Unlinked,
    /// Always takes the slow path.
    Generic,

    Move { to: u32, from: Source },
    CheckInitialised { value: u32 },
    /// For cells, captures and own fields, whose objects are known to have the slot.
    Load { to: u32, object: u32, slot: u32 },
    StoreCell { cell: u32, value: Source },
    StoreField { slot: u32, value: Source, fact: Ref<Fact> },
    Allocate { slots: Operands, to: u32, layout: LayoutId },

    /// Requests of readers and writers on `self`, on a module, and on any object.
    ReadSelf { to: u32, slot: u32 },
    WriteSelf { to: u32, slot: u32, value: Source, fact: Ref<Fact> },
    ReadModule { to: u32, slot: u32, module: Object },
    Read { to: u32, object: Source, layout: LayoutId, slot: u32 },
    Write {
        to: u16,
        object: ShortSource,
        value: ShortSource,
        slot: u16,
        layout: LayoutId,
        fact: Ref<Fact>,
    },
    /// A request of a method that only answers a constant.
    Answer { to: u32, object: Source, layout: LayoutId, value: Value },

    /// A monomorphic inline cache: the site has seen one layout, which leads to this code.
    Call { operands: Operands, to: u32, layout: LayoutId, code: CodeRef },
    /// The site has seen several layouts.
    CallAny { operands: Operands, to: u32, site: Ref<Site> },
    /// An object without parents always has the same layout. That of an heir depends on theirs.
    Construct { operands: Operands, to: u32, layout: LayoutId, initialiser: CodeRef },
    ConstructHeir { operands: Operands, to: u32, layout: LayoutId, initialiser: CodeRef },
    Blueprint { operands: Operands, to: u32, layout: LayoutId },
    InitialiseParent { to: u32, blueprint: u32, initialiser: CodeRef },
    Primitive { operands: Operands, to: u32, primitive: &'static Primitive },
    /// A request that a frameless primitive answers for `layout`.
    CallPrimitive { operands: Operands, to: u32, layout: LayoutId, primitive: &'static Primitive },

    /// The sites of these have seen only small integers.
    AddInts { to: u32, left: Source, right: Source },
    SubtractInts { to: u32, left: Source, right: Source },
    MultiplyInts { to: u32, left: Source, right: Source },
    ModuloInts { to: u32, left: Source, right: Source },
    QuotientInts { to: u32, left: Source, right: Source },
    AndInts { to: u32, left: Source, right: Source },
    XorInts { to: u32, left: Source, right: Source },
    HashInt { to: u32, number: Source },
    /// The sites of these have seen doubles too.
    Add { to: u32, left: Source, right: Source },
    Subtract { to: u32, left: Source, right: Source },
    Multiply { to: u32, left: Source, right: Source },
    Divide { to: u32, left: Source, right: Source },

    /// These answer a Boolean, and may branch on it too.
    LessInts { negated: bool, to: u32, left: Source, right: Source, distances: Distances },
    EqualInts { negated: bool, to: u32, left: Source, right: Source, distances: Distances },
    Compare { outcomes: Outcomes, to: u32, left: Source, right: Source, distances: Distances },
    EqualStrings { negated: bool, to: u32, left: Source, right: Source, distances: Distances },
    /// A request of `==` or `≠` on an object of this layout, which is equal only to itself.
    Identical {
        negated: bool,
        left: ShortSource,
        right: ShortSource,
        to: u32,
        layout: LayoutId,
        distances: Distances,
    },
    /// The primitive that such a request runs, on any two values.
    IdenticalValues { negated: bool, to: u32, left: Source, right: Source, distances: Distances },
    Not { to: u32, truth: Source, distances: Distances },
    HasLayout { to: u32, value: Source, layout: LayoutId, distances: Distances },
    MatchesType { to: u32, ty: Source, value: Source, distances: Distances },
    ListIsUnchanged { to: u32, list: Source, stamp: Source, distances: Distances },

    /// These take only the kinds of list that their site has seen.
    ListAt { to: u32, list: Source, index: Source },
    ListAtPut { to: u32, list: Source, index: Source, value: Source },
    ListAddLast { to: u32, list: Source, value: Source },
    /// Reads the size of a list, a string, an array or a sequence.
    Size { to: u32, object: Source, layout: LayoutId, slot: u32 },
    ArrayAt { to: u32, array: Source, index: Source },
    ArrayAtPut { to: u32, array: Source, index: Source, value: Source },
    SequenceAt { to: u32, sequence: Source, index: Source },

    Jump { distance: i32 },
    Branch { condition: u32, distances: Distances },
    JumpIfInitialised { value: u32, distance: i32 },
    EnterRange { step: i32, counter: u32, limit: u32, distance: i32 },
    NextInRange { step: i32, counter: u32, limit: u32, distance: i32 },
    Loop { distance: i32 },
    Return { value: Source },
    ReturnAndCloseHome { value: Source, home: u32 },
}

const _: () =
    assert!(size_of::<Op>() == size_of::<OpRoom>() && align_of::<Op>() == align_of::<OpRoom>());

impl Op {
    /// That of the instruction at `pc`.
    pub fn of(code: &Code, pc: usize) -> Self {
        let room: *const OpRoom = &code.op_slots()[pc].op;
        // SAFETY: as in `install`.
        unsafe { &*room.cast::<Cell<Op>>() }.get()
    }

    /// Makes this the op of the instruction at `pc`.
    pub fn install(self, code: &Code, pc: usize) {
        let room: *const OpRoom = &code.op_slots()[pc].op;
        // SAFETY: the room is a cell of the size of an op, and holds nothing else. It starts as
        // zeroes, which are `Unlinked`.
        unsafe { &*room.cast::<Cell<Op>>() }.set(self);
    }
}

impl Operands {
    pub const MOST_HELD: usize = 6;
    const ONLY_IN_SITE: u8 = u8::MAX;

    pub fn of(all: &[Source]) -> Self {
        let mut sources = [0; Self::MOST_HELD];
        let is_small = |&source: &Source| i8::try_from(source).is_ok();
        if all.len() > Self::MOST_HELD || !all.iter().all(is_small) {
            let count = Self::ONLY_IN_SITE;
            return Self { count, sources };
        }
        for (held, &source) in sources.iter_mut().zip(all) {
            *held = source as i8;
        }
        let count = all.len() as u8;
        Self { count, sources }
    }

    /// How many there are, if the op holds them.
    #[inline(always)]
    pub fn held_count(&self) -> Option<usize> {
        (self.count != Self::ONLY_IN_SITE).then_some(self.count.into())
    }

    #[inline(always)]
    pub fn held(&self, index: usize) -> Source {
        self.sources[index].into()
    }
}

impl Distances {
    pub const NEXT: Self = Self {
        if_false: 1,
        if_true: 1,
    };

    /// For a branch that is `taken` if its condition is `when`, and otherwise goes on to `passed`.
    pub fn of_branch(when: bool, taken: i32, passed: i32) -> Self {
        match when {
            true => Self {
                if_false: passed,
                if_true: taken,
            },
            false => Self {
                if_false: taken,
                if_true: passed,
            },
        }
    }
}
