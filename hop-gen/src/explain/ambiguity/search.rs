//! Confirms candidates, shrinks them, and keeps one for each cause.

use rustc_hash::FxHashSet;

use super::cause::{self, Cause};
use super::pair::Pair;
use crate::explain::general::{Parser, PhraseId, Piece, Rules, Sentence, Text, Texts};

/// How many steps the search may take: under half a second, unoptimised.
const FUEL: usize = 2_500_000;

/// The same for shrinking one sentence and trying edits on it.
const FUEL_PER_CAUSE: usize = 400_000;

/// The search stops at this many causes.
const MOST: usize = 12;

/// A sentence with two derivations, and why it has them.
pub struct Finding<'r> {
    pub pair: Pair<'r>,
    pub cause: Cause,
}

/// A search for ambiguous sentences in one grammar.
pub struct Search<'r> {
    pub rules: &'r Rules<'r>,
    pub texts: &'r Texts<'r>,
    pub parser: Parser<'r>,
    tried: FxHashSet<(PhraseId, Text)>,
    findings: Vec<Finding<'r>>,
}

impl<'r> Search<'r> {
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
        (self.parser.fuel > 0 && self.findings.len() < MOST).then_some(())
    }

    /// Tries `text` as a match of `phrase`. `None` when the search should stop.
    pub fn attempt(&mut self, phrase: PhraseId, text: Option<Text>) -> Option<()> {
        if let Some(text) = text
            && self.tried.insert((phrase, text.clone()))
            && let Some(pair) = self.pair(Sentence {
                start: phrase,
                text,
            })
        {
            // The part where the derivations differ may have a shorter sentence around it than all
            // of the text has.
            let (texts, fork) = (self.texts, pair.at_fork(0));
            let narrow = texts
                .sentences(
                    pair.production(fork).phrase,
                    &pair.sentence.text[fork.range()],
                )
                .take(1);
            let mut sentences = narrow.chain(texts.sentences(phrase, &pair.sentence.text).take(8));
            if let Some(pair) = sentences.find_map(|sentence| self.pair(sentence)) {
                self.keep(pair);
            }
        }
        self.spend(20)
    }

    /// Tries a whole sentence.
    pub fn confirm(&mut self, sentence: Sentence) {
        if let Some(pair) = self.spend(1).and_then(|()| self.pair(sentence)) {
            self.keep(pair);
        }
    }

    /// Two derivations of `sentence`, unless a known cause explains them.
    fn pair(&mut self, sentence: Sentence) -> Option<Pair<'r>> {
        let mut trees = self
            .parser
            .parse_if_ambiguous(sentence.start, &sentence.text)
            .into_iter();
        let first = trees.next()?;
        trees.find_map(|other| {
            self.spend(20 * (first.nodes.len() + other.nodes.len()));
            let pair = Pair::new(self.rules, sentence.clone(), [first.clone(), other]);
            // A shorter sentence for a known cause is worth having.
            let is_known = |known: &mut Finding| {
                known.absorbs(&pair) && known.pair.sentence.text.len() <= sentence.text.len()
            };
            (!self.findings.iter_mut().any(is_known)).then_some(pair)
        })
    }

    fn keep(&mut self, mut pair: Pair<'r>) {
        let fuel = std::mem::replace(&mut self.parser.fuel, FUEL_PER_CAUSE);
        while let Some(shorter) = self.shrink(&pair) {
            pair = shorter;
        }
        let spent = FUEL_PER_CAUSE - std::mem::replace(&mut self.parser.fuel, FUEL_PER_CAUSE);
        let cause = cause::of(&pair, self.texts, &mut self.parser);
        self.parser.fuel = fuel.saturating_sub(spent + FUEL_PER_CAUSE - self.parser.fuel);
        self.findings.push(Finding { pair, cause });
    }

    /// A shorter ambiguous sentence: with a shortest text in place of one node, or with some tokens
    /// in a row left out.
    fn shrink(&mut self, pair: &Pair) -> Option<Pair<'r>> {
        let (texts, Sentence { start, text }) = (self.texts, &pair.sentence);
        let nodes = pair.trees.iter().flat_map(|tree| tree.nodes.iter());
        let replaced = nodes.filter_map(|node| {
            Some((
                node.range(),
                texts.of(&[Piece::Call(pair.production(node).phrase)])?,
            ))
        });
        let cuts = (1..=text.len().min(8))
            .rev()
            .flat_map(|size| (size..=text.len()).map(move |end| end - size..end));
        let mut tried = FxHashSet::default();
        for (range, inner) in replaced.chain(cuts.map(|range| (range, Text::new()))) {
            let text = [&text[..range.start], &inner, &text[range.end..]].concat();
            self.spend(4 + text.len() / 16)?;
            if inner.len() < range.len()
                && tried.insert(text.clone())
                && let Some(shorter) = self.pair(Sentence {
                    start: *start,
                    text,
                })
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
                (Some(guard), Some(_)) => guard.settles(&finding.pair).is_some(),
                _ => known.touches(&finding.pair) || finding.touches(&known.pair),
            };
            match kept.iter_mut().find(is_related) {
                Some(known) if finding.cause.guard.is_none() => known.drop_guard(),
                Some(_) => {}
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

    /// Whether `other` has this cause too. That may show that a `!token` is not enough.
    fn absorbs(&mut self, other: &Pair) -> bool {
        let Some(guard) = &self.cause.guard else {
            return self.touches(other);
        };
        let settled = guard.settles(other);
        if settled == Some(false) {
            self.drop_guard();
        }
        settled.is_some()
    }

    /// Goes over to advice that does not depend on one token, if there is any.
    fn drop_guard(&mut self) {
        if let Some(mut instead) = self
            .cause
            .guard
            .as_mut()
            .and_then(|guard| guard.instead.take())
        {
            instead.blamed.append(&mut self.cause.blamed);
            self.cause = *instead;
        }
    }
}
