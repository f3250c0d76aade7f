//! The forward pass with a contextual lexer: one token is lexed, and read before the next is.
//!
//! Generated code takes the winner of the state's view, and simply tries to read it. Where it finds
//! none, or the pass refuses it, the [lexer's tables](crate::lexer::Cursor::next_token) find the
//! token.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::Cell;

use super::contextual::{self, Halt};
use super::exact::{Exact, Level, Pass};
use super::forward::Forward;
use super::moves::Handle;
use crate::buffer::Buffer;
use crate::lexer::{Cursor, Parser, Stuck, Unsure};
use crate::tables::Tables;
use crate::tables::layout::Actions;
use crate::token::RawToken;

/// A question that needs more callers than this has its answer kept.
const LEG: usize = 64;

/// [`Forward::read_text`] with a grammar's direct code.
pub type TextFn = fn(&mut Forward, Window, &mut Buffer<RawToken>, &mut Buffer<u16>) -> usize;

/// The text that direct code is to read.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// All that it may look at.
    pub bytes: &'a [u8],
    /// Whether the input ends where those do.
    pub is_whole: bool,
    /// The lexer's mode.
    pub mode: u16,
    /// Where the last token ended.
    pub at: usize,
    /// It stops after a token that ends here or later.
    pub limit: usize,
}

impl Forward<'_> {
    /// Lexes and reads tokens while that needs no tables, and returns where the last one ends.
    ///
    /// `winner` is direct code. From a view and an offset, it gives the next token of that view.
    #[inline(always)]
    pub fn read_text(
        &mut self,
        tables: &Tables,
        winner: impl Fn(u16, usize) -> Option<RawToken>,
        Window { mut at, limit, .. }: Window,
        tokens: &mut Buffer<RawToken>,
        records: &mut Buffer<u16>,
    ) -> usize {
        let actions = Actions::new(&tables.cells);
        let mut state = self.top.state;
        while at < limit {
            let Some(token) = winner(actions.view(state), at) else {
                break;
            };
            let (mut next, mut kept, noted) = (state, &self.below[..], records.len());
            let (kind, note) = (token.label as u16, |record| records.push(record));
            let Ok(caller) = contextual::read_token(actions, &mut next, &mut kept, kind, note)
            else {
                // The pass may reduce before it refuses, and so forget what else is allowed.
                records.truncate(noted);
                break;
            };
            self.below.truncate(kept.len());
            if let Some(caller) = caller {
                self.below.push(caller);
            }
            tokens.push(token);
            (state, at) = (next, token.end as usize);
        }
        self.top.state = state;
        at
    }
}

/// Feeds a forward pass from a contextual lexer.
pub(crate) struct TextReader<'a> {
    pub cursor: Cursor<'a>,
    direct: TextFn,
    /// In a HOP form the forward pass may read what no sentence has, so this one is asked.
    exact: Option<Pass<'a>>,
    answers: Answers,
}

/// Answers that lay deep in the stack.
///
/// Take `list = NAME list | NAME`, with a keyword that may follow some other list. If every name is
/// that word, each is first tried as the keyword, which reduces the whole list before it fails. So
/// the next question stops where it meets the way that the last one took.
#[derive(Default)]
struct Answers {
    /// By the number of callers, the state and the kind. Each holds while those callers stay.
    known: BTreeMap<(usize, u32, u16), bool>,
    /// Direct code knows none of them, and waits until here. That pays for finding them again.
    direct_from: usize,
}

impl<'a> TextReader<'a> {
    /// For a pass of these `tables`, from the start rule with the number `start`.
    pub fn new(cursor: Cursor<'a>, direct: TextFn, tables: &'a Tables, start: usize) -> Self {
        Self {
            cursor,
            direct,
            exact: (!tables.is_contextual()).then(|| Pass::new(tables, start)),
            answers: Answers::default(),
        }
    }

