//! Looks for conflicts: rows of terminals that can be tagged in two ways.
//!
//! The k-words are never listed. A conflict contains one that is a terminal shorter, so only
//! conflicts are extended, and depth first, because one of full length is enough to rule an order
//! out.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::chart::{Chart, Column};
use super::{Tag, Word, word_length};
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::{Network, TerminalId};

/// The greatest order that is tried when none is fixed.
pub const MAX_ORDER: usize = 11;

/// Two words that differ in tags alone.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The words.
    pub words: [Word; 2],
    /// The two terminals in a row from which the search reached them.
    pub pair: [TerminalId; 2],
}

/// The search used up its budget.
#[derive(Clone, Copy, Debug)]
pub struct OutOfFuel;

/// One way to tag some terminals, with the chart that reads them so.
pub struct Reading {
    /// The tags.
    pub tags: Vec<Tag>,
    /// One column for each terminal.
    pub columns: Vec<Column>,
}

/// A search over the words of one network.
pub struct Search<'a> {
    /// The network's chart.
    pub chart: Chart<'a>,
    /// For two terminals in a row, a bit for each tag that can stand between them.
    relations: IdVec<TerminalId, IdVec<TerminalId, u8>>,
    /// How many more moves may be looked at.
    fuel: usize,
}

impl<'a> Search<'a> {
    /// Finds the 3-words of `network`. Longer words may take `fuel` moves.
    pub fn new(network: &'a Network, fuel: usize) -> Self {
        let chart = Chart::new(network);
        let of_terminal = |terminal| {
            let mut row = network.terminals.filled(0);
            chart.moves(
                std::slice::from_ref(chart.start(terminal)),
                &mut |tag, next, _| row[next] |= 1 << tag as u8,
            );
            row
        };
        let relations = network.terminals.ids().map(of_terminal).collect();
        Self {
            chart,
            relations,
            fuel,
        }
    }

    /// The tags that can stand between two terminals.
    pub fn tags(&self, left: TerminalId, right: TerminalId) -> impl Iterator<Item = Tag> + use<> {
        let bits = self.relations[left][right];
        Tag::ALL
            .into_iter()
            .filter(move |tag| bits & 1 << *tag as u8 != 0)
    }

    /// The terminals that can stand before `right`.
    pub fn before(&self, right: TerminalId) -> Vec<TerminalId> {
        self.relations
            .ids()
            .filter(|left| self.relations[*left][right] != 0)
            .collect()
    }

    /// The columns that can follow `columns`, for one terminal or for all.
    fn next_columns(
        &mut self,
        columns: &[Column],
        only: Option<TerminalId>,
    ) -> Result<BTreeMap<(TerminalId, Tag), Column>, OutOfFuel> {
        let (mut found, mut moves) = (BTreeMap::<_, Column>::new(), 10);
        self.chart.moves(columns, &mut |tag, terminal, item| {
            moves += 1;
            if only.is_none_or(|only| only.0 == terminal.0) {
                found.entry((terminal, tag)).or_default().push(item);
            }
        });
        self.fuel = self.fuel.checked_sub(moves).ok_or(OutOfFuel)?;
        Ok(found
            .into_iter()
            .map(|(key, column)| (key, set(column)))
            .collect())
    }

    /// Every way to tag `terminals`.
    pub fn readings(&mut self, terminals: &[TerminalId]) -> Result<Vec<Reading>, OutOfFuel> {
        let mut readings = vec![Reading {
            tags: Vec::new(),
            columns: vec![self.chart.start(terminals[0]).clone()],
        }];
        for &terminal in &terminals[1..] {
            for reading in std::mem::take(&mut readings) {
                let next = self.next_columns(&reading.columns, Some(terminal))?;
                readings.extend(
                    next.into_iter()
                        .map(|((_, tag), column)| reading.extended(tag, column)),
                );
            }
        }
        Ok(readings)
    }

    /// The pairs of terminals that conflict at order 3.
    fn conflicting_pairs(&self) -> Vec<[TerminalId; 2]> {
        let rows = self.relations.entries();
        let pairs = rows.flat_map(|(left, row)| {
            row.entries()
                .map(move |(right, bits)| ([left, right], *bits))
        });
        pairs
            .filter(|(_, bits)| bits.count_ones() > 1)
            .map(|(pair, _)| pair)
            .collect()
    }

