//! One call of a parser, from input to tree or value, on the calling thread.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use crate::code::{Code, Interpreted};
use crate::driver::forward::Forward;
use crate::driver::{self, Derivation, diagnose};
use crate::error::{Cause, Error};
use crate::lexer::Lexer;
use crate::pieces::Pieces;
use crate::tables::Tables;
use crate::text::Text;
use crate::token::{Input, RawToken};
use crate::tree::build::{self, Nodes};
use crate::tree::{Rule, Tree};
use crate::values::{self, Act, Source, Stacks};

/// Offsets are 32 bits, and the greatest few have other meanings.
const MAX_INPUT: usize = u32::MAX as usize - 15;

/// An input, and the parser to read it with.
pub struct Request<'input, C = Interpreted>(pub(crate) Call<'input>, pub(crate) PhantomData<fn() -> C>);

/// A request without the type of its code, so that what needs no specialising is compiled once.
pub struct Call<'input> {
    /// At the start of the input.
    pub(crate) forward: Forward<'input>,
    pub(crate) lexer: Lexer<'input>,
    pub(crate) start: usize,
    pub(crate) max_depth: usize,
    pub(crate) input: Input<'input>,
    /// The user's own tokens, or the span of the first that is unfit.
    pub(crate) tokens: Option<Result<Vec<RawToken>, Range<usize>>>,
}

impl<'input, C: Code> Request<'input, C> {
    /// `start` counts among the start rules. A `max_depth` of `usize::MAX` is no limit.
    #[inline]
    pub fn new(
        tables: &'input Tables,
        lexer: Lexer<'input>,
        start: usize,
        max_depth: usize,
        input: Input<'input>,
    ) -> Self {
        let forward = Forward::new(tables, C::forward, start);
        Self(Call { forward, lexer, start, max_depth, input, tokens: None }, PhantomData)
    }

    /// Uses these kinds and spans in place of the lexer's.
    pub fn with_tokens(mut self, tokens: impl Iterator<Item = (u32, Range<usize>)>) -> Self {
        let is_place = |offset: usize| match self.0.input {
            Input::Text(text) => text.is_char_boundary(offset),
            Input::Bytes(bytes) => offset <= bytes.len(),
        };
        let mut previous_end = 0;
        let checked = tokens.map(|(label, Range { start, end })| {
            if start < previous_end || end < start || !is_place(start) || !is_place(end) {
                return Err(start..end);
            }
            previous_end = end;
            Ok(RawToken { start: start as u32, end: end as u32, label })
        });
        self.0.tokens = Some(checked.collect());
        self
    }
}

impl<'input> Call<'input> {
    /// The user's own tokens, if the input is not too long and they are fit.
    pub(crate) fn own_tokens(&mut self) -> Result<Option<Vec<RawToken>>, Error> {
        let tokens = self.tokens.take().transpose();
        if self.input.bytes().len() > MAX_INPUT || matches!(&tokens, Ok(Some(tokens)) if tokens.len() > MAX_INPUT) {
            return Err(Error::new(self.input, 0..0, Cause::TooLong));
        }
        tokens.map_err(|span| Error::new(self.input, span, Cause::BadToken))
    }

    pub(crate) fn end_token(&self) -> RawToken {
        let end = self.input.bytes().len() as u32;
        RawToken { start: end, end, label: 0 }
    }

    pub(crate) fn syntax_error(&self, tokens: &Pieces<RawToken>, invalid: Option<Range<usize>>) -> Error {
        diagnose::error(
            self.forward.tables,
            self.start,
            self.input,
            &mut tokens.iter().flat_map(|it| it.as_slice()),
            invalid,
        )
    }

    pub(crate) fn derive(&mut self) -> Result<Derivation, Error> {
        let mut invalid = None;
        let mut tokens = self.own_tokens()?.unwrap_or_else(|| {
            let mut tokens = Vec::with_capacity(self.input.bytes().len() / 6 + 16);
            invalid = self.lexer.run(self.input, &mut tokens).err();
            tokens
        });
        let mut steps = None;
        if invalid.is_none() {
            tokens.push(self.end_token());
            steps = driver::derive(self.forward.clone(), &tokens);
        }
        let tokens = Pieces::whole(tokens, ());
        match steps {
            Some(steps) => Ok(Derivation { tokens, steps }),
            None => Err(self.syntax_error(&tokens, invalid)),
        }
    }

    pub(crate) fn limits_depth(&self) -> bool {
        self.max_depth != usize::MAX
    }

