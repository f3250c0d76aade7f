//! Earley's algorithm, keeping every way in which each item was reached.

use rustc_hash::FxHashMap;

use crate::grammar::Token;
use crate::plain::{Parser, Symbol};

/// What a grammar says of some tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They have one derivation, with these decisions from left to right.
    Sentence(Vec<usize>),
    /// They have more than one.
    Ambiguous,
    /// No sentence has the token at this place, or ends here if there is none.
    Error {
        place: usize,
        expected: Vec<Token>,
        may_end: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

/// The item before the dot moved, and the finished item that it moved over.
type Way = (usize, Option<usize>);

#[derive(Default)]
struct Chart {
    /// With the first way to each, and whether there is another.
    items: Vec<(Item, Option<Way>, bool)>,
    current: FxHashMap<Item, usize>,
    /// By position and nonterminal.
    waiting: FxHashMap<(usize, usize), Vec<usize>>,
}

impl Chart {
    fn add(&mut self, item: Item, way: Option<Way>) {
        let place = *self.current.entry(item).or_insert(self.items.len());
        match self.items.get_mut(place) {
            Some(known) => known.2 |= way.is_some(),
            None => self.items.push((item, way, false)),
        }
    }

    fn advance(&mut self, from: usize, over: Option<usize>) {
        let item = self.items[from].0;
        self.add(
            Item {
                dot: item.dot + 1,
                ..item
            },
            Some((from, over)),
        );
    }

    fn predict(&mut self, productions: &[usize], origin: usize) {
        productions.iter().for_each(|&production| {
            self.add(
                Item {
                    production,
                    dot: 0,
                    origin,
                },
                None,
            )
        });
    }
}

impl Parser<'_> {
    pub fn parse(&self, tokens: &[Token]) -> Verdict {
        self.run(tokens).0
    }

    /// The verdict, and the tokens that may follow the last one read.
    pub(crate) fn run(&self, tokens: &[Token]) -> (Verdict, Vec<Token>) {
        self.run_watched(tokens, &mut |_| {})
    }

    /// The same, which shows `watch` the tokens that are allowed at each place.
    pub(crate) fn run_watched(
        &self,
        tokens: &[Token],
        watch: &mut dyn FnMut(&[Token]),
    ) -> (Verdict, Vec<Token>) {
        let (mut chart, mut seen, mut place) = (Chart::default(), 0, 0);
        chart.predict(&self.by_head[0], 0);
        loop {
            let (mut readers, mut roots) = (Vec::new(), Vec::new());
            let mut empty = FxHashMap::<usize, Vec<usize>>::default();
            while let Some(&(item, ..)) = chart.items.get(seen) {
                let production = &self.productions[item.production];
                match production.symbols.get(item.dot) {
                    Some(Symbol::Token(token)) => readers.push((*token, seen)),
                    Some(Symbol::Call(head)) => {
                        let waiting = chart.waiting.entry((place, *head)).or_default();
                        waiting.push(seen);
                        if waiting.len() == 1 {
                            chart.predict(&self.by_head[*head], place);
                        }
                        empty
                            .get(head)
                            .into_iter()
                            .flatten()
                            .for_each(|done| chart.advance(seen, Some(*done)));
                    }
                    Some(Symbol::Not(_)) => unreachable!("the productions are plain"),
                    None if production.head == 0 => roots.push(seen),
                    None => {
                        if item.origin == place {
                            empty.entry(production.head).or_default().push(seen);
                        }
                        for waiter in chart.waiting[&(item.origin, production.head)].clone() {
                            chart.advance(waiter, Some(seen));
                        }
                    }
                }
                seen += 1;
            }

            chart.current.clear();
            readers
                .iter()
                .filter(|it| tokens.get(place) == Some(&it.0))
                .for_each(|it| chart.advance(it.1, None));
            let mut expected: Vec<Token> = readers.iter().map(|it| it.0).collect();
            expected.sort_unstable();
            expected.dedup();
            watch(&expected);
            if chart.current.is_empty() {
                let verdict = match roots[..] {
                    [root] if place == tokens.len() => self.derivation(&chart, root),
                    [_, _, ..] if place == tokens.len() => Verdict::Ambiguous,
                    _ => Verdict::Error {
                        place,
                        expected: expected.clone(),
                        may_end: !roots.is_empty(),
                    },
                };
                return (verdict, expected);
            }
            place += 1;
        }
    }

    /// Every item has a derivation, so a second way to any item under the root is a second
    /// derivation.
    fn derivation(&self, chart: &Chart, root: usize) -> Verdict {
        let (mut decisions, mut pending) = (Vec::new(), vec![root]);
        while let Some(place) = pending.pop() {
            match chart.items[place] {
                (_, _, true) => return Verdict::Ambiguous,
                (_, Some((from, over)), _) => pending.extend(over.into_iter().chain([from])),
                (item, None, _) => decisions.extend(self.productions[item.production].decision),
            }
        }
        Verdict::Sentence(decisions)
    }
}