    /// The longest conflict around `pair`, up to `length` terminals. Those in `seen` are not
    /// extended again.
    fn longest(
        &mut self,
        pair: [TerminalId; 2],
        length: usize,
        seen: &mut FxHashSet<Vec<TerminalId>>,
    ) -> Result<Conflict, OutOfFuel> {
        let mut best: Option<Conflict> = None;
        let mut pending = vec![pair.to_vec()];
        while let Some(terminals) = pending.pop() {
            if !seen.insert(terminals.clone()) {
                continue;
            }
            let readings = self.readings(&terminals)?;
            let [first, second, ..] = readings.as_slice() else {
                continue;
            };
            if best
                .as_ref()
                .is_none_or(|best| best.words[0].terminals.len() < terminals.len())
            {
                let words = [first, second].map(|it| Word {
                    terminals: terminals.clone(),
                    tags: it.tags.clone(),
                });
                best = Some(Conflict { words, pair });
            }
            if terminals.len() == length {
                break;
            }
            // Those to the right are known to conflict, so they go on top.
            pending.extend(
                self.before(terminals[0])
                    .into_iter()
                    .rev()
                    .map(|left| [&[left], &terminals[..]].concat()),
            );
            let mut ways = self.relations.filled(0);
            for reading in &readings {
                let mut tags = self.relations.filled(0_u8);
                self.chart.moves(&reading.columns, &mut |tag, next, _| {
                    tags[next] |= 1 << tag as u8
                });
                ways.iter_mut()
                    .zip(tags.iter())
                    .for_each(|(ways, tags)| *ways += tags.count_ones());
            }
            let right = ways.ids().rev().filter(|right| ways[*right] > 1);
            pending.extend(right.map(|right| [&terminals[..], &[right]].concat()));
        }
        Ok(best.expect("the pair itself conflicts"))
    }

    /// The least order up to `limit` with no conflict, or a conflict at `limit`.
    pub fn least_order(&mut self, limit: usize) -> Result<Result<usize, Conflict>, OutOfFuel> {
        let (mut longest, mut seen) = (1, FxHashSet::default());
        for pair in self.conflicting_pairs() {
            let conflict = self.longest(pair, word_length(limit), &mut seen)?;
            longest = longest.max(conflict.words[0].terminals.len());
            if longest == word_length(limit) {
                return Ok(Err(conflict));
            }
        }
        Ok(Ok(2 * longest + 1))
    }

    /// Conflicts at order `k`: one for each of the first `most` pairs that lead to any.
    pub fn conflicts(&mut self, k: usize, most: usize) -> Result<Vec<Conflict>, OutOfFuel> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for pair in self.conflicting_pairs() {
            match self.longest(pair, word_length(k), &mut seen) {
                Ok(conflict) if conflict.words[0].terminals.len() == word_length(k) => {
                    found.push(conflict)
                }
                Err(error) if found.is_empty() => return Err(error),
                Err(_) => break,
                Ok(_) => {}
            }
            if found.len() == most {
                break;
            }
        }
        Ok(found)
    }

    /// Every tagged `k`-word, unless there are more than `most`.
    pub fn words(&mut self, k: usize, most: usize) -> Result<Vec<Word>, OutOfFuel> {
        let start = |first| {
            (
                vec![first],
                Reading {
                    tags: Vec::new(),
                    columns: vec![self.chart.start(first).clone()],
                },
            )
        };
        let mut pending: Vec<_> = self.relations.ids().map(start).collect();
        let mut words = Vec::new();
        while let Some((terminals, reading)) = pending.pop() {
            for ((terminal, tag), column) in self.next_columns(&reading.columns, None)? {
                let terminals = [&terminals[..], &[terminal]].concat();
                if terminals.len() < word_length(k) {
                    pending.push((terminals, reading.extended(tag, column)));
                } else if words.len() < most {
                    words.push(Word {
                        terminals,
                        tags: [&reading.tags[..], &[tag]].concat(),
                    });
                } else {
                    return Err(OutOfFuel);
                }
            }
        }
        words.sort();
        Ok(words)
    }
}

impl Reading {
    fn extended(&self, tag: Tag, column: Column) -> Self {
        let mut columns = self.columns.clone();
        columns.push(column);
        Self {
            tags: [&self.tags[..], &[tag]].concat(),
            columns,
        }
    }
}
