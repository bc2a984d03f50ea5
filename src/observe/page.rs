//! Writes the page of `gracejit explore`: the files of `page/`, with a run's data among them.
//!
//! The data is JSON, compressed and written in base 64. So nothing that a program contains can end
//! its element, and the script puts it into the page only as text. Each compilation has an element
//! of its own, which is decoded when someone looks at it.

use super::advice::{Advice, Adviser};
use super::lines::{Lines, Tally};
use crate::machine::Machine;
use base64::prelude::{BASE64_STANDARD, Engine};
use gracejit_jit::inspect::{
    CodeLine, Compilation, FailedGuard, History, Inlining, Listing, NodeLine, Stages, Wanted,
};
use gracejit_runtime::Location;
use gracejit_runtime::profile::Profile;
use indexmap::IndexSet;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

/// Every page has this near its start.
pub const SIGNATURE: &str = r#"<meta name="generator" content="gracejit explore">"#;

const SKELETON: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");
const SCRIPTS: [&str; 7] = [
    include_str!("page/common.js"),
    include_str!("page/timeline.js"),
    include_str!("page/source.js"),
    include_str!("page/layout.js"),
    include_str!("page/graph.js"),
    include_str!("page/compilation.js"),
    include_str!("page/main.js"),
];

/// The timeline has at most this many columns of samples, and of collections.
const COLUMNS: u32 = 400;
const COMPRESSION_LEVEL: u8 = 3;

pub fn of(machine: &mut Machine, profile: &Profile, main_path: &str) -> String {
    let history = machine.history();
    let lines = Lines::of(profile);
    let heat = heat_of(profile);
    let mut adviser = Adviser::new(&lines);
    let mut page = Page {
        paths: IndexSet::from([main_path.to_string()]),
        library_paths: BTreeSet::new(),
    };

    let mut elements = String::new();
    let mut summaries = Vec::new();
    for (number, compilation) in history.compilations.iter().enumerate() {
        let heat = heat.get(&(number as u32)).cloned().unwrap_or_default();
        let wanted = Wanted {
            passes: true,
            target: None,
        };
        let stages = machine.stages(number, wanted);
        summaries.push(page.summary(compilation, stages.as_ref().ok(), heat.values().sum()));
        let mut detail = match &stages {
            Ok(stages) => {
                adviser.consider_allocations(number, compilation, stages);
                page.detail(stages)
            }
            Err(fault) => json!({ "fault": fault }),
        };
        detail["heat"] = json!(heat);
        detail["calls"] = compilation
            .calls
            .iter()
            .map(|call| page.call(call))
            .collect();
        elements += &element(&format!("compilation-{number}"), &detail);
    }
    adviser.consider_sites(profile, &history);
    adviser.consider_guards(&history);
    adviser.consider_runtime(profile);

    // This gives a number to each file that has a sample.
    profile
        .locations
        .iter()
        .for_each(|location| _ = page.file_of(location));
    let mut run = page.overview(profile, &history, &adviser.finish());
    run["compilations"] = summaries.into();
    run["statistics"] = machine.vm.statistics().to_string().into();
    run["files"] = page.files(machine, &lines);
    elements += &element("run", &run);

    SKELETON
        .replace("/* style */", STYLE)
        .replace("/* scripts */", &SCRIPTS.join("\n"))
        .replace("<!-- data -->", &elements)
}

fn element(id: &str, data: &Value) -> String {
    let packed =
        miniz_oxide::deflate::compress_to_vec_zlib(data.to_string().as_bytes(), COMPRESSION_LEVEL);
    format!(
        "<script type=\"text/plain\" id=\"{id}\">{}</script>\n",
        BASE64_STANDARD.encode(packed)
    )
}

