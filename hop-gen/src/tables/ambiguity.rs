//! Turns the recognizer's clashes into shortest sentences with two derivations.

use super::recognizer::{ClassId, Letter, Recognizer, SubsetId};
use crate::collections::index::IdVec;
use crate::grammar::{RuleId, TokenId};
use crate::network::shortest::Shortest;
use crate::network::{Network, TerminalId};

/// How many sentences to return. Many clashes have one cause.
const MOST: usize = 40;

/// Longer texts are cut: they would show nothing.
const MAX_TEXT: usize = 10_000;

/// A sentence with two derivations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguous {
    /// The start rule that it belongs to.
    pub start: RuleId,
    /// The rule near which the derivations meet again.
    pub near: RuleId,
    /// Its tokens, without the end of input.
    pub tokens: Vec<TokenId>,
}

/// The shortest text that reaches each state and each class.
struct Texts {
    subsets: IdVec<SubsetId, (u64, Option<(SubsetId, Letter)>)>,
    classes: IdVec<ClassId, (u64, SubsetId)>,
}

/// A sentence for each kind of clash, shortest first.
pub fn sentences(network: &Network, recognizer: &Recognizer) -> Vec<Ambiguous> {
    let (shortest, texts) = (Shortest::new(network), Texts::new(recognizer));
    let mut clashes = recognizer.clashes.clone();
    clashes.sort_by_cached_key(|clash| {
        let inside =
            texts.subsets[clash.from].0 + clash.letter.map_or(0, |letter| texts.length(letter));
        inside + shortest.completion_length(clash.member.0, clash.member.1)
    });
    let mut kinds = rustc_hash::FxHashSet::default();
    clashes.retain(|clash| kinds.insert(clash.gaps));

    let mut found = Vec::new();
    for clash in clashes.iter().take(MOST) {
        let (rule, state) = clash.member;
        let (root, terminals) =
            shortest.complete(rule, state, texts.text(clash.from, clash.letter));
        let tokens = terminals
            .iter()
            .map(|it| network.terminals[*it].token)
            .filter(|it| *it != TokenId::END)
            .collect();
        let sentence = Ambiguous {
            start: network.rules[root].origin,
            near: network.rules[rule].origin,
            tokens,
        };
        if !found.contains(&sentence) {
            found.push(sentence);
        }
    }
    found
}

impl Texts {
    fn new(recognizer: &Recognizer) -> Self {
        const NEVER: u64 = u64::MAX / 8;
        let classes = recognizer.classes.filled((NEVER, SubsetId(0)));
        let mut texts = Self {
            subsets: recognizer.subsets.filled((NEVER, None)),
            classes,
        };
        for start in recognizer.starts.iter().chain(&recognizer.roots) {
            texts.subsets[*start].0 = 0;
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (from, moves) in recognizer.moves.entries() {
                let before = texts.subsets[from].0;
                if let Some((class, _)) = recognizer.exits[from]
                    && before < texts.classes[class].0
                {
                    (texts.classes[class], changed) = ((before, from), true);
                }
                for step in moves {
                    let length = before + texts.length(step.letter);
                    if length < texts.subsets[step.to].0 {
                        (texts.subsets[step.to], changed) =
                            ((length, Some((from, step.letter))), true);
                    }
                }
            }
        }
        texts
    }

    fn length(&self, letter: Letter) -> u64 {
        match letter {
            Letter::Terminal(_) => 1,
            Letter::Class(class) => self.classes[class].0,
        }
    }

    /// The text that reaches `subset` and then reads `last`.
    fn text(&self, subset: SubsetId, last: Option<Letter>) -> Vec<TerminalId> {
        let way_back = |end: SubsetId| {
            std::iter::successors(self.subsets[end].1, |(from, _)| self.subsets[*from].1)
                .map(|(_, letter)| letter)
        };
        let mut pending: Vec<Letter> = last.into_iter().chain(way_back(subset)).collect();
        let mut text = Vec::new();
        while let Some(letter) = pending.pop().filter(|_| text.len() < MAX_TEXT) {
            match letter {
                Letter::Terminal(terminal) => text.push(terminal),
                Letter::Class(class) => pending.extend(way_back(self.classes[class].1)),
            }
        }
        text
    }
}
