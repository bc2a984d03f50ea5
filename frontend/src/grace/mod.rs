//! The Grace front end.

pub mod syntax;
