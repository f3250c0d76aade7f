//! The forward pass: push, shift or reduce, as the precedence table says.

use crate::buffer::{Buffer, Room};
use crate::code::ForwardFn;
use crate::tables::{NONE, Tables, tag};
use crate::token::RawToken;

/// A handle that is not yet complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    /// The recognizer's state after its symbols so far.
    pub state: u32,
    /// The context of the terminals up to its last.
    pub context: u16,
}

/// The tables of the forward pass, in their shapes.
#[derive(Clone, Copy)]
pub(crate) struct Moves<'t> {
    width: usize,
    roles: &'t [u16],
    columns: &'t [u16],
    precedence: &'t [u16],
    starts: &'t [u32],
    cells: &'t [[u16; 4]],
}

impl<'t> Moves<'t> {
    #[inline(always)]
    pub fn new(tables: &'t Tables) -> Self {
        Self {
            width: tables.width.into(),
            roles: &tables.roles,
            columns: &tables.columns,
            precedence: &tables.precedence,
            starts: &tables.starts,
            cells: tables.cells.as_chunks().0,
        }
    }

    /// The column of a kind of token, in the role that the previous kind gives it.
    #[inline(always)]
    pub fn column(&self, previous: u32, kind: u32) -> u16 {
        let has_roles = self.columns.len() > self.roles.len();
        let row = if has_roles {
            usize::from(self.roles[previous as usize]) * self.roles.len()
        } else {
            0
        };
        self.columns[row + kind as usize]
    }

    /// The tag before `column`, and the context once it is on the stack.
    #[inline(always)]
    pub fn relation(&self, context: u16, column: u16) -> (u16, u16) {
        let cell = self.precedence[usize::from(context) * self.width + usize::from(column)];
        (cell & ((1 << tag::BITS) - 1), cell >> tag::BITS)
    }

    #[inline(always)]
    pub fn start(&self, context: u16) -> u32 {
        self.starts[usize::from(context)]
    }

    /// The next state, and the record of the move.
    #[inline(always)]
    pub fn next(&self, state: u32, column: u16) -> Option<(u32, u16)> {
        let [owner, record, low, high] =
            *self.cells.get(state as usize + (usize::from(column) + 1))?;
        (owner == column).then_some((u32::from(high) << 16 | u32::from(low), record))
    }

    /// The class of a handle that ends in `state`, and the record of that.
    #[inline(always)]
    pub fn exit(&self, state: u32) -> Option<(u16, u16)> {
        let [_, record, class, _] = self.cells[state as usize];
        (class != NONE).then_some((class, record))
    }

    /// The number of the list of a state's members.
    pub fn members(&self, state: u32) -> u16 {
        self.cells[state as usize][3]
    }
}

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
        room: &'t mut Room,
    ) -> Self {
        let top = Handle {
            state: tables.roots[start],
            context: tables.initial,
        };
        Self {
            tables,
            code,
            below: Buffer::new(room),
            top,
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
        let (moves, is_deep) = (Moves::new(tables), tables.is_deep);
        // Only the backward pass needs to know where a reduced handle was read.
        let records_calls = !tables.choices.is_empty();
        let Self {
            mut top,
            mut reduced,
            mut previous,
            ..
        } = *self;
        let mut rest = tokens.iter();
        let Some(mut kind) = rest.next().map(|token| token.label) else {
            return Ok(());
        };
        let mut column = moves.column(previous, kind);
        loop {
            let (tag, context) = moves.relation(top.context, column);
            if tag == tag::OPEN {
                self.below.push(top);
                top.state = moves.start(top.context);
            }
            if reduced != NONE {
                let Some((state, record)) = moves.next(top.state, reduced) else {
                    break;
                };
                (top.state, reduced) = (state, NONE);
                if records_calls {
                    records.push(record);
                }
            }
            if tag == tag::CLOSE {
                let Some((class, record)) = moves.exit(top.state) else {
                    break;
                };
                let Some(caller) = self.below.pop() else {
                    break;
                };
                // A step that does nothing is not worth a record.
                if record != 0 {
                    records.push(record);
                }
                (top, reduced) = (caller, class);
                continue;
            }
            let Some(mut shift) = moves.next(top.state, column).filter(|_| tag != tag::NONE) else {
                break;
            };

            // At order 3 a handle that can read a token has the tag `.` before it, so the table
            // need not be asked.
            let after = |column| {
                if is_deep {
                    context
                } else {
                    moves.relation(tables.initial, column).1
                }
            };
            loop {
                let (state, record) = shift;
                records.push(record);
                let Some(token) = rest.next() else {
                    (self.top, self.reduced, self.previous) = (
                        Handle {
                            state,
                            context: after(column),
                        },
                        NONE,
                        kind,
                    );
                    return Ok(());
                };
                let following = moves.column(kind, token.label);
                if let Some(next) = moves.next(state, following).filter(|_| !is_deep) {
                    (shift, kind, column) = (next, token.label, following);
                    continue;
                }
                (top, previous) = (
                    Handle {
                        state,
                        context: after(column),
                    },
                    kind,
                );
                (kind, column) = (token.label, following);
                break;
            }
        }
        (self.top, self.reduced, self.previous) = (top, reduced, previous);
        Err(tokens.len() - rest.len() - 1)
    }
}
