//! What the caller's lexer may yield.

use core::ops::Range;

/// An item of your own lexer, for a grammar with `tokens T;`, `location L;` and `error E;`.
///
/// | item | as from |
/// | --- | --- |
/// | `(T, Range<L>)` | |
/// | `(Result<T, X>, Range<L>)` | logos's `spanned()` |
/// | `(Option<T>, Range<L>)`, where `None` is no token | a lexer whose error says nothing |
/// | `Result<(T, Range<L>), X>` | |
/// | `(L, T, L)`, `Result<(L, T, L), X>` | a lexer for lalrpop |
/// | `T`, `Result<T, X>` | a lexer with no locations; spans then count tokens |
///
/// `X` must be `Into<E>`. An `Err` with no range stands just after the previous token.
#[diagnostic::on_unimplemented(
    message = "the parser cannot take `{Self}` as a token",
    label = "this must yield `{T}`, with or without a range of `{L}`",
    note = "an item may be `(token, start..end)`, `(start, token, end)` or `token`, \
            in a `Result` or not, or `(Result<token, _>, start..end)`",
    note = "the lexer's error must be `Into<{E}>`: name it in the grammar, with `error Type;`",
    note = "if that error is `()`, add `.map(|(token, span)| (token.ok(), span))`"
)]
pub trait IntoToken<T, L, E> {
    /// What it says. `number` items came before it.
    #[doc(hidden)]
    fn into_item(self, number: usize) -> Item<T, L, E>;
}

/// Any item in one shape.
pub enum Item<T, L, E> {
    Token(T, Range<L>),
    Failure(Option<E>, Option<Range<L>>),
}

impl<T, L, E> IntoToken<T, L, E> for (T, Range<L>) {
    #[inline]
    fn into_item(self, _: usize) -> Item<T, L, E> {
        Item::Token(self.0, self.1)
    }
}

impl<T, L, E> IntoToken<T, L, E> for (L, T, L) {
    #[inline]
    fn into_item(self, _: usize) -> Item<T, L, E> {
        Item::Token(self.1, self.0..self.2)
    }
}

impl<T, E> IntoToken<T, usize, E> for T {
    #[inline]
    fn into_item(self, number: usize) -> Item<T, usize, E> {
        Item::Token(self, number..number + 1)
    }
}

#[diagnostic::do_not_recommend]
impl<T, L, E, X: Into<E>> IntoToken<T, L, E> for (Result<T, X>, Range<L>) {
    #[inline]
    fn into_item(self, _: usize) -> Item<T, L, E> {
        match self.0 {
            Ok(token) => Item::Token(token, self.1),
            Err(error) => Item::Failure(Some(error.into()), Some(self.1)),
        }
    }
}

impl<T, L, E> IntoToken<T, L, E> for (Option<T>, Range<L>) {
    #[inline]
    fn into_item(self, _: usize) -> Item<T, L, E> {
        match self.0 {
            Some(token) => Item::Token(token, self.1),
            None => Item::Failure(None, Some(self.1)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T, L, E, X: Into<E>> IntoToken<T, L, E> for Result<(T, Range<L>), X> {
    #[inline]
    fn into_item(self, number: usize) -> Item<T, L, E> {
        unless_failed(self, number)
    }
}

#[diagnostic::do_not_recommend]
impl<T, L, E, X: Into<E>> IntoToken<T, L, E> for Result<(L, T, L), X> {
    #[inline]
    fn into_item(self, number: usize) -> Item<T, L, E> {
        unless_failed(self, number)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, X: Into<E>> IntoToken<T, usize, E> for Result<T, X> {
    #[inline]
    fn into_item(self, number: usize) -> Item<T, usize, E> {
        (self, number..number + 1).into_item(number)
    }
}

#[inline]
fn unless_failed<T, L, E>(
    result: Result<impl IntoToken<T, L, E>, impl Into<E>>,
    number: usize,
) -> Item<T, L, E> {
    match result {
        Ok(item) => item.into_item(number),
        Err(error) => Item::Failure(Some(error.into()), None),
    }
}
