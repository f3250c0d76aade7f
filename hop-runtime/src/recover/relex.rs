//! Lexes all of a damaged input with a contextual lexer.
//!
//! What follows an error can only be lexed on some repair of it. So at each error a few edits are
//! tried, each with the lexer going on from there, and the tokens are those of the best. The search
//! for repairs then has these tokens to edit, as it has any others.
//!
//! In a template, where text runs until `{{`, and code is names with `.` between them:
//!
//! ```text
//! {{ a b }} c {{ d }}      the error is at `b`
//!
//! edit           tokens from there
//! insert `}}`    ` b }} c `  {{  d  }}
//! insert `.`     b  }}  ` c `  {{  d  }}        wins: it explains more of the text
//! ```

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::close::Closer;
use super::lex::Lexed;
use super::search;
use super::stacks::{Stack, Stacks};
use crate::driver::exact::END;
use crate::lexer::{Cursor, Parser, Stuck, Unsure};
use crate::request::Call;
use crate::token::{INVALID, RawToken};

/// How many tokens before an error an edit may start.
const WINDOW: usize = 3;

/// An edit must let the parser read so many tokens past the error, or accept. It is judged by no
/// more than [`TRIAL`].
const PROOF: usize = 2;
const TRIAL: usize = 16;

/// An edit closes at most this many tokens' worth.
const MOST_CLOSERS: usize = 12;

/// A stack is kept for later edits once in so many tokens.
const LEG: usize = 16;

/// So many bytes cost as much as a look at one level of a stack.
const BYTES_PER_WORK: usize = 4;

/// The parser before the token with the number `token`.
#[derive(Clone, Copy)]
struct Point {
    token: usize,
    stack: Stack,
}

/// Where lexing goes on after an edit.
#[derive(Clone, Copy)]
struct Resumption {
    /// How many of the tokens so far stay, be they removed or not.
    kept: usize,
    /// Whether the text at the error is removed.
    skips_error: bool,
    offset: usize,
    stack: Stack,
}

/// How well an edit does: whether its trial met no error, how many tokens that had, and how little
/// text those took.
type Score = (bool, usize, Reverse<usize>);

struct Relexer<'a> {
    call: &'a Call<'a>,
    cursor: Cursor<'a>,
    stacks: Stacks<'a>,
    closer: Closer<'a>,
    lexed: Lexed,
    /// How many bytes trials and failed matches have read.
    bytes_read: usize,
}

/// The tokens of the input of `call`.
pub(super) fn all(call: &Call) -> Lexed {
    let (stacks, mut stack) = Stacks::new(call.tables, call.start);
    let mut relexer = Relexer {
        call,
        cursor: call.lexer.cursor(call.input),
        stacks,
        closer: Closer::new(call.tables),
        lexed: Lexed::default(),
        bytes_read: 0,
    };
    let length = call.input.bytes().len();
    while let Some((points, stuck)) = relexer.read_on(stack) {
        if relexer.is_out_of_work() {
            relexer.lexed.add_invalid(stuck.span, length);
            relexer.lexed.is_cut_short = true;
            break;
        }
        stack = relexer.resume(&points, &stuck);
    }
    relexer.lexed
}

