//! All that a JIT may use of the runtime. It knows nothing of any particular compiler.
//!
//! A compiler implements [`Compiler`], and is told of hot code. From then on:
//!
//! | to | it uses |
//! |---|---|
//! | read bytecode and feedback | [`Code`] and [`Site`], which it cannot write |
//! | ask about layouts, callees and constants, and rely on facts | [`Runtime`] |
//! | make code that works on the heap in place | [`list`], [`string`], [`object`], [`verdicts`], [`signals`] and [`Value`] |
//! | make code that calls the runtime | [`entry_points`] |
//! | put code into use, and say what it has learnt | [`control`] |
//! | leave compiled code for the interpreter | [`Runtime::resume_frame`] and its neighbours |
//!
//! Invariant: a compiler changes the runtime only through the named operations here.

pub mod control;
pub mod entry_points;
mod observing;
mod runtime;

pub use crate::machine::primitives::{
    CharacterTable, Comparison, Effect, Intrinsic, Primitive, Rounding,
};
pub use crate::machine::profile::{CodeMap, CodeTag, Stretch};
pub use crate::machine::{
    Compiler, MOST_RESUMED_FRAMES, MOST_RESUMED_REGISTERS, NativeCallSite, Place, Thresholds,
    Unwind, Vm,
};
pub use crate::memory::{
    ElementKind, LayoutId, LogEntry, MOST_UNPOLLED_BYTES, NURSERY_SHIFT, Value, WORD,
};
pub use crate::model::{
    Callee, CalleeCache, Code, CodeRef, Entries, Held, HomeSite, Location, PrimitiveId, Receiver,
    Ref, Request, Seen, ShapeId, Site, Target, Validity,
};
pub use crate::system::has_spare_core;
pub use crate::system::os::publish_code;
pub use runtime::{MachineAddresses, Runtime};

/// Finding the primitives that bytecode and callees name.
pub mod primitives {
    pub use crate::machine::primitives::{named, with_id};

    /// The primitive that makes a list hold elements of this kind too. It takes just the list.
    pub fn widening_to(
        kind: crate::memory::ElementKind,
    ) -> &'static crate::machine::primitives::Primitive {
        let name = match kind {
            crate::memory::ElementKind::Doubles => "listWidenToDoubles",
            _ => "listWidenToValues",
        };
        named(name).expect("both are in the table")
    }

    /// The primitive that an instruction of `code` names, if there is one that takes these
    /// operands.
    pub fn of_instruction(
        code: &crate::model::Code,
        name: gracejit_ir::ConstantId,
        operand_count: usize,
    ) -> Option<&'static crate::machine::primitives::Primitive> {
        crate::machine::primitives::for_instruction(code, name, operand_count).ok()
    }
}

/// The arithmetic that compiled code must agree with, or call.
pub mod numbers {
    pub use crate::machine::primitives::numbers::{
        FUNCTIONS, HASH_MULTIPLIER, HASH_SHIFT, POWER, low_bits, modulo, quotient,
    };
}

/// The slots of lists, arrays and sequences.
pub mod list {
    pub use crate::memory::array::{ELEMENTS, LENGTH};
    pub use crate::memory::list::{FIRST_CAPACITY, SIZE, STAMP, START, STORAGE};
}

/// The slots of strings and of their buffers.
pub mod string {
    pub use crate::memory::string::{
        BUFFER, CHARACTERS, LENGTH, SHARED_CHARACTERS, SHORTEST_SLICE, START,
    };
}

/// The hash in a header, and the slots of the built-in records.
pub mod object {
    pub use crate::memory::object::HASH_SHIFT;
    pub use crate::memory::records::{CELL_VALUE, TYPE_SHAPE, UNWINDING_HOME, UNWINDING_VALUE};
}

/// The form of the table at [`MachineAddresses::verdicts`].
pub mod verdicts {
    pub use crate::model::verdicts::{COLUMNS, ROWS, UNDECIDED, YES};
}

/// The byte offsets, from [`MachineAddresses::signals`], of the words that compiled code reads and
/// writes.
pub mod signals {
    use crate::memory::Signals;
    use std::mem::offset_of;

    /// Where the nursery's next object goes.
    pub const TOP: usize = offset_of!(Signals, top);
    /// A poll calls the runtime when the top has passed this. It is 0 when something must be
    /// raised.
    pub const LIMIT: usize = offset_of!(Signals, limit);
    /// The lowest address that the native stack may reach.
    pub const STACK_LIMIT: usize = offset_of!(Signals, stack_limit);
    /// The write barrier logs a value if its high bits, xor those of the nursery, are below this.
    pub const BARRIER_REACH: usize = offset_of!(Signals, barrier_reach);
    /// Where the write barrier logs its next store, and where the log is full.
    pub const LOG_TOP: usize = offset_of!(Signals, log_top);
    pub const LOG_END: usize = offset_of!(Signals, log_end);
}

/// The byte offsets, from [`MachineAddresses::leaf_call`], of what compiled code writes there.
pub mod leaf_call {
    use crate::machine::profile::LeafCall;
    use std::mem::offset_of;

    /// The caller's frame pointer during the call, and 0 after it.
    pub const FRAME_POINTER: usize = offset_of!(LeafCall, frame_pointer);
    /// The bits of the caller's [`CodeTag`](super::CodeTag).
    pub const TAG: usize = offset_of!(LeafCall, tag);
}
