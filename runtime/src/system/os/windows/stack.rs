//! The native stack on which the command does its work.

use std::{panic, thread};

/// The stack of a new thread is only reserved, and is committed as it grows. One that `stacker`
/// makes is committed whole.
pub fn on_main_stack<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("main".into());
        let thread = builder.stack_size(bytes).spawn_scoped(scope, work);
        let outcome = thread.expect("a new process can start a thread").join();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
