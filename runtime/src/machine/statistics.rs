//! What `--stats` reports.

use crate::memory::HeapStatistics;
use std::fmt;
use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub compilations: u64,
    /// Of the compilations, those that enter at a loop.
    pub loop_compilations: u64,
    /// On both threads together.
    pub compile_time: Duration,
    pub code_bytes: u64,
    pub deoptimisations: u64,
    /// Requests that have met more layouts than their inline caches keep.
    pub megamorphic_sites: usize,
    pub heap: HeapStatistics,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = |time: Duration| time.as_secs_f64() * 1000.0;
        writeln!(f, "compilations: {}", self.compilations)?;
        writeln!(f, "loop compilations: {}", self.loop_compilations)?;
        writeln!(f, "compile time: {:.1} ms", milliseconds(self.compile_time))?;
        writeln!(f, "machine code: {} bytes", self.code_bytes)?;
        writeln!(f, "deoptimisations: {}", self.deoptimisations)?;
        writeln!(f, "megamorphic sites: {}", self.megamorphic_sites)?;
        writeln!(f, "minor collections: {}", self.heap.minor_collections)?;
        writeln!(f, "major collections: {}", self.heap.major_collections)?;
        writeln!(
            f,
            "collection time: {:.1} ms",
            milliseconds(self.heap.collection_time)
        )?;
        let longest_pause = milliseconds(self.heap.longest_pause);
        writeln!(f, "longest pause: {longest_pause:.1} ms")?;
        write!(
            f,
            "allocated: {:.1} MB",
            self.heap.bytes_allocated as f64 / 1e6
        )
    }
}
