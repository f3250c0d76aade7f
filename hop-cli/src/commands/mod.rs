//! One module for each command.

mod check;
mod completions;
mod generate;
mod matrix;
mod parse;
mod words;

use crate::console::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Accept or reject a grammar, and report its form and order
    Check(check::Args),
    /// Parse a file with a grammar and print the tree, with no Rust compile
    Parse(parse::Args),
    /// Write a grammar's parser as a Rust module
    Generate(generate::Args),
    /// Print the tagged k-words of a grammar as written
    Words(words::Args),
    /// Print the precedence table that a grammar's parser uses
    Matrix(matrix::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Check(args) => check::run(&args),
            Self::Parse(args) => parse::run(&args),
            Self::Generate(args) => generate::run(&args),
            Self::Words(args) => words::run(&args),
            Self::Matrix(args) => matrix::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
