//! The backward pass: turns each record into the step of the one path that the sentence takes.

use crate::buffer::{Buffer, Room, room};
use crate::tables::{NONE, RESUME_CALLER, Tables};

/// Replaces all the records of a sentence with steps.
pub(super) fn run(tables: &Tables, records: &mut [u16]) {
    let room = &mut room::<4>();
    let mut backward = Backward::new(tables, room);
    records
        .iter_mut()
        .rev()
        .for_each(|record| backward.resolve(record));
}

/// The backward pass between two records.
pub(crate) struct Backward<'t> {
    pub choices: &'t [[u16; 3]],
    /// Which member of the recognizer's state, or which rule of its class, lies on the path.
    pub rank: u16,
    /// The ranks of the handles that called the current one.
    pub callers: Buffer<'t, u16>,
}

impl<'t> Backward<'t> {
    /// At the end of a sentence, where the state has one member.
    pub fn new(tables: &'t Tables, room: &'t mut Room) -> Self {
        Self {
            choices: tables.choices.as_chunks().0,
            rank: 0,
            callers: Buffer::new(room),
        }
    }

    /// Replaces a record with its step. Returns `false` if it begins a handle whose caller is not
    /// known.
    #[inline(always)]
    pub fn try_resolve(&mut self, record: &mut u16) -> bool {
        let link;
        [*record, self.rank, link] = self.choices[usize::from(*record) + usize::from(self.rank)];
        match link {
            NONE => true,
            RESUME_CALLER => self.callers.pop().map(|rank| self.rank = rank).is_some(),
            rank => {
                self.callers.push(rank);
                true
            }
        }
    }

    /// Replaces a record with its step. Only the sentence's first has no caller.
    #[inline(always)]
    pub fn resolve(&mut self, record: &mut u16) {
        self.try_resolve(record);
    }
}
