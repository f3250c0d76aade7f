//! A lexer at some place in an input.

use super::matcher::{Match, Matcher, STRIDE};
use super::{Lexer, LexerAction, ModeStep, scanner};
use crate::buffer::Buffer;
use crate::driver::text::Window;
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

    /// Whether no lexeme matched, so that none was begun.
    pub fn is_no_match(&self) -> bool {
        self.reason == Reason::NoMatch
    }

    /// Whether the parser lacked the callers to answer.
    #[cfg(feature = "parallel")]
    pub fn needs_caller(&self) -> bool {
        self.reason == Reason::Unsure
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
    /// An opener has won, and no closer follows.
    Unclosed,
    /// The parser cannot tell what it allows.
    Unsure,
}

/// The mode of a cursor, and those that `pop` returns to.
#[cfg(feature = "parallel")]
#[derive(Clone, Default)]
pub(crate) struct Modes {
    current: u16,
    stack: Vec<u16>,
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

    /// Another cursor at `offset`, in the same modes. It has to read for itself what this one has.
    pub fn fork(&self, offset: usize) -> Self {
        Self {
            mode: self.mode,
            stack: self.stack.clone(),
            ..Self::new(self.lexer, self.input, offset, self.window.len())
        }
    }

    /// As if the next character were no lexeme, if there is one.
    pub fn stuck_here(&self) -> Option<Stuck> {
        (self.at < self.window.len()).then(|| self.no_match(self.at))
    }

    /// A cursor in the first mode that guesses, and reads only `range`.
    #[cfg(feature = "parallel")]
    pub fn guess(lexer: &'a Lexer<'a>, input: Input<'a>, range: Range<usize>) -> Self {
        Self {
            is_guess: true,
            ..Self::new(lexer, input, range.start, range.end)
        }
    }

    pub fn is_guess(&self) -> bool {
        self.is_guess
    }

    #[cfg(feature = "parallel")]
    pub fn modes(&self) -> Modes {
        Modes {
            current: self.mode,
            stack: self.stack.clone(),
        }
    }

    #[cfg(feature = "parallel")]
    pub fn has_modes(&self, modes: &Modes) -> bool {
        self.mode == modes.current && self.stack == modes.stack
    }

    #[cfg(feature = "parallel")]
    pub fn set_modes(&mut self, modes: &Modes) {
        self.mode = modes.current;
        self.stack.clone_from(&modes.stack);
    }

    /// How many modes `pop` can return to.
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// How far it has read.
    pub fn reach(&self) -> usize {
        self.at.max(self.matcher.frontier)
    }

    /// The text up to `limit` for a contextual lexer's direct code, unless a failed match has read
    /// it.
    #[inline]
    pub fn for_direct_code(&self, limit: usize) -> Option<Window<'a>> {
        (self.at + STRIDE > self.matcher.frontier).then_some(Window {
            bytes: self.window,
            is_whole: self.sees_all(),
            mode: self.mode,
            at: self.at,
            limit,
        })
    }

    /// Lexes one lexeme by the tables.
    #[inline(always)]
    pub(super) fn step(&mut self, tokens: &mut Buffer<RawToken>) -> Result<(), Stuck> {
        match self.lexer.extras.details.is_empty() {
            true => self.step_with::<false>(tokens),
            false => self.step_with::<true>(tokens),
        }
    }

    #[inline(never)]
    fn step_with<const HAS_EXTRAS: bool>(
        &mut self,
        tokens: &mut Buffer<RawToken>,
    ) -> Result<(), Stuck> {
        let start = self.at;
        let found =
            self.longest_with::<HAS_EXTRAS>(self.lexer.tables.starts[usize::from(self.mode)])?;
        if found.accept == 0 {
            return Err(self.no_match(found.died));
        }
        let kind = self.pass::<HAS_EXTRAS>(found)?;
        if kind != 0 {
            tokens.push(RawToken {
                start: start as u32,
                end: self.at as u32,
                label: kind.into(),
            });
        }
        Ok(())
    }

    /// The longest match here of the automaton that starts at `state`.
    pub(super) fn longest(&self, state: u16) -> Result<Match, Stuck> {
        self.longest_with::<true>(state)
    }

    #[inline(always)]
    fn longest_with<const HAS_EXTRAS: bool>(&self, state: u16) -> Result<Match, Stuck> {
        let Lexer { tables, extras, .. } = *self.lexer;
        let text = (self.input.bytes(), self.window.len());
        let found = self
            .matcher
            .longest::<HAS_EXTRAS>(tables, extras, text, self.at, state);
        if found.died == self.window.len() && !self.sees_all() {
            return Err(self.stuck(found.died, Reason::Window));
        }
        Ok(found)
    }

    /// Goes past the lexeme that `found` is or begins, and returns its action's kind of token.
    #[inline(always)]
    pub(super) fn pass<const HAS_EXTRAS: bool>(&mut self, found: Match) -> Result<u16, Stuck> {
        let action = self.action(found);
        let closer = HAS_EXTRAS.then(|| self.lexer.extras.detail(found.accept).closer);
        let end = match (action.scanner, closer.flatten()) {
            (None, None) => found.end,
            (None, Some(closer)) => self.closed_end(closer.into(), found.end)?,
            (Some(_), _) if self.is_guess => {
                let read = found.died.max(self.matcher.frontier);
                return Err(self.stuck(read, Reason::NeedsScanner));
            }
            (Some(scanner), _) => self
                .scanned_end(scanner.into())
                .ok_or(self.stuck(found.end, Reason::Scanner))?,
        };
        if found.died > end {
            self.matcher
                .remember(self.lexer.tables, self.window, self.at, end, found);
        }
        self.at = end;
        self.change_mode(action.change);
        Ok(action.token)
    }

    /// Notes a match that is not taken, so that its text is not read over and over.
    pub(super) fn give_up(&mut self, found: Match) {
        if found.died >= self.at + STRIDE {
            self.matcher
                .remember(self.lexer.tables, self.window, self.at, self.at, found);
        }
    }

    #[inline]
    pub(super) fn action(&self, found: Match) -> LexerAction {
        self.lexer.tables.actions[usize::from(found.accept - 1)]
    }

    pub(super) fn stuck(&self, end: usize, reason: Reason) -> Stuck {
        let span = self.at..end;
        Stuck { span, reason }
    }

    /// For text that is no lexeme, though an automaton read it until it `died`.
    pub(super) fn no_match(&self, died: usize) -> Stuck {
        let end = self.input.next_boundary(died.max(self.at + 1));
        self.stuck(end, Reason::NoMatch)
    }

    #[inline(never)]
    fn closed_end(&self, closer: usize, opened: usize) -> Result<usize, Stuck> {
        let (closer, limit) = (self.lexer.extras.closers[closer], self.window.len());
        let reason = match self.sees_all() {
            true => Reason::Unclosed,
            false => Reason::Window,
        };
        let end = closer.end(self.lexer, self.input, self.at..opened, limit);
        end.ok_or(self.stuck(limit, reason))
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
