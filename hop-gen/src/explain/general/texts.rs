//! Short texts of phrases, and around them. Levels and `!token` are ignored, so only a parse
//! confirms one.

use std::collections::BTreeMap;

use super::rules::{PhraseId, ProductionId, Rules, Term};
use crate::collections::index::ids;
use crate::collections::intern::Interner;
use crate::collections::shortest::ShortestTexts;
use crate::grammar::TokenId;

ids! {
    /// A phrase that another can end with.
    EndingId;
}

/// A longer text would not help a reader, and a grammar may have only very long ones. These texts
/// are only candidates for an example, so no verdict depends on one that is missing.
const LONGEST: usize = 100;

/// Tokens in a row.
pub type Text = Vec<TokenId>;

/// A text for a start rule.
#[derive(Clone)]
pub struct Sentence {
    pub start: PhraseId,
    pub text: Text,
}

/// A sentence with a hole for a phrase.
#[derive(Clone)]
struct Surroundings {
    sentence: Sentence,
    hole: usize,
}

impl Surroundings {
    fn fill(&self, inner: &[TokenId]) -> Sentence {
        let (before, after) = self.sentence.text.split_at(self.hole);
        Sentence {
            start: self.sentence.start,
            text: [before, inner, after].concat(),
        }
    }
}

/// A shortest text of each phrase, and a shortest sentence around it.
pub struct Texts<'r> {
    pub rules: &'r Rules<'r>,
    shortest: ShortestTexts<PhraseId, Text>,
    surroundings: ShortestTexts<PhraseId, Surroundings>,
}

/// The text of `terms` that is made of the phrases' texts in `known`.
fn text_of(terms: &[Term], known: &ShortestTexts<PhraseId, Text>) -> Option<Text> {
    let mut text = Text::new();
    for term in terms {
        match *term {
            Term::Token(token) => text.push(token),
            Term::Call(callee) => text.extend_from_slice(known.get(callee)?),
            Term::Not(_) => {}
        }
        if text.len() > LONGEST {
            return None;
        }
    }
    Some(text)
}

fn shortest_texts(rules: &Rules) -> ShortestTexts<PhraseId, Text> {
    let offer = |search: &mut ShortestTexts<_, _>, id: ProductionId| {
        let production = &rules.productions[id];
        if let Some(text) = text_of(&production.terms, search) {
            search.offer_text(production.phrase, text);
        }
    };
    let mut search = ShortestTexts::new(rules.phrases.len());
    for id in rules.productions.ids() {
        offer(&mut search, id);
    }
    search.settle_by_users(|search, phrase| {
        for &(user, _) in &rules.uses[phrase] {
            offer(search, user);
        }
    });
    search
}

impl<'r> Texts<'r> {
    pub fn new(rules: &'r Rules<'r>) -> Self {
        let mut texts = Self {
            rules,
            shortest: shortest_texts(rules),
            surroundings: ShortestTexts::new(0),
        };
        texts.surroundings = texts.shortest_surroundings();
        texts
    }

    fn shortest_surroundings(&self) -> ShortestTexts<PhraseId, Surroundings> {
        let rules = self.rules;
        let mut search = ShortestTexts::new(rules.phrases.len());
        for rule in rules.grammar.starts() {
            let start = PhraseId(rule.0);
            let text = Text::new();
            let sentence = Sentence { start, text };
            search.offer(start, 0, Surroundings { sentence, hole: 0 });
        }
        search.settle_by_users(|search, phrase| {
            for &id in &rules.phrases[phrase] {
                for (position, callee) in rules.productions[id].calls() {
                    if let Some(found) = self.around(id, position, search)
                        && found.sentence.text.len() < LONGEST
                    {
                        search.offer(callee, found.sentence.text.len() as u64, found);
                    }
                }
            }
        });
        search
    }

    /// What surrounds one call of a production, given what is `known` to surround each phrase.
    fn around(
        &self,
        id: ProductionId,
        position: usize,
        known: &ShortestTexts<PhraseId, Surroundings>,
    ) -> Option<Surroundings> {
        let production = &self.rules.productions[id];
        let outer = known.get(production.phrase)?;
        let before = self.of(&production.terms[..position])?;
        let after = self.of(&production.terms[position + 1..])?;
        Some(Surroundings {
            hole: outer.hole + before.len(),
            sentence: outer.fill(&[before, after].concat()),
        })
    }

    /// A shortest text of `terms`.
    pub fn of(&self, terms: &[Term]) -> Option<Text> {
        text_of(terms, &self.shortest)
    }

    /// A shortest text of `terms` in which the one at `position` matches `inner`.
    pub fn with(&self, terms: &[Term], position: usize, inner: &[TokenId]) -> Option<Text> {
        let mut text = self.of(&terms[..position])?;
        text.extend_from_slice(inner);
        text.append(&mut self.of(&terms[position + 1..])?);
        if text.len() > LONGEST {
            return None;
        }
        Some(text)
    }

