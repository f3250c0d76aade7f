//! `hop words`

use std::io::Write;
use std::path::PathBuf;

use hop_gen::internal::grammar::Order;
use hop_gen::internal::pipeline;

use crate::console::{self, Outcome, Verdict};
use crate::grammar_file::{self, Features, GrammarFile, Reporting};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop file
    grammar: PathBuf,
    /// The length of a word, in terminals and tags [default: the grammar's `k = N;`, or 3]
    #[arg(short, value_name = "N", value_parser = grammar_file::fixed_order)]
    k: Option<usize>,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args) -> Outcome {
    let file = GrammarFile::read(&args.grammar, &args.features, Reporting::Text)?;
    let (grammar, diagnostics) = pipeline::read_sources(&file.sources);
    let grammar = file.accept(grammar, &diagnostics)?;
    let k = args.k.or(grammar.order.and_then(Order::fixed)).unwrap_or(3);
    let (words, conflicts) = pipeline::words(&grammar, k)
        .or_else(|error| file.accept(None, std::slice::from_ref(&error)))?;
    console::print(|out| words.iter().try_for_each(|word| writeln!(out, "{word}")))?;
    if conflicts {
        console::report(&format!(
            "error: some of these words differ only in their tags; `hop check -k {k}` shows where"
        ));
    }
    Ok(if conflicts { Verdict::No } else { Verdict::Yes })
}
