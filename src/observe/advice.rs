//! What slows a program, in the terms of its source.
//!
//! Each piece of advice is about a line of the program's own, and they are ranked by the time that
//! their lines took. One about a line that took next to none is left out.

use super::lines::{Lines, places_of};
use super::users_place;
use gracejit_jit::inspect::{Compilation, History, Stages};
use gracejit_runtime::Location;
use gracejit_runtime::profile::{CrowdedSite, Profile, Work};
use std::collections::{BTreeMap, BTreeSet};

const LEAST_SHARE: f64 = 0.01;
/// A line is said to be dominated by one primitive, or by the collector, from this share of the run.
const NOTABLE_SHARE: f64 = 0.05;
/// A guard fails some hundreds of times while better code is being compiled, which is the usual cost
/// of learning. It keeps failing if it goes beyond that, or if compiling again has not helped.
const MANY_FAILURES: u32 = 2000;
const MANY_COMPILATIONS: usize = 4;
const MOST_CLASSES_INLINED: usize = 8;
const MOST_CLASSES_NAMED: usize = 5;
const MOST_PIECES: usize = 20;

pub struct Advice {
    pub location: Location,
    /// What happens.
    pub finding: String,
    /// What it costs, or what might help.
    pub remedy: String,
    pub compilation: Option<usize>,
    /// That of its line.
    pub share: f64,
}

pub struct Adviser<'a> {
    lines: &'a Lines,
    pieces: Vec<Advice>,
}

impl<'a> Adviser<'a> {
    pub fn new(lines: &'a Lines) -> Self {
        let pieces = Vec::new();
        Self { lines, pieces }
    }

    fn add(
        &mut self,
        location: &Location,
        compilation: Option<usize>,
        finding: String,
        remedy: impl Into<String>,
    ) {
        let is_same = |other: &Advice| {
            (&other.location.path, other.location.line, &other.finding)
                == (&location.path, location.line, &finding)
        };
        if !self.pieces.iter().any(is_same) {
            self.pieces.push(Advice {
                location: location.clone(),
                finding,
                remedy: remedy.into(),
                compilation,
                share: self.lines.share_of(location),
            });
        }
    }

    fn matters(&self, location: &Location) -> bool {
        !location.is_library && self.lines.share_of(location) >= LEAST_SHARE
    }

    pub fn consider_sites(&mut self, profile: &Profile, history: &History) {
        // Compiled code that uses the table tells its site nothing more, so that may never fill.
        let calls = history.compilations.iter().flat_map(|it| &it.calls);
        let through_table: BTreeSet<_> = calls
            .filter(|call| call.callee.is_none())
            .map(|call| &call.site[0])
            .collect();
        let uses_table =
            |site: &&CrowdedSite| site.is_full || through_table.contains(&site.location);
        let sites: Vec<_> = profile.crowded_sites.iter().filter(uses_table).collect();
        for site in &sites {
            if site.layouts.len() <= MOST_CLASSES_INLINED || !self.matters(&site.location) {
                continue;
            }
            let names = site.layouts.iter().take(MOST_CLASSES_NAMED);
            let names: Vec<_> = names
                .map(|name| name.split('#').next().unwrap_or(name))
                .collect();
            // The table does not say which of its users brought which class.
            let is_shared = sites
                .iter()
                .any(|other| other.selector == site.selector && other.location != site.location);
            let bound = if is_shared { "up to " } else { "" };
            let finding = format!(
                "The request `{}` sees {bound}{} classes",
                site.selector,
                site.layouts.len()
            );
            let remedy = format!(
                "Among them are {}. Beyond {MOST_CLASSES_INLINED}, each request looks its method up in a table, and is not inlined. \
                 It is quicker where each place that makes the request meets only a few classes.",
                names.join(", ")
            );
            self.add(&site.location, None, finding, remedy);
        }
    }

