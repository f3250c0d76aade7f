//! `hop sample`

use std::io::Write;
use std::path::PathBuf;

use hop_gen::algebra::Language;
use hop_tools::runnable;

use crate::algebra_file::reject;
use crate::console::{self, Failure, Outcome, Verdict};
use crate::grammar_file::{Features, GrammarFile, Reporting};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop file
    grammar: PathBuf,
    /// How many sentences
    #[arg(short, value_name = "N", default_value_t = 10)]
    n: usize,
    /// The same seed gives the same sentences
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print each as a JSON string, for grammars whose sentences have line breaks
    #[arg(long)]
    quote: bool,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args) -> Outcome {
    let file = GrammarFile::read(&args.grammar, &args.features, Reporting::Text)?;
    runnable::check(&file.compile()?.grammar).map_err(Failure::Call)?;
    let language = Language::new(file.text()).map_err(reject(&args.grammar))?;
    let mut failure = None;
    let mut sentences = language
        .sentences(args.seed)
        .take(args.n)
        .map_while(|it| it.map_err(|it| failure = Some(it)).ok());
    let shown = |sentence: String| {
        if args.quote {
            serde_json::Value::from(sentence).to_string()
        } else {
            sentence
        }
    };
    console::print(|out| sentences.try_for_each(|sentence| writeln!(out, "{}", shown(sentence))))?;
    drop(sentences);
    failure
        .map(reject(&args.grammar))
        .map_or(Ok(Verdict::Yes), Err)
}
