//! `gracejit repl`: reads Grace an input at a time, runs it, and shows its value.

use super::flags::{MachineFlags, PolicyFlags};
use super::{Outcome, Status, interrupt, run, terminal};
use crate::loader::Loader;
use crate::machine::Failure;
use crate::session::Session;
use gracejit_frontend::SourceFile;
use gracejit_frontend::grace::syntax::{KEYWORDS, is_unfinished};
use gracejit_ir::Selector;
use gracejit_runtime::{Stop, Value};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};
use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

const PROMPT: &str = ">>> ";
const CONTINUATION_PROMPT: &str = "... ";
const INDENT: &str = "    ";

const HELP: &str = "\
Type Grace, such as `2 ^ 10` or `def xs = list [1, 2]`, and its value is shown. An input goes on
until its brackets are closed. A name may be declared again.

  Tab            completes a name, or after `xs.` a method
  Up, Ctrl-R     reach earlier inputs
  Ctrl-C         abandons the input, or stops the code that is running
  exit, Ctrl-D   leaves
";

/// Start the interactive prompt (the default on a terminal)
#[derive(clap::Args)]
#[command(
    after_help = "An input goes on until its brackets are closed. Tab completes a name, Ctrl-C abandons \
the input or stops the code that is running, and Ctrl-D leaves.

The history is kept in ~/.gracejit_history, or in the file that GRACEJIT_HISTORY names."
)]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    policies: PolicyFlags,
}

type Editor<'a> = rustyline::Editor<Completion<'a>, FileHistory>;

pub fn main(arguments: Arguments) -> Outcome {
    let loader = Loader::new(Session::settings(arguments.policies.settings()));
    let machine = run::start(
        loader,
        &arguments.machine,
        "repl".into(),
        Vec::new(),
        Box::new(run::StandardOutput),
    )?;
    let session = RefCell::new(Session::new(machine));
    let outcome = converse(&session).and_then(|()| run::outcome_of_writing());
    run::finish(session.into_inner().machine, &arguments.machine);
    outcome
}

fn converse(session: &RefCell<Session>) -> Outcome {
    let unusable = |error| terminal::fail(Status::USAGE, format!("cannot read the input: {error}"));
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::with_config(config).map_err(unusable)?;
    editor.set_helper(Some(Completion(session)));
    let history = history_file();
    if io::stdin().is_terminal() {
        terminal::tell(&format!(
            "gracejit {}. Type `help` for help, and `exit` to leave.\n",
            env!("CARGO_PKG_VERSION")
        ));
    }
    // The prompt is useful without a history, so a file that cannot be read or written is passed
    // over.
    let _ = history.as_ref().map(|path| editor.load_history(path));

    // An empty input starts the dialect, so that its names can be completed.
    answer(&mut session.borrow_mut(), SourceFile::new("<input 0>", ""))?;
    for number in 1.. {
        let Some(input) = read_input(&mut editor).map_err(unusable)? else {
            break;
        };
        let _ = editor.add_history_entry(&input);
        let _ = history.as_ref().map(|path| editor.append_history(path));
        let session = &mut session.borrow_mut();
        match word_for_prompt(session, &input) {
            Some("help") => terminal::print(HELP)?,
            Some(_) => break,
            None => answer(session, SourceFile::new(format!("<input {number}>"), input))?,
        }
    }
    Ok(())
}

/// The input, if it is a word for the prompt itself. A declaration of that name comes first.
fn word_for_prompt<'a>(session: &mut Session, input: &'a str) -> Option<&'a str> {
    let word = input.trim().trim_end_matches("()");
    let is_ours = ["help", "exit", "quit"].contains(&word);
    (is_ours && !words_after(session, "").iter().any(|known| known == word)).then_some(word)
}

fn history_file() -> Option<PathBuf> {
    let default = || std::env::home_dir().map(|home| home.join(".gracejit_history"));
    std::env::var_os("GRACEJIT_HISTORY")
        .map(PathBuf::from)
        .or_else(default)
        .filter(|_| io::stdin().is_terminal())
}

/// Reads lines until they make a whole input. `None` means that there is no more.
fn read_input(editor: &mut Editor) -> rustyline::Result<Option<String>> {
    let mut lines = Vec::new();
    loop {
        match editor.readline(if lines.is_empty() {
            PROMPT
        } else {
            CONTINUATION_PROMPT
        }) {
            Ok(line) if lines.is_empty() && line.trim().is_empty() => {}
            Ok(line) => {
                lines.push(line);
                if !is_unfinished(&lines.join("\n")) {
                    break;
                }
            }
            Err(ReadlineError::Interrupted) => lines.clear(),
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(error),
        }
    }
    Ok((!lines.is_empty()).then(|| lines.join("\n")))
}

