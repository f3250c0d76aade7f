//! Texts that are likely to have two derivations, if any has.
//!
//! Two derivations part either because two productions of a phrase match one text, or because two
//! neighbours in one production can share a text in two ways. The first kinds of candidate aim at
//! these. The last two are blind.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BinaryHeap};

use super::search::AmbiguitySearch;
use crate::collections::index::IdVec;
use crate::explain::general::{PhraseId, ProductionId, Term, Text};
use crate::grammar::{RuleId, TokenId};

/// The most tokens in a random text before it is brought to an end.
const RANDOM_LENGTH: usize = 14;

/// For each token, [`crate::explain::general::Texts::beginning_with`] once it is needed.
type Beginnings = IdVec<TokenId, OnceCell<BTreeMap<ProductionId, Text>>>;

impl AmbiguitySearch<'_> {
    /// Tries every kind of candidate until the fuel is gone, starting with the rules of `suspects`.
    pub fn explore(&mut self, suspects: &[RuleId]) {
        let rules = self.rules;
        let mut used: Vec<_> = rules
            .productions
            .ids()
            .filter(|id| self.texts.is_used(rules.productions[*id].phrase))
            .collect();
        used.sort_by_key(|id| !suspects.contains(&rules.productions[*id].rule));
        let beginnings = rules.grammar.tokens.filled(OnceCell::new());
        if used.is_empty() {
            return;
        }
        self.with_share(8, |search| search.nested(&used, 0));
        self.with_share(2, |search| {
            search.overlapping_neighbours(&used, &beginnings)
        });
        self.with_share(3, |search| search.overlapping_productions(&beginnings));
        self.with_share(3, |search| search.nested(&used, 1));
        self.with_share(4, Self::by_length);
        self.random(&used, suspects);
    }

    /// Runs `work` on one of `parts` equal shares of the fuel.
    fn with_share(&mut self, parts: usize, work: impl FnOnce(&mut Self) -> Option<()>) {
        let kept = self.parser.fuel - self.parser.fuel / parts;
        self.parser.fuel -= kept;
        work(self);
        self.parser.fuel += kept;
    }

    /// Each production, or at `depth` 1 each with every production of each of its calls.
    fn nested(&mut self, used: &[ProductionId], depth: usize) -> Option<()> {
        let (rules, texts) = (self.rules, self.texts);
        for outer in used.iter().map(|id| &rules.productions[*id]) {
            self.attempt(outer.phrase, texts.of(&outer.terms))?;
            for (position, callee) in outer.calls().filter(|_| depth > 0) {
                for inner in rules.phrases[callee]
                    .iter()
                    .filter_map(|id| texts.of(&rules.productions[*id].terms))
                {
                    self.attempt(outer.phrase, texts.with(&outer.terms, position, &inner))?;
                }
            }
        }
        Some(())
    }

    /// A call that ends in a production that could go on with the very token that comes after the
    /// call.
    fn overlapping_neighbours(
        &mut self,
        used: &[ProductionId],
        beginnings: &Beginnings,
    ) -> Option<()> {
        let (rules, texts) = (self.rules, self.texts);
        let mut open_ended: IdVec<PhraseId, Vec<(Text, Vec<TokenId>)>> =
            rules.phrases.filled(Vec::new());
        for production in used.iter().map(|id| &rules.productions[*id]) {
            let Some(text) = texts.of(&production.terms) else {
                continue;
            };
            self.spend(4)?;
            let tokens = self.parser.continuations(production.phrase, &text);
            open_ended[production.phrase].push((text, tokens));
        }
        let mut endings = BTreeMap::new();
        for outer in used.iter().map(|id| &rules.productions[*id]) {
            for (position, callee) in outer
                .calls()
                .filter(|(position, _)| position + 1 < outer.terms.len())
            {
                let Some(before) = texts.of(&outer.terms[..position]) else {
                    continue;
                };
                let mut rests = BTreeMap::new();
                for (last, lead) in endings
                    .entry(callee)
                    .or_insert_with(|| texts.endings(callee))
                    .iter()
                {
                    for (text, tokens) in &open_ended[*last] {
                        self.spend(4 + tokens.len() / 4)?;
                        for &token in tokens {
                            if !self.parser.viable(token)?[outer.first_dot + position + 1] {
                                continue;
                            }
                            let rest = rests.entry(token).or_insert_with(|| {
                                self.beginning(&outer.terms[position + 1..], token, beginnings)
                            });
                            if let Some(rest) = rest {
                                self.attempt(
                                    outer.phrase,
                                    Some([&before[..], lead, text, rest].concat()),
                                )?;
                            }
                        }
                    }
                }
            }
        }
        Some(())
    }

    /// A shortest text of `terms` that begins with `token`.
    fn beginning(&self, terms: &[Term], token: TokenId, beginnings: &Beginnings) -> Option<Text> {
        let reach = terms
            .iter()
            .position(|term| !self.rules.can_be_empty(&[*term]))
            .unwrap_or(terms.len() - 1);
        let from = |position: usize| match terms[position] {
            Term::Token(read) if read == token => self.texts.of(terms),
            Term::Call(callee) => {
                let known = beginnings[token].get_or_init(|| self.texts.beginning_with(token));
                let inner = self.rules.phrases[callee]
                    .iter()
                    .filter_map(|id| known.get(id))
                    .min_by_key(|it| it.len());
                self.texts.with(terms, position, inner?)
            }
            _ => None,
        };
        (0..=reach).filter_map(from).min_by_key(Vec::len)
    }

    /// The productions of one phrase that can begin with the same token.
    fn overlapping_productions(&mut self, beginnings: &Beginnings) -> Option<()> {
        let (rules, texts) = (self.rules, self.texts);
        for token in rules.grammar.tokens.ids() {
            self.spend(rules.dots.len() / 8)?;
            let known = beginnings[token].get_or_init(|| texts.beginning_with(token));
            for (id, text) in known {
                let phrase = rules.productions[*id].phrase;
                let competes = |id: &ProductionId| {
                    known.contains_key(id) && !rules.operands(&rules.productions[*id]).0
                };
                if texts.is_used(phrase)
                    && competes(id)
                    && rules.phrases[phrase]
                        .iter()
                        .any(|it| it != id && competes(it))
                {
                    self.attempt(phrase, Some(text.clone()))?;
                }
            }
        }
        Some(())
    }

    /// Every sentence, shortest first. Only in a small grammar does this get far.
    fn by_length(&mut self) -> Option<()> {
        let rules = self.rules;
        let mut forms: Vec<_> = rules
            .grammar
            .starts()
            .map(|it| (PhraseId(it.0), vec![Term::Call(PhraseId(it.0))]))
            .collect();
        let mut pending: BinaryHeap<_> = (0..forms.len())
            .map(|index| std::cmp::Reverse((0, index)))
            .collect();
        while let Some(std::cmp::Reverse((_, index))) = pending.pop() {
            let (start, form) = std::mem::take(&mut forms[index]);
            let Some((position, callee)) = first_call(&form) else {
                self.attempt(start, self.texts.of(&form))?;
                continue;
            };
            for id in &rules.phrases[callee] {
                let next = [
                    &form[..position],
                    &rules.productions[*id].terms,
                    &form[position + 1..],
                ]
                .concat();
                self.spend(16 + 2 * next.len())?;
                if let Some(text) = self.texts.of(&next) {
                    pending.push(std::cmp::Reverse((text.len(), forms.len())));
                    forms.push((start, next));
                }
            }
        }
        Some(())
    }

    /// Random derivations from a fixed seed. Every other one is of a suspect.
    fn random(&mut self, used: &[ProductionId], suspects: &[RuleId]) -> Option<()> {
        let rules = self.rules;
        let mut seed = 1_u64;
        let mut below = |limit: usize| {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (seed >> 33) as usize % limit.max(1)
        };
        // A small grammar soon has nothing new to show.
        for _ in 0..40 * used.len() {
            let suspect = suspects
                .get(below(2 * suspects.len()))
                .map(|rule| PhraseId(rule.0));
            let phrase = suspect.unwrap_or(rules.productions[used[below(used.len())]].phrase);
            let mut form = vec![Term::Call(phrase)];
            for _ in 0..below(4 * RANDOM_LENGTH) {
                self.spend(4)?;
                let from = below(form.len());
                let next = first_call(&form[from..]).map(|(at, callee)| (from + at, callee));
                let Some((position, callee)) = next.or_else(|| first_call(&form)) else {
                    break;
                };
                let choices = &rules.phrases[callee];
                form.splice(
                    position..=position,
                    rules.productions[choices[below(choices.len())]]
                        .terms
                        .iter()
                        .copied(),
                );
                if form.len() > RANDOM_LENGTH {
                    break;
                }
            }
            self.attempt(phrase, self.texts.of(&form))?;
        }
        Some(())
    }
}

fn first_call(form: &[Term]) -> Option<(usize, PhraseId)> {
    form.iter()
        .enumerate()
        .find_map(|(position, term)| match term {
            Term::Call(callee) => Some((position, *callee)),
            _ => None,
        })
}
