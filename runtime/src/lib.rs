//! Values, the heap and its collector, objects, the interpreter and the primitives.
//!
//! This crate is internal to gracejit, and has no stable interface. Use the crate `gracejit`.
//!
//! It is built in floors. Each uses only those below it, which `tests/floors.rs` checks.
//!
//! | floor | holds |
//! |---|---|
//! | [`compiler`] | all that a JIT may use |
//! | `machine` | [`Vm`], the stack, the interpreter and the primitives |
//! | `model` | modules, layouts, code and its feedback, dispatch |
//! | `memory` | values, objects, the heap, strings and lists |
//! | `system`, `regex` | the operating system; regular expressions. Neither knows of Grace. |
//!
//! Invariant: allocating never collects. The collector runs only at *safepoints*: between two
//! instructions of the interpreter, and at the calls and polls of compiled code. So Rust code may
//! hold a [`Value`] freely, as long as it does not keep it across a request.

pub mod compiler;
mod machine;
mod memory;
mod model;
mod regex;
mod system;

pub use machine::{
    Fault, Handle, HostFunction, HostValue, Interrupter, ModuleSource, NATIVE_STACK_BYTES, Options,
    Statistics, Stop, TraceFrame, Unwind, Vm,
};
pub use memory::Value;

/// What [`Vm::stop_profiler`] answers.
pub mod profile {
    pub use crate::machine::profile::{
        Activation, CodeTag, Collection, CrowdedSite, Profile, Sample, Tier, Work,
    };
}

/// What the command line needs of the operating system, in the same form on each.
pub mod os {
    pub use crate::system::os::{
        HAS_PERF, SignalHandlers, Usage, catch_signals, die_of, enable_colour, exit_at_once,
        keep_owner, on_main_stack, path_in_uri, set_alarm, uri_text_of, wait_for_usage,
        write_standard_output,
    };
}

pub use model::{Location, ModuleId};
pub use system::process::is_waiting_for_child;
