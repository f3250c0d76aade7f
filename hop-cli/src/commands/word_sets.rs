//! `hop reduce`, `hop automaton`, `hop max` and `hop infer`

use std::io::Write;
use std::path::PathBuf;

use hop_gen::algebra::{Direction, WordSet};

use crate::algebra_file::{self, reject};
use crate::console::{self, Outcome, Verdict};
use crate::grammar_file;

#[derive(clap::Args)]
pub struct Args {
    /// A file of tagged words, one a line
    words: PathBuf,
}

#[derive(clap::Args)]
pub struct ReduceArgs {
    /// A file of tagged words, one a line
    words: PathBuf,
    /// A file of the set's terminals, with or without spaces between
    input: PathBuf,
    /// Reduce the last handle first
    #[arg(long)]
    rightmost: bool,
}

#[derive(clap::Args)]
pub struct InferArgs {
    /// A file of tagged sentences, one a line
    examples: PathBuf,
    /// The length of a word, in terminals and tags
    #[arg(short, value_name = "N", value_parser = grammar_file::fixed_order, default_value = "3")]
    k: usize,
}

pub fn reduce(args: &ReduceArgs) -> Outcome {
    console::check_distinct(&args.words, &args.input)?;
    let (words, input) = (
        algebra_file::word_set(&args.words)?,
        algebra_file::input(&args.input)?,
    );
    let direction = if args.rightmost {
        Direction::Rightmost
    } else {
        Direction::Leftmost
    };
    let mut steps = words
        .reduce(&input, direction)
        .map_err(reject(&args.input))?;
    console::print(|out| steps.try_for_each(|step| writeln!(out, "{step}")))?;
    // The verdict needs the steps that a closed pipe cut off.
    steps.by_ref().for_each(drop);
    let Some(obstacle) = steps.obstacle() else {
        return Ok(Verdict::Yes);
    };
    console::report(&format!("error: the input does not reduce: {obstacle}"));
    Ok(Verdict::No)
}

pub fn automaton(args: &Args) -> Outcome {
    console::print_text(
        algebra_file::word_set(&args.words)?
            .automaton()
            .map_err(reject(&args.words))?,
    )
}

pub fn max(args: &Args) -> Outcome {
    console::print_text(
        algebra_file::word_set(&args.words)?
            .max_grammar()
            .map_err(reject(&args.words))?,
    )
}

pub fn infer(args: &InferArgs) -> Outcome {
    console::print_text(
        WordSet::infer(&algebra_file::lines(&args.examples)?, args.k)
            .map_err(reject(&args.examples))?,
    )
}
