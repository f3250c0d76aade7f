//! Tokens as the lexer leaves them for the driver.

use alloc::vec::Vec;
use core::ops::Range;

/// One token of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RawToken {
    /// The offset of its first byte.
    pub start: u32,
    /// The offset after its last byte.
    pub end: u32,
    /// Its kind. The tree builder later adds the rest of its
    /// [`TokenBits`](crate::tables::layout::TokenBits).
    pub label: u32,
}

impl RawToken {
    /// Its bytes in the input.
    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The tokens of one slice of the input.
#[derive(Clone, Debug, Default)]
pub struct TokenSlice {
    /// The tokens, after `skip` that a wrong guess produced.
    pub buffer: Vec<RawToken>,
    /// How many tokens at the front of `buffer` to ignore. Removing them would move all the
    /// others.
    pub skip: usize,
}

impl TokenSlice {
    /// The tokens that count.
    pub fn tokens(&self) -> &[RawToken] {
        &self.buffer[self.skip..]
    }
}

/// The input, as the grammar reads it.
#[derive(Clone, Copy, Debug)]
pub enum Input<'input> {
    /// For a grammar without `bytes;`.
    Text(&'input str),
    /// For a grammar with `bytes;`.
    Bytes(&'input [u8]),
}

impl<'input> Input<'input> {
    /// Its bytes.
    #[inline]
    pub fn bytes(self) -> &'input [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// Whether a token could start or end at `offset`.
    #[inline]
    pub(crate) fn is_boundary(self, offset: usize) -> bool {
        match self {
            Self::Text(text) => text.is_char_boundary(offset),
            Self::Bytes(bytes) => offset <= bytes.len(),
        }
    }

    /// The first boundary from `offset` on, or the end of the input.
    pub(crate) fn next_boundary(self, offset: usize) -> usize {
        let mut offset = offset.min(self.bytes().len());
        while !self.is_boundary(offset) {
            offset += 1;
        }
        offset
    }
}
