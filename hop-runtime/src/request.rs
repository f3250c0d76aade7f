//! One call of a parser, from input to tree or value, on the calling thread.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use crate::buffer::{Buffer, InlineStorage, inline_storage};
use crate::code::{Code, Interpreted};
use crate::depth::MaxDepth;
use crate::driver::forward::{Forward, ForwardFn};
use crate::driver::text::{TextFn, TextReader};
use crate::driver::{self, asked, diagnose};
use crate::error::{Cause, Error};
use crate::lexer::{Cursor, Lexer, Stuck};
use crate::sections;
use crate::segments::Segments;
use crate::tables::Tables;
use crate::text::Text;
use crate::token::{Checked, Input, Order, RawToken, Spans, checked, collected};
use crate::tree::build::{self, Nodes};
use crate::tree::{Rule, Tree};
use crate::values::{self, Act, Source, Stacks};

/// Offsets are 32 bits, and the greatest few have other meanings.
const MAX_INPUT: usize = u32::MAX as usize - 15;

/// An input, and the parser to read it with.
pub struct Request<'input, C = Interpreted>(
    pub(crate) Call<'input>,
    pub(crate) PhantomData<fn() -> C>,
);

/// A request without the type of its code, so that what needs no specialising is compiled once.
#[derive(Clone)]
pub(crate) struct Call<'input> {
    pub(crate) tables: &'input Tables,
    forward: ForwardFn,
    forward_text: TextFn,
    pub(crate) lexer: Lexer<'input>,
    pub(crate) start: usize,
    pub(crate) max_depth: MaxDepth,
    pub(crate) input: Input<'input>,
    /// The longest input that is one section.
    single_section: usize,
    /// The user's own tokens, or the span of the first that is unfit.
    pub(crate) tokens: Option<Result<Vec<RawToken>, Range<usize>>>,
    pub(crate) spans: Spans,
}

impl<'input, C: Code> Request<'input, C> {
    /// `start` counts among the start rules.
    #[inline]
    pub fn new(
        tables: &'input Tables,
        lexer: impl Into<Lexer<'input>>,
        start: usize,
        max_depth: MaxDepth,
        input: Input<'input>,
    ) -> Self {
        Self(
            Call {
                tables,
                forward: C::forward,
                forward_text: C::forward_text,
                lexer: lexer.into(),
                start,
                max_depth,
                input,
                single_section: sections::SINGLE,
                tokens: None,
                spans: Spans::Offsets,
            },
            PhantomData,
        )
    }

    /// Uses these kinds and spans in place of the lexer's.
    pub fn with_tokens(self, tokens: impl Iterator<Item = (u32, Range<usize>)>) -> Self {
        self.with_tokens_in(Order::Kept, tokens)
    }

    /// The same, for tokens that need keep only this `order`.
    pub fn with_tokens_in(
        mut self,
        order: Order,
        tokens: impl Iterator<Item = (u32, Range<usize>)>,
    ) -> Self {
        let expected = tokens.size_hint().0;
        let tokens = checked(self.0.input, order, tokens);
        self.0.tokens = Some(match C::MAY_LEX_IN_CONTEXT {
            true => collected(expected, self.0.with_glue(tokens)),
            false => collected(expected, tokens),
        });
        self
    }

    /// The tokens that the lexer gives, at least up to the first error. Tools explain errors by them.
    #[doc(hidden)]
    pub fn lexed(mut self) -> Vec<RawToken> {
        let (mut tokens, mut steps) = (Buffer::default(), Buffer::default());
        _ = self.0.derive_quickly::<C>(&mut tokens, &mut steps);
        tokens.to_vec()
    }

    /// Reads an input of more than `bytes` in sections, so that tests need no long one.
    pub fn with_sections(mut self, bytes: usize) -> Self {
        self.0.single_section = bytes.max(1);
        self
    }
}

impl<'input> Call<'input> {
    /// The forward pass, at the start of the input.
    #[inline]
    pub fn forward<'a>(&'a self, storage: &'a mut InlineStorage) -> Forward<'a> {
        Forward::new(self.tables, self.forward, self.start, storage)
    }

