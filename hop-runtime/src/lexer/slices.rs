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
//!
//! Only the true lexer calls scanners, so each call is one that one thread would make, in the same
//! order. A guess has one run of checkpoints between each two scanned lexemes, and the join meets
//! each run as above.

use alloc::vec::Vec;
use core::ops::Range;

use super::Lexer;
use super::cursor::{Cursor, Stuck};
use super::guess::{Guess, MayFollow, Run, likely_start};
use crate::buffer::Buffer;
use crate::sections;
use crate::team::Team;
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
        let (end, team) = (input.bytes().len(), &Team::new(0));
        self.cursor(input)
            .advance_in_slices(end, slices.max(1), team, may_follow)
    }
}

/// What a thread made of one slice.
enum Outcome {
    True(Buffer<'static, RawToken>, Result<(), Stuck>),
    Guessed(Guess),
}

/// The tokens of one slice, as the join has put them together. Nothing is copied yet.
#[derive(Default)]
struct Joined {
    /// What the slice's thread lexed.
    sliced: Buffer<'static, RawToken>,
    /// The slice begins with this part of `sliced`, which stays in place.
    head: Range<usize>,
    /// What the join lexed after that.
    own: Buffer<'static, RawToken>,
    /// Later parts of `sliced`, each with the number of `own` tokens that precede it.
    inserts: Vec<(usize, Range<usize>)>,
}

impl Joined {
    fn into_slice(mut self) -> TokenSlice {
        let inserted: usize = self.inserts.iter().map(|(_, part)| part.len()).sum();
        let (mut tail, mut copied) = (Vec::with_capacity(self.own.len() + inserted), 0);
        for (preceding, part) in self.inserts {
            tail.extend_from_slice(&self.own[copied..preceding]);
            tail.extend_from_slice(&self.sliced[part]);
            copied = preceding;
        }
        tail.extend_from_slice(&self.own[copied..]);

        let (mut buffer, skip) = (self.sliced.take(), self.head.start);
        buffer.truncate(self.head.end);
        buffer.reserve_exact(tail.len());
        buffer.extend_from_slice(&tail);
        TokenSlice { buffer, skip }
    }
}

impl Cursor<'_> {
    /// Like [`advance`](Self::advance), in `slices` parts.
    pub fn advance_in_slices(
        &mut self,
        limit: usize,
        slices: usize,
        team: &Team,
        may_follow: MayFollow,
    ) -> Lexed {
        let (lexer, input) = (self.lexer, self.input);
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
        let mut outcomes = outcomes.into_iter().enumerate();
        let result = outcomes.try_for_each(|(index, outcome)| match outcome {
            Outcome::True(sliced, result) => {
                done.push(Joined {
                    head: 0..sliced.len(),
                    sliced,
                    ..Joined::default()
                });
                result
            }
            Outcome::Guessed(guess) => self.join(guess, slice(index).end, &mut done),
        });
        let done = if done.iter().all(|it| it.inserts.is_empty()) {
            done.into_iter().map(Joined::into_slice).collect()
        } else {
            team.each(done.into_iter(), Joined::into_slice)
        };
        (done, result.map_err(|stuck| stuck.span))
    }

    /// Goes on to `end`, using as much of `guess` as is right, and adds one slice to `done`.
    fn join(&mut self, guess: Guess, end: usize, done: &mut Vec<Joined>) -> Result<(), Stuck> {
        let mut joined = Joined {
            sliced: guess.tokens,
            ..Joined::default()
        };
        let result = guess.runs.iter().try_for_each(|run| {
            match self.meet(run, &mut joined.own)? {
                Some(part) if joined.head.is_empty() => {
                    let previous = done.last_mut().expect("the first slice is not guessed");
                    previous.own.extend(joined.own.take());
                    joined.head = part;
                }
                Some(part) => joined.inserts.push((joined.own.len(), part)),
                None => {}
            }
            Ok(())
        });
        let result = result.and_then(|()| self.advance(end, &mut joined.own));
        done.push(joined);
        result
    }

    /// Lexes until a checkpoint fits, and jumps to the end of `run`. Returns which of the guess's
    /// tokens it has jumped over.
    fn meet(
        &mut self,
        run: &Run,
        tokens: &mut Buffer<RawToken>,
    ) -> Result<Option<Range<usize>>, Stuck> {
        let last = run.checkpoints.last().expect("a run has a start");
        for checkpoint in &run.checkpoints {
            self.advance(checkpoint.at, tokens)?;
            if checkpoint.fits(self) {
                checkpoint.jump(last, self);
                return Ok(Some(checkpoint.tokens..last.tokens));
            }
        }
        Ok(None)
    }
}

/// Where slice `index` of `whole` starts. It never falls as `index` rises.
pub(crate) fn slice_start(
    input: Input,
    whole: &Range<usize>,
    index: usize,
    slices: usize,
) -> usize {
    let even =
        |index| whole.start + (whole.len() as u128 * index as u128 / slices as u128) as usize;
    match index {
        0 => whole.start,
        _ if index == slices => whole.end,
        _ => likely_start(input, even(index)..even(index + 1)),
    }
}

/// Has capacity for dense text: pages that stay untouched cost nothing, and growing may copy.
fn buffer_for(slice: &Range<usize>) -> Buffer<'static, RawToken> {
    Vec::with_capacity(slice.len() / 4 + 16).into()
}

/// Gives back the capacity that sparse text did not need, but for a little that the join may fill.
pub(crate) fn trim(input: Input, tokens: &mut Buffer<RawToken>) {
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
