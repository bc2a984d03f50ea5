//! Linux and macOS.

pub mod clock;
pub mod devices;
pub mod errors;
pub mod files;
pub mod memory;
pub mod paths;
pub mod processes;
pub mod sampling;
pub mod signals;
pub mod stack;

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
use linux as kernel;

#[cfg(target_os = "macos")]
mod macos;
#[cfg(target_os = "macos")]
use macos as kernel;

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
compile_error!("gracejit runs on Linux, macOS and Windows");
