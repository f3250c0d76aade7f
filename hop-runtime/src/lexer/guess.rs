//! Lexes a slice from a guessed state. See [`super::slices`] for an example.
//!
//! Nothing here can make a result wrong, as the join checks each guess. The aim is only to be in
//! step with the true lexer soon, and to spend linear time on it.

use alloc::vec::Vec;
use core::ops::Range;

use super::cursor::{Cursor, Reason, Stuck};
use super::{Lexer, ScannerFn, scanner};
use crate::buffer::Buffer;
use crate::team::panics;
use crate::token::{Input, RawToken};

/// How far to look for the start of a line.
const LINE_SEARCH: usize = 1024;
/// How many of an attempt's first tokens must make sense in pairs.
const PROBE: usize = 256;
/// After so many failures in a row, guessing skips ahead and tries another mode.
const PATIENCE: usize = 8;
/// How many bytes lie between the first two checkpoints. The distances then double.
const FIRST_DISTANCE: usize = 16;

/// Whether a sentence can have two kinds of token in a row. It only steers the guesses.
pub(super) type MayFollow<'a> = &'a (dyn Fn(u32, u32) -> bool + Sync);

/// One slice as lexed from a guessed state.
pub(super) struct Guess {
    pub tokens: Buffer<'static, RawToken>,
    /// In order, and the last is where it stopped. There are none if every attempt failed.
    pub checkpoints: Vec<Checkpoint>,
}

/// The state of a guess between two lexemes.
pub(super) struct Checkpoint {
    pub at: usize,
    mode: u16,
    stack: Vec<u16>,
    /// How many tokens precede it.
    pub tokens: usize,
    /// [`Cursor::lowest`] from here to the next checkpoint. Once the guess is done, to its end.
    lowest: isize,
}

/// An attempt that looks wrong.
struct Failure {
    /// A better place to start.
    retry: usize,
    /// How far it may have read.
    reached: usize,
}

impl Guess {
    /// Lexes `slice` into `tokens`, starting again a little later whenever they look wrong.
    pub fn new(
        lexer: &Lexer,
        input: Input,
        slice: Range<usize>,
        may_follow: MayFollow,
        tokens: Buffer<'static, RawToken>,
    ) -> Self {
        let checkpoints = Vec::new();
        let mut guess = Self {
            tokens,
            checkpoints,
        };
        let (mut start, mut failures) = (slice.start, 0);
        // How many more bytes failed attempts may read.
        let mut budget = 2 * slice.len();
        while start < slice.end {
            let mut cursor = Cursor::new(lexer, input, start, slice.end);
            cursor.mode = (failures / PATIENCE % lexer.tables.starts.len()) as u16;
            cursor.scan = scan_where_no_token_may_start;
            let Err(failure) = guess.attempt(cursor, slice.end, may_follow) else {
                break;
            };
            guess.tokens.truncate(0);
            guess.checkpoints.clear();

            let wasted = failure.reached - start;
            if wasted > budget {
                break;
            }
            budget -= wasted;
            failures += 1;
            start = input.next_boundary(failure.retry);
            if failures % PATIENCE == 0 {
                let further = start + (start - slice.start) / 2;
                start = likely_start(input, further.min(slice.end)..slice.end);
            }
        }
        guess.spread_lowest();
        guess
    }

    /// Lexes from `cursor` towards `end`, and notes checkpoints on the way.
    fn attempt(
        &mut self,
        mut cursor: Cursor,
        end: usize,
        may_follow: MayFollow,
    ) -> Result<(), Failure> {
        let start = cursor.at;
        self.note_checkpoint(&mut cursor);
        while cursor.at < end {
            let last_checked = self.tokens.len().saturating_sub(1);
            let distance = (cursor.at - start).max(FIRST_DISTANCE);
            let outcome = cursor.advance(end.min(cursor.at + distance), &mut self.tokens);
            if let Some(token) = self.first_of_odd_pair(last_checked, may_follow) {
                return Err(Failure {
                    retry: just_inside(token),
                    reached: cursor.at,
                });
            }
            self.note_checkpoint(&mut cursor);
            if let Err(stuck) = outcome {
                return self.judge(&stuck, start..end);
            }
        }
        Ok(())
    }

