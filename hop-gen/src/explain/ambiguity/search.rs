//! Confirms candidates, shrinks them, and keeps one for each cause.

use rustc_hash::FxHashSet;

use super::cause::{self, Cause};
use super::pair::Pair;
use crate::explain::general::{Parser, PhraseId, Rules, Sentence, Term, Text, Texts};

/// How many steps the search may take: under half a second, unoptimised.
const FUEL: usize = 2_500_000;

/// The same for shrinking one sentence, and for finding its cause.
const FUEL_PER_CAUSE: usize = 400_000;

/// The search stops at this many causes.
const MOST: usize = 12;

/// How many other texts a finding keeps.
const OTHERS: usize = 24;

/// How many sentences to try around the text of one phrase.
const SURROUNDINGS: usize = 8;

/// The most tokens in a row that shrinking leaves out.
const LONGEST_OMISSION: usize = 8;

/// A sentence with two derivations, and why it has them.
pub struct Finding<'r> {
    pub pair: Pair<'r>,
    pub cause: Cause,
    /// Other texts that seem to have this cause, each of some phrase.
    pub others: Vec<Sentence>,
}

/// A search for ambiguous sentences in one grammar.
pub struct AmbiguitySearch<'r> {
    pub rules: &'r Rules<'r>,
    pub texts: &'r Texts<'r>,
    pub parser: Parser<'r>,
    tried: FxHashSet<(PhraseId, Text)>,
    findings: Vec<Finding<'r>>,
}

impl<'r> AmbiguitySearch<'r> {
    pub fn new(rules: &'r Rules<'r>, texts: &'r Texts<'r>) -> Self {
        Self {
            rules,
            texts,
            parser: Parser::new(rules, FUEL),
            tried: Default::default(),
            findings: Vec::new(),
        }
    }

