//! The tokens of a grammar with `tokens Type;`, which bring their own values and locations.
//!
//! The passes need only kinds. So generated code *classifies* each token as it comes: it finds the
//! kind, and moves any value to the queue for its type. Locations go to a list. Actions then fetch
//! both by the token's number:
//!
//! ```text
//! number      0           1       2            3       4
//! item        Name("a")   Plus    Number(7)    Plus    Name("b")
//! kinds       NAME        "+"     NUMBER       "+"     NAME
//! names       0: "a"                                   4: "b"
//! numbers                         2: 7
//! ```

mod item;
mod placing;

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::code::Code;
use crate::error::{Cause, Error, ErrorKind};
use crate::recover::{self, MAX_ERRORS};
use crate::request::{Request, Schedule};
use crate::text::Text;
use crate::token::{INVALID, MAX_HINT, Order, collected};
use crate::tree::{Rule, Tree};
use crate::values::Site;
pub use item::IntoToken;
use item::Item;
use placing::Placing;
pub use placing::{InText, NeedsNoText, NoText};

/// Recovery stops reading after so many failures in a row, since some lexers repeat one for ever.
const MAX_FAILURES_IN_A_ROW: usize = 10_000;

/// The values of one type, each with the number of its token, in order.
pub struct Queue<T>(VecDeque<(u32, T)>);

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T> Queue<T> {
    /// Adds the value of the token with this `number`.
    #[inline]
    pub fn put(&mut self, number: u32, value: T) {
        self.0.push_back((number, value));
    }

    /// Takes the value of the token at `site`, and drops the earlier ones, which nothing took.
    #[inline]
    pub fn take<X: Text + ?Sized>(&mut self, site: &Site<X>) -> T {
        let wanted = site.numbers().start as u32;
        loop {
            let (number, value) = self
                .0
                .pop_front()
                .expect("tokens are used in order, and once");
            if number == wanted {
                return value;
            }
        }
    }
}

/// Finds the kind of a token, or 0 if it has none, and puts its value into the queues.
pub trait Classify<T, Q>: FnMut(T, u32, &mut Q) -> u32 {}

impl<T, Q, F: FnMut(T, u32, &mut Q) -> u32> Classify<T, Q> for F {}

/// What is kept of the caller's tokens. `Q` is a tree of pairs of queues.
pub struct OwnTokens<L, E, Q> {
    /// The values.
    pub queues: Q,
    /// One for each token.
    locations: Vec<Range<L>>,
    /// The numbers of the invalid tokens in order, each with the lexer's error until that is
    /// reported.
    failures: Vec<(usize, Option<E>)>,
    /// Whether reading stopped at [`MAX_FAILURES_IN_A_ROW`].
    has_given_up: bool,
}

impl<L, E, Q: Default> Default for OwnTokens<L, E, Q> {
    fn default() -> Self {
        Self {
            queues: Q::default(),
            locations: Vec::new(),
            failures: Vec::new(),
            has_given_up: false,
        }
    }
}

impl<L: Clone + Default, E, Q> OwnTokens<L, E, Q> {
    /// Gives `request` all of `tokens`.
    ///
    /// # Errors
    /// At the first that is invalid, or at an earlier one that no sentence allows.
    #[inline]
    pub fn read<C, T, P: Placing<L>>(
        &mut self,
        request: &mut Request<C>,
        placing: P,
        tokens: impl IntoIterator<Item: IntoToken<T, L, E>>,
        classify: impl Classify<T, Q>,
    ) -> Result<(), Error<E, L>> {
        self.read_up_to(1, request, placing, tokens, classify);
        let call = &request.0;
        if let Some(Ok(tokens)) = &call.tokens
            && let Some((last, valid)) = tokens.split_last()
            && last.label == INVALID
        {
            let error = call.syntax_error(&mut valid.iter(), Some(last.span()));
            return Err(self.error(placing, error.widen()));
        }
        Ok(())
    }

