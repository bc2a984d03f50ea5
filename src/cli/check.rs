//! `gracejit check`: reports the faults of programs without running them.

use super::flags::{MachineFlags, PolicyFlags};
use super::{Outcome, Status, folders, run, terminal};
use crate::loader;
use crate::machine::Failure;
use gracejit_frontend::diagnostic::Severity;
use gracejit_frontend::{Diagnostic, Rejection, SourceFile, Span};
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

/// Report the faults of programs without running them
#[derive(clap::Args)]
#[command(
    after_help = "It reports what `run` would reject, and requests that a known receiver cannot answer.
If a module's dialect declares `thisDialect`, that dialect's code is run, and then its checker.
The exit status is 3 if there is an error, and 0 if there are only warnings.

Examples:
  gracejit check src/ tests/
  gracejit check --types shapes.grace
  gracejit check --policy member-shadow-lex=deny --format json shapes.grace"
)]
pub struct Arguments {
    #[command(flatten)]
    policies: PolicyFlags,
    /// Also check arguments, results and requests against type annotations
    #[arg(long)]
    types: bool,
    /// How to write the faults
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Modules, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// For people, on standard error
    #[default]
    Text,
    /// One array for editors, on standard output
    Json,
}

pub fn main(arguments: Arguments) -> Outcome {
    let mut faults = Vec::new();
    let mut unreadable = None;
    for path in &folders::expand(&arguments.files, &[".grace", ".libretto"])? {
        match faults_of(path, &arguments) {
            Ok(found) => faults.extend(found.0),
            Err(error) => unreadable = Some(terminal::unreadable(path, &error)),
        }
    }
    // A faulty module is met once for each file that imports it.
    let mut seen = HashSet::new();
    faults.retain(|(source, fault)| {
        seen.insert((source.path().to_owned(), fault.span, fault.message.clone()))
    });
    let has_error = faults
        .iter()
        .any(|(_, fault)| fault.severity == Severity::Error);
    match arguments.format {
        Format::Text => terminal::tell(&Rejection(faults).render(terminal::has_colour())),
        Format::Json => terminal::print(format!(
            "{:#}\n",
            serde_json::Value::from(Rejection(faults).to_json())
        ))?,
    }
    unreadable
        .or(has_error.then_some(Status::REJECTED))
        .map_or(Ok(()), Err)
}

fn faults_of(path: &Path, arguments: &Arguments) -> io::Result<Rejection> {
    let mut loader = arguments.policies.loader();
    let source = loader::read_source(path)?;
    if loader::is_libretto(&path.to_string_lossy()) {
        let outcome = source.and_then(|source| {
            let (_, mut warnings) = loader.load_libretto(&source)?;
            if arguments.types {
                let notice = Diagnostic::warning(
                    Span::default(),
                    "no types were checked: `--types` reads only Grace",
                )
                .with_note("a Libretto program checks its types as it runs");
                warnings.0.extend(Rejection::new(&source, [notice]).0);
            }
            Ok(warnings)
        });
        return Ok(outcome.unwrap_or_else(|faults| faults));
    }
    let root = match source.and_then(|source| loader.prepare(source)) {
        Ok(root) => root,
        Err(rejection) => return Ok(rejection),
    };
    let analysis = root.analyse();
    let type_faults = arguments.types.then(|| root.type_faults(&analysis));
    let faults = loader::all_faults(&analysis, type_faults.unwrap_or_default());
    let mut rejection = Rejection::new(&root.source, faults);
    if root.may_have_checker() {
        rejection
            .0
            .extend(complaints_about(root.source, arguments).0);
    }
    Ok(rejection)
}

/// Runs the checkers of dialects. What they print goes to standard error, apart from the results.
fn complaints_about(source: SourceFile, arguments: &Arguments) -> Rejection {
    let mut loader = arguments.policies.loader();
    // If it does not compile, that has been reported.
    let Ok(unit) = loader.load(source.clone()) else {
        return Rejection(Vec::new());
    };
    let name = loader::module_name(source.path());
    let flags = MachineFlags::default();
    let started = run::start(loader, &flags, name, Vec::new(), Box::new(io::stderr()));
    if let Ok(mut machine) = started {
        match machine.check(unit) {
            Ok(()) => return Rejection(Vec::new()),
            Err(Failure::Rejected(complaint)) => return complaint,
            Err(Failure::Stopped(stop)) => _ = run::report(&stop, &machine.loader()),
        }
    }
    let fault = Diagnostic::error(
        Span::default(),
        "a dialect stopped before it had checked this program",
    );
    Rejection::new(&source, [fault])
}
