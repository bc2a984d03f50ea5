//! The form in which the interpreter runs an instruction.
//!
//! Each instruction has one op, which *quickens*: it starts `Unlinked`, and is rewritten to the
//! fastest form that covers everything seen there. A quick op checks its assumptions and, when one
//! fails, leaves the instruction to the slow path, which records the news and rewrites the op. So
//! the fast paths record almost nothing, and yet the JIT's feedback is complete.

use crate::machine::primitives::Primitive;
use crate::memory::{LayoutId, Object};
use crate::model::{Code, CodeRef, Fact, OpSlot, Ref, Seen, Site, Source};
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

/// `to` is the register for the result. The tag comes first, and that of `Unlinked` is 0.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Op {
    #[expect(dead_code, reason = "a zeroed slot holds it")]
    Unlinked,
    /// Always takes the slow path.
    Generic,

    Move {
        to: u32,
        from: Source,
    },
    CheckInitialised {
        value: u32,
    },
    /// For cells, captures and own fields, whose objects are known to have the slot.
    Load {
        to: u32,
        object: u32,
        slot: u32,
    },
    StoreCell {
        cell: u32,
        value: Source,
    },
    StoreField {
        slot: u32,
        value: Source,
        fact: Ref<Fact>,
    },
    Allocate {
        to: u32,
        layout: LayoutId,
        site: Ref<Site>,
    },

    /// Requests of readers and writers on `self`, on a module, and on any object.
    ReadSelf {
        to: u32,
        slot: u32,
    },
    WriteSelf {
        to: u32,
        slot: u32,
        value: Source,
        fact: Ref<Fact>,
    },
    ReadModule {
        to: u32,
        slot: u32,
        module: Object,
    },
    WriteModule {
        to: u32,
        slot: u32,
        value: Source,
        module: Object,
        fact: Ref<Fact>,
    },
    Read {
        to: u32,
        object: Source,
        layout: LayoutId,
        slot: u32,
    },
    Write {
        to: u32,
        object: Source,
        layout: LayoutId,
        slot: u32,
        value: Source,
        fact: Ref<Fact>,
    },

    /// A monomorphic inline cache: the site has seen one layout, which leads to this code.
    Call {
        to: u32,
        layout: LayoutId,
        code: CodeRef,
        site: Ref<Site>,
    },
    /// The site has seen several layouts.
    CallAny {
        to: u32,
        site: Ref<Site>,
    },
    Construct {
        to: u32,
        layout: LayoutId,
        initialiser: CodeRef,
        site: Ref<Site>,
    },
    Blueprint {
        to: u32,
        layout: LayoutId,
        site: Ref<Site>,
    },
    InitialiseParent {
        to: u32,
        blueprint: u32,
        initialiser: CodeRef,
        site: Ref<Site>,
    },
    /// A primitive instruction, or a request that a frameless primitive answers for `layout`.
    Primitive {
        is_request: bool,
        to: u32,
        layout: LayoutId,
        primitive: &'static Primitive,
        site: Ref<Site>,
    },

    /// The sites of these have seen only small integers.
    AddInts {
        to: u32,
        left: Source,
        right: Source,
    },
    SubtractInts {
        to: u32,
        left: Source,
        right: Source,
    },
    MultiplyInts {
        to: u32,
        left: Source,
        right: Source,
    },
    ModuloInts {
        to: u32,
        left: Source,
        right: Source,
    },
    AndInts {
        to: u32,
        left: Source,
        right: Source,
    },
    /// The sites of these have seen doubles too.
    Add {
        to: u32,
        left: Source,
        right: Source,
        site: Ref<Site>,
    },
    Subtract {
        to: u32,
        left: Source,
        right: Source,
        site: Ref<Site>,
    },
    Multiply {
        to: u32,
        left: Source,
        right: Source,
        site: Ref<Site>,
    },
    Divide {
        to: u32,
        left: Source,
        right: Source,
        site: Ref<Site>,
    },
    CompareInts {
        outcomes: Outcomes,
        to: u32,
        left: Source,
        right: Source,
        distances: Distances,
    },
    Compare {
        outcomes: Outcomes,
        to: u32,
        left: Source,
        right: Source,
        distances: Distances,
        site: Ref<Site>,
    },
    /// These take only the kinds of list that their site has `seen`.
    ListAt {
        to: u32,
        list: Source,
        index: Source,
        seen: Seen,
    },
    ListAtPut {
        to: u32,
        list: Source,
        index: Source,
        value: Source,
        seen: Seen,
    },
    /// Reads the size of a list, a string, an array or a sequence.
    Size {
        to: u32,
        object: Source,
        layout: LayoutId,
        slot: u32,
    },
    ArrayAt {
        to: u32,
        array: Source,
        index: Source,
    },

    Jump {
        distance: i32,
    },
    Branch {
        condition: u32,
        distances: Distances,
    },
    JumpIfInitialised {
        value: u32,
        distance: i32,
    },
    EnterRange {
        step: i32,
        counter: u32,
        limit: u32,
        distance: i32,
    },
    NextInRange {
        step: i32,
        counter: u32,
        limit: u32,
        distance: i32,
        site: Ref<Site>,
    },
    Loop {
        distance: i32,
        site: Ref<Site>,
    },
    Return {
        value: Source,
    },
    ReturnAndCloseHome {
        value: Source,
        home: u32,
    },
}

const _: () =
    assert!(size_of::<Op>() == size_of::<OpSlot>() && align_of::<Op>() == align_of::<OpSlot>());

impl Op {
    /// Makes this the op of the instruction at `pc`.
    pub fn install(self, code: &Code, pc: usize) {
        let slot: *const OpSlot = &code.op_slots()[pc];
        // SAFETY: a slot is a cell of the size of an op, and holds nothing else. It starts as
        // zeroes, which are `Unlinked`.
        unsafe { &*slot.cast::<Cell<Op>>() }.set(self);
    }
}

impl Distances {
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