impl Relexer<'_> {
    fn is_out_of_work(&self) -> bool {
        let work = self.stacks.work() + (self.bytes_read / BYTES_PER_WORK) as u64;
        work >= search::work_limit(self.call.input.bytes().len())
    }

    /// Lexes to the next error, if there is one before the end of the input. Also returns where an
    /// edit may start, from the error backwards.
    fn read_on(&mut self, mut stack: Stack) -> Option<(Vec<Point>, Stuck)> {
        let token = self.lexed.tokens.len();
        // The starts of this leg and of the one before.
        let mut legs = [Point { token, stack }; 2];
        let mut age = self.stacks.age();
        let stuck = loop {
            // Questions may go deep into the stack, so even valid text can use up the work.
            if self.is_out_of_work() {
                break self.cursor.stuck_here()?;
            }
            let token = match self.cursor.next_token(&mut self.stacks.asked(stack)) {
                Ok(token) => token?,
                Err(stuck) => break stuck,
            };
            let after = self.stacks.read_in_place(stack, token.label, age);
            stack = after.expect("it is allowed");
            self.lexed.tokens.push(token);
            let token = self.lexed.tokens.len();
            if token == legs[1].token + LEG {
                (legs, age) = ([legs[1], Point { token, stack }], self.stacks.age());
            }
        };

        let mut points = alloc::vec![legs[0]];
        for (token, read) in self.lexed.tokens.iter().enumerate().skip(legs[0].token) {
            let after = self.stacks.read(points[points.len() - 1].stack, read.label);
            let (token, stack) = (token + 1, after.expect("it was read before"));
            points.push(Point { token, stack });
        }
        points.reverse();
        // The modes before earlier tokens are not known.
        let has_modes = self.call.lexer.tables.starts.len() > 1;
        points.truncate(if has_modes { 1 } else { 1 + WINDOW });
        Some((points, stuck))
    }

    /// Takes the best edit, or else just passes what stands at the error. Returns the stack then.
    fn resume(&mut self, points: &[Point], stuck: &Stuck) -> Stack {
        self.bytes_read += stuck.span.len();
        let (input, is_scanned) = (self.call.input, stuck.is_from_scanner());
        let found = self.cursor.identify(stuck).unwrap_or_else(|span| RawToken {
            start: span.start as u32,
            end: self.lexed.end_of_invalid(input, span, is_scanned) as u32,
            label: INVALID,
        });
        let passing = Resumption {
            kept: points[0].token,
            skips_error: true,
            offset: found.end as usize,
            stack: points[0].stack,
        };
        let mut best: Option<(Score, Resumption)> = None;
        for candidate in self.candidates(points, passing) {
            let error = if candidate.skips_error {
                found.end
            } else {
                found.start
            };
            if let Some(score) = self.trial(candidate, error)
                && best.is_none_or(|(best, _)| score > best)
            {
                best = Some((score, candidate));
            }
        }

        let chosen = best.map_or(passing, |(_, candidate)| candidate);
        self.lexed.tokens.truncate(chosen.kept);
        match found.label {
            _ if !chosen.skips_error => {}
            INVALID => self.lexed.add_invalid(stuck.span.clone(), chosen.offset),
            _ => self.lexed.tokens.push(found),
        }
        self.cursor.skip_to(chosen.offset);
        chosen.stack
    }

    /// Adding, dropping or replacing one token at each point, and closing what is open at the
    /// error. Of edits that do equally well the first is taken.
    fn candidates(&mut self, points: &[Point], passing: Resumption) -> Vec<Resumption> {
        let mut candidates = Vec::new();
        for &Point { token, stack } in points {
            let mut stacks = alloc::vec![stack];
            for kind in END + 1..self.stacks.kinds() {
                stacks.extend(self.stacks.read(stack, kind));
            }
            if token == passing.kept {
                let closers = self.closer.close(&mut self.stacks, stack, MOST_CLOSERS);
                let mut closed = stack;
                for kind in closers.into_iter().flatten().take(MOST_CLOSERS) {
                    closed = self.stacks.read(closed, kind).expect("the closer read it");
                    stacks.push(closed);
                }
            }

            let end_of = |token: usize| self.lexed.tokens[token].end as usize;
            let first = || self.call.lexer.cursor(self.call.input).offset();
            let before = |token: usize| Resumption {
                kept: token,
                skips_error: false,
                offset: token.checked_sub(1).map_or_else(first, end_of),
                stack,
            };
            let adding = before(token);
            let removing = match token == passing.kept {
                true => passing,
                false => before(token + 1),
            };
            let with = |edit: Resumption| move |&stack: &Stack| Resumption { stack, ..edit };
            candidates.extend(stacks[1..].iter().map(with(adding)));
            candidates.extend(stacks.iter().map(with(removing)));
        }
        candidates
    }

    /// Lexes on from an edit. Only tokens that end after `error` count.
    fn trial(&mut self, candidate: Resumption, error: u32) -> Option<Score> {
        if self.is_out_of_work() {
            return None;
        }
        let mut cursor = self.cursor.fork(candidate.offset);
        let (age, mut stack, mut count) = (self.stacks.age(), candidate.stack, 0);
        let has_error = loop {
            match cursor.next_token(&mut self.stacks.asked(stack)) {
                Ok(Some(token)) => {
                    stack = self.stacks.read(stack, token.label).expect("it is allowed");
                    count += usize::from(token.end > error);
                }
                Ok(None) => break self.stacks.read(stack, END).is_none(),
                Err(stuck) => {
                    self.bytes_read += stuck.span.len();
                    break true;
                }
            }
            if count == TRIAL {
                break false;
            }
        };
        self.stacks.forget_since(age);
        self.bytes_read += cursor.reach() - candidate.offset + cursor.depth();
        (count >= PROOF || !has_error).then_some((!has_error, count, Reverse(cursor.offset())))
    }
}

/// One of the stacks, as the lexer asks it.
struct Asked<'a, 't> {
    stacks: &'a mut Stacks<'t>,
    stack: Stack,
}

impl<'t> Stacks<'t> {
    fn asked(&mut self, stack: Stack) -> Asked<'_, 't> {
        let stacks = self;
        Asked { stacks, stack }
    }
}

impl Asked<'_, '_> {
    fn can_read(&mut self, kinds: &[u32]) -> Result<bool, Unsure> {
        let age = self.stacks.age();
        let after = self.stacks.read_all(self.stack, kinds.iter().copied());
        self.stacks.forget_since(age);
        Ok(after.is_some())
    }
}

impl Parser for Asked<'_, '_> {
    fn view(&self) -> u16 {
        self.stacks.view(self.stack)
    }

    fn allows(&mut self, kind: u32) -> Result<bool, Unsure> {
        self.can_read(&[kind])
    }

    fn allows_pair(&mut self, kind: u32, next: u32) -> Result<bool, Unsure> {
        self.can_read(&[kind, next])
    }
}
