//! Word sets and languages named on the command line.

use std::path::Path;

use hop_gen::algebra::{Error, Language, WordSet};
use hop_gen::internal::source;

use crate::console::{self, Failure, Outcome};
use crate::grammar_file::{Features, GrammarFile, Reporting};

/// The text of a file that is made of lines, whichever way they end.
pub fn lines(path: &Path) -> Outcome<String> {
    decoded(path, source::decode_grammar)
}

/// The text of a sentence.
pub fn input(path: &Path) -> Outcome<String> {
    decoded(path, source::decode_input)
}

fn decoded(
    path: &Path,
    decode: fn(Vec<u8>) -> Result<String, source::Undecodable>,
) -> Outcome<String> {
    decode(console::read(path)?).map_err(|error| {
        console::report(&error.render(&console::name(path)));
        Failure::Rejected
    })
}

/// Shows an error about the file at `path`.
pub fn reject(path: &Path) -> impl Fn(Error) -> Failure {
    move |error| {
        console::report(&format!("error: {}: {error}", console::name(path)));
        Failure::Rejected
    }
}

/// The word set in a file.
pub fn word_set(path: &Path) -> Outcome<WordSet> {
    lines(path)?.parse().map_err(reject(path))
}

/// Runs `operation` on the languages of some grammars. If one is rejected, that is shown as `hop
/// check` shows it.
pub fn with_languages<T>(
    paths: &[&Path],
    features: &Features,
    operation: impl FnOnce(&[Language], &[GrammarFile]) -> Result<T, Error>,
) -> Outcome<Result<T, Error>> {
    paths
        .windows(2)
        .try_for_each(|pair| console::check_distinct(pair[0], pair[1]))?;
    let files = paths
        .iter()
        .map(|path| GrammarFile::read(path, features, Reporting::Text))
        .collect::<Outcome<Vec<_>>>()?;
    let read = |file: &GrammarFile| Language::new(file.text()).map_err(|_| show_rejection(file));
    let languages = files.iter().map(read).collect::<Outcome<Vec<_>>>()?;
    let result = operation(&languages, &files);
    match result.as_ref().err().and_then(Error::operand) {
        Some(operand) => Err(show_rejection(&files[operand])),
        None => Ok(result),
    }
}

/// Shows the whole report of a `file` that the algebra has refused in one line: it is rejected, or
/// has no HOP form.
fn show_rejection(file: &GrammarFile) -> Failure {
    let shown = file.compile().and_then(|compiled| {
        let lack = compiled.in_hop_form(|_, _, _| ()).err();
        file.accept::<()>(None, lack.as_deref().map_or(&[], std::slice::from_ref))
    });
    shown.err().unwrap_or(Failure::Rejected)
}

/// Warns of the `differences` in how two languages read text.
pub fn warn_of_tokens(differences: &[String]) {
    for difference in differences {
        console::report(&format!(
            "warning: {difference}; only sequences of tokens are compared"
        ));
    }
}