    pub fn consider_allocations(
        &mut self,
        number: usize,
        compilation: &Compilation,
        stages: &Stages,
    ) {
        for allocation in stages
            .allocations
            .iter()
            .filter(|_| !compilation.is_replaced)
        {
            let place = users_place(stages.chain(allocation.origin));
            let Some(place) = place.filter(|place| self.matters(place)) else {
                continue;
            };
            // The advice about its holder covers the parts of a new object, such as a list's storage.
            if allocation.is_part {
                continue;
            }
            // To make an object is what many methods are for, but a block is seldom meant to cost.
            let when = match (allocation.is_in_loop, &allocation.what[..]) {
                (true, _) => "turn of a loop",
                (false, "a block") => "request",
                (false, _) => continue,
            };
            let what = match &allocation.what[..] {
                "a cell" => "A variable that a block shares".into(),
                "a primitive array" => "The storage of a collection".into(),
                other => capitalised(other),
            };
            let finding = format!("{what} is allocated on each {when}");
            let remedy = format!(
                "The compiler could not do without it, because {}.",
                allocation.escape
            );
            self.add(place, Some(number), finding, remedy);
        }
    }

    pub fn consider_guards(&mut self, history: &History) {
        struct Failures<'h> {
            count: u32,
            location: &'h Location,
            compilations: BTreeSet<usize>,
        }
        let mut by_cause = BTreeMap::new();
        for guard in history
            .failed_guards
            .iter()
            .filter(|guard| guard.is_wrong_guess)
        {
            let Some(location) = users_place(&guard.site) else {
                continue;
            };
            let first = Failures {
                count: 0,
                location,
                compilations: BTreeSet::new(),
            };
            let failures = by_cause
                .entry((&location.path, location.line, guard.reason))
                .or_insert(first);
            failures.count = failures.count.saturating_add(guard.count);
            failures.compilations.insert(guard.compilation);
        }
        for ((.., reason), failures) in by_cause.into_iter().filter(|(_, it)| {
            it.count >= MANY_FAILURES || it.compilations.len() >= MANY_COMPILATIONS
        }) {
            let finding = format!(
                "A guard keeps failing, {} times in all: {reason}",
                failures.count
            );
            let remedy = "Each time, the rest of the method was interpreted, until new code was ready. \
                          Code stays compiled if its values stay of the kinds that it met first.";
            self.add(
                failures.location,
                failures.compilations.last().copied(),
                finding,
                remedy,
            );
        }
        for refusal in history.refusals.iter().filter(|it| !it.location.is_library) {
            let start = Location {
                line: refusal.location.function_line,
                ..refusal.location.clone()
            };
            let finding = format!("`{}` was not compiled: {}", start.function, refusal.reason);
            self.add(
                &start,
                None,
                finding,
                "It stays in the interpreter. Divide it into smaller methods.",
            );
        }
    }

    pub fn consider_runtime(&mut self, profile: &Profile) {
        let mut counts = BTreeMap::new();
        for sample in &profile.samples {
            if let Some(place) = users_place(places_of(profile, sample)) {
                counts
                    .entry((&place.path, place.line, sample.work))
                    .or_insert((place, 0))
                    .1 += 1;
            }
        }
        for ((.., work), (place, count)) in counts {
            let share = f64::from(count) / profile.samples.len() as f64;
            let percent = (100.0 * share).round();
            match work {
                _ if share < NOTABLE_SHARE => {}
                Work::Primitive(name) => {
                    let finding = format!("{percent}% of the run is in the primitive `{name}`");
                    self.add(place, None, finding, "That is Rust code, which compiling does not speed up. Ask for it less often.");
                }
                Work::Collecting => {
                    let finding =
                        format!("{percent}% of the run is in collections that began here");
                    self.add(place, None, finding, "The collector's work grows with the objects that stay alive, not with those that die young.");
                }
                _ => {}
            }
        }
    }

    /// The costliest first.
    pub fn finish(mut self) -> Vec<Advice> {
        self.pieces
            .sort_by(|one, other| other.share.total_cmp(&one.share));
        self.pieces.truncate(MOST_PIECES);
        self.pieces
    }
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .collect()
}
