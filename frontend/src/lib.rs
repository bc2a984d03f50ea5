//! The front end of gracejit: from source text to bytecode.
//!
//! [`source`], [`diagnostic`] and [`advice`] serve every language; each language has a module of
//! its own.
//!
//! This crate is internal to gracejit, and has no stable API.

#![forbid(unsafe_code)]

pub mod advice;
pub mod decode;
pub mod diagnostic;
mod emitter;
pub mod grace;
pub mod libretto;
pub mod source;

pub use diagnostic::{Diagnostic, Fix, Rejection};
pub use source::{SourceFile, Span};
