//! How likely an edit is, judged by which kinds follow which in the input itself.
//!
//! In `f(a b)` a `,` and a `+` both fit. The one wins that the rest of the file has more often
//! after a name and before one. An edit is also credited for the rare pairs that it does away with,
//! since those are where a slip most likely is.

use alloc::vec::Vec;
use core::ops::Range;

use crate::driver::diagnose::bracket;
use crate::driver::exact::END;
use crate::tables::Tables;
use crate::tables::layout::Bracket;
use crate::token::{INVALID, RawToken};

/// Minus the logarithm of a chance, in quarters of a bit. It is negative for an edit that leaves
/// the input likelier than it was.
pub(super) type Cost = i64;

/// One bit.
pub(super) const BIT: Cost = 4;

/// Each slip: a token that was left out, one too many, or one for another.
const SLIP: Cost = 4 * BIT;

/// Closers are forgotten more often than other tokens.
const CLOSER: Cost = -2 * BIT;

/// A literal costs more than a named token, as an invented `nil` would pass for a value.
const LITERAL: Cost = BIT;

/// Beside its rarity, since people leave a token out more often than they add one.
const REMOVAL: Cost = 2 * BIT;

/// An insertion's cost past this counts a quarter. Where every line lacks its `,`, the pairs that
/// it makes stand nowhere else, and yet it is likelier than an edit that loses a token.
const USUAL_INSERTION: Cost = 9 * BIT;

/// For each token that an edit lies before its error.
const DISTANCE: Cost = BIT / 2;

/// The counts of an input with fewer tokens are mostly chance, so there distance weighs more.
const SHORT_INPUT: usize = 128;
const DISTANCE_IN_SHORT_INPUT: Cost = 2 * BIT;

/// Pairs of kinds are counted in this many buckets, so that many kinds need no large table.
const BUCKETS: usize = 1 << 12;

/// How many tokens are counted. More would change little.
const SAMPLE: usize = 1 << 14;

/// The counts of one input.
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
    pub fn of(&self, removed: Range<usize>, inserted: &[u32]) -> Cost {
        let before = removed.start.checked_sub(1);
        let before = before.map_or(END, |place| self.tokens[place].label);
        let after = self.tokens[removed.end].label;
        let mut cost = SLIP * removed.len().max(inserted.len()) as Cost;

        let mut previous = before;
        for &kind in inserted {
            cost += self.insertion(kind) + self.rarity(previous, kind, 0);
            previous = kind;
        }
        cost += self.rarity(previous, after, 0);

        // The pairs that were there are among those counted, but are no evidence for themselves.
        let mut previous = before;
        for token in &self.tokens[removed.clone()] {
            cost += self.removal(token.label) - self.rarity(previous, token.label, 1);
            previous = token.label;
        }
        cost -= self.rarity(previous, after, 1);
        if removed.is_empty() && inserted.len() == 1 && cost > USUAL_INSERTION {
            return USUAL_INSERTION + (cost - USUAL_INSERTION) / 4;
        }
        cost
    }

    /// What it costs that an edit lies so many `tokens` before its error.
    pub fn of_distance(&self, tokens: usize) -> Cost {
        let is_short = self.tokens.len() < SHORT_INPUT;
        let each = if is_short {
            DISTANCE_IN_SHORT_INPUT
        } else {
            DISTANCE
        };
        each * tokens as Cost
    }

    fn insertion(&self, kind: u32) -> Cost {
        let is_literal = self.tables.token_names.get(kind as usize).starts_with('"');
        match bracket(self.tables, kind) {
            Bracket::Closer => CLOSER,
            _ if is_literal => LITERAL,
            _ => 0,
        }
    }

    /// A token that was typed by mistake is likely of a common kind.
    fn removal(&self, kind: u32) -> Cost {
        if kind == INVALID {
            return 0;
        }
        let all = self.tokens.len().min(SAMPLE) as u32 + self.singles.len() as u32;
        REMOVAL + logarithm(all) - logarithm(self.count(kind) + 1)
    }

    fn count(&self, kind: u32) -> u32 {
        self.singles
            .get(kind as usize)
            .map_or(0, |it| u32::from(*it))
    }

    /// How rarely `next` follows `kind`, with `ignored` such pairs left out. A kind that stands
    /// nowhere else counts as having four successors, so a short input has no strong opinion.
    fn rarity(&self, kind: u32, next: u32, ignored: u32) -> Cost {
        let others = self.count(kind).saturating_sub(1);
        let pairs = u32::from(self.pairs[bucket(kind, next)]).saturating_sub(ignored);
        logarithm(8 * others + 4) - logarithm(8 * pairs.min(others) + 1)
    }
}

fn bucket(kind: u32, next: u32) -> usize {
    kind.wrapping_mul(67).wrapping_add(next) as usize % BUCKETS
}

/// The logarithm of a positive number, as a cost.
fn logarithm(number: u32) -> Cost {
    u128::from(number).pow(BIT as u32).ilog2().into()
}
