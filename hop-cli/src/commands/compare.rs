//! `hop compare`

use std::io::Write;
use std::path::PathBuf;

use hop_gen::algebra::Language;
use serde_json::json;

use crate::algebra_file;
use crate::console::{self, Failure, Outcome, Verdict};
use crate::grammar_file::{Features, Reporting};

/// Why one grammar may contain another and still refuse some of its texts.
const MAY_READ_OTHERWISE: &str =
    "with `contextual_lexer;`, a token that only one allows can take text from another";

#[derive(clap::Args)]
pub struct Args {
    /// A .hop file
    first: PathBuf,
    /// Another
    second: PathBuf,
    /// How to report
    #[arg(long, value_enum, default_value = "text")]
    format: Reporting,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args) -> Outcome {
    let mut warnings = Vec::new();
    let result = algebra_file::with_languages(
        &[&args.first, &args.second],
        &args.features,
        |languages, _| {
            warnings = languages[0].lexical_differences(&languages[1]);
            let result = languages[0].compare(&languages[1]);
            if let Ok(comparison) = &result
                && comparison.only_first().is_some() != comparison.only_second().is_some()
                && languages.iter().any(Language::has_contextual_lexer)
            {
                warnings.push(MAY_READ_OTHERWISE.to_owned());
            }
            if let Reporting::Text = args.format {
                algebra_file::warn_of_tokens(&warnings);
            }
            result
        },
    );
    let comparison = result?.map_err(|error| Failure::Call(error.to_string()))?;
    let (only_first, only_second) = (comparison.only_first(), comparison.only_second());
    let [first, second] = [&args.first, &args.second].map(|path| console::name(path));
    match args.format {
        Reporting::Json => console::print_json(&json!({
            "equal": comparison.is_equal(), "only_first": only_first,
            "only_second": only_second, "warnings": warnings,
        })),
        Reporting::Text => console::print(|out| {
            match (only_first, only_second) {
                (None, None) => writeln!(out, "the languages are equal"),
                (Some(_), None) => writeln!(out, "{first} contains {second}"),
                (None, Some(_)) => writeln!(out, "{second} contains {first}"),
                (Some(_), Some(_)) => writeln!(out, "neither contains the other"),
            }?;
            let mut sentences = [(&first, only_first), (&second, only_second)].into_iter();
            sentences.try_for_each(|(name, sentence)| match sentence {
                Some("") => writeln!(out, "only in {name}: (the empty input)"),
                Some(sentence) => writeln!(out, "only in {name}: {sentence}"),
                None => Ok(()),
            })
        }),
    }?;
    Ok(if comparison.is_equal() {
        Verdict::Yes
    } else {
        Verdict::No
    })
}