/// Runs one input. It fails only when the session must end.
fn answer(session: &mut Session, source: SourceFile) -> Outcome {
    interrupt::catch_next(session.machine.vm.interrupter());
    let outcome = evaluate_and_show(session, source);
    interrupt::obey_termination();
    outcome
}

fn evaluate_and_show(session: &mut Session, source: SourceFile) -> Outcome {
    match session
        .evaluate(source)
        .and_then(|value| show(session, value).map_err(Failure::Stopped))
    {
        Ok(shown) => return terminal::print(shown),
        Err(Failure::Rejected(rejection)) => drop(terminal::reject(rejection)),
        Err(Failure::Stopped(stop)) => {
            let status = run::report(&stop, &session.machine.loader());
            if ends_session(&stop) {
                return Err(status);
            }
        }
    }
    Ok(())
}

fn ends_session(stop: &Stop) -> bool {
    match stop {
        Stop::Exit(_) | Stop::OutputClosed => true,
        Stop::Uncaught { .. } | Stop::Interrupted(_) => false,
        Stop::Unwritten { after, .. } => after.as_deref().is_some_and(ends_session),
    }
}

/// A string is quoted, so that it cannot be mistaken for a number, and `done` is not shown.
fn show(session: &mut Session, value: Value) -> Result<String, Stop> {
    if value == Value::DONE {
        return Ok(String::new());
    }
    let method = if value.is_string() {
        "asDebugString"
    } else {
        "asString"
    };
    let text = session.request(Selector::simple(method, 0), &[value], false)?;
    Ok(session.machine.vm.text_of(text) + "\n")
}

/// Completes the names that are in scope, and after a variable and a dot, the methods of its value.
struct Completion<'a>(&'a RefCell<Session>);

impl rustyline::completion::Completer for Completion<'_> {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if line[..cursor]
            .rsplit('\n')
            .next()
            .is_some_and(|start| start.trim().is_empty())
        {
            return Ok((cursor, vec![INDENT.into()]));
        }
        let (before, start) = split_last_word(&line[..cursor]);
        let mut words = words_after(&mut self.0.borrow_mut(), before);
        words.retain(|word| word.starts_with(start) && word.chars().all(is_in_word));
        words.sort();
        words.dedup();
        Ok((before.len(), words))
    }
}

fn words_after(session: &mut Session, before: &str) -> Vec<String> {
    let Some(receiver) = before.strip_suffix('.').filter(|rest| !rest.ends_with('.')) else {
        let methods = session
            .scopes()
            .into_iter()
            .flat_map(|scope| session.machine.vm.method_words(scope));
        return methods
            .map(|(word, _)| word.into())
            .chain(KEYWORDS.map(String::from))
            .collect();
    };
    let (before, name) = split_last_word(receiver);
    let value = session.variable(name).filter(|_| !before.ends_with('.'));
    let methods = value
        .into_iter()
        .flat_map(|value| session.machine.vm.method_words(value));
    methods
        .filter(|(_, is_public)| *is_public)
        .map(|(word, _)| word.into())
        .collect()
}

fn split_last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(is_in_word).len())
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

impl rustyline::Helper for Completion<'_> {}
impl rustyline::highlight::Highlighter for Completion<'_> {}
impl rustyline::validate::Validator for Completion<'_> {}
impl rustyline::hint::Hinter for Completion<'_> {
    type Hint = String;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Machine;
    use rustyline::completion::Completer;

    #[test]
    fn names_in_scope_and_public_methods_are_completed() {
        let machine = Machine::new(
            Loader::new(Default::default()),
            Default::default(),
            Box::new(io::sink()),
        );
        let session = RefCell::new(Session::new(machine.unwrap()));
        let input = "def prime = object { method tall { 1 }; def tally = 2 }";
        assert!(
            session
                .borrow_mut()
                .evaluate(SourceFile::new("input", input))
                .is_ok()
        );
        let history = FileHistory::new();
        let complete = |line: &str| {
            Completion(&session)
                .complete(line, line.len(), &Context::new(&history))
                .unwrap()
        };

        assert_eq!(
            complete("f(pri"),
            (
                2,
                vec!["prime".into(), "primitiveArray".into(), "print".into()]
            )
        );
        assert_eq!(complete("prime.ta"), (6, vec!["tall".into()]));
        assert_eq!(complete("  "), (2, vec![INDENT.into()]));
    }
}
