//! The sink that runs actions. [`recovering`] has another, for input with errors.

mod ledger;
pub(crate) mod recovering;
mod stacks;

use alloc::vec::Vec;
use core::ops::Range;

use crate::code::Code;
use crate::error::{Cause, Error};
use crate::segments::{Segment, Segments};
use crate::tables::Tables;
use crate::tables::layout::{Output, TokenBits};
use crate::text::Text;
use crate::token::RawToken;
use crate::walk::{self, Sink, Subject};
pub use stacks::{FromStorage, Stack, Stacks};

/// The input as actions see it.
pub(crate) struct Source<'a, 'input, T: ?Sized> {
    pub text: &'input T,
    /// The segment in which most tokens are found, without those that do not count, and the place
    /// of its first.
    near: (&'a [RawToken], u32),
    /// All segments, if there are others.
    far: Option<&'a Segments<RawToken>>,
    /// If repairs have changed the numbers of the caller's tokens: the same tokens, with those
    /// numbers as their spans.
    pub numbered: Option<&'a [RawToken]>,
}

impl<'a, 'input, T: Text + ?Sized> Source<'a, 'input, T> {
    pub fn whole(text: &'input T, tokens: &'a [RawToken]) -> Self {
        Self {
            text,
            near: (tokens, 0),
            far: None,
            numbered: None,
        }
    }

    pub fn new(
        text: &'input T,
        tokens: &'a Segments<RawToken>,
        near: &'a Segment<RawToken>,
    ) -> Self {
        Self {
            text,
            near: (near.as_slice(), near.start),
            far: Some(tokens),
            numbered: None,
        }
    }

    #[inline(always)]
    fn token(&self, index: u32) -> &RawToken {
        let (near, first) = self.near;
        near.get(index.wrapping_sub(first) as usize)
            .unwrap_or_else(|| far_token(self.far, index))
    }

    /// The bytes of the tokens from `first` up to `end`. With none, the place after the previous
    /// token.
    #[inline(always)]
    pub fn span(&self, first: u32, end: u32) -> Range<usize> {
        let last = end.checked_sub(1).map_or(0, |last| self.token(last).end);
        let start = if first < end {
            self.token(first).start
        } else {
            last
        };
        start as usize..last as usize
    }

    #[cold]
    #[inline(never)]
    fn span_of_failure(&self, first: u32, end: u32) -> Range<usize> {
        self.span(first, end)
    }
}

#[inline(never)]
fn far_token(tokens: Option<&Segments<RawToken>>, index: u32) -> &RawToken {
    tokens.expect("every token is in some segment").get(index)
}

#[cold]
fn numbers_after_repairs(numbered: &[RawToken], first: u32, end: u32) -> Range<usize> {
    Source::whole("", numbered).span(first, end)
}

/// What an action applies to.
pub struct Site<'a, 'input, T: ?Sized> {
    source: &'a Source<'a, 'input, T>,
    subject: Subject,
}

impl<'input, T: Text + ?Sized> Site<'_, 'input, T> {
    /// The bytes that it matched.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let subject = self.subject;
        if !subject.is_token {
            return self.source.span(subject.first_token, subject.end_token);
        }
        let token = self.source.token(subject.first_token);
        token.span()
    }

    /// The bytes between the last token and the next. At the end of the input there are none.
    #[inline]
    pub fn gap(&self) -> Range<usize> {
        let next = self.subject.end_token;
        let (start, next) = (self.source.span(next, next).end, self.source.token(next));
        match TokenBits(next.label).kind() {
            0 => start..start,
            _ => start..next.start as usize,
        }
    }

    /// The numbers of the tokens that it matched, as the caller gave them.
    #[inline(always)]
    pub(crate) fn numbers(&self) -> Range<usize> {
        self.numbers_of(self.subject.first_token, self.subject.end_token)
    }

    /// The numbers of the caller's tokens between the last token and the next. Only a repair leaves
    /// any there.
    #[inline]
    pub(crate) fn numbers_in_gap(&self) -> Range<usize> {
        let next = self.subject.end_token;
        self.numbers_of(next, next).end..self.numbers_of(next, next + 1).start
    }

    #[inline(always)]
    fn numbers_of(&self, first: u32, end: u32) -> Range<usize> {
        match self.source.numbered {
            None => first as usize..end as usize,
            Some(tokens) => numbers_after_repairs(tokens, first, end),
        }
    }

    /// The text that it matched.
    #[inline(always)]
    pub fn text(&self) -> &'input T {
        &self.source.text[self.span()]
    }

    /// For a list, how many values lie under its first item.
    #[inline(always)]
    pub fn base(&self) -> usize {
        self.subject.base as usize
    }
}