    /// Whether a short sentence holds `phrase`.
    pub fn is_used(&self, phrase: PhraseId) -> bool {
        self.surroundings.get(phrase).is_some()
    }

    /// Sentences in which `phrase` stands for `text`: a shortest, then one for each place that
    /// calls it.
    pub fn sentences(&self, phrase: PhraseId, text: &[TokenId]) -> impl Iterator<Item = Sentence> {
        let shortest = self.surroundings.get(phrase).cloned();
        let uses = self.rules.uses[phrase].iter();
        let others = uses.filter_map(|&(id, at)| self.around(id, at, &self.surroundings));
        let all = shortest.into_iter().chain(others);
        all.map(move |surroundings| surroundings.fill(text))
    }

    /// For each production that can begin with `token`, a shortest text that does.
    pub fn beginning_with(&self, token: TokenId) -> BTreeMap<ProductionId, Text> {
        let rules = self.rules;
        let mut found = BTreeMap::<ProductionId, Text>::new();
        // Offers the text in which `inner` stands at one place, with nothing before it.
        let mut offer = |search: &mut ShortestTexts<_, _>, (id, position), inner: &[TokenId]| {
            let production = &rules.productions[id];
            if rules.can_be_empty(&production.terms[..position])
                && let Some(text) = self.with(&production.terms, position, inner)
            {
                if found.get(&id).is_none_or(|known| text.len() < known.len()) {
                    found.insert(id, text.clone());
                }
                search.offer_text(production.phrase, text);
            }
        };
        let mut search = ShortestTexts::new(rules.phrases.len());
        for place in rules.readers(token) {
            offer(&mut search, place, &[token]);
        }
        search.settle_by_users(|search, phrase| {
            let inner = search.get(phrase).expect("it has improved").clone();
            for &place in &rules.uses[phrase] {
                offer(search, place, &inner);
            }
        });
        found
    }

    /// A shortest text of `terms` that begins with `token`, given [`Self::beginning_with`] that.
    pub fn beginning(
        &self,
        terms: &[Term],
        token: TokenId,
        known: &BTreeMap<ProductionId, Text>,
    ) -> Option<Text> {
        let from = |position: usize| match terms[position] {
            Term::Token(read) if read == token => self.of(terms),
            Term::Call(callee) => {
                let texts = self.rules.phrases[callee]
                    .iter()
                    .flat_map(|id| known.get(id));
                self.with(terms, position, texts.min_by_key(|text| text.len())?)
            }
            _ => None,
        };
        // The token can begin any term up to the first that is never empty.
        let is_solid = |term: &Term| !self.rules.can_be_empty(&[*term]);
        let count = terms
            .iter()
            .position(is_solid)
            .map_or(terms.len(), |it| it + 1);
        (0..count).filter_map(from).min_by_key(Vec::len)
    }

    /// The phrases that can end with `phrase`, itself included, each with a shortest text in which
    /// that matches `text`.
    pub fn ending_with(&self, phrase: PhraseId, text: Text) -> Vec<(PhraseId, Text)> {
        let rules = self.rules;
        let mut search = ShortestTexts::new(rules.phrases.len());
        search.offer_text(phrase, text);
        search.settle_by_users(|search, inner| {
            let text = search.get(inner).expect("it has improved").clone();
            for &(id, position) in &rules.uses[inner] {
                let outer = &rules.productions[id];
                if rules.can_be_empty(&outer.terms[position + 1..])
                    && let Some(longer) = self.with(&outer.terms, position, &text)
                {
                    search.offer_text(outer.phrase, longer);
                }
            }
        });
        search.into_texts().collect()
    }

    /// The phrases that `phrase` can end with, itself included, each with a shortest text before
    /// it.
    pub fn endings(&self, phrase: PhraseId) -> BTreeMap<PhraseId, Text> {
        let rules = self.rules;
        // This runs for many phrases, so it numbers only those that it meets.
        let mut met = Interner::<EndingId, PhraseId>::starting_with(phrase);
        let mut search = ShortestTexts::new(1);
        search.offer_text(EndingId(0), Text::new());
        search.settle_by_users(|search, outer| {
            let lead = search.get(outer).expect("it has improved").clone();
            for &id in &rules.phrases[met[outer]] {
                let production = &rules.productions[id];
                for (position, callee) in production.calls() {
                    if rules.can_be_empty(&production.terms[position + 1..])
                        && let Some(before) = self.of(&production.terms[..position])
                        && lead.len() + before.len() < LONGEST
                    {
                        let inner = met.intern(callee);
                        search.grow_to(met.len());
                        search.offer_text(inner, [&lead[..], &before].concat());
                    }
                }
            }
        });
        let texts = search.into_texts();
        texts.map(|(id, text)| (met[id], text)).collect()
    }
}
