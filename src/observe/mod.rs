//! Shows what a run spent its time on, and what the JIT made of it.
//!
//! The runtime's profiler and the JIT's inspector give plain data. All the wording is here.
//!
//! | file | makes |
//! |---|---|
//! | `table`, `flame` | the reports of `--profile` and `--flame` |
//! | `listings` | the dumps `ssa`, `clif` and `asm` |
//! | `page`, with the files of `page/` | the page of `explore` |
//! | `lines`, `advice` | for that page: the time of each line, and what slows it |

mod advice;
pub mod flame;
mod lines;
pub mod listings;
pub mod page;
pub mod table;

use gracejit_runtime::Location;
use gracejit_runtime::profile::Work;

/// What to call the time that is not a method's own.
fn name_of(work: Work) -> Option<String> {
    match work {
        Work::Own => None,
        Work::Primitive(name) => Some(format!("primitive {name}")),
        Work::Glue => Some("calls between compiled code and the runtime".into()),
        Work::Collecting => Some("the collector".into()),
        Work::Compiling => Some("the compiler, on the program's thread".into()),
    }
}

/// Of a place and those that led to it, the innermost that is the program's own.
fn users_place<'a>(chain: impl IntoIterator<Item = &'a Location>) -> Option<&'a Location> {
    chain
        .into_iter()
        .find(|location| !location.is_library && location.line > 0)
}