/// A grammar's actions: runs the one with the given number.
pub trait Act<'input, T: ?Sized + 'input, S, E>:
    FnMut(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E>
{
}

impl<'input, T: ?Sized + 'input, S, E, F: FnMut(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E>>
    Act<'input, T, S, E> for F
{
}

/// Runs actions on typed stacks.
pub(crate) struct Evaluator<'a, 'input, T: ?Sized, S, F, E> {
    pub source: Source<'a, 'input, T>,
    pub stacks: &'a mut S,
    act: F,
    /// In a slice, each stack's height at the latest cut.
    pub floors: Vec<u32>,
    /// For each cut, the stacks that grew, then [`Growth::END_OF_CUT`].
    pub growth: Vec<Growth>,
    error: core::marker::PhantomData<fn() -> E>,
}

/// How many values a cut has on one stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Growth {
    pub stack: u32,
    pub count: u32,
}

impl Growth {
    /// No other has a count of 0.
    pub const END_OF_CUT: Self = Self { stack: 0, count: 0 };
}

/// An action that failed, with the bytes that it matched.
pub(crate) struct Failed<E>(E, Range<usize>);

impl<E> Failed<E> {
    #[cold]
    pub fn error<T: Text + ?Sized>(self, text: &T) -> Error<E> {
        Error::new(text.input(), self.1, Cause::Action(self.0))
    }
}

impl<'a, 'input, T: ?Sized, S: Stacks, F, E> Evaluator<'a, 'input, T, S, F, E> {
    pub fn new(source: Source<'a, 'input, T>, stacks: &'a mut S, act: F) -> Self {
        Self {
            source,
            stacks,
            act,
            floors: Vec::new(),
            growth: Vec::new(),
            error: core::marker::PhantomData,
        }
    }
}

impl<'input, T: Text + ?Sized, S: Stacks, F: Act<'input, T, S, E>, E> Sink
    for Evaluator<'_, 'input, T, S, F, E>
{
    type Stop = Failed<E>;
    const OUTPUT: Output = Output::Values;

    #[inline(always)]
    fn height(&self, stack: u16) -> u32 {
        self.stacks.height(stack.into()) as u32
    }

    fn owns_top(&self, stack: u16) -> bool {
        self.height(stack) > self.floors[usize::from(stack)]
    }

    #[inline(always)]
    fn act(&mut self, action: u16, subject: Subject) -> Result<(), Failed<E>> {
        // A closure here would give `subject` an address, and so a copy for every action.
        let (source, first, end) = (&self.source, subject.first_token, subject.end_token);
        match (self.act)(self.stacks, action, Site { source, subject }) {
            Ok(()) => Ok(()),
            Err(error) => Err(Failed(error, source.span_of_failure(first, end))),
        }
    }

    fn cut(&mut self) {
        for (stack, floor) in self.floors.iter_mut().enumerate() {
            let height = self.stacks.height(stack) as u32;
            debug_assert!(height >= *floor, "a slice pops no value of an earlier cut");
            if height > *floor {
                self.growth.push(Growth {
                    stack: stack as u32,
                    count: height - *floor,
                });
            }
            *floor = height;
        }
        self.growth.push(Growth::END_OF_CUT);
    }
}

/// Runs all the actions of a sentence, in order. The start rule's value is left on its stack.
#[inline]
pub(crate) fn evaluate<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
    tables: &Tables,
    source: Source<'_, 'input, T>,
    steps: &[u16],
    stacks: &mut S,
    act: impl Act<'input, T, S, E>,
) -> Result<(), Error<E>> {
    if tables.value_ops.is_empty() {
        return Ok(());
    }
    let text = source.text;
    let outcome = walk::whole::<C, _>(tables, steps, &mut Evaluator::new(source, stacks, act));
    outcome.map_err(|failed| failed.error(text))
}
