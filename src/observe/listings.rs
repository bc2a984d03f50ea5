//! The text of `dump ssa`, `dump clif` and `dump asm`.

use super::users_place;
use crate::loader::Loader;
use gracejit_frontend::SourceFile;
use gracejit_jit::inspect::{CodeLine, Compilation, History, Listing, Stages};
use gracejit_runtime::Location;
use std::collections::HashMap;

/// Whether `--method wanted` means this function, such as `block in stack.push(_)`. The owner and
/// the parameters may be left out.
pub fn is_named(function: &str, wanted: &str) -> bool {
    let method = function.strip_prefix("block in ").unwrap_or(function);
    let without_owner = method.split_once('.').map_or(method, |(_, name)| name);
    let names = [method, without_owner];
    let first_words = names.map(|name| name.split('(').next().unwrap_or(name));
    function == wanted || names.contains(&wanted) || first_words.contains(&wanted)
}

/// The numbers of the compilations of a method. If it has none of its own, those that inlined it.
pub fn select(history: &History, method: Option<&str>) -> Vec<usize> {
    let numbers_of = |is_wanted: &dyn Fn(&Compilation) -> bool| -> Vec<usize> {
        let numbered = history.compilations.iter().enumerate();
        let chosen = numbered.filter(|(_, it)| it.installed.is_some() && is_wanted(it));
        chosen.map(|(number, _)| number).collect()
    };
    let Some(method) = method else {
        return numbers_of(&|_| true);
    };
    let own = numbers_of(&|it| is_named(&it.location.function, method));
    if !own.is_empty() {
        return own;
    }
    numbers_of(&|it| {
        it.calls
            .iter()
            .any(|call| call.is_inlined && is_named(&call.name, method))
    })
}

pub fn heading(compilation: &Compilation) -> String {
    let Location {
        path,
        function_line,
        ..
    } = &compilation.location;
    format!("; {} ({path}:{function_line})\n", compilation.name())
}

pub fn graphs(stages: &Stages, shows_passes: bool) -> String {
    let mut text = String::new();
    for listing in &stages.listings {
        match listing.pass {
            _ if !shows_passes => {}
            "build" => text += "; as it was built\n",
            pass => text += &format!("; after {pass}\n"),
        }
        text += &graph(listing);
        text += "\n";
    }
    text
}

fn graph(listing: &Listing) -> String {
    let mut text = String::new();
    for block in &listing.blocks {
        text += &format!("{}\n", block.heading);
        for line in &block.nodes {
            text += &format!("    {}\n", line.text);
        }
        text += &format!("    {}\n", block.end);
    }
    text
}

/// Quotes lines of source, reading each file once.
#[derive(Default)]
pub struct Quoter {
    files: HashMap<String, Option<SourceFile>>,
}

impl Quoter {
    fn quote(&mut self, loader: &Loader, location: &Location) -> String {
        let file = self
            .files
            .entry(location.path.clone())
            .or_insert_with(|| loader.text_of(&location.path));
        let text = file
            .as_ref()
            .and_then(|file| Some(file.slice(file.line(location.line)?)));
        format!(
            "{}:{}  {}",
            location.path,
            location.line,
            text.unwrap_or_default().trim()
        )
    }

    /// Puts a line of source before each run of instructions that were made of it.
    pub fn code(&mut self, loader: &Loader, stages: &Stages, code: &[CodeLine]) -> String {
        let blocks = stages
            .listings
            .last()
            .into_iter()
            .flat_map(|listing| &listing.blocks);
        let lines = blocks.flat_map(|block| block.phis.iter().chain(&block.nodes));
        let origins: HashMap<u32, usize> = lines.map(|line| (line.node, line.origin)).collect();

        let mut text = String::new();
        let mut last_comment = String::new();
        for line in code {
            let comment = match line.node.and_then(|node| origins.get(&node)) {
                Some(&origin) => {
                    let innermost = &stages.origins[origin].location;
                    Some(self.quote(
                        loader,
                        users_place(stages.chain(origin)).unwrap_or(innermost),
                    ))
                }
                None => line
                    .is_exit
                    .then(|| "exits, which call the deoptimiser".into()),
            };
            if let Some(comment) = comment.filter(|comment| *comment != last_comment) {
                text += &format!("    ; {comment}\n");
                last_comment = comment;
            }
            text += &match (line.offset, line.node) {
                (Some(offset), Some(node)) => {
                    format!("{offset:>6x}  {:<44} ; v{node}\n", line.text)
                }
                (Some(offset), None) => format!("{offset:>6x}  {}\n", line.text),
                (None, _) => format!("{}\n", line.text),
            };
        }
        text + "\n"
    }
}
