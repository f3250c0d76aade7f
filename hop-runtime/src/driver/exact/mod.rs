//! The forward pass's moves for one token, made only if some sentence goes on with it.
//!
//! They leave the stack as it is, and say what would become of it. So the error pass can try every
//! token, and recovery can keep many stacks that share their lower levels.

mod contextual;
mod precedence;

use crate::tables::Tables;
use crate::tables::layout::Actions;
use precedence::{Allowed, SetId};

/// The kind of the end of the input.
pub(crate) const END: u32 = 0;

/// One level of the stack. The top one holds the current state.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    state: u32,
    /// In a HOP form, the handle's context and the rules that it may turn out to be.
    context: u16,
    allowed: SetId,
}

impl Level {
    fn of_state(state: u32) -> Self {
        Self {
            state,
            context: 0,
            allowed: SetId::ROOT,
        }
    }

    /// A number that few other levels have.
    pub fn fingerprint(self) -> u64 {
        u64::from(self.state) << 32 ^ u64::from(self.context) << 16 ^ u64::from(self.allowed.0)
    }
}

/// What reading a token does to the stack.
pub(crate) struct Outcome {
    /// How many levels go.
    pub popped: usize,
    /// What goes on those that stay, if not just `top`.
    pub caller: Option<Level>,
    pub top: Level,
}

/// The moves of one parser.
pub(crate) struct Exact<'t> {
    tables: &'t Tables,
    /// What the stack holds at first.
    pub root: Level,
    /// The contextual form has no need of it.
    allowed: Option<Allowed<'t>>,
}

impl<'t> Exact<'t> {
    /// For the start rule with the number `start`.
    pub fn new(tables: &'t Tables, start: usize) -> Self {
        let root = Level {
            context: tables.initial,
            ..Level::of_state(tables.roots[start])
        };
        let allowed = (!tables.is_contextual()).then(|| Allowed::new(tables, root.state));
        Self {
            tables,
            root,
            allowed,
        }
    }

    /// How many kinds of token there are, with the end of the input.
    pub fn kinds(&self) -> u32 {
        self.tables.brackets.len() as u32
    }

    /// What a token of `kind` does after one of the kind `previous`. `stack` begins at the top.
    #[inline]
    pub fn outcome(
        &mut self,
        stack: impl Iterator<Item = Level> + Clone,
        previous: u32,
        kind: u32,
    ) -> Option<Outcome> {
        match &mut self.allowed {
            Some(allowed) => allowed.outcome(stack, previous, kind),
            None => contextual::outcome(Actions::new(&self.tables.cells), stack, kind),
        }
    }
}
