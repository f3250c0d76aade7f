//! The forward pass in the contextual form, where the state decides each move.
//!
//! A state stands for several handles that may be open, each of which began at a *caller* on the
//! stack. With `stmt = NAME ":" stmt | expr ";"; expr = expr "+" NAME | NAME;`:
//!
//! ```text
//! token   action                      callers   then in
//! a       push                        root      stmt = NAME . ":" stmt     expr = NAME .
//! +       reduce {expr}, read by root root      stmt = expr . ";"          expr = expr . "+" NAME
//! +       shift                       root      expr = expr "+" . NAME
//! b       shift                       root      expr = expr "+" NAME .
//! ;       reduce {expr}, read by root root      stmt = expr . ";"          expr = expr . "+" NAME
//! ;       shift                       root      stmt = expr ";" .
//! #       reduce {stmt}, read by root           root = stmt . #
//! ```
//!
//! A token pushes at most one caller, and every other action that leaves it unread pops one or
//! takes a bounded step towards that. So the time is linear.
//!
//! The generator's `contextual` module tells how the states are found.

use super::moves::Handle;
use crate::buffer::Buffer;
use crate::tables::layout::{Action, Actions};
use crate::token::RawToken;

/// No move needs more callers than this: its action pops some, and so does the shift of its class.
#[cfg(feature = "parallel")]
pub(crate) const MAX_REACH: usize = 2 * u8::MAX as usize + 1;

/// Reads `tokens` from the state `top`, or tells how many it read before it found no move.
///
/// A move that needs a caller which `callers` lacks is not begun. So a slice that knows only the
/// top of the stack stops between two moves.
#[inline(always)]
pub(super) fn read(
    actions: Actions,
    top: &mut Handle,
    callers: &mut Buffer<Handle>,
    tokens: &[RawToken],
    records: &mut Buffer<u16>,
) -> Result<(), usize> {
    let mut state = top.state;
    for (read, token) in tokens.iter().enumerate() {
        if read_token(actions, &mut state, callers, token.label, records).is_none() {
            top.state = state;
            return Err(read);
        }
    }
    top.state = state;
    Ok(())
}

#[inline(always)]
fn read_token(
    actions: Actions,
    state: &mut u32,
    callers: &mut Buffer<Handle>,
    kind: u32,
    records: &mut Buffer<u16>,
) -> Option<()> {
    loop {
        let mut note = |record| records.push(record);
        match next_move(actions, *state, callers, kind, &mut note)? {
            Move::Pushed { next } => {
                callers.push(Handle::of_state(*state));
                *state = next;
                return Some(());
            }
            Move::Shifted { kept, next } => {
                callers.truncate(kept);
                *state = next;
                return Some(());
            }
            Move::Unread { kept, next } => {
                callers.truncate(kept);
                *state = next;
            }
        }
    }
}

/// What one action does to the stack and the state.
pub(super) enum Move {
    /// The token is read, and the state before it becomes a caller.
    Pushed { next: u32 },
    /// The token is read, and `kept` callers stay.
    Shifted { kept: usize, next: u32 },
    /// The token is still to be read, and `kept` callers stay.
    Unread { kept: usize, next: u32 },
}

/// The move of `state` on a token of `kind`. Its records go to `note`, unless there is none.
#[inline(always)]
pub(super) fn next_move(
    actions: Actions,
    state: u32,
    callers: &[Handle],
    kind: u32,
    note: &mut impl FnMut(u16),
) -> Option<Move> {
    let without = |count: u8| callers.len().checked_sub(count.into());
    let (exit, class, kept, caller) = match actions.get(state, kind as u16) {
        Action::Fail => return None,
        Action::Push { record, next } => {
            note(record);
            return Some(Move::Pushed { next });
        }
        Action::Shift { pops, record, next } => {
            let kept = without(pops)?;
            note(record);
            return Some(Move::Shifted { kept, next });
        }
        Action::Drop { pops, next } => {
            let kept = without(pops)?;
            return Some(Move::Unread { kept, next });
        }
        Action::Reduce {
            pops,
            record,
            class,
        } => {
            let kept = without(pops)?;
            (record, class, kept, callers[..kept].last()?)
        }
        Action::Peek {
            depth,
            record,
            class,
        } => (
            record,
            class,
            callers.len(),
            callers[..without(depth)?].last()?,
        ),
    };
    let Action::Shift { pops, record, next } = actions.get(caller.state, class) else {
        return None;
    };
    let kept = kept.checked_sub(pops.into())?;
    // A step that does nothing is not worth a record.
    if exit != 0 {
        note(exit);
    }
    if record != 0 {
        note(record);
    }
    Some(Move::Unread { kept, next })
}
