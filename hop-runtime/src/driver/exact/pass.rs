//! The exact moves on one stack.

use alloc::vec::Vec;

use super::{END, Exact, Level};
use crate::lexer::{Parser, Unsure};
use crate::tables::Tables;

/// A parser between two tokens, which reads only what some sentence goes on with.
pub(crate) struct Pass<'t> {
    exact: Exact<'t>,
    stack: Vec<Level>,
    /// The kind of the last token read.
    previous: u32,
}

impl<'t> Pass<'t> {
    pub fn new(tables: &'t Tables, start: usize) -> Self {
        let exact = Exact::new(tables, start);
        Self {
            stack: alloc::vec![exact.root],
            exact,
            previous: END,
        }
    }

    /// Whether some sentence goes on with a token of `kind`.
    pub fn can_read(&mut self, kind: u32) -> bool {
        self.try_kind(kind, false)
    }

    /// The same, and if so it is read.
    pub fn read(&mut self, kind: u32) -> bool {
        self.try_kind(kind, true)
    }

    #[inline(never)]
    fn try_kind(&mut self, kind: u32, reads: bool) -> bool {
        let stack = self.stack.iter().rev().copied();
        let Some(outcome) = self.exact.outcome(stack, self.previous, kind) else {
            return false;
        };
        if reads {
            self.stack.truncate(self.stack.len() - outcome.popped);
            if let Some(caller) = outcome.caller {
                self.stack.push(caller);
            }
            self.stack.push(outcome.top);
            self.previous = kind;
        }
        true
    }

    /// The kinds that some sentence goes on with.
    pub fn expected(&mut self) -> Vec<u32> {
        let kinds = 0..self.exact.kinds();
        kinds.filter(|kind| self.can_read(*kind)).collect()
    }
}

impl Parser for Pass<'_> {
    fn view(&self) -> u16 {
        self.exact.view(self.stack[self.stack.len() - 1])
    }

    fn allows(&mut self, kind: u32) -> Result<bool, Unsure> {
        Ok(self.can_read(kind))
    }

    fn allows_pair(&mut self, kind: u32, next: u32) -> Result<bool, Unsure> {
        let stack = self.stack.iter().rev().copied();
        Ok(self.exact.allows_pair(stack, self.previous, [kind, next]))
    }
}
