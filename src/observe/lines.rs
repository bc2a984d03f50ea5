//! The share of the time that each line of source took.
//!
//! A line of the program is charged with what the library does for it, but not with the program's
//! own methods that it requests. A line of the library is charged only with its own instructions.

use super::users_place;
use gracejit_runtime::Location;
use gracejit_runtime::profile::{Profile, Sample, Tier, Work};
use std::collections::BTreeMap;

/// Numbers of samples.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct Tally {
    pub interpreted: usize,
    pub compiled: usize,
    /// Primitives, the collector and the compiler.
    pub runtime: usize,
}

impl Tally {
    pub fn add(&mut self, sample: &Sample) {
        match (sample.work, sample.stack.first()) {
            (Work::Own, Some(innermost)) if innermost.tier == Tier::Interpreted => {
                self.interpreted += 1
            }
            (Work::Own, Some(_)) => self.compiled += 1,
            _ => self.runtime += 1,
        }
    }

    pub fn total(self) -> usize {
        self.interpreted + self.compiled + self.runtime
    }
}

pub struct Lines {
    /// By path, and then by line.
    pub files: BTreeMap<String, BTreeMap<u32, Tally>>,
    sample_count: usize,
}

impl Lines {
    pub fn of(profile: &Profile) -> Self {
        let mut files = BTreeMap::<String, BTreeMap<u32, Tally>>::new();
        for sample in &profile.samples {
            let in_library = places_of(profile, sample).next().filter(|it| it.is_library);
            for location in in_library
                .into_iter()
                .chain(users_place(places_of(profile, sample)))
            {
                let lines = files.entry(location.path.clone()).or_default();
                lines.entry(location.line).or_default().add(sample);
            }
        }
        let sample_count = profile.samples.len();
        Self {
            files,
            sample_count,
        }
    }

    /// From 0 to 1.
    pub fn share_of(&self, location: &Location) -> f64 {
        let tally = self
            .files
            .get(&location.path)
            .and_then(|lines| lines.get(&location.line));
        tally.map_or(0.0, |tally| tally.total() as f64 / self.sample_count as f64)
    }
}

/// The innermost first.
pub fn places_of<'a>(
    profile: &'a Profile,
    sample: &'a Sample,
) -> impl Iterator<Item = &'a Location> {
    sample
        .stack
        .iter()
        .map(|activation| &profile.locations[activation.location])
}
