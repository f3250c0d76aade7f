//! Changes to the tokens of an input. An *edit* changes some tokens in a row.

use alloc::vec::Vec;
use core::ops::Range;

use super::stacks::Stack;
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
