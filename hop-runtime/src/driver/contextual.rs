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
    let mut rest = tokens.iter();
    while let Some(token) = rest.next() {
        if read_token(actions, &mut state, callers, token.label as u16, records).is_none() {
            top.state = state;
            return Err(tokens.len() - rest.len() - 1);
        }
    }
    top.state = state;
    Ok(())
}

/// Makes moves until one reads a token of `kind`. A move changes nothing before it is sure to work.
#[inline(always)]
fn read_token(
    actions: Actions,
    state: &mut u32,
    callers: &mut Buffer<Handle>,
    kind: u16,
    records: &mut Buffer<u16>,
) -> Option<()> {
    loop {
        let without = |count: u8| callers.len().checked_sub(count.into());
        let (exit, class, kept, caller) = match actions.get(*state, kind) {
            Action::Fail => return None,
            Action::Push { record, next } => {
                callers.push(Handle::of_state(*state));
                records.push(record);
                *state = next;
                return Some(());
            }
            Action::Shift { pops, record, next } => {
                callers.truncate(without(pops)?);
                records.push(record);
                *state = next;
                return Some(());
            }
            Action::Drop { pops, next } => {
                callers.truncate(without(pops)?);
                *state = next;
                continue;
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
            } => {
                let caller = callers[..without(depth)?].last()?;
                (record, class, callers.len(), caller)
            }
        };
        let Action::Shift { pops, record, next } = actions.get(caller.state, class) else {
            return None;
        };
        callers.truncate(kept.checked_sub(pops.into())?);
        // A step that does nothing is not worth a record.
        if exit != 0 {
            records.push(exit);
        }
        if record != 0 {
            records.push(record);
        }
        *state = next;
    }
}
