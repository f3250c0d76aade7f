//! The look-ups that decide a move.

use crate::tables::Tables;
use crate::tables::layout::{Cells, Relation};

/// A handle that is not yet complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    /// The recognizer's state after its symbols so far.
    pub state: u32,
    /// The context of the terminals up to its last.
    pub context: u16,
}

impl Handle {
    /// A caller in the contextual form, which has no contexts.
    #[inline(always)]
    pub fn of_state(state: u32) -> Self {
        Self { state, context: 0 }
    }

    /// What the stack holds at first, for the start rule with the number `start`.
    #[inline(always)]
    pub fn root(tables: &Tables, start: usize) -> Self {
        Self {
            state: tables.roots[start],
            context: tables.initial,
        }
    }
}

/// The tables of the forward pass, in their shapes.
#[derive(Clone, Copy)]
pub(crate) struct Moves<'t> {
    width: usize,
    roles: &'t [u16],
    columns: &'t [u16],
    precedence: &'t [u16],
    starts: &'t [u32],
    pub cells: Cells<'t>,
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
            cells: Cells::new(&tables.cells),
        }
    }

    /// Whether a token's column can depend on the token before it.
    #[inline(always)]
    pub fn has_roles(&self) -> bool {
        self.columns.len() > self.roles.len()
    }

    /// The column of a kind of token, in the role that the previous kind gives it.
    #[inline(always)]
    pub fn column(&self, previous: u32, kind: u32) -> u16 {
        // In generated code these are constants, and most grammars save a look-up or two.
        if self.columns.is_empty() {
            return kind as u16;
        }
        let row = if self.has_roles() {
            usize::from(self.roles[previous as usize]) * self.roles.len()
        } else {
            0
        };
        self.columns[row + kind as usize]
    }

    /// The tag before a terminal's `column`, and the context once it is on the stack.
    #[inline(always)]
    pub fn relation(&self, context: u16, column: u16) -> Relation {
        Relation::decode(self.precedence[usize::from(context) * self.width + usize::from(column)])
    }

    /// The state in which a handle starts after `context`.
    #[inline(always)]
    pub fn start(&self, context: u16) -> u32 {
        self.starts[usize::from(context)]
    }
}
