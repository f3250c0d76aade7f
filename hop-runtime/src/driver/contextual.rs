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
    let (mut state, mut kept) = (top.state, &callers[..]);
    let mut rest = tokens.iter();
    let mut outcome = Ok(());
    while let Some(token) = rest.next() {
        let note = |record| records.push(record);
        match read_token(actions, &mut state, &mut kept, token.label as u16, note) {
            Ok(None) => {}
            Ok(Some(caller)) => {
                callers.truncate(kept.len());
                callers.push(caller);
                kept = callers;
            }
            Err(_) => {
                outcome = Err(tokens.len() - rest.len() - 1);
                break;
            }
        }
    }
    callers.truncate(kept.len());
    top.state = state;
    outcome
}

/// Why the pass has no next move.
pub(super) enum Halt {
    Refused,
    /// The move needs more callers than there are.
    NeedsCaller,
}

/// Makes moves until one reads a token of `kind`, and returns the caller that this pushes.
///
/// A move changes nothing before it is sure to work. The callers that it pops only leave the slice,
/// so all the moves can be taken back.
#[inline(always)]
pub(super) fn read_token(
    actions: Actions,
    state: &mut u32,
    callers: &mut &[Handle],
    kind: u16,
    mut note: impl FnMut(u16),
) -> Result<Option<Handle>, Halt> {
    loop {
        let (exit, class, kept, caller) = match actions.get(*state, kind) {
            Action::Fail => return Err(Halt::Refused),
            Action::Push { record, next } => {
                note(record);
                return Ok(Some(Handle::of_state(core::mem::replace(state, next))));
            }
            Action::Shift { pops, record, next } => {
                *callers = without(callers, pops)?;
                note(record);
                *state = next;
                return Ok(None);
            }
            Action::Drop { pops, next } => {
                *callers = without(callers, pops)?;
                *state = next;
                continue;
            }
            Action::Reduce {
                pops,
                record,
                class,
            } => {
                let kept = without(callers, pops)?;
                (record, class, kept, kept.last())
            }
            Action::Peek {
                depth,
                record,
                class,
            } => (record, class, *callers, without(callers, depth)?.last()),
        };
        let caller = caller.ok_or(Halt::NeedsCaller)?;
        let Action::Shift { pops, record, next } = actions.get(caller.state, class) else {
            return Err(Halt::Refused);
        };
        *callers = without(kept, pops)?;
        // A step that does nothing is not worth a record.
        if exit != 0 {
            note(exit);
        }
        if record != 0 {
            note(record);
        }
        *state = next;
    }
}

#[inline(always)]
fn without(callers: &[Handle], count: u8) -> Result<&[Handle], Halt> {
    match callers.len().checked_sub(count.into()) {
        Some(kept) => Ok(&callers[..kept]),
        None => Err(Halt::NeedsCaller),
    }
}
