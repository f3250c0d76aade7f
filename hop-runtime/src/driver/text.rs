//! The forward pass with a contextual lexer: one token is lexed, and read before the next is.
//!
//! Generated code takes the winner of the state's view, and simply tries to read it. Where it finds
//! none, or the pass refuses it, the [lexer's tables](crate::lexer::Cursor::next_token) find the
//! token.

use super::asked::Answers;
use super::contextual;
use super::forward::Forward;
use crate::buffer::Buffer;
use crate::lexer::{Cursor, Parser, Stuck};
use crate::tables::Tables;
use crate::tables::layout::Actions;
use crate::token::RawToken;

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
        let (mut state, mut callers) = (self.top.state, &self.below[..]);
        while at < limit {
            let Some(token) = winner(actions.view(state), at) else {
                break;
            };
            let (mut next, mut kept, noted) = (state, callers, records.len());
            let (kind, note) = (token.label as u16, |record| records.push(record));
            let Ok(caller) = contextual::read_token(actions, &mut next, &mut kept, kind, note)
            else {
                // The pass may reduce before it refuses, and so forget what else is allowed.
                records.truncate(noted);
                break;
            };
            callers = kept;
            if let Some(caller) = caller {
                self.below.truncate(kept.len());
                self.below.push(caller);
                callers = &self.below;
            }
            tokens.push(token);
            (state, at) = (next, token.end as usize);
        }
        self.below.truncate(callers.len());
        self.top.state = state;
        at
    }
}

/// Feeds a forward pass from a contextual lexer.
pub(crate) struct TextReader<'a> {
    pub cursor: Cursor<'a>,
    direct: TextFn,
    answers: Answers<'a>,
}

impl<'a> TextReader<'a> {
    /// For a pass of these `tables`, from the start rule with the number `start`.
    pub fn new(cursor: Cursor<'a>, direct: TextFn, tables: &'a Tables, start: usize) -> Self {
        Self {
            cursor,
            direct,
            answers: Answers::new(tables, start),
        }
    }

    /// Must be called when another has changed the stack, above its lowest `kept` callers.
    #[cfg(feature = "parallel")]
    pub fn stack_has_changed(&mut self, kept: usize) {
        self.answers.forget_above(kept);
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
        while self.cursor.offset() < limit {
            let is_due = self.answers.lets_direct_code_read(self.cursor.offset());
            if is_due && let Some(window) = self.cursor.for_direct_code(limit) {
                self.answers.forget_above(0);
                let end = (self.direct)(forward, window, tokens, records);
                self.cursor.skip_to(end);
                if end >= limit {
                    break;
                }
            }
            let (at, is_partial) = (self.cursor.offset(), self.cursor.is_guess());
            let lex = |parser: &mut dyn Parser| self.cursor.next_token(parser);
            let Some(token) = self.answers.ask(forward, at, is_partial, lex)? else {
                break;
            };
            self.answers.read(forward, token, records);
            tokens.push(token);
        }
        Ok(())
    }
}
