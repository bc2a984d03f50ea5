//! `gracejit run`: runs a program, and reports how it ended.

use super::flags::{MachineFlags, PolicyFlags};
use super::{Outcome, Status, interrupt, reports, terminal};
use crate::loader::{Loader, UnitId};
use crate::machine::{Failure, Machine};
use crate::{backtrace, observe};
use gracejit_frontend::SourceFile;
use gracejit_runtime::profile::Profile;
use gracejit_runtime::{NATIVE_STACK_BYTES, Options, Stop, os};
use std::cell::Cell;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

thread_local! {
    /// How the process should end, once writing to standard output or to a file has failed.
    static OUTPUT_FAILURE: Cell<Option<Status>> = const { Cell::new(None) };
}

/// Run a program (the word `run` may be left out)
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:
  gracejit run --stats primes.grace 1000000
  gracejit run -e 'print(2 ^ 10)'
  echo 'print \"hello\"' | gracejit run -")]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    policies: PolicyFlags,
    /// Draw a flame graph of where the time went
    #[arg(long, value_name = "FILE.svg")]
    flame: Option<PathBuf>,
    /// Run this code instead of a file
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "CODE",
        allow_hyphen_values = true
    )]
    code: Option<String>,
    /// The program, or - for standard input; whatever follows is passed to it
    #[arg(
        value_name = "FILE",
        required_unless_present = "code",
        trailing_var_arg = true
    )]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    words: Vec<OsString>,
}

impl Arguments {
    /// What `words` mean if they are a file and its arguments, with nothing like a flag among them.
    pub fn without_flags(words: &[OsString]) -> Option<Self> {
        let is_flag = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
        (!words.is_empty() && !words.iter().any(is_flag)).then(|| Self {
            words: words.to_vec(),
            ..Self::default()
        })
    }
}

pub fn main(arguments: Arguments) -> Outcome {
    let mut words: Vec<String> = arguments
        .words
        .iter()
        .map(|word| word.to_string_lossy().into())
        .collect();
    let source = match arguments.code {
        Some(code) => SourceFile::new("<command line>", code),
        None => {
            words.remove(0);
            terminal::read(Path::new(&arguments.words[0]))?
        }
    };
    let flame = arguments
        .flame
        .as_deref()
        .map(reports::Report::at)
        .transpose()?;
    let title = source.path().to_string();
    let mut launch = Launch::of(source, &arguments.policies)?;
    launch.arguments = words;
    launch.is_profiled = arguments.flame.is_some();
    let Ended {
        machine,
        outcome,
        profile,
    } = launch.run(&arguments.machine, Box::new(StandardOutput))?;
    let drawn = flame.map_or(Ok(()), |report| {
        report.write(observe::flame::of(&profile, &title))
    });
    finish(machine, &arguments.machine);
    outcome.and(drawn)
}

/// A program that has been compiled, and is ready to run.
pub struct Launch {
    pub loader: Loader,
    pub unit: UnitId,
    pub arguments: Vec<String>,
    /// A profile is wanted even without `--profile`.
    pub is_profiled: bool,
}

pub struct Ended {
    pub machine: Machine,
    /// A failure has been reported.
    pub outcome: Outcome,
    pub profile: Profile,
}

impl Launch {
    pub fn of(source: SourceFile, policies: &PolicyFlags) -> Result<Self, Status> {
        let mut loader = policies.loader();
        let unit = loader.load(source).map_err(terminal::reject)?;
        Ok(Self {
            loader,
            unit,
            arguments: Vec::new(),
            is_profiled: false,
        })
    }

