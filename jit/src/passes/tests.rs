//! Snapshot tests of the passes.