    /// Feeds a forward pass from a contextual lexer's `cursor`.
    pub fn text_reader<'a>(&'a self, cursor: Cursor<'a>) -> TextReader<'a> {
        TextReader::new(cursor, self.forward_text, self.tables, self.start)
    }

    /// Whether its tokens come from a contextual lexer.
    #[inline(always)]
    pub fn lexes_in_context(&self) -> bool {
        self.tokens.is_none() && self.lexer.extras.is_contextual()
    }

    /// The caller's `tokens`, glued where the grammar has them so.
    pub fn with_glue<'a, I: Iterator<Item = Checked> + 'a>(
        &self,
        tokens: I,
    ) -> impl Iterator<Item = Checked> + use<'a, I>
    where
        'input: 'a,
    {
        let forward = Forward::new(self.tables, self.forward, self.start, &mut []);
        let first = self.lexer.cursor(self.input).offset();
        asked::with_glue((forward, self.start), (self.lexer.extras, first), tokens)
    }

    /// The user's own tokens, if the input is not too long and they are fit.
    #[inline]
    pub fn own_tokens(&mut self) -> Result<Option<Vec<RawToken>>, Error> {
        if self.tokens.is_none() && self.input.bytes().len() <= MAX_INPUT {
            return Ok(None);
        }
        let tokens = self.tokens.take().transpose();
        let has_too_many = matches!(&tokens, Ok(Some(tokens)) if tokens.len() > MAX_INPUT);
        if self.input.bytes().len() > MAX_INPUT || has_too_many {
            return Err(Error::new(self.input, 0..0, Cause::TooLong));
        }
        tokens.map_err(|span| Error::new(self.input, span, Cause::BadToken))
    }

    pub fn sections(&self) -> impl Iterator<Item = Range<usize>> {
        sections::of(self.input, self.single_section)
    }

    /// The token that stands for the end of the input.
    pub fn end_token(&self) -> RawToken {
        let end = match self.spans {
            Spans::Numbers(count) => count,
            _ => self.input.bytes().len() as u32,
        };
        RawToken {
            start: end,
            end,
            label: 0,
        }
    }

    /// How many bytes the input has, or with no text about how many it would have.
    #[cfg(feature = "parallel")]
    pub fn length(&self) -> usize {
        match self.spans {
            Spans::Numbers(count) => sections::usual_bytes(count as usize),
            _ => self.input.bytes().len(),
        }
    }

