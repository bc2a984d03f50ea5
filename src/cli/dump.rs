//! `gracejit dump`: shows a program at one stage of the compiler.

use super::flags::{MachineFlags, PolicyFlags};
use super::run::{self, Ended, Launch};
use super::{Outcome, Status, terminal};
use crate::loader;
use crate::machine::{Engine, Machine};
use crate::observe::listings::{self, Quoter, is_named};
use gracejit_frontend::SourceFile;
use gracejit_ir::Module;
use gracejit_jit::inspect::{History, Wanted};
use std::io;
use std::path::PathBuf;

/// Show a program at one stage of the compiler
#[derive(clap::Args)]
#[command(
    after_help = "The stages from `layouts` on run the program, and discard what it prints.

Examples:
  gracejit dump ir primes.grace
  gracejit dump ssa --passes --method isPrime primes.grace
  gracejit dump asm --target aarch64 primes.grace"
)]
pub struct Arguments {
    stage: Stage,
    /// Show only this method, such as `push` or `stack.push(_)`; for `layouts`, this class
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// For `ssa`: show the graph as it was built, and after each pass that changed it
    #[arg(long)]
    passes: bool,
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
    /// The machine code, disassembled, among the lines of source that it was made of
    Asm,
}

pub fn main(mut arguments: Arguments) -> Outcome {
    if arguments.passes && arguments.stage != Stage::Ssa {
        return Err(terminal::fail(
            Status::USAGE,
            "only `dump ssa` has --passes",
        ));
    }
    let source = terminal::read(&arguments.file)?;
    let method = arguments.method.clone();
    if arguments.stage == Stage::Ast {
        return tree(&source, method.as_deref());
    }
    let mut launch = Launch::of(source, &arguments.policies)?;
    if arguments.stage == Stage::Ir {
        return bytecode(&launch.loader.unit(launch.unit).module, method.as_deref());
    }

    launch.arguments = std::mem::take(&mut arguments.arguments);
    arguments.machine.jit.keeps_journal = arguments.stage != Stage::Layouts;
    arguments.machine.jit.is_synchronous = true;
    let Ended {
        mut machine,
        outcome,
        ..
    } = launch.run(&arguments.machine, Box::new(io::sink()))?;
    match arguments.stage {
        Stage::Layouts => layouts(&machine, method.as_deref())?,
        _ => compilations(&mut machine, &arguments)?,
    }
    run::finish(machine, &arguments.machine);
    outcome
}

fn tree(source: &SourceFile, method: Option<&str>) -> Outcome {
    if method.is_some() {
        return Err(terminal::fail(
            Status::USAGE,
            "`dump ast` shows a whole module, and has no --method",
        ));
    }
    if loader::is_libretto(source.path()) {
        let program = loader::read_libretto(source).map_err(terminal::reject)?;
        return terminal::print(program.syntax_tree());
    }
    terminal::print(loader::parse(source).map_err(terminal::reject)?)
}

fn bytecode(module: &Module, method: Option<&str>) -> Outcome {
    let Some(method) = method else {
        return terminal::print(module);
    };
    let numbered = module.functions.iter().enumerate();
    let chosen = numbered.filter(|(_, function)| is_named(&function.name, method));
    let texts = chosen
        .map(|(index, function)| format!("function f{index} {}", module.function_text(function)));
    print_or_explain(texts.collect(), || {
        format!("{} has no method named {method}", module.path)
    })
}

fn layouts(machine: &Machine, class: Option<&str>) -> Outcome {
    let mut is_wanted = true;
    let all = machine.vm.layouts_text();
    let chosen = all.split_inclusive('\n').filter(|line| {
        // Only a layout's first line is not indented, and that begins with its name.
        if let (Some(class), false) = (class, line.starts_with(' ')) {
            is_wanted = is_named(line.split('#').next().unwrap_or(line), class);
        }
        is_wanted
    });
    print_or_explain(chosen.collect(), || {
        format!(
            "the program made no object of {}",
            class.unwrap_or("its own")
        )
    })
}

fn print_or_explain(text: String, reason: impl FnOnce() -> String) -> Outcome {
    if text.is_empty() {
        terminal::tell(&format!("nothing to show: {}\n", reason()));
    }
    terminal::print(text)
}

fn compilations(machine: &mut Machine, arguments: &Arguments) -> Outcome {
    let history = machine.history();
    let chosen = listings::select(&history, arguments.method.as_deref());
    if chosen.is_empty() {
        return print_or_explain(String::new(), || why_nothing(machine, &history, arguments));
    }
    let wanted = Wanted {
        passes: arguments.passes,
        target: arguments.target.as_deref(),
    };
    let mut quoter = Quoter::default();
    for number in chosen {
        let stages = machine
            .stages(number, wanted)
            .map_err(|fault| terminal::fail(Status::FAILED, fault))?;
        let text = match arguments.stage {
            Stage::Clif => quoter.code(&machine.loader(), &stages, &stages.clif),
            Stage::Asm => quoter.code(&machine.loader(), &stages, &stages.assembly),
            _ => listings::graphs(&stages, arguments.passes),
        };
        terminal::print(listings::heading(&history.compilations[number]) + &text)?;
    }
    Ok(())
}

fn why_nothing(machine: &Machine, history: &History, arguments: &Arguments) -> String {
    let method = arguments.method.as_deref();
    let is_wanted = |function: &str| method.is_none_or(|method| is_named(function, method));
    let loader = machine.loader();
    let mut functions = loader
        .units()
        .iter()
        .flat_map(|unit| unit.module.functions.iter());
    if let Some(method) = method.filter(|_| !functions.any(|function| is_wanted(&function.name))) {
        return format!("the program has no method named {method}");
    }
    if let Some(refusal) = history
        .refusals
        .iter()
        .find(|it| is_wanted(&it.location.function))
    {
        return format!(
            "the compiler gave up on {}: {}",
            refusal.location.function_label(),
            refusal.reason
        );
    }
    let subject = method.map_or("no code".into(), |method| format!("{method} never"));
    match arguments.machine.engine {
        Engine::Interpreter => "`--engine interpreter` compiles nothing".into(),
        Engine::Eager => format!(
            "{subject} ran a second time in a frame of its own, so even `--engine eager` had nothing to compile"
        ),
        Engine::Jit => format!(
            "{subject} ran often enough to be compiled, which takes some hundreds of requests or turns of a loop\n\
             help: `--engine eager` compiles code at its second run"
        ),
    }
}
