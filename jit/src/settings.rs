//! What can be asked of the compiler beyond compiling.

use crate::fault::ForcedFault;
use std::num::NonZeroU64;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Compiles as early as possible, without a second thread.
    pub eager: bool,
    /// Reports each compilation and deoptimisation on standard error.
    pub trace: bool,
    /// Compiles on the machine's thread, so that every run makes the same graphs.
    pub is_synchronous: bool,
    /// Keeps what an [`Inspector`](crate::Inspector) shows.
    pub keeps_journal: bool,
    /// Names compiled code for the Linux `perf` tool.
    pub perf_map: bool,
    pub testing: Testing,
}

/// Switches for tests of the compiler. `docs/testing.md` has the environment variable of each.
#[derive(Clone, Copy, Debug, Default)]
pub struct Testing {
    /// Verifies the graph after every pass, and ends the process at any fault of the compiler's.
    pub checked: bool,
    /// Deoptimises, for no reason, once in this many checkpoints.
    pub force_exits_every: Option<NonZeroU64>,
    /// How many more runs `eager` leaves to the interpreter, for more varied feedback.
    pub warm_up: u16,
    /// Each method starts as if it had been compiled this often, which makes the compiler guess
    /// less.
    pub prior_compilations: u32,
    /// What goes wrong in the first compilation.
    pub forced_fault: Option<ForcedFault>,
    /// On aarch64, signs return addresses as compiled code does on macOS.
    pub signs_returns: bool,
}

impl Testing {
    pub fn from_environment() -> Self {
        fn variable<T: std::str::FromStr>(name: &str) -> Option<T> {
            std::env::var(name).ok()?.parse().ok()
        }
        Self {
            checked: variable("GRACEJIT_CHECK") == Some(1),
            force_exits_every: variable("GRACEJIT_FORCE_DEOPT"),
            warm_up: variable("GRACEJIT_WARM_UP").unwrap_or(0),
            prior_compilations: variable("GRACEJIT_PRIOR_COMPILATIONS").unwrap_or(0),
            forced_fault: variable("GRACEJIT_FORCE_FAULT"),
            signs_returns: variable("GRACEJIT_SIGN_RETURNS") == Some(1),
        }
    }
}
