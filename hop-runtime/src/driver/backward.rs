//! The backward pass: turns each record into the step of the one path that the sentence takes.
//!
//! A state of the recognizer is a list of members, each a state of some rule, and a class is a list
//! of rules. A *rank* is a place in such a list. The forward pass follows all members at once, so
//! it cannot always know whose marks to run. It records a row of choices instead, with one for each
//! rank after the move. A choice has the step, and the rank that its member came from.
//!
//! At the end of a sentence just one member is left. From there the choices lead back along the
//! only path, since the generator refuses a grammar in which two ways lead to one member.
//!
//! # Example
//!
//! ```text
//! pub line = "(" key ")" "=" | "(" value ")" "!";    key = NAME;    value = NAME;
//! ```
//!
//! Only the last token of `( x ) !` tells what `x` is. These are its records. Read them from the
//! bottom, starting with rank 0, and follow the stars:
//!
//! ```text
//! move                rank   step                 then
//! shift "("            0 *   pass, wrap token     the kept rank
//! shift NAME           0     pass, leaf key       the kept rank
//!                      1 *   pass, leaf value     the kept rank, which is 0
//! exit {key, value}    0                          rank 0
//!                      1 *                        rank 1
//! call {key, value}    0                          rank 0, and keep 0
//!                      1 *                        rank 1, and keep 0
//! shift ")"            0     pass                 rank 0
//!                      1 *   pass                 rank 1
//! shift "!"            0 *   pass, close line     rank 1
//! exit {line}          0 *                        rank 0
//! call {line}          0 *                        rank 0
//! shift the end        0 *   pass                 rank 0
//! ```
//!
//! A call's record follows all those of the handle that it reads. So its choice has two ranks: the
//! callee's, to go on with, and the caller's, to keep until the callee's first token. A call that
//! comes first in its handle keeps none, as both handles then begin at one token.

use crate::buffer::{Buffer, InlineStorage, inline_storage};
use crate::tables::Tables;
use crate::tables::layout::{Choices, Link};

/// Replaces all the records of a sentence with steps.
pub(super) fn run(tables: &Tables, records: &mut [u16]) {
    let storage = &mut inline_storage::<4>();
    let mut backward = Backward::new(tables, storage);
    for record in records.iter_mut().rev() {
        backward.resolve(record);
    }
}

/// The backward pass between two records.
pub(crate) struct Backward<'t> {
    pub choices: Choices<'t>,
    /// Which member of the recognizer's state, or which rule of its class, lies on the path.
    pub rank: u16,
    /// The ranks of the handles that called the current one.
    pub callers: Buffer<'t, u16>,
}

impl<'t> Backward<'t> {
    /// At the end of a sentence, where the state has one member.
    pub fn new(tables: &'t Tables, storage: &'t mut InlineStorage) -> Self {
        Self {
            choices: Choices::new(&tables.choices),
            rank: 0,
            callers: Buffer::new(storage),
        }
    }

    /// Replaces a record with its step. Returns `false` if it begins a handle whose caller is not
    /// known.
    #[inline(always)]
    pub fn try_resolve(&mut self, record: &mut u16) -> bool {
        let choice = self.choices.get(*record, self.rank);
        (*record, self.rank) = (choice.step, choice.previous);
        match choice.link {
            Link::Plain => {}
            Link::Call { caller } => self.callers.push(caller),
            Link::Begin => match self.callers.pop() {
                Some(caller) => self.rank = caller,
                None => return false,
            },
        }
        true
    }

    /// Replaces a record with its step. Only the sentence's first has no caller.
    #[inline(always)]
    pub fn resolve(&mut self, record: &mut u16) {
        self.try_resolve(record);
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::tables::layout::Choice;

    /// The steps of the example above, if its last token leads back to `rank`. The generator's
    /// tests show that it writes these choices.
    fn steps(rank: u16) -> Vec<char> {
        let call = Link::Call { caller: 0 };
        let rows: [&[(u8, u16, Link)]; 9] = [
            &[(b'(', 0, Link::Begin)],
            &[(b'k', 0, Link::Begin), (b'v', 0, Link::Begin)],
            &[(0, 0, Link::Plain), (0, 1, Link::Plain)],
            &[(0, 0, call), (0, 1, call)],
            &[(b')', 0, Link::Plain), (b')', 1, Link::Plain)],
            &[(b'L', rank, Link::Plain)],
            &[(0, 0, Link::Plain)],
            &[(0, 0, Link::Plain)],
            &[(b'#', 0, Link::Plain)],
        ];
        let choice = |&(step, previous, link): &(u8, u16, Link)| Choice {
            step: step.into(),
            previous,
            link,
        };
        let mut tables = Tables::default();
        let mut records = rows.map(|row| {
            let row = Vec::from_iter(row.iter().map(choice));
            Choices::push_row(tables.choices.to_mut(), &row).unwrap()
        });
        run(&tables, &mut records);
        let steps = records.into_iter().filter(|step| *step != 0);
        steps.map(|step| char::from(step as u8)).collect()
    }

    #[test]
    fn the_last_token_decides_the_step_of_an_earlier_one() {
        assert_eq!(steps(0), ['(', 'k', ')', 'L', '#']);
        assert_eq!(steps(1), ['(', 'v', ')', 'L', '#']);
    }
}
