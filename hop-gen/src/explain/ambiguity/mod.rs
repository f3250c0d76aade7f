//! Reports sentences that have two derivations: one for each cause, with the edit that removes it.

mod candidates;
mod cause;
mod draw;
mod pair;
mod report;
mod search;

use search::AmbiguitySearch;

use super::general::{PhraseId, Rules, Sentence, Texts};
use super::show::Speller;
use crate::diagnostic::Diagnostic;
use crate::fit::Misfit;
use crate::forms::{Failure, Form};
use crate::grammar::RuleId;
use crate::network::shortest::Ambiguous;

/// Reports a grammar that a form has proved ambiguous, with these sentences.
/// It makes `most` reports at most.
pub fn proved(speller: &Speller, sentences: &[Ambiguous], most: usize) -> Vec<Diagnostic> {
    let rules = Rules::new(speller.grammar);
    let texts = Texts::new(&rules);
    let mut search = AmbiguitySearch::new(&rules, &texts);
    for sentence in sentences {
        search.confirm(Sentence {
            start: PhraseId(sentence.start.0),
            text: sentence.tokens.clone(),
        });
    }
    // The sentences may all have one cause, and they do not show whether an edit is enough.
    search.parser.fuel /= 2;
    search.explore(&[]);
    let findings = search.finish();
    if !findings.is_empty() {
        return report::all(findings, speller, &texts, most);
    }
    let rule = &speller.grammar.rules[sentences[0].near];
    let error = Diagnostic::error("ambiguous", format!("`{}` is ambiguous", rule.name))
        .at(
            rule.span,
            "two ways to match the same text meet in this rule",
        )
        .note("the shortest input that shows it is too large to draw");
    vec![error]
}

/// Searches for ambiguous sentences, first where the last form met its obstacle. There may be
/// some even if it reports none.
pub fn searched(speller: &Speller, misfits: &[(Form, Misfit)], most: usize) -> Vec<Diagnostic> {
    let rules = Rules::new(speller.grammar);
    let texts = Texts::new(&rules);
    let mut search = AmbiguitySearch::new(&rules, &texts);
    // Each input of a dilemma has one of its readings, and may well have the other too.
    if let Some((_, Misfit::Form(Failure::Dilemmas(dilemmas)))) = misfits.last() {
        for dilemma in dilemmas {
            for side in &dilemma.sides {
                let (start, text) = (PhraseId(dilemma.start.0), side.tokens.clone());
                search.confirm(Sentence { start, text });
            }
        }
    }
    search.explore(&suspects(misfits));
    report::all(search.finish(), speller, &texts, most)
}

fn suspects(misfits: &[(Form, Misfit)]) -> Vec<RuleId> {
    match misfits.last() {
        Some((_, Misfit::Form(Failure::Embedding(embedding)))) => {
            embedding.calls.iter().map(|it| it.caller).collect()
        }
        Some((_, Misfit::Form(Failure::Dilemmas(dilemmas)))) => {
            let sides = dilemmas.iter().flat_map(|it| &it.sides);
            sides.map(|side| side.rule).collect()
        }
        Some((_, Misfit::Form(Failure::TooLarge(error)))) => vec![error.rule],
        _ => Vec::new(),
    }
}
