//! The optimiser: a fixed list of passes, each of which rewrites the graph in place.
//!
//! Each pass opens with its idea, an example, and why it is sound. A test runs every example.
//! `simplify`, `dead_code` and `redundancy` are the ones to read first. `counter`, `fold`,
//! `front_loop`, `invariants`, `phis`, `scoped_map` and `turn_copy` are not passes but parts of
//! them.
//!
//! Invariant: every pass leaves a graph that verifies, with all its replacements applied.

#![forbid(unsafe_code)]

mod bounds;
mod counter;
mod dead_code;
mod defer;
mod double_fields;
mod escape;
pub mod fold;
mod front_loop;
mod hoist;
mod invariants;
mod jump_tables;
mod list_starts;
mod loads;
mod phis;
mod polls;
mod ranges;
mod reciprocals;
mod redundancy;
mod scoped_map;
mod selects;
mod simplify;
mod sink;
mod stamps;
mod strengthen;
mod switches;
#[cfg(test)]
mod tests;
mod threading;
mod trust;
mod turn_copy;
mod unbox;
mod unroll;
mod vectorise;
mod words;

use crate::fault::CompileFault;
use crate::graph::{Graph, verify};

struct Pass {
    name: &'static str,
    run: fn(&mut Graph),
}

const fn pass(name: &'static str, run: fn(&mut Graph)) -> Pass {
    Pass { name, run }
}

// Most passes do their one job and leave the tidying to these.
const SIMPLIFY: Pass = pass("simplify", simplify::run);
const DEAD_CODE: Pass = pass("dead code", dead_code::run);
const REDUNDANCY: Pass = pass("redundancy", redundancy::run);

const PASSES: &[Pass] = &[
    SIMPLIFY,
    DEAD_CODE,
    // Take values out of memory first, so that the other passes can see them.
    pass("escape", escape::run),
    SIMPLIFY,
    pass("loads", loads::run),
    REDUNDANCY,
    SIMPLIFY,
    DEAD_CODE,
    // Unboxing turns merged Booleans into merged bits, which is what threading looks for.
    pass("unbox", unbox::run),
    SIMPLIFY,
    DEAD_CODE,
    pass("threading", threading::run),
    // With the guards on its objects out of the way, a loop's fields become phis, to be unboxed in
    // turn.
    pass("hoist", hoist::run),
    pass("loads", loads::run),
    SIMPLIFY,
    DEAD_CODE,
    pass("unbox", unbox::run),
    REDUNDANCY,
    SIMPLIFY,
    pass("words", words::run),
    SIMPLIFY,
    // Nothing is moved to an earlier place from here on, so a proof may rely on where a node is.
    pass("trust", trust::run),
    pass("ranges", ranges::run),
    SIMPLIFY,
    DEAD_CODE,
    pass("bounds", bounds::run),
    pass("list starts", list_starts::run),
    pass("stamps", stamps::run),
    pass("switches", switches::run),
    SIMPLIFY,
    pass("jump tables", jump_tables::run),
    REDUNDANCY,
    SIMPLIFY,
    pass("strengthen", strengthen::run),
    pass("reciprocals", reciprocals::run),
    DEAD_CODE,
    pass("selects", selects::run),
    // Loops are copied last, when there is least in them.
    DEAD_CODE,
    pass("vectorise", vectorise::run),
    pass("unroll", unroll::run),
    // The rest get the graph ready for lowering.
    pass("double fields", double_fields::run),
    pass("polls", polls::run),
    DEAD_CODE,
    pass("sink", sink::run),
    pass("defer", defer::run),
];

/// The result is always verified. If `is_checked`, so is the work of every pass, which names the
/// one at fault.
pub fn optimise(graph: &mut Graph, is_checked: bool) -> Result<(), CompileFault> {
    for pass in PASSES {
        (pass.run)(graph);
        if is_checked {
            verify_after(pass.name, graph)?;
        }
    }
    verify_after("the passes", graph)
}

/// Optimises as above, and shows `observer` the name of each pass and the graph that it left.
pub fn optimise_observed(graph: &mut Graph, mut observer: impl FnMut(&'static str, &Graph)) {
    for pass in PASSES {
        (pass.run)(graph);
        observer(pass.name, graph);
    }
}

fn verify_after(pass: &'static str, graph: &Graph) -> Result<(), CompileFault> {
    verify(graph).map_err(|problem| CompileFault::Unsound { pass, problem })
}
