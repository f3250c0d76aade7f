//! Short texts of phrases, and around them. Levels and `!token` are ignored, so only a parse
//! confirms one.

use std::collections::{BTreeMap, VecDeque};

use super::rules::{PhraseId, Piece, ProductionId, Rules};
use crate::collections::index::IdVec;
use crate::grammar::TokenId;

/// A longer text would not help a reader, and a grammar may have only very long ones.
const LONGEST: usize = 100;

/// Tokens in a row.
pub type Text = Vec<TokenId>;

/// A text for a start rule.
#[derive(Clone)]
pub struct Sentence {
    pub start: PhraseId,
    pub text: Text,
}

/// A sentence with a hole at this position.
type Context = (Sentence, usize);

/// A shortest text of each phrase, and a shortest sentence around it.
pub struct Texts<'r> {
    rules: &'r Rules<'r>,
    shortest: IdVec<PhraseId, Option<Text>>,
    contexts: IdVec<PhraseId, Option<Context>>,
}

impl<'r> Texts<'r> {
    pub fn new(rules: &'r Rules<'r>) -> Self {
        let mut texts = Self {
            rules,
            shortest: rules.phrases.filled(None),
            contexts: rules.phrases.filled(None),
        };
        let mut pending: VecDeque<ProductionId> = rules.productions.ids().collect();
        while let Some(id) = pending.pop_front() {
            let production = &rules.productions[id];
            let text = texts.of(&production.pieces);
            if keep_shorter(&mut texts.shortest[production.phrase], text) {
                pending.extend(rules.uses[production.phrase].iter().map(|(user, _)| *user));
            }
        }

        let mut pending: VecDeque<PhraseId> = rules
            .grammar
            .starts()
            .map(|rule| PhraseId(rule.0))
            .collect();
        pending.iter().for_each(|&start| {
            texts.contexts[start] = Some((
                Sentence {
                    start,
                    text: Vec::new(),
                },
                0,
            ))
        });
        while let Some(phrase) = pending.pop_front() {
            for &id in &rules.phrases[phrase] {
                for (position, callee) in rules.productions[id].calls() {
                    let limit = texts.contexts[callee]
                        .as_ref()
                        .map_or(LONGEST, |(known, _)| known.text.len());
                    if let Some(context) = texts
                        .around(id, position)
                        .filter(|(it, _)| it.text.len() < limit)
                    {
                        texts.contexts[callee] = Some(context);
                        pending.push_back(callee);
                    }
                }
            }
        }
        texts
    }

    fn around(&self, id: ProductionId, position: usize) -> Option<Context> {
        let production = &self.rules.productions[id];
        let outer = self.contexts[production.phrase].as_ref()?;
        let (before, after) = (
            self.of(&production.pieces[..position])?,
            self.of(&production.pieces[position + 1..])?,
        );
        Some((
            fill(outer, &[&before[..], &after].concat()),
            outer.1 + before.len(),
        ))
    }

    /// A shortest text of `pieces`.
    pub fn of(&self, pieces: &[Piece]) -> Option<Text> {
        let mut text = Text::new();
        for piece in pieces {
            match *piece {
                Piece::Token(token) => text.push(token),
                Piece::Call(callee) => text.extend_from_slice(self.shortest[callee].as_ref()?),
                Piece::Not(_) => {}
            }
            (text.len() <= LONGEST).then_some(())?;
        }
        Some(text)
    }

    /// A shortest text of `pieces` in which the one at `position` matches `inner`.
    pub fn with(&self, pieces: &[Piece], position: usize, inner: &[TokenId]) -> Option<Text> {
        let mut text = self.of(&pieces[..position])?;
        text.extend_from_slice(inner);
        text.append(&mut self.of(&pieces[position + 1..])?);
        Some(text).filter(|text| text.len() <= LONGEST)
    }

    /// Whether a short sentence holds `phrase`.
    pub fn is_used(&self, phrase: PhraseId) -> bool {
        self.contexts[phrase].is_some()
    }

    /// Sentences in which `phrase` stands for `text`: a shortest, then one for each place that
    /// calls it.
    pub fn sentences(&self, phrase: PhraseId, text: &[TokenId]) -> impl Iterator<Item = Sentence> {
        let others = self.rules.uses[phrase]
            .iter()
            .filter_map(|(id, position)| self.around(*id, *position));
        self.contexts[phrase]
            .clone()
            .into_iter()
            .chain(others)
            .map(move |context| fill(&context, text))
    }

    /// For each production that can begin with `token`, a shortest text that does.
    pub fn beginning_with(&self, token: TokenId) -> BTreeMap<ProductionId, Text> {
        let (mut found, mut best) = (BTreeMap::<_, Text>::new(), self.rules.phrases.filled(None));
        let mut pending: VecDeque<_> = self
            .rules
            .readers(token)
            .into_iter()
            .map(|place| (place, None))
            .collect();
        while let Some(((id, position), callee)) = pending.pop_front() {
            let production = &self.rules.productions[id];
            if !self.rules.can_be_empty(&production.pieces[..position]) {
                continue;
            }
            let inner: Option<&Text> = callee.and_then(|callee| best[callee].as_ref());
            let Some(text) = self.with(
                &production.pieces,
                position,
                inner.map_or(&[token], |it| it),
            ) else {
                continue;
            };
            if found.get(&id).is_none_or(|known| text.len() < known.len()) {
                found.insert(id, text.clone());
            }
            if keep_shorter(&mut best[production.phrase], Some(text)) {
                let uses = self.rules.uses[production.phrase].iter();
                pending.extend(uses.map(|place| (*place, Some(production.phrase))));
            }
        }
        found
    }

    /// The phrases that `phrase` can end with, itself included, each with a shortest text before
    /// it.
    pub fn endings(&self, phrase: PhraseId) -> BTreeMap<PhraseId, Text> {
        let (mut found, mut pending) = (
            BTreeMap::from([(phrase, Text::new())]),
            VecDeque::from([phrase]),
        );
        while let Some(outer) = pending.pop_front() {
            for production in self.rules.phrases[outer]
                .iter()
                .map(|id| &self.rules.productions[*id])
            {
                for (position, callee) in production.calls() {
                    if self.rules.can_be_empty(&production.pieces[position + 1..])
                        && let Some(before) = self.of(&production.pieces[..position])
                        && found[&outer].len() + before.len()
                            < found.get(&callee).map_or(LONGEST, Vec::len)
                    {
                        found.insert(callee, [&found[&outer][..], &before].concat());
                        pending.push_back(callee);
                    }
                }
            }
        }
        found
    }
}

fn fill((sentence, hole): &Context, inner: &[TokenId]) -> Sentence {
    Sentence {
        start: sentence.start,
        text: [&sentence.text[..*hole], inner, &sentence.text[*hole..]].concat(),
    }
}

fn keep_shorter(best: &mut Option<Text>, text: Option<Text>) -> bool {
    let limit = best.as_ref().map_or(usize::MAX, Vec::len);
    text.filter(|text| text.len() < limit)
        .map(|text| *best = Some(text))
        .is_some()
}
