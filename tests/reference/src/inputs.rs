//! Sentences and near misses of a grammar.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;

use crate::grammar::{Grammar, Token};
use crate::plain::{Parser, Symbol};

/// Tokens written out, with spaces around them.
#[derive(Clone, Debug)]
pub struct Text {
    pub tokens: Vec<Token>,
    pub text: String,
    pub spans: Vec<Range<usize>>,
}

impl Grammar {
    /// A literal is written as itself, and any other token as its name.
    pub fn write(&self, tokens: Vec<Token>, rng: &mut Rng) -> Text {
        let (mut text, mut spans) = (" ".repeat(rng.usize(..2)), Vec::new());
        for token in &tokens {
            let word = self.tokens[*token].trim_matches('"');
            spans.push(text.len()..text.len() + word.len());
            text += word;
            text += &" ".repeat(rng.usize(1..3));
        }
        Text {
            tokens,
            text,
            spans,
        }
    }

    /// Inserts, removes or replaces a token, or cuts the end off.
    pub fn mutate(&self, mut tokens: Vec<Token>, rng: &mut Rng) -> Vec<Token> {
        let place = rng.usize(..=tokens.len());
        let end = (place
            + if rng.u8(..8) == 0 {
                tokens.len()
            } else {
                rng.usize(..2)
            })
        .min(tokens.len());
        let added = rng
            .choice(self.used_tokens())
            .filter(|_| end == place || rng.bool());
        tokens.splice(place..end, added);
        tokens
    }
}

impl Parser<'_> {
    /// The `count` shortest beginnings of sentences.
    pub fn prefixes(&self, count: usize) -> Vec<Vec<Token>> {
        let (mut found, mut pending) = (Vec::new(), VecDeque::from([Vec::new()]));
        while let Some(prefix) = pending.pop_front().filter(|_| found.len() < count) {
            if found.len() + pending.len() < count {
                pending.extend(
                    self.run(&prefix)
                        .1
                        .iter()
                        .map(|token| [&prefix[..], &[*token]].concat()),
                );
            }
            found.push(prefix);
        }
        found
    }

    /// For each of `sizes`, a sentence of about that many steps, if the language has one so long.
    ///
    /// Each sentence has its own favourite ways to grow, which makes flat lists, chains and deep
    /// nests all likely.
    pub fn sentences(&self, sizes: impl Iterator<Item = usize>, rng: &mut Rng) -> Vec<Vec<Token>> {
        let mut grows = vec![true; self.by_head.len()];
        let growing = |grows: &[bool], production: usize| -> Vec<usize> {
            let symbols = self.productions[production].symbols.iter().enumerate();
            symbols
                .filter(|it| matches!(it.1, Symbol::Call(head) if grows[*head]))
                .map(|it| it.0)
                .collect()
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (head, productions) in self.by_head.iter().enumerate() {
                if grows[head] && productions.iter().all(|it| growing(&grows, *it).is_empty()) {
                    (grows[head], changed) = (false, true);
                }
            }
        }

        let sentence = |size: usize| {
            let (habit, whim, aside) = (
                rng.u64(..),
                [2, 8, 200][rng.usize(..3)],
                [3, 8, 20][rng.usize(..3)],
            );
            let (mut tokens, mut pending) = (Vec::new(), vec![(Symbol::Call(0), size)]);
            while let Some((symbol, size)) = pending.pop() {
                let head = match symbol {
                    Symbol::Call(head) => head,
                    Symbol::Token(token) | Symbol::Not(token) => {
                        tokens.push(token);
                        continue;
                    }
                };
                let mut taste = if size < 20 || rng.u8(..whim) == 0 {
                    rng.fork()
                } else {
                    Rng::with_seed(habit ^ head as u64)
                };
                let fits =
                    |it: &usize| size < 4 || !grows[head] || !growing(&grows, *it).is_empty();
                let choices: Vec<usize> = self.by_head[head].iter().copied().filter(fits).collect();
                let production = choices[if size == 0 {
                    0
                } else {
                    taste.usize(..choices.len())
                }];
                let heir = taste.choice(growing(&grows, production));
                let mut left = size.saturating_sub(1);
                let mut parts: Vec<_> = self.productions[production]
                    .symbols
                    .iter()
                    .map(|it| (*it, 0))
                    .collect();
                for (place, part) in parts.iter_mut().enumerate() {
                    if Some(place) != heir && matches!(part.0, Symbol::Call(_)) {
                        part.1 = rng.usize(..=left.min(aside));
                        left -= part.1 / 2;
                    }
                }
                heir.into_iter().for_each(|heir| parts[heir].1 = left);
                pending.extend(parts.into_iter().rev());
            }
            tokens
        };
        sizes.map(sentence).collect()
    }
}