    pub(crate) fn check_depth(&self, tokens: &Pieces<RawToken>, nodes: &Nodes) -> Result<(), Error> {
        let Some((first, end)) = self.limits_depth().then(|| build::too_deep(tokens, nodes, self.max_depth)).flatten()
        else {
            return Ok(());
        };
        let span = Source::new(self.input.bytes(), tokens, &tokens.last).span(first, end);
        Err(Error::new(self.input, span, Cause::TooDeep { limit: self.max_depth }))
    }

    /// Builds the tree of a derivation.
    pub(crate) fn tree<C: Code, R: Rule>(
        &self,
        Derivation { mut tokens, steps }: Derivation,
    ) -> Result<Tree<'input, R>, Error> {
        let nodes = build::nodes::<C>(self.forward.tables, &mut tokens, &steps);
        self.check_depth(&tokens, &nodes)?;
        Ok(Tree::new(self.forward.tables, self.input, tokens, nodes))
    }

    /// Runs the actions of a derivation, in order.
    #[inline]
    pub(crate) fn evaluate<C: Code, T: Text + ?Sized, S: Stacks, E>(
        &self,
        Derivation { mut tokens, steps }: Derivation,
        act: impl Act<'input, T, S, E>,
    ) -> Result<S, Error<E>> {
        if self.limits_depth() {
            let nodes = build::nodes::<Interpreted>(self.forward.tables, &mut tokens, &steps);
            self.check_depth(&tokens, &nodes).map_err(Error::widen)?;
        }
        let text = T::of(self.input, 0..self.input.bytes().len());
        values::evaluate::<C, T, S, E>(self.forward.tables, text, &tokens, &steps, act)
    }
}

/// Which threads a parser works on: [`OneThread`], or `Threads` after `.threads(n)`.
pub trait Schedule: Copy {
    #[doc(hidden)]
    fn derive(self, request: &mut Call) -> Result<Derivation, Error>;

    #[doc(hidden)]
    fn tree<C: Code, R: Rule>(self, Request(mut request, _): Request<C>) -> Result<Tree<R>, Error> {
        let derivation = self.derive(&mut request)?;
        request.tree::<C, R>(derivation)
    }

    /// Runs the actions on the calling thread.
    #[doc(hidden)]
    #[inline]
    fn evaluate_in_order<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
        self,
        Request(mut request, _): Request<'input, C>,
        act: impl FnMut(&mut S, u16, values::Site<'_, 'input, T>) -> Result<(), E>,
    ) -> Result<S, Error<E>> {
        let derivation = self.derive(&mut request).map_err(Error::widen)?;
        request.evaluate::<C, T, S, E>(derivation, act)
    }
}

/// A schedule that can run actions with these stacks and errors. Threads need them to be `Send`.
pub trait Evaluate<S: Stacks, E>: Schedule {
    /// Runs the actions.
    #[inline]
    fn evaluate<'input, C: Code, T: Text + ?Sized>(
        self,
        request: Request<'input, C>,
        act: impl Fn(&mut S, u16, values::Site<'_, 'input, T>) -> Result<(), E> + Sync,
    ) -> Result<S, Error<E>> {
        self.evaluate_in_order(request, act)
    }
}

/// The schedule of a parser that works on the calling thread alone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OneThread;

/// The schedule that every parser starts with.
pub const ONE_THREAD: OneThread = OneThread;

impl Schedule for OneThread {
    fn derive(self, request: &mut Call) -> Result<Derivation, Error> {
        request.derive()
    }
}

impl<S: Stacks, E> Evaluate<S, E> for OneThread {}

/// The schedule of a parser after `.threads(n)`.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
pub struct Threads {
    pub(crate) count: usize,
    /// Overrides the number of slices, so that tests can cut small inputs.
    pub(crate) slices: Option<usize>,
}

impl Threads {
    #[doc(hidden)]
    pub const fn new(count: usize, slices: Option<usize>) -> Self {
        Self { count, slices }
    }
}

/// Implemented only with the `parallel` feature, so that `.threads(n)` without it is a clear error.
#[diagnostic::on_unimplemented(
    message = "`.threads(n)` needs the `parallel` feature of hop-runtime",
    label = "no threads without the feature",
    note = "in Cargo.toml, give the hop-runtime dependency `features = [\"parallel\"]`"
)]
pub trait MayUseThreads {}

#[cfg(feature = "parallel")]
impl<S: Schedule> MayUseThreads for S {}
