//! Texts that are likely to have two derivations, if any has.
//!
//! Two derivations part either because two productions of a phrase match one text, or because two
//! neighbours in one production can share a text in two ways. The first kinds of candidate aim at
//! these. The last two are blind.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::search::AmbiguitySearch;
use crate::collections::index::IdVec;
use crate::explain::general::{PhraseId, Production, ProductionId, Term, Text};
use crate::grammar::{RuleId, TokenId};

/// The most tokens in a random text before it is brought to an end.
const RANDOM_LENGTH: usize = 14;

/// For each token, [`crate::explain::general::Texts::beginning_with`] once it is needed.
type Beginnings = IdVec<TokenId, OnceCell<BTreeMap<ProductionId, Text>>>;

/// A text of some phrase, and the tokens with which that phrase could go on after it.
type OpenEnded = (Text, Vec<TokenId>);

impl AmbiguitySearch<'_> {
    /// Tries every kind of candidate until the fuel is gone, starting with the rules of `suspects`.
    pub fn explore(&mut self, suspects: &[RuleId]) {
        let productions = &self.rules.productions;
        let is_used = |id: &ProductionId| self.texts.is_used(productions[*id].phrase);
        let mut used = Vec::from_iter(productions.ids().filter(is_used));
        used.sort_by_key(|id| !suspects.contains(&productions[*id].rule));
        if used.is_empty() {
            return;
        }
        let beginnings = &self.rules.grammar.tokens.filled(OnceCell::new());
        self.with_share(8, |search| search.nested(&used, false));
        self.with_share(2, |search| search.overlapping_neighbours(&used, beginnings));
        self.with_share(3, |search| search.overlapping_productions(beginnings));
        self.with_share(3, |search| search.nested(&used, true));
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

    /// Each production, and `with_callees` each with every production of each of its calls.
    fn nested(&mut self, used: &[ProductionId], with_callees: bool) -> Option<()> {
        let (rules, texts) = (self.rules, self.texts);
        for outer in used.iter().map(|id| &rules.productions[*id]) {
            self.attempt(outer.phrase, texts.of(&outer.terms))?;
            if !with_callees {
                continue;
            }
            for (position, callee) in outer.calls() {
                for &id in &rules.phrases[callee] {
                    if let Some(inner) = texts.of(&rules.productions[id].terms) {
                        self.attempt(outer.phrase, texts.with(&outer.terms, position, &inner))?;
                    }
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
        let open_ended = self.open_ended(used)?;
        let mut endings = BTreeMap::new();
        for outer in used.iter().map(|id| &rules.productions[*id]) {
            for (position, callee) in outer.calls() {
                if position + 1 == outer.terms.len() {
                    continue;
                }
                let Some(before) = texts.of(&outer.terms[..position]) else {
                    continue;
                };
                let mut rest = Rest {
                    outer,
                    position,
                    beginnings,
                    texts: BTreeMap::new(),
                };
                let endings = endings.entry(callee);
                for (last, lead) in endings.or_insert_with(|| texts.endings(callee)) {
                    for (text, tokens) in &open_ended[*last] {
                        self.try_rests(&[&before, lead, text], tokens, &mut rest)?;
                    }
                }
            }
        }
        Some(())
    }

    /// For each phrase, the shortest text of each of its productions.
    fn open_ended(&mut self, used: &[ProductionId]) -> Option<IdVec<PhraseId, Vec<OpenEnded>>> {
        let mut open_ended = self.rules.phrases.filled(Vec::new());
        for &id in used {
            let production = &self.rules.productions[id];
            if let Some(text) = self.texts.of(&production.terms) {
                self.spend(4)?;
                let tokens = self.parser.continuations(production.phrase, &text);
                open_ended[production.phrase].push((text, tokens));
            }
        }
        Some(open_ended)
    }

    /// Tries the parts of `start`, followed by a `rest` that begins with each of `tokens`.
    fn try_rests(
        &mut self,
        start: &[&[TokenId]],
        tokens: &[TokenId],
        rest: &mut Rest,
    ) -> Option<()> {
        self.spend(4 + tokens.len() / 4)?;
        let (outer, next) = (rest.outer, rest.position + 1);
        for &token in tokens {
            if !self.parser.viable(token)?[outer.first_dot + next] {
                continue;
            }
            let find = || {
                let known = rest.beginnings[token].get_or_init(|| self.texts.beginning_with(token));
                self.texts.beginning(&outer.terms[next..], token, known)
            };
            if let Some(end) = rest.texts.entry(token).or_insert_with(find) {
                let mut text = start.concat();
                text.extend_from_slice(end);
                self.attempt(outer.phrase, Some(text))?;
            }
        }
        Some(())
    }

    /// The productions of one phrase that can begin with the same token.
    fn overlapping_productions(&mut self, beginnings: &Beginnings) -> Option<()> {
        let (rules, texts) = (self.rules, self.texts);
        for token in rules.grammar.tokens.ids() {
            self.spend(rules.dots.len() / 8)?;
            let known = beginnings[token].get_or_init(|| texts.beginning_with(token));
            // A left-recursive production begins with all that its phrase does.
            let competes = |id: &ProductionId| {
                let (has_left_operand, _) = rules.operands(&rules.productions[*id]);
                known.contains_key(id) && !has_left_operand
            };
            for (id, text) in known {
                let phrase = rules.productions[*id].phrase;
                let mut others = rules.phrases[phrase].iter().filter(|other| *other != id);
                if texts.is_used(phrase) && competes(id) && others.any(competes) {
                    self.attempt(phrase, Some(text.clone()))?;
                }
            }
        }
        Some(())
    }

    /// Every sentence, shortest first. Only in a small grammar does this get far.
    fn by_length(&mut self) -> Option<()> {
        let rules = self.rules;
        // Each sentential form with its start rule, and the lengths of those not yet expanded.
        let (mut forms, mut pending) = (Vec::new(), BinaryHeap::new());
        for start in rules.grammar.starts().map(|rule| PhraseId(rule.0)) {
            pending.push(Reverse((0, forms.len())));
            forms.push((start, vec![Term::Call(start)]));
        }
        while let Some(Reverse((_, index))) = pending.pop() {
            let (start, form) = std::mem::take(&mut forms[index]);
            let Some((position, callee)) = first_call(&form, 0) else {
                self.attempt(start, self.texts.of(&form))?;
                continue;
            };
            for &id in &rules.phrases[callee] {
                let next = expanded(&form, position, &rules.productions[id]);
                self.spend(16 + 2 * next.len())?;
                if let Some(text) = self.texts.of(&next) {
                    pending.push(Reverse((text.len(), forms.len())));
                    forms.push((start, next));
                }
            }
        }
        Some(())
    }

    /// Random derivations from a fixed seed. Every other one is of a suspect.
    fn random(&mut self, used: &[ProductionId], suspects: &[RuleId]) -> Option<()> {
        let rules = self.rules;
        let mut random = Random(1);
        // A small grammar soon has nothing new to show.
        for _ in 0..40 * used.len() {
            let suspect = suspects.get(random.below(2 * suspects.len()));
            let any = rules.productions[used[random.below(used.len())]].phrase;
            let phrase = suspect.map_or(any, |rule| PhraseId(rule.0));
            let mut form = vec![Term::Call(phrase)];
            for _ in 0..random.below(4 * RANDOM_LENGTH) {
                self.spend(4)?;
                let later = first_call(&form, random.below(form.len()));
                let Some((position, callee)) = later.or_else(|| first_call(&form, 0)) else {
                    break;
                };
                let choices = &rules.phrases[callee];
                let chosen = choices[random.below(choices.len())];
                form = expanded(&form, position, &rules.productions[chosen]);
                if form.len() > RANDOM_LENGTH {
                    break;
                }
            }
            self.attempt(phrase, self.texts.of(&form))?;
        }
        Some(())
    }
}

/// What follows the call at `position` of `outer`.
struct Rest<'a> {
    outer: &'a Production<'a>,
    position: usize,
    beginnings: &'a Beginnings,
    /// Its shortest text that begins with each token, once that is needed.
    texts: BTreeMap<TokenId, Option<Text>>,
}

/// A linear congruential generator, so that a report is the same everywhere.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        let product = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = product.wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit.max(1)
    }
}

/// The position and the phrase of the first call from `start` on.
fn first_call(form: &[Term], start: usize) -> Option<(usize, PhraseId)> {
    (start..form.len()).find_map(|position| match form[position] {
        Term::Call(callee) => Some((position, callee)),
        _ => None,
    })
}

/// `form` with the terms of `production` in place of the call at `position`.
fn expanded(form: &[Term], position: usize, production: &Production) -> Vec<Term> {
    [&form[..position], &production.terms, &form[position + 1..]].concat()
}
