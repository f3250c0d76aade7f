//! A grammar with an edit applied, and what a report can ask of it.

use rustc_hash::FxHashMap;

use super::samples;
use crate::diagnostic::{Fix, Span};
use crate::explain::general::{Parser, PhraseId, Rules, Sentence};
use crate::explain::quote::terminal;
use crate::fit::{self, Misfit};
use crate::forms::Rewriter;
use crate::grammar::{Grammar, RuleId, TokenId};

/// How many steps the parses of one trial may take. It is ample for two lists of samples.
const FUEL: usize = 8 * samples::FUEL;

/// What one unit of [`fit::within`]'s work costs in the parser's steps.
const FUEL_PER_WORK: usize = 15;

/// What the contextual form makes of an edited grammar.
pub enum Verdict {
    Fits,
    Misfit(Misfit),
    /// There was no fuel to find out.
    Unknown,
}

/// A grammar with an edit applied.
pub struct Edited<'e> {
    pub rules: &'e Rules<'e>,
    pub parser: Parser<'e>,
    pub fix: &'e Fix,
    /// Whether [`Self::verdict`] has given one.
    pub(super) was_fitted: bool,
    original: &'e Grammar,
    /// The edit may have changed the numbers of tokens, but not their names.
    tokens: FxHashMap<String, TokenId>,
    /// What the adviser has left, and what verdicts have taken of that.
    allowance: usize,
    spent_on_verdicts: usize,
}

impl<'e> Edited<'e> {
    pub fn new(original: &'e Rules, rules: &'e Rules<'e>, fix: &'e Fix, allowance: usize) -> Self {
        let tokens = rules.grammar.tokens.ids();
        Self {
            rules,
            parser: Parser::new(rules, FUEL),
            fix,
            was_fitted: false,
            original: original.grammar,
            tokens: tokens.map(|id| (terminal(rules.grammar, id), id)).collect(),
            allowance,
            spent_on_verdicts: 0,
        }
    }

    pub(super) fn spent(&self) -> usize {
        FUEL - self.parser.fuel + self.spent_on_verdicts
    }

    /// A sentence of the original in this grammar's numbers, unless one of its tokens is gone.
    pub fn translated(&self, sentence: &Sentence) -> Option<Sentence> {
        let name = &self.original.rules[RuleId(sentence.start.0)].name;
        let grammar = self.rules.grammar;
        let start = grammar
            .starts()
            .find(|it| grammar.rules[*it].name == *name)?;
        let token = |it: &TokenId| self.tokens.get(&terminal(self.original, *it)).copied();
        Some(Sentence {
            start: PhraseId(start.0),
            text: sentence.text.iter().map(token).collect::<Option<_>>()?,
        })
    }

    /// The other way round.
    pub fn in_original(&self, sentence: &Sentence) -> Option<Sentence> {
        let (grammar, original) = (self.rules.grammar, self.original);
        let name = &grammar.rules[RuleId(sentence.start.0)].name;
        let start = original
            .starts()
            .find(|it| original.rules[*it].name == *name)?;
        let token = |it: &TokenId| {
            let name = terminal(grammar, *it);
            original
                .tokens
                .ids()
                .find(|id| terminal(original, *id) == name)
        };
        Some(Sentence {
            start: PhraseId(start.0),
            text: sentence.text.iter().map(token).collect::<Option<_>>()?,
        })
    }

    /// Whether it takes a sentence of the original.
    pub fn takes(&mut self, sentence: &Sentence) -> bool {
        let sentence = self.translated(sentence);
        sentence.is_some_and(|it| self.parser.accepts(it.start, &it.text))
    }

    /// Whether it has two derivations for a sentence of the original.
    pub fn is_ambiguous(&mut self, sentence: &Sentence) -> bool {
        let sentence = self.translated(sentence);
        sentence.is_some_and(|it| self.parser.parse_if_ambiguous(it.start, &it.text).len() > 1)
    }

    /// Where the text at `span` of the original now stands, with what was inserted at its ends.
    pub fn moved(&self, span: Span) -> Span {
        let mut moved = span;
        for (old, new) in &self.fix.edits {
            let growth = new.len() as isize - (old.end - old.start) as isize;
            if old.end <= span.start && old.start < span.start {
                moved.start = moved.start.saturating_add_signed(growth);
            }
            if old.end <= span.end {
                moved.end = moved.end.saturating_add_signed(growth);
            }
        }
        moved
    }

    /// Fits the contextual form, with no regard to conflicts of the rules that are named `excused`.
    pub fn verdict(&mut self, excused: &[&str]) -> Verdict {
        let grammar = self.rules.grammar;
        let is_excused = |id: &RuleId| excused.contains(&grammar.rules[*id].name.as_str());
        let excused = Vec::from_iter(grammar.rules.ids().filter(is_excused));
        // Half is kept for the trials to come.
        let allowed = self.allowance.saturating_sub(self.spent()) / 2 / FUEL_PER_WORK;
        let mut left = allowed;
        let outcome = fit::within(&mut Rewriter::new(grammar), &excused, &mut left);
        self.spent_on_verdicts += (allowed - left) * FUEL_PER_WORK;
        let verdict = match outcome {
            Ok(()) => Verdict::Fits,
            Err(misfit) if misfit.limit().is_some() => return Verdict::Unknown,
            Err(misfit) => Verdict::Misfit(misfit),
        };
        self.was_fitted = true;
        verdict
    }
}
