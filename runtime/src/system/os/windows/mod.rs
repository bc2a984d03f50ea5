//! Windows. The files of `unix/` say what each function is for, and these say what is different.

pub mod clock;
mod console;
pub mod devices;
pub mod errors;
pub mod files;
pub mod memory;
pub mod paths;
pub mod processes;
pub mod sampling;
pub mod signals;
pub mod stack;
mod thread;