    /// Gives `request` all of `tokens`, the invalid ones too, for a parse with recovery.
    pub fn read_damaged<C, T>(
        &mut self,
        request: &mut Request<C>,
        placing: impl Placing<L>,
        tokens: impl IntoIterator<Item: IntoToken<T, L, E>>,
        classify: impl Classify<T, Q>,
    ) {
        self.read_up_to(MAX_FAILURES_IN_A_ROW, request, placing, tokens, classify);
    }

    /// Gives `request` the longest sentence that `tokens` begin with, and returns its length.
    ///
    /// # Errors
    /// Those of a whole parse, if they begin with no sentence.
    pub fn read_prefix<C, T, P: Placing<L>>(
        &mut self,
        request: &mut Request<C>,
        placing: P,
        tokens: impl IntoIterator<Item: IntoToken<T, L, E>>,
        mut classify: impl Classify<T, Q>,
    ) -> Result<usize, Error<E, L>> {
        let call = &mut request.0;
        call.spans = placing::spans::<L, P>();
        let classified = (tokens.into_iter()).map(|item| self.add::<T, P>(item, &mut classify));
        let length = call.keep_prefix_of(&mut placing.checked(call.input, classified));
        length.map_err(|error| self.error(placing, error.widen()))
    }

    /// Reads `tokens` to their end, or through the first run of so many `failures`.
    #[inline]
    fn read_up_to<C, T, P: Placing<L>>(
        &mut self,
        failures: usize,
        request: &mut Request<C>,
        placing: P,
        tokens: impl IntoIterator<Item: IntoToken<T, L, E>>,
        mut classify: impl Classify<T, Q>,
    ) {
        let (call, mut tokens) = (&mut request.0, tokens.into_iter());
        let expected = tokens.size_hint().0.min(MAX_HINT);
        self.locations.reserve(expected);
        let mut in_a_row = 0;
        let classified = core::iter::from_fn(|| {
            let item = (in_a_row < failures).then(|| tokens.next())??;
            let (kind, span) = self.add::<T, P>(item, &mut classify);
            in_a_row = if kind == INVALID { in_a_row + 1 } else { 0 };
            Some((kind, span))
        });
        call.tokens = Some(collected(expected, placing.checked(call.input, classified)));
        self.has_given_up = in_a_row == MAX_FAILURES_IN_A_ROW;
        call.spans = placing::spans::<L, P>();
        call.count_tokens(self.locations.len());
    }

    /// Keeps the value and the location of the next token. Returns its kind and its span.
    #[inline]
    fn add<T, P: Placing<L>>(
        &mut self,
        item: impl IntoToken<T, L, E>,
        classify: &mut impl Classify<T, Q>,
    ) -> (u32, Range<usize>) {
        let number = self.locations.len();
        let (kind, location) = match item.into_item(number) {
            Item::Token(token, location) => {
                match classify(token, number as u32, &mut self.queues) {
                    0 => self.fail(None, Some(location)),
                    kind => (kind, location),
                }
            }
            Item::Failure(error, location) => self.fail(error, location),
        };
        let span = P::span(&location, number);
        self.locations.push(location);
        (kind, span)
    }

    #[cold]
    fn fail(&mut self, error: Option<E>, location: Option<Range<L>>) -> (u32, Range<L>) {
        let number = self.locations.len();
        self.failures.push((number, error));
        (
            INVALID,
            location.unwrap_or_else(|| self.locate(number..number)),
        )
    }

    /// Where the tokens at `site` stand.
    #[inline]
    pub fn span<X: Text + ?Sized>(&self, site: &Site<X>) -> Range<L> {
        self.locate(site.numbers())
    }

    /// What lies between the last token of `site` and the next.
    #[inline]
    pub fn gap<X: Text + ?Sized>(&self, site: &Site<X>) -> Range<L> {
        let Range { start, end } = site.numbers_in_gap();
        let after_last = self.locate(start..start);
        match self.locations.get(end) {
            Some(next) => after_last.start..next.start.clone(),
            None => after_last,
        }
    }