    pub fn text<T: Text + ?Sized>(&self) -> &'input T {
        T::of(self.input, 0..self.input.bytes().len())
    }

    /// The first error in `tokens`, which the forward pass refused or which end at `invalid` text.
    pub fn syntax_error(
        &self,
        tokens: &mut dyn Iterator<Item = &RawToken>,
        invalid: Option<Range<usize>>,
    ) -> Error {
        let tokens = &mut tokens.copied();
        diagnose::error(self.tables, self.start, self.input, tokens, invalid)
    }

    /// The error after `tokens`, where a contextual lexer's `cursor` got `stuck`.
    #[cold]
    pub fn lexing_error<'t>(
        &self,
        tokens: impl Iterator<Item = &'t RawToken>,
        cursor: &mut Cursor,
        stuck: &Stuck,
    ) -> Error {
        let found = cursor.identify(stuck);
        let tokens = &mut tokens.copied().chain(found.clone().ok());
        diagnose::error(self.tables, self.start, self.input, tokens, found.err())
    }

    /// As [`derive`](Self::derive). Inlined into a method of a generated parser, it leaves out most
    /// of the set-up, which is more than a short input takes to parse.
    #[inline(always)]
    fn derive_quickly<C: Code>(
        &mut self,
        tokens: &mut Buffer<RawToken>,
        steps: &mut Buffer<u16>,
    ) -> Result<(), Error> {
        if C::MAY_LEX_IN_CONTEXT && self.lexes_in_context() {
            return self.derive_in_context(tokens, steps);
        }
        if self.tokens.is_some() || self.input.bytes().len() > sections::SHORT {
            return self.derive(tokens, steps);
        }
        self.lex_and_finish(tokens, steps)
    }

    /// Writes the tokens of a sentence, with the end of the input last, and its steps.
    #[inline(never)]
    fn derive(
        &mut self,
        tokens: &mut Buffer<RawToken>,
        steps: &mut Buffer<u16>,
    ) -> Result<(), Error> {
        let length = self.input.bytes().len();
        if let Some(own) = self.own_tokens()? {
            *tokens = own.into();
            self.finish(
                &mut self.forward(&mut inline_storage::<16>()),
                tokens,
                0,
                steps,
            )
        } else if length > self.single_section {
            self.derive_in_sections(tokens, steps)
        } else {
            tokens.reserve(sections::usual_tokens(length));
            self.lex_and_finish(tokens, steps)
        }
    }

    #[inline(always)]
    fn lex_and_finish(
        &self,
        tokens: &mut Buffer<RawToken>,
        steps: &mut Buffer<u16>,
    ) -> Result<(), Error> {
        if let Err(span) = self.lexer.run(self.input, tokens) {
            return Err(self.syntax_error(&mut tokens.iter(), Some(span)));
        }
        self.finish(
            &mut self.forward(&mut inline_storage::<16>()),
            tokens,
            0,
            steps,
        )
    }

    /// Ends `tokens`, of which `forward` has read the first `parsed`, and runs the rest of both
    /// passes.
    #[inline(always)]
    fn finish(
        &self,
        forward: &mut Forward,
        tokens: &mut Buffer<RawToken>,
        parsed: usize,
        steps: &mut Buffer<u16>,
    ) -> Result<(), Error> {
        tokens.push(self.end_token());
        if driver::derive(forward, &tokens[parsed..], steps) {
            return Ok(());
        }
        Err(self.syntax_error(&mut tokens.iter(), None))
    }

    /// As [`derive`](Self::derive), with the forward pass following the lexer after each section.
    #[inline(never)]
    fn derive_in_sections(
        &self,
        tokens: &mut Buffer<RawToken>,
        records: &mut Buffer<u16>,
    ) -> Result<(), Error> {
        let mut cursor = self.lexer.cursor(self.input);
        let forward = &mut self.forward(&mut []);
        for section in self.sections() {
            let parsed = tokens.len();
            tokens.reserve(sections::tokens_to_reserve(self.input, &section, parsed));
            if let Err(stuck) = cursor.advance(section.end, tokens) {
                return Err(self.syntax_error(&mut tokens.iter(), Some(stuck.span)));
            }
            let fresh = &tokens[parsed..];
            records.reserve(fresh.len() * 2);
            if forward.run(fresh, records).is_err() {
                return Err(self.syntax_error(&mut tokens.iter(), None));
            }
        }
        self.finish(forward, tokens, tokens.len(), records)
    }

    /// As [`derive`](Self::derive), with a contextual lexer.
    #[inline(never)]
    pub fn derive_in_context(
        &mut self,
        tokens: &mut Buffer<RawToken>,
        records: &mut Buffer<u16>,
    ) -> Result<(), Error> {
        self.own_tokens()?;
        let storage = &mut inline_storage::<16>();
        let forward = &mut self.forward(storage);
        let mut reader = self.text_reader(self.lexer.cursor(self.input));
        for section in self.sections() {
            if section.end > sections::SHORT {
                let more = sections::tokens_to_reserve(self.input, &section, tokens.len());
                tokens.reserve(more);
                records.reserve(more * 2);
            }
            if let Err(stuck) = reader.read(forward, section.end, tokens, records) {
                return Err(self.lexing_error(tokens.iter(), &mut reader.cursor, &stuck));
            }
        }
        self.finish(forward, tokens, tokens.len(), records)
    }

    /// The nodes of a sentence, if they are not too deep.
    pub fn nodes<C: Code>(
        &self,
        tokens: &mut Segments<RawToken>,
        steps: &[u16],
    ) -> Result<Nodes, Error> {
        let nodes = build::nodes::<C>(self.tables, tokens, steps);
        self.max_depth
            .check_nodes(self.tables, self.input, tokens, &nodes)?;
        Ok(nodes)
    }

    /// The tree, on the calling thread.
    pub fn tree<C: Code, R: Rule>(&mut self) -> Result<Tree<'input, R>, Error> {
        let step_storage = &mut inline_storage::<16>();
        let (mut tokens, mut steps) = (Buffer::default(), Buffer::new(step_storage));
        if C::MAY_LEX_IN_CONTEXT && self.lexes_in_context() {
            self.derive_in_context(&mut tokens, &mut steps)?;
        } else {
            self.derive(&mut tokens, &mut steps)?;
        }
        let mut tokens = Segments::whole(tokens.take(), ());
        let nodes = self.nodes::<C>(&mut tokens, &steps)?;
        Ok(Tree::new(self.tables, self.input, tokens, nodes))
    }

    /// Runs the actions, all on the calling thread.
    #[inline]
    pub fn evaluate<C: Code, T: Text + ?Sized, S: Stacks, E>(
        &mut self,
        stacks: &mut S,
        act: impl Act<'input, T, S, E>,
    ) -> Result<(), Error<E>> {
        let (token_storage, step_storage) =
            (&mut inline_storage::<48>(), &mut inline_storage::<16>());
        let (mut tokens, mut steps) = (Buffer::new(token_storage), Buffer::new(step_storage));
        self.derive_quickly::<C>(&mut tokens, &mut steps)
            .map_err(Error::widen)?;
        self.max_depth
            .check_steps(self.tables, self.input, &mut tokens, &steps)
            .map_err(Error::widen)?;
        values::evaluate::<C, T, S, E>(
            self.tables,
            Source::whole(self.text(), &tokens),
            &steps,
            stacks,
            act,
        )
    }
}

