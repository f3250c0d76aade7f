//! The forward pass: push, shift or reduce, as the precedence table says.

use alloc::vec::Vec;

use crate::tables::{NONE, Tables, tag};
use crate::token::RawToken;

/// A handle that is not yet complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    /// The recognizer's state after its symbols so far.
    pub state: u16,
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
    starts: &'t [u16],
    states: &'t [[u16; 4]],
    cells: &'t [[u16; 3]],
}

impl<'t> Moves<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        Self {
            width: tables.width.into(),
            roles: &tables.roles,
            columns: &tables.columns,
            precedence: &tables.precedence,
            starts: &tables.starts,
            states: tables.states.as_chunks().0,
            cells: tables.cells.as_chunks().0,
        }
    }

    /// The column of a kind of token, in the role that the previous kind gives it.
    #[inline(always)]
    pub fn column(&self, previous: u32, kind: u32) -> u16 {
        self.columns[usize::from(self.roles[previous as usize]) * self.roles.len() + kind as usize]
    }

    /// The tag before `column`, and the context once it is on the stack.
    #[inline(always)]
    pub fn relation(&self, context: u16, column: u16) -> (u16, u16) {
        let cell = self.precedence[usize::from(context) * self.width + usize::from(column)];
        (cell & ((1 << tag::BITS) - 1), cell >> tag::BITS)
    }

    #[inline(always)]
    pub fn start(&self, context: u16) -> u16 {
        self.starts[usize::from(context)]
    }

    /// The next state, and the record of the move.
    #[inline(always)]
    pub fn next(&self, state: u16, column: u16) -> Option<(u16, u16)> {
        let [low, high, ..] = self.states[usize::from(state)];
        let [owner, next, record] =
            *self.cells.get((usize::from(high) << 16 | usize::from(low)) + usize::from(column))?;
        (owner == column).then_some((next, record))
    }

    /// The class of a handle that ends in `state`, and the record of that.
    #[inline(always)]
    pub fn exit(&self, state: u16) -> Option<(u16, u16)> {
        let [.., class, record] = self.states[usize::from(state)];
        (class != NONE).then_some((class, record))
    }
}

/// The forward pass between two tokens.
#[derive(Clone)]
pub(crate) struct Forward<'t> {
    pub moves: Moves<'t>,
    /// Whether reading a reduced handle leaves a record. Only the backward pass needs one.
    records_calls: bool,
    /// The handles under `top`.
    pub below: Vec<Handle>,
    pub top: Handle,
    /// The class of a handle that was reduced and not yet read, or [`NONE`].
    pub reduced: u16,
    /// The kind of the last token read.
    pub previous: u32,
}

impl<'t> Forward<'t> {
    pub fn new(tables: &'t Tables, start: usize) -> Self {
        Self {
            moves: Moves::new(tables),
            records_calls: !tables.choices.is_empty(),
            below: Vec::new(),
            top: Handle { state: tables.roots[start], context: tables.initial },
            reduced: NONE,
            previous: 0,
        }
    }

    /// Reads `tokens`, or tells how many it read before it found no move.
    ///
    /// If that was because `top` is in the dead state, the pass can go on from there with a real handle in its place.
    pub fn run(&mut self, tokens: &[RawToken], records: &mut Vec<u16>) -> Result<(), usize> {
        let (moves, records_calls) = (self.moves, self.records_calls);
        let (mut top, mut reduced, mut previous) = (self.top, self.reduced, self.previous);
        let (mut below, mut out) = (core::mem::take(&mut self.below), core::mem::take(records));
        let mut outcome = Ok(());
        'tokens: for (index, token) in tokens.iter().enumerate() {
            let column = moves.column(previous, token.label);
            loop {
                let (tag, context) = moves.relation(top.context, column);
                if tag == tag::OPEN {
                    below.push(top);
                    top.state = moves.start(top.context);
                }
                if reduced != NONE {
                    let Some((state, record)) = moves.next(top.state, reduced) else { break };
                    (top.state, reduced) = (state, NONE);
                    if records_calls {
                        out.push(record);
                    }
                }
                if tag != tag::CLOSE {
                    let Some((state, record)) = moves.next(top.state, column).filter(|_| tag != tag::NONE) else {
                        break;
                    };
                    out.push(record);
                    (top, previous) = (Handle { state, context }, token.label);
                    continue 'tokens;
                }
                let Some((class, record)) = moves.exit(top.state) else { break };
                let Some(caller) = below.pop() else { break };
                out.push(record);
                (top, reduced) = (caller, class);
            }
            outcome = Err(index);
            break;
        }
        (self.top, self.reduced, self.previous, self.below, *records) = (top, reduced, previous, below, out);
        outcome
    }
}
