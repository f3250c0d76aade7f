//! Tries each edit before a report advises it.
//!
//! An edit is applied to the grammar's text, and the result is read as any grammar is. The report
//! that proposed it then says whether its fault is gone. Last, the edited grammar must take some
//! [`samples`] of the original's sentences, and the shortest that it refuses goes into the advice.
//!
//! For `pub s = "if" s ("else" s)? | "go";`, both `("else" s | !"else")` and removing the `?` leave
//! `if if go else go` with fewer than two trees. The second refuses the sample `if go`.

pub mod edits;
pub mod samples;
mod trial;

pub use trial::{Edited, Verdict};

use super::general::{Parser, Rules, Sentence, Texts};
use super::show::Speller;
use crate::check;
use crate::diagnostic::{Diagnostic, Fix};
use samples::Sample;

/// How many steps all the trials for one grammar may take: about two seconds, unoptimised.
const FUEL: usize = 10_000_000;

/// What reading one byte of a grammar costs in those steps.
const FUEL_PER_BYTE: usize = 25;

/// The most edits that one report tries.
const MOST_TRIALS: usize = 8;

/// An edit that a report may advise.
#[derive(Clone)]
pub struct Advice {
    /// What to tell the user.
    text: String,
    fix: Fix,
    /// Whether it has a token that Hop made up, so that an editor should not offer it.
    is_sketch: bool,
    /// Whether it adds sentences that may be ambiguous, of which no sample tells.
    needs_proof: bool,
    /// Sentences that it is likely to lose, if it loses any.
    at_risk: Vec<Sentence>,
}

impl Advice {
    pub fn new(text: impl Into<String>, fix: Fix) -> Self {
        Self {
            text: text.into(),
            fix,
            is_sketch: false,
            needs_proof: false,
            at_risk: Vec::new(),
        }
    }

    pub fn sketch(mut self) -> Self {
        self.is_sketch = true;
        self
    }

    pub fn needing_proof(mut self) -> Self {
        self.needs_proof = true;
        self
    }

    pub fn risking(mut self, sentences: Vec<Sentence>) -> Self {
        self.at_risk = sentences;
        self
    }
}

/// The edits for one report, each list with the likeliest first.
#[derive(Default)]
pub struct Proposals {
    /// Ways to mend it that mean different things. All that work are given.
    pub choices: Vec<Advice>,
    /// Tried until the report has two edits, or one that loses no sentence.
    pub spares: Vec<Advice>,
    /// Tried if it has none, and too drastic to advise if they lose a sentence.
    pub if_lossless: Vec<Advice>,
    /// Tried until it has one.
    pub last_resorts: Vec<Advice>,
}

/// Tries the edits for all reports on one grammar, on one budget.
pub struct Adviser<'r> {
    pub speller: &'r Speller<'r>,
    pub texts: &'r Texts<'r>,
    /// For the grammar as it is.
    pub parser: Parser<'r>,
    fuel: usize,
}

impl<'r> Adviser<'r> {
    pub fn new(speller: &'r Speller<'r>, texts: &'r Texts<'r>) -> Self {
        Self {
            speller,
            texts,
            parser: Parser::new(texts.rules, 0),
            fuel: FUEL,
        }
    }

    /// Those of `seeds` that are sentences, and others like them.
    pub fn samples(&mut self, seeds: Vec<Sentence>) -> Vec<Sample> {
        self.parser.fuel = samples::FUEL.min(self.fuel);
        self.fuel -= self.parser.fuel;
        let samples = samples::around(seeds, samples::MOST, self.texts, &mut self.parser);
        self.fuel += self.parser.fuel;
        samples
    }

    /// Adds to `error` the proposals for which `is_mended` holds, and returns their edits.
    pub fn advise(
        &mut self,
        error: &mut Diagnostic,
        proposals: Proposals,
        samples: &[Sample],
        mut is_mended: impl FnMut(&mut Edited) -> bool,
    ) -> Vec<Fix> {
        let lists = [
            (proposals.choices, None, true),
            (proposals.spares, Some(2), true),
            (proposals.if_lossless, Some(1), false),
            (proposals.last_resorts, Some(1), true),
        ];
        let (mut tried, mut given, mut has_lossless) = (Vec::new(), Vec::new(), false);
        for (list, enough, may_lose) in lists {
            for advice in list {
                let has_enough = enough.is_some_and(|it| has_lossless || error.help.len() >= it);
                if has_enough || tried.len() == MOST_TRIALS || tried.contains(&advice.fix.edits) {
                    continue;
                }
                if self.fuel == 0 {
                    if error.help.is_empty() {
                        let note = "Hop reached its limit for trying edits, and so advises none";
                        error.notes.push(note.to_owned());
                    }
                    return given;
                }
                tried.push(advice.fix.edits.clone());
                if let Some(Passed { lost }) = self.trial(&advice, samples, &mut is_mended)
                    && (may_lose || lost.is_none())
                {
                    has_lossless |= lost.is_none();
                    given.push(advice.fix.clone());
                    self.give(error, advice, lost);
                }
            }
        }
        if given.is_empty() && !tried.is_empty() {
            error
                .notes
                .push("none of the edits that Hop tried removes this".to_owned());
        }
        given
    }

    fn trial(
        &mut self,
        advice: &Advice,
        samples: &[Sample],
        is_mended: &mut impl FnMut(&mut Edited) -> bool,
    ) -> Option<Passed> {
        let original = self.texts.rules;
        let text = advice.fix.applied(&original.grammar.text);
        self.fuel = self.fuel.saturating_sub(FUEL_PER_BYTE * text.len());
        let grammar = check::read(&text).0?;
        let rules = Rules::new(&grammar);

        let mut edited = Edited::new(original, &rules, &advice.fix, self.fuel);
        let works = is_mended(&mut edited) && (edited.was_fitted || !advice.needs_proof);
        self.fuel = self.fuel.saturating_sub(edited.spent());
        if !works || edited.parser.fuel == 0 {
            return None;
        }

        let mut seeds = advice.at_risk.clone();
        seeds.extend(samples::edited_by(&advice.fix, self.texts));
        // Advice that has got this far is seen through, whatever is left.
        self.fuel = self.fuel.max(samples::FUEL / 2);
        let own_samples = self.samples(seeds);
        let mut all = Vec::from_iter(samples.iter().chain(&own_samples).map(|it| &it.sentence));
        all.sort_by_key(|it| it.text.len());
        let before = edited.spent();
        let lost = all.into_iter().find(|it| !edited.takes(it)).cloned();
        self.fuel = self.fuel.saturating_sub(edited.spent() - before);
        (edited.parser.fuel > 0).then_some(Passed { lost })
    }

    fn give(&self, error: &mut Diagnostic, advice: Advice, lost: Option<Sentence>) {
        let or = match error.help.is_empty() {
            true => "",
            false if advice.text.starts_with("to ") => "or, ",
            false => "or ",
        };
        let mut help = format!("{or}{}", advice.text);
        if let Some(lost) = lost {
            let input = self.speller.quoted(&lost.text);
            help += &format!("\nthat loses some inputs, such as {input}");
        }
        error.help.push(help);
        if !advice.is_sketch {
            error.fixes.push(advice.fix);
        }
    }
}

/// What the trial of an edit that works has shown.
struct Passed {
    /// The shortest sample that the edited grammar refuses.
    lost: Option<Sentence>,
}
