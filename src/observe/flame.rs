//! `--flame`: a flame graph, drawn by the crate `inferno`.
//!
//! Each box is a method, as wide as its share of the time, and stands on the one that requested it.

use super::name_of;
use gracejit_runtime::profile::{Activation, Profile, Sample, Tier};
use inferno::flamegraph::color::{BackgroundColor, Color, PaletteMap};
use inferno::flamegraph::{self, Options, TextTruncateDirection};
use std::collections::BTreeMap;
use std::io;

const LEGEND: &str = "orange: interpreted; blue: compiled; pale blue: inlined; purple: the runtime";

/// The crate leaves endings like these out of a label, so boxes of different tiers stay apart.
const COMPILED: &str = "_[j]";
const INLINED: &str = "_[i]";
const RUNTIME: &str = "_[k]";

pub fn of(profile: &Profile, title: &str) -> io::Result<Vec<u8>> {
    let mut counts = BTreeMap::<Vec<String>, usize>::new();
    for sample in &profile.samples {
        *counts.entry(names_in(profile, sample)).or_default() += 1;
    }
    if counts.is_empty() {
        counts.insert(
            vec![format!("it ended before the first sample{RUNTIME}")],
            1,
        );
    }
    let mut colours = PaletteMap::default();
    for name in counts.keys().flatten() {
        colours.insert(name, colour_of(name));
    }
    let line = |(names, count): (&Vec<String>, _)| format!("{} {count}", names.join(";"));
    let lines: Vec<_> = counts.iter().map(line).collect();

    let mut options = Options::default();
    options.title = title.into();
    options.subtitle = Some(LEGEND.into());
    options.count_name = "ms".into();
    options.name_type = "Method:".into();
    options.text_truncate_direction = TextTruncateDirection::Right;
    options.bgcolors = Some(BackgroundColor::Grey);
    options.palette_map = Some(&mut colours);
    let mut picture = Vec::new();
    flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), &mut picture)?;
    Ok(picture)
}

/// The outermost first.
fn names_in(profile: &Profile, sample: &Sample) -> Vec<String> {
    let name = |activation: &Activation| {
        let location = &profile.locations[activation.location];
        let label = location.function_label().replace([';', '\n'], " ");
        match activation.tier {
            Tier::Interpreted => label,
            Tier::Compiled => label + COMPILED,
            Tier::Inlined => label + INLINED,
        }
    };
    let mut names = Vec::new();
    if sample.is_cut_short {
        names.push(format!("further out{RUNTIME}"));
    }
    names.extend(sample.stack.iter().rev().map(name));
    names.extend(name_of(sample.work).map(|work| work + RUNTIME));
    if names.is_empty() {
        names.push(format!("starting and stopping{RUNTIME}"));
    }
    names
}

/// Neighbours of one tier get different shades, which go by their names.
fn colour_of(name: &str) -> Color {
    let shade = (name.bytes().map(u32::from).sum::<u32>() % 24) as u8;
    let [r, g, b] = match name {
        _ if name.ends_with(COMPILED) => [85, 150, 220],
        _ if name.ends_with(INLINED) => [165, 200, 230],
        _ if name.ends_with(RUNTIME) => [180, 145, 215],
        _ => [230, 155, 80],
    };
    Color::new(r + shade, g + shade, b + shade)
}
