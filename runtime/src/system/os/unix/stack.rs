//! The native stack on which the command does its work.

/// Runs `work` with a stack of this size, which takes memory only as it is used. It stays on this
/// thread, to which the system sends signals, so Ctrl-C interrupts its reads.
pub fn on_main_stack<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    stacker::grow(bytes, work)
}
