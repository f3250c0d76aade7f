//! The forward pass's moves for one token, made only if some sentence goes on with it.
//!
//! They leave the stack as it is, and say what would become of it. So the error pass can try every
//! token, and recovery can keep many stacks that share their lower levels.

mod contextual;
mod pass;
mod precedence;

use crate::tables::Tables;
use crate::tables::layout::Actions;
pub(crate) use pass::Pass;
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
    pub fn of_state(state: u32) -> Self {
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

    /// The contextual lexer's view for a stack with this `top`. A HOP form has just one.
    pub fn view(&self, top: Level) -> u16 {
        match self.allowed {
            Some(_) => 0,
            None => Actions::new(&self.tables.cells).view(top.state),
        }
    }

    /// Whether some sentence goes on with two tokens. The rest is as for [`Self::outcome`].
    pub fn allows_pair(
        &mut self,
        stack: impl Iterator<Item = Level> + Clone,
        previous: u32,
        [kind, next]: [u32; 2],
    ) -> bool {
        let Some(first) = self.outcome(stack.clone(), previous, kind) else {
            return false;
        };
        let added = [first.top].into_iter().chain(first.caller);
        let after = added.chain(stack.skip(first.popped));
        self.outcome(after, kind, next).is_some()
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
