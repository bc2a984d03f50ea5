//! The command line. Each command has a file of its own, with its `Arguments` and its `main`.

mod bench;
mod check;
mod completions;
mod dump;
mod explain;
mod explore;
mod flags;
mod fmt;
mod folders;
mod graph;
mod interrupt;
mod lsp;
mod repl;
mod reports;
mod run;
mod terminal;
mod test;

use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  gracejit hello.grace                        run a program
  gracejit -e 'print(6 * 7)'                  run one line
  gracejit --engine interpreter sort.grace 9  run without the JIT, and pass 9 to the program
  gracejit test tests/                        run every *_test.grace under tests/
  gracejit explore sort.grace                 write a page that shows what the JIT did
  gracejit dump asm sort.grace                show the machine code of its hot methods
  gracejit                                    start the interactive prompt

Environment:
  GRACE_MODULE_PATH  more folders in which to look for imports, separated like PATH
  NO_COLOR           never colour messages

Exit status:
  0 success, 1 uncaught exception or failed test, 2 wrong usage or unreadable file,
  3 program rejected before it ran, 130 interrupted; or what the program gives to sys.exit";

/// Runs programs in the Grace language, compiling hot code to machine code
#[derive(Parser)]
#[command(name = "gracejit", version, after_help = EXAMPLES)]
#[command(override_usage = "gracejit [OPTIONS] FILE [ARGS]...\n       gracejit COMMAND ...")]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Test(test::Arguments),
    Check(check::Arguments),
    Fmt(fmt::Arguments),
    Explain(explain::Arguments),
    Graph(graph::Arguments),
    Bench(bench::Arguments),
    Explore(explore::Arguments),
    Dump(dump::Arguments),
    Repl(repl::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
}

/// How a command ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Status(u8);

impl Status {
    const SUCCESS: Self = Self(0);
    const FAILED: Self = Self(1);
    const USAGE: Self = Self(2);
    const REJECTED: Self = Self(3);
    const INTERRUPTED: Self = Self(130);
}

/// A command that ends early has already said why.
type Outcome = Result<(), Status>;

pub fn main() -> ExitCode {
    let command = parse(with_command(std::env::args_os().collect()));
    let outcome = crate::machine::on_main_stack(|| match command {
        Command::Run(arguments) => run::main(arguments),
        Command::Test(arguments) => test::main(arguments),
        Command::Check(arguments) => check::main(arguments),
        Command::Fmt(arguments) => fmt::main(arguments),
        Command::Explain(arguments) => explain::main(arguments),
        Command::Graph(arguments) => graph::main(arguments),
        Command::Bench(arguments) => bench::main(arguments),
        Command::Explore(arguments) => explore::main(arguments),
        Command::Dump(arguments) => dump::main(arguments),
        Command::Repl(arguments) => repl::main(arguments),
        Command::Lsp(arguments) => lsp::main(arguments),
        Command::Completions(arguments) => completions::main(arguments),
    });
    ExitCode::from(outcome.err().unwrap_or(Status::SUCCESS).0)
}

/// A run without flags is spared clap, which first builds the description of every command.
fn parse(words: Vec<OsString>) -> Command {
    if let [_, command, rest @ ..] = &words[..]
        && command == "run"
        && let Some(arguments) = run::Arguments::without_flags(rest)
    {
        return Command::Run(arguments);
    }
    if let [_, only] = &words[..]
        && (only == "--help" || only == "-h" || only == "help")
    {
        // This prints the help, and ends the process.
        with_flags_of_run().get_matches_from(["gracejit", "-h"]);
    }
    CommandLine::parse_from(words).command
}

/// The word `run` may be left out, so its flags belong in the help for the whole command.
fn with_flags_of_run() -> clap::Command {
    let whole = CommandLine::command();
    let run = whole.find_subcommand("run").expect("it is a command");
    let flags = run.get_arguments().filter(|flag| !flag.is_positional());
    let flags: Vec<_> = flags.cloned().collect();
    whole.args(flags)
}

/// Supplies the command that a short form leaves out.
fn with_command(mut words: Vec<OsString>) -> Vec<OsString> {
    match words.get(1).map(|first| first.to_string_lossy()).as_deref() {
        None if io::stdin().is_terminal() => words.push("repl".into()),
        None => words.extend(["run".into(), "-".into()]),
        Some("help" | "-h" | "--help" | "-V" | "--version") => {}
        Some(first) if Command::has_subcommand(first) => {}
        Some(_) => words.insert(1, "run".into()),
    }
    words
}

/// The command that `word` probably misspells.
fn command_like(word: &str) -> Option<String> {
    let is_near = |name: &&str| *name != word && strsim::osa_distance(name, word) == 1;
    CommandLine::command()
        .get_subcommands()
        .map(clap::Command::get_name)
        .find(is_near)
        .map(String::from)
}
