//! Lexing on several threads.
//!
//! Each slice is lexed from a guessed state, and leaves checkpoints at doubling distances. The true
//! lexer then goes from the end of one slice until it stands on a checkpoint of the next, in the
//! same state, and jumps to that slice's end. A wrong guess costs time, never correctness.

use super::cursor::{Cursor, Reason};
use super::{Lexer, next_boundary};
use crate::buffer::Buffer;
use crate::token::{Input, RawToken, TokenSlice};
use alloc::vec::Vec;
use core::ops::Range;

/// How far a guess looks for the start of a line.
const LINE_SEARCH: usize = 1024;
/// How many of a guess's first tokens must make sense in pairs.
const PROBE: usize = 256;
/// After so many failures in a row, guessing skips ahead and tries another mode.
const PATIENCE: usize = 8;

type MayFollow<'a> = &'a (dyn Fn(u32, u32) -> bool + Sync);

/// The state of a guess between two lexemes.
struct Checkpoint {
    at: usize,
    mode: u16,
    stack: Vec<u16>,
    /// How many tokens precede it.
    tokens: usize,
    /// [`Cursor::lowest`] for the rest of the guess.
    lowest: isize,
}

/// One slice as lexed from a guessed state. The last checkpoint is where it stopped.
#[derive(Default)]
struct Guess {
    tokens: Buffer<'static, RawToken>,
    checkpoints: Vec<Checkpoint>,
}

/// A guess that looks wrong.
struct Failure {
    /// A better place to start.
    retry: usize,
    /// How far it may have read.
    reached: usize,
}

impl Lexer<'_> {
    /// Like [`run`](Self::run), in `slices` parts on the current rayon pool. Some parts may be
    /// empty.
    ///
    /// `may_follow` says whether a sentence can have two kinds of token in a row. It only steers
    /// the guesses.
    pub fn run_slices(
        &self,
        input: Input,
        slices: usize,
        may_follow: MayFollow,
    ) -> (Vec<TokenSlice>, Result<(), Range<usize>>) {
        let (first, length, slices) =
            (self.first_offset(input), input.bytes().len(), slices.max(1));
        let even = |index: usize| {
            first + ((length - first) as u128 * index as u128 / slices as u128) as usize
        };
        let cut = |index: usize| match index {
            0 => first,
            _ if index == slices => length,
            _ => likely_start(input, even(index), even(index + 1)),
        };
        let guess = |index| self.guess(input, cut(index)..cut(index + 1), index == 0, may_follow);
        let guesses = crate::parallel::pool::each(0..slices, guess);

        let mut cursor = Cursor::new(self, input, first, length);
        let mut done: Vec<TokenSlice> = Vec::with_capacity(slices);
        for (index, guess) in guesses.into_iter().enumerate() {
            if let Err(span) = join(&mut cursor, guess, cut(index + 1), &mut done) {
                done.resize_with(slices, TokenSlice::default);
                return (done, Err(span));
            }
        }
        (done, Ok(()))
    }

    /// Lexes `range`, starting again a little later whenever the tokens look wrong. `sure` says
    /// that they cannot be.
    fn guess(&self, input: Input, range: Range<usize>, sure: bool, may_follow: MayFollow) -> Guess {
        let mut guess = Guess::default();
        // Only a hint: pages that stay untouched cost nothing, and growing may copy.
        _ = guess
            .tokens
            .edit(|tokens| tokens.try_reserve(range.len() / 4 + 16));
        let (mut start, mut failures, mut budget) = (range.start, 0, 2 * range.len());
        while start < range.end {
            let mut cursor = Cursor::new(self, input, start, range.end);
            cursor.mode = (failures / PATIENCE % self.tables.starts.len()) as u16;
            let Err(failure) = guess.attempt(cursor, range.end, sure, may_follow) else {
                break;
            };
            guess.tokens.truncate(0);
            guess.checkpoints.clear();
            let Some(rest) = budget.checked_sub(failure.reached - start) else {
                break;
            };
            (budget, failures) = (rest, failures + 1);
            start = next_boundary(input, failure.retry);
            if failures % PATIENCE == 0 {
                start = likely_start(
                    input,
                    range.end.min(start + (start - range.start) / 2),
                    range.end,
                );
            }
        }
        let mut lowest = isize::MAX;
        for checkpoint in guess.checkpoints.iter_mut().rev() {
            lowest = lowest.min(checkpoint.lowest);
            checkpoint.lowest = lowest;
        }
        guess
    }
}