    /// Reads tokens until one ends at `limit` or later, or the input ends. The pass is left between
    /// two tokens, even if the lexer gets stuck.
    pub fn read(
        &mut self,
        forward: &mut Forward,
        limit: usize,
        tokens: &mut Buffer<RawToken>,
        records: &mut Buffer<u16>,
    ) -> Result<(), Stuck> {
        // The caller may have changed the stack.
        self.answers.known.clear();
        while self.cursor.offset() < limit {
            let is_due = self.exact.is_none() && self.cursor.offset() >= self.answers.direct_from;
            if is_due && let Some(window) = self.cursor.for_direct_code(limit) {
                self.answers.known.clear();
                let end = (self.direct)(forward, window, tokens, records);
                self.cursor.skip_to(end);
                if end >= limit {
                    break;
                }
            }
            let Some(token) = self.next_token(forward)? else {
                break;
            };
            let is_read = forward.run(&[token], records).is_ok();
            assert!(is_read, "the forward pass reads what it allows");
            tokens.push(token);
            if !self.answers.known.is_empty() {
                // The top caller may be new, but those under it have stayed.
                self.answers.known.split_off(&(forward.below.len(), 0, 0));
            }
        }
        Ok(())
    }

    fn next_token(&mut self, forward: &Forward) -> Result<Option<RawToken>, Stuck> {
        if let Some(exact) = &mut self.exact {
            let token = self.cursor.next_token(exact)?;
            if let Some(token) = token {
                exact.read(token.label);
            }
            return Ok(token);
        }
        let mut asked = Asked {
            forward,
            is_partial: self.cursor.is_guess(),
            at: self.cursor.offset(),
            answers: &mut self.answers,
        };
        self.cursor.next_token(&mut asked)
    }
}

/// A forward pass in the contextual form, as the lexer asks it.
struct Asked<'a, 't> {
    forward: &'a Forward<'t>,
    /// Whether more callers may lie under those that it has.
    is_partial: bool,
    at: usize,
    answers: &'a mut Answers,
}

impl Parser for Asked<'_, '_> {
    fn view(&self) -> u16 {
        Actions::new(&self.forward.tables.cells).view(self.forward.top.state)
    }

    fn allows(&mut self, kind: u32) -> Result<bool, Unsure> {
        let (actions, kind) = (Actions::new(&self.forward.tables.cells), kind as u16);
        let callers = &self.forward.below[..];
        let (mut state, mut height) = (self.forward.top.state, callers.len());
        // The moves see the callers a leg at a time, so they halt at the same places each time.
        let mut floor = height.saturating_sub(LEG) / LEG * LEG;
        let mut passed = Vec::new();
        let answer = loop {
            let mut seen = &callers[floor..height];
            match contextual::read_token(actions, &mut state, &mut seen, kind, |_| {}) {
                Ok(_) => break true,
                Err(Halt::NeedsCaller) if floor > 0 => {}
                Err(Halt::NeedsCaller) if self.is_partial => return Err(Unsure),
                Err(_) => break false,
            }
            (height, floor) = (floor + seen.len(), floor - LEG);
            self.answers.direct_from = self.at + callers.len();
            match self.answers.known.get(&(height, state, kind)) {
                Some(&answer) => break answer,
                None => passed.push((height, state, kind)),
            }
        };
        for place in passed {
            self.answers.known.insert(place, answer);
        }
        Ok(answer)
    }

    fn allows_pair(&mut self, kind: u32, next: u32) -> Result<bool, Unsure> {
        let Forward { below, top, .. } = self.forward;
        let is_used_up = Cell::new(false);
        let bottom = core::iter::from_fn(|| {
            is_used_up.set(true);
            None
        });
        let handles = [top].into_iter().chain(below.iter().rev());
        let levels = handles.map(|it: &Handle| Level::of_state(it.state));
        let exact = &mut Exact::new(self.forward.tables, 0);
        let answer = exact.allows_pair(levels.chain(bottom), 0, [kind, next]);
        if self.is_partial && is_used_up.get() {
            return Err(Unsure);
        }
        Ok(answer)
    }
}