/// Which threads a parser works on: [`OneThread`], or `Threads` after `.threads(n)`.
pub trait Schedule: Copy {
    #[doc(hidden)]
    const HAS_THREADS: bool = true;

    #[doc(hidden)]
    fn tree<C: Code, R: Rule>(self, request: Request<C>) -> Result<Tree<R>, Error>;

    /// Runs the actions on the calling thread.
    #[doc(hidden)]
    fn evaluate_in_order<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
        self,
        request: &mut Request<'input, C>,
        stacks: &mut S,
        act: impl FnMut(&mut S, u16, values::Site<'_, 'input, T>) -> Result<(), E>,
    ) -> Result<(), Error<E>>;
}

/// A schedule that can run actions with these stacks and errors. Threads need them to be `Send`.
pub trait Evaluate<S: Stacks, E>: Schedule {
    /// Runs the actions. The start rule's value is left on its stack.
    #[inline]
    fn evaluate<'input, C: Code, T: Text + ?Sized>(
        self,
        request: &mut Request<'input, C>,
        stacks: &mut S,
        act: impl Fn(&mut S, u16, values::Site<'_, 'input, T>) -> Result<(), E> + Sync,
    ) -> Result<(), Error<E>> {
        self.evaluate_in_order(request, stacks, act)
    }
}

/// The schedule of a parser that works on the calling thread alone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OneThread;

/// The schedule that every parser starts with.
pub const ONE_THREAD: OneThread = OneThread;

impl Schedule for OneThread {
    const HAS_THREADS: bool = false;

    fn tree<C: Code, R: Rule>(self, mut request: Request<C>) -> Result<Tree<R>, Error> {
        request.0.tree::<C, R>()
    }

    #[inline]
    fn evaluate_in_order<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
        self,
        request: &mut Request<'input, C>,
        stacks: &mut S,
        act: impl FnMut(&mut S, u16, values::Site<'_, 'input, T>) -> Result<(), E>,
    ) -> Result<(), Error<E>> {
        request.0.evaluate::<C, T, S, E>(stacks, act)
    }
}

impl<S: Stacks, E> Evaluate<S, E> for OneThread {}

/// The schedule of a parser after `.threads(n)`.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
pub struct Threads {
    pub(crate) count: usize,
    /// Overrides the number of slices, so that tests can slice small inputs.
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
