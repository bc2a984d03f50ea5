//! What the front end hands to the runtime: bytecode, names and the rules that combine objects.
//!
//! Everything here is plain data. The crate knows nothing of source text or of the heap.

#![forbid(unsafe_code)]

pub mod compatibility;
pub mod flatten;
mod functions;
mod instruction;
pub mod liveness;
mod module;
pub mod pattern;
mod print;
mod selector;
mod spelling;
pub mod table;
mod verify;

pub use functions::Functions;
pub use instruction::{Instruction, Label, Operand, Register, Usage};
pub use module::*;
pub use pattern::MethodName;
pub use selector::{Part, Selector};
pub use verify::verify;

/// Declares a `u32` index type, so that an index into one table cannot be used on another.
#[macro_export]
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident, $prefix:literal) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}{}", $prefix, self.0)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}
