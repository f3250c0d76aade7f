//! Turns findings into reports, with the edits that are seen to mend them.

use super::cause::{self, Cause, Evidence};
use super::draw;
use super::pair::Pair;
use super::search::Finding;
use crate::diagnostic::Diagnostic;
use crate::explain::advice::{Adviser, Edited, Verdict, samples};
use crate::explain::differences;
use crate::explain::general::{Parser, PhraseId, Rules, Sentence, Texts};
use crate::explain::show::Speller;
use crate::fit::Misfit;
use crate::grammar::RuleId;

/// Up to `most` reports. A finding that the advice for an earlier one mends has none.
pub fn all<'r>(
    mut findings: Vec<Finding<'r>>,
    speller: &'r Speller,
    texts: &'r Texts,
    most: usize,
) -> Vec<Diagnostic> {
    let mut adviser = Adviser::new(speller, texts);
    let mut errors = Vec::<Diagnostic>::new();
    while !findings.is_empty() {
        if errors.len() == most {
            let note = format!("not shown: {} more of this kind", findings.len());
            errors[most - 1].notes.push(note);
            break;
        }
        let finding = findings.remove(0);
        errors.push(report(&finding, &mut findings, &mut adviser));
    }
    errors
}

/// Also drops those of `later` that its advice mends.
fn report(finding: &Finding, later: &mut Vec<Finding>, adviser: &mut Adviser) -> Diagnostic {
    let (pair, speller, texts) = (&finding.pair, adviser.speller, adviser.texts);
    let rules = texts.rules;
    let mut seeds = cause::seeds(pair, texts);
    for other in &finding.others {
        seeds.extend(texts.sentences(other.start, &other.text).next());
    }
    let samples = &adviser.samples(seeds);
    let pairs = samples
        .iter()
        .filter_map(|it| Pair::among(rules, &it.sentence, &it.trees));
    let pairs = &Vec::from_iter(pairs);
    let mut cause = cause::in_full(
        pair,
        &Evidence {
            texts,
            samples,
            pairs,
        },
    );

    let message = format!("`{}` is ambiguous: {}", cause.rule, cause.summary);
    let mut error = Diagnostic::error("ambiguous", message).note(draw::trees(pair, speller));
    error.labels.clone_from(&cause.labels);
    differences::label(
        &mut error,
        rules,
        speller,
        &[0, 1].map(|it| pair.reading(it)),
        "tree",
    );
    error.example = Some(speller.text(&pair.sentence.text));
    if speller.grammar.starts().nth(1).is_some() {
        let start = &speller.grammar.rules[RuleId(pair.sentence.start.0)].name;
        error = error.note(format!("the input is for the start rule `{start}`"));
    }
    error.notes.extend(cause.note.map(str::to_owned));

    let proposals = std::mem::take(&mut cause.proposals);
    let fault = Fault {
        rules,
        sentence: &pair.sentence,
        cause,
        pairs,
    };
    // Each edit that works, with the sentence of a later finding that it also mends.
    let mut mended = Vec::new();
    let given = adviser.advise(&mut error, proposals, samples, |edited| {
        let is_mended = fault.is_mended(edited);
        for other in later.iter().filter(|_| is_mended) {
            if !edited.is_ambiguous(&other.pair.sentence) {
                mended.push((edited.fix.edits.clone(), other.pair.sentence.text.clone()));
            }
        }
        is_mended
    });
    mended.retain(|(edits, _)| given.iter().any(|it| it.edits == *edits));
    later.retain(|other| {
        mended
            .iter()
            .all(|(_, text)| *text != other.pair.sentence.text)
    });
    error
}

/// What an edit must remove.
struct Fault<'a> {
    rules: &'a Rules<'a>,
    sentence: &'a Sentence,
    cause: Cause,
    /// Ambiguous sentences near it, which may have other causes.
    pairs: &'a [Pair<'a>],
}

impl Fault<'_> {
    /// Whether the sentence has lost its second tree, no other is ambiguous at the same place, and
    /// none has become so.
    fn is_mended(&self, edited: &mut Edited) -> bool {
        if edited.is_ambiguous(self.sentence) {
            return false;
        }
        for pair in self.pairs {
            if edited
                .translated(&pair.sentence)
                .is_some_and(|it| self.recurs(edited, &it))
            {
                return false;
            }
        }
        let Verdict::Misfit(Misfit::Ambiguous(left)) = edited.verdict(&[]) else {
            return true;
        };
        let mut original = Parser::new(self.rules, samples::FUEL);
        left.into_iter().all(|it| {
            let (start, text) = (PhraseId(it.start.0), it.tokens);
            let sentence = Sentence { start, text };
            let old = edited.in_original(&sentence);
            let was_ambiguous = old.is_some_and(|it| original.parse(it.start, &it.text).len() > 1);
            was_ambiguous && !self.recurs(edited, &sentence)
        })
    }

    /// Whether a sentence of the edited grammar would get a like report at the same place.
    fn recurs(&self, edited: &mut Edited, sentence: &Sentence) -> bool {
        let trees = edited
            .parser
            .parse_if_ambiguous(sentence.start, &sentence.text);
        let Some(pair) = Pair::among(edited.rules, sentence, &trees) else {
            return false;
        };
        cause::recurs(&self.cause, edited.moved(self.cause.labels[0].0), &pair)
    }
}