    /// Among the first tokens, the first from `from` on that the next cannot follow.
    fn first_of_odd_pair(&self, from: usize, may_follow: MayFollow) -> Option<&RawToken> {
        let probed = self.tokens.get(from..self.tokens.len().min(PROBE))?;
        let mut pairs = probed.windows(2);
        let odd = pairs.find(|pair| !may_follow(pair[0].label, pair[1].label))?;
        Some(&odd[0])
    }

    /// Whether to keep an attempt at `range` that got stuck. The join then lexes the rest.
    fn judge(&self, stuck: &Stuck, range: Range<usize>) -> Result<(), Failure> {
        let at = stuck.span.start;
        let in_last_token = self.tokens.last().map_or(at + 1, just_inside);
        let (retry, reached) = match stuck.reason {
            Reason::NoMatch => (in_last_token, stuck.span.end),
            // The scanner was not asked, so nothing speaks against the attempt.
            Reason::Scanner if !panics::CAN_CATCH => return Ok(()),
            Reason::Scanner => (in_last_token, range.end),
            // A lexeme that swallows most of the slice is more likely a closing quote read as an
            // opening one.
            Reason::Window if at - range.start < stuck.span.len() / 8 => (at + 1, stuck.span.end),
            Reason::Window => return Ok(()),
        };
        Err(Failure { retry, reached })
    }

    fn note_checkpoint(&mut self, cursor: &mut Cursor) {
        if let Some(previous) = self.checkpoints.last_mut() {
            debug_assert!(previous.at <= cursor.at);
            previous.lowest = cursor.lowest;
        }
        cursor.lowest = cursor.stack.len() as isize;
        self.checkpoints.push(Checkpoint {
            at: cursor.at,
            mode: cursor.mode,
            stack: cursor.stack.clone(),
            tokens: self.tokens.len(),
            lowest: cursor.lowest,
        });
    }

    /// Makes each checkpoint's `lowest` hold for all the rest of the guess.
    fn spread_lowest(&mut self) {
        let mut lowest = isize::MAX;
        for checkpoint in self.checkpoints.iter_mut().rev() {
            lowest = lowest.min(checkpoint.lowest);
            checkpoint.lowest = lowest;
        }
    }
}

impl Checkpoint {
    /// Whether the guess from here on is what `cursor` would lex.
    pub fn fits(&self, cursor: &Cursor) -> bool {
        if cursor.at != self.at || cursor.mode != self.mode {
            return false;
        }
        // The guess popped an empty stack, so the true one must run out there too.
        if self.lowest < 0 {
            return cursor.stack == self.stack;
        }
        // Only the modes that it went on to pop must agree, so slices of one long nest still join.
        cursor.stack.ends_with(&self.stack[self.never_popped()..])
    }

    /// Moves `cursor`, which this checkpoint fits, to the `last` one of the same guess.
    pub fn jump(&self, last: &Self, cursor: &mut Cursor) {
        debug_assert!(self.fits(cursor));
        let kept = self.never_popped();
        let popped = self.stack.len() - kept;
        cursor.stack.truncate(cursor.stack.len() - popped);
        cursor.stack.extend_from_slice(&last.stack[kept..]);
        (cursor.at, cursor.mode) = (last.at, last.mode);
    }

    /// How many modes at the bottom of the stack the rest of the guess leaves alone.
    fn never_popped(&self) -> usize {
        self.lowest.max(0) as usize
    }
}

/// A scanner may rely on what stands at the start of a true token. So its panic here is only a
/// refusal. If a token does start here, the join calls it again, and that panic counts.
fn scan_where_no_token_may_start(scanner: ScannerFn, input: Input, start: usize) -> Option<usize> {
    if !panics::CAN_CATCH {
        return None;
    }
    panics::ignore(|| scanner::token_end(scanner, input, start))?
}

/// If `token` is a string that should not be one, starting here swaps what is quoted and what is
/// not.
fn just_inside(token: &RawToken) -> usize {
    token.start as usize + 1
}

/// A place in `range`, or just after it, that is likely to be between tokens: the start of a line,
/// if one is near.
pub(super) fn likely_start(input: Input, range: Range<usize>) -> usize {
    let near = &input.bytes()[range.start..range.end.min(range.start + LINE_SEARCH)];
    match near.iter().position(|&byte| byte == b'\n') {
        Some(newline) => input.next_boundary(range.start + newline + 1),
        None => input.next_boundary(range.start),
    }
}
