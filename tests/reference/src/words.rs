//! The paper's tagged k-words, for an operator grammar with no level, `!token`, empty match or copy
//! rule.

use std::collections::BTreeSet;

use crate::grammar::{Element, Grammar, Kind};

/// Past this many fragments for one element, the grammar is given up.
const MOST_PIECES: usize = 300;

/// A stretch of a sentential form without its nonterminals. A long one keeps only its two ends.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fragment<'g> {
    /// Terminals, with a tag between each two.
    symbols: Vec<&'g str>,
    /// Whether a right part begins at its start, and whether one ends at its end.
    opens: bool,
    closes: bool,
}

type Fragments<'g> = BTreeSet<Fragment<'g>>;

struct WordSearch<'g> {
    grammar: &'g Grammar,
    k: usize,
    rules: Vec<Fragments<'g>>,
    words: BTreeSet<Vec<&'g str>>,
}

/// The sorted `k`-words from rule 0, which reaches every rule, and whether two conflict. `None` if
/// that takes long.
pub fn words(grammar: &Grammar, k: usize) -> Option<(Vec<String>, bool)> {
    let mut search = WordSearch {
        grammar,
        k,
        rules: vec![Fragments::new(); grammar.rules.len()],
        words: BTreeSet::new(),
    };
    loop {
        let before = search.rules.clone();
        for (place, rule) in grammar.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                let fragments = search.sequence(&alternative.elements)?;
                search.rules[place].extend(fragments.into_iter().map(|it| Fragment {
                    opens: true,
                    closes: true,
                    ..it
                }));
            }
        }
        if search.rules == before {
            break;
        }
    }
    let end: Vec<&str> = (0..k).map(|place| ["#", "."][place % 2]).collect();
    search.words.insert(end.clone());
    let end = Fragments::from([Fragment {
        symbols: end,
        ..Fragment::default()
    }]);
    let opened = search.join(&end, &search.rules[0].clone())?;
    search.join(&opened, &end)?;

    let untagged: BTreeSet<Vec<_>> = search
        .words
        .iter()
        .map(|word| word.iter().step_by(2).collect())
        .collect();
    let mut lines: Vec<String> = search.words.iter().map(|word| word.join(" ")).collect();
    lines.sort();
    Some((lines, untagged.len() < search.words.len()))
}

impl<'g> WordSearch<'g> {
    /// Each of `left` before each of `right`. Notes the words that cross the joint.
    fn join(&mut self, left: &Fragments<'g>, right: &Fragments<'g>) -> Option<Fragments<'g>> {
        let (mut joined, k) = (Fragments::new(), self.k);
        for (left, right) in left
            .iter()
            .flat_map(|left| right.iter().map(move |right| (left, right)))
        {
            if left.symbols.is_empty() || right.symbols.is_empty() {
                joined.insert(if left.symbols.is_empty() { right } else { left }.clone());
                continue;
            }
            assert!(
                !(left.closes && right.opens),
                "two rules stand side by side"
            );
            let tag = if left.closes {
                "]"
            } else if right.opens {
                "["
            } else {
                "."
            };
            let mut symbols = [&left.symbols[..], &[tag], &right.symbols].concat();
            let joint = left.symbols.len();
            let crossing = symbols
                .windows(k)
                .enumerate()
                .step_by(2)
                .filter(|(at, _)| (*at..at + k).contains(&joint));
            self.words.extend(crossing.map(|(_, word)| word.to_vec()));
            if symbols.len() > 2 * (k - 2) {
                symbols.splice(k - 2..symbols.len() - (k - 2), ["…"]);
            }
            joined.insert(Fragment {
                symbols,
                opens: left.opens,
                closes: right.closes,
            });
            if joined.len() > MOST_PIECES {
                return None;
            }
        }
        Some(joined)
    }

    fn sequence(&mut self, elements: &[Element]) -> Option<Fragments<'g>> {
        elements
            .iter()
            .try_fold(Fragments::from([Fragment::default()]), |left, element| {
                let right = self.element(element)?;
                self.join(&left, &right)
            })
    }

    fn element(&mut self, element: &Element) -> Option<Fragments<'g>> {
        let or_nothing =
            |fragments: Fragments<'g>| fragments.into_iter().chain([Fragment::default()]).collect();
        Some(match &element.kind {
            Kind::Token(token) => Fragments::from([Fragment {
                symbols: vec![&self.grammar.tokens[*token]],
                ..Fragment::default()
            }]),
            // A nonterminal that is not expanded leaves nothing.
            Kind::Rule(rule) => or_nothing(self.rules[*rule].clone()),
            Kind::Optional(item) => or_nothing(self.element(item)?),
            Kind::Group(choices) => choices
                .iter()
                .map(|it| self.sequence(it))
                .collect::<Option<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect(),
            Kind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let again = self.sequence(&Vec::from_iter(
                    separator.iter().chain([item]).map(|it| (**it).clone()),
                ))?;
                let (mut all, mut known) = (self.element(item)?, 0);
                while std::mem::replace(&mut known, all.len()) < all.len() {
                    all.extend(self.join(&all, &again)?);
                }
                if *at_least_one { all } else { or_nothing(all) }
            }
            Kind::Not(_) => unreachable!("the paper has no lookahead"),
        })
    }
}
