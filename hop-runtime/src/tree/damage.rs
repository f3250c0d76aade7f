//! What recovery changed in a tree.
//!
//! A recovered tree is the ordinary tree of the repaired sentence. Skipped text is kept beside it,
//! and appears among the children of the deepest node that has tokens on both sides of it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::token::RawToken;

/// How a repaired sentence differs from the input.
#[derive(Clone, Default)]
pub(crate) struct Damage {
    /// The tokens that were added, in order.
    pub missing: Vec<u32>,
    /// In order. No two stand before one token.
    pub skips: Vec<Skip>,
    /// The tokens of all skips.
    pub skipped: Vec<RawToken>,
}

/// A run of tokens, and of text that is no token, that the sentence does without.
#[derive(Clone)]
pub(crate) struct Skip {
    /// The token of the sentence that follows it.
    pub before: u32,
    pub span: Range<usize>,
    /// Its part of [`Damage::skipped`].
    pub tokens: Range<u32>,
}

impl Damage {
    pub fn is_missing(&self, token: u32) -> bool {
        self.missing.binary_search(&token).is_ok()
    }

    /// The skip that stands right before `token`.
    pub fn skip_before(&self, token: u32) -> Option<&Skip> {
        let place = self.skips.binary_search_by_key(&token, |skip| skip.before);
        Some(&self.skips[place.ok()?])
    }

    /// Whether the text of the tokens from `first` up to `end` lacks one or has something skipped.
    pub fn touches(&self, first: u32, end: u32) -> bool {
        let missing = self.missing.partition_point(|token| *token < first);
        let skip = self.skips.partition_point(|skip| skip.before <= first);
        self.missing.get(missing).is_some_and(|token| *token < end)
            || self.skips.get(skip).is_some_and(|skip| skip.before < end)
    }
}