    /// Takes from the fuel. `None` when the search should stop.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.parser.fuel = self.parser.fuel.saturating_sub(steps);
        if self.parser.fuel == 0 || self.findings.len() >= MOST {
            return None;
        }
        Some(())
    }

    /// Tries `text` as a match of `phrase`. `None` when the search should stop.
    pub fn attempt(&mut self, start: PhraseId, text: Option<Text>) -> Option<()> {
        if let Some(text) = text
            && self.tried.insert((start, text.clone()))
            && let Some(in_phrase) = self.pair(Sentence { start, text })
            && let Some(in_sentence) = self.in_a_sentence(&in_phrase)
        {
            self.keep(in_sentence);
        }
        self.spend(20)
    }

    /// Two derivations of a whole sentence, given two of a phrase.
    fn in_a_sentence(&mut self, pair: &Pair) -> Option<Pair<'r>> {
        let (texts, Sentence { start, text }) = (self.texts, &pair.sentence);
        // The part where they differ may have a shorter sentence around it than all the text has.
        let fork = pair.at_fork(0);
        let around_fork = texts.sentences(pair.production(fork).phrase, &text[fork.range()]);
        let around_all = texts.sentences(*start, text);
        let mut sentences = around_fork.take(1).chain(around_all.take(SURROUNDINGS));
        sentences.find_map(|sentence| self.pair(sentence))
    }

    /// Tries a whole sentence.
    pub fn confirm(&mut self, sentence: Sentence) {
        if self.spend(1).is_some()
            && let Some(pair) = self.pair(sentence)
        {
            self.keep(pair);
        }
    }

    /// Two derivations of `sentence`, unless a known cause explains them.
    fn pair(&mut self, sentence: Sentence) -> Option<Pair<'r>> {
        let Sentence { start, text } = &sentence;
        let mut trees = self.parser.parse_if_ambiguous(*start, text).into_iter();
        let first = trees.next()?;
        for other in trees {
            self.spend(20 * (first.nodes.len() + other.nodes.len()));
            let pair = Pair::new(self.rules, sentence.clone(), [first.clone(), other]);
            // A shorter sentence for a known cause is worth having.
            let is_known = |known: &mut Finding| {
                known.absorbs(&pair) && known.pair.sentence.text.len() <= text.len()
            };
            if !self.findings.iter_mut().any(is_known) {
                return Some(pair);
            }
        }
        None
    }

    fn keep(&mut self, mut pair: Pair<'r>) {
        self.with_own_fuel(|search| {
            while let Some(shorter) = search.shrink(&pair) {
                pair = shorter;
            }
        });
        let cause = self.with_own_fuel(|it| cause::in_brief(&pair, it.texts, &mut it.parser));
        let others = Vec::new();
        self.findings.push(Finding {
            pair,
            cause,
            others,
        });
    }

    /// Gives `work` [`FUEL_PER_CAUSE`] however little is left, and then charges what it used.
    fn with_own_fuel<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let left = std::mem::replace(&mut self.parser.fuel, FUEL_PER_CAUSE);
        let result = work(self);
        self.parser.fuel = left.saturating_sub(FUEL_PER_CAUSE - self.parser.fuel);
        result
    }

    /// A shorter ambiguous sentence: with a shortest text in place of one node, or with some tokens
    /// in a row left out.
    fn shrink(&mut self, pair: &Pair) -> Option<Pair<'r>> {
        let (texts, start, whole) = (self.texts, pair.sentence.start, &pair.sentence.text);
        let nodes = pair.trees.iter().flat_map(|tree| tree.nodes.iter());
        let replacements = nodes.filter_map(|node| {
            let shortest = texts.of(&[Term::Call(pair.production(node).phrase)])?;
            Some((node.range(), shortest))
        });
        let sizes = (1..=whole.len().min(LONGEST_OMISSION)).rev();
        let omissions = sizes
            .flat_map(|size| (size..=whole.len()).map(move |end| (end - size..end, Text::new())));

        let mut tried = FxHashSet::default();
        for (range, inner) in replacements.chain(omissions) {
            let text = [&whole[..range.start], &inner, &whole[range.end..]].concat();
            self.spend(4 + text.len() / 16)?;
            if inner.len() < range.len()
                && tried.insert(text.clone())
                && let Some(shorter) = self.pair(Sentence { start, text })
            {
                return Some(shorter);
            }
        }
        None
    }

    /// The shortest finding of each cause, in the order of the grammar.
    pub fn finish(mut self) -> Vec<Finding<'r>> {
        self.findings
            .sort_by_key(|finding| finding.pair.sentence.text.len());
        let mut kept = Vec::<Finding>::new();
        for finding in self.findings {
            // Two `!token` that are each enough are two edits, even if one sentence needs both.
            let is_related = |known: &&mut Finding| match (&known.cause.guard, &finding.cause.guard)
            {
                (Some(guard), Some(_)) => guard.disputed(&finding.pair).next().is_some(),
                _ => known.touches(&finding.pair) || finding.touches(&known.pair),
            };
            match kept.iter_mut().find(is_related) {
                Some(known) => known.others.push(finding.pair.sentence),
                None => kept.push(finding),
            }
        }
        kept.sort_by_key(|finding| finding.cause.blamed[0]);
        kept
    }
}

impl Finding<'_> {
    /// Whether the derivations of `other` differ in a place that is at fault here, so that one edit
    /// may mend both.
    fn touches(&self, other: &Pair) -> bool {
        other
            .differences()
            .any(|(_, node)| self.cause.blamed.contains(&other.production(node).span))
    }

    /// Whether `other` has this cause too. An edit must then mend it as well.
    fn absorbs(&mut self, other: &Pair) -> bool {
        let is_same = match &self.cause.guard {
            Some(guard) => guard.disputed(other).next().is_some(),
            None => self.touches(other),
        };
        if is_same && self.others.len() < OTHERS {
            self.others.push(other.sentence.clone());
        }
        is_same
    }
}
