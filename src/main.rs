//! The `gracejit` command.

fn main() -> std::process::ExitCode {
    gracejit::cli::main()
}