    pub fn run(self, flags: &MachineFlags, output: Box<dyn Write>) -> Result<Ended, Status> {
        let name = self.loader.unit(self.unit).module.name.clone();
        let mut machine = start(self.loader, flags, name, self.arguments, output)?;
        interrupt::catch_next(machine.vm.interrupter());
        if self.is_profiled || flags.profile {
            machine.vm.start_profiler();
        }
        let outcome = machine.run(self.unit);
        let profile = machine.vm.stop_profiler();
        let outcome = outcome.map_err(|failure| report_failure(failure, &machine));
        interrupt::obey_termination();
        if flags.profile {
            terminal::tell(&observe::table::of(&profile));
        }
        Ok(Ended {
            machine,
            outcome,
            profile,
        })
    }
}

pub fn start(
    loader: Loader,
    flags: &MachineFlags,
    main_module_name: String,
    arguments: Vec<String>,
    output: Box<dyn Write>,
) -> Result<Machine, Status> {
    let MachineFlags {
        gc_stress,
        max_heap,
        ..
    } = *flags;
    let options = Options {
        gc_stress,
        max_heap,
        arguments,
        main_module_name,
        native_stack_bytes: NATIVE_STACK_BYTES,
    };
    let settings = gracejit_jit::Settings {
        trace: flags.trace_jit,
        perf_map: flags.profile && os::HAS_PERF,
        ..flags.jit.clone()
    };
    let mut machine = Machine::new(loader, options, output)
        .map_err(|message| terminal::fail(Status::FAILED, message))?;
    machine.choose(flags.engine, settings);
    Ok(machine)
}

/// The process must be about to end.
pub fn finish(machine: Machine, flags: &MachineFlags) {
    if flags.stats {
        terminal::tell(&format!("{}\n", machine.vm.statistics()));
    }
    // Each run has written out its output and its files, and the system takes memory back faster
    // than we could free it. Only a checked JIT has more to say when it is dropped.
    if !gracejit_jit::Testing::from_environment().checked {
        std::mem::forget(machine);
    }
}

fn report_failure(failure: Failure, machine: &Machine) -> Status {
    match failure {
        Failure::Rejected(rejection) => terminal::reject(rejection),
        Failure::Stopped(stop) => report(&stop, &machine.loader()),
    }
}

/// Says why the program stopped, unless it chose to.
pub fn report(stop: &Stop, loader: &Loader) -> Status {
    let (status, headline, frames) = match stop {
        Stop::Uncaught {
            kind,
            message,
            frames,
        } => (Status::FAILED, format!("{kind}: {message}"), frames),
        // The signal itself will say how the process ended.
        Stop::Interrupted(_) if interrupt::is_terminating() => return Status::INTERRUPTED,
        Stop::Interrupted(frames) => (Status::INTERRUPTED, "interrupted".into(), frames),
        Stop::Exit(0) | Stop::OutputClosed => {
            return OUTPUT_FAILURE.get().unwrap_or(Status::SUCCESS);
        }
        Stop::Exit(code) => return Status(*code as u8),
        Stop::Unwritten { failures, after } => {
            let status = after
                .as_ref()
                .map_or(Status::SUCCESS, |stop| report(stop, loader));
            for failure in failures {
                terminal::fail(Status::FAILED, failure);
            }
            OUTPUT_FAILURE.set(Some(Status::FAILED));
            return if status == Status::SUCCESS {
                Status::FAILED
            } else {
                status
            };
        }
    };
    terminal::tell(&backtrace::render(
        &headline,
        frames,
        loader,
        terminal::has_colour(),
    ));
    status
}

/// How a session ends that has no fault of its own.
pub fn outcome_of_writing() -> Outcome {
    OUTPUT_FAILURE.get().map_or(Ok(()), Err)
}

/// Standard output, which says why it cannot be written to.
///
/// The machine has a buffer of its own. Rust's would split each write in two, and wait through
/// Ctrl-C.
pub struct StandardOutput;

impl StandardOutput {
    fn note(error: &io::Error) {
        if error.kind() != io::ErrorKind::Interrupted {
            let status = terminal::output_failed(error);
            OUTPUT_FAILURE.set(OUTPUT_FAILURE.get().or(Some(status)));
        }
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        os::write_standard_output(bytes).inspect_err(Self::note)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
