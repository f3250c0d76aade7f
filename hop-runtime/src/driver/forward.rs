//! The forward pass: push, shift or reduce, as the precedence table says.
//!
//! The tag between the handle on top and the next token decides:
//!
//! | tag | move |
//! | --- | --- |
//! | `[` | Push the handle, start a new one, and shift the token into that. |
//! | `.` | Shift the token. |
//! | `]` | Reduce the handle to its class, pop its caller, and ask again. |
//!
//! A reduced handle waits for that second answer, which says whose it is. After `[` it is the first
//! symbol of the new handle, and otherwise the next symbol of the caller.
//!
//! The [`contextual`] form has no such table. There the state decides.

use super::moves::{Handle, Moves};
use super::{contextual, shortcuts};
use crate::buffer::{Buffer, InlineStorage};
use crate::tables::layout::{Actions, Shortcuts, Tag};
use crate::tables::{NONE, Tables};
use crate::token::RawToken;

/// The forward pass, as [`Forward::read`] on some tables.
pub type ForwardFn = fn(&mut Forward, &[RawToken], &mut Buffer<u16>) -> Result<(), usize>;

/// The forward pass between two tokens.
pub struct Forward<'t> {
    pub(crate) tables: &'t Tables,
    code: ForwardFn,
    /// The handles under `top`.
    pub(crate) below: Buffer<'t, Handle>,
    pub(crate) top: Handle,
    /// The class of a handle that was reduced and not yet read, or [`NONE`].
    pub(crate) reduced: u16,
    /// The kind of the last token read.
    pub(crate) previous: u32,
}

impl<'t> Forward<'t> {
    #[inline]
    pub(crate) fn new(
        tables: &'t Tables,
        code: ForwardFn,
        start: usize,
        storage: &'t mut InlineStorage,
    ) -> Self {
        Self {
            tables,
            code,
            below: Buffer::new(storage),
            top: Handle::root(tables, start),
            reduced: NONE,
            previous: 0,
        }
    }

    /// Reads `tokens`, or tells how many it read before it found no move.
    ///
    /// If that was because `top` is in the dead state, the pass can go on from there with a real
    /// handle in its place.
    #[inline]
    pub(crate) fn run(
        &mut self,
        tokens: &[RawToken],
        records: &mut Buffer<u16>,
    ) -> Result<(), usize> {
        (self.code)(self, tokens, records)
    }

    /// What `run` does, given the pass's own tables.
    #[inline(always)]
    pub fn read(
        &mut self,
        tables: &Tables,
        tokens: &[RawToken],
        records: &mut Buffer<u16>,
    ) -> Result<(), usize> {
        // In generated code this is a constant, so only one of the two is compiled.
        if tables.is_contextual() {
            let actions = Actions::new(&tables.cells);
            contextual::read(actions, &mut self.top, &mut self.below, tokens, records)
        } else {
            self.read_by_tags(tables, tokens, records)
        }
    }

    /// As [`read`](Self::read), with each move from the `shortcuts` if they have it.
    #[inline(always)]
    pub fn read_by_shortcuts(
        &mut self,
        (tables, shortcuts): (&Tables, &Shortcuts),
        tokens: &[RawToken],
        records: &mut Buffer<u16>,
    ) -> Result<(), usize> {
        let mut read = 0;
        loop {
            read += shortcuts::read(self, (tables, shortcuts), &tokens[read..], records);
            let Some(token) = tokens.get(read) else {
                return Ok(());
            };
            self.read_slowly(token, records).map_err(|_| read)?;
            read += 1;
        }
    }

    /// Reads a token that has no shortcut. That is an error, or the start of a slice.
    #[cold]
    #[inline(never)]
    fn read_slowly(&mut self, token: &RawToken, records: &mut Buffer<u16>) -> Result<(), usize> {
        self.read_by_tags(self.tables, core::slice::from_ref(token), records)
    }

    #[inline(always)]
    fn read_by_tags(
        &mut self,
        tables: &Tables,
        tokens: &[RawToken],
        records: &mut Buffer<u16>,
    ) -> Result<(), usize> {
        let moves = Moves::new(tables);
        let (cells, is_deep) = (moves.cells, tables.is_deep);
        // Only the backward pass needs to know where a reduced handle was read.
        let records_calls = !tables.choices.is_empty();
        // These are copied, and this is one function, so that they stay in registers.
        let (mut top, mut reduced, mut previous) = (self.top, self.reduced, self.previous);
        let mut rest = tokens.iter();
        let Some(first) = rest.next() else {
            return Ok(());
        };
        // The token to read.
        let mut kind = first.label;
        let mut column = moves.column(previous, kind);
        loop {
            let relation = moves.relation(top.context, column);
            if relation.tag == Some(Tag::Open) {
                self.below.push(top);
                top.state = moves.start(top.context);
            }
            if reduced != NONE {
                let Some(call) = cells.next(top.state, reduced) else {
                    break;
                };
                (top.state, reduced) = (call.next, NONE);
                if records_calls {
                    records.push(call.record);
                }
            }
            if relation.tag == Some(Tag::Close) {
                let exit = cells.header(top.state);
                let Some(class) = exit.class else {
                    break;
                };
                let Some(caller) = self.below.pop() else {
                    break;
                };
                // A step that does nothing is not worth a record.
                if exit.record != 0 {
                    records.push(exit.record);
                }
                (top, reduced) = (caller, class);
                continue;
            }
            let Some(mut shift) = cells.next(top.state, column) else {
                break;
            };
            if relation.tag.is_none() {
                break;
            }

            // At order 3 a handle that can read a token has the tag `.` before it, and a context is
            // just the last terminal. So a run of shifts needs the table only at its end.
            let handle_after = |state, column| {
                let context = if is_deep {
                    relation.context
                } else {
                    moves.relation(tables.initial, column).context
                };
                Handle { state, context }
            };
            loop {
                records.push(shift.record);
                let Some(token) = rest.next() else {
                    self.top = handle_after(shift.next, column);
                    (self.reduced, self.previous) = (NONE, kind);
                    return Ok(());
                };
                let following = moves.column(kind, token.label);
                if !is_deep && let Some(next) = cells.next(shift.next, following) {
                    (shift, kind, column) = (next, token.label, following);
                    continue;
                }
                (top, previous) = (handle_after(shift.next, column), kind);
                (kind, column) = (token.label, following);
                break;
            }
        }
        (self.top, self.reduced, self.previous) = (top, reduced, previous);
        Err(tokens.len() - rest.len() - 1)
    }
}
