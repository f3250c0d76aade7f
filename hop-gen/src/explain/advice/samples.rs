//! Sentences of a grammar near a fault, to see which of them an edit loses.
//!
//! Whether two grammars have the same sentences cannot be decided, so this is a search. It starts
//! from *seeds*, and puts each other way to match a node in that node's place. With
//! `s = t "(" ")"; t = "a" | "b";`, the seed `a ( )` gives `b ( )`.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Fix;
use crate::explain::general::{
    Derivation, Node, Parser, PhraseId, Production, Sentence, Term, Text, Texts,
};
use crate::grammar::TokenId;

/// How many steps one list of samples may take.
pub const FUEL: usize = 400_000;

/// The most sentences that are tried for one list.
pub const MOST: usize = 400;

/// How many of the places that use a phrase give a seed.
const SURROUNDINGS: usize = 6;

/// A sentence, with one derivation or several.
pub struct Sample {
    pub sentence: Sentence,
    pub trees: Vec<Derivation>,
}

/// Those of `seeds` that are sentences, then their variations, and so on while the fuel lasts.
/// It tries `most` sentences at most.
pub fn around(
    seeds: Vec<Sentence>,
    most: usize,
    texts: &Texts,
    parser: &mut Parser,
) -> Vec<Sample> {
    let (mut samples, mut varied) = (Vec::<Sample>::new(), 0);
    let (mut pending, mut tried) = (VecDeque::from(seeds), FxHashSet::default());
    let mut ways = FxHashMap::default();
    while tried.len() < most && parser.fuel > 0 {
        if let Some(sentence) = pending.pop_front() {
            if tried.insert((sentence.start, sentence.text.clone())) {
                let trees = parser.parse(sentence.start, &sentence.text);
                samples.extend((!trees.is_empty()).then_some(Sample { sentence, trees }));
            }
        } else if let Some(sample) = samples.get(varied) {
            pending.extend(variations(sample, texts, &mut ways));
            parser.fuel = parser.fuel.saturating_sub(10 * pending.len());
            varied += 1;
        } else {
            break;
        }
    }
    samples
}

/// The sentence of `sample` with another text in place of one node. The nodes take turns, so that
/// one with many alternatives does not use up the fuel.
fn variations(
    sample: &Sample,
    texts: &Texts,
    ways: &mut FxHashMap<PhraseId, Vec<Text>>,
) -> Vec<Sentence> {
    let (start, whole) = (sample.sentence.start, &sample.sentence.text);
    let mut nodes = Vec::new();
    for tree in &sample.trees {
        let mut ranges = FxHashSet::default();
        // The ways of the outermost node with a text include those of the others. Empty nodes at
        // one place may stand side by side, so each of them counts.
        let is_outermost = |it: &&Node| it.range().is_empty() || ranges.insert(it.range());
        let outermost = tree.nodes.iter().filter(is_outermost);
        for node in outermost.take(MOST) {
            let phrase = texts.rules.productions[node.production].phrase;
            ways.entry(phrase).or_insert_with(|| ways_of(phrase, texts));
            nodes.push((node.range(), phrase));
        }
    }
    let mut found = Vec::new();
    for turn in 0..MOST {
        let before = found.len();
        for (range, phrase) in &nodes {
            if let Some(inner) = ways[phrase].get(turn) {
                let text = [&whole[..range.start], inner, &whole[range.end..]].concat();
                found.push(Sentence { start, text });
            }
        }
        if found.len() == before || found.len() > MOST {
            break;
        }
    }
    found
}

/// A shortest text for each production of `phrase`, and of the phrases that can be all of it.
fn ways_of(phrase: PhraseId, texts: &Texts) -> Vec<Text> {
    let rules = texts.rules;
    let (mut pending, mut seen) = (VecDeque::from([phrase]), FxHashSet::default());
    let mut ways = Vec::new();
    while let Some(phrase) = pending.pop_front()
        && ways.len() < MOST
    {
        for production in rules.phrases[phrase]
            .iter()
            .map(|it| &rules.productions[*it])
        {
            ways.extend(texts.of(&production.terms));
            for (position, callee) in production.calls() {
                let (before, after) = production.terms.split_at(position);
                let is_alone = rules.can_be_empty(before) && rules.can_be_empty(&after[1..]);
                if is_alone && seen.insert(callee) {
                    pending.push_back(callee);
                }
            }
        }
    }
    ways.sort();
    ways.dedup();
    ways.sort_by_key(Vec::len);
    ways
}

/// Seeds that use `production`.
pub fn using(production: &Production, texts: &Texts, most: usize) -> Vec<Sentence> {
    let Some(text) = texts.of(&production.terms) else {
        return Vec::new();
    };
    texts
        .sentences(production.phrase, &text)
        .take(most)
        .collect()
}

/// Seeds that use the productions which `fix` changes.
pub fn edited_by(fix: &Fix, texts: &Texts) -> Vec<Sentence> {
    let is_edited = |it: &&Production| {
        let mut spans = fix.edits.iter().map(|(span, _)| *span);
        spans.any(|span| it.span.contains(span) || span.contains(it.span))
    };
    let edited = texts.rules.productions.iter().filter(is_edited).take(MOST);
    edited
        .flat_map(|it| using(it, texts, SURROUNDINGS))
        .collect()
}

/// Seeds in which `token` comes next at `position` of `production`: one for each place that can go
/// on with it from there.
pub fn continuing(
    production: &Production,
    position: usize,
    token: TokenId,
    texts: &Texts,
) -> Vec<Sentence> {
    let rules = texts.rules;
    let (viable, beginnings) = (rules.viable(token), texts.beginning_with(token));
    let mut seeds = Vec::new();
    let mut add = |outer: &Production, next: usize, before: &[TokenId]| {
        if viable[outer.first_dot + next]
            && let Some(after) = texts.beginning(&outer.terms[next..], token, &beginnings)
        {
            let text = [before, &after].concat();
            seeds.extend(texts.sentences(outer.phrase, &text).take(2));
        }
    };
    let Some(before) = texts.of(&production.terms[..position]) else {
        return Vec::new();
    };
    add(production, position, &before);
    if rules.can_be_empty(&production.terms[position..]) {
        for (phrase, ending) in texts.ending_with(production.phrase, before) {
            for &(user, at) in &rules.uses[phrase] {
                let user = &rules.productions[user];
                debug_assert_eq!(user.terms[at], Term::Call(phrase));
                if let Some(lead) = texts.of(&user.terms[..at]) {
                    add(user, at + 1, &[lead, ending.clone()].concat());
                }
            }
        }
    }
    seeds.sort_by_key(|it| it.text.len());
    seeds
}
