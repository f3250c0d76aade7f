//! Tokens as the lexer leaves them for the driver.

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;

/// The kind of text that is no token, and of a token of the caller's that has no other kind. No
/// sentence has it.
pub(crate) const INVALID: u32 = u32::MAX;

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
    /// The token with this `number` in an input that has no text.
    #[inline]
    pub(crate) fn numbered(number: usize, label: u32) -> Self {
        let (start, end) = (number as u32, (number + 1) as u32);
        Self { start, end, label }
    }

    /// Its bytes in the input.
    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What the spans of a call's tokens are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spans {
    /// Bytes of the input.
    Offsets,
    /// The same, but the caller keeps values and locations by the numbers of the tokens.
    NumberedOffsets,
    /// There is no text, and the token with the number `n` has the span `n..n + 1`. There are so
    /// many tokens.
    Numbers(u32),
}

/// What the caller's own tokens must keep to, besides lying in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// None starts before the previous one ends.
    Kept,
    /// They may overlap and go back.
    Any,
}

/// A token of the caller's, or its span if that is unfit.
pub(crate) type Checked = Result<RawToken, Range<usize>>;

/// Checks that each of these kinds and spans fits `input`, and keeps the `order`.
pub(crate) fn checked(
    input: Input,
    order: Order,
    tokens: impl Iterator<Item = (u32, Range<usize>)>,
) -> impl Iterator<Item = Checked> {
    let mut earliest = 0;
    tokens.map(move |(label, Range { start, end })| {
        let is_in_order = earliest <= start && start <= end;
        if !is_in_order || !input.is_boundary(start) || !input.is_boundary(end) {
            return Err(start..end);
        }
        if order == Order::Kept {
            earliest = end;
        }
        let (start, end) = (start as u32, end as u32);
        Ok(RawToken { start, end, label })
    })
}

/// All `tokens`, of which so many are `expected`, or the span of the first that is unfit.
#[inline]
pub(crate) fn collected(
    expected: usize,
    tokens: impl Iterator<Item = Checked>,
) -> Result<Vec<RawToken>, Range<usize>> {
    let mut all = Buffer::default();
    // One more place is for the end of the input.
    all.reserve(expected.min(MAX_HINT) + 1);
    for token in tokens {
        all.push(token?);
    }
    Ok(all.take())
}

/// An iterator's promise of more tokens than this is not trusted with memory.
pub(crate) const MAX_HINT: usize = 1 << 24;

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

    /// Its part before `end`, which is a boundary.
    pub(crate) fn until(self, end: usize) -> Self {
        match self {
            Self::Text(text) => Self::Text(&text[..end]),
            Self::Bytes(bytes) => Self::Bytes(&bytes[..end]),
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
