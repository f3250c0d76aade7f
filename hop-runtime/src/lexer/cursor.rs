//! A lexer at some place in an input.

use super::matcher::Matcher;
use super::{Lexer, ModeStep, scanner};
use crate::buffer::Buffer;
use crate::token::{Input, RawToken};
use alloc::vec::Vec;
use core::ops::Range;

/// The state of lexing, always between two lexemes.
pub(crate) struct Cursor<'a> {
    pub(super) lexer: &'a Lexer<'a>,
    pub(super) input: Input<'a>,
    /// The part of the input that the automaton may read.
    window: &'a [u8],
    matcher: Matcher,
    /// Whether `at` may lie inside a true lexeme. Such a cursor calls no scanner.
    pub(super) is_guess: bool,
    /// Where the next lexeme starts. Only a scanner can take this past the window.
    pub(super) at: usize,
    pub(super) mode: u16,
    /// The modes that `pop` returns to.
    pub(super) stack: Vec<u16>,
    /// The least height that a `pop` has left the stack at, or -1 if one found it empty.
    pub(super) lowest: isize,
}

/// Why a cursor cannot go on.
pub(crate) struct Stuck {
    pub span: Range<usize>,
    pub(super) reason: Reason,
}

impl Stuck {
    /// Whether a scanner refused the text. Nothing then tells how far that read.
    pub fn is_from_scanner(&self) -> bool {
        self.reason == Reason::Scanner
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    NoMatch,
    /// A scanner gave no length that a token can have.
    Scanner,
    /// A guess has come to a lexeme with a scanner. The span ends where its reading did.
    NeedsScanner,
    /// The lexeme may go on past the window.
    Window,
}

impl<'a> Cursor<'a> {
    /// A cursor in mode 0 at `at`, which reads no further than `end`.
    #[inline]
    pub(super) fn new(lexer: &'a Lexer<'a>, input: Input<'a>, at: usize, end: usize) -> Self {
        let window = &input.bytes()[..end];
        Self {
            lexer,
            input,
            window,
            matcher: Matcher::default(),
            is_guess: false,
            at,
            mode: 0,
            stack: Vec::new(),
            lowest: isize::MAX,
        }
    }

    /// Lexes every lexeme that starts before `limit`.
    #[inline]
    pub fn advance(&mut self, limit: usize, tokens: &mut Buffer<RawToken>) -> Result<(), Stuck> {
        while self.at < limit {
            // Direct code remembers nothing, so it must not read what a failed match has read.
            if self.at >= self.matcher.frontier
                && let Some(direct) = self.lexer.direct.get(usize::from(self.mode))
            {
                self.at = direct(self.window, self.sees_all(), self.at, limit, tokens);
                if self.at >= limit {
                    break;
                }
            }
            self.step(tokens)?;
        }
        Ok(())
    }

    /// Where the next lexeme starts.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// Goes on at `offset`, in the same mode.
    pub fn skip_to(&mut self, offset: usize) {
        self.at = offset;
    }

    /// Lexes one lexeme by the tables.
    pub(super) fn step(&mut self, tokens: &mut Buffer<RawToken>) -> Result<(), Stuck> {
        let (tables, start) = (self.lexer.tables, self.at);
        let state = tables.starts[usize::from(self.mode)];
        let found = self.matcher.longest(tables, self.window, start, state);
        let stuck = |end, reason| Stuck {
            span: start..end,
            reason,
        };
        if found.died == self.window.len() && !self.sees_all() {
            return Err(stuck(found.died, Reason::Window));
        }
        if found.accept == 0 {
            let end = self.input.next_boundary(found.died.max(start + 1));
            return Err(stuck(end, Reason::NoMatch));
        }
        let action = tables.actions[usize::from(found.accept - 1)];
        let end = match action.scanner {
            None => found.end,
            Some(_) if self.is_guess => {
                let read = found.died.max(self.matcher.frontier);
                return Err(stuck(read, Reason::NeedsScanner));
            }
            Some(scanner) => self
                .scanned_end(scanner.into())
                .ok_or(stuck(found.end, Reason::Scanner))?,
        };
        if found.died > end {
            self.matcher
                .remember(tables, self.window, (start, state), end, found);
        }
        if action.token != 0 {
            tokens.push(RawToken {
                start: start as u32,
                end: end as u32,
                label: action.token.into(),
            });
        }
        self.at = end;
        self.change_mode(action.change);
        Ok(())
    }

    #[inline]
    fn sees_all(&self) -> bool {
        self.window.len() == self.input.bytes().len()
    }

    fn scanned_end(&self, scanner: usize) -> Option<usize> {
        let function = *self.lexer.scanners.get(scanner)?;
        scanner::token_end(function, self.input, self.at)
    }

    #[inline]
    fn change_mode(&mut self, change: ModeStep) {
        match change {
            ModeStep::Stay => {}
            ModeStep::Push(mode) => self.stack.push(core::mem::replace(&mut self.mode, mode)),
            ModeStep::Pop => {
                self.lowest = self.lowest.min(self.stack.len() as isize - 1);
                self.mode = self.stack.pop().unwrap_or(self.mode);
            }
            ModeStep::Switch(mode) => self.mode = mode,
        }
    }
}
