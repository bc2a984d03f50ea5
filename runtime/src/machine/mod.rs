//! What runs a program: [`Vm`], its stack, the interpreter and the primitives.
//!
//! The interpreter runs primitives, and some primitives make requests, so the parts of this floor
//! use each other. It reaches the operating system only through `system`, and a JIT only through
//! the trait [`Compiler`].
//!
//! Invariant: a [`Value`](crate::Value) that must outlive a safepoint is in a register, in a
//! compiled frame's stack map, or among the machine's own roots. A function that may reach a
//! safepoint says so.

#![deny(unsafe_code)]

mod exhaustion;
mod fault;
mod fields;
mod host;
mod interpreter;
#[allow(unsafe_code)]
mod native_frames;
mod output;
pub mod primitives;
#[allow(unsafe_code)]
pub mod profile;
mod raising;
mod refusal;
mod safepoint;
#[allow(unsafe_code)]
mod stack;
mod statistics;
#[allow(unsafe_code)]
mod tiering;
mod vm;

pub use fault::{Fault, Stop, TraceFrame, Unwind};
pub use host::{Handle, HostFunction, HostValue, ModuleSource};
pub use native_frames::{NativeCallSite, Place};
pub use safepoint::Interrupter;
pub use stack::{MOST_RESUMED_FRAMES, MOST_RESUMED_REGISTERS};
pub use statistics::Statistics;
pub use tiering::{Compiler, Thresholds};
pub use vm::{NATIVE_STACK_BYTES, Options, Vm};
