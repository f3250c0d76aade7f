//! Looks for conflicts: rows of terminals that can be tagged in two ways.
//!
//! The k-words are never listed. A conflict contains one that is a terminal shorter, so only
//! conflicts are extended, and depth first, because one of full length is enough to rule an order
//! out.
//!
//! For `s = "a" s? "b" "a" "a" "b";` the search begins with the pairs that have two tags. From
//! `a a` it tries each terminal on either side, and goes on only where two readings are left:
//!
//! ```text
//! a a        a [ a        a . a
//! a a b      a [ a . b    a . a . b
//! a a b a    a [ a . b . a                one reading, as for every row of four
//! ```
//!
//! The longest conflict has three terminals. So four decide every tag, and the order is 7.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::chart::{Chart, Column};
use super::{Tag, Word, word_length};
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::{Network, TerminalId};

/// The greatest order that is tried when none is fixed.
pub const MAX_ORDER: usize = 11;

/// The fuel that a column costs besides its moves.
const FUEL_PER_COLUMN: usize = 10;

/// Two words that differ in tags alone.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The words.
    pub words: [Word; 2],
    /// The two terminals in a row from which the search reached them.
    pub pair: [TerminalId; 2],
}

impl Conflict {
    /// How many terminals its words have.
    fn length(&self) -> usize {
        self.words[0].terminals.len()
    }
}

/// The search used up its budget. That says nothing of whether there is a conflict.
#[derive(Clone, Copy, Debug)]
pub struct OutOfFuel;

/// One way to tag some terminals, with the chart that reads them so.
pub struct Reading {
    /// The tags.
    pub tags: Vec<Tag>,
    /// One column for each terminal.
    pub columns: Vec<Column>,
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

/// For each terminal, a bit for each tag that can stand before it.
type NextTags = IdVec<TerminalId, u8>;

/// The tags and terminals that can follow the word read in `columns`.
fn next_tags(chart: &Chart, columns: &[Column]) -> NextTags {
    let mut tags = chart.network.terminals.filled(0);
    chart.moves(columns, &mut |tag, next, _| tags[next] |= 1 << tag as u8);
    tags
}

/// A search over the words of one network.
pub struct OrderSearch<'a> {
    /// The network's chart.
    pub chart: Chart<'a>,
    /// The 3-words, by their first terminal.
    relations: IdVec<TerminalId, NextTags>,
    /// How many more moves may be looked at.
    fuel: usize,
}

impl<'a> OrderSearch<'a> {
    /// Finds the 3-words of `network`. Longer words may take `fuel` moves.
    pub fn new(network: &'a Network, fuel: usize) -> Self {
        let chart = Chart::new(network);
        let after = |terminal| next_tags(&chart, std::slice::from_ref(chart.start(terminal)));
        let relations = network.terminals.ids().map(after).collect();
        Self {
            chart,
            relations,
            fuel,
        }
    }

    /// The tags that can stand between two terminals.
    pub fn tags(&self, left: TerminalId, right: TerminalId) -> impl Iterator<Item = Tag> + use<> {
        let bits = self.relations[left][right];
        let is_set = move |tag: &Tag| bits & (1 << *tag as u8) != 0;
        Tag::ALL.into_iter().filter(is_set)
    }

    /// The tag between two terminals, unless they can have several or none.
    pub(super) fn only_tag(&self, left: TerminalId, right: TerminalId) -> Option<Tag> {
        let bits = self.relations[left][right];
        if bits.count_ones() == 1 {
            Some(Tag::ALL[bits.trailing_zeros() as usize])
        } else {
            None
        }
    }

    /// The terminals that can stand before `right`.
    pub fn before(&self, right: TerminalId) -> Vec<TerminalId> {
        let can_precede = |left: &TerminalId| self.relations[*left][right] != 0;
        self.relations.ids().filter(can_precede).collect()
    }

    /// The pairs of terminals that conflict at order 3.
    pub(super) fn conflicting_pairs(&self) -> Vec<[TerminalId; 2]> {
        let mut pairs = Vec::new();
        for (left, row) in self.relations.entries() {
            for (right, bits) in row.entries() {
                if bits.count_ones() > 1 {
                    pairs.push([left, right]);
                }
            }
        }
        pairs
    }

    /// The one reading of a single terminal.
    fn first_reading(&self, terminal: TerminalId) -> Reading {
        Reading {
            tags: Vec::new(),
            columns: vec![self.chart.start(terminal).clone()],
        }
    }

