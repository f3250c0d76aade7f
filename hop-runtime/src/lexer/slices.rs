//! Lexing on several threads.
//!
//! The true lexer takes the first slice. Each other is lexed from a guessed state, and leaves
//! *checkpoints* at doubling distances. The join then takes the true lexer on from the end of one
//! slice until it stands on a checkpoint of the next, in the same state. From there both would do
//! the same, so it jumps to the guess's end. A wrong guess costs time, never correctness.
//!
//! # Example
//!
//! With `token NAME = r"[a-z]+"`, `","`, and comments from `#` to the end of the line, let the
//! second slice begin inside a comment:
//!
//! ```text
//! input        a, b # not, this⏎ c, d, e, f
//! slices       [ first ][ second          ]
//! true lexer   a, b # not, this⏎ c,
//! guess                 t, this⏎ c, d, e, f
//! checkpoints           1          2       3
//! ```
//!
//! A lexeme belongs to the slice where it starts, so the first slice ends with the comment. The
//! true lexer is then past checkpoint 1. It lexes `c,` and stands on checkpoint 2, so it jumps to
//! 3. The two tokens that it lexed go to the end of the first slice. The five that the guess had
//! before checkpoint 2 stay in its buffer, and are skipped.
//!
//! Had the slice begun inside a string, the guess would take every closing quote for an opening
//! one, and never fall into step. So it starts again when its first tokens make no sense in pairs.

use alloc::vec::Vec;
use core::ops::Range;

use super::Lexer;
use super::cursor::{Cursor, Stuck};
use super::guess::{Guess, MayFollow, likely_start};
use crate::buffer::Buffer;
use crate::sections;
use crate::team::{Team, panics};
use crate::token::{Input, RawToken, TokenSlice};

/// The tokens of each slice, and the span of the first text that is no token. They end before that.
type Lexed = (Vec<TokenSlice>, Result<(), Range<usize>>);

/// A slice's buffer is shrunk if it has this many tokens to spare, and a quarter of its length.
const MUCH_TO_SPARE: usize = 1024;

impl Lexer<'_> {
    /// Like [`run`](Self::run), in `slices` parts on all cores. Some parts may be empty.
    ///
    /// `may_follow` says whether a sentence can have two kinds of token in a row. It only steers
    /// the guesses.
    pub fn run_slices(&self, input: Input, slices: usize, may_follow: MayFollow) -> Lexed {
        let (end, team) = (input.bytes().len(), Team::new(0));
        self.cursor(input)
            .advance_in_slices(end, slices.max(1), team, may_follow)
    }
}

/// What a thread made of one slice.
enum Outcome {
    True(Buffer<'static, RawToken>, Result<(), Stuck>),
    Guessed(Guess),
}

impl Cursor<'_> {
    /// Like [`advance`](Self::advance), in `slices` parts.
    pub fn advance_in_slices(
        &mut self,
        limit: usize,
        slices: usize,
        team: Team,
        may_follow: MayFollow,
    ) -> Lexed {
        let (lexer, input) = (self.lexer, self.input);
        if !lexer.scanners.is_empty() {
            panics::wrap_hook();
        }
        // A long lexeme may have taken the cursor past the limit already.
        let whole = self.at.min(limit)..limit;
        let slice = |index| {
            let bound = |index| slice_start(input, &whole, index, slices);
            bound(index)..bound(index + 1)
        };

        let mut true_lexer = Some(&mut *self);
        let tasks = (0..slices).map(|index| (index, true_lexer.take()));
        let outcomes = team.each(tasks, |(index, true_lexer)| {
            let slice = slice(index);
            let mut tokens = buffer_for(&slice);
            if let Some(cursor) = true_lexer {
                let result = cursor.advance(slice.end, &mut tokens);
                trim(input, &mut tokens);
                return Outcome::True(tokens, result);
            }
            let mut guess = Guess::new(lexer, input, slice, may_follow, tokens);
            trim(input, &mut guess.tokens);
            Outcome::Guessed(guess)
        });

        let mut done = Vec::with_capacity(slices);
        for (index, outcome) in outcomes.into_iter().enumerate() {
            let result = match outcome {
                Outcome::True(mut tokens, result) => {
                    let buffer = tokens.take();
                    done.push(TokenSlice { buffer, skip: 0 });
                    result
                }
                Outcome::Guessed(guess) => self.join(guess, slice(index).end, &mut done),
            };
            if let Err(stuck) = result {
                return (done, Err(stuck.span));
            }
        }
        (done, Ok(()))
    }

    /// Goes on to `end`, using as much of `guess` as is right, and adds one slice to `done`.
    fn join(&mut self, guess: Guess, end: usize, done: &mut Vec<TokenSlice>) -> Result<(), Stuck> {
        let (mut tokens, mut skip) = (Buffer::default(), 0);
        let result = self.meet(&guess, end, &mut tokens).and_then(|met| {
            if let Some(guessed_before) = met {
                let previous = done.last_mut().expect("the first slice is not guessed");
                previous.buffer.reserve_exact(tokens.len());
                previous.buffer.extend_from_slice(&tokens);
                (tokens, skip) = (guess.tokens, guessed_before);
            }
            self.advance(end, &mut tokens)
        });
        let buffer = tokens.take();
        done.push(TokenSlice { buffer, skip });
        result
    }

    /// Lexes until a checkpoint fits, and jumps to the end of `guess`. Returns how many tokens the
    /// guess has before that checkpoint.
    fn meet(
        &mut self,
        guess: &Guess,
        end: usize,
        tokens: &mut Buffer<RawToken>,
    ) -> Result<Option<usize>, Stuck> {
        for checkpoint in &guess.checkpoints {
            // A scanner can take a wrong guess far past its slice.
            self.advance(checkpoint.at.min(end), tokens)?;
            if checkpoint.fits(self) {
                checkpoint.jump(&guess.checkpoints[guess.checkpoints.len() - 1], self);
                return Ok(Some(checkpoint.tokens));
            }
        }
        Ok(None)
    }
}

/// Where slice `index` of `whole` starts. It never falls as `index` rises.
fn slice_start(input: Input, whole: &Range<usize>, index: usize, slices: usize) -> usize {
    let even =
        |index| whole.start + (whole.len() as u128 * index as u128 / slices as u128) as usize;
    match index {
        0 => whole.start,
        _ if index == slices => whole.end,
        _ => likely_start(input, even(index)..even(index + 1)),
    }
}

/// Has room for dense text: pages that stay untouched cost nothing, and growing may copy.
fn buffer_for(slice: &Range<usize>) -> Buffer<'static, RawToken> {
    Vec::with_capacity(slice.len() / 4 + 16).into()
}

/// Gives back the room that sparse text did not need, but for a little that the join may fill.
fn trim(input: Input, tokens: &mut Buffer<RawToken>) {
    // A short input wastes little. And glibc reuses a block for the next parse only if it was freed
    // at full size; otherwise each parse maps its pages anew, which can double its time.
    if input.bytes().len() <= sections::SINGLE {
        return;
    }
    tokens.edit(|tokens| {
        let length = tokens.len();
        if tokens.capacity() - length > MUCH_TO_SPARE + length / 4 {
            tokens.shrink_to(length + length / 16 + 16);
        }
    });
}
