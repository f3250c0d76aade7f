//! The forward pass by [`Shortcuts`], where one look-up takes the place of up to five.
//!
//! For `list = "[" (N | list) ** "," "]"`, on the inner list of `[[1],2]`:
//!
//! ```text
//! token   situation                         shortcut
//! [       after "["                         push, shift
//! 1       after "["                         shift
//! ]       after "[" N                       shift
//! ,       after "[" N "]"                   reduce to {list}, and pop "after ["
//! ,       after "[", with {list} waiting    shift
//! ```
//!
//! The stack holds the same handles as without shortcuts, so either pass can go on from the other.

use super::forward::Forward;
use super::moves::{Handle, Moves};
use crate::buffer::{Buffer, Fixed};
use crate::tables::layout::{Ending, Shortcut, Shortcuts};
use crate::tables::{NONE, Tables};
use crate::token::RawToken;

/// Reads `tokens` until some move has no shortcut or does not fit, and returns how many it read.
#[inline(always)]
pub(super) fn read(
    pass: &mut Forward,
    (tables, shortcuts): (&Tables, &Shortcuts),
    tokens: &[RawToken],
    records: &mut Buffer<u16>,
) -> usize {
    let situation = shortcuts.number(pass.top.state, pass.top.context);
    if situation == 0 || pass.reduced != NONE {
        return 0;
    }
    let mut quick = Quick {
        tables,
        shortcuts,
        situation,
        below: pass.below.fixed(),
        records: records.fixed(),
    };
    let (moves, mut previous, mut rest) = (Moves::new(tables), pass.previous, tokens.iter());
    let unread = loop {
        let Some(token) = rest.next() else {
            break 0;
        };
        if quick
            .read(moves.column(previous, token.label).into())
            .is_none()
        {
            break rest.len() + 1;
        }
        previous = token.label;
    };
    let read = tokens.len() - unread;
    pass.top = handle(shortcuts, quick.situation);
    pass.reduced = shortcuts.situation(quick.situation).reduced.unwrap_or(NONE);
    pass.previous = tokens[..read]
        .last()
        .map_or(pass.previous, |token| token.label);
    read
}

/// The pass between two moves. A move changes nothing before it is sure to work.
struct Quick<'a> {
    tables: &'a Tables,
    shortcuts: &'a Shortcuts,
    situation: usize,
    below: Fixed<'a, Handle>,
    records: Fixed<'a, u16>,
}

impl Quick<'_> {
    /// Makes moves until one reads a token in `column`.
    #[inline(always)]
    fn read(&mut self, column: usize) -> Option<()> {
        let shortcuts = self.shortcuts;
        loop {
            if let Some((record, next)) = shortcuts.plain_shift(self.situation, column) {
                self.records.push(record)?;
                self.situation = next;
                return Some(());
            }
            let shortcut = shortcuts.get(self.situation, column)?;
            if !self.records.can_take(2) {
                return None;
            }
            match shortcut.ending {
                Ending::Shift(next) => {
                    if shortcut.pushes {
                        self.below.push(handle(shortcuts, self.situation))?;
                    }
                    self.record_call(shortcut)?;
                    self.situation = next.into();
                    return self.records.push(shortcut.record);
                }
                Ending::Reduce(class) => {
                    let caller = self.below.last()?;
                    let caller = shortcuts.number(caller.state, caller.context);
                    (_, self.situation) = shortcuts.plain_shift(caller, class.into())?;
                    self.below.pop();
                    self.record_call(shortcut)?;
                    // A step that does nothing is not worth a record.
                    if shortcut.record != 0 {
                        self.records.push(shortcut.record)?;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn record_call(&mut self, shortcut: Shortcut) -> Option<()> {
        // In generated code the second test is a constant.
        match shortcut.call.filter(|_| !self.tables.choices.is_empty()) {
            Some(record) => self.records.push(record),
            None => Some(()),
        }
    }
}

#[inline(always)]
fn handle(shortcuts: &Shortcuts, situation: usize) -> Handle {
    let situation = shortcuts.situation(situation);
    Handle {
        state: situation.state,
        context: situation.context,
    }
}