    /// The columns that can follow `columns`, for one terminal or for all.
    fn next_columns(
        &mut self,
        columns: &[Column],
        only: Option<TerminalId>,
    ) -> Result<BTreeMap<(TerminalId, Tag), Column>, OutOfFuel> {
        let mut found = BTreeMap::<_, Column>::new();
        let mut cost = FUEL_PER_COLUMN;
        self.chart.moves(columns, &mut |tag, terminal, item| {
            cost += 1;
            if only.is_none_or(|only| only.0 == terminal.0) {
                found.entry((terminal, tag)).or_default().push(item);
            }
        });
        self.fuel = self.fuel.checked_sub(cost).ok_or(OutOfFuel)?;
        for column in found.values_mut() {
            *column = set(std::mem::take(column));
        }
        Ok(found)
    }

    /// Every way to tag `terminals`.
    pub fn readings(&mut self, terminals: &[TerminalId]) -> Result<Vec<Reading>, OutOfFuel> {
        let mut readings = vec![self.first_reading(terminals[0])];
        for &terminal in &terminals[1..] {
            let mut longer = Vec::new();
            for reading in readings {
                for ((_, tag), column) in self.next_columns(&reading.columns, Some(terminal))? {
                    longer.push(reading.extended(tag, column));
                }
            }
            readings = longer;
        }
        Ok(readings)
    }

    /// The terminals after which `readings` go on in two ways or more.
    fn conflicting_after(&self, readings: &[Reading]) -> Vec<TerminalId> {
        let mut ways = self.relations.filled(0);
        for reading in readings {
            for (next, bits) in next_tags(&self.chart, &reading.columns).entries() {
                ways[next] += bits.count_ones();
            }
        }
        ways.ids().filter(|next| ways[*next] > 1).collect()
    }

    /// The longest conflict around `pair`, up to `length` terminals. Those in `seen` are not
    /// extended again.
    fn longest_conflict(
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
            if terminals.len() > best.as_ref().map_or(0, Conflict::length) {
                let words = [first, second].map(|reading| Word {
                    terminals: terminals.clone(),
                    tags: reading.tags.clone(),
                });
                best = Some(Conflict { words, pair });
            }
            if terminals.len() == length {
                break;
            }
            for left in self.before(terminals[0]).into_iter().rev() {
                pending.push([&[left], &terminals[..]].concat());
            }
            // These are known to conflict, so they go on top.
            for right in self.conflicting_after(&readings).into_iter().rev() {
                pending.push([&terminals[..], &[right]].concat());
            }
        }
        Ok(best.expect("the pair itself conflicts"))
    }

    /// The least order up to `limit` with no conflict, or a conflict at `limit`.
    pub fn least_order(&mut self, limit: usize) -> Result<Result<usize, Conflict>, OutOfFuel> {
        let mut seen = FxHashSet::default();
        // With no conflict at all, two terminals are enough: one more than this.
        let mut longest = 1;
        for pair in self.conflicting_pairs() {
            let conflict = self.longest_conflict(pair, word_length(limit), &mut seen)?;
            if conflict.length() == word_length(limit) {
                return Ok(Err(conflict));
            }
            longest = longest.max(conflict.length());
        }
        // A word of `longest + 1` terminals has `longest` tags.
        Ok(Ok(2 * longest + 1))
    }

    /// Conflicts at order `k`: one for each of the first `most` pairs that lead to any.
    ///
    /// The list is empty only if there is none. Once it has one, the lack of fuel just ends it.
    pub fn conflicts(&mut self, k: usize, most: usize) -> Result<Vec<Conflict>, OutOfFuel> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        for pair in self.conflicting_pairs() {
            let conflict = match self.longest_conflict(pair, word_length(k), &mut seen) {
                Ok(conflict) => conflict,
                Err(OutOfFuel) if found.is_empty() => return Err(OutOfFuel),
                Err(OutOfFuel) => break,
            };
            if conflict.length() == word_length(k) {
                found.push(conflict);
            }
            if found.len() == most {
                break;
            }
        }
        Ok(found)
    }

    /// Every tagged `k`-word, sorted, unless there are more than `most`.
    pub fn words(&mut self, k: usize, most: usize) -> Result<Vec<Word>, OutOfFuel> {
        let start = |first| (vec![first], self.first_reading(first));
        let mut pending: Vec<_> = self.relations.ids().map(start).collect();
        let mut words = Vec::new();
        while let Some((terminals, reading)) = pending.pop() {
            for ((terminal, tag), column) in self.next_columns(&reading.columns, None)? {
                let terminals = [&terminals[..], &[terminal]].concat();
                if terminals.len() < word_length(k) {
                    pending.push((terminals, reading.extended(tag, column)));
                } else if words.len() < most {
                    let tags = [&reading.tags[..], &[tag]].concat();
                    words.push(Word { terminals, tags });
                } else {
                    return Err(OutOfFuel);
                }
            }
        }
        words.sort();
        Ok(words)
    }
}
