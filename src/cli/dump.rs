//! `gracejit dump`: shows a program at one stage of the compiler.

use super::flags::{MachineFlags, PolicyFlags};
use super::{Outcome, interrupt, run, terminal};
use crate::loader;
use std::io;
use std::path::PathBuf;

/// Show a program at one stage of the compiler
#[derive(clap::Args)]
#[command(
    after_help = "The stages from `layouts` on run the program, and discard what it prints.

Examples:
  gracejit dump ir primes.grace
  gracejit dump asm --target aarch64 primes.grace"
)]
pub struct Arguments {
    stage: Stage,
    /// The processor to compile for, if not this one
    #[arg(long, value_parser = ["x86_64", "aarch64"])]
    target: Option<String>,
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

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Stage {
    /// The syntax tree
    Ast,
    /// The register bytecode
    Ir,
    /// The flattened layout of each kind of object
    Layouts,
    /// The optimised SSA form of each compilation
    Ssa,
    /// What the JIT gives to Cranelift
    Clif,
    /// The machine code
    Asm,
}

pub fn main(mut arguments: Arguments) -> Outcome {
    let source = terminal::read(&arguments.file)?;
    if arguments.stage == Stage::Ast && loader::is_libretto(source.path()) {
        return terminal::print(
            loader::read_libretto(&source)
                .map_err(terminal::reject)?
                .syntax_tree(),
        );
    }
    if arguments.stage == Stage::Ast {
        return terminal::print(loader::parse(&source).map_err(terminal::reject)?);
    }
    let name = loader::module_name(source.path());
    let mut loader = arguments.policies.loader();
    let unit = loader.load(source).map_err(terminal::reject)?;
    if arguments.stage == Stage::Ir {
        return terminal::print(&loader.unit(unit).module);
    }
    arguments.machine.jit.target = arguments.target;
    arguments.machine.jit.dump = match arguments.stage {
        Stage::Ssa => Some(gracejit_jit::Stage::Ssa),
        Stage::Clif => Some(gracejit_jit::Stage::Clif),
        Stage::Asm => Some(gracejit_jit::Stage::Asm),
        _ => None,
    };
    let mut machine = run::start(
        loader,
        &arguments.machine,
        name,
        arguments.arguments,
        Box::new(io::sink()),
    )?;
    interrupt::catch_next(machine.vm.interrupter());
    let outcome = machine
        .run(unit)
        .map_err(|failure| run::report_failure(failure, &machine));
    interrupt::obey_termination();
    if arguments.stage == Stage::Layouts {
        terminal::print(machine.vm.layouts_text())?;
    }
    run::finish(machine, &arguments.machine);
    outcome
}