/// For each compilation, the number of samples in the code of each node.
fn heat_of(profile: &Profile) -> HashMap<u32, BTreeMap<u32, usize>> {
    let mut heat = HashMap::<u32, BTreeMap<u32, usize>>::new();
    for tag in profile.samples.iter().filter_map(|sample| sample.tag) {
        *heat
            .entry(tag.unit)
            .or_default()
            .entry(tag.node)
            .or_default() += 1;
    }
    heat
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

/// Numbers the files that the data mentions.
struct Page {
    paths: IndexSet<String>,
    library_paths: BTreeSet<usize>,
}

impl Page {
    fn file_of(&mut self, location: &Location) -> usize {
        let known = self.paths.get_index_of(&location.path);
        let file = known.unwrap_or_else(|| self.paths.insert_full(location.path.clone()).0);
        if location.is_library {
            self.library_paths.insert(file);
        }
        file
    }

    fn place(&mut self, location: &Location) -> Value {
        json!({ "file": self.file_of(location), "line": location.line })
    }

    fn places(&mut self, chain: &[Location]) -> Value {
        chain.iter().map(|location| self.place(location)).collect()
    }

    fn files(&self, machine: &Machine, lines: &Lines) -> Value {
        let loader = machine.loader();
        let file = |(number, path): (usize, &String)| {
            json!({
                "path": path,
                "text": loader.text_of(path).as_ref().map_or("", |source| source.text()),
                "isLibrary": self.library_paths.contains(&number),
                "tallies": lines.files.get(path).cloned().unwrap_or_default(),
            })
        };
        self.paths.iter().enumerate().map(file).collect()
    }

    fn overview(&mut self, profile: &Profile, history: &History, advice: &[Advice]) -> Value {
        let step = (profile.end / COLUMNS).max(Duration::from_millis(1));
        let column_of = |time: Duration| time.div_duration_f64(step) as usize;
        let mut columns = vec![Tally::default(); column_of(profile.end) + 1];
        for sample in &profile.samples {
            columns[column_of(sample.time)].add(sample);
        }
        // A program may collect a hundred thousand times, so those of one column are drawn as one.
        let collections = profile
            .collections
            .chunk_by(|one, next| column_of(one.start) == column_of(next.start));
        let collections = collections.map(|group| {
            json!({
                "time": milliseconds(group[0].start),
                "length": milliseconds(group.iter().map(|it| it.length).sum()),
                "count": group.len(),
                "isMajor": group.iter().any(|it| it.is_major),
            })
        });
        json!({
            "length": milliseconds(profile.end),
            "sampleCount": profile.samples.len(),
            "step": milliseconds(step),
            "columns": columns,
            "collections": collections.collect::<Value>(),
            "guards": history.failed_guards.iter().map(|guard| self.guard(guard)).collect::<Value>(),
            "advice": advice.iter().map(|advice| self.advice(advice)).collect::<Value>(),
        })
    }

    fn guard(&mut self, guard: &FailedGuard) -> Value {
        json!({
            "compilation": guard.compilation,
            "site": self.places(&guard.site),
            "reason": guard.reason,
            "count": guard.count,
            "times": guard.times.iter().copied().map(milliseconds).collect::<Value>(),
        })
    }

    fn advice(&mut self, advice: &Advice) -> Value {
        json!({
            "place": self.place(&advice.location),
            "finding": advice.finding,
            "remedy": advice.remedy,
            "compilation": advice.compilation,
            "share": advice.share,
        })
    }

    fn summary(
        &mut self,
        compilation: &Compilation,
        stages: Option<&Stages>,
        sample_count: usize,
    ) -> Value {
        // With these, a line of source finds the compilations that have code for it.
        let mut lines = BTreeMap::<usize, BTreeSet<u32>>::new();
        for origin in stages.into_iter().flat_map(|stages| &stages.origins) {
            lines
                .entry(self.file_of(&origin.location))
                .or_default()
                .insert(origin.location.line);
        }
        json!({
            "name": compilation.name(),
            "place": self.place(&compilation.location),
            "begun": milliseconds(compilation.begun),
            "installed": compilation.installed.map(milliseconds),
            "compileTime": milliseconds(compilation.compile_time),
            "bytes": compilation.bytes,
            "isReplaced": compilation.is_replaced,
            "sampleCount": sample_count,
            "lines": lines,
        })
    }

    fn call(&mut self, call: &Inlining) -> Value {
        let start = |callee: &Location| Location {
            line: callee.function_line,
            ..callee.clone()
        };
        json!({
            "name": call.name,
            "site": self.places(&call.site),
            "callee": call.callee.as_ref().map(|callee| self.place(&start(callee))),
            "isInlined": call.is_inlined,
            "reason": call.reason,
        })
    }

    fn detail(&mut self, stages: &Stages) -> Value {
        let origins = stages.origins.iter().map(
            |origin| json!({ "place": self.place(&origin.location), "caller": origin.caller }),
        );
        let origins: Value = origins.collect();
        // Most lines are the same from one pass to the next, so each is written once.
        let mut nodes = IndexSet::new();
        let passes: Value = stages
            .listings
            .iter()
            .map(|listing| pass(listing, &mut nodes))
            .collect();
        let node = |line: &&NodeLine| json!({ "id": line.node, "text": line.text, "origin": line.origin, "inputs": line.inputs });
        json!({
            "origins": origins,
            "passes": passes,
            "nodes": nodes.iter().map(node).collect::<Value>(),
            "clif": code(&stages.clif),
            "assembly": code(&stages.assembly),
        })
    }
}

fn pass<'a>(listing: &'a Listing, nodes: &mut IndexSet<&'a NodeLine>) -> Value {
    let blocks = listing.blocks.iter().map(|block| {
        let lines = block.phis.iter().chain(&block.nodes);
        json!({
            "id": block.number,
            "isCold": block.is_cold,
            "nodes": lines.map(|line| nodes.insert_full(line).0).collect::<Value>(),
            "end": block.end,
            "successors": block.successors,
        })
    });
    json!({ "name": listing.pass, "blocks": blocks.collect::<Value>() })
}

fn code(lines: &[CodeLine]) -> Value {
    let line = |line: &CodeLine| json!({ "offset": line.offset, "text": line.text, "node": line.node, "isExit": line.is_exit });
    lines.iter().map(line).collect()
}