    /// Where the tokens with these `numbers` stand. With none, the place after the previous token.
    #[inline]
    fn locate(&self, numbers: Range<usize>) -> Range<L> {
        let end = match self.locations.get(numbers.end.wrapping_sub(1)) {
            Some(last) => last.end.clone(),
            None => L::default(),
        };
        match self.locations.get(numbers.start) {
            Some(first) if numbers.start < numbers.end => first.start.clone()..end,
            _ => end.clone()..end,
        }
    }

    /// `error` with the caller's locations, and with the lexer's error if it is about one.
    #[cold]
    pub fn error<P: Placing<L>>(&mut self, _: P, mut error: Error<E>) -> Error<E, L> {
        if error.kind() == ErrorKind::InvalidText
            && let Some(number) = error.token_index()
            && let Ok(place) = self.failures.binary_search_by_key(&number, |it| it.0)
        {
            error.blame_token(self.failures[place].1.take());
        }
        P::located(error, |numbers| self.locate(numbers))
    }

    /// The same for the `errors` of a parse of `input` with recovery. One repair may skip several
    /// of the lexer's errors, so the others are added here.
    pub fn errors<P: Placing<L>>(
        &mut self,
        input: &(impl Text + ?Sized),
        placing: P,
        mut errors: Vec<Error<E>>,
    ) -> Vec<Error<E, L>> {
        let repaired = errors.iter_mut().rfind(|it| it.repair().is_some());
        if let Some(last) = repaired.filter(|_| self.has_given_up) {
            let limit = format!("no token was read after {MAX_FAILURES_IN_A_ROW} invalid ones");
            last.add_limit(&limit);
        }
        let about_tokens = errors.iter().filter(|it| it.token_index().is_some());
        let left = MAX_ERRORS.saturating_sub(about_tokens.count());
        let mut all = Vec::from_iter(errors.into_iter().map(|it| self.error(placing, it)));

        let failures = mem::take(&mut self.failures).into_iter();
        for (number, failure) in failures.filter(|it| it.1.is_some()).take(left) {
            let span = P::span(&self.locations[number], number);
            let expected = Default::default();
            let mut error = Error::new(input.input(), span, Cause::InvalidText { expected });
            error.blame_token(failure);
            let place = all.partition_point(|it| it.token_index().is_some_and(|it| it <= number));
            all.insert(place, self.error(placing, error.at_token(number)));
        }
        all
    }
}

impl<E, Q> OwnTokens<usize, E, Q> {
    /// The tree of `tokens`.
    ///
    /// # Errors
    /// If they are no sentence, or the lexer fails.
    pub fn tree<'input, C: Code, R: Rule, T>(
        &mut self,
        schedule: impl Schedule,
        mut request: Request<'input, C>,
        tokens: impl IntoIterator<Item: IntoToken<T, usize, E>>,
        classify: impl Classify<T, Q>,
    ) -> Result<Tree<'input, R>, Error<E>> {
        self.read(&mut request, InText(Order::Kept), tokens, classify)?;
        schedule.tree(request).map_err(Error::widen)
    }

    /// The tree of any `tokens`, and their errors.
    pub fn recover<'input, C: Code, R: Rule, T>(
        &mut self,
        schedule: impl Schedule,
        mut request: Request<'input, C>,
        tokens: impl IntoIterator<Item: IntoToken<T, usize, E>>,
        classify: impl Classify<T, Q>,
    ) -> (Tree<'input, R>, Vec<Error<E>>) {
        let (input, placing) = (request.0.input, InText(Order::Kept));
        self.read_damaged(&mut request, placing, tokens, classify);
        let (tree, errors) = recover::recover(schedule, request);
        let errors = errors.into_iter().map(Error::widen).collect();
        (tree, self.errors(input.bytes(), placing, errors))
    }
}
