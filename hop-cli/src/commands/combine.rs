//! `hop union`, `hop intersect` and `hop subtract`

use std::path::PathBuf;

use hop_gen::algebra::{Error, Language};
use hop_gen::internal::check;

use crate::algebra_file;
use crate::console::{self, Outcome, Verdict};
use crate::grammar_file::Features;

#[derive(clap::Args)]
pub struct Args {
    /// A .hop file
    first: PathBuf,
    /// Another. For `intersect` and `subtract` it may be any grammar without self-embedding
    second: PathBuf,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args, operation: fn(&Language, &Language) -> Result<String, Error>) -> Outcome {
    let result = algebra_file::with_languages(
        &[&args.first, &args.second],
        &args.features,
        |languages, files| {
            algebra_file::warn_of_tokens(&languages[0].lexical_differences(&languages[1]));
            let mut rules = files
                .iter()
                .filter_map(|file| check::read(file.text()).0)
                .flat_map(|it| it.rules.to_vec());
            if rules.any(|rule| {
                let has_action = rule.alternatives.iter().any(|it| it.action.is_some());
                has_action || rule.value.is_some() || rule.catch.is_some()
            }) {
                console::report("note: actions and types are not carried over");
            }
            operation(&languages[0], &languages[1])
        },
    );
    match result? {
        Ok(grammar) => console::print_text(format_args!(
            "// Only the sentences are carried over: no actions or fields.\n{grammar}"
        )),
        Err(error) => {
            console::report(&format!("error: {error}"));
            Ok(Verdict::No)
        }
    }
}
