//! Lexes a slice from a guessed state. See [`super::slices`] for an example.
//!
//! Nothing here can make a result wrong, as the join checks each guess. The aim is only to be in
//! step with the true lexer soon, and to spend linear time on it.
//!
//! A guess never calls a scanner, which is the user's code and may rely on standing at a true
//! token. It ends its *run* there and starts another, so that the join lexes only the gap.

use alloc::vec::Vec;
use core::ops::Range;

use super::Lexer;
use super::cursor::{Cursor, Reason, Stuck};
use crate::buffer::Buffer;
use crate::token::{Input, RawToken};

/// How far to look for the start of a line.
const LINE_SEARCH: usize = 1024;
/// How many of an attempt's first tokens must make sense in pairs.
const PROBE: usize = 256;
/// After so many failures in a row, guessing skips ahead and tries another mode.
const PATIENCE: usize = 8;
/// How many bytes lie between the first two checkpoints. The distances then double.
const FIRST_DISTANCE: usize = 16;
/// A run of fewer bytes before a scanner is not worth its checkpoints.
const MIN_RUN: usize = 48;

/// Whether a sentence can have two kinds of token in a row. It only steers the guesses.
pub(super) type MayFollow<'a> = &'a (dyn Fn(u32, u32) -> bool + Sync);

/// One slice as lexed from a guessed state.
pub(super) struct Guess {
    pub tokens: Buffer<'static, RawToken>,
    /// In order. There are none if every attempt failed.
    pub runs: Vec<Run>,
}

/// What one attempt lexed.
pub(super) struct Run {
    /// In order. The first is where it started, and the last where it stopped.
    pub checkpoints: Vec<Checkpoint>,
}

/// The state of a guess between two lexemes.
pub(super) struct Checkpoint {
    pub at: usize,
    mode: u16,
    stack: Vec<u16>,
    /// How many of the guess's tokens precede it.
    pub tokens: usize,
    /// [`Cursor::lowest`] from here to the next checkpoint. Once the run is done, to its end.
    lowest: isize,
}

/// How an attempt ended.
enum Ending {
    /// At the end of the slice, or at a lexeme that may go on past it.
    Done,
    /// At a lexeme with a scanner. Nothing from `resume` on has been read.
    AtScanner { resume: usize },
    /// It looks wrong. It has read up to `reached`, and `retry` is a better place to start.
    Wrong { retry: usize, reached: usize },
}

impl Guess {
    /// Lexes `slice` into `tokens`, starting again a little later whenever they look wrong.
    pub fn new(
        lexer: &Lexer,
        input: Input,
        slice: Range<usize>,
        may_follow: MayFollow,
        mut tokens: Buffer<'static, RawToken>,
    ) -> Self {
        let mut runs = Vec::new();
        let (mut start, mut mode) = (slice.start, 0);
        // Where the search for the next run began, and how many of its attempts have failed.
        let (mut origin, mut failures) = (start, 0);
        // How many more bytes failed attempts may read.
        let mut budget = 2 * slice.len();
        while start < slice.end {
            let mut cursor = Cursor::new(lexer, input, start, slice.end);
            (cursor.mode, cursor.is_guess) = (mode, true);
            let kept = tokens.len();
            let (run, ending) = Run::attempt(&mut cursor, slice.end, may_follow, &mut tokens);
            match ending {
                Ending::Done => {
                    runs.push(run);
                    break;
                }
                Ending::AtScanner { resume } => {
                    if cursor.at - start >= MIN_RUN {
                        runs.push(run);
                    } else {
                        tokens.truncate(kept);
                    }
                    (start, mode) = (input.next_boundary(resume), cursor.mode);
                    (origin, failures) = (start, 0);
                }
                Ending::Wrong { retry, reached } => {
                    tokens.truncate(kept);
                    let Some(left) = budget.checked_sub(reached - start) else {
                        break;
                    };
                    budget = left;
                    failures += 1;
                    start = input.next_boundary(retry);
                    if failures % PATIENCE == 0 {
                        let further = start + (start - origin) / 2;
                        start = likely_start(input, further.min(slice.end)..slice.end);
                        mode = ((usize::from(mode) + 1) % lexer.tables.starts.len()) as u16;
                    }
                }
            }
        }
        Self { tokens, runs }
    }
}

