//! One module for each command, or family of commands.

mod check;
mod combine;
mod compare;
mod completions;
mod doc;
mod fmt;
mod generate;
mod import;
mod lsp;
mod matrix;
mod parse;
mod sample;
mod word_sets;
mod words;

use hop_gen::algebra::Language;

use crate::console::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Accept or reject a grammar, and report its form and order
    Check(check::Args),
    /// Parse a file with a grammar and print the tree, with no Rust compile
    Parse(parse::Args),
    /// Write a grammar's parser as a Rust module
    Generate(generate::Args),
    /// Format grammar files
    Fmt(fmt::Args),
    /// Write an HTML page with a diagram of each rule
    Doc(doc::Args),
    /// Run a language server for .hop files, or for the language of a grammar
    Lsp(lsp::Args),
    /// Write a lalrpop grammar as a .hop grammar
    Import(import::Args),
    /// Print random sentences of a grammar
    Sample(sample::Args),
    /// Print the tagged k-words of a grammar as written
    Words(words::Args),
    /// Print the precedence table that a grammar's parser uses
    Matrix(matrix::Args),
    /// Decide whether two grammars have the same sentences
    Compare(compare::Args),
    /// Print a grammar of the sentences that either grammar has
    Union(combine::Args),
    /// Print a grammar of the sentences that both grammars have
    Intersect(combine::Args),
    /// Print a grammar of the first grammar's sentences that the second lacks
    Subtract(combine::Args),
    /// Print each step of the reduction of an input by a word set
    Reduce(word_sets::ReduceArgs),
    /// Print the symmetrical automaton of a word set, for Graphviz
    Automaton(word_sets::Args),
    /// Print the max-grammar of a word set
    Max(word_sets::Args),
    /// Print the word set of a file of tagged sentences
    Infer(word_sets::InferArgs),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Check(args) => check::run(&args),
            Self::Parse(args) => parse::run(&args),
            Self::Generate(args) => generate::run(&args),
            Self::Fmt(args) => fmt::run(&args),
            Self::Doc(args) => doc::run(&args),
            Self::Lsp(args) => lsp::run(&args),
            Self::Import(args) => import::run(&args),
            Self::Words(args) => words::run(&args),
            Self::Matrix(args) => matrix::run(&args),
            Self::Sample(args) => sample::run(&args),
            Self::Compare(args) => compare::run(&args),
            Self::Union(args) => combine::run(&args, Language::union),
            Self::Intersect(args) => combine::run(&args, Language::intersect),
            Self::Subtract(args) => combine::run(&args, Language::subtract),
            Self::Reduce(args) => word_sets::reduce(&args),
            Self::Automaton(args) => word_sets::automaton(&args),
            Self::Max(args) => word_sets::max(&args),
            Self::Infer(args) => word_sets::infer(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
