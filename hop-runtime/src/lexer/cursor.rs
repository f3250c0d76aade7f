//! A lexer at some place in an input.

use super::matcher::Matcher;
use super::{Lexer, ModeStep, next_boundary, scanner};
use crate::buffer::Buffer;
use crate::token::{Input, RawToken};
use alloc::vec::Vec;
use core::ops::Range;

/// The state of lexing, always between two lexemes.
pub(super) struct Cursor<'a> {
    lexer: &'a Lexer<'a>,
    input: Input<'a>,
    /// The part of the input that the automaton may read.
    window: &'a [u8],
    matcher: Matcher,
    pub at: usize,
    pub mode: u16,
    /// The modes that `pop` returns to.
    pub stack: Vec<u16>,
    /// The least height that a `pop` has left the stack at, or -1 if one found it empty.
    pub lowest: isize,
}

/// Why a cursor cannot go on.
#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
pub(super) struct Stop {
    pub span: Range<usize>,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    NoMatch,
    Scanner,
    /// The lexeme may go on past the window.
    Window,
}

impl<'a> Cursor<'a> {
    /// A cursor in mode 0 at `at`, which reads no further than `end`.
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, input: Input<'a>, at: usize, end: usize) -> Self {
        let window = &input.bytes()[..end];
        Self {
            lexer,
            input,
            window,
            matcher: Matcher::default(),
            at,
            mode: 0,
            stack: Vec::new(),
            lowest: isize::MAX,
        }
    }

    /// Lexes every lexeme that starts before `limit`.
    #[inline]
    pub fn advance(&mut self, limit: usize, tokens: &mut Buffer<RawToken>) -> Result<(), Stop> {
        while self.at < limit {
            // Direct code remembers nothing, so it must not read what a failed match has read.
            if self.at >= self.matcher.frontier
                && let Some(direct) = self.lexer.direct.get(usize::from(self.mode))
            {
                self.at = direct(
                    self.window,
                    self.window.len() == self.input.bytes().len(),
                    self.at,
                    limit,
                    tokens,
                );
                if self.at >= limit {
                    break;
                }
            }
            self.step(tokens)?;
        }
        Ok(())
    }

    /// Lexes one lexeme by the tables.
    pub fn step(&mut self, tokens: &mut Buffer<RawToken>) -> Result<(), Stop> {
        let (tables, start) = (self.lexer.tables, self.at);
        let state = tables.starts[usize::from(self.mode)];
        let found = self.matcher.longest(tables, self.window, start, state);
        if found.died == self.window.len() && found.died < self.input.bytes().len() {
            return Err(Stop {
                span: start..found.died,
                reason: Reason::Window,
            });
        }
        let Some(action) = found
            .accept
            .checked_sub(1)
            .map(|index| tables.actions[usize::from(index)])
        else {
            let end = next_boundary(self.input, found.died.max(start + 1));
            return Err(Stop {
                span: start..end,
                reason: Reason::NoMatch,
            });
        };
        let end = match action.scanner {
            None => found.end,
            Some(index) => (self.lexer.scanners.get(usize::from(index)))
                .and_then(|&function| scanner::token_end(function, self.input, start))
                .ok_or(Stop {
                    span: start..found.end,
                    reason: Reason::Scanner,
                })?,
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
        match action.change {
            ModeStep::Stay => {}
            ModeStep::Push(mode) => self.stack.push(core::mem::replace(&mut self.mode, mode)),
            ModeStep::Pop => {
                self.lowest = self.lowest.min(self.stack.len() as isize - 1);
                self.mode = self.stack.pop().unwrap_or(self.mode);
            }
            ModeStep::Switch(mode) => self.mode = mode,
        }
        Ok(())
    }
}
