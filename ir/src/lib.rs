//! What the front end hands to the runtime: bytecode, names and the rules that combine objects.
//!
//! Everything here is plain data. The crate knows nothing of source text or of the heap.
//!
//! This crate is internal to gracejit, and has no stable API.

#![forbid(unsafe_code)]

pub mod compatibility;
pub mod descriptions;
pub mod flags;
pub mod flatten;
mod functions;
mod instruction;
pub mod liveness;
mod module;
pub mod pattern;
mod print;
mod selector;
pub mod slips;
mod spelling;
pub mod table;
mod verify;

pub use functions::Functions;
pub use instruction::{Instruction, Label, Operand, Register, Usage};
pub use module::*;
pub use pattern::MethodName;
pub use selector::{Part, Selector};
pub use verify::verify;
