//! The hot code that is waiting for its turn with the compiler, and which of it is the best
//! investment.
//!
//! Compiling takes about the same time for each request in a method, and saves about the same each
//! time that one runs. So what counts is how often the method's requests have run on average. That
//! is high for a small method with a loop, and low for a long one that takes another branch each
//! time.
//!
//! To expect that code will run as long again as it has so far is the rule of Arnold, Fink, Grove,
//! Hind and Sweeney, "Adaptive Optimization in the Jalapeño JVM" (2000).

use crate::build::Root;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// What the arithmetic and the fields of a typical method weigh, beside its calls.
const UNCOUNTED_REQUESTS: f32 = 3.0;
/// A candidate is dropped if this many notices of hot code go by without one of its own. Its
/// callers have inlined it by then, or the program has moved on.
const PATIENCE_PER_CANDIDATE: u64 = 8;

#[derive(Default)]
pub(super) struct Candidates {
    waiting: IndexMap<Root, Candidate, FxBuildHasher>,
    /// How many notices there have been. It is a clock that stands still while compiled code runs.
    now: u64,
}

struct Candidate {
    worth: f32,
    last_heard: u64,
}

/// How often a root's requests have been interpreted, on average.
#[derive(Default)]
pub(super) struct Worth {
    /// For each call or turn. To find it takes time, and it changes little.
    per_run: f32,
    runs_when_found: f32,
}

impl Worth {
    /// `runs` are the calls of the root's method and the turns of its loops.
    pub fn after(&mut self, runs: f32, root: Root) -> f32 {
        if runs > 2.0 * self.runs_when_found {
            self.per_run = average_runs(root, runs) / runs;
            self.runs_when_found = runs;
        }
        self.per_run * runs
    }
}

/// Only the requests that call a method are counted. The others are taken to run every time.
fn average_runs(root: Root, runs: f32) -> f32 {
    let mut total = UNCOUNTED_REQUESTS * runs;
    let mut requests = UNCOUNTED_REQUESTS;
    for site in &root.code.sites()[root.instructions()] {
        if site.called_method_count() > 0 {
            total += site.run_count() as f32;
            requests += 1.0;
        }
    }
    total / requests
}

impl Candidates {
    /// Adds the root, or notes that it is still hot.
    pub fn add(&mut self, root: Root, worth: f32) {
        self.now += 1;
        let last_heard = self.now;
        self.waiting.insert(root, Candidate { worth, last_heard });
    }

    pub fn take_best(&mut self) -> Option<Root> {
        let patience = PATIENCE_PER_CANDIDATE * self.waiting.len() as u64;
        self.waiting
            .retain(|_, candidate| self.now - candidate.last_heard <= patience);
        let by_worth = |&one: &usize, &other: &usize| {
            self.waiting[one]
                .worth
                .total_cmp(&self.waiting[other].worth)
        };
        let best = (0..self.waiting.len()).max_by(by_worth)?;
        self.waiting.swap_remove_index(best).map(|(root, _)| root)
    }
}
