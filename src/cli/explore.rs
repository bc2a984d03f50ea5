//! `gracejit explore`: runs a program, and writes a page that shows what the JIT did.

use super::flags::{MachineFlags, PolicyFlags};
use super::run::{self, Ended, Launch, StandardOutput};
use super::{Outcome, Status, reports, terminal};
use crate::observe::page;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Run a program, and write a page that shows what the JIT did
#[derive(clap::Args)]
#[command(
    after_help = "The page is one file, which needs no server and no network. It has the source with each line's time,
a timeline, advice, and every stage of each compilation.

Examples:
  gracejit explore primes.grace
  gracejit explore primes.grace -o large.html -- 1000000"
)]
pub struct Arguments {
    /// The page to write, in place of PROGRAM.html in the current folder
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    policies: PolicyFlags,
    /// The program, or - for standard input
    file: PathBuf,
    /// Passed to the program
    #[arg(value_name = "ARGS")]
    arguments: Vec<String>,
}

pub fn main(mut arguments: Arguments) -> Outcome {
    let source = terminal::read(&arguments.file)?;
    let page_path = match arguments.output {
        Some(path) => path,
        None => default_page(&arguments.file)?,
    };
    let report = reports::Report::at(&page_path)?;

    let main_path = source.path().to_string();
    let mut launch = Launch::of(source, &arguments.policies)?;
    launch.arguments = arguments.arguments;
    launch.is_profiled = true;
    arguments.machine.jit.keeps_journal = true;
    let Ended {
        mut machine,
        outcome,
        profile,
    } = launch.run(&arguments.machine, Box::new(StandardOutput))?;

    // A run that failed, or was interrupted, is worth a page too.
    let page = page::of(&mut machine, &profile, &main_path);
    let written = report.write(Ok(page.into_bytes()));
    run::finish(machine, &arguments.machine);
    outcome.and(written)
}

/// Nobody has asked for this name, so it must not be that of someone's own page.
fn default_page(program: &Path) -> Result<PathBuf, Status> {
    let stem = program.file_stem().filter(|stem| *stem != "-");
    let path = Path::new(stem.unwrap_or("program".as_ref())).with_added_extension("html");
    let mut start = Vec::new();
    _ = File::open(&path).and_then(|file| file.take(1024).read_to_end(&mut start));
    if path.exists() && !String::from_utf8_lossy(&start).contains(page::SIGNATURE) {
        let message = format!(
            "{} is not a page that `explore` wrote; name another with -o",
            path.display()
        );
        return Err(terminal::fail(Status::USAGE, message));
    }
    Ok(path)
}
