//! Finds the longest sentence that an input begins with. The ordinary passes then parse that.
//!
//! The forward pass follows the lexer until it refuses a token, so the work does not depend on how
//! much comes after. Mostly the sentence ends just there. If not, the slower error pass goes over
//! the same tokens, and asks after each whether the input could end. For `sum = N ++ "+"`:
//!
//! ```text
//! input        forward pass stops at   the sentence
//! 1 + 2 ; 3    `;`                     1 + 2
//! 1 + 2 + ;    `;`                     1 + 2, found by the error pass
//! ```

use core::ops::Range;

use crate::buffer::Buffer;
use crate::driver::diagnose;
use crate::error::{Cause, Error};
use crate::request::{Call, Request};
use crate::token::{Checked, INVALID, Order, RawToken, Spans, checked};

/// How many bytes are lexed at first. Each later step doubles them.
const FIRST_STEP: usize = 64;

/// Why no more tokens come.
enum Stop {
    End,
    /// Text that is no token, or an invalid token of the caller's.
    Invalid(Range<usize>),
    /// A token of the caller's with an unfit span.
    Bad(Range<usize>),
}

impl<C> Request<'_, C> {
    /// Cuts the input after the longest sentence that it begins with, and returns that offset.
    ///
    /// # Errors
    /// Those of a whole parse, if it begins with no sentence.
    pub fn keep_prefix<E>(&mut self) -> Result<usize, Error<E>> {
        self.0.keep_prefix().map_err(Error::widen)
    }

    /// Takes the longest sentence that these kinds and spans begin with, in place of the lexer's
    /// tokens. Returns how many tokens it has.
    ///
    /// # Errors
    /// Those of a whole parse, if they begin with no sentence.
    pub fn keep_prefix_of<E>(
        &mut self,
        order: Order,
        tokens: impl Iterator<Item = (u32, Range<usize>)>,
    ) -> Result<usize, Error<E>> {
        let tokens = &mut self.0.with_glue(checked(self.0.input, order, tokens));
        self.0.keep_prefix_of(tokens).map_err(Error::widen)
    }
}

impl Call<'_> {
    fn keep_prefix(&mut self) -> Result<usize, Error> {
        self.own_tokens()?;
        let mut tokens = match self.lexes_in_context() {
            true => self.prefix_in_context()?,
            false => self.prefix_by_steps()?,
        };
        let end = tokens.last().map_or(0, |token| token.end as usize);
        self.input = self.input.until(end);
        self.tokens = Some(Ok(tokens.take()));
        Ok(end)
    }

    fn prefix_by_steps(&mut self) -> Result<Buffer<'static, RawToken>, Error> {
        let (lexer, length) = (self.lexer, self.input.bytes().len());
        let mut cursor = lexer.cursor(self.input);
        let mut limit = FIRST_STEP / 2;
        self.sentence_from(&mut |tokens| {
            limit = length.min(limit.saturating_mul(2));
            match cursor.advance(limit, tokens) {
                Err(stuck) => Some(Stop::Invalid(stuck.span)),
                Ok(()) => (limit == length).then_some(Stop::End),
            }
        })
    }

    /// A contextual lexer stops by itself where no sentence goes on.
    fn prefix_in_context(&mut self) -> Result<Buffer<'static, RawToken>, Error> {
        let (call, length) = (self.clone(), self.input.bytes().len());
        self.sentence_from(&mut |tokens| {
            let mut reader = call.text_reader(call.lexer.cursor(call.input));
            let (forward, records) = (&mut call.forward(&mut []), &mut Buffer::default());
            if let Err(stuck) = reader.read(forward, length, tokens, records) {
                match reader.cursor.identify(&stuck) {
                    Ok(refused) => tokens.push(refused),
                    Err(span) => return Some(Stop::Invalid(span)),
                }
            }
            Some(Stop::End)
        })
    }

    /// The caller's `tokens` are taken one by one, since the next may be slow to come.
    pub(crate) fn keep_prefix_of(
        &mut self,
        tokens: &mut dyn Iterator<Item = Checked>,
    ) -> Result<usize, Error> {
        let mut sentence = self.sentence_from(&mut |all| match tokens.next() {
            None => Some(Stop::End),
            Some(Err(span)) => Some(Stop::Bad(span)),
            Some(Ok(token)) if token.label == INVALID => Some(Stop::Invalid(token.span())),
            Some(Ok(token)) => {
                all.push(token);
                None
            }
        })?;
        let count = sentence.len();
        self.count_tokens(count);
        self.tokens = Some(Ok(sentence.take()));
        Ok(count)
    }

    /// Notes where an input with no text ends.
    pub(crate) fn count_tokens(&mut self, count: usize) {
        if let Spans::Numbers(old) = &mut self.spans {
            *old = count as u32;
        }
    }

    /// The tokens of the longest sentence. Each call of `more` appends some tokens of the input.
    fn sentence_from(&mut self, more: &mut More) -> Result<Buffer<'static, RawToken>, Error> {
        let (mut tokens, refused, stop) = self.read_while_viable(more);
        if let Stop::Bad(span) = stop {
            return Err(Error::new(self.input, span, Cause::BadToken));
        }
        let viable = &tokens[..refused.unwrap_or(tokens.len())];
        let length = match self.is_sentence(viable) {
            true => Some(viable.len()),
            false => diagnose::longest_sentence(self.tables, self.start, viable),
        };
        if let Some(length) = length {
            tokens.truncate(length);
            return Ok(tokens);
        }
        if let Stop::Invalid(span) = stop {
            return Err(self.syntax_error(&mut tokens.iter(), Some(span)));
        }
        self.count_tokens(tokens.len());
        tokens.push(self.end_token());
        Err(self.syntax_error(&mut tokens.iter(), None))
    }

    /// Reads until the forward pass refuses a token, whose place is returned, or no more come.
    fn read_while_viable(
        &self,
        more: &mut More,
    ) -> (Buffer<'static, RawToken>, Option<usize>, Stop) {
        let (mut tokens, mut records) = (Buffer::default(), Buffer::default());
        let mut forward = self.forward(&mut []);
        loop {
            let parsed = tokens.len();
            let stop = more(&mut tokens);
            if let Err(read) = forward.run(&tokens[parsed..], &mut records) {
                return (tokens, Some(parsed + read), stop.unwrap_or(Stop::End));
            }
            if let Some(stop) = stop {
                return (tokens, None, stop);
            }
        }
    }

    fn is_sentence(&self, tokens: &[RawToken]) -> bool {
        let (forward, records) = (&mut self.forward(&mut []), &mut Buffer::default());
        forward.run(tokens, records).is_ok() && forward.run(&[self.end_token()], records).is_ok()
    }
}

type More<'a> = dyn FnMut(&mut Buffer<RawToken>) -> Option<Stop> + 'a;
