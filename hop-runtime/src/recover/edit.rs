//! Changes to the tokens of an input, and how likely each is.

use alloc::vec::Vec;
use core::ops::Range;

use super::stacks::{INVALID, Stack};
use crate::driver::diagnose::bracket;
use crate::driver::exact::END;
use crate::tables::Tables;
use crate::tables::layout::Bracket;
use crate::token::RawToken;

/// Some tokens in a row give way to others. The end of the input is never among either.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Edit {
    pub removed: Range<usize>,
    /// Their kinds.
    pub inserted: Vec<u32>,
}

impl Edit {
    /// The bytes that it removes. With none, the end of the token before, or else the start of the
    /// first. Added tokens stand at the end of this span.
    pub fn span(&self, tokens: &[RawToken]) -> Range<usize> {
        let Range { start, end } = self.removed;
        let last = match end.checked_sub(1) {
            Some(last) => tokens[last].end,
            None => tokens[0].start,
        };
        let first = if start < end {
            tokens[start].start
        } else {
            last
        };
        first as usize..last as usize
    }
}

/// An edit, and the error that it answers.
#[derive(Clone)]
pub(super) struct Fix {
    pub edit: Edit,
    /// The token at which the parser stopped, and its stack before that.
    pub error: usize,
    pub stack: Stack,
    /// The bracket that the edit closes, if indentation showed that.
    pub opener: Option<RawToken>,
}

/// Costs are in bits, as minus the logarithm of a chance.
const INSERT: u32 = 4;
const INSERT_CLOSER: u32 = 2;
const REMOVE: u32 = 10;

/// What a literal costs more than a named token. An invented `nil` would pass for a value.
const LITERAL: u32 = 1;

/// Pairs of kinds are counted in this many buckets, so that many kinds need no large table.
const BUCKETS: usize = 1 << 12;

/// How many tokens are counted. More would change little.
const SAMPLE: usize = 1 << 14;

/// Judges edits by which kinds follow which in the input itself. In `f(a b)` a `,` and a `+` both
/// fit, and the one that the rest of the file has more often between two names wins.
pub(super) struct Costs<'a> {
    tables: &'a Tables,
    tokens: &'a [RawToken],
    singles: Vec<u16>,
    pairs: Vec<u16>,
}

impl<'a> Costs<'a> {
    pub fn new(tables: &'a Tables, tokens: &'a [RawToken]) -> Self {
        let mut singles = alloc::vec![0; tables.brackets.len()];
        let mut pairs = alloc::vec![0; BUCKETS];
        for pair in tokens.windows(2).take(SAMPLE) {
            if let Some(count) = singles.get_mut(pair[0].label as usize) {
                *count += 1;
                pairs[bucket(pair[0].label, pair[1].label)] += 1;
            }
        }
        Self {
            tables,
            tokens,
            singles,
            pairs,
        }
    }

    /// What it costs to put `inserted` in place of the tokens `removed`.
    pub fn of(&self, removed: Range<usize>, inserted: &[u32]) -> u32 {
        let before = removed.start.checked_sub(1);
        let mut previous = before.map_or(END, |place| self.tokens[place].label);
        let mut cost = 0_u32;
        for &kind in inserted {
            cost = cost.saturating_add(self.insertion(kind) + self.rarity(previous, kind));
            previous = kind;
        }
        let tokens = self.tokens[removed.clone()].iter();
        let valid = tokens.filter(|token| token.label != INVALID).count() as u32;
        let last = self.rarity(previous, self.tokens[removed.end].label);
        cost.saturating_add(valid.saturating_mul(REMOVE).saturating_add(last))
    }

    fn insertion(&self, kind: u32) -> u32 {
        let is_literal = self.tables.token_names.get(kind as usize).starts_with('"');
        match bracket(self.tables, kind) {
            Bracket::Closer => INSERT_CLOSER,
            _ if is_literal => INSERT + LITERAL,
            _ => INSERT,
        }
    }

    /// How rarely `next` follows `kind`. Each pair counts as seen once more, among a few others.
    fn rarity(&self, kind: u32, next: u32) -> u32 {
        let single = self.singles.get(kind as usize).copied().unwrap_or(0);
        let pair = self.pairs[bucket(kind, next)].min(single);
        ((u32::from(single) + 16) / (u32::from(pair) + 1)).ilog2()
    }
}

fn bucket(kind: u32, next: u32) -> usize {
    (kind.wrapping_mul(67).wrapping_add(next)) as usize % BUCKETS
}
