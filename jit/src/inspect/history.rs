//! What was compiled and when, what was inlined in it, and which of its guards failed.

use crate::build::{Decision, Verdict};
use crate::driver::Driver;
use crate::exit_table::GuardRecord;
use crate::graph::{Graph, Origin};
use crate::journal::{self, Journal};
use gracejit_ir::Instruction;
use gracejit_runtime::compiler::Location;
use rustc_hash::FxHashMap;
use std::time::Duration;

/// A place in the source, and then those of the requests that it was inlined for.
pub type Chain = Vec<Location>;

/// Times are since the machine was made.
#[derive(Default)]
pub struct History {
    /// Each is numbered by its index.
    pub compilations: Vec<Compilation>,
    pub failed_guards: Vec<FailedGuard>,
    pub refusals: Vec<Refusal>,
}

pub struct Compilation {
    /// Where the method begins, or where the loop closes.
    pub location: Location,
    pub is_loop: bool,
    pub begun: Duration,
    /// `None` if its code never came into use.
    pub installed: Option<Duration>,
    pub compile_time: Duration,
    pub bytes: usize,
    /// The same method or loop was compiled again later.
    pub is_replaced: bool,
    /// Each call comes before those within it.
    pub calls: Vec<Inlining>,
}

pub struct Inlining {
    pub site: Chain,
    pub name: String,
    /// Where it begins, unless it is found only when the code runs.
    pub callee: Option<Location>,
    pub is_inlined: bool,
    pub reason: String,
}

pub struct FailedGuard {
    pub compilation: usize,
    pub site: Chain,
    pub reason: &'static str,
    pub is_wrong_guess: bool,
    pub count: u32,
    /// Those of the first failures.
    pub times: Vec<Duration>,
}

/// A method that the compiler gave up on.
pub struct Refusal {
    pub location: Location,
    pub reason: String,
}

impl History {
    pub(super) fn of(driver: &Driver) -> Self {
        let Some(journal) = &driver.journal else {
            return Self::default();
        };
        let numbered = || journal.compilations.iter().enumerate();
        let installed = numbered().filter(|(_, kept)| kept.result.is_some());
        let latest: FxHashMap<_, _> = installed
            .map(|(number, kept)| (kept.root, number))
            .collect();
        let is_replaced = |number, root| latest.get(root).is_some_and(|&last| last > number);
        let refusal = |refusal: &journal::Refusal| Refusal {
            location: refusal.root.code.location(0),
            reason: refusal.reason.clone(),
        };
        Self {
            compilations: numbered()
                .map(|(number, kept)| compilation(kept, is_replaced(number, &kept.root)))
                .collect(),
            failed_guards: failed_guards(driver, journal),
            refusals: journal.refusals.iter().map(refusal).collect(),
        }
    }
}

impl Compilation {
    /// Such as `the loop at line 3 of module`.
    pub fn name(&self) -> String {
        let Location { function, line, .. } = &self.location;
        match self.is_loop {
            true => format!("the loop at line {line} of {function}"),
            false => function.clone(),
        }
    }
}

fn compilation(kept: &journal::Compilation, is_replaced: bool) -> Compilation {
    let mut location = kept.root.code.location(kept.root.back_edge.unwrap_or(0));
    if kept.root.back_edge.is_none() {
        location.line = location.function_line;
    }
    let result = kept.result.as_ref();
    Compilation {
        location,
        is_loop: kept.root.back_edge.is_some(),
        begun: kept.begun,
        installed: result.map(|result| result.installed),
        compile_time: result.map_or(Duration::ZERO, |result| result.time),
        bytes: result.map_or(0, |result| result.bytes),
        is_replaced,
        calls: kept
            .decisions
            .iter()
            .map(|decision| inlining(&kept.graph, decision))
            .collect(),
    }
}

fn inlining(graph: &Graph, decision: &Decision) -> Inlining {
    let site = graph[decision.site];
    let callee = decision.callee.map(|code| code.location(0));
    let name = match (&callee, &site.code.instructions()[site.pc]) {
        (Some(callee), _) => callee.function.clone(),
        (None, Instruction::Request { selector, .. }) => {
            site.code.module().selectors[selector.0 as usize].to_string()
        }
        (None, _) => "a request".into(),
    };
    Inlining {
        site: chain_of(graph, site),
        name,
        callee,
        is_inlined: matches!(decision.verdict, Verdict::Inlined { .. }),
        reason: decision.verdict.to_string(),
    }
}

fn chain_of(graph: &Graph, innermost: Origin) -> Chain {
    let chain = std::iter::successors(Some(innermost), |origin| Some(graph[origin.caller?]));
    chain
        .map(|origin| origin.code.location(origin.pc))
        .collect()
}

fn failed_guards(driver: &Driver, journal: &Journal) -> Vec<FailedGuard> {
    let mut times = FxHashMap::<_, Vec<Duration>>::default();
    for event in &journal.events {
        times
            .entry((event.unit, event.guard))
            .or_default()
            .push(event.time);
    }
    let mut failed = Vec::new();
    for (unit, kept) in driver.units.iter().zip(&journal.compilations) {
        let guards = unit
            .installed
            .get()
            .into_iter()
            .flat_map(|it| &it.exits.guards);
        let describe = |guard: &GuardRecord| FailedGuard {
            compilation: unit.number,
            site: chain_of(&kept.graph, guard.origin),
            reason: guard.reason.text(),
            is_wrong_guess: guard.reason.is_wrong_guess(),
            count: guard.count.get(),
            times: times
                .remove(&(unit.number, guard.number))
                .unwrap_or_default(),
        };
        failed.extend(guards.filter(|guard| guard.count.get() > 0).map(describe));
    }
    failed
}