impl Guess {
    fn attempt(
        &mut self,
        mut cursor: Cursor,
        end: usize,
        sure: bool,
        may_follow: MayFollow,
    ) -> Result<(), Failure> {
        let (start, mut checked) = (cursor.at, 0);
        self.mark(&mut cursor);
        while cursor.at < end {
            let limit = end.min(cursor.at + (cursor.at - start).max(16));
            let outcome = cursor.advance(limit, &mut self.tokens);
            if !sure {
                // Starting just inside a string that should not be one swaps what is quoted and
                // what is not.
                let inside = |token: &RawToken| token.start as usize + 1;
                let head = &self.tokens[checked..self.tokens.len().min(PROBE)];
                if let Some(pair) = head
                    .windows(2)
                    .find(|pair| !may_follow(pair[0].label, pair[1].label))
                {
                    return Err(Failure {
                        retry: inside(&pair[0]),
                        reached: cursor.at,
                    });
                }
                checked += head.len().saturating_sub(1);
                if let Err(stop) = &outcome {
                    let (retry, reached) = (
                        self.tokens.last().map_or(cursor.at + 1, inside),
                        stop.span.end,
                    );
                    match stop.reason {
                        Reason::NoMatch => return Err(Failure { retry, reached }),
                        Reason::Scanner => {
                            return Err(Failure {
                                retry,
                                reached: end,
                            });
                        }
                        // A lexeme that swallows most of the slice is more likely a closing quote
                        // read as an opening one.
                        Reason::Window if cursor.at - start < stop.span.len() / 8 => {
                            return Err(Failure {
                                retry: cursor.at + 1,
                                reached,
                            });
                        }
                        Reason::Window => {}
                    }
                }
            }
            self.mark(&mut cursor);
            if outcome.is_err() {
                break;
            }
        }
        Ok(())
    }

    fn mark(&mut self, cursor: &mut Cursor) {
        if let Some(previous) = self.checkpoints.last_mut() {
            previous.lowest = cursor.lowest;
        }
        cursor.lowest = cursor.stack.len() as isize;
        let Cursor {
            at, mode, lowest, ..
        } = *cursor;
        self.checkpoints.push(Checkpoint {
            at,
            mode,
            stack: cursor.stack.clone(),
            tokens: self.tokens.len(),
            lowest,
        });
    }
}

impl Checkpoint {
    /// Moves `cursor` to `last` if the guess from here on is what it would have lexed.
    fn jump(&self, last: &Self, cursor: &mut Cursor) -> bool {
        // Only the modes that the guess went on to pop must agree, so slices of one long nest still
        // join.
        let kept = self.lowest.max(0) as usize;
        let popped = &self.stack[kept..];
        let agrees = if self.lowest < 0 {
            cursor.stack == popped
        } else {
            cursor.stack.ends_with(popped)
        };
        if cursor.at != self.at || cursor.mode != self.mode || !agrees {
            return false;
        }
        cursor.stack.truncate(cursor.stack.len() - popped.len());
        cursor.stack.extend_from_slice(&last.stack[kept..]);
        (cursor.at, cursor.mode) = (last.at, last.mode);
        true
    }
}

/// Takes the true lexer to `end`, using as much of `guess` as is right, and adds one slice to
/// `done`.
fn join(
    cursor: &mut Cursor,
    guess: Guess,
    end: usize,
    done: &mut Vec<TokenSlice>,
) -> Result<(), Range<usize>> {
    let (mut tokens, mut skip) = (Buffer::default(), 0);
    let mut outcome = Ok(());
    for checkpoint in &guess.checkpoints {
        outcome = cursor.advance(checkpoint.at, &mut tokens);
        if outcome.is_err() {
            break;
        }
        if checkpoint.jump(&guess.checkpoints[guess.checkpoints.len() - 1], cursor) {
            // The first slice is joined at its first checkpoint, with nothing before it.
            if let Some(previous) = done.last_mut() {
                previous.buffer.extend(&*tokens);
            }
            (tokens, skip) = (guess.tokens, checkpoint.tokens);
            break;
        }
    }
    let outcome = outcome.and_then(|()| cursor.advance(end, &mut tokens));
    done.push(TokenSlice {
        buffer: tokens.take(),
        skip,
    });
    outcome.map_err(|stop| stop.span)
}

/// A place from `from` to about `to` that is likely to be between tokens: the start of a line, if
/// one is near.
fn likely_start(input: Input, from: usize, to: usize) -> usize {
    let near = &input.bytes()[from..to.min(from + LINE_SEARCH)];
    next_boundary(
        input,
        near.iter()
            .position(|&byte| byte == b'\n')
            .map_or(from, |newline| from + newline + 1),
    )
}
