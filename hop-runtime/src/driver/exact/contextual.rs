//! The exact moves in the contextual form.
//!
//! Its forward pass shifts only what some sentence allows. But it may reduce before it refuses a
//! token, and so forget what else could have come.

use super::{Level, Outcome};
use crate::tables::layout::{Action, Actions};

#[inline]
pub(super) fn outcome(
    actions: Actions,
    mut stack: impl Iterator<Item = Level> + Clone,
    kind: u32,
) -> Option<Outcome> {
    let mut state = stack.next()?.state;
    let mut callers = Callers { stack, popped: 1 };
    loop {
        let (class, depth) = match actions.get(state, kind as u16) {
            Action::Fail => return None,
            Action::Push { next, .. } => return Some(callers.under(Some(state), next)),
            Action::Shift { pops, next, .. } => {
                callers.pop(pops);
                return Some(callers.under(None, next));
            }
            Action::Drop { pops, next } => {
                callers.pop(pops);
                state = next;
                continue;
            }
            Action::Reduce { pops, class, .. } => {
                callers.pop(pops);
                (class, 0)
            }
            Action::Peek { depth, class, .. } => (class, depth),
        };
        let caller = callers.stack.clone().nth(depth.into())?;
        let Action::Shift { pops, next, .. } = actions.get(caller.state, class) else {
            return None;
        };
        callers.pop(pops);
        state = next;
    }
}

/// The levels that are left, and how many are not.
struct Callers<I> {
    stack: I,
    popped: usize,
}

impl<I: Iterator> Callers<I> {
    #[inline]
    fn pop(&mut self, count: u8) {
        for _ in 0..count {
            self.stack.next();
        }
        self.popped += usize::from(count);
    }

    #[inline]
    fn under(&self, caller: Option<u32>, top: u32) -> Outcome {
        Outcome {
            popped: self.popped,
            caller: caller.map(Level::of_state),
            top: Level::of_state(top),
        }
    }
}
