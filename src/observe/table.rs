//! `--profile`: a table of where the samples fell, most first.

use super::name_of;
use gracejit_runtime::profile::{Profile, Sample, Tier, Work};
use std::cmp::Reverse;
use std::collections::BTreeMap;

const MOST_ROWS: usize = 25;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    kind: &'static str,
    name: String,
}

pub fn of(profile: &Profile) -> String {
    let mut counts = BTreeMap::<Row, usize>::new();
    for sample in &profile.samples {
        *counts.entry(row_for(profile, sample)).or_default() += 1;
    }
    let mut rows: Vec<_> = counts.into_iter().collect();
    rows.sort_by_key(|&(_, count)| Reverse(count));

    let total = profile.samples.len();
    let percent = |count: usize| 100.0 * count as f64 / total as f64;
    let mut text = format!("profile: {total} samples, one each millisecond\n");
    for (Row { kind, name }, count) in rows.iter().take(MOST_ROWS) {
        text += &format!("{:5.1}%  {kind:<11}  {name}\n", percent(*count));
    }
    if let Some(rest @ [_, ..]) = rows.get(MOST_ROWS..) {
        let count = rest.iter().map(|(_, count)| count).sum();
        text += &format!("{:5.1}%  in {} other rows\n", percent(count), rest.len());
    }
    text
}

fn row_for(profile: &Profile, sample: &Sample) -> Row {
    let location = |depth: usize| &profile.locations[sample.stack[depth].location];
    let row = |kind, name| Row { kind, name };
    match (sample.work, sample.stack.first()) {
        (Work::Own, Some(innermost)) => {
            let label = location(0).function_label();
            let root = sample.stack.iter().position(|it| it.tier == Tier::Compiled);
            match (innermost.tier, root) {
                (Tier::Inlined, Some(root)) => row(
                    "inlined",
                    format!("{label}, in {}", location(root).function),
                ),
                (Tier::Interpreted, _) => row("interpreted", label),
                _ => row("compiled", label),
            }
        }
        (Work::Primitive(name), Some(_)) => {
            // The library's method of the same name would say nothing new.
            let caller = (0..sample.stack.len()).find(|&depth| !location(depth).is_library);
            row(
                "primitive",
                format!(
                    "{name}, for {}",
                    location(caller.unwrap_or(0)).function_label()
                ),
            )
        }
        (work, _) => row(
            "runtime",
            name_of(work).unwrap_or("starting and stopping".into()),
        ),
    }
}
