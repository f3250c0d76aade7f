//! Sets of terminals, as bits.

use crate::collections::index::Id;
use crate::network::TerminalId;

/// A set of the terminals of one network. Its loops are plain, as build scripts are not optimised.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terminals(Vec<u64>);

impl Terminals {
    /// The empty set, with room for `count` terminals.
    pub fn none(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)])
    }

    /// Adds `terminal`.
    pub fn insert(&mut self, terminal: TerminalId) {
        self.0[terminal.index() / 64] |= 1 << (terminal.index() % 64);
    }

    /// Whether it has `terminal`.
    #[inline(always)]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.0.as_slice()[terminal.0 as usize / 64] >> (terminal.0 % 64) & 1 == 1
    }

    /// Adds all of `other`, and tells whether any was new.
    pub fn add(&mut self, other: &Self) -> bool {
        let (own, other) = (self.0.as_mut_slice(), other.0.as_slice());
        let (mut word, mut new) = (0, 0);
        while word < own.len() {
            new |= other[word] & !own[word];
            own[word] |= other[word];
            word += 1;
        }
        new != 0
    }

    /// Those that `other` has too.
    pub fn and(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    /// Those that `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    fn masked(&self, mask: &Self, flip: u64) -> Self {
        let mut kept = self.clone();
        let (own, mask) = (kept.0.as_mut_slice(), mask.0.as_slice());
        let mut word = 0;
        while word < own.len() {
            own[word] &= mask[word] ^ flip;
            word += 1;
        }
        kept
    }

    /// How many it has.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|word| *word == 0)
    }

    /// The least terminal.
    pub fn first(&self) -> Option<TerminalId> {
        let word = self.0.iter().position(|bits| *bits != 0)?;
        Some(TerminalId(word as u32 * 64 + self.0[word].trailing_zeros()))
    }

    /// The terminals, in order.
    pub fn list(&self) -> Vec<TerminalId> {
        let mut list = Vec::new();
        for (word, mut bits) in self.0.iter().copied().enumerate() {
            while bits != 0 {
                list.push(TerminalId(word as u32 * 64 + bits.trailing_zeros()));
                bits &= bits - 1;
            }
        }
        list
    }
}
