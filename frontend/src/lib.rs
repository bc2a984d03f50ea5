//! The front end of gracejit: from source text to bytecode.
//!
//! [`source`] and [`diagnostic`] serve every language; each language has a module of its own.

#![forbid(unsafe_code)]

pub mod decode;
pub mod diagnostic;
mod emitter;
pub mod grace;
pub mod libretto;
pub mod source;

pub use diagnostic::{Diagnostic, Rejection};
pub use source::{SourceFile, Span};