impl Run {
    /// Lexes from `cursor` towards `end`, and notes checkpoints on the way.
    fn attempt(
        cursor: &mut Cursor,
        end: usize,
        may_follow: MayFollow,
        tokens: &mut Buffer<RawToken>,
    ) -> (Self, Ending) {
        let (start, first) = (cursor.at, tokens.len());
        let checkpoints = Vec::new();
        let mut run = Self { checkpoints };
        run.note_checkpoint(cursor, first);
        let ending = loop {
            if cursor.at >= end {
                break Ending::Done;
            }
            let last_checked = (tokens.len() - first).saturating_sub(1);
            let distance = (cursor.at - start).max(FIRST_DISTANCE);
            let outcome = cursor.advance(end.min(cursor.at + distance), tokens);
            if let Some(token) = first_of_odd_pair(&tokens[first..], last_checked, may_follow) {
                let (retry, reached) = (just_inside(token), cursor.at);
                break Ending::Wrong { retry, reached };
            }
            run.note_checkpoint(cursor, tokens.len());
            if let Err(stuck) = outcome {
                break judge(&stuck, start, tokens[first..].last());
            }
        };
        run.spread_lowest();
        (run, ending)
    }

    fn note_checkpoint(&mut self, cursor: &mut Cursor, tokens: usize) {
        if let Some(previous) = self.checkpoints.last_mut() {
            debug_assert!(previous.at <= cursor.at);
            previous.lowest = cursor.lowest;
        }
        cursor.lowest = cursor.stack.len() as isize;
        self.checkpoints.push(Checkpoint {
            at: cursor.at,
            mode: cursor.mode,
            stack: cursor.stack.clone(),
            tokens,
            lowest: cursor.lowest,
        });
    }

    /// Makes each checkpoint's `lowest` hold for all the rest of the run.
    fn spread_lowest(&mut self) {
        let mut lowest = isize::MAX;
        for checkpoint in self.checkpoints.iter_mut().rev() {
            lowest = lowest.min(checkpoint.lowest);
            checkpoint.lowest = lowest;
        }
    }
}

impl Checkpoint {
    /// Whether the run from here on is what `cursor` would lex.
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

    /// Moves `cursor`, which this checkpoint fits, to the `last` one of the same run.
    pub fn jump(&self, last: &Self, cursor: &mut Cursor) {
        debug_assert!(self.fits(cursor));
        let kept = self.never_popped();
        let popped = self.stack.len() - kept;
        cursor.stack.truncate(cursor.stack.len() - popped);
        cursor.stack.extend_from_slice(&last.stack[kept..]);
        (cursor.at, cursor.mode) = (last.at, last.mode);
    }

    /// How many modes at the bottom of the stack the rest of the run leaves alone.
    fn never_popped(&self) -> usize {
        self.lowest.max(0) as usize
    }
}

/// Among the first `tokens` of an attempt, the first from `from` on that the next cannot follow.
fn first_of_odd_pair<'t>(
    tokens: &'t [RawToken],
    from: usize,
    may_follow: MayFollow,
) -> Option<&'t RawToken> {
    let mut pairs = tokens.get(from..tokens.len().min(PROBE))?.windows(2);
    let odd = pairs.find(|pair| !may_follow(pair[0].label, pair[1].label))?;
    Some(&odd[0])
}

/// What to make of an attempt from `start` that got stuck after its `last` token.
fn judge(stuck: &Stuck, start: usize, last: Option<&RawToken>) -> Ending {
    let (at, reached) = (stuck.span.start, stuck.span.end);
    let wrong = |retry| Ending::Wrong { retry, reached };
    match stuck.reason {
        Reason::NoMatch | Reason::Unclosed => wrong(last.map_or(at + 1, just_inside)),
        Reason::NeedsScanner => Ending::AtScanner { resume: reached },
        Reason::Scanner | Reason::Unsure => unreachable!("it calls no scanner and no parser"),
        // A lexeme that swallows most of the slice is more likely a closing quote read as an
        // opening one.
        Reason::Window if at - start < stuck.span.len() / 8 => wrong(at + 1),
        Reason::Window => Ending::Done,
    }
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
