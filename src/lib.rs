//! A runtime for the Grace language, with a JIT compiler.
//!
//! This crate is the `gracejit` command, and a small, safe way to run Grace inside a Rust program.
//!
//! ```
//! use gracejit::{Grace, Value};
//!
//! let mut grace = Grace::new()?;
//! grace.evaluate("method double(n) { n * 2 }")?;
//! assert_eq!(grace.evaluate("double(21)")?, Value::Number(42.0));
//! # Ok::<(), gracejit::Error>(())
//! ```

#![warn(missing_docs)]

mod backtrace;
mod bench;
#[doc(hidden)]
pub mod cli;
mod dialects;
mod embed;
mod library;
mod loader;
mod lsp;
mod machine;
mod observe;
mod program;
mod session;

pub use embed::{Error, Grace, Settings};
pub use gracejit_runtime::{Handle, HostValue as Value};
pub use machine::Engine;
