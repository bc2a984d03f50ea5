//! `gracejit lsp`: serves an editor.

use super::flags::PolicyFlags;
use super::{Outcome, Status, terminal};
use crate::lsp::{self, Settings};

/// Serve an editor over the Language Server Protocol, on standard input and output
#[derive(clap::Args)]
#[command(
    after_help = "An editor starts this itself. It never runs a program, nor a dialect's checker."
)]
pub struct Arguments {
    #[command(flatten)]
    policies: PolicyFlags,
    /// Do not warn of what `check --types` would find
    #[arg(long)]
    no_types: bool,
    /// Some editors add this, to ask for what is done anyway
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn main(arguments: Arguments) -> Outcome {
    let settings = Settings {
        loader: arguments.policies.settings(),
        checks_types: !arguments.no_types,
    };
    lsp::serve(settings).map_err(|error| terminal::fail(Status::FAILED, error.to_string()))
}
