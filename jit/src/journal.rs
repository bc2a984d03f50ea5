//! What the driver keeps of its work for [`inspect`](crate::inspect), when it is asked to.
//!
//! Of a compilation it keeps only the graph as it was built. The later stages depend on nothing
//! else, so they can be made again after the run, and the run itself is hardly disturbed.

use crate::build::{Decision, Root};
use crate::exit_table::GuardRecord;
use crate::graph::Graph;
use crate::lower::UnitAddresses;
use std::time::Duration;

/// Later deoptimisations are only counted.
const MOST_EVENTS: usize = 20_000;

#[derive(Default)]
pub struct Journal {
    /// One for each unit, by its number.
    pub compilations: Vec<Compilation>,
    pub events: Vec<Event>,
    pub refusals: Vec<Refusal>,
}

pub struct Compilation {
    pub root: Root,
    pub begun: Duration,
    pub graph: Graph,
    pub decisions: Vec<Decision>,
    pub addresses: UnitAddresses,
    /// `None` if the compiler gave up, or had not finished when the program did.
    pub result: Option<Success>,
}

pub struct Success {
    pub installed: Duration,
    pub bytes: usize,
    /// Of the second thread.
    pub time: Duration,
}

/// A deoptimisation.
pub struct Event {
    pub time: Duration,
    pub unit: usize,
    /// An index into the unit's table of guards.
    pub guard: usize,
}

/// The compiler has given up on a root.
pub struct Refusal {
    pub root: Root,
    pub reason: String,
}

impl Journal {
    pub fn note_deoptimisation(&mut self, time: Duration, unit: usize, guard: &GuardRecord) {
        if self.events.len() < MOST_EVENTS {
            let guard = guard.number;
            self.events.push(Event { time, unit, guard });
        }
    }
}
