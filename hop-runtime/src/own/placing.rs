//! Whether the caller's tokens come with their text.

use core::ops::Range;

use crate::error::Error;
use crate::token::{self, Checked, Input, Order, RawToken, Spans};

/// How the passes see tokens that have locations of the type `L`.
pub trait Placing<L>: Copy {
    /// Whether their spans are offsets into the input.
    #[doc(hidden)]
    const HAS_TEXT: bool;

    /// The span of the token with this `number` and this `location`.
    #[doc(hidden)]
    fn span(location: &Range<L>, number: usize) -> Range<usize>;

    /// The tokens for these kinds and spans.
    #[doc(hidden)]
    fn checked(
        self,
        input: Input,
        tokens: impl Iterator<Item = (u32, Range<usize>)>,
    ) -> impl Iterator<Item = Checked>;

    /// `error` for the caller. `locate` gives the location of the tokens with some numbers.
    #[doc(hidden)]
    fn located<E>(error: Error<E>, locate: impl Fn(Range<usize>) -> Range<L>) -> Error<E, L>;
}

/// What spans are at the start of a parse with this placing.
pub(super) fn spans<L, P: Placing<L>>() -> Spans {
    match P::HAS_TEXT {
        true => Spans::NumberedOffsets,
        false => Spans::Numbers(0),
    }
}

/// Locations are offsets into the input, in this order.
#[derive(Clone, Copy)]
pub struct InText(pub Order);

impl Placing<usize> for InText {
    const HAS_TEXT: bool = true;

    #[inline]
    fn span(location: &Range<usize>, _: usize) -> Range<usize> {
        location.clone()
    }

    #[inline]
    fn checked(
        self,
        input: Input,
        tokens: impl Iterator<Item = (u32, Range<usize>)>,
    ) -> impl Iterator<Item = Checked> {
        token::checked(input, self.0, tokens)
    }

    fn located<E>(error: Error<E>, _: impl Fn(Range<usize>) -> Range<usize>) -> Error<E> {
        error
    }
}

/// There is no input, and the passes count tokens. Locations may be anything.
#[derive(Clone, Copy)]
pub struct NoText;

impl<L> Placing<L> for NoText {
    const HAS_TEXT: bool = false;

    #[inline]
    fn span(_: &Range<L>, number: usize) -> Range<usize> {
        number..number + 1
    }

    #[inline]
    fn checked(
        self,
        _: Input,
        tokens: impl Iterator<Item = (u32, Range<usize>)>,
    ) -> impl Iterator<Item = Checked> {
        tokens.map(|(kind, span)| Ok(RawToken::numbered(span.start, kind)))
    }

    fn located<E>(error: Error<E>, locate: impl Fn(Range<usize>) -> Range<L>) -> Error<E, L> {
        error.located(locate)
    }
}

/// Implemented by nothing, so that a parse with no text is a clear error where actions need it.
#[diagnostic::on_unimplemented(
    message = "this grammar uses the text of its tokens, so the parser needs that text",
    label = "this method takes only tokens",
    note = "call the method with `_tokens` in its name, as in `parse_tokens(text, tokens)`",
    note = "or give each token whose value is used a type, as in `token NAME -> String;`, \
            or `token \"async\" -> ();` if it only matters that it is there"
)]
pub trait NeedsNoText {}
