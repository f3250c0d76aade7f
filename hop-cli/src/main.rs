//! The `hop` command.

mod algebra_file;
mod commands;
mod console;
mod grammar_file;
mod help;
mod input_errors;
mod lost_token;
mod save;
mod tree;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use console::{Failure, Verdict};

/// Checks .hop grammars, parses with them, and generates Rust parsers.
#[derive(Parser)]
#[command(name = "hop", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str =
    "`hop help COMMAND` shows the options of one. A file named `-` is standard input.
Exit status: 0 for yes, 1 for no (a rejected grammar or input, a difference), \
2 for a wrong call or an unreadable file.";

fn main() -> ExitCode {
    let matches = help::grouped(Cli::command()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command.run() {
        Ok(Verdict::Yes) => ExitCode::SUCCESS,
        Ok(Verdict::No) | Err(Failure::Rejected) => ExitCode::from(1),
        Err(Failure::Call(message)) => {
            console::report(&format!("error: {message}"));
            ExitCode::from(2)
        }
    }
}
