//! The error pass in the contextual form.
//!
//! Its forward pass shifts only what some sentence allows, but may reduce before it refuses a
//! token, and so forget what else could have come. This one leaves the stack alone until it has
//! found the shift.

use alloc::vec::Vec;

use super::Exact;
use crate::driver::contextual::{Move, next_move};
use crate::driver::moves::Handle;
use crate::tables::Tables;
use crate::tables::layout::Actions;

/// The pass between two tokens.
pub(super) struct Pass<'t> {
    actions: Actions<'t>,
    state: u32,
    callers: Vec<Handle>,
}

/// What reading a token does.
struct Outcome {
    /// How many callers stay.
    kept: usize,
    /// The one that goes on top of those.
    pushed: Option<Handle>,
    next: u32,
}

impl<'t> Pass<'t> {
    pub fn new(tables: &'t Tables, start: usize) -> Self {
        Self {
            actions: Actions::new(&tables.cells),
            state: tables.roots[start],
            callers: Vec::new(),
        }
    }

    fn outcome(&self, kind: u32) -> Option<Outcome> {
        let (mut state, mut callers) = (self.state, self.callers.as_slice());
        loop {
            let (kept, pushed, next) =
                match next_move(self.actions, state, callers, kind, &mut |_| {})? {
                    Move::Pushed { next } => (callers.len(), Some(Handle::of_state(state)), next),
                    Move::Shifted { kept, next } => (kept, None, next),
                    Move::Unread { kept, next } => {
                        (state, callers) = (next, &callers[..kept]);
                        continue;
                    }
                };
            return Some(Outcome { kept, pushed, next });
        }
    }
}

impl Exact for Pass<'_> {
    fn allows(&mut self, kind: u32) -> bool {
        self.outcome(kind).is_some()
    }

    fn read(&mut self, kind: u32) -> bool {
        let Some(Outcome { kept, pushed, next }) = self.outcome(kind) else {
            return false;
        };
        self.callers.truncate(kept);
        self.callers.extend(pushed);
        self.state = next;
        true
    }
}
